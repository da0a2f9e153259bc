(** * The checker's loops

    Each runs in constant stack space once it is extracted. *)

From Coq Require Import Reals List Lra Lia Bool.
From Mobvi Require Import Spec checker.Number checker.ListSums.
Import ListNotations.
Open Scope R_scope.

(** ** Checks that name their first fault *)

Notation "a ;; b" := (match a with None => b | Some fault => Some fault end)
  (at level 61, right associativity).
Notation "'require' c 'otherwise' fault" := (if c then None else Some fault) (at level 60).

Section Checks.
  Context {E : Type}.

  Fixpoint each {A} (l : list A) (f : A -> option E) : option E :=
    match l with [] => None | a :: rest => f a ;; each rest f end.

  Fixpoint each_from (count first : nat) (f : nat -> option E) : option E :=
    match count with O => None | S rest => f first ;; each_from rest (S first) f end.

  Definition each_below (n : nat) := each_from n 0.

  Lemma both_pass (a b : option E) : a ;; b = None -> a = None /\ b = None.
  Proof. now destruct a. Qed.

  Lemma required (c : bool) (fault : E) : require c otherwise fault = None -> c = true.
  Proof. now destruct c. Qed.

  Lemma each_passes {A} (l : list A) f : each l f = None -> forall a, In a l -> f a = None.
  Proof. induction l as [|b l IH]; [easy|]. intros [Hb Hl]%both_pass a [<-|Ha]; auto. Qed.

  Lemma each_below_passes n f : each_below n f = None -> forall i, (i < n)%nat -> f i = None.
  Proof.
    intros Hall i Hi; apply (each_passes (seq 0 n)); [|apply in_seq; lia].
    rewrite <- Hall; unfold each_below; generalize 0%nat; clear.
    induction n as [|n IH]; intros first; simpl; [|rewrite IH]; easy.
  Qed.
End Checks.

(** ** Lists *)

Definition tail_map {A B} (f : A -> B) (l : list A) : list B :=
  rev_append (fold_left (fun done a => f a :: done) l []) [].

Lemma tail_map_map {A B} (f : A -> B) l : tail_map f l = map f l.
Proof.
  unfold tail_map; change (map f l) with (rev_append [] (map f l)); generalize (@nil B) at 1 3.
  induction l as [|a l IH]; intros done; simpl; [|rewrite IH]; easy.
Qed.

(** Puts [f j] in front of [l], for each j < n that passes the test. *)
Fixpoint collect {A} (n : nat) (test : nat -> bool) (f : nat -> A) (l : list A) : list A :=
  match n with O => l | S j => collect j test f (if test j then f j :: l else l) end.

Lemma in_collect {A} n test (f : nat -> A) l a :
  In a (collect n test f l) -> In a l \/ exists j, (j < n)%nat /\ test j = true /\ a = f j.
Proof.
  revert l; induction n as [|n IH]; simpl; intros l Ha; [now left|].
  destruct (IH _ Ha) as [Hin|(j & Hj & Hfound)]; [|right; exists j; auto].
  destruct (test n) eqn:Htest; [destruct Hin as [<-|Hin]|]; auto. right; exists n; auto.
Qed.

Definition tabulate {A} (n : nat) (f : nat -> A) : list A := collect n (fun _ => true) f [].

Lemma nth_tabulate {A} n (f : nat -> A) i default : (i < n)%nat -> nth i (tabulate n f) default = f i.
Proof.
  assert (Hcollect : forall l, collect n (fun _ => true) f l = map f (seq 0 n) ++ l).
  { induction n as [|n IH]; intros l; [easy|]. now rewrite seq_S, map_app, <- app_assoc, <- IH. }
  intros Hi; unfold tabulate; rewrite Hcollect, app_nil_r, (nth_indep _ _ (f O)), map_nth, seq_nth; try easy.
  now rewrite map_length, seq_length.
Qed.

(** ** Quantifiers over numbers *)

Fixpoint all_below (n : nat) (f : nat -> bool) : bool :=
  match n with O => true | S i => f i && all_below i f end.

Fixpoint any_below (n : nat) (f : nat -> bool) : bool :=
  match n with O => false | S i => f i || any_below i f end.

Lemma all_below_sound n f : all_below n f = true -> forall i, (i < n)%nat -> f i = true.
Proof.
  induction n as [|n IH]; simpl; [lia|]. intros [Hlast Hrest]%andb_prop i Hi.
  destruct (Nat.eq_dec i n) as [->|Hne]; [easy|apply IH; [easy|lia]].
Qed.

Lemma any_below_sound n f : any_below n f = true -> exists i, (i < n)%nat /\ f i = true.
Proof.
  induction n as [|n IH]; simpl; [easy|].
  intros [Hlast|(i & Hi & Hfound)%IH]%orb_prop; [exists n|exists i]; auto.
Qed.

(** ** Sums *)

Fixpoint total_onto {A} (l : list A) (f : A -> number) (start : number) : number :=
  match l with [] => start | a :: rest => total_onto rest f (plus start (f a)) end.

Definition total {A} (l : list A) (f : A -> number) : number := total_onto l f zero.

Fixpoint total_below (n : nat) (f : nat -> number) (start : number) : number :=
  match n with O => start | S i => total_below i f (plus start (f i)) end.

Lemma real_total {A} (l : list A) f : real (total l f) = sum_over l f.
Proof.
  unfold total; rewrite <- (Rplus_0_l (sum_over l f)), <- real_zero; generalize zero.
  induction l as [|a l IH]; intros start; simpl; [|rewrite IH, real_plus]; lra.
Qed.

Lemma real_total_below n f start : real (total_below n f start) = start + sum n f.
Proof. revert start; induction n as [|n IH]; intros start; simpl; [|rewrite IH, real_plus]; lra. Qed.
