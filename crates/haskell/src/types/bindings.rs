//! Binding groups: signatures, generalisation and the monomorphism restriction.

use lamella_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::Role;
use super::error::Error;
use super::explain::{Cause, Origin, Reason, Subject};
use super::solve::{ScopeId, Wanted};
use super::store::{Node, Scheme, Type, Variable};
use super::unify::Expected;
use super::{Checker, Result};
use crate::core::{self, Expression, ExpressionId, PatternId};
use crate::extension::Extension;
use crate::name::{Global, Local, Name};
use crate::rename::resolved::{self, Binding, Group, PatternKind, TypeBinder, TypeKind};

/// A use of a variable whose type is still being inferred. Its dictionaries are not known yet.
pub struct RecursiveUse {
    pub at: ExpressionId,
    pub scope: ScopeId,
}

/// A variable, and the type that it has in its own group.
#[derive(Clone, Copy)]
pub struct Bound {
    pub span: Span,
    pub name: Name,
    pub ty: Type,
}

type Signatures<'m> = FxHashMap<Name, (&'m resolved::Type, Type)>;

/// The variables that the signature `written` brings into scope.
pub fn scoped(written: &resolved::Type) -> &[TypeBinder] {
    match written.kind() {
        TypeKind::Forall { variables, .. } => variables,
        _ => &[],
    }
}

impl Checker<'_, '_> {
    pub fn define(&mut self, name: Name, ty: Type) {
        match name {
            Name::Global(name) => self.define_global(name, ty, Role::Variable),
            Name::Local(name) => drop(self.locals.insert(name, ty)),
        }
    }

    /// Replaces the variables of `ty` by new unknowns.
    pub fn instantiate(&mut self, ty: Type) -> Scheme {
        let level = self.level();
        (self.store).open(ty, |_, v| Node::Unknown(Variable { level, ..v }))
    }

    /// Checks code against a type that may be polymorphic: `check` sees its variables as rigid and
    /// its context as given. The first variables are those that `scoped` names.
    pub fn polymorphic(
        &mut self,
        span: Span,
        expected: Expected,
        scoped: &[TypeBinder],
        check: impl FnOnce(&mut Self, Expected) -> Result<ExpressionId>,
    ) -> Result<ExpressionId> {
        if !self.store.is_polymorphic(expected.ty) {
            return check(self, expected);
        }
        let outside = self.depth();
        self.solver.open_level();
        let (level, scope) = (self.level(), self.solver.open_scope());
        let scheme = (self.store).open(expected.ty, |_, v| Node::Variable(Variable { level, ..v }));
        for (binder, &variable) in scoped.iter().zip(&scheme.variables) {
            self.type_variables.insert(binder.name, variable);
        }
        let owners = scheme.variables.iter().map(|&v| (v, expected.reason));
        self.owners.extend(owners);
        let parameters = self.assume(scope, &scheme.context)?;
        let body = check(self, scheme.body.because(expected.reason))?;
        self.return_to(outside)?;
        Ok(self.lambda(span, parameters, body))
    }

    pub fn bindings(&mut self, groups: &[Group]) -> Result<Vec<core::Group>> {
        groups.iter().map(|group| self.group(group)).collect()
    }

    fn group(&mut self, group: &Group) -> Result<core::Group> {
        let mut signatures = Signatures::default();
        for signature in &group.signatures {
            let ty = self.signature(&signature.ty)?;
            signatures.insert(signature.name, (&signature.ty, ty));
            self.define(signature.name, ty);
        }
        let mut bindings = Vec::new();
        for part in &group.parts {
            if let [
                Binding::Function {
                    span,
                    name,
                    clauses,
                },
            ] = &part[..]
                && let Some(&(written, ty)) = signatures.get(name)
            {
                let (span, name) = (*span, *name);
                let expected = ty.because(Reason::Signature(name.symbol(), ty));
                let value = self.polymorphic(span, expected, scoped(written), |checker, ty| {
                    checker.function(name.symbol(), clauses, ty)
                })?;
                bindings.push(core::Binding::Variable { span, name, value });
            } else {
                bindings.extend(self.infer_part(part, &signatures)?);
            }
        }
        let is_recursive = group.is_recursive;
        Ok(core::Group {
            is_recursive,
            bindings,
        })
    }

    /// Infers the types of mutually recursive bindings.
    fn infer_part(
        &mut self,
        part: &[Binding],
        signatures: &Signatures,
    ) -> Result<Vec<core::Binding>> {
        let is_restricted = part.iter().any(|binding| match binding {
            Binding::Function { clauses, .. } => {
                clauses[0].patterns.is_empty()
                    && self.extensions.has(Extension::MonomorphismRestriction)
            }
            Binding::Pattern { .. } => true,
        });
        self.solver.open_level();
        let (mut bound, mut heads) = (Vec::new(), Vec::new());
        for binding in part {
            let ty = self.unknown();
            heads.push((ty, self.binding_head(binding, ty, signatures, &mut bound)?));
        }
        if !is_restricted {
            let uses = bound.iter().map(|each| (each.name, Vec::new()));
            self.recursive_uses.extend(uses);
        }

        let outer = self.solver.scope;
        let (mut bindings, mut scopes) = (Vec::new(), Vec::new());
        for (binding, (ty, pattern)) in part.iter().zip(heads) {
            if !is_restricted {
                scopes.push(self.solver.open_scope());
            }
            bindings.push(self.binding_body(binding, ty, pattern)?);
            self.solver.scope = outer;
        }

        let stuck = self.close_level()?;
        if is_restricted {
            self.generalise_restricted(&bound, stuck, signatures)?;
            return Ok(bindings);
        }
        let parameters = self.generalise(&bound, &scopes, stuck)?;
        for (binding, parameters) in bindings.iter_mut().zip(parameters) {
            if let core::Binding::Variable { span, value, .. } = binding {
                *value = self.lambda(*span, parameters, *value);
            }
        }
        Ok(bindings)
    }

    /// Brings the variables of a binding into scope, and gives its pattern if it has one.
    fn binding_head(
        &mut self,
        binding: &Binding,
        ty: Type,
        signatures: &Signatures,
        bound: &mut Vec<Bound>,
    ) -> Result<Option<PatternId>> {
        let pattern = match *binding {
            Binding::Function { span, name, .. } => {
                self.define(name, ty);
                bound.push(Bound { span, name, ty });
                return Ok(None);
            }
            Binding::Pattern { ref pattern, .. } => pattern,
        };
        let pattern = match pattern.kind() {
            PatternKind::Bang(inner) => inner,
            _ => pattern,
        };
        let first = bound.len();
        let code = self.lazy_pattern(pattern, ty.because(Reason::None), bound)?;
        for &Bound { span, name, ty } in &bound[first..] {
            let Some(&(written, declared)) = signatures.get(&name) else {
                continue;
            };
            let scheme = self.instantiate(declared);
            if !scheme.context.is_empty() {
                return Err(Error::OverloadedPattern(name.symbol()).at(written.span));
            }
            let reason = Reason::Signature(name.symbol(), declared);
            self.expect(span, Subject::Pattern, ty, scheme.body.because(reason))?;
            self.define(name, declared);
        }
        Ok(Some(code))
    }

    fn binding_body(
        &mut self,
        binding: &Binding,
        ty: Type,
        code: Option<PatternId>,
    ) -> Result<core::Binding> {
        Ok(match binding {
            Binding::Function {
                span,
                name,
                clauses,
            } => {
                let (span, name) = (*span, *name);
                let expected = ty.because(Reason::Definition(name.symbol()));
                let value = self.function(name.symbol(), clauses, expected)?;
                core::Binding::Variable { span, name, value }
            }
            Binding::Pattern {
                span,
                pattern,
                body,
            } => {
                let body = self.body(Vec::new(), body, ty.because(Reason::PatternBinding))?;
                let guards = "Non-exhaustive guards in pattern binding";
                core::Binding::Pattern {
                    pattern: code.expect("a pattern binding has a pattern"),
                    is_strict: matches!(pattern.kind(), PatternKind::Bang(_)),
                    value: self.abstraction(*span, vec![body], guards),
                    otherwise: self.failure(*span, "Non-exhaustive patterns in pattern binding"),
                }
            }
        })
    }

    /// For each of `bound`, the unknowns of its type that nothing outside the closed level sees.
    fn generalisable(&mut self, bound: &[Bound]) -> Vec<Vec<Type>> {
        let inner = self.level() + 1;
        let each = bound.iter().map(|b| self.store.unknowns(b.ty, inner));
        each.collect()
    }

    fn make_rigid(&mut self, variables: &[Vec<Type>]) {
        for &unknown in variables.iter().flatten() {
            let variable = self.store.variable(unknown);
            self.store.set(unknown, Node::Variable(variable));
        }
    }

    /// Generalises the unknowns that no class constrains (Report, section 4.5.5).
    fn generalise_restricted(
        &mut self,
        bound: &[Bound],
        stuck: Vec<Wanted>,
        signatures: &Signatures,
    ) -> Result<()> {
        let level = self.level();
        for wanted in &stuck {
            for unknown in self.store.unknowns(wanted.predicate, level + 1) {
                self.lower(unknown, level);
            }
        }
        if !stuck.is_empty() {
            self.restricted.extend(bound);
        }
        self.defer(stuck);
        let variables = self.generalisable(bound);
        self.make_rigid(&variables);
        for (&Bound { span, name, ty }, variables) in bound.iter().zip(&variables) {
            let inferred = self.store.forall(variables, &[], ty);
            let Some(&(_, declared)) = signatures.get(&name) else {
                self.define(name, inferred);
                continue;
            };
            let expected = declared.because(Reason::Signature(name.symbol(), declared));
            self.polymorphic(span, expected, &[], |checker, expected| {
                let found = checker.instantiate(inferred).body;
                checker.expect(span, Subject::Pattern, found, expected)?;
                Ok(checker.variable(span, name))
            })?;
        }
        Ok(())
    }

    /// Gives each function a context of the constraints on its own variables, and gives back its
    /// dictionary parameters. `scopes` are those of the right-hand sides.
    fn generalise(
        &mut self,
        bound: &[Bound],
        scopes: &[ScopeId],
        mut stuck: Vec<Wanted>,
    ) -> Result<Vec<Vec<Local>>> {
        let variables = self.generalisable(bound);
        let contexts = self.contexts(&variables, &stuck)?;
        self.make_rigid(&variables);
        let mut parameters = Vec::new();
        for (index, &Bound { name, ty, .. }) in bound.iter().enumerate() {
            let context = &contexts[index];
            let scheme = self.store.forall(&variables[index], context, ty);
            self.define(name, scheme);
            parameters.push(self.assume(scopes[index], context)?);
            let uses = self.recursive_uses.remove(&name).unwrap_or_default();
            for RecursiveUse { at, scope } in uses.into_iter().filter(|_| !context.is_empty()) {
                let (span, cause) = (self.core.span(at), Cause::Use(name.symbol()));
                let mut dictionaries = Vec::new();
                for &root in context {
                    let wanted = (self.solver).wanted(root, scope, Origin { span, cause, root });
                    dictionaries.push(self.dictionary(span, wanted.evidence()));
                    stuck.push(wanted);
                }
                self.core[at] = Expression::Apply(self.variable(span, name), dictionaries);
            }
        }
        if bound.len() > 1 {
            self.loosen_foreign_variables(&variables, scopes, &mut stuck);
        }
        let left = self.simplify(stuck)?;
        self.defer(left);
        Ok(parameters)
    }

    /// For each set of variables, the stuck predicates that are on those and on no other inner
    /// unknown, without any that is implied by another.
    fn contexts(&mut self, variables: &[Vec<Type>], stuck: &[Wanted]) -> Result<Vec<Vec<Type>>> {
        let inner = self.level() + 1;
        // Predicates are filed by class and by the head of the subject, to find duplicates fast.
        let mut seen: FxHashMap<(Global, Type), Vec<Type>> = FxHashMap::default();
        let mut is_new = |checker: &mut Self, predicate: Type| {
            let (class, subject) = checker.store.class_and_subject(predicate);
            let alike = seen
                .entry((class, checker.store.head(subject)))
                .or_default();
            let is_new = !alike.iter().any(|&p| checker.store.equal(p, predicate));
            alike.extend(is_new.then_some(predicate));
            is_new
        };
        let mut implied = Vec::new();
        let mut candidates = Vec::new();
        for wanted in stuck {
            let unknowns = self.store.unknowns(wanted.predicate, inner);
            if !unknowns.is_empty() && is_new(self, wanted.predicate) {
                implied.extend(self.superclasses(wanted.predicate)?);
                candidates.push((wanted.predicate, unknowns));
            }
        }
        let mut redundant: FxHashMap<Type, Vec<Type>> = FxHashMap::default();
        while let Some(predicate) = implied.pop() {
            if is_new(self, predicate) {
                implied.extend(self.superclasses(predicate)?);
            }
            if let Some(&first) = self.store.unknowns(predicate, inner).first() {
                redundant.entry(first).or_default().push(predicate);
            }
        }

        let mut by_unknown: FxHashMap<Type, Vec<(Type, Vec<Type>)>> = FxHashMap::default();
        for (predicate, unknowns) in candidates {
            let mut implied = redundant.get(&unknowns[0]).into_iter().flatten();
            if !implied.any(|&other| self.store.equal(other, predicate)) {
                let on_it = by_unknown.entry(unknowns[0]).or_default();
                on_it.push((predicate, unknowns));
            }
        }
        let context = |variables: &Vec<Type>| {
            let own: FxHashSet<_> = variables.iter().collect();
            (variables.iter().filter_map(|v| by_unknown.get(v)).flatten())
                .filter(|(_, unknowns)| unknowns.iter().all(|unknown| own.contains(unknown)))
                .map(|&(predicate, _)| predicate)
                .collect()
        };
        Ok(variables.iter().map(context).collect())
    }

    /// In a group, one function may constrain a variable that only another's type has. Nothing
    /// determines that variable for the first, so there it becomes an unknown again.
    fn loosen_foreign_variables(
        &mut self,
        variables: &[Vec<Type>],
        scopes: &[ScopeId],
        stuck: &mut [Wanted],
    ) {
        let all: FxHashSet<Type> = variables.iter().flatten().copied().collect();
        let mut loosened = FxHashMap::default();
        for wanted in stuck {
            let after = scopes.partition_point(|&scope| scope <= wanted.scope);
            let owner = after.saturating_sub(1);
            for leaf in self.store.leaves(wanted.predicate) {
                if all.contains(&leaf) && !variables[owner].contains(&leaf) {
                    let unknown = Node::Unknown(self.store.variable(leaf));
                    let unknown =
                        *(loosened.entry((owner, leaf))).or_insert_with(|| self.store.add(unknown));
                    wanted.predicate = self.store.substitute(wanted.predicate, &[leaf], &[unknown]);
                }
            }
        }
    }
}
