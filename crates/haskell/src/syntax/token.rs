//! The tokens of Haskell.

use lamella_source::Span;

use super::ast::{Identifier, Reference};
use crate::name::Symbol;

macro_rules! kinds {
    ($($name:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            Variable,
            Constructor,
            VariableOperator,
            ConstructorOperator,
            Literal,
            /// The semicolon that layout puts before a line at the indentation of its block.
            NextItem,
            /// The brace that layout puts before a line that is indented less than its block.
            EndOfBlock,
            EndOfFile,
            /// Text that is not a token.
            Invalid,
            $($name),*
        }

        impl Kind {
            /// The keyword, reserved operator or punctuation mark that is spelt so.
            pub fn reserved(text: &str) -> Option<Kind> {
                match text {
                    $($text => Some(Kind::$name),)*
                    _ => None,
                }
            }

            /// The inverse of [`Kind::reserved`].
            pub fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Kind::$name => Some($text),)*
                    _ => None,
                }
            }
        }
    };
}

kinds! {
    Case "case" Class "class" Data "data" Default "default" Deriving "deriving" Do "do"
    Else "else" Foreign "foreign" If "if" Import "import" In "in" Infix "infix" Infixl "infixl"
    Infixr "infixr" Instance "instance" Let "let" Module "module" Newtype "newtype" Of "of"
    Then "then" Type "type" Where "where" Underscore "_"

    Dots ".." Colons "::" Equals "=" Backslash "\\" Bar "|" LeftArrow "<-" Arrow "->" At "@"
    DoubleArrow "=>"

    OpenParenthesis "(" CloseParenthesis ")" OpenBracket "[" CloseBracket "]" OpenBrace "{"
    CloseBrace "}" Comma "," Semicolon ";" Backquote "`"
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub span: Span,
    pub text: &'a str,
    /// How much of the text is a module's name and its dot.
    pub qualifier_length: usize,
    /// Counted from 1, with tab stops 8 apart. The end of the file is at 0.
    pub column: usize,
    pub starts_line: bool,
    /// Whether an operator touches what follows and not what precedes, as in `f !x ~y @t`.
    pub is_prefix: bool,
}

impl Token<'_> {
    /// The whole text as one name, which is how a module's name is read.
    pub fn identifier(&self) -> Identifier {
        let (span, name) = (self.span, Symbol::new(self.text));
        Identifier { span, name }
    }

    pub fn reference(&self) -> Reference {
        let (qualifier, name) = self.text.split_at(self.qualifier_length);
        Reference {
            span: self.span,
            qualifier: qualifier.strip_suffix('.').map(Symbol::new),
            name: Symbol::new(name),
        }
    }
}
