(* mobvi-check: runs the fold of Check.check over a file, and prints the verdict. *)

open Checker

let help = {|Usage: mobvi-check PROOF

Checks a proof in the format mobvi-proof/1, as `mobvi solve --proof` writes it, and prints the bounds that it
proves for the game in the file. The checker is extracted from Coq, where it is proved sound. PROOF may be -
for the standard input.

Exit status:
  0  the proof is accepted
  1  the proof breaks a rule
  2  the file is no well-formed mobvi-proof/1 or cannot be read, or the command line is wrong
|}

let explain = function
  | GameInitial -> "the initial state does not exist"
  | GameAction -> "it has no action"
  | GameSuccessor -> "its successors do not exist, or do not increase"
  | GameProbability -> "its probabilities are not positive, or do not sum to 1"
  | ShapeReward -> "a reward is negative"
  | ShapeFactor -> "shape/factor: a factor is not positive"
  | ShapeIndex -> "shape/index: it names a state, weight, promise or cut that does not exist"
  | ShapeAction -> "shape/action: the state has no such action"
  | ShapeEveryAction -> "shape/every-action: the steps are not the state's actions, each once and in order"
  | ShapeSuccessor -> "shape/successor: a term is out of order, or lies at no successor of its action"
  | ShapePledge -> "shape/pledge: a value is negative, or a maximized one is infinite"
  | ShapeWeight -> "shape/weight: a sign is at odds with its payoff's sense"
  | PromiseMoves -> "promise/moves: the probabilities of the moves do not sum to 1"
  | PromiseMemory -> "promise/memory: the probabilities at a successor sum to more than 1"
  | PromiseFinite -> "promise/finite: a finite cost rests on an infinite one"
  | PromiseValue -> "promise/value: it promises more than its moves offer"
  | PromiseRank -> "promise/rank: its moves neither pay nor lead to a lower rank"
  | CutSplit -> "cut/split: the parts' weights do not add up to the cut's"
  | CutCover -> "cut/cover: the cuts at a successor do not cover the part's weight"
  | CutBound -> "cut/bound: its bound is less than its parts give"
  | CutRank -> "cut/rank: its parts neither pay a cost nor lead to a lower rank"

let name = function
  | TheGame -> "the game"
  | State s -> Printf.sprintf "state %d" s
  | Action (s, a) -> Printf.sprintf "action %d of state %d" a s
  | Weight k -> Printf.sprintf "weight %d" k
  | Promise j -> Printf.sprintf "promise %d" j
  | Cut j -> Printf.sprintf "cut %d" j

(* The exit status, and the message. *)
exception Failed of int * string

let failed status format = Printf.ksprintf (fun message -> raise (Failed (status, message))) format

let check path channel =
  let w = Words.of_channel channel in
  let game, line_of = Reader.game w in
  let rec from_section k bounds =
    match Reader.section w game with
    | None -> (game, bounds)
    | Some (section, line_of) -> (
        match add_section game (Accepted bounds) section with
        | Accepted bounds -> from_section (k + 1) bounds
        | Refused (item, rule) ->
            failed 1 "%s:%d: %s of section %d breaks %s" path (line_of item) (name item) k (explain rule))
  in
  match start game with
  | Accepted bounds -> from_section 0 bounds
  | Refused (item, rule) -> failed 2 "%s:%d: %s: %s" path (line_of item) (name item) (explain rule)

let print_bounds (game, bounds) =
  let rational x = Q.div_2exp (Q.make x.numerator x.divisor) x.halvings in
  let words numbers = String.concat " " (List.map Q.to_string numbers) in
  let sorted row items =
    List.sort_uniq (List.compare Q.compare) (List.rev_map (fun x -> List.map rational (row x)) items)
  in
  let sense i = match game.sense_at i with Maximize -> "max" | Minimize -> "min" in
  print_string ("The proof is accepted.\nSenses: " ^ String.concat " " (List.init game.payoff_count sense) ^ "\n");
  print_string "Whatever is no better than a mixture of these points is achievable:\n";
  List.iter (fun point -> Printf.printf "  point %s\n" (words point)) (sorted Fun.id bounds.points);
  print_string "Whatever is achievable is no better than some x >= 0 that obeys these cuts, each as u.x <= b:\n";
  List.iter
    (fun row -> Printf.printf "  cut %s <= %s\n" (words (List.tl row)) (Q.to_string (List.hd row)))
    (sorted (fun cut -> cut.offset :: cut.normal) bounds.half_spaces)

let check_file path =
  let channel = if path = "-" then stdin else open_in_bin path in
  print_bounds
    (try check path channel with
     | Words.Malformed (line, column, cause) -> failed 2 "%s:%d:%d: %s" path line column cause
     | Sys_error cause -> failed 2 "%s: %s" path cause
     | Out_of_memory -> failed 2 "%s: out of memory" path)

let () =
  (* All that a section allocates lives until its end, so collecting often would gain nothing. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 18; space_overhead = 200; max_overhead = 1_000_000 };
  let give_up status message =
    prerr_endline ("mobvi-check: " ^ message);
    (* Without this, a full device would fail again at the exit. *)
    close_out_noerr stdout;
    exit status
  in
  try
    (match Sys.argv with
     | [| _; ("-h" | "--help") |] -> print_string help
     | [| _; "--"; path |] -> check_file path
     | [| _; path |] when path = "-" || not (String.starts_with ~prefix:"-" path) -> check_file path
     | _ -> failed 2 "expected one proof file; see mobvi-check --help");
    flush stdout
  with
  | Failed (status, message) -> give_up status message
  | Sys_error cause -> give_up 2 cause
