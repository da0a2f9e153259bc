(** * Stochastic games, strategies, and what Maximizer can achieve

    This file is the specification. The theorems of [Theorems.v] mean what these
    definitions say, so it is the file to check by eye.

    "The paper" is Ashok, Chatterjee, Kretinsky, Weininger and Winkler,
    "Approximating Values of Generalized-Reachability Stochastic Games", LICS 2020. *)

From Coq Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

(** ** Finite sums *)

(** [sum n f] is f 0 + ... + f (n - 1). *)
Fixpoint sum (n : nat) (f : nat -> R) : R :=
  match n with
  | O => 0
  | S m => sum m f + f m
  end.

(** ** Games *)

(** States are numbered from 0, and so are the actions of each state. *)
Definition state := nat.
Definition action := nat.

Inductive player := Maximizer | Minimizer.

(** A distribution lists successors with their probabilities. *)
Definition distribution := list (state * R).

(** The mean of [f] under a distribution. *)
Fixpoint mean (d : distribution) (f : state -> R) : R :=
  match d with
  | [] => 0
  | (t, p) :: rest => p * f t + mean rest f
  end.

Record game := {
  states : nat;                             (* how many states there are *)
  owner : state -> player;                  (* who chooses the action *)
  actions : state -> nat;                   (* how many actions a state has *)
  delta : state -> action -> distribution   (* where an action leads *)
}.

(** Each state has an action. Each action leads to states of the game, with
    positive probabilities that sum to 1. *)
Definition well_formed (g : game) : Prop :=
  forall s, (s < states g)%nat ->
    (0 < actions g s)%nat /\
    forall a, (a < actions g s)%nat ->
      (forall t p, In (t, p) (delta g s a) -> (t < states g)%nat /\ 0 < p) /\
      mean (delta g s a) (fun _ => 1) = 1.

(** ** Strategies *)

(** The states left so far, each with the action taken there, the latest first. *)
Definition history := list (state * action).

(** A strategy sees the whole history and the current state, and gives each action
    a probability. It is consulted only at the states of its player. *)
Definition strategy := history -> state -> action -> R.

Definition is_strategy (g : game) (sigma : strategy) : Prop :=
  forall h s, (s < states g)%nat ->
    (forall a, (a < actions g s)%nat -> 0 <= sigma h s a) /\
    sum (actions g s) (sigma h s) = 1.

(** The probability of an action when Maximizer plays [sigma] and Minimizer [tau]. *)
Definition play (g : game) (sigma tau : strategy) : strategy :=
  fun h s =>
    match owner g s with
    | Maximizer => sigma h s
    | Minimizer => tau h s
    end.

(** ** Payoffs *)

(** Whether Maximizer wants a payoff high or low. Minimizer wants the opposite. *)
Inductive sense := Maximize | Minimize.

(** A payoff adds up the rewards of a play. At a state where it stops, it pays that
    state's reward and then nothing more. The play goes on for the other payoffs. *)
Record payoff := {
  reward : state -> action -> R;
  stops : state -> bool;
  sense_of : sense
}.

(** Rewards are never negative. *)
Definition well_formed_payoff (g : game) (f : payoff) : Prop :=
  forall s a, (s < states g)%nat -> (a < actions g s)%nat -> 0 <= reward f s a.

(** The expected payoff of the next [k] steps, at state [s] after history [h]. *)
Fixpoint expected (g : game) (f : payoff) (sigma tau : strategy)
    (k : nat) (h : history) (s : state) : R :=
  match k with
  | O => 0
  | S k' =>
      sum (actions g s) (fun a =>
        play g sigma tau h s a *
        (reward f s a +
         if stops f s then 0
         else mean (delta g s a) (expected g f sigma tau k' ((s, a) :: h))))
  end.

(** The expected payoff of the whole play is the supremum over all horizons [k].
    That may be infinite, so we define only how it compares with a number. *)
Definition sup_at_least (u : nat -> R) (x : R) : Prop :=
  forall eps, 0 < eps -> exists k, x - eps <= u k.

Definition sup_at_most (u : nat -> R) (x : R) : Prop :=
  forall k, u k <= x.

(** From state [s], the expected payoff is [x] or better for Maximizer. *)
Definition meets (g : game) (f : payoff) (sigma tau : strategy) (s : state) (x : R) : Prop :=
  match sense_of f with
  | Maximize => sup_at_least (fun k => expected g f sigma tau k [] s) x
  | Minimize => sup_at_most (fun k => expected g f sigma tau k [] s) x
  end.

(** ** Achievable vectors *)

(** A vector has a coordinate for each payoff. Later coordinates are never read. *)
Definition vector := nat -> R.

(** [x] is achievable from [s] if one strategy of Maximizer meets every threshold of
    [x], whatever Minimizer does. *)
Definition achievable (g : game) (payoffs : list payoff) (s : state) (x : vector) : Prop :=
  exists sigma, is_strategy g sigma /\
    forall tau, is_strategy g tau ->
      forall i f, nth_error payoffs i = Some f -> meets g f sigma tau s (x i).

(** ** Reachability *)

(** A target is a set of states. It may overlap others, and a play may leave it. *)
Definition target := state -> bool.

(** Reaching a target pays 1 and stops. So [expected] is the probability that one of
    the next [k] states, the current one included, lies in the target. The supremum
    over [k] is the probability of ever reaching it, the paper's objective. *)
Definition reach (T : target) : payoff := {|
  reward := fun s _ => if T s then 1 else 0;
  stops := T;
  sense_of := Maximize
|}.
