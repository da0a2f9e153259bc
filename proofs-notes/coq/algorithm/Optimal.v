(** * Minimizer's optimal actions in a direction

    Parts 1 and 2 of Lemma 17 in [convergence.md], for any regular A with B(A) inside A. *)

From Coq Require Import Reals List Relations Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Sums general.Choice general.Filters general.Minimal.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets algorithm.Bellman.
From Mobvi Require Import algorithm.Rays.
Open Scope R_scope.

Lemma mean_has_term d f t p : stochastic d -> (forall u q, In (u, q) d -> 0 <= f u) ->
  In (t, p) d -> p * f t <= mean d f.
Proof.
  intros [Hpos _] Hf.
  enough (0 <= mean d f /\ (In (t, p) d -> p * f t <= mean d f)) by easy.
  induction d as [|[u q] d IH]; simpl in *; [split; [lra|easy]|].
  destruct IH as [Hmean Hterm]; eauto.
  assert (0 <= q * f u) by (apply Rmult_le_pos; [left|]; eauto).
  split; [lra|]. intros [[= -> ->]|Hin%Hterm]; lra.
Qed.

Section Optimal.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).

  Definition every_action (Q : state -> action -> Prop) : Prop :=
    forall s, (s < states G)%nat -> forall a, (a < actions G s)%nat -> Q s a.

  Lemma filter_actions {T F} {HF : Filter F} (Q : T -> state -> action -> Prop) :
    every_action (fun s a => F (fun x => Q x s a)) -> F (fun x => every_action (Q x)).
  Proof. intros HQ. apply filter_below; intros s Hs. apply filter_below; auto. Qed.

  Lemma optimal_exists X d s : (s < states G)%nat -> exists a, (a < actions G s)%nat /\ optimal G X d s a.
  Proof.
    intros Hs. destruct (least_value (actions G s) (fun a => along (action_set G X s a) d)
      (fun a => (a < actions G s)%nat) O (has_action G HG s Hs)) as (a & Ha & Hleast); [easy|].
    exists a; split; [easy|now intros _].
  Qed.

  Variable A : bound.
  Hypothesis HA : regular_bound G A.

  (** If the values of the actions tend to those of A along [d], no other action stays optimal. *)
  Lemma optimal_in_limit {T F} {HF : Filter F} (X : T -> bound) (e : T -> vector) d :
    (forall eps, 0 < eps -> every_action (fun s a => F (fun j =>
      along (action_set G A s a) d - eps < along (action_set G (X j) s a) (e j)
        < along (action_set G A s a) d + eps))) ->
    F (fun j => every_action (fun s a => optimal G (X j) (e j) s a -> optimal G A d s a)).
  Proof.
    intros Hlim. apply filter_actions; intros s Hs a Ha.
    destruct (classic (optimal G A d s a)) as [Hopt|Hnot]; [now apply filter_all|].
    apply imply_to_and in Hnot as [Howner [b [Hb Hless%Rnot_le_lt]%imply_to_and]%not_all_ex_not].
    assert (Hhalf : 0 < (along (action_set G A s a) d - along (action_set G A s b) d) / 2) by lra.
    given (Hlim _ Hhalf s Hs a Ha). because (Hlim _ Hhalf s Hs b Hb).
    intros j Hbnear Hanear Hopt. specialize (Hopt Howner b Hb); lra.
  Qed.

  (** Lemma 17.2. A direction with a minimal set of optimal actions has them all around it. *)
  Lemma stable_direction (W : vset) first : W first ->
    (forall d, W d -> direction n d /\ around n d W) ->
    exists d, W d /\ around n d (fun e => every_action (fun s a => optimal G A d s a -> optimal G A e s a)).
  Proof.
    intros Hfirst Hopen.
    destruct (minimal_member (pairs (states G) (actions G)) (fun d '(s, a) => optimal G A d s a)
      W first Hfirst) as (d & Hd & Hmin).
    exists d; split; [easy|]. destruct (Hopen d Hd) as [Hdir HW]. given HW.
    because (optimal_in_limit (F := around n d) (fun _ => A) (fun e => e) d (fun eps Heps s Hs a Ha =>
      along_around n _ d eps (action_set_regular G HG A HA s a Hs Ha) Hdir Heps)).
    intros e Hfewer He s Hs a Ha. refine (Hmin e He _ (s, a) _); [|now apply in_pairs].
    intros [t b] [Ht Hb]%in_pairs. now apply Hfewer.
  Qed.

  Hypothesis invariant : below G (bellman G A) A.

  Lemma optimal_value d s a : direction n d -> (s < states G)%nat -> (a < actions G s)%nat ->
    optimal G A d s a -> along (action_set G A s a) d <= along (A s) d.
  Proof.
    intros Hd Hs Ha Hopt. pose proof (fun b => action_set_regular G HG A HA s b Hs) as Hreg.
    pose proof (along_not_negative n _ d (Hreg a Ha) Hd) as Hr.
    apply (along_at_least n), invariant; auto. destruct (owner G s) eqn:Howner.
    - apply (bellman_maximizer G A s a Howner Ha), (last_point n); auto.
    - unfold bellman; rewrite Howner. intros b Hb. apply (along_in n); auto.
  Qed.

  Lemma mean_value d s a : direction n d -> (s < states G)%nat -> (a < actions G s)%nat ->
    mean (delta G s a) (fun t => along (A t) d) <= along (action_set G A s a) d.
  Proof.
    intros Hd Hs Ha. pose proof (fun t p Ht => HA t (successor_state G HG s a t p Hs Ha Ht)) as Hreg.
    apply (along_at_least n); [now apply action_set_regular|easy| |].
    - apply mean_at_least; eauto using delta_stochastic, along_not_negative.
    - apply saturate_base; [now apply successors_regular|].
      exists (fun t => scale (along (A t) d) d); split; [intros t p Ht; apply (last_point n); eauto|].
      intros i _; unfold scale. rewrite Rmult_comm, <- mean_scale. apply mean_ext; intros; ring.
  Qed.

  (** Lemma 17.1. The least value in the component spreads along its actions. *)
  Lemma value_constant (kept : state -> action -> Prop) C d : direction n d -> end_component G kept C ->
    every_action (fun s a => kept s a -> optimal G A d s a) ->
    forall s t, C s -> C t -> along (A s) d = along (A t) d.
  Proof.
    intros Hd HC Hkept. destruct (ec_inhabited _ _ _ HC) as [first Hfirst].
    destruct (least_value (states G) (fun t => along (A t) d) C first Hfirst (ec_states _ _ _ HC))
      as (m & Hm & Hleast).
    enough (Hspreads : forall s t, clos_refl_trans state (inner_edge G kept C) s t ->
      along (A s) d <= along (A m) d -> along (A t) d <= along (A m) d).
    { assert (Hall : forall t, C t -> along (A t) d <= along (A m) d)
        by (intros t Ht; apply (Hspreads m); [now apply HC|lra]).
      intros s t Hs Ht. generalize (Hall s Hs) (Hall t Ht) (Hleast s Hs) (Hleast t Ht); lra. }
    induction 1 as [s t (a & p & (HCs & Ha & Hk & Hstays) & Ht)| |]; auto. intros Hlow.
    pose proof (ec_states _ _ _ HC s HCs) as Hs. pose proof (delta_stochastic G HG s a Hs Ha) as Hdelta.
    assert (Hterm : p * (along (A t) d - along (A m) d)
      <= mean (delta G s a) (fun u => along (A u) d - along (A m) d)).
    { apply (mean_has_term _ (fun u => along (A u) d - along (A m) d)); try easy.
      intros u q Hu. generalize (Hleast u (Hstays u q Hu)); lra. }
    rewrite mean_minus, mean_const in Hterm by easy.
    generalize (mean_value d s a Hd Hs Ha) (optimal_value d s a Hd Hs Ha (Hkept s Hs a Ha Hk))
      (proj1 Hdelta t p Ht); nra.
  Qed.
End Optimal.
