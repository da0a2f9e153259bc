(** * A farthest point

    Lemma 16 of [convergence.md]. If shrinking bounds U do not come close to A, one
    point stays farthest outside A, and an affine function exposes it. The game plays
    no part here. *)

From Coq Require Import Reals Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Sums general.Filters general.Cluster.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular.
Open Scope R_scope.

(** [x] exceeds a point of [X] by at most [eta] in each coordinate. *)
Definition near (n : nat) (X : vset) (x : vector) (eta : R) : Prop :=
  0 <= eta /\ exists y, X y /\ forall i, (i < n)%nat -> x i <= y i + eta.

Lemma near_shift n X x x' e eta eta' : near n X x eta -> 0 <= e -> eta + e <= eta' ->
  (forall i, (i < n)%nat -> x' i <= x i + e) -> near n X x' eta'.
Proof.
  intros (Heta & y & Hy & Hle) He Hsum Hx. split; [lra|]. exists y; split; [easy|].
  intros i Hi; generalize (Hle i Hi) (Hx i Hi); lra.
Qed.

Lemma near_mono n X x eta eta' : near n X x eta -> eta <= eta' -> near n X x eta'.
Proof. intros Hnear Hle; apply (near_shift n X x x 0 eta); intros; easy || lra. Qed.

(** The affine function with the value [excess] at [top], and gradient [slope]. *)
Record plane := { top : vector; excess : R; slope : vector }.

Definition level (n : nat) (P : plane) (x : vector) : R :=
  excess P + sum n (fun i => slope P i * (x i - top P i)).

Section Farthest.
  Variables (n N : nat) (U : nat -> bound) (A : bound).

  (** The set Z: the states that keep [top] for ever, no less than [excess] outside A. *)
  Definition holder (P : plane) (s : state) : Prop :=
    (s < N)%nat /\ (forall k, U k s (top P)) /\
    forall eta, near n (A s) (top P) eta -> excess P <= eta.

  Record farthest (P : plane) : Prop := {
    top_box : unit_box n (top P);
    slope_positive : forall i, (i < n)%nat -> 0 < slope P i;
    slope_gentle : sum n (slope P) < excess P;
    holder_exists : exists s, holder P s;
    level_everywhere : forall s e, (s < N)%nat -> 0 < e ->
      eventually (fun k => forall x, U k s x -> near n (A s) x (level n P x + e));
    level_elsewhere : forall s, (s < N)%nat -> ~ holder P s -> small (fun e =>
      eventually (fun k => forall x, U k s x -> near n (A s) x (level n P x - e)))
  }.

  Hypothesis U_regular : forall k s, (s < N)%nat -> regular n (U k s).
  Hypothesis U_shrinks : forall k l s x, (k <= l)%nat -> (s < N)%nat -> U l s x -> U k s x.
  Hypothesis A_zero : forall s, (s < N)%nat -> A s zero.

  Let U_box k s x (Hs : (s < N)%nat) : U k s x -> unit_box n x :=
    regular_box _ _ (U_regular k s Hs) x.

  (** We maximize the distance from A plus a small, strictly convex bonus. *)
  Section Bonus.
    Variable kappa : R.
    Hypothesis kappa_positive : 0 < kappa.
    Hypothesis kappa_small : INR n * (4 * kappa) <= 1.

    Definition bonus (x : vector) : R := sum n (fun i => kappa * ((2 - x i) * (2 - x i))).

    Lemma bonus_range x : unit_box n x -> 0 <= bonus x <= INR n * (4 * kappa).
    Proof.
      intros Hx; rewrite <- sum_const; split; [apply sum_nonneg|apply sum_le]; intros i Hi.
      all: assert (0 <= (2 - x i) * (2 - x i) <= 4) by (specialize (Hx i Hi); nra); nra.
    Qed.

    Lemma bonus_lipschitz x y e :
      unit_box n x -> unit_box n y -> 0 <= e -> close n e x y -> bonus x <= bonus y + e.
    Proof.
      intros Hx Hy He Hclose. enough (bonus x <= bonus y + INR n * (4 * kappa * e)) by nra.
      unfold bonus; rewrite <- sum_const, <- sum_plus. apply sum_le; intros i Hi.
      specialize (Hx i Hi); specialize (Hy i Hi); specialize (Hclose i Hi).
      assert ((y i - x i) * (4 - x i - y i) <= 4 * e) by nra. nra.
    Qed.

    (** From iteration [k] on, distance plus bonus is at most [c]. *)
    Definition capped (c : R) (k : nat) : Prop :=
      forall s x, (s < N)%nat -> U k s x -> near n (A s) x (c - bonus x).

    Lemma capped_mono c c' k l : capped c k -> c <= c' -> (k <= l)%nat -> capped c' l.
    Proof. intros Hcap Hc Hk s x Hs Hx. apply near_mono with (c - bonus x); [eauto|lra]. Qed.

    Lemma least_cap eta : (forall k, ~ capped eta k) -> exists m, eta <= m /\
      (forall c, m < c -> eventually (capped c)) /\ forall c k, c < m -> ~ capped c k.
    Proof.
      intros Heta. set (E c := forall k, ~ capped c k).
      destruct (completeness E) as [m Hm]; [|now exists eta|].
      - exists 2; intros c Hc. apply Rnot_lt_le; intros Hlt. apply (Hc O); intros s x Hs Hx.
        apply U_box in Hx; [|easy]. generalize (bonus_range x Hx); intros Hbonus.
        split; [lra|]. exists zero; split; [auto|]. intros i Hi; generalize (Hx i Hi); unfold zero; lra.
      - exists m; split; [now apply Hm|split].
        + intros c Hc. apply NNPP; intros Hnot. apply (Rlt_not_le _ _ Hc), Hm.
          intros k Hk; apply Hnot. exists k; intros l Hl. apply (capped_mono c c k); easy || lra.
        + intros c k Hc Hcap. destruct (lub_approached E m c Hm Hc) as (u & Hu & Hlt).
          apply (Hu k), (capped_mono c u k); easy || lra.
    Qed.

    Variable m : R.
    Hypothesis m_caps : forall c, m < c -> eventually (capped c).
    Hypothesis m_least : forall c k, c < m -> ~ capped c k.

    (** Points that come ever nearer to the maximum [m] cluster at [z]. *)
    Definition approached (z : vector) : Prop := forall k e, 0 < e ->
      exists s x, (s < N)%nat /\ U k s x /\ close n e x z /\ ~ near n (A s) x (m - e - bonus x).

    Lemma approached_exists : exists z, unit_box n z /\ approached z.
    Proof.
      assert (Hpos : forall k, 0 < INR (S k)) by (intros; apply lt_0_INR; lia).
      destruct (cluster_point (fun k x => exists s, (s < N)%nat /\ U k s x /\
        ~ near n (A s) x (m - / INR (S k) - bonus x))) with (n := n) as (z & Hbox & Hz).
      - intros k l x Hkl (s & Hs & Hx & Hfar). exists s; split; [easy|split; [eauto|]].
        contradict Hfar. apply (near_mono _ _ _ _ _ Hfar).
        enough (/ INR (S l) <= / INR (S k)) by lra. apply Rinv_le_contravar, le_INR; [easy|lia].
      - intros k. apply NNPP; intros Hnone. apply (m_least (m - / INR (S k)) k).
        + generalize (Rinv_0_lt_compat _ (Hpos k)); lra.
        + intros s x Hs Hx. apply NNPP; intros Hfar; apply Hnone. now exists x, s.
      - intros k x i (s & Hs & Hx & _). now apply (U_box k s).
      - exists z; split; [exact Hbox|]. intros k e He. destruct (eventually_inverse e He) as [K HK].
        destruct (Hz (max k K) e He) as (x & (s & Hs & Hx & Hfar) & Hclose).
        exists s, x; split; [easy|]. split; [apply (U_shrinks k (max k K)); easy || lia|].
        split; [easy|]. contradict Hfar. apply (near_mono _ _ _ _ _ Hfar).
        generalize (HK (max k K) ltac:(lia)); lra.
    Qed.

    Variable z : vector.
    Hypothesis z_box : unit_box n z.
    Hypothesis z_approached : approached z.

    (** The tangent plane of [m - bonus] at [z]. *)
    Let P := {| top := z; excess := m - bonus z; slope := fun i => 2 * kappa * (2 - z i) |}.

    Let spread (x : vector) : R := sum n (fun i => kappa * ((x i - z i) * (x i - z i))).

    Lemma level_spread x : level n P x = m - bonus x + spread x.
    Proof.
      unfold level; simpl.
      rewrite (sum_ext _ _ (fun i => kappa * ((2 - z i) * (2 - z i)) - kappa * ((2 - x i) * (2 - x i))
        + kappa * ((x i - z i) * (x i - z i)))) by (intros; ring).
      rewrite sum_plus, sum_minus. unfold bonus, spread; ring.
    Qed.

    Lemma spread_term x i : 0 <= kappa * ((x i - z i) * (x i - z i)).
    Proof. apply Rmult_le_pos; [lra|apply Rle_0_sqr]. Qed.

    Lemma spread_nonneg x : 0 <= spread x.
    Proof. apply sum_nonneg; intros; apply spread_term. Qed.

    Lemma spread_far x e : 0 < e -> ~ close n e x z -> kappa * (e * e) <= spread x.
    Proof.
      intros He Hfar. apply Rnot_lt_le; intros Hlt. apply Hfar; intros i Hi.
      generalize (sum_term_le n _ i (fun j _ => spread_term x j) Hi); fold (spread x); intros Hterm.
      assert ((x i - z i) * (x i - z i) < e * e) by (apply (Rmult_lt_reg_l kappa); lra). split; nra.
    Qed.

    (** At a state outside Z, the points around [z] fall short of the maximum. *)
    Lemma short_of_maximum s : (s < N)%nat -> ~ holder P s -> small (fun e => eventually (fun k =>
      forall x, U k s x -> close n e x z -> near n (A s) x (m - e - bonus x))).
    Proof.
      intros Hs Hnot. destruct (classic (forall k, U k s z)) as [Hkeeps|Hloses].
      - destruct (classic (exists eta, near n (A s) z eta /\ eta < m - bonus z))
          as [(eta & Hnear & Heta)|Hnone].
        2: { destruct Hnot; repeat split; try easy. intros eta Hnear; apply Rnot_lt_le; eauto. }
        exists ((m - bonus z - eta) / 3); split; [lra|]. intros e He.
        apply filter_all; intros k x Hx Hclose.
        generalize (bonus_lipschitz x z e (U_box k s x Hs Hx) z_box ltac:(lra) Hclose); intros Hlip.
        apply (near_shift _ _ z x e eta); try easy; try lra. intros i Hi; apply (Hclose i Hi).
      - apply not_all_ex_not in Hloses as [K HK]. apply NNPP; intros Hnever.
        apply HK, (U_regular K s Hs); intros b Hb. apply NNPP; intros Hnone.
        apply Hnever; exists b; split; [easy|]. intros e He; exists K; intros k Hk x Hx Hclose.
        destruct Hnone; exists x; split; [eauto|].
        intros i Hi; apply Rabs_le; generalize (Hclose i Hi); lra.
    Qed.

    Lemma some_holder : exists s, holder P s.
    Proof.
      apply NNPP; intros Hnone.
      destruct (small_witness _ (filter_below N _ (fun s Hs =>
        short_of_maximum s Hs (not_ex_all_not _ _ Hnone s)))) as (e & He & Hshort).
      destruct (eventually_witness _ (filter_below N _ Hshort)) as [k Hk].
      destruct (z_approached k e He) as (s & x & Hs & Hx & Hclose & Hfar). auto.
    Qed.

    Lemma tangent_farthest : 2 * (INR n * (4 * kappa)) < m -> farthest P.
    Proof.
      intros Hm; split.
      - exact z_box.
      - intros i Hi; simpl. specialize (z_box i Hi); nra.
      - apply Rle_lt_trans with (INR n * (4 * kappa)); [|generalize (bonus_range z z_box); simpl; lra].
        rewrite <- sum_const; apply sum_le; intros i Hi; simpl. specialize (z_box i Hi); nra.
      - exact some_holder.
      - intros s e Hs He. because (m_caps (m + e) ltac:(lra)); intros k Hcap x Hx.
        apply (near_mono _ _ _ _ _ (Hcap s x Hs Hx)). rewrite level_spread.
        generalize (spread_nonneg x); lra.
      - intros s Hs Hnot.
        destruct (small_witness _ (short_of_maximum s Hs Hnot)) as (b & Hb & Hshort).
        given (small_between b Hb).
        assert (Hgain : 0 < kappa * (b * b)) by (repeat apply Rmult_lt_0_compat; easy).
        because (small_times 2 _ Hgain); intros e Htwice He.
        given Hshort. because (m_caps (m + e) ltac:(lra)); intros k Hcap Hk x Hx.
        rewrite level_spread. destruct (classic (close n b x z)) as [Hclose|Hfar].
        + apply (near_mono _ _ _ _ _ (Hk x Hx Hclose)). generalize (spread_nonneg x); lra.
        + apply (near_mono _ _ _ _ _ (Hcap s x Hs Hx)). generalize (spread_far x b Hb Hfar); lra.
    Qed.
  End Bonus.

  (** Lemma 16. *)
  Theorem farthest_point eta : 0 < eta ->
    (forall k, ~ forall s, (s < N)%nat -> within n eta (U k s) (A s)) -> exists P, farthest P.
  Proof.
    intros Heta Hfar.
    destruct (small_witness _ (filter_and _ _ (small_times (4 * INR n) 1 Rlt_0_1)
      (small_times (8 * INR n) eta Heta))) as (kappa & Hpos & Hone & Hless).
    assert (Hsmall : INR n * (4 * kappa) <= 1) by lra.
    destruct (least_cap kappa Hpos Hsmall eta) as (m & Hm & Hcaps & Hleast).
    { intros k Hcap. apply (Hfar k); intros s Hs x Hx.
      apply (near_mono _ _ _ _ eta (Hcap s x Hs Hx)).
      generalize (bonus_range kappa Hpos x (U_box k s x Hs Hx)); lra. }
    destruct (approached_exists kappa m Hleast) as (z & Hbox & Hz).
    eexists; apply (tangent_farthest kappa Hpos Hsmall m Hcaps z Hbox Hz); lra.
  Qed.
End Farthest.
