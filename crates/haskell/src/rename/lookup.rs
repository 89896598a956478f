//! What a name refers to, and what was probably meant if it refers to nothing.

use lamella_source::{Diagnostic, describe};

use super::error::{Hint, ScopeError};
use super::{Entity, Namespace, Renamed, Renamer, Sort};
use crate::name::{Associativity, Fixity, Global, Name, Symbol};
use crate::syntax::ast::Reference;

impl Renamer<'_> {
    pub(super) fn entity(&self, reference: Reference, namespace: Namespace) -> Renamed<Entity> {
        let found = self.scope.find(reference, namespace)?;
        found.ok_or_else(|| self.unbound(reference, namespace))
    }

    /// Resolves a use of a variable, and records it for dependency analysis.
    pub(super) fn variable(&mut self, reference: Reference) -> Renamed<(Name, Fixity)> {
        let (name, fixity, site) = match self.variables.get(reference.name) {
            Some(variable) if reference.qualifier.is_none() => {
                (Name::Local(variable.local), variable.fixity, variable.site)
            }
            _ => {
                let Entity { global, fixity, .. } = self.entity(reference, Namespace::Value)?;
                return Ok((self.use_global(global), fixity));
            }
        };
        if let Some(site) = site {
            self.record_use(site);
        }
        Ok((name, fixity))
    }

    pub(super) fn use_global(&mut self, global: Global) -> Name {
        if global.module == self.surroundings.identity
            && let Some(&site) = self.top_level.get(&global.name)
        {
            self.record_use(site);
        }
        Name::Global(global)
    }

    /// A constructor or a pattern synonym.
    pub(super) fn constructor(&self, reference: Reference) -> Renamed<Entity> {
        let Some(global) = special(reference) else {
            return self.entity(reference, Namespace::Value);
        };
        let fixity_of_cons = Fixity {
            associativity: Associativity::Right,
            precedence: 5,
        };
        Ok(Entity {
            global,
            sort: Sort::Constructor {
                parent: global.name,
                labels: None,
            },
            fixity: fixity_of_cons,
        })
    }

    /// A field's label. A local variable of the same name does not hide it.
    pub(super) fn field(&self, reference: Reference) -> Renamed<Global> {
        match self.scope.find(reference, Namespace::Value)? {
            Some(entity) if matches!(entity.sort, Sort::Field { .. }) => Ok(entity.global),
            _ => {
                let entities = self.scope.entries().map(|entry| entry.1);
                let fields = entities.filter(|it| matches!(it.sort, Sort::Field { .. }));
                let hint = (self.elsewhere(reference, Namespace::Value))
                    .or_else(|| nearest(reference.name, fields.map(|it| it.global.name)));
                Err(ScopeError::NotField(reference, hint).at(reference.span))
            }
        }
    }

    /// A type constructor or a class, as `sort` says.
    pub(super) fn type_name(&mut self, reference: Reference, sort: Sort) -> Renamed<Global> {
        let (global, found) = match special(reference) {
            Some(global) => (global, Sort::Type),
            None => (self.entity(reference, Namespace::Type)).map(|it| (it.global, it.sort))?,
        };
        match found {
            _ if found == sort => Ok(*self.mentioned.push_mut(global)),
            Sort::Class => Err(ScopeError::ClassAsType(reference).at(reference.span)),
            _ => Err(ScopeError::TypeAsClass(reference).at(reference.span)),
        }
    }

    fn unbound(&self, reference: Reference, namespace: Namespace) -> Diagnostic {
        let Reference { name, span, .. } = reference;
        let is_capital = name
            .as_str()
            .starts_with(|c: char| c.is_uppercase() || c == ':');
        let (what, other, confusion) = match namespace {
            Namespace::Type => ("the type or class ", Namespace::Value, Hint::IsConstructor),
            Namespace::Value if is_capital => ("the constructor ", Namespace::Type, Hint::IsType),
            Namespace::Value => ("", Namespace::Type, Hint::IsType),
        };
        let confused = || self.scope.find(reference, other).ok()?.map(|_| confusion);
        let provided = || Some(Hint::Import((self.surroundings.provider)(name, namespace)?));
        let pasted = || {
            let odd = name
                .as_str()
                .chars()
                .find(|c| !c.is_ascii() && !c.is_alphanumeric());
            odd.map(|character| Hint::Character(describe(character)))
        };
        let hint = (self.elsewhere(reference, namespace))
            .or_else(|| self.unknown_qualifier(reference))
            .or_else(confused)
            .or_else(provided)
            .or_else(pasted)
            .or_else(|| self.near(reference, namespace));
        ScopeError::Unbound(what, reference, hint).at(span)
    }

    /// How to reach an entity of this very name that an imported module has.
    fn elsewhere(&self, reference: Reference, namespace: Namespace) -> Option<Hint> {
        let is_it = |it: &Entity| it.global.name == reference.name && it.namespace() == namespace;
        let entries = self.scope.entries().filter(|entry| is_it(&entry.1));
        let qualifiers = entries.map(|entry| entry.0);
        match qualifiers.min() {
            Some(qualifier) if qualifier == reference.qualifier => None,
            Some(qualifier) => Some(Hint::Near(
                Reference {
                    qualifier,
                    ..reference
                }
                .to_string(),
            )),
            None => {
                let mut imports = self.module.imports.iter().zip(self.surroundings.imports);
                let import =
                    imports.find(|(_, (_, exports))| exports.entities.iter().any(is_it))?;
                Some(Hint::LeftOut(import.0.module.name))
            }
        }
    }

    fn unknown_qualifier(&self, reference: Reference) -> Option<Hint> {
        let qualifier = reference.qualifier?;
        let is_known = self.scope.entries().any(|entry| entry.0 == Some(qualifier));
        (!is_known).then_some(Hint::Qualifier(qualifier))
    }

    /// A name in scope that is spelt nearly the same.
    fn near(&self, reference: Reference, namespace: Namespace) -> Option<Hint> {
        let Reference { qualifier, .. } = reference;
        let entries = self.scope.entries();
        let globals = entries.filter(|it| it.0 == qualifier && it.1.namespace() == namespace);
        let has_locals = qualifier.is_none() && namespace == Namespace::Value;
        let locals = self.variables.names().filter(|_| has_locals);
        let names = globals.map(|entry| entry.1.global.name).chain(locals);
        let name = nearest_name(reference.name, names)?;
        Some(Hint::Near(Reference { name, ..reference }.to_string()))
    }
}

fn special(reference: Reference) -> Option<Global> {
    Global::special(reference.unqualified()?.name)
}

fn nearest_name(name: Symbol, names: impl Iterator<Item = Symbol>) -> Option<Symbol> {
    let alike = names.filter(|&other| other != name && other.is_operator() == name.is_operator());
    let alike: Vec<_> = alike.map(Symbol::as_str).collect();
    lamella_source::nearest(&name.as_str(), alike.iter().map(|it| &**it)).map(Symbol::new)
}

pub fn nearest(name: Symbol, names: impl Iterator<Item = Symbol>) -> Option<Hint> {
    nearest_name(name, names).map(|near| Hint::Near(near.to_string()))
}
