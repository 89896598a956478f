//! Prints the core in the names of the source. What is printed whole parses to the same core.

use std::fmt::{self, Write};

use lamella_source::deeper;
use lamella_stg::IBig;

use super::syntax::{LOOP, Precedence};
use super::{Node, NodeId, Program};

/// The whole program, with a line for each outermost definition, and a final newline.
pub fn print(program: &Program) -> String {
    let mut printer = Printer::new(program, usize::MAX);
    let _ = printer.expression(program.root(), Precedence::Sequence, Place::Outermost);
    printer.text + "\n"
}

/// A node on one line. It takes bounded time, and what does not fit is marked `…`.
pub fn show(program: &Program, node: NodeId) -> String {
    let mut printer = Printer::new(program, 100);
    let fits = printer.expression(node, Precedence::Sequence, Place::Last);
    printer.text.extend(fits.is_err().then_some('…'));
    printer.text
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Under nothing but definitions and declarations.
    Outermost,
    /// Before a closing bracket or keyword.
    Last,
    /// Before something that a lambda here would take in.
    Inner,
}

struct Printer<'p> {
    program: &'p Program,
    text: String,
    /// How long the text may grow, and how deep the nodes may lie.
    limit: usize,
    depth: usize,
}

impl Write for Printer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fits = text.floor_char_boundary(self.limit - self.text.len());
        self.text.push_str(&text[..fits]);
        (fits == text.len()).then_some(()).ok_or(fmt::Error)
    }
}

impl Printer<'_> {
    fn new(program: &Program, limit: usize) -> Printer<'_> {
        Printer {
            program,
            text: String::new(),
            limit,
            depth: 0,
        }
    }

    /// The test and the body, if `node` is what a `while` expands to.
    fn as_loop(&self, node: NodeId) -> Option<(NodeId, NodeId)> {
        let program = self.program;
        if let Node::Rec(functional) = program[node]
            && let Node::Lambda(binder, choice) = program[functional]
            && program.name(binder) == LOOP
            && let Node::Ifz(test, pair) = program[choice]
            && let Node::Pair(_, round) = program[pair]
            && let Node::Sequence(body, _) = program[round]
        {
            return Some((test, body));
        }
        None
    }

    /// A `let` gives its lambda and its application the same span.
    fn is_definition(&self, node: NodeId) -> bool {
        let program = self.program;
        matches!(program[node], Node::Apply(function, _) if program.span(function) == program.span(node))
    }

    /// The row of the grammar that `node` is in. There is none if it reaches to the right.
    fn row(&self, node: NodeId) -> Option<Precedence> {
        match self.program[node] {
            _ if self.is_definition(node) || self.as_loop(node).is_some() => None,
            Node::Lambda(..) | Node::NewVar(..) | Node::Ifz(..) => None,
            Node::Sequence(..) => Some(Precedence::Sequence),
            Node::Assign(..) => Some(Precedence::Assignment),
            Node::Operate(operator, ..) => Some(operator.precedence()),
            Node::Apply(..) => Some(Precedence::Application),
            _ => Some(Precedence::Prefix),
        }
    }

    fn expression(&mut self, node: NodeId, loosest: Precedence, place: Place) -> fmt::Result {
        if self.depth == self.limit {
            return Err(fmt::Error);
        }
        let bare = match self.row(node) {
            Some(row) => row >= loosest,
            None => place != Place::Inner && loosest <= Precedence::Assignment,
        };
        self.depth += 1;
        self.write_str(if bare { "" } else { "(" })?;
        deeper(|| self.node(node, if bare { place } else { Place::Last }))?;
        self.depth -= 1;
        self.write_str(if bare { "" } else { ")" })
    }

    /// Writes `before`, and an expression that a bracket or a keyword will end.
    fn enclosed(&mut self, before: &str, node: NodeId) -> fmt::Result {
        self.write_str(before)?;
        self.expression(node, Precedence::Sequence, Place::Last)
    }

    /// Writes `before`, and the part of a conditional or a loop that ends at a `;`.
    fn statement(&mut self, before: &str, node: NodeId) -> fmt::Result {
        self.write_str(before)?;
        self.expression(node, Precedence::Assignment, Place::Last)
    }

    fn prefixed(&mut self, prefix: &str, node: NodeId) -> fmt::Result {
        self.write_str(prefix)?;
        self.expression(node, Precedence::Prefix, Place::Inner)
    }

    fn scope(&mut self, body: NodeId, place: Place) -> fmt::Result {
        self.write_str(match place {
            Place::Outermost => " in\n",
            _ => " in ",
        })?;
        self.expression(body, Precedence::Sequence, place)
    }

    fn node(&mut self, node: NodeId, place: Place) -> fmt::Result {
        let program = self.program;
        if let Some((test, body)) = self.as_loop(node) {
            self.enclosed("while ", test)?;
            return self.statement(" do ", body);
        }
        match program[node] {
            Node::Var(binder, _) => self.write_str(program.name(binder)),
            Node::Lambda(binder, body) => {
                write!(self, "\\{}", program.name(binder))?;
                self.enclosed(". ", body)
            }
            Node::Apply(function, value)
                if let Node::Lambda(binder, body) = program[function]
                    && self.is_definition(node) =>
            {
                write!(self, "let {}", program.name(binder))?;
                self.enclosed(" = ", value)?;
                self.scope(body, place)
            }
            Node::Apply(function, argument) => {
                self.expression(function, Precedence::Application, Place::Inner)?;
                self.prefixed(" ", argument)
            }
            Node::Rec(function) => self.prefixed("rec ", function),
            Node::Const(constant) if self.limit == usize::MAX => {
                write!(self, "{}", program[constant])
            }
            Node::Const(constant) => self.write_str(&show_integer(&program[constant])),
            Node::Operate(operator, left, right) => {
                self.expression(left, operator.precedence(), Place::Inner)?;
                write!(self, " {} ", operator.symbol())?;
                self.expression(right, operator.precedence().tighter(), Place::Inner)
            }
            Node::Pair(first, second) => {
                self.enclosed("(", first)?;
                self.enclosed(", ", second)?;
                self.write_str(")")
            }
            Node::Fst(pair) => self.prefixed("fst ", pair),
            Node::Snd(pair) => self.prefixed("snd ", pair),
            Node::Ifz(test, pair) if let Node::Pair(zero, other) = program[pair] => {
                self.enclosed("ifz ", test)?;
                self.statement(" then ", zero)?;
                self.statement(" else ", other)
            }
            Node::Ifz(test, pair) => {
                self.prefixed("ifz ", test)?;
                self.statement(" . ", pair)
            }
            Node::Skip => self.write_str("skip"),
            Node::Sequence(first, second) => {
                self.expression(first, Precedence::Assignment, Place::Inner)?;
                self.enclosed("; ", second)
            }
            Node::NewVar(binder, body) => {
                write!(self, "newvar {}", program.name(binder))?;
                self.scope(body, place)
            }
            Node::Deref(variable) => self.prefixed("!", variable),
            Node::Assign(variable, value) => {
                self.expression(variable, Precedence::Or, Place::Inner)?;
                self.write_str(" := ")?;
                self.expression(value, Precedence::Or, Place::Inner)
            }
            Node::Print(value) => self.prefixed("print ", value),
        }
    }
}

/// An integer in decimal, or only its size if it is too long to read. It takes bounded time.
pub fn show_integer(value: &IBig) -> String {
    match size_of_val(value.as_sign_words().1) {
        ..=32 => value.to_string(),
        bytes => format!("…an integer of {bytes} bytes…"),
    }
}
