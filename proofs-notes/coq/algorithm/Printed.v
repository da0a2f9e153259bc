(** * What deflation keeps, as printed *)

From Coq Require Import Reals Lra Classical.
From Mobvi Require Import Spec general.Sums.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets algorithm.Bellman.
From Mobvi Require Import algorithm.Achievable algorithm.Soundness algorithm.Regions algorithm.Partitions.
Open Scope R_scope.

Section Printed.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).

  Lemma bellman_box X s : (s < states G)%nat -> subset (bellman G X s) (unit_box n).
  Proof.
    intros Hs; apply bellman_inside; [apply regular_is_convex, unit_box_regular|now intros _ a _ x []|].
    intros _; exists O; split; [now apply has_action|now intros x []].
  Qed.

  (** Corollary 6 of [soundness.md], for the lower bounds. *)
  Lemma lower_best_exit kept C k : end_component G kept C ->
    forall s, C s -> subset (lower G k s) (best_exit G (lower G k) C).
  Proof.
    intros HC; pose proof (ec_states _ _ _ HC) as Hstates.
    induction k as [|k IH]; intros s Hs.
    - apply origin_least, best_exit_regular; auto using lower_regular.
    - intros x Hx; apply (best_exit_monotone G HG (lower G k)); auto using lower_grows.
      apply (best_exit_invariant G HG kept C (lower G k) _ s); auto using lower_regular. now intros t _ y.
  Qed.

  Variable split : splitting.

  Lemma printed_upper_box k s : (s < states G)%nat -> subset (printed_upper G split k s) (unit_box n).
  Proof.
    intros Hs x; destruct k as [|k]; [easy|].
    intros [Hx|(T & R & _ & _ & _ & [(C & _ & _ & Hx & _)|(_ & Hx & _)])];
      [apply (origin_least n _ (unit_box_regular n) x Hx)|exact (bellman_box _ s Hs x Hx)..].
  Qed.

  Hypothesis Hsplit : consistent G split.

  (** In a MEC, a point stays if the candidates of its own direction let it. *)
  Lemma printed_deflate_keeps (L U : bound) T s x : game_mec G T -> T s -> orthant n x -> U s x ->
    (forall C, mec G (optimal G L x) C -> C s -> best_exit G U C x) ->
    printed_deflate G split L U s x.
  Proof.
    intros HT Hs Hx HU Hexits. destruct (classic (direction n x)) as [Hdirection|Hzero].
    - destruct (regions_cover G split Hsplit L T x Hdirection) as (R & HR & HRx).
      right; exists T, R; do 3 (split; [easy|]); cbv zeta.
      destruct (classic (exists C, find_secs G L T (pick split L T R) C /\ C s)) as [(C & HC & HCs)|Hnone].
      + left; exists C; do 3 (split; [easy|]); split; [|easy].
        apply Hexits; [|easy]. now apply (find_secs_iff G split L T R x C Hsplit HT HR HRx).
      + right; split; [|easy]. intros C HC HCs; eauto.
    - left; intros i Hi; destruct (Hx i Hi) as [Hpositive|]; [|easy]. destruct Hzero; split; eauto.
  Qed.

  (** If each state lies in a MEC, U contains every lower bound, past and future. *)
  Lemma lower_printed_upper : (forall s, (s < states G)%nat -> exists T, game_mec G T /\ T s) ->
    forall k l, below G (lower G l) (printed_upper G split k).
  Proof.
    intros Hmecs; induction k as [|k IH]; intros l s Hs x Hx;
      pose proof (regular_box n _ (lower_regular G HG l s Hs) x Hx) as Hbox; [easy|].
    assert (Hbelow : below G (lower G l) (bellman G (printed_upper G split k))).
    { intros t Ht y Hy; apply (bellman_monotone G HG (lower G l)); auto. now apply (lower_grows G HG l). }
    destruct (Hmecs s Hs) as (T & HT & HTs).
    apply (printed_deflate_keeps _ _ T); auto; [intros i Hi; now apply Hbox|now apply Hbelow|].
    intros C [HC _] HCs; apply (best_exit_monotone G HG (lower G l)); [easy|apply HC|].
    now apply (lower_best_exit _ C l HC s).
  Qed.
End Printed.
