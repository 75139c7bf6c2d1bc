//! A plain interpreter: tags go by name, and there are no types, layouts or conversions.
//!
//! It gets [stuck](Stop::Stuck) on exactly what a type checker must rule out: a value that no
//! branch takes, a tag with the wrong number of payloads, or an operation on the wrong kind of
//! value.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use super::print::{self, RESULT_TAG};
use super::syntax::{Branch, Expr, Operator, Pattern, Product, Program};

/// How many expressions may be evaluated, and parts of values copied, in one program.
const STEPS: usize = 50_000;
/// Numbers are `U8` up to this and `U64` above it, so a sum that crosses it has overflowed.
const LARGEST_BYTE: u64 = u8::MAX as u64;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Bool(bool),
    Number(u64),
    Text(String),
    Tag(String, Vec<Value>),
    Product(Product, Vec<Value>),
    List(Vec<Value>),
    /// An index into the interpreter's closures.
    Function(usize),
}

/// Why an evaluation gave no value.
#[derive(Debug)]
pub(super) enum Stop {
    /// The program is not well typed.
    Stuck(String),
    /// The program is too slow, or overflows a number. That says nothing about its types.
    Unsuitable,
    Return(Value),
}

/// One way in which a pattern matches a value.
#[derive(Clone, Debug, Default)]
pub(super) struct Way<'a> {
    pub(super) bindings: Vec<(&'a str, Value)>,
    pub(super) alternatives: Vec<&'a Pattern>,
}

/// The value of `main`, as it prints.
pub(super) fn interpret(program: &Program) -> Result<String, Stop> {
    let mut interpreter = Interpreter { program, closures: Vec::new(), steps: STEPS };
    let results = interpreter.all(&program.probes, &Scope::default())?;
    Ok(print::tag(RESULT_TAG, &results))
}

/// Every way in which a pattern matches a value, the first alternatives first.
pub(super) fn ways<'a>(pattern: &'a Pattern, value: &Value) -> Result<Vec<Way<'a>>, Stop> {
    let once_if = |matches: bool| if matches { vec![Way::default()] } else { Vec::new() };
    match (pattern, value) {
        (Pattern::Any, _) => Ok(once_if(true)),
        (Pattern::Number(wanted), Value::Number(found)) => Ok(once_if(wanted == found)),
        (Pattern::As(inner, name), _) => {
            let mut ways = ways(inner, value)?;
            ways.iter_mut().for_each(|way| way.bindings.push((name, value.clone())));
            Ok(ways)
        }
        (Pattern::Or(alternatives), _) => {
            let mut all = Vec::new();
            for alternative in alternatives {
                for mut way in ways(alternative, value)? {
                    way.alternatives.push(alternative);
                    all.push(way);
                }
            }
            Ok(all)
        }
        (Pattern::Tag(wanted, _), Value::Tag(found, _)) if wanted != found => Ok(Vec::new()),
        (Pattern::Tag(_, patterns), Value::Tag(_, values))
        | (Pattern::Product(_, patterns), Value::Product(_, values))
            if patterns.len() == values.len() =>
        {
            ways_together(patterns, values)
        }
        (Pattern::List(patterns, rest), Value::List(values)) => {
            let Some(spare) = values.len().checked_sub(patterns.len()) else {
                return Ok(Vec::new());
            };
            match *rest {
                Some(at) => {
                    ways_together(patterns, values[..at].iter().chain(&values[at + spare..]))
                }
                None if spare == 0 => ways_together(patterns, values),
                None => Ok(Vec::new()),
            }
        }
        _ => Err(Stop::Stuck(format!("the pattern `{pattern}` meets `{value}`"))),
    }
}

fn ways_together<'a, 'v>(
    patterns: &'a [Pattern],
    values: impl IntoIterator<Item = &'v Value>,
) -> Result<Vec<Way<'a>>, Stop> {
    let mut so_far = vec![Way::default()];
    for (pattern, value) in patterns.iter().zip(values) {
        let next = ways(pattern, value)?;
        let pairs = so_far.iter().flat_map(|left| next.iter().map(move |right| (left, right)));
        so_far = pairs
            .map(|(left, right)| Way {
                bindings: [&left.bindings[..], &right.bindings].concat(),
                alternatives: [&left.alternatives[..], &right.alternatives].concat(),
            })
            .collect();
    }
    Ok(so_far)
}

#[derive(Clone, Default)]
struct Scope<'a>(Option<Rc<(&'a str, Value, Scope<'a>)>>);

impl<'a> Scope<'a> {
    fn with(&self, bindings: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        let add = |outer, (name, value)| Self(Some(Rc::new((name, value, outer))));
        bindings.into_iter().fold(self.clone(), add)
    }

    fn get(&self, wanted: &str) -> Option<&Value> {
        let (name, value, outer) = &**self.0.as_ref()?;
        if *name == wanted { Some(value) } else { outer.get(wanted) }
    }
}

#[derive(Clone)]
struct Closure<'a> {
    parameters: &'a [String],
    body: &'a Expr,
    scope: Scope<'a>,
}

struct Interpreter<'a> {
    program: &'a Program,
    closures: Vec<Closure<'a>>,
    steps: usize,
}

impl<'a> Interpreter<'a> {
    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(steps).ok_or(Stop::Unsuitable)?;
        Ok(())
    }

    fn all(&mut self, exprs: &'a [Expr], scope: &Scope<'a>) -> Result<Vec<Value>, Stop> {
        exprs.iter().map(|expr| self.value(expr, scope)).collect()
    }

    fn value(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Result<Value, Stop> {
        self.spend(1)?;
        whittle_base::ensure_stack(|| self.evaluate(expr, scope))
    }

    fn evaluate(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Result<Value, Stop> {
        Ok(match expr {
            Expr::Name(name) => self.look_up(name, scope)?,
            Expr::Number(number, _) => Value::Number(*number),
            Expr::Text(text) => Value::Text(text.clone()),
            Expr::Tag(name, payloads) => Value::Tag(name.clone(), self.all(payloads, scope)?),
            Expr::Product(kind, parts) => Value::Product(*kind, self.all(parts, scope)?),
            Expr::List(elements) => Value::List(self.all(elements, scope)?),
            Expr::Call(name, arguments) => {
                let arguments = self.all(arguments, scope)?;
                self.call(name, arguments, scope)?
            }
            Expr::Lambda(parameters, body) => {
                self.closures.push(Closure { parameters, body, scope: scope.clone() });
                Value::Function(self.closures.len() - 1)
            }
            Expr::Operator(operator, operands) => {
                operate(*operator, &self.all(&**operands, scope)?)?
            }
            Expr::If(parts) => {
                let chosen = if self.holds(&parts[0], scope)? { &parts[1] } else { &parts[2] };
                self.value(chosen, scope)?
            }
            Expr::When(subject, branches) => {
                let subject = self.value(subject, scope)?;
                self.first_match(&subject, branches, scope)?
            }
            Expr::Let(definition, rest) => {
                let value = self.value(&definition.value, scope)?;
                self.value(rest, &scope.with([(definition.name.as_str(), value)]))?
            }
            Expr::Part(name, kind, index) => {
                self.parts_of(name, *kind, *index, scope)?.remove(*index)
            }
            Expr::Update(name, index, value) => {
                let mut fields = self.parts_of(name, Product::Record, *index, scope)?;
                fields[*index] = self.value(value, scope)?;
                Value::Product(Product::Record, fields)
            }
            Expr::Try(result, wrapper) => match self.value(result, scope)? {
                Value::Tag(tag, mut payloads) if tag == "Ok" && payloads.len() == 1 => {
                    payloads.remove(0)
                }
                Value::Tag(tag, mut payloads) if tag == "Err" => {
                    if let Some(wrapper) = wrapper {
                        payloads = vec![Value::Tag(wrapper.clone(), payloads)];
                    }
                    return Err(Stop::Return(Value::Tag(tag, payloads)));
                }
                other => return Err(Stop::Stuck(format!("`?` meets `{other}`"))),
            },
            Expr::Return(value) => return Err(Stop::Return(self.value(value, scope)?)),
        })
    }

    fn look_up(&mut self, name: &str, scope: &Scope<'a>) -> Result<Value, Stop> {
        if let Some(value) = scope.get(name) {
            self.spend(value.size())?;
            return Ok(value.clone());
        }
        match self.program.definitions.iter().find(|definition| definition.name == name) {
            Some(definition) => self.value(&definition.value, &Scope::default()),
            None => Err(Stop::Stuck(format!("`{name}` is not defined"))),
        }
    }

    /// The parts of the record or tuple called `name`, which must have one at `index`.
    fn parts_of(
        &mut self,
        name: &str,
        kind: Product,
        index: usize,
        scope: &Scope<'a>,
    ) -> Result<Vec<Value>, Stop> {
        match self.look_up(name, scope)? {
            Value::Product(found, parts) if found == kind && index < parts.len() => Ok(parts),
            other => Err(Stop::Stuck(format!("`{other}` has no part {index}"))),
        }
    }

    fn holds(&mut self, condition: &'a Expr, scope: &Scope<'a>) -> Result<bool, Stop> {
        match self.value(condition, scope)? {
            Value::Bool(answer) => Ok(answer),
            other => Err(Stop::Stuck(format!("`{other}` is a condition"))),
        }
    }

    fn first_match(
        &mut self,
        subject: &Value,
        branches: &'a [Branch],
        scope: &Scope<'a>,
    ) -> Result<Value, Stop> {
        for branch in branches {
            for way in ways(&branch.pattern, subject)? {
                let scope = scope.with(way.bindings);
                if branch.guard.as_ref().map_or(Ok(true), |guard| self.holds(guard, &scope))? {
                    return self.value(&branch.body, &scope);
                }
            }
        }
        Err(Stop::Stuck(format!("no branch takes `{subject}`")))
    }

    fn call(
        &mut self,
        name: &str,
        arguments: Vec<Value>,
        scope: &Scope<'a>,
    ) -> Result<Value, Stop> {
        match (name, &arguments[..]) {
            ("Str.concat", [Value::Text(left), Value::Text(right)]) => {
                Ok(Value::Text(format!("{left}{right}")))
            }
            ("List.map", [Value::List(elements), function]) => {
                let mapped =
                    elements.iter().map(|element| self.apply(function, vec![element.clone()]));
                Ok(Value::List(mapped.collect::<Result<_, _>>()?))
            }
            ("Str.concat" | "List.map", _) => Err(misuse(name, &arguments)),
            _ => {
                let function = self.look_up(name, scope)?;
                self.apply(&function, arguments)
            }
        }
    }

    fn apply(&mut self, function: &Value, arguments: Vec<Value>) -> Result<Value, Stop> {
        let closure = match *function {
            Value::Function(index) if self.closures[index].parameters.len() == arguments.len() => {
                self.closures[index].clone()
            }
            _ => return Err(misuse(&function.to_string(), &arguments)),
        };
        let scope =
            closure.scope.with(closure.parameters.iter().map(String::as_str).zip(arguments));
        match self.value(closure.body, &scope) {
            Err(Stop::Return(value)) => Ok(value),
            other => other,
        }
    }
}

fn operate(operator: Operator, operands: &[Value]) -> Result<Value, Stop> {
    match (operator, operands) {
        (Operator::Equal, [left, right]) => Ok(Value::Bool(left == right)),
        (Operator::Greater, [Value::Number(left), Value::Number(right)]) => {
            Ok(Value::Bool(left > right))
        }
        (Operator::Subtract, [Value::Number(left), Value::Number(right)]) => {
            left.checked_sub(*right).map(Value::Number).ok_or(Stop::Unsuitable)
        }
        (Operator::Add, [Value::Number(left), Value::Number(right)]) => {
            let overflows = *left.max(right) <= LARGEST_BYTE && left + right > LARGEST_BYTE;
            if overflows { Err(Stop::Unsuitable) } else { Ok(Value::Number(left + right)) }
        }
        _ => Err(misuse(&format!("{operator:?}"), operands)),
    }
}

fn misuse(operation: &str, arguments: &[Value]) -> Stop {
    Stop::Stuck(format!("`{operation}` is given `{}`", print::commas(arguments)))
}

impl Expr {
    /// An expression that has this value.
    pub(super) fn constant(value: &Value) -> Self {
        let all = |values: &[Value]| values.iter().map(Self::constant).collect();
        match value {
            Value::Number(number) => Self::number(*number),
            Value::Text(text) => Self::counted_text(Self::Text(text[..1].to_owned())),
            Value::Tag(tag, payloads) => Self::Tag(tag.clone(), all(payloads)),
            Value::Product(kind, parts) => Self::Product(*kind, all(parts)),
            Value::List(elements) => Self::List(all(elements)),
            Value::Bool(_) | Value::Function(_) => {
                unreachable!("no generated type has such values")
            }
        }
    }
}

impl Value {
    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Tag(_, parts) | Self::Product(_, parts) | Self::List(parts) => parts,
            Self::Bool(_) | Self::Number(_) | Self::Text(_) | Self::Function(_) => &[],
        }
    }

    fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => write!(out, "Bool.{value}"),
            Self::Number(number) => write!(out, "{number}"),
            Self::Text(text) => write!(out, "\"{text}\""),
            Self::Tag(name, payloads) => out.write_str(&print::tag(name, payloads)),
            Self::Product(kind, parts) => out.write_str(&print::product(*kind, ":", parts)),
            Self::List(elements) => write!(out, "[{}]", print::commas(elements)),
            Self::Function(_) => out.write_str("<function>"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs `when subject is Pair(n, _) | Pair(_, n) if n > 5 -> n`.
    fn first_large(subject: Expr) -> Result<String, Stop> {
        let name = || Pattern::Any.named("n");
        let sides = [[name(), Pattern::Any], [Pattern::Any, name()]];
        let branch = Branch {
            pattern: Pattern::Or(sides.map(|payloads| Pattern::tag("Pair", payloads)).into()),
            guard: Some(Expr::name("n").operate(Operator::Greater, Expr::number(5))),
            body: Expr::name("n"),
        };
        let probes = vec![Expr::When(subject.into(), vec![branch])];
        interpret(&Program { probes, ..Program::default() })
    }

    #[test]
    fn a_failed_guard_tries_the_next_alternative() {
        let pair = Expr::tag("Pair", [1, 7].map(Expr::number));
        assert_eq!(first_large(pair).unwrap(), "Results(7)");
    }

    #[test]
    fn gets_stuck_on_what_a_checker_must_rule_out() {
        let missed = Expr::tag("Pair", [1, 2].map(Expr::number));
        let wrong_arity = Expr::tag("Pair", [Expr::number(7)]);
        let wrong_payload = Expr::tag("Pair", [Expr::tag("A", []), Expr::number(7)]);
        for subject in [missed, wrong_arity, wrong_payload] {
            assert!(matches!(first_large(subject.clone()), Err(Stop::Stuck(_))), "{subject}");
        }
    }
}
