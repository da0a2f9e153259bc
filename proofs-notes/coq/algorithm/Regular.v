(** * Regular sets, and their distance

    The terms of [foundations.md] that the proofs use beyond [Algorithm.v]. *)

From Coq Require Import Reals.
From Mobvi Require Import Spec algorithm.Algorithm.
Open Scope R_scope.

Definition zero : vector := fun _ => 0.

(** A regular set is non-empty, downward closed within the orthant, convex and closed. *)
Record regular (n : nat) (X : vset) : Prop := {
  regular_box : forall x, X x -> unit_box n x;
  regular_zero : X zero;
  regular_down : forall x y, X x -> (forall i, (i < n)%nat -> 0 <= y i <= x i) -> X y;
  regular_convex : forall x y c, X x -> X y -> 0 <= c <= 1 ->
    X (fun i => c * x i + (1 - c) * y i);
  regular_closed : forall x, closure n X x -> X x
}.

(** Each point of X is below a point of Y, up to [eta] in each coordinate. *)
Definition within (n : nat) (eta : R) (X Y : vset) : Prop :=
  forall x, X x -> exists y, Y y /\ forall i, (i < n)%nat -> x i <= y i + eta.

(** For downward closed sets, this is convergence in the Hausdorff distance. *)
Definition tends_to (n : nat) (Xs : nat -> vset) (X : vset) : Prop :=
  forall eta, 0 < eta -> exists K, forall k, (K <= k)%nat ->
    within n eta (Xs k) X /\ within n eta X (Xs k).

Section Bounds.
  Variable G : reachability_game.

  Definition regular_bound (X : bound) : Prop :=
    forall s, (s < states G)%nat -> regular (dim G) (X s).

  Definition below (X Y : bound) : Prop :=
    forall s, (s < states G)%nat -> subset (X s) (Y s).

  Definition bound_within (eta : R) (X Y : bound) : Prop :=
    forall s, (s < states G)%nat -> within (dim G) eta (X s) (Y s).

  (** The closure of A. *)
  Definition achievable_closure : bound := fun s => closure (dim G) (achievable_set G s).
End Bounds.
