//! Puts a function's control flow into the form that the other passes expect.
//!
//! ```text
//!     jump b1(v0)
//!   b1(v1):
//!     v2 = call f(v1)      =>      v2 = call f(v0)
//!     jump b2(v2)                  return v2
//!   b2(v3):
//!     return v3
//! ```
//!
//! In a *tidy* function the blocks are sorted, the targets of a switch have no other predecessor,
//! and the target of a jump has several. So code that belongs on an edge can always go at one end
//! of it.

use whittle_ir::{Block, BlockId, Function, Groups, Terminator, Value, Values};

use crate::aliases::Aliases;
use crate::dead::retain_parameters;

/// How often to look for needless parameters. Each look sees through one more level of loops.
const PARAMETER_ROUNDS: usize = 8;

/// Makes a function tidy.
pub(crate) fn function(function: &mut Function) {
    function.sort_blocks();
    if function.blocks.len() == 1 {
        return;
    }
    if bypass_empty_blocks(function) {
        function.sort_blocks();
    }
    let predecessors = function.predecessors();
    remove_needless_parameters(function, &predecessors);
    let has_split = split_edges(function, &predecessors);
    let has_merged = merge_chains(function, &predecessors);
    if has_split || has_merged {
        function.sort_blocks();
    }
}

/// Whether a function whose blocks are sorted is tidy.
pub(crate) fn is_tidy(function: &Function) -> bool {
    let predecessors = function.predecessors();
    function.blocks.iter().all(|block| {
        let is_jump = matches!(block.terminator, Terminator::Jump(..));
        block.terminator.successors().all(|to| is_jump == (predecessors[to.index()].len() > 1))
    })
}

/// Gives a block that jumps to an empty one that block's jump or return. Tells whether any did.
fn bypass_empty_blocks(function: &mut Function) -> bool {
    let read_elsewhere = parameters_read_elsewhere(function);
    let mut is_changed = false;
    for block in function.block_ids().rev() {
        let shortcut = match &function[block].terminator {
            Terminator::Jump(target, arguments) if *target > block => {
                (!read_elsewhere[target.index()]).then(|| exit_of(&function[*target], arguments))
            }
            switch @ Terminator::Switch { .. } => Some(common_jump(function, switch)),
            Terminator::Jump(..)
            | Terminator::Return(_)
            | Terminator::TailCall(..)
            | Terminator::Crash(_)
            | Terminator::Unreachable => None,
        };
        if let Some(terminator) = shortcut.flatten() {
            function[block].terminator = terminator;
            is_changed = true;
        }
    }
    is_changed
}

/// Which blocks have a parameter that another block reads.
fn parameters_read_elsewhere(function: &Function) -> Vec<bool> {
    let mut homes = vec![BlockId::ENTRY; function.values.len()];
    for block in function.block_ids() {
        function[block].parameters.iter().for_each(|parameter| homes[parameter.index()] = block);
    }
    let mut read = vec![false; function.blocks.len()];
    for block in function.block_ids() {
        let others = function[block].uses().map(|value| homes[value.index()]);
        others.filter(|&home| home != block).for_each(|home| read[home.index()] = true);
    }
    read
}

/// The jump or return that is all there is to a block, given its arguments.
fn exit_of(block: &Block, arguments: &[Value]) -> Option<Terminator> {
    let is_simple = matches!(block.terminator, Terminator::Jump(..) | Terminator::Return(_));
    (is_simple && block.instructions.is_empty()).then(|| {
        let mut exit = block.terminator.clone();
        for value in exit.operands_mut() {
            let position = block.parameters.iter().position(|parameter| parameter == value);
            *value = position.map_or(*value, |position| arguments[position]);
        }
        exit
    })
}

/// The jump that every case of a switch comes to.
fn common_jump(function: &Function, switch: &Terminator) -> Option<Terminator> {
    let mut exits = switch.successors().map(|target| match &function[target] {
        Block { instructions, terminator: Terminator::Jump(next, arguments), .. }
            if instructions.is_empty() =>
        {
            (*next, &arguments[..])
        }
        _ => (target, &[][..]),
    });
    let (target, arguments) = exits.next()?;
    exits
        .all(|exit| exit == (target, arguments))
        .then(|| Terminator::Jump(target, arguments.into()))
}

/// Removes the block parameters that only ever receive one value.
fn remove_needless_parameters(function: &mut Function, predecessors: &Groups<BlockId>) {
    let mut aliases = Aliases::new(function);
    let rounds = (0..PARAMETER_ROUNDS)
        .take_while(|_| alias_needless_parameters(function, predecessors, &mut aliases));
    if rounds.count() > 0 {
        retain_parameters(function, |parameter| aliases.resolve(parameter) == parameter);
        aliases.apply(function);
    }
}

/// Makes each such parameter stand for its one value, and tells whether there was any.
fn alias_needless_parameters(
    function: &Function,
    predecessors: &Groups<BlockId>,
    aliases: &mut Aliases,
) -> bool {
    let mut found = false;
    for block in function.block_ids().skip(1) {
        for (position, &parameter) in function[block].parameters.iter().enumerate() {
            let mut received = predecessors[block.index()]
                .iter()
                .map(|&source| aliases.resolve(function[source].terminator.operands()[position]))
                .filter(|&value| value != parameter);
            if aliases.resolve(parameter) == parameter
                && let Some(only) = received.next()
                && received.all(|value| value == only)
            {
                aliases.set(parameter, only);
                found = true;
            }
        }
    }
    found
}

/// Puts a block on each edge from a switch to a block that has other predecessors. Tells
/// whether there was such an edge.
pub(crate) fn split_edges(function: &mut Function, predecessors: &Groups<BlockId>) -> bool {
    // For each block, the last switch that led to it and the block that was put in between.
    let mut latest: Vec<Option<(BlockId, BlockId)>> = vec![None; function.blocks.len()];
    for source in function.block_ids() {
        if !matches!(function[source].terminator, Terminator::Switch { .. }) {
            continue;
        }
        let mut switch = std::mem::take(&mut function[source].terminator);
        for target in switch.successors_mut().filter(|to| predecessors[to.index()].len() > 1) {
            let between = match latest[target.index()] {
                Some((from, between)) if from == source => between,
                _ => function.new_block(Block::jumping(*target, Values::new())),
            };
            latest[target.index()] = Some((source, between));
            *target = between;
        }
        function[source].terminator = switch;
    }
    function.blocks.len() > latest.len()
}

/// Appends to each block the block that it alone jumps to. Tells whether there was one.
fn merge_chains(function: &mut Function, predecessors: &Groups<BlockId>) -> bool {
    let mut is_changed = false;
    for block in function.block_ids() {
        while let Terminator::Jump(target, _) = function[block].terminator
            && predecessors[target.index()].len() == 1
        {
            let mut next = std::mem::take(&mut function[target]);
            function[block].take_terminator(&mut next);
            function[block].instructions.extend(next.instructions);
            is_changed = true;
        }
    }
    is_changed
}
