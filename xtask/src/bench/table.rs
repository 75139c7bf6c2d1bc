//! The rows of the table, as Markdown.

use std::fmt;

pub(super) const HEADER: &str = "\
| row | measured | compared with | ratio | target | met |
|---|---|---|--:|--:|---|";

/// One measurement, and what it is compared with if that could be measured.
pub(super) struct Row {
    pub(super) name: String,
    pub(super) measured: Figure,
    pub(super) baseline: Option<Figure>,
    pub(super) target: Target,
}

/// An amount, and a few words on what it is the amount of.
pub(super) struct Figure {
    amount: f64,
    unit: Unit,
    label: String,
}

#[derive(Clone, Copy)]
pub(super) enum Unit {
    Seconds,
    Bytes,
    Instructions,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// The measurement over its baseline is at most this.
    AtMost(f64),
    /// The measurement over its baseline is less than this.
    Below(f64),
    /// The baseline over the measurement is at least this.
    SpeedUp(f64),
}

impl Unit {
    pub(super) fn of(self, amount: f64, label: impl Into<String>) -> Figure {
        Figure { amount, unit: self, label: label.into() }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { amount, unit, ref label } = *self;
        match unit {
            Unit::Seconds if amount >= 1.0 => write!(formatter, "{amount:.2} s"),
            Unit::Seconds if amount >= 0.1 => write!(formatter, "{:.0} ms", amount * 1e3),
            Unit::Seconds if amount < 1e-6 => write!(formatter, "{:.1} ns", amount * 1e9),
            Unit::Seconds => write!(formatter, "{:.1} ms", amount * 1e3),
            Unit::Bytes => write!(formatter, "{:.0} MiB", amount / f64::from(1 << 20)),
            Unit::Instructions => write!(formatter, "{amount:.2} instructions"),
        }?;
        if label.is_empty() { Ok(()) } else { write!(formatter, ", {label}") }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "| `{}` | {} |", self.name, self.measured)?;
        let Some(baseline) = &self.baseline else { return formatter.write_str(" | | | |") };
        // The verdict is on the ratio that the reader sees.
        let shown = |ratio: f64| (ratio * 100.0).round() / 100.0;
        let ratio = self.measured.amount / baseline.amount;
        let (ratio, suffix, target, is_met) = match self.target {
            Target::AtMost(most) => (ratio, "", format!("≤ {most}"), shown(ratio) <= most),
            Target::Below(bound) => (ratio, "", format!("< {bound}"), shown(ratio) < bound),
            Target::SpeedUp(least) => {
                (ratio.recip(), "× as fast", format!("≥ {least}"), shown(ratio.recip()) >= least)
            }
        };
        let verdict = if is_met { "yes" } else { "**no**" };
        write!(formatter, " {baseline} | {ratio:.2}{suffix} | {target} | {verdict} |")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(baseline: Option<f64>, target: Target) -> String {
        let baseline = baseline.map(|seconds| Unit::Seconds.of(seconds, "peer"));
        Row { name: "a".into(), measured: Unit::Seconds.of(0.05, ""), baseline, target }.to_string()
    }

    #[test]
    fn a_row_says_whether_its_target_is_met() {
        let met = "| `a` | 50.0 ms | 1.50 s, peer | 30.00× as fast | ≥ 20 | yes |";
        assert_eq!(row(Some(1.5), Target::SpeedUp(20.0)), met);
        let missed = "| `a` | 50.0 ms | 200 ms, peer | 0.25 | ≤ 0.2 | **no** |";
        assert_eq!(row(Some(0.2), Target::AtMost(0.2)), missed);
    }

    #[test]
    fn a_row_without_a_peer_has_only_our_figure() {
        assert_eq!(row(None, Target::Below(1.0)), "| `a` | 50.0 ms | | | | |");
    }
}
