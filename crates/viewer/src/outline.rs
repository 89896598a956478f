//! The first run, which alone meets the world and the limits. Later runs repeat it.

use lamella_towers::{Level, Observer, Rule, State, Stop, World};

use crate::{Progress, Task};

/// How many bytes of output a page shows.
const MAX_OUTPUT: usize = 256 << 10;

/// A whole run of the level whose memory the page shows.
pub struct Outline {
    pub end: Result<(), Stop>,
    pub(crate) level: usize,
    pub(crate) steps: u64,
    pub(crate) peak_memory: usize,
    pub(crate) input: Vec<u8>,
    pub(crate) output: Vec<u8>,
    /// Each step that wrote, with the length of `output` after it.
    pub(crate) writes: Vec<(u64, usize)>,
    pub(crate) omitted: u64,
}

struct First<'a> {
    outline: Outline,
    name: &'a str,
    has_started: bool,
    governor: &'a mut dyn Observer,
    errors: &'a mut Errors<'a>,
    progress: Progress<'a>,
}

/// Sees each request to the host, and gives the byte that it writes to standard error, if any. No
/// request is answered, since every level must run alike.
type Errors<'a> = dyn FnMut(i64, i64) -> Option<u8> + 'a;

impl Outline {
    /// Runs the program under `governor`. Fails if the tower refuses it before its first state.
    pub fn of<'a>(
        tower: &[Level],
        governor: &'a mut dyn Observer,
        errors: &'a mut Errors<'a>,
        progress: Progress<'a>,
    ) -> Result<Outline, Stop> {
        let level = tower.iter().position(|it| it.survey.is_some());
        let level = level.unwrap_or(tower.len() - 1);
        let mut first = First {
            outline: Outline {
                end: Ok(()),
                level,
                steps: 0,
                peak_memory: 0,
                input: Vec::new(),
                output: Vec::new(),
                writes: Vec::new(),
                omitted: 0,
            },
            name: tower[level].name,
            has_started: false,
            governor,
            errors,
            progress,
        };
        match (tower[level].run)(&mut first) {
            Err(refusal) if !first.has_started => Err(refusal),
            end => Ok(Outline {
                end,
                ..first.outline
            }),
        }
    }
}

impl World for First<'_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        let byte = self.governor.read()?;
        self.outline.input.extend(byte);
        Ok(byte)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let outline = &mut self.outline;
        let (kept, step) = (
            bytes.len().min(MAX_OUTPUT - outline.output.len()),
            outline.steps + 1,
        );
        outline.omitted += (bytes.len() - kept) as u64;
        if kept > 0 {
            outline.output.extend(&bytes[..kept]);
            outline.writes.pop_if(|last| last.0 == step);
            outline.writes.push((step, outline.output.len()));
        }
        self.governor.write(bytes)
    }

    fn system(&mut self, operation: i64, argument: i64) -> Result<i64, Stop> {
        if let Some(byte) = (self.errors)(operation, argument) {
            self.write(&[byte])?;
        }
        Ok(-1)
    }
}

impl Observer for First<'_> {
    fn start(&mut self, state: &dyn State) -> Result<(), Stop> {
        self.has_started = true;
        self.governor.start(state)
    }

    fn step(&mut self, rule: &'static Rule, state: &dyn State) -> Result<(), Stop> {
        self.governor.step(rule, state)?;
        let outline = &mut self.outline;
        outline.steps += 1;
        outline.peak_memory = outline.peak_memory.max(state.cost().memory);
        let task = Task {
            verb: "Running",
            level: self.name,
            step: outline.steps,
            last: None,
        };
        task.report(self.progress);
        Ok(())
    }
}
