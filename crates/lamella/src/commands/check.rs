//! `lamella check`: a program's tower, and under it the engine without and with the optimiser.

use std::cell::Cell;

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{Format, Term};
use lamella_engine::Options;
use lamella_source::Diagnostic;
use lamella_stg::{Expr, Primitive};
use lamella_towers::{self as towers, Ending, Level, Limits, Stop, Stuck, Verdict, World};
use serde_json::json;

use super::Session;
use super::governor::limits;
use super::trace::{panels_json, panels_text};
use crate::arguments::{NATIVE, Report, Settings};
use crate::failure::{Failure, Limit, Outcome};
use crate::job::{Goal, Program};
use crate::native::Lowered;
use crate::specification::{self, Specification};

/// So that checking a program that loops ends by itself.
const FUEL: u64 = 10_000_000;
/// How far the normal forms of a lambda term are compared, since it may have none.
const NORMAL_FORM_FUEL: u64 = 1_000_000;
const OPTIMISED: &str = "native-optimised";

/// A program for the engine, as one more level. Its steps are the fuel that it uses.
struct Native<'j> {
    lowered: Lowered<'j>,
    options: Options,
    fuel_used: Cell<u64>,
}

impl<'j> Native<'j> {
    fn new(mut lowered: Lowered<'j>, optimise: bool, fuel: u64, settings: &Settings) -> Self {
        if optimise {
            lowered.optimise(&settings.without);
        }
        let fuel = Some(fuel);
        Native {
            lowered,
            options: Options {
                fuel,
                ..settings.engine()
            },
            fuel_used: Cell::new(0),
        }
    }

    fn level(&self, name: &'static str) -> Level<'_> {
        let code = || lamella_stg::print(&self.lowered.stg);
        Level::new(name, &[], code, |world| {
            let (outcome, statistics) = self.lowered.run(self.options, world);
            self.fuel_used.set(statistics.fuel_used.unwrap_or_default());
            outcome.map_err(|failure| match failure {
                Failure::Limit(..) | Failure::Exit(_) | Failure::Interrupted => Stop::Interrupted,
                Failure::Stuck(why) | Failure::Rejected(why) | Failure::Disagreement(why) => {
                    Stop::Stuck(Box::new(Stuck {
                        reason: "Stuck".to_owned(),
                        message: why.message.into(),
                        span: why.span,
                    }))
                }
            })
        })
    }
}

/// Checks a program's tower and the engine.
pub fn examine(program: &Program, settings: &Settings, input: &[u8]) -> Outcome<towers::Report> {
    let strategy = specification::strategy(program, None, settings)?;
    let format = settings.print.filter(|&it| it != Format::Nat);
    let format = format.unwrap_or(Format::Term);
    let specification = Specification::new(program, strategy, format, settings)?;
    let limits = limits(settings, FUEL);
    let term = match program {
        Program::Lambda(term, Goal::NormalForm(_) | Goal::WeakNormalForm(_)) => Some(term),
        _ => None,
    };
    // One step of a tower can stand for a few of the engine's.
    let fuel = limits.fuel.saturating_mul(10);
    let native = |optimise| {
        let weak = |term| Lowered::term(term, Goal::WeakNormalForm(format), strategy);
        let lowered = term.map_or_else(|| Lowered::new(program, strategy), weak);
        Native::new(lowered, optimise, fuel, settings)
    };
    let (plain, optimised) = (native(false), term.is_none().then(|| native(true)));
    let mut levels = specification.tower();
    levels.push(plain.level(NATIVE));
    levels.extend(optimised.as_ref().map(|it| it.level(OPTIMISED)));
    let mut report = towers::check(&levels, input, limits);
    for level in &mut report.levels {
        match (level.name, &optimised) {
            (NATIVE, _) => level.steps = plain.fuel_used.get(),
            (OPTIMISED, Some(optimised)) => level.steps = optimised.fuel_used.get(),
            _ => {}
        }
    }
    if let (Some(term), false) = (term, matches!(report.verdict, Verdict::Disagree(_))) {
        let fuel = plain.fuel_used.get() + NORMAL_FORM_FUEL.min(fuel);
        compare_normal_forms(term, strategy, fuel, limits, settings, &mut report);
    }
    Ok(report)
}

/// The optimiser changes weak normal forms, so what it is held to is the full one: both runs must
/// reach a lambda, and agree for as far as `fuel` takes them.
fn compare_normal_forms(
    term: &Term,
    strategy: Strategy,
    fuel: u64,
    limits: Limits,
    settings: &Settings,
    report: &mut towers::Report,
) {
    let [plain, optimised] = [false, true].map(|optimise| {
        let lowered = Lowered::term(term, Goal::NormalForm(Format::DeBruijn), strategy);
        Native::new(lowered, optimise, fuel, settings)
    });
    let mut pair = towers::check(
        &[plain.level(NATIVE), optimised.level(OPTIMISED)],
        &[],
        limits,
    );
    let Some(mut last) = pair.levels.pop() else {
        return;
    };
    last.steps = optimised.fuel_used.get();
    if let Verdict::Disagree(_) = pair.verdict {
        (report.verdict, report.upper) = (pair.verdict, report.levels.len() - 1);
    } else if last.output.is_empty() {
        report.verdict = Verdict::Unfinished;
    } else {
        last.ending = Ending::Finished;
    }
    report.levels.push(last);
}

/// Every level needs the same input, so it is read first, but only if the program can read.
pub fn whole_input(program: &Program, world: &mut dyn World) -> Outcome<Vec<u8>> {
    let reads = match program {
        Program::Lambda(_, goal) => matches!(goal, Goal::Filter(_)),
        Program::Stg(stg) | Program::Haskell(stg) => (stg.globals.iter().flat_map(|it| stg.walk(it.body))).any(
            |id| matches!(stg[id], Expr::Primitive { primitive, .. } if primitive == Primitive::ReadByte),
        ),
        _ => false,
    };
    let limit = if reads {
        lamella_source::MAX_SOURCE_BYTES as usize + 1
    } else {
        0
    };
    let bytes = std::iter::from_fn(|| world.read().transpose()).take(limit);
    let input: Vec<u8> = bytes
        .collect::<Result<_, _>>()
        .map_err(|_| Failure::Interrupted)?;
    if reads && input.len() == limit {
        let message = format!(
            "the input is longer than the {} MiB that can be kept",
            limit >> 20
        );
        return Err(Failure::Limit(Limit::Other, Diagnostic::new(message)));
    }
    Ok(input)
}

pub fn check(options: &Report, session: Session) -> Outcome {
    let input = whole_input(&session.job.program, session.streams)?;
    let report = examine(&session.job.program, session.settings, &input)?;
    let text = if options.json {
        object(&report)
    } else {
        table(&report)
    };
    session.streams.print(text)?;
    match report.verdict {
        Verdict::Agree => Ok(()),
        Verdict::Unfinished => Err(Failure::Limit(
            Limit::Other,
            Diagnostic::new("a limit cut the check short; the levels agree up to there")
                .help("the program may loop, or need a higher `--fuel` or `--max-memory`"),
        )),
        Verdict::Disagree(_) => Err(Failure::Disagreement(
            Diagnostic::new("two levels disagree").help("this is a bug in Lamella"),
        )),
    }
}

fn verdict_name(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Agree => "agree",
        Verdict::Unfinished => "unfinished",
        Verdict::Disagree(_) => "disagree",
    }
}

fn ending_name(ending: &Ending) -> &'static str {
    match ending {
        Ending::Finished => "finished",
        Ending::Stuck(_) => "stuck",
        Ending::CutShort => "unfinished",
    }
}

/// The names of the two levels that disagree.
fn parties(report: &towers::Report) -> [&'static str; 2] {
    [report.upper, report.levels.len() - 1].map(|index| report.levels[index].name)
}

fn object(report: &towers::Report) -> String {
    let levels = report.levels.iter();
    let levels = levels
        .map(|it| json!({ "name": it.name, "steps": it.steps, "ending": ending_name(&it.ending) }));
    let mut object =
        json!({ "verdict": verdict_name(&report.verdict), "levels": levels.collect::<Vec<_>>() });
    if let Verdict::Disagree(how) = &report.verdict {
        let [upper, lower] = parties(report);
        object["disagreement"] = json!({
            "step": how.step,
            "rule": how.rule.map(|rule| rule.name),
            "clause": how.clause,
            "upper": { "name": upper, "state": panels_json(&how.upper) },
            "lower": { "name": lower, "state": panels_json(&how.lower) },
        });
    }
    format!("{object}\n")
}

fn table(report: &towers::Report) -> String {
    let mut text = String::new();
    for level in &report.levels {
        let ending = match &level.ending {
            Ending::Stuck(stuck) => format!("stuck: {}", stuck.message),
            other => ending_name(other).to_owned(),
        };
        text += &format!("{:<17}{:>10} steps  {ending}\n", level.name, level.steps);
    }
    if let Verdict::Disagree(how) = &report.verdict {
        let [upper, lower] = parties(report);
        let rule = how
            .rule
            .map_or(String::new(), |rule| format!(" ({})", rule.name));
        text += &format!(
            "\nAt step {}{rule} of `{lower}`, this fails: {}\n",
            how.step, how.clause
        );
        for (name, panels) in [(upper, &how.upper), (lower, &how.lower)] {
            text += &format!("  {name}\n{}", panels_text(panels, str::to_owned));
        }
    }
    text + verdict_name(&report.verdict) + "\n"
}
