//! The top-level scope of a module: what it imports and what it defines (Report, chapter 5).
//!
//! A name may stand for several entities. That is an error only where the name is used.

use lamella_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Hint, ScopeError};
use super::lookup::nearest;
use super::pattern::variables;
use super::{Entity, Exports, Namespace, Renamed, Renamer, Sort, Surroundings};
use crate::name::{Fixity, Global, Symbol};
use crate::symbol;
use crate::syntax::ast::*;

/// A qualifier, a name and a namespace.
type Key = (Option<Symbol>, Symbol, Namespace);

#[derive(Default)]
pub struct Scope {
    /// What each name stands for, and anything else that it stands for.
    names: FxHashMap<Key, (Entity, Vec<Entity>)>,
    /// The constructors, fields and methods that are in scope under any name.
    children: FxHashMap<Global, Vec<Entity>>,
    own: Vec<Entity>,
    definitions: FxHashMap<(Symbol, Namespace), (Span, usize)>,
}

impl Scope {
    pub fn new(module: &Module, surroundings: &Surroundings) -> Renamed<Scope> {
        let mut scope = Scope::default();
        let mut everything = Vec::new();
        for (import, (_, exports)) in module.imports.iter().zip(surroundings.imports) {
            let qualifier = import.alias.unwrap_or(import.module.name);
            for entity in imported(import, exports)? {
                scope.add(Some(qualifier), entity);
                if !import.is_qualified {
                    scope.add(None, entity);
                }
                everything.push(entity);
            }
        }
        scope.define_all(module, surroundings.identity)?;
        for entity in scope.own.clone() {
            scope.add(Some(written_name(module)), entity);
            scope.add(None, entity);
            everything.push(entity);
        }
        let mut seen = FxHashSet::default();
        for entity in everything {
            if let Some(parent) = entity.parent().filter(|_| seen.insert(entity.global)) {
                scope.children.entry(parent).or_default().push(entity);
            }
        }
        Ok(scope)
    }

    fn add(&mut self, qualifier: Option<Symbol>, entity: Entity) {
        let key = (qualifier, entity.global.name, entity.namespace());
        let (first, others) = self.names.entry(key).or_insert((entity, Vec::new()));
        let is_it = |other: &Entity| other.global == entity.global;
        if !is_it(first) && !others.iter().any(is_it) {
            match entity.global.module.is_entry() {
                // What is defined at a prompt hides all that came before it.
                true => (*first, *others) = (entity, Vec::new()),
                false => others.push(entity),
            }
        }
    }

    fn define_all(&mut self, module: &Module, identity: Symbol) -> Renamed<()> {
        let mut define = |name: Identifier, sort| self.define(identity, name, sort);
        let mut fixities: Vec<_> = module.declarations.fixities.iter().collect();
        for declaration in &module.types {
            let parent = declaration.name.name;
            match &declaration.definition {
                Definition::Synonym(_) => define(declaration.name, Sort::Type)?,
                Definition::Data { constructors, .. } => {
                    define(declaration.name, Sort::Type)?;
                    // The last constructor to have each label.
                    let mut labels = FxHashMap::default();
                    for (index, constructor) in constructors.iter().enumerate() {
                        define(constructor.name, constructor_sort(parent, constructor))?;
                        for label in constructor.fields.iter().filter_map(|field| field.label) {
                            if labels
                                .insert(label.name, index)
                                .is_none_or(|it| it == index)
                            {
                                define(label, Sort::Field { parent })?;
                            }
                        }
                    }
                }
                Definition::Class(_, body) => {
                    define(declaration.name, Sort::Class)?;
                    for &(method, _) in &body.signatures {
                        define(method, Sort::Method { parent })?;
                    }
                    fixities.extend(&body.fixities);
                }
            }
        }
        for foreign in &module.foreigns {
            define(foreign.name, Sort::Variable)?;
        }
        let mut synonyms = FxHashSet::default();
        for &PatternSynonym {
            name,
            arity,
            has_builder,
        } in &module.synonyms
        {
            define(
                name,
                Sort::Synonym {
                    parent: None,
                    arity,
                    has_builder,
                },
            )?;
            synonyms.extend([name.name, PatternSynonym::matcher(name.name)]);
        }
        for binding in &module.declarations.bindings {
            match binding {
                Binding::Function(name, _) if synonyms.contains(&name.name) => {}
                Binding::Function(name, _) => define(*name, Sort::Variable)?,
                Binding::Pattern(_, pattern, _) => {
                    for name in variables(pattern, &|_, _| Vec::new()) {
                        define(name, Sort::Variable)?;
                    }
                }
            }
        }

        let mut fixed = FxHashSet::default();
        for &(Identifier { span, name }, fixity) in fixities {
            let key = |namespace| self.definitions.get(&(name, namespace));
            let Some(&(_, index)) = key(Namespace::Value).or(key(Namespace::Type)) else {
                return Err(ScopeError::LoneFixity(name).at(span));
            };
            if !fixed.insert(name) {
                return Err(ScopeError::Second("fixity declaration", name).at(span));
            }
            self.own[index].fixity = fixity;
        }
        Ok(())
    }

    fn define(&mut self, module: Symbol, identifier: Identifier, sort: Sort) -> Renamed<()> {
        let Identifier { span, name } = identifier;
        if Global::special(name).is_some() {
            return Err(ScopeError::BuiltIn(name).at(span));
        }
        let entity = Entity {
            global: Global { module, name },
            sort,
            fixity: Fixity::default(),
        };
        let key = (name, entity.namespace());
        if let Some((other, index)) = self.definitions.insert(key, (span, self.own.len())) {
            let later = if other.start > span.start {
                other
            } else {
                span
            };
            let are_variables = sort == Sort::Variable && self.own[index].sort == sort;
            let hint = are_variables.then_some(Hint::Equations);
            return Err(ScopeError::Duplicate(name, hint).at(later));
        }
        self.own.push(entity);
        Ok(())
    }

    /// Where the module defines a value.
    pub fn definition(&self, name: Symbol) -> Option<Span> {
        Some(self.definitions.get(&(name, Namespace::Value))?.0)
    }

    /// The names of the module's own variables.
    pub fn defined(&self) -> impl Iterator<Item = Symbol> {
        let variables = self.own.iter().filter(|it| it.sort == Sort::Variable);
        variables.map(|it| it.global.name)
    }

    /// The fixity of a value that the module defines.
    pub fn own_fixity(&self, name: Symbol) -> Fixity {
        let definition = self.definitions.get(&(name, Namespace::Value));
        definition.map_or(Fixity::default(), |&(_, index)| self.own[index].fixity)
    }

    /// The one entity that a name stands for, if there is any.
    pub fn find(&self, reference: Reference, namespace: Namespace) -> Renamed<Option<Entity>> {
        match self
            .names
            .get(&(reference.qualifier, reference.name, namespace))
        {
            None => Ok(None),
            Some((only, others)) if others.is_empty() => Ok(Some(*only)),
            Some((first, others)) => {
                let origin = |entity: &Entity| {
                    let modules = self.qualifiers(entity.global, namespace);
                    modules.min().unwrap_or(entity.global.module)
                };
                let error = ScopeError::Ambiguous(reference, origin(first), origin(&others[0]));
                Err(error.at(reference.span))
            }
        }
    }

    /// The qualifiers under which an entity is in scope.
    fn qualifiers(&self, global: Global, namespace: Namespace) -> impl Iterator<Item = Symbol> {
        self.entries()
            .filter(move |(_, entity)| entity.global == global && entity.namespace() == namespace)
            .filter_map(|(qualifier, _)| qualifier)
    }

    /// Every entity, once for each qualifier that it has and once if it needs none.
    pub fn entries(&self) -> impl Iterator<Item = (Option<Symbol>, Entity)> {
        self.names.iter().flat_map(|(key, (first, others))| {
            let entities = std::iter::once(first).chain(others);
            entities.map(|&entity| (key.0, entity))
        })
    }

    pub fn children(&self, parent: Global) -> &[Entity] {
        self.children.get(&parent).map_or(&[], Vec::as_slice)
    }

    fn is_unqualified(&self, entity: Entity) -> bool {
        let found = self
            .names
            .get(&(None, entity.global.name, entity.namespace()));
        found.is_some_and(|(first, others)| *first == entity || others.contains(&entity))
    }
}

fn constructor_sort(parent: Symbol, constructor: &Constructor) -> Sort {
    let labels = constructor.fields.iter().filter_map(|field| field.label);
    let labels: Vec<_> = labels.map(|label| label.name.to_string()).collect();
    let labels = (!labels.is_empty()).then(|| Symbol::new(&labels.join(" ")));
    Sort::Constructor { parent, labels }
}

fn written_name(module: &Module) -> Symbol {
    module.name.map_or(symbol!("Main"), |header| header.name)
}

/// The entities that an import declaration brings in.
pub fn imported(import: &Import, exports: &Exports) -> Renamed<Vec<Entity>> {
    let (Selection::Only(items) | Selection::Hiding(items)) = &import.selection;
    let is_hiding = matches!(import.selection, Selection::Hiding(_));
    let (mut by_name, mut by_parent) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
    for &entity in exports.entities.iter().filter(|_| !items.is_empty()) {
        by_name.insert((entity.global.name, entity.namespace()), entity);
        by_parent.entry(entity.parent()).or_default().push(entity);
    }

    let mut listed = Vec::new();
    for item in items {
        let (reference, namespace, children) = parts(item);
        let value = by_name.get(&(reference.name, Namespace::Value));
        // Unlike any other list, a hiding list may name a constructor by itself.
        if is_hiding && matches!(children, Children::None) {
            listed.extend(value);
        }
        match by_name.get(&(reference.name, namespace)) {
            Some(&entity) => {
                let family = by_parent
                    .get(&Some(entity.global))
                    .map_or(&[][..], Vec::as_slice);
                listed.push(entity);
                listed.extend(select(reference, children, family)?);
            }
            None if is_hiding => {}
            None => {
                let names = exports
                    .entities
                    .iter()
                    .filter(|it| it.namespace() == namespace);
                let hint = match value.and_then(Entity::parent) {
                    Some(parent) => Some(Hint::Child(parent.name, reference.name)),
                    None => nearest(reference.name, names.map(|it| it.global.name)),
                };
                let error = ScopeError::NotExported(import.module.name, reference.name, hint);
                return Err(error.at(reference.span));
            }
        }
    }
    if !is_hiding {
        return Ok(listed);
    }
    let key = |entity: &Entity| (entity.global.name, entity.namespace());
    let hidden: FxHashSet<_> = listed.iter().map(key).collect();
    let entities = exports.entities.iter().copied();
    Ok(entities.filter(|it| !hidden.contains(&key(it))).collect())
}

fn parts(item: &Item) -> (Reference, Namespace, &Children) {
    match item {
        Item::Variable(reference) => (*reference, Namespace::Value, &Children::None),
        Item::Type(reference, children) => (*reference, Namespace::Type, children),
    }
}

/// Those of a type's or a class's `family` that an item lists.
fn select(parent: Reference, children: &Children, family: &[Entity]) -> Renamed<Vec<Entity>> {
    let names = match children {
        Children::None => return Ok(Vec::new()),
        Children::All => return Ok(family.to_vec()),
        Children::Listed(names) => names,
    };
    let by_name: FxHashMap<_, _> = family.iter().map(|&it| (it.global.name, it)).collect();
    let mut selected = Vec::new();
    for &Identifier { span, name } in names {
        match by_name.get(&name) {
            Some(&child) => selected.push(child),
            None if name.as_str() == ".." => selected.extend(family),
            None => {
                let hint = nearest(name, by_name.keys().copied());
                return Err(ScopeError::NotChild(name, parent.name, hint).at(span));
            }
        }
    }
    Ok(selected)
}

impl Renamer<'_> {
    pub(super) fn exports(&self) -> Renamed<Exports> {
        let Some(list) = &self.module.exports else {
            let entities = self.scope.own.clone();
            return Ok(Exports { entities });
        };
        let (mut entities, mut seen) = (Vec::new(), FxHashMap::default());
        for export in list {
            let (span, exported) = match export {
                Export::Item(item) => (parts(item).0.span, self.exported_item(item)?),
                Export::Module(module) => (module.span, self.exported_module(*module)?),
            };
            for entity in exported {
                let Global { module, name } = entity.global;
                match seen.insert((name, entity.namespace()), module) {
                    None => entities.push(entity),
                    Some(other) if other == module => {}
                    Some(_) => return Err(ScopeError::ExportClash(name).at(span)),
                }
            }
        }
        Ok(Exports { entities })
    }

    fn exported_item(&self, item: &Item) -> Renamed<Vec<Entity>> {
        let (reference, namespace, children) = parts(item);
        if self.scope.find(reference, namespace)?.is_none()
            && let Some(value) = self.scope.find(reference, Namespace::Value)?
            && let Some(parent) = value.parent()
        {
            let hint = Some(Hint::Child(parent.name, reference.name));
            return Err(ScopeError::Unbound("the type ", reference, hint).at(reference.span));
        }
        let entity = self.entity(reference, namespace)?;
        let mut family = self.scope.children(entity.global).to_vec();
        if let Children::Listed(names) = children {
            family.extend(
                names
                    .iter()
                    .filter_map(|&name| self.bundled(name, entity.global)),
            );
        }
        let mut entities = select(reference, children, &family)?;
        entities.insert(0, entity);
        Ok(entities)
    }

    /// The pattern synonym of this name, as a child of the type that it is exported with.
    fn bundled(&self, name: Identifier, ty: Global) -> Option<Entity> {
        let mut entity = self.scope.find(name.into(), Namespace::Value).ok()??;
        let Sort::Synonym { parent, .. } = &mut entity.sort else {
            return None;
        };
        *parent = Some(ty);
        Some(entity)
    }

    /// All that is in scope both as `M.x` and as `x`.
    fn exported_module(&self, Identifier { span, name }: Identifier) -> Renamed<Vec<Entity>> {
        let mut imports = self.module.imports.iter();
        if name != written_name(self.module)
            && !imports.any(|import| import.alias.unwrap_or(import.module.name) == name)
        {
            return Err(ScopeError::NotImported(name).at(span));
        }
        let entries = self.scope.entries().filter(|entry| entry.0 == Some(name));
        let entities = entries.map(|entry| entry.1);
        Ok(entities
            .filter(|&it| self.scope.is_unqualified(it))
            .collect())
    }
}
