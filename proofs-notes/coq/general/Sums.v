(** * Finite sums and means *)

From Coq Require Import Reals List Lra Lia.
From Mobvi Require Import Spec.
Open Scope R_scope.

(** ** Sums *)

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof.
  induction n as [|n IH]; simpl; intros Hle; [lra|].
  apply Rplus_le_compat; auto.
Qed.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. intros Heq; apply Rle_antisym; apply sum_le; intros i Hi; rewrite (Heq i Hi); lra. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n as [|n IH]; [simpl; lra|]. rewrite S_INR; simpl; lra. Qed.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. intros Hzero; rewrite (sum_ext n f _ Hzero), sum_const; lra. Qed.

Lemma sum_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof. intros Hf; rewrite <- (sum_zero n (fun _ => 0)) by auto; now apply sum_le. Qed.

Lemma sum_plus n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_minus n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale_r n c f : sum n (fun i => f i * c) = sum n f * c.
Proof. induction n; simpl; lra. Qed.

Lemma sum_swap n m (f : nat -> nat -> R) :
  sum n (fun i => sum m (fun j => f i j)) = sum m (fun j => sum n (fun i => f i j)).
Proof.
  induction n as [|n IH]; simpl; [now rewrite sum_zero|]. now rewrite sum_plus, IH.
Qed.

Lemma sum_split n m f : sum (n + m) f = sum n f + sum m (fun j => f (n + j)%nat).
Proof.
  induction m as [|m IH]; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; simpl; lra.
Qed.

Lemma sum_term_le n f i :
  (forall j, (j < n)%nat -> 0 <= f j) -> (i < n)%nat -> f i <= sum n f.
Proof.
  induction n as [|n IH]; simpl; intros Hf Hi; [lia|].
  assert (0 <= sum n f) by (apply sum_nonneg; auto).
  assert (0 <= f n) by auto.
  destruct (Nat.eq_dec i n) as [->|Hne]; [lra|].
  assert (f i <= sum n f) by (apply IH; auto; lia). lra.
Qed.

Lemma sum_single n f i :
  (i < n)%nat -> (forall j, (j < n)%nat -> j <> i -> f j = 0) -> sum n f = f i.
Proof.
  induction n as [|n IH]; simpl; intros Hi Hzero; [lia|].
  destruct (Nat.eq_dec i n) as [->|Hne].
  - rewrite sum_zero; [lra|]. intros; apply Hzero; lia.
  - rewrite IH, (Hzero n); auto; [lra|lia].
Qed.

Lemma sum_positive_term n f : 0 < sum n f -> exists i, (i < n)%nat /\ 0 < f i.
Proof.
  induction n as [|n IH]; simpl; intros Hpos; [lra|].
  destruct (Rlt_dec 0 (f n)); [exists n; auto|].
  destruct IH as (i & Hi & Hfi); [lra|exists i; auto].
Qed.

(** ** Convex combinations *)

(** [c 0], ..., [c (m - 1)] are the coefficients of a convex combination. *)
Definition coefficients (m : nat) (c : nat -> R) : Prop :=
  (forall j, (j < m)%nat -> 0 <= c j) /\ sum m c = 1.

(** The coefficients that put everything on [j]. *)
Definition dirac (j : nat) : nat -> R := fun i => if Nat.eq_dec i j then 1 else 0.

Lemma sum_dirac m j f : (j < m)%nat -> sum m (fun i => dirac j i * f i) = f j.
Proof.
  intros Hj; rewrite (sum_single _ _ j Hj); unfold dirac.
  - destruct (Nat.eq_dec j j); [lra|easy].
  - intros i _ Hne; destruct (Nat.eq_dec i j); [easy|lra].
Qed.

Lemma dirac_coefficients m j : (j < m)%nat -> coefficients m (dirac j).
Proof.
  intros Hj; split; [intros i _; unfold dirac; destruct (Nat.eq_dec i j); lra|].
  rewrite <- (sum_dirac m j (fun _ => 1) Hj). apply sum_ext; intros; lra.
Qed.

Lemma combination_const m c x : coefficients m c -> sum m (fun j => c j * x) = x.
Proof. intros [_ Hone]; rewrite sum_scale_r, Hone; lra. Qed.

Lemma combination_le m c f g : coefficients m c -> (forall j, (j < m)%nat -> f j <= g j) ->
  sum m (fun j => c j * f j) <= sum m (fun j => c j * g j).
Proof. intros [Hc _] Hle; apply sum_le; intros; apply Rmult_le_compat_l; auto. Qed.

Lemma combination_at_most m c f x : coefficients m c -> (forall j, (j < m)%nat -> f j <= x) ->
  sum m (fun j => c j * f j) <= x.
Proof. intros Hc Hle; rewrite <- (combination_const m c x Hc); now apply combination_le. Qed.

Lemma combination_at_least m c f x : coefficients m c -> (forall j, (j < m)%nat -> x <= f j) ->
  x <= sum m (fun j => c j * f j).
Proof. intros Hc Hle; rewrite <- (combination_const m c x Hc) at 1; now apply combination_le. Qed.

Lemma combination_le_plus m c f g e :
  coefficients m c -> (forall j, (j < m)%nat -> f j <= g j + e) ->
  sum m (fun j => c j * f j) <= sum m (fun j => c j * g j) + e.
Proof.
  intros Hc Hle; rewrite <- (combination_const m c e Hc), <- sum_plus.
  apply sum_le; intros j Hj. generalize (Hle j Hj) (proj1 Hc j Hj); nra.
Qed.

(** ** Means *)

Lemma mean_ext d f g : (forall t p, In (t, p) d -> f t = g t) -> mean d f = mean d g.
Proof.
  induction d as [|[t p] d IH]; simpl; intros Heq; [easy|].
  rewrite (Heq t p), IH; eauto.
Qed.

Lemma mean_plus d f g : mean d (fun t => f t + g t) = mean d f + mean d g.
Proof. induction d as [|[t p] d IH]; simpl; lra. Qed.

Lemma mean_minus d f g : mean d (fun t => f t - g t) = mean d f - mean d g.
Proof. induction d as [|[t p] d IH]; simpl; lra. Qed.

Lemma mean_scale d c f : mean d (fun t => c * f t) = c * mean d f.
Proof. induction d as [|[t p] d IH]; simpl; [|rewrite IH]; lra. Qed.

Lemma mean_sum d n (f : nat -> state -> R) :
  mean d (fun t => sum n (fun i => f i t)) = sum n (fun i => mean d (f i)).
Proof.
  induction d as [|[t p] d IH]; simpl; [now rewrite sum_zero|].
  now rewrite sum_plus, sum_scale, IH.
Qed.

(** The probabilities of [d] are positive and sum to 1. *)
Definition stochastic (d : distribution) : Prop :=
  (forall t p, In (t, p) d -> 0 < p) /\ mean d (fun _ => 1) = 1.

Lemma mean_const d x : stochastic d -> mean d (fun _ => x) = x.
Proof.
  intros [_ Hone]. rewrite (mean_ext d _ (fun _ => x * 1)) by (intros; lra).
  rewrite mean_scale, Hone; lra.
Qed.

Lemma mean_le d f g :
  stochastic d -> (forall t p, In (t, p) d -> f t <= g t) -> mean d f <= mean d g.
Proof.
  intros [Hpos _]; induction d as [|[t p] d IH]; simpl in *; intros Hle; [lra|].
  apply Rplus_le_compat; [apply Rmult_le_compat_l; [left|]|apply IH]; eauto.
Qed.

Lemma mean_at_most d f x : stochastic d -> (forall t p, In (t, p) d -> f t <= x) -> mean d f <= x.
Proof. intros Hd Hle; rewrite <- (mean_const d x Hd); now apply mean_le. Qed.

Lemma mean_at_least d f x : stochastic d -> (forall t p, In (t, p) d -> x <= f t) -> x <= mean d f.
Proof. intros Hd Hle; rewrite <- (mean_const d x Hd) at 1; now apply mean_le. Qed.

Lemma mean_le_plus d f g e :
  stochastic d -> (forall t p, In (t, p) d -> f t <= g t + e) -> mean d f <= mean d g + e.
Proof. intros Hd Hle; rewrite <- (mean_const d e Hd), <- mean_plus; now apply mean_le. Qed.

Lemma stochastic_inhabited d : stochastic d -> exists t p, In (t, p) d.
Proof. destruct d as [|[t p] d]; intros [_ Hone]; simpl in *; [lra|eauto]. Qed.

(** ** Well-formed games *)

Section WellFormed.
  Variable g : game.
  Hypothesis Hg : well_formed g.

  Lemma has_action s : (s < states g)%nat -> (0 < actions g s)%nat.
  Proof. intros Hs; apply (Hg s Hs). Qed.

  Lemma delta_stochastic s a :
    (s < states g)%nat -> (a < actions g s)%nat -> stochastic (delta g s a).
  Proof.
    intros Hs Ha; destruct (proj2 (Hg s Hs) a Ha) as [Hin Hone].
    split; [intros t p Ht; apply (Hin t p Ht)|exact Hone].
  Qed.

  Lemma successor_state s a t p :
    (s < states g)%nat -> (a < actions g s)%nat -> In (t, p) (delta g s a) -> (t < states g)%nat.
  Proof. intros Hs Ha Ht; apply (proj1 (proj2 (Hg s Hs) a Ha) t p Ht). Qed.
End WellFormed.
