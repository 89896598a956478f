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
pub(crate) use self::pragma::suspect;
use self::preprocessor::Origins;
use crate::extension::Extensions;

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
    let extensions = pragma::extensions(&text, &origins, Extensions::default())?;
    parser::parse(Lexer::new(&text, &origins, extensions), extensions)
}

/// What may be typed at a prompt.
pub enum Entry {
    Expression(ast::Expression),
    /// `pattern <- action`
    Bind(ast::Expression, ast::Expression),
    /// Those of a module, or of a `let`.
    Declarations(Box<ast::Module>),
}

/// Parses an entry, and gives it with the extensions as its pragmas leave them.
pub fn parse_entry(
    text: &str,
    base: u32,
    extensions: Extensions,
) -> Result<(Entry, Extensions), Diagnostic> {
    let origins = Origins::new(base);
    let extensions = pragma::extensions(text, &origins, extensions)?;
    let lexer = || Lexer::new(text, &origins, extensions);
    let entry = match parser::parse_statement(lexer(), extensions) {
        Ok(ast::Statement::Expression(expression)) => Entry::Expression(expression),
        Ok(ast::Statement::Bind(pattern, action)) => Entry::Bind(pattern, action),
        Ok(ast::Statement::Let(_, declarations)) => Entry::Declarations(Box::new(ast::Module {
            declarations,
            ..ast::Module::default()
        })),
        Err(first) => match parser::parse(lexer(), extensions) {
            Ok(module) => Entry::Declarations(Box::new(module)),
            // The reading that got further is the one that was meant.
            Err(second) => return Err(std::cmp::max_by_key(second, first, |it| it.span.start)),
        },
    };
    Ok((entry, extensions))
}
