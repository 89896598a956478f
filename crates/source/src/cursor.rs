//! A position in source text, from which the small languages read their tokens.
//!
//! The cursor always rests on the first character of a token, or at the end: white space and
//! comments are skipped after each token.

use crate::{Diagnostic, Span};

/// How a language writes comments.
#[derive(Clone, Copy)]
pub struct Comments {
    /// What starts a comment that runs to the end of the line.
    pub line: &'static str,
    /// Whether `{-` and `-}` enclose a comment. They nest.
    pub block: bool,
}

#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    /// Where the last token ended.
    previous: usize,
    comments: Comments,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, comments: Comments) -> Cursor<'a> {
        let mut cursor = Cursor {
            text,
            offset: 0,
            previous: 0,
            comments,
        };
        cursor.advance(0);
        cursor
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn at_end(&self) -> bool {
        self.offset == self.text.len()
    }

    /// The span of the next `length` bytes.
    pub fn ahead(&self, length: usize) -> Span {
        Span::new(self.offset, self.offset + length)
    }

    /// The span from `start` to the end of the last token.
    pub fn since(&self, start: Span) -> Span {
        Span::new(start.start as usize, self.previous)
    }

    /// The longest run of characters from here that pass `test`. Nothing is consumed.
    pub fn peek_while(&self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())]
    }

    /// Consumes a token of `length` bytes.
    pub fn advance(&mut self, length: usize) -> Span {
        let span = self.ahead(length);
        self.offset += length;
        self.previous = self.offset;
        loop {
            self.offset += self.peek_while(char::is_whitespace).len();
            if self.rest().starts_with(self.comments.line) {
                self.offset += self.peek_while(|c| c != '\n').len();
            } else if let Some(length) = self.block_comment() {
                self.offset += length;
            } else {
                return span;
            }
        }
    }

    /// Consumes `token` if it comes next.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token) && !self.at_open_comment();
        if found {
            self.advance(token.len());
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Diagnostic> {
        if self.eat(token) {
            return Ok(());
        }
        Err(self.expected(&format!("`{token}`")))
    }

    /// Consumes the token that closes the bracket at `opening`.
    pub fn close(&mut self, token: &str, opening: Span) -> Result<(), Diagnostic> {
        self.expect(token).map_err(|error| {
            let before = &self.text[..opening.start as usize];
            let line = before.matches('\n').count() + 1;
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            let bracket = &self.text[opening.start as usize..opening.end as usize];
            error.help(format!(
                "the `{bracket}` at line {line}, column {column} is still open"
            ))
        })
    }

    /// Says that `what` should have come next, and what came instead.
    pub fn expected(&self, what: &str) -> Diagnostic {
        if self.at_open_comment() {
            return Diagnostic::at(self.ahead(2), "this comment has no closing `-}`");
        }
        let Some(next) = self.rest().chars().next() else {
            let found = match self.previous {
                0 => "but the program is empty",
                _ => "found the end of the file",
            };
            let end = Span::new(self.previous, self.previous);
            return Diagnostic::at(end, format!("expected {what}, {found}"));
        };
        let word = self.peek_while(|c| c.is_alphanumeric() || c == '_');
        let (length, found) = match word.floor_char_boundary(40) {
            0 => (next.len_utf8(), describe(next)),
            shown => (word.len(), format!("`{}`", &word[..shown])),
        };
        Diagnostic::at(
            self.ahead(length),
            format!("expected {what}, found {found}"),
        )
    }

    /// A closed comment is always skipped, so one that is still here never closes.
    fn at_open_comment(&self) -> bool {
        self.comments.block && self.rest().starts_with("{-")
    }

    /// The length of the block comment that starts here, if it closes.
    fn block_comment(&self) -> Option<usize> {
        if !self.at_open_comment() {
            return None;
        }
        let bytes = self.rest().as_bytes();
        let (mut depth, mut length) = (1usize, 2);
        while depth > 0 {
            (depth, length) = match bytes.get(length..length + 2)? {
                b"{-" => (depth + 1, length + 2),
                b"-}" => (depth - 1, length + 2),
                _ => (depth, length + 1),
            };
        }
        Some(length)
    }
}

/// Names a character so that one which is invisible, or looks like another, can be found.
pub fn describe(character: char) -> String {
    let code = format!("U+{:04X}", character as u32);
    match character {
        '‘' | '’' | '“' | '”' => format!("a curly quote `{character}` ({code})"),
        '‐'..='―' | '−' => format!("a typographic dash `{character}` ({code})"),
        '→' | '⇒' => format!("a typographic arrow `{character}` ({code})"),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => {
            format!("an invisible character ({code})")
        }
        _ if character.is_control() => format!("a control character ({code})"),
        _ if character.is_ascii() => format!("`{character}`"),
        _ => format!("`{character}` ({code})"),
    }
}
