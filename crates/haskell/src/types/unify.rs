//! Making two types, or two kinds, equal.

use lamella_source::{Span, deeper};
use rustc_hash::FxHashSet;

use super::explain::{Reason, Subject};
use super::store::{Level, Node, Type, Variable};
use super::{Checker, Result};

/// The innermost reason why two types cannot be made equal.
#[derive(Clone, Copy)]
pub enum Clash {
    /// The expected part and the found part.
    Different(Type, Type),
    /// The unknown would have to contain itself.
    Infinite(Type, Type),
    /// The rigid variable would be seen outside its scope.
    Escape(Type),
    /// An unknown would have to stand for this polymorphic type.
    Polymorphic(Type),
}

/// A type that a place demands, and why it does.
#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: Type,
    pub reason: Reason,
}

/// The pairs of nodes that one unification has met. Types that share their parts would otherwise
/// take exponential time; small ones are not worth the table.
#[derive(Default)]
pub struct Visits {
    count: usize,
    pairs: FxHashSet<(Type, Type)>,
}

impl Visits {
    pub fn is_repeated(&mut self, left: Type, right: Type) -> bool {
        self.count += 1;
        self.count > 100 && !self.pairs.insert((left, right))
    }
}

impl Type {
    pub fn because(self, reason: Reason) -> Expected {
        Expected { ty: self, reason }
    }
}

impl Checker<'_, '_> {
    pub fn unknown(&mut self) -> Type {
        self.store.unknown(Type::STAR, self.level())
    }

    pub fn expect(
        &mut self,
        span: Span,
        subject: Subject,
        found: Type,
        expected: Expected,
    ) -> Result<()> {
        (self.unify(expected.ty, found))
            .map_err(|clash| self.mismatch(span, subject, found, expected, clash))
    }

    pub fn unify(&mut self, expected: Type, found: Type) -> Result<(), Clash> {
        self.unify_parts(expected, found, &mut Visits::default())
    }

    fn unify_parts(
        &mut self,
        expected: Type,
        found: Type,
        visits: &mut Visits,
    ) -> Result<(), Clash> {
        let (left, right) = (self.store.resolve(expected), self.store.resolve(found));
        let different = Clash::Different(expected, found);
        match (self.store.node(left), self.store.node(right)) {
            _ if left == right || visits.is_repeated(left, right) => Ok(()),
            // The older unknown survives, which keeps links short.
            (_, Node::Unknown(unknown)) => self.solve_unknown(right, unknown, expected, different),
            (Node::Unknown(unknown), _) => self.solve_unknown(left, unknown, found, different),
            (Node::Apply(f, a), Node::Apply(g, b)) | (Node::Given(f, a), Node::Given(g, b)) => {
                deeper(|| {
                    self.unify_parts(f, g, visits)
                        .map_err(|clash| match clash {
                            // `Maybe` and `IO` say less than `Maybe a` and `IO a`.
                            Clash::Different(x, y) if (x, y) == (f, g) => different,
                            clash => clash,
                        })?;
                    self.unify_parts(a, b, visits)
                })
            }
            (Node::Forall(x, a), Node::Forall(y, b)) => {
                let rigid = self.store.add(Node::Variable(Variable {
                    level: Level::MAX,
                    ..self.store.variable(x)
                }));
                let a = self.store.substitute(a, &[x], &[rigid]);
                let b = self.store.substitute(b, &[y], &[rigid]);
                deeper(|| self.unify_parts(a, b, visits))
            }
            _ => Err(different),
        }
    }

    fn solve_unknown(
        &mut self,
        unknown: Type,
        Variable { kind, level, .. }: Variable,
        solution: Type,
        different: Clash,
    ) -> Result<(), Clash> {
        // Kinds can first disagree only at the head of an application.
        if self.store.resolve(kind) != Type::STAR
            && let Some(other) = self.kind_of(solution)
            && !self.store.equal(kind, other)
        {
            return Err(different);
        }
        for leaf in self.store.leaves(solution) {
            match self.store.node(leaf) {
                _ if leaf == unknown => return Err(Clash::Infinite(unknown, solution)),
                Node::Unknown(_) => self.lower(leaf, level),
                Node::Variable(rigid) if rigid.level > level => return Err(Clash::Escape(leaf)),
                Node::Variable(_) => {}
                _ => return Err(Clash::Polymorphic(leaf)),
            }
        }
        self.store.set(unknown, Node::Link(solution));
        Ok(())
    }

    /// Keeps an unknown from being generalised above `level`.
    pub fn lower(&mut self, unknown: Type, level: Level) {
        let mut variable = self.store.variable(unknown);
        variable.level = variable.level.min(level);
        self.store.set(unknown, Node::Unknown(variable));
    }

    pub fn kind_of(&mut self, ty: Type) -> Option<Type> {
        let head = self.store.head(ty);
        let kind = match self.store.node(head) {
            Node::Constructor(name) => self.declared(name).ok()?.kind,
            Node::Variable(variable) | Node::Unknown(variable) => variable.kind,
            _ => return None,
        };
        let arguments = self.store.arguments(ty);
        (arguments.iter()).try_fold(kind, |kind, _| Some(self.store.as_function(kind)?.1))
    }

    /// The parameter and the result of `ty`, if it is a function type or can be made one.
    pub fn split_function(&mut self, ty: Type) -> Option<(Type, Type)> {
        self.store.as_function(ty).or_else(|| {
            let (from, to) = (self.unknown(), self.unknown());
            let function = self.store.function(&[from], to);
            self.unify(ty, function).ok().map(|()| (from, to))
        })
    }
}
