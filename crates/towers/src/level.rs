//! What every level offers, so that one `run`, one `trace` and one `check` serve all towers.
//!
//! A level prints its program's result as the last of its output. So two levels agree at the end
//! if they wrote the same bytes and both finished or both got stuck.

use std::io;

use lamella_calculi::lambda::PrintError;
use lamella_source::Span;

use crate::memory::Surveyor;
use crate::{Abreast, Rule, Rules, Trial, Verdict};

/// Why no rule applies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stuck {
    /// The name of the reason: the variant of the level's own error enum.
    pub reason: String,
    pub message: String,
    pub span: Span,
}

/// Why a run ended before its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Stuck(Box<Stuck>),
    /// The [`World`] asked for the run to end, and knows why.
    Interrupted,
}

impl Stop {
    #[cold]
    pub fn stuck(reason: impl std::error::Error, span: Span) -> Stop {
        let mut name = format!("{reason:?}");
        name.truncate(name.find([' ', '(']).unwrap_or(name.len()));
        Stop::Stuck(Box::new(Stuck {
            reason: name,
            message: reason.to_string(),
            span,
        }))
    }
}

/// For a lambda term that is printed to a [`Writer`].
impl From<PrintError> for Stop {
    fn from(error: PrintError) -> Stop {
        match error {
            PrintError::Io(_) => Stop::Interrupted,
            unprintable => Stop::stuck(unprintable, Span::NONE),
        }
    }
}

/// A program's input and output.
pub trait World {
    fn read(&mut self) -> Result<Option<u8>, Stop>;
    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop>;

    /// Answers `system#`. A world with no services gives -1.
    fn system(&mut self, _operation: i64, _argument: i64) -> Result<i64, Stop> {
        Ok(-1)
    }
}

/// A [`World`] as an [`io::Write`]. Any error from it stands for [`Stop::Interrupted`].
pub struct Writer<'a>(pub &'a mut dyn World);

impl io::Write for Writer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.0.write(bytes).map(|()| bytes.len());
        written.map_err(|_| io::ErrorKind::Other.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Watches a run, and keeps it within its limits.
pub trait Observer: World {
    /// Sees the state before any rule.
    fn start(&mut self, _state: &dyn State) -> Result<(), Stop> {
        Ok(())
    }

    /// Sees a rule. A machine shows the state that the rule led to; a big-step level shows the
    /// judgement that the rule is about to derive.
    fn step(&mut self, rule: &'static Rule, state: &dyn State) -> Result<(), Stop>;
}

/// One component of a state, such as the code or the stack, in the names of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Panel {
    pub name: &'static str,
    /// One item to a line, the top of a stack first. Whatever is left out is marked `…`.
    pub lines: Vec<String>,
}

impl Panel {
    /// How many of its items a panel shows.
    pub const MAX_LINES: usize = 20;

    /// A panel of the first few `items`. If there are more, a last line says so.
    pub fn new(name: &'static str, items: impl IntoIterator<Item = String>) -> Panel {
        let mut lines: Vec<_> = items.into_iter().take(Panel::MAX_LINES + 1).collect();
        if let Some(last) = lines.get_mut(Panel::MAX_LINES) {
            "… and more".clone_into(last);
        }
        Panel { name, lines }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// The current depth of the stack or of the derivation.
    pub depth: usize,
    /// How many closures, frames or cells have been allocated so far.
    pub allocations: u64,
    /// Roughly how many bytes the state holds now.
    pub memory: usize,
}

pub trait State {
    /// The source of the expression that is being evaluated.
    fn focus(&self) -> Span;

    /// The state for people to read. It takes bounded time, however large the state.
    fn panels(&self) -> Vec<Panel>;

    /// Fewer panels, for a reader who is shown the heap in another way.
    fn brief(&self) -> Vec<Panel> {
        self.panels()
    }

    /// Takes constant time.
    fn cost(&self) -> Cost;

    /// Grows when an evaluation begins that another waits for, and falls back when it ends.
    fn nesting(&self) -> usize {
        self.cost().depth
    }
}

/// A small-step level.
pub trait Machine: State {
    type Rule: Rules;

    /// Makes one transition. A final state makes none, and stays as it is.
    fn step(&mut self, world: &mut dyn World) -> Result<Option<Self::Rule>, Stop>;

    /// Prints the result that a final state holds.
    fn answer(&self, world: &mut dyn World) -> Result<(), Stop>;
}

type Run<'p> = dyn Fn(&mut dyn Observer) -> Result<(), Stop> + 'p;
type Survey<'p> = dyn Fn(&mut dyn Surveyor) -> Result<(), Stop> + 'p;

/// One level, loaded with one program.
pub struct Level<'p> {
    pub name: &'static str,
    pub rules: &'static [Rule],
    /// Runs the program from its start.
    pub run: Box<Run<'p>>,
    /// The program as this level holds it, with a final newline.
    pub code: Box<dyn Fn() -> String + 'p>,
    /// Runs this level in [`lockstep`](crate::lockstep) with the one above, on an input.
    pub refinement: Option<Box<Abreast<'p>>>,
    /// For a level that the one below does not refine step by step: runs it beside the first level
    /// below that has no `pace`.
    pub pace: Option<Box<Abreast<'p>>>,
    /// Like `run`, but shows the memory too. One level of each tower has it.
    pub survey: Option<Box<Survey<'p>>>,
    /// See [`figure`](Self::figure).
    pub figures: &'static str,
    /// Whether the level relies on the one above not getting stuck, as an untagged machine does.
    pub unchecked: bool,
}

/// The levels that run one program, the top first.
pub type Tower<'p> = Vec<Level<'p>>;

impl<'p> Level<'p> {
    /// A level that is not a [`Machine`]. It reports each rule to the observer itself.
    pub fn new(
        name: &'static str,
        rules: &'static [Rule],
        code: impl Fn() -> String + 'p,
        run: impl Fn(&mut dyn Observer) -> Result<(), Stop> + 'p,
    ) -> Level<'p> {
        Level {
            name,
            rules,
            run: Box::new(run),
            code: Box::new(code),
            refinement: None,
            pace: None,
            survey: None,
            figures: "",
            unchecked: false,
        }
    }

    /// A level that steps the machine which `load` gives.
    pub fn machine<M: Machine>(
        name: &'static str,
        code: impl Fn() -> String + 'p,
        load: impl Fn() -> M + 'p,
    ) -> Level<'p> {
        Level::new(name, M::Rule::ALL, code, move |observer| {
            run(load(), observer)
        })
    }

    pub fn refining(mut self, lockstep: impl Fn(Trial) -> Verdict + 'p) -> Level<'p> {
        self.refinement = Some(Box::new(lockstep));
        self
    }

    pub(crate) fn surveyed(
        mut self,
        run: impl Fn(&mut dyn Surveyor) -> Result<(), Stop> + 'p,
    ) -> Level<'p> {
        self.survey = Some(Box::new(run));
        self
    }
}

/// Steps a machine to its end, and prints its result.
pub(crate) fn run(mut machine: impl Machine, observer: &mut dyn Observer) -> Result<(), Stop> {
    observer.start(&machine)?;
    while let Some(rule) = machine.step(observer)? {
        observer.step(rule.rule(), &machine)?;
    }
    machine.answer(observer)
}
