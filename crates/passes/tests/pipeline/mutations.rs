//! Whatever is done to a program, the verifier refuses it or the passes take it.

use fastrand::Rng;
use whittle_ir::{BlockId, Program, Value, verify};
use whittle_passes::{Pass, run};

use crate::options;
use crate::sample::sample;

/// Changes one thing in one block, which may make it name a value or a block that does not exist.
fn mutate(program: &mut Program, random: &mut Rng) {
    let instructions = program.functions.iter().flat_map(|function| function.instructions());
    let donor = random.choice(instructions.cloned().collect::<Vec<_>>()).unwrap();
    let layout = random.choice(program.layouts.ids()).unwrap();
    let function = random.choice(&mut program.functions).unwrap();
    let value = Value::new(random.usize(..=function.values.len()));
    let target = BlockId::new(random.usize(..=function.blocks.len()));
    let block = random.choice(&mut function.blocks).unwrap();
    let (kind, position) = (random.usize(..7), random.usize(..block.instructions.len().max(1)));
    match (kind, block.instructions.get_mut(position)) {
        (0, Some(instruction)) => instruction.operation = donor.operation,
        (1, Some(instruction)) => {
            random.choice(&mut instruction.operands[..]).into_iter().for_each(|it| *it = value);
        }
        (2, Some(_)) => _ = block.instructions.remove(position),
        (3, Some(_)) => block.instructions.swap(0, position),
        (4, _) => *random.choice(&mut function.values).unwrap() = layout,
        (5, _) => block.terminator.successors_mut().take(1).for_each(|it| *it = target),
        _ => block.terminator.operands_mut().iter_mut().take(1).for_each(|it| *it = value),
    }
}

#[test]
fn a_mutated_program_is_refused_or_compiled() {
    let options = options(true);
    let passes = Pass::standard(options);
    let mut stages = vec![sample()];
    run(&mut sample(), &passes, options, |_, program| stages.push(program.clone())).unwrap();
    let (mut refused, mut compiled) = (0, 0);
    for seed in 0..1200 {
        let mut random = Rng::with_seed(seed);
        let stage = random.usize(..stages.len());
        let mut program = stages[stage].clone();
        mutate(&mut program, &mut random);
        if verify(&program).is_err() {
            refused += 1;
            continue;
        }
        let outcome = run(&mut program, &passes[stage..], options, |_, _| {});
        outcome.unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
        compiled += 1;
    }
    assert!(refused > 200 && compiled > 200, "{refused} refused, {compiled} compiled");
}
