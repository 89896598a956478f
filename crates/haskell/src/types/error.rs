//! The errors that have one wording. What follows a message's first line is its help.
//!
//! Mismatches and unsolved constraints, whose wording depends on their history, are in `explain`.

use std::fmt;

use lamella_source::{Diagnostic, Span};

use crate::name::Symbol;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the libraries lack `{0}.{1}`, which this module needs")]
    Absent(Symbol, Symbol),

    #[error("`{0}` takes {1}, but is given {2:#}")]
    TypeArity(String, Count, Count),
    #[error("the class `{0}` takes {1}, but is given {2:#}")]
    ClassArity(Symbol, Count, Count),
    #[error(
        "the synonym `{0}` takes {1}, but is given {2:#}\n\
         a synonym must have all its arguments; a `newtype` need not"
    )]
    PartialSynonym(Symbol, Count, Count),
    #[error("`{0}` lacks {1}\nit has kind `{3}`, and a type of kind `{2}` is expected here")]
    MissingTypeArguments(String, Count, String, String),
    #[error("expected a type of kind `{1}`, but `{0}` has kind `{2}`")]
    Kind(String, String, String),
    #[error("a polymorphic type cannot be the argument of a type\nwrap it in a `newtype`")]
    PolymorphicArgument,
    #[error("`{0}` would need an infinite kind\na type cannot be its own argument")]
    InfiniteKind(String),
    #[error(
        "a synonym cannot be recursive: {0}\nonly `data` and `newtype` can define a recursive type"
    )]
    SynonymCycle(Names),
    #[error("a class cannot be its own superclass: {0}")]
    SuperclassCycle(Names),
    #[error("the field `{0}` has type `{3}` here, but `{2}` in `{1}`")]
    FieldTypes(Symbol, Symbol, String, String),
    #[error(
        "`{0}` is constrained by `{1}`, but does not occur in the type\n\
         no use could tell which instance is meant"
    )]
    AmbiguousType(Symbol, String),
    #[error(
        "the constraint `{0}` is not on a type variable\n\
         that needs the extension FlexibleContexts"
    )]
    FlexibleContext(String),
    #[error("the type of `{0}` is larger than the limit of {1} parts")]
    HugeType(Symbol, usize),
    #[error("the dictionary that this needs is larger than the limit of {0} parts")]
    HugeDictionary(usize),
    #[error("the exponent of this number is beyond the limit of {0}")]
    HugeExponent(u64),

    #[error(
        "the instance `{0}` is not for a type constructor applied to distinct variables\n\
         that needs the extension FlexibleInstances, or a `newtype`"
    )]
    FlexibleInstance(String),
    #[error(
        "an instance cannot be for the synonym `{0}`\n\
         that needs the extension TypeSynonymInstances, or a `newtype`"
    )]
    SynonymInstance(Symbol),
    #[error(
        "the constraint `{0}` is no smaller than the head of the instance\n\
         that needs the extension UndecidableInstances"
    )]
    UndecidableInstance(String),
    #[error(
        "the instance `{0}` is for several types\nthat needs the extension MultiParamTypeClasses"
    )]
    SeveralTypes(String),
    #[error("the instance `{0}` breaks a dependency of its class: nothing determines `{1}`")]
    Uncovered(String, Symbol),
    #[error(
        "in the instance `{0}`, only the context determines `{1}`\n\
         that needs the extension UndecidableInstances"
    )]
    CoveredByContext(String, Symbol),
    #[error("the instances `{0}` and `{1}` together break a dependency of their class")]
    Inconsistent(String, String),
    #[error(
        "this needs `{0}`, which conflicts with `{1}`\n\
         a dependency of the class allows only one of them"
    )]
    Dependency(String, String),
    #[error(
        "the search for an instance of `{0}` does not end within its limits\n\
         it may go {1} undecidable instances deep, and a module may use them {2} times"
    )]
    EndlessSearch(Symbol, usize, usize),
    #[error("`{0}` is constrained by `{1}`, but does not occur in the head of the instance")]
    AmbiguousInstance(Symbol, String),
    #[error("there is already an instance `{0}` in this module\na `deriving` clause makes one too")]
    DuplicateInstance(String),
    #[error("there is already an instance `{0}`, in the module `{1}`")]
    ImportedInstance(String, Symbol),
    #[error("the libraries already have an instance `{0}`\na `newtype` can have another")]
    LibraryInstance(String),
    #[error("the default type `{0}` is not an instance of `Num`")]
    DefaultNotNumeric(String),

    #[error(
        "`{0}` is bound by a pattern, so its signature cannot have a context\n\
         give it a type without one, or define it by an equation of its own"
    )]
    OverloadedPattern(Symbol),
    #[error(
        "the constructor `{0}` takes {1}, but this pattern gives it {2:#}\n`{0}` has type `{3}`"
    )]
    PatternArity(Symbol, Count, Count, String),
    #[error("this is type argument {0} of something whose type `{1}` has no variable for it")]
    TypeArgument(usize, String),
    #[error("the function of a view pattern cannot use `{0}`, which depends on that pattern")]
    ViewCycle(Symbol),
    #[error("`{0}` hides a type, so it cannot be matched lazily\nmatch it with `case`")]
    LazyExistential(Symbol),
    #[error("`{0}` hides a type, so it cannot be updated")]
    ExistentialUpdate(Symbol),
    #[error("the field `{0}` has a hidden type, so it is not a function\nget at it with a pattern")]
    HiddenField(Symbol),
    #[error("the constructor `{0}` has no field `{1}`\nit has {2}")]
    NoSuchField(Symbol, Symbol, Names),
    #[error("the constructor `{0}` has no named fields")]
    NoFields(Symbol),
    #[error("no constructor has all of the fields {0}")]
    NoCommonConstructor(Names),
    #[error("`{0}` needs a value for its strict field `{1}`")]
    MissingStrictField(Symbol, Symbol),
    #[error("`{0}` needs values for its strict fields")]
    MissingStrictFields(Symbol),
}

impl Error {
    pub fn at(self, span: Span) -> Diagnostic {
        let text = self.to_string();
        match text.split_once('\n') {
            Some((message, help)) => Diagnostic::at(span, message).help(help),
            None => Diagnostic::at(span, text),
        }
    }
}

/// A number of arguments. The alternate form leaves out the noun.
#[derive(Debug)]
pub struct Count(pub usize);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.0, f.alternate()) {
            (0, true) => f.write_str("none"),
            (count, true) => write!(f, "{count}"),
            (0, false) => f.write_str("no arguments"),
            (1, false) => f.write_str("1 argument"),
            (count, false) => write!(f, "{count} arguments"),
        }
    }
}

/// `a`, `b` and `c`.
#[derive(Debug)]
pub struct Names(pub Vec<Symbol>);

impl fmt::Display for Names {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, name) in self.0.iter().enumerate() {
            let separator = match index {
                0 => "",
                _ if index + 1 == self.0.len() => " and ",
                _ => ", ",
            };
            write!(f, "{separator}`{name}`")?;
        }
        Ok(())
    }
}
