(** * Strategies with a random memory

    A machine has nodes. At a node it draws an action and, once the successor is known, the next node.
    The strategies of [Spec.v] keep no hidden state, but can play the same: they weigh each node by the
    probability that the machine is there, given the history. *)

From Coq Require Import Reals List Lra Lia Psatz ClassicalEpsilon.
From Mobvi Require Import Spec general.Sums checker.ListSums.
Import ListNotations.
Open Scope R_scope.

Section Memory.
  Context {node : Type}.
  Variables (g : game) (lies_at : state -> node -> Prop).

  (** Nodes with weights, which need not sum to 1. *)
  Definition weighted : Type := list (node * R).

  Definition weigh (l : weighted) (f : node -> R) : R := sum_over l (fun qw => snd qw * f (fst qw)).
  Definition size (l : weighted) : R := weigh l (fun _ => 1).
  Definition all_at (s : state) (l : weighted) : Prop := forall q w, In (q, w) l -> 0 <= w /\ lies_at s q.

  (** [choice] is the probability of an action, and 1 at Minimizer's state. [update] shares that
      probability among the nodes at a successor. *)
  Variables (choice : state -> action -> node -> R) (update : state -> action -> state -> node -> weighted).

  Record machine : Prop := {
    choice_max : forall s q, (s < states g)%nat -> lies_at s q -> owner g s = Maximizer ->
      coefficients (actions g s) (fun a => choice s a q);
    choice_min : forall s a q, (a < actions g s)%nat -> lies_at s q -> owner g s = Minimizer -> choice s a q = 1;
    update_shares : forall s a t p q, In (t, p) (delta g s a) -> lies_at s q ->
      all_at t (update s a t q) /\ size (update s a t q) = choice s a q
  }.

  Definition opposed (tau : strategy) (h : history) (s : state) (a : action) : R :=
    match owner g s with Maximizer => 1 | Minimizer => tau h s a end.

  (** What the machine earns in [k] steps from a node. *)
  Fixpoint earns (f : payoff) (tau : strategy) (k : nat) (h : history) (s : state) (q : node) : R :=
    match k with
    | O => 0
    | S k' => sum (actions g s) (fun a => opposed tau h s a * (choice s a q * reward f s a +
        if stops f s then 0
        else mean (delta g s a) (fun t => weigh (update s a t q) (earns f tau k' ((s, a) :: h) t))))
    end.

  Variable first : weighted.

  Fixpoint belief (h : history) (t : state) : weighted :=
    match h with
    | [] => first
    | (s, a) :: earlier =>
        flat_map (fun qw => map (fun qw' => (fst qw', snd qw * snd qw')) (update s a t (fst qw))) (belief earlier s)
    end.

  (** After a history that the machine cannot produce, it takes the first action. *)
  Definition imitation : strategy := fun h s =>
    if excluded_middle_informative (owner g s = Maximizer /\ all_at s (belief h s) /\ 0 < size (belief h s))
    then fun a => weigh (belief h s) (choice s a) / size (belief h s)
    else dirac 0.

  Lemma weigh_le s l f f' : all_at s l -> (forall q, lies_at s q -> f q <= f' q) -> weigh l f <= weigh l f'.
  Proof. intros Hl Hle; apply over_le; intros [q w] [Hw Hq%Hle]%Hl; simpl; nra. Qed.

  Lemma weigh_ext s l f f' : all_at s l -> (forall q, lies_at s q -> f q = f' q) -> weigh l f = weigh l f'.
  Proof. intros Hl Heq; apply over_ext; intros [q w] [_ Hq%Heq]%Hl; simpl; now rewrite Hq. Qed.

  Lemma weigh_nonneg s l f : all_at s l -> (forall q, lies_at s q -> 0 <= f q) -> 0 <= weigh l f.
  Proof. intros Hl Hf; apply over_nonneg; intros [q w] [Hw Hq%Hf]%Hl; simpl; nra. Qed.

  Lemma weigh_nothing s l f : all_at s l -> ~ 0 < size l -> weigh l f = 0.
  Proof.
    intros Hl Hsize; apply over_zero; intros [q w] Hin; simpl.
    destruct (proj1 (Hl q w Hin)) as [Hw| <-]; [|lra].
    destruct Hsize; apply (over_positive _ _ _ Hin); [|intros [q' w'] [Hw' _]%Hl]; simpl; lra.
  Qed.

  Lemma weigh_sum l n f : weigh l (fun q => sum n (f q)) = sum n (fun a => weigh l (fun q => f q a)).
  Proof. unfold weigh; rewrite sum_over_swap; apply over_ext; intros; now rewrite sum_scale. Qed.

  Lemma weigh_belief s a h t f :
    weigh (belief ((s, a) :: h) t) f = weigh (belief h s) (fun q => weigh (update s a t q) f).
  Proof.
    unfold weigh; simpl; rewrite over_flat_map; apply over_ext; intros qw _.
    rewrite over_map, <- over_scale; apply over_ext; intros; simpl; lra.
  Qed.

  Hypotheses (Hg : well_formed g) (Hmachine : machine).

  Lemma earns_nonneg f tau k : well_formed_payoff g f -> is_strategy g tau ->
    forall h s q, (s < states g)%nat -> lies_at s q -> 0 <= earns f tau k h s q.
  Proof.
    intros Hf Htau; induction k as [|k IH]; intros h s q Hs Hq; simpl; [lra|].
    apply sum_nonneg; intros a Ha; apply Rmult_le_pos; [|apply Rplus_le_le_0_compat].
    - unfold opposed; destruct (owner g s); [lra|now apply (Htau h s Hs)].
    - apply Rmult_le_pos; [|now apply Hf].
      destruct (owner g s) eqn:Howner; [now apply (choice_max Hmachine s q)|rewrite (choice_min Hmachine); auto; lra].
    - destruct (stops f s); [lra|]. apply mean_at_least; [now apply delta_stochastic|]; intros t p Ht.
      apply (weigh_nonneg t); [now apply (update_shares Hmachine s a t p)|]. eauto using successor_state.
  Qed.

  Lemma imitation_is_strategy : is_strategy g imitation.
  Proof.
    intros h s Hs; unfold imitation.
    destruct excluded_middle_informative as [(Howner & Hat & Hsize)|_]; [|now apply dirac_coefficients, has_action].
    pose proof (fun q Hq => choice_max Hmachine s q Hs Hq Howner) as Hchoice. split.
    - intros a Ha; apply Rle_mult_inv_pos; [|easy]. apply (weigh_nonneg s); [easy|].
      intros q Hq; now apply (Hchoice q Hq).
    - unfold Rdiv; rewrite sum_scale_r, <- (weigh_sum _ _ (fun q a => choice s a q)).
      rewrite (weigh_ext s _ _ (fun _ => 1) Hat) by apply Hchoice. now apply Rinv_r, Rgt_not_eq.
  Qed.

  Lemma imitation_plays tau h s a : (a < actions g s)%nat -> all_at s (belief h s) ->
    size (belief h s) * play g imitation tau h s a = opposed tau h s a * weigh (belief h s) (choice s a).
  Proof.
    intros Ha Hat; unfold play, opposed, imitation; destruct (owner g s) eqn:Howner.
    - destruct excluded_middle_informative as [(_ & _ & Hsize)|Hnot]; [field; lra|].
      unfold size at 1; rewrite !(weigh_nothing s) by tauto; lra.
    - rewrite (weigh_ext s _ _ (fun _ => 1) Hat); [apply Rmult_comm|]. intros; now apply Hmachine.
  Qed.

  Lemma belief_moves s a h t p : In (t, p) (delta g s a) -> all_at s (belief h s) ->
    all_at t (belief ((s, a) :: h) t) /\ size (belief ((s, a) :: h) t) = weigh (belief h s) (choice s a).
  Proof.
    intros Ht Hat; pose proof (fun q => update_shares Hmachine s a t p q Ht) as Hupdate; split.
    - intros q w ([q0 w0] & [Hw0 Hq0]%Hat & ([q1 w1] & [= <- <-] & Hin)%in_map_iff)%in_flat_map.
      destruct (proj1 (Hupdate q0 Hq0) q1 w1 Hin); split; [nra|easy].
    - unfold size; rewrite weigh_belief; apply (weigh_ext s); [easy|apply Hupdate].
  Qed.

  Theorem imitation_earns f tau k : forall h s, all_at s (belief h s) ->
    size (belief h s) * expected g f imitation tau k h s = weigh (belief h s) (earns f tau k h s).
  Proof.
    induction k as [|k IH]; intros h s Hat; simpl; [symmetry; rewrite Rmult_0_r; apply over_zero; intros; lra|].
    rewrite weigh_sum, <- sum_scale; apply sum_ext; intros a Ha.
    rewrite <- Rmult_assoc, imitation_plays by easy.
    assert (Hahead : weigh (belief h s) (choice s a) * mean (delta g s a) (expected g f imitation tau k ((s, a) :: h))
      = weigh (belief h s) (fun q => mean (delta g s a)
        (fun t => weigh (update s a t q) (earns f tau k ((s, a) :: h) t)))).
    { rewrite <- mean_scale; erewrite mean_ext.
      2: intros t p Ht; destruct (belief_moves s a h t p Ht Hat) as [Hat' <-]; now rewrite IH, weigh_belief.
      unfold weigh at 1; rewrite mean_over_swap; apply over_ext; intros; apply mean_scale. }
    rewrite Rmult_assoc, Rmult_plus_distr_l; destruct (stops f s); [|rewrite Hahead]; unfold weigh.
    all: rewrite <- !over_scale_r, <- over_plus, <- over_scale; apply over_ext; intros; lra.
  Qed.
End Memory.
