//! Reads Binary Lambda Calculus: `00 body` is a lambda, `01 function argument` an application, and
//! `n` ones and a zero the variable of the `n`th enclosing lambda.

use std::sync::Arc;

use lamella_source::{Diagnostic, Nesting, Span};

use super::{Binder, Node, NodeId, Term};

/// Reads a term written in the characters `0` and `1`, with any white space between them. Gives
/// the text that follows it too.
pub fn decode_bits(text: &str) -> Result<(Term, &str), Diagnostic> {
    let mut characters = text.char_indices();
    let mut bits = characters.by_ref().filter(|(_, c)| !c.is_whitespace());
    let term = decode(|| match bits.next() {
        Some((at, bit @ ('0' | '1'))) => Ok(Some((bit == '1', Span::new(at, at + 1)))),
        Some((at, other)) => {
            let message = format!("expected `0` or `1`, found {other:?}");
            let error = Diagnostic::at(Span::new(at, at + other.len_utf8()), message);
            Err(error.help("if the bits are packed into bytes, use `--lang blc8`"))
        }
        None => Ok(None),
    })?;
    Ok((term, characters.as_str()))
}

/// Reads a term packed into bytes, high bit first. Gives the whole bytes that follow it too.
pub fn decode_bytes(bytes: &[u8]) -> Result<(Term, &[u8]), Diagnostic> {
    let mut position = 0;
    let term = decode(|| {
        let bit = (bytes.get(position / 8)).map(|byte| byte << (position % 8) >= 0x80);
        position += 1;
        Ok(bit.map(|bit| (bit, Span::NONE)))
    })?;
    Ok((term, &bytes[position.div_ceil(8)..]))
}

/// A node whose children are still being read.
enum Open {
    Lambda(Binder),
    Function,
    Argument(NodeId),
}

fn decode(
    mut source: impl FnMut() -> Result<Option<(bool, Span)>, Diagnostic>,
) -> Result<Term, Diagnostic> {
    let (mut count, mut last) = (0usize, Span::NONE);
    let mut next = || {
        let Some((bit, span)) = source()? else {
            let message = match count {
                0 => "expected a term, but the program is empty".to_owned(),
                _ => format!("the term is cut off: the file ends inside it, after bit {count}"),
            };
            return Err(Diagnostic::at(last, message));
        };
        (count, last) = (count + 1, span);
        Ok((bit, span, count))
    };
    let letters: Vec<Arc<str>> = ('a'..='z').map(|c| c.to_string().into()).collect();
    let mut term = Term::default();
    let (mut open, mut scope, mut nesting) = (Vec::new(), Vec::new(), Nesting::default());
    loop {
        let (is_variable, start, position) = next()?;
        if !is_variable {
            nesting.enter(start)?;
            if next()?.0 {
                open.push((Open::Function, start));
            } else {
                let binder = term.binder(letters[scope.len() % letters.len()].clone(), start);
                scope.push(binder);
                open.push((Open::Lambda(binder), start));
            }
            continue;
        }
        let mut index = 1;
        let end = loop {
            match next()? {
                (true, ..) => index += 1,
                (false, end, _) => break end,
            }
        };
        let Some(level) = scope.len().checked_sub(index) else {
            let depth = scope.len();
            let message = format!(
                "the term is open: the variable at bit {position} has index {index}, \
                 and the number of lambdas around it is {depth}"
            );
            return Err(Diagnostic::at(start.to(end), message));
        };
        let mut done = term.try_add(Node::Var(scope[level]), start.to(end))?;
        loop {
            let Some((parent, start)) = open.pop() else {
                return Ok(term);
            };
            let node = match parent {
                Open::Function => break open.push((Open::Argument(done), start)),
                Open::Argument(function) => Node::Apply(function, done),
                Open::Lambda(binder) => {
                    scope.pop();
                    Node::Lambda(binder, done)
                }
            };
            nesting.leave(1);
            done = term.try_add(node, start.to(end))?;
        }
    }
}
