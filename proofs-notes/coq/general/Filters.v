(** * "For all large k" and "for all small e"

    Both phrases are filters: finitely many claims of one kind hold together. *)

From Coq Require Import Reals Lra Lia Psatz Classical.
Open Scope R_scope.

Class Filter {T : Type} (F : (T -> Prop) -> Prop) : Prop := {
  filter_all : forall P : T -> Prop, (forall x, P x) -> F P;
  filter_mp : forall P Q : T -> Prop, F P -> F (fun x => P x -> Q x) -> F Q
}.

#[export] Hint Mode Filter - ! : typeclass_instances.

(** Turns a goal [F Q] into [F (fun x => P x -> Q x)], given a proof of [F P]. *)
Ltac given fact := match goal with |- ?F _ => refine (filter_mp (F := F) _ _ fact _) end.

(** Turns it into [forall x, P x -> Q x]. *)
Ltac because fact := given fact; apply filter_all; cbv beta.

Section Laws.
  Context {T : Type} {F : (T -> Prop) -> Prop} {HF : Filter F}.

  Lemma filter_mono (P Q : T -> Prop) : F P -> (forall x, P x -> Q x) -> F Q.
  Proof. intros HP Himp. now because HP. Qed.

  Lemma filter_and (P Q : T -> Prop) : F P -> F Q -> F (fun x => P x /\ Q x).
  Proof. intros HP HQ. given HP. because HQ; auto. Qed.

  Lemma filter_if (A : Prop) (P : T -> Prop) : (A -> F P) -> F (fun x => A -> P x).
  Proof.
    intros HP; destruct (classic A) as [HA|HA]; [given (HP HA)|]; apply filter_all; tauto.
  Qed.

  Lemma filter_below n (P : nat -> T -> Prop) :
    (forall i, (i < n)%nat -> F (P i)) -> F (fun x => forall i, (i < n)%nat -> P i x).
  Proof.
    induction n as [|n IH]; intros HP; [apply filter_all; intros; lia|].
    given (HP n (Nat.lt_succ_diag_r n)). eapply filter_mono; [apply IH; auto|].
    intros x Hbelow Hlast i Hi. destruct (Nat.eq_dec i n) as [->|Hne]; [easy|apply Hbelow; lia].
  Qed.
End Laws.

Definition eventually (P : nat -> Prop) : Prop := exists K, forall k, (K <= k)%nat -> P k.

#[export] Instance eventually_filter : Filter eventually.
Proof.
  split; [exists O; auto|]. intros P Q [K HP] [K' HQ].
  exists (max K K'); intros k Hk. apply HQ; [|apply HP]; lia.
Qed.

Lemma eventually_witness P : eventually P -> exists k, P k.
Proof. intros [K HP]; exists K; auto. Qed.

Lemma eventually_succ P : eventually P -> eventually (fun k => P (S k)).
Proof. intros [K HP]; exists K; auto. Qed.

Lemma eventually_inverse e : 0 < e -> eventually (fun k => / INR (S k) < e).
Proof.
  intros He; destruct (archimed_cor1 e He) as (K & HK & Hpos). exists K; intros k Hk.
  eapply Rle_lt_trans; [|exact HK]. apply Rinv_le_contravar; [now apply lt_0_INR|apply le_INR; lia].
Qed.

Definition small (P : R -> Prop) : Prop := exists b, 0 < b /\ forall e, 0 < e < b -> P e.

#[export] Instance small_filter : Filter small.
Proof.
  split; [exists 1; split; [lra|auto]|]. intros P Q (b & Hb & HP) (c & Hc & HQ).
  exists (Rmin b c); split; [now apply Rmin_pos|]. intros e He.
  generalize (Rmin_l b c) (Rmin_r b c); intros. apply HQ; [|apply HP]; lra.
Qed.

Lemma small_witness P : small P -> exists e, 0 < e /\ P e.
Proof. intros (b & Hb & HP); exists (b / 2); split; [|apply HP]; lra. Qed.

Lemma small_between b : 0 < b -> small (fun e => 0 < e < b).
Proof. intros Hb; exists b; auto. Qed.

Lemma small_times c b : 0 < b -> small (fun e => e * c < b).
Proof.
  intros Hb; destruct (Rle_dec c 0) as [Hc|Hc]; [exists 1; split; intros; nra|].
  exists (b / c); split; [apply Rdiv_lt_0_compat; lra|]. intros e He.
  replace b with (b / c * c) by (field; lra). nra.
Qed.
