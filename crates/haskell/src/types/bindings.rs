//! Binding groups, whose members are checked against their signatures or inferred together.

use lamella_source::{Span, deeper};
use rustc_hash::FxHashMap;

use super::environment::Role;
use super::error::Error;
use super::explain::{Reason, Subject};
use super::solve::ScopeId;
use super::store::{Node, Scheme, Type, Variable};
use super::unify::Expected;
use super::{Checker, Result};
use crate::core::{self, ExpressionId, PatternId};
use crate::extension::Extension;
use crate::name::{Local, Name};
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

/// Each as it was written, and as it was converted.
pub type Signatures<'m> = FxHashMap<Name, (&'m resolved::Type, Type)>;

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
        let (parameters, ty) = self.skolemise(expected, scoped)?;
        let body = check(self, ty.because(expected.reason))?;
        self.return_to(outside)?;
        Ok(self.lambda(span, parameters, body))
    }

    /// Opens a level and a scope for the variables and the context of a type. Gives the dictionary
    /// parameters, and the rest of the type.
    pub fn skolemise(
        &mut self,
        expected: Expected,
        scoped: &[TypeBinder],
    ) -> Result<(Vec<Local>, Type)> {
        self.solver.open_level();
        let (level, scope) = (self.level(), self.solver.open_scope());
        let scheme = (self.store).open(expected.ty, |_, v| Node::Variable(Variable { level, ..v }));
        for (binder, &variable) in scoped.iter().zip(&scheme.variables) {
            self.type_variables.insert(binder.name, variable);
        }
        let owners = scheme.variables.iter().map(|&v| (v, expected.reason));
        self.owners.extend(owners);
        Ok((self.assume(scope, &scheme.context)?, scheme.body))
    }

    pub fn bindings(&mut self, groups: &[Group]) -> Result<Vec<core::Group>> {
        deeper(|| groups.iter().map(|group| self.group(group)).collect())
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
        let mut scopes = Vec::new();
        let mut bindings = Vec::new();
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
        self.generalise(bindings, &bound, &scopes, stuck)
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

        let first = bound.len();
        let mut code = self.lazy_pattern(pattern, ty.because(Reason::None), bound)?;
        // A bang adds nothing to the match of a constructor.
        if let core::Pattern::Bang(inner) = self.core[code]
            && let core::Pattern::Constructor(..) = self.core[inner]
        {
            code = inner;
        }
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
}
