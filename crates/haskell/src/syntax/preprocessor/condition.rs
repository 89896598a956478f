//! The integer expressions of `#if` and `#elif`.

use super::macros::{Macros, pieces, word};
use crate::syntax::error::SyntaxError;

const MAX_DEPTH: usize = 200;

type Operation = fn(i64, i64) -> Option<i64>;

/// Each operator with its precedence. One comes before those that are prefixes of it.
const OPERATORS: [(&str, u8, Operation); 18] = [
    ("||", 1, |a, b| Some((a != 0 || b != 0).into())),
    ("&&", 2, |a, b| Some((a != 0 && b != 0).into())),
    ("|", 3, |a, b| Some(a | b)),
    ("^", 4, |a, b| Some(a ^ b)),
    ("&", 5, |a, b| Some(a & b)),
    ("==", 6, |a, b| Some((a == b).into())),
    ("!=", 6, |a, b| Some((a != b).into())),
    ("<<", 8, |a, b| a.checked_shl(b.try_into().ok()?)),
    (">>", 8, |a, b| a.checked_shr(b.try_into().ok()?)),
    ("<=", 7, |a, b| Some((a <= b).into())),
    (">=", 7, |a, b| Some((a >= b).into())),
    ("<", 7, |a, b| Some((a < b).into())),
    (">", 7, |a, b| Some((a > b).into())),
    ("+", 9, i64::checked_add),
    ("-", 9, i64::checked_sub),
    ("*", 10, i64::checked_mul),
    ("/", 10, i64::checked_div),
    ("%", 10, i64::checked_rem),
];

pub fn holds(condition: &str, macros: &mut Macros) -> Result<bool, SyntaxError> {
    // The operand of `defined` is not expanded. Any parentheses stay, around the answer.
    let (mut text, mut is_operand) = (String::new(), false);
    for piece in pieces(condition) {
        if piece == "defined" {
            is_operand = true;
        } else if is_operand && !word(piece).is_empty() {
            text += if macros.is_defined(piece) { "1" } else { "0" };
            is_operand = false;
        } else {
            text += piece;
        }
    }
    let text = macros.expand(&text)?;
    let mut rest = text.as_str();
    match expression(&mut rest, 0, 0) {
        Some(value) if rest.trim().is_empty() => Ok(value != 0),
        _ => Err(SyntaxError::Condition),
    }
}

/// Evaluates as far as the operators bind more tightly than `above`.
fn expression(text: &mut &str, above: u8, depth: usize) -> Option<i64> {
    let mut value = operand(text, depth)?;
    loop {
        *text = text.trim_start();
        match OPERATORS.iter().find(|it| text.starts_with(it.0)) {
            Some(&(operator, precedence, operation)) if precedence > above => {
                *text = &text[operator.len()..];
                value = operation(value, expression(text, precedence, depth + 1)?)?;
            }
            _ => return Some(value),
        }
    }
}

fn operand(text: &mut &str, depth: usize) -> Option<i64> {
    *text = text.trim_start();
    let piece = pieces(text).next().filter(|_| depth < MAX_DEPTH)?;
    *text = &text[piece.len()..];
    match piece {
        "!" => Some((operand(text, depth + 1)? == 0).into()),
        "~" => Some(!operand(text, depth + 1)?),
        "-" => operand(text, depth + 1)?.checked_neg(),
        "+" => operand(text, depth + 1),
        "(" => {
            let value = expression(text, 0, depth + 1)?;
            *text = text.strip_prefix(')')?;
            Some(value)
        }
        _ if piece.starts_with(|c: char| c.is_ascii_digit()) => {
            let number = piece.trim_end_matches(['u', 'U', 'l', 'L']);
            match number.strip_prefix("0x") {
                Some(digits) => i64::from_str_radix(digits, 16).ok(),
                None if number.starts_with('0') => i64::from_str_radix(number, 8).ok(),
                None => number.parse().ok(),
            }
        }
        // A name that is not a macro counts as zero.
        _ => (!word(piece).is_empty()).then_some(0),
    }
}
