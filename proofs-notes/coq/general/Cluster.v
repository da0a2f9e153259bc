(** * Compactness of the unit box

    Shrinking non-empty subsets of the box have a cluster point in common. *)

From Coq Require Import Reals List Lra Lia Classical ClassicalEpsilon.
From Mobvi Require Import Spec.
Open Scope R_scope.

Lemma lub_approached E b t : is_lub E b -> t < b -> exists u, E u /\ t < u.
Proof.
  intros [_ Hleast] Hlt. apply NNPP; intros Hnone. apply (Rlt_not_le _ _ Hlt), Hleast.
  intros u Hu. apply Rnot_lt_le; eauto.
Qed.

(** The first [n] coordinates differ by at most [e]. *)
Definition close (n : nat) (e : R) (x y : vector) : Prop :=
  forall i, (i < n)%nat -> y i - e <= x i <= y i + e.

Section Cluster.
  Variable X : nat -> vector -> Prop.
  Hypothesis shrinking : forall k l x, (k <= l)%nat -> X l x -> X k x.
  Hypothesis inhabited : forall k, exists x, X k x.

  Definition clusters_at (n : nat) (c : vector) : Prop :=
    forall k e, 0 < e -> exists x, X k x /\ close n e x c.

  (** The next coordinate is the limit superior of those of the points near [c]. *)
  Lemma cluster_extends n c : (forall k x, X k x -> 0 <= x n <= 1) -> clusters_at n c ->
    exists b, 0 <= b <= 1 /\ clusters_at (S n) (fun i => if Nat.eq_dec i n then b else c i).
  Proof.
    intros Hbox Hc.
    set (E t := forall k e, 0 < e -> exists x, X k x /\ close n e x c /\ t <= x n).
    assert (Hzero : E 0).
    { intros k e He. destruct (Hc k e He) as (x & Hx & Hclose).
      exists x; split; [|split; [|apply (Hbox k)]]; easy. }
    assert (Hone : is_upper_bound E 1).
    { intros t Ht. destruct (Ht O 1 Rlt_0_1) as (x & Hx & _ & Hle). generalize (Hbox O x Hx); lra. }
    destruct (completeness E) as [b Hb]; [now exists 1|now exists 0|].
    exists b; split; [split; now apply Hb|]. intros k e He.
    destruct (lub_approached E b (b - e) Hb) as (t & Ht & Hnear); [lra|].
    apply NNPP; intros Hnone. enough (Habove : E (b + e)) by (apply Hb in Habove; lra).
    intros l e' He'. generalize (Rmin_l e e') (Rmin_r e e'); intros Hmin Hmin'.
    destruct (Ht (max k l) (Rmin e e')) as (x & Hx & Hclose & Hle); [now apply Rmin_pos|].
    exists x; split; [apply (shrinking l (max k l)); [lia|easy]|].
    split; [intros i Hi; generalize (Hclose i Hi); lra|].
    apply Rnot_lt_le; intros Hlt. apply Hnone.
    exists x; split; [apply (shrinking k (max k l)); [lia|easy]|].
    intros i Hi; destruct (Nat.eq_dec i n) as [->|Hne]; [lra|].
    generalize (Hclose i ltac:(lia)); lra.
  Qed.

  Theorem cluster_point n : (forall k x i, X k x -> (i < n)%nat -> 0 <= x i <= 1) ->
    exists c, (forall i, (i < n)%nat -> 0 <= c i <= 1) /\ clusters_at n c.
  Proof.
    induction n as [|n IH]; intros Hbox.
    - exists (fun _ => 0); split; [intros; lra|]. intros k e _.
      destruct (inhabited k) as [x Hx]. exists x; split; [easy|intros i Hi; lia].
    - destruct IH as (c & Hin & Hc); [eauto|].
      destruct (cluster_extends n c) as (b & Hb & Hnext); [eauto|easy|].
      eexists; split; [|exact Hnext]. intros i Hi; simpl.
      destruct (Nat.eq_dec i n); [easy|apply Hin; lia].
  Qed.
End Cluster.

(** Sequential compactness, with the coordinates named by a list. *)
Theorem sequence_clusters {I : Type} (l : list I) (u : nat -> I -> R) :
  (forall k i, In i l -> 0 <= u k i <= 1) ->
  exists v : I -> R, forall eps, 0 < eps -> forall K,
    exists k, (K <= k)%nat /\ forall i, In i l -> Rabs (u k i - v i) <= eps.
Proof.
  intros Hbox.
  set (point k j := match nth_error l j with Some i => u k i | None => 0 end).
  destruct (cluster_point (fun K x => exists k, (K <= k)%nat /\ x = point k)) with (n := length l)
    as (c & _ & Hc).
  - intros K L x HKL (k & Hk & Hx). exists k; split; [lia|easy].
  - intros K; now exists (point K), K.
  - intros K x j (k & _ & ->) _. unfold point.
    destruct (nth_error l j) eqn:Hnth; [eauto using nth_error_In|lra].
  - set (index i := epsilon (inhabits O) (fun j => nth_error l j = Some i)).
    exists (fun i => c (index i)); intros eps Heps K.
    destruct (Hc K eps Heps) as (x & (k & Hk & ->) & Hclose).
    exists k; split; [easy|]. intros i Hi.
    assert (Hindex : nth_error l (index i) = Some i) by now apply epsilon_spec, In_nth_error.
    assert (Hlt : (index i < length l)%nat) by (apply nth_error_Some; congruence).
    specialize (Hclose _ Hlt). unfold point in Hclose; rewrite Hindex in Hclose. apply Rabs_le; lra.
Qed.
