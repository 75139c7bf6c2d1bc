//! What can be written at the cursor.
//!
//! Half-written code does not parse, so the module is checked once more with a made-up name in place
//! of the word at the cursor. What that name turns out to be says what fits there. After `point.`
//! it is a field of a record whose type is known. At the start of a branch it is a pattern, and
//! refinement narrows it to just the tags that the branches above have left.

use std::collections::BTreeSet;

use whittle_base::Span;
use whittle_canonicalize::{BinderId, Expr, Pattern, PatternId, Statement, TypeExpr};
use whittle_driver::Compilation;
use whittle_parse::Bump;
use whittle_solve::{Brief, ModuleId, Type};

use super::Checked;
use super::names::{Imported, imports, is_name_part, parse};
use super::written::documentation;

const PLACEHOLDER: &str = "name_at_the_cursor";

const KEYWORDS: [&str; 11] =
    ["and", "crash", "dbg", "else", "expect", "if", "import", "or", "return", "then", "when"];

/// The modules that need no import.
const LIBRARY: [&str; 12] = [
    "Bool", "Box", "Decode", "Dict", "Encode", "Hash", "Inspect", "List", "Num", "Result", "Set",
    "Str",
];

/// The types that need no import.
const TYPES: [&str; 23] = [
    "Bool", "Box", "Dec", "Dict", "F32", "F64", "Frac", "I128", "I16", "I32", "I64", "I8", "Int",
    "List", "Num", "Result", "Set", "Str", "U128", "U16", "U32", "U64", "U8",
];

/// A name that fits.
pub(crate) struct Candidate {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// Its type, or a tag's payloads.
    pub(crate) detail: Option<String>,
    pub(crate) documentation: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Value,
    Function,
    Type,
    Module,
    Field,
    Tag,
    Keyword,
}

impl Candidate {
    fn new(name: &str, kind: Kind) -> Self {
        Self { name: name.to_owned(), kind, detail: None, documentation: None }
    }
}

/// A place where a name is being written.
pub(crate) struct Cursor {
    /// The part of the name that is in front of the cursor.
    pub(crate) typed: Span,
    /// The end of the name.
    end: usize,
    /// The module in front of the name.
    qualifier: Option<String>,
}

impl Cursor {
    /// The cursor at `offset`, unless that is in a comment, a string or a number.
    pub(crate) fn new(text: &str, offset: u32) -> Option<Self> {
        let (before, after) = text.split_at_checked(offset as usize)?;
        let marked = before.strip_suffix('!').filter(|rest| rest.ends_with(is_name_part));
        let start = marked.unwrap_or(before).trim_end_matches(is_name_part).len();
        let rest = after.trim_start_matches(is_name_part);
        let rest = rest.strip_prefix('!').filter(|it| !it.starts_with('=')).unwrap_or(rest);
        let path = &text[text[..start].trim_end_matches(|it| is_name_part(it) || it == '.').len()
            ..offset as usize];
        let qualifier = path.rsplit_once('.').map(|(front, _)| front);
        let qualifier =
            qualifier.filter(|it| it.split('.').all(|part| part.starts_with(char::is_uppercase)));
        (is_code(before.rsplit('\n').next()?) && !path.starts_with(|it: char| it.is_ascii_digit()))
            .then(|| Self {
                typed: Span::new(start as u32, offset),
                end: text.len() - rest.len(),
                qualifier: qualifier.map(str::to_owned),
            })
    }

    /// The text that [`Self::candidates`] must be given the compilation of, if not `text` itself.
    pub(crate) fn probe(&self, text: &str) -> Option<String> {
        let (before, after) = (&text[..self.typed.start as usize], &text[self.end..]);
        let (rest_of_line, below) = after.split_at(after.find(['\n', '#']).unwrap_or(after.len()));
        let is_bare_pattern = starts_branch(before) && !rest_of_line.contains("->");
        let body = if is_bare_pattern { " -> crash \"\" " } else { "" };
        self.qualifier.is_none().then(|| [before, PLACEHOLDER, rest_of_line, body, below].concat())
    }

    /// The names that fit, in alphabetical order, whatever has been typed of one.
    pub(crate) fn candidates(
        &self,
        compilation: &Compilation,
        id: ModuleId,
    ) -> Option<Vec<Candidate>> {
        let checked = Checked::new(compilation, id)?;
        let arena = Bump::new();
        let file = parse(&arena, compilation.module(id));
        let imported: Vec<_> = imports(&file, compilation.module(id)).collect();
        let start = self.typed.start;
        let mut candidates = if let Some(qualifier) = &self.qualifier {
            Checked::new(compilation, module_called(compilation, id, &imported, qualifier)?)?
                .exposed()
        } else if checked.text[..start as usize].ends_with('.') {
            checked.fields()?
        } else if let Some((pattern, binder)) = checked.placeholder_pattern() {
            checked.tags(pattern, binder)
        } else {
            let wants_type = checked.is_placeholder_a_type();
            let mut found =
                if wants_type { checked.types() } else { checked.values_in_scope(start) };
            for Imported { name, module, exposing } in imported {
                found.push(Candidate::new(name, Kind::Module));
                let other = Checked::new(compilation, module).filter(|_| !exposing.is_empty());
                let exposed = other.into_iter().flat_map(Checked::exposed);
                found.extend(exposed.filter(|it| {
                    (it.kind == Kind::Type) == wants_type
                        && exposing.iter().any(|name| name.text == it.name)
                }));
            }
            found
        };
        candidates.retain(|candidate| candidate.name != PLACEHOLDER);
        candidates.sort_by(|left, right| left.name.cmp(&right.name));
        candidates.dedup_by(|later, earlier| later.name == earlier.name);
        Some(candidates)
    }
}

/// Whether the end of the start of a line is in neither a comment nor a string.
fn is_code(line: &str) -> bool {
    // The quotes and braces that are open. An interpolation is a brace inside a quote.
    let mut open = Vec::new();
    let mut characters = line.chars().peekable();
    while let Some(character) = characters.next() {
        match (open.last(), character) {
            (Some('"' | '\''), '\\') => _ = characters.next(),
            (Some('"'), '$') => open.extend(characters.next_if_eq(&'{')),
            (Some('"'), '"') | (Some('\''), '\'') | (Some('{'), '}') => _ = open.pop(),
            (Some('"' | '\''), _) => {}
            (_, '#') => return false,
            (_, '"' | '\'' | '{') => open.push(character),
            _ => {}
        }
    }
    !matches!(open.last(), Some('"' | '\''))
}

/// Whether the text `before` the cursor ends in the pattern of a branch of a `when`.
fn starts_branch(before: &str) -> bool {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut lines = before.rsplit('\n');
    let own = lines.next().unwrap_or_default();
    let code = lines.map(|line| line.split('#').next().unwrap_or_default().trim_end());
    let parent = code.filter(|line| !line.is_empty()).find(|&line| indent(line) < indent(own));
    !own.contains("->")
        && parent.is_some_and(|line| line.split_whitespace().next_back() == Some("is"))
}

/// The module that `name` means in the module `id`.
fn module_called(
    compilation: &Compilation,
    id: ModuleId,
    imported: &[Imported<'_>],
    name: &str,
) -> Option<ModuleId> {
    let compiled = compilation.module(id);
    let at_top_level =
        imported.iter().find(|import| import.name == name).map(|import| import.module);
    let in_block = || {
        let mut all = compiled.canonical()?.imports.iter();
        compiled.imported(all.find(|(_, import)| *import.path == *name)?.0)
    };
    let built_in = || {
        let mut all =
            compilation.modules().iter().filter(|it| it.is_library() && LIBRARY.contains(&name));
        Some(all.find(|module| module.name() == name)?.id())
    };
    at_top_level.or_else(in_block).or_else(built_in)
}

impl Checked<'_> {
    fn value(self, brief: &Brief<'_>, binder: BinderId) -> Candidate {
        let kind = if self.is_function(binder) { Kind::Function } else { Kind::Value };
        Candidate {
            detail: Some(brief.show_binder(binder)),
            documentation: documentation(self.text, self.module, self.module.spans.binder(binder)),
            ..Candidate::new(self.module.binder_name(binder), kind)
        }
    }

    fn exposed(self) -> Vec<Candidate> {
        let (module, brief) = (self.module, self.solved.brief());
        let types = module.exposed_types.iter().map(|&id| Candidate {
            documentation: documentation(self.text, module, module.spans.declaration(id)),
            ..Candidate::new(module.names.text(module.types.declarations[id].name), Kind::Type)
        });
        module
            .exposed_values
            .iter()
            .map(|&binder| self.value(&brief, binder))
            .chain(types)
            .collect()
    }

    fn types(self) -> Vec<Candidate> {
        let declared = self.module.types.declarations.values();
        let names = declared.map(|declaration| self.module.names.text(declaration.name));
        names.chain(TYPES).map(|name| Candidate::new(name, Kind::Type)).collect()
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "no other expression binds a name")]
    fn values_in_scope(self, offset: u32) -> Vec<Candidate> {
        let (body, spans) = (&self.module.body, &self.module.spans);
        let is_around = |expr| spans.expr(expr).contains(offset);
        let mut patterns: Vec<_> = self.top_level().map(|definition| definition.pattern).collect();
        for (_, &expr) in body.exprs.iter().filter(|&(id, _)| is_around(id)) {
            match expr {
                Expr::Lambda { parameters, .. } => patterns.extend(&body.pattern_lists[parameters]),
                Expr::When { branches, .. } => {
                    let branches = body.branches[branches].iter();
                    let own =
                        branches.filter(|it| is_around(it.body) || it.guard.is_some_and(is_around));
                    patterns.extend(own.map(|branch| branch.pattern));
                }
                Expr::Block { statements, .. } => {
                    for &statement in &body.statements[statements] {
                        if let Statement::Define(group) = statement {
                            let members = body.definition_lists[group.members].iter();
                            let members = members.map(|&member| body.definitions[member].pattern);
                            patterns.extend(members.filter(|&it| spans.pattern(it).start < offset));
                        }
                    }
                }
                _ => {}
            }
        }
        let binders = patterns.into_iter().flat_map(|pattern| self.written_binders(pattern));
        let brief = self.solved.brief();
        (binders.map(|binder| self.value(&brief, binder)))
            .chain(LIBRARY.map(|name| Candidate::new(name, Kind::Module)))
            .chain(KEYWORDS.map(|name| Candidate::new(name, Kind::Keyword)))
            .collect()
    }

    /// The fields of the record that the placeholder is read from.
    fn fields(self) -> Option<Vec<Candidate>> {
        let placeholder = self.module.names.get(PLACEHOLDER)?;
        let record = self.module.body.exprs.values().find_map(|&expr| {
            let Expr::Field { record, field } = expr else { return None };
            (field == placeholder).then_some(record)
        })?;
        // A use of a name has the type that the missing field asks for, and the name has its own.
        let ty = if let Expr::Variable(binder) = self.module.body.exprs[record] {
            *self.solved.binders.get(binder)?
        } else {
            *self.solved.exprs.get(record)?
        };
        let (types, brief) = (&self.solved.types, self.solved.brief());
        let is_record = matches!(types.get(types.real(ty)), Type::Record { .. });
        let fields = is_record.then(|| types.record(ty).0)?.into_iter().map(|field| Candidate {
            detail: Some(brief.show(field.value)),
            ..Candidate::new(types.names().text(field.name), Kind::Field)
        });
        Some(fields.collect())
    }

    fn placeholder_pattern(self) -> Option<(PatternId, BinderId)> {
        self.module.body.patterns.iter().find_map(|(id, &pattern)| {
            let Pattern::Bind(binder) = pattern else { return None };
            (self.module.binder_name(binder) == PLACEHOLDER).then_some((id, binder))
        })
    }

    fn is_placeholder_a_type(self) -> bool {
        let (types, spans) = (&self.module.types, &self.module.spans);
        types.exprs.iter().any(|(id, written)| {
            matches!(written, TypeExpr::Variable(_) | TypeExpr::Error)
                && self.text.get(spans.type_expr(id).range()) == Some(PLACEHOLDER)
        })
    }

    /// The tags that reach the placeholder, less those that the branches beside it take whole.
    fn tags(self, pattern: PatternId, binder: BinderId) -> Vec<Candidate> {
        let (body, types) = (&self.module.body, &self.solved.types);
        let is_union = |&&ty: &&_| matches!(types.get(types.real(ty)), Type::Union { .. });
        let Some(&ty) = self.solved.binders.get(binder).filter(is_union) else { return Vec::new() };
        let whens = body.exprs.values().filter_map(|&expr| {
            if let Expr::When { branches, .. } = expr {
                Some(&body.branches[branches])
            } else {
                None
            }
        });
        let beside =
            whens.filter(|branches| branches.iter().any(|it| it.pattern == pattern)).flatten();
        let takes_all =
            |&part: &PatternId| matches!(body.patterns[part], Pattern::Wildcard | Pattern::Bind(_));
        let taken: BTreeSet<_> = (beside.filter(|branch| branch.guard.is_none()))
            .filter_map(|branch| {
                let Pattern::Tag { name, payloads } = body.patterns[branch.pattern] else {
                    return None;
                };
                body.pattern_lists[payloads]
                    .iter()
                    .all(takes_all)
                    .then(|| self.module.names.text(name))
            })
            .collect();
        let brief = self.solved.brief();
        let tags = types.union(ty).0.into_iter().map(|tag| {
            let payloads: Vec<_> =
                types.list(tag.payloads).iter().map(|&it| brief.show(it)).collect();
            let detail = (!payloads.is_empty()).then(|| format!("({})", payloads.join(", ")));
            Candidate { detail, ..Candidate::new(types.names().text(tag.name), Kind::Tag) }
        });
        tags.filter(|tag| !taken.contains(tag.name.as_str())).collect()
    }
}
