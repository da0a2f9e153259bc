(** * How far a regular set extends along a ray

    Lemma 15 of [convergence.md]: that value is continuous in the set, and in the
    direction within one face of the orthant. *)

From Coq Require Import Reals Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Filters algorithm.Algorithm algorithm.Regular algorithm.Sets.
Open Scope R_scope.

Section Rays.
  Variable n : nat.

  (** ** Values along one ray *)

  Lemma along_at_least X d t :
    regular n X -> direction n d -> 0 <= t -> X (scale t d) -> t <= along X d.
  Proof. intros HX Hd Ht; apply (along_in n X d t HX Hd Ht). Qed.

  Lemma along_not_negative X d : regular n X -> direction n d -> 0 <= along X d.
  Proof. intros HX; apply along_nonneg; exact (regular_box _ _ HX). Qed.

  (** X has every point of the orthant below its last point on the ray. *)
  Lemma below_along X d x : regular n X -> direction n d ->
    (forall i, (i < n)%nat -> 0 <= x i <= along X d * d i) -> X x.
  Proof.
    intros HX Hd Hx. apply (regular_down _ _ HX (scale (along X d) d)); [|exact Hx].
    apply (along_in n); auto using along_not_negative, Rle_refl.
  Qed.

  Lemma last_point X d : regular n X -> direction n d -> X (scale (along X d) d).
  Proof. intros HX Hd; apply (along_in n); auto using along_not_negative, Rle_refl. Qed.

  Lemma along_scaled X d e c : regular n X -> direction n d -> direction n e -> 0 <= c ->
    (forall i, (i < n)%nat -> c * e i <= d i) -> c * along X d <= along X e.
  Proof.
    intros HX Hd He Hc Hle. generalize (along_not_negative X d HX Hd); intros Hr.
    assert (Hcr : 0 <= c * along X d) by nra.
    apply along_at_least, (below_along X d); try easy. intros i Hi; unfold scale.
    generalize (proj1 He i Hi) (Hle i Hi); nra.
  Qed.

  Lemma along_copy X Y d c : regular n X -> regular n Y -> direction n d -> 0 <= c ->
    (forall x, X x -> Y (scale c x)) -> c * along X d <= along Y d.
  Proof.
    intros HX HY Hd Hc Hcopy. pose proof (Rmult_le_pos _ _ Hc (along_not_negative X d HX Hd)) as Hcr.
    apply along_at_least, (regular_down _ _ HY _ _ (Hcopy _ (last_point X d HX Hd))); try easy.
    intros i Hi; unfold scale. generalize (proj1 Hd i Hi); nra.
  Qed.

  (** ** The face that a set spans *)

  Definition in_face (X : vset) (x : vector) : Prop :=
    forall i, (i < n)%nat -> 0 < x i -> exists p, X p /\ 0 < p i.

  Lemma face_has_inside X : regular n X -> forall m, (m <= n)%nat ->
    exists e, X e /\ forall i p, (i < m)%nat -> X p -> 0 < p i -> 0 < e i.
  Proof.
    intros HX; induction m as [|m IH]; intros Hm; [exists zero; split; [apply HX|intros; lia]|].
    destruct IH as (e & He & Hpos); [lia|].
    destruct (classic (exists q, X q /\ 0 < q m)) as [(q & Hq & Hqm)|Hnone].
    - eexists; split; [apply (regular_convex _ _ HX e q (1 / 2)); easy || lra|].
      intros i p Hi Hp Hpi; simpl.
      generalize (regular_box _ _ HX e He i ltac:(lia)) (regular_box _ _ HX q Hq i ltac:(lia)).
      destruct (Nat.eq_dec i m) as [->|Hne]; [|generalize (Hpos i p ltac:(lia) Hp Hpi)]; lra.
    - exists e; split; [easy|]. intros i p Hi Hp Hpi.
      destruct (Nat.eq_dec i m) as [->|Hne]; [destruct Hnone; eauto|apply (Hpos i p); easy || lia].
  Qed.

  (** A regular set has a point that is at least some [b > 0] throughout its face. *)
  Lemma inner_point X : regular n X -> exists e b, X e /\ 0 < b /\
    forall x, in_face X x -> forall i, (i < n)%nat -> 0 < x i -> b <= e i.
  Proof.
    intros HX; destruct (face_has_inside X HX n (le_n n)) as (e & He & Hpos).
    destruct (small_witness (fun b => forall i, (i < n)%nat -> 0 < e i -> 0 < b < e i))
      as (b & Hb & Hle).
    { apply filter_below; intros i _. apply filter_if, small_between. }
    exists e, b; repeat split; try easy. intros x Hx i Hi Hxi.
    destruct (Hx i Hi Hxi) as (p & Hp & Hpi). left; apply Hle; eauto.
  Qed.

  Lemma along_positive X d :
    regular n X -> direction n d -> unit_box n d -> in_face X d -> 0 < along X d.
  Proof.
    intros HX Hd Hbox Hface. destruct (inner_point X HX) as (e & b & He & Hb & Hle).
    apply Rlt_le_trans with b; [easy|]. apply along_at_least; try easy; [lra|].
    apply (regular_down _ _ HX e _ He); intros i Hi; unfold scale.
    generalize (Hbox i Hi) (regular_box _ _ HX e He i Hi) (Hle d Hface i Hi).
    destruct (Rlt_dec 0 (d i)); nra.
  Qed.

  (** Lemma 15.1. Within the face of X, an additive error is a relative one. *)
  Lemma relative_error X c : regular n X -> 0 <= c < 1 -> exists eta, 0 < eta /\
    forall Y Z, regular n Y -> within n eta X Y -> within n eta Z Y ->
    forall x, Z x -> unit_box n x -> in_face X x -> Y (scale c x).
  Proof.
    intros HX Hc. destruct (inner_point X HX) as (e & b & He & Hb & Hle).
    exists ((1 - c) * b); split; [nra|]. intros Y Z HY HXY HZY x Hx Hbox Hface.
    destruct (HXY e He) as (e' & He' & Hee), (HZY x Hx) as (y & Hy & Hxy).
    apply (regular_down _ _ HY _ _ (regular_convex _ _ HY y e' c Hy He' ltac:(lra))).
    intros i Hi; unfold scale. specialize (Hbox i Hi); split; [nra|].
    destruct (Rlt_dec 0 (x i)) as [Hpos|Hzero].
    - generalize (Hle x Hface i Hi Hpos) (Hee i Hi) (Hxy i Hi); intros.
      assert ((1 - c) * (c * b) <= (1 - c) * e' i) by (apply Rmult_le_compat_l; lra). nra.
    - generalize (regular_box _ _ HY y Hy i Hi) (regular_box _ _ HY e' He' i Hi).
      replace (x i) with 0 by lra. nra.
  Qed.

  Lemma shrunk_copy Xs X c : regular n X -> (forall k, regular n (Xs k)) -> tends_to n Xs X ->
    0 <= c < 1 -> eventually (fun k => forall x, X x -> Xs k (scale c x)).
  Proof.
    intros HX HXs Hlim Hc. destruct (relative_error X c HX Hc) as (eta & Heta & Hrel).
    destruct (Hlim eta Heta) as [K HK]. exists K; intros k Hk x Hx.
    apply (Hrel (Xs k) X); auto; try (now apply HK); [now apply HX|]. intros i _ Hpos; eauto.
  Qed.

  (** ** Neighbouring directions *)

  (** Each coordinate of [e] is within a factor 1 +- [gamma] of that of [d].
      So both lie in the same face. *)
  Definition nearby (gamma : R) (d e : vector) : Prop :=
    forall i, (i < n)%nat -> (1 - gamma) * d i <= e i <= (1 + gamma) * d i.

  Definition around (d : vector) (P : vector -> Prop) : Prop :=
    small (fun gamma => forall e, nearby gamma d e -> P e).

  #[export] Instance around_filter d : Filter (around d).
  Proof.
    split; unfold around; [intros P HP; apply filter_all; auto|].
    intros P Q HP HQ. given HP. because HQ; auto.
  Qed.

  Lemma around_center d P : orthant n d -> around d P -> P d.
  Proof.
    intros Hd HP. destruct (small_witness _ HP) as (gamma & Hgamma & Hnear).
    apply Hnear; intros i Hi. specialize (Hd i Hi); nra.
  Qed.

  Lemma around_direction d : direction n d -> around d (direction n).
  Proof.
    intros [Hd (j & Hj & Hpos)]. exists 1; split; [lra|]. intros gamma Hgamma e He; split.
    - intros i Hi; generalize (Hd i Hi) (He i Hi); nra.
    - exists j; split; [easy|]. generalize (He j Hj); nra.
  Qed.

  (** Lemma 15.2. *)
  Lemma along_around X d eps : regular n X -> direction n d -> 0 < eps ->
    around d (fun e => along X d - eps < along X e < along X d + eps).
  Proof.
    intros HX Hd Heps. given (around_direction d Hd). unfold around.
    given (small_between (1 / 2) ltac:(lra)). because (small_times (2 * along X d) eps Heps).
    intros gamma Hsmall Hgamma e Hnear He.
    assert (Hlow : (1 - gamma) * along X d <= along X e).
    { apply along_scaled; try easy; [lra|]. intros i Hi.
      generalize (Hnear i Hi) (proj1 Hd i Hi); intros.
      assert (0 <= gamma * gamma * d i) by (apply Rmult_le_pos; nra). nra. }
    assert (Hhigh : (1 - gamma) * along X e <= along X d)
      by (apply along_scaled; try easy; [lra|intros i Hi; now apply Hnear]).
    generalize (along_not_negative X d HX Hd) (along_not_negative X e HX He); intros.
    assert (along X e <= 2 * along X d) by nra. split; nra.
  Qed.

  (** ** Limits of sets *)

  Lemma along_from_below Xs X d eps : regular n X -> (forall k, regular n (Xs k)) ->
    direction n d -> 0 < eps ->
    (forall c, 0 <= c < 1 -> eventually (fun k => forall x, X x -> Xs k (scale c x))) ->
    eventually (fun k => along X d - eps < along (Xs k) d).
  Proof.
    intros HX HXs Hd Heps Hcopy.
    destruct (small_witness _ (filter_and _ _ (small_between 1 Rlt_0_1)
      (small_times (along X d) eps Heps))) as (gamma & _ & Hgamma & Hsmall).
    because (Hcopy (1 - gamma) ltac:(lra)); intros k Hk.
    enough ((1 - gamma) * along X d <= along (Xs k) d) by lra.
    apply along_copy; easy || lra.
  Qed.

  Lemma along_from_above Xs X d eps : regular n X -> (forall k, regular n (Xs k)) ->
    direction n d -> 0 < eps -> tends_to n Xs X ->
    eventually (fun k => along (Xs k) d < along X d + eps).
  Proof.
    intros HX HXs Hd Heps Hlim. generalize (along_not_negative X d HX Hd); intros Hr.
    set (t := along X d + eps). assert (Ht : 0 <= t) by (unfold t; lra). apply NNPP; intros Hnever.
    enough (t <= along X d) by (unfold t in *; lra).
    apply along_at_least, HX; try easy. intros eta Heta. destruct (Hlim eta Heta) as [K HK].
    apply NNPP; intros Hnone. apply Hnever; exists K; intros k Hk. apply Rnot_le_lt; intros Hle.
    apply (along_in n) in Hle; try easy. destruct (proj1 (HK k Hk) _ Hle) as (y & Hy & Hbelow).
    apply Hnone; exists (fun i => Rmin (scale t d i) (y i)); split.
    - apply (regular_down _ _ HX y _ Hy); intros i Hi. split; [|apply Rmin_r].
      apply Rmin_glb; [apply Rmult_le_pos; [easy|now apply Hd]|now apply (regular_box _ _ HX)].
    - intros i Hi; specialize (Hbelow i Hi). apply Rabs_le, Rmin_case_strong; lra.
  Qed.

  (** Lemma 15.3. *)
  Lemma along_limit Xs X d : regular n X -> (forall k, regular n (Xs k)) -> direction n d ->
    tends_to n Xs X -> Un_cv (fun k => along (Xs k) d) (along X d).
  Proof.
    intros HX HXs Hd Hlim eps Heps.
    change (eventually (fun k => Rabs (along (Xs k) d - along X d) < eps)).
    given (along_from_below Xs X d eps HX HXs Hd Heps (fun c => shrunk_copy Xs X c HX HXs Hlim)).
    because (along_from_above Xs X d eps HX HXs Hd Heps Hlim). intros; apply Rabs_def1; lra.
  Qed.
End Rays.
