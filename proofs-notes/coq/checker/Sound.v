(** * The checker is sound *)

From Coq Require Import Reals List Lra Lia Psatz.
From Mobvi Require Import Spec general.Sums general.Filters general.Choice.
From Mobvi Require Import checker.Number checker.ListSums checker.Loops checker.Format checker.Check.
From Mobvi Require Import checker.Rules checker.Reflect checker.Memory checker.Inner checker.Outer.
Import ListNotations.
Open Scope R_scope.

Section Sound.
  Variable T : tables.
  Local Notation g := (game_of T).
  Local Notation n := (payoff_count T).

  Lemma payoffs_length : length (payoffs_of T) = n.
  Proof. unfold payoffs_of; now rewrite map_length, seq_length. Qed.

  Lemma payoff_at i f : nth_error (payoffs_of T) i = Some f <-> (i < n)%nat /\ f = payoff_of T i.
  Proof.
    assert (Hnth : (i < n)%nat -> nth_error (payoffs_of T) i = Some (payoff_of T i)).
    { intros Hi; apply map_nth_error; rewrite (nth_error_nth' _ O), seq_nth; now rewrite ?seq_length. }
    split; [intros Hf|now intros [Hi%Hnth ->]].
    assert (Hi : (i < n)%nat) by (rewrite <- payoffs_length; apply nth_error_Some; congruence).
    split; [easy|]. rewrite (Hnth Hi) in Hf; congruence.
  Qed.

  (** ** The bounds come from sections that obey the rules *)

  Definition promised (point : list number) (q : node) : Prop :=
    exists P j, q = Some (P, j) /\ lies_at T (initial T) q /\ point = tabulate n (fun i => pledged P i j) /\
      forall i, (i < n)%nat -> is_finite P i j = true.

  Definition cut_out (H : half_space) : Prop :=
    exists P j, section_rules T P /\ (j < cut_count P)%nat /\ cut_state P j = initial T /\
      H = {| normal := tabulate n (weight P (cut_weight P j) Coefficient); offset := cut_bound P j |}.

  Definition justified (B : bounds) : Prop :=
    game_rules T /\ (forall point, In point (points B) -> exists q, promised point q) /\
    forall H, In H (half_spaces B) -> cut_out H.

  Lemma accepted_justified sections : forall B, check T sections = Accepted B -> justified B.
  Proof.
    unfold check; induction sections as [|P sections IH] using rev_ind; intros B.
    - unfold start; simpl; destruct (check_game T) as [[]|] eqn:Hgame; [easy|]. intros [= <-].
      split; [now apply check_game_sound|easy].
    - rewrite fold_left_app; simpl; destruct fold_left as [B0|]; [|easy]; simpl.
      destruct (IH B0 eq_refl) as (HT & Hpoints & Hcuts).
      destruct (check_section T P) as [[]|] eqn:HP; [easy|]; apply (check_section_sound T HT) in HP.
      intros [= <-]; split; [easy|split].
      + intros point [Hold|(j & Hj & [Hat%Nat.eqb_eq Hfinite]%andb_prop & ->)]%in_collect; [auto|].
        exists (Some (P, j)), P, j; simpl; auto 6 using (all_below_sound _ _ Hfinite).
      + intros H [Hold|(j & Hj & Hat%Nat.eqb_eq & ->)]%in_collect; [auto|now exists P, j].
  Qed.

  Variable B : bounds.
  Hypothesis HB : justified B.
  Let HT := proj1 HB.

  Lemma inner_achievable x : inner_bound (payoffs_of T) B x -> achievable g (payoffs_of T) (initial T) x.
  Proof.
    intros (c & Hc & Hone & Hx); set (m := length (points B)) in *.
    destruct (guarded_choice None (fun j => (j < m)%nat) (fun j => promised (nth j (points B) [])))
      as [q Hq]; [intros j Hj; now apply HB, nth_In|].
    set (first := map (fun j => (q j, c j)) (seq 0 m)).
    assert (Hweigh : forall f, weigh first f = sum m (fun j => c j * f (q j)))
      by (intros; unfold weigh, first; now rewrite over_map, sum_as_over).
    pose proof (witnesses_form_machine T HT) as Hmachine.
    exists (imitation g (lies_at T) (choice T) (update T) first).
    split; [apply imitation_is_strategy; [apply HT|easy]|]; intros tau Htau i f Hf.
    specialize (Hx i f Hf); apply payoff_at in Hf as [Hi ->].
    assert (Hexpected : forall k,
      expected g (payoff_of T i) (imitation g (lies_at T) (choice T) (update T) first) tau k [] (initial T) =
      sum m (fun j => c j * earned T tau i k [] (initial T) (q j))).
    { intros k; rewrite <- Hweigh; etransitivity; [|apply (imitation_earns g _ _ _ first Hmachine _ tau k [])].
      - unfold size; simpl belief; now rewrite Hweigh, sum_scale_r, Hone, !Rmult_1_l.
      - intros q' w (j & [= <- <-] & [_ Hj]%in_seq)%in_map_iff. destruct (Hq j Hj) as (_ & _ & _ & Hlies & _); auto. }
    unfold meets; simpl sense_of in *; destruct (sense_at T i) eqn:Hsense.
    - intros eps Heps.
      destruct (eventually_witness (fun k => forall j, (j < m)%nat ->
        coordinate (nth j (points B) []) i <= earned T tau i k [] (initial T) (q j) + eps)) as [k Hk].
      + apply filter_below; intros j (P & j' & -> & (HP & Hj' & <-) & -> & _)%Hq.
        unfold coordinate; rewrite nth_tabulate by easy.
        assert (Hmax : is_max T i = true) by (unfold is_max; now rewrite Hsense).
        because (gain_kept T HT tau i Htau Hi P HP Hmax j' eps Hj' Heps); intros; lra.
      + exists k; rewrite Hexpected; generalize (combination_le_plus m c _ _ eps (conj Hc Hone) Hk); lra.
    - intros k; rewrite Hexpected; eapply Rle_trans; [|exact Hx]; apply combination_le; [easy|].
      intros j (P & j' & -> & (HP & Hj' & <-) & -> & Hfinite)%Hq.
      unfold coordinate; rewrite nth_tabulate by easy. apply cost_kept; auto. unfold is_max; now rewrite Hsense.
  Qed.

  Lemma achievable_outer x : achievable g (payoffs_of T) (initial T) x -> outer_bound (payoffs_of T) B x.
  Proof.
    intros (sigma & Hsigma & Hx); exists (fun i => Rmax (x i) 0); rewrite payoffs_length; repeat split.
    - intros i f Hf; generalize (Hx sigma Hsigma i f Hf); unfold meets; destruct (sense_of f); [intros; apply Rmax_l|].
      intros Hcost; apply Rmax_lub; [lra|apply (Hcost O)].
    - intros; apply Rmax_r.
    - intros H (P & j & HP & Hj & Hat & ->)%HB; simpl; unfold coordinate.
      erewrite sum_ext by (intros; now rewrite nth_tabulate). apply (cut_holds T P HT HP sigma Hsigma j _ Hj).
      intros i tau Hi Htau; rewrite Hat; generalize (Hx tau Htau i _ (proj2 (payoff_at i _) (conj Hi eq_refl))).
      unfold meets; destruct sense_of; [|intros Hcost k; apply (Rle_trans _ _ _ (Hcost k)), Rmax_l].
      apply Rmax_case; [easy|]. intros _ eps Heps; exists O; simpl; lra.
  Qed.

  Lemma all_well_formed : well_formed g /\ (initial T < states g)%nat /\
    forall f, In f (payoffs_of T) -> well_formed_payoff g f.
  Proof. split; [apply HT|split; [apply HT|]]. intros f [i [Hi ->]%payoff_at]%In_nth_error; now apply HT. Qed.
End Sound.
