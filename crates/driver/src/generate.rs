//! Takes the IR to machine code, with the functions spread over threads.

use whittle_gen::{Code, Generator, Purpose};
use whittle_mono::{Roots, ir};

use crate::{Compilation, Error, Functions};

/// Fewer instructions of the IR than this become machine code sooner than threads can be started.
const PARALLEL_INSTRUCTIONS: usize = 200;

impl Compilation {
    /// One of the listings of the root module's machine code.
    pub(crate) fn dump_code(
        &self,
        text_of: fn(&Code) -> &str,
        functions: &Functions,
    ) -> Result<String, Error> {
        let program = self.expanded(Roots::Everything(self.root().id()))?.program;
        let is_wanted =
            |unit: usize| program.functions.get(unit).is_some_and(|it| functions.include(it));
        let (_, code) = self
            .timings
            .time("generate", || self.generate_units(&program, Purpose::Dump, is_wanted))?;
        functions.check_found(!code.is_empty())?;
        Ok(code.iter().map(text_of).collect())
    }

    /// A generator for `program`, and the machine code that it makes of each unit.
    pub(crate) fn generate<'a>(
        &self,
        program: &'a ir::Program,
        purpose: Purpose,
    ) -> Result<(Generator<'a>, Vec<Code>), Error> {
        self.timings.time("generate", || self.generate_units(program, purpose, |_| true))
    }

    fn generate_units<'a>(
        &self,
        program: &'a ir::Program,
        purpose: Purpose,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<(Generator<'a>, Vec<Code>), Error> {
        let mut options = whittle_gen::Options::new(purpose);
        options.optimise = self.options.optimise;
        options.verify = self.options.verify;
        // If the IR is to be verified, its last pass has seen to that.
        options.verify_input = false;
        let generator = Generator::new(program, options)?;

        let units: Vec<_> = (0..generator.unit_count()).filter(|&unit| is_wanted(unit)).collect();
        let size = |&unit: &usize| {
            let blocks = program.functions.get(unit).map_or(&[][..], |function| &function.blocks);
            blocks.iter().map(|block| block.instructions.len() + 1).sum::<usize>()
        };
        let worthwhile = units.iter().map(size).sum::<usize>() >= PARALLEL_INSTRUCTIONS;
        let code = self.workers.map(units, worthwhile, size, |unit| generator.compile(unit));
        Ok((generator, code.into_iter().collect::<Result<_, _>>()?))
    }
}
