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

use whittle_ir::{Block, Function, FunctionId, Program, Terminator};

use crate::options::Options;
use crate::{dead, prune, tail, tidy};
use expander::Expander;
use helpers::{Helper, Shared};

/// The `expand` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    let heat = heat::blocks(program);
    let mut shared = Shared::new(&program.layouts, program.functions.len());
    for (function, is_hot) in program.functions.iter_mut().zip(heat) {
        *function = translate::function(&mut shared, function, &is_hot);
        function.set_outside_loops(!is_hot.contains(&true));
    }
    program.cleanup = (!shared.counted_globals.is_empty()).then(|| shared.helper(Helper::Cleanup));
    while let Some((id, helper)) = shared.next_helper() {
        program.functions.push(generate(&mut shared, id, helper));
    }
    program.data = shared.into_data();
    tail::keep_last_callers(program);
    options.rewrite_all(program, |_, _, function| {
        skip_empty_cases(function);
        function.sort_blocks();
        dead::sweep(function);
    });
    prune::functions(program);
}

/// Builds a helper, which may ask for others.
fn generate(shared: &mut Shared<'_>, id: FunctionId, helper: Helper) -> Function {
    let mut expander = Expander::new(shared, helper.builder());
    match helper {
        Helper::Retain(_) => expander.define_retain(),
        Helper::Release(_) => expander.define_release(),
        Helper::Free(layout) => expander.define_free(layout),
        Helper::FreeFunction(captures) => expander.define_free_function(captures),
        Helper::Defer => expander.define_defer(),
        Helper::RetainRun(element) => expander.define_retain_run(element),
        Helper::ReleaseRun(element) => expander.define_release_run(element),
        Helper::NewStorage(format) => expander.define_new_storage(format),
        Helper::FreeStorage(format) => expander.define_free_storage(format),
        Helper::Trim => expander.define_trim(),
        Helper::Grow(format) => expander.define_grow(format),
        Helper::GrowFront(format) => expander.define_grow_front(format),
        Helper::Concat(format) => expander.define_concat(format),
        Helper::Initialise(global, layout) => expander.define_initialise(global, layout),
        Helper::Cleanup => expander.define_cleanup(),
    }
    let mut function = expander.finish();
    function.is_library = true;
    tidy::function(&mut function);
    tail::make_loop(id, &mut function);
    tail::mark_calls(&mut function);
    function
}

/// Leads the cases of each switch past blocks that were kept only as a place for counting.
fn skip_empty_cases(function: &mut Function) {
    let onward = |block: &Block| {
        let Terminator::Jump(next, passed) = &block.terminator else { return None };
        (passed.is_empty() && block.instructions.is_empty()).then_some(*next)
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
