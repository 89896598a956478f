//! The parser for `.lam` files.
//!
//! ```text
//! term = atom* (atom | lambda | let)
//! atom = name | "(" term ")"
//! lambda = ("\" | "λ") (name+ "." | name) term
//! let = "let" (name "=" term ";")* [name "=" term] "in" term
//! ```

use std::sync::Arc;

use lamella_source::{Comments, Cursor, Diagnostic, Nesting, Span, deeper};
use rustc_hash::FxHashMap;

use super::{Binder, Node, NodeId, Term};

type Parsed<T> = Result<T, Diagnostic>;

pub fn parse(text: &str) -> Parsed<Term> {
    let mut parser = Parser::new(start(text));
    parser.term()?;
    parser.end().map(|()| parser.term)
}

/// `name = value`, as text, with the names that are free in the value.
pub struct Definition {
    pub name: String,
    pub value: String,
    pub uses: Vec<String>,
}

/// The definitions that a text starts with, whose `let` may be left out, and the term that they are
/// for, if there is one. That has no name.
pub fn parse_definitions(text: &str) -> Parsed<(Vec<Definition>, Option<Definition>)> {
    let (mut parser, mut definitions) = (Parser::new(start(text)), Vec::new());
    let define = |parser: &mut Parser, name: &str| {
        *parser = Parser::new(parser.cursor.clone());
        let start = parser.cursor.ahead(0);
        parser.term()?;
        let Span { start, end } = parser.cursor.since(start);
        Parsed::Ok(Definition {
            name: name.to_owned(),
            value: text[start as usize..end as usize].to_owned(),
            uses: parser.term.free_names(),
        })
    };
    let at_definition = |parser: &Parser| {
        let mut ahead = parser.cursor.clone();
        name(&mut ahead).is_some() && ahead.eat("=")
    };
    while parser.keyword("let") || definitions.is_empty() && at_definition(&parser) {
        let mut expected = "a definition or `in`";
        while let Some((name, _)) = name(&mut parser.cursor) {
            parser.cursor.expect("=")?;
            definitions.push(define(&mut parser, name)?);
            if !parser.cursor.eat(";") {
                expected = "`;` or `in`";
                break;
            }
        }
        if parser.cursor.at_end() {
            return Ok((definitions, None));
        }
        parser.expect_in(expected)?;
    }
    if definitions.is_empty() && parser.cursor.at_end() {
        return Ok((definitions, None));
    }
    let term = define(&mut parser, "")?;
    parser.end().map(|()| (definitions, Some(term)))
}

fn start(text: &str) -> Cursor<'_> {
    let comments = Comments {
        line: "--",
        block: false,
    };
    Cursor::new(text, comments)
}

fn word<'a>(cursor: &Cursor<'a>) -> &'a str {
    cursor.peek_while(|c| (c.is_alphanumeric() && c != 'λ') || c == '_' || c == '\'')
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Option<(&'a str, Span)> {
    match word(cursor) {
        "" | "let" | "in" => None,
        name => Some((name, cursor.advance(name.len()))),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    nesting: Nesting,
    term: Term,
    /// For each name, its shared copy and its binders, the innermost last.
    scope: FxHashMap<&'a str, (Arc<str>, Vec<Binder>)>,
    used: Vec<bool>,
}

impl<'a> Parser<'a> {
    fn new(cursor: Cursor<'a>) -> Parser<'a> {
        Parser {
            cursor,
            nesting: Nesting::default(),
            term: Term::default(),
            scope: FxHashMap::default(),
            used: Vec::new(),
        }
    }

    fn end(&self) -> Parsed<()> {
        match self.cursor.at_end() {
            true => Ok(()),
            false => Err(self.cursor.expected("an argument or the end of the file")),
        }
    }

    fn expect_in(&mut self, expected: &str) -> Parsed<()> {
        if !self.keyword("in") {
            let error = self.cursor.expected(expected);
            return Err(match self.cursor.eat("=") {
                true => error.help("the definition before this one needs a `;` at its end"),
                false => error,
            });
        }
        Ok(())
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        word(&self.cursor) == keyword && self.cursor.eat(keyword)
    }

    fn bind(&mut self, (name, span): (&'a str, Span)) -> Binder {
        let entry = self.scope.entry(name);
        let (shared, binders) = entry.or_insert_with(|| (name.into(), Vec::new()));
        let binder = self.term.binder(shared.clone(), span);
        binders.push(binder);
        self.used.push(false);
        binder
    }

    fn unbind(&mut self, name: &str) {
        if let Some((_, binders)) = self.scope.get_mut(name) {
            binders.pop();
        }
    }

    fn variable(&mut self, (name, span): (&'a str, Span)) -> Parsed<NodeId> {
        let bound = self
            .scope
            .get(name)
            .and_then(|(_, all)| all.last().copied());
        let binder = bound.unwrap_or_else(|| {
            let binder = self.bind((name, span));
            self.term.free.push(binder);
            binder
        });
        self.used[binder.index()] = true;
        self.term.try_add(Node::Var(binder), span)
    }

    fn term(&mut self) -> Parsed<NodeId> {
        let start = self.cursor.ahead(0);
        self.nesting.enter(start)?;
        let term = deeper(|| self.application(start))?;
        self.nesting.leave(1);
        Ok(term)
    }

    fn application(&mut self, start: Span) -> Parsed<NodeId> {
        let head = self.operand()?;
        let mut term = head.ok_or_else(|| self.cursor.expected("a term"))?;
        while let Some(argument) = self.operand()? {
            let span = self.cursor.since(start);
            term = self.term.try_add(Node::Apply(term, argument), span)?;
        }
        Ok(term)
    }

    fn operand(&mut self) -> Parsed<Option<NodeId>> {
        let start = self.cursor.ahead(1);
        if let Some(name) = name(&mut self.cursor) {
            self.variable(name).map(Some)
        } else if self.cursor.eat("(") {
            let term = self.term()?;
            self.cursor.close(")", start).map(|()| Some(term))
        } else if self.cursor.eat("\\") || self.cursor.eat("λ") {
            self.lambda(start).map(Some)
        } else if self.keyword("let") {
            self.definitions().map(Some)
        } else {
            Ok(None)
        }
    }

    fn lambda(&mut self, start: Span) -> Parsed<NodeId> {
        let first = name(&mut self.cursor);
        let mut names = vec![first.ok_or_else(|| self.cursor.expected("a variable to bind"))?];
        // Further names are binders if a dot follows them, and the start of the body if not.
        let mut ahead = self.cursor.clone();
        while name(&mut ahead).is_some() {}
        if ahead.eat(".") {
            names.extend(std::iter::from_fn(|| name(&mut self.cursor)));
            self.cursor = ahead;
        }
        let binders: Vec<_> = names.iter().map(|&name| self.bind(name)).collect();
        let mut term = self.term()?;
        for (&(name, _), binder) in names.iter().zip(binders).rev() {
            self.unbind(name);
            term = (self.term).try_add(Node::Lambda(binder, term), self.cursor.since(start))?;
        }
        Ok(term)
    }

    fn definitions(&mut self) -> Parsed<NodeId> {
        let mut definitions = Vec::new();
        let mut expected = "a definition or `in`";
        while let Some(name) = name(&mut self.cursor) {
            self.cursor.expect("=")?;
            let itself = self.bind(name);
            let mut value = self.term()?;
            self.unbind(name.0);
            if self.used[itself.index()] {
                value = (self.term).try_add(Node::Fix(itself, value), self.term.span(value))?;
            }
            definitions.push((name, self.bind(name), value));
            if !self.cursor.eat(";") {
                expected = "`;` or `in`";
                break;
            }
        }
        self.expect_in(expected)?;
        let mut term = self.term()?;
        for ((name, start), binder, value) in definitions.into_iter().rev() {
            self.unbind(name);
            let span = self.cursor.since(start);
            let function = self.term.try_add(Node::Lambda(binder, term), span)?;
            term = self.term.try_add(Node::Apply(function, value), span)?;
        }
        Ok(term)
    }
}
