//! Translates one entry of a closure from STG to Cranelift.
//!
//! An entry knows how many arguments it has. With too few it builds a partial application. With too
//! many it runs the body and adds the rest to each tail call, so that applying a Church-encoded
//! value to its continuations takes no frame.

mod allocation;
mod call;
mod case;
mod primitive;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use lamella_stg::{Atom, Binding, Expr, ExprId, Form, Primitive, Program, Rep, Var};
use rustc_hash::FxHashMap;

use self::call::Target;
use super::Stubs;
use super::emit::Emitter;
use super::places::{Arrival, Key, Places, Source};
use crate::image::{Image, Role};
use crate::memory::object::{InfoRef, Kind, MAX_ARGUMENTS, Word, tag};
use crate::memory::{Address, Register};

/// Larger code stays in the interpreter. This bounds Cranelift's time, and the recursion here.
const MAX_SIZE: usize = 5000;
const MAX_DEPTH: usize = 500;

pub struct Environment {
    pub stubs: Stubs,
    /// The entry that this one replaces. It polls, and then tries this one again.
    pub retry: Address,
    pub counts_fuel: bool,
    pub young: Address,
}

/// Where the value of an expression goes.
#[derive(Clone, Default)]
struct Context {
    /// The `case` expressions that wait for it. There is none in a tail position.
    pending: Vec<ExprId>,
    /// What is used after it.
    live: Vec<Key>,
    /// If it must be a constructor, the block that takes any other value.
    wrong: Option<Block>,
}

/// Nothing, if the code is to stay in the interpreter.
type Translated<T = ()> = Option<T>;

struct Translation<'a, 'f, 'p> {
    e: Emitter<'f>,
    image: &'a mut Image<'p>,
    program: &'p Program,
    stubs: Stubs,
    young: Address,
    places: Places,
    extra: Vec<Key>,
    /// The function, and the block at its start, if a call of it is a call of this entry.
    itself: Option<(Var, Block)>,
    /// The paths that have given a value to the innermost pending `case`.
    results: Vec<Arrival>,
    jumps: FxHashMap<Var, Vec<Arrival>>,
    /// Whether each expression that has been asked about may allocate before it next polls.
    allocating: FxHashMap<ExprId, bool>,
    size: usize,
    depth: usize,
    allocates: bool,
    /// Whether it waits for a call that does not check the stack itself.
    has_frame: bool,
}

fn key(var: Var) -> Key {
    Key::Atom(var.into())
}

/// The offset of a field from a word with this tag.
fn field(tag: usize, index: usize) -> isize {
    8 * (1 + index as isize) - tag as isize
}

pub fn entry(
    mut e: Emitter,
    image: &mut Image,
    environment: Environment,
    info: InfoRef,
    count: usize,
) -> Translated {
    let (var, held) = match info.kind {
        Kind::Closure(var) | Kind::Selector(var, ..) => (var, 0),
        Kind::Partial(var, held) => (var, held.into()),
        _ => return None,
    };
    let (program, binding) = (image.program, image.code(var));
    let (is_thunk, arity) = (
        program.form(binding) == Form::Thunk,
        binding.parameters.len(),
    );
    if arity > MAX_ARGUMENTS {
        return None;
    }
    let given = e.begin(if is_thunk { 2 } else { 1 + count });
    let (checks, body) = (e.block(), e.block());
    let is_exact = held == 0 && count == arity && arity > 0;
    let parameter = |at: usize| match at.checked_sub(1).filter(|_| is_exact) {
        Some(at) if program[binding.parameters[at]].rep == Rep::Double => {
            e.double_parameter(checks)
        }
        _ => e.parameter(checks),
    };
    let parameters: Vec<_> = (0..given.len()).map(parameter).collect();
    e.jump(checks, &given);
    e.switch_to(checks);
    e.switch_to(body);
    let words: Vec<_> = parameters.iter().map(|&it| e.word(it)).collect();
    let mut it = Translation {
        e,
        image,
        program,
        stubs: environment.stubs,
        young: environment.young,
        places: Places::default(),
        extra: Vec::new(),
        itself: is_exact.then_some((var, checks)),
        results: Vec::new(),
        jumps: FxHashMap::default(),
        allocating: FxHashMap::default(),
        size: 0,
        depth: 0,
        allocates: false,
        has_frame: false,
    };
    let arguments = it.receive(binding, &words, held, count);
    let runs_body = arguments.len() >= arity;
    if runs_body {
        it.expr(binding.body, &Context::default())?;
    } else {
        let header = it.image.partial_info(var, arguments.len()).header();
        let value = it.object(header, tag::FUNCTION, &[&[key(var)], &*arguments].concat());
        it.finish(value, &Context::default())?;
    }

    it.e.switch_to(checks);
    if !is_thunk {
        it.check_limits(environment.retry, &parameters);
    }
    if environment.counts_fuel && runs_body && !matches!(info.kind, Kind::Selector(..)) {
        it.burn_fuel();
    }
    it.e.jump(body, &[]);
    Some(())
}

impl<'p> Translation<'_, '_, 'p> {
    /// Notes where the closure, its captures and its arguments are. Gives the arguments.
    fn receive(&mut self, code: &Binding, words: &[Value], held: usize, count: usize) -> Vec<Key> {
        let (closure, tag) = (words[0], self.image.size_and_tag(code).1);
        let function = field(tag::FUNCTION, 0);
        let itself = match held {
            0 => Source::Value(closure),
            _ => Source::Field(closure, function),
        };
        self.places.define(key(code.var), itself);
        for (index, &var) in self.image.captures.of(code.var).iter().enumerate() {
            let source = match (tag, index, held) {
                (tag::THUNK, 0, _) => Source::Value(words[1]),
                (_, _, 0) => Source::Field(closure, field(tag, index)),
                _ => Source::Nested(closure, function, field(tag, index)),
            };
            self.places.define(key(var), source);
        }
        let extra = (0..).map(Key::Extra);
        let keys = code.parameters.iter().map(|&var| key(var)).chain(extra);
        let keys: Vec<_> = keys.take(held + count).collect();
        for (position, &key) in (1..).zip(&keys) {
            let source = match position - held.min(position) {
                0 => Source::Field(closure, field(tag, position)),
                index if index < words.len() => Source::Value(words[index]),
                index => Source::Memory(self.e.argument_address(index)),
            };
            self.places.define(key, source);
        }
        self.extra = keys.iter().skip(code.parameters.len()).copied().collect();
        keys
    }

    fn check_limits(&mut self, retry: Address, parameters: &[Value]) {
        if !self.allocates && !self.has_frame {
            return;
        }
        let full = self.e.block();
        if self.allocates {
            self.e.check_heap(full);
        }
        if self.has_frame {
            self.e.check_stack(full);
        }
        self.aside(full, |e| {
            let words: Vec<_> = parameters.iter().map(|&it| e.word(it)).collect();
            e.tail_call_stub(retry, &words);
        });
    }

    fn burn_fuel(&mut self) {
        let fuel = self.e.get(Register::Fuel);
        let (is_spent, is_withdrawn) = (self.e.compare(IntCC::Equal, fuel, 0), self.e.interrupt());
        let is_empty = self.e.ins().bor(is_spent, is_withdrawn);
        let (empty, stub) = (self.e.fork(is_empty), self.stubs.out_of_fuel);
        let left = self.e.offset(fuel, -1);
        self.e.set(Register::Fuel, left);
        self.aside(empty, |e| e.tail_call_stub(stub, &[fuel]));
    }

    /// Fills a block that is seldom reached, and comes back.
    fn aside(&mut self, block: Block, fill: impl FnOnce(&mut Emitter)) {
        let here = self.e.current();
        self.e.switch_to(block);
        self.e.cold();
        fill(&mut self.e);
        self.e.switch_to(here);
    }

    /// Goes on with `usual`, or with what `seldom` gives if control went to `block`.
    fn either(
        &mut self,
        usual: Value,
        block: Block,
        seldom: impl FnOnce(&mut Emitter) -> Value,
    ) -> Value {
        let done = self.e.block();
        self.e.jump(done, &[usual]);
        self.aside(block, |e| {
            let value = seldom(e);
            e.jump(done, &[value]);
        });
        self.e.switch_to(done);
        self.e.parameter(done)
    }

    fn constant(&self, key: Key) -> Option<Word> {
        match key {
            Key::Atom(Atom::Var(var)) if !self.image.is_global(var) => None,
            Key::Atom(atom) => Some(self.image.atom(atom)),
            _ => None,
        }
    }

    fn fetch(&mut self, key: Key) -> Value {
        match self.constant(key) {
            Some(word) => self.e.constant(word.0),
            None => self.places.fetch(&mut self.e, key),
        }
    }

    fn fetch_all(&mut self, keys: impl IntoIterator<Item = Key>) -> Vec<Value> {
        keys.into_iter().map(|key| self.fetch(key)).collect()
    }

    fn define(&mut self, key: Key, value: Value) {
        self.places.define(key, Source::Value(value));
    }

    fn known(&self, key: Key) -> Option<&'p Binding> {
        match key {
            Key::Atom(Atom::Var(var)) => self.image.binding(var),
            _ => None,
        }
    }

    fn is_tagged(&self, key: Key) -> bool {
        !matches!(key, Key::Atom(atom) if self.program.rep(atom) != Rep::Word)
    }

    fn is_evaluated(&self, key: Key) -> bool {
        let Key::Atom(Atom::Var(var)) = key else {
            return matches!(key, Key::Atom(_));
        };
        match self.image.roles[var.index()] {
            Role::Local(binding) | Role::Global(binding) => {
                matches!(
                    self.program.form(binding),
                    Form::Function | Form::Constructor
                )
            }
            Role::Evaluated => true,
            Role::Unknown | Role::Label(..) => !self.is_tagged(key),
        }
    }

    /// What is used after `context`, together with what the code under `scope` uses.
    fn live(&self, context: &Context, scope: Var) -> Vec<Key> {
        let mut live = match context.pending[..] {
            [] => self.extra.clone(),
            _ => context.live.clone(),
        };
        for &var in self.image.captures.of(scope) {
            if !live.contains(&key(var)) {
                live.push(key(var));
            }
        }
        live
    }

    fn arrival(&self, values: Vec<Value>) -> Arrival {
        Arrival {
            block: self.e.current(),
            places: self.places.clone(),
            values,
        }
    }

    fn expr(&mut self, id: ExprId, context: &Context) -> Translated {
        let expr = &self.program[id];
        self.size += 1 + expr.atoms().count();
        self.depth += 1;
        if self.size > MAX_SIZE || self.depth > MAX_DEPTH {
            return None;
        }
        let keys = |atoms: &[Atom]| atoms.iter().copied().map(Key::Atom).collect::<Vec<_>>();
        match expr {
            Expr::Apply {
                function,
                arguments,
            } => {
                if !arguments.is_empty() && self.callee(Key::Atom(*function)).is_none() {
                    self.locate(id);
                }
                self.apply(Key::Atom(*function), &keys(arguments), context)?;
            }
            Expr::Construct {
                constructor,
                fields,
            } => {
                let (header, fields) = self.laid_out(*constructor, fields);
                let value = match self.image.constructors[constructor.index()].constant {
                    Some(word) => self.e.constant(word.0),
                    None => self.object(header, tag::CONSTRUCTOR, &fields),
                };
                self.finish_constructor(value, context)?;
            }
            Expr::Primitive {
                primitive: Primitive::Catch,
                operands,
            } => {
                self.locate(id);
                let words = self.fetch_all(keys(operands));
                self.invoke(Target::Stub(self.stubs.catch), &words, context)?;
            }
            Expr::Primitive { primitive, .. } => {
                let value = self.primitive(id, *primitive);
                if primitive.evaluates() {
                    self.define(Key::Result, value);
                    self.apply(Key::Result, &[], context)?;
                } else {
                    self.finish(value, context)?;
                }
            }
            Expr::Let { bindings, body, .. } => {
                self.closures(bindings)?;
                self.expr(*body, context)?;
            }
            Expr::Case { .. } => self.case(id, context)?,
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                self.expr(*body, context)?;
                let arrivals = self.jumps.remove(label).unwrap_or_default();
                let live = self.live(context, *label);
                if let Some((places, values)) = Places::merge(&mut self.e, arrivals, &live) {
                    self.places = places;
                    (parameters.iter().zip(values)).for_each(|(&p, it)| self.define(key(p), it));
                    self.expr(*target, context)?;
                }
            }
            Expr::Jump { label, arguments } => {
                let values = self.fetch_all(keys(arguments));
                let arrival = self.arrival(values);
                self.jumps.entry(*label).or_default().push(arrival);
            }
        }
        self.depth -= 1;
        Some(())
    }
}
