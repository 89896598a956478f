//! Entering closures from the bridge: eval/apply with every case that native code leaves out, and
//! the decision to compile.

use std::time::Instant;

use lamella_stg::{Binding, Fault, Rep, Var};

use super::calls::Action;
use super::machine::{Machine, Stop};
use crate::error::{Error, Locate};
use crate::memory::object::{InfoRef, Kind, MAX_ARGUMENTS, Word, tag};
use crate::memory::{Address, Register};

impl Machine<'_> {
    /// Applies `closure` to `count` arguments, which are in the registers.
    pub fn enter(&mut self, closure: Word, count: usize) -> Result<Action, Stop> {
        if closure.tag() != tag::FUNCTION && closure.tag() != tag::BY_NAME {
            let fault = Fault::NotAFunction(self.describe(closure));
            return Err(fault.at(self.site()).into());
        }
        let registers = self.registers;
        self.arguments.clear();
        (self.arguments).extend((1..=count).map(|index| registers.argument(index)));
        let closure = self.poll_call(closure)?;
        // Compiled code comes here too, when it finds that a collection is due.
        let info = InfoRef::of(closure.header());
        if info.entry(count) != self.compiler.entries.apply[count] || self.warm(info, count)? {
            registers.set_argument(0, closure);
            (self.arguments.iter().zip(1..)).for_each(|(&it, at)| registers.set_argument(at, it));
            return Ok(self.transfer(info.entry(count)));
        }
        self.apply(closure)
    }

    /// Runs a thunk that has just become a black hole, and has lost its first field to that.
    pub fn enter_thunk(&mut self, thunk: Word, first: Word, info: InfoRef) -> Result<Action, Stop> {
        if self.warm(info, 0)? {
            return Ok(self.transfer(info.entry(0)));
        }
        let var = match info.kind {
            // The collector may do a selector's work, so fuel must not depend on who does.
            Kind::Selector(var, ..) => var,
            Kind::Closure(var) => self.burn(1).map(|()| var)?,
            _ => unreachable!("only thunks have this entry"),
        };
        self.open(var, thunk);
        if let Some(captured) = self.image.captures.of(var).first() {
            self.image.values[captured.index()] = first;
        }
        self.interpret(self.image.code(var).body)
    }

    /// Counts an interpreted entry, and tells whether it has now been compiled.
    fn warm(&mut self, info: InfoRef, count: usize) -> Result<bool, Error> {
        let heat = info.heat.get();
        info.heat.set(heat.saturating_add(1));
        if heat != self.options.compile_after {
            return Ok(false);
        }
        let started = Instant::now();
        let code = self.compiler.entry(&mut self.image, info, count)?;
        self.statistics.compiling += started.elapsed();
        // Code that cannot be compiled stays past the threshold, and is not tried again.
        if let Some(code) = code {
            info.set_entry(count, code);
            info.heat.set(0);
            self.statistics.compiled += 1;
        }
        Ok(code.is_some())
    }

    /// Polls while a call is under way.
    pub fn poll_call(&mut self, closure: Word) -> Result<Word, Error> {
        if !self.heap.needs_collection() {
            return Ok(closure);
        }
        let program = self.image.program;
        let parameters: &[Var] = match closure.kind() {
            Kind::Closure(var) => &self.image.code(var).parameters,
            _ => &[],
        };
        let is_tagged = |&at: &usize| {
            parameters
                .get(at)
                .is_none_or(|&p| program[p].rep == Rep::Word)
        };
        let tagged = (0..self.arguments.len()).filter(is_tagged);
        (tagged.clone()).for_each(|at| self.roots.push(self.arguments[at]));
        let [closure] = self.poll([closure])?;
        (tagged.rev()).for_each(|at| self.arguments[at] = self.roots.pop());
        Ok(closure)
    }

    /// Applies a function or by-name thunk to `self.arguments`.
    fn apply(&mut self, closure: Word) -> Result<Action, Stop> {
        let (function, var) = match closure.kind() {
            Kind::Closure(var) => (closure, var),
            Kind::Partial(var, held) => {
                let held = (1..=held.into()).map(|index| closure.field(index));
                self.arguments.splice(..0, held);
                (closure.field(0), var)
            }
            _ => return self.extend(closure),
        };
        let binding = self.image.code(var);
        let (arity, count) = (binding.parameters.len(), self.arguments.len());
        if count >= arity {
            let body = self.bind(binding, function)?;
            return self.interpret(body);
        }
        if arity > MAX_ARGUMENTS {
            return self.extend(function);
        }
        let header = self.image.partial_info(var, count).header();
        let object = self.registers.allocate(2 + count);
        object.set(0, header);
        object.set(1, function.0);
        (self.arguments.iter().zip(2..)).for_each(|(it, at)| object.set(at, it.0));
        self.resume(Word::tagged(object, tag::FUNCTION))
    }

    /// Applies a symbol or a wide function, a link at a time, so that nothing is copied twice.
    fn extend(&mut self, mut applied: Word) -> Result<Action, Stop> {
        let (head, held) = applied.head();
        if let Kind::Closure(var) = head.kind()
            && held + self.arguments.len() >= self.image.code(var).parameters.len()
        {
            let mut earlier: Vec<_> = applied.linked_arguments().collect();
            earlier.reverse();
            self.arguments.splice(..0, earlier);
            return self.apply(head);
        }
        for (&argument, count) in self.arguments.iter().zip(held + 1..) {
            let object = self.registers.allocate(5);
            let words = [
                self.image.link.header(),
                applied.0,
                argument.0,
                head.0,
                count,
            ];
            (words.into_iter().enumerate()).for_each(|(at, word)| object.set(at, word));
            applied = Word::tagged(object, tag::FUNCTION);
        }
        self.resume(applied)
    }

    /// Binds what a closure captures, and its own name.
    fn open(&mut self, var: Var, closure: Word) {
        self.image.values[var.index()] = closure;
        self.image.restore(var, closure.object().word(1));
    }

    /// Binds a function's parameters to `self.arguments`, and leaves the rest for its result.
    pub fn bind(&mut self, code: &Binding, closure: Word) -> Result<lamella_stg::ExprId, Error> {
        self.burn(1)?;
        self.open(code.var, closure);
        for (parameter, &argument) in code.parameters.iter().zip(&self.arguments) {
            self.image.values[parameter.index()] = argument;
        }
        self.postpone(&self.arguments[code.parameters.len()..]);
        Ok(code.body)
    }

    /// Leaves arguments for the value that is computed next.
    fn postpone(&self, arguments: &[Word]) {
        for chunk in arguments.chunks(MAX_ARGUMENTS).rev() {
            let object = self.registers.allocate(3 + chunk.len());
            object.set(0, self.image.arguments[chunk.len()].header());
            object.set(1, self.continuation().0);
            object.set(2, Word::small(self.registers.get(Register::Site) as i64).0);
            (chunk.iter().zip(3..)).for_each(|(it, at)| object.set(at, it.0));
            (self.registers).set(Register::Continuation, object.0 | tag::BOXED);
        }
    }

    /// Has native code evaluate `function` and apply it to any number of arguments.
    pub fn call(&mut self, function: Word, arguments: &[Word]) -> Result<Action, Stop> {
        let (now, later) = arguments.split_at(arguments.len().min(MAX_ARGUMENTS));
        self.postpone(later);
        self.registers.set_argument(0, function);
        (now.iter().zip(1..)).for_each(|(&it, at)| self.registers.set_argument(at, it));
        let target = match function.tag() {
            tag::FUNCTION => InfoRef::of(function.header()).entry(now.len()),
            _ => self.compiler.apply_stub(now.len())?,
        };
        Ok(self.transfer(target))
    }

    pub fn transfer(&self, target: Address) -> Action {
        self.registers.set(Register::Target, target.0);
        match self.continuation() {
            Word::ZERO => Action::Jump,
            _ => Action::Call,
        }
    }
}

impl Word {
    /// The symbol or function at the start of a chain of links, and the length of the chain.
    pub fn head(self) -> (Word, usize) {
        match self.kind() {
            Kind::Link => (self.field(2), self.field(3).0),
            _ => (self, 0),
        }
    }

    /// The arguments in a chain of links, the last first.
    pub fn linked_arguments(self) -> impl Iterator<Item = Word> {
        std::iter::successors(Some(self), |link| Some(link.field(0)))
            .take(self.head().1)
            .map(|link| link.field(1))
    }
}
