//! The choice of the instance for a predicate.
//!
//! An instance is chosen only if no types for the variables and unknowns of the predicate could
//! change the choice.

use rustc_hash::FxHashSet;

use super::Checker;
use super::environment::InstanceId;
use super::explain::Reason;
use super::solve::MAX_DEPTH;
use super::store::{Node, Type, Variable};
use crate::name::Global;

/// The variables of an instance, and what a match has found for them.
pub type Bindings = Vec<(Type, Option<Type>)>;

impl Checker<'_, '_> {
    /// The nodes of a predicate's class and arguments, by which work on it is shared.
    pub fn identity(&mut self, predicate: Type) -> Vec<Type> {
        let mut parts = self.store.arguments(predicate);
        parts.push(self.store.head(predicate));
        parts.into_iter().map(|ty| self.store.resolve(ty)).collect()
    }

    pub fn instance_head(&mut self, id: InstanceId) -> Type {
        self.store.scheme(self.environment.instances[id.0].ty).body
    }

    /// The instances that are filed where one for `predicate` could be. If its subject has no type
    /// constructor, only an instance for any type can match, and without one the rest do not matter.
    fn filed_for(&mut self, predicate: Type) -> Vec<InstanceId> {
        let (class, subject) = self.store.class_and_subject(predicate);
        let (environment, store) = (&mut self.environment, &mut self.store);
        let general = environment
            .candidates(store, class, Global::star())
            .to_vec();
        match store.head_name(subject) {
            Some(name) => [environment.candidates(store, class, name), &general].concat(),
            None if general.is_empty() => general,
            None => environment.instances_of(store, class),
        }
    }

    /// The instances that match `predicate`, or would if more were known of it. No more can be
    /// known of a hidden type, nor of the variables of an instance once it has been chosen.
    pub fn rivals(&mut self, predicate: Type) -> Vec<InstanceId> {
        let mut rivals = self.filed_for(predicate);
        let mut fixed = self.store.leaves(predicate);
        fixed.retain(|leaf| {
            matches!(
                self.owners.get(leaf),
                Some(Reason::Instance | Reason::Method(..) | Reason::Hidden(_))
            )
        });
        rivals.retain(|&id| {
            let head = self.instance_head(id);
            self.store.could_unify(vec![(head, predicate)], &fixed)
        });
        rivals
    }

    /// Matches the head of an instance of the type `instance`.
    pub fn match_head(&mut self, instance: Type, predicate: Type) -> Option<Bindings> {
        let scheme = self.store.scheme(instance);
        let mut bindings: Bindings = scheme.variables.iter().map(|&each| (each, None)).collect();
        (self.store.matches(scheme.body, predicate, &mut bindings)).then_some(bindings)
    }

    /// The types that a match against `predicate` has found, and new unknowns for the rest.
    pub fn complete(&mut self, bindings: &Bindings, predicate: Type) -> Vec<Type> {
        let mut types = Vec::new();
        for &(variable, ty) in bindings {
            types.push(ty.unwrap_or_else(|| {
                let leaves = self.store.leaves(predicate);
                let levels = leaves.iter().map(|&leaf| self.store.variable(leaf).level);
                let level = levels.max().unwrap_or(0);
                self.store.add(Node::Unknown(Variable {
                    level,
                    ..self.store.variable(variable)
                }))
            }));
        }
        types
    }

    /// The instance that is more specific than each of the others.
    fn most_specific(&mut self, rivals: &[InstanceId]) -> Option<InstanceId> {
        let mut covers = |general: InstanceId, special| {
            let head = self.instance_head(special);
            self.match_head(self.environment.instances[general.0].ty, head)
                .is_some()
        };
        let narrower = |best, next| if covers(best, next) { next } else { best };
        let best = rivals.iter().copied().reduce(narrower)?;
        let mut others = rivals.iter().filter(|&&other| other != best);
        others
            .all(|&other| covers(other, best) && !covers(best, other))
            .then_some(best)
    }

    /// The instance for `predicate`, and what its context comes to.
    pub fn by_instance(&mut self, predicate: Type) -> Option<(InstanceId, Vec<Type>)> {
        let id = match self.filed_for(predicate)[..] {
            [] => return None,
            [only] => only,
            _ => {
                let rivals = self.rivals(predicate);
                self.most_specific(&rivals)?
            }
        };
        let ty = self.environment.instances[id.0].ty;
        let bindings = self.match_head(ty, predicate)?;
        let types = self.complete(&bindings, predicate);
        let mut scheme = self.store.scheme(ty);
        for premise in &mut scheme.context {
            *premise = self.store.substitute(*premise, &scheme.variables, &types);
        }
        Some((id, scheme.context))
    }

    /// What is left of `predicate` when no instance applies any more, or too many undecidable ones
    /// have.
    pub fn reduce(&mut self, predicate: Type) -> Vec<Type> {
        let (mut pending, mut left) = (vec![predicate], Vec::new());
        let (mut seen, mut steps) = (FxHashSet::default(), Vec::new());
        while let Some(predicate) = pending.pop() {
            if !seen.insert(self.identity(predicate))
                || steps.iter().any(|&step| self.store.equal(step, predicate))
            {
                continue;
            }
            match self.by_instance(predicate) {
                Some((id, context)) if steps.len() < MAX_DEPTH => {
                    steps.extend(
                        self.environment.instances[id.0]
                            .is_undecidable
                            .then_some(predicate),
                    );
                    pending.extend(context.into_iter().rev());
                }
                _ => left.push(predicate),
            }
        }
        left
    }
}
