//! The definition and expansion of macros.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::syntax::error::SyntaxError;
use crate::syntax::lexer::prefix;

const MAX_DEPTH: usize = 200;
const MAX_WORK: u64 = 20 << 20;

#[derive(Default)]
pub struct Macros {
    definitions: FxHashMap<String, Rc<Macro>>,
    /// The macros that are being expanded. Each is left alone in its own expansion.
    active: Vec<Rc<Macro>>,
    depth: usize,
    /// How much text expansion has read and made, since a few lines can ask for any amount.
    work: u64,
}

struct Macro {
    parameters: Option<Vec<String>>,
    body: String,
}

impl Macros {
    pub fn is_defined(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    /// Takes what follows `#define`.
    pub fn define(&mut self, text: &str) -> Result<(), SyntaxError> {
        let name = word(text);
        let (parameters, body) = match text[name.len()..].strip_prefix('(') {
            _ if name.is_empty() => return Err(SyntaxError::MacroDefinition),
            Some(rest) => {
                let (list, body) = rest.split_once(')').ok_or(SyntaxError::MacroDefinition)?;
                let names = list.split(',').map(|name| name.trim().to_owned());
                (Some(names.collect()), body)
            }
            None => (None, &text[name.len()..]),
        };
        let body = body.trim().to_owned();
        let definition = Rc::new(Macro { parameters, body });
        self.definitions.insert(name.to_owned(), definition);
        Ok(())
    }

    pub fn undefine(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    /// Reads a little of `text`. Gives its length, and what replaces it if anything does.
    pub fn step(&mut self, text: &str) -> Result<(usize, Option<String>), SyntaxError> {
        if let Some(length) = skipped(text) {
            return Ok((length, Some(String::new())));
        }
        let name = piece(text);
        let is_free = |it: &&Rc<Macro>| !self.active.iter().any(|other| Rc::ptr_eq(it, other));
        let Some(definition) = self.definitions.get(name).filter(is_free).cloned() else {
            return Ok((name.len(), None));
        };
        let (length, body) = match &definition.parameters {
            None => (name.len(), definition.body.clone()),
            Some(parameters) => {
                let Some(mut rest) = text[name.len()..].trim_start().strip_prefix('(') else {
                    return Ok((name.len(), None));
                };
                let arguments = arguments(&mut rest).filter(|it| it.len() == parameters.len());
                let wrong = || SyntaxError::MacroArguments(name.into(), parameters.len());
                let arguments = arguments.ok_or_else(wrong)?.into_iter();
                let arguments = arguments.map(|argument| self.expand(&argument.replace('\n', " ")));
                let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
                let mut body = String::new();
                for piece in pieces(&definition.body) {
                    let index = parameters.iter().position(|parameter| parameter == piece);
                    let piece = index.map_or(piece, |index| &arguments[index]);
                    self.spend(piece.len())?;
                    body += piece;
                }
                (text.len() - rest.len(), body)
            }
        };
        self.active.push(definition);
        let expansion = self.expand(&body)?;
        self.active.pop();
        Ok((length, Some(expansion)))
    }

    pub fn expand(&mut self, mut text: &str) -> Result<String, SyntaxError> {
        self.depth += 1;
        self.spend(text.len() + 16)?;
        let mut output = String::new();
        while !text.is_empty() {
            let (length, expansion) = self.step(text)?;
            output += expansion.as_deref().unwrap_or(&text[..length]);
            text = &text[length..];
        }
        self.depth -= 1;
        Ok(output)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), SyntaxError> {
        self.work += bytes as u64;
        if self.work > MAX_WORK || self.depth > MAX_DEPTH {
            return Err(SyntaxError::MacroLimit);
        }
        Ok(())
    }
}

/// Reads the arguments of a macro, from after the opening parenthesis to after the closing one.
fn arguments<'a>(text: &mut &'a str) -> Option<Vec<&'a str>> {
    let (mut arguments, mut depth, mut start, mut end) = (Vec::new(), 0, 0, 0);
    for piece in pieces(text) {
        match piece {
            "," | ")" if depth == 0 => {
                arguments.push(&text[start..end]);
                start = end + 1;
                if piece == ")" {
                    *text = &text[start..];
                    return Some(arguments);
                }
            }
            "(" => depth += 1,
            ")" => depth -= 1,
            _ => {}
        }
        end += piece.len();
    }
    None
}

pub fn word(text: &str) -> &str {
    prefix(text, |c| c.is_alphanumeric() || c == '_')
}

/// The length of the C comment or the escaped line end that starts here.
pub fn skipped(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(rest) => Some(rest.find("*/").map_or(text.len(), |end| end + 4)),
        None => text.starts_with("\\\n").then_some(2),
    }
}

/// The word, quotation or single character that starts here. A quotation ends with its line.
pub fn piece(text: &str) -> &str {
    let bytes = text.as_bytes();
    let length = match *bytes {
        [b'\'', b'"' | b'(' | b')' | b',', b'\'', ..] => 3,
        [b'\'', b'\\', b'"', b'\'', ..] => 4,
        [b'"', ..] => {
            let mut end = 1;
            loop {
                match bytes[end..] {
                    [b'"', ..] => break end + 1,
                    [] | [b'\n', ..] => break end,
                    [b'\\', _, ..] => end += 2,
                    _ => end += 1,
                }
            }
        }
        _ => word(text).len().max(text.ceil_char_boundary(1)),
    };
    &text[..length]
}

pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let piece = Some(piece(text)).filter(|piece| !piece.is_empty())?;
        text = &text[piece.len()..];
        Some(piece)
    })
}
