//! The modules, types and abilities that need no import.
//!
//! A name here costs nothing until it is mentioned: only then does its module become an import.

use super::Resolver;
use super::scope::{ModuleMeaning, TypeMeaning};
use crate::module::YIELDING_MODULES;
use crate::{Ability, BuiltinType, ModuleKind};

/// The modules that an `import` of their name always means.
pub(super) const LIBRARY: [&str; 9] =
    ["Bool", "Box", "Dict", "Inspect", "List", "Num", "Result", "Set", "Str"];
/// The module of operations that the back end supplies, which only the library and platform see.
pub(crate) const PRIMITIVE: &str = "Primitive";

/// The library's types and abilities that need no qualifying. A module may declare its own by any
/// of these names.
const LIBRARY_NAMES: [(&str, TypeMeaning); 14] = [
    ("Dict", TypeMeaning::Library("Dict")),
    ("Set", TypeMeaning::Library("Set")),
    ("Utf8Problem", TypeMeaning::Library("Str")),
    ("Hasher", TypeMeaning::LibraryAbility("Hash")),
    ("Inspector", TypeMeaning::Library("Inspect")),
    ("ElemWalker", TypeMeaning::Library("Inspect")),
    ("KeyValWalker", TypeMeaning::Library("Inspect")),
    ("InspectFormatter", TypeMeaning::LibraryAbility("Inspect")),
    ("Encoder", TypeMeaning::Library("Encode")),
    ("EncoderFormatting", TypeMeaning::LibraryAbility("Encode")),
    ("Decoder", TypeMeaning::Library("Decode")),
    ("DecodeError", TypeMeaning::Library("Decode")),
    ("DecodeResult", TypeMeaning::Library("Decode")),
    ("DecoderFormatting", TypeMeaning::LibraryAbility("Decode")),
];

impl Resolver<'_> {
    /// Brings into scope the library's modules, and the types whose names are reserved.
    pub(super) fn import_prelude(&mut self) {
        let is_library = self.options.kind != ModuleKind::User;
        let modules = LIBRARY.into_iter().chain(YIELDING_MODULES);
        for name in modules.chain(is_library.then_some(PRIMITIVE)) {
            let interned = self.intern(name);
            self.scopes.modules.insert(interned, ModuleMeaning::Library(name));
        }
        // A user's file called `List.roc` is not the library's `List`.
        if let Some(name) = self.options.name.filter(|name| is_library || !LIBRARY.contains(name)) {
            self.scopes.modules.insert(self.module.names.intern(name), ModuleMeaning::Own);
        }
        for builtin in BuiltinType::reserved() {
            let name = self.intern(builtin.name());
            self.scopes.types.insert(name, TypeMeaning::Builtin(builtin));
        }
    }

    /// What the unqualified name of a type or an ability stands for.
    pub(super) fn type_meaning(&self, text: &str) -> Option<TypeMeaning> {
        let in_scope = self.module.names.get(text).and_then(|name| self.scopes.types.get(name));
        in_scope
            .or_else(|| Some(unreserved().find(|&(name, _)| name == text)?.1))
            .or_else(|| BuiltinType::named(text).map(TypeMeaning::Builtin))
    }
}

/// The types and abilities that a name stands for where nothing in scope has it.
pub(super) fn unreserved() -> impl Iterator<Item = (&'static str, TypeMeaning)> {
    let builtin = |&ability: &Ability| (ability.name(), TypeMeaning::BuiltinAbility(ability));
    LIBRARY_NAMES.into_iter().chain(Ability::ALL.iter().map(builtin))
}

/// Whether the library offers a module called `name` to code outside it.
pub(crate) fn is_library_module(name: &str) -> bool {
    LIBRARY.contains(&name) || YIELDING_MODULES.contains(&name) || name == PRIMITIVE
}

/// Whether `name` is a type or ability that the compiler knows without the library.
pub(super) fn is_built_in(name: &str) -> bool {
    Ability::named(name).is_some() || BuiltinType::reserved().any(|builtin| builtin.name() == name)
}
