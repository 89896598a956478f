//! `lamella run`

use std::ffi::OsString;
use std::path::Path;
use std::time::{Duration, Instant};

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{self, Format};
use lamella_engine::Statistics;
use lamella_towers::{Recorder, Stop, World};

use super::Session;
use super::governor::{Governor, limits};
use crate::arguments::{NATIVE, Run, Settings};
use crate::failure::{Failure, Outcome};
use crate::job::{Goal, Program};
use crate::native::Lowered;
use crate::specification::{self, Specification};
use crate::streams::say;
use crate::system::System;

/// The lines of `--stats`.
struct Stats {
    lines: Vec<(&'static str, String)>,
    lap: Instant,
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1e3)
}

fn mebibytes(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}

impl Stats {
    /// Ends a phase.
    fn time(&mut self, phase: &'static str) {
        let started = std::mem::replace(&mut self.lap, Instant::now());
        self.lines.push((phase, milliseconds(self.lap - started)));
    }

    fn engine(&mut self, it: &Statistics) {
        let (minor, major) = (it.minor_collections, it.major_collections);
        self.lines.extend([
            ("  compile", milliseconds(it.compiling)),
            ("  collect", milliseconds(it.collecting)),
            ("compiled", format!("{} entries", it.compiled)),
            ("allocated", mebibytes(it.allocated)),
            ("copied", mebibytes(it.copied)),
            ("collections", format!("{minor} minor, {major} major")),
        ]);
        (self.lines).extend(it.fuel_used.map(|fuel| ("fuel used", fuel.to_string())));
    }
}

pub fn run(run: &Run, session: Session) -> Outcome {
    let mut arguments = run.words.iter().skip(1).map(|it| it.to_string_lossy());
    // Only a Haskell program has a use for arguments.
    let expected = matches!(session.job.program, Program::Haskell(_));
    if !expected && let Some(option) = arguments.find(|it| it.starts_with("--")) {
        say(format!(
            "warning: `{option}` goes to the program; options stand before FILE"
        ));
    }
    let (lines, lap) = (Vec::new(), session.started);
    let mut stats = Stats { lines, lap };
    stats.time("parse");
    let (program, settings) = (&session.job.program, session.settings);
    let mut system = System::new(session.streams, command_line(run));
    let outcome = match &*run.level {
        NATIVE => on_engine(program, settings, &mut system, &mut stats),
        level => on_level(level, program, settings, &mut system, &mut stats),
    };
    let outcome = outcome.and(system.finish());
    if run.stats && !matches!(outcome, Err(Failure::Rejected(_))) {
        session.streams.pause();
        stats.lines.extend([
            ("total time", milliseconds(session.started.elapsed())),
            (
                "peak memory",
                mebibytes(lamella_engine::peak_memory() as u64),
            ),
        ]);
        (stats.lines.iter()).for_each(|(name, value)| say(format!("{name:<12} {value}")));
    }
    outcome
}

/// The program's name, without its folder, and then its arguments.
fn command_line(run: &Run) -> Vec<OsString> {
    let mut words = run.words.iter().cloned();
    let file = run.settings.text.is_none().then(|| words.next()).flatten();
    let name = file.as_ref().and_then(|it| Path::new(it).file_name());
    let name = name.unwrap_or("lamella".as_ref()).to_owned();
    std::iter::once(name).chain(words).collect()
}

fn on_engine(
    program: &Program,
    settings: &Settings,
    system: &mut System,
    stats: &mut Stats,
) -> Outcome {
    let lowered = Lowered::new(program, settings.strategy.unwrap_or(Strategy::Need));
    execute(lowered, settings, system, stats)
}

fn execute(
    mut lowered: Lowered,
    settings: &Settings,
    world: &mut dyn World,
    stats: &mut Stats,
) -> Outcome {
    stats.time("lower");
    if !settings.no_optimise {
        lowered.optimise(&settings.without);
        stats.time("optimise");
    }
    let mut governor = Governor::new(world, limits(settings, u64::MAX));
    let (outcome, statistics) = lowered.run(settings.engine(), &mut governor);
    stats.time("run");
    stats.engine(&statistics);
    match outcome {
        Err(Failure::Interrupted) => governor.outcome(Err(Stop::Interrupted)),
        outcome => outcome,
    }
}

fn on_level(
    name: &str,
    program: &Program,
    settings: &Settings,
    system: &mut System,
    stats: &mut Stats,
) -> Outcome {
    let strategy = specification::strategy(program, Some(name), settings)?;
    let limits = limits(settings, u64::MAX);
    // A weak normal form is seldom a numeral as it stands, so the engine goes on from there.
    let counts = matches!(program, Program::Lambda(_, Goal::NormalForm(Format::Nat)));
    let format = match counts {
        true => Format::Blc,
        false => settings.print.unwrap_or(Format::Term),
    };
    let specification = Specification::new(program, strategy, format, settings)?;
    let level = specification.level(Some(name))?;
    stats.time("load");
    let mut result = Recorder::new(&[], limits);
    let world: &mut dyn World = if counts { &mut result } else { system };
    let mut governor = Governor::new(world, limits);
    let end = (level.run)(&mut governor);
    stats.time("run");
    stats.lines.extend([
        ("steps", governor.steps.to_string()),
        ("allocations", governor.peak.allocations.to_string()),
        ("depth", governor.peak.depth.to_string()),
    ]);
    match governor.outcome(end) {
        Err(Failure::Interrupted) if counts => Err(lamella_engine::Error::Memory.into()),
        Ok(()) if counts => {
            let (term, _) = lambda::decode_bits(&String::from_utf8_lossy(&result.output))?;
            let lowered = Lowered::term(&term, Goal::NormalForm(Format::Nat), Strategy::Need);
            execute(lowered, settings, system, stats)
        }
        outcome => outcome,
    }
}
