//! Headers and imports.

use super::Shape;
use crate::parser::{Layout, Parse, Parser};
use crate::token::Kind;
use crate::tree::{Header, HeaderKind, Ident, Import, Ingest, Package, StatementKind};
use crate::{Expected, Feature, Habit, ProblemKind};

impl<'a> Parser<'a, '_> {
    /// Whether a header starts at the cursor. Its first word is an ordinary name elsewhere.
    pub(super) fn at_header(&mut self) -> bool {
        let words = ["module", "app", "package", "platform", "hosted", "interface"];
        words.iter().any(|word| self.at_word(word))
            && !matches!(self.shape(), Shape::Definition | Shape::Declaration)
    }

    /// Reads the header, if there is one. One with a mistake is skipped.
    pub(super) fn header(&mut self) -> Option<Header<'a>> {
        if !self.at_header() {
            return None;
        }
        let header = self.with_layout(Layout::under(self.token), Self::header_contents);
        header.inspect_err(|_| self.skip_statement(0)).ok()
    }

    fn header_contents(&mut self) -> Parse<Header<'a>> {
        let word = self.ident();
        let kind = match (word.text, self.token.kind) {
            ("module", Kind::OpenCurly) => Err(ProblemKind::Unsupported(Feature::ModuleParameters)),
            ("package", _) => Err(ProblemKind::Unsupported(Feature::PackageHeader)),
            ("platform", _) => Err(ProblemKind::Unsupported(Feature::PlatformHeader)),
            ("hosted", _) => Err(ProblemKind::Unsupported(Feature::HostedHeader)),
            ("interface", _) | ("app", Kind::Text) => Err(Habit::OldHeader.into()),
            ("app", _) => Ok(HeaderKind::App),
            _ => Ok(HeaderKind::Module),
        };
        let kind = kind.map_err(|problem| self.fail(problem, word.span))?;
        let exposes = self.exposed_names()?;
        let has_packages = kind == HeaderKind::App && self.at(Kind::OpenCurly);
        let packages = if has_packages { self.bracketed(Self::package)? } else { &[] };
        if !self.token.starts_line() {
            return Err(self.unexpected(Expected::EndOfLine));
        }
        Ok(Header { kind, exposes, packages, span: self.span_from(word.span) })
    }

    fn exposed_names(&mut self) -> Parse<&'a [Ident<'a>]> {
        if !self.at(Kind::OpenSquare) {
            return Err(self.unexpected(Expected::ExposedList));
        }
        self.bracketed(|parser| match parser.token.kind {
            Kind::Lower | Kind::Upper => Ok(parser.ident()),
            _ => Err(parser.unexpected_start(Expected::ExposedName)),
        })
    }

    fn package(&mut self) -> Parse<Package<'a>> {
        let name = self.field_name()?;
        self.expect(Kind::Colon, Expected::Colon)?;
        let platform = self.at_word("platform") && self.eat(Kind::Lower);
        Ok(Package { name, platform, location: self.plain_string()? })
    }

    /// Reads what follows the word `import`. A mistake after the module's name is reported and
    /// skipped here, so that the module stays in scope.
    pub(super) fn import(&mut self) -> Parse<StatementKind<'a>> {
        let start = self.position;
        self.keyword()?;
        if matches!(self.token.kind, Kind::Text | Kind::OpenTemplate) && self.continues() {
            return self.ingest();
        }
        let (package, module) = self.module_name()?;
        let mut import = Import { package, module, alias: None, exposing: &[] };
        if self.import_clauses(&mut import).is_err() {
            self.skip_statement(start);
        }
        Ok(StatementKind::Import(self.alloc(import)))
    }

    fn module_name(&mut self) -> Parse<(Option<Ident<'a>>, Ident<'a>)> {
        let next = self.peek(1);
        if self.at(Kind::Lower) && next.kind == Kind::DotUpper && next.touches() {
            let package = self.ident();
            let mut module = self.ident();
            module.text = &module.text[1..];
            module.span.start += 1;
            return Ok((Some(package), module));
        }
        Ok((None, self.name(&[Kind::Upper, Kind::QualifiedUpper], Expected::ModuleName)?))
    }

    fn import_clauses(&mut self, import: &mut Import<'a>) -> Parse<()> {
        if self.continues() && matches!(self.token.kind, Kind::OpenCurly | Kind::OpenRound) {
            let (start, is_record) = (self.token.span, self.at(Kind::OpenCurly));
            self.move_to(self.position_after(self.position));
            let kind = match is_record {
                true => ProblemKind::Unsupported(Feature::ModuleParameters),
                false => Habit::Import.into(),
            };
            self.report(kind, self.span_from(start));
        }
        if self.continues() && self.eat(Kind::As) {
            import.alias = Some(self.name(&[Kind::Upper], Expected::ModuleName)?);
        }
        if self.eat_word("exposing") {
            import.exposing = self.exposed_names()?;
        }
        match self.token.kind {
            _ if self.token.starts_line() => Ok(()),
            Kind::Dot => Err(self.fail(Habit::Import, self.token.span)),
            _ => Err(self.unexpected(Expected::EndOfLine)),
        }
    }

    fn ingest(&mut self) -> Parse<StatementKind<'a>> {
        let path_span = self.token.span;
        let path = self.plain_string()?;
        self.expect(Kind::As, Expected::Word("as"))?;
        let name = self.name(&[Kind::Lower], Expected::Name)?;
        let mut annotation = None;
        if self.eat(Kind::Colon) {
            let written = self.annotation()?;
            annotation = Some(self.alloc(written));
        }
        Ok(StatementKind::Ingest(self.alloc(Ingest { path, path_span, name, annotation })))
    }
}
