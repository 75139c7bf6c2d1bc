(* Loops over arrays that change in place, with closures: a sieve, a histogram, a knapsack and a sort. *)

let count_primes limit =
  let flags = Array.make limit true in
  let rec cross_out index step =
    if index < limit then (flags.(index) <- false; cross_out (index + step) step) in
  for n = 2 to 1000 do
    if flags.(n) then cross_out (n * n) n
  done;
  Array.fold_left (fun count flag -> if flag then count + 1 else count) 0 flags

let histogram values buckets =
  let counts = Array.make buckets 0 in
  Array.iter (fun value -> let at = value mod buckets in counts.(at) <- counts.(at) + 1) values;
  counts

let knapsack items capacity =
  let best = Array.make (capacity + 1) 0 in
  items |> Array.iter (fun item ->
    let weight = item mod 100 + 1 in
    for room = capacity downto weight do
      best.(room) <- Int.max best.(room) (best.(room - weight) + item mod 1000)
    done);
  best.(capacity)

let round seed =
  let values = Array.init 100_000 (fun n -> (n * n + seed) * 7919 mod 1_000_003) in
  let evens =
    Array.to_seq values |> Seq.filter (fun n -> n mod 2 = 0) |> Seq.map (fun n -> n / 2 + seed)
    |> Array.of_seq in
  let sorted = Array.sub evens 0 10_000 in
  Array.stable_sort Int.compare sorted;
  let weighted = ref 0 in
  Array.iteri (fun index value -> weighted := !weighted + value * index) sorted;
  let fullest = Array.fold_left Int.max 0 (histogram values 1024) in
  !weighted + fullest + knapsack (Array.sub values 0 200) 5000 + count_primes (500_000 + seed)

let () = List.init 30 succ |> List.map round |> List.fold_left ( + ) 0 |> Printf.printf "%d\n"
