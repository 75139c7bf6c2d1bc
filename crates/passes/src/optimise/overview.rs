//! The facts about a program's call graph that decide what is inlined and specialised.

use whittle_ir::{Function, FunctionId, Groups, Instruction, Program};

use super::summary::Summary;

/// What is known of each function of the program.
pub(crate) struct Overview {
    /// How often other functions name it.
    pub(super) use_counts: Vec<u32>,
    /// Whether a call of it may lead to another.
    pub(super) is_on_cycle: Vec<bool>,
    /// Whether it may run many times: it is a value, loops or recurs, or is used by one that does.
    pub(super) is_warm: Vec<bool>,
    /// Its summary, once it is optimised.
    pub(super) summaries: Vec<Option<Summary>>,
}

impl Overview {
    /// The overview of a program with these [uses](Program::uses), none of it optimised yet.
    pub(super) fn new(program: &Program, uses: &Groups<usize>) -> Self {
        let count = program.functions.len();
        let mut use_counts = vec![0; count];
        for user in 0..count {
            for &used in uses[user].iter().filter(|&&used| used != user) {
                use_counts[used] += 1;
            }
        }
        let is_on_cycle = uses.on_cycle();
        let loops = (0..count).filter(|&id| program.functions[id].has_loop());
        let values = program
            .functions
            .iter()
            .flat_map(Function::instructions)
            .filter_map(Instruction::closure_code);
        let repeated = (0..count)
            .filter(|&id| is_on_cycle[id])
            .chain(loops)
            .chain(values.map(FunctionId::index));
        let is_warm = uses.reach(repeated.collect(), |id| id);
        Self { use_counts, is_on_cycle, is_warm, summaries: vec![None; count] }
    }

    /// The overview of a program that is taken to be optimised already.
    pub(super) fn of_optimised(program: &Program) -> Self {
        let summaries = program.function_ids().map(|id| Some(Summary::new(id, &program[id])));
        Self { summaries: summaries.collect(), ..Self::new(program, &program.uses()) }
    }

    /// Makes room for new functions, which are taken to be recursive and to run often.
    pub(super) fn grow(&mut self, count: usize) {
        self.use_counts.resize(count, 0);
        self.is_on_cycle.resize(count, true);
        self.is_warm.resize(count, true);
        self.summaries.resize(count, None);
    }
}
