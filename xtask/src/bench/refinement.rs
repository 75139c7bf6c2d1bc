//! What each kind of conversion costs, in instructions, beside the `when` that one would write.
//!
//! The loop maps a list of one union to a list of another, so that every value is really converted.
//! The count is callgrind's for the whole process, over the number of values.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::table::{Row, Target, Unit};
use super::{Bench, measure, tools};

const LENGTH: u32 = 1000;
const ROUNDS: u32 = 2000;

/// A `when` on `[A FIRST, B U8, C U8, D U8]` whose last branch takes the rest.
struct Case {
    kind: &'static str,
    first_payload: &'static str,
    first_branch: &'static str,
    /// The tags of the result, which are those that reach the last branch.
    rest: &'static [&'static str],
    target: Target,
}

const CASES: [Case; 4] = [
    Case {
        kind: "identity",
        first_payload: "U8",
        first_branch: "A(0) -> B(0)",
        rest: &["A", "B", "C", "D"],
        target: Target::AtMost(1.0),
    },
    Case {
        kind: "reinterpret",
        first_payload: "U8",
        first_branch: "D(_) -> B(0)",
        rest: &["A", "B", "C"],
        target: Target::Below(1.0),
    },
    Case {
        kind: "retag",
        first_payload: "U8",
        first_branch: "A(_) -> B(0)",
        rest: &["B", "C", "D"],
        target: Target::Below(1.0),
    },
    Case {
        kind: "repack",
        first_payload: "U128",
        first_branch: "A(_) -> B(0)",
        rest: &["B", "C", "D"],
        target: Target::AtMost(1.0),
    },
];

pub(super) fn conversions(bench: &mut Bench) -> Result<()> {
    for case in CASES {
        let name = format!("refinement/{}", case.kind);
        if !bench.wants(&name) {
            continue;
        }
        if !tools::is_installed("valgrind") {
            eprintln!("The refinement rows need valgrind: run `apt install valgrind`.");
            return Ok(());
        }
        let by_hand = case.rest.iter().map(|tag| format!("{tag}(n) -> {tag}(n)"));
        let by_hand = by_hand.collect::<Vec<_>>().join("\n        ");
        let refined = bench.tools.build("refined", &case.program("rest -> rest"))?;
        let by_hand = bench.tools.build("by_hand", &case.program(&by_hand))?;

        let dump = ["dump", "--stage", "conversions", "refined.roc"];
        let dump = measure::output(&mut bench.tools.whittle(&dump))?;
        ensure!(dump.contains(&format!("rest {} ", case.kind)), "{name} is another kind:\n{dump}");
        measure::agree(
            &mut bench.tools.command(&refined, &[]),
            &mut bench.tools.command(&by_hand, &[]),
        )?;

        let measured = Unit::Instructions.of(instructions(bench, &refined)?, "");
        let baseline = Some(Unit::Instructions.of(instructions(bench, &by_hand)?, "by hand"));
        bench.print(&Row { name, measured, baseline, target: case.target });
    }
    Ok(())
}

/// The instructions that an executable runs for each value.
fn instructions(bench: &Bench, executable: &Path) -> Result<f64> {
    let options = ["--tool=callgrind", "--callgrind-out-file=counts"];
    measure::output(bench.tools.command("valgrind", &options).arg(executable))?;
    let counts = std::fs::read_to_string(bench.tools.path("counts"))?;
    let total = counts.lines().find_map(|line| line.strip_prefix("summary: "));
    Ok(total.context("callgrind gave no summary")?.parse::<f64>()? / f64::from(LENGTH * ROUNDS))
}

impl Case {
    fn program(&self, last_branches: &str) -> String {
        let Self { first_payload, first_branch, .. } = self;
        let rest = self.rest.iter().map(|tag| format!("{tag} U8")).collect::<Vec<_>>().join(", ");
        format!(
            "\
Wide : [A {first_payload}, B U8, C U8, D U8]

narrow : Wide -> [{rest}]
narrow = |value|
    when value is
        {first_branch}
        {last_branches}

sample : U64 -> Wide
sample = |n|
    when n % 4 is
        0 -> A(Num.int_cast(n))
        1 -> B(Num.to_u8(n))
        2 -> C(Num.to_u8(n))
        _ -> D(Num.to_u8(n))

main =
    values = List.range({{ start: At(0), end: Length({LENGTH}) }}) |> List.map(sample)
    List.range({{ start: At(0), end: Length({ROUNDS}) }})
    |> List.keep_oks(|round| List.get(List.map(values, narrow), round % {LENGTH}))
    |> List.take_last(8)
"
        )
    }
}
