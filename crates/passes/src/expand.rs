//! Spells out lists, boxes, function values, recursive unions and counts as memory operations.
//!
//! ```text
//! release v0      =>      v1 = load.0 v0
//!                         if v1 < 2 * ONE: call heap.free(v0, 0)
//!                         else: store.0 v0, v1 - ONE
//! ```
//!
//! Where [`heat`] expects code to run often, the common path of each operation is written in place.
//! The rest goes into [`helpers`], which are generated as they are needed. Since both engines run
//! the result, they cannot disagree about any of it.

mod counts;
mod expander;
mod free;
mod globals;
mod heat;
mod helpers;
mod lists;
mod statics;
mod storage;
mod translate;

use whittle_ir::{Block, Function, Program, Terminator};

use crate::Options;
use crate::{dead, prune};
use expander::Expander;
use helpers::{Helper, Shared};

/// Expands a counted program.
pub(crate) fn program(program: &mut Program, options: Options) {
    let heat = heat::blocks(program);
    let mut shared = Shared::new(&program.layouts, program.functions.len());
    for (function, is_hot) in program.functions.iter_mut().zip(heat) {
        *function = translate::function(&mut shared, function, &is_hot);
        function.set_outside_loops(!is_hot.contains(&true));
    }
    program.cleanup = shared.globals.need_cleanup().then(|| shared.helper(Helper::Cleanup));
    while let Some(helper) = shared.generate_next() {
        program.functions.push(helper);
    }
    program.data = shared.into_data();
    options.rewrite_all(program, |_, _, function| {
        skip_empty_cases(function);
        function.sort_blocks();
        dead::sweep(function);
    });
    prune::functions(program);
}

/// Leads the cases of each switch past blocks that were kept only as a place for counting.
fn skip_empty_cases(function: &mut Function) {
    let onward = |block: &Block| match &block.terminator {
        Terminator::Jump(next, passed) if passed.is_empty() && block.instructions.is_empty() => {
            Some(*next)
        }
        _ => None,
    };
    let shortcuts: Vec<_> = function.blocks.iter().map(onward).collect();
    for block in &mut function.blocks {
        if matches!(block.terminator, Terminator::Switch { .. }) {
            for target in block.terminator.successors_mut() {
                *target = shortcuts[target.index()].unwrap_or(*target);
            }
        }
    }
}
