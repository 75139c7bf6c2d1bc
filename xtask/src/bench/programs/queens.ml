(* Backtracking over a linked list: counts the ways to place queens on a board. *)

let rec is_safe placed column distance =
  match placed with
  | [] -> true
  | other :: rest ->
    other <> column && other + distance <> column && other - distance <> column
    && is_safe rest column (distance + 1)

let rec solutions columns placed rows =
  if rows = 0 then 1
  else
    List.fold_left
      (fun found column ->
        if is_safe placed column 1 then found + solutions columns (column :: placed) (rows - 1)
        else found)
      0 columns

let () = Printf.printf "%d\n" (solutions (List.init 12 succ) [] 12)
