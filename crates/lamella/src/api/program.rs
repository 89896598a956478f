//! From text to a program that can run. Loading reads nothing but the texts that it is given.

use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use lamella_calculi::lambda::{self, Io};
use lamella_source::{Diagnostic, MAX_SOURCE_BYTES, ReadError, SourceMap};

use super::{Error, Run};
use crate::arguments::{self, Settings};
use crate::failure::Outcome;
use crate::job::{self, Input, Job};
use crate::native::Lowered;
use crate::specification::{self, Specification};

/// A source language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// `.hs`
    Haskell,
    /// `.lhs`
    LiterateHaskell,
    /// `.lam`: the untyped lambda calculus.
    Lambda,
    /// `.blc`: Binary Lambda Calculus, as the characters `0` and `1`.
    Blc,
    /// `.blc8`: Binary Lambda Calculus, packed in bytes.
    Blc8,
    /// `.stg`
    Stg,
    /// `.pcf`
    Pcf,
    /// `.ia`: Idealized Algol.
    Algol,
    /// `.catch`: procedures with catch and throw.
    Catch,
}

/// When the arguments of a function are evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Before the call.
    Value,
    /// At each use.
    Name,
    /// At the first use.
    Need,
}

/// What a run of a lambda term writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The normal form, with names. This is the default for [`Language::Lambda`].
    Term,
    /// The normal form, with de Bruijn indices.
    DeBruijn,
    /// The normal form, in Binary Lambda Calculus.
    Blc,
    /// The number of which the normal form is the Church numeral.
    Nat,
    /// The list of bits that the term gives for that of its input: the default for [`Language::Blc`].
    Bits,
    /// Likewise for bytes: the default for [`Language::Blc8`].
    Bytes,
}

/// A program's text, with how it is to be understood.
///
/// ```
/// use lamella::{Format, Language, Source, Strategy};
///
/// let haskell = Source::new(Language::Haskell, "import Shapes\nmain = print (area 6 7)")
///     .module("Shapes", "module Shapes where area w h = w * h");
/// let lambda = Source::new(Language::Lambda, r"(\n.n n) (\f x.f (f (f x)))")
///     .strategy(Strategy::Value)
///     .format(Format::Nat);
///
/// let mut output = Vec::new();
/// for source in [haskell, lambda] {
///     source.load()?.run().output(&mut output).native()?;
/// }
/// assert_eq!(output, b"42\n27\n");
/// # Ok::<(), lamella::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Source {
    language: Language,
    text: Vec<u8>,
    name: Option<String>,
    modules: Vec<(PathBuf, Vec<u8>)>,
    strategy: Option<Strategy>,
    format: Option<Format>,
}

impl Source {
    /// The text is decoded as a file would be.
    pub fn new(language: Language, text: impl Into<Vec<u8>>) -> Source {
        Source {
            language,
            text: text.into(),
            name: None,
            modules: Vec::new(),
            strategy: None,
            format: None,
        }
    }

    /// What messages and `getProgName` call it. The default is `Main.hs`, `main.lam` and so on.
    pub fn name(mut self, name: impl Into<String>) -> Source {
        self.name = Some(name.into());
        self
    }

    /// Adds a Haskell module, such as `Game.Board`. A program can import these and Lamella's
    /// libraries, and nothing from the disk.
    pub fn module(mut self, name: &str, text: impl Into<Vec<u8>>) -> Source {
        let path = name.replace('.', "/") + ".hs";
        self.modules.push((path.into(), text.into()));
        self
    }

    /// For lambda terms and PCF, whose default is [`Strategy::Need`]. Each other language has its
    /// own, and disregards this.
    pub fn strategy(mut self, strategy: Strategy) -> Source {
        self.strategy = Some(strategy);
        self
    }

    /// For lambda terms. Other languages disregard it.
    pub fn format(mut self, format: Format) -> Source {
        self.format = Some(format);
        self
    }

    /// Parses and checks the program. No limit of a run applies to this.
    pub fn load(self) -> Result<Program, Error> {
        let (language, usual_name) = match self.language {
            Language::Haskell => (arguments::Language::Hs, "Main.hs"),
            Language::LiterateHaskell => (arguments::Language::Lhs, "Main.lhs"),
            Language::Lambda => (arguments::Language::Lam, "main.lam"),
            Language::Blc => (arguments::Language::Blc, "main.blc"),
            Language::Blc8 => (arguments::Language::Blc8, "main.blc8"),
            Language::Stg => (arguments::Language::Stg, "main.stg"),
            Language::Pcf => (arguments::Language::Pcf, "main.pcf"),
            Language::Algol => (arguments::Language::Ia, "main.ia"),
            Language::Catch => (arguments::Language::Catch, "main.catch"),
        };
        let (settings, mut sources) = (self.settings(), SourceMap::default());
        let name = self.name.unwrap_or_else(|| usual_name.to_owned());
        let read = |path: &Path| match self.modules.iter().rfind(|it| it.0 == path) {
            Some((_, text)) => within_limit(text.clone()),
            None => Err(ReadError::Io(ErrorKind::NotFound.into())),
        };
        let job = within_limit(self.text)
            .map_err(|error| Diagnostic::new(format!("cannot read `{name}`: {error}")).into())
            .and_then(|text| {
                Input::new(&name, text, language).parse_with(&read, &settings, &mut sources)
            })
            .map_err(|failure| Error::new(failure, &sources))?;
        Ok(Program::new(name, job, settings, sources))
    }

    fn settings(&self) -> Settings {
        use Language::*;
        let is_term = matches!(self.language, Lambda | Blc | Blc8);
        let strategy = self.strategy.filter(|_| is_term || self.language == Pcf);
        let (print, io) = match self.format.filter(|_| is_term) {
            None => (None, None),
            Some(Format::Term) => (Some(lambda::Format::Term), None),
            Some(Format::DeBruijn) => (Some(lambda::Format::DeBruijn), None),
            Some(Format::Blc) => (Some(lambda::Format::Blc), None),
            Some(Format::Nat) => (Some(lambda::Format::Nat), None),
            Some(Format::Bits) => (None, Some(Io::Bits)),
            Some(Format::Bytes) => (None, Some(Io::Bytes)),
        };
        Settings {
            strategy: strategy.map(|strategy| match strategy {
                Strategy::Value => lamella_calculi::Strategy::Value,
                Strategy::Name => lamella_calculi::Strategy::Name,
                Strategy::Need => lamella_calculi::Strategy::Need,
            }),
            print,
            io,
            ..Settings::default()
        }
    }
}

fn within_limit(text: Vec<u8>) -> Result<Vec<u8>, ReadError> {
    match text.len() as u64 > MAX_SOURCE_BYTES {
        true => Err(ReadError::TooLarge),
        false => Ok(text),
    }
}

/// A program that has been checked. It can run any number of times, and on several threads at once.
pub struct Program {
    pub(super) name: String,
    pub(super) job: Job,
    pub(super) settings: Settings,
    pub(super) sources: SourceMap,
    /// Made by the first native run.
    optimised: OnceLock<lamella_stg::Program>,
}

impl Program {
    fn new(name: String, job: Job, settings: Settings, sources: SourceMap) -> Program {
        Program {
            name,
            job,
            settings,
            sources,
            optimised: OnceLock::new(),
        }
    }

    pub(crate) fn from_stg(stg: lamella_stg::Program) -> Program {
        let (program, input) = (job::Program::Stg(stg), Vec::new());
        let (settings, sources) = Default::default();
        Program::new("main".into(), Job { program, input }, settings, sources)
    }

    /// Short for [`Source::new`] and then [`Source::load`].
    pub fn load(language: Language, text: impl Into<Vec<u8>>) -> Result<Program, Error> {
        Source::new(language, text).load()
    }

    /// Prepares a run that is granted nothing.
    pub fn run(&self) -> Run<'_> {
        Run::new(self)
    }

    /// The levels that [`Run::step`] takes: the program's tower, from its semantics down to its
    /// machine. A lambda term's depends on its strategy, and one with a free variable has none.
    pub fn levels(&self) -> Result<Vec<&'static str>, Error> {
        let specification = self.specification(None).map_err(|it| self.error(it))?;
        Ok(specification.tower().iter().map(|it| it.name).collect())
    }

    pub(super) fn error(&self, failure: crate::failure::Failure) -> Error {
        Error::new(failure, &self.sources)
    }

    pub(super) fn specification(&self, level: Option<&str>) -> Outcome<Specification<'_>> {
        let (program, settings) = (&self.job.program, &self.settings);
        let strategy = specification::strategy(program, level, settings)?;
        let format = settings.print.filter(|&it| it != lambda::Format::Nat);
        let format = format.unwrap_or(lambda::Format::Term);
        Specification::new(program, strategy, format, settings)
    }

    pub(super) fn optimised(&self) -> Lowered<'_> {
        let strategy = self.settings.strategy;
        let strategy = strategy.unwrap_or(lamella_calculi::Strategy::Need);
        let mut lowered = Lowered::new(&self.job.program, strategy);
        let optimised = self.optimised.get_or_init(|| {
            lowered.optimise(&[]);
            lowered.stg.clone()
        });
        lowered.stg.clone_from(optimised);
        lowered
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (out.debug_struct("Program").field("name", &self.name)).finish_non_exhaustive()
    }
}
