(** * The checker as OCaml

    The replacements here and in the two imported files are trusted. Z and positive become Zarith's
    integers. A nat becomes a machine integer, which cannot overflow: it is an index, a rank, a count, or
    the sum of at most three of the file's exponents, and the reader keeps those below 2^32. *)

From Coq Require Import ZArith ExtrOcamlBasic ExtrOcamlZBigInt.
From Mobvi Require Import checker.Number checker.Check.

Extract Inductive nat => int ["0" "Stdlib.succ"] "(fun zero succ n -> if n = 0 then zero () else succ (n - 1))".
Extract Inlined Constant Init.Nat.add => "(+)".
Extract Inlined Constant Init.Nat.sub => "(fun m n -> Int.max 0 (m - n))".
Extract Inlined Constant Nat.eqb => "Int.equal".
Extract Inlined Constant Nat.leb => "(fun (m : int) n -> m <= n)".
Extract Inlined Constant Nat.ltb => "(fun (m : int) n -> m < n)".

Extract Inlined Constant Pos.eqb => "Big_int_Z.eq_big_int".
Extract Inlined Constant Z.leb => "Big_int_Z.le_big_int".
Extract Inlined Constant Z.ltb => "Big_int_Z.lt_big_int".
Extract Inlined Constant shift => "Big_int_Z.shift_left_big_int".
Extract Constant Pos.ggcd =>
  "Big_int_Z.(fun a b -> let g = gcd_big_int a b in (g, (div_big_int a g, div_big_int b g)))".

Extraction "checker.ml" start add_section.
