(** * What a proof holds, and what it claims

    These are the contents of a file in the format mobvi-proof/1; docs/proofs.md gives its syntax.
    A table is a count and a function, so that the extracted checker can be handed arrays.
    No entry beyond a count matters. *)

From Coq Require Import Reals List.
From Mobvi Require Import Spec checker.Number.
Import ListNotations.
Open Scope R_scope.

(** ** The game and its payoffs *)

Record tables := {
  state_count : nat;
  initial : state;
  payoff_count : nat;
  sense_at : nat -> sense;
  owner_at : state -> player;
  stops_at : state -> nat -> bool;
  action_count : state -> nat;
  reward_at : state -> action -> nat -> number;
  successors : state -> action -> list (state * number)
}.

Definition game_of (T : tables) : game := {|
  states := state_count T;
  owner := owner_at T;
  actions := action_count T;
  delta := fun s a => map (fun '(t, p) => (t, real p)) (successors T s a)
|}.

Definition payoff_of (T : tables) (i : nat) : payoff := {|
  reward := fun s a => reward_at T s a i;
  stops := fun s => stops_at T s i;
  sense_of := sense_at T i
|}.

Definition payoffs_of (T : tables) : list payoff := map (payoff_of T) (seq 0 (payoff_count T)).

(** ** The bounds *)

Definition coordinate (point : list number) (i : nat) : R := nth i point zero.

(** The half-space of all x with normal . x <= offset. *)
Record half_space := { normal : list number; offset : number }.

Record bounds := { points : list (list number); half_spaces : list half_space }.

(** In no payoff is [x] better for Maximizer than [y]. *)
Definition no_better (payoffs : list payoff) (x y : vector) : Prop :=
  forall i f, nth_error payoffs i = Some f ->
    match sense_of f with Maximize => x i <= y i | Minimize => y i <= x i end.

(** The inner bound: all that is no better than a mixture of the points. *)
Definition inner_bound (payoffs : list payoff) (B : bounds) (x : vector) : Prop :=
  let m := length (points B) in
  exists c, (forall j, (j < m)%nat -> 0 <= c j) /\ sum m c = 1 /\
    no_better payoffs x (fun i => sum m (fun j => c j * coordinate (nth j (points B) []) i)).

(** The outer bound: all that is no better than a non-negative point of every half-space. *)
Definition outer_bound (payoffs : list payoff) (B : bounds) (x : vector) : Prop :=
  let n := length payoffs in
  exists y, no_better payoffs x y /\ (forall i, (i < n)%nat -> 0 <= y i) /\
    forall H, In H (half_spaces B) -> sum n (fun i => coordinate (normal H) i * y i) <= offset H.

(** ** The witnesses

    What the checker's verdict means does not depend on these. *)

(** A multiple of a promise, or of a cut. *)
Record term := { place : nat; share : number }.

(** A move of a promise, or a part of a cut. Only a part has a weight. *)
Record step := { played : action; factor : number; part_weight : nat; terms : list term }.

Inductive entry_kind := Coefficient | Guard.

Record section := {
  weight_count : nat;
  weight : nat -> entry_kind -> nat -> number;

  promise_count : nat;
  promise_state : nat -> state;
  pledge : nat -> nat -> option number;  (* [None] is "inf" *)
  pledge_rank : nat -> nat -> nat;
  moves : nat -> list step;

  cut_count : nat;
  cut_state : nat -> state;
  cut_weight : nat -> nat;
  cut_bound : nat -> number;
  cut_rank : nat -> nat;
  parts : nat -> list step
}.
