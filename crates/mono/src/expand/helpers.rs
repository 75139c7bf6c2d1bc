//! The generated functions and the static data that the functions of a program share.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Emitter;
use super::emitter::WORD;
use super::storage::Storage;
use crate::ir::{Binary, Builder, Data, DataId, Function, FunctionId, Value};
use crate::layout::{Field, LayoutId, Layouts, Shape};
use crate::passes::{tail, tidy};

/// Where a global's slot holds its value, after the word that tells whether it does.
const GLOBAL_VALUE: u32 = 8;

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
    NewStorage(Storage),
    /// `(storage)`, or if counted `(storage, depth, code of ReleaseRun)`: as `Free`.
    FreeStorage(Storage),
    /// `(list, table)`: releases the elements outside the list, if its storage is unique.
    Trim,
    /// `(list, extra, description)`: the list in storage of its own with room for more after it.
    Grow(Storage),
    /// `(list, description)`: likewise with room for one more before it.
    GrowFront(Storage),
    /// `(left, right, description)`: the two lists joined.
    Concat(Storage),
    /// `()`: computes a global into its slot, unless it is there.
    Initialise(FunctionId, LayoutId),
    /// `()`: releases the globals.
    Cleanup,
}

/// What expansion has promised so far.
pub(super) struct Shared<'layouts> {
    pub(super) layouts: &'layouts Layouts,
    /// For each layout, roughly how many tests and counts it takes to release a value.
    weights: Vec<u32>,
    first_helper: usize,
    helpers: Vec<Helper>,
    helper_ids: FxHashMap<Helper, FunctionId>,
    generated: usize,
    data: Vec<Data>,
    /// Equal data is stored once, but a cell, whose count changes, never stands in for elements.
    data_ids: FxHashMap<(bool, Data), DataId>,
    global_slots: FxHashMap<FunctionId, DataId>,
    counted_globals: Vec<(DataId, LayoutId)>,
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

    pub(super) fn has_counted_globals(&self) -> bool {
        !self.counted_globals.is_empty()
    }

    /// The name of a helper, which will be generated later.
    pub(super) fn helper(&mut self, helper: Helper) -> FunctionId {
        *self.helper_ids.entry(helper).or_insert_with_key(|helper| {
            self.helpers.push(helper.clone());
            FunctionId::new(self.first_helper + self.helpers.len() - 1)
        })
    }

    pub(super) fn constant(&mut self, is_cell: bool, data: Data) -> DataId {
        *self.data_ids.entry((is_cell, data)).or_insert_with_key(|(_, data)| {
            self.data.push(data.clone());
            DataId::new(self.data.len() - 1)
        })
    }

    /// New static memory, filled with zeros.
    pub(super) fn variable(&mut self, size: u32) -> DataId {
        self.data.push(Data { bytes: vec![0; size as usize], addresses: Vec::new() });
        DataId::new(self.data.len() - 1)
    }

    pub(super) fn global_slot(&mut self, global: FunctionId, layout: LayoutId) -> DataId {
        if let Some(&slot) = self.global_slots.get(&global) {
            return slot;
        }
        let slot = self.variable(GLOBAL_VALUE + self.layouts[layout].size);
        self.global_slots.insert(global, slot);
        self.counted_globals.extend(self.layouts[layout].is_counted.then_some((slot, layout)));
        slot
    }

    /// The next helper that has been named but not generated.
    pub(super) fn generate_next(&mut self) -> Option<Function> {
        let helper = self.helpers.get(self.generated)?.clone();
        let id = FunctionId::new(self.first_helper + self.generated);
        self.generated += 1;
        let mut emitter = Emitter::new(self, helper.signature());
        match helper {
            Helper::Retain(_) => emitter.define_retain(),
            Helper::Release(_) => emitter.define_release(),
            Helper::Free(layout) => emitter.define_free(layout),
            Helper::FreeFunction(captures) => emitter.define_free_function(captures),
            Helper::Defer => emitter.define_defer(),
            Helper::RetainRun(element) => emitter.define_retain_run(element),
            Helper::ReleaseRun(element) => emitter.define_release_run(element),
            Helper::NewStorage(format) => emitter.define_new_storage(format),
            Helper::FreeStorage(format) => emitter.define_free_storage(format),
            Helper::Trim => emitter.define_trim(),
            Helper::Grow(format) => emitter.define_grow(format),
            Helper::GrowFront(format) => emitter.define_grow_front(format),
            Helper::Concat(format) => emitter.define_concat(format),
            Helper::Initialise(global, layout) => emitter.define_initialise(global, layout),
            Helper::Cleanup => emitter.define_cleanup(),
        }
        let mut function = Function { is_library: true, ..emitter.finish() };
        tidy::function(&mut function);
        tail::make_loop(id, &mut function);
        tail::mark_calls(&mut function);
        Some(function)
    }
}

impl Helper {
    fn signature(&self) -> Builder {
        const UNIT: LayoutId = LayoutId::UNIT;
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
            Self::FreeStorage(Storage::Plain) => ("free_storage", &[WORD], UNIT),
            Self::FreeStorage(Storage::Counted) => ("free_storage", &[WORD; 3], UNIT),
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

impl Emitter<'_, '_> {
    /// The value of a global, which is computed first if need be.
    pub(super) fn global(&mut self, global: FunctionId, layout: LayoutId) -> Value {
        let slot = self.shared.global_slot(global, layout);
        let initialise = |this: &mut Self| {
            this.call_helper(Helper::Initialise(global, layout), &[], LayoutId::UNIT);
        };
        if self.is_compact {
            initialise(self);
        } else {
            let is_unset = self.is_unset(slot);
            self.rarely(is_unset, initialise);
        }
        let slot = self.address(slot);
        self.load(slot, GLOBAL_VALUE, layout)
    }

    fn is_unset(&mut self, slot: DataId) -> Value {
        let slot = self.address(slot);
        let state = self.load(slot, 0, WORD);
        self.with(Binary::Equal, state, 0u64)
    }

    fn define_initialise(&mut self, global: FunctionId, layout: LayoutId) {
        let slot = self.shared.global_slot(global, layout);
        let is_unset = self.is_unset(slot);
        self.when(is_unset, |this| {
            let (value, slot) = (this.call(global, &[], layout), this.address(slot));
            this.store(slot, GLOBAL_VALUE, value);
            this.store_word(slot, 0, 1);
        });
        self.give_unit();
    }

    fn define_cleanup(&mut self) {
        self.is_compact = true;
        for (slot, layout) in self.shared.counted_globals.clone() {
            let slot = self.address(slot);
            let state = self.load(slot, 0, WORD);
            let is_set = self.with(Binary::NotEqual, state, 0u64);
            self.when(is_set, |this| {
                this.store_word(slot, 0, 0);
                let value = this.load(slot, GLOBAL_VALUE, layout);
                this.release(value);
            });
        }
        self.give_unit();
    }
}

/// A layout comes after those that it holds in place, so one pass is enough.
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
            _ => 1,
        });
    }
    weights
}
