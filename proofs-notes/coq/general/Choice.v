(** * Choice, and finite sets *)

From Coq Require Import List Lia ClassicalEpsilon.

(** Choice where only the arguments in [P] have a value to choose. *)
Lemma guarded_choice {A B : Type} (default : B) (P : A -> Prop) (Q : A -> B -> Prop) :
  (forall a, P a -> exists b, Q a b) -> exists f, forall a, P a -> Q a (f a).
Proof.
  intros Hex. exists (fun a => epsilon (inhabits default) (Q a)).
  intros a Ha; apply epsilon_spec, Hex, Ha.
Qed.

(** A non-empty set that some list contains can be numbered. *)
Lemma numbering {A : Type} (P : A -> Prop) (l : list A) (a0 : A) :
  P a0 -> (forall a, P a -> In a l) ->
  exists m (e : nat -> A), (forall j, P (e j)) /\ forall a, P a -> exists j, j < m /\ e j = a.
Proof.
  intros Ha0 Hl.
  exists (length l), (fun j => if excluded_middle_informative (P (nth j l a0)) then nth j l a0 else a0).
  split; [intros j; now destruct excluded_middle_informative|].
  intros a Ha; destruct (In_nth l a a0 (Hl a Ha)) as (j & Hj & Hnth).
  exists j; rewrite Hnth; now destruct excluded_middle_informative.
Qed.

(** All pairs (j, i) with j < m and i < n j. *)
Definition pairs (m : nat) (n : nat -> nat) : list (nat * nat) :=
  flat_map (fun j => map (pair j) (seq 0 (n j))) (seq 0 m).

Lemma in_pairs m n j i : In (j, i) (pairs m n) <-> j < m /\ i < n j.
Proof.
  unfold pairs; rewrite in_flat_map; split.
  - intros (j' & Hj & (i' & [= <- <-] & Hi)%in_map_iff). rewrite in_seq in *; lia.
  - intros [Hj Hi]; exists j; split; [|apply in_map]; apply in_seq; lia.
Qed.
