(** * What the checker accepts obeys the rules *)

From Coq Require Import Reals List Lra Lia Bool.
From Mobvi Require Import Spec general.Sums.
From Mobvi Require Import checker.Number checker.ListSums checker.Loops checker.Format checker.Check checker.Rules.
Import ListNotations.
Open Scope R_scope.

Lemma each_item_passes count name f : each_item count name f = None -> forall j, (j < count)%nat -> f j = None.
Proof. intros Hall j Hj; generalize (each_below_passes _ _ Hall j Hj); now destruct (f j). Qed.

Lemma mean_delta T s a f :
  mean (delta (game_of T) s a) f = sum_over (successors T s a) (fun tp => snd tp * f (fst tp)).
Proof. simpl; rewrite mean_as_over, over_map; apply over_ext; now intros [t p]. Qed.

Lemma leads_to_iff T s m t : leads_to T s m t <-> exists p, In (t, p) (successors T s (played m)).
Proof.
  unfold leads_to; simpl; split.
  - intros (p & ([t' p'] & [= <- _] & Hin)%in_map_iff); eauto.
  - intros (p & Hin); exists (real p); apply in_map_iff; now exists (t, p).
Qed.

(** ** The game *)

Lemma increasing_sound T d : forall least, increasing T least d = true ->
  NoDup (map fst d) /\ forall t, In t (map fst d) -> (least <= t < state_count T)%nat.
Proof.
  induction d as [|[t p] d IH]; simpl; intros least; [split; [constructor|easy]|].
  intros [[Hleast%Nat.leb_le Ht%Nat.ltb_lt]%andb_prop [Hdiffer Hrest]%IH]%andb_prop.
  split; [constructor; [intros Hagain%Hrest; lia|easy]|intros t' [<-|Ht'%Hrest]; lia].
Qed.

Lemma check_game_sound T : check_game T = None -> game_rules T.
Proof.
  intros [Hinitial%required%Nat.ltb_lt Hstates]%both_pass.
  pose proof (fun s Hs => both_pass _ _ (each_below_passes _ _ Hstates s Hs)) as Hstate.
  pose proof (fun s a Hs => each_item_passes _ _ _ (proj2 (Hstate s Hs)) a) as Haction.
  split; [intros s Hs; split; [|intros a Ha]|easy|intros i Hi s a Hs Ha|intros s a Hs Ha].
  1: eapply Nat.ltb_lt, required, (Hstate s Hs).
  all: destruct (both_pass _ _ (Haction s a Hs Ha)) as
    [[Hdiffer Hinside]%required%increasing_sound [[Hpositive Hone]%required%andb_prop Hrewards%required]%both_pass].
  - split.
    + intros t p ([t' p'] & [= <- <-] & Hin)%in_map_iff; split; [apply Hinside, (in_map fst _ _ Hin)|].
      rewrite forallb_forall in Hpositive; apply is_positive_spec, (Hpositive _ Hin).
    + apply is_one_sound in Hone; rewrite real_total in Hone. rewrite mean_delta, over_scale_r, Hone; lra.
  - apply not_negative_spec, (all_below_sound _ _ Hrewards i Hi).
  - exact Hdiffer.
Qed.

(** ** Sorting terms to successors *)

Section Sorting.
  Variable state_of : nat -> state.
  Let lies_at (t : state) (j : term) := (state_of (place j) =? t)%nat.

  Lemma take_at_splits t rest : forall taken, exists here later,
    take_at state_of t rest taken = (rev_append taken here, later) /\ rest = here ++ later /\
    forall j, In j here -> state_of (place j) = t.
  Proof.
    induction rest as [|j rest IH]; simpl; intros taken; [now exists [], []|].
    destruct (Nat.eqb_spec (state_of (place j)) t) as [Hat|_]; [|now exists [], (j :: rest)].
    destruct (IH (j :: taken)) as (here & later & -> & -> & Hhere).
    exists (j :: here), later; repeat split. intros j' [<-|Hj']; auto.
  Qed.

  Lemma filter_every t l : (forall j, In j l -> state_of (place j) = t) -> filter (lies_at t) l = l.
  Proof.
    induction l as [|j l IH]; simpl; intros Hat; [easy|].
    unfold lies_at at 1; now rewrite Hat, Nat.eqb_refl, IH by auto.
  Qed.

  Lemma filter_none t l : (forall j, In j l -> state_of (place j) <> t) -> filter (lies_at t) l = [].
  Proof.
    induction l as [|j l IH]; simpl; intros Hat; [easy|].
    unfold lies_at at 1; now rewrite (proj2 (Nat.eqb_neq _ _)), IH by auto.
  Qed.

  Lemma sort_terms_sound d : NoDup (map fst d) -> forall rest done found,
    sort_terms state_of d rest done = (found, []) ->
    found = rev_append done (map (fun tp => (snd tp, filter (lies_at (fst tp)) rest)) d) /\
    forall j, In j rest -> In (state_of (place j)) (map fst d).
  Proof.
    induction d as [|[t p] d IH]; simpl; intros Hdiffer rest done found; [now intros [= <- ->]|].
    apply NoDup_cons_iff in Hdiffer as [Hnew Hdiffer].
    destruct (take_at_splits t rest []) as (here & later & -> & -> & Hhere); simpl.
    intros [-> Hlater]%(IH Hdiffer); simpl; split.
    - rewrite filter_app, filter_every, filter_none, app_nil_r; [|intros j Hj%Hlater <-|]; try easy.
      do 2 f_equal; apply map_ext_in; intros tp Htp%(in_map fst).
      rewrite filter_app, (filter_none _ here); [easy|]. now intros j ->%Hhere ->.
    - intros j [Hj%Hhere|Hj]%in_app_or; auto.
  Qed.
End Sorting.

Section Section.
  Variable T : tables.
  Hypothesis HT : game_rules T.
  Local Notation g := (game_of T).
  Local Notation n := (payoff_count T).

  (** ** Witnesses *)

  Section Witness.
    Variables (state_of : nat -> state) (s : state).

    Definition sorted (m : step) : sorted_step := {|
      step_of := m;
      branches := map (fun tp => (snd tp, terms_at state_of m (fst tp))) (successors T s (played m));
      stray := []
    |}.

    Lemma real_ahead m f : real (ahead (sorted m) f) = onward T state_of s m f.
    Proof.
      unfold ahead, onward; rewrite real_total, mean_delta; simpl; rewrite over_map.
      apply over_ext; intros tp _; simpl; rewrite real_times, real_total; f_equal.
      apply over_ext; intros; apply real_times.
    Qed.

    Lemma real_over_group group f F : (forall m, real (f (sorted m)) = F m) ->
      real (over_group (map sorted group) f) = sum_over group (fun m => factor m * F m).
    Proof.
      intros HF; unfold over_group; rewrite real_total, over_map.
      apply over_ext; intros; now rewrite real_times, HF.
    Qed.

    Lemma all_branches_sound group test : all_branches (map sorted group) test = true ->
      forall m t, In m group -> leads_to T s m t -> test (sorted m) (terms_at state_of m t) = true.
    Proof.
      unfold all_branches; rewrite forallb_forall; intros Hall m t Hm%(in_map sorted)%Hall [p Hp]%leads_to_iff.
      rewrite forallb_forall in Hm; apply (Hm (p, _)), in_map_iff; now exists (t, p).
    Qed.

    Lemma counts_up_sound steps : forall next last, counts_up steps next last = true ->
      map played steps = seq next (length steps) /\ last = (next + length steps)%nat.
    Proof.
      induction steps as [|m steps IH]; simpl; intros next last; [intros ->%Nat.eqb_eq; split; [easy|lia]|].
      intros [->%Nat.eqb_eq [-> ->]%IH]%andb_prop; split; [easy|lia].
    Qed.

    Lemma check_step_sound count m : check_step T count s m = None -> step_fits T count s m.
    Proof.
      intros [Haction%required [[Hfactor Hshares]%required%andb_prop Hplaces%required]%both_pass]%both_pass.
      rewrite forallb_forall in Hshares, Hplaces.
      split; [now apply Nat.ltb_lt|now apply is_positive_spec|].
      intros j Hj; split; [apply is_positive_spec|apply Nat.ltb_lt]; auto.
    Qed.

    Lemma check_witness_sound picker count steps check_group (obeys : list step -> Prop) :
      (s < states g)%nat -> (forall group, check_group (map sorted group) = None -> obeys group) ->
      check_witness T picker count state_of s steps check_group = None ->
      witness T count s picker steps obeys.
    Proof.
      intros Hs Hobeys; unfold check_witness; cbv zeta; rewrite tail_map_map.
      intros [Hsteps [Hstray%required Hgroups]%both_pass]%both_pass; rewrite forallb_forall in Hstray.
      pose proof (fun m Hm => check_step_sound count m (each_passes _ _ Hsteps m Hm)) as Hfit.
      rewrite (map_ext_in _ sorted) in Hgroups.
      - split; [easy|..]; unfold groups; simpl owner; destruct (same_player _ picker) eqn:Hsame.
        + now destruct (owner_at T s), picker.
        + now apply both_pass in Hgroups as [[-> Hcount]%required%counts_up_sound _]; simpl; rewrite Hcount.
        + intros group [<-|[]]; auto.
        + intros group (m & <- & Hm)%in_map_iff; apply Hobeys.
          apply both_pass in Hgroups as [_ Hgroups]. now apply (each_passes _ _ Hgroups), in_map.
      - intros m Hm; generalize (Hstray _ (in_map _ _ _ Hm)); unfold sort_step.
        destruct sort_terms as [found [|]] eqn:Hsort; [intros _|easy].
        apply sort_terms_sound in Hsort as [-> _]; [easy|]. apply HT; [easy|now apply Hfit].
    Qed.
  End Witness.

  Variable P : section.

  (** ** Promises *)

  Lemma real_offered j group i :
    real (offered T P (promise_state P j) i (map (sorted (promise_state P) (promise_state P j)) group)) =
    offer T P j group i.
  Proof.
    apply real_over_group; intros m; rewrite real_plus; f_equal.
    destruct stops_at; [apply real_zero|apply real_ahead].
  Qed.

  Lemma move_progresses_sound j i m :
    move_progresses T P (promise_state P j) i (pledge_rank P j i) (sorted (promise_state P) (promise_state P j) m)
      = true -> progresses T P j i m.
  Proof.
    intros [Hpays|(b & ([t p] & <- & Hin)%in_map_iff & Hb)%existsb_exists]%orb_prop.
    - left; now apply is_positive_spec.
    - right; exists t; split; [apply leads_to_iff; eauto|].
      apply orb_prop in Hb as [(j' & Hj' & Hlower%orb_prop)%existsb_exists|Hleak%less_spec].
      + right; exists j'; now rewrite <- Nat.ltb_lt, <- is_zero_spec.
      + left; now rewrite real_total, real_one in Hleak.
  Qed.

  Lemma check_moves_sound j group :
    check_moves T P j (map (sorted (promise_state P) (promise_state P j)) group) = None -> moves_obey T P j group.
  Proof.
    intros [Hone%required%is_one_sound [Hmemory%required Hpledges]%both_pass]%both_pass.
    split; [now rewrite real_total, over_map in Hone|intros m t Hm Ht|..].
    1: unfold shares; rewrite <- real_total, <- real_one.
    1: apply at_most_spec, (all_branches_sound _ _ _ _ Hmemory m t Hm Ht).
    all: intros i Hi Hmax Hfinite; generalize (each_below_passes _ _ Hpledges i Hi).
    all: unfold check_pledge; rewrite Hmax, <- real_offered; unfold is_finite in Hfinite.
    all: unfold pledged; destruct (pledge P j i) as [x|]; [|easy].
    - intros [Hvalue%required%at_most_spec Hrank%required]%both_pass; split; [easy|].
      apply orb_prop in Hrank as [[Hzero%is_zero_spec|Hstops]%orb_prop|Hmove]; auto.
      apply existsb_exists in Hmove as (m' & (m & <- & Hm)%in_map_iff & Hmove%move_progresses_sound); eauto.
    - intros [Hahead%required Hvalue%required%at_most_spec]%both_pass; split; [easy|].
      intros Hgoes m t Hm Ht; rewrite Hgoes in Hahead.
      destruct (andb_prop _ _ (all_branches_sound _ _ _ _ Hahead m t Hm Ht)) as [Hfull%is_one_sound Hterms].
      now rewrite real_total in Hfull; rewrite forallb_forall in Hterms.
  Qed.

  Lemma check_promise_sound j : check_pledges T P j = None -> check_promise T P j = None -> promise_rules T P j.
  Proof.
    intros [Hs%required%Nat.ltb_lt Hsigns%required]%both_pass Hwitness.
    split; [easy| |revert Hwitness; apply check_witness_sound; [easy|apply check_moves_sound]].
    intros i Hi; generalize (all_below_sound _ _ Hsigns i Hi); unfold pledged, is_finite.
    destruct (pledge P j i); [now intros Hx%not_negative_spec|].
    rewrite real_zero; destruct is_max; [easy|split; [lra|easy]].
  Qed.

  (** ** Cuts *)

  Lemma covers_sound {A} (l : list A) size weight_of goal masked :
    covers T P l size weight_of goal masked = true -> covered T P l size weight_of goal masked.
  Proof.
    intros [Hsame|Hall]%orb_prop [kind i] [Hi Hkind]%in_entries; simpl.
    - destruct l as [|a [|]]; try easy.
      apply andb_prop in Hsame as [[<-%Nat.eqb_eq Hone%is_plain_one_sound]%andb_prop Hmask].
      simpl; rewrite Hone, (proj1 (negb_true_iff _) (all_below_sound _ _ Hmask i Hi)); lra.
    - destruct (andb_prop _ _ (all_below_sound _ _ Hall i Hi)) as [Hcoefficient Hguard].
      rewrite (over_ext _ _ (fun a => times (size a) (weight P (weight_of a) kind i)))
        by (intros; now rewrite real_times).
      rewrite <- real_total, <- real_zero; unfold weight_at; simpl.
      destruct kind; [|destruct Hkind as [[=]|Hmin]; rewrite Hmin in Hguard].
      all: destruct (masked i); now apply at_most_spec.
  Qed.

  Lemma real_mass w : real (mass T P w) = mass_of T P w.
  Proof.
    unfold mass, mass_of, dot, entries.
    rewrite real_opposite, real_total_below, real_zero, Rplus_0_l, over_flat_map, sum_as_over; f_equal.
    apply over_ext; intros i _; unfold at_costs, weight_at.
    destruct (is_max T i) eqn:Hmax; simpl; rewrite Hmax, ?real_zero, ?real_plus; lra.
  Qed.

  Lemma real_part_bound s m : real (part_bound T P s (sorted (cut_state P) s m)) =
    dot T P (part_weight m) (at_coefficients (reward_at T s (played m))) + onward T (cut_state P) s m (cut_bound P).
  Proof.
    unfold part_bound; rewrite real_total_below, real_ahead, dot_coefficients, Rplus_comm; f_equal.
    apply sum_ext; intros i _; simpl; destruct is_zero eqn:Hzero; [|rewrite real_times; lra].
    apply is_zero_spec in Hzero; rewrite Hzero, real_zero; lra.
  Qed.

  Lemma real_stuck_mass s m rank :
    real (ahead (sorted (cut_state P) s m) (stuck_mass T P rank)) = onward T (cut_state P) s m (stuck T P rank).
  Proof.
    rewrite real_ahead; apply mean_ext; intros; apply over_ext; intros; f_equal.
    unfold stuck_mass, stuck; destruct (_ && _); [apply real_mass|apply real_zero].
  Qed.

  Lemma check_parts_sound j group :
    check_parts T P j (map (sorted (cut_state P) (cut_state P j)) group) = None -> parts_obey T P j group.
  Proof.
    intros [Hweights%required [Hsplit%required Hrest]%both_pass]%both_pass.
    apply both_pass in Hrest as [Hcover%required [Hbound%required%at_most_spec Hrank%required]%both_pass].
    split.
    - rewrite forallb_forall in Hweights; intros m Hm; apply Nat.ltb_lt, (Hweights _ (in_map _ _ _ Hm)).
    - intros e He; generalize (covers_sound _ _ _ _ _ Hsplit e He); now rewrite over_map.
    - intros m t Hm Ht; apply covers_sound, (all_branches_sound _ _ _ _ Hcover m t Hm Ht).
    - now rewrite (real_over_group _ _ _ _ _ (real_part_bound _)) in Hbound.
    - intros Hnegative; apply orb_prop in Hrank as [[Hsign%not_negative_spec|Hpays]%orb_prop|Hless%less_spec].
      + lra.
      + apply existsb_exists in Hpays as (m' & (m & <- & Hm)%in_map_iff & (i & Hi & Hpays)%any_below_sound).
        apply andb_prop in Hpays as [Hr%is_positive_spec [Hw%is_negative_spec|Hw%is_negative_spec]%orb_prop].
        all: left; exists m; eexists; exists i; repeat split; eassumption.
      + right; rewrite real_mass in Hless.
        now rewrite (real_over_group _ _ _ _ _ (fun m => real_stuck_mass _ m _)) in Hless.
  Qed.

  Lemma check_cut_sound j : check_cut_line T P j = None -> check_cut T P j = None -> cut_rules T P j.
  Proof.
    intros [Hs%Nat.ltb_lt Hw%Nat.ltb_lt]%required%andb_prop Hwitness.
    split; [easy..|revert Hwitness; apply check_witness_sound; [easy|apply check_parts_sound]].
  Qed.

  Lemma check_section_sound : check_section T P = None -> section_rules T P.
  Proof.
    intros [Hweights [Hpledges [Hlines [Hpromises Hcuts]%both_pass]%both_pass]%both_pass]%both_pass; split.
    - intros w kind i Hw Hi.
      generalize (all_below_sound _ _ (required _ _ (each_item_passes _ _ _ Hweights w Hw)) i Hi); cbv zeta.
      unfold weight_at; destruct is_max; simpl.
      + intros [Hc%not_negative_spec Hguard%is_zero_spec]%andb_prop; destruct kind; lra.
      + intros [Hc%not_positive_spec Hguard%not_positive_spec]%andb_prop; now destruct kind.
    - intros j Hj; apply check_promise_sound; eapply each_item_passes; eassumption.
    - intros j Hj; apply check_cut_sound; eapply each_item_passes; eassumption.
  Qed.
End Section.
