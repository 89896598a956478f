//! The parser for `.pcf` and `.ia` files, which resolves names and expands to the core as it reads.
//!
//! A form that starts with a keyword or a lambda may stand wherever an operand may, and takes what
//! it can to its right.

use std::sync::Arc;

use lamella_source::{Comments, Cursor, Diagnostic, Nesting, Span, deeper};
use lamella_stg::IBig;
use rustc_hash::FxHashMap;

use super::infer::{Annotations, infer};
use super::syntax::{LOOP, Precedence};
use super::{Binder, Language, Node, NodeId, Operator, Program, Type, TypeId};

/// How many nodes the core of a program may have.
pub const MAX_NODES: usize = 16_000_000;

/// How many digits a literal may have.
pub const MAX_DIGITS: usize = 1_000_000;

const KEYWORDS: [&str; 14] = [
    "do", "else", "fst", "if", "ifz", "in", "let", "newvar", "print", "rec", "skip", "snd", "then",
    "while",
];

/// A symbol stands before any that is a prefix of it.
const OPERATORS: [Operator; 11] = {
    use Operator::*;
    [
        Add,
        Subtract,
        Multiply,
        Divide,
        Modulo,
        LessOrEqual,
        Less,
        Equal,
        NotEqual,
        GreaterOrEqual,
        Greater,
    ]
};

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("`{0}` is not part of PCF")]
    Imperative(&'static str),
    #[error("the program is too large: it has more than {MAX_NODES} nodes")]
    TooLarge,
    #[error("this literal has more than {MAX_DIGITS} digits")]
    TooLong,
}

type Parsed<T> = Result<T, Diagnostic>;

/// Reads a program and checks its types.
pub fn parse(text: &str, language: Language) -> Parsed<Program> {
    let comments = Comments {
        line: "--",
        block: false,
    };
    let mut parser = Parser {
        cursor: Cursor::new(text, comments),
        nesting: Nesting::default(),
        program: Program::new(language),
        annotations: Annotations::default(),
        scope: FxHashMap::default(),
        bound: Vec::new(),
        defining: Vec::new(),
    };
    parser.expression(Precedence::Sequence)?;
    if !parser.cursor.at_end() {
        return Err(parser.expected("an operator or the end of the file"));
    }
    infer(&mut parser.program, &parser.annotations)?;
    Ok(parser.program)
}

#[derive(Clone, Copy)]
enum Infix {
    Sequence,
    Assign,
    Or,
    And,
    Operator(Operator),
}

type Name<'a> = (&'a str, Span);

struct Parser<'a> {
    cursor: Cursor<'a>,
    nesting: Nesting,
    program: Program,
    annotations: Annotations,
    /// For each name, its shared copy and its places in `bound`, the innermost last.
    scope: FxHashMap<&'a str, (Arc<str>, Vec<usize>)>,
    /// The binders in scope, the innermost last.
    bound: Vec<(&'a str, Binder)>,
    /// The names whose definitions are being read.
    defining: Vec<&'a str>,
}

/// Tokens, scope and the building of nodes.
impl<'a> Parser<'a> {
    fn word(&self) -> &'a str {
        (self.cursor).peek_while(|c| (c.is_alphanumeric() && c != 'λ') || c == '_' || c == '\'')
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        self.word() == keyword && self.cursor.eat(keyword)
    }

    fn expect_keyword(&mut self, keyword: &str) -> Parsed<()> {
        match self.keyword(keyword) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{keyword}`"))),
        }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let error = self.cursor.expected(what);
        match self.cursor.rest().as_bytes() {
            [b'-', b'>', ..] => error.help("a function is written `\\x. body`"),
            [b'-', ..] => error.help("a negative number is written `0 - n`"),
            [b'=', ..] if self.program.language == Language::Algol => {
                error.help("`==` compares, and `:=` assigns")
            }
            [b'=', ..] => error.help("`==` compares"),
            _ => error,
        }
    }

    /// Consumes `token`, which comes next and which only Algol has.
    fn imperative(&mut self, token: &'static str) -> Parsed<()> {
        let span = self.cursor.advance(token.len());
        match self.program.language {
            Language::Algol => Ok(()),
            Language::Pcf => Err(Diagnostic::at(span, Fault::Imperative(token))
                .help("variables and commands belong to Idealized Algol, in a `.ia` file")),
        }
    }

    fn name(&mut self) -> Option<Name<'a>> {
        let word = self.word();
        let is_name = word.starts_with(|c: char| c.is_alphabetic() || c == '_');
        (is_name && !KEYWORDS.contains(&word)).then(|| (word, self.cursor.advance(word.len())))
    }

    fn new_name(&mut self) -> Parsed<Name<'a>> {
        self.name().ok_or_else(|| match self.word() {
            word if KEYWORDS.contains(&word) => {
                (self.expected("a name")).help(format!("`{word}` is a keyword"))
            }
            _ => self.expected("a name"),
        })
    }

    fn innermost(&self) -> Option<Binder> {
        self.bound.last().map(|&(_, binder)| binder)
    }

    fn bind(&mut self, (name, span): Name<'a>) {
        let outer = self.innermost();
        let entry = self.scope.entry(name);
        let (shared, places) = entry.or_insert_with(|| (name.into(), Vec::new()));
        places.push(self.bound.len());
        let binder = self.program.binder(shared.clone(), span, outer);
        self.bound.push((name, binder));
    }

    /// Ends the scope of the innermost binder, with the node that binds it in `body`.
    fn unbind(
        &mut self,
        node: fn(Binder, NodeId) -> Node,
        body: NodeId,
        start: Span,
    ) -> Parsed<NodeId> {
        let (name, binder) = self.bound.pop().expect("a binder is in scope");
        self.scope.entry(name).and_modify(|(_, places)| {
            places.pop();
        });
        self.add(node(binder, body), start)
    }

    fn variable(&mut self, (name, span): Name<'a>) -> Parsed<NodeId> {
        let Some(&place) = self.scope.get(name).and_then(|(_, places)| places.last()) else {
            let known = self.bound.iter().map(|&(other, _)| other).chain(KEYWORDS);
            let error = Diagnostic::unbound(span, name, known);
            return Err(match self.defining.contains(&name) {
                true => error.help("a definition that uses itself starts with `let rec`"),
                false => error,
            });
        };
        let index = (self.bound.len() - 1 - place) as u32;
        self.add(Node::Var(self.bound[place].1, index), span)
    }

    /// Adds a node that reaches from `start` to the last token.
    fn add(&mut self, node: Node, start: Span) -> Parsed<NodeId> {
        if self.program.nodes().len() >= MAX_NODES {
            return Err(Diagnostic::new(Fault::TooLarge));
        }
        let (span, scope) = (self.cursor.since(start), self.innermost());
        Ok(self.program.add(node, span, scope))
    }

    fn integer(&mut self, value: IBig, start: Span) -> Parsed<NodeId> {
        let constant = self.program.constant(value);
        self.add(Node::Const(constant), start)
    }

    fn choice(&mut self, test: NodeId, zero: NodeId, other: NodeId, start: Span) -> Parsed<NodeId> {
        let pair = self.add(Node::Pair(zero, other), start)?;
        self.add(Node::Ifz(test, pair), start)
    }

    /// 0 if `node` is zero, and else 1.
    fn truth(&mut self, node: NodeId) -> Parsed<NodeId> {
        if let Node::Operate(operator, ..) = self.program[node]
            && operator.precedence() == Precedence::Comparison
        {
            return Ok(node);
        }
        let start = self.program.span(node);
        let zero = self.integer(IBig::ZERO, start)?;
        self.add(Node::Operate(Operator::NotEqual, node, zero), start)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nesting.enter(self.cursor.ahead(0))?;
        let parsed = deeper(|| parse(self))?;
        self.nesting.leave(1);
        Ok(parsed)
    }
}

/// The grammar.
impl Parser<'_> {
    /// An expression whose operators are no looser than `loosest`.
    fn expression(&mut self, loosest: Precedence) -> Parsed<NodeId> {
        let start = self.cursor.ahead(0);
        let mut left = self.required_operand()?;
        let mut levels = 0;
        loop {
            left = if let Some(argument) = self.operand()? {
                self.add(Node::Apply(left, argument), start)?
            } else if let Some((infix, right)) = self.infix(loosest)? {
                let right = self.nested(|parser| parser.expression(right))?;
                self.combine(infix, left, right, start)?
            } else {
                self.nesting.leave(levels);
                return Ok(left);
            };
            self.nesting.enter(start)?;
            levels += 1;
        }
    }

    /// Consumes an operator no looser than `loosest`. Gives it with the row of its right operand.
    fn infix(&mut self, loosest: Precedence) -> Parsed<Option<(Infix, Precedence)>> {
        let rest = self.cursor.rest();
        let others = [
            (";", Infix::Sequence, Precedence::Sequence),
            (":=", Infix::Assign, Precedence::Assignment),
            ("||", Infix::Or, Precedence::Or),
            ("&&", Infix::And, Precedence::And),
        ];
        let operators = OPERATORS.iter();
        let operators = operators.map(|&it| (it.symbol(), Infix::Operator(it), it.precedence()));
        let found = (others.into_iter().chain(operators)).find(|row| rest.starts_with(row.0));
        let Some((symbol, infix, precedence)) = found.filter(|row| row.2 >= loosest) else {
            return Ok(None);
        };
        if let Infix::Sequence | Infix::Assign = infix {
            self.imperative(symbol)?;
            return Ok(Some((infix, precedence)));
        }
        self.cursor.advance(symbol.len());
        Ok(Some((infix, precedence.tighter())))
    }

    fn combine(&mut self, infix: Infix, left: NodeId, right: NodeId, at: Span) -> Parsed<NodeId> {
        match infix {
            Infix::Sequence => self.add(Node::Sequence(left, right), at),
            Infix::Assign => self.add(Node::Assign(left, right), at),
            Infix::Operator(operator) => self.add(Node::Operate(operator, left, right), at),
            Infix::Or => {
                let (right, one) = (self.truth(right)?, self.integer(IBig::ONE, at)?);
                self.choice(left, right, one, at)
            }
            Infix::And => {
                let (zero, right) = (self.integer(IBig::ZERO, at)?, self.truth(right)?);
                self.choice(left, zero, right, at)
            }
        }
    }

    fn required_operand(&mut self) -> Parsed<NodeId> {
        let operand = self.operand()?;
        operand.ok_or_else(|| self.expected("an expression"))
    }

    fn operand(&mut self) -> Parsed<Option<NodeId>> {
        let start = self.cursor.ahead(1);
        let form: fn(&mut Self, Span) -> Parsed<NodeId> = match self.word() {
            "let" => Self::definition,
            "if" | "ifz" => Self::conditional,
            "while" => Self::repetition,
            "newvar" => Self::declaration,
            "fst" | "snd" | "rec" | "print" => Self::prefixed,
            "skip" => |parser, start| {
                parser.imperative("skip")?;
                parser.add(Node::Skip, start)
            },
            "" => match self.cursor.rest().chars().next() {
                Some('(') => Self::parenthesised,
                Some('\\' | 'λ') => Self::lambda,
                Some('!') if !self.cursor.rest().starts_with("!=") => Self::prefixed,
                _ => return Ok(None),
            },
            word if word.bytes().all(|byte| byte.is_ascii_digit()) => Self::literal,
            _ => return self.name().map(|name| self.variable(name)).transpose(),
        };
        self.nested(|parser| form(parser, start)).map(Some)
    }

    fn literal(&mut self, start: Span) -> Parsed<NodeId> {
        let digits = self.word();
        let span = self.cursor.advance(digits.len());
        if digits.len() > MAX_DIGITS {
            return Err(Diagnostic::at(span, Fault::TooLong));
        }
        self.integer(digits.parse().expect("these are digits"), start)
    }

    fn prefixed(&mut self, start: Span) -> Parsed<NodeId> {
        let node = if self.keyword("fst") {
            Node::Fst
        } else if self.keyword("snd") {
            Node::Snd
        } else if self.keyword("rec") {
            Node::Rec
        } else if self.word() == "print" {
            self.imperative("print")?;
            Node::Print
        } else {
            self.imperative("!")?;
            Node::Deref
        };
        let operand = self.required_operand()?;
        self.add(node(operand), start)
    }

    fn parenthesised(&mut self, start: Span) -> Parsed<NodeId> {
        self.cursor.expect("(")?;
        let first = self.expression(Precedence::Sequence)?;
        if self.cursor.eat(",") {
            let second = self.expression(Precedence::Sequence)?;
            if self.cursor.rest().starts_with(',') {
                let help = "a pair has two halves; nest them, as in `(a, (b, c))`";
                return Err(self.expected("`)`").help(help));
            }
            self.cursor.close(")", start)?;
            return self.add(Node::Pair(first, second), start);
        }
        if self.cursor.eat(":") {
            let annotation = self.arrow_type()?;
            self.annotations.entry(first).or_default().push(annotation);
        }
        self.cursor.close(")", start)?;
        Ok(first)
    }

    fn lambda(&mut self, start: Span) -> Parsed<NodeId> {
        if !self.cursor.eat("λ") {
            self.cursor.expect("\\")?;
        }
        let first = self.new_name()?;
        self.bind(first);
        let body = self.function(".")?;
        self.unbind(Node::Lambda, body, start)
    }

    /// Any number of parameters, then `separator` and a body.
    fn function(&mut self, separator: &str) -> Parsed<NodeId> {
        let mut starts = Vec::new();
        while let Some(name) = self.name() {
            self.nesting.enter(name.1)?;
            self.bind(name);
            starts.push(name.1);
        }
        if !self.cursor.eat(separator) {
            return Err(self.expected(&format!("a parameter or `{separator}`")));
        }
        let body = self.expression(Precedence::Sequence)?;
        self.nesting.leave(starts.len());
        (starts.into_iter()).try_rfold(body, |body, start| self.unbind(Node::Lambda, body, start))
    }

    fn definition(&mut self, start: Span) -> Parsed<NodeId> {
        self.expect_keyword("let")?;
        let recursive = self.keyword("rec");
        let name = self.new_name()?;
        if recursive {
            self.bind(name);
        }
        self.defining.push(name.0);
        let mut value = self.function("=")?;
        self.defining.pop();
        if recursive {
            let functional = self.unbind(Node::Lambda, value, name.1)?;
            value = self.add(Node::Rec(functional), name.1)?;
        }
        self.expect_keyword("in")?;
        self.bind(name);
        let body = self.expression(Precedence::Sequence)?;
        let function = self.unbind(Node::Lambda, body, start)?;
        self.add(Node::Apply(function, value), start)
    }

    fn conditional(&mut self, start: Span) -> Parsed<NodeId> {
        let on_zero = self.word() == "ifz";
        self.cursor.advance(self.word().len());
        let test = self.expression(Precedence::Sequence)?;
        if on_zero && self.cursor.eat(".") {
            let pair = self.expression(Precedence::Assignment)?;
            return self.add(Node::Ifz(test, pair), start);
        }
        if !self.keyword("then") {
            return Err(self.expected(if on_zero { "`then` or `.`" } else { "`then`" }));
        }
        let first = self.expression(Precedence::Sequence)?;
        self.expect_keyword("else")?;
        let second = self.expression(Precedence::Assignment)?;
        match on_zero {
            true => self.choice(test, first, second, start),
            false => self.choice(test, second, first, start),
        }
    }

    fn repetition(&mut self, start: Span) -> Parsed<NodeId> {
        self.imperative("while")?;
        let name = (LOOP, self.cursor.since(start));
        self.bind(name);
        let test = self.expression(Precedence::Sequence)?;
        self.expect_keyword("do")?;
        let body = self.expression(Precedence::Assignment)?;
        let (done, again) = (self.add(Node::Skip, start)?, self.variable(name)?);
        let round = self.add(Node::Sequence(body, again), start)?;
        let choice = self.choice(test, done, round, start)?;
        let functional = self.unbind(Node::Lambda, choice, start)?;
        self.add(Node::Rec(functional), start)
    }

    fn declaration(&mut self, start: Span) -> Parsed<NodeId> {
        self.imperative("newvar")?;
        let name = self.new_name()?;
        self.expect_keyword("in")?;
        self.bind(name);
        let body = self.expression(Precedence::Sequence)?;
        self.unbind(Node::NewVar, body, start)
    }

    /// `->` and `*` group to the right, and `*` is the tighter.
    fn arrow_type(&mut self) -> Parsed<TypeId> {
        let left = self.product_type()?;
        if !(self.cursor.eat("->") || self.cursor.eat("→")) {
            return Ok(left);
        }
        let right = self.nested(Self::arrow_type)?;
        Ok(self.program.types.add(Type::Arrow(left, right)))
    }

    fn product_type(&mut self) -> Parsed<TypeId> {
        let left = self.base_type()?;
        if !(self.cursor.eat("*") || self.cursor.eat("×")) {
            return Ok(left);
        }
        let right = self.nested(Self::product_type)?;
        Ok(self.program.types.add(Type::Product(left, right)))
    }

    fn base_type(&mut self) -> Parsed<TypeId> {
        let start = self.cursor.ahead(1);
        match self.word() {
            "int" => self.expect_keyword("int").map(|()| TypeId::INT),
            "var" => self.imperative("var").map(|()| TypeId::VAR),
            "comm" => self.imperative("comm").map(|()| TypeId::COMM),
            _ if self.cursor.eat("(") => {
                let inner = self.nested(Self::arrow_type)?;
                self.cursor.close(")", start).map(|()| inner)
            }
            _ => Err((self.expected("a type")).help(match self.program.language {
                Language::Pcf => "the types are `int`, `a -> b` and `a * b`",
                Language::Algol => "the types are `int`, `var`, `comm`, `a -> b` and `a * b`",
            })),
        }
    }
}
