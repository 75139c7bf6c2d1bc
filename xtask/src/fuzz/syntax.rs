//! The part of Roc that generated programs use.

/// Some definitions, and the expressions whose values `main` shows.
#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    pub(super) declarations: Vec<Declaration>,
    pub(super) definitions: Vec<Definition>,
    pub(super) probes: Vec<Expr>,
}

/// An alias, or an opaque type. The interpreter takes `@Name` for a tag like any other.
#[derive(Clone, Debug)]
pub(super) struct Declaration {
    /// The name with its parameters.
    pub(super) head: Type,
    pub(super) is_opaque: bool,
    pub(super) ty: Type,
}

#[derive(Clone, Debug)]
pub(super) struct Definition {
    pub(super) name: String,
    pub(super) annotation: Option<Type>,
    pub(super) value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    /// Tags, and perhaps a row variable.
    Union(Vec<Variant>, Option<String>),
    Product(Product, Vec<Type>),
    /// `U8`, `List a`, an alias, a variable or `_`.
    Named(String, Vec<Type>),
    Function(Vec<Type>, Box<Type>),
}

/// One tag of a union.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Variant {
    pub(super) tag: String,
    pub(super) payloads: Vec<Type>,
}

/// How a fixed number of parts is written. The fields of a record are `a`, `b` and so on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Product {
    Tuple,
    Record,
}

#[derive(Clone, Debug)]
pub(super) enum Expr {
    Name(String),
    /// A number and its suffix.
    Number(u64, &'static str),
    Text(String),
    Tag(String, Vec<Expr>),
    Product(Product, Vec<Expr>),
    List(Vec<Expr>),
    /// A call of a function by name.
    Call(String, Vec<Expr>),
    Lambda(Vec<String>, Box<Expr>),
    Operator(Operator, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    When(Box<Expr>, Vec<Branch>),
    Let(Box<Definition>, Box<Expr>),
    /// `name.a` or `name.0`.
    Part(String, Product, usize),
    /// `{ name & a: value }`.
    Update(String, usize, Box<Expr>),
    /// `value?`, or `value ? Tag`, which puts the error in that tag.
    Try(Box<Expr>, Option<String>),
    Return(Box<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operator {
    Add,
    Subtract,
    Equal,
    Greater,
}

#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub(super) pattern: Pattern,
    pub(super) guard: Option<Expr>,
    pub(super) body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Pattern {
    Any,
    /// `pattern as name`, or a bare name if the pattern is `_`.
    As(Box<Pattern>, String),
    Or(Vec<Pattern>),
    Number(u64),
    Tag(String, Vec<Pattern>),
    Product(Product, Vec<Pattern>),
    /// Elements, and how many stand before the `..` if there is one.
    List(Vec<Pattern>, Option<usize>),
}

impl Type {
    pub(super) fn named(name: &str) -> Self {
        Self::Named(name.to_owned(), Vec::new())
    }

    pub(super) fn function(parameters: impl Into<Vec<Self>>, result: Self) -> Self {
        Self::Function(parameters.into(), result.into())
    }

    pub(super) fn list(element: Self) -> Self {
        Self::Named("List".to_owned(), vec![element])
    }

    pub(super) fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Union(tags, _) => tags.iter_mut().flat_map(|it| &mut it.payloads).collect(),
            Self::Product(_, parts) | Self::Named(_, parts) => parts.iter_mut().collect(),
            Self::Function(parameters, result) => {
                parameters.iter_mut().chain([&mut **result]).collect()
            }
        }
    }
}

impl Expr {
    pub(super) fn name(name: &str) -> Self {
        Self::Name(name.to_owned())
    }

    pub(super) fn tag(name: &str, payloads: impl Into<Vec<Self>>) -> Self {
        Self::Tag(name.to_owned(), payloads.into())
    }

    /// A number without a suffix.
    pub(super) fn number(number: u64) -> Self {
        Self::Number(number, "")
    }

    pub(super) fn call(function: &str, arguments: impl Into<Vec<Self>>) -> Self {
        Self::Call(function.to_owned(), arguments.into())
    }

    pub(super) fn lambda(parameters: &[&str], body: Self) -> Self {
        Self::Lambda(parameters.iter().map(|&name| name.to_owned()).collect(), body.into())
    }

    pub(super) fn operate(self, operator: Operator, right: Self) -> Self {
        Self::Operator(operator, [self, right].into())
    }

    /// A string that is built at run time, and so has a reference count.
    pub(super) fn counted_text(start: Self) -> Self {
        Self::call("Str.concat", [start, Self::Text("z".to_owned())])
    }

    pub(super) fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Name(_) | Self::Number(..) | Self::Text(_) | Self::Part(..) => Vec::new(),
            Self::Tag(_, parts)
            | Self::Product(_, parts)
            | Self::List(parts)
            | Self::Call(_, parts) => parts.iter().collect(),
            Self::Lambda(_, part)
            | Self::Update(_, _, part)
            | Self::Try(part, _)
            | Self::Return(part) => vec![part],
            Self::Operator(_, parts) => parts.iter().collect(),
            Self::If(parts) => parts.iter().collect(),
            Self::When(subject, branches) => {
                let branches = branches.iter().flat_map(|it| it.guard.iter().chain([&it.body]));
                [&**subject].into_iter().chain(branches).collect()
            }
            Self::Let(definition, rest) => vec![&definition.value, rest],
        }
    }

    pub(super) fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Name(_) | Self::Number(..) | Self::Text(_) | Self::Part(..) => Vec::new(),
            Self::Tag(_, parts)
            | Self::Product(_, parts)
            | Self::List(parts)
            | Self::Call(_, parts) => parts.iter_mut().collect(),
            Self::Lambda(_, part)
            | Self::Update(_, _, part)
            | Self::Try(part, _)
            | Self::Return(part) => vec![part],
            Self::Operator(_, parts) => parts.iter_mut().collect(),
            Self::If(parts) => parts.iter_mut().collect(),
            Self::When(subject, branches) => {
                let branches =
                    branches.iter_mut().flat_map(|it| it.guard.iter_mut().chain([&mut it.body]));
                [&mut **subject].into_iter().chain(branches).collect()
            }
            Self::Let(definition, rest) => vec![&mut definition.value, rest],
        }
    }

    /// Whether it reads or calls any of `names`.
    pub(super) fn mentions(&self, names: &[String]) -> bool {
        matches!(self, Self::Name(name) | Self::Call(name, _) if names.contains(name))
            || self.parts().into_iter().any(|part| part.mentions(names))
    }
}

impl Pattern {
    pub(super) fn tag(name: &str, payloads: impl Into<Vec<Self>>) -> Self {
        Self::Tag(name.to_owned(), payloads.into())
    }

    pub(super) fn named(self, name: &str) -> Self {
        Self::As(self.into(), name.to_owned())
    }

    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Any | Self::Number(_) => &[],
            Self::As(inner, _) => std::slice::from_ref(inner),
            Self::Or(parts)
            | Self::Tag(_, parts)
            | Self::Product(_, parts)
            | Self::List(parts, _) => parts,
        }
    }

    pub(super) fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Any | Self::Number(_) => Vec::new(),
            Self::As(inner, _) => vec![inner],
            Self::Or(parts)
            | Self::Tag(_, parts)
            | Self::Product(_, parts)
            | Self::List(parts, _) => parts.iter_mut().collect(),
        }
    }

    /// Whether `test` holds for the pattern or for any inside it.
    pub(super) fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has(test))
    }
}
