//! Checks each level of a tower against the one above: step by step where the paper gives a
//! relation, and always by output and ending.

use rustc_hash::FxHashSet;

use crate::{Level, Observer, Panel, Rule, Side, State, Stop, Stuck, Trial, Watch, World};

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// How many steps each level may take.
    pub fuel: u64,
    /// How many bytes its state and its output may hold.
    pub memory: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Agree,
    /// A limit cut a run short, and nothing disagreed up to there.
    Unfinished,
    Disagree(Box<Disagreement>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disagreement {
    /// How many steps the lower level had taken.
    pub step: u64,
    /// The last of them.
    pub rule: Option<&'static Rule>,
    /// The part of the relation that does not hold.
    pub clause: String,
    pub upper: Vec<Panel>,
    pub lower: Vec<Panel>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Stuck(Box<Stuck>),
    CutShort,
}

impl From<Result<(), Stop>> for Ending {
    fn from(result: Result<(), Stop>) -> Ending {
        match result {
            Ok(()) => Ending::Finished,
            Err(Stop::Stuck(stuck)) => Ending::Stuck(stuck),
            Err(Stop::Interrupted) => Ending::CutShort,
        }
    }
}

/// An observer with a fixed input, which keeps the output and counts the rules.
pub struct Recorder<'a> {
    pub input: &'a [u8],
    pub output: Vec<u8>,
    pub steps: u64,
    pub last: Option<&'static Rule>,
    pub fired: FxHashSet<&'static str>,
    pub limits: Limits,
    pub(crate) watch: Option<(&'a Watch<'a>, Side)>,
}

impl<'a> Recorder<'a> {
    pub fn new(input: &'a [u8], limits: Limits) -> Recorder<'a> {
        Recorder {
            input,
            output: Vec::new(),
            steps: 0,
            last: None,
            fired: FxHashSet::default(),
            limits,
            watch: None,
        }
    }

    fn show(&self, rule: Option<&'static Rule>, state: &dyn State) -> Result<(), Stop> {
        self.watch
            .map_or(Ok(()), |(watch, side)| watch(side, rule, state))
    }
}

impl World for Recorder<'_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        Ok(self.input.split_off_first().copied())
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        if self.output.len() + bytes.len() > self.limits.memory {
            return Err(Stop::Interrupted);
        }
        self.output.extend(bytes);
        Ok(())
    }
}

impl Observer for Recorder<'_> {
    fn start(&mut self, state: &dyn State) -> Result<(), Stop> {
        self.show(None, state)
    }

    fn step(&mut self, rule: &'static Rule, state: &dyn State) -> Result<(), Stop> {
        if self.steps == self.limits.fuel || state.cost().memory > self.limits.memory {
            return Err(Stop::Interrupted);
        }
        self.steps += 1;
        self.last = Some(rule);
        self.fired.insert(rule.name);
        self.show(Some(rule), state)
    }
}

pub struct LevelReport {
    pub name: &'static str,
    pub steps: u64,
    pub last: Option<&'static Rule>,
    pub fired: FxHashSet<&'static str>,
    pub output: Vec<u8>,
    pub ending: Ending,
}

pub struct Report {
    pub verdict: Verdict,
    /// The levels that ran. After a disagreement, the last is the lower of the two.
    pub levels: Vec<LevelReport>,
    /// The level that the last one was compared with.
    pub upper: usize,
}

/// Runs every level on `input`, as far as the first disagreement.
pub fn check(tower: &[Level], input: &[u8], limits: Limits) -> Report {
    let mut report = Report {
        verdict: Verdict::Agree,
        levels: Vec::new(),
        upper: 0,
    };
    // The lowest level so far that reached its end, so that one which did not hides nothing.
    let mut reference = 0;
    for (index, level) in tower.iter().enumerate() {
        let above = report.levels.get(reference);
        if level.unchecked && above.is_some_and(|above| matches!(above.ending, Ending::Stuck(_))) {
            continue;
        }
        let run = run_alone(level, input, limits);
        let stepwise = level.refinement.as_ref();
        let stepwise = stepwise.map(|lockstep| (lockstep(Trial::new(input, limits)), index - 1));
        let overall = above.map(|above| (compare(above, &run), reference));
        if run.ending == Ending::CutShort {
            report.verdict = Verdict::Unfinished;
        } else {
            reference = report.levels.len();
        }
        report.levels.push(run);
        for (verdict, upper) in stepwise.into_iter().chain(overall) {
            if verdict != Verdict::Agree {
                (report.verdict, report.upper) = (verdict, upper);
            }
            if let Verdict::Disagree(_) = report.verdict {
                return report;
            }
        }
    }
    report
}

fn run_alone(level: &Level, input: &[u8], limits: Limits) -> LevelReport {
    let mut recorder = Recorder::new(input, limits);
    let ending = (level.run)(&mut recorder).into();
    LevelReport {
        name: level.name,
        steps: recorder.steps,
        last: recorder.last,
        fired: recorder.fired,
        output: recorder.output,
        ending,
    }
}

fn compare(upper: &LevelReport, lower: &LevelReport) -> Verdict {
    let pairs = upper.output.iter().zip(&lower.output);
    let common = pairs.take_while(|(a, b)| a == b).count();
    // A run that was cut short may have more to write; one that ended may not.
    let lacks = |one: &LevelReport, other: &LevelReport| {
        common < other.output.len() && (common < one.output.len() || one.ending != Ending::CutShort)
    };
    let clause = match (&upper.ending, &lower.ending) {
        (Ending::Finished, Ending::Stuck(_)) | (Ending::Stuck(_), Ending::Finished) => {
            "both levels finish, or both get stuck"
        }
        _ if lacks(upper, lower) || lacks(lower, upper) => "both levels write the same output",
        (Ending::CutShort, _) | (_, Ending::CutShort) => return Verdict::Unfinished,
        _ => return Verdict::Agree,
    };
    Verdict::Disagree(Box::new(Disagreement {
        step: lower.steps,
        rule: lower.last,
        clause: clause.to_owned(),
        upper: outcome(upper, common),
        lower: outcome(lower, common),
    }))
}

/// How a run ended, and its output around the byte at `difference`.
fn outcome(run: &LevelReport, difference: usize) -> Vec<Panel> {
    let ending = match &run.ending {
        Ending::Finished => "finished".to_owned(),
        Ending::Stuck(stuck) => format!("stuck: {}", stuck.message),
        Ending::CutShort => "cut short by a limit".to_owned(),
    };
    let (from, length) = (difference.saturating_sub(100), run.output.len());
    let to = length.min(difference + 100);
    let mark = |cut: bool| if cut { "…" } else { "" };
    let shown = String::from_utf8_lossy(&run.output[from..to]);
    let output = format!("{}{shown:?}{}", mark(from > 0), mark(to < length));
    vec![
        Panel::new("ending", [ending]),
        Panel::new("output", [output]),
    ]
}
