//! What a prompt asks about things that have been checked: how to show them, and what they may hold.

use rustc_hash::FxHashSet;

use super::environment::{Environment, InstanceId, Interfaces, Role, Shape};
use super::print::Printer;
use super::store::{Node, Type};
use super::{Checker, Result, known};
use crate::extension::Extensions;
use crate::name::{Global, Symbol};
use crate::symbol;

pub struct Inspector<'a, 'i>(Checker<'a, 'i>);

/// A name as it stands in a signature.
pub fn prefix(name: Symbol) -> String {
    match name.is_operator() {
        true => format!("({name})"),
        false => name.to_string(),
    }
}

impl<'a, 'i> Inspector<'a, 'i> {
    /// It sees the instances that a module with these imports would.
    pub fn new(imports: &[Symbol], interfaces: Interfaces<'a, 'i>) -> Self {
        let environment = Environment::new(symbol!(""), imports, interfaces);
        Inspector(Checker::new(Extensions::default(), environment))
    }

    pub fn type_of(&mut self, value: Global) -> Result<String> {
        let ty = self.0.value(value)?.ty;
        // Unknowns that share a name are told apart by letters, and variables by numbers.
        let scheme = self.0.instantiate(ty);
        let ty = self.0.store.forall(&[], &scheme.context, scheme.body);
        let mut printer = Printer::new(&mut self.0.store, &[scheme.body]);
        Ok(printer.print(&mut self.0.store, ty))
    }

    pub fn signature(&mut self, value: Global) -> Result<String> {
        Ok(format!(
            "{} :: {}",
            prefix(value.name),
            self.type_of(value)?
        ))
    }

    pub fn kind_of(&mut self, ty: Global) -> Result<String> {
        let declared = self.0.declared(ty)?;
        let kind = self.0.store.show(declared.kind);
        Ok(match (&declared.shape, kind.strip_suffix('*')) {
            (Shape::Class { .. }, Some(parameters)) => format!("{parameters}Constraint"),
            _ => kind,
        })
    }

    /// Whether a value's type is `()`, or is one that no value has.
    pub fn is_trivial(&mut self, value: Global) -> Result<bool> {
        let ty = self.0.value(value)?.ty;
        let body = self.0.store.scheme(ty).body;
        let body = self.0.store.resolve(body);
        Ok(body == Type::UNIT || matches!(self.0.store.node(body), Node::Variable(_)))
    }

    pub fn is_action(&mut self, value: Global) -> Result<bool> {
        let ty = self.0.value(value)?.ty;
        let body = self.0.store.scheme(ty).body;
        Ok(self.0.store.head_name(body) == Some(known::io()))
    }

    pub fn is_polymorphic(&mut self, value: Global) -> Result<bool> {
        let ty = self.0.value(value)?.ty;
        Ok(self.0.store.is_polymorphic(ty))
    }

    /// Whether a value may lead to a reference, an array or a handle. Those are primitive, as is the
    /// world that an action takes, so the question is whether its type reaches a primitive one that
    /// is not a number, or a class, whose dictionary may hold anything.
    pub fn may_be_mutable(&mut self, value: Global) -> Result<bool> {
        let (mut pending, mut seen) = (vec![self.0.value(value)?.ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match self.0.store.view(ty) {
                _ if !seen.insert(self.0.store.resolve(ty)) => {}
                Node::Apply(a, b) | Node::Given(a, b) => pending.extend([a, b]),
                Node::Forall(_, body) => pending.push(body),
                Node::Constructor(name) if name.is_built_in() => {}
                Node::Constructor(name)
                    if known::is_among(name, "Char Int Integer Double Float") => {}
                Node::Constructor(ty) => match &self.0.declared(ty)?.shape {
                    Shape::Data { constructors, .. } if !constructors.is_empty() => {
                        for &name in constructors {
                            pending.push(self.0.value(Global { name, ..ty })?.ty);
                        }
                    }
                    _ => return Ok(true),
                },
                _ => {}
            }
        }
        Ok(false)
    }

    /// The declaration of a type or a class. Constructors that are not `visible` are left out.
    pub fn declaration(&mut self, ty: Global, visible: &dyn Fn(Global) -> bool) -> Result<String> {
        let declared = self.0.declared(ty)?;
        let store = &mut self.0.store;
        let head = store.named(ty, &declared.parameters);
        let member = |name| Global { name, ..ty };
        Ok(match &declared.shape {
            Shape::Synonym(meaning) => {
                format!("type {} = {}", store.show(head), store.show(*meaning))
            }
            Shape::Data { constructors, .. } => {
                let (mut keyword, mut text) = ("data", store.show(head));
                let shown = constructors.iter().map(|&it| member(it));
                for (index, constructor) in shown.filter(|&it| visible(it)).enumerate() {
                    let (written, is_newtype) = self.constructor(constructor)?;
                    keyword = if is_newtype { "newtype" } else { keyword };
                    text += &format!(" {} {written}", if index == 0 { '=' } else { '|' });
                }
                format!("{keyword} {text}")
            }
            Shape::Class {
                superclasses,
                methods,
                ..
            } => {
                let head = store.forall(&[], superclasses, head);
                let mut text = format!("class {}", store.show(head));
                text += if methods.is_empty() { "" } else { " where" };
                for &(name, _) in methods {
                    let ty = self.0.value(member(name))?.ty;
                    let scheme = self.0.store.scheme(ty);
                    let own = (self.0.store).forall(&[], &scheme.context[1..], scheme.body);
                    text += &format!("\n  {} :: {}", prefix(name), self.0.store.show(own));
                }
                text
            }
        })
    }

    /// A constructor as it is declared, and whether it is a newtype's.
    fn constructor(&mut self, constructor: Global) -> Result<(String, bool)> {
        let value = self.0.value(constructor)?;
        let Role::Constructor(layout) = &value.role else {
            unreachable!("a data type lists its constructors")
        };
        let store = &mut self.0.store;
        let scheme = store.scheme(value.ty);
        let mut printer = Printer::new(store, &[value.ty]);
        let mut text = String::new();
        if let existentials @ [_, ..] = &scheme.variables[layout.universals..] {
            let names: Vec<_> = (existentials.iter().map(|&it| printer.print(store, it))).collect();
            text = format!("forall {}. ", names.join(" "));
        }
        for &predicate in &scheme.context[layout.demanded..] {
            text += &format!("{} => ", printer.print(store, predicate));
        }
        let mut fields = Vec::new();
        for (index, ty) in store.parameters(scheme.body).0.into_iter().enumerate() {
            let label = layout.labels.get(index);
            let ty = match (layout.strict[index], label) {
                (true, _) => format!("!{}", printer.argument(store, ty)),
                (false, None) => printer.argument(store, ty),
                (false, Some(_)) => printer.print(store, ty),
            };
            fields.push(label.map_or(String::new(), |&it| prefix(it) + " :: ") + &ty);
        }
        let name = constructor.name;
        text += &match &fields[..] {
            [] => prefix(name),
            _ if !layout.labels.is_empty() => format!("{} {{{}}}", prefix(name), fields.join(", ")),
            [left, right] if name.is_operator() => format!("{left} {name} {right}"),
            _ => format!("{} {}", prefix(name), fields.join(" ")),
        };
        Ok((text, layout.is_newtype))
    }

    /// The instances of a class, or for a type, whose class and type are both `visible`.
    pub fn instances(&mut self, name: Global, visible: &dyn Fn(Global) -> bool) -> Vec<String> {
        let Checker {
            environment, store, ..
        } = &mut self.0;
        let mut found = environment.instances_of(store, name);
        found.extend(environment.instances_for(store, name));
        let instances = found
            .iter()
            .map(|&InstanceId(id)| environment.instances[id]);
        let is_visible = |it: Global| it == name || it.is_built_in() || visible(it);
        let mut shown: Vec<_> =
            (instances.filter(|it| is_visible(it.class) && is_visible(it.subject))).collect();
        shown.sort_by_key(|it| (it.class.name, it.subject.name));
        shown
            .iter()
            .map(|it| format!("instance {}", store.show(it.ty)))
            .collect()
    }
}
