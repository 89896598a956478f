//! The state of a run, and its activations: the stretches in which native code has control.

use std::sync::atomic::{AtomicBool, Ordering};

use lamella_source::Span;
use lamella_stg::{Captures, ExprId, Fault, Program};

use super::calls::{Action, request};
use super::switch;
use crate::error::{Error, Locate};
use crate::image::{Image, Survey, word_integer};
use crate::memory::object::{InfoRef, Kind, Word, tag};
use crate::memory::{Address, Heap, Register, Registers, Roots, frame};
use crate::native::Compiler;
use crate::{Io, Options, Statistics};

/// Why an activation ends without a value.
pub enum Stop {
    Raised(Word, Span),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Failed(error)
    }
}

pub struct Machine<'p> {
    pub image: Image<'p>,
    pub heap: Heap,
    pub registers: Registers,
    pub roots: Roots,
    pub compiler: Compiler,
    pub io: &'p mut dyn Io,
    pub options: Options,
    pub statistics: Statistics,
    /// The arguments of the call that the interpreter is making or taking.
    pub arguments: Vec<Word>,
    /// The saved stack pointer of the newest activation, or zero.
    pub activation: usize,
    stop: Option<Stop>,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, options: Options, io: &'p mut dyn Io) -> Result<Self, Error> {
        lamella_stg::check(program).map_err(Error::Rejected)?;
        let captures = Captures::new(program).map_err(Error::Rejected)?;
        let survey = Survey::new(program, captures);
        let heap = Heap::new(survey.statics, survey.burst, &options)?;
        let registers = heap.registers;
        let fuel = options.fuel.unwrap_or(u64::MAX).min(i64::MAX as u64);
        registers.set(Register::Fuel, fuel as usize);
        static NEVER: AtomicBool = AtomicBool::new(false);
        let interrupt = options.interrupt.unwrap_or(&NEVER).as_ptr();
        registers.set(Register::Interrupt, interrupt.expose_provenance());
        let compiler = Compiler::new(&heap, options.fuel.is_some())?;
        Ok(Machine {
            image: Image::new(program, survey, heap.statics.clone(), compiler.entries),
            heap,
            registers,
            roots: Roots::default(),
            compiler,
            io,
            options,
            statistics: Statistics::default(),
            arguments: Vec::new(),
            activation: 0,
            stop: None,
        })
    }

    /// Evaluates `function` and applies it to `argument`, if there is one, in a new activation.
    pub fn activate(&mut self, function: Word, argument: Option<Word>) -> Result<Word, Stop> {
        let registers = self.registers;
        registers.set_argument(0, function);
        registers.set_argument(1, argument.unwrap_or(Word::ZERO));
        let target = self.compiler.apply_stub(argument.is_some().into())?;
        registers.set(Register::Target, target.0);
        let outer = self.activation;
        let saved = [Register::Frame, Register::Machine].map(|it| (it, registers.get(it)));
        let stack = if outer == 0 { self.heap.stack.end.0 } else { 0 };
        let start = self.compiler.stubs.start;
        let machine: *mut Machine = self;
        registers.set(Register::Machine, machine.expose_provenance());
        // SAFETY: this is the start stub. The program's stack is unused if no activation runs, and
        // otherwise this frame is on it. Until the call returns, only `machine` reaches `self`.
        unsafe { switch::enter(start.0, stack, &raw mut (*machine).activation) };
        self.activation = outer;
        saved
            .into_iter()
            .for_each(|(it, value)| registers.set(it, value));
        self.stop.take().map_or(Ok(registers.argument(0)), Err)
    }

    /// Prepares to leave the newest activation. The thunks that it was evaluating will throw what
    /// it throws.
    pub fn abandon(&mut self, stop: Stop) {
        if let Stop::Raised(exception, _) = stop {
            let frames = frame::callers(Address(self.registers.get(Register::Frame)));
            for slots in frames.take_while(|slots| slots.get(0) & frame::BASE == 0) {
                if slots.get(0) & frame::UPDATE != 0 {
                    let thunk = Word(slots.get(1));
                    thunk.object().set(0, self.image.raised.header());
                    thunk.set_field(0, exception);
                    if thunk.object() < self.heap.young {
                        self.registers.remember(thunk.object());
                    }
                }
            }
        }
        self.stop = Some(stop);
    }

    pub fn serve(&mut self, request: usize) -> Result<Action, Stop> {
        let [closure, first, second] = [0, 1, 2].map(|index| self.registers.argument(index));
        match request {
            request::THUNK => self.enter_thunk(closure, first, InfoRef::of(second.0)),
            request::BLACK_HOLE => {
                let (Kind::Closure(var) | Kind::Selector(var, ..)) = InfoRef::of(second.0).kind
                else {
                    unreachable!("only thunks become black holes");
                };
                let name = self.image.program.var_name(var).to_owned();
                let span = self.image.program[var].span;
                Err(Fault::BlackHole { name }.at(span).into())
            }
            request::RAISE => Err(Stop::Raised(first, self.site())),
            request::CATCH => self.catch(closure, first),
            request::RESUME => {
                let [value] = self.poll([closure])?;
                self.resume(value)
            }
            request::OUT_OF_FUEL => Err(Error::Fuel.into()),
            count => self.enter(closure, count),
        }
    }

    fn catch(&mut self, body: Word, handler: Word) -> Result<Action, Stop> {
        let [body, handler] = self.poll([body, handler])?;
        let site = self.registers.get(Register::Site);
        self.roots.push(handler);
        let outcome = self.activate(body, None);
        let handler = self.roots.pop();
        self.registers.set(Register::Continuation, Word::ZERO.0);
        self.registers.set(Register::Site, site);
        match outcome {
            Ok(value) => self.resume(value),
            Err(Stop::Raised(exception, _)) => self.call(handler, &[exception]),
            Err(failure) => Err(failure),
        }
    }

    #[inline]
    pub fn continuation(&self) -> Word {
        Word(self.registers.get(Register::Continuation))
    }

    /// Collects if it is time to, and gives back `live` as it is afterwards.
    #[inline]
    pub fn poll<const N: usize>(&mut self, mut live: [Word; N]) -> Result<[Word; N], Error> {
        if self.heap.needs_collection() {
            live.iter().for_each(|&word| self.roots.push(word));
            self.collect()?;
            (live.iter_mut().rev()).for_each(|word| *word = self.roots.pop());
        }
        Ok(live)
    }

    #[cold]
    pub fn collect(&mut self) -> Result<(), Error> {
        self.roots.push(self.continuation());
        let (maps, statistics) = (&self.compiler.frame_maps, &mut self.statistics);
        (self.heap).collect(&mut self.roots, maps, &mut self.image, statistics)?;
        (self.registers).set(Register::Continuation, self.roots.pop().0);
        Ok(())
    }

    #[inline]
    pub fn burn(&mut self, fuel: usize) -> Result<(), Error> {
        if (self.options.interrupt).is_some_and(|it| it.load(Ordering::Relaxed)) {
            return Err(Error::Fuel);
        }
        let left = self.registers.get(Register::Fuel).checked_sub(fuel);
        self.registers.set(Register::Fuel, left.ok_or(Error::Fuel)?);
        Ok(())
    }

    /// The source of the latest call.
    pub fn site(&self) -> Span {
        match self.image.locates_calls {
            true => {
                (self.image.program).span(ExprId::from_index(self.registers.get(Register::Site)))
            }
            false => Span::NONE,
        }
    }

    /// Names a word in an error message.
    pub fn describe(&self, word: Word) -> String {
        let (word, program) = (word.resolved(), self.image.program);
        match word.kind() {
            Kind::Integer => match word_integer(word).map(i128::try_from) {
                Some(Ok(value)) => format!("the integer {value}"),
                _ => "a large integer".to_owned(),
            },
            Kind::Constructor(it) => format!("the constructor `{}`", program.constructor_name(it)),
            Kind::Cell => "a cell".to_owned(),
            Kind::Packed => "a packed array".to_owned(),
            _ if word.tag() == tag::FUNCTION => "a function".to_owned(),
            Kind::Closure(var) | Kind::Selector(var, ..) => {
                format!("the unevaluated thunk `{}`", program.var_name(var))
            }
            _ => "an unevaluated thunk".to_owned(),
        }
    }
}
