//! What a derived instance needs of types: its head, its context, and the methods that follow the
//! types of fields.
//!
//! A newtype leaves no trace in Core, so the methods of what it wraps serve for it as they are.

use lamella_source::{Span, deeper};
use rustc_hash::FxHashSet;

use super::environment::{InstanceId, Shape};
use super::explain::{Cause, Origin};
use super::store::{Node, Type};
use super::{Checker, Result};
use crate::derive::{Obstacle, Occurrence, OccurrenceKind, functorial_methods};
use crate::name::Global;
use crate::rename::resolved::{self, Constraint, Derivation, Instance, Method, TypeKind};

/// How many parts of types are looked at for one instance. Synonyms can make exponentially many.
const MAX_PARTS: usize = 100_000;

/// Predicates, each with why it must hold.
type Needs = Vec<(Type, Cause)>;

/// The data type of a derived instance, at the arguments that the instance gives it.
struct Subject {
    name: Global,
    /// The parameters that the instance leaves open.
    open: Vec<Type>,
    context: Vec<Type>,
    /// Each with the types of its fields.
    constructors: Vec<(Global, Vec<Type>)>,
}

/// The state of a search for the occurrences of a parameter.
struct Search {
    span: Span,
    class: Global,
    parameter: Type,
    /// The types that the parameter has been found inside.
    containers: Vec<Type>,
    parts: usize,
}

impl Checker<'_, '_> {
    /// The head of an instance from a `deriving` clause, without the parameters that the class
    /// leaves open.
    pub fn fit_head(&mut self, head: &Constraint) -> Result<Constraint> {
        let (mut head, kind) = (head.clone(), self.declared(head.class)?.kind);
        let kinds = self.store.parameters(kind).0;
        let open = kinds
            .last()
            .map_or(0, |&it| self.store.parameters(it).0.len());
        let subject = head.arguments.pop().expect("a deriving clause has a type");
        let (span, whole) = (subject.span, subject.clone());
        let (constructor, mut arguments) = match subject.into_kind() {
            TypeKind::Apply(constructor, arguments) => (constructor, arguments),
            _ => (whole, Vec::new()),
        };
        if let &TypeKind::Constructor(name) = constructor.kind()
            && arguments.len() < open
        {
            return Err(Obstacle::TooFewParameters.at(span, head.class, name));
        }
        arguments.truncate(arguments.len() - open);
        head.arguments.push(match arguments.is_empty() {
            true => constructor,
            false => resolved::Type::new(span, TypeKind::Apply(constructor, arguments)),
        });
        Ok(head)
    }

    fn subject_of(&mut self, head: Type) -> Result<Subject> {
        let (_, ty) = self.store.class_and_subject(head);
        let name = self.store.head_name(ty).expect("only a data type derives");
        let data = self.declared(name)?;
        let Shape::Data {
            context,
            constructors,
        } = &data.shape
        else {
            unreachable!("only a data type derives")
        };
        let mut arguments = self.store.arguments(ty);
        let open = data.parameters[arguments.len()..].to_vec();
        arguments.extend(&open);
        let at_arguments = |&it| self.store.substitute(it, &data.parameters, &arguments);
        let mut subject = Subject {
            name,
            open,
            context: context.iter().map(at_arguments).collect(),
            constructors: Vec::new(),
        };
        for &constructor in constructors {
            let constructor = Global {
                name: constructor,
                ..name
            };
            let ty = self.value(constructor)?.ty;
            let scheme = self.store.scheme(ty);
            let ty = (self.store).substitute(scheme.body, &scheme.variables, &arguments);
            subject
                .constructors
                .push((constructor, self.store.parameters(ty).0));
        }
        Ok(subject)
    }

    /// The predicate whose methods the instance with this head takes over, if it is derived so.
    pub fn representation(&mut self, written: &Instance, head: Type) -> Result<Option<Type>> {
        let Some(derivation @ (Derivation::Representation | Derivation::Either)) =
            written.derivation
        else {
            return Ok(None);
        };
        let Constraint { span, class, .. } = written.head;
        let subject = self.subject_of(head)?;
        match self.without_arguments(subject.constructors[0].1[0], &subject.open) {
            Some(wrapped) => {
                let mut arguments = self.store.arguments(head);
                arguments.pop();
                arguments.push(wrapped);
                Ok(Some(self.store.named(class, &arguments)))
            }
            None if derivation == Derivation::Either => Ok(None),
            None => Err(Obstacle::NotReducible.at(span, class, subject.name)),
        }
    }

    /// The type that gives `ty` when it is applied to `variables`, and does not mention them.
    fn without_arguments(&mut self, mut ty: Type, variables: &[Type]) -> Option<Type> {
        for &variable in variables.iter().rev() {
            ty = match self.store.view(ty) {
                Node::Apply(function, argument) if self.store.equal(argument, variable) => function,
                _ => return None,
            };
        }
        let leaves = self.store.leaves(ty);
        let is_clear = |&leaf: &Type| {
            !variables.contains(&leaf) && matches!(self.store.node(leaf), Node::Variable(_))
        };
        leaves.iter().all(is_clear).then_some(ty)
    }

    /// The methods that follow the types of the fields, and the predicates that they need.
    pub fn functorial(&mut self, written: &Instance, head: Type) -> Result<(Vec<Method>, Needs)> {
        let Constraint { span, class, .. } = written.head;
        let subject = self.subject_of(head)?;
        let mut search = Search {
            span,
            class,
            parameter: subject.open[0],
            containers: Vec::new(),
            parts: 0,
        };
        let (mut constructors, mut needs) = (Vec::new(), Vec::new());
        for (name, fields) in subject.constructors {
            let each = fields
                .iter()
                .map(|&field| self.occurrence(field, true, &mut search));
            let each = each.collect::<Result<_, _>>();
            constructors.push((name, each.map_err(|it| it.at(span, class, subject.name))?));
            for container in search.containers.drain(..) {
                needs.push((
                    self.store.named(class, &[container]),
                    Cause::Deriving(head, name.name),
                ));
            }
        }
        let methods = functorial_methods(
            span,
            class,
            subject.name,
            &constructors,
            &mut self.core.supply,
        );
        Ok((methods, needs))
    }

    fn occurrence(
        &mut self,
        ty: Type,
        is_covariant: bool,
        search: &mut Search,
    ) -> Result<Occurrence, Obstacle> {
        search.parts += 1;
        if search.parts > MAX_PARTS {
            return Err(Obstacle::Size);
        }
        let ty = self.store.scheme(ty).body;
        let ty = self.store.resolve(ty);
        let (span, function) = (search.span, self.store.as_function(ty));
        let is_tuple = |it: &mut Self| {
            let size = it.store.head_name(ty).and_then(Global::tuple_size);
            size == Some(it.store.arguments(ty).len())
        };
        let kind = deeper(|| {
            Ok(Some(match (self.store.node(ty), function) {
                _ if ty == search.parameter && !is_covariant => {
                    return Err(Obstacle::Contravariant);
                }
                _ if ty == search.parameter => OccurrenceKind::Itself,
                (_, Some((from, to))) => {
                    let from = self.occurrence(from, !is_covariant, search)?;
                    match (from, self.occurrence(to, is_covariant, search)?) {
                        (None, None) => return Ok(None),
                        _ if search.class.name.as_str() != "Functor" => {
                            return Err(Obstacle::Function);
                        }
                        (from, to) => OccurrenceKind::Function(from, to),
                    }
                }
                (Node::Apply(..), _) if is_tuple(self) => {
                    let each = self.store.arguments(ty).into_iter();
                    let each = each.map(|it| self.occurrence(it, is_covariant, search));
                    let components = each.collect::<Result<Vec<_>, _>>()?;
                    if components.iter().all(Option::is_none) {
                        return Ok(None);
                    }
                    OccurrenceKind::Tuple(components)
                }
                (Node::Apply(container, _), _)
                    if self.store.leaves(container).contains(&search.parameter) =>
                {
                    return Err(Obstacle::NotLast);
                }
                (Node::Apply(container, argument), _) => {
                    let inner @ Some(_) = self.occurrence(argument, is_covariant, search)? else {
                        return Ok(None);
                    };
                    search.containers.push(container);
                    OccurrenceKind::Inside(inner)
                }
                _ => return Ok(None),
            }))
        })?;
        Ok(kind.map(|kind| crate::node::Node::new(span, kind)))
    }

    /// Whether each argument of a predicate is like `a` or `f (g a) b`, with no variable twice.
    fn is_on_distinct_variables(&mut self, predicate: Type) -> bool {
        let (mut pending, mut seen) = (self.store.arguments(predicate), FxHashSet::default());
        while let Some(ty) = pending.pop() {
            let ty = self.store.resolve(ty);
            match self.store.node(ty) {
                Node::Apply(function, argument) => pending.extend([function, argument]),
                Node::Variable(_) if seen.insert(ty) => {}
                _ => return false,
            }
        }
        true
    }

    /// Gives the derived instances the smallest contexts under which all their fields have
    /// instances (Report, chapter 11). The contexts only grow, and each has a bound.
    pub fn infer_contexts(&mut self, derived: &[(&Instance, InstanceId)]) -> Result<()> {
        let mut needs = Vec::new();
        for &(written, id) in derived {
            let head = self.instance_head(id);
            needs.push(self.derived_needs(written, head)?);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (&(written, id), needs) in derived.iter().zip(&needs) {
                let span = written.head.span;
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
    fn derived_needs(&mut self, written: &Instance, head: Type) -> Result<Needs> {
        let subject = self.subject_of(head)?;
        let mut needs = Vec::new();
        if let Some(wrapped) = self.representation(written, head)? {
            needs.push((
                wrapped,
                Cause::Deriving(head, subject.constructors[0].0.name),
            ));
        } else if written.derivation == Some(Derivation::Constructors) {
            for (name, fields) in subject.constructors {
                for field in fields {
                    let predicate = self.store.named(written.head.class, &[field]);
                    needs.push((predicate, Cause::Deriving(head, name.name)));
                }
            }
        } else if written.derivation != Some(Derivation::Defaults) {
            needs = self.functorial(written, head)?.1;
        }
        let inherited = self.superclasses(head)?.into_iter().chain(subject.context);
        needs.extend(inherited.map(|it| (it, Cause::Superclass(head))));
        Ok(needs)
    }
}
