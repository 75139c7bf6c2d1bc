(* Fifty lines that use lists, strings and a hash table: reads a stock list, and reports on it. *)

type item = { name : string; count : int }

let stock = "apples: 3, pears: 12, plums: none, apples: 4, figs, quinces: 1, pears: 2"

let parse entry =
  match String.index_opt entry ':' with
  | None -> Error `No_colon
  | Some colon ->
    let after = String.sub entry (colon + 1) (String.length entry - colon - 1) in
    match int_of_string_opt (String.trim after) with
    | None -> Error `Bad_count
    | Some count -> Ok { name = String.trim (String.sub entry 0 colon); count }

let add totals { name; count } =
  let before = Option.value (Hashtbl.find_opt totals name) ~default:0 in
  Hashtbl.replace totals name (before + count)

let tally text =
  let totals = Hashtbl.create 16 in
  String.split_on_char ',' text
  |> List.filter_map (fun entry -> Result.to_option (parse entry))
  |> List.iter (add totals);
  totals

let describe (name, count) =
  match count with
  | 0 -> "no " ^ name
  | 1 -> "one of the " ^ name
  | _ -> string_of_int count ^ " " ^ name

let report totals =
  List.of_seq (Hashtbl.to_seq totals)
  |> List.stable_sort (fun (_, a) (_, b) -> Int.compare b a)
  |> List.map describe
  |> String.concat ", "

let () = Printf.printf "%S\n" (report (tally stock))

let () = assert (parse " kiwis: 7" = Ok { name = "kiwis"; count = 7 })

let () = assert (parse "kiwis" = Error `No_colon)

let () = assert (Hashtbl.find_opt (tally stock) "apples" = Some 7)

let () = assert (Hashtbl.length (tally stock) = 3)

let () =
  assert (report (tally "a: 1, b: 0") = "one of the a, no b")
