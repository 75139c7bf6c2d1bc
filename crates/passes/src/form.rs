//! Brings a program that a front end or an embedder has made into the form that passes expect.
//!
//! Until references are counted, that is [`tidy`] functions whose [`tail`] calls are not marked.
//! Afterwards it is sorted blocks, and no other way into the targets of a switch.

use whittle_ir::{Function, Phase, Program};

use crate::options::Options;
use crate::{dead, prune, tail, tidy};

/// The `tidy` pass. It also drops what is unused, and turns tail recursion into loops.
pub(crate) fn tidy_program(program: &mut Program, options: Options) {
    program.functions.iter_mut().for_each(Function::sort_blocks);
    prune::functions(program);
    options.rewrite_all(program, |_, id, function| {
        tail::unmark_calls(function);
        tidy::function(function);
        tail::make_loop(id, function);
        dead::sweep(function);
    });
}

/// Changes only the functions that are out of form, so that a pass which runs alone shows its own
/// work and little else.
pub(crate) fn restore(program: &mut Program) {
    for function in &mut program.functions {
        function.sort_blocks();
        if program.phase == Phase::Built {
            tail::unmark_calls(function);
            if !tidy::is_tidy(function) {
                tidy::function(function);
            }
        } else if function.blocks.len() > 1 && tidy::split_edges(function, &function.predecessors())
        {
            function.sort_blocks();
        }
    }
}
