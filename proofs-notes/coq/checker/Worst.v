(** * The worst that Minimizer can do to one payoff

    Fix Maximizer's strategy. Over a finite horizon the worst case follows from a recursion. If the
    strategy meets a threshold, then these worst cases do too, in the limit. *)

From Coq Require Import Reals List Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Sums general.Filters general.Choice.
Import ListNotations.
Open Scope R_scope.

(** [x] is no better for Maximizer than [y]. *)
Definition worse (sn : sense) (x y : R) : Prop := match sn with Maximize => x <= y | Minimize => y <= x end.

Lemma worse_total sn x y : {worse sn x y} + {worse sn y x}.
Proof. destruct sn, (Rle_dec x y); simpl; auto; [right|left]; lra. Qed.

Fixpoint worst_among (sn : sense) (n : nat) (Q : nat -> R) : nat :=
  match n with
  | O => O
  | S m => let a := worst_among sn m Q in if worse_total sn (Q a) (Q m) then a else m
  end.

Lemma worst_among_below sn n Q : (0 < n)%nat -> (worst_among sn n Q < n)%nat.
Proof.
  induction n as [|n IH]; [lia|]; intros _; simpl. destruct worse_total; [|lia]. destruct n; [simpl|]; lia.
Qed.

Lemma worst_among_worse sn n Q a : (a < n)%nat -> worse sn (Q (worst_among sn n Q)) (Q a).
Proof.
  induction n as [|n IH]; [lia|]; intros Ha; simpl.
  destruct (Nat.eq_dec a n) as [->|Hne]; [clear IH|specialize (IH ltac:(lia))].
  all: destruct worse_total, sn; simpl in *; lra.
Qed.

Section Worst.
  Variables (g : game) (f : payoff) (sigma : strategy).
  Hypotheses (Hg : well_formed g) (Hf : well_formed_payoff g f) (Hsigma : is_strategy g sigma).

  Definition after (V : history -> state -> R) (h : history) (s : state) (a : action) : R :=
    reward f s a + if stops f s then 0 else mean (delta g s a) (V ((s, a) :: h)).

  Definition reply (V : history -> state -> R) (h : history) (s : state) : action :=
    worst_among (sense_of f) (actions g s) (after V h s).

  Fixpoint worst (k : nat) (h : history) (s : state) : R :=
    match k with
    | O => 0
    | S k' =>
        match owner g s with
        | Maximizer => sum (actions g s) (fun a => sigma h s a * after (worst k') h s a)
        | Minimizer => after (worst k') h s (reply (worst k') h s)
        end
    end.

  Lemma reply_exists V h s : (s < states g)%nat -> (reply V h s < actions g s)%nat.
  Proof. intros Hs; now apply worst_among_below, has_action. Qed.

  Lemma after_le V V' h s a : (s < states g)%nat -> (a < actions g s)%nat ->
    (forall t, (t < states g)%nat -> V ((s, a) :: h) t <= V' ((s, a) :: h) t) -> after V h s a <= after V' h s a.
  Proof.
    intros Hs Ha Hle; apply Rplus_le_compat_l; destruct (stops f s); [lra|].
    apply mean_le; [now apply delta_stochastic|eauto using successor_state].
  Qed.

  Lemma after_nonneg V h s a : (s < states g)%nat -> (a < actions g s)%nat ->
    (forall h t, (t < states g)%nat -> 0 <= V h t) -> 0 <= after V h s a.
  Proof.
    intros Hs Ha HV; apply Rplus_le_le_0_compat; [now apply Hf|]; destruct (stops f s); [lra|].
    apply mean_at_least; [now apply delta_stochastic|eauto using successor_state].
  Qed.

  Lemma worst_nonneg k : forall h s, (s < states g)%nat -> 0 <= worst k h s.
  Proof.
    induction k as [|k IH]; intros h s Hs; simpl; [lra|]. destruct (owner g s).
    - apply (combination_at_least _ _ _ _ (Hsigma h s Hs)); intros; now apply after_nonneg.
    - apply after_nonneg; auto using reply_exists.
  Qed.

  (** Minimizer's strategy that always takes the action [pick h s]. *)
  Section Pure.
    Variable pick : history -> state -> action.
    Hypothesis Hpick : forall h s, (s < states g)%nat -> (pick h s < actions g s)%nat.

    Definition pure : strategy := fun h s => dirac (pick h s).

    Lemma pure_is_strategy : is_strategy g pure.
    Proof. intros h s Hs; now apply dirac_coefficients, Hpick. Qed.

    Lemma expected_pure k h s : (s < states g)%nat -> expected g f sigma pure (S k) h s =
      match owner g s with
      | Maximizer => sum (actions g s) (fun a => sigma h s a * after (expected g f sigma pure k) h s a)
      | Minimizer => after (expected g f sigma pure k) h s (pick h s)
      end.
    Proof.
      intros Hs; simpl; unfold play; destruct (owner g s); [easy|].
      now apply (sum_dirac _ _ (after (expected g f sigma pure k) h s)), Hpick.
    Qed.
  End Pure.

  Variables (s0 : state) (x : R).
  Hypothesis Hs0 : (s0 < states g)%nat.
  Hypothesis Hmeets : forall tau, is_strategy g tau -> meets g f sigma tau s0 x.

  Theorem worst_cost_met : sense_of f = Minimize -> forall K, worst K [] s0 <= x.
  Proof.
    intros Hsense K; set (pick h s := reply (worst (K - S (length h))) h s).
    assert (Hpick : forall h s, (s < states g)%nat -> (pick h s < actions g s)%nat) by (intros; now apply reply_exists).
    generalize (Hmeets _ (pure_is_strategy pick Hpick)); unfold meets; rewrite Hsense.
    intros Hbound; eapply Rle_trans; [|apply (Hbound K)].
    enough (Hreplies : forall k h s, (s < states g)%nat -> (k + length h = K)%nat ->
      worst k h s <= expected g f sigma (pure pick) k h s) by (apply Hreplies; simpl; lia).
    induction k as [|k IH]; intros h s Hs HK; [simpl; lra|]. rewrite expected_pure by easy; simpl worst.
    assert (Hafter : forall a, (a < actions g s)%nat ->
      after (worst k) h s a <= after (expected g f sigma (pure pick) k) h s a).
    { intros a Ha; apply after_le; [easy..|]. intros; apply IH; simpl; lia. }
    destruct (owner g s); [now apply combination_le; [apply Hsigma|]|].
    unfold pick at 2; replace (K - S (length h))%nat with k by lia. now apply Hafter, reply_exists.
  Qed.

  Hypothesis Hsense : sense_of f = Maximize.

  Lemma worst_grows k : forall k' h s, (s < states g)%nat -> (k <= k')%nat -> worst k h s <= worst k' h s.
  Proof.
    induction k as [|k IH]; intros k' h s Hs Hk; [now apply worst_nonneg|]. destruct k' as [|k']; [lia|]; simpl.
    assert (Hafter : forall a, (a < actions g s)%nat -> after (worst k) h s a <= after (worst k') h s a).
    { intros a Ha; apply after_le; [easy..|]. intros; apply IH; lia. }
    destruct (owner g s); [now apply combination_le; [apply Hsigma|]|].
    eapply Rle_trans; [|now apply Hafter, reply_exists]. unfold reply at 1; rewrite Hsense.
    now apply (worst_among_worse Maximize), reply_exists.
  Qed.

  (** There are finitely many actions, so one of them is the worst reply for infinitely many horizons. *)
  Lemma lasting_reply h s : (s < states g)%nat ->
    exists a, (a < actions g s)%nat /\ ~ eventually (fun k => reply (worst k) h s <> a).
  Proof.
    intros Hs; apply NNPP; intros Hnone.
    destruct (eventually_witness (fun k => forall a, (a < actions g s)%nat -> reply (worst k) h s <> a)) as [k Hk].
    - apply filter_below; intros a Ha; apply NNPP; eauto.
    - now apply (Hk _ (reply_exists (worst k) h s Hs)).
  Qed.

  Theorem worst_gain_met eps : 0 < eps -> eventually (fun k => x - eps <= worst k [] s0).
  Proof.
    intros Heps.
    destruct (guarded_choice O (fun hs => (snd hs < states g)%nat) _ (fun hs => lasting_reply (fst hs) (snd hs)))
      as [lasting Hlasting].
    set (pick h s := lasting (h, s)).
    pose proof (fun h s Hs => proj1 (Hlasting (h, s) Hs)) as Hpick.
    generalize (Hmeets _ (pure_is_strategy pick Hpick)); unfold meets; rewrite Hsense.
    intros Hlimit; destruct (Hlimit eps Heps) as [M HM].
    enough (Hcaught : forall m h s, (s < states g)%nat ->
      eventually (fun k => expected g f sigma (pure pick) m h s <= worst k h s))
      by (because (Hcaught M [] s0 Hs0); intros; lra).
    induction m as [|m IH]; intros h s Hs; [apply filter_all; intros; now apply worst_nonneg|].
    assert (Hafter : eventually (fun k => forall a, (a < actions g s)%nat ->
      after (expected g f sigma (pure pick) m) h s a <= after (worst k) h s a)).
    { apply filter_below; intros a Ha. because (filter_below (states g) _ (IH ((s, a) :: h))).
      intros k; now apply after_le. }
    destruct (classic (exists k, expected g f sigma (pure pick) (S m) h s <= worst k h s)) as [[K HK]|Hnever].
    { exists K; intros k Hk; generalize (worst_grows K k h s Hs Hk); lra. }
    destruct (proj2 (Hlasting (h, s) Hs)); because Hafter; intros k Hk Hreply; simpl in Hreply.
    apply Hnever; exists (S k); rewrite expected_pure by easy; simpl worst.
    destruct (owner g s); [now apply combination_le; [apply Hsigma|]|]. rewrite Hreply; now apply Hk, Hpick.
  Qed.
End Worst.
