(** * The rules, over the reals

    What the soundness proofs use of an accepted section. [Reflect.v] derives it from the checker. *)

From Coq Require Import Reals List Lra Lia.
From Mobvi Require Import Spec general.Sums checker.Number checker.ListSums checker.Format checker.Check.
Import ListNotations.
Open Scope R_scope.

Section Witnesses.
  Variables (T : tables) (state_of : nat -> state) (count : nat) (s : state).
  Local Notation g := (game_of T).

  Definition terms_at (m : step) (t : state) : list term :=
    filter (fun j => state_of (place j) =? t)%nat (terms m).

  Definition shares (m : step) (t : state) : R := sum_over (terms_at m t) share.

  Definition leads_to (m : step) (t : state) : Prop := exists p, In (t, p) (delta g s (played m)).

  (** The sum of probability * share * [f] over the terms of a step, and then over a group. *)
  Definition onward (m : step) (f : nat -> R) : R :=
    mean (delta g s (played m)) (fun t => sum_over (terms_at m t) (fun j => share j * f (place j))).

  Definition flow (group : list step) (f : nat -> R) : R := sum_over group (fun m => factor m * onward m f).

  Record step_fits (m : step) : Prop := {
    played_exists : (played m < actions g s)%nat;
    factor_positive : 0 < factor m;
    terms_fit : forall j, In j (terms m) -> 0 < share j /\ (place j < count)%nat
  }.

  Definition groups (picker : player) (steps : list step) : list (list step) :=
    if same_player (owner g s) picker then [steps] else map (fun m => [m]) steps.

  Record witness (picker : player) (steps : list step) (obeys : list step -> Prop) : Prop := {
    steps_fit : forall m, In m steps -> step_fits m;
    every_action : owner g s <> picker -> map played steps = seq 0 (actions g s);
    groups_obey : forall group, In group (groups picker steps) -> obeys group
  }.

  Lemma in_group picker steps group m : In group (groups picker steps) -> In m group -> In m steps.
  Proof.
    unfold groups; destruct same_player; [now intros [<-|[]]|].
    now intros (m' & <- & Hm')%in_map_iff [<-|[]].
  Qed.

  Lemma has_group picker steps m : In m steps -> exists group, In group (groups picker steps) /\ In m group.
  Proof.
    intros Hm; unfold groups; destruct same_player; [exists steps; simpl; auto|].
    exists [m]; split; [now apply (in_map (fun m => [m]))|now left].
  Qed.

  Lemma group_fits picker steps obeys group m :
    witness picker steps obeys -> In group (groups picker steps) -> In m group -> step_fits m.
  Proof. intros Hwitness Hgroup Hm; eapply Hwitness, in_group; eauto. Qed.

  Lemma term_fits m t j : step_fits m -> In j (terms_at m t) ->
    0 < share j /\ (place j < count)%nat /\ state_of (place j) = t.
  Proof. intros Hm [Hj Hat%Nat.eqb_eq]%filter_In. now destruct (terms_fit m Hm j Hj). Qed.

  Lemma onward_linear m a b f f' : onward m (fun j => a * f j + b * f' j) = a * onward m f + b * onward m f'.
  Proof.
    unfold onward; rewrite <- !mean_scale, <- mean_plus; apply mean_ext; intros.
    rewrite <- !over_scale, <- over_plus; apply over_ext; intros; lra.
  Qed.

  Lemma flow_linear group a b f f' :
    flow group (fun j => a * f j + b * f' j) = a * flow group f + b * flow group f'.
  Proof.
    unfold flow; rewrite <- !over_scale, <- over_plus; apply over_ext; intros; rewrite onward_linear; lra.
  Qed.

  Hypotheses (Hg : well_formed g) (Hs : (s < states g)%nat).

  Lemma step_stochastic m : step_fits m -> stochastic (delta g s (played m)).
  Proof. intros Hm; apply delta_stochastic; [easy..|apply Hm]. Qed.

  Lemma flow_le group f f' : (forall m, In m group -> step_fits m) ->
    (forall j, (j < count)%nat -> f j <= f' j) -> flow group f <= flow group f'.
  Proof.
    intros Hfit Hle; apply over_le; intros m Hm%Hfit. apply Rmult_le_compat_l; [left; apply Hm|].
    apply mean_le; [now apply step_stochastic|]; intros t p _.
    apply over_le; intros j (Hshare & Hplace%Hle & _)%term_fits; [nra|easy].
  Qed.
End Witnesses.

Section Rules.
  Variable T : tables.
  Local Notation g := (game_of T).
  Local Notation n := (payoff_count T).

  Record game_rules : Prop := {
    game_well_formed : well_formed g;
    initial_exists : (initial T < states g)%nat;
    payoffs_well_formed : forall i, (i < n)%nat -> well_formed_payoff g (payoff_of T i);
    successors_differ : forall s a, (s < states g)%nat -> (a < actions g s)%nat ->
      NoDup (map fst (successors T s a))
  }.

  Variable P : section.

  (** ** Promises *)

  Section Promise.
    Variables (j : nat) (group : list step).
    Local Notation s := (promise_state P j).
    Local Notation at_successor := (terms_at (promise_state P)).

    Definition offer (i : nat) : R :=
      sum_over group (fun m => factor m * (reward_at T s (played m) i +
        if stops_at T s i then 0 else onward T (promise_state P) s m (pledged P i))).

    Definition progresses (i : nat) (m : step) : Prop :=
      0 < reward_at T s (played m) i \/
      exists t, leads_to T s m t /\
        (shares (promise_state P) m t < 1 \/
         exists j', In j' (at_successor m t) /\
           ((pledge_rank P (place j') i < pledge_rank P j i)%nat \/ real (pledged P i (place j')) = 0)).

    Record moves_obey : Prop := {
      rule_moves : sum_over group factor = 1;
      rule_memory : forall m t, In m group -> leads_to T s m t -> shares (promise_state P) m t <= 1;
      rule_maximized : forall i, (i < n)%nat -> is_max T i = true -> is_finite P i j = true ->
        pledged P i j <= offer i /\
        (real (pledged P i j) = 0 \/ stops_at T s i = true \/ exists m, In m group /\ progresses i m);
      rule_minimized : forall i, (i < n)%nat -> is_max T i = false -> is_finite P i j = true ->
        offer i <= pledged P i j /\
        (stops_at T s i = false -> forall m t, In m group -> leads_to T s m t ->
          shares (promise_state P) m t = 1 /\
          forall j', In j' (at_successor m t) -> is_finite P i (place j') = true)
    }.
  End Promise.

  Record promise_rules (j : nat) : Prop := {
    promise_at_state : (promise_state P j < states g)%nat;
    pledge_sign : forall i, (i < n)%nat -> 0 <= pledged P i j /\ (is_max T i = true -> is_finite P i j = true);
    promise_witness :
      witness T (promise_count P) (promise_state P j) Maximizer (moves P j) (moves_obey j)
  }.

  (** ** Cuts *)

  (** The entries of a weight that need not be 0. *)
  Definition entry : Type := entry_kind * nat.

  Definition entries : list entry :=
    flat_map (fun i => (Coefficient, i) :: if is_max T i then [] else [(Guard, i)]) (seq 0 n).

  Definition weight_at (w : nat) (e : entry) : R := weight P w (fst e) (snd e).

  Definition dot (w : nat) (y : entry -> R) : R := sum_over entries (fun e => weight_at w e * y e).

  (** A vector at the coefficients alone, and at both entries of the minimized payoffs alone. *)
  Definition at_coefficients (x : vector) (e : entry) : R := match fst e with Coefficient => x (snd e) | Guard => 0 end.
  Definition at_costs (x : vector) (e : entry) : R := if is_max T (snd e) then 0 else x (snd e).

  Definition mass_of (w : nat) : R := - dot w (at_costs (fun _ => 1)).

  Definition covered {A} (l : list A) (size : A -> number) (weight_of : A -> nat) (goal : nat)
      (masked : nat -> bool) : Prop :=
    forall e, In e entries ->
      (if masked (snd e) then 0 else weight_at goal e) <= sum_over l (fun a => size a * weight_at (weight_of a) e).

  Definition stuck (rank j : nat) : R :=
    if ((rank <=? cut_rank P j)%nat && is_negative (cut_bound P j))%bool then mass_of (cut_weight P j) else 0.

  Section Cut.
    Variables (j : nat) (group : list step).
    Local Notation s := (cut_state P j).

    Record parts_obey : Prop := {
      part_weights_exist : forall m, In m group -> (part_weight m < weight_count P)%nat;
      rule_split : covered group factor part_weight (cut_weight P j) (fun _ => false);
      rule_cover : forall m t, In m group -> leads_to T s m t ->
        covered (terms_at (cut_state P) m t) share (fun j' => cut_weight P (place j')) (part_weight m)
          (stops_at T s);
      rule_bound :
        sum_over group (fun m => factor m * (dot (part_weight m) (at_coefficients (reward_at T s (played m))) +
          onward T (cut_state P) s m (cut_bound P))) <= cut_bound P j;
      rule_rank : cut_bound P j < 0 ->
        (exists m kind i, In m group /\ (i < n)%nat /\
          0 < reward_at T s (played m) i /\ weight_at (part_weight m) (kind, i) < 0) \/
        flow T (cut_state P) s group (stuck (cut_rank P j)) < mass_of (cut_weight P j)
    }.
  End Cut.

  Record cut_rules (j : nat) : Prop := {
    cut_at_state : (cut_state P j < states g)%nat;
    cut_weight_exists : (cut_weight P j < weight_count P)%nat;
    cut_witness : witness T (cut_count P) (cut_state P j) Minimizer (parts P j) (parts_obey j)
  }.

  Record section_rules : Prop := {
    weight_signs : forall w kind i, (w < weight_count P)%nat -> (i < n)%nat ->
      if is_max T i then 0 <= weight_at w (kind, i) else weight_at w (kind, i) <= 0;
    promises_obey : forall j, (j < promise_count P)%nat -> promise_rules j;
    cuts_obey : forall j, (j < cut_count P)%nat -> cut_rules j
  }.

  Lemma in_entries kind i :
    In (kind, i) entries <-> (i < n)%nat /\ (kind = Coefficient \/ is_max T i = false).
  Proof.
    unfold entries; rewrite in_flat_map; split.
    - intros (i' & Hi%in_seq & [[= <- <-]|Hguard]); [split; [lia|auto]|].
      destruct (is_max T i') eqn:Hmax; [easy|]. destruct Hguard as [[= <- <-]|[]]; split; [lia|auto].
    - intros [Hi Hkind]; exists i; split; [apply in_seq; lia|].
      destruct Hkind as [->| ->]; [|destruct kind]; simpl; auto.
  Qed.

  Lemma dot_coefficients w x : dot w (at_coefficients x) = sum n (fun i => weight P w Coefficient i * x i).
  Proof.
    unfold dot, entries; rewrite over_flat_map, sum_as_over; apply over_ext; intros i _.
    unfold weight_at, at_coefficients; destruct is_max; simpl; lra.
  Qed.
End Rules.
