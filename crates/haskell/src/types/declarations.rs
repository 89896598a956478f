//! Data types, synonyms and classes: their kinds, the values that they define, and the code of
//! selectors and default methods.

use std::rc::Rc;

use lamella_source::Span;
use rustc_hash::FxHashMap;

use super::elaborate::{clause, default_method, dictionary_constructor, superclass_selector};
use super::environment::{Declared, Layout, Role, Shape, Value};
use super::error::{Error, Names};
use super::explain::Reason;
use super::store::Type;
use super::{Checker, Result};

use crate::graph::components;
use crate::name::{Global, Name, Symbol};
use crate::rename::resolved::{self, Class, Data, Definition, TypeDeclaration, TypeKind};
use crate::symbol;

impl Checker<'_, '_> {
    /// Declares a mutually recursive group.
    pub fn declare(&mut self, group: &[TypeDeclaration]) -> Result<()> {
        // Kinds first, so that the definitions can mention each other.
        let mut heads = Vec::new();
        for declaration in group {
            let parameters = self.bind_variables(&declaration.parameters)?;
            let result = match declaration.definition {
                Definition::Synonym(_) => self.unknown_kind(),
                _ => Type::STAR,
            };
            let kind_of = |&parameter| self.store.variable(parameter).kind;
            let kinds: Vec<_> = parameters.iter().map(kind_of).collect();
            let head = Declared {
                kind: self.store.function(&kinds, result),
                parameters,
                shape: Shape::Data {
                    context: Vec::new(),
                    constructors: Vec::new(),
                },
            };
            let types = &mut self.environment.types;
            types.insert(declaration.name, Rc::new(head.clone()));
            heads.push((head, result));
        }
        for index in definition_order(group)? {
            let (declaration, (head, result)) = (&group[index], &heads[index]);
            let (name, parameters) = (declaration.name, &head.parameters);
            let shape = match &declaration.definition {
                Definition::Synonym(meaning) => Shape::Synonym(self.convert(meaning, *result)?),
                Definition::Data(data) => self.declare_data(name, parameters, data)?,
                Definition::Class(class) => self.declare_class(name, parameters, class)?,
            };
            let declared = Declared {
                shape,
                ..head.clone()
            };
            self.environment.types.insert(name, Rc::new(declared));
        }
        self.default_kinds();
        // Only now are the dependencies and the superclasses known.
        for declaration in group {
            if let Definition::Class(class) = &declaration.definition {
                for signature in &class.methods {
                    let name = signature.name.symbol();
                    let ty = self
                        .value(Global {
                            name,
                            ..declaration.name
                        })?
                        .ty;
                    self.refuse_ambiguity(signature.ty.span, ty)?;
                }
            }
        }
        Ok(())
    }

    pub fn define_global(&mut self, name: Global, ty: Type, role: Role) {
        let value = Rc::new(Value { ty, role });
        self.environment.values.insert(name, value);
    }

    fn declare_data(&mut self, name: Global, parameters: &[Type], data: &Data) -> Result<Shape> {
        let context = self.context(&data.context)?;
        let result = self.store.named(name, parameters);
        let mut labels: Vec<Label> = Vec::new();
        let mut positions = FxHashMap::default();
        for constructor in &data.constructors {
            let existentials = self.bind_variables(&constructor.existentials)?;
            let stored = self.context(&constructor.context)?;
            let mut fields = Vec::new();
            for (position, field) in constructor.fields.iter().enumerate() {
                let ty = self.convert(&field.ty, Type::STAR)?;
                fields.push(ty);
                let Some((span, name)) = field.label else {
                    continue;
                };
                let index = *positions.entry(name).or_insert(labels.len());
                if index == labels.len() {
                    let is_hidden = !existentials.is_empty()
                        && self
                            .store
                            .leaves(ty)
                            .iter()
                            .any(|it| existentials.contains(it));
                    labels.push(Label {
                        span,
                        name,
                        ty,
                        is_hidden,
                        places: Vec::new(),
                    });
                }
                let label = &mut labels[index];
                if self.unify(label.ty, ty).is_err() {
                    let [first, second] = [label.ty, ty].map(|ty| self.store.show(ty));
                    let other = label.places[0].0.name;
                    return Err(Error::FieldTypes(name.name, other, first, second).at(span));
                }
                label.places.push((constructor.name, position));
            }

            // A constructor has as much of the context as concerns its fields (Report, 4.2.1).
            let mut demanded = context.clone();
            demanded.retain(|&predicate| {
                let all_fields = self.store.apply(Type::UNIT, &fields);
                let used = self.store.leaves(all_fields);
                (self.store.leaves(predicate).iter()).any(|leaf| used.contains(leaf))
            });
            let labelled = constructor.fields.iter().filter_map(|field| field.label);
            let layout = Layout {
                universals: parameters.len(),
                demanded: demanded.len(),
                stored: stored.len(),
                strict: constructor.fields.iter().map(|f| f.is_strict).collect(),
                labels: labelled.map(|(_, label)| label.name).collect(),
                family: data.constructors.len(),
                is_newtype: data.is_newtype,
            };
            let body = self.store.function(&fields, result);
            let variables = [parameters, &existentials].concat();
            let ty = (self.store).forall(&variables, &[demanded, stored].concat(), body);
            self.define_global(constructor.name, ty, Role::Constructor(layout));
        }
        for label in labels {
            let body = self.store.function(&[result], label.ty);
            let ty = self.store.forall(parameters, &[], body);
            let (data, is_hidden) = (name.name, label.is_hidden);
            self.define_global(label.name, ty, Role::Field { data, is_hidden });
            self.field_selector(&label)?;
        }
        let constructors = data.constructors.iter().map(|c| c.name.name).collect();
        Ok(Shape::Data {
            context,
            constructors,
        })
    }

    fn field_selector(&mut self, label: &Label) -> Result<()> {
        let span = label.span;
        let mut clauses = Vec::new();
        for &(name, position) in &label.places {
            let constructor = self.constructor(name)?;
            let layout = constructor.layout();
            let size = layout.stored + layout.strict.len();
            let (fields, field) = self.one_field(span, size, layout.stored + position);
            let pattern = self.constructor_pattern(span, &constructor, fields);
            clauses.push(clause(pattern, field));
        }
        let message = format!("No match in record selector {}", label.name.name);
        let otherwise = self.failure_without_place(span, &message);
        let selector = self.matching_function(span, symbol!("record"), clauses, otherwise);
        self.emit(span, label.name, selector);
        Ok(())
    }

    fn declare_class(&mut self, name: Global, parameters: &[Type], class: &Class) -> Result<Shape> {
        let superclasses = self.context(&class.superclasses)?;
        let predicate = self.store.named(name, parameters);
        let mut selectors: Vec<_> = (class.superclasses.iter().enumerate())
            .map(|(index, constraint)| (constraint.span, superclass_selector(name, index)))
            .collect();
        let mut methods = Vec::new();
        for signature in &class.methods {
            let Name::Global(method) = signature.name else {
                unreachable!("a method is global")
            };
            let own = self.convert(&signature.ty, Type::STAR)?;
            let ty = self.store.forall(parameters, &[predicate], own);
            self.define_global(method, ty, Role::Method);
            let has_default = class.defaults.iter().any(|each| each.name == method);
            methods.push((method.name, has_default));
            selectors.push((signature.span, method));
        }

        let constructor = dictionary_constructor(name, selectors.len());
        for (position, (span, selector)) in selectors.into_iter().enumerate() {
            let parameter = self.dictionary_parameter(name);
            let dictionary = self.variable(span, Name::Local(parameter));
            let field = self.select(span, &constructor, position, dictionary);
            let code = self.lambda(span, vec![parameter], field);
            self.emit(span, selector, code);
        }
        Ok(Shape::Class {
            superclasses,
            dependencies: class.dependencies.clone(),
            methods,
        })
    }

    pub fn default_methods(&mut self, declaration: &TypeDeclaration) -> Result<()> {
        let Definition::Class(class) = &declaration.definition else {
            return Ok(());
        };
        for method in &class.defaults {
            let (name, ty) = (method.name.name, self.value(method.name)?.ty);
            let expected = ty.because(Reason::Default(name, ty));
            let scoped = &declaration.parameters;
            let code = self.polymorphic(method.span, expected, scoped, |checker, expected| {
                checker.function(name, &method.clauses, expected)
            })?;
            self.emit(method.span, default_method(method.name), code);
        }
        Ok(())
    }
}

/// A field, with the constructors that have it and its position in each.
struct Label {
    span: Span,
    name: Global,
    ty: Type,
    is_hidden: bool,
    places: Vec<(Global, usize)>,
}

/// The synonyms of a group, each after those that it mentions, and then the rest. Neither
/// synonyms nor superclasses may form a cycle.
fn definition_order(group: &[TypeDeclaration]) -> Result<Vec<usize>> {
    let is_synonym = |index: usize| matches!(group[index].definition, Definition::Synonym(_));
    let indices: FxHashMap<_, _> = group.iter().map(|each| each.name).zip(0..).collect();
    let edges = group.iter().map(|declaration| {
        let names = match &declaration.definition {
            Definition::Synonym(meaning) => constructors(meaning),
            Definition::Class(class) => class.superclasses.iter().map(|c| c.class).collect(),
            Definition::Data(_) => Vec::new(),
        };
        let within = names.iter().filter_map(|name| indices.get(name).copied());
        within.collect()
    });
    let edges: Vec<Vec<usize>> = edges.collect();
    let mut order = Vec::new();
    for component in components(&edges) {
        let first = component[0];
        if component.len() > 1 || edges[first].contains(&first) {
            let names: Vec<Symbol> = component.iter().map(|&i| group[i].name.name).collect();
            let error = match is_synonym(first) {
                true => Error::SynonymCycle(Names(names)),
                false => Error::SuperclassCycle(Names(names)),
            };
            return Err(error.at(group[first].span));
        }
        order.push(first);
    }
    order.sort_by_key(|&index| !is_synonym(index));
    Ok(order)
}

fn constructors(ty: &resolved::Type) -> Vec<Global> {
    let (mut names, mut pending) = (Vec::new(), vec![ty]);
    while let Some(ty) = pending.pop() {
        match ty.kind() {
            TypeKind::Variable(_) => {}
            TypeKind::Constructor(name) => names.push(*name),
            TypeKind::Apply(head, arguments) => pending.extend(arguments.iter().chain([head])),
            TypeKind::Function(from, to) => pending.extend([from, to]),
            TypeKind::Forall { context, body, .. } => {
                pending.extend(context.iter().flat_map(|c| &c.arguments).chain([body]));
            }
        }
    }
    names
}
