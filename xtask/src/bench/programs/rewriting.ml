(* Term rewriting: repeated symbolic derivatives, simplified bottom-up after each step. *)

type term = Constant of int | X | Sum of term * term | Product of term * term | Power of term * int

let rec derive = function
  | Constant _ -> Constant 0
  | X -> Constant 1
  | Sum (a, b) -> Sum (derive a, derive b)
  | Product (a, b) -> Sum (Product (derive a, b), Product (a, derive b))
  | Power (a, n) -> Product (Product (Constant n, Power (a, n - 1)), derive a)

let rec rewrite = function
  | Sum (Constant a, Constant b) -> Constant (a + b)
  | Sum (Constant 0, a) | Sum (a, Constant 0) -> a
  | Sum (Sum (a, b), c) -> rewrite (Sum (a, rewrite (Sum (b, c))))
  | Product (Constant a, Constant b) -> Constant (a * b)
  | Product (Constant 0, _) | Product (_, Constant 0) -> Constant 0
  | Product (Constant 1, a) | Product (a, Constant 1) -> a
  | Product (a, Constant n) -> rewrite (Product (Constant n, a))
  | Product (Constant m, Product (Constant n, a)) -> Product (Constant (m * n), a)
  | Power (_, 0) -> Constant 1
  | Power (a, 1) -> a
  | term -> term

let rec simplify = function
  | Sum (a, b) -> rewrite (Sum (simplify a, simplify b))
  | Product (a, b) -> rewrite (Product (simplify a, simplify b))
  | Power (a, n) -> rewrite (Power (simplify a, n))
  | term -> term

let rec size = function
  | Constant _ | X -> 1
  | Sum (a, b) | Product (a, b) -> 1 + size a + size b
  | Power (a, _) -> 1 + size a

let rec derivative term order =
  if order = 0 then term else derivative (simplify (derive term)) (order - 1)

let start n =
  let square = Sum (Product (X, X), Constant n) in
  Product (Power (square, 3 + n mod 4), Power (Sum (X, Power (square, 2)), 4))

let () =
  List.init 200 succ
  |> List.fold_left (fun total n -> total + size (derivative (start n) 6)) 0
  |> Printf.printf "%d\n"
