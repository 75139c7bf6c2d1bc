//! The pipeline, on programs that are built by hand.

use whittle_ir::{Phase, Program};
use whittle_passes::{Options, expand};

#[test]
fn only_a_counted_program_is_expanded() {
    for phase in [Phase::Built, Phase::Expanded] {
        let mut program = Program::default();
        program.phase = phase;
        let fault = expand(&mut program, Options::default()).unwrap_err();
        assert_eq!(fault.to_string(), "malformed IR: only a counted program can be expanded");
        assert_eq!(program.phase, phase);
    }
}
