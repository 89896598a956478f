//! The programs of section 5: the compiler γ, the decompiler δ, and substitution.
//!
//! `tailapp` is the command that section 12 suggests for `app; ret`.

use lamella_calculi::lambda::NodeId;
use lamella_source::deeper;
use rustc_hash::FxHashMap;

use super::Calls;
use super::calculus::{Shape, Term};
use super::shared::Shared;

pub type Program = Shared<Node>;

pub struct Node {
    pub command: Command,
    pub origin: Origin,
    /// The least `k` with `P < k`.
    pub bound: u32,
}

/// Where a command comes from in the source.
#[derive(Clone, Copy)]
pub struct Origin {
    pub node: NodeId,
    /// The abstraction whose body the command is part of, or else the whole term.
    pub owner: NodeId,
}

pub enum Command {
    /// `ret`
    Ret,
    /// `var n; P`
    Var(u32, Program),
    /// `lam Q; P`
    Lam(Program, Program),
    /// `app; P`
    App(Program),
    /// `tailapp`
    TailApp,
}

impl Command {
    pub fn at(self, origin: Origin) -> Program {
        let bound = match &self {
            Command::Ret | Command::TailApp => 0,
            Command::Var(index, next) => next.bound.max(index + 1),
            Command::Lam(body, next) => next.bound.max(body.bound.saturating_sub(1)),
            Command::App(next) => next.bound,
        };
        Shared::new(Node {
            command: self,
            origin,
            bound,
        })
    }
}

/// `γ s ret`, as the body of `owner`.
pub fn compile(term: &Term, owner: NodeId, calls: Calls) -> Program {
    let node = term.origin;
    gamma(term, Command::Ret.at(Origin { node, owner }), calls)
}

fn gamma(term: &Term, next: Program, calls: Calls) -> Program {
    let origin = Origin {
        node: term.origin,
        ..next.origin
    };
    deeper(|| match &term.shape {
        // γ n P = var n; P
        Shape::Var(index) => Command::Var(*index, next).at(origin),
        // γ (λs) P = lam (γ s ret); P
        Shape::Lam(body) => Command::Lam(compile(body, term.origin, calls), next).at(origin),
        // γ (s t) P = γ s (γ t (app; P))
        Shape::App(function, argument) => {
            let call = match (calls, &next.command) {
                (Calls::Tail, Command::Ret) => Command::TailApp,
                _ => Command::App(next),
            };
            gamma(function, gamma(argument, call.at(origin), calls), calls)
        }
    })
}

/// `λs`, where `δ body [] = [s]`.
pub fn decompile(body: &Program) -> Option<Term> {
    delta(body, &mut FxHashMap::default())
}

fn delta(body: &Program, known: &mut FxHashMap<usize, Term>) -> Option<Term> {
    if let Some(term) = known.get(&body.identity()) {
        return Some(term.clone());
    }
    let (mut terms, mut rest) = (Vec::new(), Some(body));
    while let Some(program) = rest {
        let (node, mut pop) = (program.origin.node, || terms.pop());
        let mut apply = || pop().and_then(|argument| Some(Shape::App(pop()?, argument).at(node)));
        let term;
        (term, rest) = match &program.command {
            // δ ret A = A
            Command::Ret => break,
            // δ (var n; P) A = δ P (n :: A)
            Command::Var(index, next) => (Shape::Var(*index).at(node), Some(next)),
            // δ (lam Q; P) A = δ P (λs :: A)   if δ Q [] = [s]
            Command::Lam(inner, next) => (deeper(|| delta(inner, known))?, Some(next)),
            // δ (app; P) (t :: s :: A) = δ P (s t :: A)
            Command::App(next) => (apply()?, Some(next)),
            // δ tailapp (t :: s :: A) = s t :: A
            Command::TailApp => (apply()?, None),
        };
        terms.push(term);
    }
    let [term] = <[Term; 1]>::try_from(terms).ok()?;
    let abstraction = Shape::Lam(term).at(body.origin.owner);
    known.insert(body.identity(), abstraction.clone());
    Some(abstraction)
}

/// The parallel substitution `P[k := W]` of section 7, where `bodies(n)` is `W[n]`. That of
/// section 5 is the case of one program. Adds the number of new commands to `built`.
pub fn substitute(
    program: &Program,
    first: u32,
    bodies: &mut impl FnMut(u32) -> Option<Program>,
    built: &mut u64,
) -> Program {
    if program.bound <= first {
        return program.clone();
    }
    *built += 1;
    let replacement = match program.command {
        Command::Var(index, _) => index.checked_sub(first).and_then(&mut *bodies),
        _ => None,
    };
    let mut part = |program, first| deeper(|| substitute(program, first, bodies, built));
    let command = match (&program.command, replacement) {
        (Command::Var(_, next), Some(body)) => Command::Lam(body, part(next, first)),
        (Command::Var(index, next), None) => Command::Var(*index, part(next, first)),
        (Command::Lam(body, next), _) => Command::Lam(part(body, first + 1), part(next, first)),
        (Command::App(next), _) => Command::App(part(next, first)),
        (Command::Ret, _) => Command::Ret,
        (Command::TailApp, _) => Command::TailApp,
    };
    command.at(program.origin)
}
