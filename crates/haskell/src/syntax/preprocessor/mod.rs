//! The C preprocessor, as GHC runs it: conditionals, macros and `#include`.
//!
//! The macros that describe the compiler are those of GHC 9.0.2, since a program is to take the
//! branches that it takes there. Lines are never joined or added outside a directive's own text,
//! and [`Origins`] leads from the output back to the file.

mod condition;
mod macros;

use std::ops::Range;

use lamella_source::{Diagnostic, Span};

use self::macros::{Macros, word};
use super::error::SyntaxError;

const PREDEFINED: [&str; 8] = [
    "__GLASGOW_HASKELL__ 900",
    "__GLASGOW_HASKELL_PATCHLEVEL1__ 2",
    "__LAMELLA__ 1",
    "linux_HOST_OS 1",
    "WORD_SIZE_IN_BITS 64",
    "MIN_VERSION_GLASGOW_HASKELL(a,b,c,d) ((a) * 100 + (b) < 900 || (a) * 100 + (b) == 900 && (c) <= 2)",
    "MIN_VERSION_base(a,b,c) ((a) * 100 + (b) < 415 || (a) * 100 + (b) == 415 && (c) <= 1)",
    "VERSION_base \"4.15.1.0\"",
];

/// The headers that come with GHC and only describe the machine.
const SYSTEM_HEADERS: [&str; 4] = ["ghcconfig.h", "ghcplatform.h", "ghcversion.h", "MachDeps.h"];

const MAX_INCLUDES: usize = 200;

/// Where each part of a text came from in its file.
pub struct Origins {
    base: u32,
    /// In order. The text before the first has not moved.
    pieces: Vec<Piece>,
}

/// From `start` on, the text is a copy of `origin` or what replaced it.
struct Piece {
    start: usize,
    origin: Range<usize>,
    is_copy: bool,
}

impl Origins {
    pub fn new(base: u32) -> Origins {
        let pieces = Vec::new();
        Origins { base, pieces }
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        let origin = |offset: usize| {
            let after = self.pieces.partition_point(|piece| piece.start <= offset);
            match self.pieces[..after].last() {
                None => offset..offset + 1,
                Some(piece) if piece.is_copy => {
                    let offset = piece.origin.start + offset - piece.start;
                    offset..offset + 1
                }
                Some(piece) => piece.origin.clone(),
            }
        };
        let start = origin(range.start).start;
        let end = range.last().map_or(start, |last| origin(last).end);
        Span::new(self.base as usize + start, self.base as usize + end)
    }
}

pub fn run(
    text: &str,
    base: u32,
    include: &mut dyn FnMut(&str) -> Option<String>,
) -> Result<(String, Origins), Diagnostic> {
    let mut preprocessor = Preprocessor {
        macros: Macros::default(),
        include,
        includes: 0,
        output: String::new(),
        origins: Origins::new(base),
    };
    for definition in PREDEFINED {
        let defined = preprocessor.macros.define(definition);
        defined.expect("the predefined macros are well formed");
    }
    match preprocessor.file(text, None) {
        Ok(()) => Ok((preprocessor.output, preprocessor.origins)),
        Err((range, error)) => Err(error.at(Origins::new(base).span(range))),
    }
}

struct Preprocessor<'a> {
    macros: Macros,
    include: &'a mut dyn FnMut(&str) -> Option<String>,
    includes: usize,
    output: String,
    origins: Origins,
}

/// An `#if` whose `#endif` has not come yet.
struct Conditional {
    origin: Range<usize>,
    state: State,
    has_else: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Active,
    /// A branch has been taken, or the whole conditional is skipped.
    Done,
}

type Fault = (Range<usize>, SyntaxError);

impl Preprocessor<'_> {
    /// All of an included file is put down to the directive `at` in the main file.
    fn file(&mut self, text: &str, at: Option<&Range<usize>>) -> Result<(), Fault> {
        let mut conditionals: Vec<Conditional> = Vec::new();
        let mut offset = 0;
        while offset < text.len() {
            let rest = &text[offset..];
            let origin = |length: usize| at.cloned().unwrap_or(offset..offset + length);
            let is_active = conditionals
                .last()
                .is_none_or(|it| it.state == State::Active);
            let starts_line = offset == 0 || text[..offset].ends_with('\n');
            offset += if starts_line && let Some((length, line)) = directive(rest) {
                let origin = origin(length);
                self.directive(&line, &origin, is_active, &mut conditionals)?;
                length
            } else if !is_active {
                rest.find('\n').map_or(rest.len(), |end| end + 1)
            } else {
                let step = self.macros.step(rest);
                let (length, expansion) =
                    step.map_err(|error| (origin(word(rest).len()), error))?;
                let is_copy = expansion.is_none() && at.is_none();
                let text = expansion.as_deref().unwrap_or(&rest[..length]);
                self.emit(text, origin(length), is_copy);
                length
            };
        }
        match conditionals.pop() {
            Some(open) => Err((open.origin, SyntaxError::OpenConditional)),
            None => Ok(()),
        }
    }

    fn emit(&mut self, text: &str, origin: Range<usize>, is_copy: bool) {
        let start = self.output.len();
        self.output += text;
        match self.origins.pieces.last_mut() {
            Some(last) if is_copy && last.is_copy && last.origin.end == origin.start => {
                last.origin.end = origin.end;
            }
            Some(last) if !is_copy && !last.is_copy && last.origin == origin => {}
            _ => self.origins.pieces.push(Piece {
                start,
                origin,
                is_copy,
            }),
        }
    }

    fn directive(
        &mut self,
        line: &str,
        origin: &Range<usize>,
        is_active: bool,
        conditionals: &mut Vec<Conditional>,
    ) -> Result<(), Fault> {
        let fault = |error| (origin.clone(), error);
        let name = word(line);
        let argument = line[name.len()..].trim();
        let mut decide = || {
            let holds = match name {
                "ifdef" => self.macros.is_defined(word(argument)),
                "ifndef" => !self.macros.is_defined(word(argument)),
                "else" => true,
                _ => condition::holds(argument, &mut self.macros).map_err(fault)?,
            };
            Ok(if holds { State::Active } else { State::Waiting })
        };
        match name {
            "if" | "ifdef" | "ifndef" => conditionals.push(Conditional {
                origin: origin.clone(),
                state: if is_active { decide()? } else { State::Done },
                has_else: false,
            }),
            "elif" | "else" => {
                let open = conditionals.last_mut().filter(|open| !open.has_else);
                let open = open.ok_or_else(|| fault(SyntaxError::StrayDirective(name.into())))?;
                open.has_else = name == "else";
                open.state = match open.state {
                    State::Waiting => decide()?,
                    State::Active | State::Done => State::Done,
                };
            }
            "endif" => {
                let open = conditionals.pop();
                open.ok_or_else(|| fault(SyntaxError::StrayDirective(name.into())))?;
            }
            _ if !is_active => {}
            "define" => self.macros.define(argument).map_err(fault)?,
            "undef" => self.macros.undefine(word(argument)),
            "include" => {
                let path = argument.trim_matches(['"', '<', '>']);
                self.includes += 1;
                if self.includes > MAX_INCLUDES {
                    return Err(fault(SyntaxError::TooManyIncludes(MAX_INCLUDES)));
                }
                match (self.include)(path) {
                    Some(text) => self.file(&text, Some(origin))?,
                    None if SYSTEM_HEADERS.contains(&path) => {}
                    None => return Err(fault(SyntaxError::MissingInclude(path.into()))),
                }
            }
            "error" => return Err(fault(SyntaxError::ErrorDirective(argument.into()))),
            "" | "line" | "pragma" | "warning" => {}
            _ if name.starts_with(|c: char| c.is_ascii_digit()) => {}
            _ => return Err(fault(SyntaxError::UnknownDirective(name.into()))),
        }
        Ok(())
    }
}

/// The length of the directive that starts here, and what follows its `#`, made into one line.
fn directive(text: &str) -> Option<(usize, String)> {
    // `#-}` at the start of a line closes a pragma.
    let mut rest = text.strip_prefix('#').filter(|it| !it.starts_with("-}"))?;
    let mut line = String::new();
    while !rest.is_empty() && !rest.starts_with('\n') {
        let length = match macros::skipped(rest) {
            Some(length) => length,
            None => {
                let piece = macros::piece(rest);
                line += piece;
                piece.len()
            }
        };
        rest = &rest[length..];
    }
    Some((text.len() - rest.len(), line.trim_start().into()))
}
