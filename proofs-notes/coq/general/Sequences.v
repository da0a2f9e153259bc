(** * Sequences of reals: limits of finite sums and minima, and convergent subsequences *)

From Coq Require Import Reals List Lra Lia ClassicalEpsilon.
From Mobvi Require Import Spec general.Sums general.Filters.
Open Scope R_scope.

(** ** A sequence that tends to 0 *)

Definition tiny (k : nat) : R := / (INR k + 1).

Lemma tiny_positive k : 0 < tiny k.
Proof. apply RinvN_pos. Qed.

Lemma tiny_small eps : 0 < eps -> eventually (fun k => tiny k < eps).
Proof.
  intros Heps; destruct (RinvN_cv Heps) as [K HK]; exists K; intros k Hk.
  specialize (HK k Hk). apply Rabs_def2 in HK; simpl in HK; unfold tiny; lra.
Qed.

(** ** Limits *)

Lemma limit_tiny u x : (forall k, Rabs (u k - x) <= tiny k) -> Un_cv u x.
Proof.
  intros Hu eps Heps; destruct (tiny_small eps Heps) as [K HK]; exists K; intros k Hk.
  eapply Rle_lt_trans; [apply Hu|now apply HK].
Qed.

Lemma limit_const x : Un_cv (fun _ => x) x.
Proof. intros eps Heps; exists O; intros; now rewrite R_dist_eq. Qed.

Lemma limit_unique u v x y : (forall k, u k = v k) -> Un_cv u x -> Un_cv v y -> x = y.
Proof. intros Heq Hu Hv; apply (UL_sequence v); [now apply (Un_cv_ext u)|easy]. Qed.

Lemma limit_at_least u x c : (forall k, c <= u k) -> Un_cv u x -> c <= x.
Proof. intros Hc; apply (Rle_cv_lim Hc), limit_const. Qed.

Lemma limit_subsequence u x (phi : nat -> nat) :
  (forall k, (k <= phi k)%nat) -> Un_cv u x -> Un_cv (fun k => u (phi k)) x.
Proof.
  intros Hphi Hu eps Heps; destruct (Hu eps Heps) as [K HK].
  exists K; intros k Hk; apply HK. specialize (Hphi k); lia.
Qed.

Lemma limit_sum m (u : nat -> nat -> R) v :
  (forall j, (j < m)%nat -> Un_cv (fun k => u k j) (v j)) ->
  Un_cv (fun k => sum m (u k)) (sum m v).
Proof. induction m; simpl; intros Hu; [apply limit_const|apply CV_plus; auto]. Qed.

Lemma limit_mean d (u : nat -> state -> R) v :
  (forall t p, In (t, p) d -> Un_cv (fun k => u k t) (v t)) ->
  Un_cv (fun k => mean d (u k)) (mean d v).
Proof.
  induction d as [|[t p] d IH]; simpl; intros Hu; [apply limit_const|].
  apply CV_plus; [apply CV_mult; [apply limit_const|]|apply IH]; eauto.
Qed.

(** Finitely many convergent sequences come close to their limits together. *)
Lemma limit_together n (u : nat -> nat -> R) v eps :
  (forall i, (i < n)%nat -> Un_cv (fun k => u k i) (v i)) -> 0 < eps ->
  exists k, forall i, (i < n)%nat -> Rabs (v i - u k i) <= eps.
Proof.
  intros Hu Heps.
  destruct (filter_below (F := eventually) n (fun i k => R_dist (u k i) (v i) < eps)) as [K HK].
  - intros i Hi; apply (Hu i Hi eps Heps).
  - exists K; intros i Hi; rewrite Rabs_minus_sym; left; now apply HK.
Qed.

(** ** Minima *)

(** The least of f 0, ..., f m. *)
Fixpoint minimum (m : nat) (f : nat -> R) : R :=
  match m with
  | O => f O
  | S m' => Rmin (minimum m' f) (f m)
  end.

Lemma minimum_le m f j : (j <= m)%nat -> minimum m f <= f j.
Proof.
  induction 1 as [|m _ IH]; [destruct j; [apply Rle_refl|apply Rmin_r]|].
  eapply Rle_trans; [apply Rmin_l|exact IH].
Qed.

Lemma minimum_attained m f : exists j, (j <= m)%nat /\ minimum m f = f j.
Proof.
  induction m as [|m (j & Hj & IH)]; [now exists O|].
  simpl; apply Rmin_case; [exists j|exists (S m)]; auto.
Qed.

Lemma minimum_monotone m f g : (forall j, (j <= m)%nat -> f j <= g j) -> minimum m f <= minimum m g.
Proof.
  intros Hle; destruct (minimum_attained m g) as (j & Hj & ->).
  eapply Rle_trans; [apply minimum_le|apply Hle]; exact Hj.
Qed.

Lemma limit_minimum m (u : nat -> nat -> R) v :
  (forall j, (j <= m)%nat -> Un_cv (fun k => u k j) (v j)) ->
  Un_cv (fun k => minimum m (u k)) (minimum m v).
Proof.
  assert (Hmin : forall x y, (x + y - Rabs (x - y)) * / 2 = Rmin x y).
  { intros x y; unfold Rmin, Rabs; destruct Rle_dec, Rcase_abs; lra. }
  induction m as [|m IH]; simpl; intros Hu; [auto|].
  rewrite <- Hmin; eapply Un_cv_ext; [intros k; apply Hmin|].
  apply CV_mult; [|apply limit_const].
  apply CV_minus; [apply CV_plus|apply cv_cvabs, CV_minus]; auto.
Qed.

(** ** Sequential compactness *)

Lemma convergent_subsequence u : (forall k, 0 <= u k <= 1) ->
  exists phi x, (forall k, (k <= phi k)%nat) /\ Un_cv (fun k => u (phi k)) x.
Proof.
  intros Hu; destruct (Bolzano_Weierstrass u _ (compact_P3 0 1) Hu) as [x Hx].
  destruct (choice (fun k j => (k <= j)%nat /\ Rabs (u j - x) < tiny k)) as [phi Hphi].
  - intros k; pose (radius := mkposreal _ (tiny_positive k)).
    apply (Hx (disc x radius) k); now exists radius.
  - exists phi, x; split; [apply Hphi|]. apply limit_tiny; intros k; left; apply Hphi.
Qed.

(** Finitely many sequences in [0,1] converge along one subsequence. *)
Lemma common_subsequence {I : Type} (l : list I) (u : nat -> I -> R) :
  (forall k i, In i l -> 0 <= u k i <= 1) ->
  exists phi v, (forall k, (k <= phi k)%nat) /\
    forall i, In i l -> Un_cv (fun k => u (phi k) i) (v i).
Proof.
  induction l as [|i l IH]; simpl; intros Hu; [now exists (fun k => k), (fun _ => 0)|].
  destruct IH as (phi & v & Hphi & Hv); [auto|].
  destruct (convergent_subsequence (fun k => u (phi k) i)) as (psi & x & Hpsi & Hx); [auto|].
  exists (fun k => phi (psi k)), (fun j => if excluded_middle_informative (i = j) then x else v j).
  split; [intros k; eapply Nat.le_trans; [apply Hpsi|apply Hphi]|].
  intros j Hj; destruct excluded_middle_informative as [<-|Hne]; [easy|].
  apply (limit_subsequence (fun k => u (phi k) j)); [easy|]. apply Hv; tauto.
Qed.

(** ** Positive means *)

Lemma mean_positive d f t p :
  stochastic d -> (forall u, 0 <= f u) -> In (t, p) d -> 0 < f t -> 0 < mean d f.
Proof.
  intros [Hpositive _] Hf Hin Ht.
  enough (0 <= mean d f /\ (In (t, p) d -> 0 < mean d f)) by tauto. clear Hin.
  induction d as [|[u q] d IH]; simpl in *; [split; [lra|easy]|].
  destruct IH as [Hrest Hstrict]; [eauto|].
  assert (0 < q) by eauto. specialize (Hf u).
  split; [|intros [[= -> ->]|Hin%Hstrict]]; nra.
Qed.
