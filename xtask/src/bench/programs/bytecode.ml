(* A stack machine that adds up the lengths of the Collatz sequences below a bound. *)

type instruction =
  | Push of int | Load of int | Store of int
  | Add | Mul | Div | Rem | Less | Equal
  | Jump of int | Jump_unless of int | Halt

exception Underflow

let binary stack operation =
  match stack with
  | right :: left :: rest -> operation left right :: rest
  | _ -> raise Underflow

let rec run code locals pc stack =
  match code.(pc), stack with
  | Push value, _ -> run code locals (pc + 1) (value :: stack)
  | Load slot, _ -> run code locals (pc + 1) (locals.(slot) :: stack)
  | Store slot, value :: rest -> locals.(slot) <- value; run code locals (pc + 1) rest
  | Add, _ -> run code locals (pc + 1) (binary stack ( + ))
  | Mul, _ -> run code locals (pc + 1) (binary stack ( * ))
  | Div, _ -> run code locals (pc + 1) (binary stack ( / ))
  | Rem, _ -> run code locals (pc + 1) (binary stack ( mod ))
  | Less, _ -> run code locals (pc + 1) (binary stack (fun a b -> if a < b then 1 else 0))
  | Equal, _ -> run code locals (pc + 1) (binary stack (fun a b -> if a = b then 1 else 0))
  | Jump target, _ -> run code locals target stack
  | Jump_unless target, value :: rest -> run code locals (if value = 0 then target else pc + 1) rest
  | Halt, value :: _ -> value
  | (Store _ | Jump_unless _ | Halt), [] -> raise Underflow

let collatz bound = [|
  Push 1; Store 0;
  Load 0; Push bound; Less; Jump_unless 34;
  Load 0; Store 1;
  Push 1; Load 1; Less; Jump_unless 36;
  Load 2; Push 1; Add; Store 2;
  Load 1; Push 2; Rem; Push 0; Equal; Jump_unless 27;
  Load 1; Push 2; Div; Store 1; Jump 8;
  Load 1; Push 3; Mul; Push 1; Add; Store 1; Jump 8;
  Load 2; Halt;
  Load 0; Push 1; Add; Store 0; Jump 2;
|]

let () = Printf.printf "%d\n" (run (collatz 40_000) (Array.make 3 0) 0 [])
