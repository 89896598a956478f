//! Normal-order reduction by substitution, as in a textbook. It shares nothing with the engine.

use lamella_calculi::lambda::{Binder, Node, NodeId, Term};

#[derive(Clone, Debug, PartialEq)]
pub enum Naive {
    Bound(usize),
    Free(String),
    Lambda(Box<Naive>),
    Apply(Box<Naive>, Box<Naive>),
}

use Naive::{Apply, Bound, Free, Lambda};

impl From<&Term> for Naive {
    fn from(term: &Term) -> Naive {
        convert(term, term.root(), &[])
    }
}

fn convert(term: &Term, node: NodeId, scope: &[Binder]) -> Naive {
    match term[node] {
        Node::Var(var) => match scope.iter().position(|&it| it == var) {
            Some(index) => Bound(index),
            None => Free(term.name(var).to_owned()),
        },
        Node::Lambda(var, body) => Lambda(convert(term, body, &[&[var], scope].concat()).into()),
        Node::Apply(f, a) => Apply(
            convert(term, f, scope).into(),
            convert(term, a, scope).into(),
        ),
        Node::Fix(..) => panic!("expand fixed points first"),
    }
}

impl Naive {
    /// The normal form, if a few steps on small terms reach it.
    pub fn normalise(mut self) -> Option<Naive> {
        for _ in 0..300 {
            match self.reduce() {
                Some(next) if next.size() > 1000 => return None,
                Some(next) => self = next,
                None => return Some(self),
            }
        }
        None
    }

    fn size(&self) -> usize {
        match self {
            Lambda(body) => 1 + body.size(),
            Apply(f, a) => 1 + f.size() + a.size(),
            _ => 1,
        }
    }

    /// Contracts the leftmost outermost redex.
    fn reduce(&self) -> Option<Naive> {
        match self {
            Lambda(body) => Some(Lambda(body.reduce()?.into())),
            Apply(f, a) => Some(match (&**f, f.reduce_unless_lambda()) {
                (Lambda(body), _) => body.substitute(a),
                (_, Some(f)) => Apply(f.into(), a.clone()),
                (_, None) => Apply(f.clone(), a.reduce()?.into()),
            }),
            _ => None,
        }
    }

    fn reduce_unless_lambda(&self) -> Option<Naive> {
        matches!(self, Apply(..)).then(|| self.reduce())?
    }

    fn substitute(&self, argument: &Naive) -> Naive {
        self.map_bound(0, &|index, depth| match index - depth {
            0 => argument.map_bound(0, &|index, _| Bound(index + depth)),
            _ => Bound(index - 1),
        })
    }

    /// Replaces each variable that is bound outside, given its index and the lambdas around it.
    fn map_bound(&self, depth: usize, replace: &dyn Fn(usize, usize) -> Naive) -> Naive {
        match self {
            Bound(index) if *index >= depth => replace(*index, depth),
            Lambda(body) => Lambda(body.map_bound(depth + 1, replace).into()),
            Apply(f, a) => Apply(
                f.map_bound(depth, replace).into(),
                a.map_bound(depth, replace).into(),
            ),
            other => other.clone(),
        }
    }
}
