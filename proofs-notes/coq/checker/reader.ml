(* From the lines of mobvi-proof/1 to the tables of Format.v. The rules, and whether the game is well-formed,
   are the checker's business. *)

open Checker

(* The limits of `mobvi verify`. *)
let max_states = 20_000_000
let max_payoffs = 32

(* An array that grows at its end. The checker sees it only once it is complete. *)
module Column = struct
  type 'a t = { mutable cells : 'a array; mutable length : int }

  let create () = { cells = [||]; length = 0 }

  let add column x =
    if column.length = Array.length column.cells then
      column.cells <- (if column.length = 0 then Array.make 16 x else Array.append column.cells column.cells);
    column.cells.(column.length) <- x;
    column.length <- column.length + 1

  let get column k = if k < column.length then column.cells.(k) else invalid_arg "Column.get"
end

let repeat_while continues read =
  let rec more found = if continues () then more (read () :: found) else List.rev found in
  more []

let rest_of_line w read = repeat_while (fun () -> not (Words.at_line_end w)) read

let max_or_min w if_max if_min =
  if Words.accept w "max" then if_max
  else if Words.accept w "min" then if_min
  else Words.expected w "'max' or 'min'"

(* The game, and the line of each of its items. *)
let game w : tables * (item -> int) =
  if not (Words.accept w "mobvi-proof/1") then Words.expected w "'mobvi-proof/1'";
  Words.next_line w;
  let game_line = Words.line w in
  if not (Words.accept w "game") then Words.expected w "'game'";
  let state_count = Words.index w "the number of states" in
  if state_count > max_states then Words.fail w (Printf.sprintf "there are more than %d states" max_states);
  let initial = Words.index w "the initial state" in
  let sense () = max_or_min w Maximize Minimize in
  let first_sense = sense () in
  let senses = Array.of_list (first_sense :: rest_of_line w sense) in
  let n = Array.length senses in
  if n > max_payoffs then Words.fail w (Printf.sprintf "there are more than %d payoffs" max_payoffs);
  Words.next_line w;

  let lines = Column.create () and owners = Column.create () and stops = Column.create () in
  let first_actions = Column.create () and action_lines = Column.create () in
  let rewards = Column.create () and successors = Column.create () in
  for s = 0 to state_count - 1 do
    Column.add lines (Words.line w);
    if not (Words.accept w "state") then
      Words.expected w (Printf.sprintf "'state', since only %d of %d have come" s state_count);
    Column.add owners (max_or_min w Maximizer Minimizer);
    let digits = Words.word w in
    if String.length digits <> n || not (String.for_all (fun c -> c = '0' || c = '1') digits) then
      Words.expected w (Printf.sprintf "a word of %d digits, each 0 or 1" n);
    Column.add stops digits;
    Words.next w;
    Words.next_line w;
    Column.add first_actions successors.length;
    while Words.accept w "action" do
      Column.add action_lines (Words.line w);
      for _ = 1 to n do Column.add rewards (Words.number w "a reward") done;
      Column.add successors
        (rest_of_line w (fun () ->
             let t = Words.index w "a successor" in
             (t, Words.number w "a probability")));
      Words.next_line w
    done
  done;
  Column.add first_actions successors.length;
  let first_action = Column.get first_actions in
  ( { state_count;
      initial;
      payoff_count = n;
      sense_at = (fun i -> senses.(i));
      owner_at = (fun s -> Column.get owners s);
      stops_at = (fun s i -> (Column.get stops s).[i] = '1');
      action_count = (fun s -> first_action (s + 1) - first_action s);
      reward_at = (fun s a i -> Column.get rewards (((Column.get first_actions s + a) * n) + i));
      successors = (fun s a -> Column.get successors (Column.get first_actions s + a)) },
    function
    | State s -> Column.get lines s
    | Action (s, a) -> Column.get action_lines (first_action s + a)
    | _ -> game_line )

let witness w ~has_weights =
  Words.next_line w;
  repeat_while (fun () -> Words.accept w "+") (fun () ->
      let played = Words.index w "an action" in
      let factor = Words.number w "a factor" in
      let part_weight = if has_weights then Words.index w "a weight's place" else 0 in
      let terms = rest_of_line w (fun () -> Words.term w) in
      Words.next_line w;
      { played; factor; part_weight; terms })

(* What follows the word "section", and the line of each of its items. *)
let section_body w n : section * (item -> int) =
  Words.next_line w;
  let items keyword read =
    let lines = Column.create () in
    while Words.accept w keyword do
      Column.add lines (Words.line w);
      read ()
    done;
    lines
  in
  let weights = Column.create () in
  let weight_lines =
    items "weight" (fun () ->
        for _ = 1 to n do Column.add weights (Words.number w "a coefficient") done;
        let has_guards = not (Words.at_line_end w) in
        for _ = 1 to n do Column.add weights (if has_guards then Words.number w "a guard" else zero) done;
        Words.next_line w)
  in
  let promise_states = Column.create () and pledges = Column.create () in
  let pledge_ranks = Column.create () and moves = Column.create () in
  let promise_lines =
    items "promise" (fun () ->
        Column.add promise_states (Words.index w "a state");
        for _ = 1 to n do
          Column.add pledges (if Words.accept w "inf" then None else Some (Words.number w "a value"))
        done;
        for _ = 1 to n do Column.add pledge_ranks (Words.index w "a rank") done;
        Column.add moves (witness w ~has_weights:false))
  in
  let cut_states = Column.create () and cut_weights = Column.create () and cut_bounds = Column.create () in
  let cut_ranks = Column.create () and parts = Column.create () in
  let cut_lines =
    items "cut" (fun () ->
        Column.add cut_states (Words.index w "a state");
        Column.add cut_weights (Words.index w "a weight's place");
        Column.add cut_bounds (Words.number w "a bound");
        Column.add cut_ranks (Words.index w "a rank");
        Column.add parts (witness w ~has_weights:true))
  in
  if not (Words.is w "section" || Words.is w "end") then
    Words.expected w "'weight', 'promise' and 'cut' in that order, and then 'section' or 'end'";
  ( { weight_count = weight_lines.length;
      weight = (fun k kind i -> Column.get weights ((2 * n * k) + i + if kind = Guard then n else 0));
      promise_count = promise_lines.length;
      promise_state = (fun j -> Column.get promise_states j);
      pledge = (fun j i -> Column.get pledges ((j * n) + i));
      pledge_rank = (fun j i -> Column.get pledge_ranks ((j * n) + i));
      moves = (fun j -> Column.get moves j);
      cut_count = cut_lines.length;
      cut_state = (fun j -> Column.get cut_states j);
      cut_weight = (fun j -> Column.get cut_weights j);
      cut_bound = (fun j -> Column.get cut_bounds j);
      cut_rank = (fun j -> Column.get cut_ranks j);
      parts = (fun j -> Column.get parts j) },
    function
    | Weight k -> Column.get weight_lines k
    | Promise j -> Column.get promise_lines j
    | Cut j -> Column.get cut_lines j
    | TheGame | State _ | Action _ -> invalid_arg "no item of a section" )

(* The next section, or nothing once the whole file is read. *)
let section w (game : tables) =
  if Words.accept w "section" then Some (section_body w game.payoff_count)
  else if Words.accept w "end" then begin
    Words.next_line w;
    if not (Words.at_file_end w) then Words.expected w "nothing after 'end'";
    None
  end
  else Words.expected w "'section' or 'end'"
