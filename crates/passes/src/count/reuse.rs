//! Builds new cells in the memory of those that have just been opened.
//!
//! ```text
//! open.1 v0, v1, v3                     v6: U64 = open.1 v0, v1, v3
//! v4 = call insert(v1, v9)        =>    v4 = call insert(v1, v9)
//! v5 = tag.1 v4, v2, v3                 v5 = reuse.1 v4, v2, v3, v6
//! ```
//!
//! A spare cell is offered to the constructors that it reaches by every path, but not inside a
//! loop. On each path it is then either reused or discarded, once.

use whittle_ir::layout::{LayoutId, Layouts, cell};
use whittle_ir::{BlockId, Function, Groups, Instruction, Managed, Operation, Program, Value};

use super::liveness::Liveness;
use crate::options::Options;

/// The most spare cells that are on offer at once.
const MAX_SPARES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Spare {
    /// The result of the `Open`.
    token: Value,
    /// The value that was opened.
    source: Value,
    size: u32,
}

/// The `reuse` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |program, _, function| cells(&program.layouts, function));
}

/// Pairs the opens of a counted, tidy function with its constructors.
fn cells(layouts: &Layouts, function: &mut Function) {
    if !function.values.iter().any(|&layout| layouts.is_recursive(layout)) {
        return;
    }
    let predecessors = function.predecessors();
    let mut reuser = Reuser {
        layouts,
        constants: function.constants(layouts),
        sources: vec![None; function.values.len()],
        is_reused: vec![false; function.values.len()],
    };
    let mut on_exit: Vec<Vec<Spare>> = Vec::with_capacity(function.blocks.len());
    for block in function.block_ids() {
        let mut spares = common_spares(&on_exit, &predecessors[block.index()]);
        for instruction in &mut function.blocks[block.index()].instructions {
            reuser.instruction(&function.values, instruction, &mut spares);
        }
        on_exit.push(spares);
    }
    if reuser.is_reused.contains(&true) {
        // An open gives a spare cell only if its result is a word.
        for (layout, &is_reused) in function.values.iter_mut().zip(&reuser.is_reused) {
            if is_reused {
                *layout = LayoutId::U64;
            }
        }
        discard_unused(function, &predecessors, &reuser.is_reused);
    }
}

/// The spares that all of a block's predecessors leave. One that is not done yet leaves none.
fn common_spares(on_exit: &[Vec<Spare>], sources: &[BlockId]) -> Vec<Spare> {
    let left_by = |source: &BlockId| on_exit.get(source.index()).map_or(&[][..], Vec::as_slice);
    let mut spares = sources.first().map(left_by).unwrap_or_default().to_vec();
    spares.retain(|spare| sources.iter().all(|source| left_by(source).contains(spare)));
    spares
}

struct Reuser<'a> {
    layouts: &'a Layouts,
    constants: Vec<bool>,
    /// The union that each payload field was read from, and its position there.
    sources: Vec<Option<(Value, usize)>>,
    is_reused: Vec<bool>,
}

impl Reuser<'_> {
    #[expect(clippy::wildcard_enum_match_arm, reason = "no other operation opens or builds a cell")]
    fn instruction(
        &mut self,
        values: &[LayoutId],
        step: &mut Instruction,
        spares: &mut Vec<Spare>,
    ) {
        match step.operation {
            Operation::Payload { field, .. } => {
                self.sources[step.result.index()] = Some((step.operands[0], field as usize));
            }
            Operation::Managed(Managed::Open(variant)) => {
                let source = step.operands[0];
                // An open whose result is a word has had its cell reused by an earlier run.
                if let Some(size) = self.cell_size(values[source.index()], variant)
                    && values[step.result.index()] == LayoutId::UNIT
                    && step.operands[1..].iter().all(|part| self.sources[part.index()].is_some())
                {
                    spares.drain(..spares.len().saturating_sub(MAX_SPARES - 1));
                    spares.push(Spare { token: step.result, source, size });
                }
            }
            Operation::Tag(variant) if !self.constants[step.result.index()] => {
                let size = self.cell_size(values[step.result.index()], variant);
                let fitting = (0..spares.len()).filter(|&at| Some(spares[at].size) == size);
                if let Some(best) = fitting.max_by_key(|&at| self.unchanged(spares[at], step)) {
                    let token = spares.remove(best).token;
                    self.is_reused[token.index()] = true;
                    step.operation = Managed::Reuse(variant).into();
                    step.operands.push(token);
                }
            }
            _ => {}
        }
    }

    /// The size of a variant's cell, if it has one on the heap.
    fn cell_size(&self, layout: LayoutId, variant: u32) -> Option<u32> {
        let variants = self.layouts.is_recursive(layout).then(|| self.layouts.variants(layout))?;
        Some(cell::size(self.layouts, &variants[variant as usize])).filter(|&it| it > cell::HEADER)
    }

    /// How many of a constructor's fields a spare cell holds already.
    fn unchanged(&self, spare: Spare, constructor: &Instruction) -> usize {
        let fields = constructor.operands.iter().enumerate();
        fields
            .filter(|(at, field)| self.sources[field.index()] == Some((spare.source, *at)))
            .count()
    }
}

/// Frees a spare cell in each case of a switch that leaves it unused.
fn discard_unused(function: &mut Function, predecessors: &Groups<BlockId>, tokens: &[bool]) {
    let liveness = Liveness::new(function, predecessors, tokens);
    let on_exit: Vec<_> = function.block_ids().map(|it| liveness.on_exit(function, it)).collect();
    for block in function.block_ids() {
        let [source] = predecessors[block.index()] else { continue };
        for &token in on_exit[source.index()].iter().filter(|&&it| !liveness.is_live(it, block)) {
            let origin = function.origin_at_start(block);
            let discard = function.instruction(Managed::Discard, &[token], LayoutId::UNIT, origin);
            function[block].instructions.insert(0, discard);
        }
    }
}
