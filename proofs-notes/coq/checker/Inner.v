(** * Promises are kept

    The witnesses form a machine whose nodes are the promises. It keeps each minimized pledge at every
    horizon, and each maximized one in the limit, thanks to the ranks. *)

From Coq Require Import Reals List Lra Lia Psatz Bool.
From Mobvi Require Import Spec general.Sums general.Filters.
From Mobvi Require Import checker.Number checker.ListSums checker.Format checker.Check checker.Rules.
From Mobvi Require Import checker.Ranks checker.Memory.
Import ListNotations.
Open Scope R_scope.

Lemma mean_lt d f f' t p : stochastic d -> In (t, p) d -> f t < f' t ->
  (forall t p, In (t, p) d -> f t <= f' t) -> mean d f < mean d f'.
Proof.
  intros [Hpos _] Ht Hlt Hle; rewrite !mean_as_over; apply (over_lt _ _ _ _ Ht).
  - generalize (Hpos t p Ht); simpl; nra.
  - intros [t' p'] Ht'; generalize (Hpos _ _ Ht') (Hle _ _ Ht'); simpl; nra.
Qed.

Section Inner.
  Variable T : tables.
  Hypothesis HT : game_rules T.
  Local Notation g := (game_of T).
  Local Notation n := (payoff_count T).
  Let Hg := game_well_formed T HT.

  (** ** The machine *)

  (** A promise of some section, or the empty promise. *)
  Definition node : Type := option (section * nat).

  Definition lies_at (s : state) (q : node) : Prop :=
    match q with
    | None => True
    | Some (P, j) => section_rules T P /\ (j < promise_count P)%nat /\ promise_state P j = s
    end.

  Definition choice (s : state) (a : action) (q : node) : R :=
    match q with
    | None => match owner g s with Maximizer => dirac 0 a | Minimizer => 1 end
    | Some (P, j) => sum_over (moves P j) (fun m => dirac (played m) a * factor m)
    end.

  Definition next (P : section) (m : step) (t : state) : list (node * R) :=
    (None, 1 - shares (promise_state P) m t) ::
    map (fun j => (Some (P, place j), real (share j))) (terms_at (promise_state P) m t).

  Definition update (s : state) (a : action) (t : state) (q : node) : list (node * R) :=
    match q with
    | None => [(None, choice s a None)]
    | Some (P, j) =>
        flat_map (fun m => map (fun qw => (fst qw, dirac (played m) a * factor m * snd qw)) (next P m t)) (moves P j)
    end.

  Lemma weigh_next P m t f : weigh (next P m t) f =
    (1 - shares (promise_state P) m t) * f None +
    sum_over (terms_at (promise_state P) m t) (fun j => share j * f (Some (P, place j))).
  Proof. unfold weigh; simpl; now rewrite over_map. Qed.

  Lemma weigh_update s a t P j f : weigh (update s a t (Some (P, j))) f =
    sum_over (moves P j) (fun m => dirac (played m) a * factor m * weigh (next P m t) f).
  Proof.
    unfold weigh, update; rewrite over_flat_map; apply over_ext; intros m _.
    rewrite over_map, <- over_scale; apply over_ext; intros; simpl; lra.
  Qed.

  Lemma dirac_nonneg j i : 0 <= dirac j i.
  Proof. unfold dirac; destruct Nat.eq_dec; lra. Qed.

  Section Promise.
    Variables (P : section) (j : nat).
    Hypotheses (HP : section_rules T P) (Hj : (j < promise_count P)%nat).
    Local Notation s := (promise_state P j).
    Local Notation its_groups := (groups T s Maximizer (moves P j)).
    Let Hs := promise_at_state _ _ _ (promises_obey _ _ HP j Hj).
    Let Hwitness := promise_witness _ _ _ (promises_obey _ _ HP j Hj).

    Lemma move_fits m : In m (moves P j) -> step_fits T (promise_count P) s m.
    Proof. apply Hwitness. Qed.

    Lemma moves_by_action (F : action -> step -> R) :
      sum (actions g s) (fun a => sum_over (moves P j) (fun m => dirac (played m) a * F a m)) =
      sum_over (moves P j) (fun m => F (played m) m).
    Proof.
      rewrite sum_over_swap; apply over_ext; intros m Hm%move_fits. apply (sum_dirac _ _ (fun a => F a m)), Hm.
    Qed.

    Lemma minimizer_moves (F : action -> R) : owner g s = Minimizer ->
      sum_over (moves P j) (fun m => F (played m)) = sum (actions g s) F.
    Proof. intros Howner; rewrite sum_as_over, <- (every_action _ _ _ _ _ _ Hwitness), over_map; congruence. Qed.

    Lemma minimizer_group m : owner g s = Minimizer -> In m (moves P j) -> In [m] its_groups.
    Proof. intros Howner Hm; unfold groups; rewrite Howner; now apply (in_map (fun m => [m])). Qed.

    (** Whatever Minimizer does, it only mixes the groups. *)
    Lemma groups_mixed tau h (F : step -> R) c : is_strategy g tau ->
      (forall group, In group its_groups -> sum_over group F <= c) ->
      sum_over (moves P j) (fun m => opposed g tau h s (played m) * F m) <= c.
    Proof.
      intros Htau Hgroups; unfold opposed; destruct (owner g s) eqn:Howner.
      - rewrite over_scale, Rmult_1_l; apply Hgroups; unfold groups; rewrite Howner; now left.
      - rewrite <- (combination_const _ _ c (Htau h s Hs)), <- minimizer_moves by easy.
        apply over_le; intros m Hm; apply Rmult_le_compat_l; [apply (Htau h s Hs), (move_fits m Hm)|].
        generalize (Hgroups _ (minimizer_group m Howner Hm)); simpl; lra.
    Qed.
  End Promise.

  Lemma witnesses_form_machine : machine g lies_at choice update.
  Proof.
    split.
    - intros s [[P j]|] Hs Hq Howner; unfold choice; [|rewrite Howner; now apply dirac_coefficients, has_action].
      destruct Hq as (HP & Hj & <-); split.
      + intros a _; apply over_nonneg; intros m Hm%(move_fits P j HP Hj).
        apply Rmult_le_pos; [apply dirac_nonneg|left; apply Hm].
      + rewrite (moves_by_action P j HP Hj (fun _ m => factor m)).
        apply (rule_moves T P j), (promises_obey _ _ HP j Hj); unfold groups; rewrite Howner; now left.
    - intros s a [[P j]|] Ha Hq Howner; unfold choice; [|now rewrite Howner]. destruct Hq as (HP & Hj & <-).
      rewrite <- (sum_dirac _ a (fun _ => 1) Ha), <- minimizer_moves by easy; apply over_ext; intros m Hm.
      pose proof (promise_witness _ _ _ (promises_obey _ _ HP j Hj)) as Hwitness.
      generalize (rule_moves _ _ _ _ (groups_obey _ _ _ _ _ _ Hwitness _ (minimizer_group P j m Howner Hm))).
      unfold dirac; do 2 destruct Nat.eq_dec; simpl; try congruence; lra.
    - intros s a t p [[P j]|] Ht Hq; [destruct Hq as (HP & Hj & <-)|]; split.
      + intros q w (m & Hm & ([q' w'] & [= <- <-] & Hnext)%in_map_iff)%in_flat_map.
        pose proof (move_fits P j HP Hj m Hm) as Hfit; pose proof (factor_positive _ _ _ _ Hfit) as Hfactor.
        destruct Hnext as [[= <- <-]|(j' & [= <- <-] & Hj')%in_map_iff].
        * split; [|easy]. unfold dirac; destruct Nat.eq_dec as [->|_]; [|lra].
          destruct (has_group T (promise_state P j) Maximizer _ m Hm) as (group & Hgroup & Hin).
          apply (promises_obey _ _ HP j Hj) in Hgroup.
          generalize (rule_memory _ _ _ _ Hgroup m t Hin (ex_intro _ p Ht)); nra.
        * destruct (term_fits _ _ _ _ _ _ _ Hfit Hj') as (Hshare & Hplace & Hat); split; [|easy].
          repeat apply Rmult_le_pos; [apply dirac_nonneg|lra..].
      + unfold size; rewrite weigh_update; apply over_ext; intros m _.
        rewrite weigh_next, over_scale_r; unfold shares; lra.
      + intros q w [[= <- <-]|[]]; split; [|easy]. destruct (owner_at T s); [apply dirac_nonneg|lra].
      + unfold size, weigh; simpl; lra.
  Qed.

  (** ** What it earns from a promise *)

  Variables (tau : strategy) (i : nat).
  Hypotheses (Htau : is_strategy g tau) (Hi : (i < n)%nat).

  Definition earned : nat -> history -> state -> node -> R := earns g choice update (payoff_of T i) tau.

  Lemma earned_nonneg k h s q : (s < states g)%nat -> lies_at s q -> 0 <= earned k h s q.
  Proof. apply earns_nonneg; auto using witnesses_form_machine. now apply HT. Qed.

  Variable P : section.
  Hypothesis HP : section_rules T P.
  Local Notation count := (promise_count P).
  Local Notation state_of := (promise_state P).
  Local Notation its_groups j := (groups T (state_of j) Maximizer (moves P j)).
  Local Notation x := (pledged P i).

  Let Hs j Hj := promise_at_state _ _ _ (promises_obey _ _ HP j Hj).
  Let Hwitness j Hj := promise_witness _ _ _ (promises_obey _ _ HP j Hj).
  Let Hobeys j Hj := groups_obey _ _ _ _ _ _ (Hwitness j Hj).
  Let Hfits j Hj group m := group_fits _ _ _ _ _ _ group m (Hwitness j Hj).

  Definition worth (k : nat) (h : history) (s : state) (m : step) : R :=
    reward_at T s (played m) i +
    if stops_at T s i then 0
    else mean (delta g s (played m)) (fun t => weigh (next P m t) (earned k ((s, played m) :: h) t)).

  Lemma earned_step k h j : (j < count)%nat -> earned (S k) h (state_of j) (Some (P, j)) =
    sum_over (moves P j) (fun m => opposed g tau h (state_of j) (played m) * (factor m * worth k h (state_of j) m)).
  Proof.
    intros Hj; set (s := state_of j); unfold worth.
    rewrite <- (moves_by_action P j HP Hj (fun a m => opposed g tau h s a * (factor m * (reward_at T s a i +
      if stops_at T s i then 0 else mean (delta g s a) (fun t => weigh (next P m t) (earned k ((s, a) :: h) t)))))).
    unfold earned; cbn [earns choice payoff_of reward stops]; apply sum_ext; intros a _.
    erewrite mean_ext by (intros; apply weigh_update). rewrite mean_over_swap, <- over_scale_r.
    destruct stops_at; rewrite ?Rplus_0_r, <- ?over_plus, <- over_scale.
    all: apply over_ext; intros m _; rewrite ?mean_scale; unfold action; lra.
  Qed.

  Theorem cost_kept : is_max T i = false ->
    forall k h j, (j < count)%nat -> is_finite P i j = true -> earned k h (state_of j) (Some (P, j)) <= x j.
  Proof.
    intros Hmin; induction k as [|k IH]; intros h j Hj Hfinite; [now apply (promises_obey _ _ HP j Hj)|].
    rewrite earned_step by easy; apply groups_mixed; [easy..|]; intros group Hgroup.
    destruct (rule_minimized _ _ _ _ (Hobeys j Hj _ Hgroup) i Hi Hmin Hfinite) as [Hvalue Hahead].
    eapply Rle_trans; [|exact Hvalue]; apply over_le; intros m Hm; pose proof (Hfits j Hj _ m Hgroup Hm) as Hfit.
    apply Rmult_le_compat_l; [left; apply Hfit|]; apply Rplus_le_compat_l; destruct stops_at; [lra|].
    apply mean_le; [eapply step_stochastic; eauto|]; intros t p Ht; rewrite weigh_next.
    destruct (Hahead eq_refl m t Hm (ex_intro _ p Ht)) as [-> Hterms].
    replace (1 - 1) with 0 by lra; rewrite Rmult_0_l, Rplus_0_l; apply over_le; intros j' Hj'.
    destruct (term_fits _ _ _ _ _ _ _ Hfit Hj') as (Hshare & Hplace & <-). apply Rmult_le_compat_l; [lra|auto].
  Qed.

  (** ** Maximized payoffs *)

  Hypothesis Hmax : is_max T i = true.

  Definition carried (j : nat) (group : list step) (f : nat -> R) : R :=
    if stops_at T (state_of j) i then 0 else flow T state_of (state_of j) group f.

  Definition paid (j : nat) (group : list step) : R :=
    sum_over group (fun m => factor m * reward_at T (state_of j) (played m) i).

  Local Notation still_high := (heavy (fun _ => 1) (fun j => pledge_rank P j i) (fun j => negb (is_zero (x j)))).

  Section Group.
    Variables (j : nat) (group : list step).
    Hypotheses (Hj : (j < count)%nat) (Hgroup : In group (its_groups j)).
    Local Notation s := (state_of j).
    Let Hrules := Hobeys j Hj group Hgroup.
    Let Hfit m := Hfits j Hj group m Hgroup.

    Lemma paid_terms m : In m group -> 0 <= factor m * reward_at T s (played m) i.
    Proof. intros Hm%Hfit; apply Rmult_le_pos; [left|apply (payoffs_well_formed T HT i Hi); auto]; apply Hm. Qed.

    Section Fraction.
      Variable f : nat -> R.
      Hypothesis Hf : forall j', f j' <= 1.

      Lemma terms_at_most m t : In m group ->
        forall j', In j' (terms_at state_of m t) -> share j' * f (place j') <= share j'.
      Proof. intros Hm%Hfit j' [Hshare _]%(term_fits _ _ _ _ _ _ _ Hm); generalize (Hf (place j')); nra. Qed.

      Lemma branch_at_most m t p : In m group -> In (t, p) (delta g s (played m)) ->
        sum_over (terms_at state_of m t) (fun j' => share j' * f (place j')) <= 1.
      Proof.
        intros Hm Ht; eapply Rle_trans; [now apply over_le, terms_at_most|].
        apply (rule_memory _ _ _ _ Hrules); [|exists p]; easy.
      Qed.

      Lemma move_at_most m : In m group -> factor m * onward T state_of s m f <= factor m.
      Proof.
        intros Hm; enough (onward T state_of s m f <= 1) by (generalize (factor_positive _ _ _ _ (Hfit m Hm)); nra).
        apply mean_at_most; [eapply step_stochastic; eauto|intros t p; now apply branch_at_most].
      Qed.

      Lemma flow_below_one m t : In m group -> leads_to T s m t ->
        sum_over (terms_at state_of m t) (fun j' => share j' * f (place j')) < 1 -> flow T state_of s group f < 1.
      Proof.
        intros Hm [p Ht] Hless; rewrite <- (rule_moves _ _ _ _ Hrules).
        apply (over_lt _ _ _ m Hm); [|apply move_at_most].
        enough (onward T state_of s m f < 1) by (generalize (factor_positive _ _ _ _ (Hfit m Hm)); nra).
        assert (Hd : stochastic (delta g s (played m))) by (eapply step_stochastic; eauto).
        rewrite <- (mean_const _ 1 Hd); apply (mean_lt _ _ _ t p); [easy..|intros t' p'; now apply branch_at_most].
      Qed.
    End Fraction.

    Lemma still_high_at_most j' : still_high j j' <= 1.
    Proof. unfold heavy; destruct (_ && _); lra. Qed.

    Lemma carried_at_most : carried j group (still_high j) <= carried j group (fun _ => 1) <= 1.
    Proof.
      unfold carried; destruct stops_at; [lra|split].
      - apply (flow_le _ _ count); auto using still_high_at_most.
      - rewrite <- (rule_moves _ _ _ _ Hrules) at 1. apply over_le, move_at_most; intros; lra.
    Qed.

    Let Hfinite := proj2 (pledge_sign _ _ _ (promises_obey _ _ HP j Hj) i Hi) Hmax.
    Local Notation Hrule := (rule_maximized _ _ _ _ Hrules i Hi Hmax Hfinite).

    Lemma pays_or_leaks : real (x j) <> 0 -> 0 < paid j group \/ carried j group (still_high j) < 1.
    Proof.
      intros Hlive; unfold carried.
      destruct (proj2 Hrule) as [Hzero|[->|(m & Hm & [Hpays|(t & Ht & Hleaks)])]]; [easy|lra|left|right].
      - apply (over_positive _ _ m Hm); [|apply paid_terms]. apply Rmult_lt_0_compat; [apply (Hfit m Hm)|easy].
      - destruct stops_at; [lra|]. apply (flow_below_one _ still_high_at_most m t Hm Ht).
        pose proof (terms_at_most _ still_high_at_most m t Hm) as Hterms.
        destruct Hleaks as [Hshort|(j' & Hj' & Hlower)]; [eapply Rle_lt_trans; [apply over_le, Hterms|easy]|].
        eapply Rlt_le_trans; [|apply (rule_memory _ _ _ _ Hrules m t Hm Ht)]; apply (over_lt _ _ _ j' Hj'); [|easy].
        destruct (term_fits _ _ _ _ _ _ _ (Hfit m Hm) Hj') as [Hshare _]; unfold heavy.
        destruct Hlower as [->%Nat.leb_gt| ->%is_zero_spec]; rewrite ?andb_false_r; simpl; lra.
    Qed.

    Lemma shortfall_step eta k B h : 0 < eta ->
      (forall h j', (j' < count)%nat -> x j' - (1 + eta) * earned k h (state_of j') (Some (P, j')) <= B j') ->
      x j - (1 + eta) * sum_over group (fun m => factor m * worth k h s m) <= carried j group B - eta * paid j group.
    Proof.
      intros Heta HB.
      enough (offer T P j group i + eta * paid j group <=
        carried j group B + (1 + eta) * sum_over group (fun m => factor m * worth k h s m))
        by (generalize (proj1 Hrule); lra).
      unfold offer, paid, carried, worth, flow.
      destruct stops_at; rewrite ?Rplus_0_l, <- !over_scale, <- !over_plus; apply over_le; intros m Hm; [lra|].
      set (later := mean _ _). pose proof (factor_positive _ _ _ _ (Hfit m Hm)) as Hfactor.
      enough (onward T state_of s m x <= onward T state_of s m B + (1 + eta) * later) by nra.
      unfold onward, later; rewrite <- mean_scale, <- mean_plus; apply mean_le; [eapply step_stochastic; eauto|].
      intros t p Ht; rewrite weigh_next, Rmult_plus_distr_l.
      assert (Hempty : 0 <= (1 + eta) * ((1 - shares state_of m t) * earned k ((s, played m) :: h) t None)).
      { repeat apply Rmult_le_pos; [lra|generalize (rule_memory _ _ _ _ Hrules m t Hm (ex_intro _ p Ht)); lra|].
        apply earned_nonneg; [|easy]. apply (successor_state g Hg s (played m) t p); auto. apply (Hfit m Hm). }
      eapply Rle_trans; [|apply Rplus_le_compat_l, Rplus_le_compat_r, Hempty].
      rewrite Rplus_0_l, <- over_scale, <- over_plus; apply over_le; intros j' Hj'.
      destruct (term_fits _ _ _ _ _ _ _ (Hfit m Hm) Hj') as (Hshare & Hplace & <-).
      generalize (HB ((s, played m) :: h) _ Hplace); nra.
    Qed.
  End Group.

  Lemma gain_nearly_kept eta : 0 < eta -> eventually (fun k => forall j, (j < count)%nat ->
    forall h, x j - (1 + eta) * earned k h (state_of j) (Some (P, j)) <= eta * 1).
  Proof.
    intros Heta.
    assert (Hnonneg : forall k h j, (j < count)%nat -> 0 <= earned k h (state_of j) (Some (P, j)))
      by (intros; apply earned_nonneg; simpl; auto).
    apply (excess_vanishes count (fun _ => 1) (fun j => pledge_rank P j i) (fun j => negb (is_zero (x j)))
      (fun j => its_groups j) (fun j group => eta * paid j group) carried); [intros; lra|..|easy].
    - intros; unfold carried; destruct stops_at; [lra|apply flow_linear].
    - intros j k h Hj ->%negb_false_iff%is_zero_spec; generalize (Hnonneg k h j Hj); nra.
    - intros j Hj _; split; [lra|]. exists (x j); intros k h; generalize (Hnonneg k h j Hj); nra.
    - intros j group Hj Hlive Hgroup; rewrite negb_true_iff, <- not_true_iff_false, is_zero_spec in Hlive.
      split; [apply Rmult_le_pos; [lra|now apply over_nonneg, paid_terms]|split; [now apply carried_at_most|]].
      destruct (pays_or_leaks j group Hj Hgroup Hlive); [left; nra|now right].
    - intros k B HB h j c Hj Hc; rewrite earned_step by easy.
      set (now := sum_over _ _); enough (- (1 + eta) * now <= c - x j) by lra.
      unfold now; rewrite <- over_scale.
      rewrite (over_ext _ _ (fun m => opposed g tau h (state_of j) (played m) *
        (- (1 + eta) * (factor m * worth k h (state_of j) m)))) by (intros; lra).
      apply groups_mixed; [easy..|]; intros group Hgroup; rewrite over_scale.
      generalize (shortfall_step j group Hj Hgroup eta k B h Heta HB) (Hc group Hgroup); lra.
  Qed.

  Theorem gain_kept j eps : (j < count)%nat -> 0 < eps ->
    eventually (fun k => x j - eps <= earned k [] (state_of j) (Some (P, j))).
  Proof.
    intros Hj Heps; destruct (small_witness _ (small_times (x j + 1) eps Heps)) as (eta & Heta & Hsmall).
    because (gain_nearly_kept eta Heta); intros k Hk; specialize (Hk j Hj []).
    destruct (Rle_dec (x j) (earned k [] (state_of j) (Some (P, j)))); nra.
  Qed.
End Inner.
