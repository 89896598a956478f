//! From the text of a module to its syntax tree.
//!
//! Literate comments are blanked, the pragmas at the top choose the extensions, the C preprocessor
//! runs if one of them asks for it, and the parser draws tokens from the lexer, applying the layout
//! rule as it goes. Spans refer to the file as it was written.

pub mod ast;
pub(crate) mod error;
mod lexer;
mod literal;
mod literate;
mod parser;
mod pragma;
mod preprocessor;
mod token;

use std::borrow::Cow;

use lamella_source::{Diagnostic, Source};

use self::lexer::Lexer;
use self::preprocessor::Origins;

/// Parses a file whose first byte has the offset `base`. `include` gives the text of a file that
/// an `#include` names.
pub fn parse(
    source: &Source,
    base: u32,
    include: &mut dyn FnMut(&str) -> Option<String>,
) -> Result<ast::Module, Diagnostic> {
    let mut origins = Origins::new(base);
    let mut text = Cow::from(&source.text);
    if source.name.to_ascii_lowercase().ends_with(".lhs") {
        text = literate::program(&source.text, &origins, true)?.into();
        if !pragma::asks_for_preprocessor(&text) {
            text = literate::program(&source.text, &origins, false)?.into();
        }
    }
    if pragma::asks_for_preprocessor(&text) {
        let (expanded, moved) = preprocessor::run(&text, base, include)?;
        (text, origins) = (expanded.into(), moved);
    }
    let extensions = pragma::extensions(&text, &origins)?;
    parser::parse(Lexer::new(&text, &origins, extensions), extensions)
}
