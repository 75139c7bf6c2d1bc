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
    name: &'static str,
    kind: &'static str,
    /// Whether the union is the field `state` of a record, and the last branch takes the record.
    in_record: bool,
    first_payload: &'static str,
    /// The pattern of the first branch, whose result is `B(0)`.
    first_pattern: &'static str,
    /// The tags of the result, which are those that reach the last branch.
    rest: &'static [&'static str],
    target: Target,
}

const CASES: [Case; 5] = [
    Case {
        name: "identity",
        kind: "identity",
        in_record: false,
        first_payload: "U8",
        first_pattern: "A(0)",
        rest: &["A", "B", "C", "D"],
        target: Target::AtMost(1.0),
    },
    Case {
        name: "reinterpret",
        kind: "reinterpret",
        in_record: false,
        first_payload: "U8",
        first_pattern: "D(_)",
        rest: &["A", "B", "C"],
        target: Target::Below(1.0),
    },
    Case {
        name: "retag",
        kind: "retag",
        in_record: false,
        first_payload: "U8",
        first_pattern: "A(_)",
        rest: &["B", "C", "D"],
        target: Target::Below(1.0),
    },
    Case {
        name: "repack",
        kind: "repack",
        in_record: false,
        first_payload: "U128",
        first_pattern: "A(_)",
        rest: &["B", "C", "D"],
        target: Target::AtMost(1.0),
    },
    Case {
        name: "record",
        kind: "retag",
        in_record: true,
        first_payload: "U8",
        first_pattern: "A(_)",
        rest: &["B", "C", "D"],
        target: Target::AtMost(1.0),
    },
];

pub(super) fn conversions(bench: &mut Bench) -> Result<()> {
    for case in CASES {
        let name = format!("refinement/{}", case.name);
        if !bench.wants(&name) {
            continue;
        }
        if !tools::is_installed("valgrind") {
            eprintln!("The refinement rows need valgrind: run `apt install valgrind`.");
            return Ok(());
        }
        let by_hand = case.rest.iter().map(|tag| case.value(&format!("{tag}(n)")));
        let by_hand = by_hand.map(|value| format!("{value} -> {value}"));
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
    /// The pattern or the expression for a value that holds `union`.
    fn value(&self, union: &str) -> String {
        if self.in_record { format!("{{ id, state: {union} }}") } else { union.to_owned() }
    }

    fn type_of(&self, union: &str) -> String {
        if self.in_record { format!("{{ id : U64, state : {union} }}") } else { union.to_owned() }
    }

    fn program(&self, last_branches: &str) -> String {
        let rest = self.rest.iter().map(|tag| format!("{tag} U8")).collect::<Vec<_>>().join(", ");
        let wide = self.type_of(&format!("[A {}, B U8, C U8, D U8]", self.first_payload));
        let narrow = self.type_of(&format!("[{rest}]"));
        let first_branch = format!("{} -> {}", self.value(self.first_pattern), self.value("B(0)"));
        let sample = self.value("state");
        format!(
            "\
Wide : {wide}

narrow : Wide -> {narrow}
narrow = |value|
    when value is
        {first_branch}
        {last_branches}

sample : U64 -> Wide
sample = |id|
    state =
        when id % 4 is
            0 -> A(Num.int_cast(id))
            1 -> B(Num.to_u8(id))
            2 -> C(Num.to_u8(id))
            _ -> D(Num.to_u8(id))
    {sample}

main =
    values = List.range({{ start: At(0), end: Length({LENGTH}) }}) |> List.map(sample)
    List.range({{ start: At(0), end: Length({ROUNDS}) }})
    |> List.keep_oks(|round| List.get(List.map(values, narrow), round % {LENGTH}))
    |> List.take_last(8)
"
        )
    }
}
