//! The relation between the machine and the calculus: a configuration decompiles to the closure
//! (Definitions 7 and 8), and each transition is exactly one reduction (Lemma 9).

use std::marker::PhantomData;

use lamella_calculi::lambda::NodeId;
use rustc_hash::FxHashSet;

use super::calculus::{self, Calculus};
use super::closure::{Closure, Shape};
use super::code::Address;
use super::krivine::{self, Krivine};
use crate::list::Pairing;
use crate::{Clause, Refinement};

#[derive(Default)]
pub struct Decompilation<'p> {
    /// The pairs for which `{i} = t` has been tested.
    terms: FxHashSet<(NodeId, Address)>,
    closures: Pairing<Closure<NodeId>, Closure<Address>>,
    program: PhantomData<&'p ()>,
}

impl<'p> Refinement for Decompilation<'p> {
    type Upper = Calculus<'p>;
    type Lower = Krivine<'p>;

    fn lags(
        &mut self,
        rule: krivine::Rule,
        taken: &[calculus::Rule],
        _: &Calculus,
        _: &Krivine,
    ) -> Result<bool, Clause> {
        let reduction = match rule {
            krivine::Rule::Grab => calculus::Rule::Beta,
            krivine::Rule::Push => calculus::Rule::App,
            krivine::Rule::Access => calculus::Rule::Var,
        };
        match *taken {
            [] => Ok(true),
            [taken] if taken == reduction => Ok(false),
            _ => Err(format!("simulation: {rule:?} is one reduction by {reduction:?}").into()),
        }
    }

    fn relate(&mut self, upper: &Calculus, lower: &Krivine) -> Result<(), Clause> {
        let mut decompiles = |term, code| decompiles(&mut self.terms, upper, lower, (term, code));
        if !decompiles(upper.head.body, lower.current.body) {
            return Err("the code decompiles to the term".into());
        }
        let lists = vec![
            (&upper.arguments, &lower.stack),
            (&upper.head.environment, &lower.current.environment),
        ];
        let related = self.closures.holds(lists, |above, below, lists| {
            lists.push((&above.environment, &below.environment));
            decompiles(above.body, below.body)
        });
        let clause = "the environment and the stack decompile to the environment and the arguments";
        related.then_some(()).ok_or(clause.into())
    }
}

/// Whether `{i} = t`, given that it holds for the pairs already `tested`.
fn decompiles(
    tested: &mut FxHashSet<(NodeId, Address)>,
    upper: &Calculus,
    lower: &Krivine,
    pair: (NodeId, Address),
) -> bool {
    if tested.contains(&pair) {
        return true;
    }
    let mut pending = vec![pair];
    while let Some((term, code)) = pending.pop() {
        tested.insert((term, code));
        match (upper.program.shape(term), lower.code.decompile(code)) {
            (Shape::Lambda(_, t), Shape::Lambda(_, i)) => pending.push((t, i)),
            (Shape::Apply(t1, t2), Shape::Apply(i1, i2)) => pending.extend([(t1, i1), (t2, i2)]),
            (Shape::Var(n), Shape::Var(m)) if n == m => {}
            _ => return false,
        }
    }
    true
}
