//! The parser for `.stg` files.
//!
//! It leaves names unresolved, since a `letrec` may use a name before it binds it: each variable
//! in an atom is an index into a table of uses, and each constructor is its name. `resolve` then
//! replaces both.

use lamella_source::{Comments, Cursor, Diagnostic, Nesting, Span, deeper, nearest};

use crate::resolve::{Unresolved, resolve};
use crate::syntax::*;
use crate::{Primitive, Program, check};

pub(crate) const KEYWORDS: [&str; 6] = ["let", "letrec", "in", "case", "of", "default"];

type Parsed<T> = Result<T, Diagnostic>;

/// Parses and checks a program.
pub fn parse(text: &str) -> Parsed<Program> {
    let comments = Comments {
        line: "--",
        block: true,
    };
    let mut parser = Parser {
        cursor: Cursor::new(text, comments),
        nesting: Nesting::default(),
        program: Program::default(),
        unresolved: Unresolved::default(),
    };
    parser.program.globals = parser.bindings()?.into();
    if !parser.cursor.at_end() {
        return Err(parser.cursor.expected("`;` or the end of the file"));
    }
    let program = resolve(parser.program, parser.unresolved)?;
    check(&program)?;
    Ok(program)
}

pub(crate) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

pub(crate) fn is_variable(word: &str) -> bool {
    word.starts_with(|c: char| c.is_lowercase() || c == '_')
        && !word.ends_with('#')
        && !KEYWORDS.contains(&word)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    nesting: Nesting,
    program: Program,
    unresolved: Unresolved,
}

impl<'a> Parser<'a> {
    /// The next name or operator, with its `#` if it has one.
    fn word(&self) -> &'a str {
        let rest = self.cursor.rest();
        let length = match self.cursor.peek_while(is_name_character).len() {
            0 => self.cursor.peek_while(|c| "+-*/%<=>".contains(c)).len(),
            length => length,
        };
        &rest[..length + usize::from(rest[length..].starts_with('#'))]
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        self.word() == keyword && self.cursor.eat(keyword)
    }

    fn expect_keyword(&mut self, keyword: &str, expected: &str) -> Parsed<()> {
        if self.keyword(keyword) {
            return Ok(());
        }
        Err(self.cursor.expected(expected))
    }

    fn variable_name(&mut self) -> Option<(Name, Span)> {
        let word = self.word();
        is_variable(word).then(|| (self.program.name(word), self.cursor.advance(word.len())))
    }

    fn binder(&mut self, expected: &str) -> Parsed<Var> {
        let found = self.variable_name();
        let (name, span) = found.ok_or_else(|| self.cursor.expected(expected))?;
        let rep = Rep::Word;
        Ok(self.program.var(VarInfo { name, span, rep }))
    }

    /// Parameters or pattern variables: `x n:int d:double`.
    fn parameters(&mut self) -> Parsed<Box<[Var]>> {
        let mut parameters = Vec::new();
        while is_variable(self.word()) {
            let var = self.binder("a variable")?;
            if self.cursor.eat(":") {
                self.program[var].rep = if self.keyword("int") {
                    Rep::Int
                } else {
                    self.expect_keyword("double", "`int` or `double`")?;
                    Rep::Double
                };
            }
            parameters.push(var);
        }
        Ok(parameters.into())
    }

    fn variable_use(&mut self) -> Option<Var> {
        let found = self.variable_name()?;
        self.unresolved.uses.push(found);
        Some(Var(self.unresolved.uses.len() as u32 - 1))
    }

    fn constructor(&mut self) -> Option<Constructor> {
        let word = self.word();
        word.starts_with(char::is_uppercase).then(|| {
            self.cursor.advance(word.len());
            Constructor(self.program.name(word).0)
        })
    }

    fn literal(&mut self) -> Parsed<Option<Literal>> {
        let rest = self.cursor.rest();
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(None);
        }
        let number = self
            .cursor
            .peek_while(|c| c.is_ascii_digit() || ".e-".contains(c));
        let hashes = rest[number.len()..].bytes().take_while(|&b| b == b'#');
        let hashes = hashes.count();
        let span = self.cursor.advance(number.len() + hashes);
        let constant = match hashes {
            1 => number.parse().ok().map(Constant::Integer),
            2 if number.contains(['.', 'e']) => (number.parse::<f64>().ok())
                .filter(|value| value.is_finite())
                .map(|value| Constant::Double(value.to_bits())),
            2 => number.parse().ok().map(Constant::Int),
            _ => None,
        };
        let constant = constant.ok_or_else(|| {
            Diagnostic::at(span, "this is not a literal")
                .help("write an integer as `1#`, a raw 64-bit one as `1##`, a double as `1.5##`")
        })?;
        Ok(Some(self.program.literal(constant)))
    }

    fn atom(&mut self) -> Parsed<Option<Atom>> {
        if let Some(var) = self.variable_use() {
            return Ok(Some(Atom::Var(var)));
        }
        Ok(self.literal()?.map(Atom::Literal))
    }

    fn atoms(&mut self) -> Parsed<Box<[Atom]>> {
        let mut atoms = Vec::new();
        while let Some(atom) = self.atom()? {
            atoms.push(atom);
        }
        if self.cursor.rest().starts_with('(') || self.word().starts_with(char::is_uppercase) {
            let error = self.cursor.expected("a variable, a literal or `;`");
            return Err(error.help("arguments in STG are atoms: name this one with `let`"));
        }
        Ok(atoms.into())
    }

    fn bindings(&mut self) -> Parsed<Box<[Binding]>> {
        let mut bindings = vec![self.binding()?];
        while self.cursor.eat(";") && !self.cursor.at_end() && self.word() != "in" {
            bindings.push(self.binding()?);
        }
        Ok(bindings.into())
    }

    fn binding(&mut self) -> Parsed<Binding> {
        let var = self.binder("a binding such as `main = \\ => ...`")?;
        self.cursor.expect("=")?;
        if !self.cursor.eat("\\") && !self.cursor.eat("λ") {
            return Err(self.cursor.expected("a lambda form, starting with `\\`"));
        }
        let opening = self.cursor.ahead(1);
        if self.cursor.eat("(") {
            let listed = std::iter::from_fn(|| self.variable_use()).collect();
            self.unresolved.free_lists.insert(var, listed);
            self.cursor.close(")", opening)?;
        }
        let parameters = self.parameters()?;
        let updatable = self.cursor.eat("=>");
        if !updatable && !self.cursor.eat("->") {
            return Err(self.cursor.expected("a parameter, `->` or `=>`"));
        }
        Ok(Binding {
            var,
            parameters,
            updatable,
            body: self.expr()?,
        })
    }

    fn expr(&mut self) -> Parsed<ExprId> {
        let start = self.cursor.ahead(0);
        self.nesting.enter(start)?;
        let expr = deeper(|| self.node())?;
        self.nesting.leave(1);
        Ok(self.program.add(expr, self.cursor.since(start)))
    }

    fn node(&mut self) -> Parsed<Expr> {
        let recursive = self.keyword("letrec");
        if recursive || self.keyword("let") {
            let bindings = self.bindings()?;
            self.expect_keyword("in", "`;` or `in`")?;
            return Ok(Expr::Let {
                recursive,
                bindings,
                body: self.expr()?,
            });
        }
        if self.keyword("case") {
            return self.case();
        }
        if self.keyword("join#") {
            let (label, parameters) = (self.binder("a label")?, self.parameters()?);
            self.cursor.expect("=")?;
            let target = self.expr()?;
            self.expect_keyword("in", "`in`")?;
            return Ok(Expr::Join {
                label,
                parameters,
                target,
                body: self.expr()?,
            });
        }
        self.leaf()
    }

    fn leaf(&mut self) -> Parsed<Expr> {
        if self.keyword("jump#") {
            let label = self.variable_use();
            let label = label.ok_or_else(|| self.cursor.expected("a label"))?;
            let arguments = self.atoms()?;
            return Ok(Expr::Jump { label, arguments });
        }
        if let Some(constructor) = self.constructor() {
            return Ok(Expr::Construct {
                constructor,
                fields: self.atoms()?,
            });
        }
        if let Some(function) = self.atom()? {
            return Ok(Expr::apply(function, self.atoms()?));
        }
        let word = self.word();
        if !word.ends_with('#') {
            return Err(self.cursor.expected("an expression"));
        }
        let span = self.cursor.advance(word.len());
        let mut all = Primitive::ALL.iter();
        let Some(&primitive) = all.find(|each| each.name() == word) else {
            let error = Diagnostic::at(span, format!("there is no primitive `{word}`"));
            let names = Primitive::ALL.iter().map(|each| each.name());
            return Err(match nearest(word, names) {
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None => error,
            });
        };
        Ok(Expr::Primitive {
            primitive,
            operands: self.atoms()?,
        })
    }

    fn pattern(&mut self) -> Parsed<Option<Pattern>> {
        if let Some(constructor) = self.constructor() {
            return Ok(Some(Pattern::Constructor(constructor, self.parameters()?)));
        }
        Ok(self.literal()?.map(Pattern::Literal))
    }

    fn case(&mut self) -> Parsed<Expr> {
        let scrutinee = self.expr()?;
        self.expect_keyword("of", "`of`")?;
        // In `of x { ... }` the name is bound in every branch; in `x -> e`, in that one alone.
        let mut after_name = self.cursor.clone();
        after_name.advance(self.word().len());
        let mut binder = None;
        if is_variable(self.word()) && after_name.eat("{") {
            binder = Some(self.binder("a variable")?);
        }
        let opening = self.cursor.ahead(1);
        let braces = self.cursor.eat("{");
        let mut alternatives = Vec::new();
        let mut more = true;
        while more && let Some(pattern) = self.pattern()? {
            self.cursor.expect("->")?;
            let body = self.expr()?;
            alternatives.push(Alternative { pattern, body });
            more = self.cursor.eat(";");
        }
        let mut default = None;
        if more && binder.is_none() && self.default_binder_is_next() {
            let var = self.binder("a variable")?;
            self.unresolved.default_binders.insert(var);
            binder = Some(var);
            self.cursor.expect("->")?;
            default = Some(self.expr()?);
        } else if more && self.keyword("default") {
            self.cursor.expect("->")?;
            default = Some(self.expr()?);
        }
        if braces {
            self.cursor.eat(";");
            self.cursor.close("}", opening)?;
        } else if default.is_none() {
            let error = self.cursor.expected(match more {
                true => "an alternative",
                false => "`;` and a default alternative",
            });
            return Err(error.help("end with `default -> ...`, or put the alternatives in braces"));
        }
        Ok(Expr::Case {
            scrutinee,
            binder: binder.unwrap_or_else(|| {
                let var = self.program.word("_", Span::NONE);
                self.unresolved.anonymous.insert(var);
                var
            }),
            alternatives: alternatives.into(),
            default,
        })
    }

    /// Tells `x -> e` from the start of the next binding, `x = ...`.
    fn default_binder_is_next(&self) -> bool {
        let mut after_name = self.cursor.clone();
        after_name.advance(self.word().len());
        is_variable(self.word()) && !after_name.eat("=")
    }
}
