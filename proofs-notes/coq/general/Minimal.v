(** * Minimal subsets of a finite set, and bottom components of a finite graph *)

From Coq Require Import Reals List Relations Lia Lra Classical.
Local Open Scope nat_scope.

(** A non-empty family of subsets of [l] has a member that is minimal under inclusion. *)
Lemma minimal_member {I B : Type} (l : list B) (member : I -> B -> Prop) :
  forall (family : I -> Prop) first, family first ->
  exists i, family i /\ forall j, family j ->
    (forall b, In b l -> member j b -> member i b) ->
    forall b, In b l -> member i b -> member j b.
Proof.
  induction l as [|b l IH]; intros family first Hfirst; [now exists first|].
  destruct (classic (exists i, family i /\ ~ member i b)) as [[other Hother]|Hnone].
  - destruct (IH (fun i => family i /\ ~ member i b) other Hother) as (i & [Hi Hb] & Hmin).
    exists i; split; [easy|]. intros j Hj Hsub c [<-|Hc]; [easy|].
    simpl in Hsub. apply Hmin; auto 6.
  - destruct (IH family first Hfirst) as (i & Hi & Hmin).
    exists i; split; [easy|]. intros j Hj Hsub c [<-|Hc].
    + intros _. apply NNPP; eauto.
    + simpl in Hsub. apply Hmin; auto.
Qed.

Lemma least_value (n : nat) (f : nat -> R) (Y : nat -> Prop) first :
  Y first -> (forall i, Y i -> i < n) -> exists i, Y i /\ forall j, Y j -> (f i <= f j)%R.
Proof.
  intros Hfirst Hbound.
  destruct (minimal_member (seq 0 n) (fun i b => f b <= f i)%R Y first Hfirst) as (i & Hi & Hmin).
  exists i; split; [easy|]. intros j Hj. destruct (Rle_dec (f i) (f j)); [easy|].
  apply (Hmin j Hj); [intros; lra|apply in_seq; specialize (Hbound i Hi); lia|lra].
Qed.

(** A non-empty set of vertices that no edge leaves has a vertex that can be reached
    back from wherever it leads. *)
Lemma bottom_component (n : nat) (edge : nat -> nat -> Prop) (Y : nat -> Prop) first :
  Y first -> (forall s, Y s -> s < n) -> (forall s t, Y s -> edge s t -> Y t) ->
  exists s, Y s /\ forall t, clos_refl_trans nat edge s t -> Y t /\ clos_refl_trans nat edge t s.
Proof.
  intros Hfirst Hbound Hclosed.
  destruct (minimal_member (seq 0 n) (clos_refl_trans nat edge) Y first Hfirst) as (s & Hs & Hmin).
  exists s; split; [easy|]. intros t Hpath.
  assert (Ht : Y t) by (clear Hmin; induction Hpath; eauto).
  split; [easy|]. apply (Hmin t Ht); [|apply in_seq; specialize (Hbound s Hs); lia|apply rt_refl].
  intros u _; now apply rt_trans.
Qed.
