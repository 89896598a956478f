//! The wording of mismatched types and unsolved constraints.
//!
//! A message says what was expected and what was found. Its help says why that was expected and,
//! where the mistake is a common one, how to mend it.

mod mismatch;
mod unsolved;

use lamella_source::{Diagnostic, Span};

use super::print::Printer;
use super::store::Type;
use super::{Checker, known};
use crate::name::Symbol;

/// The function of an application.
#[derive(Clone, Copy)]
pub struct Callee {
    pub name: Option<Symbol>,
    pub general: Type,
}

/// Why a place expects the type that it does.
#[derive(Clone, Copy)]
pub enum Reason {
    None,
    Argument(Callee, usize),
    Signature(Symbol, Type),
    Annotation(Type),
    /// The default of a method, with its type.
    Default(Symbol, Type),
    /// A method, the head of its instance, and its type there.
    Method(Symbol, Type, Type),
    Instance,
    /// The right-hand side of a variable without a signature.
    Definition(Symbol),
    PatternBinding,
    /// A field of a constructor in a pattern.
    Constructor(Symbol, Type),
    /// An existential variable of a constructor.
    Hidden(Symbol),
    Field(Symbol),
    Updated(Symbol),
    Condition,
    Guard,
    Branches,
    Elements,
    Scrutinee,
    Generator,
    /// The pattern before a `<-`.
    Drawn,
    /// The expression after the `<-` of a `do`.
    Action,
    Statement,
    Main,
}

/// What has the wrong type.
#[derive(Clone, Copy)]
pub enum Subject {
    Expression,
    Pattern,
    Block,
    Call {
        callee: Callee,
        given: usize,
        /// Whether it is an operator whose left operand is a call, as in `f x + 1`.
        follows_a_call: bool,
    },
}

/// Why a constraint is wanted.
#[derive(Clone, Copy)]
pub enum Cause {
    Use(Symbol),
    Expression,
    Number(Reason),
    /// A number as a pattern.
    Comparison,
    Sequence,
    Do,
    Failable,
    /// By the instance with this head.
    Superclass(Type),
    /// By a field of the constructor, for the derived instance with this head.
    Deriving(Type, Symbol),
}

#[derive(Clone, Copy)]
pub struct Origin {
    pub span: Span,
    pub cause: Cause,
    /// What was wanted at first, before any instance was applied.
    pub root: Type,
}

/// A message under construction.
struct Report<'c, 'a, 'i> {
    checker: &'c mut Checker<'a, 'i>,
    printer: Printer,
    help: Vec<String>,
}

impl<'a, 'i> Checker<'a, 'i> {
    fn report(&mut self, types: &[Type]) -> Report<'_, 'a, 'i> {
        Report {
            printer: Printer::new(&mut self.store, types),
            checker: self,
            help: Vec::new(),
        }
    }
}

impl Report<'_, '_, '_> {
    fn show(&mut self, ty: Type) -> String {
        format!("`{}`", self.printer.print(&mut self.checker.store, ty))
    }

    /// A type as it was declared. Its bound variables have nothing to do with the message's.
    fn declared(&mut self, ty: Type) -> String {
        match self.checker.store.unknowns(ty, 0).is_empty() {
            true => format!("`{}`", self.checker.store.show(ty)),
            false => self.show(ty),
        }
    }

    fn say(&mut self, line: impl ToString) {
        self.help.push(line.to_string());
    }

    fn finish(self, span: Span, message: String) -> Diagnostic {
        let diagnostic = Diagnostic::at(span, message);
        if self.help.is_empty() {
            return diagnostic;
        }
        diagnostic.help(self.help.join("\n"))
    }

    fn because(&mut self, reason: Reason) {
        let line = match reason {
            Reason::None | Reason::Instance | Reason::Hidden(_) => return,
            Reason::Argument(Callee { name, general }, position) => {
                let function = name.map_or("a function".to_owned(), |n| format!("`{n}`"));
                let (position, ty) = (position + 1, self.declared(general));
                format!("this is in argument {position} of {function}, which has type {ty}")
            }
            Reason::Signature(name, ty) => {
                format!(
                    "the signature gives `{name}` the type {}",
                    self.declared(ty)
                )
            }
            Reason::Annotation(ty) => format!("the annotation says {}", self.declared(ty)),
            Reason::Default(name, ty) => {
                format!("the class gives `{name}` the type {}", self.declared(ty))
            }
            Reason::Method(name, head, ty) => {
                let (head, ty) = (self.declared(head), self.declared(ty));
                format!("in the instance {head}, `{name}` has type {ty}")
            }
            Reason::Definition(name) => {
                format!("that follows from the other equations and recursive uses of `{name}`")
            }
            Reason::Constructor(name, ty) => format!("`{name}` has type {}", self.declared(ty)),
            Reason::Field(name) => format!("this is for the field `{name}`"),
            Reason::Updated(name) => format!("this is the record whose field `{name}` is updated"),
            Reason::PatternBinding => "the value must fit the pattern that it is bound to".into(),
            Reason::Condition => "this is the condition of an `if`".into(),
            Reason::Guard => "this is a guard".into(),
            Reason::Branches => "all branches must have the type of the first".into(),
            Reason::Elements => "all elements of a list must have the same type".into(),
            Reason::Scrutinee => {
                "the patterns of a `case` must fit the value that it examines".into()
            }
            Reason::Generator => "a comprehension draws from a list".into(),
            Reason::Drawn => "the pattern must fit what the right of `<-` yields".into(),
            Reason::Action => "the right of `<-` must be an action in the block's monad".into(),
            Reason::Statement => "all statements of a `do` must be actions in one monad".into(),
            Reason::Main => "`main` must be an `IO` action".into(),
        };
        self.say(line);
    }

    fn is_string(&mut self, ty: Type) -> bool {
        let store = &mut self.checker.store;
        let char = store.constructor(known::char());
        let string = store.list(char);
        store.equal(string, ty)
    }
}
