//! The forms that the head and the context of an instance may have, under each extension.

use lamella_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::Shape;
use super::error::Error;
use super::store::{Node, Type};
use super::{Checker, Result};
use crate::extension::Extension;
use crate::name::Global;
use crate::rename::resolved::{Constraint, TypeKind};

/// How many parts of a predicate are counted. Synonyms can make exponentially many.
const MAX_COUNTED: usize = 100_000;

impl Checker<'_, '_> {
    /// Haskell 2010 allows only `C (T a b)`.
    pub fn check_head(&mut self, written: &Constraint, head: Type) -> Result<()> {
        for argument in &written.arguments {
            let function = match argument.kind() {
                TypeKind::Apply(function, _) => function,
                _ => argument,
            };
            if let TypeKind::Constructor(name) = *function.kind()
                && let Shape::Synonym(_) = self.declared(name)?.shape
                && !self.extensions.has(Extension::TypeSynonymInstances)
            {
                return Err(Error::SynonymInstance(name.name).at(argument.span));
            }
        }
        if written.arguments.len() > 1 && !self.extensions.has(Extension::MultiParamTypeClasses) {
            return Err(Error::SeveralTypes(self.store.show(head)).at(written.span));
        }
        for ty in self.store.arguments(head) {
            let arguments = self.store.arguments(ty);
            let is_plain =
                self.store.head_name(ty).is_some() && self.are_distinct_variables(&arguments);
            if !is_plain && !self.extensions.has(Extension::FlexibleInstances) {
                return Err(Error::FlexibleInstance(self.store.show(head)).at(written.span));
            }
        }
        Ok(())
    }

    fn are_distinct_variables(&mut self, types: &[Type]) -> bool {
        let mut seen = FxHashSet::default();
        types.iter().all(|&ty| {
            let ty = self.store.resolve(ty);
            matches!(self.store.node(ty), Node::Variable(_)) && seen.insert(ty)
        })
    }

    /// Tells whether a predicate of the context may be as large as the head, so that the search for
    /// a dictionary may not end.
    pub fn check_context(
        &mut self,
        written: &[Constraint],
        context: &[Type],
        head: Type,
    ) -> Result<bool> {
        let all = self.store.apply(Type::UNIT, context);
        let mut loose = FxHashSet::from_iter(self.store.leaves(all));
        for variable in self.store.leaves(head) {
            loose.remove(&variable);
        }
        self.remove_determined(context, &mut loose)?;
        let mut may_grow = false;
        for (constraint, &predicate) in written.iter().zip(context) {
            let leaves = self.store.leaves(predicate);
            if let Some(&variable) = leaves.iter().find(|leaf| loose.contains(leaf)) {
                let name = self.store.variable(variable).name;
                let predicate = self.store.show(predicate);
                return Err(Error::AmbiguousInstance(name, predicate).at(constraint.span));
            }
            may_grow |= !self.is_smaller(predicate, head);
            if may_grow && !self.extensions.has(Extension::UndecidableInstances) {
                let predicate = self.store.show(predicate);
                return Err(Error::UndecidableInstance(predicate).at(constraint.span));
            }
        }
        Ok(may_grow)
    }

    /// Paterson's conditions: fewer constructors and variables, and no variable more often.
    fn is_smaller(&mut self, predicate: Type, head: Type) -> bool {
        let (size, uses) = self.census(predicate);
        let (head_size, head_uses) = self.census(head);
        size < head_size
            && uses
                .iter()
                .all(|(variable, count)| head_uses.get(variable) >= Some(count))
    }

    /// The size of a predicate, and how often each variable occurs in it.
    fn census(&mut self, predicate: Type) -> (usize, FxHashMap<Type, usize>) {
        let (mut pending, mut size, mut uses) = (vec![predicate], 0, FxHashMap::default());
        while let Some(ty) = pending.pop().filter(|_| size < MAX_COUNTED) {
            size += 1;
            match self.store.view(ty) {
                Node::Apply(function, argument) => pending.extend([function, argument]),
                Node::Variable(_) => *uses.entry(self.store.resolve(ty)).or_default() += 1,
                _ => {}
            }
        }
        (size, uses)
    }

    /// Refuses an instance of the type `ty` if another has the same head.
    pub fn refuse_duplicate(&mut self, span: Span, ty: Type, subject: Global) -> Result<()> {
        let head = self.store.scheme(ty).body;
        let (class, _) = self.store.class_and_subject(head);
        for id in (self.environment.candidates(&mut self.store, class, subject)).to_vec() {
            let (earlier, its_head) = (self.environment.instances[id.0], self.instance_head(id));
            if self.match_head(earlier.ty, head).is_none()
                || self.match_head(ty, its_head).is_none()
            {
                continue;
            }
            let (module, head) = (earlier.key.module, self.store.show(head));
            let error = match module == self.environment.module {
                true => Error::DuplicateInstance(head),
                false if module.as_str().starts_with("Lamella.") => Error::LibraryInstance(head),
                false => Error::ImportedInstance(head, module),
            };
            return Err(error.at(span));
        }
        Ok(())
    }
}
