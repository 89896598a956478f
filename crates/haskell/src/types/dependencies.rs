//! Functional dependencies (Jones, "Type Classes with Functional Dependencies").
//!
//! Where two predicates agree on the left of a dependency, improvement makes them agree on the
//! right. It reports success only if it has solved an unknown.

use lamella_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::Shape;
use super::error::Error;
use super::lookup::Bindings;
use super::solve::{Predicates, Wanted};
use super::store::Type;
use super::{Checker, Result};
use crate::extension::Extension;

/// One dependency at the arguments of a predicate. Each side is packed into one type.
#[derive(Clone, Copy)]
struct Sides {
    predicate: Type,
    from: Type,
    to: Type,
}

/// The stuck constraints so far, by class, dependency and the heads of its left side.
#[derive(Default)]
pub struct Agreements(FxHashMap<(Type, usize, Vec<Type>), Vec<Sides>>);

impl Checker<'_, '_> {
    fn dependencies(&mut self, predicate: Type) -> Result<Vec<Sides>> {
        let (class, _) = self.store.class_and_subject(predicate);
        let class = self.declared(class)?;
        let Shape::Class { dependencies, .. } = &class.shape else {
            unreachable!("the renamer lets only a class head a predicate")
        };
        let sides = dependencies.iter().map(|(from, to)| {
            let arguments = self.store.arguments(predicate);
            let [from, to] = [from, to].map(|positions| {
                let types: Vec<_> = positions.iter().map(|&at| arguments[at]).collect();
                self.store.apply(Type::UNIT, &types)
            });
            Sides {
                predicate,
                from,
                to,
            }
        });
        Ok(sides.collect())
    }

    /// Takes out of `loose` what `context` determines, if all other variables are known.
    pub fn remove_determined(
        &mut self,
        context: &[Type],
        loose: &mut FxHashSet<Type>,
    ) -> Result<()> {
        if loose.is_empty() {
            return Ok(());
        }
        let (mut pending, mut seen, mut rules) =
            (context.to_vec(), Predicates::default(), Vec::new());
        while let Some(predicate) = pending.pop() {
            if seen.insert(&mut self.store, predicate) {
                pending.extend(self.superclasses(predicate)?);
                for Sides { from, to, .. } in self.dependencies(predicate)? {
                    rules.push((self.store.leaves(from), self.store.leaves(to)));
                }
            }
        }
        while let Some(ready) = rules
            .iter()
            .position(|rule| rule.0.iter().all(|it| !loose.contains(it)))
        {
            for variable in rules.swap_remove(ready).1 {
                loose.remove(&variable);
            }
        }
        Ok(())
    }

    /// Checks that the left of each dependency determines the right, in the head of an instance.
    /// Tells whether that takes the context.
    pub fn check_coverage(&mut self, span: Span, context: &[Type], head: Type) -> Result<bool> {
        let mut takes_context = false;
        for Sides { from, to, .. } in self.dependencies(head)? {
            let (known, mut needed) = (self.store.leaves(from), self.store.leaves(to));
            needed.retain(|variable| !known.contains(variable));
            let Some(&first) = needed.first() else {
                continue;
            };
            let all = self.store.apply(head, context);
            let mut loose = FxHashSet::from_iter(self.store.leaves(all));
            loose.retain(|variable| !known.contains(variable));
            self.remove_determined(context, &mut loose)?;
            if let Some(&variable) = needed.iter().find(|variable| loose.contains(variable)) {
                let name = self.store.variable(variable).name;
                return Err(Error::Uncovered(self.store.show(head), name).at(span));
            }
            if !self.extensions.has(Extension::UndecidableInstances) {
                let name = self.store.variable(first).name;
                return Err(Error::CoveredByContext(self.store.show(head), name).at(span));
            }
            takes_context = true;
        }
        Ok(takes_context)
    }

    /// Refuses a head that could agree with another on the left of a dependency, but not on the right.
    pub fn check_consistency(&mut self, span: Span, head: Type) -> Result<()> {
        let (class, _) = self.store.class_and_subject(head);
        for (index, own) in self.dependencies(head)?.into_iter().enumerate() {
            for id in self.environment.instances_of(&mut self.store, class) {
                let other = self.instance_head(id);
                let Sides { from, to, .. } = self.dependencies(other)?[index];
                if self.store.could_unify(vec![(own.from, from)], &[])
                    && !self
                        .store
                        .could_unify(vec![(own.from, from), (own.to, to)], &[])
                {
                    let [other, head] = [other, head].map(|it| self.store.show(it));
                    return Err(Error::Inconsistent(other, head).at(span));
                }
            }
        }
        Ok(())
    }

    /// Makes two sides agree on the right, and tells whether they did not already.
    fn agree(&mut self, wanted: &Wanted, own: Sides, other: Sides) -> Result<bool> {
        if self.store.equal(own.to, other.to) {
            return Ok(false);
        }
        self.unify(own.to, other.to).map_err(|_| {
            let [own, other] = [own, other].map(|it| self.store.show(it.predicate));
            Error::Dependency(own, other).at(wanted.origin.span)
        })?;
        Ok(true)
    }

    /// Only the innermost given counts, since two may disagree.
    pub fn improve_by_givens(&mut self, wanted: &Wanted) -> Result<bool> {
        let class = self.store.head(wanted.predicate);
        for (index, own) in self.dependencies(wanted.predicate)?.into_iter().enumerate() {
            let givens = self.solver.givens(wanted).map(|given| given.0);
            let givens: Vec<_> = givens.filter(|&it| self.store.head(it) == class).collect();
            for given in givens {
                let other = self.dependencies(given)?[index];
                if self.store.equal(own.from, other.from) {
                    if self.agree(wanted, own, other)? {
                        return Ok(true);
                    }
                    break;
                }
            }
        }
        Ok(false)
    }

    pub fn improve_by_instances(&mut self, wanted: &mut Wanted) -> Result<bool> {
        let (class, _) = self.store.class_and_subject(wanted.predicate);
        for (index, own) in self.dependencies(wanted.predicate)?.into_iter().enumerate() {
            for id in self.environment.instances_of(&mut self.store, class) {
                let instance = self.environment.instances[id.0];
                let scheme = self.store.scheme(instance.ty);
                let mut other = self.dependencies(scheme.body)?[index];
                let mut bindings: Bindings = scheme.variables.iter().map(|&v| (v, None)).collect();
                if !self.store.matches(other.from, own.from, &mut bindings)
                    || self.store.matches(other.to, own.to, &mut bindings.clone())
                {
                    continue;
                }
                if instance.is_undecidable {
                    self.count_step(wanted)?;
                }
                let types = self.complete(&bindings, wanted.predicate);
                for ty in [&mut other.to, &mut other.predicate] {
                    *ty = self.store.substitute(*ty, &scheme.variables, &types);
                }
                return self.agree(wanted, own, other);
            }
        }
        Ok(false)
    }

    pub fn improve_by_others(&mut self, wanted: &Wanted, others: &mut Agreements) -> Result<bool> {
        let class = self.store.head(wanted.predicate);
        for (index, own) in self.dependencies(wanted.predicate)?.into_iter().enumerate() {
            let heads = self.store.arguments(own.from).into_iter();
            let heads = heads.map(|ty| self.store.head(ty)).collect();
            let alike = others.0.entry((class, index, heads)).or_default();
            match alike
                .iter()
                .find(|other| self.store.equal(other.from, own.from))
            {
                Some(&other) if self.agree(wanted, own, other)? => return Ok(true),
                Some(_) => {}
                None => alike.push(own),
            }
        }
        Ok(false)
    }
}
