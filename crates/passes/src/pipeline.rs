//! Runs a list of passes, with the verifier around each.

use whittle_ir::{Fault, Phase, Program, verify};

use crate::form;
use crate::options::Options;
use crate::pass::{Action, Pass};

/// Runs some passes in turn, and shows `after_each` the program that each one leaves.
///
/// Any pass can run alone, or after any other that leaves the phase that it takes.
///
/// # Errors
///
/// Before anything is changed, if a pass would meet a program in the wrong phase or if the program
/// is malformed. Afterwards, if a pass leaves it malformed. The options say what is verified.
pub fn run(
    program: &mut Program,
    passes: &[Pass<'_>],
    options: Options,
    mut after_each: impl FnMut(&Pass<'_>, &Program),
) -> Result<(), Fault> {
    check_phases(program.phase, passes)?;
    let verifies_input = options.verify || options.verify_input;
    if verifies_input {
        verify(program)?;
    }
    let (mut is_tidy, mut overview) = (false, None);
    for pass in passes {
        let is_foreign = matches!(pass.action, Action::Foreign(_));
        if !is_tidy && !is_foreign && !matches!(pass.action, Action::Tidies(_)) {
            form::restore(program);
        }
        let offered = overview.take();
        match pass.action {
            Action::Tidies(rewrite) | Action::Rewrites(rewrite) => rewrite(program, options),
            Action::Analyses(rewrite) => overview = Some(rewrite(program, options)),
            Action::Consults(rewrite) => rewrite(program, options, offered),
            Action::Foreign(rewrite) => rewrite(program),
        }
        (program.phase, is_tidy) = (pass.gives(), !is_foreign);
        if options.verify || (is_foreign && verifies_input) {
            verify(program).map_err(|fault| fault.after(pass.name()))?;
        }
        after_each(pass, program);
    }
    Ok(())
}

/// Runs the [standard passes](Pass::standard) that take a [`Phase::Built`] program to
/// [`Phase::Counted`].
///
/// # Errors
///
/// As for [`run`].
pub fn finish(program: &mut Program, options: Options) -> Result<(), Fault> {
    let mut passes = Pass::standard(options);
    passes.retain(|pass| pass.gives() != Phase::Expanded);
    run(program, &passes, options, |_, _| {})
}

/// Runs those that take a [`Phase::Counted`] program to [`Phase::Expanded`], which engines run.
///
/// # Errors
///
/// As for [`run`].
pub fn expand(program: &mut Program, options: Options) -> Result<(), Fault> {
    let mut passes = Pass::standard(options);
    passes.retain(|pass| pass.gives() == Phase::Expanded);
    run(program, &passes, options, |_, _| {})
}

fn check_phases(mut phase: Phase, passes: &[Pass<'_>]) -> Result<(), Fault> {
    for pass in passes {
        if pass.takes() != phase {
            let (name, wanted) = (pass.name(), pass.takes());
            return Err(Fault::new(format!("`{name}` takes the phase {wanted:?}, not {phase:?}")));
        }
        phase = pass.gives();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No list from outside can have a faulty pass that is trusted as this crate's are.
    #[test]
    fn a_faulty_pass_is_caught_before_the_next_if_that_is_asked_for() {
        let mut faulty = Pass::named("sink").unwrap();
        faulty.action = Action::Rewrites(|program, _| _ = program.declare());
        let mut repair = Pass::named("hole").unwrap();
        repair.action = Action::Rewrites(|program, _| program.functions.clear());
        let blamed = |verify| {
            let options = Options { verify, ..Options::default() };
            let outcome = run(&mut Program::default(), &[faulty, repair], options, |_, _| {});
            outcome.map_err(|fault| fault.pass())
        };
        assert_eq!(blamed(true), Err(Some("sink")));
        assert_eq!(blamed(false), Ok(()));
    }
}
