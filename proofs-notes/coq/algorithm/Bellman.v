(** * The Bellman operator and the best exit

    Lemma 1 of [foundations.md]: they grow with the bound, and keep it regular. *)

From Coq Require Import Reals List Lra Lia Classical.
From Mobvi Require Import Spec general.Sums general.Choice.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets.
Open Scope R_scope.

Section Bellman.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).

  (** ** Monotonicity, for any sets *)

  Lemma action_set_local (X Y : bound) s a :
    (forall t p, In (t, p) (delta G s a) -> subset (X t) (Y t)) ->
    subset (action_set G X s a) (action_set G Y s a).
  Proof.
    intros HXY; apply saturate_monotone; intros x (y & Hy & Hx).
    exists y; split; [|easy]. intros t p Ht; apply (HXY t p Ht), (Hy t p Ht).
  Qed.

  Lemma action_set_monotone X Y s a : below G X Y -> (s < states G)%nat -> (a < actions G s)%nat ->
    subset (action_set G X s a) (action_set G Y s a).
  Proof.
    intros HXY Hs Ha; apply action_set_local; intros t p Ht.
    apply HXY, (successor_state G HG s a t p); easy.
  Qed.

  Lemma bellman_monotone X Y : below G X Y -> below G (bellman G X) (bellman G Y).
  Proof.
    intros HXY s Hs; unfold bellman; destruct (owner G s).
    - apply hull_monotone; intros x (a & Ha & Hx).
      exists a; split; [easy|]. now apply (action_set_monotone X).
    - intros x Hx a Ha; apply (action_set_monotone X); auto.
  Qed.

  Lemma best_exit_monotone X Y (C : state -> Prop) :
    below G X Y -> (forall s, C s -> (s < states G)%nat) ->
    subset (best_exit G X C) (best_exit G Y C).
  Proof.
    intros HXY HC; apply saturate_monotone, hull_monotone.
    intros x [(s & a & Hexit & Hx)|Hnone]; [left|now right].
    exists s, a; split; [easy|]. destruct Hexit as (Hs & _ & Ha & _).
    apply (action_set_monotone X); auto.
  Qed.

  (** ** Membership *)

  Lemma bellman_maximizer X s a : owner G s = Maximizer -> (a < actions G s)%nat ->
    subset (action_set G X s a) (bellman G X s).
  Proof. intros Hmax Ha x Hx; unfold bellman; rewrite Hmax; apply hull_base; eauto. Qed.

  (** To bound B(X)(s) by a convex set, bound all actions of Maximizer, or one of Minimizer. *)
  Lemma bellman_inside X s E : convex n E ->
    (owner G s = Maximizer -> forall a, (a < actions G s)%nat -> subset (action_set G X s a) E) ->
    (owner G s = Minimizer -> exists a, (a < actions G s)%nat /\ subset (action_set G X s a) E) ->
    subset (bellman G X s) E.
  Proof.
    intros HE Hmax Hmin; unfold bellman; destruct (owner G s).
    - apply hull_least; [easy|]. intros x (a & Ha & Hx); now apply (Hmax eq_refl a).
    - destruct Hmin as (a & Ha & Hinside); [easy|]. intros x Hx; auto.
  Qed.

  Section RegularBound.
    Variable X : bound.
    Hypothesis HX : regular_bound G X.

    Lemma successors_regular s a : (s < states G)%nat -> (a < actions G s)%nat ->
      regular n (weighted_sum n (delta G s a) X).
    Proof.
      intros Hs Ha; apply weighted_sum_regular; [now apply delta_stochastic|].
      intros t p Ht; apply HX, (successor_state G HG s a t p); easy.
    Qed.

    Lemma action_set_iff s a x : (s < states G)%nat -> (a < actions G s)%nat ->
      action_set G X s a x <->
      unit_box n x /\ exists y : state -> vector,
        (forall t p, In (t, p) (delta G s a) -> X t (y t)) /\
        forall i, (i < n)%nat -> targets G i s = false -> x i <= mean (delta G s a) (fun t => y t i).
    Proof.
      intros Hs Ha; unfold action_set; rewrite saturate_iff by now apply successors_regular.
      split; intros [Hbox Hx]; (split; [easy|]).
      - destruct Hx as (z & (y & Hy & Hz) & Hx); exists y; split; [easy|].
        intros i Hi Hno; rewrite <- Hz by easy; apply Hx; congruence.
      - destruct Hx as (y & Hy & Hx).
        exists (fun i => mean (delta G s a) (fun t => y t i)); split; [now exists y|].
        intros i Hi Hno; apply Hx; [easy|now apply Bool.not_true_is_false].
    Qed.

    (** ** Regularity *)

    Lemma action_set_regular s a : (s < states G)%nat -> (a < actions G s)%nat ->
      regular n (action_set G X s a).
    Proof. intros Hs Ha; now apply saturate_regular, successors_regular. Qed.

    Lemma bellman_regular : regular_bound G (bellman G X).
    Proof.
      intros s Hs; pose proof (has_action G HG s Hs) as Hsome.
      unfold bellman; destruct (owner G s).
      - apply (hull_regular n (fun a => a < actions G s)%nat (seq 0 (actions G s)) (action_set G X s));
          [eauto| |easy].
        intros a Ha; split; [apply in_seq; lia|now apply action_set_regular].
      - eapply regular_equivalent;
          [|apply (intersection_regular n (action_set G X s O) (fun a => a < actions G s)%nat
                     (action_set G X s)); auto using action_set_regular].
        intros x; split; [easy|auto].
    Qed.

    Lemma exits_regular (C : state -> Prop) : (forall s, C s -> (s < states G)%nat) ->
      regular n (hull n (exit_points G X C)).
    Proof.
      intros HC; destruct (classic (exists s a, is_exit G C s a)) as [(s0 & a0 & Hsome)|Hnone].
      - apply (hull_regular n (fun e => is_exit G C (fst e) (snd e)) (pairs (states G) (actions G))
                 (fun e => action_set G X (fst e) (snd e))); [now exists (s0, a0)| |].
        + intros [s a] (Hs & _ & Ha & _); split; [apply in_pairs|apply action_set_regular]; auto.
        + intros x; split.
          * intros [(s & a & Hx)|[Hnone _]]; [now exists (s, a)|now destruct (Hnone s0 a0)].
          * intros ([s a] & Hx); left; eauto.
      - apply (hull_regular n (eq tt) (tt :: nil) (fun _ => origin n)); [eauto| |].
        + intros a <-; split; [now left|apply origin_regular].
        + intros x; split.
          * intros [(s & a & Hexit & _)|[_ Hx]]; [destruct Hnone|]; eauto.
          * intros (_ & _ & Hx); right; split; [|easy]. intros s a Hexit; eauto.
    Qed.

    Lemma best_exit_regular (C : state -> Prop) : (forall s, C s -> (s < states G)%nat) ->
      regular n (best_exit G X C).
    Proof. intros HC; now apply saturate_regular, exits_regular. Qed.
  End RegularBound.
End Bellman.
