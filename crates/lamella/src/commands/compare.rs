//! `lamella compare`: one program on the lowest machine for each strategy.

use lamella_calculi::Strategy;
use lamella_calculi::lambda::Format;
use lamella_towers::{Cost, Limits, Recorder};
use serde_json::json;

use super::Session;
use super::governor::{Governor, limits};
use crate::arguments::{Report, STRATEGIES};
use crate::failure::{Failure, Outcome};
use crate::job::{Goal, Program};
use crate::native::Lowered;
use crate::specification::Specification;

/// One strategy often loops where another ends, so there is always a limit.
const FUEL: u64 = 10_000_000;
/// A longer result is cut, and marked so.
const MAX_RESULT: usize = 2000;

struct Row {
    strategy: &'static str,
    level: &'static str,
    /// `finished`, `stuck` or `unfinished`.
    ending: &'static str,
    /// The result, or why there is none.
    result: String,
    steps: u64,
    cost: Cost,
}

pub fn compare(report: &Report, session: Session) -> Outcome {
    if session.settings.strategy.is_some() {
        let message = "`compare` runs all three strategies";
        return Err(Failure::usage(message, "leave out `--strategy`"));
    }
    let rows = STRATEGIES.map(|(name, strategy)| row(name, strategy, &session));
    let rows = rows.into_iter().collect::<Outcome<Vec<_>>>()?;
    let text = if report.json {
        object(&rows)
    } else {
        table(&rows)
    };
    session.streams.print(text)
}

fn row(name: &'static str, strategy: Strategy, session: &Session) -> Outcome<Row> {
    let (program, settings) = (&session.job.program, session.settings);
    let specification = match program {
        // The STG machine runs all three strategies, so these rows count the same steps.
        Program::Pcf(_) => Specification::Need(Lowered::new(program, strategy).into()),
        Program::Lambda(_, Goal::NormalForm(format) | Goal::WeakNormalForm(format)) => {
            let format = Some(*format).filter(|&it| it != Format::Nat);
            Specification::new(program, strategy, format.unwrap_or(Format::Term), settings)?
        }
        _ => {
            let message = "`compare` needs a program whose strategy is open, and that has a result";
            return Err(Failure::usage(
                message,
                "give it a .lam, a .pcf, or a .blc with `--print`",
            ));
        }
    };
    let level = specification.level(None)?;
    let limits = limits(settings, FUEL);
    let memory = MAX_RESULT;
    let mut recorder = Recorder::new(&[], Limits { memory, ..limits });
    let mut governor = Governor::new(&mut recorder, limits);
    let end = (level.run)(&mut governor);
    let (outcome, steps, cost) = (governor.outcome(end), governor.steps, governor.peak);
    let shown = String::from_utf8_lossy(&recorder.output);
    let (ending, result) = match outcome {
        Ok(()) => ("finished", shown.trim_end().to_owned()),
        Err(Failure::Interrupted) => ("finished", format!("{shown}… (cut at {MAX_RESULT} bytes)")),
        Err(Failure::Stuck(why)) => ("stuck", why.message.into()),
        Err(Failure::Limit(_, why)) => ("unfinished", why.message.into()),
        Err(other) => return Err(other),
    };
    Ok(Row {
        strategy: name,
        level: level.name,
        ending,
        result,
        steps,
        cost,
    })
}

fn object(rows: &[Row]) -> String {
    let entry = |row: &Row| {
        let finished = row.ending == "finished";
        json!({
            "strategy": row.strategy,
            "level": row.level,
            "ending": row.ending,
            "result": finished.then_some(&row.result),
            "reason": (!finished).then_some(&row.result),
            "steps": row.steps,
            "allocation": row.cost.allocations,
            "depth": row.cost.depth,
        })
    };
    format!(
        "{}\n",
        json!({ "strategies": rows.iter().map(entry).collect::<Vec<_>>() })
    )
}

fn table(rows: &[Row]) -> String {
    let line = |[strategy, level, steps, allocation, depth, result]: [&dyn std::fmt::Display;
                    6]| {
        format!("{strategy:<9} {level:<8} {steps:>10} {allocation:>11} {depth:>9}  {result}\n")
    };
    let mut text = line([
        &"strategy",
        &"level",
        &"steps",
        &"allocation",
        &"depth",
        &"result",
    ]);
    for row in rows {
        let result = match row.ending {
            "finished" => row.result.clone(),
            ending => format!("({ending}: {})", row.result),
        };
        let Cost {
            allocations, depth, ..
        } = row.cost;
        text += &line([
            &row.strategy,
            &row.level,
            &row.steps,
            &allocations,
            &depth,
            &result,
        ]);
    }
    text
}
