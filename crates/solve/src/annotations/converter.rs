//! What is known of written types, and the conversion of those that are written out.

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use whittle_base::{Index, Name, Slice, Span, ensure_stack};
use whittle_canonicalize::{
    AbilityName, AbilityProblem, ExternalId, FieldType, Module, TagType, TypeDeclarationId,
    TypeExpr, TypeExprId, TypeName, TypeVariableId,
};

use super::family::Families;
use crate::problem::ProblemKind;
use crate::reporter::Reporter;
use crate::solved::OpaqueBody;
use crate::store::{Demand, Store, Unified};
use crate::types::{
    AbilityKey, Bound, EFFECTFUL, EMPTY_RECORD, EMPTY_TUPLE, EMPTY_UNION, ERROR, Entries, Field,
    Flag, GENERIC, Level, Location, MODULE, ModuleId, PRESENT, PURE, Records, RowSort, Tag,
    TailFlow, Tuples, Type, TypeId, Unions, Variable, VariableKind,
};

pub(crate) type Arguments = SmallVec<[TypeId; 4]>;

/// An alias or opaque type applied to generic variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Template {
    pub(crate) parameters: Slice<TypeId>,
    pub(crate) ty: TypeId,
    /// Whether it has optional fields, and so variables besides its parameters.
    pub(crate) has_choices: bool,
}

/// An annotation as a type, with the variables that it introduces.
pub(crate) struct Signature {
    pub(crate) ty: TypeId,
    pub(crate) rigid: Arguments,
    /// The hidden tails of its unions.
    pub(crate) outputs: Arguments,
    /// Whether it has any in its parameters.
    pub(crate) has_hidden_inputs: bool,
    /// The presences of its optional fields, outside recursive and opaque types.
    pub(crate) presences: Arguments,
    /// Those of the `rigid` variables that end a tuple.
    pub(crate) tuple_rows: Arguments,
    /// Whether it leaves a part to inference, with `_`.
    pub(crate) has_holes: bool,
    /// Whether it introduces a variable that ends a union.
    pub(crate) has_union_rows: bool,
    /// What a row name behind different tags asks of callers.
    pub(crate) flows: Vec<TailFlow>,
    /// What its mentions of an enclosing annotation's row names ask of that definition.
    pub(crate) to_check: Vec<TailFlow>,
}

/// All that the type for a mention of a name depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Application {
    pub(super) head: TypeName,
    pub(super) arguments: Arguments,
    /// As in [`Conversion`].
    pub(super) presences: Presences,
}

/// What the solver knows of a module's written types.
pub(crate) struct Annotations {
    pub(crate) templates: ArenaMap<TypeDeclarationId, Template>,
    pub(super) imported: ArenaMap<ExternalId, Template>,
    pub(super) imported_abilities: FxHashMap<ExternalId, AbilityKey>,
    pub(crate) opaques: FxHashMap<TypeDeclarationId, OpaqueBody>,
    pub(crate) families: Families,
    /// The parameters of opaque types that extend a union.
    pub(super) row_parameters: FxHashSet<TypeVariableId>,
    /// The opaque types that take values of their parameters in.
    pub(super) consumers: FxHashSet<TypeDeclarationId>,
    /// What each type variable in scope stands for.
    pub(super) variables: ArenaMap<TypeVariableId, TypeId>,
    /// The sort of row that each rigid variable ends, if it ends any.
    pub(super) sorts: FxHashMap<TypeId, RowSort>,
    /// The rigid variable behind each node that stands for a row name of unions.
    pub(super) bare_rows: FxHashMap<TypeId, TypeId>,
    /// Applications that hold no variable, and so can be shared by the whole module.
    pub(super) ground: FxHashMap<Application, TypeId>,
    /// What the bodies of declarations give as arguments, which is checked once all are known.
    pub(super) declared_bounds: Vec<Argument>,
    /// The presences of the optional fields inside opaque types.
    module_presences: Vec<TypeId>,
    /// The places that have a problem already, since a declaration may be expanded many times.
    reported: FxHashSet<Span>,
    /// The names `Result`, `Ok` and `Err`.
    result_names: [Name; 3],
}

impl Annotations {
    pub(crate) fn new(
        store: &mut Store,
        imported: ArenaMap<ExternalId, Template>,
        imported_abilities: FxHashMap<ExternalId, AbilityKey>,
    ) -> Self {
        Self {
            imported,
            imported_abilities,
            declared_bounds: Vec::new(),
            templates: ArenaMap::default(),
            opaques: FxHashMap::default(),
            families: Families::default(),
            row_parameters: FxHashSet::default(),
            consumers: FxHashSet::default(),
            variables: ArenaMap::default(),
            sorts: FxHashMap::default(),
            bare_rows: FxHashMap::default(),
            ground: FxHashMap::default(),
            module_presences: Vec::new(),
            reported: FxHashSet::default(),
            result_names: ["Result", "Ok", "Err"].map(|text| store.types.names.intern(text)),
        }
    }

    /// What a type variable of the latest annotation stands for.
    pub(crate) fn variable(&self, id: TypeVariableId) -> Option<TypeId> {
        self.variables.get(id).copied()
    }

    /// Whether a rigid variable is the name of a row.
    pub(crate) fn ends_row(&self, variable: TypeId) -> bool {
        self.sorts.contains_key(&variable)
    }

    /// Makes present the optional fields of opaque types that the module has not left out.
    pub(crate) fn decide_presences(&mut self, store: &mut Store) {
        for presence in self.module_presences.drain(..) {
            if store.is_flexible(presence) {
                store.assign(presence, PRESENT);
            }
        }
    }

    /// Forgets what holds only inside one top-level definition.
    pub(crate) fn end_definition(&mut self) {
        self.families.clear();
        self.sorts.clear();
        self.bare_rows.clear();
        self.reported.clear();
    }
}

/// What a written type gives for a parameter of a named one.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub(super) ty: TypeId,
    pub(super) parameter: TypeId,
    pub(super) span: Span,
}

/// Who chooses whether an optional field is there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Presences {
    /// Each mention of the record.
    Separate,
    /// All the levels of a recursive type, or all of an opaque one that shows what it wraps.
    Joint,
    /// The module, since its opaque type has no variable to record the choice.
    OfModule,
}

/// The state of converting one annotation or declaration.
pub(super) struct Conversion {
    /// The level of fresh variables.
    pub(super) level: Level,
    /// What `*` and named variables are.
    pub(super) kind: VariableKind,
    /// The variables made for `*`.
    pub(super) wildcards: SmallVec<[TypeId; 4]>,
    pub(super) has_holes: bool,
    pub(super) presences: Presences,
    /// How many optional fields have been converted.
    pub(super) optional_fields: usize,
    /// The first node that it has made. Older variables are those of enclosing annotations.
    first_node: TypeId,
    /// The outermost application being expanded, which is where to report what its arguments break.
    pub(super) site: Option<Span>,
    pub(super) expansions: FxHashMap<Application, TypeId>,
    /// The rows that have an extension or an optional field.
    pub(super) rows: Vec<(TypeId, Span)>,
    /// The arguments of parameters that have bounds, or may yet get some.
    pub(super) bounds: Vec<Argument>,
}

impl Conversion {
    pub(super) fn new(store: &Store, level: Level, kind: VariableKind) -> Self {
        Self {
            level,
            kind,
            wildcards: SmallVec::new(),
            has_holes: false,
            presences: Presences::Separate,
            optional_fields: 0,
            first_node: Index::new(store.nodes.len()),
            site: None,
            expansions: FxHashMap::default(),
            rows: Vec::new(),
            bounds: Vec::new(),
        }
    }
}

/// What converting a written type may change.
pub(crate) struct Converter<'a> {
    pub(crate) module: &'a Module,
    pub(crate) id: ModuleId,
    /// The level of the definition that the type is written in.
    pub(crate) level: Level,
    pub(crate) annotations: &'a mut Annotations,
    pub(crate) store: &'a mut Store,
    pub(crate) reporter: &'a mut Reporter,
}

impl Converter<'_> {
    pub(super) fn origin(&mut self, span: Span) -> Index<Location> {
        self.store.add_origin(Location { module: self.id, span })
    }

    /// The type `Result ok err`.
    pub(crate) fn result_type(
        &mut self,
        ok: TypeId,
        err: TypeId,
        origin: Index<Location>,
    ) -> TypeId {
        let [name, ok_name, err_name] = self.annotations.result_names;
        let arguments = self.store.add_list(&[ok, err]);
        let tag =
            |name, at| Tag { name, payloads: Slice::new(arguments.at(at).position(), 1), origin };
        let real =
            self.store.add_row::<Unions>(&mut [tag(ok_name, 0), tag(err_name, 1)], EMPTY_UNION);
        self.store.add_at(Type::Alias { name, arguments, real }, self.store.level(real))
    }

    pub(super) fn type_variable(
        &mut self,
        id: TypeVariableId,
        kind: VariableKind,
        level: Level,
    ) -> TypeId {
        let written = self.module.types.variables[id];
        let (abilities, name) = (written.abilities, Some(written.name));
        let mut bounds = None;
        for bound in &self.module.types.bounds[written.bounds] {
            if let Some(ability @ AbilityKey::Declared { .. }) =
                self.ability(bound.ability, bound.span)
            {
                bounds = self.store.types.with_bound(bounds, Bound::whole(ability));
            }
        }
        let variable = Variable { abilities, bounds, name, ..Variable::new(kind) };
        self.store.add_at(Type::Variable(variable), level)
    }

    /// The ability that is called `name` at `span`. `None` has been reported.
    pub(crate) fn ability(&mut self, name: AbilityName, span: Span) -> Option<AbilityKey> {
        match name {
            AbilityName::Builtin(builtin) => Some(AbilityKey::Builtin(builtin)),
            AbilityName::Declared(id) => Some(AbilityKey::of(self.module, self.id, id)),
            AbilityName::External(id) => {
                if self.annotations.imported.contains_idx(id) {
                    self.report_misnamed(id, AbilityProblem::IsType, span);
                }
                self.annotations.imported_abilities.get(&id).copied()
            }
            unknown => unreachable!("no rule covers the ability {unknown:?}"),
        }
    }

    pub(super) fn report_misnamed(&mut self, id: ExternalId, problem: AbilityProblem, span: Span) {
        let ability = self.store.text(self.module.externals[id].name);
        self.report_written(span, ProblemKind::Ability { ability, problem });
    }

    pub(super) fn convert(&mut self, conversion: &mut Conversion, id: TypeExprId) -> TypeId {
        ensure_stack(|| match self.module.types.exprs[id] {
            _ if self.store.is_exhausted() => ERROR,
            TypeExpr::Inferred => {
                conversion.has_holes = true;
                self.store.fresh(conversion.level)
            }
            TypeExpr::Wildcard => {
                let variable = Variable::new(conversion.kind);
                let variable = self.store.add_at(Type::Variable(variable), conversion.level);
                conversion.wildcards.push(variable);
                variable
            }
            TypeExpr::Variable(id) => self.mention(id),
            TypeExpr::Apply { head, arguments } => {
                let arguments = self.convert_list(conversion, arguments);
                self.apply(conversion, head, arguments, self.module.spans.type_expr(id))
            }
            TypeExpr::Function { parameters, result, effectful } => {
                let parameters = self.convert_list(conversion, parameters);
                let parameters = self.store.add_list(&parameters);
                let result = self.convert(conversion, result);
                let effect = if effectful { EFFECTFUL } else { PURE };
                self.store.add(Type::Function { parameters, result, effect })
            }
            TypeExpr::Record { fields, rest } => self.convert_record(conversion, id, fields, rest),
            TypeExpr::Tuple { elements, rest } => {
                let elements = self.convert_list(conversion, elements);
                let mut fields = self.element_fields(&elements);
                let tail = rest.map_or(EMPTY_TUPLE, |rest| self.convert(conversion, rest));
                let tuple = self.store.add_row::<Tuples>(&mut fields, tail);
                self.note_row(conversion, tuple, id, rest.is_some())
            }
            TypeExpr::Union { tags, rest } => self.convert_union(conversion, id, tags, rest),
            TypeExpr::Error => ERROR,
            unknown => unreachable!("no rule converts the written type {unknown:?}"),
        })
    }

    /// A mention of a type variable. One that an enclosing annotation has made a union gets a node
    /// of its own, since it is yet to be given its tail.
    fn mention(&mut self, id: TypeVariableId) -> TypeId {
        let ty = self.annotations.variables.get(id).copied().unwrap_or(ERROR);
        let Some(&rest) = self.annotations.bare_rows.get(&ty) else { return ty };
        let union = self.store.add(Type::Union { tags: Slice::EMPTY, rest });
        self.store.note(union, Flag::Bare);
        union
    }

    /// The fields of a tuple with these elements.
    fn element_fields(&mut self, elements: &[TypeId]) -> Entries<Tuples> {
        let field = |(index, &value)| Field {
            name: self.store.element_name(index),
            value,
            presence: PRESENT,
        };
        elements.iter().enumerate().map(field).collect()
    }

    fn convert_list(&mut self, conversion: &mut Conversion, list: Slice<TypeExprId>) -> Arguments {
        self.module.types.expr_lists[list].iter().map(|&id| self.convert(conversion, id)).collect()
    }

    fn convert_record(
        &mut self,
        conversion: &mut Conversion,
        id: TypeExprId,
        fields: Slice<FieldType>,
        rest: Option<TypeExprId>,
    ) -> TypeId {
        if fields.is_empty() && rest.is_none() {
            return EMPTY_RECORD;
        }
        let mut entries = Entries::<Records>::new();
        for field in &self.module.types.fields[fields] {
            let presence = if field.optional { self.presence(conversion) } else { PRESENT };
            entries.push(Field {
                name: field.name,
                value: self.convert(conversion, field.value),
                presence,
            });
        }
        let special = rest.is_some() || entries.iter().any(|field| field.presence != PRESENT);
        let tail = rest.map_or(EMPTY_RECORD, |rest| self.convert(conversion, rest));
        let record = self.store.add_row::<Records>(&mut entries, tail);
        self.note_row(conversion, record, id, special)
    }

    /// A variable for whether an optional field is there.
    pub(super) fn presence(&mut self, conversion: &mut Conversion) -> TypeId {
        conversion.optional_fields += 1;
        if conversion.presences != Presences::OfModule {
            return self.store.fresh(conversion.level);
        }
        let presence = self.store.fresh(MODULE);
        self.annotations.module_presences.push(presence);
        presence
    }

    fn convert_union(
        &mut self,
        conversion: &mut Conversion,
        id: TypeExprId,
        tags: Slice<TagType>,
        rest: Option<TypeExprId>,
    ) -> TypeId {
        if tags.is_empty() && rest.is_none() {
            self.store.has_empty_type = true;
            return EMPTY_UNION;
        }
        let origin = self.origin(self.module.spans.type_expr(id));
        let mut entries = Entries::<Unions>::new();
        for tag in &self.module.types.tags[tags] {
            let payloads = self.convert_list(conversion, tag.payloads);
            entries.push(Tag { name: tag.name, payloads: self.store.add_list(&payloads), origin });
        }
        let tail = rest.map_or(EMPTY_UNION, |rest| self.convert(conversion, rest));
        let union = self.store.add_row::<Unions>(&mut entries, tail);
        self.note_row(conversion, union, id, rest.is_some())
    }

    /// Passes `row` through. If it is `special`, it is kept for [`Self::finish_conversion`].
    fn note_row(
        &self,
        conversion: &mut Conversion,
        row: TypeId,
        id: TypeExprId,
        special: bool,
    ) -> TypeId {
        if special {
            conversion.rows.push((row, conversion.site.unwrap_or(self.module.spans.type_expr(id))));
        }
        row
    }

    pub(super) fn report_written(&mut self, span: Span, kind: ProblemKind) {
        if self.annotations.reported.insert(span) {
            self.reporter.report(self.store, span, kind);
        }
    }

    /// Makes the checks that had to wait until every knot was tied.
    pub(super) fn finish_conversion(&mut self, conversion: &mut Conversion) {
        for &(row, span) in &conversion.rows {
            self.flatten_extension(row, span);
        }
        if conversion.level == GENERIC {
            return self.annotations.declared_bounds.append(&mut conversion.bounds);
        }
        for argument in conversion.bounds.drain(..) {
            self.meet_bounds(argument, conversion.first_node);
        }
    }

    /// Asks the bounds of a parameter of its argument. The variables from `first` on gain them.
    pub(super) fn meet_bounds(
        &mut self,
        Argument { ty, parameter, span }: Argument,
        first: TypeId,
    ) {
        if let Some(parameter) = self.store.variable(parameter) {
            let result = self.store.grant(ty, Demand::of(parameter), first);
            self.report_missing_ability(result, span);
        }
    }

    pub(crate) fn report_missing_ability(&mut self, result: Unified, span: Span) {
        if let Some(problem) = result.err().and_then(|clash| self.store.missing_ability(&clash)) {
            self.report_written(span, problem);
        }
    }
}
