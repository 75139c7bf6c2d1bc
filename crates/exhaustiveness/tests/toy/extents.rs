//! What the extent of a name should be, from the values that reach it and the text of the patterns.

use whittle_exhaustiveness::{Occurrence, Step};

use crate::brute_force::{self, UNLISTED, Value};
use crate::host::{Arm, Host, Pattern, Ty, Type, field};

/// The way to a position. Every element of a list is written as element 0.
pub(crate) type Path = Vec<Step<char>>;

/// Every pattern of a match, with its position.
pub(crate) struct Written<'a>(Vec<(Path, &'a Pattern)>);

impl<'a> Written<'a> {
    pub(crate) fn new(arms: &'a [Arm]) -> Self {
        let mut written = Self(Vec::new());
        arms.iter().for_each(|arm| written.add(Path::new(), &arm.pattern));
        written
    }

    fn add(&mut self, path: Path, pattern: &'a Pattern) {
        self.0.push((path.clone(), pattern));
        let mut part = |step: Option<Step<char>>, part| {
            self.add([&path[..], step.as_slice()].concat(), part);
        };
        match pattern {
            Pattern::Any | Pattern::Number(_) => {}
            Pattern::As(inner, _) => part(None, inner),
            Pattern::Or(choices) => choices.iter().for_each(|it| part(None, it)),
            Pattern::Tag(tag, payloads) => {
                (0..).zip(payloads).for_each(|it| part(Some(Step::Payload(*tag, it.0)), it.1));
            }
            Pattern::Tuple(fields) => {
                (0..).zip(fields).for_each(|it| part(Some(Step::Field(field(it.0))), it.1));
            }
            Pattern::List(prefix, rest) => {
                let suffix = rest.iter().flat_map(|it| &it.1);
                prefix.iter().chain(suffix).for_each(|it| part(Some(Step::Element(0)), it));
                rest.iter().for_each(|it| part(None, &it.0));
            }
        }
    }

    pub(crate) fn position(&self, name: Occurrence) -> Option<Path> {
        let binds = |pattern: &Pattern| matches!(pattern, Pattern::As(_, bound) if *bound == name);
        self.0.iter().find(|it| binds(it.1)).map(|it| it.0.clone())
    }

    pub(crate) fn is_tested(&self, position: &[Step<char>]) -> bool {
        let tags = self.0.iter().filter(|it| matches!(it.1, Pattern::Tag(..)));
        let mut below = tags.filter_map(|it| it.0.strip_prefix(position));
        below.any(|steps| !steps.contains(&Step::Element(0)))
    }

    /// The extent of some values at a position, as `extent_text` writes it.
    pub(crate) fn extent(&self, host: &Host, ty: Ty, position: &Path, values: &[Value]) -> String {
        let inside = |step, ty| {
            let parts: Vec<_> = values.iter().filter_map(|value| part(value, step)).collect();
            self.extent(host, ty, &[&position[..], &[step]].concat(), &parts)
        };
        match &host.types[ty] {
            _ if values.is_empty() => "nothing".to_owned(),
            Type::Union { tags, .. } if self.is_tested(position) => {
                let present =
                    tags.iter().filter(|tag| has_tag(values, tag.0)).map(|(tag, types)| {
                        let payloads = (0..).zip(types);
                        let payloads =
                            payloads.map(|(index, &ty)| inside(Step::Payload(*tag, index), ty));
                        let payloads = payloads.collect::<Vec<_>>().join(", ");
                        if types.is_empty() {
                            tag.to_string()
                        } else {
                            format!("{tag}({payloads})")
                        }
                    });
                let is_lost =
                    |value: &Value| matches!(value, Value::Tag(tag, _) if !has_tag(values, *tag));
                let lost = if brute_force::values(host, ty).iter().any(is_lost) { "-" } else { "" };
                let open = if has_tag(values, UNLISTED) { "*" } else { "" };
                format!("{lost}[{}]{open}", present.collect::<Vec<_>>().join(", "))
            }
            Type::Tuple(types) => {
                let fields = (0..).map(field).zip(types);
                let fields = fields.map(|(label, &ty)| (label, inside(Step::Field(label), ty)));
                let tested: Vec<_> = fields
                    .filter(|it| it.1 != "_")
                    .map(|it| format!("{}: {}", it.0, it.1))
                    .collect();
                if tested.is_empty() { "_".to_owned() } else { format!("({})", tested.join(", ")) }
            }
            Type::Union { .. } | Type::List(_) | Type::Number => "_".to_owned(),
        }
    }
}

pub(crate) fn has_tag(values: &[Value], tag: char) -> bool {
    values.iter().any(|value| matches!(value, Value::Tag(found, _) if *found == tag))
}

/// A payload or a field of a value, if it has that one.
pub(crate) fn part(value: &Value, step: Step<char>) -> Option<Value> {
    match (value, step) {
        (Value::Tag(found, parts), Step::Payload(tag, index)) if *found == tag => {
            parts.get(index as usize).cloned()
        }
        (Value::Tuple(parts), Step::Field(label)) => {
            (0..).map(field).zip(parts).find(|it| it.0 == label).map(|it| it.1.clone())
        }
        _ => None,
    }
}
