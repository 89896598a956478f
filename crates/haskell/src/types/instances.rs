//! Instances: their declaration, their methods and their dictionaries.

use lamella_source::Span;
use rustc_hash::FxHashSet;

use super::bindings::scoped;
use super::elaborate::{default_method, dictionary_constructor};
use super::environment::{Instance, InstanceId, Shape};
use super::explain::{Cause, Reason, Subject};
use super::store::Type;
use super::unify::Expected;
use super::{Checker, Result};
use crate::core::{self, Expression, ExpressionId};
use crate::extension::Extension;
use crate::name::{Global, Name, Symbol};
use crate::rename::resolved::{self, Derivation};

impl Checker<'_, '_> {
    /// Makes the instances visible, each with its final context.
    pub fn declare_instances(&mut self, written: &[resolved::Instance]) -> Result<Vec<InstanceId>> {
        let mut keys = FxHashSet::default();
        let (mut ids, mut derived) = (Vec::new(), Vec::new());
        for instance in written {
            let id = self.declare_instance(instance, &mut keys)?;
            ids.push(id);
            if instance.context.is_none() {
                derived.push((instance, id));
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
        let is_inferred = written.context.is_none();
        let fitted = is_inferred
            .then(|| self.fit_head(&written.head))
            .transpose()?;
        let head = self.predicate(fitted.as_ref().unwrap_or(&written.head))?;
        let constraints = written.context.as_deref().unwrap_or_default();
        let is_flexible = self.extensions.has(Extension::FlexibleContexts)
            || self.extensions.has(Extension::UndecidableInstances);
        let context = self.flexible_context(constraints, is_flexible)?;
        self.default_kinds();
        let mut is_undecidable = false;
        if !is_inferred {
            self.check_head(&written.head, head)?;
            let may_grow = self.check_context(constraints, &context, head)?;
            is_undecidable = self.check_coverage(span, &context, head)? || may_grow;
        }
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

    /// Checks the methods of an instance, and emits them and its dictionary.
    pub fn instance(&mut self, written: &resolved::Instance, id: InstanceId) -> Result<()> {
        let (span, instance) = (written.head.span, self.environment.instances[id.0]);
        self.core.instance_heads.insert(span);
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

        let is_unwrapped = self.representation(written, scheme.body)?.is_some();
        let definitions = match written.derivation {
            Some(Derivation::Fields | Derivation::Either) if !is_unwrapped => {
                &self.functorial(written, scheme.body)?.0
            }
            _ => &written.methods,
        };
        for &(name, has_default) in methods {
            let method = Global { module, name };
            let Some(definition) = definitions.iter().find(|each| each.name == method) else {
                let code = self.polymorphic(span, whole, &[], |checker, head| {
                    let Some(wrapped) = checker.representation(written, head.ty)? else {
                        return Ok(checker.absent_method(span, method, has_default, head.ty));
                    };
                    let evidence = checker.want(span, Cause::Superclass(head.ty), wrapped);
                    Ok(checker.method(span, method, evidence))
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
