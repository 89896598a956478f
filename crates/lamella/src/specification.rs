//! Which tower defines a program, under which strategy, and which of its levels is meant.

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{Format, Term};
use lamella_source::nearest;
use lamella_towers::value::Calls;
use lamella_towers::{Level, Tower, algol, name, need, pcf, stack, value};

use crate::arguments::{NATIVE, STRATEGIES, Settings};
use crate::failure::{Failure, Outcome};
use crate::job::{Goal, Program};
use crate::native::{Answer, Lowered};

/// The levels of a lambda term under each strategy. A tower cannot be asked for them, since the
/// level may be what chooses the tower.
fn term_levels(strategy: Strategy) -> &'static [&'static str] {
    match strategy {
        Strategy::Value => &["calculus", "naive-stack", "closure", "heap"],
        Strategy::Name => &["calculus", "krivine"],
        Strategy::Need => &["natural", "accumulator", "environment", "dcps", "stg"],
    }
}

/// A program in the form that its tower takes.
pub enum Specification<'j> {
    Name(Term, Format),
    Value(Term, Format, Calls),
    Need(Box<Lowered<'j>>),
    /// The tower takes it as it was parsed.
    Direct(&'j Program),
}

/// The strategy under which the towers run a program, at `level` if one is asked for.
pub fn strategy(program: &Program, level: Option<&str>, settings: &Settings) -> Outcome<Strategy> {
    let given = settings.strategy;
    let level = match (program, level) {
        (Program::Lambda(..), Some(level)) => level,
        (Program::Pcf(_), _) if given.is_some_and(|it| it != Strategy::Name) => {
            let help = "leave out `--strategy`; `run` on the level `native` takes any of the three";
            return Err(Failure::usage("the tower runs .pcf only by name", help));
        }
        (Program::Pcf(_), _) => return Ok(Strategy::Name),
        _ => return Ok(given.unwrap_or(Strategy::Need)),
    };
    let mut fitting = (STRATEGIES.iter().map(|it| it.1))
        .filter(|&it| term_levels(it).contains(&level) && given.is_none_or(|given| given == it));
    let message = match (fitting.next(), fitting.next()) {
        (Some(strategy), None) => return Ok(strategy),
        (Some(_), Some(_)) => format!("the level `{level}` needs `--strategy value` or `name`"),
        (None, _) if given.is_some() => format!("this strategy has no level `{level}`"),
        (None, _) => format!("a lambda term has no level `{level}`"),
    };
    let list = |(name, it)| format!("\nby {name}: {}", term_levels(it).join(", "));
    let lists = STRATEGIES.map(list).concat();
    Err(Failure::usage(
        message,
        format!("the levels are `{NATIVE}` and{lists}"),
    ))
}

/// How the call-by-need tower shows a program's value.
pub fn answer<'l>(lowered: &'l Lowered) -> need::Answer<'l> {
    match &lowered.answer {
        Answer::Data | Answer::NormalForm(..) => need::Answer::Value,
        Answer::Integer => need::Answer::Integer,
        Answer::Nothing | Answer::Filter(_) => need::Answer::Nothing,
        Answer::WeakNormalForm(origins, format) => need::Answer::Term(origins, *format),
    }
}

impl<'j> Specification<'j> {
    /// A lambda term's result is printed in `format`.
    pub fn new(
        program: &'j Program,
        strategy: Strategy,
        format: Format,
        settings: &Settings,
    ) -> Outcome<Specification<'j>> {
        let (term, goal) = match program {
            Program::Lambda(term, goal) => (term, *goal),
            Program::Stg(_) | Program::Haskell(_) => {
                return Ok(Specification::Need(Lowered::new(program, strategy).into()));
            }
            _ => return Ok(Specification::Direct(program)),
        };
        term.require_closed("the towers run only terms that have no free variable")?;
        let pure = || {
            let mut term = term.clone();
            term.expand_fixpoints(strategy);
            term
        };
        Ok(match (goal, strategy) {
            (Goal::Filter(_), Strategy::Need) => {
                Specification::Need(Lowered::new(program, strategy).into())
            }
            (Goal::Filter(_), _) => {
                let message = "of the towers, only call by need has input and output";
                let help = "choose a level of that tower, or show the term's result with `--print`";
                return Err(Failure::usage(message, help));
            }
            (_, Strategy::Name) => Specification::Name(pure(), format),
            (_, Strategy::Value) => Specification::Value(pure(), format, settings.calls()),
            (_, Strategy::Need) => Specification::Need(
                Lowered::term(term, Goal::WeakNormalForm(format), strategy).into(),
            ),
        })
    }

    pub fn tower(&self) -> Tower<'_> {
        match self {
            Specification::Name(term, format) => name::tower(term, *format),
            Specification::Value(term, format, calls) => value::tower(term, *format, *calls),
            Specification::Need(lowered) => need::tower(&lowered.stg, answer(lowered)),
            Specification::Direct(Program::Pcf(program)) => pcf::tower(program),
            Specification::Direct(Program::Algol(program)) => algol::tower(program),
            Specification::Direct(Program::Catch(program)) => stack::tower(program),
            Specification::Direct(_) => unreachable!("`new` prepares the other languages"),
        }
    }

    /// The level called `name`, or else the lowest.
    pub fn level(&self, name: Option<&str>) -> Outcome<Level<'_>> {
        let mut tower = self.tower();
        let names: Vec<_> = tower.iter().map(|level| level.name).collect();
        let Some(name) = name else {
            return Ok(tower.remove(names.len() - 1));
        };
        let Some(index) = names.iter().position(|&it| it == name) else {
            let near = nearest(name, names.iter().copied());
            let near = near.map_or(String::new(), |it| format!("did you mean `{it}`? "));
            let help = format!("{near}its levels are {}, {NATIVE}", names.join(", "));
            return Err(Failure::usage(
                format!("this program has no level `{name}`"),
                help,
            ));
        };
        Ok(tower.remove(index))
    }
}
