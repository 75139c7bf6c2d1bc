//! Reads a program from the text that it prints as.
//!
//! Text that is written by hand may call its values and blocks anything, and leave out origins and
//! the numbers of variants:
//!
//! ```
//! let program: whittle_ir::Program = "
//!     fn or_zero(maybe: [None | Some(U8)]) -> U8
//!         switch maybe [Some -> present, _ -> absent]
//!       present:
//!         number: U8 = payload.Some.0 maybe
//!         return number
//!       absent:
//!         zero: U8 = 0
//!         return zero
//! "
//! .parse()?;
//! assert!(program.to_string().starts_with("fn or_zero(v0: [0 None | 1 Some(U8)]) -> U8\n"));
//! # Ok::<(), whittle_ir::ReadError>(())
//! ```
//!
//! Invariant: a program that is read has passed the verifier, whose faults are located like any
//! other mistake.

mod cursor;
mod function;
mod layouts;
mod names;
mod origins;

use std::str::FromStr;

pub use self::cursor::ReadError;
use self::cursor::{Cursor, Read};
use self::function::{BlockText, FunctionReader};
use self::layouts::LayoutReader;
use self::names::Names;
use self::origins::OriginReader;
use crate::program::{Data, Program};
use crate::spelling::{PHASES, is_in_word};
use crate::verify::{Fault, verify};

/// Reads and verifies the text that [`Display`](std::fmt::Display) writes.
impl FromStr for Program {
    type Err = ReadError;

    fn from_str(text: &str) -> Read<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let lines = (1..).zip(text.lines()).map(|(number, line)| Cursor::new(number, line));
        let lines: Vec<_> = lines.filter(|line| !line.is_at_end()).collect();
        let (legend, rest) = lines.split_at(lines.iter().take_while(|it| !is_heading(it)).count());

        let mut reader = Reader::new();
        let mut declared = Vec::new();
        for lines in rest.chunk_by(|_, next| !is_heading(next)) {
            let mut heading = lines[0];
            heading.eat_word("fn");
            declared.push((reader.names.declare(&mut heading)?, heading, &lines[1..]));
        }
        legend.iter().try_for_each(|&line| reader.declare(line))?;
        legend.iter().try_for_each(|&line| reader.define(line))?;

        let Reader { mut program, names, mut layouts, mut origins, has_roots } = reader;
        let mut texts = Vec::new();
        for (name, heading, lines) in declared {
            let reader = FunctionReader::new(name, &names, &mut layouts, &mut origins);
            let (function, text) = reader.read(heading, lines)?;
            program.functions.push(function);
            texts.push(text);
        }
        (program.layouts, program.origins) = (layouts.layouts, origins.origins);
        if !has_roots {
            program.roots = program.function_ids().collect();
        }
        verify(&program).map_err(|fault| locate(&fault, &texts, legend))?;
        Ok(program)
    }
}

fn is_heading(line: &Cursor<'_>) -> bool {
    let mut line = *line;
    line.eat_word("fn") && !line.is_at(":")
}

/// Reads the legend: the lines above the first function.
struct Reader<'t> {
    program: Program,
    names: Names,
    layouts: LayoutReader<'t>,
    origins: OriginReader,
    has_roots: bool,
}

impl<'t> Reader<'t> {
    fn new() -> Self {
        let (program, names, origins) = Default::default();
        Self { program, names, layouts: LayoutReader::new(), origins, has_roots: false }
    }

    /// Notes what a line defines that a line above it may use.
    fn declare(&mut self, mut line: Cursor<'t>) -> Read<()> {
        match line.take_while(is_in_word) {
            "layout" => self.layouts.declare(line)?,
            "file" => self.origins.file(line, false)?,
            "library" => self.origins.file(line, true)?,
            "data" => self.names.data += 1,
            _ => {}
        }
        Ok(())
    }

    fn define(&mut self, mut line: Cursor<'t>) -> Read<()> {
        let start = line;
        match line.take_while(is_in_word) {
            "layout" => return self.layouts.define(line),
            "origin" => return self.origins.define(line),
            "file" | "library" => return Ok(()),
            "phase" => {
                let phase = PHASES.iter().find(|phase| line.eat_word(phase.0));
                let expected = || line.expected("`built`, `counted` or `expanded`");
                self.program.phase = phase.ok_or_else(expected)?.1;
            }
            "roots" => {
                self.has_roots = true;
                if !line.is_at_end() {
                    self.program.roots.extend(line.separated(",", |it| self.names.function(it))?);
                }
            }
            "cleanup" => self.program.cleanup = Some(self.names.function(&mut line)?),
            "data" => self.data(&mut line)?,
            _ => {
                let words = "`phase`, `roots`, `cleanup`, `file`, `library`, `origin`, `layout`";
                return Err(start.expected(&format!("{words}, `data` or `fn`")));
            }
        }
        line.end()
    }

    fn data(&mut self, line: &mut Cursor<'t>) -> Read<()> {
        let start = *line;
        if line.number::<usize>()? != self.program.data.len() {
            return Err(start.error("data is numbered in order, from 0"));
        }
        line.expect("=")?;
        let bytes = line.bytes()?;
        let addresses = line.parenthesised(|line| {
            let (start, offset) = (*line, line.number::<u32>()?);
            if offset as usize + size_of::<u64>() > bytes.len() {
                return Err(start.error("an address here would lie outside the data"));
            }
            line.expect("->")?;
            Ok((offset, self.names.symbol(line)?))
        })?;
        self.program.data.push(Data { bytes, addresses });
        Ok(())
    }
}

/// Points to the line that the verifier objects to.
fn locate(fault: &Fault, texts: &[Vec<BlockText<'_>>], legend: &[Cursor<'_>]) -> ReadError {
    let line = match fault.place() {
        Some((function, block, step)) => texts[function.index()][block.index()].steps[step].start,
        // Outside the functions, reading leaves only one fault: a line that needs a later phase.
        None => {
            let is_late = |mut line: Cursor<'_>| line.eat_word("data") || line.eat_word("cleanup");
            legend.iter().copied().find(|&line| is_late(line)).unwrap_or(Cursor::new(1, ""))
        }
    };
    line.error(fault.complaint())
}
