(** * Why ranks suffice

    Promises and cuts share this argument. Each of finitely many claims has an excess: by how much
    it is still unmet at horizon k. One step bounds a claim's excess by a mixture of the others'
    excesses, of no greater mass, less what the step pays. If each claim pays, or lets some mass leave
    the live claims of its rank and above, then every excess vanishes in the limit. *)

From Coq Require Import Reals List Lra Lia Psatz Classical Wf_nat.
From Mobvi Require Import Spec general.Filters.
Open Scope R_scope.

Lemma filter_list {T A} {F : (T -> Prop) -> Prop} {HF : Filter F} (l : list A) (P : A -> T -> Prop) :
  (forall a, In a l -> F (P a)) -> F (fun x => forall a, In a l -> P a x).
Proof.
  induction l as [|b l IH]; intros HP; [now apply filter_all|].
  given (HP b (in_eq b l)). because (IH (fun a Ha => HP a (in_cons b a l Ha))).
  intros x Hl Hb a [<-|Ha]; auto.
Qed.

Section Ranks.
  Context {group : Type}.
  Variables (count : nat) (mass : nat -> R) (rank : nat -> nat) (live : nat -> bool).
  Variables (groups : nat -> list group) (pay : nat -> group -> R) (flow : nat -> group -> (nat -> R) -> R).
  Variable excess : nat -> history -> nat -> R.

  Definition heavy (j j' : nat) : R := if ((rank j <=? rank j')%nat && live j')%bool then mass j' else 0.

  Hypothesis mass_nonneg : forall j, (j < count)%nat -> 0 <= mass j.
  Hypothesis flow_linear : forall j G a b f f',
    flow j G (fun j' => a * f j' + b * f' j') = a * flow j G f + b * flow j G f'.
  Hypothesis settled : forall j k h, (j < count)%nat -> live j = false -> excess k h j <= 0.
  Hypothesis bounded : forall j, (j < count)%nat -> live j = true ->
    0 < mass j /\ exists c, forall k h, excess k h j <= c.
  Hypothesis progress : forall j G, (j < count)%nat -> live j = true -> In G (groups j) ->
    0 <= pay j G /\ flow j G (heavy j) <= flow j G mass <= mass j /\
    (0 < pay j G \/ flow j G (heavy j) < mass j).
  Hypothesis one_step : forall k B, (forall h j, (j < count)%nat -> excess k h j <= B j) ->
    forall h j c, (j < count)%nat -> (forall G, In G (groups j) -> flow j G B - pay j G <= c) ->
      excess (S k) h j <= c.

  Let below (j : nat) (c : R) : Prop := eventually (fun k => forall h, excess k h j <= c).
  Let level (c : R) : Prop := forall j, (j < count)%nat -> below j (c * mass j).

  Lemma below_weaken j c c' : below j c -> c <= c' -> below j c'.
  Proof. intros Hc Hle; unfold below in *; because Hc; intros k Hk h; specialize (Hk h); lra. Qed.

  Lemma level_weaken c c' : level c -> c <= c' -> level c'.
  Proof. intros Hc Hle j Hj; apply (below_weaken _ _ _ (Hc j Hj)); generalize (mass_nonneg j Hj); nra. Qed.

  Lemma below_settled j c : (j < count)%nat -> live j = false -> 0 <= c -> below j (c * mass j).
  Proof.
    intros Hj Hdead Hc; exists O; intros k _ h. generalize (settled j k h Hj Hdead) (mass_nonneg j Hj); nra.
  Qed.

  Lemma some_level : exists c, level c.
  Proof.
    destruct (small_witness (fun e => level (/ e))) as (e & _ & He); [|eauto].
    apply filter_below; intros j Hj; given (small_between 1 Rlt_0_1); destruct (live j) eqn:Hlive.
    - destruct (bounded j Hj Hlive) as (Hmass & c & Hc). because (small_times c _ Hmass).
      intros e Hsmall He; exists O; intros k _ h; apply (Rle_trans _ _ _ (Hc k h)).
      apply (Rmult_le_reg_l e); [lra|]. rewrite <- Rmult_assoc, Rinv_r; lra.
    - apply filter_all; intros e He; apply below_settled; [easy..|]. left; apply Rinv_0_lt_compat; lra.
  Qed.

  (** If all levels above a positive [D] hold, then by induction on the rank each claim stays below [D]. *)
  Lemma falls_short D : 0 < D -> (forall c, D < c -> level c) ->
    forall j, (j < count)%nat -> small (fun e => below j ((D - e) * mass j)).
  Proof.
    intros HD Habove j; induction j as [j IH] using (induction_ltof1 _ rank); unfold ltof in IH; intros Hj.
    given (small_between D HD).
    destruct (live j) eqn:Hlive; [|apply filter_all; intros e He; apply below_settled; [easy..|lra]].
    destruct (small_witness (fun e => 0 < e < D /\
      forall j', (j' < count)%nat -> (rank j' < rank j)%nat -> below j' ((D - e) * mass j')))
      as (d & _ & Hd & Hlower).
    { apply filter_and; [now apply small_between|]. apply filter_below; intros j' Hj'; apply filter_if; auto. }
    set (B e j' := (D - d) * mass j' + (d + e) * heavy j j').
    assert (Hgroups : small (fun e => forall G, In G (groups j) -> flow j G (B e) - pay j G <= (D - e) * mass j)).
    { apply filter_list; intros G HG. destruct (progress j G Hj Hlive HG) as (Hpay & Hflow & Hstrict).
      assert (Hgap : 0 < pay j G + d * (mass j - flow j G (heavy j))) by (destruct Hstrict; nra).
      because (small_times (mass j + flow j G (heavy j)) _ Hgap).
      intros e He; unfold B; rewrite flow_linear; nra. }
    because Hgroups; intros e Hstep He.
    assert (Hall : eventually (fun k => forall j', (j' < count)%nat -> forall h, excess k h j' <= B e j')).
    { apply filter_below; intros j' Hj'; unfold B, heavy.
      destruct (Nat.leb_spec (rank j) (rank j')); [destruct (live j') eqn:Hlive'|]; simpl.
      - apply (below_weaken j' ((D + e) * mass j')); [apply Habove; [lra|easy]|lra].
      - apply (below_weaken j' ((D - d) * mass j')); [apply below_settled; [easy..|lra]|lra].
      - apply (below_weaken j' ((D - d) * mass j')); [auto|lra]. }
    destruct Hall as [K HK]; exists (S K); intros [|k] Hk h; [lia|].
    apply (one_step k (B e)); [intros; apply HK; [lia|easy]|easy..].
  Qed.

  Theorem excess_vanishes eps : 0 < eps ->
    eventually (fun k => forall j, (j < count)%nat -> forall h, excess k h j <= eps * mass j).
  Proof.
    intros Heps; apply filter_below; change (level eps); apply NNPP; intros Hfails.
    assert (Hupper : forall c, level c -> is_upper_bound (fun c' => ~ level c') c).
    { intros c Hc c' Hc'; apply Rnot_lt_le; intros Hlt; apply Hc', (level_weaken c); [easy|lra]. }
    destruct (completeness (fun c => ~ level c)) as (D & Hbound & Hleast); [|eauto|].
    { destruct some_level as [c Hc]; exists c; auto. }
    destruct (small_witness (fun e => level (D - e))) as (e & He & Hlevel%Hupper%Hleast); [|lra].
    apply filter_below, falls_short; [generalize (Hbound eps Hfails); lra|].
    intros c Hc; apply NNPP; intros Hle%Hbound; lra.
  Qed.
End Ranks.
