//! Instances: their declaration, the contexts of derived ones, their methods and their dictionaries.

use lamella_source::Span;
use rustc_hash::FxHashSet;

use super::bindings::scoped;
use super::elaborate::{default_method, dictionary_constructor};
use super::environment::{Instance, InstanceId, Shape};
use super::explain::{Cause, Origin, Reason, Subject};
use super::store::Type;
use super::unify::Expected;
use super::{Checker, Result};
use crate::core::{self, Expression, ExpressionId};
use crate::extension::Extension;
use crate::name::{Global, Name, Symbol};
use crate::rename::resolved;

impl Checker<'_, '_> {
    /// Makes the instances visible, each with its final context.
    pub fn declare_instances(&mut self, written: &[resolved::Instance]) -> Result<Vec<InstanceId>> {
        let mut keys = FxHashSet::default();
        let (mut ids, mut derived) = (Vec::new(), Vec::new());
        for instance in written {
            let id = self.declare_instance(instance, &mut keys)?;
            ids.push(id);
            if instance.context.is_none() {
                derived.push((instance.head.span, id));
            }
        }
        self.infer_contexts(&derived)?;
        Ok(ids)
    }

    fn declare_instance(
        &mut self,
        written: &resolved::Instance,
        keys: &mut FxHashSet<Symbol>,
    ) -> Result<InstanceId> {
        let (span, class) = (written.head.span, written.head.class);
        let variables = self.bind_variables(&written.variables)?;
        let head = self.predicate(&written.head)?;
        let constraints = written.context.as_deref().unwrap_or_default();
        let is_flexible = self.extensions.has(Extension::FlexibleContexts)
            || self.extensions.has(Extension::UndecidableInstances);
        let context = self.flexible_context(constraints, is_flexible)?;
        self.default_kinds();
        self.check_head(&written.head, head)?;
        let may_grow = self.check_context(constraints, &context, head)?;
        let is_undecidable = self.check_coverage(span, &context, head)? || may_grow;
        let ty = self.store.forall(&variables, &context, head);
        let (_, subject) = self.store.class_and_subject(head);
        let subject = self.store.head_name(subject).unwrap_or(Global::star());
        self.refuse_duplicate(span, ty, subject)?;
        self.check_consistency(span, head)?;

        let mut key = format!("{}{}", class.name, subject.name);
        while !keys.insert(Symbol::new(&key)) {
            key.push('\'');
        }
        let instance = Instance {
            class,
            subject,
            is_undecidable,
            ty,
            key: self.own(&key),
        };
        Ok(self.environment.add_instance(instance))
    }

    /// Whether each argument of a predicate is like `a` or `f a b`, with no variable twice.
    fn is_on_distinct_variables(&mut self, predicate: Type) -> bool {
        let mut parts = Vec::new();
        for argument in self.store.arguments(predicate) {
            parts.push(self.store.head(argument));
            parts.extend(self.store.arguments(argument));
        }
        self.are_distinct_variables(&parts)
    }

    /// Gives the derived instances the smallest contexts under which all their fields have
    /// instances (Report, chapter 11). The contexts only grow, and each has a bound.
    fn infer_contexts(&mut self, derived: &[(Span, InstanceId)]) -> Result<()> {
        let mut needs = Vec::new();
        for &(_, id) in derived {
            needs.push(self.derived_needs(self.environment.instances[id.0])?);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (&(span, id), needs) in derived.iter().zip(&needs) {
                let mut scheme = self.store.scheme(self.environment.instances[id.0].ty);
                let size = scheme.context.len();
                for &(root, cause) in needs {
                    for predicate in self.reduce(root) {
                        let leaves = self.store.leaves(predicate);
                        if !self.is_on_distinct_variables(predicate)
                            || !leaves.iter().all(|leaf| scheme.variables.contains(leaf))
                        {
                            return Err(self.unsolved(predicate, Origin { span, cause, root }));
                        }
                        if !(scheme.context.iter()).any(|&c| self.store.equal(c, predicate)) {
                            scheme.context.push(predicate);
                        }
                    }
                }
                if scheme.context.len() > size {
                    let ty = (self.store).forall(&scheme.variables, &scheme.context, scheme.body);
                    self.environment.instances[id.0].ty = ty;
                    changed = true;
                }
            }
        }
        Ok(())
    }

    /// The predicates that must hold for an instance to be derived.
    fn derived_needs(&mut self, instance: Instance) -> Result<Vec<(Type, Cause)>> {
        let head = self.store.scheme(instance.ty).body;
        let (_, subject) = self.store.class_and_subject(head);
        let arguments = self.store.arguments(subject);
        let data = self.declared(instance.subject)?;
        let Shape::Data {
            context,
            constructors,
        } = &data.shape
        else {
            unreachable!("only a data type has a deriving clause")
        };
        let mut needs = Vec::new();
        for &name in constructors {
            let module = instance.subject.module;
            let ty = self.value(Global { module, name })?.ty;
            let scheme = self.store.scheme(ty);
            let ty = (self.store).substitute(scheme.body, &scheme.variables, &arguments);
            for field in self.store.parameters(ty).0 {
                let predicate = self.store.named(instance.class, &[field]);
                needs.push((predicate, Cause::Deriving(head, name)));
            }
        }
        let mut inherited = self.superclasses(head)?;
        for &predicate in context {
            inherited.push((self.store).substitute(predicate, &data.parameters, &arguments));
        }
        needs.extend(inherited.iter().map(|&p| (p, Cause::Superclass(head))));
        Ok(needs)
    }

    /// Checks the methods of an instance, and emits them and its dictionary.
    pub fn instance(&mut self, written: &resolved::Instance, id: InstanceId) -> Result<()> {
        let (span, instance) = (written.head.span, self.environment.instances[id.0]);
        let class = self.declared(instance.class)?;
        let Shape::Class { methods, .. } = &class.shape else {
            unreachable!("the renamer lets only a class head an instance")
        };
        let module = instance.class.module;
        let scheme = self.store.scheme(instance.ty);
        let whole = instance.ty.because(Reason::Instance);

        let dictionary = self.polymorphic(span, whole, &[], |checker, head| {
            let mut fields = Vec::new();
            let cause = Cause::Superclass(head.ty);
            for superclass in checker.superclasses(head.ty)? {
                let evidence = checker.want(span, cause, superclass);
                fields.push(checker.dictionary(span, evidence));
            }
            let own = checker.want(span, cause, head.ty);
            for &(name, _) in methods {
                fields.push(checker.method(span, Global { module, name }, own));
            }
            let constructor = dictionary_constructor(instance.class, fields.len());
            let constructor = (checker.core).expression(span, Expression::Constructor(constructor));
            Ok(checker.apply(span, constructor, fields))
        })?;
        self.emit(span, instance.dictionary(), dictionary);

        for &(name, has_default) in methods {
            let method = Global { module, name };
            let Some(definition) = written.methods.iter().find(|each| each.name == method) else {
                let code = self.polymorphic(span, whole, &[], |checker, head| {
                    Ok(checker.absent_method(span, method, has_default, head.ty))
                })?;
                self.emit(span, instance.method(name), code);
                continue;
            };
            let general = self.value(method)?.ty;
            let general = self.store.scheme(general);
            let (parameters, own) = general.variables.split_at(class.parameters.len());
            let ty = self.store.forall(own, &general.context[1..], general.body);
            let arguments = self.store.arguments(scheme.body);
            let ty = self.store.substitute(ty, parameters, &arguments);
            let reason = Reason::Method(name, scheme.body, ty);
            let ty = self.store.forall(&scheme.variables, &scheme.context, ty);
            let (span, scoped) = (definition.span, &written.variables);
            let signature = (written.signatures.iter()).find(|it| it.name == Name::Global(method));
            let code =
                self.polymorphic(span, ty.because(reason), scoped, |checker, expected| {
                    match signature {
                        Some(signature) => {
                            checker.signed_method(definition, &signature.ty, expected)
                        }
                        None => checker.function(name, &definition.clauses, expected),
                    }
                })?;
            self.emit(span, instance.method(name), code);
        }
        Ok(())
    }

    /// A method with a signature of its own, which may be more general than the class demands.
    fn signed_method(
        &mut self,
        method: &resolved::Method,
        written: &resolved::Type,
        expected: Expected,
    ) -> Result<ExpressionId> {
        let (span, symbol) = (method.span, method.name.name);
        let ty = self.signature(written)?;
        let own = ty.because(Reason::Signature(symbol, ty));
        let value = self.polymorphic(span, own, scoped(written), |checker, expected| {
            checker.function(symbol, &method.clauses, expected)
        })?;
        let name = Name::Local(self.core.supply.fresh(symbol));
        self.define(name, ty);
        let (body, found, _) = self.use_variable(written.span, name)?;
        self.expect(written.span, Subject::Expression, found, expected)?;
        let group = core::Group {
            is_recursive: false,
            bindings: vec![core::Binding::Variable { span, name, value }],
        };
        Ok(self.let_in(span, vec![group], body))
    }

    fn absent_method(
        &mut self,
        span: Span,
        method: Global,
        has_default: bool,
        head: Type,
    ) -> ExpressionId {
        if !has_default {
            let name = method.name;
            let message = format!("No instance nor default method for class operation {name}");
            return self.failure(span, &message);
        }
        let evidence = self.want(span, Cause::Superclass(head), head);
        let dictionary = self.dictionary(span, evidence);
        let default = self.variable(span, Name::Global(default_method(method)));
        self.apply(span, default, vec![dictionary])
    }
}
