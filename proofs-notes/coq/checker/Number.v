(** * The checker's rationals

    Most numbers of a proof are binary fractions times the game's probabilities. So a number keeps
    its power of two apart, and sums seldom need a gcd. Nothing is reduced, but a sum's divisor is
    the least common multiple of its terms', so divisors do not pile up. *)

From Coq Require Import Reals ZArith Lra Lia.
Open Scope R_scope.

Record number := { numerator : Z; divisor : positive; halvings : nat }.

Coercion real (x : number) : R := IZR (numerator x) / (IZR (Zpos (divisor x)) * 2 ^ halvings x).

(** ** Operations *)

Definition fraction (n : Z) (d : positive) : number := {| numerator := n; divisor := d; halvings := 0 |}.
Definition zero := fraction 0 1.
Definition one := fraction 1 1.

Definition shift (z : Z) (k : nat) : Z := (z * 2 ^ Z.of_nat k)%Z.

Definition is_zero (x : number) : bool := (numerator x =? 0)%Z.
Definition is_negative (x : number) : bool := (numerator x <? 0)%Z.
Definition is_positive (x : number) : bool := (0 <? numerator x)%Z.

(** Only 1 written as [one] passes. It spares the commonest product. *)
Definition is_plain_one (x : number) : bool :=
  (halvings x =? 0)%nat && (numerator x =? 1)%Z && (divisor x =? 1)%positive.

(** m/(d 2^j) + n/(d 2^k). *)
Definition plus_over (d : positive) (m : Z) (j : nat) (n : Z) (k : nat) : number :=
  if (j =? k)%nat then {| numerator := m + n; divisor := d; halvings := k |}
  else if (j <? k)%nat then {| numerator := shift m (k - j) + n; divisor := d; halvings := k |}
  else {| numerator := m + shift n (j - k); divisor := d; halvings := j |}.

Definition plus (x y : number) : number :=
  if is_zero x then y
  else if is_zero y then x
  else if (divisor x =? divisor y)%positive
  then plus_over (divisor x) (numerator x) (halvings x) (numerator y) (halvings y)
  else
    let '(_, (c, d)) := Pos.ggcd (divisor x) (divisor y) in
    plus_over (divisor x * d) (numerator x * Zpos d) (halvings x) (numerator y * Zpos c) (halvings y).

Definition times (x y : number) : number :=
  if is_plain_one x then y
  else {| numerator := numerator x * numerator y;
          divisor := divisor x * divisor y;
          halvings := halvings x + halvings y |}.

Definition opposite (x : number) : number :=
  {| numerator := - numerator x; divisor := divisor x; halvings := halvings x |}.

Definition at_most (x y : number) : bool :=
  let m := (numerator x * Zpos (divisor y))%Z in
  let n := (numerator y * Zpos (divisor x))%Z in
  if (halvings x <? halvings y)%nat then (shift m (halvings y - halvings x) <=? n)%Z
  else (m <=? shift n (halvings x - halvings y))%Z.

Definition less (x y : number) : bool := negb (at_most y x).
Definition is_one (x : number) : bool := is_plain_one x || at_most x one && at_most one x.

(** ** They are the operations of the reals *)

Lemma IZR_positive d : 0 < IZR (Zpos d).
Proof. now apply IZR_lt. Qed.

Lemma power_positive k : 0 < 2 ^ k.
Proof. apply pow_lt; lra. Qed.

Local Ltac by_field :=
  field; repeat split; apply Rgt_not_eq; first [apply IZR_positive|apply power_positive].

Lemma IZR_shift z k : IZR (shift z k) = IZR z * 2 ^ k.
Proof. unfold shift; now rewrite mult_IZR, <- pow_IZR. Qed.

Lemma power_split j k : (j <= k)%nat -> 2 ^ k = 2 ^ j * 2 ^ (k - j).
Proof. intros Hjk; rewrite <- pow_add; f_equal; lia. Qed.

Lemma real_fraction n d : real (fraction n d) = IZR n / IZR (Zpos d).
Proof. unfold real; simpl; by_field. Qed.

Lemma real_zero : real zero = 0.
Proof. unfold zero; rewrite real_fraction; lra. Qed.

Lemma real_one : real one = 1.
Proof. unfold one; rewrite real_fraction; lra. Qed.

Lemma real_numerator x : exists c, 0 < c /\ IZR (numerator x) = real x * c.
Proof.
  exists (IZR (Zpos (divisor x)) * 2 ^ halvings x); split; [|unfold real; by_field].
  apply Rmult_lt_0_compat; [apply IZR_positive|apply power_positive].
Qed.

Lemma is_zero_spec x : is_zero x = true <-> real x = 0.
Proof.
  unfold is_zero; rewrite Z.eqb_eq; destruct (real_numerator x) as (c & Hc & Hx).
  split; [intros Hzero; rewrite Hzero in Hx|intros Hzero; apply eq_IZR]; nra.
Qed.

Lemma is_negative_spec x : is_negative x = true <-> real x < 0.
Proof.
  unfold is_negative; rewrite Z.ltb_lt; destruct (real_numerator x) as (c & Hc & Hx).
  split; [intros Hsign%IZR_lt|intros Hsign; apply lt_IZR]; nra.
Qed.

Lemma is_positive_spec x : is_positive x = true <-> 0 < real x.
Proof.
  unfold is_positive; rewrite Z.ltb_lt; destruct (real_numerator x) as (c & Hc & Hx).
  split; [intros Hsign%IZR_lt|intros Hsign; apply lt_IZR]; nra.
Qed.

Lemma not_negative_spec x : negb (is_negative x) = true <-> 0 <= real x.
Proof. rewrite Bool.negb_true_iff, <- Bool.not_true_iff_false, is_negative_spec; lra. Qed.

Lemma not_positive_spec x : negb (is_positive x) = true <-> real x <= 0.
Proof. rewrite Bool.negb_true_iff, <- Bool.not_true_iff_false, is_positive_spec; lra. Qed.

Lemma is_plain_one_sound x : is_plain_one x = true -> real x = 1.
Proof.
  unfold is_plain_one, real.
  intros [[->%Nat.eqb_eq ->%Z.eqb_eq]%andb_prop ->%Pos.eqb_eq]%andb_prop; simpl; lra.
Qed.

Lemma real_plus_over d m j n k :
  real (plus_over d m j n k) = IZR m / (IZR (Zpos d) * 2 ^ j) + IZR n / (IZR (Zpos d) * 2 ^ k).
Proof.
  unfold plus_over, real.
  destruct (Nat.eqb_spec j k) as [->|_]; [|destruct (Nat.ltb_spec j k)]; simpl; rewrite plus_IZR.
  - by_field.
  - rewrite IZR_shift, (power_split j k) by lia; by_field.
  - rewrite IZR_shift, (power_split k j) by lia; by_field.
Qed.

Lemma real_plus x y : real (plus x y) = x + y.
Proof.
  unfold plus.
  destruct (is_zero x) eqn:Hx; [apply is_zero_spec in Hx; lra|].
  destruct (is_zero y) eqn:Hy; [apply is_zero_spec in Hy; lra|].
  destruct (Pos.eqb_spec (divisor x) (divisor y)) as [Hsame|_].
  - rewrite real_plus_over; unfold real; now rewrite Hsame.
  - generalize (Pos.ggcd_correct_divisors (divisor x) (divisor y)).
    destruct Pos.ggcd as [g [c d]]; intros [Hc Hd].
    rewrite real_plus_over; unfold real; rewrite Hc, Hd, !Pos2Z.inj_mul, !mult_IZR; by_field.
Qed.

Lemma real_times x y : real (times x y) = x * y.
Proof.
  unfold times; destruct (is_plain_one x) eqn:Hx; [rewrite (is_plain_one_sound x Hx); lra|].
  unfold real; simpl; rewrite Pos2Z.inj_mul, !mult_IZR, pow_add; by_field.
Qed.

Lemma real_opposite x : real (opposite x) = - x.
Proof. unfold real; simpl; rewrite opp_IZR; lra. Qed.

Lemma at_most_spec x y : at_most x y = true <-> x <= y.
Proof.
  assert (Hscaled : forall m n k, let c := IZR (Zpos (divisor x)) * IZR (Zpos (divisor y)) * 2 ^ k in
    IZR m = x * c -> IZR n = y * c -> (m <=? n)%Z = true <-> x <= y).
  { intros m n k c Hm Hn; rewrite Z.leb_le.
    assert (0 < c) by (repeat apply Rmult_lt_0_compat; auto using IZR_positive, power_positive).
    split; [intros Hle%IZR_le|intros Hle; apply le_IZR]; nra. }
  unfold at_most; destruct (Nat.ltb_spec (halvings x) (halvings y)).
  - apply (Hscaled _ _ (halvings y)); unfold real;
      rewrite ?IZR_shift, mult_IZR, (power_split (halvings x) (halvings y)) by lia; by_field.
  - apply (Hscaled _ _ (halvings x)); unfold real;
      rewrite ?IZR_shift, mult_IZR, (power_split (halvings y) (halvings x)) by lia; by_field.
Qed.

Lemma less_spec x y : less x y = true <-> x < y.
Proof. unfold less; rewrite Bool.negb_true_iff, <- Bool.not_true_iff_false, at_most_spec; lra. Qed.

Lemma is_one_sound x : is_one x = true -> real x = 1.
Proof.
  intros [Hplain|[Hle%at_most_spec Hge%at_most_spec]%andb_prop]%Bool.orb_prop.
  - now apply is_plain_one_sound.
  - rewrite real_one in *; lra.
Qed.

Global Opaque real.
