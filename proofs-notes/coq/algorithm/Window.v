(** * The directions just beyond the farthest point's foot

    Step 2 of Proposition 18 in [convergence.md]. *)

From Coq Require Import Reals Lra Lia Psatz Classical.
From Mobvi Require Import Spec general.Sums general.Filters algorithm.Algorithm algorithm.Regular.
From Mobvi Require Import algorithm.Rays algorithm.Limit algorithm.Farthest algorithm.Tangent.
Open Scope R_scope.

Section Window.
  Variables (n N : nat) (U : nat -> bound) (A : bound) (P : plane) (margin : R).
  Hypothesis HP : farthest n N U A P.
  Hypothesis margin_range : 0 < margin <= excess P.
  Local Notation foot i := (top P i - excess P).

  (** Just above [top - excess] where that is not negative, and 0 elsewhere. *)
  Definition window : vset := fun d => forall i, (i < n)%nat ->
    (foot i < 0 /\ d i = 0) \/ (0 <= foot i /\ foot i < d i < foot i + margin).

  Lemma window_inhabited : exists d, window d.
  Proof.
    exists (fun i => if Rlt_dec (foot i) 0 then 0 else foot i + margin / 2); intros i _.
    destruct (Rlt_dec (foot i) 0); lra.
  Qed.

  Lemma window_box d : window d -> unit_box n d.
  Proof. intros Hd i Hi. generalize (Hd i Hi) (top_box _ _ _ _ _ HP i Hi); lra. Qed.

  Lemma window_open d : window d -> around n d window.
  Proof.
    intros Hd. apply (filter_below (F := around n d)); intros i Hi; unfold around.
    destruct (Hd i Hi) as [[Hfoot Hzero]|Hinside].
    - apply filter_all; intros gamma e He. specialize (He i Hi). rewrite Hzero in He; lra.
    - given (small_times (d i) (d i - foot i) ltac:(lra)).
      because (small_times (d i) (foot i + margin - d i) ltac:(lra)).
      intros gamma Hhigh Hlow e He. specialize (He i Hi); lra.
  Qed.

  (** A set that is nearer to [top] by the margin reaches beyond the window. *)
  Lemma window_covered X d : subset X (unit_box n) -> window d ->
    near n X (top P) (excess P - margin) -> exists p, X p /\ forall i, (i < n)%nat -> 0 <= d i <= p i.
  Proof.
    intros Hbox Hd (_ & p & Hp & Hle). exists p; split; [easy|].
    intros i Hi; generalize (Hd i Hi) (Hle i Hi) (Hbox p Hp i Hi); lra.
  Qed.

  Variable s : state.
  Hypothesis Hs : holder n N U A P s.
  Hypothesis HA : regular n (A s).

  Lemma window_outside d : window d -> ~ A s d.
  Proof.
    intros Hd Hin.
    assert (Hgap : small (fun e => forall i, (i < n)%nat -> 0 < e < d i - foot i)).
    { apply filter_below; intros i Hi. apply small_between. specialize (Hd i Hi); lra. }
    assert (Hexcess : 0 < excess P) by lra.
    destruct (small_witness _ (filter_and _ _ (small_between _ Hexcess) Hgap)) as (e & _ & He & Hle).
    enough (excess P <= excess P - e) by lra. apply Hs. split; [lra|].
    exists d; split; [easy|]. intros i Hi; specialize (Hle i Hi); lra.
  Qed.

  Lemma window_direction d : window d -> direction n d.
  Proof.
    intros Hd. split; [intros i Hi; now apply (window_box d Hd)|]. apply NNPP; intros Hnone.
    apply (window_outside d Hd), (regular_down _ _ HA zero); [apply HA|]. intros i Hi.
    split; [now apply (window_box d Hd)|]. apply Rnot_lt_le; eauto.
  Qed.

  Hypothesis HU : forall k, regular n (U k s).

  (** Setting coordinate [j] of [top] to 0 lowers the plane. So A(s) is not flat in the others. *)
  Lemma window_not_flat d : window d -> 0 < along (A s) d \/ on_axis n d.
  Proof.
    intros Hd. apply NNPP; intros [Hflat Hoff]%not_or_and. apply Hflat.
    apply (along_positive n); auto using window_direction, window_box. intros i Hi Hpos.
    assert (exists j, (j < n)%nat /\ j <> i /\ 0 < d j) as (j & Hj & Hne & Hjpos).
    { apply NNPP; intros Hnone. apply Hoff; intros j l Hj Hl Hjpos Hlpos.
      transitivity i; [|symmetry]; apply NNPP; intros Hne; apply Hnone; eauto. }
    set (x := with_coordinate j 0 (top P)).
    assert (Hlevel : level n P x = excess P - slope P j * top P j).
    { unfold level. rewrite (sum_single _ _ j Hj); unfold x, with_coordinate.
      - destruct (Nat.eq_dec j j); [ring|easy].
      - intros l _ Hl. destruct (Nat.eq_dec l j); [easy|ring]. }
    assert (Hdrop : 0 < slope P j * top P j / 2)
      by (generalize (slope_positive _ _ _ _ _ HP j Hj) (Hd j Hj); nra).
    destruct (eventually_witness _ (level_everywhere _ _ _ _ _ HP s _ (proj1 Hs) Hdrop)) as [k Hk].
    destruct (Hk x) as (_ & p & Hp & Hle).
    - apply (regular_down _ _ (HU k) (top P)); [apply Hs|]. intros l Hl; unfold x, with_coordinate.
      generalize (top_box _ _ _ _ _ HP l Hl); destruct (Nat.eq_dec l j); lra.
    - exists p; split; [easy|]. specialize (Hle i Hi). rewrite Hlevel in Hle.
      unfold x, with_coordinate in Hle. destruct (Nat.eq_dec i j); [lia|]. specialize (Hd i Hi); lra.
  Qed.
End Window.
