//! The commands, a file for each, and what they all do first and last.

mod certify;
pub mod check;
mod compare;
mod compile;
pub mod governor;
mod repl;
mod replay;
mod run;
mod trace;

use std::io;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use lamella_source::SourceMap;

use crate::arguments::{self, Command, Settings};
use crate::failure::Outcome;
use crate::job::{Input, Job};
use crate::streams::{Streams, say, wants_colour};

/// What a command works with.
pub struct Session<'a> {
    settings: &'a Settings,
    sources: &'a SourceMap,
    job: Job,
    streams: &'a mut Streams,
    started: Instant,
}

pub fn dispatch(command: Command) -> ExitCode {
    match &command {
        Command::Run(it) => {
            let file = it.words.first().filter(|_| it.settings.text.is_none());
            within(file.map(Path::new), &it.settings, |session| {
                run::run(it, session)
            })
        }
        Command::Check(it) => within(it.file.as_deref(), &it.settings, |session| {
            check::check(it, session)
        }),
        Command::Trace(it) => within(it.file.as_deref(), &it.settings, |session| {
            trace::trace(it, session)
        }),
        Command::Compare(it) => within(it.file.as_deref(), &it.settings, |session| {
            compare::compare(it, session)
        }),
        Command::Compile(it) => within(it.file.as_deref(), &it.settings, |session| {
            compile::compile(it, session)
        }),
        Command::Certify(it) => within(it.file.as_deref(), &it.settings, |session| {
            certify::certify(it, session)
        }),
        Command::Repl(it) => repl::repl(it),
        Command::Completions { shell } => {
            let mut streams = Streams::new();
            let printed = streams.print(arguments::completions(*shell));
            conclude(printed, &mut streams, &SourceMap::default())
        }
    }
}

/// Loads the program, runs `command`, and reports how it ended.
fn within(
    file: Option<&Path>,
    settings: &Settings,
    command: impl FnOnce(Session) -> Outcome,
) -> ExitCode {
    let (started, mut streams) = (Instant::now(), Streams::new());
    let mut sources = SourceMap::default();
    let outcome = Input::read(file, settings).and_then(|input| {
        let mut job = input.parse(settings, &mut sources)?;
        streams.prepend(std::mem::take(&mut job.input));
        command(Session {
            settings,
            sources: &sources,
            job,
            streams: &mut streams,
            started,
        })
    });
    conclude(outcome, &mut streams, &sources)
}

fn conclude(outcome: Outcome, streams: &mut Streams, sources: &SourceMap) -> ExitCode {
    let Err(failure) = streams.finish().and(outcome) else {
        return ExitCode::SUCCESS;
    };
    let (status, diagnostic) = failure.report();
    if let Some(diagnostic) = diagnostic {
        streams.pause();
        say(sources.render(&diagnostic, wants_colour(io::stderr())));
    }
    ExitCode::from(status)
}
