//! The ways in which a module can misuse names and operators, and their wording.

use std::fmt;

use lamella_source::{Diagnostic, Span};

use crate::name::{Fixity, Symbol};
use crate::syntax::ast::Reference;

#[derive(Debug, thiserror::Error)]
pub enum ScopeError {
    #[error("{0}`{1}` is not defined")]
    Unbound(&'static str, Reference, Option<Hint>),
    #[error("`{0}` is ambiguous: it could be `{1}.{name}` or `{2}.{name}`", name = .0.name)]
    Ambiguous(Reference, Symbol, Symbol),
    #[error("`{0}` is not a field of a record")]
    NotField(Reference, Option<Hint>),
    #[error("`{0}` is not a method of the class `{1}`, or is not imported")]
    NotMethod(Symbol, Symbol, Option<Hint>),
    #[error("`{0}` is a class, but a type must stand here")]
    ClassAsType(Reference),
    #[error("`{0}` is a type, but a class must stand here")]
    TypeAsClass(Reference),
    #[error("expected a class applied to a type")]
    NotConstraint,

    #[error("`{0}` is defined twice")]
    Duplicate(Symbol, Option<Hint>),
    #[error("`{0}` stands twice in one {1}")]
    Repeated(Symbol, &'static str),
    #[error("this is a second {0} for `{1}`")]
    Second(&'static str, Symbol),
    #[error("a module has at most one `default` declaration")]
    SecondDefault,
    #[error("`{0}` is built in, and cannot be defined again")]
    BuiltIn(Symbol),
    #[error("`{0}` has a signature, but no definition beside it")]
    LoneSignature(Symbol, Option<Hint>),
    #[error("`{0}` has a fixity declaration, but no definition beside it")]
    LoneFixity(Symbol),
    #[error("the fixity of a method is declared with its class, not in an instance")]
    InstanceFixity,
    #[error("a variable can be given a kind only in a `forall` or the head of a type or class")]
    MisplacedKind,
    #[error("this signature has no definition of `{0}` to itself in the instance")]
    InstanceSignature(Symbol),
    #[error("a method is defined by its name, not by a pattern")]
    MethodPattern,
    #[error("a binding at the top level cannot be strict")]
    TopLevelBang,

    #[error("the module `{0}` does not export `{1}`")]
    NotExported(Symbol, Symbol, Option<Hint>),
    #[error("`{0}` is not a visible constructor, field or method of `{1}`")]
    NotChild(Symbol, Symbol, Option<Hint>),
    #[error("no module is imported as `{0}`, so it cannot be exported")]
    NotImported(Symbol),
    #[error("this exports a second, different `{0}`")]
    ExportClash(Symbol),
    #[error("the program has no `main`")]
    NoMain(Option<Hint>),
    #[error("the module `Main` does not export `main`")]
    HiddenMain,

    #[error("{0} and {1} cannot be mixed without parentheses")]
    Mixed(Infix, Infix),
    #[error("this operand of {1} needs parentheses, because of its {0}")]
    LooseOperand(Infix, Infix),
    #[error("{0} cannot be a pattern")]
    NotPattern(&'static str),
    #[error("`{0}` is not a constructor, so it cannot stand in a pattern")]
    PatternOperator(Reference),
    #[error("only a number can be negated in a pattern")]
    NegatedPattern,
    #[error("{0} belongs in a pattern, and this is an expression")]
    NotExpression(&'static str),
    #[error("`..` can stand only after a constructor, and not in a binding at the top level")]
    MisplacedWildcard,
    #[error("`_` can stand for a type only in a type argument")]
    TypeWildcard,
    #[error(
        "the pattern synonym `{0}` can only be matched, as it says nothing of how to build a value"
    )]
    NoBuilder(Symbol),
    #[error("the pattern synonym `{0}` takes {1}, but this pattern gives it {2}")]
    SynonymArity(Symbol, usize, usize),
    #[error("`{0}` is a pattern synonym, so it has no fields")]
    SynonymRecord(Symbol),
    #[error("an update of a record must set at least one field")]
    EmptyUpdate,
}

#[derive(Debug, thiserror::Error)]
pub enum Hint {
    #[error("did you mean `{0}`?")]
    Near(String),
    #[error("`{0}` has it: add `import {0}`")]
    Import(Symbol),
    #[error("`{0}` has it, but the import of that module leaves it out")]
    LeftOut(Symbol),
    #[error("no module is imported as `{0}`")]
    Qualifier(Symbol),
    #[error("it is a constructor of `{0}`, so write `{0}({1})` or `{0}(..)`")]
    Child(Symbol, Symbol),
    #[error("there is a type or a class of that name, but a value must stand here")]
    IsType,
    #[error("there is a constructor of that name, but a type must stand here")]
    IsConstructor,
    #[error("it has {0} in it")]
    Character(String),
    #[error("the equations of one function must stand together, and a variable has only one")]
    Equations,
}

/// An operator as a message shows it. Prefix minus has no name.
#[derive(Clone, Copy, Debug)]
pub struct Infix {
    pub name: Option<Symbol>,
    pub fixity: Fixity,
}

impl Infix {
    pub fn new(name: Symbol, fixity: Fixity) -> Infix {
        let name = Some(name);
        Infix { name, fixity }
    }
}

impl fmt::Display for Infix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.name {
            Some(name) => write!(f, "`{name}` ({})", self.fixity),
            None => write!(f, "prefix `-` ({})", self.fixity),
        }
    }
}

impl ScopeError {
    pub fn at(self, span: Span) -> Diagnostic {
        let diagnostic = Diagnostic::at(span, &self);
        match self {
            Self::Unbound(_, _, Some(hint))
            | Self::NotField(_, Some(hint))
            | Self::NotMethod(_, _, Some(hint))
            | Self::Duplicate(_, Some(hint))
            | Self::NotExported(_, _, Some(hint))
            | Self::NotChild(_, _, Some(hint)) => diagnostic.help(hint),
            Self::LoneSignature(_, Some(Hint::Near(near)))
            | Self::NoMain(Some(Hint::Near(near))) => {
                diagnostic.help(format!("`{near}` is defined; is one of the two misspelt?"))
            }
            Self::Ambiguous(..) => diagnostic.help("write one of those, or import with `hiding`"),
            Self::ClassAsType(class) => diagnostic.help(format!(
                "a class constrains a variable, as in `{class} a => a`"
            )),
            Self::Repeated(_, "pattern") => diagnostic
                .help("to match equal values, name them apart and compare them in a guard"),
            _ => diagnostic,
        }
    }
}
