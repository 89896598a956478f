//! From a file and the settings to a parsed program, with what is to be done with its result.

use std::path::Path;

use clap::ValueEnum;
use lamella_calculi::lambda::{self, Format, Io, Term};
use lamella_calculi::{catch, typed};
use lamella_source::{Diagnostic, Source, SourceMap};

use crate::arguments::{Language, Settings};
use crate::failure::{Failure, Outcome};

/// A program as it was read.
pub struct Input {
    pub source: Source,
    pub language: Language,
    /// The file, if it is not text.
    packed: Vec<u8>,
}

/// What running a lambda term means.
#[derive(Clone, Copy)]
pub enum Goal {
    NormalForm(Format),
    WeakNormalForm(Format),
    Filter(Io),
}

pub enum Program {
    Lambda(Term, Goal),
    Stg(lamella_stg::Program),
    Pcf(typed::Program),
    Algol(typed::Program),
    Catch(catch::Program),
    Haskell(lamella_stg::Program),
}

pub struct Job {
    pub program: Program,
    /// What follows a binary term in its file, and comes before standard input.
    pub input: Vec<u8>,
}

fn language_of(path: &Path) -> Outcome<Language> {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    Language::from_str(&extension, true).map_err(|_| {
        let names = Language::value_variants()
            .iter()
            .filter_map(Language::to_possible_value);
        let names: Vec<_> = names.map(|it| it.get_name().to_owned()).collect();
        let message = format!("cannot tell the language of `{}`", path.display());
        let names = names.join(", ");
        Failure::usage(
            message,
            format!("the extension, or `--lang`, must be one of {names}"),
        )
    })
}

impl Input {
    pub fn new(name: &str, bytes: Vec<u8>, language: Language) -> Input {
        let (text, packed) = match language {
            Language::Blc8 => (Vec::new(), bytes),
            _ => (bytes, Vec::new()),
        };
        let mut source = Source::decode(name, &text);
        // The front end tells a literate file by its name.
        if language == Language::Lhs && !name.to_lowercase().ends_with(".lhs") {
            source.name += " as .lhs";
        }
        Input {
            source,
            language,
            packed,
        }
    }

    pub fn read(file: Option<&Path>, settings: &Settings) -> Outcome<Input> {
        let path = match (file, &settings.text) {
            (Some(path), None) => path,
            (None, Some(text)) => {
                let language = settings.lang.unwrap_or(Language::Lam);
                return Ok(Input::new("<command line>", text.clone().into(), language));
            }
            _ => {
                return Err(Failure::usage(
                    "expected one program",
                    "give a FILE, or `-e TEXT`",
                ));
            }
        };
        let name = path.display().to_string();
        let bytes = lamella_source::read(path)
            .map_err(|error| Diagnostic::new(format!("cannot read `{name}`: {error}")))?;
        let language = settings.lang.map_or_else(|| language_of(path), Ok)?;
        Ok(Input::new(&name, bytes, language))
    }

    fn check_settings(&self, settings: &Settings) -> Outcome {
        if matches!(
            self.language,
            Language::Lam | Language::Blc | Language::Blc8
        ) {
            return Ok(());
        }
        let for_terms = "it is for lambda terms: .lam, .blc and .blc8";
        let given = [
            ("--print", settings.print.is_some(), for_terms),
            ("--weak", settings.weak, for_terms),
            ("--io", settings.io.is_some(), for_terms),
            (
                "--strategy",
                settings.strategy.is_some() && self.language != Language::Pcf,
                "it is for .lam, .blc, .blc8 and .pcf; every other language has its own",
            ),
        ];
        match given.into_iter().find(|&(_, is_given, _)| is_given) {
            Some((flag, _, help)) => {
                let message = format!("`{flag}` does not apply to `{}`", self.source.name);
                Err(Failure::usage(message, help))
            }
            None => Ok(()),
        }
    }

    /// Adds the program's files to `sources`, even if it fails.
    pub fn parse(self, settings: &Settings, sources: &mut SourceMap) -> Outcome<Job> {
        self.parse_with(&lamella_source::read, settings, sources)
    }

    /// Like `parse`, but the program's other files come from `read`.
    pub fn parse_with(
        self,
        read: lamella_haskell::Read,
        settings: &Settings,
        sources: &mut SourceMap,
    ) -> Outcome<Job> {
        self.check_settings(settings)?;
        if let Language::Hs | Language::Lhs = self.language {
            let search = settings.search();
            let stg = lamella_haskell::compile_with(
                read,
                self.source,
                &search,
                lamella_libraries::COMPILED,
                sources,
            )?;
            let (program, input) = (Program::Haskell(stg), Vec::new());
            return Ok(Job { program, input });
        }
        let text = &sources.add(self.source)?.0.text;
        let mut input = Vec::new();
        let program = match self.language {
            Language::Lam => term(lambda::parse(text)?, None, settings)?,
            Language::Blc => {
                let (decoded, rest) = lambda::decode_bits(text)?;
                input = text_input(rest, settings.io.unwrap_or(Io::Bits));
                term(decoded, Some(Io::Bits), settings)?
            }
            Language::Blc8 => {
                let (decoded, rest) = lambda::decode_bytes(&self.packed)?;
                input = rest.to_vec();
                term(decoded, Some(Io::Bytes), settings)?
            }
            Language::Stg => Program::Stg(lamella_stg::parse(text)?),
            Language::Pcf => Program::Pcf(typed::parse(text, typed::Language::Pcf)?),
            Language::Ia => Program::Algol(typed::parse(text, typed::Language::Algol)?),
            Language::Catch => Program::Catch(catch::parse(text)?),
            Language::Hs | Language::Lhs => unreachable!("Haskell is handled above"),
        };
        Ok(Job { program, input })
    }
}

fn term(term: Term, usual_io: Option<Io>, settings: &Settings) -> Outcome<Program> {
    let usual_io = usual_io.filter(|_| settings.print.is_none() && !settings.weak);
    let format = settings.print.unwrap_or(Format::Term);
    let goal = match settings.io.or(usual_io) {
        Some(io) => {
            term.require_closed("a term that runs with `--io` must have no free variable")?;
            Goal::Filter(io)
        }
        None if settings.weak => Goal::WeakNormalForm(format),
        None => Goal::NormalForm(format),
    };
    Ok(Program::Lambda(term, goal))
}

/// The input that follows a term in a text file. The white space that lays the file out is not
/// part of it.
fn text_input(rest: &str, io: Io) -> Vec<u8> {
    match io {
        Io::Bits => rest.replace(char::is_whitespace, "").into(),
        Io::Bytes if rest.trim().is_empty() => Vec::new(),
        Io::Bytes => rest.strip_prefix('\n').unwrap_or(rest).into(),
    }
}
