(** * As printed, the algorithm stalls on the running example

    Along (1,1) Minimizer's moves to q and to r tie in every lower bound. So the candidate
    there contains both states, and its best exit mixes alpha and beta to (7/10, 7/10). *)

From Coq Require Import Reals List Relations Lra Lia.
From Mobvi Require Import Spec general.Sums.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets algorithm.Bellman.
From Mobvi Require Import algorithm.Achievable algorithm.Regions algorithm.Partitions algorithm.Printed.
From Mobvi Require Import examples.Running examples.Tools.
Import ListNotations Running.
Open Scope R_scope.

Definition running : reachability_game := {|
  game_of := running_game;
  dim := 2;
  targets := fun i => match i with O => first_target | _ => second_target end
|}.

Definition spike : vector := point (7/10) (7/10).

Local Notation L := (lower running).
Local Notation HG := (running_well_formed : well_formed running).

(** One goal for each value of [x], which a hypothesis bounds by a number up to 10. *)
Local Ltac each x := simpl in *; do 10 try (destruct x as [|x]; [|try (exfalso; simpl in *; lia)]).
Local Ltac coordinates := intros [|[|?]] ?; unfold spike, scale, zero; simpl in *; try lia; lra.
Local Ltac successors H := repeat destruct H as [[= <- <-]|H]; try contradiction.

Lemma spike_box : unit_box 2 spike.
Proof. coordinates. Qed.

Lemma spike_direction : direction 2 spike.
Proof. split; [coordinates|]. exists O; simpl; split; [lia|lra]. Qed.

(** ** Points of the lower bounds *)

Definition indicator (s : state) : vector := fun i => if targets running i s then 1 else 0.

Lemma indicator_lower s : (s < 10)%nat -> L 1 s (indicator s).
Proof.
  intros Hs; pose (sigma := fun (_ : history) (_ : state) => dirac O).
  assert (Hsigma : is_strategy running sigma) by (intros h t Ht; apply dirac_coefficients, (has_action _ HG), Ht).
  apply (regular_down 2 _ (lower_regular _ HG 1 s Hs) _ _ (guarantee_lower _ HG sigma Hsigma 1 [] s Hs)).
  intros i _; change (guarantee running sigma 1 i) with (backup running sigma i (fun _ _ => 0)).
  rewrite (backup_const _ HG) by easy; unfold indicator; destruct targets; lra.
Qed.

Lemma toss_lower s a x : (s < 6)%nat -> owner running s = Maximizer -> (a < actions running s)%nat ->
  unit_box 2 x -> (forall i, (i < 2)%nat -> x i = mean (delta running s a) (fun t => indicator t i)) ->
  L 2 s x.
Proof.
  intros Hs Hmax Ha Hbox Hx; apply (bellman_maximizer running _ s a Hmax Ha).
  apply (action_set_intro running _ s a indicator); [easy| |].
  - intros t c Ht; apply indicator_lower, (successor_state _ HG s a t c); auto. simpl; lia.
  - intros i Hi; replace (targets running i s) with false; [now apply Hx|].
    clear - Hs; destruct i; each s; reflexivity.
Qed.

Lemma alpha_lower : L 2 alpha (point (1/2) (9/10)).
Proof. apply (toss_lower alpha 1); auto; unfold indicator; coordinates. Qed.

Lemma beta_lower : L 2 beta (point (9/10) (1/2)).
Proof. apply (toss_lower beta 1); auto; unfold indicator; coordinates. Qed.

Lemma spike_between X : convex 2 X -> X (point (1/2) (9/10)) -> X (point (9/10) (1/2)) -> X spike.
Proof. intros HX Halpha Hbeta; apply (HX _ _ spike (1/2) Halpha Hbeta); [lra|coordinates]. Qed.

Lemma gamma_lower : L 2 gamma spike.
Proof.
  apply spike_between; [apply regular_is_convex, (lower_regular _ HG); simpl; lia| |].
  - apply (toss_lower gamma 2); auto; [simpl; lia|coordinates|unfold indicator; coordinates].
  - apply (toss_lower gamma 3); auto; [simpl; lia|coordinates|unfold indicator; coordinates].
Qed.

(** ** Caps on the lower bounds *)

(** What Maximizer can force in each objective alone. *)
Definition single_value (i : nat) (s : state) : R :=
  match i, s with
  | O, (p | q | alpha) | S _, (p | r | beta) => 1/2
  | O, (second | neither) | S _, (first | neither) => 0
  | _, _ => 1
  end.

Lemma single_value_caps i k : (i < 2)%nat -> capped running i (L k) (single_value i).
Proof.
  intros Hi; apply (lower_capped _ HG); [easy|]. intros s Hs; unfold bounds_step.
  each i; each s; (split; [simpl; lra|]).
  all: try (intros a Ha; each a; simpl; lra).
  - exists 0%nat; simpl; split; [lia|lra].
  - exists 1%nat; simpl; split; [lia|lra].
Qed.

(** Before step 3 no target is reached from p, q or r. *)
Lemma early_caps k : (k <= 2)%nat -> capped running O (L k) (fun s => if s <? 3 then 0 else 1).
Proof.
  intros Hk s x Hs Hx; apply (lower_monotone _ HG k 2 Hk s Hs) in Hx; revert s x Hs Hx.
  apply (bellman_capped _ HG O _ (fun s => if s <? 6 then 0 else 1) _ Nat.lt_0_2).
  apply (bellman_capped _ HG O _ (fun _ => 0) _ Nat.lt_0_2).
  1: intros s x _ Hx; right; apply Hx, Nat.lt_0_2.
  all: intros s Hs; unfold bounds_step; each s.
  all: try (intros a Ha; each a; simpl; lra).
  all: exists O; simpl; split; [lia|lra].
Qed.

Lemma spike_not_achievable : ~ achievable running_game running_payoffs p spike.
Proof.
  intros Hspike. enough (spike O <= single_value O p) by (simpl in *; lra).
  apply (achievable_capped _ HG O _ Nat.lt_0_2); [auto using single_value_caps|simpl; lia|].
  split; [coordinates|exact Hspike].
Qed.

(** ** The tie *)

Lemma tie k a : (a < 2)%nat -> optimal running (L k) spike p a.
Proof.
  intros Ha _ b Hb.
  assert (Hregular : forall c, (c < 3)%nat -> regular 2 (action_set running (L k) p c)).
  { intros c Hc; apply (action_set_regular _ HG); [apply (lower_regular _ HG)|simpl; lia|easy]. }
  assert (Hcap : forall i u c, (i < 2)%nat -> capped running i (L k) u -> 0 <= c ->
    mean (delta running p a) u <= c * (7/10) -> along (action_set running (L k) p a) spike <= c).
  { intros i u c Hi Hu Hc Hmean.
    apply (along_at_most 2 _ _ i); auto using spike_direction;
      [intros x; apply (regular_box 2), Hregular; lia|destruct i; simpl; lra|].
    intros x Hx%(action_set_capped _ HG i _ u); auto; [|simpl; lia..].
    destruct i; exact (Rle_trans _ _ _ Hx Hmean). }
  destruct (le_lt_dec k 2) as [Hearly|Hlate].
  - apply Rle_trans with 0;
      [|apply (along_nonneg 2); [intros x; now apply (regular_box 2), Hregular|apply spike_direction]].
    apply (Hcap O _ 0 Nat.lt_0_2 (early_caps k Hearly)); [lra|]. clear - Ha; each a; simpl; lra.
  - apply Rle_trans with (5/7).
    { apply (Hcap a _ _ Ha (single_value_caps a k Ha)); [lra|]. clear - Ha; each a; simpl; lra. }
    apply (along_in 2); [auto|apply spike_direction|lra|].
    assert (Hmove : forall t x, delta running p b = [(t, 1)] -> (t < 10)%nat -> L 3 t x ->
      1/2 <= x 0%nat -> 1/2 <= x 1%nat -> action_set running (L k) p b (scale (5/7) spike)).
    { intros t x Hdelta Ht Hx Hfirst Hsecond; apply (action_set_surely _ _ _ _ t _ Hdelta); [coordinates|].
      apply (lower_monotone _ HG 3 k Hlate t Ht), (regular_down 2 _ (lower_regular _ HG 3 t Ht) x _ Hx).
      clear - Hfirst Hsecond; coordinates. }
    destruct b as [|[|[|b]]]; [| | |simpl in Hb; lia].
    + apply (Hmove q (point (1/2) (9/10))); [easy|lia| |simpl; lra..].
      apply (bellman_maximizer running _ q 1%nat), (action_set_surely _ _ _ _ alpha), alpha_lower; auto; coordinates.
    + apply (Hmove r (point (9/10) (1/2))); [easy|lia| |simpl; lra..].
      apply (bellman_maximizer running _ r 1%nat), (action_set_surely _ _ _ _ beta), beta_lower; auto; coordinates.
    + apply (Hmove gamma spike); [easy|lia| |simpl; lra..].
      apply (lower_grows _ HG), gamma_lower; simpl; lia.
Qed.

(** ** The end components *)

Definition cycle (s : state) : Prop := (s < 3)%nat.

Lemma cycle_end_component (kept : state -> action -> Prop) :
  kept p 0%nat -> kept p 1%nat -> kept q 0%nat -> kept r 0%nat -> end_component running kept cycle.
Proof.
  intros Hpq Hpr Hqp Hrp; unfold cycle.
  assert (Hinner : forall s a t, kept s a -> (s < 3)%nat -> (a < 2)%nat -> (t < 3)%nat ->
    delta running s a = [(t, 1)] -> inner_action running kept cycle s a).
  { intros s a t Hkept Hs Ha Ht Hdelta; repeat split; auto; [clear - Hs Ha; each s; simpl; lia|].
    intros u c; rewrite Hdelta; now intros [[= <- _]|[]]. }
  assert (Hedge : forall s a t, kept s a -> (s < 3)%nat -> (a < 2)%nat -> (t < 3)%nat ->
    delta running s a = [(t, 1)] -> clos_refl_trans state (inner_edge running kept cycle) s t).
  { intros s a t Hkept Hs Ha Ht Hdelta; apply rt_step; exists a, 1; split; [eauto|rewrite Hdelta; now left]. }
  split; [exists p; auto|simpl; lia| |].
  - intros [|[|[|s]]] Hs; try lia; exists O; [apply (Hinner _ _ q)|apply (Hinner _ _ p)..]; auto.
  - intros s t Hs Ht; apply rt_trans with p.
    + destruct s as [|[|[|s]]]; try lia; [apply rt_refl|apply (Hedge _ O); auto..].
    + destruct t as [|[|[|t]]]; try lia; [apply rt_refl|apply (Hedge _ 0%nat)|apply (Hedge _ 1%nat)]; auto.
Qed.

Lemma every_state_in_mec s : (s < 10)%nat -> exists T, game_mec running T /\ T s.
Proof.
  intros Hs.
  enough (exists C, end_component running (fun _ _ => True) C /\ C s) as (C & HC & HCs).
  { destruct (game_mec_around _ _ C s HC HCs) as (T & HT & HCT); eauto. }
  destruct (le_lt_dec 3 s) as [Hloop|Hcycle]; [|exists cycle; auto using cycle_end_component].
  exists (eq s); split; [split; [eauto|now intros t <-| |intros t u <- <-; apply rt_refl]|easy].
  intros t <-; exists O; repeat split; [now apply (has_action _ HG)|].
  intros t c Ht; each s; try lia; now successors Ht.
Qed.

Lemma cycle_not_reentered kept C s t : end_component running kept C -> C s -> C t -> cycle t -> cycle s.
Proof.
  unfold cycle; intros HC Hs Ht Hcycle. enough (3 <= s -> 3 <= t)%nat by lia.
  apply (end_component_trapped running kept C (fun u => 3 <= u)%nat); auto.
  clear; intros u a Hu Hout Ha t c Ht. each u; try lia; each a; successors Ht; lia.
Qed.

(** ** The spike stays *)

Section Stall.
  Variable split : splitting.
  Hypothesis Hsplit : consistent running split.
  Local Notation U := (printed_upper running split).

  Lemma lower_in_upper k s x : (s < 10)%nat -> L 2 s x -> U k s x.
  Proof.
    intros Hs Hx; apply (achievable_printed_upper _ HG split Hsplit every_state_in_mec); [easy|].
    now apply (lower_achievable _ HG 2).
  Qed.

  Lemma lower_in_bellman k s x : (s < 10)%nat -> L 2 s x -> bellman running (U k) s x.
  Proof.
    intros Hs Hx%(lower_grows _ HG 2 s Hs); revert Hx; apply (bellman_monotone _ HG); [|easy].
    intros t Ht y; now apply lower_in_upper.
  Qed.

  Lemma spike_best_exit k l C s : mec running (optimal running (L l) spike) C -> C s -> cycle s ->
    best_exit running (bellman running (U k)) C spike.
  Proof.
    intros HC HCs Hs.
    assert (Hcycle : subset cycle C).
    { apply (mec_absorbs _ _ C cycle s HC); auto. apply cycle_end_component; auto using tie; easy. }
    assert (Hexit : forall t u x, cycle t -> owner running t = Maximizer -> delta running t 1%nat = [(u, 1)] ->
      (3 <= u < 10)%nat -> L 2 u x -> hull 2 (exit_points running (bellman running (U k)) C) x).
    { intros t u x Ht Hmax Hdelta [Hout Hu] Hx; apply hull_base; left; exists t, 1%nat; split.
      - repeat split; auto; [clear - Ht; unfold cycle in Ht; each t; simpl; lia|].
        intros Hstays. enough (cycle u) by (unfold cycle in *; lia).
        apply (cycle_not_reentered _ C u s (proj1 HC)); auto. apply (Hstays u 1); rewrite Hdelta; now left.
      - apply (action_set_surely _ _ _ _ u _ Hdelta); [|now apply lower_in_bellman].
        now apply (regular_box 2 _ (lower_regular _ HG 2 u Hu)). }
    split; [apply spike_box|]. exists spike; split; [|intros; split; [lra|easy]].
    apply spike_between; [apply hull_convex|apply (Hexit q alpha)|apply (Hexit r beta)];
      unfold cycle; auto using alpha_lower, beta_lower; lia.
  Qed.

  Lemma spike_stays k : forall s, cycle s -> U k s spike.
  Proof.
    induction k as [|k IH]; intros s Hs; [apply spike_box|].
    destruct (every_state_in_mec s) as (T & HT & HTs); [unfold cycle in Hs; lia|].
    cbn [printed_upper]; apply (printed_deflate_keeps _ split Hsplit _ _ T); auto; [apply spike_direction| |].
    - unfold cycle in *; pose proof spike_box. destruct s as [|[|[|s]]]; try lia.
      + intros [|[|[|a]]] Ha; [| | |simpl in Ha; lia].
        * apply (action_set_surely _ _ _ _ q), IH; auto.
        * apply (action_set_surely _ _ _ _ r), IH; auto.
        * apply (action_set_surely _ _ _ _ gamma), lower_in_upper, gamma_lower; auto; lia.
      + apply (bellman_maximizer running _ q O), (action_set_surely _ _ _ _ p), IH; simpl; auto.
      + apply (bellman_maximizer running _ r O), (action_set_surely _ _ _ _ p), IH; simpl; auto.
    - intros C HC HCs; now apply (spike_best_exit k (S k) C s).
  Qed.

  Lemma spike_gap k : ~ gap_below running (L k p) (U k p) (1/4).
  Proof.
    intros (gap & Hgap & Hall); specialize (Hall spike spike_direction); unfold extent in Hall.
    assert (Hp : (p < states running)%nat) by (simpl; lia).
    assert (Hupper : 1 <= along (U k p) spike).
    { apply (along_at_least_one 2); [apply (printed_upper_box _ HG _ _ _ Hp)|apply spike_direction|].
      apply spike_stays; unfold cycle; lia. }
    assert (Hlower : along (L k p) spike <= 5/7).
    { apply (along_at_most 2 _ _ O);
        [exact (regular_box 2 _ (lower_regular _ HG k p Hp))|apply spike_direction|simpl; lra..|].
      intros x Hx; generalize (single_value_caps O k Nat.lt_0_2 p x Hp Hx); simpl; lra. }
    assert (Hnorm : 9/10 <= norm (dim running) spike).
    { rewrite <- (sqrt_square (9/10)) by lra. apply sqrt_le_1_alt; simpl; lra. }
    nra.
  Qed.
End Stall.
