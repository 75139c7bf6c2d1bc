//! Types, as a graph in arenas.
//!
//! A recursive type is a cycle in the graph, and every cycle passes through a union or an opaque
//! type's declaration. A row is a run of tags or fields and a `rest`, which may be another row:
//! [`Types::union`] and [`Types::record`] flatten it.
//!
//! Nothing here changes a type. That is for [`crate::store`].

mod bound;
mod compare;
mod facts;
mod implementor;
mod node;
mod predefined;
mod rows;
mod table;
mod variable;

pub use self::bound::ModuleId;
pub(crate) use self::bound::{AbilityKey, Bound, Bounds};
pub(crate) use self::facts::{Facts, Flag, GENERIC, GROUND, Level, MODULE};
pub(crate) use self::implementor::{Custom, Implementor, MemberScheme};
pub(crate) use self::node::constants;
pub use self::node::{Field, Location, OpaqueType, Tag, Type, TypeId};
pub(crate) use self::node::{FlowKind, TailFlow};
pub(crate) use self::predefined::{
    ABSENT, BOOL, EFFECTFUL, EMPTY_RECORD, EMPTY_TUPLE, EMPTY_UNION, ERROR, LEAVES, PREDEFINED,
    PRESENT, PURE, STR, number_type, precision_type,
};
pub use self::rows::RowSort;
pub(crate) use self::rows::{Entries, Records, Row, RowKind, Tuples, Unions, entry_named};
pub use self::table::Types;
pub use self::variable::Variable;
pub(crate) use self::variable::{NumberTypes, VariableKind};
