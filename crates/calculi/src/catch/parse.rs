//! The parser for `.catch` files. It refuses a name that nothing binds.
//!
//! ```text
//! e = integer | name | "(" e operator e ")" | "(" e e ")" | "(" "if" e e e ")"
//!   | "(" "rec" name "(" name ")" e ")" | "(" "catch" name e ")" | "(" "throw" name e ")"
//! ```

use lamella_source::{Comments, Cursor, Diagnostic, Nesting, Span, deeper};
use rustc_hash::FxHashMap;

use super::{Binder, Node, NodeId, Operator, Program};

type Parsed<T> = Result<T, Diagnostic>;

const FORMS: [(&str, &str); 4] = [
    ("if", "(if test nonzero zero)"),
    ("rec", "(rec name (parameter) body)"),
    ("catch", "(catch name body)"),
    ("throw", "(throw name value)"),
];

#[derive(Clone, Copy, Debug, thiserror::Error)]
enum Hint {
    #[error("`{0}` is written `{1}`")]
    Form(&'static str, &'static str),
    #[error(
        "an operator stands between its two operands, in parentheses of their own: `(a {0} b)`"
    )]
    Operator(&'static str),
    #[error("parentheses hold a call `(f a)` or one of `+ - * / % < =` between two operands")]
    Parentheses,
    #[error("`-` before a letter is part of a name; to subtract, put spaces around it")]
    Hyphen,
    #[error("only `rec` and `catch` bind names")]
    Binders,
}

pub fn parse(text: &str) -> Parsed<Program> {
    let comments = Comments {
        line: ";",
        block: false,
    };
    let mut parser = Parser {
        cursor: Cursor::new(text, comments),
        nesting: Nesting::default(),
        program: Program::empty(),
        scope: FxHashMap::default(),
        enclosing: None,
    };
    parser.expression()?;
    if !parser.cursor.at_end() {
        return Err(parser.expected("the end of the file"));
    }
    Ok(parser.program)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    nesting: Nesting,
    program: Program,
    /// For each name, its binders, the innermost last.
    scope: FxHashMap<&'a str, Vec<Binder>>,
    /// How the innermost open parenthesis should go on.
    enclosing: Option<Hint>,
}

impl<'a> Parser<'a> {
    /// The next name, keyword or unsigned number. As in Scheme, `count-down` is one word.
    fn word(&self) -> &'a str {
        let rest = self.cursor.rest();
        let hyphenated = rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let continues = |&(at, c): &(usize, char)| match c {
            '-' => hyphenated && rest[at + 1..].starts_with(char::is_alphabetic),
            _ => c.is_alphanumeric() || "_'?!".contains(c),
        };
        let end = rest.char_indices().find(|next| !continues(next));
        &rest[..end.map_or(rest.len(), |(at, _)| at)]
    }

    fn form(&self) -> Option<(&'static str, &'static str)> {
        let word = self.word();
        FORMS.into_iter().find(|&(keyword, _)| keyword == word)
    }

    fn operator(&self) -> Option<Operator> {
        let rest = self.cursor.rest();
        (Operator::ALL.into_iter()).find(|operator| rest.starts_with(operator.symbol()))
    }

    fn at_negative_number(&self) -> bool {
        let digits = self.cursor.rest().strip_prefix('-');
        digits.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let error = self.cursor.expected(what);
        match (self.form(), self.operator(), self.enclosing) {
            (Some((keyword, shape)), ..) => error.help(Hint::Form(keyword, shape)),
            (_, Some(operator), _) => error.help(Hint::Operator(operator.symbol())),
            (.., Some(hint)) => error.help(hint),
            _ => error,
        }
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        match self.cursor.eat(token) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{token}`"))),
        }
    }

    fn name(&mut self, what: &str) -> Parsed<(&'a str, Span)> {
        let word = self.word();
        if !word.starts_with(|c: char| c.is_alphabetic() || c == '_') || self.form().is_some() {
            return Err(self.expected(what));
        }
        Ok((word, self.cursor.advance(word.len())))
    }

    fn bind(&mut self, what: &str) -> Parsed<Binder> {
        let (name, span) = self.name(what)?;
        let binder = self.program.binder(name, span);
        self.scope.entry(name).or_default().push(binder);
        Ok(binder)
    }

    /// An expression, after which `binders` go out of scope.
    fn body(&mut self, binders: &[Binder]) -> Parsed<NodeId> {
        let body = self.expression()?;
        for &binder in binders {
            (self.scope.get_mut(self.program.name(binder))).map(Vec::pop);
        }
        Ok(body)
    }

    fn variable(&mut self, what: &str) -> Parsed<NodeId> {
        let (name, span) = self.name(what)?;
        if let Some(&binder) = self.scope.get(name).and_then(|binders| binders.last()) {
            return Ok(self.program.add(Node::Variable(binder), span));
        }
        let bound = self.scope.iter().filter(|(_, binders)| !binders.is_empty());
        let names = bound.map(|(&name, _)| name);
        let error = Diagnostic::unbound(span, name, names.chain(FORMS.map(|(word, _)| word)));
        Err(match error.help {
            Some(_) => error,
            None if name.contains('-') => error.help(Hint::Hyphen),
            None => error.help(Hint::Binders),
        })
    }

    fn literal(&mut self) -> Parsed<NodeId> {
        let sign = usize::from(self.at_negative_number());
        let mut digits = self.cursor.clone();
        digits.advance(sign);
        let text = &self.cursor.rest()[..sign + digits.peek_while(char::is_alphanumeric).len()];
        let value = text.parse().map_err(|_| digits.expected("a number"))?;
        let span = self.cursor.advance(text.len());
        Ok(self.program.add(Node::Literal(value), span))
    }

    fn expression(&mut self) -> Parsed<NodeId> {
        let opening = self.cursor.ahead(1);
        if self.cursor.eat("(") {
            self.nesting.enter(opening)?;
            let node = deeper(|| self.compound(opening))?;
            self.nesting.leave(1);
            Ok(self.program.add(node, self.cursor.since(opening)))
        } else if self.at_negative_number() || self.word().starts_with(char::is_numeric) {
            self.literal()
        } else {
            self.variable("an expression")
        }
    }

    /// What follows an opening parenthesis, with the closing one.
    fn compound(&mut self, opening: Span) -> Parsed<Node> {
        let form = self.form();
        let hint = form.map_or(Hint::Parentheses, |(word, shape)| Hint::Form(word, shape));
        let outer = self.enclosing.replace(hint);
        let node = match form {
            Some((keyword, _)) => self.special_form(keyword)?,
            None => self.combination()?,
        };
        match self.cursor.at_end() {
            true => self.cursor.close(")", opening)?,
            false => self.expect(")")?,
        }
        self.enclosing = outer;
        Ok(node)
    }

    fn special_form(&mut self, keyword: &str) -> Parsed<Node> {
        self.cursor.advance(keyword.len());
        Ok(match keyword {
            "if" => Node::If(self.expression()?, self.expression()?, self.expression()?),
            "rec" => {
                let itself = self.bind("a name for the procedure")?;
                self.expect("(")?;
                let parameter = self.bind("a parameter")?;
                self.expect(")")?;
                Node::Rec(itself, parameter, self.body(&[parameter, itself])?)
            }
            "catch" => {
                let binder = self.bind("a name for the continuation")?;
                Node::Catch(binder, self.body(&[binder])?)
            }
            _ => {
                let target = self.variable("the name of a continuation")?;
                Node::Throw(target, self.expression()?)
            }
        })
    }

    fn combination(&mut self) -> Parsed<Node> {
        let first = self.expression()?;
        // `(f -1)` is a call, and `(n-1)` and `(n - 1)` are subtractions.
        let spaced = self.program.span(first).end < self.cursor.ahead(0).start;
        match self.operator() {
            Some(operator) if !(spaced && self.at_negative_number()) => {
                self.cursor.advance(1);
                Ok(Node::Arithmetic(operator, first, self.expression()?))
            }
            _ => Ok(Node::Apply(first, self.expression()?)),
        }
    }
}
