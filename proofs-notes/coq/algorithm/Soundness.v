(** * The repaired algorithm is sound and monotone

    Lemma 5 and Theorem 7 of [soundness.md]. *)

From Coq Require Import Reals List Lra Lia Classical.
From Mobvi Require Import Spec general.Sums general.Choice.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets.
From Mobvi Require Import algorithm.Bellman algorithm.Achievable.
Open Scope R_scope.

Section Soundness.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).

  (** ** Lemma 5: deflation keeps the invariant B(U) in U *)

  (** If W bounds D, and its best exit does so throughout an end component, then that best
      exit bounds B(D) there. *)
  Lemma best_exit_invariant kept C D W s :
    end_component G kept C -> regular_bound G W -> below G D W ->
    (forall t, C t -> subset (D t) (best_exit G W C)) ->
    C s -> subset (bellman G D s) (best_exit G W C).
  Proof.
    intros HC HW HDW Hcut Hs. pose proof (ec_states _ _ _ HC) as Hstates.
    pose proof (best_exit_regular G HG W HW C Hstates) as HE.
    pose proof (exits_regular G HG W HW C Hstates) as Hexits.
    assert (Hstaying : forall a, (a < actions G s)%nat -> stays G C s a ->
      subset (action_set G D s a) (best_exit G W C)).
    { intros a Ha Hstays x (Hbox & z & (y & Hy & Hz) & Hx).
      assert (Hin : best_exit G W C z).
      { apply (convex_mean n _ (delta G s a) y); auto using regular_is_convex, delta_stochastic.
        intros t p Ht; apply (Hcut t); eauto. }
      destruct Hin as (_ & e & He & Hze). apply saturate_iff; [easy|split; [easy|]].
      exists e; split; [easy|]. intros i Hi Hno.
      rewrite (proj2 (Hx i Hi)), (proj2 (Hze i Hi)); eauto using Rle_refl. }
    apply bellman_inside; [now apply regular_is_convex| |].
    - intros Hmax a Ha; destruct (classic (stays G C s a)) as [|Hleaves]; [auto|].
      intros x Hx; apply saturate_base, hull_base; [easy|]. left; exists s, a; split; [easy|].
      apply (action_set_monotone G HG D); auto.
    - intros _; destruct (ec_action _ _ _ HC s Hs) as (a & _ & Ha & _ & Hstays); eauto.
  Qed.

  Lemma deflate_regular L W : regular_bound G W -> regular_bound G (deflate G L W).
  Proof.
    intros HW s Hs. eapply regular_equivalent;
      [|apply (intersection_regular n (W s) (fun C => candidate G L C /\ C s) (best_exit G W)); [auto|]].
    - intros x; split; intros [Hx Hcut]; (split; [easy|]); intros C; [auto|intros []; auto].
    - intros C [(d & _ & HC & _) _]; apply best_exit_regular; auto. apply HC.
  Qed.

  Lemma deflate_invariant L W : regular_bound G W -> below G (bellman G W) W ->
    below G (bellman G (deflate G L W)) (deflate G L W).
  Proof.
    intros HW Hinvariant s Hs x Hx.
    assert (Hsmaller : below G (deflate G L W) W) by now intros t _ y [].
    split; [apply Hinvariant; [easy|]; now apply (bellman_monotone G HG _ _ Hsmaller)|].
    intros C Hcandidate HCs; pose proof Hcandidate as (d & _ & HC & _).
    apply (best_exit_invariant _ C _ W s HC HW Hsmaller); auto.
    intros t Ht y [_ Hcut]; auto.
  Qed.

  (** ** The first upper bound *)

  Lemma flat_box_regular : regular_bound G (flat_box G).
  Proof. intros s _; apply face_regular. Qed.

  Lemma flat_box_invariant : below G (bellman G (flat_box G)) (flat_box G).
  Proof.
    intros s Hs x Hx.
    split; [now apply (regular_box n _ (bellman_regular G HG _ flat_box_regular s Hs))|].
    intros i Hi Hno; revert x Hx.
    assert (Hflat : forall a, (a < actions G s)%nat ->
      (forall t p, In (t, p) (delta G s a) -> ~ can_reach G i t) ->
      subset (action_set G (flat_box G) s a) (fun x => x i = 0)).
    { intros a Ha Hnext x (_ & z & (y & Hy & Hz) & Hx).
      rewrite (proj2 (Hx i Hi)), Hz by auto using can_reach_target.
      rewrite <- (mean_const (delta G s a) 0) by now apply delta_stochastic.
      apply mean_ext; intros t p Ht; apply (Hy t p Ht); eauto. }
    apply bellman_inside.
    - intros x y z c Hx Hy _ Hz; rewrite Hz, Hx, Hy by easy; lra.
    - intros Hmax a Ha; apply Hflat; eauto using can_reach_maximizer.
    - intros Hmin; apply NNPP; intros Hnone; apply Hno.
      destruct (guarded_choice O (fun a => a < actions G s)%nat
        (fun a t => (exists p, In (t, p) (delta G s a)) /\ can_reach G i t)) as [next Hnext].
      + intros a Ha; apply NNPP; intros Hstuck; apply Hnone.
        exists a; split; [easy|]. apply Hflat; [easy|]. intros t p Ht Hreach; eauto.
      + apply (can_reach_minimizer G i s next Hmin); apply Hnext.
  Qed.

  (** ** Theorem 7, from any start that is regular and has the invariant *)

  Section Start.
    Variable start : bound.
    Hypothesis Hregular : regular_bound G start.
    Hypothesis Hinvariant : below G (bellman G start) start.
    Local Notation U := (upper_from G start).

    Lemma upper_from_regular k : regular_bound G (U k).
    Proof. induction k; [easy|now apply deflate_regular, bellman_regular]. Qed.

    Lemma upper_from_invariant k : below G (bellman G (U k)) (U k).
    Proof.
      induction k as [|k IH]; [easy|].
      apply deflate_invariant; [apply bellman_regular, upper_from_regular|apply bellman_monotone]; easy.
    Qed.

    Lemma upper_from_shrinks k : below G (U (S k)) (U k).
    Proof. intros s Hs x [Hx _]; now apply upper_from_invariant. Qed.

    Lemma closure_upper_from k : below G (achievable_closure G) (U k).
    Proof. apply closure_below_prefixpoint; [easy|apply upper_from_regular|apply upper_from_invariant]. Qed.
  End Start.

  (** ** Theorem 7, with all three repairs *)

  Lemma upper_regular k : regular_bound G (upper G k).
  Proof. apply upper_from_regular, flat_box_regular. Qed.

  Lemma upper_invariant k : below G (bellman G (upper G k)) (upper G k).
  Proof. apply (upper_from_invariant _ flat_box_regular flat_box_invariant). Qed.

  Lemma upper_shrinks k : below G (upper G (S k)) (upper G k).
  Proof. apply (upper_from_shrinks _ flat_box_regular flat_box_invariant). Qed.

  Lemma upper_monotone k l : (k <= l)%nat -> below G (upper G l) (upper G k).
  Proof. induction 1 as [|l _ IH]; intros s Hs x Hx; [easy|]. now apply IH, upper_shrinks. Qed.

  Lemma upper_flat k : below G (upper G k) (flat_box G).
  Proof. apply (upper_monotone O); lia. Qed.

  Lemma closure_upper k : below G (achievable_closure G) (upper G k).
  Proof. apply (closure_upper_from _ flat_box_regular flat_box_invariant). Qed.

  Lemma achievable_upper k : below G (achievable_set G) (upper G k).
  Proof. intros s Hs x Hx; now apply closure_upper, closure_base. Qed.
End Soundness.
