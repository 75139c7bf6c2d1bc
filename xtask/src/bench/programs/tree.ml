(* A persistent red-black map: many insertions, with some old versions kept and read afterwards. *)

type colour = Red | Black
type tree = Leaf | Node of colour * tree * int * int * tree

let balance colour left key value right =
  match colour, left, right with
  | Black, Node (Red, Node (Red, a, xk, xv, b), yk, yv, c), d
  | Black, Node (Red, a, xk, xv, Node (Red, b, yk, yv, c)), d ->
    Node (Red, Node (Black, a, xk, xv, b), yk, yv, Node (Black, c, key, value, d))
  | Black, a, Node (Red, Node (Red, b, yk, yv, c), zk, zv, d)
  | Black, a, Node (Red, b, yk, yv, Node (Red, c, zk, zv, d)) ->
    Node (Red, Node (Black, a, key, value, b), yk, yv, Node (Black, c, zk, zv, d))
  | _ -> Node (colour, left, key, value, right)

let rec insert_below tree key value =
  match tree with
  | Leaf -> Node (Red, Leaf, key, value, Leaf)
  | Node (colour, left, k, v, right) ->
    if key < k then balance colour (insert_below left key value) k v right
    else if key > k then balance colour left k v (insert_below right key value)
    else Node (colour, left, key, value, right)

let insert tree key value =
  match insert_below tree key value with
  | Node (_, left, k, v, right) -> Node (Black, left, k, v, right)
  | Leaf -> Leaf

let rec find tree key =
  match tree with
  | Leaf -> None
  | Node (_, left, k, v, right) ->
    if key < k then find left key else if key > k then find right key else Some v

let rec fold tree state step =
  match tree with
  | Leaf -> state
  | Node (_, left, k, v, right) -> fold right (step (fold left state step) k v) step

let next seed = seed * 48271 mod 2147483647

let rec grow tree versions seed left =
  if left = 0 then tree :: versions
  else
    let key = seed mod 50_000 in
    let grown = insert tree key (Option.value (find tree key) ~default:0 + 1) in
    let kept = if left mod 20_000 = 0 then grown :: versions else versions in
    grow grown kept (next seed) (left - 1)

let () =
  grow Leaf [] 1 1_000_000
  |> List.map (fun version -> fold version 0 (fun sum key count -> sum + key * count))
  |> List.fold_left ( + ) 0
  |> Printf.printf "%d\n"
