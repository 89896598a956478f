//! Cuts text into tokens, one at a time (Report, chapter 2).
//!
//! Text that is no token becomes a token of kind `Invalid`, so that errors are met in the order of
//! the file.

use lamella_source::{Diagnostic, Span, describe};
use unicode_general_category::{GeneralCategory, get_general_category};

use super::ast::Literal;
use super::error::SyntaxError;
use super::literal;
use super::preprocessor::Origins;
use super::token::{Kind, Token};
use crate::extension::{Extension, Extensions};

/// What a token holds besides its text.
pub enum Payload {
    None,
    Literal(Literal),
    Error(Diagnostic),
}

pub struct Lexer<'a> {
    text: &'a str,
    origins: &'a Origins,
    extensions: Extensions,
    offset: usize,
    column: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, origins: &'a Origins, extensions: Extensions) -> Lexer<'a> {
        Lexer {
            text,
            origins,
            extensions,
            offset: 0,
            column: 1,
        }
    }

    pub fn next(&mut self) -> (Token<'a>, Payload) {
        let previous_end = self.offset;
        let (column, starts_line) = self.skip_space();
        let rest = self.rest();
        let mut token = Token {
            kind: Kind::EndOfFile,
            span: Span::NONE,
            text: "",
            qualifier_length: 0,
            column,
            starts_line,
            is_prefix: false,
        };
        let Some(first) = rest.chars().next() else {
            token.span = self.origins.span(previous_end..previous_end);
            (token.column, token.starts_line) = (0, true);
            return (token, Payload::None);
        };
        match self.scan(first, &mut token) {
            Ok((length, payload)) => {
                token.text = &rest[..length];
                token.span = self.origins.span(self.offset..self.offset + length);
                self.advance(length);
                (token, payload)
            }
            Err((range, error)) => {
                let range = self.offset + range.start..self.offset + range.end;
                (token.kind, token.span) = (Kind::Invalid, self.origins.span(range));
                self.offset = self.text.len();
                (token, Payload::Error(error.at(token.span)))
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn advance(&mut self, length: usize) {
        for byte in self.rest()[..length].bytes() {
            match byte {
                b'\n' => self.column = 1,
                b'\t' => self.column = self.column.next_multiple_of(8) + 1,
                0x80..0xC0 => {}
                _ => self.column += 1,
            }
        }
        self.offset += length;
    }

    /// Skips white space and comments. Gives the column of the next token, and whether a line ended
    /// before it outside a block comment. An `SCC` pragma is the start of an expression, so for
    /// layout it stands in for the token after it.
    fn skip_space(&mut self) -> (usize, bool) {
        let (mut starts_line, mut pragma) = (self.offset == 0, None);
        loop {
            let rest = self.rest();
            if rest
                .strip_prefix("{-#")
                .is_some_and(|it| name_at(it.trim_start()) == "SCC")
            {
                pragma = pragma.or(Some((self.column, starts_line)));
            }
            let length = match rest.chars().next() {
                Some(space) if space.is_whitespace() => {
                    starts_line |= space == '\n';
                    space.len_utf8()
                }
                Some('#') if self.column == 1 && is_line_marker(rest) => line_length(rest),
                _ => match comment_length(rest) {
                    Some(length) => length,
                    None => return pragma.unwrap_or((self.column, starts_line)),
                },
            };
            self.advance(length);
        }
    }

    /// Fills in the kind of the token that starts here, and gives its length.
    fn scan(&self, first: char, token: &mut Token) -> Result<(usize, Payload), literal::Fault> {
        let rest = self.rest();
        let literal = match first {
            '0'..='9' => Some(literal::number(rest, self.extensions)?),
            '\'' => Some(literal::character(rest)?),
            '"' => Some(literal::string(rest)?),
            _ => None,
        };
        if let Some((length, literal)) = literal {
            token.kind = Kind::Literal;
            return Ok((length, Payload::Literal(literal)));
        }
        if rest.starts_with("{-") {
            return Err((0..2, SyntaxError::OpenComment));
        }

        let (mut start, mut name) = (0, name_at(rest));
        while name.starts_with(is_upper)
            && let Some(after) = rest[start + name.len()..].strip_prefix('.')
            && let next = name_at(after)
            && !next.is_empty()
        {
            (start, name) = (start + name.len() + 1, next);
        }
        if name.is_empty() {
            name = &rest[..first.len_utf8()];
        }
        let length = start + name.len();
        token.qualifier_length = start;
        token.kind = match self.reserved(name) {
            Some(kind) if start == 0 => kind,
            _ if name.starts_with(is_upper) => Kind::Constructor,
            _ if name.starts_with(is_lower) => Kind::Variable,
            _ if name.starts_with(':') => Kind::ConstructorOperator,
            _ if name.starts_with(is_symbol) => Kind::VariableOperator,
            _ => return Err((0..length, SyntaxError::Character(describe(first)))),
        };
        if matches!(token.kind, Kind::VariableOperator | Kind::At) {
            let (before, after) = (&self.text[..self.offset], &rest[length..]);
            let closes = |c: char| is_inner(c) || matches!(c, ')' | ']' | '}' | '"');
            let opens = |c: char| is_inner(c) || matches!(c, '(' | '[' | '"');
            let touches_before = before.ends_with(closes) && !before.ends_with("-}");
            token.is_prefix = !touches_before && after.starts_with(opens);
        }
        Ok((length, Payload::None))
    }

    fn reserved(&self, text: &str) -> Option<Kind> {
        let unicode = self.extensions.has(Extension::UnicodeSyntax);
        match text {
            "∷" if unicode => Some(Kind::Colons),
            "⇒" if unicode => Some(Kind::DoubleArrow),
            "→" if unicode => Some(Kind::Arrow),
            "←" if unicode => Some(Kind::LeftArrow),
            _ => Kind::reserved(text),
        }
    }
}

/// The word or the operator that `text` starts with, or nothing.
fn name_at(text: &str) -> &str {
    if text.starts_with(|c| is_upper(c) || is_lower(c)) {
        return prefix(text, is_inner);
    }
    prefix(text, is_symbol)
}

/// The longest prefix whose characters all pass `test`.
pub fn prefix(text: &str, test: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !test(c)).unwrap_or(text.len())]
}

pub fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The length of the comment that `text` starts with, if it does and the comment ends.
pub fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("--") {
        let is_operator = text.trim_start_matches('-').starts_with(is_symbol);
        return (!is_operator).then(|| line_length(text));
    }
    text.strip_prefix("{-")?;
    let (mut depth, mut length) = (1usize, 2);
    while depth > 0 {
        (depth, length) = match text.as_bytes().get(length..length + 2)? {
            b"{-" => (depth + 1, length + 2),
            b"-}" => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    Some(length)
}

/// Whether this is a line that a shell or a preprocessor left behind, which GHC skips.
fn is_line_marker(text: &str) -> bool {
    let is_numbered = |mark| {
        let number = text.strip_prefix(mark);
        number.is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()))
    };
    text.starts_with("#!")
        || text.starts_with("#pragma")
        || ["# ", "#line "].into_iter().any(is_numbered)
}

fn is_upper(c: char) -> bool {
    use GeneralCategory::{TitlecaseLetter, UppercaseLetter};
    match c.is_ascii() {
        true => c.is_ascii_uppercase(),
        false => matches!(get_general_category(c), UppercaseLetter | TitlecaseLetter),
    }
}

fn is_lower(c: char) -> bool {
    use GeneralCategory::{LowercaseLetter, OtherLetter};
    match c.is_ascii() {
        true => c.is_ascii_lowercase() || c == '_',
        false => matches!(get_general_category(c), LowercaseLetter | OtherLetter),
    }
}

/// Whether it may stand in a word after the first letter.
fn is_inner(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || matches!(c, '_' | '\''),
        false => c.is_alphanumeric() || get_general_category(c) == GeneralCategory::NonspacingMark,
    }
}

fn is_symbol(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_punctuation() && !"(),;[]`{}_\"'".contains(c),
        false => matches!(
            get_general_category(c).abbreviation(),
            "Pc" | "Pd" | "Po" | "Sm" | "Sc" | "Sk" | "So"
        ),
    }
}
