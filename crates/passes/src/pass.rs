//! The passes by name, in their standard order.

use std::fmt;

use whittle_ir::{Phase, Program};

use crate::expand::program as expand_program;
use crate::optimise::overview::Overview;
use crate::optimise::{hole, inline, local, ranges, select, signatures, sink, specialise};
use crate::options::Options;
use crate::{count, form};

/// A named step from one program to another that does the same.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    name: &'static str,
    takes: Phase,
    gives: Phase,
    pub(crate) action: Action<'a>,
}

/// What a pass does, and so what has to be arranged before it.
#[derive(Clone, Copy)]
pub(crate) enum Action<'a> {
    /// Takes functions in any form, and leaves them tidy.
    Tidies(fn(&mut Program, Options)),
    /// Takes tidy functions, and leaves them so.
    Rewrites(fn(&mut Program, Options)),
    /// Likewise, and offers the next pass what it found out about the functions.
    Analyses(fn(&mut Program, Options) -> Overview),
    /// Likewise, and takes such an offer if there is one.
    Consults(fn(&mut Program, Options, Option<Overview>)),
    /// Is an embedder's, and promises nothing.
    Foreign(&'a (dyn Fn(&mut Program) + Sync)),
}

/// When a pass is in the standard list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Listed {
    Always,
    IfOptimising,
    /// `inline` runs it on each function, between one round of inlining and the next.
    Never,
}

const BUILT_IN: [(Listed, Pass<'static>); 15] = {
    use {Action::*, Listed::*, Phase::*};
    const fn pass(
        name: &'static str,
        takes: Phase,
        gives: Phase,
        action: Action<'static>,
    ) -> Pass<'static> {
        Pass { name, takes, gives, action }
    }
    [
        (Always, pass("tidy", Built, Built, Tidies(form::tidy_program))),
        (Never, pass("simplify", Built, Built, Rewrites(local::simplify_program))),
        (Never, pass("thread", Built, Built, Rewrites(local::thread_program))),
        (Never, pass("split", Built, Built, Rewrites(local::split_program))),
        (IfOptimising, pass("inline", Built, Built, Analyses(inline::program))),
        (IfOptimising, pass("specialise", Built, Built, Consults(specialise::program))),
        (IfOptimising, pass("signatures", Built, Built, Rewrites(signatures::program))),
        (IfOptimising, pass("ranges", Built, Built, Rewrites(ranges::program))),
        (IfOptimising, pass("select", Built, Built, Rewrites(select::program))),
        (IfOptimising, pass("sink", Built, Built, Rewrites(sink::program))),
        (IfOptimising, pass("hole", Built, Built, Rewrites(hole::program))),
        (Always, pass("hoist", Built, Built, Rewrites(count::hoist::program))),
        (Always, pass("count", Built, Counted, Rewrites(count::program))),
        (IfOptimising, pass("reuse", Counted, Counted, Rewrites(count::reuse::program))),
        (Always, pass("expand", Counted, Expanded, Rewrites(expand_program))),
    ]
};

impl Pass<'static> {
    /// Every pass of this crate, in an order in which they can run.
    pub fn all() -> impl Iterator<Item = Self> {
        BUILT_IN.into_iter().map(|(_, pass)| pass)
    }

    /// The pass of this crate that has a name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|pass| pass.name == name)
    }

    /// The passes that take a [built](Phase::Built) program to an [expanded](Phase::Expanded) one.
    pub fn standard(options: Options) -> Vec<Self> {
        let is_wanted = |listed| match listed {
            Listed::Always => true,
            Listed::IfOptimising => options.optimise,
            Listed::Never => false,
        };
        BUILT_IN.into_iter().filter(|&(listed, _)| is_wanted(listed)).map(|(_, it)| it).collect()
    }
}

impl<'a> Pass<'a> {
    /// A pass of one's own, which takes a program in some phase and leaves it in that phase. It may
    /// leave blocks in any order, and some that nothing leads to.
    pub fn new(
        name: &'static str,
        phase: Phase,
        rewrite: &'a (dyn Fn(&mut Program) + Sync),
    ) -> Self {
        Self { name, takes: phase, gives: phase, action: Action::Foreign(rewrite) }
    }

    /// What it is called.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The phase that a program must be in.
    pub fn takes(&self) -> Phase {
        self.takes
    }

    /// The phase that the program is in afterwards.
    pub fn gives(&self) -> Phase {
        self.gives
    }
}

impl fmt::Debug for Pass<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ({:?} to {:?})", self.name, self.takes, self.gives)
    }
}
