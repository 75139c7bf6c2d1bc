//! Headers and imports.

use super::Shape;
use crate::parser::{Layout, Parse, Parser};
use crate::token::Kind;
use crate::tree::{
    Expr, ExprKind, FieldType, Header, HeaderKind, Ident, Import, Ingest, Package, Pattern,
    Platform, StatementKind,
};
use crate::{Expected, Habit};

/// What may name a module.
const MODULE_NAMES: &[Kind] = &[Kind::Upper, Kind::QualifiedUpper];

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
        let Ident { text: word, span } = self.ident();
        let kind = match (word, self.token.kind) {
            ("interface", _) | ("app", Kind::Text) | ("package", Kind::Text) => {
                return Err(self.fail(Habit::OldHeader, span));
            }
            ("app", _) => HeaderKind::App,
            ("package", _) => HeaderKind::Package,
            ("platform", _) => HeaderKind::Platform,
            ("hosted", _) => HeaderKind::Hosted,
            _ => HeaderKind::Module,
        };
        let mut header =
            Header { kind, parameters: None, exposes: &[], packages: &[], platform: None, span };
        match kind {
            HeaderKind::Module => {
                header.parameters = self.header_parameters()?;
                header.exposes = self.exposed_names()?;
            }
            HeaderKind::Hosted => header.exposes = self.exposed_names()?,
            HeaderKind::App => {
                header.exposes = self.exposed_names()?;
                if self.at(Kind::OpenCurly) {
                    header.packages = self.packages()?;
                }
            }
            HeaderKind::Package => {
                header.exposes = self.exposed_modules()?;
                header.packages = self.packages()?;
            }
            HeaderKind::Platform => self.platform_header(&mut header)?,
        }
        if !self.token.starts_line() {
            return Err(self.unexpected(Expected::EndOfLine));
        }
        Ok(Header { span: self.span_from(span), ..header })
    }

    /// Reads `{ a, b } ->`, if that is next.
    fn header_parameters(&mut self) -> Parse<Option<&'a Pattern<'a>>> {
        if !self.at(Kind::OpenCurly) {
            return Ok(None);
        }
        let pattern = self.pattern_term()?;
        self.expect(Kind::Arrow, Expected::Word("->"))?;
        Ok(Some(self.alloc(pattern)))
    }

    /// Reads what follows the word `platform` into `header`.
    fn platform_header(&mut self, header: &mut Header<'a>) -> Parse<()> {
        let (name_span, name) = (self.token.span, self.plain_string()?);
        self.expect_word("requires")?;
        let required_types = self.list(Kind::OpenCurly, Expected::Word("{"), |parser| {
            parser.listed_name(&[Kind::Upper], Expected::TypeName)
        })?;
        let required_values = self.list(Kind::OpenCurly, Expected::Word("{"), Self::requirement)?;
        self.expect_word("exposes")?;
        header.exposes = self.exposed_modules()?;
        self.expect_word("packages")?;
        header.packages = self.packages()?;
        self.expect_word("imports")?;
        self.expect(Kind::OpenSquare, Expected::Word("["))?;
        self.expect(Kind::CloseSquare, Expected::Word("]"))?;
        self.expect_word("provides")?;
        let provides = self.list(Kind::OpenSquare, Expected::Word("["), |parser| {
            parser.listed_name(&[Kind::Lower], Expected::Name)
        })?;
        let platform = Platform { name, name_span, required_types, required_values, provides };
        header.platform = Some(self.alloc(platform));
        Ok(())
    }

    fn requirement(&mut self) -> Parse<FieldType<'a>> {
        if self.at(Kind::Lower) && self.peek(1).kind != Kind::Colon {
            self.advance();
            return Err(self.unexpected_start(Expected::Word(":")));
        }
        self.field_type()
    }

    /// Reads a list that starts with `opener`, which is `expected`.
    fn list<T: Copy>(
        &mut self,
        opener: Kind,
        expected: Expected,
        item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<&'a [T]> {
        if self.at(opener) { self.bracketed(item) } else { Err(self.unexpected(expected)) }
    }

    /// Reads an item of such a list that is a name of one of `kinds`.
    fn listed_name(&mut self, kinds: &[Kind], expected: Expected) -> Parse<Ident<'a>> {
        match kinds.contains(&self.token.kind) {
            true => Ok(self.ident()),
            false => Err(self.unexpected_start(expected)),
        }
    }

    fn exposed_names(&mut self) -> Parse<&'a [Ident<'a>]> {
        self.list(Kind::OpenSquare, Expected::ExposedList, |parser| {
            parser.listed_name(&[Kind::Lower, Kind::Upper], Expected::ExposedName)
        })
    }

    fn exposed_modules(&mut self) -> Parse<&'a [Ident<'a>]> {
        self.list(Kind::OpenSquare, Expected::Word("["), |parser| {
            parser.listed_name(MODULE_NAMES, Expected::ModuleName)
        })
    }

    fn packages(&mut self) -> Parse<&'a [Package<'a>]> {
        self.list(Kind::OpenCurly, Expected::Word("{"), |parser| {
            let name = parser.field_name()?;
            parser.expect(Kind::Colon, Expected::Colon)?;
            let platform = parser.at_word("platform") && parser.eat(Kind::Lower);
            let (location_span, location) = (parser.token.span, parser.plain_string()?);
            Ok(Package { name, platform, location, location_span })
        })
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
        let mut import = Import { package, module, arguments: None, alias: None, exposing: &[] };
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
        Ok((None, self.name(MODULE_NAMES, Expected::ModuleName)?))
    }

    fn import_clauses(&mut self, import: &mut Import<'a>) -> Parse<()> {
        if self.continues() && self.at(Kind::OpenCurly) {
            import.arguments = Some(self.import_arguments());
        } else if self.continues() && self.at(Kind::OpenRound) {
            let start = self.token.span;
            self.move_to(self.position_after(self.position));
            self.report(Habit::Import, self.span_from(start));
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

    /// Reads a record literal. One with a mistake is skipped, and comes out as an error node.
    fn import_arguments(&mut self) -> &'a Expr<'a> {
        let (start, opener) = (self.position, self.token);
        let fields = self.nested(|parser| parser.bracketed(|parser| parser.field(&[Kind::Lower])));
        let arguments = match fields {
            Ok(fields) => {
                Expr { kind: ExprKind::Record(fields), span: self.span_from(opener.span) }
            }
            Err(_) => {
                self.skip_until(start, |parser, position| {
                    opener.closed_at().is_some()
                        || !parser.token_at(position).reaches(opener.indent + 1)
                });
                self.error_expr(start)
            }
        };
        self.alloc(arguments)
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
