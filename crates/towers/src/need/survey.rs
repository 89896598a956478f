//! The STG machine's memory, and which expression of the source each object is owed to.
//!
//! Library code has no source, so it works for a *cause*, as under GHC's cost centres: the last
//! expression of the source that was evaluated. A closure and a frame keep the cause that they
//! were made under, and bring it back when they run. A top-level function has its caller's.
//!
//! What is alive is what the collector keeps, except that the libraries' top-level objects count
//! as code. No library names an object of the source.

use std::cell::OnceCell;

use lamella_source::{Span, deeper};
use lamella_stg::{Atom, Constant, Expr, ExprId, Primitive, Var};

use super::closure::Enclosed;
use super::code::Code;
use super::configuration::{Configuration, Continuation};
use super::heap::{self, Closure};
use super::show::{self, Part};
use super::stg::{Instruction, Rule, Stg};
use super::value::{Address, Normal, Value};
use crate::memory::{Content, Event, Field, Kind, Memory, Object, Origin, Reference, Site, Stack};
use crate::memory::{Survey, Surveyor};
use crate::{State, Stop};

/// How many places of an array are fields.
const MAX_PLACES: usize = 6;

pub struct Notes {
    cause: Option<Site>,
    /// For each frame, the cause that it was pushed under, and its `case` if it has one.
    frames: Vec<(Option<Site>, Option<ExprId>)>,
    allocations: u64,
    overwritten: Option<Address>,
    event: Event,
    /// By expression, the top-level binding that it is in, and the variable that it is the body of.
    bindings: Vec<[Option<Var>; 2]>,
    /// By expression, its free variables, with the top-level ones of the source.
    free: Vec<OnceCell<Box<[Var]>>>,
}

/// A site is the body of a binding, a `case` whose binder needs an object, or a primitive.
type Surveyed<'c> = Survey<Stg<'c>, Notes>;

pub fn run(code: &Code, surveyor: &mut dyn Surveyor) -> Result<(), Stop> {
    let program = &code.program;
    let mut bindings = vec![[None; 2]; program.expr_count()];
    for global in &program.globals {
        bindings[global.body.index()][1] = Some(global.var);
        for expr in program.walk(global.body) {
            bindings[expr.index()][0] = Some(global.var);
            for binding in program[expr].bindings() {
                bindings[binding.body.index()][1] = Some(binding.var);
            }
        }
    }
    let machine = Stg::new(code);
    let notes = Notes {
        cause: None,
        frames: Vec::new(),
        allocations: machine.cost().allocations,
        overwritten: None,
        event: Event::Other,
        bindings,
        free: vec![OnceCell::new(); program.expr_count()],
    };
    let mut survey = Survey::new(machine, notes);
    for (place, global) in program.globals.iter().enumerate() {
        survey.ledger.enter(place, Site(global.body.index()), None);
    }
    survey.run(Surveyed::note, surveyor)
}

fn writes(expr: &Expr) -> bool {
    let writers = [Primitive::WriteCell, Primitive::WriteArray];
    matches!(expr, Expr::Primitive { primitive, .. } if writers.contains(primitive))
}

fn is_constructed(state: &Configuration, address: Address) -> bool {
    matches!(&state.heap[address], heap::Object::Lambda(it) if it.parameters().is_empty()
        && matches!(state.code.program[it.form.body], Expr::Construct { .. }))
}

impl Site {
    fn span(self, code: &Code) -> Span {
        code.program.span(ExprId::from_index(self.0))
    }
}

impl<'c> Surveyed<'c> {
    fn code(&self) -> &'c Code<'c> {
        self.machine.state.code
    }

    fn span(&self, site: Site) -> Span {
        site.span(self.code())
    }

    fn note(&mut self, rule: Rule) {
        let (state, notes) = (&self.machine.state, &mut self.notes);
        let popped = (notes.frames.len() > state.stack.len()).then(|| notes.frames.pop());
        let popped = popped.flatten();
        if let Some((continuation, _)) = state.stack.get(notes.frames.len()) {
            let case = match *continuation {
                Continuation::Alternatives(case, _) => Some(case),
                _ => None,
            };
            notes.frames.push((notes.cause, case));
        }
        let entered = self.machine.value.address();
        let is_lookup = match rule {
            Rule::App25 => entered.is_some_and(|it| is_constructed(state, it)),
            Rule::Con => matches!(notes.event, Event::Lookup),
            _ => false,
        };
        let before = notes.cause;
        let kept = || entered.and_then(|it| self.ledger.at(it.index()).cause);
        notes.cause = match (rule, popped) {
            _ if is_lookup => notes.cause,
            // A library's top-level thunk has no cause, and may be an error.
            (Rule::Raise, _) => before.or_else(|| notes.frames.iter().rev().find_map(|it| it.0)),
            (Rule::App45, _) => kept(),
            (Rule::App25, _) => kept().or(notes.cause),
            // A partial application, such as an action, goes on working for whatever made it.
            (Rule::App1App5, Some((saved, _))) => notes.cause.or(saved),
            (_, Some((saved, _))) => saved,
            (_, None) => notes.cause,
        };
        let span = |site: Option<Site>| site.map_or(Span::NONE, |it| it.span(state.code));
        notes.event = match rule {
            _ if is_lookup => Event::Lookup,
            Rule::Raise => Event::Raise,
            Rule::App4Con | Rule::App1App5 => Event::Update {
                thunk: span(Some(self.ledger.at(state.heap.written.index()).site)),
                is_function: rule == Rule::App1App5,
                from: span(before),
                to: span(notes.cause),
            },
            _ => Event::Other,
        };
        notes.overwritten = match rule {
            Rule::App45 | Rule::App4Con | Rule::App1App5 | Rule::UpdateRaise => {
                Some(state.heap.written)
            }
            Rule::Prim if writes(&state.code.program[state.site]) => {
                state.heap.stored.map(|(cell, _)| cell)
            }
            _ => None,
        };
        let allocations = self.machine.cost().allocations;
        if std::mem::replace(&mut self.notes.allocations, allocations) < allocations {
            self.allocated(popped.and_then(|(_, case)| case));
        }
        if let Instruction::Eval(expr) = self.machine.instruction
            && self.code().program.span(expr) != Span::NONE
            && !is_lookup
        {
            self.notes.cause = Some(Site(expr.index()));
        }
    }

    /// Enters what the last step allocated. `case` is the one whose branch it took, if any.
    fn allocated(&mut self, case: Option<ExprId>) {
        let (state, cause) = (&self.machine.state, self.notes.cause);
        let mut enter = |value: &Value, site: ExprId| {
            let address = value.address().expect("it has just been allocated");
            (self.ledger).enter(address.index(), Site(site.index()), cause);
        };
        let (expr, value) = (case.unwrap_or(state.site), |it: Var| {
            state.environment.value(it.into())
        });
        match &state.code.program[expr] {
            Expr::Case { binder, .. } => enter(&value(*binder), expr),
            Expr::Let { bindings, .. } => {
                bindings
                    .iter()
                    .for_each(|it| enter(&value(it.var), it.body));
            }
            _ => enter(&self.machine.value, expr),
        }
    }

    fn is_library(&self, address: Address) -> bool {
        let program = &self.code().program;
        let global = program.globals.get(address.index());
        // The collector gives the address of a dead top-level object to another.
        global.is_some_and(|it| program.span(it.body) == Span::NONE) && self.is_global(address)
    }

    fn is_global(&self, address: Address) -> bool {
        self.ledger.at(address.index()).serial <= self.code().program.globals.len() as u64
    }

    fn free(&self, expr: ExprId) -> &[Var] {
        self.notes.free[expr.index()].get_or_init(|| {
            let (code, node) = (self.code(), &self.code().program[expr]);
            let is_library = |&var: &Var| {
                let global = code.global(var).map(|it| &code.program.globals[it.index()]);
                global.is_some_and(|it| code.program.span(it.body) == Span::NONE)
            };
            let atoms = node.atoms().filter_map(Atom::var);
            let mut free: Vec<_> = atoms.filter(|it| !is_library(it)).collect();
            (node.children()).for_each(|child| free.extend(deeper(|| self.free(child))));
            let mut bound = Vec::new();
            for binding in node.bindings() {
                bound.extend(binding.parameters.iter().chain([&binding.var]));
            }
            if let Expr::Case {
                binder,
                alternatives,
                ..
            } = node
            {
                let fields = alternatives.iter().flat_map(|it| it.pattern.variables());
                bound.extend(fields.chain([binder]));
            }
            bound.sort_unstable();
            free.sort_unstable();
            free.dedup();
            free.retain(|var| bound.binary_search(&var).is_err());
            free.into()
        })
    }

    /// What the branches of `case` need, if its frame saves nothing because σ stays as it is.
    fn left_in_place(&self, case: ExprId) -> impl Iterator<Item = (&Var, &Value)> {
        let code = self.code();
        let is_left = move |var: &&Var| {
            let mut branches = code.program[case].branches();
            code.live(case).is_empty()
                && code.global(**var).is_none()
                && branches.any(|it| self.free(it).binary_search(var).is_ok())
        };
        let environment = &self.machine.state.environment;
        (self.free(case).iter().filter(is_left)).map(|var| (var, environment.slot(*var)))
    }

    /// The top-level objects of the source that `expr` names.
    fn named(&self, expr: ExprId) -> impl Iterator<Item = Reference<'_>> {
        let globals = self
            .free(expr)
            .iter()
            .filter_map(|&it| self.code().global(it));
        globals.map(|it| self.ledger.reference(it.index()))
    }

    fn content<'a>(&self, value: &'a Value) -> Content<'a> {
        match *value {
            Value::Pointer(it) | Value::Cell(it) => {
                Content::Reference(self.ledger.reference(it.index()))
            }
            Value::Integer(ref integer) => Content::Integer(integer),
            Value::Int(int) => Content::Text(Constant::Int(int).to_string()),
            Value::Double(bits) => Content::Text(Constant::Double(bits).to_string()),
        }
    }

    fn entry<'a>(&'a self, var: Var, value: &'a Value) -> Field<'a> {
        (self.code().program.var_name(var), self.content(value))
    }

    /// An argument that waits. Haskell's libraries give an action a dummy, last of all.
    fn argument<'a>(&'a self, (value, site): &'a (Value, ExprId)) -> Field<'a> {
        let program = &self.code().program;
        let last = program[*site].atoms().last().and_then(Atom::var);
        let is_world = program.span(*site) == Span::NONE
            && *value == Value::Integer(0.into())
            && last.is_some_and(|it| program.var_name(it) == "world");
        let name = if is_world { "(world)" } else { "(argument)" };
        (name, self.content(value))
    }

    fn text(&self, part: Part) -> String {
        show::part(&self.machine.state.heap, part)
    }

    fn closure<'a>(&'a self, closure: &'a Enclosed<'c>, address: Address) -> Object<'a> {
        let (code, form) = (self.code(), closure.form);
        let captured = || form.variables.iter().copied().zip(closure.values.iter());
        if let (
            Expr::Construct {
                constructor,
                fields,
            },
            [],
        ) = (&code.program[form.body], closure.parameters())
        {
            let field = |&atom: &Atom| {
                let value = captured().find(|it| Some(it.0) == atom.var());
                (
                    "",
                    self.content(value.map_or_else(|| code.value(atom, &code.globals), |it| it.1)),
                )
            };
            let name = || code.program.constructor_name(*constructor).to_owned();
            return Object::new(Kind::Value, Span::NONE, name).with(fields.iter().map(field));
        }
        let body = code.program.span(form.body);
        let (kind, span) = match closure.parameters() {
            [] => (Kind::Thunk, body),
            _ if body == Span::NONE => (Kind::Function, body),
            _ => (Kind::Function, body.to(code.program[form.name].span)),
        };
        // A recursive closure holds itself, whether or not it has a use for that.
        let others = captured().filter(|it| it.1.address() != Some(address));
        Object {
            holds: Box::new(self.named(form.body)),
            ..Object::new(kind, span, move || self.text(Part::Closure(address)))
                .with(others.map(|(var, value)| self.entry(var, value)))
        }
    }

    fn frame<'a>(&'a self, continuation: &'a Continuation) -> Object<'a> {
        let (code, program) = (self.code(), &self.code().program);
        match *continuation {
            Continuation::Alternatives(case, ref values) => {
                let saved = code.live(case).iter().zip(values.iter());
                let saved = saved.chain(self.left_in_place(case));
                let text = move || self.text(Part::Branches(case));
                Object {
                    holds: Box::new(program[case].branches().flat_map(|it| self.named(it))),
                    ..Object::new(Kind::Alternatives, program.span(case), text)
                        .with(saved.map(|(&var, value)| self.entry(var, value)))
                }
            }
            Continuation::Update(thunk) => {
                let span = self.span(self.ledger.at(thunk.index()).site);
                let thunk = Content::Reference(self.ledger.reference(thunk.index()));
                Object::new(Kind::Update, span, String::new).with([("", thunk)])
            }
            Continuation::Handler(catch, ref handler) => {
                Object::new(Kind::Handler, program.span(catch), String::new)
                    .with([("", self.content(handler))])
            }
        }
    }
}

impl Memory for Surveyed<'_> {
    fn registers(&self) -> Vec<Field<'_>> {
        let (machine, state) = (&self.machine, &self.machine.state);
        let one = |name, value| (name, self.content(value));
        let mut registers = match (machine.instruction, &machine.result) {
            (Instruction::Eval(expr), _) => {
                let entry = |&var: &Var| self.entry(var, state.environment.slot(var));
                self.free(expr).iter().map(entry).collect()
            }
            (Instruction::Enter, _) => vec![one("entered", &machine.value)],
            (Instruction::Unwind, _) => vec![one("raised", &machine.value)],
            (Instruction::Return, Normal::Literal(literal)) => vec![one("returned", literal)],
            (Instruction::Return, result) => result
                .fields()
                .iter()
                .map(|it| one("returned", it))
                .collect(),
            (Instruction::Halted, _) => Vec::new(),
        };
        let arguments = &state.arguments.items[state.arguments.fence.0..];
        registers.extend(arguments.iter().rev().map(|it| self.argument(it)));
        registers
    }

    fn stacks(&self) -> Vec<Stack<'_>> {
        let state = &self.machine.state;
        let mut end = state.arguments.fence.0;
        let frames = state.stack.iter().rev().map(move |(continuation, fence)| {
            let saved = &state.arguments.items[fence.0..std::mem::replace(&mut end, fence.0)];
            let saved = saved.iter().rev();
            (self.frame(continuation)).with(saved.map(|it| self.argument(it)))
        });
        let causes = self.notes.frames.iter().rev().map(|it| it.0);
        let frames = (frames.zip(causes)).map(|(frame, cause)| Object { cause, ..frame });
        let pending = &state.printing.pending;
        let fields = pending.iter().rev().map(|(value, _)| {
            Object::new(Kind::Frame, Span::NONE, String::new).with([("", self.content(value))])
        });
        vec![
            Stack::new("stack", state.stack.len(), frames),
            Stack::new("to print", pending.len(), fields),
        ]
    }

    fn object<'a>(&'a self, reference: Reference<'a>) -> Object<'a> {
        let (heap, address) = (&self.machine.state.heap, Address::new(reference.place));
        let allocation = self.ledger.at(reference.place);
        let name = move || heap.name(address).to_owned();
        let mut object = match &heap[address] {
            _ if self.is_library(address) => Object::new(Kind::Static, Span::NONE, name),
            heap::Object::Lambda(it) | heap::Object::Thunk(it) => self.closure(it, address),
            heap::Object::Hole => {
                let body = ExprId::from_index(allocation.site.0);
                let text = move || self.text(Part::Expr(body));
                Object::new(Kind::BlackHole, self.span(allocation.site), text)
            }
            heap::Object::Evaluated(value) => match value.address() {
                Some(_) => Object::new(Kind::Value, Span::NONE, String::new)
                    .with([("", self.content(value))]),
                None => Object::new(Kind::Value, Span::NONE, || self.text(Part::Value(value))),
            },
            heap::Object::Cell(cell) => {
                let text = || match cell.length {
                    1 => "mutable".to_owned(),
                    length => format!("array of {length}"),
                };
                let first = (0..cell.length).take(MAX_PLACES);
                let rest = cell.values().filter(|_| cell.length > MAX_PLACES as u64);
                Object {
                    holds: Box::new(rest.filter_map(|it| self.content(it).reference())),
                    ..Object::new(Kind::Cell, Span::NONE, text)
                        .with(first.map(|place| ("", self.content(cell.get(place)))))
                }
            }
            heap::Object::Free => unreachable!("the collector keeps what the state leads to"),
        };
        let global = self.code().program.globals.get(reference.place);
        if global.is_some_and(|it| !it.parameters.is_empty()) && self.is_global(address) {
            (object.kind, object.text) = (Kind::Static, Box::new(name));
        }
        Object {
            address: reference.place as u64,
            site: allocation.site,
            cause: allocation
                .cause
                .filter(|_| self.span(allocation.site) == Span::NONE),
            ..object
        }
    }

    fn origin(&self, site: Site) -> Origin<'_> {
        let program = &self.code().program;
        let [binding, var] = self.notes.bindings[site.0];
        let is_written = |var: &Var| program[*var].span != Span::NONE;
        // A part of a top-level value may be at the top level too.
        let binding = binding.filter(|it| is_written(it) || self.span(site) == Span::NONE);
        Origin {
            name: var.map_or("", |it| program.var_name(it)),
            is_written: var.as_ref().is_some_and(is_written),
            binding: binding.map_or("", |it| program.var_name(it)),
            text: self.text(Part::Expr(ExprId::from_index(site.0))),
            span: self.span(site),
        }
    }

    fn overwritten(&self) -> Option<Reference<'_>> {
        (self.notes.overwritten).map(|it| self.ledger.reference(it.index()))
    }

    fn event(&self) -> Event {
        self.notes.event
    }

    fn cause(&self) -> Span {
        self.notes.cause.map_or(Span::NONE, |it| self.span(it))
    }
}
