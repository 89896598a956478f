//! `lamella compile`

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{self, Format};
use lamella_towers::Writer;

use super::Session;
use crate::arguments::{Compile, NATIVE};
use crate::failure::Outcome;
use crate::job::Program;
use crate::native::Lowered;
use crate::specification::{self, Specification};

pub fn compile(compile: &Compile, mut session: Session) -> Outcome {
    let settings = session.settings;
    let strategy = settings.strategy.unwrap_or(Strategy::Need);
    let format = settings.print.unwrap_or(Format::Term);
    match (&*compile.level, &mut session.job.program) {
        (NATIVE, program) => {
            let mut lowered = Lowered::new(program, strategy);
            if !settings.no_optimise {
                lowered.optimise(&settings.without);
            }
            session.streams.print(lamella_stg::print(&lowered.stg))
        }
        ("source", Program::Lambda(term, _)) => {
            term.expand_fixpoints(strategy);
            Ok(lambda::print(term, format, Writer(session.streams))?)
        }
        (level, program) => {
            let strategy = specification::strategy(program, Some(level), settings)?;
            let specification = Specification::new(program, strategy, format, settings)?;
            session
                .streams
                .print((specification.level(Some(level))?.code)())
        }
    }
}
