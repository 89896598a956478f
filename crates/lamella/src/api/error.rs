//! How loading or running a program fails. An error owns all that it shows.

use std::{fmt, io};

use lamella_source::SourceMap;

use crate::failure::{Failure, Limit};

/// Why a program was not loaded, or did not run to its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source has an error, or the program cannot run on the level that was asked for.
    #[error("{0}")]
    Rejected(Diagnostic),
    /// No rule applies: the program divided by zero, say, or needs a value to compute itself.
    #[error("{0}")]
    Stuck(Diagnostic),
    /// A Haskell program threw an exception, with this message, and did not catch it.
    #[error("uncaught exception: {0}")]
    Exception(String),
    /// A Haskell program asked to exit with this status, which is not 0.
    #[error("the program exited with status {0}")]
    Exit(u8),
    /// It used all its [fuel](crate::Run::fuel).
    #[error("{}", lamella_engine::Error::Fuel)]
    OutOfFuel,
    /// It needed more than its [memory](crate::Run::max_memory).
    #[error("{}", lamella_engine::Error::Memory)]
    OutOfMemory,
    /// The observer of [`Run::step`](crate::Run::step) ended the run.
    #[error("the run was stopped")]
    Stopped,
    /// The run's reader, writer or folder failed, or the system refused the engine its memory.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Error {
    pub(crate) fn new(failure: Failure, sources: &SourceMap) -> Error {
        match failure {
            Failure::Rejected(why) => Error::Rejected(Diagnostic::new(&why, sources)),
            Failure::Stuck(why) | Failure::Disagreement(why) => {
                Error::Stuck(Diagnostic::new(&why, sources))
            }
            Failure::Limit(Limit::Fuel, _) => Error::OutOfFuel,
            Failure::Limit(Limit::Memory, _) => Error::OutOfMemory,
            Failure::Limit(Limit::Other, why) => io::Error::other(&*why.message).into(),
            Failure::Exit(status) => Error::Exit(status),
            Failure::Interrupted => Error::Stopped,
        }
    }
}

/// What is wrong with a program, and where. The wording may change from one version to the next.
///
/// ```
/// use lamella::{Error, Language, Program};
///
/// let Err(Error::Rejected(why)) = Program::load(Language::Haskell, "main = prnt 1") else {
///     panic!("it was accepted");
/// };
/// assert_eq!(why.to_string(), "Main.hs:1:8: `prnt` is not defined");
/// assert_eq!(why.position().map(|it| it.column), Some(8));
/// assert!(why.report().contains("did you mean `print`?"));
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    message: Box<str>,
    position: Option<Position>,
    report: Box<str>,
}

impl Diagnostic {
    fn new(diagnostic: &lamella_source::Diagnostic, sources: &SourceMap) -> Diagnostic {
        Diagnostic {
            message: diagnostic.message.clone(),
            position: Position::find(diagnostic.span.start, sources),
            report: sources.render(diagnostic, false).into(),
        }
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is, unless that is in a library or in generated code.
    pub fn position(&self) -> Option<&Position> {
        self.position.as_ref()
    }

    /// The message as the `lamella` command shows it, with the line of source and any advice.
    pub fn report(&self) -> &str {
        &self.report
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.position {
            Some(position) => write!(out, "{position}: {}", self.message),
            None => out.write_str(&self.message),
        }
    }
}

/// A place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The [name](crate::Source::name) of the source, or the file name of one of its modules.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
}

impl Position {
    pub(super) fn find(offset: u32, sources: &SourceMap) -> Option<Position> {
        sources.position(offset).map(|it| Position {
            file: it.file.to_owned(),
            line: it.line,
            column: it.column,
        })
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}
