//! The dumps of the IR: after which passes, and of which functions.

use whittle_ir::{Function, Phase, Program};
use whittle_mono::Roots;

use super::options::{After, DumpOptions, Functions};
use crate::lower::{LOWERING, position_of};
use crate::{Compilation, Error};

impl Compilation {
    /// The IR once it has reached a phase, unless the options ask for it after some pass.
    pub(super) fn dump_ir(&self, phase: Phase, options: &DumpOptions) -> Result<String, Error> {
        let mut passes = self.passes();
        match &options.after {
            After::Stage => passes.retain(|pass| pass.gives() <= phase),
            After::Pass(name) if name == LOWERING => passes.clear(),
            After::Pass(name) => passes.truncate(position_of(name, &passes)? + 1),
            After::Each => {}
        }
        let mut program = self.lowered(Roots::Everything(self.root().id()))?.program;
        let (mut text, mut has_any) = (String::new(), false);
        let mut show = |pass: &str, program: &Program| {
            if options.after == After::Each {
                text += &format!("{}# after {pass}\n\n", if text.is_empty() { "" } else { "\n" });
            } else if pass != passes.last().map_or(LOWERING, |last| last.name()) {
                return;
            }
            let is_wanted = |function: &Function| options.functions.include(function);
            has_any |= program.functions.iter().any(is_wanted);
            text += &match options.functions {
                Functions::Whole => program.to_string(),
                Functions::Own | Functions::Named(_) => {
                    program.listing(|id| is_wanted(&program[id]))
                }
            };
        };
        show(LOWERING, &program);
        self.transform(&mut program, &passes, false, &mut show).map_err(Error::Fault)?;
        options.functions.check_found(has_any).map(|()| text)
    }
}
