(* Parser combinators, which are closures that no optimiser sees through, over arithmetic. *)

let ( let* ) = Option.bind

let satisfy wanted = fun text at ->
  if at < String.length text && wanted text.[at] then Some (text.[at], at + 1) else None

let map parser transform = fun text at ->
  parser text at |> Option.map (fun (value, rest) -> (transform value, rest))

let both first second combine = fun text at ->
  let* a, middle = first text at in
  let* b, rest = second text middle in
  Some (combine a b, rest)

let either first second = fun text at ->
  match first text at with None -> second text at | found -> found

let chain first more combine =
  let rec repeat value text at =
    match more text at with
    | Some (next, rest) -> repeat (combine value next) text rest
    | None -> Some (value, at) in
  fun text at ->
    let* start, after = first text at in
    repeat start text after

let symbol (byte : char) = satisfy (fun found -> found = byte)

let rec expression () =
  let digit = map (satisfy (fun c -> c >= '0' && c <= '9')) (fun c -> Char.code c - Char.code '0') in
  let number = chain digit digit (fun a b -> a * 10 + b) in
  let inner text at = expression () text at in
  let nested = both (both (symbol '(') inner (fun _ value -> value)) (symbol ')') (fun value _ -> value) in
  let atom = either number nested in
  let product = chain atom (both (symbol '*') atom (fun _ value -> value)) (fun a b -> a * b mod 1_000_003) in
  chain product (both (symbol '+') product (fun _ value -> value)) (fun a b -> (a + b) mod 1_000_003)

let rec source depth seed =
  if depth = 0 then string_of_int (seed mod 1000)
  else
    let left = source (depth - 1) ((seed * 31 + 7) mod 65_521) in
    let right = source (depth - 1) ((seed * 17 + 3) mod 65_521) in
    match seed mod 3 with
    | 0 -> "(" ^ left ^ "+" ^ right ^ ")"
    | 1 -> left ^ "*" ^ right
    | _ -> left ^ "+" ^ right

let () =
  let text = source 12 1 in
  List.init 500 succ
  |> List.fold_left
       (fun sum n ->
         match expression () (text ^ "+" ^ string_of_int n) 0 with
         | Some (value, _) -> sum + value
         | None -> sum)
       0
  |> Printf.printf "%d\n"
