//! Numeric, character and string literals (Report, sections 2.5 and 2.6).
//!
//! Each function takes the text from the start of a literal, and gives its length and value.

use std::ops::Range;

use dashu_int::IBig;
use lamella_source::describe;

use super::ast::Literal;
use super::error::SyntaxError;
use super::lexer::prefix;
use crate::extension::{Extension, Extensions};

/// An error, and where it is in the text that was given.
pub type Fault = (Range<usize>, SyntaxError);

/// The names of the characters from 0 to 32.
const CONTROLS: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 \
    DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";

pub fn number(text: &str, extensions: Extensions) -> Result<(usize, Literal), Fault> {
    let radix = match text.get(..2) {
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") if extensions.has(Extension::BinaryLiterals) => 2,
        _ => 10,
    };
    let (length, literal) = match text.get(2..).map(|rest| digits(rest, radix)) {
        Some(digits) if radix != 10 && !digits.is_empty() => {
            (2 + digits.len(), Literal::Integer(integer(digits, radix)))
        }
        _ => decimal(text),
    };
    let literal = match literal {
        Literal::Fractional { mantissa, exponent }
            if extensions.has(Extension::NumDecimals)
                && let Some(whole) = whole_number(&mantissa, exponent) =>
        {
            Literal::Integer(whole)
        }
        other => other,
    };
    if text[..length].contains('_') && !extensions.has(Extension::NumericUnderscores) {
        let error = SyntaxError::Needs("`_` in a number", Extension::NumericUnderscores);
        return Err((0..length, error));
    }
    Ok((length, literal))
}

fn decimal(text: &str) -> (usize, Literal) {
    let after = |at: usize, marks: &[&str]| {
        let mark = marks.iter().find(|&mark| text[at..].starts_with(mark))?;
        let digits = digits(&text[at + mark.len()..], 10);
        let found = digits.starts_with(|c: char| c.is_ascii_digit());
        found.then_some((at + mark.len() + digits.len(), digits))
    };
    let whole = digits(text, 10);
    let (point_end, fraction) = after(whole.len(), &["."]).unwrap_or((whole.len(), ""));
    let marks = ["e-", "E-", "e+", "E+", "e", "E"];
    let (end, power) = after(point_end, &marks).unwrap_or((point_end, "0"));
    if end == whole.len() {
        return (end, Literal::Integer(integer(whole, 10)));
    }
    let power = u32::try_from(integer(power, 10)).map_or(1 << 32, i64::from);
    let sign = if text[..end].contains('-') { -1 } else { 1 };
    let mantissa = integer(&[whole, fraction].concat(), 10);
    let exponent = sign * power - fraction.bytes().filter(u8::is_ascii_digit).count() as i64;
    (end, Literal::Fractional { mantissa, exponent })
}

fn digits(text: &str, radix: u32) -> &str {
    prefix(text, |c| c.is_digit(radix) || c == '_').trim_end_matches('_')
}

fn integer(digits: &str, radix: u32) -> IBig {
    IBig::from_str_radix(digits, radix).expect("there is a digit, and nothing else but `_`")
}

pub fn character(text: &str) -> Result<(usize, Literal), Fault> {
    let (end, code) = match text[1..].chars().next() {
        Some('\\') => escape(text, 1)?,
        Some(c) if c != '\'' && !c.is_control() => (1 + c.len_utf8(), c.into()),
        _ => return Err((0..1, SyntaxError::CharacterLiteral)),
    };
    if !text[end..].starts_with('\'') {
        return Err((0..end, SyntaxError::CharacterLiteral));
    }
    Ok((end + 1, Literal::Char(code)))
}

pub fn string(text: &str) -> Result<(usize, Literal), Fault> {
    let (mut at, mut codes) = (1, Vec::new());
    loop {
        let mut rest = text[at..].chars();
        match (rest.next(), rest.next()) {
            (None | Some('\n'), _) => return Err((0..at, SyntaxError::OpenString)),
            (Some('"'), _) => return Ok((at + 1, Literal::String(codes.into()))),
            (Some('\\'), Some('&')) => at += 2,
            (Some('\\'), Some(space)) if space.is_whitespace() => {
                let end = at + 1 + prefix(&text[at + 1..], char::is_whitespace).len();
                if !text[end..].starts_with('\\') {
                    return Err((at..at + 1, SyntaxError::OpenGap));
                }
                at = end + 1;
            }
            (Some('\\'), _) => {
                let (end, code) = escape(text, at)?;
                codes.push(code);
                at = end;
            }
            (Some(c), _) if c.is_ascii_control() => {
                return Err((at..at + 1, SyntaxError::Unescaped(describe(c), c.into())));
            }
            (Some(c), _) => {
                codes.push(c.into());
                at += c.len_utf8();
            }
        }
    }
}

/// Reads the escape whose backslash is at `at`, and gives its end and its code point.
fn escape(text: &str, at: usize) -> Result<(usize, u32), Fault> {
    let rest = &text[at + 1..];
    let found = |length: usize, code: u32| Ok((at + 1 + length, code));
    let (skip, radix) = match *rest.as_bytes() {
        [letter, ..] if let Some(index) = "abtnvfr".find(char::from(letter)) => {
            return found(1, 7 + index as u32);
        }
        [itself @ (b'\\' | b'"' | b'\''), ..] => return found(1, itself.into()),
        [b'^', control @ b'@'..=b'_', ..] => return found(2, (control - b'@').into()),
        [b'x' | b'X', ..] => (1, 16),
        [b'o' | b'O', ..] => (1, 8),
        _ => (0, 10),
    };
    let digits = prefix(&rest[skip..], |c| c.is_digit(radix));
    if !digits.is_empty() {
        let length = skip + digits.len();
        return match u32::from_str_radix(digits, radix) {
            Ok(code) if code <= char::MAX.into() => found(length, code),
            _ => Err((at..at + 1 + length, SyntaxError::EscapeRange)),
        };
    }
    // `SOH` comes before `SO`, so the longer name wins.
    let mut names = CONTROLS.split(' ').zip(0..).chain([("DEL", 127)]);
    match names.find(|(name, _)| rest.starts_with(name)) {
        Some((name, code)) => found(name.len(), code),
        None => Err((at..text.ceil_char_boundary(at + 2), SyntaxError::Escape)),
    }
}

/// `mantissa × 10^exponent`, if that is whole. As in GHC, the exponent may be at most 100.
fn whole_number(mantissa: &IBig, exponent: i64) -> Option<IBig> {
    let magnitude = Some(exponent.unsigned_abs()).filter(|&it| it <= 100)?;
    let power = IBig::from(10).pow(magnitude as usize);
    if exponent >= 0 {
        return Some(mantissa * power);
    }
    (mantissa % &power).is_zero().then(|| mantissa / power)
}
