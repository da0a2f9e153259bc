(** * The operations on sets keep them regular

    The geometric half of Lemma 1 of [foundations.md]. No game appears here. *)

From Coq Require Import Reals List Lra Lia ClassicalEpsilon.
From Mobvi Require Import Spec general.Sums general.Choice general.Sequences.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular.
Open Scope R_scope.

Section Sets.
  Variable n : nat.

  (** ** Convex sets and hulls *)

  Definition convex (X : vset) : Prop :=
    forall x y z c, X x -> X y -> 0 <= c <= 1 ->
      (forall i, (i < n)%nat -> z i = c * x i + (1 - c) * y i) -> X z.

  Lemma convex_ext X x y : convex X -> X x -> (forall i, (i < n)%nat -> y i = x i) -> X y.
  Proof. intros HX Hx Heq; apply (HX x x y 1); auto; [lra|]. intros i Hi; rewrite Heq by easy; lra. Qed.

  Lemma regular_is_convex X : regular n X -> convex X.
  Proof.
    intros HX x y z c Hx Hy Hc Hz. pose proof (regular_convex n X HX x y c Hx Hy Hc) as Hmix.
    apply (regular_down n X HX _ z Hmix); intros i Hi.
    generalize (regular_box n X HX _ Hmix i Hi); rewrite Hz by easy; lra.
  Qed.

  (** a X + b X lies in (a + b) X. *)
  Lemma convex_merge X x y a b : convex X -> X x -> X y -> 0 <= a -> 0 <= b ->
    exists z, X z /\ forall i, (a + b) * z i = a * x i + b * y i.
  Proof.
    intros HX Hx Hy Ha Hb; destruct (Req_dec (a + b) 0) as [Hzero|Hpos].
    - exists x; split; [easy|]. intros i; replace b with 0 by lra; lra.
    - pose (c := a / (a + b)). assert (Hc : (a + b) * c = a) by (unfold c; now field).
      exists (fun i => c * x i + (1 - c) * y i); split.
      + apply (HX x y _ c); auto. assert (0 < a + b) by lra. nra.
      + intros i; unfold c; now field.
  Qed.

  Lemma convex_mean X d (y : state -> vector) x : convex X -> stochastic d ->
    (forall t p, In (t, p) d -> X (y t)) ->
    (forall i, (i < n)%nat -> x i = mean d (fun t => y t i)) -> X x.
  Proof.
    intros HX Hd Hy Hx. destruct (stochastic_inhabited d Hd) as (t0 & p0 & Hsome%Hy).
    destruct Hd as [Hpositive Hone].
    assert (Hpartial : 0 <= mean d (fun _ => 1) /\
      exists z, X z /\ forall i, mean d (fun _ => 1) * z i = mean d (fun t => y t i)).
    { clear Hone Hx; induction d as [|[t p] d IH]; simpl in *.
      - split; [lra|]. exists (y t0); split; [easy|intros; lra].
      - destruct IH as (Hmass & z & Hz & Hsum); eauto. assert (0 < p) by eauto. split; [lra|].
        destruct (convex_merge X (y t) z p (mean d (fun _ => 1))) as (z' & Hz' & Hmerge); eauto; [lra|].
        exists z'; split; [easy|]. intros i; now rewrite Rmult_1_r, Hmerge, Hsum. }
    destruct Hpartial as (_ & z & Hz & Hsum).
    apply (convex_ext X z); auto. intros i Hi; rewrite Hx, <- Hsum, Hone by easy; lra.
  Qed.

  Lemma hull_base X : subset X (hull n X).
  Proof.
    intros x Hx; exists 1%nat, (fun _ => 1), (fun _ => x); simpl; repeat split; intros; auto; lra.
  Qed.

  Lemma hull_monotone X Y : subset X Y -> subset (hull n X) (hull n Y).
  Proof.
    intros HXY x (m & c & y & Hy & Hx); exists m, c, y; split; [|easy].
    intros j Hj; destruct (Hy j Hj); auto.
  Qed.

  Lemma hull_least X Y : convex Y -> subset X Y -> subset (hull n X) Y.
  Proof.
    intros HY HXY x (m & c & y & Hy & Hone & Hx).
    assert (Hpartial : forall k, (k <= m)%nat ->
      exists z, Y z /\ forall i, sum k c * z i = sum k (fun j => c j * y j i)).
    { induction k as [|k IH]; intros Hk; simpl.
      - exists (y O); split; [|intros; lra]. apply HXY, Hy. destruct m; [simpl in Hone; lra|lia].
      - destruct IH as (z & Hz & Hsum); [lia|]. destruct (Hy k Hk) as [Hck Hyk].
        destruct (convex_merge Y z (y k) (sum k c) (c k)) as (z' & Hz' & Hmerge); auto.
        + apply sum_nonneg; intros; apply Hy; lia.
        + exists z'; split; [easy|]. intros i; now rewrite Hmerge, Hsum. }
    destruct (Hpartial m) as (z & Hz & Hsum); [easy|].
    apply (convex_ext Y z); auto. intros i Hi; rewrite Hx, <- Hsum, Hone by easy; lra.
  Qed.

  Lemma hull_convex X : convex (hull n X).
  Proof.
    intros x x' z t (m & c & y & Hy & Hone & Hx) (m' & c' & y' & Hy' & Hone' & Hx') Ht Hz.
    pose (both := fun (A : Type) (f f' : nat -> A) j => if lt_dec j m then f j else f' (j - m)%nat).
    pose (w := both R (fun j => t * c j) (fun j => (1 - t) * c' j)).
    assert (Hsum : forall f : vector -> R,
      sum (m + m') (fun j => w j * f (both _ y y' j)) =
      t * sum m (fun j => c j * f (y j)) + (1 - t) * sum m' (fun j => c' j * f (y' j))).
    { intros f; rewrite sum_split, <- !sum_scale.
      f_equal; apply sum_ext; intros j Hj; unfold w, both; destruct lt_dec; try lia; [lra|].
      replace (m + j - m)%nat with j by lia; lra. }
    exists (m + m')%nat, w, (both _ y y'); split; [|split].
    - intros j Hj; unfold w, both; destruct lt_dec;
        [destruct (Hy j)|destruct (Hy' (j - m)%nat)]; try lia; split; auto; nra.
    - specialize (Hsum (fun _ => 1)); cbv beta in Hsum; rewrite !sum_scale_r, Hone, Hone' in Hsum; lra.
    - intros i Hi; now rewrite (Hsum (fun v => v i)), Hz, Hx, Hx'.
  Qed.

  (** ** Closed sets *)

  Lemma closure_base X : subset X (closure n X).
  Proof.
    intros x Hx eps Heps; exists x; split; [easy|].
    intros i _; rewrite Rminus_diag_eq, Rabs_R0; lra.
  Qed.

  Lemma closure_monotone X Y : subset X Y -> subset (closure n X) (closure n Y).
  Proof. intros HXY x Hx eps Heps; destruct (Hx eps Heps) as (y & Hy & Hnear); eauto. Qed.

  Lemma closure_box X : subset X (unit_box n) -> subset (closure n X) (unit_box n).
  Proof.
    intros HX x Hx i Hi; split; apply le_epsilon; intros eps Heps.
    all: destruct (Hx eps Heps) as (y & Hy & Hnear).
    all: generalize (HX y Hy i Hi) (Hnear i Hi); unfold Rabs; destruct Rcase_abs; lra.
  Qed.

  Lemma regular_limit X (u : nat -> vector) x : regular n X -> (forall k, X (u k)) ->
    (forall i, (i < n)%nat -> Un_cv (fun k => u k i) (x i)) -> X x.
  Proof.
    intros HX Hu Hlimit; apply (regular_closed n X HX); intros eps Heps.
    destruct (limit_together n u x eps Hlimit Heps) as [k Hk]; eauto.
  Qed.

  (** A point of the orthant that is nearly below points of a regular set lies in it. *)
  Lemma regular_approached X x : regular n X -> orthant n x ->
    (forall eta, 0 < eta -> exists y, X y /\ forall i, (i < n)%nat -> x i <= y i + eta) -> X x.
  Proof.
    intros HX Hx Hnear; apply (regular_closed n X HX); intros eps Heps.
    destruct (Hnear eps Heps) as (y & Hy & Hle).
    exists (fun i => Rmin (x i) (y i)); split; [apply (regular_down n X HX y _ Hy)|].
    all: intros i Hi; generalize (Hx i Hi) (Hle i Hi) (regular_box n X HX y Hy i Hi).
    all: unfold Rmin, Rabs; destruct Rle_dec; try destruct Rcase_abs; lra.
  Qed.

  (** If each point of a set has a witness with finitely many entries in [0,1], then a
      point of the closure is a limit of points whose witnesses converge. *)
  Lemma converging_witnesses {W I : Type} (l : list I) (entry : W -> I -> R) (P : W -> vector -> Prop) x :
    (forall w y i, P w y -> In i l -> 0 <= entry w i <= 1) ->
    closure n (fun y => exists w, P w y) x ->
    exists (w : nat -> W) (y : nat -> vector) (v : I -> R),
      (forall k, P (w k) (y k)) /\
      (forall i, In i l -> Un_cv (fun k => entry (w k) i) (v i)) /\
      (forall i, (i < n)%nat -> Un_cv (fun k => y k i) (x i)).
  Proof.
    intros Hbounded Hx.
    destruct (choice _ (fun k => Hx (tiny k) (tiny_positive k))) as [y Hy].
    destruct (choice _ (fun k => proj1 (Hy k))) as [w Hw].
    destruct (common_subsequence l (fun k => entry (w k))) as (phi & v & Hphi & Hv); [eauto|].
    exists (fun k => w (phi k)), (fun k => y (phi k)), v; repeat split; auto.
    intros i Hi; apply (limit_subsequence (fun k => y k i)), limit_tiny; [easy|].
    intros k; rewrite Rabs_minus_sym; now apply Hy.
  Qed.

  (** ** Regular sets *)

  (** To go down is to scale each coordinate by a factor in [0,1]. *)
  Lemma shrinking_factors (x y : vector) : (forall i, (i < n)%nat -> 0 <= y i <= x i) ->
    exists f : vector, forall i, (i < n)%nat -> 0 <= f i <= 1 /\ y i = f i * x i.
  Proof.
    intros Hy; apply (guarded_choice 0 _ (fun i f => 0 <= f <= 1 /\ y i = f * x i)).
    intros i Hi; specialize (Hy i Hi). destruct (Req_dec (x i) 0); [exists 0; lra|].
    exists (y i / x i). assert (y i = y i / x i * x i) by now field.
    assert (0 < x i) by lra. nra.
  Qed.

  Lemma regular_shrink X x (f : vector) : regular n X -> X x ->
    (forall i, (i < n)%nat -> 0 <= f i <= 1) -> X (fun i => f i * x i).
  Proof.
    intros HX Hx Hf; apply (regular_down n X HX x _ Hx); intros i Hi.
    generalize (Hf i Hi) (regular_box n X HX x Hx i Hi); nra.
  Qed.

  Lemma regular_equivalent X Y : (forall x, X x <-> Y x) -> regular n X -> regular n Y.
  Proof.
    intros Hiff [Hbox Hzero Hdown Hconvex Hclosed].
    split; intros *; rewrite <- ?Hiff; eauto.
    intros Hx; apply Hclosed; revert Hx; apply closure_monotone; intros y; apply Hiff.
  Qed.

  Lemma unit_box_regular : regular n (unit_box n).
  Proof.
    split; [easy|intros i _; unfold zero; lra| | |now apply closure_box].
    - intros x y Hx Hy i Hi; generalize (Hx i Hi) (Hy i Hi); lra.
    - intros x y c Hx Hy Hc i Hi; generalize (Hx i Hi) (Hy i Hi); nra.
  Qed.

  (** The part of a regular set that lies in any number of others. *)
  Lemma intersection_regular {A : Type} X (P : A -> Prop) (Y : A -> vset) :
    regular n X -> (forall a, P a -> regular n (Y a)) ->
    regular n (fun x => X x /\ forall a, P a -> Y a x).
  Proof.
    intros HX HY; split.
    - intros x [Hx _]; now apply (regular_box n X).
    - split; intros; apply (regular_zero n); auto.
    - intros x y [Hx Hxa] Hy; split; intros; apply (regular_down n) with x; auto.
    - intros x y c [Hx Hxa] [Hy Hya] Hc; split; intros; apply (regular_convex n); auto.
    - intros x Hx; split; intros; apply (regular_closed n); auto.
      all: revert Hx; apply closure_monotone; intros y [Hy Hya]; auto.
  Qed.

  (** The face of the unit box on which the coordinates in [I] are 0. *)
  Lemma face_regular (I : nat -> Prop) :
    regular n (fun x => unit_box n x /\ forall i, (i < n)%nat -> I i -> x i = 0).
  Proof.
    split; [easy|split; [apply (regular_zero n _ unit_box_regular)|easy]| | |].
    - intros x y [Hx Hflat] Hy; split; [now apply (regular_down n _ unit_box_regular x)|].
      intros i Hi HI; generalize (Hy i Hi) (Hflat i Hi HI); lra.
    - intros x y c [Hx Hxflat] [Hy Hyflat] Hc; split; [now apply (regular_convex n _ unit_box_regular)|].
      intros i Hi HI; rewrite Hxflat, Hyflat by easy; lra.
    - intros x Hx. assert (Hbox : unit_box n x) by (revert Hx; apply closure_box; now intros y).
      split; [easy|]. intros i Hi HI; apply Rle_antisym; [|now apply Hbox].
      apply le_epsilon; intros eps Heps. destruct (Hx eps Heps) as (y & [_ Hy] & Hnear).
      generalize (Hy i Hi HI) (Hnear i Hi) (Rle_abs (x i - y i)); lra.
  Qed.

  Lemma origin_regular : regular n (origin n).
  Proof.
    eapply regular_equivalent; [|apply (face_regular (fun _ => True))].
    intros x; split; [intros [_ Hx] i Hi; auto|].
    intros Hx; split; [intros i Hi; rewrite Hx by easy; lra|auto].
  Qed.

  Lemma origin_least X : regular n X -> subset (origin n) X.
  Proof.
    intros HX x Hx; apply (regular_down n X HX zero); [apply HX|].
    intros i Hi; rewrite Hx by easy; unfold zero; lra.
  Qed.

  (** ** Weighted sums *)

  Lemma weighted_sum_regular d (X : state -> vset) :
    stochastic d -> (forall t p, In (t, p) d -> regular n (X t)) -> regular n (weighted_sum n d X).
  Proof.
    intros Hd HX; split.
    - intros x (y & Hy & Hx) i Hi; rewrite Hx by easy.
      split; [apply mean_at_least|apply mean_at_most]; auto.
      all: intros t p Ht; apply (regular_box n (X t)); eauto.
    - exists (fun _ => zero); split; [intros t p Ht; apply (HX t p Ht)|].
      intros i _; now rewrite mean_const.
    - intros x z (y & Hy & Hx) [f Hf]%shrinking_factors.
      exists (fun t i => f i * y t i); split.
      + intros t p Ht; apply regular_shrink; eauto. apply Hf.
      + intros i Hi; rewrite mean_scale, <- Hx by easy; now apply Hf.
    - intros x x' c (y & Hy & Hx) (y' & Hy' & Hx') Hc.
      exists (fun t i => c * y t i + (1 - c) * y' t i); split.
      + intros t p Ht; apply (regular_convex n); eauto.
      + intros i Hi; now rewrite mean_plus, !mean_scale, Hx, Hx'.
    - intros x Hx. pose (l := list_prod (map fst d) (seq 0 n)).
      assert (Hl : forall t p i, In (t, p) d -> (i < n)%nat -> In (t, i) l).
      { intros t p i Ht Hi; apply in_prod; [apply (in_map fst _ _ Ht)|apply in_seq; lia]. }
      apply (converging_witnesses l (fun y ti => y (fst ti) (snd ti))) in Hx.
      + destruct Hx as (y & z & v & Hy & Hv & Hz). exists (fun t i => v (t, i)); split.
        * intros t p Ht; apply (regular_limit _ (fun k => y k t)); eauto.
          -- intros k; apply (proj1 (Hy k) t p Ht).
          -- intros i Hi; apply (Hv (t, i)); eauto.
        * intros i Hi; apply (limit_unique _ _ _ _ (fun k => proj2 (Hy k) i Hi)); [auto|].
          apply limit_mean; intros t p Ht; apply (Hv (t, i)); eauto.
      + intros y z [t i] [Hy _] [([t' p] & <- & Ht)%in_map_iff Hi%in_seq]%in_prod_iff; simpl.
        apply (regular_box n (X t')); eauto; lia.
  Qed.

  (** ** Hulls of finitely many regular sets *)

  (** The convex combinations of one point from each of X 0, ..., X (m - 1). *)
  Definition mixtures (m : nat) (X : nat -> vset) : vset := fun x =>
    exists c (y : nat -> vector), coefficients m c /\ (forall j, (j < m)%nat -> X j (y j)) /\
      forall i, (i < n)%nat -> x i = sum m (fun j => c j * y j i).

  Section Mixtures.
    Variables (m : nat) (X : nat -> vset).
    Hypothesis HX : forall j, (j < m)%nat -> regular n (X j).

    Lemma mixtures_base j : (j < m)%nat -> subset (X j) (mixtures m X).
    Proof.
      intros Hj x Hx; exists (dirac j), (fun k => if Nat.eq_dec k j then x else zero).
      split; [now apply dirac_coefficients|split].
      - intros k Hk; destruct Nat.eq_dec as [->|]; [easy|now apply HX].
      - intros i _; rewrite sum_dirac by easy; now destruct Nat.eq_dec.
    Qed.

    Lemma mixtures_convex : convex (mixtures m X).
    Proof.
      intros x x' z t (c & y & [Hc Hone] & Hy & Hx) (c' & y' & [Hc' Hone'] & Hy' & Hx') Ht Hz.
      destruct (guarded_choice zero (fun j => j < m)%nat (fun j v => X j v /\ forall i,
        (t * c j + (1 - t) * c' j) * v i = t * c j * y j i + (1 - t) * c' j * y' j i)) as [v Hv].
      { intros j Hj; apply convex_merge; auto using regular_is_convex; apply Rmult_le_pos; auto; lra. }
      exists (fun j => t * c j + (1 - t) * c' j), v; repeat split.
      - intros j Hj; generalize (Hc j Hj) (Hc' j Hj); nra.
      - rewrite sum_plus, !sum_scale, Hone, Hone'; lra.
      - apply Hv.
      - intros i Hi; rewrite Hz, Hx, Hx', <- !sum_scale, <- sum_plus by easy.
        apply sum_ext; intros j Hj; rewrite (proj2 (Hv j Hj)); lra.
    Qed.

    Lemma hull_mixtures x :
      hull n (fun y => exists j, (j < m)%nat /\ X j y) x <-> mixtures m X x.
    Proof.
      split.
      - apply hull_least; [apply mixtures_convex|]. intros y (j & Hj & Hy); now apply (mixtures_base j).
      - intros (c & y & [Hc Hone] & Hy & Hx); exists m, c, y; repeat split; eauto.
    Qed.

    (** Entry (j, 0) of a witness is its coefficient j, and entry (j, i + 1) is y j i. *)
    Lemma mixtures_closed : subset (closure n (mixtures m X)) (mixtures m X).
    Proof.
      intros x Hx.
      destruct (converging_witnesses (pairs m (fun _ => S n))
        (fun w ji => match snd ji with O => fst w (fst ji) | S i => snd w (fst ji) i end)
        (fun w z => coefficients m (fst w) /\ (forall j, (j < m)%nat -> X j (snd w j)) /\
           forall i, (i < n)%nat -> z i = sum m (fun j => fst w j * snd w j i)) x)
        as (w & z & v & Hw & Hv & Hz).
      - intros [c y] z [j [|i]] ([Hc Hone] & Hy & _) [Hj Hi]%in_pairs; simpl in *.
        + split; [auto|]. rewrite <- Hone; now apply sum_term_le.
        + apply (regular_box n (X j)); auto; lia.
      - revert Hx; apply closure_monotone; intros z (c & y & Hz); now exists (c, y).
      - assert (Hc : forall j, (j < m)%nat -> Un_cv (fun k => fst (w k) j) (v (j, O))).
        { intros j Hj; apply (Hv (j, O)), in_pairs; lia. }
        assert (Hy : forall j i, (j < m)%nat -> (i < n)%nat -> Un_cv (fun k => snd (w k) j i) (v (j, S i))).
        { intros j i Hj Hi; apply (Hv (j, S i)), in_pairs; lia. }
        exists (fun j => v (j, O)), (fun j i => v (j, S i)); repeat split.
        + intros j Hj; eapply limit_at_least; [|apply (Hc j Hj)]. intros k; now apply (Hw k).
        + apply (limit_unique _ _ _ _ (fun k => proj2 (proj1 (Hw k)))); [|apply limit_const].
          now apply limit_sum.
        + intros j Hj; apply (regular_limit _ (fun k => snd (w k) j)); auto. intros k; now apply (Hw k).
        + intros i Hi; apply (limit_unique _ _ _ _ (fun k => proj2 (proj2 (Hw k)) i Hi)); [auto|].
          apply limit_sum; intros j Hj; apply CV_mult; auto.
    Qed.

    Lemma mixtures_regular : (0 < m)%nat -> regular n (mixtures m X).
    Proof.
      intros Hm; split; [|apply (mixtures_base O); [easy|now apply HX]| | |apply mixtures_closed].
      - intros x (c & y & Hc & Hy & Hx) i Hi; rewrite Hx by easy.
        split; [apply combination_at_least|apply combination_at_most]; auto.
        all: intros j Hj; apply (regular_box n (X j)); auto.
      - intros x z (c & y & Hc & Hy & Hx) [f Hf]%shrinking_factors.
        exists c, (fun j i => f i * y j i); split; [easy|split].
        + intros j Hj; apply regular_shrink; auto. apply Hf.
        + intros i Hi; rewrite (proj2 (Hf i Hi)), Hx, <- sum_scale by easy. apply sum_ext; intros; lra.
      - intros x y c Hx Hy Hc; now apply (mixtures_convex x y _ c).
    Qed.
  End Mixtures.

  (** The union U is over a non-empty set [P] of indices, all of which are in a list. *)
  Lemma hull_regular {A : Type} (P : A -> Prop) (l : list A) (X : A -> vset) (U : vset) :
    (exists a, P a) -> (forall a, P a -> In a l /\ regular n (X a)) ->
    (forall x, U x <-> exists a, P a /\ X a x) -> regular n (hull n U).
  Proof.
    intros [a0 Ha0] HP HU. destruct (numbering P l a0 Ha0) as (m & e & He & Honto); [apply HP|].
    assert (HX : forall j, (j < m)%nat -> regular n (X (e j))) by (intros; apply HP, He).
    apply (regular_equivalent (mixtures m (fun j => X (e j)))).
    - intros x; rewrite <- hull_mixtures by easy. split; apply hull_monotone; intros y; rewrite HU.
      + intros (j & _ & Hy); eauto.
      + intros (a & (j & Hj & <-)%Honto & Hy); eauto.
    - apply mixtures_regular; [easy|]. destruct (Honto a0 Ha0) as (j & Hj & _); lia.
  Qed.

  (** ** Saturation *)

  Lemma saturate_monotone I X Y : subset X Y -> subset (saturate n I X) (saturate n I Y).
  Proof. intros HXY x (Hbox & y & Hy & Hx); split; eauto. Qed.

  Lemma saturate_base I X : regular n X -> subset X (saturate n I X).
  Proof.
    intros HX x Hx; split; [now apply HX|]. exists x; split; [easy|]. intros; split; [lra|easy].
  Qed.

  (** The points of the box that are below a point of X in each coordinate outside [I]. *)
  Lemma saturate_iff I X x : regular n X ->
    saturate n I X x <->
    unit_box n x /\ exists y, X y /\ forall i, (i < n)%nat -> ~ I i -> x i <= y i.
  Proof.
    intros HX; split; intros (Hbox & y & Hy & Hx); (split; [easy|]).
    - exists y; split; [easy|]. intros i Hi HI; right; now apply Hx.
    - exists (fun i => Rmin (x i) (y i)); split; [apply (regular_down n X HX y _ Hy)|].
      all: intros i Hi; generalize (Hbox i Hi) (regular_box n X HX y Hy i Hi); intros Hxi Hyi.
      + unfold Rmin; destruct Rle_dec; lra.
      + split; [unfold Rmin; destruct Rle_dec; lra|]. intros HI; rewrite Rmin_left; auto.
  Qed.

  Lemma saturate_regular I X : regular n X -> regular n (saturate n I X).
  Proof.
    intros HX; split; [now intros x []|apply saturate_base; apply HX| | |].
    - intros x z; rewrite !saturate_iff by easy; intros (Hbox & y & Hy & Hx) Hz.
      split; [now apply (regular_down n _ unit_box_regular x)|].
      exists y; split; [easy|]. intros i Hi HI; generalize (Hz i Hi) (Hx i Hi HI); lra.
    - intros x x' c; rewrite !saturate_iff by easy.
      intros (Hbox & y & Hy & Hx) (Hbox' & y' & Hy' & Hx') Hc.
      split; [now apply (regular_convex n _ unit_box_regular)|].
      exists (fun i => c * y i + (1 - c) * y' i); split; [now apply HX|].
      intros i Hi HI; generalize (Hx i Hi HI) (Hx' i Hi HI); nra.
    - intros x Hx. assert (Hbox : unit_box n x) by (revert Hx; apply closure_box; now intros y []).
      apply saturate_iff; [easy|split; [easy|]].
      exists (fun i => if excluded_middle_informative (I i) then 0 else x i); split.
      + apply regular_approached; [easy| |].
        * intros i Hi; destruct excluded_middle_informative; [lra|now apply Hbox].
        * intros eta Heta; destruct (Hx eta Heta) as (z & (_ & y & Hy & Hz) & Hnear).
          exists y; split; [easy|]. intros i Hi; destruct excluded_middle_informative as [|HI].
          -- generalize (regular_box n X HX y Hy i Hi); lra.
          -- generalize (proj2 (Hz i Hi) HI) (Hnear i Hi) (Rle_abs (x i - z i)); lra.
      + intros i _ HI; destruct excluded_middle_informative; [easy|lra].
  Qed.

  (** ** Along a direction *)

  Lemma sup_is_lub (E : R -> Prop) c : (exists t, E t) -> (forall t, E t -> t <= c) -> is_lub E (sup E).
  Proof.
    intros Hsome Hc; unfold sup; apply epsilon_spec.
    destruct (completeness E) as [x Hx]; [now exists c|easy|eauto].
  Qed.

  Lemma along_is_lub X d : subset X (unit_box n) -> direction n d ->
    is_lub (fun t => t = 0 \/ X (scale t d)) (along X d).
  Proof.
    intros HX (_ & i & Hi & Hd); apply (sup_is_lub _ (/ d i)); [eauto|].
    assert (Hinv : / d i * d i = 1) by (field; lra).
    intros t [->|Ht]; [nra|]. generalize (HX _ Ht i Hi); unfold scale; nra.
  Qed.

  Lemma along_nonneg X d : subset X (unit_box n) -> direction n d -> 0 <= along X d.
  Proof. intros HX Hd; apply (along_is_lub X d HX Hd); now left. Qed.

  Lemma along_monotone X Y d : subset X Y -> subset Y (unit_box n) -> direction n d ->
    along X d <= along Y d.
  Proof.
    intros HXY HY Hd; apply (along_is_lub X d); [intros x Hx; auto|easy|].
    intros t Ht; apply (along_is_lub Y d HY Hd); destruct Ht; auto.
  Qed.

  Lemma along_in X d t : regular n X -> direction n d -> 0 <= t -> X (scale t d) <-> t <= along X d.
  Proof.
    intros HX Hd Ht; destruct (along_is_lub X d (regular_box n X HX) Hd) as [Hupper Hleast].
    split; [intros Hin; apply Hupper; now right|]. intros Hle; destruct Hd as [Hd _].
    apply regular_approached; [easy|intros i Hi; apply Rmult_le_pos; auto|]. intros eta Heta.
    pose proof (sum_nonneg n d Hd) as Hsum. pose (step := eta / (sum n d + 1)).
    assert (Hstep : step * (sum n d + 1) = eta) by (unfold step; field; lra).
    assert (Hpos : 0 < step) by nra.
    assert (Hclose : exists u, X (scale u d) /\ t - step <= u).
    { apply NNPP; intros Hnone. enough (along X d <= t - step) by lra.
      apply Hleast; intros u Hu; apply Rnot_lt_le; intros Hlt; apply Hnone; exists u.
      split; [|lra]. destruct Hu as [->|]; [|easy].
      apply origin_least; [easy|]. intros i _; unfold scale; lra. }
    destruct Hclose as (u & Hu & Hnear); exists (scale u d); split; [easy|].
    intros i Hi; unfold scale; generalize (Hd i Hi) (sum_term_le n d i Hd Hi); nra.
  Qed.
End Sets.
