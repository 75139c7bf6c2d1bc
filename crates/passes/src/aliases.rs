//! Lets a pass replace one value by another, and rewrite the uses all at once.

use whittle_ir::{Function, Value};

/// Values that stand for others.
pub(crate) struct Aliases(Vec<Value>);

impl Aliases {
    pub(crate) fn new(function: &Function) -> Self {
        Self((0..function.values.len()).map(Value::new).collect())
    }

    pub(crate) fn set(&mut self, alias: Value, original: Value) {
        self.0[alias.index()] = original;
    }

    /// What a value stands for. One that is newer than the table stands for itself.
    pub(crate) fn resolve(&self, mut value: Value) -> Value {
        while let Some(&next) = self.0.get(value.index()).filter(|&&next| next != value) {
            value = next;
        }
        value
    }

    pub(crate) fn apply(&self, function: &mut Function) {
        function.blocks.iter_mut().for_each(|block| block.replace_uses(|old| self.resolve(old)));
    }
}
