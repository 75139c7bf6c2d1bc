//! Decides which parameters are only lent, and so which values need no counting at all.
//!
//! ```text
//! sum(tree)           reads the tree                       lent
//! insert(tree, key)   builds cells like those it reads     owned, so they can be reused
//! push(record, x)     updates a list inside the record     owned, so the list is not shared
//! wrap(text)          keeps the text in its result         owned, which saves a retain
//! ```
//!
//! A caller must release what it lent after the call, which would undo a tail call. So where tail
//! calls form a cycle, a parameter is owned if any of them passes it something owned.
//!
//! Each question is one of reachability in a graph over all the values of the program.

use rustc_hash::FxHashSet;
use whittle_base::components;
use whittle_ir::layout::LayoutId;
use whittle_ir::{
    Callee, Function, FunctionId, Groups, Instruction, Managed, Operation, Program, Terminator,
    Value,
};

/// Which values of a program are counted by the function that they are in.
pub(super) struct Loans {
    /// The node of each function's first value.
    bases: Vec<usize>,
    is_tracked: Vec<bool>,
    /// For each function, whether it owns each of its parameters.
    owned_parameters: Groups<bool>,
}

impl Loans {
    /// Whether each value of a function may come to hold a reference. The others hold no
    /// pointer, or are static, or are lent by the caller.
    pub(super) fn tracked(&self, function: FunctionId) -> &[bool] {
        &self.is_tracked[self.bases[function.index()]..self.bases[function.index() + 1]]
    }

    /// Whether an operation takes over the references of its operand at `position`.
    pub(super) fn consumes(&self, operation: &Operation, position: usize) -> bool {
        if let Operation::Call(Callee::Function(id)) = operation {
            return self.owned_parameters[id.index()][position];
        }
        operation.consumes(position)
    }
}

/// A property that spreads along edges from some seeds.
#[derive(Default)]
struct Reachability {
    seeds: Vec<usize>,
    edges: Vec<(usize, usize)>,
}

impl Reachability {
    fn solve(self, nodes: usize) -> Vec<bool> {
        Groups::new(nodes, &self.edges).reach(self.seeds, |node| node)
    }
}

struct Inference<'a> {
    program: &'a Program,
    bases: Vec<usize>,
    tail_cycles: Vec<usize>,
    /// The values that are changed in place, or hold one that is.
    updated: Reachability,
    /// The values that outlive the function, in whole or in part.
    kept: Reachability,
    /// The values that come from an owned one.
    owned: Reachability,
}

/// Decides the ownership of every parameter of a program.
pub(super) fn infer(program: &Program) -> Loans {
    let bases = program.value_bases();
    let nodes = bases[program.functions.len()];
    let mut inference = Inference {
        program,
        bases,
        tail_cycles: tail_cycles(program),
        updated: Reachability::default(),
        kept: Reachability::default(),
        owned: Reachability::default(),
    };
    program.function_ids().for_each(|id| inference.function(id));

    let Inference { bases, updated, kept, mut owned, .. } = inference;
    let (updated, kept) = (updated.solve(nodes), kept.solve(nodes));
    let parameters = || {
        program.functions.iter().zip(&bases).enumerate().flat_map(|(id, (function, base))| {
            function.parameters().iter().map(move |parameter| (id, base + parameter.index()))
        })
    };
    owned.seeds.extend(parameters().map(|(_, node)| node).filter(|&it| updated[it] || kept[it]));
    let is_tracked = owned.solve(nodes);
    let ownership: Vec<_> = parameters().map(|(id, node)| (id, is_tracked[node])).collect();
    Loans { owned_parameters: Groups::new(program.functions.len(), &ownership), bases, is_tracked }
}

/// Numbers the functions so that those on a common cycle of tail calls have the same number.
fn tail_cycles(program: &Program) -> Vec<usize> {
    // One more node stands for any function value.
    let unknown = program.functions.len();
    let mut edges = Vec::new();
    for (id, function) in program.functions.iter().enumerate() {
        for (callee, _) in function.blocks.iter().filter_map(|block| block.final_call()) {
            edges.push((id, if let Callee::Function(to) = callee { to.index() } else { unknown }));
        }
        let entries = function.instructions().filter_map(Instruction::closure_code);
        edges.extend(entries.map(|entry| (unknown, entry.index())));
    }
    let graph = Groups::new(unknown + 1, &edges);
    let mut cycles = vec![0; unknown + 1];
    let number = |members: &[usize]| members.iter().for_each(|&id| cycles[id] = members[0]);
    components(unknown + 1, |id| graph[id].iter().copied(), number);
    cycles
}

impl Inference<'_> {
    /// The node of a value, if it is of a layout that is counted.
    fn node(&self, function: FunctionId, value: Value) -> Option<usize> {
        let layout = self.program[function].layout(value);
        self.program.layouts[layout]
            .is_counted
            .then(|| self.bases[function.index()] + value.index())
    }

    fn function(&mut self, id: FunctionId) {
        let function = &self.program[id];
        let constants = function.constants(&self.program.layouts);
        let built = self.unions_built(function, &constants);
        for block in &function.blocks {
            for instruction in &block.instructions {
                self.note_closure(instruction);
                let is_static =
                    instruction.operation.is_constructor() && constants[instruction.result.index()];
                if !is_static {
                    self.instruction(id, instruction, &built);
                }
            }
            if let Some((Callee::Function(callee), arguments)) = block.final_call()
                && self.tail_cycles[callee.index()] == self.tail_cycles[id.index()]
            {
                self.pass_ownership(id, arguments, callee, self.program[callee].parameters());
            }
            match &block.terminator {
                Terminator::Jump(target, arguments) => {
                    self.pass_ownership(id, arguments, id, &function[*target].parameters);
                    self.pass_demands(id, arguments, id, &function[*target].parameters);
                }
                Terminator::Return(value) => self.kept.seeds.extend(self.node(id, *value)),
                Terminator::Switch { .. } | Terminator::Crash(_) | Terminator::Unreachable => {}
                Terminator::TailCall(..) => unreachable!("tail calls are marked after counting"),
            }
        }
    }

    /// The recursive unions that a function allocates cells for.
    fn unions_built(&self, function: &Function, constants: &[bool]) -> FxHashSet<LayoutId> {
        let tags =
            function.instructions().filter(|step| matches!(step.operation, Operation::Tag(_)));
        tags.filter(|tag| !constants[tag.result.index()])
            .map(|tag| function.layout(tag.result))
            .filter(|&layout| self.program.layouts.is_recursive(layout))
            .collect()
    }

    /// A function value is called without knowing which it is, so it owns all its parameters.
    fn note_closure(&mut self, instruction: &Instruction) {
        if let Some(entry) = instruction.closure_code() {
            for &parameter in self.program[entry].parameters() {
                self.owned.seeds.extend(self.node(entry, parameter));
            }
        }
    }

    fn instruction(&mut self, id: FunctionId, step: &Instruction, built: &FxHashSet<LayoutId>) {
        let Instruction { result, operation, operands, .. } = step;
        let result = self.node(id, *result);
        if operation.is_projection()
            && let Some(whole) = self.node(id, operands[0])
        {
            let layout = self.program[id].layout(operands[0]);
            if built.contains(&layout) {
                self.updated.seeds.push(whole);
            }
            if let Some(part) = result {
                self.projection(operation, layout, whole, part);
            }
            return;
        }
        if !matches!(operation, Operation::Managed(Managed::Global(_))) {
            self.owned.seeds.extend(result);
        }
        if let Operation::Call(Callee::Function(callee)) = *operation {
            return self.pass_demands(id, operands, callee, self.program[callee].parameters());
        }
        for (position, &operand) in operands.iter().enumerate() {
            let Some(operand) = self.node(id, operand) else { continue };
            // A function value may update any argument, for all that is known of it.
            let is_argument =
                matches!(operation, Operation::Call(_)) && position + 1 < operands.len();
            if is_argument || (operation.is_list_update() && position == 0) {
                self.updated.seeds.push(operand);
            } else if operation.consumes(position) {
                self.kept.seeds.push(operand);
            }
        }
    }

    fn projection(&mut self, operation: &Operation, layout: LayoutId, whole: usize, part: usize) {
        self.owned.edges.push((whole, part));
        // An element cannot be moved out of a list, and moving one out of a cell takes a test.
        if *operation != Managed::ListGet.into() {
            self.updated.edges.push((part, whole));
            if *operation != Managed::Unbox.into() && !self.program.layouts.is_recursive(layout) {
                self.kept.edges.push((part, whole));
            }
        }
    }

    /// What is wanted of a parameter is wanted of its arguments.
    fn pass_demands(&mut self, from: FunctionId, given: &[Value], to: FunctionId, taken: &[Value]) {
        for (&argument, &parameter) in given.iter().zip(taken) {
            let edge = self.node(to, parameter).zip(self.node(from, argument));
            self.updated.edges.extend(edge);
            self.kept.edges.extend(edge);
        }
    }

    /// A parameter is owned if an argument is.
    fn pass_ownership(
        &mut self,
        from: FunctionId,
        given: &[Value],
        to: FunctionId,
        taken: &[Value],
    ) {
        for (&argument, &parameter) in given.iter().zip(taken) {
            self.owned.edges.extend(self.node(from, argument).zip(self.node(to, parameter)));
        }
    }
}
