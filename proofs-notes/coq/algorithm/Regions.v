(** * Algorithms 2 to 4 as printed, region by region

    Definitions only. The line numbers are the paper's. *)

From Coq Require Import Reals.
From Mobvi Require Import Spec algorithm.Algorithm.
Open Scope R_scope.

(** A region is a set of directions, seen as the points of their rays. *)
Definition region := vset.

Section Regions.
  Variable G : reachability_game.
  Local Notation n := (dim G).

  (** Algorithm 2, line 3. *)
  Definition game_mec : (state -> Prop) -> Prop := mec G (fun _ _ => True).

  (** Algorithm 3. A region of the common refinement fixes the set [B s] of best actions at
      each state of T, and is not empty. At Maximizer's states [optimal] holds of every action. *)
  Definition get_regions (L : bound) (T : state -> Prop) (R : region) : Prop :=
    (exists d, R d) /\
    exists B : state -> action -> Prop, forall d,
      R d <-> direction n d /\
              forall s a, T s -> (a < actions G s)%nat -> (B s a <-> optimal G L d s a).

  (** Algorithm 4, once line 2 has picked the direction [d]. *)
  Definition find_secs (L : bound) (T : state -> Prop) (d : vector) : (state -> Prop) -> Prop :=
    mec G (fun s a => T s /\ optimal G L d s a).

  (** The paper allows any consistent partition in place of Algorithm 3, and picks "an
      arbitrary element" of each region. A splitting makes both choices. *)
  Record splitting := {
    regions : bound -> (state -> Prop) -> region -> Prop;
    pick : bound -> (state -> Prop) -> region -> vector
  }.

  (** The paper's "consistent partition", but for one condition: regions may overlap. *)
  Record consistent (split : splitting) : Prop := {
    regions_cover : forall L T d, direction n d -> exists R, regions split L T R /\ R d;
    regions_directions : forall L T R, regions split L T R -> subset R (direction n);
    regions_agree : forall L T R d e s a, regions split L T R -> R d -> R e ->
      T s -> (a < actions G s)%nat -> (optimal G L d s a <-> optimal G L e s a);
    pick_inside : forall L T R, regions split L T R -> R (pick split L T R)
  }.

  Variable split : splitting.

  (** Algorithm 2. *)
  Definition printed_deflate (L U : bound) : bound := fun s x =>
    origin n x \/                                                     (* line 2 *)
    exists T R, game_mec T /\ regions split L T R /\ T s /\           (* lines 3 to 6, and 8 *)
      let found := find_secs L T (pick split L T R) in                (* line 7 *)
      ((exists C, found C /\ C s /\ U s x /\ best_exit G U C x /\ R x)   (* lines 9 and 10 *)
       \/ ((forall C, found C -> ~ C s) /\ U s x /\ R x)).               (* lines 11 and 12 *)

  (** Algorithm 1: U after [k] iterations. L is the same as in the repaired algorithm. *)
  Fixpoint printed_upper (k : nat) : bound :=
    match k with
    | O => fun _ => unit_box n
    | S k' => printed_deflate (lower G k) (bellman G (printed_upper k'))
    end.
End Regions.
