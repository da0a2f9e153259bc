(** * Sums over lists *)

From Coq Require Import Reals List Lra Lia.
From Mobvi Require Import Spec.
Import ListNotations.
Open Scope R_scope.

Fixpoint sum_over {A} (l : list A) (f : A -> R) : R :=
  match l with [] => 0 | a :: rest => f a + sum_over rest f end.

Section Laws.
  Context {A : Type}.
  Implicit Types (l : list A) (f g : A -> R).

  Lemma over_le l f g : (forall a, In a l -> f a <= g a) -> sum_over l f <= sum_over l g.
  Proof. induction l as [|a l IH]; simpl; intros Hle; [lra|apply Rplus_le_compat; auto]. Qed.

  Lemma over_lt l f g a : In a l -> f a < g a -> (forall a, In a l -> f a <= g a) ->
    sum_over l f < sum_over l g.
  Proof.
    induction l as [|b l IH]; simpl; [easy|]. intros [->|Ha] Hlt Hle.
    - apply Rplus_lt_le_compat; auto using over_le.
    - apply Rplus_le_lt_compat; auto.
  Qed.

  Lemma over_ext l f g : (forall a, In a l -> f a = g a) -> sum_over l f = sum_over l g.
  Proof. intros Heq; apply Rle_antisym; apply over_le; intros a ->%Heq; lra. Qed.

  Lemma over_zero l f : (forall a, In a l -> f a = 0) -> sum_over l f = 0.
  Proof. intros ->%over_ext; induction l; simpl; lra. Qed.

  Lemma over_nonneg l f : (forall a, In a l -> 0 <= f a) -> 0 <= sum_over l f.
  Proof. intros Hf; rewrite <- (over_zero l (fun _ => 0)) by easy; now apply over_le. Qed.

  Lemma over_positive l f a : In a l -> 0 < f a -> (forall a, In a l -> 0 <= f a) -> 0 < sum_over l f.
  Proof. intros Ha Hpos Hf; rewrite <- (over_zero l (fun _ => 0)) by easy; now apply (over_lt _ _ _ a). Qed.

  Lemma over_plus l f g : sum_over l (fun a => f a + g a) = sum_over l f + sum_over l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma over_scale l c f : sum_over l (fun a => c * f a) = c * sum_over l f.
  Proof. induction l; simpl; lra. Qed.

  Lemma over_scale_r l c f : sum_over l (fun a => f a * c) = sum_over l f * c.
  Proof. induction l; simpl; lra. Qed.

  Lemma over_app l l' f : sum_over (l ++ l') f = sum_over l f + sum_over l' f.
  Proof. induction l; simpl; lra. Qed.

  Lemma over_filter l test f : sum_over (filter test l) f = sum_over l (fun a => if test a then f a else 0).
  Proof. induction l as [|a l IH]; simpl; [|destruct (test a); simpl]; lra. Qed.

  Lemma over_map {B} (h : B -> A) (l : list B) f : sum_over (map h l) f = sum_over l (fun b => f (h b)).
  Proof. induction l; simpl; lra. Qed.

  Lemma over_flat_map {B} (h : B -> list A) (l : list B) f :
    sum_over (flat_map h l) f = sum_over l (fun b => sum_over (h b) f).
  Proof. induction l; simpl; rewrite ?over_app; lra. Qed.
End Laws.

Lemma over_swap {A B} (l : list A) (l' : list B) f :
  sum_over l (fun a => sum_over l' (f a)) = sum_over l' (fun b => sum_over l (fun a => f a b)).
Proof. induction l as [|a l IH]; simpl; [now rewrite over_zero|now rewrite over_plus, IH]. Qed.

Lemma sum_as_over n f : sum n f = sum_over (seq 0 n) f.
Proof. induction n as [|n IH]; [easy|]. rewrite seq_S, over_app; simpl; lra. Qed.

Lemma mean_as_over d f : mean d f = sum_over d (fun tp => snd tp * f (fst tp)).
Proof. induction d as [|[t p] d IH]; simpl; lra. Qed.

Lemma sum_over_swap {A} n (l : list A) f :
  sum n (fun i => sum_over l (f i)) = sum_over l (fun a => sum n (fun i => f i a)).
Proof. rewrite sum_as_over, over_swap; apply over_ext; intros; now rewrite sum_as_over. Qed.

Lemma mean_over_swap {A} d (l : list A) f :
  mean d (fun t => sum_over l (f t)) = sum_over l (fun a => mean d (fun t => f t a)).
Proof.
  induction d as [|[t p] d IH]; simpl; [now rewrite over_zero|now rewrite over_plus, over_scale, IH].
Qed.
