(** * Compactness of the unit box

    Shrinking non-empty subsets of the box have a cluster point in common. *)

From Coq Require Import Reals List Lra Lia ClassicalEpsilon.
From Mobvi Require Import Spec general.Sequences general.Filters.
Open Scope R_scope.

Lemma lub_approached E b t : is_lub E b -> t < b -> exists u, E u /\ t < u.
Proof.
  intros [_ Hleast] Hlt. apply NNPP; intros Hnone. apply (Rlt_not_le _ _ Hlt), Hleast.
  intros u Hu. apply Rnot_lt_le; eauto.
Qed.

(** The first [n] coordinates differ by at most [e]. *)
Definition close (n : nat) (e : R) (x y : vector) : Prop :=
  forall i, (i < n)%nat -> y i - e <= x i <= y i + e.

Theorem cluster_point (X : nat -> vector -> Prop) n :
  (forall k l x, (k <= l)%nat -> X l x -> X k x) -> (forall k, exists x, X k x) ->
  (forall k x i, X k x -> (i < n)%nat -> 0 <= x i <= 1) ->
  exists c, (forall i, (i < n)%nat -> 0 <= c i <= 1) /\
    forall k e, 0 < e -> exists x, X k x /\ close n e x c.
Proof.
  intros Hshrinks [u Hu]%choice Hbox.
  destruct (common_subsequence (seq 0 n) u) as (phi & c & Hphi & Hlim).
  { intros k i Hi%in_seq. apply (Hbox k); [easy|lia]. }
  assert (Hnear : forall k e, 0 < e -> exists x, X k x /\ close n e x c).
  { intros k e He. assert (Hlate : eventually (fun l => close n e (u (phi l)) c)).
    { apply filter_below; intros i Hi. destruct (Hlim i ltac:(apply in_seq; lia) e He) as [K HK].
      exists K; intros l Hl. generalize (Rabs_def2 _ _ (HK l Hl)); lra. }
    destruct Hlate as [K HK]. exists (u (phi (max k K))); split; [|apply HK; lia].
    apply (Hshrinks k (phi (max k K))); [generalize (Hphi (max k K)); lia|easy]. }
  exists c; split; [|easy]. intros i Hi.
  split; apply le_epsilon; intros e He; destruct (Hnear O e He) as (x & Hx & Hclose);
    generalize (Hbox O x i Hx Hi) (Hclose i Hi); lra.
Qed.
