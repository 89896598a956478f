//! A machine's stacks and heap as a graph, for the replay page.
//!
//! A machine keeps no more than its rules need. A [`Survey`] runs it with notes beside it, such as
//! who allocated each object, so a plain run pays nothing for them.
//!
//! Between two states, a stack is unchanged but for the top two frames of the part that both have,
//! and an object is unchanged unless it is [`overwritten`](Memory::overwritten).

use std::any::Any;

use lamella_source::Span;
use rustc_hash::FxHashMap;

use crate::integer::Integer;
use crate::list::List;
use crate::{Machine, Rule, Rules, State, Stop, World};

/// A place in the program that allocates. [`Memory::origin`] describes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site(pub(crate) usize);

pub struct Origin<'a> {
    /// The variable that the site allocates for.
    pub name: &'a str,
    /// Whether the source has that variable, or a compiler made it up.
    pub is_written: bool,
    /// The top-level binding that it is in, if the language has those.
    pub binding: &'a str,
    /// What it allocates, for a site that has no source.
    pub text: String,
    pub span: Span,
}

/// A pointer to an object, in one state.
#[derive(Clone, Copy)]
pub struct Reference<'a> {
    /// The same for an object throughout a run, and never that of another.
    pub serial: u64,
    /// Its address in the machine, which may be reused.
    pub(crate) place: usize,
    /// The object itself, if it is the first cell of a [`List`].
    list: Option<&'a dyn Any>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Thunk,
    BlackHole,
    Value,
    Function,
    /// An entry of an environment: a variable, with code and the code's own environment.
    Closure,
    /// A mutable cell or array.
    Cell,
    /// A cell of Algol's store.
    Location,
    /// Top-level code. It is not allocated, but may name objects that are.
    Static,
    Alternatives,
    Update,
    Handler,
    /// Any other item of a stack.
    Frame,
}

pub enum Content<'a> {
    Reference(Reference<'a>),
    Integer(&'a Integer),
    Text(String),
    /// The address of a cell of the one stack.
    Link(i64),
}

pub type Field<'a> = (&'a str, Content<'a>);

/// An object of the heap, or an item of a stack.
pub struct Object<'a> {
    pub kind: Kind,
    pub address: u64,
    pub site: Site,
    /// If library code made it, the expression of the source that the code was working for.
    pub cause: Option<Site>,
    /// The source of the code that it holds.
    pub span: Span,
    /// That code, or its value. Counting objects does not ask for it.
    pub text: Box<dyn FnOnce() -> String + 'a>,
    pub fields: Vec<Field<'a>>,
    /// What else it keeps alive: top-level objects that its code names, or the rest of an array.
    pub holds: Box<dyn Iterator<Item = Reference<'a>> + 'a>,
}

impl<'a> Object<'a> {
    pub(crate) fn new(kind: Kind, span: Span, text: impl FnOnce() -> String + 'a) -> Object<'a> {
        Object {
            kind,
            address: 0,
            site: Site::default(),
            cause: None,
            span,
            text: Box::new(text),
            fields: Vec::new(),
            holds: Box::new(std::iter::empty()),
        }
    }

    pub(crate) fn with(mut self, fields: impl IntoIterator<Item = Field<'a>>) -> Object<'a> {
        self.fields.extend(fields);
        self
    }

    /// All that it keeps alive.
    pub fn references(self) -> impl Iterator<Item = Reference<'a>> {
        let fields = self.fields.into_iter();
        fields.filter_map(|it| it.1.reference()).chain(self.holds)
    }
}

impl<'a> Content<'a> {
    pub fn reference(&self) -> Option<Reference<'a>> {
        match *self {
            Content::Reference(reference) => Some(reference),
            _ => None,
        }
    }
}

pub struct Stack<'a> {
    pub name: &'static str,
    pub depth: usize,
    /// The top first.
    pub frames: Box<dyn Iterator<Item = Object<'a>> + 'a>,
}

impl<'a> Stack<'a> {
    pub(crate) fn new(
        name: &'static str,
        depth: usize,
        frames: impl Iterator<Item = Object<'a>> + 'a,
    ) -> Stack<'a> {
        let frames = Box::new(frames);
        Stack {
            name,
            depth,
            frames,
        }
    }
}

/// What a step did, for a reader who passes over the steps of library code.
#[derive(Clone, Copy, Default)]
pub enum Event {
    Raise,
    /// It fetched a value that was there already.
    Lookup,
    /// A thunk got its value. That was worked out for the cause `from`, and is wanted by `to`.
    Update {
        thunk: Span,
        is_function: bool,
        from: Span,
        to: Span,
    },
    #[default]
    Other,
}

/// An object is alive if the registers or the stacks lead to it.
pub trait Memory {
    fn registers(&self) -> Vec<Field<'_>>;

    /// The same stacks in every state.
    fn stacks(&self) -> Vec<Stack<'_>>;

    fn object<'a>(&'a self, reference: Reference<'a>) -> Object<'a>;

    fn origin(&self, site: Site) -> Origin<'_>;

    /// The object that the last step changed.
    fn overwritten(&self) -> Option<Reference<'_>> {
        None
    }

    /// In library code, the expression of the source that the code is working for.
    fn cause(&self) -> Span {
        Span::NONE
    }

    /// What the last step did.
    fn event(&self) -> Event {
        Event::Other
    }

    /// Without a heap, the one stack holds all data.
    fn has_heap(&self) -> bool {
        true
    }
}

/// Watches a run with its memory.
pub trait Surveyor: World {
    /// Sees each state, with the rule that led to it. The first has none.
    fn see(
        &mut self,
        rule: Option<&'static Rule>,
        state: &dyn State,
        memory: &dyn Memory,
    ) -> Result<(), Stop>;
}

/// A machine, and what has been noted of its run.
pub(crate) struct Survey<M, Notes = ()> {
    pub machine: M,
    pub ledger: Ledger,
    pub notes: Notes,
}

impl<M: Machine, Notes> Survey<M, Notes>
where
    Self: Memory,
{
    pub fn new(machine: M, notes: Notes) -> Self {
        let ledger = Ledger::default();
        Survey {
            machine,
            ledger,
            notes,
        }
    }

    /// Steps the machine to its end. `note` sees each step before the surveyor does.
    pub fn run(
        mut self,
        note: impl Fn(&mut Self, M::Rule),
        surveyor: &mut dyn Surveyor,
    ) -> Result<(), Stop> {
        surveyor.see(None, &self.machine, &self)?;
        while let Some(rule) = self.machine.step(surveyor)? {
            note(&mut self, rule);
            surveyor.see(Some(rule.rule()), &self.machine, &self)?;
        }
        self.machine.answer(surveyor)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Allocation {
    pub serial: u64,
    pub site: Site,
    pub cause: Option<Site>,
}

/// The last allocation at each place.
#[derive(Default)]
pub(crate) struct Ledger {
    places: FxHashMap<usize, Allocation>,
    count: u64,
}

impl Ledger {
    pub fn enter(&mut self, place: usize, site: Site, cause: Option<Site>) {
        self.count += 1;
        let allocation = Allocation {
            serial: self.count,
            site,
            cause,
        };
        self.places.insert(place, allocation);
    }

    pub fn at(&self, place: usize) -> Allocation {
        self.places[&place]
    }

    pub fn reference(&self, place: usize) -> Reference<'static> {
        Reference {
            serial: self.at(place).serial,
            place,
            list: None,
        }
    }

    /// A field that leads to the first entry of an environment, if there is one.
    pub fn environment<'a, T: 'static>(
        &self,
        name: &'a str,
        list: &'a List<T>,
    ) -> Option<Field<'a>> {
        let reference = (!list.is_empty()).then(|| Reference {
            list: Some(list),
            ..self.reference(list.identity())
        });
        Some((name, Content::Reference(reference?)))
    }

    /// The entry of an environment that `reference` leads to. `closure` describes what it holds.
    pub fn entry<'a, T: 'static>(
        &self,
        reference: Reference<'a>,
        closure: impl FnOnce(&'a T) -> Object<'a>,
    ) -> Option<Object<'a>> {
        let (head, tail) = reference.list?.downcast_ref::<List<T>>()?.split()?;
        Some(Object {
            kind: Kind::Closure,
            address: reference.serial,
            site: self.at(reference.place).site,
            ..closure(head).with(self.environment("next", tail))
        })
    }
}

/// The origin of the entries that bind a variable.
pub(crate) fn variable(name: &str, span: Span) -> Origin<'_> {
    Origin {
        name,
        is_written: true,
        binding: "",
        text: String::new(),
        span,
    }
}
