(** * The counterexamples for the repairs outside-mecs and zero-objectives

    Both games have a state [start] with one action, and an absorbing state [goal]. That is
    the target of the first objective. No other objective has a target. *)

From Coq Require Import Reals List Relations Lra Lia.
From Mobvi Require Import Spec general.Sums.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets algorithm.Bellman.
From Mobvi Require Import algorithm.Achievable algorithm.Soundness algorithm.Regions algorithm.Printed.
From Mobvi Require Import examples.Tools.
Import ListNotations.
Open Scope R_scope.

Definition start : state := 0%nat.
Definition goal : state := 1%nat.

Definition two_states (n : nat) (move : distribution) : reachability_game := {|
  game_of := {|
    states := 2;
    owner := fun _ => Maximizer;
    actions := fun _ => 1%nat;
    delta := fun s _ => match s with O => move | _ => [(goal, 1)] end
  |};
  dim := n;
  targets := fun i s => match i, s with O, S _ => true | _, _ => false end
|}.

(** [examples/faults/outside-mecs.json]. *)
Definition one_step : reachability_game := two_states 1 [(goal, 1)].

(** [examples/faults/zero-objectives.json]. *)
Definition retry : reachability_game := two_states 2 [(start, 1/2); (goal, 1/2)].

Local Hint Extern 1 (_ < _)%nat => (cbv; lia) : core.
Local Ltac successors H := repeat destruct H as [[= <- <-]|H]; try contradiction.
Local Ltac coordinates := intros [|[|?]] ?; simpl in *; try lia; lra.
Local Ltac check_game :=
  intros [|s] _; (split; [auto|]); intros a _; (split; [|simpl; lra]);
  intros t p Ht; successors Ht; (split; [auto|lra]).

Lemma one_step_well_formed : well_formed one_step.
Proof. check_game. Qed.

Lemma retry_well_formed : well_formed retry.
Proof. check_game. Qed.

(** If [start] can move to [goal], it lies in no end component. *)
Lemma start_transient n move p kept C :
  In (goal, p) move -> end_component (two_states n move) kept C -> ~ C start.
Proof.
  intros Hmove HC Hstart. destruct (ec_action _ _ _ HC start Hstart) as (a & _ & _ & _ & Hstays).
  apply (end_component_trapped _ kept C (fun s => s <> start) goal start) in HC; eauto; [|easy].
  intros [|s] b _ Hs _ t q Ht; [easy|now successors Ht].
Qed.

Lemma goal_lower n move : lower (two_states n move) 1 goal (point 1 0).
Proof.
  apply (bellman_maximizer _ _ goal O), (action_set_intro _ _ _ _ (fun _ => zero)); auto; [|easy|].
  all: intros [|i] _; unfold zero; simpl; lra.
Qed.

(** ** outside-mecs *)

Lemma one_step_achievable : achievable_set one_step start (point 1 0).
Proof.
  apply (lower_achievable _ one_step_well_formed 2); [auto|].
  apply (bellman_maximizer _ _ start O), (action_set_surely _ _ _ _ goal), goal_lower; auto; coordinates.
Qed.

Lemma one_step_lost split k : subset (printed_upper one_step split (S k) start) (origin 1).
Proof.
  intros x [Hx|(T & R & [HT _] & _ & Hstart & _)]; [easy|].
  now destruct (start_transient 1 [(goal, 1)] 1 _ T (or_introl eq_refl) HT).
Qed.

(** ** zero-objectives *)

(** The algorithm with the other two repairs. *)
Definition upper_from_unit_box (G : reachability_game) : nat -> bound :=
  upper_from G (fun _ => unit_box (dim G)).

Lemma unit_box_start_regular G : regular_bound G (fun _ => unit_box (dim G)).
Proof. intros s _; apply unit_box_regular. Qed.

Lemma unit_box_start_sound (G : reachability_game) k :
  well_formed G -> below G (achievable_set G) (upper_from_unit_box G k).
Proof.
  intros HG s Hs x Hx; apply closure_upper_from; auto using unit_box_start_regular.
  - intros t; now apply bellman_box.
  - now apply closure_base.
Qed.

Lemma retry_corner k : exists c, 0 < c <= 1 /\ upper_from_unit_box retry k start (point 1 c).
Proof.
  induction k as [|k (c & Hc & IH)]; [exists 1; split; [lra|coordinates]|].
  exists (c / 2); split; [lra|split].
  - apply (bellman_maximizer _ _ start O); auto.
    apply (action_set_intro _ _ _ _ (fun t => match t with O => point 1 c | _ => point 1 0 end));
      [coordinates| |coordinates].
    intros t p Ht; successors Ht; [exact IH|].
    apply (unit_box_start_sound _ k retry_well_formed), (lower_achievable _ retry_well_formed 1), goal_lower; auto.
  - intros C (d & _ & HC & _) Hstart.
    apply (start_transient _ _ (1/2)) in HC; [easy|simpl; auto].
Qed.

Lemma retry_gap k : ~ gap_below retry (lower retry k start) (upper_from_unit_box retry k start) 1.
Proof.
  intros (gap & Hgap & Hall). destruct (retry_corner k) as (c & Hc & Hcorner).
  assert (Hstart : (start < states retry)%nat) by auto.
  assert (Hd : direction 2 (point 1 c)) by (split; [coordinates|exists O; simpl; split; [lia|lra]]).
  specialize (Hall _ Hd); unfold extent in Hall.
  assert (Hupper : 1 <= along (upper_from_unit_box retry k start) (point 1 c)).
  { apply (along_at_least_one 2); [|easy..].
    exact (regular_box 2 _ (upper_from_regular _ retry_well_formed _ (unit_box_start_regular _) k _ Hstart)). }
  assert (Hflat : capped retry 1 (lower retry k) (fun _ => 0)).
  { apply (lower_capped _ retry_well_formed); [auto|]. intros [|s] _; (split; [|intros a _; simpl]); lra. }
  assert (Hlower : along (lower retry k start) (point 1 c) <= 0).
  { apply (along_at_most 2 _ _ 1%nat); [|easy|easy|lra|].
    - exact (regular_box 2 _ (lower_regular _ retry_well_formed k _ Hstart)).
    - intros x Hx; generalize (Hflat start x Hstart Hx); lra. }
  assert (Hnorm : 1 <= norm (dim retry) (point 1 c)).
  { rewrite <- sqrt_1 at 1. apply sqrt_le_1_alt; simpl; nra. }
  nra.
Qed.
