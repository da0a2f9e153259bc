(** * Deflated upper bounds cannot stay away from A

    Proposition 18 of [convergence.md]. It is stated for any bounds with the properties
    that the proof uses. [Convergence.v] shows that the algorithm's bounds have them. *)

From Coq Require Import Reals List Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Sums general.Filters algorithm.Algorithm algorithm.Regular.
From Mobvi Require Import algorithm.Sets algorithm.Bellman algorithm.Rays algorithm.Limit.
From Mobvi Require Import algorithm.Farthest algorithm.Under algorithm.Optimal algorithm.Tangent.
From Mobvi Require Import algorithm.Window algorithm.Trap.
Open Scope R_scope.

Lemma free_saturated n (I : nat -> Prop) X : subset X (unit_box n) ->
  (forall j, I j -> free_in j X) -> saturated n I X.
Proof.
  intros Hbox Hfree. apply saturated_one_by_one; intros j _ Hj p Hp.
  exists (with_coordinate j 1 p); split; [now apply Hfree|]. intros i Hi; unfold with_coordinate.
  generalize (Hbox p Hp i Hi); destruct (Nat.eq_dec i j); split; lra || congruence.
Qed.

Section Core.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).
  Local Notation A := (achievable_closure G).
  Let HA : regular_bound G A := closure_regular G HG.

  Variable U : nat -> bound.
  Hypothesis U_regular : forall k, regular_bound G (U k).
  Hypothesis U_shrinks : forall k l, (k <= l)%nat -> below G (U l) (U k).
  Hypothesis U_updated : forall k, below G (U (S k)) (bellman G (U k)).
  Hypothesis U_deflated : forall k C s, candidate G (lower G (S k)) C -> C s ->
    subset (U (S k) s) (best_exit G (U k) C).

  Section Contradiction.
    Variable P : plane.
    Hypothesis HP : farthest n (states G) U A P.
    Local Notation Z := (holder n (states G) U A P).

    Let slope_nonneg i (Hi : (i < n)%nat) : 0 <= slope P i :=
      Rlt_le _ _ (slope_positive _ _ _ _ _ HP i Hi).

    (** ** Step 1: an action that may leave Z loses a margin *)

    Definition loses (margin : R) (k : nat) (s : state) (a : action) : Prop :=
      ~ stays G Z s a -> subset (action_set G (U k) s a) (under n P (action_set G A s a) margin).

    Lemma leaving_loses : every_action G (fun s a =>
      small (fun margin => eventually (fun k => loses margin k s a))).
    Proof.
      intros s Hs a Ha. destruct (classic (exists t p, In (t, p) (delta G s a) /\ ~ Z t))
        as [(out & p & Hout & Hnot)|Hnone].
      2: { apply filter_all; intros margin. apply filter_all; intros k [].
           intros t p Ht. apply NNPP; intros Hnot; apply Hnone; now exists t, p. }
      pose proof (delta_stochastic G HG s a Hs Ha) as Hdelta.
      pose proof (fun t q => successor_state G HG s a t q Hs Ha) as Hstate.
      destruct (small_witness _ (level_elsewhere _ _ _ _ _ HP out (Hstate _ _ Hout) Hnot))
        as (b & Hb & Hshort).
      exists (p * b / 2); split; [generalize (proj1 Hdelta out p Hout); nra|]. intros margin Hmargin.
      given Hshort. because (filter_below (F := eventually) _ _ (fun t Ht =>
        level_everywhere _ _ _ _ _ HP t margin Ht (proj1 Hmargin))).
      intros k Hall Hless _. set (gain t := if Nat.eq_dec t out then b else 0).
      pose proof (action_set_regular G HG A HA s a Hs Ha) as Hreg.
      apply (under_saturate n P slope_nonneg).
      { apply free_saturated; [exact (regular_box _ _ Hreg)|]. intros j; now apply action_set_free. }
      intros x Hx. apply (under_mono n P (weighted_sum n (delta G s a) A) _
        (mean (delta G s a) (fun t => gain t - margin))).
      - now apply saturate_base, successors_regular.
      - rewrite mean_minus, mean_const by easy.
        assert (Hterm : p * gain out <= mean (delta G s a) gain).
        { apply mean_has_term; try easy. intros t _ _; unfold gain; destruct (Nat.eq_dec t out); lra. }
        unfold gain at 1 in Hterm. destruct (Nat.eq_dec out out); [lra|easy].
      - apply (under_sum n P slope_nonneg _ A (U k)); try easy. intros t q Ht%Hstate.
        apply under_intro; [now apply U_regular|]. intros y Hy; unfold fits, gain.
        destruct (Nat.eq_dec t out) as [->|_].
        + apply (near_mono _ _ _ _ _ (Hless y Hy)); lra.
        + apply (near_mono _ _ _ _ _ (Hall t Ht y Hy)); lra.
    Qed.

    Lemma one_margin : exists margin, 0 < margin <= excess P /\ margin <= level n P zero /\
      eventually (fun k => every_action G (loses margin k)).
    Proof.
      pose proof (slope_gentle _ _ _ _ _ HP) as Hgentle.
      pose proof (sum_nonneg n _ slope_nonneg) as Hsum.
      assert (Hzero : excess P - sum n (slope P) <= level n P zero).
      { enough (0 <= sum n (slope P) + sum n (fun i => slope P i * (zero i - top P i)))
          by (unfold level; lra).
        rewrite <- sum_plus; apply sum_nonneg; intros i Hi; unfold zero.
        generalize (slope_nonneg i Hi) (top_box _ _ _ _ _ HP i Hi); nra. }
      destruct (small_witness _ (filter_and _ _ (small_between _ (Rlt_Rminus _ _ Hgentle))
        (filter_actions G (F := small) _ leaving_loses))) as (margin & _ & Hmargin & Hloses).
      exists margin; split; [lra|split; [lra|]]. exact (filter_actions G (loses margin) Hloses).
    Qed.

    (** One margin, one direction and one late iteration serve from here on. *)
    Section Late.
      Variables (margin : R) (d : vector) (k : nat).
      Hypothesis margin_range : 0 < margin <= excess P.
      Hypothesis margin_zero : margin <= level n P zero.
      Hypothesis Hloses : every_action G (loses margin k).
      Hypothesis Hd : window n P margin d.
      Hypothesis Hdirection : direction n d.
      Local Notation kept := (optimal G (lower G (S k)) d).
      Hypothesis Hkept : every_action G (fun s a => kept s a -> optimal G A d s a).
      Hypothesis Hstable : around n d (fun e =>
        every_action G (fun s a => optimal G A d s a -> optimal G A e s a)).

      Let outside s (Hs : Z s) : ~ A s d := window_outside _ _ _ _ _ _ margin_range s Hs d Hd.

      Lemma beyond_window X : subset X (unit_box n) -> under n P X margin (top P) ->
        exists p, X p /\ forall i, (i < n)%nat -> 0 <= d i <= p i.
      Proof.
        intros Hbox Hunder. now apply (window_covered n P margin), (under_top n P slope_nonneg).
      Qed.

      Lemma has_window X : regular n X -> under n P X margin (top P) -> X d.
      Proof.
        intros HX Hunder. destruct (beyond_window X (regular_box _ _ HX) Hunder) as (p & Hp & Hle).
        now apply (regular_down _ _ HX p).
      Qed.

      (** ** Step 3: each state of Z has a kept action into Z *)
      Lemma holder_continues s : Z s -> exists a, inner_action G kept Z s a.
      Proof.
        intros HZ. pose proof (proj1 HZ) as Hs. apply NNPP; intros Hnone. apply (outside s HZ).
        assert (Htop : bellman G (U k) s (top P)) by now apply U_updated, HZ.
        assert (Hunder : forall a, (a < actions G s)%nat -> kept s a ->
          subset (action_set G (U k) s a) (under n P (action_set G A s a) margin)).
        { intros a Ha Hk. apply (Hloses s Hs a Ha); intros Hstays. apply Hnone; now exists a. }
        unfold bellman in Htop. destruct (owner G s) eqn:Howner.
        - apply has_window; [auto|]. revert Htop; apply hull_least.
          + now apply (under_convex n P slope_nonneg), regular_is_convex, HA.
          + intros x (a & Ha & Hx). apply (under_mono n P (action_set G A s a) _ margin); [|lra|].
            * intros y Hy. now apply (closure_invariant G HG s Hs), (bellman_maximizer G A s a).
            * apply Hunder; try easy. intros Hmin; congruence.
        - destruct (optimal_exists G HG (lower G (S k)) d s Hs) as (a & Ha & Hk).
          pose proof (action_set_regular G HG A HA s a Hs Ha) as Hreg.
          assert (Hone : 1 <= along (action_set G A s a) d).
          { apply (along_at_least n); try easy; [lra|]. apply (regular_down _ _ Hreg d).
            - now apply has_window, Hunder, Htop.
            - intros i Hi; unfold scale; generalize (proj1 Hdirection i Hi); lra. }
          pose proof (optimal_value G HG A HA (closure_invariant G HG) d s a Hdirection Hs Ha
            (Hkept s Hs a Ha Hk)) as Hvalue.
          apply (below_along n _ d); auto. intros i Hi; generalize (proj1 Hdirection i Hi); nra.
      Qed.

      (** ** Step 4: each candidate that meets Z has an exit into Z *)
      Lemma candidate_continues C z : mec G kept C -> C z -> Z z ->
        exists s a, is_exit G C s a /\ stays G Z s a.
      Proof.
        intros HC HCz HZ. pose proof (ec_states _ _ _ (proj1 HC)) as Hstates.
        pose proof (HA z (proj1 HZ)) as Hreg. apply NNPP; intros Hnone. apply (outside z HZ).
        assert (Hnotflat : 0 < along (A z) d \/ on_axis n d).
        { apply (window_not_flat n (states G) U A P margin); try easy.
          intros l; apply U_regular, HZ. }
        assert (Hagree : forall t, C t -> around n d (fun e => along (A t) e = along (A z) e)).
        { intros t Ht. given (around_direction n d Hdirection). because Hstable; intros e Hsame He.
          apply (value_constant G HG A HA (closure_invariant G HG) kept C); try easy; [apply HC|].
          intros s Hs a Ha Hk. now apply Hsame, Hkept. }
        set (H := tangent_cone n (A z) d).
        assert (Hcontains : forall t, C t -> subset (A t) H) by (intros t Ht; apply tangent_contains; auto).
        assert (Hbox : subset H (unit_box n)) by now intros q [].
        destruct (beyond_window H Hbox) as (q & Hq & Hle).
        2: { apply (tangent_ends n _ d Hreg Hdirection q Hq). intros i Hi; now apply Hle. }
        assert (Htop : best_exit G (U k) C (top P))
          by (apply (U_deflated k C z); [now exists d|easy|apply HZ]).
        revert Htop; apply (under_saturate n P slope_nonneg); [|apply hull_least].
        - apply free_saturated; [easy|]. intros j (t & Ht & Htarget).
          apply tangent_free with (A t); auto using closure_free.
        - now apply (under_convex n P slope_nonneg), tangent_convex.
        - intros x [(s & a & Hexit & Hx)|[_ Hx]].
          + pose proof Hexit as (Hs & Howner & Ha & _).
            assert (Hleaves : ~ stays G Z s a) by (intros Hstays; apply Hnone; now exists s, a).
            apply (under_mono n P (action_set G A s a) _ margin); [|lra|apply Hloses; auto].
            intros y Hy. apply (Hcontains s Hs), (closure_invariant G HG); [auto|].
            now apply (bellman_maximizer G A s a).
          + apply (convex_ext n _ zero); [|apply (under_zero n P slope_nonneg)|]; try easy.
            * now apply (under_convex n P slope_nonneg), tangent_convex.
            * apply (Hcontains z HCz), Hreg.
      Qed.

      (** ** Step 5: the graph does not allow both *)
      Lemma no_holder s : ~ Z s.
      Proof.
        intros HZ. destruct (trapped_mec G kept Z s HZ (fun t Ht => proj1 Ht) holder_continues)
          as (C & z & HC & HCz & Hz & Htrap).
        destruct (candidate_continues C z HC HCz Hz) as (t & a & (Ht & Howner & Ha & Hleaves) & Hstays).
        apply Hleaves, Htrap; try easy. intros Hmin; congruence.
      Qed.
    End Late.

    Lemma no_farthest_point : False.
    Proof.
      destruct (holder_exists _ _ _ _ _ HP) as [s HZ].
      destruct one_margin as (margin & Hrange & Hzero & Hloses).
      pose proof (window_direction _ _ _ _ _ _ HP Hrange s HZ (HA s (proj1 HZ))) as Hdirection.
      destruct (window_inhabited n P margin Hrange) as [first Hfirst].
      destruct (stable_direction G HG A HA (window n P margin) first Hfirst) as (d & Hd & Hstable);
        [auto using window_open|].
      assert (Hkept : eventually (fun k =>
        every_action G (fun t a => optimal G (lower G k) d t a -> optimal G A d t a))).
      { apply (optimal_in_limit G A (F := eventually) (lower G) (fun _ => d)); intros eps Heps t Ht a Ha.
        destruct (lower_actions_converge G HG t a d Ht Ha (Hdirection d Hd) eps Heps) as [K HK].
        exists K; intros k Hk. generalize (Rabs_def2 _ _ (HK k Hk)); lra. }
      destruct (eventually_witness _ (filter_and _ _ Hloses (eventually_succ _ Hkept))) as (k & Hk & Hk').
      apply (no_holder margin d k) with s; auto.
    Qed.
  End Contradiction.

  (** Proposition 18. *)
  Theorem deflation_converges eta : 0 < eta -> eventually (fun k => bound_within G eta (U k) A).
  Proof.
    intros Heta. apply NNPP; intros Hnever.
    destruct (farthest_point n (states G) U A) with (eta := eta) as [P HP]; try easy.
    - intros k l s x Hkl Hs; now apply U_shrinks.
    - intros s Hs; now apply HA.
    - intros k Hk. apply Hnever; exists k; intros l Hl s Hs x Hx. now apply Hk, (U_shrinks k l).
    - exact (no_farthest_point P HP).
  Qed.
End Core.
