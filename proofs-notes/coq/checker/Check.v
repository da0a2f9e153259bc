(** * The checker

    docs/proofs.md gives the rules under the same names. No entry of a table is read before its
    index has been checked. *)

From Coq Require Import List Arith Bool.
From Mobvi Require Import Spec checker.Number checker.Loops checker.Format.
Import ListNotations.
Open Scope nat_scope.
Open Scope bool_scope.

Inductive rule :=
  | GameInitial | GameAction | GameSuccessor | GameProbability
  | ShapeReward | ShapeFactor | ShapeIndex | ShapeAction | ShapeEveryAction | ShapeSuccessor
  | ShapePledge | ShapeWeight
  | PromiseMoves | PromiseMemory | PromiseFinite | PromiseValue | PromiseRank
  | CutSplit | CutCover | CutBound | CutRank.

Inductive item :=
  | TheGame | State (s : state) | Action (s : state) (a : action)
  | Weight (w : nat) | Promise (j : nat) | Cut (j : nat).

Inductive verdict := Accepted (B : bounds) | Refused (at_item : item) (broken : rule).

Definition each_item (count : nat) (name : nat -> item) (f : nat -> option rule) : option (item * rule) :=
  each_below count (fun j => match f j with None => None | Some broken => Some (name j, broken) end).

Definition same_player (p q : player) : bool :=
  match p, q with Maximizer, Maximizer | Minimizer, Minimizer => true | _, _ => false end.

(** ** A step's terms, sorted to its successors *)

(** A successor's probability, and the terms that lie at it. *)
Definition branch : Type := number * list term.

Record sorted_step := { step_of : step; branches : list branch; stray : list term }.

Section Sorting.
  Variable state_of : nat -> state.

  Fixpoint take_at (t : state) (rest taken : list term) : list term * list term :=
    match rest with
    | j :: later => if state_of (place j) =? t then take_at t later (j :: taken) else (rev_append taken [], rest)
    | [] => (rev_append taken [], [])
    end.

  Fixpoint sort_terms (d : list (state * number)) (rest : list term) (done : list branch) :=
    match d with
    | [] => (rev_append done [], rest)
    | (t, p) :: d' => let (here, later) := take_at t rest [] in sort_terms d' later ((p, here) :: done)
    end.
End Sorting.

(** The sum of probability * share * [f] over all terms of a step. *)
Definition ahead (m : sorted_step) (f : nat -> number) : number :=
  total (branches m) (fun b => times (fst b) (total (snd b) (fun j => times (share j) (f (place j))))).

Definition over_group (group : list sorted_step) (f : sorted_step -> number) : number :=
  total group (fun m => times (factor (step_of m)) (f m)).

Definition all_branches (group : list sorted_step) (test : sorted_step -> list term -> bool) : bool :=
  forallb (fun m => forallb (fun b => test m (snd b)) (branches m)) group.

Section Game.
  Variable T : tables.
  Local Notation n := (payoff_count T).

  Definition is_max (i : nat) : bool := match sense_at T i with Maximize => true | Minimize => false end.

  (** ** The game *)

  Fixpoint increasing (least : state) (d : list (state * number)) : bool :=
    match d with
    | [] => true
    | (t, _) :: rest => (least <=? t) && (t <? state_count T) && increasing (S t) rest
    end.

  Definition check_action (s : state) (a : action) : option rule :=
    let d := successors T s a in
    require increasing 0 d otherwise GameSuccessor ;;
    require forallb (fun tp => is_positive (snd tp)) d && is_one (total d snd) otherwise GameProbability ;;
    require all_below n (fun i => negb (is_negative (reward_at T s a i))) otherwise ShapeReward.

  Definition check_game : option (item * rule) :=
    require initial T <? state_count T otherwise (TheGame, GameInitial) ;;
    each_below (state_count T) (fun s =>
      require 0 <? action_count T s otherwise (State s, GameAction) ;;
      each_item (action_count T s) (Action s) (check_action s)).

  (** ** Groups *)

  Fixpoint counts_up (steps : list step) (next last : action) : bool :=
    match steps with
    | [] => next =? last
    | m :: rest => (played m =? next) && counts_up rest (S next) last
    end.

  Definition sort_step (state_of : nat -> state) (s : state) (m : step) : sorted_step :=
    let (found, rest) := sort_terms state_of (successors T s (played m)) (terms m) [] in
    {| step_of := m; branches := found; stray := rest |}.

  Definition check_step (count : nat) (s : state) (m : step) : option rule :=
    require played m <? action_count T s otherwise ShapeAction ;;
    require is_positive (factor m) && forallb (fun j => is_positive (share j)) (terms m)
      otherwise ShapeFactor ;;
    require forallb (fun j => place j <? count) (terms m) otherwise ShapeIndex.

  (** The steps of the [picker] count together. The other player may take any action, so there is a
      step for each, and it counts alone. The terms name one of [count] promises or cuts. *)
  Definition check_witness (picker : player) (count : nat) (state_of : nat -> state) (s : state)
      (steps : list step) (check_group : list sorted_step -> option rule) : option rule :=
    each steps (check_step count s) ;;
    let sorted := tail_map (sort_step state_of s) steps in
    require forallb (fun m => match stray m with [] => true | _ => false end) sorted
      otherwise ShapeSuccessor ;;
    if same_player (owner_at T s) picker then check_group sorted
    else
      require counts_up steps 0 (action_count T s) otherwise ShapeEveryAction ;;
      each sorted (fun m => check_group [m]).

  Variable P : section.

  (** ** Promises *)

  Definition is_finite (i j : nat) : bool := match pledge P j i with Some _ => true | None => false end.
  Definition pledged (i j : nat) : number := match pledge P j i with Some x => x | None => zero end.

  Definition check_pledges (j : nat) : option rule :=
    require promise_state P j <? state_count T otherwise ShapeIndex ;;
    require all_below n (fun i =>
        match pledge P j i with Some x => negb (is_negative x) | None => negb (is_max i) end)
      otherwise ShapePledge.

  Definition offered (s : state) (i : nat) (group : list sorted_step) : number :=
    over_group group (fun m =>
      plus (reward_at T s (played (step_of m)) i) (if stops_at T s i then zero else ahead m (pledged i))).

  Definition move_progresses (s : state) (i rank : nat) (m : sorted_step) : bool :=
    is_positive (reward_at T s (played (step_of m)) i) ||
    existsb (fun b =>
      existsb (fun j => (pledge_rank P (place j) i <? rank) || is_zero (pledged i (place j))) (snd b) ||
      less (total (snd b) share) one) (branches m).

  Definition check_pledge (j : nat) (group : list sorted_step) (i : nat) : option rule :=
    let s := promise_state P j in
    match pledge P j i with
    | None => None
    | Some x =>
        if is_max i then
          require at_most x (offered s i group) otherwise PromiseValue ;;
          require is_zero x || stops_at T s i || existsb (move_progresses s i (pledge_rank P j i)) group
            otherwise PromiseRank
        else
          require stops_at T s i ||
              all_branches group (fun _ here =>
                is_one (total here share) && forallb (fun j' => is_finite i (place j')) here)
            otherwise PromiseFinite ;;
          require at_most (offered s i group) x otherwise PromiseValue
    end.

  Definition check_moves (j : nat) (group : list sorted_step) : option rule :=
    require is_one (total group (fun m => factor (step_of m))) otherwise PromiseMoves ;;
    require all_branches group (fun _ here => at_most (total here share) one) otherwise PromiseMemory ;;
    each_below n (check_pledge j group).

  Definition check_promise (j : nat) : option rule :=
    check_witness Maximizer (promise_count P) (promise_state P) (promise_state P j) (moves P j) (check_moves j).

  (** ** Cuts *)

  Definition check_weight (w : nat) : option rule :=
    require all_below n (fun i =>
        let c := weight P w Coefficient i in let g := weight P w Guard i in
        if is_max i then negb (is_negative c) && is_zero g else negb (is_positive c) && negb (is_positive g))
      otherwise ShapeWeight.

  Definition check_cut_line (j : nat) : option rule :=
    require (cut_state P j <? state_count T) && (cut_weight P j <? weight_count P) otherwise ShapeIndex.

  (** Whether the sum of [size] * weight is at least the weight [goal], with 0 for each payoff in [masked]. *)
  Definition covers {A} (l : list A) (size : A -> number) (weight_of : A -> nat) (goal : nat)
      (masked : nat -> bool) : bool :=
    match l with
    | [a] => (weight_of a =? goal) && is_plain_one (size a) && all_below n (fun i => negb (masked i))
    | _ => false
    end ||
    all_below n (fun i =>
      let entry kind :=
        at_most (if masked i then zero else weight P goal kind i)
          (total l (fun a => times (size a) (weight P (weight_of a) kind i))) in
      entry Coefficient && (is_max i || entry Guard)).

  Definition mass (w : nat) : number :=
    opposite (total_below n (fun i =>
      if is_max i then zero else plus (weight P w Coefficient i) (weight P w Guard i)) zero).

  Definition part_bound (s : state) (m : sorted_step) : number :=
    total_below n (fun i =>
      let r := reward_at T s (played (step_of m)) i in
      if is_zero r then zero else times r (weight P (part_weight (step_of m)) Coefficient i))
      (ahead m (cut_bound P)).

  Definition part_pays (s : state) (m : step) : bool :=
    any_below n (fun i =>
      is_positive (reward_at T s (played m) i) &&
      (is_negative (weight P (part_weight m) Coefficient i) || is_negative (weight P (part_weight m) Guard i))).

  (** The mass of cut [j], if its bound is negative and its rank is not below [rank]. *)
  Definition stuck_mass (rank j : nat) : number :=
    if (rank <=? cut_rank P j) && is_negative (cut_bound P j) then mass (cut_weight P j) else zero.

  Definition check_parts (j : nat) (group : list sorted_step) : option rule :=
    let s := cut_state P j in
    require forallb (fun m => part_weight (step_of m) <? weight_count P) group otherwise ShapeIndex ;;
    require covers group (fun m => factor (step_of m)) (fun m => part_weight (step_of m)) (cut_weight P j)
        (fun _ => false)
      otherwise CutSplit ;;
    require all_branches group (fun m here =>
        covers here share (fun j' => cut_weight P (place j')) (part_weight (step_of m)) (stops_at T s))
      otherwise CutCover ;;
    require at_most (over_group group (part_bound s)) (cut_bound P j) otherwise CutBound ;;
    require negb (is_negative (cut_bound P j)) || existsb (fun m => part_pays s (step_of m)) group ||
        less (over_group group (fun m => ahead m (stuck_mass (cut_rank P j)))) (mass (cut_weight P j))
      otherwise CutRank.

  Definition check_cut (j : nat) : option rule :=
    check_witness Minimizer (cut_count P) (cut_state P) (cut_state P j) (parts P j) (check_parts j).

  (** ** A section *)

  Definition check_section : option (item * rule) :=
    each_item (weight_count P) Weight check_weight ;;
    each_item (promise_count P) Promise check_pledges ;;
    each_item (cut_count P) Cut check_cut_line ;;
    each_item (promise_count P) Promise check_promise ;;
    each_item (cut_count P) Cut check_cut.

  (** The bounds with the section's promises and cuts at the initial state added. *)
  Definition extend (B : bounds) : bounds := {|
    points :=
      collect (promise_count P)
        (fun j => (promise_state P j =? initial T) && all_below n (fun i => is_finite i j))
        (fun j => tabulate n (fun i => pledged i j)) (points B);
    half_spaces :=
      collect (cut_count P) (fun j => cut_state P j =? initial T)
        (fun j => {| normal := tabulate n (weight P (cut_weight P j) Coefficient); offset := cut_bound P j |})
        (half_spaces B)
  |}.
End Game.

(** ** A proof

    mobvi-check runs the fold of [check] while it reads, so it holds one section at a time. *)

Definition unless (fault : option (item * rule)) (B : unit -> bounds) : verdict :=
  match fault with None => Accepted (B tt) | Some (at_item, broken) => Refused at_item broken end.

Definition start (T : tables) : verdict := unless (check_game T) (fun _ => {| points := []; half_spaces := [] |}).

Definition add_section (T : tables) (so_far : verdict) (P : section) : verdict :=
  match so_far with
  | Accepted B => unless (check_section T P) (fun _ => extend T P B)
  | refused => refused
  end.

Definition check (T : tables) (sections : list section) : verdict := fold_left (add_section T) sections (start T).
