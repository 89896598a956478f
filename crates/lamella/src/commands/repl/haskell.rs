//! Haskell at the prompt. The front end makes a program of each statement, and this runs it.

use lamella_calculi::Strategy;
use lamella_haskell::prompt::{Alone, Ending, Evaluation, Prompt};
use lamella_source::{Source, SourceMap};

use super::lines::Vocabulary;
use super::{Context, Dialect, NAME, count};
use crate::arguments::Settings;
use crate::failure::Outcome;
use crate::job::{Job, Program};
use crate::native::Lowered;
use crate::streams::say;
use crate::system::{Farewell, Journal, Replay, System};

pub struct Haskell {
    pub prompt: Prompt<'static>,
    journal: Journal,
}

impl Haskell {
    pub fn new(settings: &Settings) -> Haskell {
        Haskell {
            prompt: Prompt::new(settings.search(), lamella_libraries::COMPILED),
            journal: Journal::default(),
        }
    }

    /// `:module`
    pub fn change_imports(&mut self, text: &str) -> Outcome {
        for name in text.trim_start_matches(['+', '-']).split_whitespace() {
            match text.starts_with('-') {
                true => self.prompt.forget_import(name),
                false => (self.prompt).enter(&format!("import {name}"), |_| Ending::Abandoned)?,
            }
        }
        Ok(())
    }
}

fn run(evaluation: Evaluation, journal: &mut Journal, context: Context) -> Outcome<Ending> {
    let Context {
        settings, streams, ..
    } = context;
    let program = Program::Haskell(evaluation.program);
    let mut lowered = Lowered::new(&program, Strategy::Need);
    if !settings.no_optimise {
        lowered.optimise(&settings.without);
    }
    let words = std::iter::once(NAME.to_owned()).chain(context.arguments);
    let system = System::new(streams, words.map(Into::into).collect());
    let mut world = Replay::new(journal, system, evaluation.number, evaluation.is_recorded);
    let outcome = lowered.run(settings.engine(), &mut world).0;
    let (farewell, closed) = world.close(outcome.is_err());
    outcome?;
    streams.pause();
    if let Err(error) = closed {
        say(format!("error: {error}"));
    }
    let exception = match farewell {
        None => return Ok(Ending::Finished),
        Some(Farewell::Exit(0)) => "ExitSuccess".into(),
        Some(Farewell::Exit(status)) => format!("ExitFailure {status}"),
        Some(Farewell::Exception(message)) => String::from_utf8_lossy(&message).into(),
    };
    say(format!("*** Exception: {exception}"));
    Ok(Ending::Threw)
}

impl Dialect for Haskell {
    fn names(&self) -> (&'static str, &'static str) {
        ("Haskell", "hs")
    }

    fn sources(&self) -> &SourceMap {
        &self.prompt.sources
    }

    fn vocabulary(&self) -> Vocabulary {
        Vocabulary {
            names: self.prompt.names(),
            modules: self.prompt.libraries(),
        }
    }

    fn load(&mut self, file: Source) -> Outcome<String> {
        Ok(count(self.prompt.load(file)?, "module"))
    }

    fn is_one_entry(&self, text: &str) -> bool {
        self.prompt.is_declarations(text)
    }

    fn enter(&mut self, text: &str, context: Context) -> Outcome {
        if context.trace.is_some() {
            let program = match self.prompt.alone(text)? {
                Alone::Action(program) => Program::Haskell(program),
                Alone::Value(program) => Program::Stg(program),
            };
            let input = Vec::new();
            return context.session(Job { program, input }, &self.prompt.sources);
        }
        let mut outcome = Ok(());
        self.prompt.enter(text, |evaluation| {
            run(evaluation, &mut self.journal, context).unwrap_or_else(|failure| {
                outcome = Err(failure);
                Ending::Abandoned
            })
        })?;
        outcome
    }

    fn type_of(&mut self, text: &str) -> Outcome<String> {
        Ok(self.prompt.type_of(text)?)
    }

    fn info(&mut self, name: &str) -> Outcome<String> {
        Ok(self.prompt.info(name)?)
    }

    fn browse(&mut self, module: Option<&str>) -> Outcome<Vec<String>> {
        Ok(self.prompt.browse(module)?)
    }

    fn haskell(&mut self) -> Outcome<&mut Haskell> {
        Ok(self)
    }
}
