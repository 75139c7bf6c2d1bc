(* Strings with a hash table: writes a text, splits it into words, and counts words and pairs of words. *)

let syllables = [| "ka"; "lo"; "mi"; "ren"; "tu"; "sha"; "vo"; "ne"; "pri"; "dal" |]

let rec word n =
  let syllable = syllables.(n mod 10) in
  if n < 10 then syllable else word (n / 10) ^ syllable

let rec write text seed left =
  if left = 0 then Buffer.contents text
  else begin
    Buffer.add_string text (word (seed mod 100 * (seed / 100 mod 100) / 4));
    Buffer.add_string text (if left mod 12 = 0 then "\n" else " ");
    write text (seed * 48271 mod 2147483647) (left - 1)
  end

let count counts key =
  match Hashtbl.find_opt counts key with
  | Some n -> incr n
  | None -> Hashtbl.add counts key (ref 1)

let summarise counts =
  Hashtbl.fold (fun key n sum -> sum + String.length (key ^ "=" ^ string_of_int !n) * !n) counts 0

let round seed =
  let lines = String.split_on_char '\n' (write (Buffer.create 16) seed 50_000) in
  let words = lines |> List.concat_map (String.split_on_char ' ') |> List.filter (( <> ) "") in
  let singles = Hashtbl.create 16 and pairs = Hashtbl.create 16 in
  List.iter (count singles) words;
  ignore (List.fold_left (fun previous next -> count pairs (previous ^ " " ^ next); next) "" words);
  summarise singles + summarise pairs

let () = List.init 12 succ |> List.map round |> List.fold_left ( + ) 0 |> Printf.printf "%d\n"
