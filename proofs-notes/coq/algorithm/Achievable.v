(** * What the Bellman operator computes

    Lemmas 2 and 3 and Theorem 4 of [foundations.md]: the lower bounds are achievable by
    strategies, and every achievable point is a limit of their points. *)

From Coq Require Import Reals List Lra Lia ClassicalEpsilon.
From Mobvi Require Import Spec general.Sums general.Choice general.Filters general.Sequences.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets algorithm.Bellman.
Import ListNotations.
Open Scope R_scope.

Section Achievable.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).
  Local Notation probability i := (expected G (reach (targets G i))).
  Local Hint Resolve delta_stochastic successor_state has_action : core.

  (** ** The lower bounds *)

  Lemma lower_regular k : regular_bound G (lower G k).
  Proof. induction k; [intros s _; apply origin_regular|now apply bellman_regular]. Qed.

  Lemma lower_grows k : below G (lower G k) (lower G (S k)).
  Proof.
    induction k; [|now apply bellman_monotone].
    intros s Hs; now apply origin_least, lower_regular.
  Qed.

  Lemma lower_monotone k l : (k <= l)%nat -> below G (lower G k) (lower G l).
  Proof. induction 1 as [|l _ IH]; intros s Hs x Hx; [easy|]. now apply lower_grows, IH. Qed.

  (** ** The specification, for reachability *)

  Lemma achievable_iff s x :
    achievable G (objectives G) s x <->
    exists sigma, is_strategy G sigma /\ forall tau, is_strategy G tau ->
      forall i, (i < n)%nat -> sup_at_least (fun k => probability i sigma tau k [] s) (x i).
  Proof.
    assert (Hnth : forall i, (i < n)%nat -> nth_error (objectives G) i = Some (reach (targets G i))).
    { intros i Hi; apply (map_nth_error (fun j => reach (targets G j))).
      rewrite (nth_error_nth' _ O), seq_nth; now rewrite ?seq_length. }
    split; intros (sigma & Hsigma & Hmeets); exists sigma; (split; [easy|]); intros tau Htau i.
    - intros Hi; apply (Hmeets tau Htau i _ (Hnth i Hi)).
    - intros f Hf. assert (Hi : (i < length (objectives G))%nat) by (apply nth_error_Some; congruence).
      unfold objectives in Hi; rewrite map_length, seq_length in Hi.
      rewrite Hnth in Hf by easy; injection Hf as <-. now apply Hmeets.
  Qed.

  Lemma play_coefficients sigma tau h s : is_strategy G sigma -> is_strategy G tau ->
    (s < states G)%nat -> coefficients (actions G s) (play G sigma tau h s).
  Proof. intros Hsigma Htau Hs; unfold play; destruct (owner G s); [apply Hsigma|apply Htau]; easy. Qed.

  Lemma probability_step i sigma tau k h s : is_strategy G sigma -> is_strategy G tau ->
    (s < states G)%nat ->
    probability i sigma tau (S k) h s =
    if targets G i s then 1
    else sum (actions G s) (fun a =>
      play G sigma tau h s a * mean (delta G s a) (probability i sigma tau k ((s, a) :: h))).
  Proof.
    intros Hsigma Htau Hs; simpl; destruct (targets G i s).
    - rewrite combination_const; [lra|now apply play_coefficients].
    - apply sum_ext; intros; now rewrite Rplus_0_l.
  Qed.

  (** ** Lemma 2, one half: a point of L is a promise that Maximizer can keep *)

  (** At [s], Maximizer mixes actions by [c], and promises [y a t] after action [a] leads to [t]. *)
  Definition keeps (X : bound) (s : state) (x : vector)
      (c : action -> R) (y : action -> state -> vector) : Prop :=
    (forall a t p, (a < actions G s)%nat -> In (t, p) (delta G s a) -> X t (y a t)) /\
    forall i, (i < n)%nat -> targets G i s = false ->
      match owner G s with
      | Maximizer => x i <= sum (actions G s) (fun a => c a * mean (delta G s a) (fun t => y a t i))
      | Minimizer => forall a, (a < actions G s)%nat -> x i <= mean (delta G s a) (fun t => y a t i)
      end.

  Lemma bellman_keeps X s x : regular_bound G X -> (s < states G)%nat -> bellman G X s x ->
    exists c y, coefficients (actions G s) c /\ keeps X s x c y.
  Proof.
    intros HX Hs Hx.
    assert (Hsplit : forall z : action -> vector,
      (forall a, (a < actions G s)%nat -> action_set G X s a (z a)) ->
      exists y : action -> state -> vector, forall a, (a < actions G s)%nat ->
        (forall t p, In (t, p) (delta G s a) -> X t (y a t)) /\
        forall i, (i < n)%nat -> targets G i s = false -> z a i <= mean (delta G s a) (fun t => y a t i)).
    { intros z Hz. exact (guarded_choice (fun _ => zero) _ _
        (fun a Ha => proj2 (proj1 (action_set_iff G HG X HX s a (z a) Hs Ha) (Hz a Ha)))). }
    unfold keeps, bellman in *; destruct (owner G s).
    - apply hull_mixtures in Hx; [|intros; now apply action_set_regular].
      destruct Hx as (c & z & Hc & [y Hy]%Hsplit & Hx). exists c, y; split; [easy|split].
      + intros a t p Ha; now apply Hy.
      + intros i Hi Hno; rewrite Hx by easy. apply combination_le; [easy|]. intros a Ha; now apply Hy.
    - destruct (Hsplit (fun _ => x) Hx) as [y Hy].
      exists (dirac O), y; split; [apply dirac_coefficients; auto|split].
      + intros a t p Ha; now apply Hy.
      + intros i Hi Hno a Ha; now apply Hy.
  Qed.

  Section Promises.
    (** How to keep the promise [x] at [s] with [k + 1] steps left. *)
    Variable plan : nat * state * vector -> (action -> R) * (action -> state -> vector).
    Hypothesis Hplan : forall k s x, (s < states G)%nat ->
      coefficients (actions G s) (fst (plan (k, s, x))) /\
      (lower G (S k) s x -> keeps (lower G k) s x (fst (plan (k, s, x))) (snd (plan (k, s, x)))).
    Variables (horizon : nat) (first : vector).

    Fixpoint promise (h : history) (t : state) : vector :=
      match h with
      | [] => first
      | (s, a) :: past => snd (plan ((horizon - S (length past))%nat, s, promise past s)) a t
      end.

    Definition keeper : strategy := fun h s => fst (plan ((horizon - S (length h))%nat, s, promise h s)).

    Lemma keeper_is_strategy : is_strategy G keeper.
    Proof. intros h s Hs; now apply Hplan. Qed.

    Lemma promise_kept tau i : is_strategy G tau -> (i < n)%nat ->
      forall k h s, (s < states G)%nat -> (length h + k = horizon)%nat ->
        lower G k s (promise h s) -> promise h s i <= probability i keeper tau k h s.
    Proof.
      intros Htau Hi; induction k as [|k IH]; intros h s Hs Hlength Hin; [right; now apply Hin|].
      rewrite probability_step by auto using keeper_is_strategy.
      destruct (targets G i s) eqn:Htarget; [now apply (regular_box n _ (lower_regular (S k) s Hs))|].
      assert (Hleft : (horizon - S (length h))%nat = k) by lia.
      destruct (Hplan k s (promise h s) Hs) as [Hc Hkeeps]; destruct (Hkeeps Hin) as [Hy Hx].
      specialize (Hx i Hi Htarget).
      assert (Hnext : forall a, (a < actions G s)%nat ->
        mean (delta G s a) (fun t => snd (plan (k, s, promise h s)) a t i) <=
        mean (delta G s a) (probability i keeper tau k ((s, a) :: h))).
      { intros a Ha; apply mean_le; [auto|]. intros t p Ht.
        specialize (IH ((s, a) :: h) t); simpl in IH; rewrite Hleft in IH. apply IH; eauto; lia. }
      unfold play; destruct (owner G s).
      - eapply Rle_trans; [exact Hx|]. unfold keeper at 1; rewrite Hleft. now apply combination_le.
      - apply combination_at_least; [now apply Htau|]. intros a Ha; eapply Rle_trans; eauto.
    Qed.
  End Promises.

  Theorem lower_achievable k : below G (lower G k) (achievable_set G).
  Proof.
    destruct (choice (fun '(k, s, x) cy => (s < states G)%nat -> coefficients (actions G s) (fst cy) /\
      (lower G (S k) s x -> keeps (lower G k) s x (fst cy) (snd cy)))) as [plan Hplan].
    { intros [[l s] x]; destruct (classic ((s < states G)%nat /\ lower G (S l) s x)) as [[Hs Hx]|Hno].
      - destruct (bellman_keeps _ s x (lower_regular l) Hs Hx) as (c & y & Hc & Hy); now exists (c, y).
      - exists (dirac O, fun _ _ => zero); intros Hs; split; [apply dirac_coefficients; auto|tauto]. }
    pose proof (fun k s x => Hplan (k, s, x)) as Hkeeps; cbv beta iota in Hkeeps.
    intros s Hs x Hx; split; [intros i Hi; now apply (regular_box n _ (lower_regular k s Hs))|].
    apply achievable_iff; exists (keeper plan k x); split; [now apply keeper_is_strategy|].
    intros tau Htau i Hi eps Heps; exists k.
    generalize (promise_kept plan Hkeeps k x tau i Htau Hi k [] s Hs eq_refl Hx); simpl; lra.
  Qed.

  (** ** What a fixed strategy guarantees *)

  Section Guarantee.
    Variable sigma : strategy.
    Hypothesis Hsigma : is_strategy G sigma.

    (** The recursion of the notes for objective [i], from the values [v] one step later. *)
    Definition backup (i : nat) (v : history -> state -> R) (h : history) (s : state) : R :=
      let after a := mean (delta G s a) (v ((s, a) :: h)) in
      if targets G i s then 1
      else match owner G s with
           | Maximizer => sum (actions G s) (fun a => sigma h s a * after a)
           | Minimizer => minimum (actions G s - 1) after
           end.

    Fixpoint guarantee (k : nat) (i : nat) : history -> state -> R :=
      match k with
      | O => fun _ _ => 0
      | S k' => backup i (guarantee k' i)
      end.

    Lemma backup_monotone i v w : (forall h s, (s < states G)%nat -> v h s <= w h s) ->
      forall h s, (s < states G)%nat -> backup i v h s <= backup i w h s.
    Proof.
      intros Hvw h s Hs; pose proof (has_action G HG s Hs) as Hsome.
      assert (Hafter : forall a, (a < actions G s)%nat ->
        mean (delta G s a) (v ((s, a) :: h)) <= mean (delta G s a) (w ((s, a) :: h))).
      { intros a Ha; apply mean_le; eauto. }
      unfold backup; destruct (targets G i s); [lra|destruct (owner G s)].
      - apply combination_le; [now apply Hsigma|easy].
      - apply minimum_monotone; intros a Ha; apply Hafter; lia.
    Qed.

    Lemma backup_const i c h s : (s < states G)%nat ->
      backup i (fun _ _ => c) h s = if targets G i s then 1 else c.
    Proof.
      intros Hs; pose proof (has_action G HG s Hs) as Hsome.
      unfold backup; destruct (targets G i s); [easy|destruct (owner G s)].
      - rewrite <- (combination_const _ _ c (Hsigma h s Hs)) at 1.
        apply sum_ext; intros a Ha; rewrite mean_const; auto.
      - destruct (minimum_attained (actions G s - 1) (fun a : action => mean (delta G s a) (fun _ => c)))
          as (a & Ha & ->).
        apply mean_const, delta_stochastic; auto; lia.
    Qed.

    Lemma guarantee_range k i : forall h s, (s < states G)%nat -> 0 <= guarantee k i h s <= 1.
    Proof.
      induction k as [|k IH]; intros h s Hs; simpl; [lra|].
      generalize (backup_monotone i _ _ (fun h s Hs => proj1 (IH h s Hs)) h s Hs)
                 (backup_monotone i _ _ (fun h s Hs => proj2 (IH h s Hs)) h s Hs).
      rewrite !backup_const by easy; destruct (targets G i s); lra.
    Qed.

    Lemma guarantee_grows k i : forall h s, (s < states G)%nat ->
      guarantee k i h s <= guarantee (S k) i h s.
    Proof. induction k; [intros; now apply (guarantee_range 1)|now apply backup_monotone]. Qed.

    (** Lemma 2, the other half. *)
    Lemma guarantee_lower k : forall h s, (s < states G)%nat -> lower G k s (fun i => guarantee k i h s).
    Proof.
      induction k as [|k IH]; intros h s Hs; [easy|].
      pose (z := fun a i =>
        if targets G i s then 1 else mean (delta G s a) (guarantee k i ((s, a) :: h))).
      assert (Hz : forall a, (a < actions G s)%nat -> action_set G (lower G k) s a (z a)).
      { intros a Ha; apply action_set_iff; auto using lower_regular. unfold z; split.
        - intros i _; destruct (targets G i s); [lra|].
          split; [apply mean_at_least|apply mean_at_most]; auto; intros; apply guarantee_range; eauto.
        - exists (fun t i => guarantee k i ((s, a) :: h) t); split; [eauto|].
          intros i _ ->; apply Rle_refl. }
      simpl; unfold bellman; destruct (owner G s) eqn:Howner.
      - destruct (Hsigma h s Hs) as [Hnonneg Hone].
        exists (actions G s), (sigma h s), z; repeat split; eauto.
        intros i _; unfold backup, z; rewrite Howner; destruct (targets G i s); [|easy].
        now rewrite combination_const.
      - intros a Ha; apply (regular_down n) with (z a); auto using action_set_regular, lower_regular.
        intros i _; split; [now apply (guarantee_range (S k))|].
        unfold backup, z; rewrite Howner; destruct (targets G i s); [lra|].
        apply (minimum_le _ (fun b => mean (delta G s b) (guarantee k i ((s, b) :: h)))); lia.
    Qed.

    (** The guarantees grow to a solution of the recursion. *)
    Lemma guarantee_limit i : exists u, forall h s, (s < states G)%nat ->
      Un_cv (fun k => guarantee k i h s) (u h s) /\ u h s = backup i u h s.
    Proof.
      destruct (guarded_choice 0 (fun hs => snd hs < states G)%nat
        (fun hs => Un_cv (fun k => guarantee k i (fst hs) (snd hs)))) as [u Hu].
      { intros [h s] Hs; destruct (growing_cv (fun k => guarantee k i h s)) as [x Hx]; [| |eauto].
        - intros k; now apply guarantee_grows.
        - exists 1; intros x [k ->]; now apply guarantee_range. }
      exists (fun h s => u (h, s)); intros h s Hs; split; [now apply (Hu (h, s))|].
      apply (UL_sequence (fun k => guarantee (S k) i h s)).
      { apply (limit_subsequence (fun k => guarantee k i h s)); [auto|now apply (Hu (h, s))]. }
      assert (Hafter : forall a, (a < actions G s)%nat ->
        Un_cv (fun k => mean (delta G s a) (guarantee k i ((s, a) :: h)))
              (mean (delta G s a) (fun t => u ((s, a) :: h, t)))).
      { intros a Ha; apply limit_mean; intros t p Ht; apply (Hu (_, t)); simpl; eauto. }
      simpl; unfold backup; destruct (targets G i s); [apply limit_const|destruct (owner G s)].
      - apply limit_sum; intros a Ha; apply CV_mult; [apply limit_const|auto].
      - apply limit_minimum; intros a Ha; apply Hafter. generalize (has_action G HG s Hs); lia.
    Qed.

    (** Lemma 3: Minimizer holds objective [i] to that limit, by actions that attain its minima. *)
    Lemma best_reply i s : (s < states G)%nat -> exists tau limit, is_strategy G tau /\
      Un_cv (fun k => guarantee k i [] s) limit /\ forall k, probability i sigma tau k [] s <= limit.
    Proof.
      destruct (guarantee_limit i) as [u Hu].
      destruct (choice _ (fun hs : history * state => minimum_attained (actions G (snd hs) - 1)
        (fun a : action => mean (delta G (snd hs) a) (u ((snd hs, a) :: fst hs))))) as [best Hbest].
      assert (Haction : forall h t, (t < states G)%nat -> (best (h, t) < actions G t)%nat).
      { intros h t Ht; generalize (proj1 (Hbest (h, t))) (has_action G HG t Ht); simpl; lia. }
      pose (tau := fun h t => dirac (best (h, t))).
      assert (Htau : is_strategy G tau) by (intros h t Ht; apply dirac_coefficients; auto).
      intros Hs; exists tau, (u [] s); split; [easy|split; [now apply Hu|]].
      intros k; generalize (@nil (state * action)); revert s Hs.
      induction k as [|k IH]; intros s Hs h; destruct (Hu h s Hs) as [Hlimit Hsolves].
      - revert Hlimit; apply limit_at_least; intros k; now apply guarantee_range.
      - rewrite probability_step, Hsolves by easy; unfold backup, play.
        destruct (targets G i s); [lra|destruct (owner G s)].
        + apply combination_le; [now apply Hsigma|]. intros a Ha; apply mean_le; eauto.
        + destruct (Hbest (h, s)) as [_ Hmin]; eapply Rle_trans; [|right; symmetry; exact Hmin]; simpl.
          unfold tau at 1; rewrite sum_dirac by auto. apply mean_le; eauto.
    Qed.
  End Guarantee.

  (** ** Theorem 4 *)

  Theorem achievable_approached s x eta : (s < states G)%nat -> achievable_set G s x -> 0 < eta ->
    exists k y, lower G k s y /\ forall i, (i < n)%nat -> x i <= y i + eta.
  Proof.
    intros Hs [_ (sigma & Hsigma & Hmeets)%achievable_iff] Heta.
    destruct (filter_below (F := eventually) n (fun i k => x i <= guarantee sigma k i [] s + eta)) as [k Hk].
    - intros i Hi; destruct (best_reply sigma Hsigma i s Hs) as (tau & limit & Htau & Hlimit & Hheld).
      destruct (Hmeets tau Htau i Hi (eta / 2)) as [l Hl]; [lra|]. specialize (Hheld l).
      destruct (Hlimit (eta / 2)) as [K HK]; [lra|].
      exists K; intros k Hk%HK%Rabs_def2; lra.
    - exists k, (fun i => guarantee sigma k i [] s); split; [now apply guarantee_lower|now apply Hk].
  Qed.

  (** A regular bound that contains every lower bound contains the closure of A. *)
  Lemma achievable_below_limit U : regular_bound G U -> (forall k, below G (lower G k) U) ->
    below G (achievable_closure G) U.
  Proof.
    intros HU Hlower s Hs x Hx; apply (regular_closed n _ (HU s Hs)).
    revert Hx; apply closure_monotone; clear x; intros x Hx.
    apply (regular_approached n); [auto|apply Hx|]. intros eta Heta.
    destruct (achievable_approached s x eta Hs Hx Heta) as (k & y & Hy & Hnear).
    exists y; split; [now apply (Hlower k)|easy].
  Qed.

  Theorem closure_below_prefixpoint U : regular_bound G U -> below G (bellman G U) U ->
    below G (achievable_closure G) U.
  Proof.
    intros HU Hinvariant; apply achievable_below_limit; [easy|].
    induction k as [|k IH]; intros s Hs; [now apply origin_least, HU|].
    intros x Hx; apply Hinvariant; [easy|]. now apply (bellman_monotone G HG (lower G k)).
  Qed.

  Corollary achievable_below_prefixpoint U : regular_bound G U -> below G (bellman G U) U ->
    below G (achievable_set G) U.
  Proof. intros HU Hinvariant s Hs x Hx; now apply closure_below_prefixpoint, closure_base. Qed.

  (** ** Theorem 12, part 1: where the graph says so, a lower bound becomes positive *)

  Lemma can_reach_lower i s : (i < n)%nat -> can_reach G i s -> (s < states G)%nat ->
    exists k x, lower G k s x /\ 0 < x i.
  Proof.
    intros Hi.
    pose (axis := fun c => scale c (dirac i)).
    assert (Haxis : forall c, axis c i = c) by (intros c; unfold axis, scale, dirac; destruct Nat.eq_dec; [lra|easy]).
    assert (Hshorter : forall X x c, regular n X -> X x -> 0 <= c <= x i -> X (axis c)).
    { intros X x c HX Hx Hc; apply (regular_down n X HX x _ Hx); intros j Hj.
      generalize (regular_box n X HX x Hx j Hj); unfold axis, scale, dirac.
      destruct Nat.eq_dec as [->|]; lra. }
    assert (Hstep : forall s a t p, (s < states G)%nat -> (a < actions G s)%nat -> In (t, p) (delta G s a) ->
      (exists k x, lower G k t x /\ 0 < x i) ->
      eventually (fun k => action_set G (lower G k) s a (axis (tiny k)))).
    { clear s; intros s a t p Hs Ha Ht (l & x & Hx & Hpositive).
      pose (y := fun u : state => if Nat.eq_dec u t then x else zero).
      assert (Hy : forall u q, In (u, q) (delta G s a) -> lower G l u (y u)).
      { intros u q Hu; unfold y; destruct Nat.eq_dec as [->|]; [easy|apply lower_regular; eauto]. }
      destruct (tiny_small (mean (delta G s a) (fun u => y u i))) as [K HK].
      { apply (mean_positive _ _ t p); auto; intros; unfold y, zero; destruct Nat.eq_dec; (lra || easy). }
      exists (K + l)%nat; intros k Hk.
      apply (action_set_monotone G HG (lower G l)); auto; [apply lower_monotone; lia|].
      apply (Hshorter _ (fun j => mean (delta G s a) (fun u => y u j))).
      - apply action_set_regular; auto using lower_regular.
      - apply saturate_base; [apply successors_regular; auto using lower_regular|now exists y].
      - split; left; [apply tiny_positive|apply HK; lia]. }
    induction 1 as [s Htarget|s a t p Hmax Ha Ht _ IH|s next Hmin Hnext _ IH]; intros Hs.
    - pose (sigma := fun (_ : history) (_ : state) => dirac O).
      exists 1%nat, (fun j => guarantee sigma 1 j [] s); split.
      + apply guarantee_lower; [|easy]. intros h t Ht; apply dirac_coefficients; auto.
      + simpl; unfold backup; rewrite Htarget; lra.
    - destruct (Hstep s a t p) as [k Hk]; eauto.
      exists (S k), (axis (tiny k)); split; [|rewrite Haxis; apply tiny_positive].
      apply (bellman_maximizer G _ s a); auto.
    - destruct (filter_below (F := eventually) (actions G s)
        (fun a k => action_set G (lower G k) s a (axis (tiny k)))) as [k Hk].
      { intros a Ha; destruct (Hnext a Ha) as [p Hp]; apply (Hstep s a (next a) p); eauto. }
      exists (S k), (axis (tiny k)); split; [|rewrite Haxis; apply tiny_positive].
      simpl; unfold bellman; rewrite Hmin; now apply Hk.
  Qed.
End Achievable.
