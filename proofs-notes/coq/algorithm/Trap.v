(** * An end component that traps the play

    Step 5 of Proposition 18 in [convergence.md]. It is about the graph alone. *)

From Coq Require Import Reals List Relations Classical.
From Mobvi Require Import Spec general.Minimal algorithm.Algorithm.

Lemma path_mono {A : Type} (E F : relation A) s t :
  (forall u v, E u v -> F u v) -> clos_refl_trans A E s t -> clos_refl_trans A F s t.
Proof. intros Hsub Hpath; induction Hpath; eauto using rt_step, rt_refl, rt_trans. Qed.

Section Trap.
  Variable g : game.
  Variable kept : state -> action -> Prop.

  Lemma inner_action_mono C D s a :
    subset C D -> inner_action g kept C s a -> inner_action g kept D s a.
  Proof. intros Hsub (Hs & Ha & Hkept & Hstays). repeat split; auto. intros t p Ht; eauto. Qed.

  Lemma inner_path_mono C D s t : subset C D ->
    clos_refl_trans state (inner_edge g kept C) s t ->
    clos_refl_trans state (inner_edge g kept D) s t.
  Proof.
    intros Hsub; apply path_mono. intros u v (a & p & Hinner & Hv).
    exists a, p; eauto using inner_action_mono.
  Qed.

  (** The end components through one state have a union that is a MEC. *)
  Lemma mec_around D s :
    end_component g kept D -> D s -> exists C, mec g kept C /\ subset D C.
  Proof.
    intros HD Hs. set (C t := exists E, end_component g kept E /\ E s /\ E t).
    assert (Hin : forall E, end_component g kept E -> E s -> subset E C) by (intros E HE HEs t Ht; now exists E).
    exists C; split; [split; [split|]|auto].
    - exists s; now apply (Hin D).
    - intros t (E & HE & _ & Ht). now apply HE.
    - intros t (E & HE & HEs & Ht). destruct (ec_action _ _ _ HE t Ht) as [a Ha].
      exists a; apply (inner_action_mono E); auto.
    - intros t u (E & HE & HEs & Ht) (F & HF & HFs & Hu). apply rt_trans with s.
      + apply (inner_path_mono E); [auto|now apply HE].
      + apply (inner_path_mono F); [auto|now apply HF].
    - intros E HE Hsub. apply Hin; [easy|]. now apply Hsub, (Hin D).
  Qed.

  (** If each state of [Y] can stay in [Y], some end component in [Y] has all
      the actions of its states that do so. *)
  Lemma bottom_end_component (Y : state -> Prop) first :
    Y first -> (forall s, Y s -> (s < states g)%nat) ->
    (forall s, Y s -> exists a, inner_action g kept Y s a) ->
    exists D, end_component g kept D /\ subset D Y /\
      forall s t, D s -> clos_refl_trans state (inner_edge g kept Y) s t -> D t.
  Proof.
    intros Hfirst Hstates Hactions.
    destruct (bottom_component (states g) (inner_edge g kept Y) Y first) as (b & Hb & Hback); auto.
    { intros s t _ (a & p & (_ & _ & _ & Hstays) & Ht); eauto. }
    set (D := clos_refl_trans state (inner_edge g kept Y) b).
    assert (Hsub : subset D Y) by (intros t Ht; now apply Hback).
    assert (Hclosed : forall s t, D s -> clos_refl_trans state (inner_edge g kept Y) s t -> D t)
      by (intros s t; apply rt_trans).
    assert (Hinner : forall s a, D s -> inner_action g kept Y s a -> inner_action g kept D s a).
    { intros s a Hs Ha; repeat split; try easy; try apply Ha.
      intros t p Ht. apply (Hclosed s t Hs), rt_step. now exists a, p. }
    exists D; split; [split|easy].
    - exists b; apply rt_refl.
    - auto.
    - intros s Hs. destruct (Hactions s (Hsub s Hs)) as [a Ha]; eauto.
    - intros s t Hs Ht.
      assert (Hpath : clos_refl_trans state (inner_edge g kept Y) s t)
        by (apply rt_trans with b; [now apply Hback|easy]).
      clear Ht; induction Hpath as [s t (a & p & Ha & Ht)|s|s t u Hst IHst Htu IHtu].
      + apply rt_step; exists a, p; auto.
      + apply rt_refl.
      + apply rt_trans with t; eauto.
  Qed.

  (** If each state of [Z] has a kept action into [Z], then some MEC
      meets [Z] and has no kept exit that leads into [Z] alone. *)
  Theorem trapped_mec (Z : state -> Prop) first :
    Z first -> (forall s, Z s -> (s < states g)%nat) ->
    (forall s, Z s -> exists a, inner_action g kept Z s a) ->
    exists C z, mec g kept C /\ C z /\ Z z /\
      forall s a, C s -> (a < actions g s)%nat -> kept s a -> stays g Z s a -> stays g C s a.
  Proof.
    intros Hfirst Hstates Hactions.
    set (Y s := Z s \/ exists E z, end_component g kept E /\ E z /\ Z z /\ E s).
    assert (HZY : subset Z Y) by (now left).
    assert (HEY : forall E z, end_component g kept E -> E z -> Z z -> subset E Y)
      by (intros E z HE HEz Hz s Hs; right; now exists E, z).
    destruct (bottom_end_component Y first) as (D & HD & HDY & Hclosed); [auto| | |].
    { intros s [Hs|(E & z & HE & _ & _ & Hs)]; [auto|now apply HE]. }
    { intros s [Hs|(E & z & HE & HEz & Hz & Hs)].
      - destruct (Hactions s Hs) as [a Ha]. exists a; now apply (inner_action_mono Z).
      - destruct (ec_action _ _ _ HE s Hs) as [a Ha]. exists a; apply (inner_action_mono E); eauto. }
    destruct (ec_inhabited _ _ _ HD) as [b Hb].
    assert (Hfill : forall E z s, end_component g kept E -> E z -> Z z -> E s -> D s -> subset E D).
    { intros E z s HE HEz Hz HEs Hs t Ht.
      apply (Hclosed s t Hs), (inner_path_mono E); [eauto|now apply HE]. }
    assert (Hmeets : exists z, D z /\ Z z).
    { destruct (HDY b Hb) as [Hz|(E & z & HE & HEz & Hz & HEb)]; [eauto|].
      exists z; split; [now apply (Hfill E z b)|easy]. }
    destruct Hmeets as (z & HDz & Hz). destruct (mec_around D z HD HDz) as (C & HC & HDC).
    assert (HCD : subset C D) by (apply (Hfill C z z); auto; apply HC).
    exists C, z; split; [easy|]. split; [auto|]. split; [easy|].
    intros s a Hs Ha Hkept Hstays t p Ht. apply HDC, (Hclosed s t (HCD s Hs)), rt_step.
    exists a, p; repeat split; auto. intros u q Hu; eauto.
  Qed.
End Trap.
