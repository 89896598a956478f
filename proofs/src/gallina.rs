//! First-order Coq data: the one form in which programs, code and results go to Coq or to the
//! extracted machines.
//!
//! No value is deeper than [`MAX_DEPTH`]. What would be is cut off and marked.

use std::borrow::Cow;
use std::fmt::{self, Debug, Display};

use lamella_source::deeper;

/// How deep a term Coq is asked to read. Its parser and type checker recurse.
pub const MAX_DEPTH: usize = 5000;

/// A longer list is written in pieces, since to Coq a list is as deep as it is long.
const PIECE: usize = 200;

/// A larger `nat` is written in binary and converted, since a literal is unary.
const SMALL: u64 = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gallina {
    pub head: Head,
    pub parts: Vec<Gallina>,
    /// Beyond [`MAX_DEPTH`] if a part has been cut off.
    depth: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    Name(Cow<'static, str>),
    Nat(u64),
    /// Decimal digits, and the key of their scope.
    Number(String, &'static str),
    List,
    Pair,
}

impl Gallina {
    pub fn new(head: Head, mut parts: Vec<Gallina>) -> Gallina {
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            parts.clear();
        }
        Gallina { head, parts, depth }
    }

    /// A constructor, perhaps qualified, with its explicit arguments. A record's has its fields.
    pub fn apply(name: &'static str, parts: impl IntoIterator<Item = Gallina>) -> Gallina {
        Gallina::new(Head::Name(name.into()), parts.into_iter().collect())
    }

    pub fn name(name: &'static str) -> Gallina {
        Gallina::apply(name, [])
    }

    /// The constructor that is spelled as this variant of an enum is.
    pub fn variant(variant: impl Debug) -> Gallina {
        Gallina::new(Head::Name(format!("{variant:?}").into()), Vec::new())
    }

    pub fn nat(number: u64) -> Gallina {
        Gallina::new(Head::Nat(number), Vec::new())
    }

    pub fn positive(number: impl Display) -> Gallina {
        Gallina::new(Head::Number(number.to_string(), "positive"), Vec::new())
    }

    pub fn n(number: impl Display) -> Gallina {
        Gallina::new(Head::Number(number.to_string(), "N"), Vec::new())
    }

    pub fn z(number: impl Display) -> Gallina {
        Gallina::new(Head::Number(number.to_string(), "Z"), Vec::new())
    }

    pub fn bool(truth: bool) -> Gallina {
        Gallina::name(if truth { "true" } else { "false" })
    }

    pub fn option(value: Option<Gallina>) -> Gallina {
        Gallina::apply(if value.is_some() { "Some" } else { "None" }, value)
    }

    pub fn list(items: impl IntoIterator<Item = Gallina>) -> Gallina {
        Gallina::new(Head::List, items.into_iter().collect())
    }

    /// A `list Z` for a certificate: as lines of `Library.Text` if it is plain text.
    pub fn text(bytes: &[u8]) -> Gallina {
        let is_plain = |it: &u8| matches!(it, b'\n' | b' '..=b'~');
        if bytes.is_empty() || !bytes.iter().all(is_plain) {
            return Gallina::list(bytes.iter().map(Gallina::z));
        }
        let lines = bytes.split_inclusive(|&it| it == b'\n');
        let pieces = lines.flat_map(|line| line.chunks(PIECE)).map(|piece| {
            let piece = String::from_utf8_lossy(piece).replace('"', "\"\"");
            Gallina::new(Head::Name(format!("\"{piece}\"%text").into()), Vec::new())
        });
        Gallina::apply("ascii", [Gallina::list(pieces)])
    }

    /// `(a, b, c)`, which is `((a, b), c)`.
    pub fn tuple(items: impl IntoIterator<Item = Gallina>) -> Gallina {
        let pair = |left, right| Gallina::new(Head::Pair, vec![left, right]);
        (items.into_iter().reduce(pair)).unwrap_or(Gallina::name("tt"))
    }

    pub fn is_whole(&self) -> bool {
        self.depth <= MAX_DEPTH
    }

    fn write(&self, argument: bool, out: &mut Lines) -> fmt::Result {
        let (open, close) = if argument { ("(", ")") } else { ("", "") };
        match &self.head {
            Head::Nat(number @ ..SMALL) => out.word(format_args!("{number}")),
            Head::Nat(number) => out.word(format_args!("{open}N.to_nat {number}{close}")),
            Head::Number(digits, scope) if digits.starts_with('-') => {
                out.word(format_args!("({digits})%{scope}"))
            }
            Head::Number(digits, scope) => out.word(format_args!("{digits}%{scope}")),
            Head::Name(name) if self.parts.is_empty() => out.word(name),
            Head::Name(name) => {
                out.word(format_args!("{open}{name}"))?;
                for part in &self.parts {
                    out.space()?;
                    deeper(|| part.write(true, out))?;
                }
                out.word(close)
            }
            Head::Pair => out.sequence(["(", ",", ")"], &self.parts, |part, out| {
                part.write(false, out)
            }),
            Head::List => write_list(&self.parts, argument, out),
        }
    }
}

fn write_list(items: &[Gallina], argument: bool, out: &mut Lines) -> fmt::Result {
    if items.len() <= PIECE {
        return out.sequence(["[", ";", "]"], items, |item, out| item.write(false, out));
    }
    let marks = match argument {
        true => ["(List.concat [", ";", "])"],
        false => ["List.concat [", ";", "]"],
    };
    let pieces = items.chunks(PIECE.max(items.len().div_ceil(PIECE)));
    out.sequence(marks, pieces, |piece, out| write_list(piece, false, out))
}

/// Fills indented lines.
struct Lines<'a, 'f> {
    out: &'a mut fmt::Formatter<'f>,
    column: usize,
}

impl Lines<'_, '_> {
    fn word(&mut self, word: impl Display) -> fmt::Result {
        let word = word.to_string();
        self.column += word.len();
        self.out.write_str(&word)
    }

    fn space(&mut self) -> fmt::Result {
        if self.column < 80 {
            return self.word(" ");
        }
        self.column = 0;
        self.out.write_str("\n  ")
    }

    fn sequence<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        items: impl IntoIterator<Item = T>,
        write: impl Fn(T, &mut Self) -> fmt::Result,
    ) -> fmt::Result {
        self.word(open)?;
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.word(separator)?;
                self.space()?;
            }
            deeper(|| write(item, self))?;
        }
        self.word(close)
    }
}

/// Coq text. With `{:#}` it is parenthesised if it has to be, as an argument.
impl Display for Gallina {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out.alternate(), &mut Lines { out, column: 0 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_is_written_as_coq_reads_it() {
        let numbers = Gallina::list([Gallina::z(-3), Gallina::z(4)]);
        let inner = Gallina::apply("C", [Gallina::nat(7), Gallina::nat(700), numbers]);
        let tuple = Gallina::tuple([Gallina::option(Some(inner)), Gallina::bool(true)]);
        let text = "(Some (C 7 (N.to_nat 700) [(-3)%Z; 4%Z]), true)";
        assert_eq!(tuple.to_string(), text);
    }

    #[test]
    fn data_a_million_deep_is_cut_off() {
        let nest = |depth| (0..depth).fold(Gallina::nat(0), |it, _| Gallina::option(Some(it)));
        assert!(nest(MAX_DEPTH).is_whole());
        assert!(!nest(1_000_000).is_whole());
    }
}
