//! The engine as its host sees it: a stack of values, whose top can be evaluated and taken apart.
//!
//! The stack is a root of the collector, and a [`Value`] borrows the engine, so the host can never
//! hold a pointer across a collection.

use std::io;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lamella_stg::{Constant, Constructor, Fault, IBig, Program, Rep, Var};

use crate::error::{Error, Locate};
use crate::image::{Image, word_integer};
use crate::memory::Register;
use crate::memory::object::{Kind, Word, tag};
use crate::runtime::{Machine, Stop};

/// A program's input and output.
pub trait Io {
    fn read(&mut self) -> io::Result<Option<u8>>;
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// Answers `system#`.
    fn system(&mut self, operation: i64, argument: i64) -> io::Result<i64>;
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// A bound on the closures entered, plus the limbs of big integers worked on.
    pub fuel: Option<u64>,
    /// Once this is set, a run that has a bound on its fuel has none left.
    pub interrupt: Option<&'static AtomicBool>,
    /// A bound, in bytes, on the stack and the heap together.
    pub max_memory: usize,
    /// How often a closure's code is interpreted before it is compiled.
    pub compile_after: u32,
    /// Whether to collect at the first poll after every allocation.
    pub stress: bool,
}

impl Options {
    /// Compiling a closure costs about as much as interpreting it this often.
    pub const COMPILE_AFTER: u32 = 1000;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    /// Counted only if there is a fuel limit.
    pub fuel_used: Option<u64>,
    pub allocated: u64,
    pub copied: u64,
    pub minor_collections: u64,
    pub major_collections: u64,
    /// The most that a major collection has kept.
    pub peak_live: usize,
    /// The deepest that the stack has been at a collection.
    pub peak_stack: usize,
    /// How many entries have been compiled.
    pub compiled: u64,
    pub compiling: Duration,
    pub collecting: Duration,
}

pub struct Engine<'p> {
    machine: Box<Machine<'p>>,
    failed: bool,
}

impl<'p> Engine<'p> {
    /// Checks and loads a program. The stack then holds its `main`, unevaluated.
    pub fn new(program: &'p Program, options: Options, io: &'p mut dyn Io) -> Result<Self, Error> {
        let mut machine = Box::new(Machine::new(program, options, io)?);
        machine.roots.push(machine.image.atom(program.main.into()));
        let failed = false;
        Ok(Engine { machine, failed })
    }

    /// Runs `body`, which may collect. After an error the heap is in no state for that.
    fn guarded(
        &mut self,
        body: impl FnOnce(&mut Machine) -> Result<(), Stop>,
    ) -> Result<(), Error> {
        assert!(!self.failed, "a run ends at its first error");
        let machine = &mut *self.machine;
        machine.registers.set(Register::Continuation, Word::ZERO.0);
        let outcome = body(machine);
        self.failed = outcome.is_err();
        outcome.map_err(|stop| match stop {
            Stop::Raised(exception, span) => Fault::Uncaught(machine.describe(exception)).at(span),
            Stop::Failed(error) => error,
        })
    }

    /// Replaces the top of the stack by its weak head normal form.
    pub fn evaluate(&mut self) -> Result<(), Error> {
        self.guarded(|machine| {
            let mut value = machine.roots.pop().resolved();
            if !value.is_evaluated() {
                value = machine.activate(value, None)?;
            }
            machine.roots.push(value);
            Ok(())
        })
    }

    /// Replaces the top of the stack by the value of applying it to a symbol: a constant that only
    /// gathers the arguments that it is applied to.
    pub fn apply_to_symbol(&mut self, id: usize) -> Result<(), Error> {
        self.guarded(|machine| {
            let symbol = machine.registers.allocate(2);
            symbol.set(0, machine.image.symbol.header());
            symbol.set(1, id);
            let function = machine.roots.pop();
            let value = machine.activate(function, Some(Word::tagged(symbol, tag::FUNCTION)))?;
            machine.roots.push(value);
            Ok(())
        })
    }

    /// Counts one step of the host's own work against the fuel, and the `bytes` that it holds
    /// against the memory.
    pub fn charge(&mut self, bytes: usize) -> Result<(), Error> {
        self.guarded(|machine| {
            machine.burn(1)?;
            machine.heap.host_memory = bytes + size_of_val(machine.roots.words());
            if machine.heap.is_over_budget() {
                machine.collect()?;
            }
            Ok(())
        })
    }

    pub fn top(&self) -> Option<Value<'_>> {
        assert!(!self.failed, "a run ends at its first error");
        let word = self.machine.roots.words().last()?;
        Some(Value::new(&self.machine.image, *word))
    }

    /// Replaces the top of the stack by its [parts](Value::parts), the first on top.
    pub fn unpack(&mut self) {
        assert!(!self.failed, "a run ends at its first error");
        let Machine { roots, image, .. } = &mut *self.machine;
        let value = Value::new(image, roots.pop());
        value.parts_backwards().for_each(|part| roots.push(part));
    }

    pub fn statistics(&self) -> Statistics {
        let machine = &self.machine;
        let left = machine.registers.get(Register::Fuel) as i64;
        let given = machine.options.fuel.map(|fuel| fuel.min(i64::MAX as u64));
        Statistics {
            fuel_used: given.map(|given| given - left.max(0) as u64),
            allocated: machine.statistics.allocated + machine.heap.fresh() as u64,
            ..machine.statistics
        }
    }
}

/// Something in the heap, while nothing runs.
#[derive(Clone, Copy)]
pub struct Value<'e> {
    image: &'e Image<'e>,
    word: Word,
}

pub enum View {
    Integer(IBig),
    Constructor(Constructor),
    /// A function that waits for this parameter.
    Function(Var),
    /// A symbol, applied to this many arguments.
    Symbol {
        id: usize,
        arguments: usize,
    },
    Cell,
    Thunk,
}

impl<'e> Value<'e> {
    fn new(image: &'e Image, word: Word) -> Value<'e> {
        let word = word.resolved();
        Value { image, word }
    }

    pub fn view(self) -> View {
        if let Some(integer) = word_integer(self.word) {
            return View::Integer(integer);
        }
        let (head, linked) = self.word.head();
        let waiting = |var, held: usize| View::Function(self.image.code(var).parameters[held]);
        match head.kind() {
            _ if !head.is_evaluated() => View::Thunk,
            Kind::Constructor(constructor) => View::Constructor(constructor),
            Kind::Closure(var) => waiting(var, linked),
            Kind::Partial(var, held) => waiting(var, held.into()),
            Kind::Symbol => View::Symbol {
                id: head.field(0).0,
                arguments: linked,
            },
            _ => View::Cell,
        }
    }

    fn parts_backwards(self) -> impl Iterator<Item = Word> {
        let word = self.word;
        let fields = match word.kind() {
            Kind::Constructor(it) => self.image.constructors[it.index()].info.shape.pointers,
            _ => 0,
        };
        let fields = (0..fields as usize).rev().map(move |at| word.field(at));
        let is_symbol = word.head().0.kind() == Kind::Symbol;
        fields.chain(word.linked_arguments().filter(move |_| is_symbol))
    }

    /// The tagged fields of a constructor, or the arguments of a symbol.
    pub fn parts(self) -> Vec<Value<'e>> {
        let parts = self.parts_backwards();
        let mut parts: Vec<_> = parts.map(|part| Value::new(self.image, part)).collect();
        parts.reverse();
        parts
    }

    /// A field of a constructor, if it is raw.
    pub fn raw_field(self, index: usize) -> Option<Constant> {
        let Kind::Constructor(constructor) = self.word.kind() else {
            return None;
        };
        let place = *self.image.constructors[constructor.index()]
            .fields
            .get(index)?;
        let bits = self.word.field(place).0 as u64;
        match self.image.program[constructor].fields[index] {
            Rep::Word => None,
            Rep::Int => Some(Constant::Int(bits as i64)),
            Rep::Double => Some(Constant::Double(bits)),
        }
    }

    /// For a function or thunk: the binding that allocated it, and its tagged captures.
    pub fn closure(self) -> Option<(Var, Vec<(Var, Value<'e>)>)> {
        let (Kind::Closure(var) | Kind::Selector(var, ..)) = self.word.kind() else {
            return None;
        };
        let captures = self.image.captures.of(var).iter().enumerate();
        let tagged = captures.filter(|&(_, &it)| self.image.program[it].rep == Rep::Word);
        let values = tagged.map(|(at, &it)| (it, Value::new(self.image, self.word.field(at))));
        Some((var, values.collect()))
    }
}
