(* Chains of results: orders pass through checks, and each layer handles some of the errors. *)

type order = { item : int; quantity : int; price : int }

let ( let* ) = Result.bind

let decode raw =
  if raw mod 97 = 0 then Error (`Malformed raw)
  else Ok { item = raw mod 1000; quantity = raw / 1000 mod 50; price = raw / 50_000 mod 500 }

let check_quantity order =
  if order.quantity = 0 then Error `Empty
  else if order.quantity > 45 then Error (`Too_many order.quantity)
  else Ok order

let reserve order = if order.item mod 31 = 0 then Error (`Out_of_stock order.item) else Ok order

let charge order =
  let total = order.quantity * order.price in
  if total > 20_000 then Error (`Declined total) else Ok total

let place raw =
  let* order = decode raw in
  let* checked = check_quantity order in
  Result.bind (reserve checked) charge |> Result.map (fun total -> total + total / 5)

let with_limits raw =
  match place raw with
  | Ok total -> Ok total
  | Error `Empty -> Ok 0
  | Error (`Too_many quantity) -> Ok quantity
  | Error (`Malformed _ | `Out_of_stock _ | `Declined _ as other) -> Error other

let with_retry raw =
  match with_limits raw with
  | Ok total -> Ok total
  | Error (`Out_of_stock item) -> with_limits (raw + item + 1) |> Result.map_error (fun _ -> `Gave_up)
  | Error (`Malformed _ | `Declined _ as other) -> Error other

let score raw =
  match with_retry raw with
  | Ok total -> total
  | Error (`Malformed text) -> text mod 7
  | Error (`Declined total) -> -(total / 100)
  | Error `Gave_up -> -1

let rec tally seed left sum =
  if left = 0 then sum else tally (seed * 48271 mod 2147483647) (left - 1) (sum + score seed)

let () = Printf.printf "%d\n" (tally 1 15_000_000 0)
