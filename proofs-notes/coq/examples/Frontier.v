(** * The running example's frontier, by running the checker

    One section promises (1/2, 1/2) at p. Two more cut off all that lies beyond 1/2 in one target. *)

From Coq Require Import Reals List Lra Lia FunctionalExtensionality.
From Mobvi Require Import Spec checker.Number checker.Format checker.Check examples.Running.
Import ListNotations Running.

Definition half := fraction 1 2.

Definition lists_of (s : state) : list (list (state * number)) :=
  let surely t := [(t, one)] in
  let mostly t := [(both, half); (t, fraction 2 5); (neither, fraction 1 10)] in
  match s with
  | p => [surely q; surely r; surely gamma]
  | q => [surely p; surely alpha]
  | r => [surely p; surely beta]
  | alpha => [surely alpha; mostly second]
  | beta => [surely beta; mostly first]
  | gamma => [surely gamma; surely second; mostly second; mostly first; surely first]
  | _ => [surely s]
  end.

Definition in_target (s : state) (i : nat) : bool := match i with O => first_target s | _ => second_target s end.

Definition running_tables : tables := {|
  state_count := 10;
  initial := p;
  payoff_count := 2;
  sense_at := fun _ => Maximize;
  owner_at := owner running_game;
  stops_at := in_target;
  action_count := fun s => length (lists_of s);
  reward_at := fun s _ i => if in_target s i then one else zero;
  successors := fun s a => nth a (lists_of s) []
|}.

Lemma running_tables_game : game_of running_tables = running_game.
Proof.
  assert (Hmoves : forall s, map (map (fun '(t, x) => (t, real x))) (lists_of s) = running_moves s).
  { intros s; do 6 try destruct s as [|s]; simpl; unfold half; now rewrite ?real_one, ?real_fraction. }
  unfold game_of, running_game; simpl; f_equal; extensionality s; rewrite <- Hmoves.
  - now rewrite map_length.
  - extensionality a; symmetry; apply (map_nth (map _) _ []).
Qed.

Lemma running_tables_payoffs : payoffs_of running_tables = running_payoffs.
Proof.
  unfold payoffs_of, running_payoffs, payoff_of, reach; simpl.
  f_equal; [|f_equal]; f_equal; extensionality s; extensionality a.
  - destruct (first_target s); [apply real_one|apply real_zero].
  - destruct (second_target s); [apply real_one|apply real_zero].
Qed.

Open Scope nat_scope.

(** An action with the factor 1 and weight 0, whose terms have the factor 1. *)
Definition via (a : action) (places : list nat) : step :=
  {| played := a; factor := one; part_weight := 0; terms := map (fun j => {| place := j; share := one |}) places |}.

(** Promise j lies at state j, from p to both. *)
Definition promises : section := {|
  weight_count := 0; weight := fun _ _ _ => zero;
  promise_count := 7;
  promise_state := fun j => j;
  pledge := fun j _ => Some (match j with both => one | _ => half end);
  pledge_rank := fun j _ => match j with p => 3 | q | r => 2 | both => 0 | _ => 1 end;
  moves := fun j =>
    match j with
    | p => [via 0 [q]; via 1 [r]; via 2 [gamma]]
    | q => [via 1 [alpha]]
    | r => [via 1 [beta]]
    | alpha | beta => [via 1 [both]]
    | gamma => [via 2 [both]]
    | _ => [via 0 []]
    end;
  cut_count := 0; cut_state := fun _ => p; cut_weight := fun _ => 0; cut_bound := fun _ => zero;
  cut_rank := fun _ => 0; parts := fun _ => []
|}.

(** Minimizer keeps target [i] at 1/2 by action [i]. It leads to [middle], whose only way out is [exit]. *)
Definition cuts (i : nat) (middle exit other_target : state) : section := {|
  weight_count := 1;
  weight := fun _ kind i' => match kind with Coefficient => if i' =? i then one else zero | Guard => zero end;
  promise_count := 0; promise_state := fun _ => p; pledge := fun _ _ => None; pledge_rank := fun _ _ => 0;
  moves := fun _ => [];
  cut_count := 6;
  cut_state := fun j => nth j [p; middle; exit; both; other_target] neither;
  cut_weight := fun _ => 0;
  cut_bound := fun j => nth j [half; half; half; one] zero;
  cut_rank := fun _ => 0;
  parts := fun j =>
    nth j [[via i [1]]; [via 0 [0]; via 1 [2]]; [via 0 [2]; via 1 [3; 4; 5]]; [via 0 []]] [via 0 [j]]
|}.

Definition running_proof : list section := [promises; cuts 0 q alpha second; cuts 1 r beta first].

Open Scope R_scope.

Definition box_bounds : bounds := {|
  points := [[half; half]];
  half_spaces := [{| normal := [zero; one]; offset := half |}; {| normal := [one; zero]; offset := half |}]
|}.

Lemma running_proof_accepted : check running_tables running_proof = Accepted box_bounds.
Proof. vm_compute; reflexivity. Qed.

Lemma box_inside x : x 0%nat <= 1/2 /\ x 1%nat <= 1/2 -> inner_bound running_payoffs box_bounds x.
Proof.
  intros Hx; exists (fun _ => 1); simpl; repeat split; [intros; lra|lra|].
  intros [|[|[|i]]] f [= <-]; unfold coordinate, half; simpl; rewrite real_fraction; lra.
Qed.

Lemma box_outside x : outer_bound running_payoffs box_bounds x -> x 0%nat <= 1/2 /\ x 1%nat <= 1/2.
Proof.
  intros (y & Hxy & _ & Hcuts).
  generalize (Hxy 0%nat _ eq_refl) (Hxy 1%nat _ eq_refl).
  generalize (Hcuts _ (or_introl eq_refl)) (Hcuts _ (or_intror (or_introl eq_refl))).
  unfold coordinate, half; simpl; rewrite real_zero, real_one, real_fraction; lra.
Qed.
