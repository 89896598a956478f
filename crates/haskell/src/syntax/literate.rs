//! Literate source (Report, section 10.4).
//!
//! Commentary is overwritten with spaces, so every byte of the program stays where it was.

use lamella_source::Diagnostic;

use super::error::SyntaxError;
use super::preprocessor::Origins;

#[derive(Clone, Copy)]
enum Line {
    /// Marked with `>`.
    Program,
    Comment,
    Other,
}

/// A line that starts with `#` is kept if there are directives, and is otherwise a heading.
pub fn program(text: &str, origins: &Origins, has_directives: bool) -> Result<String, Diagnostic> {
    let mut program = String::with_capacity(text.len() + 1);
    let (mut previous, mut open, mut is_empty) = (Line::Other, None, true);
    for line in text.split('\n') {
        let span = origins.span(program.len()..program.len() + line.len());
        // The kind of the line, and how much of it to blank.
        let (kind, blank) = match open {
            Some(_) if line.starts_with("\\end{code}") => {
                open = None;
                (Line::Other, line.len())
            }
            Some(_) => (Line::Other, 0),
            None if line.trim() == "\\begin{code}" => {
                (open, is_empty) = (Some(span), false);
                (Line::Other, line.len())
            }
            None if line.starts_with('>') => {
                is_empty = false;
                (Line::Program, 1)
            }
            None if line.starts_with('#') && has_directives => (Line::Other, 0),
            None if line.starts_with('#') || line.trim().is_empty() => (Line::Other, line.len()),
            None => (Line::Comment, line.len()),
        };
        if let (Line::Program, Line::Comment) | (Line::Comment, Line::Program) = (previous, kind) {
            return Err(SyntaxError::AdjacentComment.at(span));
        }
        previous = kind;
        program.extend(std::iter::repeat_n(' ', blank));
        program += &line[blank..];
        program.push('\n');
    }
    program.pop();
    match open {
        Some(span) => Err(SyntaxError::OpenCode.at(span)),
        None if is_empty => Err(SyntaxError::NoCode.at(origins.span(0..0))),
        None => Ok(program),
    }
}
