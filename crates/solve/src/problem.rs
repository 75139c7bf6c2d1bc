//! What can be wrong with a module's types. Types and names are text here, as they stood when the
//! problem was found.

use whittle_base::{Name, NumberType, Span};
use whittle_canonicalize::{
    Ability, AbilityProblem, AnnotationId, BinaryOperator, BinderId, ExprId, ImportId, PatternId,
    TypeDeclarationId, UnaryOperator,
};

use crate::types::{Location, RowSort};

/// A mistake or a doubt, with the place that it is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// Where.
    pub span: Span,
    /// What.
    pub kind: ProblemKind,
}

impl Problem {
    /// Whether the problem keeps the program from running.
    pub fn is_error(&self) -> bool {
        !matches!(
            self.kind,
            ProblemKind::Unreached(_)
                | ProblemKind::MissingBang(_)
                | ProblemKind::NeedlessBang(_)
                | ProblemKind::EffectInExpect { .. }
                | ProblemKind::NeedlessArguments(_)
        )
    }
}

/// What is wrong.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum ProblemKind {
    /// A value does not have the type that its place needs.
    Mismatch(Box<Mismatch>),
    /// The `callee` of a call has the type `found`, which is no function.
    NotAFunction { callee: ExprId, found: String, call: ExprId },
    /// A `callee` of type `signature` takes `expected` arguments, and is given `found`.
    ArgumentCount { callee: ExprId, signature: String, expected: usize, found: usize },
    /// A `literal` does not fit `number`.
    NumberRange { literal: String, number: NumberType },
    /// The module behind `import` exposes `candidates`, but not `name`.
    NotExposed { import: ImportId, name: String, candidates: Vec<String> },
    /// The type `name` takes `expected` arguments, and is given `found`.
    TypeArity { name: String, expected: usize, found: usize },
    /// A row of one `sort` is extended with `found`, which is not of that sort.
    BadExtension { sort: RowSort, found: String },
    /// An extension brings `name` to a row that has it with another type.
    Duplicate { sort: RowSort, name: String },
    /// A written type must have `ability`, but holds the type `lacking`.
    MissingAbility { ability: Ability, lacking: String },
    /// Likewise, for an `ability` that is not built in.
    MissingDeclaredAbility { ability: String, lacking: String },
    /// An `ability` of another module is named or implemented wrongly.
    Ability { ability: String, problem: AbilityProblem },
    /// The `member` of `ability` has to make a value, and nothing says of which type.
    UndecidedImplementer { ability: String, member: ExprId },
    /// A module has `parameters`, and this `import` gives it no arguments.
    MissingArguments { import: ImportId, parameters: String },
    /// Warning: an import gives arguments to a module that has no parameters.
    NeedlessArguments(ImportId),
    /// The value `name` refers to itself from inside a lambda, but is not a function.
    CyclicValue { name: String },
    /// A definition that has one type for all uses is annotated with a type variable.
    PolymorphicValue,
    /// The body ties a `variable` of its annotation to a type from outside the definition.
    EscapingVariable { variable: String },
    /// The rest of the annotated `row` goes into a union with a `tag` that the annotation never
    /// shows in front of that row.
    UnshownTag { tag: PlacedTag, row: String },
    /// The rests of two unrelated annotated rows go into one union.
    RowsMeet { first: String, second: String },
    /// An effectful `callee` is called in the pure `function`, or with none, at the top level.
    /// The function may be that of a `definition`, whose `annotation` may say that it is pure.
    Effect {
        callee: ExprId,
        function: Option<ExprId>,
        definition: Option<BinderId>,
        annotation: Option<AnnotationId>,
    },
    /// Warning: the name of an effectful function does not end in `!`.
    MissingBang(BinderId),
    /// Warning: the name of a pure function ends in `!`.
    NeedlessBang(BinderId),
    /// Warning: a top-level `expect` calls an effectful `callee`.
    EffectInExpect { callee: ExprId },
    /// A match of some `kind` lacks the `missing` cases, and perhaps `more`. It may have `guards`.
    NonExhaustive { kind: MatchKind, missing: Vec<String>, more: bool, guards: Vec<Span> },
    /// Warning: no value gets to a branch or an alternative.
    Unreached(Unreached),
    /// The module is past a limit.
    Limit(Limit),
}

/// A limit of the solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Types have grown too large.
    TypeSize,
    /// A match has too many combinations of cases.
    MatchComplexity,
    /// An annotation's aliases mention each other too often to give each mention a row of its own,
    /// and the code treats two of those mentions differently.
    AliasMentions,
}

/// The syntax that matches a value against patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchKind {
    /// A `when` on this condition.
    When(ExprId),
    /// The left side of a definition.
    Definition,
    /// A function's parameter.
    Parameter,
}

/// Why no value gets to a pattern.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Unreached {
    /// Earlier patterns take all its values. It is a whole branch, or only an `alternative`.
    Redundant { alternative: bool },
    /// The refined `name` has the type `narrowed`, with the tags `held`, and so is never `tag`.
    Absent { tag: String, name: Option<BinderId>, narrowed: String, held: Vec<String> },
    /// It needs a value of an empty type, as a payload of `tag` or else as an item of a list.
    Empty { tag: Option<String> },
    /// It is for `tag`, in a union that comes from a call of `callee`, whose annotation has only
    /// the tags `listed` there.
    Unlisted { tag: String, callee: ExprId, listed: Vec<String> },
}

/// Two types that should be equal, or of which the first should widen to the second.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mismatch {
    /// Why a type is expected.
    pub context: Context,
    /// The type of the code at the problem's place.
    pub found: String,
    /// The type that is needed there.
    pub expected: String,
    /// The type that the context expects, if `expected` is only a part of it.
    pub whole: Option<String>,
    /// The innermost tag of `whole` whose payloads hold that part.
    pub inside: Option<PlacedTag>,
    /// Where they differ.
    pub difference: Difference,
    /// The innermost tag in whose payload they differ, as found and as expected.
    pub under: Option<(PlacedTag, PlacedTag)>,
    /// For a refined name, why it still has a tag that does not fit.
    pub blame: Option<Blame>,
    /// A likely way out.
    pub hint: Option<Hint>,
    /// The name of a union that is used here as if it were no union, such as an unwrapped `Result`.
    pub(crate) misused: Option<BinderId>,
    /// Whether the types may differ only because they are past [`Limit::AliasMentions`].
    pub(crate) is_past_limit: bool,
}

/// The reason for expecting a type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Context {
    /// A definition's annotation.
    Annotation(AnnotationId),
    /// The argument at `index`, from 0, of a call of `callee`.
    Argument { callee: ExprId, index: u32 },
    /// The operand of a prefix operator.
    Prefix(UnaryOperator),
    /// An operand of an infix `operator`. The right one must be like the `left`.
    Operand { operator: BinaryOperator, left: Option<ExprId> },
    /// The condition of an `if`, a guard or an `expect`.
    Condition,
    /// A branch, which must be like this first one.
    Branch(ExprId),
    /// An item of a list, which must be like this first one.
    Item(ExprId),
    /// A statement, which must be `{}`.
    Statement,
    /// A part of an interpolated string.
    Interpolation,
    /// The message of a `crash`.
    Crash,
    /// A pattern for the value of this expression, or with none, for a parameter.
    Pattern(Option<ExprId>),
    /// A record or tuple that a pattern takes apart.
    Destructure,
    /// A name in an alternative, which must be like the one in this pattern.
    Alternative(PatternId),
    /// A record whose field is read.
    Field(Name),
    /// A tuple whose element is read.
    Element(u32),
    /// A record whose field is updated.
    Update(Name),
    /// The new value of a field, which must be like the old.
    NewValue(Name),
    /// The default of an optional field, or what follows `??`.
    Default,
    /// What an opaque type wraps.
    Wrap(TypeDeclarationId),
    /// A result of this function, which must be like its others.
    Result(ExprId),
    /// The operand of `?` or `??`, which must be a `Result`.
    Unwrap,
    /// The error that `?` returns from this function.
    Try(ExprId),
    /// A definition, which must be as its recursive uses take it to be.
    Recursion,
    /// An embedded file.
    Ingested,
    /// Tags that pass through this function, from an open union in its argument to another.
    PassedThrough(ExprId),
    /// The implementation of a `member`, which must have its type, for an `opaque` type.
    Implementation { member: Name, opaque: TypeDeclarationId },
    /// A use of this member, which must suit the implementation that it chooses.
    Member(ExprId),
    /// The arguments of an import.
    Arguments(ImportId),
    /// A use of a refined name that nothing else expects a type of.
    Use,
}

/// Where two types differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Difference {
    /// These two parts are unlike. If one is a variable of an annotation, `rigid` is its name.
    Types { found: String, expected: String, rigid: Option<String> },
    /// The union that was found has `extra` tags, or is closed and has `missing` ones. `accepted`
    /// are all that only the expected one has.
    Tags { extra: Vec<PlacedTag>, missing: Vec<PlacedTag>, accepted: Vec<String> },
    /// The rows `found` and `expected` have the same entries, but differ in what else they may
    /// hold.
    Rest { found: String, expected: String, sort: RowSort },
    /// The record or tuple that was found has the fields `present`, of which `extra` are too many,
    /// and lacks `missing`.
    Fields { extra: Vec<String>, missing: Vec<String>, present: Vec<String>, sort: RowSort },
    /// The tag in [`Mismatch::under`] has `found` payloads, not `expected`.
    Payloads { found: usize, expected: usize },
    /// A function has `found` parameters, not `expected`.
    Parameters { found: usize, expected: usize },
    /// One side needs this field, and the other may lack it.
    Optional(String),
    /// The type `lacking` does not have `ability`. It may be a `rigid` variable, or `opaque`.
    Ability { ability: Ability, lacking: String, rigid: bool, opaque: bool },
    /// Likewise, for an `ability` that is not built in.
    DeclaredAbility { ability: String, lacking: String, rigid: bool, opaque: bool },
    /// A number literal that gave one side its type does not fit this one.
    Range(NumberType),
    /// A type would have to hold itself.
    Infinite,
    /// One function is effectful and the other pure.
    Effect,
}

/// A tag of a union.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlacedTag {
    /// Its name.
    pub name: String,
    /// Its name and payload types.
    pub text: String,
    /// The code that put it in the union.
    pub origin: Location,
}

/// Why refinement leaves a tag in a name's type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Blame {
    /// The name.
    pub binder: BinderId,
    /// The tag.
    pub tag: String,
    /// A value that gets through to the name, as a pattern.
    pub value: Option<String>,
    /// The earlier branches that take some values with the tag, but not all.
    pub culprits: Vec<Culprit>,
}

/// A branch that does not remove a tag, though it may seem to.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Culprit {
    /// Its pattern.
    pub pattern: PatternId,
    /// Its guard.
    pub guard: Option<ExprId>,
}

/// A likely way out of a mismatch.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Hint {
    /// The condition of a `when` is used in a branch with this pattern, where a name for the
    /// matched value would be refined.
    #[deprecated(note = "never given: a diagnostic of the driver has a checked fix in its place")]
    NameTheValue(PatternId),
    /// A refined name would have to widen inside a list, an untested field or a recursive type.
    CannotWiden,
    /// The argument at this place is of the wrong kind too, so the two may be swapped.
    ArgumentOrder(Span),
}
