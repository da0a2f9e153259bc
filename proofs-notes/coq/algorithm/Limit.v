(** * The closure of A is the limit of the lower bounds

    Parts 1 and 2 of Theorem 4 in [foundations.md], and Lemma 1.4 for that closure. *)

From Coq Require Import Reals List Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Sums general.Filters general.Cluster.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets algorithm.Bellman.
From Mobvi Require Import algorithm.Achievable algorithm.Rays.
Open Scope R_scope.

Definition with_coordinate (j : nat) (v : R) (x : vector) : vector :=
  fun i => if Nat.eq_dec i j then v else x i.

(** Coordinate [j] of any point of X can be set to 1. *)
Definition free_in (j : nat) (X : vset) : Prop := forall x, X x -> X (with_coordinate j 1 x).

Section Limit.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).
  Local Notation A := (achievable_closure G).

  Lemma lower_closure k : below G (lower G k) A.
  Proof. intros s Hs x Hx. now apply closure_base, (lower_achievable G HG k). Qed.

  Lemma closure_iff s x : (s < states G)%nat ->
    A s x <-> unit_box n x /\ forall eta, 0 < eta ->
      eventually (fun k => exists y, lower G k s y /\ forall i, (i < n)%nat -> x i <= y i + eta).
  Proof.
    intros Hs; split.
    - intros Hx; split.
      { apply (achievable_below_limit G HG (fun _ => unit_box n)) with (s := s); try easy.
        - intros t _; apply unit_box_regular.
        - intros k t Ht; exact (regular_box _ _ (lower_regular G HG k t Ht)). }
      intros eta Heta. destruct (Hx (eta / 2)) as (a & Ha & Hxa); [lra|].
      destruct (achievable_approached G HG s a (eta / 2) Hs Ha) as (K & y & Hy & Hay); [lra|].
      exists K; intros k Hk. exists y; split; [now apply (lower_monotone G HG K k)|].
      intros i Hi; generalize (Hxa i Hi) (Hay i Hi) (Rle_abs (x i - a i)); lra.
    - intros [Hbox Hnear] eta Heta.
      destruct (eventually_witness _ (Hnear eta Heta)) as (k & y & Hy & Hxy).
      pose proof (lower_regular G HG k s Hs) as HL. exists (fun i => Rmin (x i) (y i)); split.
      + apply (lower_achievable G HG k s Hs), (regular_down _ _ HL y _ Hy); intros i Hi.
        generalize (Hbox i Hi) (regular_box _ _ HL y Hy i Hi). apply Rmin_case_strong; lra.
      + intros i Hi; specialize (Hxy i Hi). apply Rabs_le, Rmin_case_strong; lra.
  Qed.

  Theorem closure_regular : regular_bound G A.
  Proof.
    intros s Hs.
    assert (Hbox : subset (A s) (unit_box n)) by (intros x Hx; now apply (closure_iff s x Hs)).
    split.
    - exact Hbox.
    - now apply (lower_closure O).
    - intros x y [Hx Hnear]%closure_iff Hle; [|easy]. apply closure_iff; [easy|split].
      + intros i Hi; generalize (Hx i Hi) (Hle i Hi); lra.
      + intros eta Heta. because (Hnear eta Heta); intros k (p & Hp & Hxp).
        exists p; split; [easy|]. intros i Hi; generalize (Hxp i Hi) (Hle i Hi); lra.
    - intros x y c [Hx Hxnear]%closure_iff [Hy Hynear]%closure_iff Hc; try easy.
      apply closure_iff; [easy|split].
      + intros i Hi; generalize (Hx i Hi) (Hy i Hi); nra.
      + intros eta Heta. given (Hxnear eta Heta). because (Hynear eta Heta).
        intros k (q & Hq & Hyq) (p & Hp & Hxp).
        eexists; split; [exact (regular_convex _ _ (lower_regular G HG k s Hs) p q c Hp Hq Hc)|].
        intros i Hi; generalize (Hxp i Hi) (Hyq i Hi); simpl; nra.
    - intros x Hx eta Heta. destruct (Hx (eta / 2)) as (y & Hy & Hxy); [lra|].
      destruct (Hy (eta / 2)) as (z & Hz & Hyz); [lra|]. exists z; split; [easy|].
      intros i Hi; generalize (Hxy i Hi) (Hyz i Hi) (R_dist_tri (x i) (z i) (y i)); unfold R_dist; lra.
  Qed.

  (** Theorem 4.1. Points that stayed far from L would cluster, and L comes near the cluster. *)
  Theorem lower_converges s : (s < states G)%nat -> tends_to n (fun k => lower G k s) (A s).
  Proof.
    intros Hs eta Heta.
    set (reached k x := exists y, lower G k s y /\ forall i, (i < n)%nat -> x i <= y i + eta).
    assert (Hmono : forall k l x, (k <= l)%nat -> reached k x -> reached l x).
    { intros k l x Hkl (y & Hy & Hxy). exists y; split; [now apply (lower_monotone G HG k l)|easy]. }
    enough (exists K, forall x, A s x -> reached K x) as [K HK].
    { exists K; intros k Hk; split; intros x Hx; [|apply (Hmono K); auto].
      exists x; split; [now apply (lower_closure k)|intros; lra]. }
    apply NNPP; intros Hnever.
    destruct (cluster_point (fun k x => A s x /\ ~ reached k x)) with (n := n) as (z & _ & Hz).
    - intros k l x Hkl [Hx Hfar]; split; eauto.
    - intros k. apply NNPP; intros Hnone. apply Hnever; exists k; intros x Hx. apply NNPP; eauto.
    - intros k x i [Hx _]. now apply (closure_regular s Hs).
    - assert (Hthird : 0 < eta / 3) by lra.
      destruct (Hz O _ Hthird) as (x & [[_ Hx]%closure_iff _] & Hxz); [|easy].
      destruct (eventually_witness _ (Hx _ Hthird)) as (k & y & Hy & Hxy).
      destruct (Hz k _ Hthird) as (x' & [_ Hfar] & Hx'z). apply Hfar; exists y; split; [easy|].
      intros i Hi; generalize (Hxz i Hi) (Hx'z i Hi) (Hxy i Hi); lra.
  Qed.

  (** An affine map that acts on the sets of all actions acts on the Bellman operator. *)
  Lemma bellman_affine (f : vector -> vector) X Y s :
    (forall x y z c i, z i = c * x i + (1 - c) * y i -> f z i = c * f x i + (1 - c) * f y i) ->
    (forall a x, (a < actions G s)%nat -> action_set G X s a x -> action_set G Y s a (f x)) ->
    forall x, bellman G X s x -> bellman G Y s (f x).
  Proof.
    intros Hf Hactions; unfold bellman. destruct (owner G s); [|auto]. apply hull_least.
    - intros x y z c Hx Hy Hc Hz. apply (hull_convex n _ (f x) (f y) _ c); auto.
    - intros x (a & Ha & Hx). apply hull_base; eauto.
  Qed.

  Lemma lower_actions_shrunk_copy c : 0 <= c < 1 -> eventually (fun k =>
    forall s a x, (s < states G)%nat -> (a < actions G s)%nat ->
      action_set G A s a x -> action_set G (lower G k) s a (scale c x)).
  Proof.
    intros Hc. because (filter_below (F := eventually) (states G) _ (fun s Hs =>
      shrunk_copy n _ _ c (closure_regular s Hs) (fun k => lower_regular G HG k s Hs)
        (lower_converges s Hs) Hc)).
    intros k Hcopy s a x Hs Ha Hx.
    apply (action_set_iff G HG A closure_regular) in Hx as (Hbox & y & Hy & Hle); try easy.
    apply (action_set_iff G HG _ (lower_regular G HG k)); try easy. unfold scale; split.
    - intros i Hi; specialize (Hbox i Hi); nra.
    - exists (fun t => scale c (y t)); split; [eauto using successor_state|].
      intros i Hi Hfree; unfold scale. rewrite mean_scale. specialize (Hle i Hi Hfree); nra.
  Qed.

  (** Theorem 4.2, in two halves. *)
  Theorem closure_invariant : below G (bellman G A) A.
  Proof.
    intros s Hs x Hx.
    pose proof (regular_box _ _ (bellman_regular G HG A closure_regular s Hs) x Hx) as Hbox.
    apply closure_iff; [easy|split; [easy|]]. intros eta Heta.
    destruct (small_witness _ (filter_and _ _ (small_between 1 Rlt_0_1) (small_between eta Heta)))
      as (e & _ & Hone & He).
    destruct (eventually_witness _ (lower_actions_shrunk_copy (1 - e) ltac:(lra))) as [K HK].
    exists (S K); intros k Hk. exists (scale (1 - e) x); split.
    - apply (lower_monotone G HG (S K) k Hk s Hs), (bellman_affine (scale (1 - e)) A); auto.
      intros u v z c i Hz; unfold scale; rewrite Hz; ring.
    - intros i Hi; unfold scale; specialize (Hbox i Hi); nra.
  Qed.

  Theorem closure_unfolds : below G A (bellman G A).
  Proof.
    apply (achievable_below_limit G HG); [apply (bellman_regular G HG), closure_regular|].
    intros k s Hs x Hx. apply (bellman_monotone G HG _ _ (lower_closure k) s Hs).
    now apply (lower_grows G HG k).
  Qed.

  Lemma action_set_free X j s a : regular_bound G X -> (s < states G)%nat -> (a < actions G s)%nat ->
    targets G j s = true -> free_in j (action_set G X s a).
  Proof.
    intros HX Hs Ha Htarget x Hx. rewrite (action_set_iff G HG X HX) in * by easy.
    destruct Hx as (Hbox & y & Hy & Hle). unfold with_coordinate; split.
    - intros i Hi; destruct (Nat.eq_dec i j); [lra|auto].
    - exists y; split; [easy|]. intros i Hi Hfree. destruct (Nat.eq_dec i j); [congruence|auto].
  Qed.

  (** Lemma 1.4. *)
  Lemma closure_free j s : (s < states G)%nat -> targets G j s = true -> free_in j (A s).
  Proof.
    intros Hs Htarget x Hx. apply (closure_invariant s Hs), (bellman_affine (with_coordinate j 1) A).
    - intros u v z c i Hz; unfold with_coordinate. destruct (Nat.eq_dec i j); lra.
    - intros a y Ha. now apply (action_set_free A j s a closure_regular).
    - now apply closure_unfolds.
  Qed.

  Lemma lower_actions_converge s a d : (s < states G)%nat -> (a < actions G s)%nat -> direction n d ->
    Un_cv (fun k => along (action_set G (lower G k) s a) d) (along (action_set G A s a) d).
  Proof.
    intros Hs Ha Hd eps Heps. pose proof (action_set_regular G HG A closure_regular s a Hs Ha) as HA.
    destruct (along_from_below n (fun k => action_set G (lower G k) s a) _ d eps HA) as [K HK]; auto.
    - intros k; now apply (action_set_regular G HG _ (lower_regular G HG k)).
    - intros c Hc. because (lower_actions_shrunk_copy c Hc); auto.
    - exists K; intros k Hk. specialize (HK k Hk). apply Rabs_def1; [|lra].
      generalize (along_monotone n _ _ d (action_set_monotone G HG _ _ s a (lower_closure k) Hs Ha)
        (regular_box _ _ HA) Hd); lra.
  Qed.
End Limit.
