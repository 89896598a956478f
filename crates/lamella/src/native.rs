//! Lowers any program to STG, and runs that on the engine.

use std::cell::RefCell;
use std::io::{self, Write};

use lamella_calculi::lambda::{self, Format, Io, Origins, Printer, Term};
use lamella_calculi::{Strategy, catch, typed};
use lamella_engine::{Engine, Error, Options, Statistics};
use lamella_optimiser::{Pass, Promise};
use lamella_source::Diagnostic;
use lamella_stg::Fault;
use lamella_towers::{World, Writer};

use crate::failure::{Failure, Outcome};
use crate::job::{Goal, Program};
use crate::readback;

/// What the value of `main` is, and so how it is shown.
pub enum Answer<'j> {
    Data,
    Integer,
    /// The program writes its own output.
    Nothing,
    Filter(Io),
    NormalForm(&'j Term, Format),
    WeakNormalForm(Box<Origins>, Format),
}

pub struct Lowered<'j> {
    pub stg: lamella_stg::Program,
    pub answer: Answer<'j>,
    promise: Promise,
}

impl<'j> Lowered<'j> {
    pub fn new(program: &'j Program, strategy: Strategy) -> Lowered<'j> {
        let (stg, answer) = match program {
            Program::Lambda(term, goal) => return Lowered::term(term, *goal, strategy),
            Program::Stg(program) => (program.clone(), Answer::Data),
            Program::Haskell(program) => (program.clone(), Answer::Nothing),
            Program::Pcf(program) => (typed::lower(program, strategy), Answer::Integer),
            Program::Algol(program) => (typed::lower(program, strategy), Answer::Nothing),
            Program::Catch(program) => (catch::lower(program), Answer::Integer),
        };
        let promise = match program {
            Program::Haskell(_) => Promise::Pure,
            _ => Promise::Nothing,
        };
        Lowered {
            stg,
            answer,
            promise,
        }
    }

    pub fn term(term: &'j Term, goal: Goal, strategy: Strategy) -> Lowered<'j> {
        let (stg, answer) = match goal {
            Goal::NormalForm(format) => (
                lambda::lower(term, strategy),
                Answer::NormalForm(term, format),
            ),
            Goal::WeakNormalForm(format) => {
                let (stg, origins) = lambda::lower_weak(term, strategy);
                (stg, Answer::WeakNormalForm(Box::new(origins), format))
            }
            Goal::Filter(io) => (lambda::lower_filter(term, strategy, io), Answer::Filter(io)),
        };
        let promise = Promise::Nothing;
        Lowered {
            stg,
            answer,
            promise,
        }
    }

    /// A weak normal form shows the code under its lambdas, so that is left as it is.
    pub fn optimise(&mut self, without: &[Pass]) {
        if !matches!(self.answer, Answer::WeakNormalForm(..)) {
            lamella_optimiser::optimise(&mut self.stg, self.promise, without);
        }
    }

    pub fn run(&self, options: Options, world: &mut dyn World) -> (Outcome, Statistics) {
        let world = RefCell::new(world);
        let mut io = Shared(&world);
        match Engine::new(&self.stg, options, &mut io) {
            Ok(mut engine) => (self.show(&mut engine, Shared(&world)), engine.statistics()),
            Err(error) => (Err(error.into()), Statistics::default()),
        }
    }

    fn show(&self, engine: &mut Engine, mut out: Shared) -> Outcome {
        match &self.answer {
            Answer::Data => readback::data(engine, &self.stg, &mut out),
            Answer::Integer => readback::integer(engine, &mut out),
            Answer::Nothing => Ok(engine.evaluate()?),
            Answer::Filter(io) => engine.evaluate().map_err(|error| in_filter(error, *io)),
            Answer::NormalForm(term, format) => {
                let printer = Printer::new(*format, term, out);
                readback::normal_form(engine, &self.stg, term, printer)
            }
            Answer::WeakNormalForm(origins, format) => {
                readback::weak_normal_form(engine, origins, *format, out)
            }
        }
    }
}

/// A pure term has nothing to get stuck on but the constructors that its output is tested with.
pub fn not_a_list(io: Io) -> Failure {
    let (unit, help) = match io {
        Io::Bits => ("bits", "a bit is `\\x y.x` or `\\x y.y`"),
        Io::Bytes => ("bytes", "a byte is a list of bits"),
    };
    let message = format!("the program's output is not a list of {unit}");
    let help = format!("a list is `\\z.z head tail` or `\\x y.y`, and {help}");
    Failure::Stuck(Diagnostic::new(message).help(help))
}

fn in_filter(error: Error, io: Io) -> Failure {
    match &error {
        Error::Stuck(fault, _) if !matches!(**fault, Fault::BlackHole { .. }) => not_a_list(io),
        _ => error.into(),
    }
}

/// The world, for both the running program and the code that prints its result.
struct Shared<'a, 'w>(&'a RefCell<&'w mut dyn World>);

impl lamella_engine::Io for Shared<'_, '_> {
    fn read(&mut self) -> io::Result<Option<u8>> {
        self.0
            .borrow_mut()
            .read()
            .map_err(|_| io::ErrorKind::Other.into())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let written = self.0.borrow_mut().write(bytes);
        written.map_err(|_| io::ErrorKind::Other.into())
    }

    fn system(&mut self, operation: i64, argument: i64) -> io::Result<i64> {
        let answer = self.0.borrow_mut().system(operation, argument);
        answer.map_err(|_| io::ErrorKind::Other.into())
    }
}

impl Write for Shared<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Writer(*self.0.borrow_mut()).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
