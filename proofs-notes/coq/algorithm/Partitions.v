(** * Regions find the candidates that directions define *)

From Coq Require Import Reals Relations ClassicalEpsilon.
From Mobvi Require Import Spec algorithm.Algorithm algorithm.Regular algorithm.Trap algorithm.Regions.

Section EndComponents.
  Variable g : game.

  Lemma end_component_keeps (kept kept' : state -> action -> Prop) (C : state -> Prop) :
    (forall s a, C s -> (a < actions g s)%nat -> kept s a -> kept' s a) ->
    end_component g kept C -> end_component g kept' C.
  Proof.
    intros Hkept [Hsome Hstates Haction Hconnected].
    assert (Hinner : forall s a, inner_action g kept C s a -> inner_action g kept' C s a).
    { intros s a (Hs & Ha & Hk & Hstays); repeat split; auto. }
    split; auto.
    - intros s Hs; destruct (Haction s Hs); eauto.
    - intros s t Hs Ht; generalize (Hconnected s t Hs Ht); apply path_mono.
      intros u v (a & p & Ha & Hv); exists a, p; auto.
  Qed.

  (** A MEC contains each end component that it meets. *)
  Lemma mec_absorbs kept C D s : mec g kept C -> end_component g kept D -> C s -> D s -> subset D C.
  Proof.
    intros [HC Hmaximal] HD HCs HDs. pose (U := fun t => C t \/ D t).
    assert (HCU : subset C U) by now left. assert (HDU : subset D U) by now right.
    enough (HU : end_component g kept U) by (intros t Ht; apply (Hmaximal U); auto).
    split; [exists s; auto|intros t [Ht|Ht]; [now apply HC|now apply HD]| |].
    - intros t [Ht|Ht]; [destruct (ec_action _ _ _ HC t Ht)|destruct (ec_action _ _ _ HD t Ht)];
        eauto using inner_action_mono.
    - intros t u Ht Hu; apply rt_trans with s; [destruct Ht|destruct Hu];
        eauto using inner_path_mono, ec_connected.
  Qed.

  (** The MECs of a restriction can be found in each MEC of the game separately. *)
  Lemma mec_inside (kept kept' : state -> action -> Prop) T C :
    mec g (fun _ _ => True) T ->
    (forall s a, T s -> (a < actions g s)%nat -> (kept s a <-> kept' s a)) ->
    mec g (fun s a => T s /\ kept' s a) C <-> mec g kept C /\ subset C T.
  Proof.
    intros HT Hsame.
    assert (Hec : forall D,
      end_component g (fun s a => T s /\ kept' s a) D <-> end_component g kept D /\ subset D T).
    { intros D; split; [intros HD; split|intros [HD HDT]].
      - revert HD; apply end_component_keeps; intros s a _ Ha [Hs Hk]; now apply Hsame.
      - intros s Hs; now destruct (ec_action _ _ _ HD s Hs) as (a & _ & _ & [Hin _] & _).
      - revert HD; apply end_component_keeps; intros s a Hs Ha Hk; split; [|apply Hsame]; auto. }
    split.
    - intros [[HC HCT]%Hec Hmaximal]; split; [split|]; auto.
      intros D HD HCD; apply Hmaximal; [|easy]. apply Hec; split; [easy|].
      destruct (ec_inhabited _ _ _ HC) as [s Hs].
      apply (mec_absorbs _ T D s HT); auto. revert HD; now apply end_component_keeps.
    - intros [[HC Hmaximal] HCT]; split; [now apply Hec|]. intros D [HD _]%Hec; auto.
  Qed.

  Lemma game_mec_around kept C s : end_component g kept C -> C s ->
    exists T, mec g (fun _ _ => True) T /\ subset C T.
  Proof. intros HC; apply mec_around; revert HC; now apply end_component_keeps. Qed.
End EndComponents.

Section Partitions.
  Variable G : reachability_game.

  (** FIND_SECs does not depend on the direction that it picks. *)
  Lemma find_secs_iff split L T R d C : consistent G split -> game_mec G T ->
    regions split L T R -> R d ->
    find_secs G L T (pick split L T R) C <-> mec G (optimal G L d) C /\ subset C T.
  Proof.
    intros Hsplit HT HR Hd; apply mec_inside; [easy|].
    intros s a; apply (regions_agree G split Hsplit L T R); auto. now apply (pick_inside G).
  Qed.

  Theorem candidates_by_regions split L C : consistent G split ->
    candidate G L C <->
    exists T R, game_mec G T /\ regions split L T R /\ find_secs G L T (pick split L T R) C.
  Proof.
    intros Hsplit; split.
    - intros (d & Hd & HC). destruct (ec_inhabited _ _ _ (proj1 HC)) as [s Hs].
      destruct (game_mec_around G _ C s (proj1 HC) Hs) as (T & HT & HCT).
      destruct (regions_cover G split Hsplit L T d Hd) as (R & HR & HRd).
      exists T, R; split; [easy|split; [easy|]]. now apply (find_secs_iff split L T R d).
    - intros (T & R & HT & HR & HC). pose proof (pick_inside G split Hsplit L T R HR) as Hpick.
      exists (pick split L T R); split; [now apply (regions_directions G split Hsplit L T R)|].
      now apply (find_secs_iff split L T R _ C Hsplit HT HR Hpick).
  Qed.

  (** The paper's lemma "GET_REGIONS is sound". *)
  Definition printed_splitting : splitting := {|
    regions := get_regions G;
    pick := fun _ _ R => epsilon (inhabits zero) R
  |}.

  Theorem get_regions_consistent : consistent G printed_splitting.
  Proof.
    split; simpl.
    - intros L T d Hd.
      exists (fun e => direction (dim G) e /\ forall s a, T s -> (a < actions G s)%nat ->
                (optimal G L d s a <-> optimal G L e s a)).
      split; [split; [now exists d|now exists (optimal G L d)]|easy].
    - intros L T R (_ & B & HR) d Hd; now apply HR.
    - intros L T R d e s a (_ & B & HR) [_ Hd]%HR [_ He]%HR Hs Ha. now rewrite <- Hd, <- He.
    - intros L T R [Hsome _]; now apply epsilon_spec.
  Qed.
End Partitions.
