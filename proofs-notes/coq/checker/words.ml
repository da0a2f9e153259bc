(* The words and numbers of a proof file, with little more than one line of it in memory. *)

(* The line, the column and the cause. *)
exception Malformed of int * int * string

(* The limits of `mobvi verify`. They keep a short file from asking for a huge number. *)
let max_digits = 100_000
let max_halvings = 332_200
let max_index = 0xFFFF_FFFF

type t = {
  channel : in_channel;
  mutable bytes : Bytes.t;
  mutable filled : int;
  mutable line : int;
  (* Places in [bytes]. The current word runs from [first] up to [last], and is empty at the line's end. *)
  mutable line_start : int;
  mutable line_end : int;
  mutable first : int;
  mutable last : int;
}

let line w = w.line
let at_line_end w = w.first = w.line_end
let at_file_end w = at_line_end w && w.line_end = w.filled
let fail w cause = raise (Malformed (w.line, w.first - w.line_start + 1, cause))

let expected w what =
  let length = w.last - w.first in
  let found =
    if at_file_end w then "the end of the file; is it truncated?"
    else if at_line_end w then "the end of the line"
    else Printf.sprintf "'%s%s'" (String.escaped (Bytes.sub_string w.bytes w.first (min length 40)))
        (if length > 40 then "..." else "")
  in
  fail w (Printf.sprintf "expected %s, found %s" what found)

let[@inline] is_blank c = c = ' ' || c = '\t' || c = '\r'

(* Goes to the next word of the line. *)
let next w =
  let at = ref w.last in
  while !at < w.line_end && is_blank (Bytes.get w.bytes !at) do incr at done;
  w.first <- !at;
  while !at < w.line_end && not (is_blank (Bytes.get w.bytes !at)) do incr at done;
  w.last <- !at

(* Drops the bytes before the line, and tells whether the file had more. *)
let read_more w =
  let kept = w.filled - w.line_start and room = Bytes.length w.bytes in
  if w.line_start > 0 then Bytes.blit w.bytes w.line_start w.bytes 0 kept
  else if kept = room then w.bytes <- Bytes.extend w.bytes 0 room;
  w.line_start <- 0;
  w.filled <- kept + input w.channel w.bytes kept (Bytes.length w.bytes - kept);
  w.filled > kept

let rec find_line_end w at =
  if at < w.filled then if Bytes.get w.bytes at = '\n' then at else find_line_end w (at + 1)
  else
    let length = at - w.line_start in
    (* A device may never end its line. No word of a proof has a zero byte. *)
    let rec is_comment k =
      let c = Bytes.get w.bytes k in
      c = '#' || (is_blank c && k + 1 < at && is_comment (k + 1))
    in
    if length > 0 && Bytes.get w.bytes (at - 1) = '\000' && not (is_comment w.line_start) then at
    else if read_more w then find_line_end w length
    else length

let rec load_line w start =
  w.line <- w.line + 1;
  w.line_start <- start;
  w.line_end <- find_line_end w start;
  w.last <- w.line_start;
  next w;
  if at_line_end w || Bytes.get w.bytes w.first = '#' then pass_line w

and pass_line w =
  if w.line_end < w.filled then load_line w (w.line_end + 1)
  else begin
    w.first <- w.line_end;
    w.last <- w.line_end
  end

(* Goes to the first word of the next line that has content. Nothing may be left of this one. *)
let next_line w = if at_line_end w then pass_line w else expected w "the end of the line"

let of_channel channel =
  let bytes = Bytes.create 65536 in
  let w = { channel; bytes; filled = 0; line = 0; line_start = 0; line_end = 0; first = 0; last = 0 } in
  while w.filled < 3 && read_more w do () done;
  let opening = Bytes.sub_string w.bytes 0 (min 3 w.filled) in
  if String.starts_with ~prefix:"\xFF\xFE" opening || String.starts_with ~prefix:"\xFE\xFF" opening then
    raise (Malformed (1, 1, "a proof is ASCII text, and this is UTF-16"));
  load_line w (if opening = "\xEF\xBB\xBF" then 3 else 0);
  w

let rec agrees w at text k =
  k = String.length text || (Bytes.get w.bytes (at + k) = text.[k] && agrees w at text (k + 1))

let is w text = w.last - w.first = String.length text && agrees w w.first text 0
let word w = Bytes.sub_string w.bytes w.first (w.last - w.first)

(* Passes over the word if it is [text]. *)
let accept w text = is w text && (next w; true)

(* Where the digits from [at] on end. *)
let rec digits_end w at =
  if at < w.last && match Bytes.get w.bytes at with '0' .. '9' -> true | _ -> false then digits_end w (at + 1)
  else at

(* Adds the digits from [at] up to [stop] to [value], but gives up past [limit]. *)
let rec small_value w at stop limit value =
  if at = stop || value > limit then value
  else small_value w (at + 1) stop limit ((10 * value) + Char.code (Bytes.get w.bytes at) - Char.code '0')

let rec large_value w at stop =
  if stop - at <= 18 then Z.of_int (small_value w at stop max_int 0)
  else if Bytes.get w.bytes at = '0' then large_value w (at + 1) stop
  else if stop - at > max_digits then fail w (Printf.sprintf "a number has more than %d digits" max_digits)
  else Z.of_string_base 10 (Bytes.sub_string w.bytes at (stop - at))

let index_until w stop what =
  if stop = w.first then expected w what;
  let value = small_value w w.first stop max_index 0 in
  if value > max_index then expected w (what ^ " below 2^32");
  value

let index w what =
  if digits_end w w.first < w.last then expected w what;
  let value = index_until w w.last what in
  next w;
  value

(* The rest of the word, from [at] on, as N, N/D or N/2^K. *)
let number_from w at what : Checker.number =
  let refuse () = expected w (what ^ " such as 3, 7/10 or 5/2^40") in
  let start = if at < w.last && Bytes.get w.bytes at = '-' then at + 1 else at in
  let slash = digits_end w start in
  if slash = start then refuse ();
  let size = large_value w start slash in
  let numerator = if start > at then Z.neg size else size in
  if slash = w.last then
    if numerator == Z.one then Checker.one
    else if numerator == Z.zero then Checker.zero
    else { numerator; divisor = Z.one; halvings = 0 }
  else begin
    let is_binary = slash + 3 <= w.last && agrees w slash "/2^" 0 in
    let below = if is_binary then slash + 3 else slash + 1 in
    if Bytes.get w.bytes slash <> '/' || below = w.last || digits_end w below < w.last then refuse ();
    if is_binary then begin
      let halvings = small_value w below w.last max_halvings 0 in
      if halvings > max_halvings then fail w (Printf.sprintf "an exponent is above %d" max_halvings);
      { numerator; divisor = Z.one; halvings }
    end else begin
      let denominator = large_value w below w.last in
      if Z.sign denominator = 0 then fail w "a denominator is 0";
      let halvings = Z.trailing_zeros denominator in
      { numerator; divisor = Z.shift_right denominator halvings; halvings }
    end
  end

let number w what =
  let value = number_from w w.first what in
  next w;
  value

(* J or J*FACTOR. *)
let term w : Checker.term =
  let star = digits_end w w.first in
  if star < w.last && Bytes.get w.bytes star <> '*' then expected w "a term such as 4 or 4*1/2";
  let place = index_until w star "a term" in
  let share = if star = w.last then Checker.one else number_from w (star + 1) "a term with a factor" in
  next w;
  { place; share }
