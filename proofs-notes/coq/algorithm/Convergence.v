(** * The repaired algorithm converges, and stops

    Theorems 13 and 14 of [convergence.md]. *)

From Coq Require Import Reals Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Sums general.Filters algorithm.Algorithm algorithm.Regular.
From Mobvi Require Import algorithm.Sets algorithm.Bellman algorithm.Achievable algorithm.Soundness.
From Mobvi Require Import algorithm.Rays algorithm.Limit algorithm.Core.
Open Scope R_scope.

Lemma extent_bounded n X d : regular n X -> direction n d -> extent n X d <= sqrt (INR n).
Proof.
  intros HX Hd. unfold extent, norm.
  rewrite <- (sqrt_square _ (along_not_negative n X d HX Hd)) at 1.
  rewrite <- sqrt_mult_alt by apply Rle_0_sqr. apply sqrt_le_1_alt.
  rewrite <- sum_scale, <- (Rmult_1_r (INR n)), <- sum_const. apply sum_le; intros i Hi.
  generalize (regular_box _ _ HX _ (last_point n X d HX Hd) i Hi); unfold scale; nra.
Qed.

Lemma extent_limit n Xs X d : regular n X -> (forall k, regular n (Xs k)) -> direction n d ->
  tends_to n Xs X -> Un_cv (fun k => extent n (Xs k) d) (extent n X d).
Proof.
  intros HX HXs Hd Hlim. apply CV_mult; [now apply (along_limit n)|].
  intros eps Heps; exists O; intros. now rewrite R_dist_eq.
Qed.

Section Convergence.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).
  Local Notation A := (achievable_closure G).

  (** ** Theorem 13, from any regular start with B(start) inside it *)
  Section Start.
    Variable start : bound.
    Hypothesis Hregular : regular_bound G start.
    Hypothesis Hinvariant : below G (bellman G start) start.
    Local Notation U := (upper_from G start).

    Theorem upper_from_converges s : (s < states G)%nat -> tends_to n (fun k => U k s) (A s).
    Proof.
      intros Hs eta Heta. destruct (deflation_converges G HG U) with (eta := eta) as [K HK]; try easy.
      - now apply upper_from_regular.
      - induction 1 as [|l Hkl IH]; intros t Ht x Hx; [easy|].
        now apply IH, (upper_from_shrinks G HG start Hregular Hinvariant).
      - now intros k t Ht x [Hx _].
      - intros k C t HC Ht x [_ Hx]. apply (best_exit_monotone G HG (bellman G (U k))); [| |auto].
        + now apply upper_from_invariant.
        + destruct HC as (d & _ & HC); apply HC.
      - exists K; intros k Hk; split; [now apply HK|].
        intros x Hx; exists x; split; [now apply closure_upper_from|intros; lra].
    Qed.
  End Start.

  Theorem upper_converges s : (s < states G)%nat -> tends_to n (fun k => upper G k s) (A s).
  Proof. apply upper_from_converges; auto using flat_box_regular, flat_box_invariant. Qed.

  Theorem upper_from_box_converges s : (s < states G)%nat ->
    tends_to n (fun k => upper_from G (fun _ => unit_box n) k s) (A s).
  Proof.
    assert (Hbox : regular_bound G (fun _ => unit_box n)) by (intros t _; apply unit_box_regular).
    apply upper_from_converges; [easy|]. intros t Ht.
    exact (regular_box _ _ (bellman_regular G HG _ Hbox t Ht)).
  Qed.

  (** A and its closure extend equally far, though A need not be closed. *)
  Lemma extent_closure s d : (s < states G)%nat -> direction n d ->
    extent n (achievable_set G s) d = extent n (A s) d.
  Proof.
    intros Hs Hd. unfold extent; f_equal. pose proof (closure_regular G HG s Hs) as HA.
    apply Rle_antisym; [apply (along_monotone n); [apply closure_base|exact (regular_box _ _ HA)|easy]|].
    apply Rnot_lt_le; intros Hlt.
    destruct (along_limit n _ _ d HA (fun k => lower_regular G HG k s Hs) Hd (lower_converges G HG s Hs)
      (along (A s) d - along (achievable_set G s) d)) as [k Hk]; [lra|].
    generalize (Rabs_def2 _ _ (Hk k (le_n k))) (along_monotone n _ _ d (lower_achievable G HG k s Hs)
      (fun x Hx => regular_box _ _ HA x (closure_base n _ x Hx)) Hd); lra.
  Qed.

  Corollary extents_converge s d : (s < states G)%nat -> direction n d ->
    Un_cv (fun k => extent n (lower G k s) d) (extent n (achievable_set G s) d) /\
    Un_cv (fun k => extent n (upper G k s) d) (extent n (achievable_set G s) d).
  Proof.
    intros Hs Hd. rewrite extent_closure by easy. pose proof (closure_regular G HG s Hs) as HA.
    split; apply extent_limit; auto using lower_converges, upper_converges; intros k.
    - now apply lower_regular.
    - now apply upper_regular.
  Qed.

  (** ** Theorem 14 *)

  (** This is what the repair zero-objectives provides. *)
  Lemma upper_in_face k s x : (s < states G)%nat -> upper G k s x -> in_face n (A s) x.
  Proof.
    intros Hs [_ Hflat]%(upper_flat G HG k s Hs) i Hi Hpos.
    destruct (can_reach_lower G HG i s Hi) as (l & p & Hp & Hpi); [|easy|].
    - apply NNPP; intros Hzero%(Hflat i Hi); lra.
    - exists p; split; [now apply (lower_closure G HG l)|easy].
  Qed.

  Lemma lower_has_shrunk_upper s c : (s < states G)%nat -> 0 <= c < 1 ->
    eventually (fun k => forall x, upper G k s x -> lower G k s (scale c x)).
  Proof.
    intros Hs Hc. destruct (relative_error n _ c (closure_regular G HG s Hs) Hc) as (eta & Heta & Hrel).
    destruct (lower_converges G HG s Hs (eta / 2)) as [K HL]; [lra|].
    destruct (upper_converges s Hs (eta / 2)) as [K' HU]; [lra|].
    exists (max K K'); intros k Hk x Hx.
    assert (Hwithin : within n eta (upper G k s) (lower G k s)).
    { intros u Hu. destruct (proj1 (HU k ltac:(lia)) u Hu) as (a & Ha & Hua).
      destruct (proj2 (HL k ltac:(lia)) a Ha) as (l & Hl & Hal). exists l; split; [easy|].
      intros i Hi; generalize (Hua i Hi) (Hal i Hi); lra. }
    apply (Hrel _ (upper G k s)); try easy.
    - now apply lower_regular.
    - intros a Ha. now apply Hwithin, closure_upper.
    - now apply (upper_regular G HG k s Hs).
    - now apply (upper_in_face k).
  Qed.

  Theorem gap_vanishes eps : 0 < eps -> eventually (fun k =>
    forall s, (s < states G)%nat -> gap_below G (lower G k s) (upper G k s) eps).
  Proof.
    intros Heps. apply filter_below; intros s Hs.
    destruct (small_witness _ (filter_and _ _ (small_between 1 Rlt_0_1)
      (small_times (sqrt (INR n)) eps Heps))) as (e & _ & He & Hsmall).
    because (lower_has_shrunk_upper s (1 - e) Hs ltac:(lra)); intros k Hcopy.
    exists (e * sqrt (INR n)); split; [easy|]. intros d Hd.
    pose proof (upper_regular G HG k s Hs) as HU.
    assert (Hratio : (1 - e) * along (upper G k s) d <= along (lower G k s) d)
      by (apply (along_copy n); auto; [now apply lower_regular|lra]).
    generalize (extent_bounded n _ d HU Hd). unfold extent.
    assert (0 <= norm n d) by apply sqrt_pos. nra.
  Qed.
End Convergence.
