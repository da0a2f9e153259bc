(** * What deflation keeps, as printed *)

From Coq Require Import Reals Lra Classical.
From Mobvi Require Import Spec general.Sums.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets algorithm.Bellman.
From Mobvi Require Import algorithm.Achievable algorithm.Soundness algorithm.Regions algorithm.Partitions.
From Mobvi Require algorithm.Limit.
Open Scope R_scope.

Section Printed.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).
  Local Notation A := (achievable_closure G).

  Lemma bellman_box X s : (s < states G)%nat -> subset (bellman G X s) (unit_box n).
  Proof.
    intros Hs; apply bellman_inside; [apply regular_is_convex, unit_box_regular|now intros _ a _ x []|].
    intros _; exists O; split; [now apply has_action|now intros x []].
  Qed.

  (** Corollary 6 of [soundness.md]. X need not be regular. *)
  Lemma closure_best_exit kept C X s : end_component G kept C -> below G A X -> C s ->
    subset (A s) (best_exit G X C).
  Proof.
    intros HC HX Hs x Hx; pose proof (ec_states _ _ _ HC) as Hstates.
    pose proof (Limit.closure_regular G HG) as HA.
    apply (best_exit_monotone G HG A); [easy..|].
    pose (D := fun t y => A t y /\ (C t -> best_exit G A C y)).
    assert (HDA : below G D A) by now intros t _ y [].
    enough (HD : below G A D) by now apply (HD s (Hstates s Hs) x Hx).
    apply (closure_below_prefixpoint G HG).
    - intros t Ht; eapply regular_equivalent;
        [|apply (intersection_regular n (A t) (fun _ : unit => C t) (fun _ => best_exit G A C))].
      + intros y; split; intros [Hy Hcut]; split; auto using tt.
      + now apply HA.
      + intros _ _; now apply best_exit_regular.
    - intros t Ht y Hy; split.
      + apply (Limit.closure_invariant G HG t Ht). now apply (bellman_monotone G HG D).
      + intros HCt; apply (best_exit_invariant G HG kept C D A t); auto. intros u Hu z [_ Hcut]; auto.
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

  (** Theorem 8, for games on which the repair outside-mecs changes nothing. *)
  Theorem achievable_printed_upper : (forall s, (s < states G)%nat -> exists T, game_mec G T /\ T s) ->
    forall k, below G (achievable_set G) (printed_upper G split k).
  Proof.
    intros Hmecs k.
    enough (Hclosure : below G A (printed_upper G split k))
      by (intros s Hs x Hx; now apply Hclosure, closure_base).
    induction k as [|k IH]; intros s Hs x Hx;
      pose proof (regular_box n _ (Limit.closure_regular G HG s Hs) x Hx) as Hbox; [easy|].
    assert (Hbelow : below G A (bellman G (printed_upper G split k))).
    { intros t Ht y Hy; apply (bellman_monotone G HG A); auto. now apply (Limit.closure_unfolds G HG). }
    destruct (Hmecs s Hs) as (T & HT & HTs).
    apply (printed_deflate_keeps _ _ T); auto; [intros i Hi; now apply Hbox|now apply Hbelow|].
    intros C [HC _] HCs; now apply (closure_best_exit _ C _ s HC).
  Qed.
End Printed.
