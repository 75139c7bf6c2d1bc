//! Written types, and the clauses that follow them.
//!
//! A comma separates both parameters and items, and only a later arrow tells which: `(a, b)` is
//! a tuple and `(a, b -> c)` a function. So types are gathered until an arrow claims them.

use super::Shape;
use crate::parser::{Layout, Nodes, Parse, Parser};
use crate::token::Kind;
use crate::tree::{
    Annotation, Constraint, ExprKind, FieldType, Ident, Implementation, Implements, Path, TagType,
    Type, TypeKind,
};
use crate::{Expected, Habit};

impl<'a> Parser<'a, '_> {
    /// Reads a type and its `where` clause.
    pub(super) fn annotation(&mut self) -> Parse<Annotation<'a>> {
        let body =
            self.with_layout(self.annotation_layout(), |parser| parser.function_type(|_| true))?;
        let mut constraints = Nodes::new();
        if self.eat_word("where") {
            constraints.push(self.constraint()?);
            while self.eat(Kind::Comma) {
                constraints.push(self.constraint()?);
            }
        }
        Ok(Annotation::new(body, self.slice(&constraints)))
    }

    /// The layout for the type at the cursor. It may start a line at any column, unless that line
    /// is plainly the next statement.
    fn annotation_layout(&self) -> Layout {
        let is_outside = !self.token.reaches(self.layout.joining)
            && (self.token.kind.starts_term() || self.at(Kind::STAR))
            && matches!(self.shape_at(self.position), Shape::Branch | Shape::Other);
        if is_outside { Layout { joining: self.token.indent, ..self.layout } } else { self.layout }
    }

    fn constraint(&mut self) -> Parse<Constraint<'a>> {
        let variable = self.name(&[Kind::Lower], Expected::Name)?;
        self.expect_word("implements")?;
        let mut abilities = Nodes::new();
        loop {
            if !self.continues() {
                return Err(self.missing(Expected::Ability));
            }
            abilities.push(self.ability()?);
            if !self.eat(Kind::Ampersand) {
                return Ok(Constraint { variable, abilities: self.slice(&abilities) });
            }
        }
    }

    fn ability(&mut self) -> Parse<Path<'a>> {
        match self.token.kind {
            Kind::Upper | Kind::QualifiedUpper => Ok(self.path()),
            _ => Err(self.unexpected_start(Expected::Ability)),
        }
    }

    /// Reads an opaque type's `implements [...]`, if it has one.
    pub(super) fn implements(&mut self) -> Parse<&'a [Implements<'a>]> {
        if !self.eat_word("implements") {
            return Ok(&[]);
        }
        if !self.at(Kind::OpenSquare) {
            return Err(self.unexpected(Expected::AbilityList));
        }
        self.bracketed(|parser| {
            let ability = parser.ability()?;
            let is_custom = parser.at(Kind::OpenCurly);
            let custom = is_custom.then(|| parser.bracketed(Self::implementation)).transpose()?;
            Ok(Implements { ability, custom })
        })
    }

    fn implementation(&mut self) -> Parse<Implementation<'a>> {
        let member = self.field_name()?;
        let mut implementation = Implementation { member, function: member, expression: None };
        if self.eat(Kind::Colon) {
            let written = self.expr()?;
            match written.kind {
                ExprKind::Variable(text) => {
                    implementation.function = Ident { text, span: written.span };
                }
                _ => implementation.expression = Some(self.alloc(written)),
            }
        }
        Ok(implementation)
    }

    pub(super) fn field_name(&mut self) -> Parse<Ident<'a>> {
        match self.token.kind {
            Kind::Lower => Ok(self.ident()),
            _ => Err(self.unexpected_start(Expected::FieldName)),
        }
    }

    /// Reads a type that may be a function. At each comma, `has_more` says whether a parameter
    /// follows it.
    fn function_type(&mut self, has_more: impl Fn(&Self) -> bool) -> Parse<Type<'a>> {
        let mut parameters = Nodes::from_slice(&[self.next_type()?]);
        while self.at(Kind::Comma) && has_more(self) {
            self.advance();
            if !self.at_arrow() {
                parameters.push(self.next_type()?);
            }
        }
        match (self.at_arrow(), parameters.as_slice()) {
            (true, _) => self.function_result(&parameters),
            (false, [only]) => Ok(*only),
            (false, _) => Err(self.missing(Expected::TypeArrow)),
        }
    }

    fn at_arrow(&self) -> bool {
        matches!(self.token.kind, Kind::Arrow | Kind::FatArrow)
    }

    /// Reads the arrow and the result that follow `parameters`, of which there is at least one.
    fn function_result(&mut self, parameters: &[Type<'a>]) -> Parse<Type<'a>> {
        let effectful = self.advance().kind == Kind::FatArrow;
        let result = self.next_type()?;
        if self.at_arrow() {
            return Err(self.fail(Habit::CurriedType, self.token.span));
        }
        let span = self.span_from(parameters[0].span);
        let (parameters, result) = (self.slice(parameters), self.alloc(result));
        Ok(Type { kind: TypeKind::Function { parameters, result, effectful }, span })
    }

    /// Reads the type after a colon, a comma or an arrow.
    fn next_type(&mut self) -> Parse<Type<'a>> {
        if !self.token.reaches(self.layout.joining) {
            return Err(self.missing(Expected::Type));
        }
        self.applied_type()
    }

    /// Reads a type in which a name may take arguments.
    fn applied_type(&mut self) -> Parse<Type<'a>> {
        let first = self.token;
        let body = if matches!(first.kind, Kind::Upper | Kind::QualifiedUpper) {
            let head = self.path();
            let kind =
                TypeKind::Apply { head: self.alloc(head), arguments: self.type_arguments()? };
            Type { kind, span: self.span_from(first.span) }
        } else {
            self.type_term()?
        };
        if !(self.continues() && self.eat(Kind::As)) {
            return Ok(body);
        }
        let name = self.name(&[Kind::Upper], Expected::TypeName)?;
        let parameters = self.type_parameters();
        let kind = TypeKind::As { body: self.alloc(body), name: self.alloc(name), parameters };
        Ok(Type { kind, span: self.span_from(first.span) })
    }

    /// Reads the variables after the name of a type that is being declared.
    pub(super) fn type_parameters(&mut self) -> &'a [Ident<'a>] {
        let mut parameters = Nodes::new();
        while matches!(self.token.kind, Kind::Lower | Kind::Underscore) && self.at_type_argument() {
            parameters.push(self.ident());
        }
        self.slice(&parameters)
    }

    fn type_arguments(&mut self) -> Parse<&'a [Type<'a>]> {
        let mut arguments = Nodes::new();
        while self.at_type_argument() {
            arguments.push(self.type_term()?);
        }
        Ok(self.slice(&arguments))
    }

    fn at_type_argument(&self) -> bool {
        let starts_type = match self.token.kind {
            Kind::Lower => {
                let is_clause = matches!(self.text_of(self.token), "where" | "implements");
                let is_defined = self.token.starts_line() && self.peek(1).kind == Kind::Equals;
                !is_clause && !is_defined
            }
            Kind::Upper | Kind::QualifiedUpper | Kind::Underscore | Kind::STAR => true,
            kind => kind.opens().is_some(),
        };
        starts_type && self.continues()
    }

    fn type_term(&mut self) -> Parse<Type<'a>> {
        let first = self.token;
        let kind = match first.kind {
            Kind::Lower => TypeKind::Variable(self.ident().text),
            Kind::Upper | Kind::QualifiedUpper => {
                let head = self.path();
                TypeKind::Apply { head: self.alloc(head), arguments: &[] }
            }
            Kind::Underscore | Kind::STAR => match self.advance().kind {
                Kind::Underscore => TypeKind::Inferred,
                _ => TypeKind::Wildcard,
            },
            Kind::OpenSquare => self.nested(|parser| {
                let tags = parser.bracketed(Self::tag_type)?;
                Ok(TypeKind::Union { tags, rest: parser.extension()? })
            })?,
            Kind::OpenCurly => self.nested(|parser| {
                let fields = parser.bracketed(Self::field_type)?;
                Ok(TypeKind::Record { fields, rest: parser.extension()? })
            })?,
            Kind::OpenRound => self.nested(Self::parenthesized_type)?,
            _ => return Err(self.unexpected_start(Expected::Type)),
        };
        Ok(Type { kind, span: self.span_from(first.span) })
    }

    /// Reads the type that touches a closing bracket, if one does.
    fn extension(&mut self) -> Parse<Option<&'a Type<'a>>> {
        if !self.token.touches() || !self.at_type_argument() {
            return Ok(None);
        }
        let rest = self.type_term()?;
        Ok(Some(self.alloc(rest)))
    }

    fn parenthesized_type(&mut self) -> Parse<TypeKind<'a>> {
        let opener = self.token;
        let mut elements = Nodes::new();
        // The elements before this are functions, which no later arrow takes as parameters.
        let mut claimed = 0;
        self.bracketed(|parser| {
            elements.push(parser.applied_type()?);
            if parser.at_arrow() {
                let function = parser.function_result(&elements[claimed..])?;
                elements.truncate(claimed);
                elements.push(function);
                claimed += 1;
            }
            Ok(())
        })?;
        // Parentheses around one type only group it, unless a variable extends them: `(a)*`.
        let is_extended = self.token.touches()
            && matches!(self.token.kind, Kind::STAR | Kind::Underscore | Kind::Lower);
        match elements.as_slice() {
            [] => Err(self.unit(opener)),
            [only] if !is_extended => Ok(only.kind),
            _ => Ok(TypeKind::Tuple { elements: self.slice(&elements), rest: self.extension()? }),
        }
    }

    fn tag_type(&mut self) -> Parse<TagType<'a>> {
        if !self.at(Kind::Upper) {
            return Err(self.unexpected_start(Expected::Tag));
        }
        Ok(TagType { name: self.ident(), payloads: self.type_arguments()? })
    }

    pub(super) fn field_type(&mut self) -> Parse<FieldType<'a>> {
        let layout = Layout { joining: self.token.indent.min(1), ..self.layout };
        let name = self.field_name()?;
        let optional = self.eat(Kind::DOUBLE_QUESTION) || self.eat(Kind::QUESTION);
        if !optional {
            self.expect(Kind::Colon, Expected::Colon)?;
        }
        let value = self.with_layout(layout, |parser| parser.function_type(Self::has_parameter))?;
        Ok(FieldType { name, value, optional })
    }

    /// Whether the comma at the cursor, in a record type, comes before a parameter and not a field.
    fn has_parameter(&self) -> bool {
        let next = self.peek(1);
        let is_field =
            matches!(self.peek(2).kind, Kind::Colon | Kind::QUESTION | Kind::DOUBLE_QUESTION);
        !is_field && next.kind.closes().is_none() && next.reaches(1)
    }
}
