//! The matches in handlers.

use super::tags::{Flow, Kind, Tag, TagSet, tag_name};
use super::{Generator, Style, Term};
use crate::fuzz::pick;
use crate::fuzz::syntax::{Branch, Expr, Pattern, Product};

/// A pattern, and the tags that it takes whole.
struct Covering {
    pattern: Pattern,
    covered: TagSet,
}

impl Covering {
    fn new(pattern: Pattern, covered: TagSet) -> Self {
        Self { pattern, covered }
    }
}

/// A `when` under construction.
struct Match {
    subject: Kind,
    result: Kind,
    depth: u32,
    branches: Vec<Branch>,
    /// What no branch has taken so far.
    left: Flow,
    /// What the branches give.
    flow: Flow,
}

impl Match {
    fn new(subject: Kind, left: Flow, result: Kind, depth: u32) -> Self {
        Self { subject, result, depth, branches: Vec::new(), left, flow: Flow::NONE }
    }
}

impl Generator<'_> {
    /// A match on a subject of some `kind`, whose branches give a `result`.
    pub(super) fn when(&mut self, subject: Term, kind: Kind, result: Kind, depth: u32) -> Term {
        let (mut when, subject) = (Match::new(kind, subject.flow, result, depth), subject.expr);
        // Mostly the branches must make do with the refined names, and not the subject itself.
        let is_subject = |name: &String| matches!(&subject, Expr::Name(it) if it == name);
        let position = self.variables.iter().position(|variable| is_subject(&variable.name));
        let hidden =
            position.filter(|_| self.percent(80)).map(|at| (at, self.variables.remove(at)));
        for _ in 0..pick(self.random, &[0, 1, 1, 1, 1, 2, 2, 3]) {
            let guarded = self.percent(15);
            self.add_branch(&mut when, guarded, Self::selective);
        }
        let subject = self.finish(&mut when, subject);
        if let Some((position, variable)) = hidden {
            self.variables.insert(position, variable);
        }
        Term::new(Expr::When(subject.into(), when.branches), when.flow)
    }

    /// A match on a row that is [closed in part](Self::close_in_part), and has no other branch.
    pub(super) fn when_in_part(&mut self, subject: Term, result: Kind) -> Expr {
        let mut when = Match::new(Kind::Row, subject.flow, result, 0);
        let subject = self.close_in_part(&mut when, subject.expr);
        Expr::When(subject.into(), when.branches)
    }

    /// Adds the branches for what is left, and gives the subject, which it may have changed.
    fn finish(&mut self, when: &mut Match, subject: Expr) -> Expr {
        let partial_chance = match (self.style, &self.frame.second) {
            (Style::Plain, Some(_)) if when.depth == 1 => 50,
            _ => 2,
        };
        match when.subject {
            Kind::Row if self.percent(partial_chance) => return self.close_in_part(when, subject),
            Kind::Row if self.percent(12) => self.close(when),
            Kind::Pair if self.percent(25) => self.close_both(when),
            Kind::Result if self.percent(70) => {
                self.add_branch(when, false, |this, _, _| {
                    let success = this.catch_all(this.success, Flow::INNER);
                    Covering::new(Pattern::tag("Ok", [success]), TagSet::NONE)
                });
                self.add_branch(when, false, |this, _, left| {
                    Covering::new(error(this.catch_all(Kind::Row, left)), TagSet::ALL)
                });
            }
            _ => self.add_catch_all(when, when.left),
        }
        subject
    }

    fn add_catch_all(&mut self, when: &mut Match, flow: Flow) {
        self.add_branch(when, false, |this, kind, _| {
            Covering::new(this.catch_all(kind, flow), TagSet::ALL)
        });
    }

    /// Adds a branch, whose `pattern` is made from the kind of the subject and what is left of it.
    fn add_branch(
        &mut self,
        when: &mut Match,
        guarded: bool,
        pattern: impl FnOnce(&mut Self, Kind, Flow) -> Covering,
    ) {
        self.scoped(|this| {
            let Covering { pattern, covered } = pattern(this, when.subject, when.left);
            let guard = guarded.then(|| this.condition());
            let depth = if this.percent(60) { when.depth.saturating_sub(1) } else { 0 };
            let body = this.block(when.result, depth);
            if this.style == Style::Refined && (!guarded || this.slips()) {
                when.left = when.left.only(!covered);
            }
            when.flow = when.flow.join(body.flow);
            when.branches.push(Branch { pattern, guard, body: body.expr });
        });
    }

    /// Ends a match with a branch for each tag that is left, and no catch-all.
    fn close(&mut self, when: &mut Match) {
        for tag in self.tags_to_list(when).tags() {
            if when.branches.is_empty() || !self.slips() {
                self.add_branch(when, false, |this, _, _| this.tag_pattern(tag, 0));
            }
        }
    }

    /// Ends a match on a tuple so that wildcards leave both its unions open, and one or both must
    /// be closed: `(A, _)`, `(B, _)`, then perhaps `(_, A)`, `(_, B)`.
    fn close_both(&mut self, when: &mut Match) {
        let tags = self.tags_to_list(when).tags();
        let mut arms: Vec<_> = tags.iter().map(|&tag| (0, tag)).collect();
        let seconds = self.random.usize(..=tags.len());
        arms.extend(tags[..seconds].iter().map(|&tag| (1, tag)));
        self.random.shuffle(&mut arms);
        for (side, tag) in arms {
            self.add_branch(when, false, |this, _, left| {
                let mut parts = vec![this.catch_all(Kind::Row, left)];
                parts.insert(side, this.tag_pattern(tag, 0).pattern);
                Covering::new(Pattern::Product(Product::Tuple, parts), TagSet::NONE)
            });
        }
    }

    /// Picks the tags that a match without a catch-all takes, and holds the function to them.
    fn tags_to_list(&mut self, when: &mut Match) -> TagSet {
        let passed = when.left.passed;
        let mut listed =
            when.left.added | passed & (TagSet::random(self.random) | self.frame.named);
        if listed == TagSet::NONE {
            listed = TagSet::of(self.tag_among(TagSet::NAMED));
        }
        self.frame.accepts = self.frame.accepts & (listed | !passed);
        self.frame.named = self.frame.named | listed & passed;
        when.depth = when.depth.min(1);
        listed
    }

    /// Ends a match so that it covers only a subject that is closed already, and gives its new
    /// subject.
    ///
    /// In `(A, Y)`, `(B, Y)`, `(_, X)` the wildcard leaves the first union open, so the checker has
    /// to know from elsewhere that nothing else can arrive.
    fn close_in_part(&mut self, when: &mut Match, mut subject: Expr) -> Expr {
        if let Some(second) = self.frame.second.clone().filter(|_| self.percent(80)) {
            subject = Expr::If([self.condition(), subject, Expr::Name(second)].into());
        }
        let whole = when.left;
        self.close(when);
        self.add_catch_all(when, whole);
        let last = when.branches.len() - 1;
        for (index, branch) in when.branches.iter_mut().enumerate() {
            let side = Pattern::tag(if index == last { "X" } else { "Y" }, []);
            branch.pattern = Pattern::Product(Product::Tuple, vec![branch.pattern.clone(), side]);
        }
        let side = Expr::tag(if self.percent(30) { "X" } else { "Y" }, []);
        Expr::Product(Product::Tuple, vec![subject, side])
    }

    /// A pattern that takes every value.
    fn catch_all(&mut self, kind: Kind, flow: Flow) -> Pattern {
        match kind {
            Kind::Pair | Kind::Record if self.percent(35) => self.product(kind, flow, 0),
            _ if self.percent(15) => Pattern::Any,
            _ => Pattern::Any.named(&self.declare(kind, flow)),
        }
    }

    fn product(&mut self, kind: Kind, flow: Flow, depth: u32) -> Pattern {
        let first = self.nested(Kind::Row, flow, depth);
        match kind {
            Kind::Pair => {
                Pattern::Product(Product::Tuple, vec![first, self.nested(Kind::Row, flow, depth)])
            }
            _ => Pattern::Product(
                Product::Record,
                vec![first, self.catch_all(Kind::Text, Flow::NONE)],
            ),
        }
    }

    /// A pattern inside another, which takes every value if `depth` is 0.
    fn nested(&mut self, kind: Kind, flow: Flow, depth: u32) -> Pattern {
        match kind {
            _ if depth == 0 || self.percent(45) => self.catch_all(kind, flow),
            Kind::Row => self.row_pattern(flow, depth - 1).pattern,
            Kind::Small if self.percent(30) => Pattern::Number(self.random.u64(..3)),
            Kind::Pair | Kind::Record => self.product(kind, flow, depth),
            Kind::Rows => self.list_pattern(depth),
            _ => self.catch_all(kind, flow),
        }
    }

    /// A pattern for a branch that is not the last.
    fn selective(&mut self, kind: Kind, flow: Flow) -> Covering {
        match kind {
            Kind::Row => self.row_pattern(flow, 2),
            Kind::Result => {
                let Covering { pattern, covered } = self.row_pattern(flow, 1);
                let mut pattern = error(pattern);
                if self.percent(15) {
                    pattern = pattern.named(&self.declare(kind, flow.only(covered)));
                }
                Covering { pattern, covered }
            }
            Kind::Rows => Covering::new(self.list_pattern(2), TagSet::NONE),
            _ if self.percent(30) => Covering::new(self.product(kind, flow, 2), TagSet::NONE),
            _ => self.first_part_pattern(kind, flow),
        }
    }

    /// A pattern that tests the first part of a record or tuple alone, and may name the whole.
    fn first_part_pattern(&mut self, kind: Kind, flow: Flow) -> Covering {
        let Covering { pattern: first, covered } = self.row_pattern(flow, 1);
        let (product, second, covered) = match kind {
            // The second row of a tuple still holds those tags.
            Kind::Pair => (Product::Tuple, self.catch_all(Kind::Row, flow), TagSet::NONE),
            _ => (Product::Record, self.catch_all(Kind::Text, Flow::NONE), covered),
        };
        let mut pattern = Pattern::Product(product, vec![first, second]);
        if self.percent(30) {
            pattern = pattern.named(&self.declare(kind, flow));
        }
        Covering { pattern, covered }
    }

    fn list_pattern(&mut self, depth: u32) -> Pattern {
        let rest = pick(self.random, &[None, Some(0), Some(1)]);
        Pattern::List(vec![self.nested(Kind::Row, Flow::INNER, depth)], rest)
    }

    /// One tag or a choice of two, perhaps with a name.
    fn row_pattern(&mut self, flow: Flow, depth: u32) -> Covering {
        let likely = flow.added | flow.passed;
        let tags = [self.tag_among(likely), self.tag_among(likely)];
        let has_two = tags[0] != tags[1] && self.percent(20);
        let named = TagSet::of(tags[0]) | TagSet::of(tags[usize::from(has_two)]);
        self.frame.named = self.frame.named | named & flow.passed;
        let Covering { mut pattern, covered } = if has_two {
            Covering::new(self.either(tags), named)
        } else {
            self.tag_pattern(tags[0], depth)
        };
        if self.percent(if has_two { 70 } else { 20 }) {
            pattern = pattern.named(&self.declare(Kind::Row, flow.only(named)));
        }
        Covering { pattern, covered }
    }

    fn tag_pattern(&mut self, tag: Tag, depth: u32) -> Covering {
        let kinds = self.payloads_of(tag);
        let payloads: Vec<_> =
            kinds.into_iter().map(|kind| self.nested(kind, Flow::INNER, depth)).collect();
        let is_test =
            |it: &Pattern| matches!(it, Pattern::Tag(..) | Pattern::Number(_) | Pattern::List(..));
        let is_whole = !payloads.iter().any(|payload| payload.has(&is_test)) || self.slips();
        let covered = if is_whole { TagSet::of(tag) } else { TagSet::NONE };
        Covering::new(Pattern::Tag(tag_name(tag), payloads), covered)
    }

    /// `A(x) | B(x, _)`, with the name only if the first payloads are alike.
    fn either(&mut self, tags: [Tag; 2]) -> Pattern {
        let kinds = tags.map(|tag| self.payloads_of(tag));
        let shared = kinds[0].first().filter(|&kind| kinds[1].first() == Some(kind));
        let name = shared.map(|&kind| self.declare(kind, Flow::INNER));
        let alternative = |(tag, kinds): (Tag, &Vec<Kind>)| {
            let mut payloads = vec![Pattern::Any; kinds.len()];
            if let Some(name) = &name {
                payloads[0] = Pattern::Any.named(name);
            }
            Pattern::Tag(tag_name(tag), payloads)
        };
        Pattern::Or(tags.into_iter().zip(&kinds).map(alternative).collect())
    }
}

fn error(pattern: Pattern) -> Pattern {
    Pattern::tag("Err", [pattern])
}
