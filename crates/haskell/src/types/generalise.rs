//! Generalisation of inferred bindings, and the passing of dictionaries within their group.

use lamella_source::Span;
use rustc_hash::FxHashSet;

use super::bindings::{Bound, RecursiveUse, Signatures};
use super::elaborate::record_constructor;
use super::explain::{Cause, Origin, Reason, Subject};
use super::solve::{Predicates, ScopeId, Wanted};
use super::store::{Node, Type};
use super::{Checker, Result};
use crate::core::{self, Expression, ExpressionId};
use crate::name::Name;

/// One binding of a group that is being generalised.
struct Member {
    span: Span,
    name: Name,
    value: ExpressionId,
    scope: ScopeId,
    uses: Vec<RecursiveUse>,
    /// As much of the group's context as is on the variables of this type.
    context: Vec<Type>,
    /// The variables of the rest.
    foreign: Vec<Type>,
}

impl Checker<'_, '_> {
    /// For each of `bound`, the unknowns of its type that nothing outside the closed level sees.
    fn generalisable(&mut self, bound: &[Bound]) -> Vec<Vec<Type>> {
        let inner = self.level() + 1;
        let each = bound.iter().map(|b| self.store.unknowns(b.ty, inner));
        each.collect()
    }

    /// Adds the inner unknowns that are in no type, but that a dependency fixes at each use.
    fn add_determined(&mut self, stuck: &[Wanted], variables: &mut [Vec<Type>]) -> Result<()> {
        let mut context: Vec<_> = stuck.iter().map(|wanted| wanted.predicate).collect();
        context.retain(|&predicate| self.store.arguments(predicate).len() > 1);
        let all = self.store.apply(Type::UNIT, &context);
        let inner = self.store.unknowns(all, self.level() + 1);
        for variables in variables {
            let mut others = inner.clone();
            others.retain(|unknown| !variables.contains(unknown));
            let mut loose = others.iter().copied().collect();
            self.remove_determined(&context, &mut loose)?;
            variables.extend(others.iter().filter(|unknown| !loose.contains(unknown)));
        }
        Ok(())
    }

    fn make_rigid(&mut self, variables: &[Vec<Type>]) {
        for &unknown in variables.iter().flatten() {
            let variable = self.store.variable(unknown);
            self.store.set(unknown, Node::Variable(variable));
        }
    }

    /// Generalises the unknowns that no class constrains (Report, section 4.5.5).
    pub fn generalise_restricted(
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

    /// Generalises variables that are defined by equations. `scopes` are those of the right-hand
    /// sides.
    pub fn generalise(
        &mut self,
        bindings: Vec<core::Binding>,
        bound: &[Bound],
        scopes: &[ScopeId],
        mut stuck: Vec<Wanted>,
    ) -> Result<Vec<core::Binding>> {
        let mut variables = self.generalisable(bound);
        self.add_determined(&stuck, &mut variables)?;
        let all: FxHashSet<Type> = variables.iter().flatten().copied().collect();
        let whole = self.simplest_context(&all, &stuck)?;
        self.make_rigid(&variables);
        let mut members = Vec::new();
        for (index, variables) in variables.iter().enumerate() {
            let core::Binding::Variable { span, name, value } = bindings[index] else {
                unreachable!("a pattern makes its group restricted")
            };
            let (mut context, mut foreign) = (Vec::new(), Vec::new());
            for &predicate in &whole {
                let mut leaves = self.store.leaves(predicate);
                leaves.retain(|leaf| all.contains(leaf) && !variables.contains(leaf));
                context.extend(leaves.is_empty().then_some(predicate));
                foreign.extend(leaves);
            }
            let scheme = self.store.forall(variables, &context, bound[index].ty);
            self.define(name, scheme);
            members.push(Member {
                span,
                name,
                value,
                scope: scopes[index],
                uses: self.recursive_uses.remove(&name).unwrap_or_default(),
                context,
                foreign,
            });
        }

        let may_pass = |member: &Member| {
            let is_function = matches!(self.core[member.value], Expression::Lambda(..));
            member.foreign.is_empty() && (is_function || member.uses.is_empty())
        };
        let bindings = if whole.is_empty() {
            bindings
        } else if members.iter().all(may_pass) {
            let each = members
                .into_iter()
                .map(|it| self.pass_dictionaries(it, &mut stuck));
            each.collect::<Result<_>>()?
        } else {
            self.share_dictionaries(members, &whole)?
        };
        let left = self.simplify(stuck)?;
        self.defer(left);
        Ok(bindings)
    }

    /// The usual translation, `f = \d -> … f d …`, in which a function keeps its arity.
    fn pass_dictionaries(
        &mut self,
        member: Member,
        wanted: &mut Vec<Wanted>,
    ) -> Result<core::Binding> {
        let Member { span, name, .. } = member;
        for RecursiveUse { at, scope } in member.uses {
            let (span, cause) = (self.core.span(at), Cause::Use(name.symbol()));
            let mut dictionaries = Vec::new();
            for &root in &member.context {
                let one = (self.solver).wanted(root, scope, Origin { span, cause, root });
                dictionaries.push(self.dictionary(span, one.evidence()));
                wanted.push(one);
            }
            self.core[at] = Expression::Apply(self.variable(span, name), dictionaries);
        }
        let parameters = self.assume(member.scope, &member.context)?;
        let value = self.lambda(span, parameters, member.value);
        Ok(core::Binding::Variable { span, name, value })
    }

    /// The general translation, `group = \d -> letrec f = … f … in (f, …)`, from which each
    /// member selects. It keeps the sharing of a recursive value, and lets a member's context be
    /// smaller than the group's: for a use from outside, defaulting determines the other variables.
    fn share_dictionaries(
        &mut self,
        members: Vec<Member>,
        whole: &[Type],
    ) -> Result<Vec<core::Binding>> {
        let Member {
            span, name, scope, ..
        } = members[0];
        let group = match name {
            Name::Local(local) => Name::Local(self.core.supply.fresh(local.name)),
            Name::Global(global) => Name::Global(self.own(&format!("$g{}", global.name))),
        };
        let parameters = self.assume(scope, whole)?;
        let record = record_constructor(self.own("Group"), members.len());
        let (mut outer, mut inner, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        for (position, member) in members.into_iter().enumerate() {
            let Member {
                span, name, value, ..
            } = member;
            self.solver.copy_givens(scope, member.scope);
            let local = Name::Local(self.core.supply.fresh(name.symbol()));
            for used in &member.uses {
                self.core[used.at] = Expression::Variable(local);
            }
            inner.push(core::Binding::Variable {
                span,
                name: local,
                value,
            });
            fields.push(self.variable(span, local));

            let outside = self.depth();
            let own_scope = self.solver.open_scope();
            let own = self.assume(own_scope, &member.context)?;
            let loosen = |&variable| (self.store).add(Node::Unknown(self.store.variable(variable)));
            let unknowns: Vec<_> = member.foreign.iter().map(loosen).collect();
            let mut dictionaries = Vec::new();
            for &predicate in whole {
                let predicate = self.store.substitute(predicate, &member.foreign, &unknowns);
                let evidence = self.want(span, Cause::Use(name.symbol()), predicate);
                dictionaries.push(self.dictionary(span, evidence));
            }
            self.return_to(outside)?;
            let function = self.variable(span, group);
            let members = self.apply(span, function, dictionaries);
            let field = self.select(span, &record, position, members);
            let value = self.lambda(span, own, field);
            outer.push(core::Binding::Variable { span, name, value });
        }
        let record = self.core.expression(span, Expression::Constructor(record));
        let record = self.apply(span, record, fields);
        let inner = core::Group {
            is_recursive: true,
            bindings: inner,
        };
        let body = self.let_in(span, vec![inner], record);
        let value = self.lambda(span, parameters, body);
        outer.push(core::Binding::Variable {
            span,
            name: group,
            value,
        });
        Ok(outer)
    }

    /// The stuck predicates that are on `variables` and on no other inner unknown, without any that
    /// another implies.
    fn simplest_context(
        &mut self,
        variables: &FxHashSet<Type>,
        stuck: &[Wanted],
    ) -> Result<Vec<Type>> {
        let (mut context, mut seen) = (Vec::new(), Predicates::default());
        for &Wanted { predicate, .. } in stuck {
            let unknowns = self.store.unknowns(predicate, self.level() + 1);
            if !unknowns.is_empty()
                && unknowns.iter().all(|unknown| variables.contains(unknown))
                && seen.insert(&mut self.store, predicate)
            {
                context.push(predicate);
            }
        }
        let (mut pending, mut implied) = (context.clone(), Predicates::default());
        while let Some(predicate) = pending.pop() {
            for superclass in self.superclasses(predicate)? {
                pending.extend(
                    implied
                        .insert(&mut self.store, superclass)
                        .then_some(superclass),
                );
            }
        }
        context.retain(|&predicate| implied.insert(&mut self.store, predicate));
        Ok(context)
    }
}
