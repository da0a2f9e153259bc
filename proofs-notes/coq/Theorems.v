(** * The theorems

    Each theorem is said in words, stated, and proved in a few lines from named lemmas.
    To know what the statements mean, read these definitions, and no proof:

    - [Spec.v]: games, strategies, payoffs, and "achievable";
    - [algorithm/Algorithm.v]: the repaired algorithm, with [lower] for L, [upper] for U, and
      [achievable_set] for A, which is the non-negative part of what [Spec.v] calls achievable;
    - [within] and [tends_to] in [algorithm/Regular.v]: convergence of sets;
    - [algorithm/Regions.v]: the algorithm as printed, region by region;
    - [checker/Format.v]: the game of a proof file, and its inner and outer bound;
    - the games at the top of [examples/Running.v], [Stall.v] and [Faults.v]. *)

From Coq Require Import Reals List Lra Lia.
From Mobvi Require Import Spec algorithm.Algorithm algorithm.Regular algorithm.Regions.
From Mobvi Require Import algorithm.Achievable algorithm.Soundness algorithm.Partitions.
From Mobvi Require algorithm.Limit algorithm.Convergence algorithm.Printed.
From Mobvi Require Import examples.Running examples.Tools examples.Stall examples.Faults.
From Mobvi Require Import checker.Format.
From Mobvi Require checker.Check checker.Sound examples.Frontier.
Open Scope R_scope.

(** ** The repaired algorithm, for reachability and any number of objectives *)

(** At every iteration and state, each point of L is achievable, and each achievable point
    lies in U. *)
Theorem algorithm_sound : forall (G : reachability_game) k s,
  well_formed G -> (s < states G)%nat ->
  subset (lower G k s) (achievable_set G s) /\ subset (achievable_set G s) (upper G k s).
Proof. intros G k s HG Hs; split; [now apply lower_achievable|now apply achievable_upper]. Qed.

(** From each iteration to the next, L grows and U shrinks. *)
Theorem algorithm_monotone : forall (G : reachability_game) k s,
  well_formed G -> (s < states G)%nat ->
  subset (lower G k s) (lower G (S k) s) /\ subset (upper G (S k) s) (upper G k s).
Proof. intros G k s HG Hs; split; [now apply lower_grows|now apply upper_shrinks]. Qed.

(** At every state, L and U both tend to the closure of A, in the Hausdorff distance. In every
    direction [d], L[d] and U[d] both tend to A[d]. This is Theorem 13 of [convergence.md]. *)
Theorem algorithm_converges : forall (G : reachability_game) s,
  well_formed G -> (s < states G)%nat ->
  let n := dim G in let A := achievable_set G s in
  tends_to n (fun k => lower G k s) (closure n A) /\
  tends_to n (fun k => upper G k s) (closure n A) /\
  forall d, direction n d ->
    Un_cv (fun k => extent n (lower G k s) d) (extent n A d) /\
    Un_cv (fun k => extent n (upper G k s) d) (extent n A d).
Proof.
  intros G s HG Hs; split; [now apply Limit.lower_converges|].
  split; [now apply Convergence.upper_converges|intros d; now apply Convergence.extents_converge].
Qed.

(** U tends to the closure of A without the repair zero-objectives too, from the unit box. *)
Theorem unit_box_converges : forall (G : reachability_game) s,
  well_formed G -> (s < states G)%nat ->
  tends_to (dim G) (fun k => upper_from G (fun _ => unit_box (dim G)) k s)
    (closure (dim G) (achievable_set G s)).
Proof. intros G s HG; now apply Convergence.upper_from_box_converges. Qed.

(** For each positive precision, the stopping test passes from some iteration on, at every state:
    the supremum over all directions of U[d] - L[d] is below it. This is Theorem 14. *)
Theorem algorithm_stops : forall (G : reachability_game) eps,
  well_formed G -> 0 < eps ->
  exists K, forall k, (K <= k)%nat -> forall s, (s < states G)%nat ->
    gap_below G (lower G k s) (upper G k s) eps.
Proof. intros G eps HG; now apply Convergence.gap_vanishes. Qed.

(** [Algorithm.v] defines the candidates by directions. They are just the sets that FIND_SECs
    returns for some MEC and some region, whichever consistent partition gives the regions,
    and whichever direction it picks in each. *)
Theorem regions_give_the_candidates : forall (G : reachability_game) split L C,
  consistent G split ->
  candidate G L C <->
  exists T R, game_mec G T /\ regions split L T R /\ find_secs G L T (pick split L T R) C.
Proof. exact candidates_by_regions. Qed.

(** Algorithm 3 gives a consistent partition, for every game. *)
Theorem algorithm_3_is_consistent : forall G : reachability_game,
  exists split, regions split = get_regions G /\ consistent G split.
Proof. intros G; exists (printed_splitting G); split; [reflexivity|apply get_regions_consistent]. Qed.

(** The paper's running example meets the hypotheses of these theorems. *)
Theorem running_example_qualifies :
  well_formed running /\ (Running.p < states running)%nat /\ objectives running = running_payoffs.
Proof. split; [exact running_well_formed|split; [simpl; lia|reflexivity]]. Qed.

(** ** Each repair is needed *)

(** As printed, the algorithm stalls on the running example. At every iteration U(p) holds
    (7/10, 7/10), which is not achievable, and the stopping test fails for precision 1/4.
    This is so for any consistent partition into regions. *)
Theorem as_printed_stalls : forall split, consistent running split ->
  let x := point (7/10) (7/10) in
  ~ achievable running_game running_payoffs Running.p x /\
  forall k, printed_upper running split k Running.p x /\
    ~ gap_below running (lower running k Running.p) (printed_upper running split k Running.p) (1/4).
Proof.
  intros choices Hchoices; split; [exact spike_not_achievable|].
  intros k; split; [apply spike_stays; unfold cycle; auto|now apply spike_gap].
Qed.

(** As printed, the algorithm is unsound. From a state that moves straight to the target,
    probability 1 is achievable, yet after each iteration U holds only 0 there. *)
Theorem as_printed_unsound :
  well_formed one_step /\ achievable_set one_step start (point 1 0) /\
  forall split k x, printed_upper one_step split (S k) start x -> x 0%nat = 0.
Proof.
  split; [exact one_step_well_formed|split; [exact one_step_achievable|]].
  intros split k x Hx; apply (one_step_lost split k x Hx); lia.
Qed.

(** If each state lies in a MEC, as in the running example, U as printed does contain A. *)
Theorem as_printed_sound_in_mecs : forall (G : reachability_game) split k s,
  well_formed G -> consistent G split ->
  (forall t, (t < states G)%nat -> exists T, game_mec G T /\ T t) -> (s < states G)%nat ->
  subset (achievable_set G s) (printed_upper G split k s).
Proof. intros G choices k s HG Hchoices Hmecs; now apply Printed.achievable_printed_upper. Qed.

(** With the other two repairs, but U started at the unit box as printed, there is a game of
    two states on which the stopping test fails at every iteration, even for precision 1. *)
Theorem unit_box_never_stops :
  well_formed retry /\
  forall k, ~ gap_below retry (lower retry k start) (upper_from retry (fun _ => unit_box 2) k start) 1.
Proof. split; [exact retry_well_formed|exact retry_gap]. Qed.

(** ** The proof checker, for any payoffs *)

(** If the checker accepts a proof, then its game and payoffs are well-formed, every point of the inner
    bound is achievable, and every achievable point lies in the outer bound. *)
Theorem checker_sound : forall T sections B, Check.check T sections = Check.Accepted B ->
  let g := game_of T in let payoffs := payoffs_of T in let s := initial T in
  (well_formed g /\ (s < states g)%nat /\ forall f, In f payoffs -> well_formed_payoff g f) /\
  (forall x, inner_bound payoffs B x -> achievable g payoffs s x) /\
  (forall x, achievable g payoffs s x -> outer_bound payoffs B x).
Proof.
  intros T sections B HB%Sound.accepted_justified; split; [exact (Sound.all_well_formed T B HB)|].
  split; [exact (Sound.inner_achievable T B HB)|exact (Sound.achievable_outer T B HB)].
Qed.

(** In the running example, just the box below (1/2, 1/2) is achievable. Coq runs the checker to see it. *)
Theorem running_example_frontier : forall x,
  achievable running_game running_payoffs Running.p x <-> x 0%nat <= 1/2 /\ x 1%nat <= 1/2.
Proof.
  destruct (checker_sound _ _ _ Frontier.running_proof_accepted) as (_ & Hinner & Houter).
  rewrite Frontier.running_tables_game, Frontier.running_tables_payoffs in Hinner, Houter.
  split; intros Hx; [apply Frontier.box_outside, Houter, Hx|apply Hinner, Frontier.box_inside, Hx].
Qed.
