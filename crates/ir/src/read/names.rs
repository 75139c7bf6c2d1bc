//! What the lines of a function can name outside it.

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, NumberedName, Read};
use crate::ids::{DataId, FunctionId};
use crate::operation::{Callee, Symbol};

#[derive(Default)]
pub(super) struct Names {
    functions: FxHashMap<NumberedName, FunctionId>,
    /// How many pieces of static data there are.
    pub(super) data: usize,
}

impl Names {
    /// Reads the name of the next function, and gives it without its number.
    pub(super) fn declare(&mut self, line: &mut Cursor<'_>) -> Read<String> {
        let (start, name) = (*line, line.numbered_name()?);
        match self.functions.insert(name.clone(), FunctionId::new(self.functions.len())) {
            Some(_) => Err(start.error(format!("`{}` is defined twice", name.0))),
            None => Ok(name.0),
        }
    }

    pub(super) fn function(&self, line: &mut Cursor<'_>) -> Read<FunctionId> {
        let (start, name) = (*line, line.numbered_name()?);
        self.functions.get(&name).copied().ok_or_else(|| start.error("there is no such function"))
    }

    pub(super) fn callee(&self, line: &mut Cursor<'_>) -> Read<Callee> {
        if line.eat("<closure>") {
            Ok(Callee::Closure)
        } else if line.eat("<address>") {
            Ok(Callee::Address)
        } else {
            self.function(line).map(Callee::Function)
        }
    }

    pub(super) fn symbol(&self, line: &mut Cursor<'_>) -> Read<Symbol> {
        let start = *line;
        if !line.eat("<data") {
            return self.function(line).map(Symbol::Function);
        }
        let index = line.number()?;
        if index >= self.data {
            return Err(start.error("there is no such data"));
        }
        line.expect(">").map(|()| Symbol::Data(DataId::new(index)))
    }
}
