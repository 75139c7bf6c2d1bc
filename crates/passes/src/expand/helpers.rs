//! The generated functions and the static data that the functions of a program share.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_ir::layout::{Field, LayoutId, Layouts, Shape, WORD, cell};
use whittle_ir::{Builder, Data, DataId, FunctionId};

/// Where a global's slot holds its value, after the word that tells whether it does.
pub(super) const GLOBAL_VALUE: u32 = 8;

/// The two formats of list storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Format {
    Plain,
    Counted,
}

impl Format {
    pub(super) fn header(self) -> u32 {
        match self {
            Self::Plain => cell::LIST_HEADER,
            Self::Counted => cell::COUNTED_LIST_HEADER,
        }
    }
}

/// A generated function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Helper {
    /// `(value)`: retains a value of many references.
    Retain(LayoutId),
    /// `(value, depth)`: releases a value of many references.
    Release(LayoutId),
    /// `(cell, depth)`: takes a reference from a box or a recursive union, and frees it if that
    /// was the last.
    Free(LayoutId),
    /// `(cell, depth)`: frees a function value with such captures.
    FreeFunction(Vec<LayoutId>),
    /// `(cell, code)`: frees a cell that is too deep to free at once.
    Defer,
    /// `(start, end)`: retains the values that lie between two addresses.
    RetainRun(LayoutId),
    /// `(start, end, depth)`: releases them.
    ReleaseRun(LayoutId),
    /// `(capacity, element size)`: new list storage.
    NewStorage(Format),
    /// `(storage)`, or if counted `(storage, depth, code of ReleaseRun)`: as `Free`.
    FreeStorage(Format),
    /// `(list, table)`: releases the elements outside the list, if its storage is unique.
    Trim,
    /// `(list, extra, description)`: the list in storage of its own with room for more after it.
    Grow(Format),
    /// `(list, description)`: likewise with room for one more before it.
    GrowFront(Format),
    /// `(left, right, description)`: the two lists joined.
    Concat(Format),
    /// `()`: computes a global into its slot, unless it is there.
    Initialise(FunctionId, LayoutId),
    /// `()`: releases the globals.
    Cleanup,
}

/// What some static data is for. The two never share memory, since a cell's count changes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Cell,
    ReadOnly,
}

/// The helpers and the static data that expansion has asked for so far.
pub(super) struct Shared<'layouts> {
    pub(super) layouts: &'layouts Layouts,
    /// For each layout, roughly how many tests and counts it takes to release a value.
    weights: Vec<u32>,
    first_helper: usize,
    helpers: Vec<Helper>,
    helper_ids: FxHashMap<Helper, FunctionId>,
    generated: usize,
    data: Vec<Data>,
    data_ids: FxHashMap<(Role, Data), DataId>,
    global_slots: FxHashMap<FunctionId, DataId>,
    /// The slots of the globals that may hold references.
    pub(super) counted_globals: Vec<(DataId, LayoutId)>,
}

impl<'layouts> Shared<'layouts> {
    pub(super) fn new(layouts: &'layouts Layouts, first_helper: usize) -> Self {
        Self {
            layouts,
            weights: weights(layouts),
            first_helper,
            helpers: Vec::new(),
            helper_ids: FxHashMap::default(),
            generated: 0,
            data: Vec::new(),
            data_ids: FxHashMap::default(),
            global_slots: FxHashMap::default(),
            counted_globals: Vec::new(),
        }
    }

    pub(super) fn into_data(self) -> Vec<Data> {
        self.data
    }

    pub(super) fn weight(&self, layout: LayoutId) -> u32 {
        self.weights[layout.index()]
    }

    /// The name of a helper, which will be generated later.
    pub(super) fn helper(&mut self, helper: Helper) -> FunctionId {
        *self.helper_ids.entry(helper).or_insert_with_key(|helper| {
            self.helpers.push(helper.clone());
            FunctionId::new(self.first_helper + self.helpers.len() - 1)
        })
    }

    /// Static memory with these contents, which equal data in the same role shares.
    pub(super) fn constant(&mut self, role: Role, data: Data) -> DataId {
        *self.data_ids.entry((role, data)).or_insert_with_key(|(_, data)| {
            self.data.push(data.clone());
            DataId::new(self.data.len() - 1)
        })
    }

    /// New static memory, filled with zeros.
    pub(super) fn variable(&mut self, size: u32) -> DataId {
        self.data.push(Data { bytes: vec![0; size as usize], addresses: Vec::new() });
        DataId::new(self.data.len() - 1)
    }

    /// The static memory that keeps a global.
    pub(super) fn global_slot(&mut self, global: FunctionId, layout: LayoutId) -> DataId {
        if let Some(&slot) = self.global_slots.get(&global) {
            return slot;
        }
        let slot = self.variable(GLOBAL_VALUE + self.layouts[layout].size);
        self.global_slots.insert(global, slot);
        if self.layouts[layout].is_counted {
            self.counted_globals.push((slot, layout));
        }
        slot
    }

    /// The next helper that has been named but not generated, which the caller must now generate.
    pub(super) fn next_helper(&mut self) -> Option<(FunctionId, Helper)> {
        let helper = self.helpers.get(self.generated)?.clone();
        let id = FunctionId::new(self.first_helper + self.generated);
        self.generated += 1;
        Some((id, helper))
    }
}

impl Helper {
    /// An empty function with the helper's name and signature.
    pub(super) fn builder(&self) -> Builder {
        const UNIT: LayoutId = LayoutId::UNIT;
        // One helper serves lists of any element, since they all have the same form.
        const LIST: LayoutId = LayoutId::STR;
        let (name, parameters, result): (_, &[LayoutId], _) = match *self {
            Self::Retain(layout) => ("retain", &[layout], UNIT),
            Self::Release(layout) => ("release", &[layout, WORD], UNIT),
            Self::Free(_) => ("free", &[WORD; 2], UNIT),
            Self::FreeFunction(_) => ("free_function", &[WORD; 2], UNIT),
            Self::Defer => ("defer", &[WORD; 2], UNIT),
            Self::RetainRun(_) => ("retain_run", &[WORD; 2], UNIT),
            Self::ReleaseRun(_) => ("release_run", &[WORD; 3], UNIT),
            Self::NewStorage(_) => ("new_storage", &[WORD; 2], WORD),
            Self::FreeStorage(Format::Plain) => ("free_storage", &[WORD], UNIT),
            Self::FreeStorage(Format::Counted) => ("free_storage", &[WORD; 3], UNIT),
            Self::Trim => ("trim", &[LIST, WORD], UNIT),
            Self::Grow(_) => ("grow", &[LIST, WORD, WORD], LIST),
            Self::GrowFront(_) => ("grow_front", &[LIST, WORD], LIST),
            Self::Concat(_) => ("concat", &[LIST, LIST, WORD], LIST),
            Self::Initialise(..) => ("initialise", &[], UNIT),
            Self::Cleanup => ("cleanup", &[], UNIT),
        };
        Builder::new(format!("heap.{name}"), parameters, result)
    }
}

/// The weight of each layout. One pass is enough, since each follows those that it holds in place.
fn weights(layouts: &Layouts) -> Vec<u32> {
    let mut weights: Vec<u32> = Vec::with_capacity(layouts.ids().len());
    for id in layouts.ids() {
        let add = |sum: u32, field: &Field| sum.saturating_add(weights[field.layout.index()]);
        weights.push(match &layouts[id].shape {
            _ if !layouts[id].is_counted => 0,
            Shape::Record(fields) => fields.iter().fold(0, add),
            Shape::Union(union) => {
                let distinct: FxHashSet<_> = union.variants.iter().flatten().collect();
                distinct.into_iter().fold(1, add)
            }
            Shape::Recursive(_) | Shape::List(_) | Shape::Box(_) | Shape::Function => 1,
            Shape::Number(_) => 0,
            _ => unreachable!("expansion knows every shape"),
        });
    }
    weights
}
