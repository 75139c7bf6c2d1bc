//! What the listings say, as data and as text. Types and patterns are as the source writes them.

use std::fmt;

/// A line and a column, both from 1.
pub type Place = (u32, u32);

/// A top-level definition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// The names that it defines, of which a pattern may have several.
    pub names: Vec<Name>,
    /// The names inside it, in source order.
    pub locals: Vec<Name>,
    /// The flows in its type, if there are any.
    pub flows: Option<Flows>,
}

/// A name and its type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Name {
    /// Where it is bound.
    pub place: Place,
    /// The name.
    pub name: String,
    /// Its type, which for a refined name is the narrowed one.
    pub ty: String,
    /// For a refined name, the type that each of its patterns matches.
    pub refined_from: Vec<String>,
    /// For a refined name, each use with its type there.
    pub uses: Vec<(Place, String)>,
}

/// The flows between the tails of a definition's type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flows {
    /// The type, with each tail told apart.
    pub ty: String,
    /// The source and the target of each flow.
    pub flows: Vec<(String, String)>,
}

/// A `when`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Match {
    /// Where it starts.
    pub place: Place,
    /// The type that it matches.
    pub ty: String,
    /// What was found, unless the match is too complex.
    pub verdict: Option<Verdict>,
}

/// What the analysis of a `when` found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether every pattern fits its type.
    pub fits: bool,
    /// Patterns for the values that no branch takes.
    pub missing: Vec<String>,
    /// The branches and alternatives that no value gets to.
    pub unreached: Vec<Place>,
    /// The nodes of the decision tree. They name each other by position, and the first is the root.
    pub decisions: Vec<Decision>,
    pub(super) tree_text: String,
}

/// A node of a decision tree.
#[derive(Clone, Debug)]
pub enum Decision {
    /// Looks at a part of the value.
    Test {
        /// The part, such as `it.Err.0`.
        part: String,
        /// Each tag, literal or length, with the node that it leads to.
        cases: Vec<(String, usize)>,
        /// Where any other value leads.
        default: Option<usize>,
    },
    /// A pattern has matched.
    Branch {
        /// The branch, from 0.
        branch: usize,
        /// Each name, with the part that it stands for.
        bindings: Vec<(String, String)>,
        /// Where to go if the guard fails.
        fallback: Option<usize>,
    },
    /// No branch matches.
    Fail,
}

impl fmt::Display for Definition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.names.iter().try_for_each(|Name { name, ty, .. }| writeln!(out, "{name} : {ty}"))?;
        for Name { place: (line, column), name, ty, refined_from, uses } in &self.locals {
            writeln!(out, "  {line}:{column} {name} : {ty}")?;
            refined_from.iter().try_for_each(|ty| writeln!(out, "    refined from {ty}"))?;
            for ((line, column), ty) in uses {
                writeln!(out, "    {line}:{column} used as {ty}")?;
            }
        }
        let Some(Flows { ty, flows }) = &self.flows else { return Ok(()) };
        writeln!(out, "  flows of {ty}")?;
        flows.iter().try_for_each(|(source, target)| writeln!(out, "    {source} into {target}"))
    }
}

impl fmt::Display for Match {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { place: (line, column), ty, verdict } = self;
        writeln!(out, "{line}:{column} when on {ty}")?;
        let Some(Verdict { fits, missing, unreached, tree_text, .. }) = verdict else {
            return writeln!(out, "  too complex");
        };
        match missing[..] {
            _ if !fits => writeln!(out, "  a pattern does not fit its type")?,
            [] => writeln!(out, "  exhaustive")?,
            _ => writeln!(out, "  missing {}", missing.join(" | "))?,
        }
        for (line, column) in unreached {
            writeln!(out, "  no value gets to {line}:{column}")?;
        }
        tree_text.lines().try_for_each(|line| writeln!(out, "  {line}"))
    }
}
