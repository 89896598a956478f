//! `lamella trace --html`: records a run, and puts its page in place once that is whole.

use std::cell::Cell;
use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lamella_source::{Diagnostic, SourceMap};
use lamella_towers::{Level, Stop, World};
use lamella_viewer::{MAX_STEPS, Outline, Page, Request, Task};
use tempfile::NamedTempFile;

use super::governor::{Governor, limits};
use crate::arguments::{Settings, Trace};
use crate::failure::{Failure, Outcome};
use crate::streams::{Streams, say};
use crate::system::{Farewell, Listener};

/// How many steps a run may take after its window begins, so that one which loops gives a page.
const FUEL: u64 = 10_000_000;

pub struct Subject<'a> {
    pub tower: &'a [Level<'a>],
    /// The index of the level that the page opens at.
    pub level: usize,
    pub is_haskell: bool,
    pub sources: &'a SourceMap,
    pub settings: &'a Settings,
}

pub fn replay(out: &Path, trace: &Trace, subject: Subject, streams: &mut Streams) -> Outcome {
    if trace.steps.is_some_and(|steps| steps > MAX_STEPS) {
        let message = format!("a page holds at most {MAX_STEPS} steps");
        return Err(Failure::usage(
            message,
            "lower `--steps`, and choose where they begin with `--from`",
        ));
    }
    let destination = Destination::new(out, trace.file.as_deref())?;
    let meter = Meter::new();
    let progress = |task: Task| meter.show(task);
    let limits = limits(subject.settings, FUEL.saturating_add(trace.from));
    let mut world = Unheard(streams);
    let mut governor = Governor::new(&mut world, limits);
    let mut listener = Listener::default();
    let mut errors = |operation, argument| listener.hear(operation, argument);
    let outline = match Outline::of(subject.tower, &mut governor, &mut errors, &progress) {
        Ok(outline) => outline,
        Err(refusal) => return governor.outcome(Err(refusal)),
    };
    let farewell = listener.farewell.as_ref();
    let outcome = governor.outcome(outline.end.clone());
    let has_ended = outcome.is_ok();
    let outcome = outcome.and(farewell.map_or(Ok(()), Farewell::outcome));
    let because = |what, why: &Diagnostic| (format!("{what}: {}.", why.message), Some(why.span));
    let failure = match &outcome {
        Ok(()) => None,
        Err(Failure::Exit(status)) => {
            Some((format!("The program exited with status {status}."), None))
        }
        Err(Failure::Stuck(why)) if has_ended => {
            Some((format!("Uncaught exception: {}", why.message), None))
        }
        Err(Failure::Stuck(why)) => Some(because("No rule applies", why)),
        Err(Failure::Limit(_, why)) => Some(because("The run was stopped", why)),
        Err(_) => return outcome,
    };
    let request = Request {
        sources: subject.sources,
        level: subject.level,
        from: trace.from,
        steps: trace.steps,
        is_haskell: subject.is_haskell,
        memory: limits.memory,
        failure,
    };
    let page = outline.page(subject.tower, request, &progress);
    drop(meter);
    destination
        .write(&page)
        .map_err(|error| Failure::Stuck(cannot_write(out, error)))?;
    let ((first, last), all) = (page.window, page.steps);
    let held = match (first, last) == (0, all) {
        true => format!("all {all} steps"),
        false => format!("steps {first} to {last} of {all}"),
    };
    say(format!(
        "Wrote {}, with {held} of the level `{}`.",
        out.display(),
        page.level
    ));
    outcome
}

/// The program reads standard input, and what it writes goes only on the page.
struct Unheard<'s>(&'s mut Streams);

impl World for Unheard<'_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.0.read()
    }

    fn write(&mut self, _: &[u8]) -> Result<(), Stop> {
        Ok(())
    }
}

fn cannot_write(path: &Path, error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot write `{}`: {error}", path.display()))
}

enum Destination {
    /// A path, with its links followed, that a whole page is moved to.
    Replaced(PathBuf),
    /// A device or a pipe.
    Opened(File),
}

impl Destination {
    /// Fails now, rather than after a long run, if there can be no file at `out`.
    fn new(out: &Path, source: Option<&Path>) -> Outcome<Destination> {
        let refuse = |error: io::Error| Failure::Rejected(cannot_write(out, error));
        if fs::metadata(out).is_ok_and(|it| !it.is_file()) {
            return File::create(out).map(Destination::Opened).map_err(refuse);
        }
        let path = fs::canonicalize(out).unwrap_or_else(|_| out.to_owned());
        if source.and_then(|it| fs::canonicalize(it).ok()).as_ref() == Some(&path) {
            return Err(cannot_write(out, "it is the program").into());
        }
        // The error would name the temporary file.
        draft(&path).map_err(|error| refuse(error.kind().into()))?;
        Ok(Destination::Replaced(path))
    }

    fn write(self, page: &Page) -> io::Result<()> {
        let fill = |file: &File| {
            let mut buffered = BufWriter::new(file);
            page.write(&mut buffered).and_then(|()| buffered.flush())
        };
        match self {
            Destination::Opened(file) => fill(&file),
            Destination::Replaced(path) => {
                let draft = draft(&path)?;
                fill(draft.as_file())?;
                draft.as_file().sync_all()?;
                draft.persist(path).map(drop).map_err(|it| it.error)
            }
        }
    }
}

/// An empty file beside `path`, with the permissions that a file there has or would get.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let permissions =
        fs::metadata(path).map_or(Permissions::from_mode(0o666), |it| it.permissions());
    (tempfile::Builder::new().permissions(permissions)).tempfile_in(path.parent().unwrap_or(path))
}

/// A line of progress on a terminal, once the work has lasted long enough to need one.
struct Meter {
    /// Nothing, if standard error is no terminal.
    due: Cell<Option<Instant>>,
    is_shown: Cell<bool>,
}

impl Meter {
    const PERIOD: Duration = Duration::from_millis(200);
    const CLEAR: &str = "\r\x1b[K";

    fn new() -> Meter {
        let due = io::stderr()
            .is_terminal()
            .then(|| Instant::now() + Meter::PERIOD);
        Meter {
            due: due.into(),
            is_shown: false.into(),
        }
    }

    fn show(&self, task: Task) {
        if self.due.get().is_some_and(|due| due <= Instant::now()) {
            let Task {
                verb,
                level,
                step,
                last,
            } = task;
            let last = last.map_or(String::new(), |last| format!(" of {last}"));
            _ = write!(
                io::stderr(),
                "{}{verb} {level}: step {step}{last}",
                Meter::CLEAR
            );
            self.due.set(Some(Instant::now() + Meter::PERIOD));
            self.is_shown.set(true);
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if self.is_shown.get() {
            _ = write!(io::stderr(), "{}", Meter::CLEAR);
        }
    }
}
