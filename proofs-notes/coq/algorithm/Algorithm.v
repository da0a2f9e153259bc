(** * The repaired algorithm, on sets of real vectors

    Definitions only, to be laid beside Algorithms 1 to 4 of the paper. The three
    repairs are marked REPAIR. [Regions.v] has the printed form of Algorithms 2 to 4. *)

From Coq Require Import Reals List Relations ClassicalEpsilon.
From Mobvi Require Import Spec.
Open Scope R_scope.

(** ** Geometry in dimension [n] *)

Definition vset := vector -> Prop.

Definition subset {A : Type} (X Y : A -> Prop) : Prop := forall x, X x -> Y x.

Section Geometry.
  Variable n : nat.

  Definition origin : vset := fun x => forall i, (i < n)%nat -> x i = 0.
  Definition orthant : vset := fun x => forall i, (i < n)%nat -> 0 <= x i.
  Definition unit_box : vset := fun x => forall i, (i < n)%nat -> 0 <= x i <= 1.

  (** The Minkowski sum of the sets p * X(t), over the successors (t, p) in [d]. *)
  Definition weighted_sum (d : distribution) (X : state -> vset) : vset := fun x =>
    exists y : state -> vector,
      (forall t p, In (t, p) d -> X t (y t)) /\
      forall i, (i < n)%nat -> x i = mean d (fun t => y t i).

  (** The convex hull. *)
  Definition hull (X : vset) : vset := fun x =>
    exists (m : nat) (c : nat -> R) (y : nat -> vector),
      (forall j, (j < m)%nat -> 0 <= c j /\ X (y j)) /\ sum m c = 1 /\
      forall i, (i < n)%nat -> x i = sum m (fun j => c j * y j i).

  (** dwc{the indicator of I} + X, cut to the unit box. *)
  Definition saturate (I : nat -> Prop) (X : vset) : vset := fun x =>
    unit_box x /\ exists y, X y /\
      forall i, (i < n)%nat -> y i <= x i <= y i + 1 /\ (~ I i -> x i = y i).

  Definition closure (X : vset) : vset := fun x =>
    forall eps, 0 < eps -> exists y, X y /\ forall i, (i < n)%nat -> Rabs (x i - y i) <= eps.

  (** Any vector of the orthant but 0 stands for the direction of its ray. *)
  Definition direction (d : vector) : Prop := orthant d /\ exists i, (i < n)%nat /\ 0 < d i.

  Definition scale (t : R) (d : vector) : vector := fun i => t * d i.

  Definition norm (d : vector) : R := sqrt (sum n (fun i => d i * d i)).

  (** The least upper bound of a bounded, non-empty set of reals. *)
  Definition sup (E : R -> Prop) : R := epsilon (inhabits 0) (is_lub E).

  (** How many times [d] fits into X, or 0 if its ray misses X. *)
  Definition along (X : vset) (d : vector) : R := sup (fun t => t = 0 \/ X (scale t d)).

  (** The paper's X[d]: how far X extends in direction [d]. *)
  Definition extent (X : vset) (d : vector) : R := along X d * norm d.
End Geometry.

(** ** End components *)

Section EndComponents.
  Variable g : game.

  (** The actions that are left in the game. *)
  Variable kept : state -> action -> Prop.

  Definition stays (C : state -> Prop) (s : state) (a : action) : Prop :=
    forall t p, In (t, p) (delta g s a) -> C t.

  Definition inner_action (C : state -> Prop) (s : state) (a : action) : Prop :=
    C s /\ (a < actions g s)%nat /\ kept s a /\ stays C s a.

  Definition inner_edge (C : state -> Prop) (s t : state) : Prop :=
    exists a p, inner_action C s a /\ In (t, p) (delta g s a).

  Record end_component (C : state -> Prop) : Prop := {
    ec_inhabited : exists s, C s;
    ec_states : forall s, C s -> (s < states g)%nat;
    ec_action : forall s, C s -> exists a, inner_action C s a;
    ec_connected : forall s t, C s -> C t -> clos_refl_trans state (inner_edge C) s t
  }.

  Definition mec (C : state -> Prop) : Prop :=
    end_component C /\ forall D, end_component D -> subset C D -> subset D C.
End EndComponents.

(** ** The algorithm *)

(** A game with the targets [targets 0], ..., [targets (dim - 1)]. *)
Record reachability_game := {
  game_of :> game;
  dim : nat;
  targets : nat -> target
}.

(** A bound has a set of vectors for each state. *)
Definition bound := state -> vset.

Section Algorithm.
  Variable G : reachability_game.
  Local Notation n := (dim G).

  (** The paper's A(s), by the strategies of [Spec.v]. The algorithm does not use it. *)
  Definition objectives : list payoff := map (fun i => reach (targets G i)) (seq 0 n).
  Definition achievable_set : bound := fun s x => orthant n x /\ achievable G objectives s x.

  (** X(s,a). *)
  Definition action_set (X : bound) (s : state) (a : action) : vset :=
    saturate n (fun i => targets G i s = true) (weighted_sum n (delta G s a) X).

  (** The Bellman operator B. *)
  Definition bellman (X : bound) : bound := fun s =>
    match owner G s with
    | Minimizer => fun x => forall a, (a < actions G s)%nat -> action_set X s a x
    | Maximizer => hull n (fun x => exists a, (a < actions G s)%nat /\ action_set X s a x)
    end.

  (** The best exit of C ranges over Maximizer's actions that leave C. An empty union is {0}. *)
  Definition is_exit (C : state -> Prop) (s : state) (a : action) : Prop :=
    C s /\ owner G s = Maximizer /\ (a < actions G s)%nat /\ ~ stays G C s a.

  Definition exit_points (X : bound) (C : state -> Prop) : vset := fun x =>
    (exists s a, is_exit C s a /\ action_set X s a x) \/
    ((forall s a, ~ is_exit C s a) /\ origin n x).

  Definition best_exit (X : bound) (C : state -> Prop) : vset :=
    saturate n (fun i => exists s, C s /\ targets G i s = true) (hull n (exit_points X C)).

  (** Algorithm 4, lines 3 to 5: Minimizer keeps the actions that are least in direction [d]. *)
  Definition optimal (L : bound) (d : vector) (s : state) (a : action) : Prop :=
    owner G s = Minimizer -> forall b, (b < actions G s)%nat ->
      along (action_set L s a) d <= along (action_set L s b) d.

  (** Algorithms 3 and 4: the MECs of what is left, for any direction.
      Every consistent partition into regions finds just these. *)
  Definition candidate (L : bound) (C : state -> Prop) : Prop :=
    exists d, direction n d /\ mec G (optimal L d) C.

  (** Algorithm 2. REPAIR outside-mecs: a state in no MEC keeps U(s).
      REPAIR whole-best-exit: a best exit cuts in all directions, not just its region. *)
  Definition deflate (L U : bound) : bound := fun s x =>
    U s x /\ forall C, candidate L C -> C s -> best_exit U C x.

  (** The states from which Maximizer can force a positive probability of target [i]. *)
  Inductive can_reach (i : nat) : state -> Prop :=
  | can_reach_target s : targets G i s = true -> can_reach i s
  | can_reach_maximizer s a t p : owner G s = Maximizer ->
      (a < actions G s)%nat -> In (t, p) (delta G s a) -> can_reach i t -> can_reach i s
  | can_reach_minimizer s (next : action -> state) : owner G s = Minimizer ->
      (forall a, (a < actions G s)%nat -> exists p, In (next a, p) (delta G s a)) ->
      (forall a, (a < actions G s)%nat -> can_reach i (next a)) -> can_reach i s.

  (** Algorithm 1, line 4. REPAIR zero-objectives: the box is flat in the other objectives. *)
  Definition flat_box : bound := fun s x =>
    unit_box n x /\ forall i, (i < n)%nat -> ~ can_reach i s -> x i = 0.

  (** Algorithm 1, lines 3 and 6: L after [k] iterations. *)
  Fixpoint lower (k : nat) : bound :=
    match k with
    | O => fun _ => origin n
    | S k' => bellman (lower k')
    end.

  (** Algorithm 1, lines 7 and 8: U after [k] iterations. *)
  Fixpoint upper_from (start : bound) (k : nat) : bound :=
    match k with
    | O => start
    | S k' => deflate (lower k) (bellman (upper_from start k'))
    end.

  Definition upper : nat -> bound := upper_from flat_box.

  (** Algorithm 1, line 9: the supremum over all directions of U[d] - L[d] is below [eps]. *)
  Definition gap_below (L U : vset) (eps : R) : Prop :=
    exists gap, gap < eps /\ forall d, direction n d -> extent n U d - extent n L d <= gap.
End Algorithm.
