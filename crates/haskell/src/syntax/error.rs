//! The ways in which a file can fail to be Haskell, and their wording.

use lamella_source::{Diagnostic, Span};

use super::ast::Reference;
use crate::extension::Extension;
use crate::name::{Global, Symbol};

#[derive(Debug, thiserror::Error)]
pub enum SyntaxError {
    #[error("commentary and a line marked with `>` need a blank line between them")]
    AdjacentComment,
    #[error("this `\\begin{{code}}` has no `\\end{{code}}`")]
    OpenCode,
    #[error("this literate file has no program in it")]
    NoCode,

    #[error("this conditional has no `#endif`")]
    OpenConditional,
    #[error("this `#{0}` has no `#if` to belong to")]
    StrayDirective(String),
    #[error("`#{0}` is not a preprocessor directive")]
    UnknownDirective(String),
    #[error("#error {0}")]
    ErrorDirective(String),
    #[error("cannot read the included file `{0}`")]
    MissingInclude(String),
    #[error("a module may include at most {0} files")]
    TooManyIncludes(usize),
    #[error("this condition is not an integer expression with a value")]
    Condition,
    #[error("expected `#define NAME text` or `#define NAME(parameters) text`")]
    MacroDefinition,
    #[error("the macro `{0}` takes {count} in parentheses", count = arguments(*.1))]
    MacroArguments(String, usize),
    #[error("the expansion of this macro is too deep or too large")]
    MacroLimit,

    #[error("the extension `{0}` is not supported")]
    Extension(String, Option<&'static str>),
    #[error("{0} needs the extension `{1:?}`")]
    Needs(&'static str, Extension),
    #[error("{0} needs the extension `{1}`, which is not supported")]
    Unsupported(&'static str, &'static str),

    #[error("{0} cannot stand outside a string or a comment")]
    Character(String),
    #[error("this comment has no closing `-}}`")]
    OpenComment,
    #[error("this string has no closing `\"` on its line")]
    OpenString,
    #[error("this gap in a string has no closing `\\`")]
    OpenGap,
    #[error("a character literal is one character between single quotes")]
    CharacterLiteral,
    #[error("{0} cannot stand in a string as it is")]
    Unescaped(String, u32),
    #[error("this is not an escape sequence")]
    Escape,
    #[error("this escape is beyond the last character, `\\1114111`")]
    EscapeRange,

    #[error("expected {0}, found {1}")]
    Expected(String, String, Option<Advice>),
    #[error("{0} cannot come here")]
    Unexpected(String, Option<Advice>),
    #[error("this `{0}` has no closing `{1}`")]
    Unclosed(&'static str, &'static str, Option<Advice>),
    #[error("the program is nested more than {0} levels deep")]
    Nesting(usize),
    #[error("a tuple has at most {} components", Global::MAX_TUPLE)]
    TupleSize,
    #[error("a `do` block must end with an expression")]
    LastStatement,
    #[error("this `do` block has no statements")]
    EmptyDo,
    #[error("this `case` has no alternatives")]
    EmptyCase,
    #[error("the qualified name `{0}` cannot stand here")]
    Qualified(Reference),
    #[error("this declaration has neither `=` nor `::`")]
    Incomplete(Option<Advice>),
    #[error("a signature starts with the variables that it is for")]
    SignatureSubject,
    #[error("this equation of `{0}` has {found}, but the first has {2}", found = arguments(*.1))]
    ClauseArity(Symbol, usize, usize),
    #[error("a parameter with an operator in it needs parentheses, as in `f (x : xs)`")]
    BarePattern,
    #[error("a precedence is a digit from 0 to 9")]
    Precedence,
    #[error("imports must come before all other declarations")]
    LateImport,
    #[error("expected the name that is being declared, and then its type variables")]
    DeclarationHead,
    #[error("a newtype has one constructor, with one field that is not strict")]
    Newtype,
    #[error("the name of a constructor starts with a capital letter, or with `:`")]
    ConstructorName,
    #[error("expected the name of the pattern synonym, with its parameters")]
    SynonymHead,
    #[error("the pattern synonym `{0}` takes {count}, but its signature has fewer", count = arguments(*.1))]
    SynonymSignature(Symbol, usize),
    #[error("`{0}` has a signature, but no pattern synonym of that name is defined")]
    LoneSynonymSignature(Symbol),
    #[error("the foreign function interface is not supported")]
    Foreign,
}

/// A guess at the mistake behind a token that does not fit.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Advice {
    #[error("the next line is not indented enough to go on with this one")]
    IndentMore,
    #[error("this line is indented more than the one before, so it goes on with that one")]
    Continuation,
    #[error("this line starts left of the block above it, whose lines start in column {0}")]
    Misaligned(usize),
    #[error("in a `do` block, write `let x = …` to name a value or `x <- …` to run an action")]
    LetInDo,
    #[error("in a `do` block, a `let` needs no `in`; one that has it must indent it further")]
    InAfterLet,
    #[error("`<-` belongs in a `do` block, a list comprehension or a guard")]
    MissingDo,
    #[error("to compare two values, write `==`")]
    Comparison,
    #[error("an `if` is an expression, so it always has both `then` and `else`")]
    MissingElse,
    #[error("an alternative of a `case` is written with `->`, and an equation with `=`")]
    ArrowOrEquals,
    #[error("a line at the top level is a declaration; to run an action, put it in `main = do …`")]
    NakedExpression,
    #[error("`{0}` is a keyword, so it cannot be a name")]
    Keyword(&'static str),
    #[error(
        "a block cannot be an argument as it stands; put `$` before it, or parentheses around it"
    )]
    BlockArgument,
    #[error("preprocessor directives need `{{-# LANGUAGE CPP #-}}` at the top of the file")]
    Preprocessor,
    #[error("a `deriving` clause is part of its `data` or `newtype`, so it must be indented")]
    StrayDeriving,
    #[error("the bracket that is still open here is `{0}`")]
    OpenBracket(&'static str),
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

impl SyntaxError {
    pub fn at(self, span: Span) -> Diagnostic {
        let diagnostic = Diagnostic::at(span, &self);
        match self {
            Self::NoCode => diagnostic.help(
                "mark each line of it with `>`, or put it between `\\begin{code}` and `\\end{code}`",
            ),
            Self::Extension(_, Some(near)) => diagnostic.help(format!("did you mean `{near}`?")),
            Self::Needs(_, extension) => diagnostic.help(format!(
                "put `{{-# LANGUAGE {extension:?} #-}}` at the top of the file"
            )),
            Self::CharacterLiteral => diagnostic.help("a string goes between double quotes"),
            Self::Unescaped(_, 9) => diagnostic.help("write `\\t`"),
            Self::Unescaped(_, code) => diagnostic.help(format!("write `\\{code}`")),
            Self::Escape => diagnostic.help("for a backslash itself, write `\\\\`"),
            Self::EmptyDo | Self::EmptyCase => {
                diagnostic.help("what belongs to it must be indented more than the enclosing block")
            }
            Self::Expected(_, _, Some(advice))
            | Self::Unexpected(_, Some(advice))
            | Self::Incomplete(Some(advice))
            | Self::Unclosed(_, _, Some(advice)) => diagnostic.help(advice),
            _ => diagnostic,
        }
    }
}
