//! Checks that a function is in SSA form, and that each of its loops has one entry.

use super::fault::{Place, Verdict};
use crate::graph::Dominators;
use crate::ids::{BlockId, Value};
use crate::program::{Function, Terminator};

/// Checks a function whose blocks are sorted.
pub(super) fn check(function: &Function) -> Verdict {
    let dominators = Dominators::new(function, &function.predecessors());
    let mut homes: Vec<Option<BlockId>> = vec![None; function.values.len()];
    for block in function.block_ids() {
        let define = |homes: &mut [Option<BlockId>], place: Place, value: Value| {
            place.require(homes[value.index()].replace(block).is_none(), "a value is defined twice")
        };
        let read = |homes: &[Option<BlockId>], place: Place, values: &[Value]| {
            let is_defined = |value: &Value| {
                homes[value.index()].is_some_and(|home| dominators.dominates(home, block))
            };
            place.require(values.iter().all(is_defined), "a value is not defined on every path")
        };
        let mut place = Place { block, step: 0 };
        for &parameter in &function[block].parameters {
            define(&mut homes, place, parameter)?;
        }
        for instruction in &function[block].instructions {
            read(&homes, place, &instruction.operands)?;
            define(&mut homes, place, instruction.result)?;
            place.step += 1;
        }
        read(&homes, place, function[block].terminator.operands())?;
        check_edges(&function[block].terminator, place, &dominators)?;
    }
    Ok(())
}

fn check_edges(terminator: &Terminator, place: Place, dominators: &Dominators) -> Verdict {
    terminator.successors().try_for_each(|target| {
        place.require(target != BlockId::ENTRY, "control goes back to the entry")?;
        let is_sound = target > place.block || dominators.dominates(target, place.block);
        place.require(is_sound, "a loop has more than one entry")
    })
}
