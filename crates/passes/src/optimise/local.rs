//! Runs the rewrites that look at one function alone: [`simplify`], [`thread`] and [`split`].
//!
//! Each opens the way for the others, so the inliner repeats them together. One round of each is
//! also a pass of its own.

use whittle_ir::layout::Layouts;
use whittle_ir::{Function, Program};

use super::{simplify, split, thread};
use crate::options::Options;
use crate::{dead, tidy};

/// How often a function is simplified between one inlining and the next, at most.
const SIMPLIFYING_ROUNDS: usize = 6;

/// The `simplify` pass.
pub(crate) fn simplify_program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |program, _, it| _ = simplify_once(&program.layouts, it));
}

/// The `thread` pass.
pub(crate) fn thread_program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |program, _, it| _ = thread_once(&program.layouts, it));
}

/// The `split` pass.
pub(crate) fn split_program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |program, _, it| _ = split::parameters(&program.layouts, it));
}

/// Simplifies a tidy function until there is little left to gain, and leaves it tidy.
pub(super) fn simplify_fully(layouts: &Layouts, function: &mut Function) {
    for round in 1..=SIMPLIFYING_ROUNDS {
        let mut is_changed = simplify_once(layouts, function);
        if round < SIMPLIFYING_ROUNDS && function.blocks.len() > 1 {
            is_changed |= thread_once(layouts, function);
            is_changed |= split::parameters(layouts, function);
        }
        if !is_changed {
            return;
        }
    }
}

/// Tells whether a switch was settled.
fn simplify_once(layouts: &Layouts, function: &mut Function) -> bool {
    let is_changed = simplify::function(layouts, function);
    if is_changed {
        function.sort_blocks();
    }
    dead::sweep(function);
    tidy::function(function);
    is_changed
}

/// Tells whether a jump was threaded.
fn thread_once(layouts: &Layouts, function: &mut Function) -> bool {
    let is_changed = thread::jumps(layouts, function);
    if is_changed {
        tidy::function(function);
    }
    is_changed
}
