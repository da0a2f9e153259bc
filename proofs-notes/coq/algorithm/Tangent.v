(** * Sets that agree around a direction share their tangent cone

    Lemma 17.3 of [convergence.md]. The cone is one convex set that contains them all,
    and still ends where they do in that direction. *)

From Coq Require Import Reals Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Filters algorithm.Algorithm algorithm.Regular.
From Mobvi Require Import algorithm.Sets algorithm.Rays algorithm.Limit.
Open Scope R_scope.

Definition on_axis (n : nat) (d : vector) : Prop :=
  forall i j, (i < n)%nat -> (j < n)%nat -> 0 < d i -> 0 < d j -> i = j.

Section Tangent.
  Variables (n : nat) (X : vset) (d : vector).
  Hypothesis HX : regular n X.
  Hypothesis Hd : direction n d.
  Local Notation r := (along X d).

  Let r_nonneg : 0 <= r := along_not_negative n X d HX Hd.

  (** A step of length [tau] from the last point of X along [d], towards [q] within the face of [d]. *)
  Definition step (tau : R) (q : vector) : vector :=
    fun i => tau * (if Rlt_dec 0 (d i) then q i else 0) + (1 - tau) * (r * d i).

  Definition tangent_cone : vset := fun q => unit_box n q /\ small (fun tau => X (step tau q)).

  Lemma step_nonneg tau q : 0 < tau < 1 -> unit_box n q -> orthant n (step tau q).
  Proof.
    intros Htau Hq i Hi; unfold step. generalize (Hq i Hi) (Rmult_le_pos _ _ r_nonneg (proj1 Hd i Hi)).
    destruct (Rlt_dec 0 (d i)); nra.
  Qed.

  Lemma tangent_convex : convex n tangent_cone.
  Proof.
    intros x y z c [Hx Hxstep] [Hy Hystep] Hc Hz; split.
    - intros i Hi; rewrite (Hz i Hi). generalize (Hx i Hi) (Hy i Hi); nra.
    - given Hystep. because Hxstep; intros tau Hxin Hyin.
      apply (regular_is_convex n X HX _ _ _ c Hxin Hyin Hc); intros i Hi; unfold step.
      rewrite (Hz i Hi). destruct (Rlt_dec 0 (d i)); ring.
  Qed.

  Lemma tangent_ends q : tangent_cone q -> (forall i, (i < n)%nat -> d i <= q i) -> X d.
  Proof.
    intros [Hq Hstep] Hle.
    destruct (small_witness _ (filter_and _ _ (small_between 1 Rlt_0_1) Hstep)) as (tau & _ & Htau & Hin).
    assert (Ht : 0 <= tau + (1 - tau) * r) by nra.
    assert (Hr : tau + (1 - tau) * r <= r).
    { apply (along_at_least n), (regular_down _ _ HX _ _ Hin); try easy.
      intros i Hi; unfold scale, step. generalize (proj1 Hd i Hi) (Hle i Hi); intros.
      split; [now apply Rmult_le_pos|]. destruct (Rlt_dec 0 (d i)); nra. }
    assert (1 <= r) by nra.
    apply (below_along n X d); try easy. intros i Hi; generalize (proj1 Hd i Hi); nra.
  Qed.

  Hypothesis not_flat : 0 < r \/ on_axis n d.

  (** A short step ends on the ray of a neighbouring direction. *)
  Lemma step_on_ray q Q : unit_box n q -> around n d Q -> small (fun tau =>
    exists c e, 0 <= c /\ Q e /\ forall i, (i < n)%nat -> step tau q i = c * e i).
  Proof.
    intros Hq HQ. given (small_between (1 / 2) ltac:(lra)). destruct not_flat as [Hr|Haxis].
    - destruct (small_witness _ HQ) as (gamma & Hgamma & Hnear).
      assert (Hshort : small (fun tau => forall i, (i < n)%nat -> 0 < d i -> tau * 2 < gamma * (r * d i))).
      { apply filter_below; intros i _. apply filter_if; intros Hi.
        apply small_times; now repeat apply Rmult_lt_0_compat. }
      because Hshort; intros tau Htwice Htau. assert (Hc : 0 < (1 - tau) * r) by nra.
      exists ((1 - tau) * r), (fun i => step tau q i / ((1 - tau) * r)).
      split; [lra|]. split; [|intros; field; lra]. apply Hnear; intros i Hi.
      set (e := step tau q i / _). assert (He : (1 - tau) * r * e = step tau q i) by (unfold e; field; lra).
      clearbody e. unfold step in He. specialize (Hq i Hi). destruct (Rlt_dec 0 (d i)) as [Hpos|Hzero].
      + specialize (Htwice i Hi Hpos). split; apply (Rmult_le_reg_l _ _ _ Hc); nra.
      + replace (d i) with 0 in * by (generalize (proj1 Hd i Hi); lra). nra.
    - apply filter_all; intros tau Htau. destruct (proj2 Hd) as (j & Hj & Hpos).
      exists (step tau q j / d j), d; split; [|split; [apply (around_center n); [apply Hd|easy]|]].
      + apply Rmult_le_pos; [apply step_nonneg; easy || lra|left; now apply Rinv_0_lt_compat].
      + intros i Hi. destruct (Rlt_dec 0 (d i)) as [Hipos|Hzero].
        * rewrite (Haxis i j) by easy. field; lra.
        * unfold step at 1. destruct (Rlt_dec 0 (d i)); [easy|].
          replace (d i) with 0 by (generalize (proj1 Hd i Hi); lra). ring.
  Qed.

  Variable Y : vset.
  Hypothesis HY : regular n Y.
  Hypothesis agree : around n d (fun e => along Y e = along X e).

  Lemma same_steps q : unit_box n q -> small (fun tau => Y (step tau q) <-> X (step tau q)).
  Proof.
    intros Hq. because (step_on_ray q _ Hq (filter_and _ _ (around_direction n d Hd) agree)).
    intros tau (c & e & Hc & [He Hsame] & Hray).
    assert (Hin : forall Z, regular n Z -> Z (step tau q) <-> c <= along Z e).
    { intros Z HZ. rewrite <- (along_in n) by easy.
      split; intros Hx; apply (convex_ext n Z _ _ (regular_is_convex n Z HZ) Hx);
        intros i Hi; now rewrite (Hray i Hi). }
    now rewrite (Hin X HX), (Hin Y HY), Hsame.
  Qed.

  Lemma tangent_contains : subset Y tangent_cone.
  Proof.
    intros q Hq. pose proof (regular_box _ _ HY q Hq) as Hbox. split; [easy|].
    given (small_between 1 Rlt_0_1). because (same_steps q Hbox); intros tau <- Htau.
    pose proof (last_point n Y d HY Hd) as Hlast. rewrite (around_center n d _ (proj1 Hd) agree) in Hlast.
    apply (regular_down _ _ HY _ _ (regular_convex _ _ HY _ _ tau Hq Hlast ltac:(lra))); intros i Hi.
    split; [now apply step_nonneg|]. unfold step, scale.
    specialize (Hbox i Hi); destruct (Rlt_dec 0 (d i)); nra.
  Qed.

  Lemma tangent_free j : free_in j Y -> free_in j tangent_cone.
  Proof.
    intros Hfree q [Hq Hstep].
    assert (Hbox : unit_box n (with_coordinate j 1 q))
      by (intros i Hi; unfold with_coordinate; destruct (Nat.eq_dec i j); [lra|auto]).
    split; [easy|]. given (small_between 1 Rlt_0_1). given Hstep. given (same_steps q Hq).
    because (same_steps _ Hbox); intros tau <- <- Hin Htau.
    apply (regular_down _ _ HY _ _ (Hfree _ Hin)); intros i Hi. split; [now apply step_nonneg|].
    generalize (regular_box _ _ HX _ (last_point n X d HX Hd) i Hi). unfold step, scale, with_coordinate.
    destruct (Nat.eq_dec i j); [destruct (Rlt_dec 0 (d i)); nra|lra].
  Qed.
End Tangent.
