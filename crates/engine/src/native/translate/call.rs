//! Code for evaluations, calls and returns.

use cranelift_codegen::ir::Value;
use lamella_source::deeper;
use lamella_stg::{Binding, Expr, ExprId, Primitive, Rep};

use super::{Context, Key, Translated, Translation, key};
use crate::image::Role;
use crate::memory::frame::FrameMap;
use crate::memory::object::{InfoRef, MAX_ARGUMENTS, tag};
use crate::memory::{Address, Register};

/// How to find the code of a call.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Stub(Address),
    /// Evaluates the word.
    Force,
    /// In the table of the function, which is known.
    Known(InfoRef),
    /// In the table of the closure if it is a function, and through a stub if not.
    Unknown,
}

impl<'p> Translation<'_, '_, 'p> {
    /// The function that a variable is bound to, if it is.
    pub(super) fn callee(&self, function: Key) -> Option<&'p Binding> {
        self.known(function).filter(|it| !it.parameters.is_empty())
    }

    /// Says which call an error is about.
    pub(super) fn locate(&mut self, call: ExprId) {
        if self.image.locates_calls {
            let site = self.e.constant(call.index());
            self.e.set(Register::Site, site);
        }
    }

    /// Gives a value to its context.
    pub(super) fn finish(&mut self, value: Value, context: &Context) -> Translated {
        self.require_constructor(value, context.wrong);
        self.finish_constructor(value, context)
    }

    /// The same, with no test of its tag.
    pub(super) fn finish_constructor(&mut self, value: Value, context: &Context) -> Translated {
        if !context.pending.is_empty() {
            self.results.push(self.arrival(vec![value]));
        } else if self.extra.is_empty() {
            self.places.commit_heap(&mut self.e);
            self.e.return_(value);
        } else {
            self.define(Key::Result, value);
            self.apply(Key::Result, &[], context)?;
        }
        Some(())
    }

    pub(super) fn apply(&mut self, function: Key, given: &[Key], context: &Context) -> Translated {
        let callee = self.callee(function);
        let is_raw = |it: &Binding| it.parameters.iter().any(|&var| !self.is_tagged(key(var)));
        let takes_extra = context.pending.is_empty()
            && given.len() + self.extra.len() <= MAX_ARGUMENTS
            && (self.extra.is_empty() || !callee.is_some_and(is_raw));
        let extra: &[Key] = if takes_extra { &self.extra } else { &[] };
        let keys = [&[function], given, extra].concat();
        let target = match (keys.len() - 1, callee) {
            (0, _) => return self.evaluate(function, context),
            (count, _) if count > MAX_ARGUMENTS => return None,
            (_, Some(binding)) => Target::Known(self.image.closure_info(binding)),
            (_, None) => Target::Unknown,
        };
        let words = self.fetch_all(keys);
        if !takes_extra {
            return self.invoke(target, &words, context);
        }
        self.places.commit_heap(&mut self.e);
        match (self.itself, callee) {
            (Some((var, start)), Some(it))
                if it.var == var && given.len() == it.parameters.len() =>
            {
                let words = self.e.pass(&words);
                self.e.jump(start, words);
            }
            _ => self.tail_call(target, &words),
        }
        Some(())
    }

    fn evaluate(&mut self, atom: Key, context: &Context) -> Translated {
        let word = self.fetch(atom);
        if self.is_evaluated(atom) {
            return self.finish(word, context);
        }
        let (places, other) = (self.places.clone(), self.e.block());
        if context.wrong.is_some() {
            let bits = self.e.lacks_tag(word, tag::CONSTRUCTOR);
            self.e.branch(bits, other);
        } else {
            let (bits, evaluated) = (self.e.mask(word, tag::EVALUATED), self.e.block());
            self.e.choose(bits, evaluated, other);
            self.e.switch_to(evaluated);
        }
        self.finish_constructor(word, context)?;

        // An indirection to a value is followed here, since that needs no frame.
        self.e.switch_to(other);
        self.e.cold();
        let (call, bits) = (self.e.block(), self.e.mask(word, tag::MASK));
        self.e.branch(bits, call);
        let header = self.e.load(word, 0);
        self.e.branch(header, call);
        let (target, evaluated) = (self.e.load(word, 8), self.e.block());
        let bits = match context.wrong {
            Some(_) => self.e.lacks_tag(target, tag::CONSTRUCTOR),
            None => self.e.mask(target, tag::EVALUATED),
        };
        match context.wrong {
            Some(_) => self.e.choose(bits, call, evaluated),
            None => self.e.choose(bits, evaluated, call),
        }
        self.e.switch_to(evaluated);
        self.places = places.clone();
        self.finish_constructor(target, context)?;

        self.e.switch_to(call);
        self.places = places;
        self.invoke(Target::Force, &[word], context)
    }

    /// Makes a call that takes no extra arguments.
    pub(super) fn invoke(&mut self, target: Target, words: &[Value], to: &Context) -> Translated {
        self.places.commit_heap(&mut self.e);
        let live = match (&to.pending[..], &self.extra[..]) {
            ([], []) => {
                self.tail_call(target, words);
                return Some(());
            }
            ([], extra) => extra,
            _ => &to.live,
        };
        let slots = self.places.spill(&mut self.e, live)?;
        let tagged = live
            .iter()
            .zip(slots)
            .filter(|(key, _)| self.is_tagged(**key));
        let map = FrameMap {
            pointers: tagged.fold(0, |pointers, (_, slot)| pointers | 1 << slot),
            pending: to.pending[..].into(),
        };
        self.has_frame |= !matches!(target, Target::Force);
        self.e.describe_frame(map, 0);
        let code = self.code(target, words);
        let mut value = self.e.call(code, words);
        // Returns from deep recursion may allocate a great deal with no entry in between.
        if to.pending.iter().any(|&case| self.branches_allocate(case)) {
            let (full, poll) = (self.e.block(), self.stubs.poll);
            self.e.check_heap(full);
            value = self.either(value, full, |e| e.call_stub(poll, &[value]));
        }
        self.finish(value, to)
    }

    fn branches_allocate(&mut self, case: ExprId) -> bool {
        let mut branches = self.program[case].branches();
        branches.any(|it| self.may_allocate(it))
    }

    /// Whether code may allocate before its next call. The odd integer of 64 bits does not count.
    fn may_allocate(&mut self, id: ExprId) -> bool {
        use Primitive::*;
        if let Some(&known) = self.allocating.get(&id) {
            return known;
        }
        let program = self.program;
        let answer = deeper(|| match &program[id] {
            Expr::Apply { .. } => false,
            Expr::Let { .. } => true,
            Expr::Construct { fields, .. } => !fields.is_empty(),
            &Expr::Primitive { primitive, .. } => {
                let is_narrow = matches!(
                    primitive,
                    WrappingAdd | WrappingSubtract | WrappingMultiply | WrapInt | IntToInteger
                );
                let is_raw = primitive.result() != Rep::Word;
                !(is_narrow || is_raw || primitive.is_comparison() || primitive.evaluates())
            }
            Expr::Case { scrutinee, .. } => match &program[*scrutinee] {
                Expr::Apply { arguments, .. } if !arguments.is_empty() => false,
                _ => self.may_allocate(*scrutinee) || self.branches_allocate(id),
            },
            Expr::Join { body, .. } => self.may_allocate(*body),
            Expr::Jump { label, .. } => match self.image.roles[label.index()] {
                Role::Label(_, target) => self.may_allocate(target),
                _ => true,
            },
        });
        self.allocating.insert(id, answer);
        answer
    }

    fn entry(&mut self, function: Value, count: usize) -> Value {
        let info = self.e.load(function, -(tag::FUNCTION as isize));
        self.e.load(info, InfoRef::entry_offset(count) as isize)
    }

    fn code(&mut self, target: Target, words: &[Value]) -> Value {
        let count = words.len() - 1;
        match target {
            Target::Stub(stub) => self.e.constant(stub.0),
            Target::Force => self.e.constant(self.stubs.force.0),
            Target::Known(info) => self.e.load_absolute(info.0 + InfoRef::entry_offset(count)),
            Target::Unknown => {
                let other = self.e.lacks_tag(words[0], tag::FUNCTION);
                let (other, stub) = (self.e.fork(other), self.stubs.apply[count]);
                let entry = self.entry(words[0], count);
                self.either(entry, other, |e| e.constant(stub.0))
            }
        }
    }

    fn tail_call(&mut self, mut target: Target, words: &[Value]) {
        let count = words.len() - 1;
        let words_in_registers = self.e.pass(words);
        if let Target::Force = target {
            target = Target::Stub(self.stubs.apply[0]);
        }
        // A jump for each case lets the processor predict them apart.
        if let Target::Unknown = target {
            let other = self.e.lacks_tag(words[0], tag::FUNCTION);
            let other = self.e.fork(other);
            let entry = self.entry(words[0], count);
            self.e.tail_call(entry, words_in_registers);
            self.e.switch_to(other);
            target = Target::Stub(self.stubs.apply[count]);
        }
        let code = self.code(target, words);
        self.e.tail_call(code, words_in_registers);
    }
}
