# A stack machine that adds up the lengths of the Collatz sequences below a bound.

Instruction : [Push I64, Load U64, Store U64, Add, Mul, Div, Rem, Less, Equal, Jump U64, JumpUnless U64, Halt]

Machine : { pc : U64, stack : List I64, locals : List I64 }

Fault : [BadAddress U64, BadLocal U64, Underflow]

pop : List I64 -> Result (I64, List I64) [Underflow]
pop = |stack|
    when stack is
        [.. as rest, top] -> Ok((top, rest))
        [] -> Err(Underflow)

binary : Machine, (I64, I64 -> I64) -> Result Machine [Underflow]
binary = |machine, operation|
    when machine.stack is
        [.. as rest, left, right] ->
            Ok({ machine & pc: machine.pc + 1, stack: List.append(rest, operation(left, right)) })

        _ -> Err(Underflow)

run : List Instruction, Machine -> Result I64 Fault
run = |code, machine|
    { pc, stack, locals } = machine
    instruction = List.get(code, pc) ? |_| BadAddress(pc)
    when instruction is
        Push(value) -> run(code, { machine & pc: pc + 1, stack: List.append(stack, value) })
        Load(slot) ->
            value = List.get(locals, slot) ? |_| BadLocal(slot)
            run(code, { machine & pc: pc + 1, stack: List.append(stack, value) })

        Store(slot) ->
            (value, rest) = pop(stack)?
            run(code, { pc: pc + 1, stack: rest, locals: List.set(locals, slot, value) })

        Add -> run(code, binary(machine, Num.add)?)
        Mul -> run(code, binary(machine, Num.mul)?)
        Div -> run(code, binary(machine, Num.div_trunc)?)
        Rem -> run(code, binary(machine, Num.rem)?)
        Less -> run(code, binary(machine, |a, b| if a < b then 1 else 0)?)
        Equal -> run(code, binary(machine, |a, b| if a == b then 1 else 0)?)
        Jump(target) -> run(code, { machine & pc: target })
        JumpUnless(target) ->
            (value, rest) = pop(stack)?
            run(code, { machine & pc: if value == 0 then target else pc + 1, stack: rest })

        Halt ->
            (value, _) = pop(stack)?
            Ok(value)

# Local 0 is the start of the sequence, 1 its current term and 2 the count of steps.
collatz : I64 -> List Instruction
collatz = |bound| [
    Push(1), Store(0),
    Load(0), Push(bound), Less, JumpUnless(34),
    Load(0), Store(1),
    Push(1), Load(1), Less, JumpUnless(36),
    Load(2), Push(1), Add, Store(2),
    Load(1), Push(2), Rem, Push(0), Equal, JumpUnless(27),
    Load(1), Push(2), Div, Store(1), Jump(8),
    Load(1), Push(3), Mul, Push(1), Add, Store(1), Jump(8),
    Load(2), Halt,
    Load(0), Push(1), Add, Store(0), Jump(2),
]

main = run(collatz(40_000), { pc: 0, stack: [], locals: List.repeat(0, 3) }) ?? -1
