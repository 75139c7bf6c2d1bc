//! Makes a program faster without changing what it does.

use crate::ir::Program;
use crate::passes::Settings;
use crate::verify::Fault;

pub(crate) fn program(program: &mut Program, settings: Settings) -> Result<(), Fault> {
    settings.check(program, "optimising")
}
