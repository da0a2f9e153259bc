(** * The paper's running example

    This is [examples/running.json], with states and actions in the same order. *)

From Coq Require Import Reals List Lra Lia.
From Mobvi Require Import Spec.
Import ListNotations.
Open Scope R_scope.

Module Running.
  Notation p := 0%nat (only parsing).
  Notation q := 1%nat (only parsing).
  Notation r := 2%nat (only parsing).
  Notation alpha := 3%nat (only parsing).
  Notation beta := 4%nat (only parsing).
  Notation gamma := 5%nat (only parsing).
  Notation both := 6%nat (only parsing).
  Notation first := 7%nat (only parsing).
  Notation second := 8%nat (only parsing).
  Notation neither := 9%nat (only parsing).
End Running.
Import Running.

Definition surely (t : state) : distribution := [(t, 1)].
Definition mostly_first : distribution := [(both, 1/2); (first, 2/5); (neither, 1/10)].
Definition mostly_second : distribution := [(both, 1/2); (second, 2/5); (neither, 1/10)].

Definition running_moves (s : state) : list distribution :=
  match s with
  | p => [surely q; surely r; surely gamma]
  | q => [surely p; surely alpha]
  | r => [surely p; surely beta]
  | alpha => [surely alpha; mostly_second]
  | beta => [surely beta; mostly_first]
  | gamma => [surely gamma; surely second; mostly_second; mostly_first; surely first]
  | _ => [surely s]
  end.

Definition running_game : game := {|
  states := 10;
  owner := fun s => match s with p => Minimizer | _ => Maximizer end;
  actions := fun s => length (running_moves s);
  delta := fun s a => nth a (running_moves s) []
|}.

Definition first_target : target := fun s => match s with both | first => true | _ => false end.
Definition second_target : target := fun s => match s with both | second => true | _ => false end.

Definition running_payoffs : list payoff := [reach first_target; reach second_target].

Lemma running_well_formed : well_formed running_game.
Proof.
  intros s Hs; simpl in Hs.
  assert (Hmoves : forall d, In d (running_moves s) ->
    (forall t x, In (t, x) d -> (t < 10)%nat /\ 0 < x) /\ mean d (fun _ => 1) = 1).
  { intros d Hd. do 10 try destruct s as [|s]; try lia.
    all: repeat destruct Hd as [<-|Hd]; try contradiction.
    all: split; [intros t x Ht|simpl; lra].
    all: repeat destruct Ht as [[= <- <-]|Ht]; try contradiction; (split; [lia|lra]). }
  split; [do 6 (destruct s as [|s]; [simpl; lia|]); simpl; lia|].
  intros a Ha; apply Hmoves, nth_In, Ha.
Qed.
