//! What a module offers to others, and how its types enter their tables.
//!
//! An interface shares its module's table of types, so exposing costs nothing. An importer copies
//! over only the types that it names, with every variable in them generic.

use std::sync::Arc;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use whittle_base::{Name, Pool, Slice, ensure_stack};
use whittle_canonicalize::{BinderId, ExternalId, ImportId, Module, TypeDeclarationId};

use crate::annotations::Template;
use crate::problem::ProblemKind;
use crate::reporter::Reporter;
use crate::solved::Solved;
use crate::store::Store;
use crate::types::{
    EMPTY_UNION, Field, Flag, GENERIC, GROUND, ModuleId, OpaqueType, PREDEFINED, Records, Tag,
    TailFlow, Type, TypeId, Types, Unions, constants,
};

/// The types of what a module exposes.
#[derive(Clone, Debug)]
pub struct Interface {
    module: ModuleId,
    types: Arc<Types>,
    exposed: FxHashMap<Name, Exposed>,
}

#[derive(Clone, Debug)]
enum Exposed {
    Value { binder: BinderId, ty: TypeId, flows: Vec<TailFlow>, unrefined: Option<TypeId> },
    Type(Template),
}

impl Interface {
    pub(crate) fn new(
        module: &Module,
        solved: &Solved,
        templates: &ArenaMap<TypeDeclarationId, Template>,
        unrefined: &FxHashMap<BinderId, TypeId>,
    ) -> Self {
        let values = module.exposed_values.iter().map(|&binder| {
            let ty = solved.binder_type(binder);
            let flows = solved.scheme(binder).unwrap_or_default().to_vec();
            let unrefined = unrefined.get(&binder).copied();
            (module.body.binders[binder].name, Exposed::Value { binder, ty, flows, unrefined })
        });
        let types = module.exposed_types.iter().map(|&declaration| {
            (module.types.declarations[declaration].name, Exposed::Type(templates[declaration]))
        });
        Self {
            module: solved.module,
            types: Arc::clone(&solved.types),
            exposed: values.chain(types).collect(),
        }
    }

    /// The names of the exposed values and types, in alphabetical order.
    fn names(&self) -> Vec<&str> {
        let mut names: Vec<_> =
            self.exposed.keys().map(|&name| self.types.names.text(name)).collect();
        names.sort_unstable();
        names
    }
}

/// The type of an imported value.
#[derive(Clone, Copy)]
pub(crate) struct Imported {
    pub(crate) ty: TypeId,
    pub(crate) flows: Slice<TailFlow>,
    /// What it would be without refinement, if that may differ.
    pub(crate) unrefined: Option<TypeId>,
}

/// What a module has taken from others. A name that could not be found has no entry.
#[derive(Default)]
pub(crate) struct Imports {
    pub(crate) values: ArenaMap<ExternalId, (ModuleId, BinderId)>,
    pub(crate) schemes: ArenaMap<ExternalId, Imported>,
    pub(crate) flows: Pool<TailFlow>,
    pub(crate) templates: ArenaMap<ExternalId, Template>,
    /// The variables in `schemes` that open a union which an annotation's result lists in full.
    pub(crate) outputs: FxHashSet<TypeId>,
}

/// How many missing names get a list of candidates, each of which costs as much as the interface.
const MOST_SUGGESTIONS: usize = 100;

impl Imports {
    /// Copies the types of what `module` names from the `interfaces` of its imports into `store`.
    pub(crate) fn new<'i>(
        module: &Module,
        interfaces: &dyn Fn(ImportId) -> Option<&'i Interface>,
        store: &mut Store,
        reporter: &mut Reporter,
    ) -> Self {
        let mut imports = Self::default();
        let mut copies = FxHashMap::default();
        for (id, external) in module.externals.iter() {
            let Some(interface) = interfaces(external.import) else { continue };
            let name = module.names.text(external.name);
            let found =
                interface.types.names.get(name).and_then(|name| interface.exposed.get(&name));
            let copies = copies.entry(interface.module).or_default();
            let outputs = &mut imports.outputs;
            let mut transfer = Transfer { from: &interface.types, to: store, copies, outputs };
            match found {
                Some(Exposed::Value { binder, ty, flows, unrefined }) => {
                    let ty = transfer.copy(*ty);
                    let flows = flows.iter().map(|flow| flow.map(|id| transfer.copy(id)));
                    let flows = imports.flows.extend(flows);
                    let unrefined = unrefined.map(|ty| transfer.copy(ty));
                    imports.schemes.insert(id, Imported { ty, flows, unrefined });
                    imports.values.insert(id, (interface.module, *binder));
                }
                Some(&Exposed::Type(template)) => {
                    let (parameters, ty) =
                        (transfer.list(template.parameters), transfer.copy(template.ty));
                    imports.templates.insert(id, Template { parameters, ty, ..template });
                }
                None => {
                    let suggests = reporter.len() < MOST_SUGGESTIONS;
                    let candidates = if suggests { interface.names() } else { Vec::new() };
                    let candidates = candidates.into_iter().map(str::to_owned).collect();
                    let (import, name) = (external.import, name.to_owned());
                    reporter.report(
                        store,
                        external.span,
                        ProblemKind::NotExposed { import, name, candidates },
                    );
                }
            }
        }
        imports
    }
}

/// Copies types from another module's table.
struct Transfer<'a> {
    from: &'a Types,
    to: &'a mut Store,
    copies: &'a mut FxHashMap<TypeId, TypeId>,
    outputs: &'a mut FxHashSet<TypeId>,
}

impl Transfer<'_> {
    fn copy(&mut self, id: TypeId) -> TypeId {
        let id = self.from.find(id);
        self.to.has_empty_type |= id == EMPTY_UNION;
        self.to.has_shared_rows |= self.from.has(id, Flag::Shared);
        if id.position() < PREDEFINED {
            return id;
        }
        if let Some(&copy) = self.copies.get(&id) {
            return copy;
        }
        let level = if self.from.level(id) == GROUND { GROUND } else { GENERIC };
        let copy = self.to.add_at(Type::Error, level);
        self.copies.insert(id, copy);
        if matches!(self.from.nodes[id], Type::Variable(variable) if variable.is_output())
            && !self.from.has(id, Flag::Live)
        {
            self.outputs.insert(copy);
        }
        let node = ensure_stack(|| self.node(self.from.nodes[id]));
        self.to.finish(copy, node, level);
        self.to.types.facts[copy.position()].flags =
            self.from.facts[id.position()].flags & Flag::INHERITED;
        copy
    }

    fn node(&mut self, node: Type) -> Type {
        match node {
            Type::Variable(variable) => Type::Variable(variable.released()),
            Type::List(inner) => Type::List(self.copy(inner)),
            Type::Box(inner) => Type::Box(self.copy(inner)),
            Type::Num(inner) => Type::Num(self.copy(inner)),
            Type::Integer(inner) => Type::Integer(self.copy(inner)),
            Type::Fraction(inner) => Type::Fraction(self.copy(inner)),
            Type::Alias { name, arguments, real } => Type::Alias {
                name: self.name(name),
                arguments: self.list(arguments),
                real: self.copy(real),
            },
            Type::Opaque { opaque, arguments } => {
                let opaque = self.from.opaques[opaque];
                let opaque = OpaqueType { name: self.name(opaque.name), ..opaque };
                Type::Opaque {
                    opaque: self.to.types.opaques.push(opaque),
                    arguments: self.list(arguments),
                }
            }
            Type::Function { parameters, result, effect } => Type::Function {
                parameters: self.list(parameters),
                result: self.copy(result),
                effect: self.copy(effect),
            },
            Type::Record { fields, rest } => {
                Type::Record { fields: self.fields(fields), rest: self.copy(rest) }
            }
            Type::Tuple { fields, rest } => {
                Type::Tuple { fields: self.fields(fields), rest: self.copy(rest) }
            }
            Type::Union { tags, rest } => {
                // The end of a closed union is not a use of `[]` as a type.
                let closed = self.from.find(rest) == EMPTY_UNION;
                self.to.has_empty_type |= closed && tags.is_empty();
                Type::Union {
                    tags: self.tags(tags),
                    rest: if closed { EMPTY_UNION } else { self.copy(rest) },
                }
            }
            Type::Link(next) => Type::Link(self.copy(next)),
            Type::Precision(_) | constants!() => node,
        }
    }

    fn name(&mut self, name: Name) -> Name {
        self.to.types.names.intern(self.from.names.text(name))
    }

    fn list(&mut self, list: Slice<TypeId>) -> Slice<TypeId> {
        let items: SmallVec<[_; 8]> =
            self.from.lists[list].iter().map(|&id| self.copy(id)).collect();
        self.to.add_list(&items)
    }

    fn tags(&mut self, tags: Slice<Tag>) -> Slice<Tag> {
        let mut tags = self.from.tags[tags].to_vec();
        for tag in &mut tags {
            let origin = self.to.add_origin(self.from.origins[tag.origin]);
            *tag = Tag { name: self.name(tag.name), payloads: self.list(tag.payloads), origin };
        }
        tags.sort_unstable_by_key(|tag| tag.name);
        self.to.add_entries::<Unions>(&tags)
    }

    fn fields(&mut self, fields: Slice<Field>) -> Slice<Field> {
        let mut fields = self.from.fields[fields].to_vec();
        for field in &mut fields {
            let (value, presence) = (self.copy(field.value), self.copy(field.presence));
            *field = Field { name: self.name(field.name), value, presence };
        }
        fields.sort_unstable_by_key(|field| field.name);
        self.to.add_entries::<Records>(&fields)
    }
}
