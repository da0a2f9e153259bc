(** * Cuts hold

    Fix Maximizer's strategy, and take each payoff's worst case over a finite horizon. Count a cost
    (1 + eta) times at its coefficient and eta times at its guard. The ranks show that the costs alone
    nearly obey each cut from some horizon on. Induction on a second horizon then brings in the gains. *)

From Coq Require Import Reals List Lra Lia Psatz Bool.
From Mobvi Require Import Spec general.Sums general.Filters.
From Mobvi Require Import checker.Number checker.ListSums checker.Format checker.Check checker.Rules.
From Mobvi Require Import checker.Ranks checker.Worst.
Import ListNotations.
Open Scope R_scope.

Section Outer.
  Variables (T : tables) (P : section).
  Hypotheses (HT : game_rules T) (HP : section_rules T P).
  Local Notation g := (game_of T).
  Local Notation n := (payoff_count T).
  Local Notation count := (cut_count P).
  Local Notation state_of := (cut_state P).
  Local Notation its_groups j := (groups T (state_of j) Minimizer (parts P j)).
  Local Notation dot := (dot T P).
  Local Notation mass j := (mass_of T P (cut_weight P j)).

  Let Hg := game_well_formed T HT.
  Let Hs j Hj := cut_at_state _ _ _ (cuts_obey _ _ HP j Hj).
  Let Hweight j Hj := cut_weight_exists _ _ _ (cuts_obey _ _ HP j Hj).
  Let Hwitness j Hj := cut_witness _ _ _ (cuts_obey _ _ HP j Hj).

  (** ** Weights *)

  Lemma entry_payoff e : In e (entries T) -> (snd e < n)%nat.
  Proof. destruct e; now intros [Hi _]%in_entries. Qed.

  Lemma entry_sign w e : (w < weight_count P)%nat -> In e (entries T) ->
    if is_max T (snd e) then fst e = Coefficient /\ 0 <= weight_at P w e else weight_at P w e <= 0.
  Proof.
    destruct e as [kind i]; intros Hw [Hi Hkind]%in_entries; generalize (weight_signs _ _ HP w kind i Hw Hi); simpl.
    destruct is_max; [now destruct Hkind|easy].
  Qed.

  Lemma dot_le w y y' : (w < weight_count P)%nat ->
    (forall e, In e (entries T) ->
      if is_max T (snd e) then fst e = Coefficient -> y e <= y' e else y' e <= y e) ->
    dot w y <= dot w y'.
  Proof.
    intros Hw Hle; apply over_le; intros e He; generalize (Hle e He) (entry_sign w e Hw He).
    destruct is_max; [intros Hy [Hkind%Hy Hsign]|]; nra.
  Qed.

  Lemma dot_ext w y y' : (forall e, y e = y' e) -> dot w y = dot w y'.
  Proof. intros Heq; apply over_ext; intros; now rewrite Heq. Qed.

  Lemma dot_plus w y y' : dot w (fun e => y e + y' e) = dot w y + dot w y'.
  Proof. unfold Rules.dot; rewrite <- over_plus; apply over_ext; intros; lra. Qed.

  Lemma dot_scale w c y : dot w (fun e => c * y e) = c * dot w y.
  Proof. unfold Rules.dot; rewrite <- over_scale; apply over_ext; intros; lra. Qed.

  Lemma dot_zero w : dot w (fun _ => 0) = 0.
  Proof. apply over_zero; intros; lra. Qed.

  Lemma dot_mean w d y : dot w (fun e => mean d (fun t => y t e)) = mean d (fun t => dot w (y t)).
  Proof. unfold Rules.dot; rewrite mean_over_swap; apply over_ext; intros; now rewrite mean_scale. Qed.

  Lemma dot_sum w m c y : dot w (fun e => sum m (fun a => c a * y a e)) = sum m (fun a => c a * dot w (y a)).
  Proof. induction m as [|m IH]; simpl; [apply dot_zero|now rewrite dot_plus, dot_scale, IH]. Qed.

  Lemma dot_covered {A} (l : list A) size weight_of goal masked y :
    covered T P l size weight_of goal masked -> (forall e, In e (entries T) -> 0 <= y e) ->
    dot goal (fun e => if masked (snd e) then 0 else y e) <= sum_over l (fun a => size a * dot (weight_of a) y).
  Proof.
    intros Hcovered Hy; unfold Rules.dot.
    rewrite (over_ext l _ (fun a => sum_over (entries T) (fun e => size a * weight_at P (weight_of a) e * y e)))
      by (intros; rewrite <- over_scale; apply over_ext; intros; lra).
    rewrite over_swap; apply over_le; intros e He; rewrite over_scale_r.
    generalize (Hcovered e He) (Hy e He); destruct masked; nra.
  Qed.

  (** The price that a weight puts on the costs among [x]. *)
  Definition price (w : nat) (x : vector) : R := - dot w (at_costs T x).

  Lemma price_nonneg w x : (w < weight_count P)%nat -> (forall i, (i < n)%nat -> 0 <= x i) -> 0 <= price w x.
  Proof.
    intros Hw Hx; enough (dot w (at_costs T x) <= dot w (fun _ => 0)) by (rewrite dot_zero in *; unfold price; lra).
    apply dot_le; [easy|]; intros e He%entry_payoff%Hx; unfold at_costs; destruct is_max; intros; lra.
  Qed.

  Lemma price_positive w x kind i : (w < weight_count P)%nat -> (forall i, (i < n)%nat -> 0 <= x i) ->
    (i < n)%nat -> 0 < x i -> weight_at P w (kind, i) < 0 -> 0 < price w x.
  Proof.
    intros Hw Hx Hi Hxi Hnegative.
    enough (dot w (at_costs T x) < dot w (fun _ => 0)) by (rewrite dot_zero in *; unfold price; lra).
    generalize (weight_signs _ _ HP w kind i Hw Hi); destruct (is_max T i) eqn:Hmin; [lra|intros _].
    apply (over_lt _ _ _ (kind, i)); [apply in_entries; auto|unfold at_costs; simpl; rewrite Hmin; nra|].
    intros e He; generalize (entry_sign w e Hw He) (Hx _ (entry_payoff e He)); unfold at_costs;
      destruct (is_max T (snd e)); nra.
  Qed.

  Lemma mass_nonneg j : (j < count)%nat -> 0 <= mass j.
  Proof. intros Hj; apply price_nonneg; [auto|intros; lra]. Qed.

  (** ** One group of parts *)

  Definition paid (j : nat) (group : list step) : R :=
    sum_over group (fun m => factor m * price (part_weight m) (reward_at T (state_of j) (played m))).

  Section Group.
    Variables (j : nat) (group : list step).
    Hypotheses (Hj : (j < count)%nat) (Hgroup : In group (its_groups j)).
    Local Notation s := (state_of j).
    Let Hrules := groups_obey _ _ _ _ _ _ (Hwitness j Hj) group Hgroup.
    Let Hfit m := group_fits _ _ _ _ _ _ group m (Hwitness j Hj) Hgroup.
    Let Hpart := part_weights_exist _ _ _ _ Hrules.

    Lemma rewards_nonneg m : In m group -> forall i, (i < n)%nat -> 0 <= reward_at T s (played m) i.
    Proof. intros Hm%Hfit i Hi; apply (payoffs_well_formed T HT i Hi); [auto|apply Hm]. Qed.

    Lemma priced_terms x m : In m group -> (forall i, (i < n)%nat -> 0 <= x i) ->
      0 <= factor m * price (part_weight m) x.
    Proof. intros Hm Hx; apply Rmult_le_pos; [left; now apply Hfit|apply price_nonneg; auto]. Qed.

    Lemma paid_nonneg : 0 <= paid j group.
    Proof. apply over_nonneg; auto using priced_terms, rewards_nonneg. Qed.

    Lemma costs_nonneg e : In e (entries T) -> 0 <= at_costs T (fun _ => 1) e.
    Proof. unfold at_costs; destruct is_max; lra. Qed.

    Lemma mass_split : sum_over group (fun m => factor m * mass_of T P (part_weight m)) <= mass j.
    Proof.
      generalize (dot_covered _ _ _ _ _ _ (rule_split _ _ _ _ Hrules) costs_nonneg); unfold mass_of.
      rewrite (over_ext group (fun m => factor m * - _)
        (fun m => -1 * (factor m * dot (part_weight m) (at_costs T (fun _ => 1)))))
        by (intros; lra).
      rewrite over_scale; change (fun e => at_costs T (fun _ => 1) e) with (at_costs T (fun _ => 1)); lra.
    Qed.

    Lemma mass_flows : flow T state_of s group (fun j' => mass j') <= mass j.
    Proof.
      eapply Rle_trans; [|apply mass_split]; apply over_le; intros m Hm.
      apply Rmult_le_compat_l; [left; now apply Hfit|].
      apply mean_at_most; [eapply step_stochastic; eauto|]; intros t p Ht; unfold mass_of.
      rewrite (over_ext _ _ (fun j' => -1 * (share j' * dot (cut_weight P (place j')) (at_costs T (fun _ => 1))))),
        over_scale by (intros; lra).
      generalize (dot_covered _ _ _ _ _ _ (rule_cover _ _ _ _ Hrules m t Hm (ex_intro _ p Ht)) costs_nonneg).
      set (masked := dot _ (fun e => if stops_at T s (snd e) then _ else _)).
      enough (dot (part_weight m) (at_costs T (fun _ => 1)) <= masked) by lra.
      apply dot_le; [auto|]; intros e _; unfold at_costs; destruct is_max, stops_at; intros; lra.
    Qed.

    Lemma stuck_between j' : (j' < count)%nat -> 0 <= stuck T P (cut_rank P j) j' <= mass j'.
    Proof. intros Hj'%mass_nonneg; unfold stuck; destruct (_ && _); lra. Qed.

    Lemma pays_or_leaks : cut_bound P j < 0 ->
      0 < mass j /\ (0 < paid j group \/ flow T state_of s group (stuck T P (cut_rank P j)) < mass j).
    Proof.
      intros [(m & kind & i & Hm & Hi & Hr & Hnegative)|Hleaks]%(rule_rank _ _ _ _ Hrules).
      - pose proof (factor_positive _ _ _ _ (Hfit m Hm)) as Hfactor.
        split; [eapply Rlt_le_trans; [|apply mass_split]|left]; apply (over_positive _ _ m Hm).
        + apply Rmult_lt_0_compat, (price_positive _ _ kind i); auto; intros; lra.
        + intros; apply priced_terms; [easy|intros; lra].
        + apply Rmult_lt_0_compat, (price_positive _ _ kind i); auto using rewards_nonneg.
        + auto using priced_terms, rewards_nonneg.
      - split; [|now right]. eapply Rle_lt_trans; [|exact Hleaks].
        apply (Rle_trans _ (flow T state_of s group (fun _ => 0 * 0 + 0 * 0))).
        + rewrite (flow_linear _ _ _ _ 0 0 (fun _ => 0) (fun _ => 0)); lra.
        + apply (flow_le _ _ count); auto. intros j' Hj'%stuck_between; lra.
    Qed.
  End Group.

  Lemma some_group j : (j < count)%nat -> exists group, In group (its_groups j).
  Proof.
    intros Hj; generalize (every_action _ _ _ _ _ _ (Hwitness j Hj)) (has_action g Hg _ (Hs j Hj)); unfold groups.
    destruct (owner g (state_of j)); [|simpl; eauto]. intros Hall; specialize (Hall ltac:(easy)).
    destruct (parts P j); [destruct (actions g _); [lia|easy]|simpl; eauto].
  Qed.

  (** ** One step *)

  Variable sigma : strategy.
  Hypothesis Hsigma : is_strategy g sigma.
  Local Notation worst_of i := (worst g (payoff_of T i) sigma).

  Lemma worst_of_nonneg e k h s : In e (entries T) -> (s < states g)%nat -> 0 <= worst_of (snd e) k h s.
  Proof. intros He%entry_payoff; apply worst_nonneg; auto. now apply HT. Qed.

  Section Step.
    (** Gains count [gain] times. Their horizon is [k], and that of costs is [K]. *)
    Variables (gain eta : R).
    Hypotheses (Hgain : 0 <= gain <= 1) (Heta : 0 < eta).

    Definition scale (e : entry) : R :=
      if is_max T (snd e) then gain else match fst e with Coefficient => 1 + eta | Guard => eta end.

    Definition horizon (k K : nat) (e : entry) : nat := if is_max T (snd e) then k else K.

    Definition values (k K : nat) (h : history) (s : state) (e : entry) : R :=
      scale e * worst_of (snd e) (horizon k K e) h s.

    Definition values_after (k K : nat) (h : history) (s : state) (a : action) (e : entry) : R :=
      scale e * after g (payoff_of T (snd e)) (worst_of (snd e) (horizon k K e)) h s a.

    Definition excess (k K : nat) (h : history) (j : nat) : R :=
      dot (cut_weight P j) (values k K h (state_of j)) - cut_bound P j.

    Lemma scale_nonneg e : 0 <= scale e.
    Proof. unfold scale; destruct is_max, (fst e); lra. Qed.

    Lemma values_nonneg k K h s e : (s < states g)%nat -> In e (entries T) -> 0 <= values k K h s e.
    Proof. intros; apply Rmult_le_pos; auto using scale_nonneg, worst_of_nonneg. Qed.

    Variables (k K : nat) (B : nat -> R).
    Hypothesis HB : forall h j, (j < count)%nat -> excess k K h j <= B j.

    Section Cut.
      Variables (h : history) (j : nat).
      Hypothesis Hj : (j < count)%nat.
      Local Notation s := (state_of j).

      Lemma part_step group m : In group (its_groups j) -> In m group ->
        dot (part_weight m) (values_after k K h s (played m)) <=
        dot (part_weight m) (at_coefficients (reward_at T s (played m))) + onward T state_of s m (cut_bound P) +
        onward T state_of s m B - eta * price (part_weight m) (reward_at T s (played m)).
      Proof.
        intros Hgroup Hm; pose proof (groups_obey _ _ _ _ _ _ (Hwitness j Hj) group Hgroup) as Hrules.
        pose proof (group_fits _ _ _ _ _ _ group m (Hwitness j Hj) Hgroup Hm) as Hfit.
        set (r i := real (reward_at T s (played m) i)).
        set (later t e := if stops_at T s (snd e) then 0 else values k K ((s, played m) :: h) t e).
        assert (Hd : stochastic (delta g s (played m))) by (eapply step_stochastic; eauto).
        apply (Rle_trans _ (dot (part_weight m) (fun e =>
          at_coefficients r e + eta * at_costs T r e + mean (delta g s (played m)) (fun t => later t e)))).
        - apply dot_le; [now apply Hrules|]; intros e Hr%entry_payoff%(rewards_nonneg j group Hj Hgroup m Hm).
          unfold values_after, after, later, values, at_coefficients, at_costs, r; cbn [payoff_of stops reward].
          destruct stops_at; [rewrite mean_const by easy|rewrite mean_scale]; unfold scale.
          all: change (fun t => ?V t) with V; destruct (is_max T (snd e)); [intros ->|destruct (fst e)]; nra.
        - rewrite !dot_plus, dot_scale, dot_mean; unfold price; fold r.
          enough (mean (delta g s (played m)) (fun t => dot (part_weight m) (later t)) <=
            onward T state_of s m (cut_bound P) + onward T state_of s m B) by lra.
          unfold onward; rewrite <- mean_plus; apply mean_le; [easy|]; intros t p Ht; rewrite <- over_plus.
          eapply Rle_trans; [apply (dot_covered _ _ _ _ _ _ (rule_cover _ _ _ _ Hrules m t Hm (ex_intro _ p Ht)))|].
          + intros e; apply values_nonneg, (successor_state g Hg s (played m) t p); auto; apply Hfit.
          + apply over_le; intros j' (Hshare & Hplace & <-)%(term_fits _ _ _ _ _ _ _ Hfit).
            generalize (HB ((s, played m) :: h) _ Hplace); unfold excess; nra.
      Qed.

      Lemma group_step group y : In group (its_groups j) -> (forall e, In e (entries T) -> 0 <= y e) ->
        (forall m, In m group -> dot (part_weight m) y <= dot (part_weight m) (values_after k K h s (played m))) ->
        dot (cut_weight P j) y - cut_bound P j <= flow T state_of s group B - eta * paid j group.
      Proof.
        intros Hgroup Hy Hparts; pose proof (groups_obey _ _ _ _ _ _ (Hwitness j Hj) group Hgroup) as Hrules.
        generalize (dot_covered _ _ _ _ _ _ (rule_split _ _ _ _ Hrules) Hy) (rule_bound _ _ _ _ Hrules).
        change (fun e => y e) with y; set (split := sum_over group _); set (bound := sum_over group _).
        enough (split + eta * paid j group <= bound + flow T state_of s group B) by lra.
        unfold split, bound, paid, flow; rewrite <- over_scale, <- !over_plus; apply over_le; intros m Hm.
        generalize (Hparts m Hm) (part_step group m Hgroup Hm).
        generalize (factor_positive _ _ _ _ (group_fits _ _ _ _ _ _ group m (Hwitness j Hj) Hgroup Hm)); nra.
      Qed.

      Lemma cut_step c :
        (forall group, In group (its_groups j) -> flow T state_of s group B - eta * paid j group <= c) ->
        excess (S k) (S K) h j <= c.
      Proof.
        intros Hc; unfold excess.
        assert (Hhorizon : forall e, horizon (S k) (S K) e = S (horizon k K e))
          by (intros; unfold horizon; now destruct is_max).
        destruct (owner g s) eqn:Howner.
        - rewrite (dot_ext _ _ (fun e => sum (actions g s) (fun a => sigma h s a * values_after k K h s a e))), dot_sum.
          2: intros e; unfold values, values_after; rewrite Hhorizon; cbn [worst]; rewrite Howner, <- sum_scale.
          2: apply sum_ext; intros; lra.
          apply (Rplus_le_reg_r (cut_bound P j)); ring_simplify.
          apply (combination_at_most _ _ _ _ (Hsigma h s (Hs j Hj))); intros a Ha.
          assert (Hpart : In a (map played (parts P j)))
            by (rewrite (every_action _ _ _ _ _ _ (Hwitness j Hj)); [apply in_seq; lia|congruence]).
          apply in_map_iff in Hpart as (m & <- & Hm).
          assert (Hgroup : In [m] (its_groups j)) by (unfold groups; rewrite Howner; now apply (in_map (fun m => [m]))).
          enough (dot (cut_weight P j) (values_after k K h s (played m)) - cut_bound P j <= c) by lra.
          eapply Rle_trans; [|apply (Hc _ Hgroup)]; apply group_step; [easy| |intros m' [<-|[]]; lra].
          intros e He; apply Rmult_le_pos; [apply scale_nonneg|].
          apply after_nonneg; auto using worst_of_nonneg. now apply HT, entry_payoff.
        - assert (Hgroup : In (parts P j) (its_groups j)) by (unfold groups; rewrite Howner; now left).
          eapply Rle_trans; [|apply (Hc _ Hgroup)]; apply group_step; [easy|auto using values_nonneg|].
          intros m Hm; apply dot_le; [now apply (groups_obey _ _ _ _ _ _ (Hwitness j Hj) _ Hgroup)|]; intros e _.
          unfold values, values_after; rewrite Hhorizon; cbn [worst]; rewrite Howner; unfold reply, is_max.
          generalize (worst_among_worse (sense_at T (snd e)) (actions g s)
            (after g (payoff_of T (snd e)) (worst_of (snd e) (horizon k K e)) h s) (played m)
            (played_exists _ _ _ _ (steps_fit _ _ _ _ _ _ (Hwitness j Hj) m Hm))).
          cbn [payoff_of sense_of]; destruct (sense_at T (snd e)); intros; apply Rmult_le_compat_l;
            auto using scale_nonneg.
      Qed.
    End Cut.
  End Step.

  (** ** All steps *)

  Lemma costs_nearly_obey eta : 0 < eta ->
    eventually (fun K => forall j, (j < count)%nat -> forall h, excess 0 eta K K h j <= eta * mass j).
  Proof.
    intros Heta.
    assert (Hcosts : forall K h j, (j < count)%nat -> excess 0 eta K K h j <= - cut_bound P j).
    { intros K h j Hj; unfold excess; rewrite <- (Rminus_0_l (cut_bound P j)); apply Rplus_le_compat_r.
      eapply Rle_trans; [|right; apply (dot_zero (cut_weight P j))]; apply dot_le; [auto|]; intros e He.
      destruct (is_max T (snd e)) eqn:Hmax; [unfold values, scale; rewrite Hmax; intros; lra|].
      apply values_nonneg; auto; lra. }
    apply (excess_vanishes count (fun j => mass j) (cut_rank P) (fun j => is_negative (cut_bound P j))
      (fun j => its_groups j) (fun j group => eta * paid j group) (fun j => flow T state_of (state_of j))
      (fun K => excess 0 eta K K)); [apply mass_nonneg|intros; apply flow_linear|..|easy].
    - intros j K h Hj Hsign%negb_true_iff%not_negative_spec; generalize (Hcosts K h j Hj); lra.
    - intros j Hj Hlive%is_negative_spec; destruct (some_group j Hj) as [group Hgroup].
      split; [now apply (pays_or_leaks j group)|eauto].
    - intros j group Hj Hlive%is_negative_spec Hgroup; pose proof (paid_nonneg j group Hj Hgroup).
      repeat split; [nra| |now apply mass_flows|].
      + apply (flow_le _ _ count); [easy|auto| |apply stuck_between].
        intros m; now apply group_fits with (1 := Hwitness j Hj).
      + destruct (pays_or_leaks j group Hj Hgroup Hlive) as [_ [Hpays|Hleaks]]; [left; nra|now right].
    - intros K B HB h j c Hj; apply cut_step; auto; lra.
  Qed.

  Lemma cuts_nearly_hold eta : 0 < eta ->
    exists K, forall k h j, (j < count)%nat -> excess 1 eta k (k + K) h j <= eta * mass j.
  Proof.
    intros Heta; destruct (eventually_witness _ (costs_nearly_obey eta Heta)) as [K HK]; exists K.
    induction k as [|k IH]; intros h j Hj.
    - eapply Rle_trans; [right|apply (HK j Hj h)]; unfold excess; f_equal; apply dot_ext; intros e.
      unfold values, scale, horizon; destruct is_max; simpl; lra.
    - apply (cut_step 1 eta ltac:(lra) Heta k (k + K) _ IH h j Hj); intros group Hgroup.
      replace (flow _ _ _ _ _) with (flow T state_of (state_of j) group (fun j' => eta * mass j' + 0 * mass j')).
      + rewrite flow_linear; generalize (mass_flows j group Hj Hgroup) (paid_nonneg j group Hj Hgroup); nra.
      + apply over_ext; intros; f_equal; apply mean_ext; intros; apply over_ext; intros; lra.
  Qed.

  Theorem cut_holds j (x : vector) : (j < count)%nat ->
    (forall i tau, (i < n)%nat -> is_strategy g tau -> meets g (payoff_of T i) sigma tau (state_of j) (x i)) ->
    sum n (fun i => weight P (cut_weight P j) Coefficient i * x i) <= cut_bound P j.
  Proof.
    intros Hj Hmeets; rewrite <- dot_coefficients; apply le_epsilon; intros eps Heps.
    set (slack (e : entry) := if is_max T (snd e) then -1 else x (snd e)).
    destruct (small_witness _ (small_times (mass j - dot (cut_weight P j) slack) eps Heps)) as (eta & Heta & Hsmall).
    destruct (cuts_nearly_hold eta Heta) as [K HK].
    destruct (eventually_witness (fun k => forall i, (i < n)%nat -> sense_at T i = Maximize ->
      x i - eta <= worst_of i k [] (state_of j))) as [k Hgains].
    { apply filter_below; intros i Hi; apply filter_if; intros Hmax. apply worst_gain_met; auto. now apply HT. }
    specialize (HK k [] j Hj); unfold excess in HK.
    enough (Hle : dot (cut_weight P j) (fun e => at_coefficients x e + eta * slack e) <=
      dot (cut_weight P j) (values 1 eta k (k + K) [] (state_of j))) by (rewrite dot_plus, dot_scale in Hle; lra).
    apply dot_le; [auto|]; intros [kind i] Hi%entry_payoff.
    unfold values, scale, horizon, slack, at_coefficients, is_max; simpl in *; destruct (sense_at T i) eqn:Hsense.
    - intros ->; generalize (Hgains i Hi Hsense); lra.
    - assert (worst_of i (k + K) [] (state_of j) <= x i) by (apply worst_cost_met; auto). destruct kind; nra.
  Qed.
End Outer.
