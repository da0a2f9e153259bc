(** * Tools for computing with the algorithm on small games *)

From Coq Require Import Reals List Relations Lra Lia.
From Mobvi Require Import Spec general.Sums.
From Mobvi Require Import algorithm.Algorithm algorithm.Regular algorithm.Sets algorithm.Bellman.
From Mobvi Require Import algorithm.Achievable.
Import ListNotations.
Open Scope R_scope.

(** The vector (x, y). *)
Definition point (x y : R) : vector := fun i => match i with O => x | _ => y end.

Lemma along_at_most n X d i c : subset X (unit_box n) -> direction n d -> 0 < d i -> 0 <= c ->
  (forall x, X x -> x i <= c * d i) -> along X d <= c.
Proof.
  intros HX Hd Hpositive Hc Hcap; apply (along_is_lub n X d HX Hd).
  intros t [->|Ht%Hcap]; [easy|]. unfold scale in Ht; nra.
Qed.

Lemma along_at_least_one n X d : subset X (unit_box n) -> direction n d -> X d -> 1 <= along X d.
Proof.
  intros HX Hd Hin; apply (along_is_lub n X d HX Hd); right.
  replace (scale 1 d) with d; [easy|].
  apply FunctionalExtensionality.functional_extensionality; intros i; unfold scale; lra.
Qed.

(** No end component leads out of a set of states that no action leaves. *)
Lemma end_component_trapped g kept C (Z : state -> Prop) s t :
  (forall u a, (u < states g)%nat -> Z u -> (a < actions g u)%nat -> stays g Z u a) ->
  end_component g kept C -> C s -> C t -> Z s -> Z t.
Proof.
  intros Hclosed HC Hs Ht; generalize (ec_connected _ _ _ HC s t Hs Ht); clear Hs Ht.
  induction 1 as [s t (a & p & (Hs & Ha & _) & Ht)| |]; auto.
  intros HZ; apply (Hclosed s a (ec_states _ _ _ HC s Hs) HZ Ha t p Ht).
Qed.

Section Tools.
  Variable G : reachability_game.
  Hypothesis HG : well_formed G.
  Local Notation n := (dim G).

  (** ** Points that are in *)

  (** The sets need not be regular here. *)
  Lemma action_set_intro (X : bound) s a (y : state -> vector) x : unit_box n x ->
    (forall t p, In (t, p) (delta G s a) -> X t (y t)) ->
    (forall i, (i < n)%nat -> let m := mean (delta G s a) (fun t => y t i) in
       if targets G i s then 0 <= m <= x i else x i = m) ->
    action_set G X s a x.
  Proof.
    intros Hbox Hy Hx; split; [easy|].
    exists (fun i => mean (delta G s a) (fun t => y t i)); split; [now exists y|].
    intros i Hi; generalize (Hx i Hi) (Hbox i Hi); cbv zeta.
    destruct (targets G i s); intros; split; (lra || easy).
  Qed.

  Lemma action_set_surely (X : bound) s a t x :
    delta G s a = [(t, 1)] -> unit_box n x -> X t x -> action_set G X s a x.
  Proof.
    intros Hdelta Hbox Hx; apply (action_set_intro X s a (fun _ => x)); rewrite ?Hdelta; [easy| |].
    - now intros u p [[= <- _]|[]].
    - intros i Hi; specialize (Hbox i Hi); simpl; destruct (targets G i s); lra.
  Qed.

  (** ** Points that are out *)

  (** Coordinate [i] is at most [u s] throughout X(s). *)
  Definition capped (i : nat) (X : bound) (u : state -> R) : Prop :=
    forall s x, (s < states G)%nat -> X s x -> x i <= u s.

  (** The number [c] bounds one step from [u], for objective [i] alone. *)
  Definition bounds_step (i : nat) (u : state -> R) (s : state) (c : R) : Prop :=
    let after a := if targets G i s then 1 else mean (delta G s a) u in
    match owner G s with
    | Maximizer => forall a, (a < actions G s)%nat -> after a <= c
    | Minimizer => exists a, (a < actions G s)%nat /\ after a <= c
    end.

  Lemma action_set_capped i X u s a x : (i < n)%nat -> capped i X u ->
    (s < states G)%nat -> (a < actions G s)%nat -> action_set G X s a x ->
    x i <= if targets G i s then 1 else mean (delta G s a) u.
  Proof.
    intros Hi Hcap Hs Ha (Hbox & z & (y & Hy & Hz) & Hx). destruct (Hx i Hi) as [_ Heq].
    destruct (targets G i s); [now apply Hbox|]. rewrite Heq, Hz by easy.
    apply mean_le; eauto using delta_stochastic, successor_state.
  Qed.

  Lemma bellman_capped i X u v : (i < n)%nat -> capped i X u ->
    (forall s, (s < states G)%nat -> bounds_step i u s (v s)) -> capped i (bellman G X) v.
  Proof.
    intros Hi Hcap Hstep s x Hs; specialize (Hstep s Hs); unfold bounds_step in Hstep.
    revert x; apply bellman_inside.
    - intros x y z c Hx Hy Hc Hz; rewrite Hz by easy; nra.
    - intros Hmax a Ha x Hx; rewrite Hmax in Hstep.
      eapply Rle_trans; [apply (action_set_capped i X u s a x)|apply Hstep]; easy.
    - intros Hmin; rewrite Hmin in Hstep; destruct Hstep as (a & Ha & Hle); exists a; split; [easy|].
      intros x Hx; eapply Rle_trans; [apply (action_set_capped i X u s a x)|]; easy.
  Qed.

  Lemma lower_capped i u : (i < n)%nat ->
    (forall s, (s < states G)%nat -> 0 <= u s /\ bounds_step i u s (u s)) ->
    forall k, capped i (lower G k) u.
  Proof.
    intros Hi Hu; induction k as [|k IH]; [|apply (bellman_capped i _ u); auto; apply Hu].
    intros s x Hs Hx; rewrite Hx by easy; now apply Hu.
  Qed.

  Lemma achievable_capped i u : (i < n)%nat -> (forall k, capped i (lower G k) u) ->
    capped i (achievable_set G) u.
  Proof.
    intros Hi Hcap s x Hs Hx; apply le_epsilon; intros eta Heta.
    destruct (achievable_approached G HG s x eta Hs Hx Heta) as (k & y & Hy & Hnear).
    generalize (Hcap k s y Hs Hy) (Hnear i Hi); lra.
  Qed.
End Tools.
