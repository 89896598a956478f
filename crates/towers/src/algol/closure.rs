//! Closures, over terms at one level and over code at the other.

use lamella_calculi::typed::{NodeId, Program};

use super::store::Location;
use crate::Panel;
use crate::list::List;

/// A part of the program, or the location that a block binds, which no program can write down.
#[derive(Clone, Copy)]
pub enum Body<Part> {
    Program(Part),
    /// With the part that declared it, for names and positions.
    Location(Part, Location),
}

impl<Part> Body<Part> {
    pub fn part(self) -> Part {
        let (Body::Program(part) | Body::Location(part, _)) = self;
        part
    }
}

/// `t[e]` in the semantics, and `(i, η)` in the machine.
pub type Closure<Part> = crate::name::closure::Closure<Body<Part>>;

pub type Environment<Part> = List<Closure<Part>>;

#[inline]
pub fn close<Part>(part: Part, environment: Environment<Part>) -> Closure<Part> {
    let body = Body::Program(part);
    Closure { body, environment }
}

/// The environment of the subterm `node`, with the name of each entry.
pub fn environment_panel<Part: Copy>(
    program: &Program,
    node: NodeId,
    environment: &Environment<Part>,
    show: impl Fn(Part) -> String,
) -> Panel {
    let entries = program.scope(node).zip(environment.iter());
    let lines = entries.map(|(binder, entry)| match entry.body {
        Body::Program(part) => format!("{} = {}", program.name(binder), entry.show(show(part))),
        Body::Location(_, location) => format!("{} = {location}", program.name(binder)),
    });
    Panel::new("environment", lines)
}
