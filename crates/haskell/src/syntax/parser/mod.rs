//! A recursive-descent parser (Report, section 10.5), which never backs up.
//!
//! This file is the stream of tokens that the grammar reads, and its errors. `layout` decides
//! where blocks end.

mod declaration;
mod expression;
mod layout;
mod module;
mod synonym;
mod types;

use lamella_source::{Diagnostic, Span, deeper, describe};

use self::layout::Layout;
use super::ast::{Identifier, Literal, Module, Reference, Statement};
use super::error::{Advice, SyntaxError};
use super::lexer::{Lexer, Payload};
use super::token::{Kind, Token};
use crate::extension::{Extension, Extensions};
use crate::name::Global;

/// How deep brackets, blocks and types may nest. The length of a chain or a list is not nesting.
const MAX_DEPTH: usize = 250_000;

type Parsed<T> = Result<T, Diagnostic>;

pub fn parse(lexer: Lexer, extensions: Extensions) -> Parsed<Module> {
    Parser::new(lexer, extensions).module()
}

/// One statement, as in a `do`, that is all of the text.
pub fn parse_statement(lexer: Lexer, extensions: Extensions) -> Parsed<Statement> {
    let mut parser = Parser::new(lexer, extensions);
    let statement = parser.statement()?;
    match parser.peek() {
        Kind::EndOfFile => Ok(statement),
        _ => Err(parser.unexpected()),
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    extensions: Extensions,
    /// The next token of the text. Layout may have put another before it: see [`Parser::peek`].
    token: Token<'a>,
    payload: Payload,
    following: (Token<'a>, Payload),
    /// The span of the last token that was consumed.
    previous: Span,
    layout: Layout,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(mut lexer: Lexer<'a>, extensions: Extensions) -> Parser<'a> {
        let (token, payload) = lexer.next();
        Parser {
            following: lexer.next(),
            lexer,
            extensions,
            token,
            payload,
            previous: token.span,
            layout: Layout::default(),
            depth: 0,
        }
    }

    fn peek(&self) -> Kind {
        self.layout.inserted(&self.token).unwrap_or(self.token.kind)
    }

    fn at(&self, kind: Kind) -> bool {
        self.peek() == kind
    }

    /// Whether the next token is this word or operator, which is not reserved.
    fn at_text(&self, text: &str) -> bool {
        self.token.text == text && self.peek() == self.token.kind
    }

    /// Consumes the next token of the text.
    fn advance(&mut self) -> Token<'a> {
        let token = self.token;
        (self.token, self.payload) = std::mem::replace(&mut self.following, self.lexer.next());
        self.previous = token.span;
        self.layout.pass(&token, &self.token);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        self.at(kind).then(|| self.advance()).is_some()
    }

    fn eat_text(&mut self, text: &str) -> bool {
        self.at_text(text).then(|| self.advance()).is_some()
    }

    fn eat_literal(&mut self) -> Option<Literal> {
        if !self.at(Kind::Literal) {
            return None;
        }
        let payload = std::mem::replace(&mut self.payload, Payload::None);
        self.advance();
        match payload {
            Payload::Literal(literal) => Some(literal),
            Payload::None | Payload::Error(_) => None,
        }
    }

    /// Consumes a token of a kind, which is called `what` if it is missing.
    fn take(&mut self, kind: Kind, what: &str) -> Parsed<Token<'a>> {
        if self.at(kind) {
            return Ok(self.advance());
        }
        Err(self.expected(what))
    }

    /// Consumes a keyword or a mark.
    fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if self.eat(kind) {
            return Ok(());
        }
        let advice = match (kind, self.peek()) {
            (Kind::Arrow, Kind::Equals) | (Kind::Equals, Kind::Arrow) => {
                Some(Advice::ArrowOrEquals)
            }
            (Kind::Then, Kind::Equals) => Some(Advice::Comparison),
            (Kind::Else, _) if self.token.kind != Kind::Else => Some(Advice::MissingElse),
            _ => None,
        };
        Err(self.advised(&format!("`{}`", spelling(kind)), advice))
    }

    /// Consumes the bracket that matches `opening`.
    fn close(&mut self, opening: Token) -> Parsed<()> {
        let closing = match opening.kind {
            Kind::OpenParenthesis => Kind::CloseParenthesis,
            Kind::OpenBracket => Kind::CloseBracket,
            _ => Kind::CloseBrace,
        };
        let (open, close) = (spelling(opening.kind), spelling(closing));
        match self.peek() {
            kind if kind == closing => self.expect(closing),
            Kind::NextItem | Kind::EndOfBlock | Kind::EndOfFile => {
                let advice = (self.token.kind == closing || self.token.kind == Kind::Comma)
                    .then_some(Advice::IndentMore);
                Err(SyntaxError::Unclosed(open, close, advice).at(opening.span))
            }
            Kind::CloseParenthesis | Kind::CloseBracket | Kind::CloseBrace => {
                Err(self.advised(&format!("`{close}`"), Some(Advice::OpenBracket(open))))
            }
            _ => self.expect(closing),
        }
    }

    /// One or more of `item`, with a `separator` between each two.
    fn separated<T>(
        &mut self,
        separator: Kind,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `(item, …)`, perhaps with no items.
    fn parenthesised_list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.take(Kind::OpenParenthesis, "`(`")?;
        let items = match self.peek() {
            Kind::CloseParenthesis => Vec::new(),
            _ => self.separated(Kind::Comma, item)?,
        };
        self.close(opening)?;
        Ok(items)
    }

    /// Every cycle of calls in the parser goes through here.
    fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return Err(SyntaxError::Nesting(MAX_DEPTH).at(self.token.span));
        }
        self.depth += 1;
        let result = deeper(|| body(self));
        self.depth -= 1;
        result
    }

    /// The span from `start` to the end of the last token.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous)
    }

    fn require(&self, extension: Extension, what: &'static str, span: Span) -> Parsed<()> {
        if self.extensions.has(extension) {
            return Ok(());
        }
        Err(SyntaxError::Needs(what, extension).at(span))
    }

    fn unsupported<T>(&self, what: &'static str, extension: &'static str) -> Parsed<T> {
        Err(SyntaxError::Unsupported(what, extension).at(self.token.span))
    }

    /// A word of one kind, or an operator of the other in parentheses.
    fn name(&mut self, word: Kind, operator: Kind, what: &str) -> Parsed<Reference> {
        if !self.at(Kind::OpenParenthesis) {
            return Ok(self.take(word, what)?.reference());
        }
        let opening = self.advance();
        let reference = self.take(operator, "an operator")?.reference();
        self.close(opening)?;
        Ok(reference)
    }

    fn variable(&mut self) -> Parsed<Reference> {
        self.name(Kind::Variable, Kind::VariableOperator, "a variable")
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.advised(what, None)
    }

    fn advised(&self, what: &str, advice: Option<Advice>) -> Diagnostic {
        self.refuse(advice, |found, advice| {
            SyntaxError::Expected(what.into(), found, advice)
        })
    }

    /// Refuses the next token, where no one thing was expected.
    fn unexpected(&self) -> Diagnostic {
        self.refuse(None, SyntaxError::Unexpected)
    }

    fn refuse(
        &self,
        advice: Option<Advice>,
        error: impl FnOnce(String, Option<Advice>) -> SyntaxError,
    ) -> Diagnostic {
        if let Payload::Error(error) = &self.payload {
            return error.clone();
        }
        let (text, mut span) = (self.token.text, self.token.span);
        let found = match self.peek() {
            Kind::NextItem | Kind::EndOfBlock | Kind::EndOfFile => {
                span = self.previous;
                span.start = span.end;
                let what = if text.is_empty() { "file" } else { "line" };
                format!("the end of the {what}")
            }
            _ if let Ok(character) = text.parse() => describe(character),
            _ => format!("`{}`", &text[..text.floor_char_boundary(40)]),
        };
        error(found, advice.or_else(|| self.advice())).at(span)
    }
}

fn spelling(kind: Kind) -> &'static str {
    kind.spelling()
        .expect("only reserved tokens are asked for by kind")
}

fn unqualified(reference: Reference) -> Parsed<Identifier> {
    let error = || SyntaxError::Qualified(reference).at(reference.span);
    reference.unqualified().ok_or_else(error)
}

/// A use of an entity with special syntax.
fn built_in(span: Span, global: Global) -> Reference {
    let name = global.name;
    Identifier { span, name }.into()
}

fn tuple(span: Span, size: usize) -> Parsed<Global> {
    if size > Global::MAX_TUPLE {
        return Err(SyntaxError::TupleSize.at(span));
    }
    Ok(Global::tuple(size))
}
