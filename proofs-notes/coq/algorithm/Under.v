(** * Points whose distance stays under a plane

    Step 1 of Proposition 18 in [convergence.md]. A bound on the distance that is
    affine in the point passes through weighted sums, hulls and saturation. *)

From Coq Require Import Reals List Lra Lia Psatz Classical ClassicalEpsilon.
From Mobvi Require Import Spec general.Sums algorithm.Algorithm algorithm.Regular.
From Mobvi Require Import algorithm.Sets algorithm.Farthest.
Open Scope R_scope.

(** The coordinates in [I] of any point can be raised to 1. *)
Definition saturated (n : nat) (I : nat -> Prop) (X : vset) : Prop := forall p, X p ->
  exists q, X q /\ forall i, (i < n)%nat -> p i <= q i /\ (I i -> 1 <= q i).

Lemma saturated_one_by_one n (I : nat -> Prop) X :
  (forall i, (i < n)%nat -> I i -> saturated n (eq i) X) -> saturated n I X.
Proof.
  intros Hone p Hp. enough (Hupto : forall m, (m <= n)%nat -> exists q, X q /\
    forall i, (i < n)%nat -> p i <= q i /\ ((i < m)%nat -> I i -> 1 <= q i)).
  { destruct (Hupto n (le_n n)) as (q & Hq & Hle). exists q; split; [easy|].
    intros i Hi; split; now apply Hle. }
  induction m as [|m IH]; intros Hm; [exists p; repeat split; intros; easy || lra|].
  destruct IH as (q & Hq & Hle); [lia|]. destruct (classic (I m)) as [HI|HI].
  - destruct (Hone m Hm HI q Hq) as (r & Hr & Hraised). exists r; split; [easy|]. intros i Hi.
    destruct (Hle i Hi) as [Hpq Hold], (Hraised i Hi) as [Hqr Hnew]. split; [lra|].
    intros Him HIi. destruct (Nat.eq_dec m i); [auto|]. generalize (Hold ltac:(lia) HIi); lra.
  - exists q; split; [easy|]. intros i Hi; split; [now apply Hle|]. intros Him HIi.
    apply Hle; try easy. destruct (Nat.eq_dec m i) as [->|]; [easy|lia].
Qed.

Section Under.
  Variables (n : nat) (P : plane).
  Hypothesis slope_nonneg : forall i, (i < n)%nat -> 0 <= slope P i.

  Lemma level_mono x y : (forall i, (i < n)%nat -> x i <= y i) -> level n P x <= level n P y.
  Proof.
    intros Hle; apply Rplus_le_compat_l, sum_le; intros i Hi.
    generalize (Hle i Hi) (slope_nonneg i Hi); nra.
  Qed.

  Lemma level_mix x y c :
    level n P (fun i => c * x i + (1 - c) * y i) = c * level n P x + (1 - c) * level n P y.
  Proof. unfold level; clear; induction n; simpl; lra. Qed.

  Lemma level_mean d (y : state -> vector) : stochastic d ->
    level n P (fun i => mean d (fun t => y t i)) = mean d (fun t => level n P (y t)).
  Proof.
    intros Hd; unfold level. rewrite mean_plus, mean_const by easy. f_equal.
    rewrite (mean_sum d n (fun i t => slope P i * (y t i - top P i))). apply sum_ext; intros i _.
    now rewrite mean_scale, mean_minus, mean_const.
  Qed.

  (** [x] is nearer to [X] than the plane allows, by [margin]. *)
  Definition fits (X : vset) (margin : R) (x : vector) : Prop :=
    near n X x (level n P x - margin).

  (** So is every point between 0 and [x]. *)
  Definition under (X : vset) (margin : R) : vset := fun x =>
    forall theta, unit_box n theta -> fits X margin (fun i => theta i * x i).

  Lemma fits_ext X margin x y :
    (forall i, (i < n)%nat -> x i = y i) -> fits X margin x -> fits X margin y.
  Proof.
    intros Heq Hx. apply (near_shift _ _ _ _ 0 _ _ Hx); [lra| |intros i Hi; rewrite Heq by easy; lra].
    enough (level n P x <= level n P y) by lra. apply level_mono; intros i Hi; right; auto.
  Qed.

  Lemma under_intro X Y margin : regular n Y -> subset Y (fits X margin) -> subset Y (under X margin).
  Proof.
    intros HY Hfits x Hx theta Htheta. apply Hfits, (regular_down _ _ HY x _ Hx); intros i Hi.
    generalize (Htheta i Hi) (regular_box _ _ HY x Hx i Hi); nra.
  Qed.

  Lemma under_top X margin : under X margin (top P) -> near n X (top P) (excess P - margin).
  Proof.
    intros Hunder. replace (excess P) with (level n P (top P))
      by (unfold level; rewrite sum_zero; intros; ring).
    refine (fits_ext _ _ _ _ _ (Hunder (fun _ => 1) _)); intros i Hi; lra.
  Qed.

  Lemma under_mono X Y margin margin' :
    subset X Y -> margin' <= margin -> subset (under X margin) (under Y margin').
  Proof.
    intros Hsub Hle x Hx theta Htheta. destruct (Hx theta Htheta) as (Hpos & y & Hy & Hnear).
    eapply near_mono; [split; [exact Hpos|exists y; auto]|lra].
  Qed.

  Lemma under_zero (X : vset) margin : X zero -> margin <= level n P zero -> under X margin zero.
  Proof.
    intros HX Hle theta _. apply (fits_ext _ _ zero); [intros; unfold zero; ring|].
    split; [lra|]. exists zero; split; [easy|]. intros; lra.
  Qed.

  Lemma under_convex X margin : convex n X -> convex n (under X margin).
  Proof.
    intros HX x y z c Hx Hy Hc Hz theta Htheta.
    apply (fits_ext _ _ (fun i => c * (theta i * x i) + (1 - c) * (theta i * y i)));
      [intros i Hi; rewrite (Hz i Hi); ring|].
    destruct (Hx theta Htheta) as (Hx0 & p & Hp & Hxp), (Hy theta Htheta) as (Hy0 & q & Hq & Hyq).
    unfold fits; rewrite level_mix. split; [nra|].
    exists (fun i => c * p i + (1 - c) * q i); split; [now apply (HX p q _ c)|].
    intros i Hi; generalize (Hxp i Hi) (Hyq i Hi); simpl; nra.
  Qed.

  Lemma under_sum d (X Y : bound) (margin : state -> R) : stochastic d ->
    (forall t p, In (t, p) d -> subset (Y t) (under (X t) (margin t))) ->
    subset (weighted_sum n d Y) (under (weighted_sum n d X) (mean d margin)).
  Proof.
    intros Hd Hunder x (y & Hy & Hx) theta Htheta.
    set (z t i := theta i * y t i).
    apply (fits_ext _ _ (fun i => mean d (fun t => z t i)));
      [intros i Hi; unfold z; now rewrite mean_scale, Hx|].
    assert (Hfits : forall t p, In (t, p) d -> fits (X t) (margin t) (z t))
      by (intros t p Ht; now apply (Hunder t p Ht (y t) (Hy t p Ht))).
    destruct (choice (fun t q => forall p, In (t, p) d -> X t q /\
      forall i, (i < n)%nat -> z t i <= q i + (level n P (z t) - margin t))) as [q Hq].
    { intros t; destruct (classic (exists p, In (t, p) d)) as [[p Ht]|Hnone].
      - destruct (Hfits t p Ht) as (_ & q & Hq); now exists q.
      - exists zero; intros p Ht; destruct Hnone; eauto. }
    unfold fits; rewrite level_mean, <- mean_minus by easy.
    split; [apply mean_at_least; [easy|apply Hfits]|].
    exists (fun i => mean d (fun t => q t i)); split; [exists q; split; [apply Hq|easy]|].
    intros i Hi; rewrite <- mean_plus. apply mean_le; [easy|]. intros t p Ht; now apply (Hq t p).
  Qed.

  Lemma under_saturate I X Y margin : saturated n I X ->
    subset Y (under X margin) -> subset (saturate n I Y) (under X margin).
  Proof.
    intros Hsat Hunder x (Hbox & y & Hy & Hxy) theta Htheta.
    set (theta' i := if excluded_middle_informative (I i) then 0 else theta i).
    destruct (Hunder y Hy theta') as (Hpos & p & Hp & Hnear).
    { intros i Hi; unfold theta'. destruct (excluded_middle_informative _); [lra|auto]. }
    assert (Hlevel : level n P (fun i => theta' i * y i) <= level n P (fun i => theta i * x i)).
    { apply level_mono; intros i Hi; unfold theta'. generalize (Htheta i Hi) (Hbox i Hi) (Hxy i Hi).
      destruct (excluded_middle_informative _); nra. }
    destruct (Hsat p Hp) as (q & Hq & Hraised). split; [lra|]. exists q; split; [easy|].
    intros i Hi. destruct (Hraised i Hi) as [Hpq Hone], (classic (I i)) as [HI|HI].
    - generalize (Hone HI) (Htheta i Hi) (Hbox i Hi); nra.
    - replace (theta i * x i) with (theta' i * y i); [generalize (Hnear i Hi); lra|].
      rewrite (proj2 (Hxy i Hi) HI). unfold theta'; now destruct (excluded_middle_informative _).
  Qed.
End Under.
