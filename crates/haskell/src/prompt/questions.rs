//! What can be asked at a prompt without running anything. No question changes what is in scope.

use std::collections::BTreeMap;

use lamella_source::{Diagnostic, Span};
use lamella_stg::Program;
use rustc_hash::FxHashSet;

use super::statement::{self, is_spellable};
use super::{Prompt, Result};
use crate::driver::Host;
use crate::extension::Extension;
use crate::lower::Start;
use crate::name::{Fixity, Global, Symbol};
use crate::rename::{self, Entity, Namespace, Sort};
use crate::syntax::Entry;
use crate::types::{Inspector, prefix};

/// What each name stands for, as it would be written. Types come before values.
type Scope = BTreeMap<String, Vec<Entity>>;

/// A program whose `main` performs an action, or is a value.
pub enum Alone {
    Action(Program),
    Value(Program),
}

impl Prompt<'_> {
    pub(super) fn inspect<R>(&self, body: impl FnOnce(&mut Inspector) -> R) -> R {
        let interfaces = |name| self.checked.interface(name, Some(&self.host));
        body(&mut Inspector::new(&self.instance_modules(), &interfaces))
    }

    /// Runs `body`, and forgets the modules that it added.
    fn briefly<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let count = self.checked.code.len();
        let result = body(self);
        self.truncate(count);
        result
    }

    /// Runs `body` on the index of a module that holds the expression, and on its name there.
    fn with_expression<R>(
        &mut self,
        text: &str,
        body: impl FnOnce(&Self, usize, Global) -> Result<R>,
    ) -> Result<R> {
        let Entry::Expression(expression) = self.parse(text)?.0 else {
            return Err(Diagnostic::new(
                "expected an expression, found a definition",
            ));
        };
        self.briefly(|this| {
            let index = this.add_entry(expression)?;
            body(this, index, this.global(index, statement::entry()))
        })
    }

    pub fn type_of(&mut self, text: &str) -> Result<String> {
        self.with_expression(text, |this, _, entry| this.inspect(|it| it.type_of(entry)))
    }

    /// An expression as a program that does nothing else, so that its steps can be shown.
    pub fn alone(&mut self, text: &str) -> Result<Alone> {
        let extensions = self.extensions;
        self.extensions
            .set(Extension::MonomorphismRestriction, true);
        let alone = self.with_expression(text, |this, index, entry| {
            if !this.history.needed(index).is_empty() {
                let refusal = Diagnostic::new("the result of an earlier action cannot be traced");
                return Err(refusal.help("define the value with `=` in place of `<-`"));
            }
            let link = |start| this.host.link(&this.checked.code, start, &this.sources);
            Ok(match this.inspect(|it| it.is_action(entry))? {
                true => Alone::Action(link(Start::Perform(entry))),
                false => Alone::Value(link(Start::Evaluate(entry))),
            })
        });
        self.extensions = extensions;
        alone
    }

    pub fn kind_of(&mut self, text: &str) -> Result<String> {
        let named = self.scope().remove(text).unwrap_or_default();
        if let Some(entity) = named.iter().find(|it| it.namespace() == Namespace::Type) {
            return self.inspect(|it| it.kind_of(entity.global));
        }
        let Entry::Declarations(module) = self.parse(&format!("type T' = {text}"))?.0 else {
            unreachable!("no statement starts with `type`")
        };
        self.briefly(|this| {
            let index = this.add(*module, &[])?;
            this.inspect(|it| it.kind_of(this.global(index, Symbol::new("T'"))))
        })
    }

    /// The declaration of each thing that has this name, with its fixity and its instances.
    pub fn info(&self, name: &str) -> Result<String> {
        let scope = self.scope();
        let bare = name.trim_matches(['(', ')', '`']);
        let Some(entities) = scope.get(bare) else {
            let names = scope.keys().map(String::as_str);
            let others = [Global::list(), Global::cons(), Global::function()];
            let tuples = (0..=Global::MAX_TUPLE)
                .filter(|&it| it != 1)
                .map(Global::tuple);
            let mut built_ins = others.into_iter().chain(tuples);
            return match built_ins.find(|it| [name, bare].contains(&&*it.name.as_str())) {
                Some(built_in) => self.info_of_built_in(built_in, &scope),
                None => Err(Diagnostic::unbound(Span::NONE, name, names)),
            };
        };
        let mut lines = Vec::new();
        for entity in entities {
            let parent = entity.parent();
            if entities
                .iter()
                .any(|it| Some(it.global) == parent && it.sort == Sort::Type)
            {
                continue;
            }
            lines.extend(self.describe(std::slice::from_ref(entity), &scope)?);
            if let Some(parent) = parent {
                lines.push(format!("  -- from {}", parent.name));
            }
            if entity.fixity != Fixity::default() {
                let name = entity.global.name;
                let quote = if name.is_operator() { "" } else { "`" };
                lines.push(format!("{} {quote}{name}{quote}", entity.fixity));
            }
            if entity.namespace() == Namespace::Type {
                lines.extend(self.instances(entity.global, &scope));
            }
        }
        Ok(lines.join("\n"))
    }

    fn info_of_built_in(&self, name: Global, scope: &Scope) -> Result<String> {
        if name == Global::cons() {
            return Ok(self.inspect(|it| it.signature(name))? + "\ninfixr 5 :");
        }
        let kind = self.inspect(|it| it.kind_of(name))?;
        let heading = format!("type {} :: {kind}", prefix(name.name));
        Ok([vec![heading], self.instances(name, scope)]
            .concat()
            .join("\n"))
    }

    fn instances(&self, name: Global, scope: &Scope) -> Vec<String> {
        let visible = visible(scope, Namespace::Type);
        self.inspect(|it| it.instances(name, &|global| visible.contains(&global)))
    }

    /// A declaration or a signature for each entity, but for those that their parent's shows.
    fn describe(&self, entities: &[Entity], scope: &Scope) -> Result<Vec<String>> {
        let mut visible = visible(scope, Namespace::Value);
        let values = entities
            .iter()
            .filter(|it| it.namespace() == Namespace::Value);
        visible.extend(values.map(|it| it.global));
        let is_shown = |entity: &&Entity| {
            let mut types = entities
                .iter()
                .filter(|it| it.namespace() == Namespace::Type);
            is_spellable(entity.global.name) && !types.any(|it| Some(it.global) == entity.parent())
        };
        self.inspect(|inspector| {
            let describe = |entity: &Entity| match entity.namespace() {
                Namespace::Type => {
                    inspector.declaration(entity.global, &|it| visible.contains(&it))
                }
                Namespace::Value => inspector.signature(entity.global),
            };
            entities.iter().filter(is_shown).map(describe).collect()
        })
    }

    /// What a module exports, or else all that the loaded file and the entries define.
    pub fn browse(&mut self, module: Option<&str>) -> Result<Vec<String>> {
        let scope = self.scope();
        let Some(module) = module else {
            let imports = self.imports.iter().map(|it| it.module.name);
            let own = (0..self.checked.code.len()).filter(|&it| {
                self.layers.contains(&it) || imports.clone().any(|name| name == self.name(it))
            });
            let mut entities: Vec<_> = own.flat_map(|it| self.definitions(it)).copied().collect();
            entities.retain(|it| {
                scope
                    .get(&*it.global.name.as_str())
                    .is_some_and(|all| all.contains(it))
            });
            return self.describe(&entities, &scope);
        };
        let Entry::Declarations(importer) = self.parse(&format!("import {module}"))?.0 else {
            unreachable!("no statement starts with `import`")
        };
        self.briefly(|this| {
            let name = importer.imports[0].module.name;
            this.add(*importer, &[])?;
            let exports = this.modules.exports(name).expect("it has been imported").1;
            this.describe(&exports.entities, &scope)
        })
    }

    /// Every name in scope.
    pub fn names(&self) -> Vec<String> {
        self.scope().into_keys().collect()
    }

    /// The libraries that can be imported.
    pub fn libraries(&self) -> Vec<String> {
        self.host
            .public_libraries()
            .into_iter()
            .map(str::to_owned)
            .collect()
    }

    fn scope(&self) -> Scope {
        let mut scope = Scope::new();
        let mut add = |name: String, entity: Entity, hides: bool| {
            let all = scope.entry(name).or_default();
            all.retain(|it| {
                it.namespace() != entity.namespace() || !hides && it.global != entity.global
            });
            all.push(entity);
            all.sort_by_key(|it| it.namespace() == Namespace::Value);
        };
        for import in &self.imports {
            let exports = self.modules.exports(import.module.name);
            let entities = exports.and_then(|it| rename::imported(import, it.1).ok());
            for entity in entities.unwrap_or_default() {
                let (qualifier, name) = (
                    import.alias.unwrap_or(import.module.name),
                    entity.global.name,
                );
                add(format!("{qualifier}.{name}"), entity, false);
                if !import.is_qualified {
                    add(name.to_string(), entity, false);
                }
            }
        }
        for &entity in self.layers.iter().flat_map(|&it| self.definitions(it)) {
            add(entity.global.name.to_string(), entity, true);
        }
        scope.retain(|_, entities| is_spellable(entities[0].global.name));
        scope
    }
}

fn visible(scope: &Scope, namespace: Namespace) -> FxHashSet<Global> {
    let entities = scope.values().flatten();
    let entities = entities.filter(|it| it.namespace() == namespace);
    entities.map(|it| it.global).collect()
}
