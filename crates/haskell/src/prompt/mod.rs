//! A prompt: entries that are compiled one at a time, each seeing those before it.
//!
//! An entry becomes a module or a few, which import what was in scope. Their definitions hide earlier
//! ones, so nothing that has been checked ever changes. An entry that fails leaves no module behind.
//!
//! `statement` makes programs of expressions and of `pattern <- action`, `history` finds the earlier
//! statements that such a program must perform again, and `questions` answers `:type` and its kin.

mod history;
mod questions;
mod statement;

use std::path::PathBuf;

use lamella_source::{Diagnostic, Source, SourceMap, Span};

use self::history::History;
pub use self::questions::Alone;
pub use self::statement::{Ending, Evaluation};
use crate::compile::{Checked, Importable};
use crate::driver::{Host, Modules};
use crate::extension::{Extension, Extensions};
use crate::name::Symbol;
use crate::rename::Entity;
use crate::symbol;
use crate::syntax::{self, Entry, ast};

type Result<T> = std::result::Result<T, Diagnostic>;

pub struct Prompt<'l> {
    /// The text of every file and entry so far, which errors point into.
    pub sources: SourceMap,
    host: Importable<'l>,
    modules: Modules,
    /// The code of each of `modules`.
    checked: Checked,
    history: History,
    extensions: Extensions,
    /// The latest `default` declaration.
    defaults: Vec<(Span, Vec<ast::Type>)>,
    imports: Vec<ast::Import>,
    /// Whether the first of `imports` is a Prelude that nobody asked for.
    implies_prelude: bool,
    /// The modules of entries whose definitions are in scope, the latest last.
    layers: Vec<usize>,
    /// How many modules have been made. It numbers them.
    made: u32,
}

impl<'l> Prompt<'l> {
    pub const SOURCE_NAME: &'static str = "<prompt>";

    /// A prompt with the Prelude in scope. Modules are looked for in `search`, then in `libraries`.
    pub fn new(search: Vec<PathBuf>, libraries: &'l [u8]) -> Prompt<'l> {
        let host = Importable::open(libraries, &lamella_source::read);
        let mut modules = Modules::new(search);
        modules.provide(symbol!("Prelude"), host.exports(symbol!("Prelude")));
        modules.provide(
            statement::support(),
            host.exports(symbol!("Lamella.Prompt")),
        );
        let mut extensions = Extensions::default();
        extensions.set(Extension::ExtendedDefaultRules, true);
        extensions.set(Extension::MonomorphismRestriction, false);
        Prompt {
            sources: SourceMap::default(),
            host,
            modules,
            checked: Checked::default(),
            history: History::default(),
            extensions,
            defaults: Vec::new(),
            imports: vec![ast::Import::everything(symbol!("Prelude"))],
            implies_prelude: true,
            layers: Vec::new(),
            made: 0,
        }
    }

    /// Starts a new prompt in the top-level scope of a file, and gives the number of its modules.
    pub fn load(&mut self, file: Source) -> Result<usize> {
        let imports = self.attempt(|this| {
            let imports = this.modules.load(file, &mut this.sources, &this.host)?;
            this.check().map(|()| imports)
        });
        let imports = imports.map_err(|error| syntax::suspect(&self.sources, error))?;
        (self.imports, self.implies_prelude) = (imports, false);
        Ok(self.checked.code.len())
    }

    /// Switches an extension as a `LANGUAGE` pragma would.
    pub fn set_extension(&mut self, name: &str) -> Result<()> {
        let pragma = format!("{{-# LANGUAGE {name} #-}}");
        self.enter(&pragma, |_| Ending::Abandoned)
    }

    /// Takes every import of a module out of scope.
    pub fn forget_import(&mut self, module: &str) {
        self.imports.retain(|it| it.module.name.as_str() != module);
        self.implies_prelude &= module != "Prelude";
    }

    /// Whether the text is declarations or imports, which then belong together.
    pub fn is_declarations(&self, text: &str) -> bool {
        let entry = syntax::parse_entry(text, 0, self.extensions);
        matches!(entry, Ok((Entry::Declarations(_), _)))
    }

    /// Takes in declarations, or has `run` run a statement.
    pub fn enter(&mut self, text: &str, run: impl FnOnce(Evaluation) -> Ending) -> Result<()> {
        let (entry, extensions) = self.parse(text)?;
        self.extensions = extensions;
        self.attempt(|this| match entry {
            Entry::Declarations(module) => this.declare(*module),
            Entry::Bind(pattern, action) => this.statement(Some(pattern), action, run),
            Entry::Expression(expression) => this.statement(None, expression, run),
        })
    }

    fn parse(&mut self, text: &str) -> Result<(Entry, Extensions)> {
        let source = Source::decode(Self::SOURCE_NAME, text.as_bytes());
        let (source, base) = self.sources.add(source)?;
        syntax::parse_entry(&source.text, base, self.extensions)
    }

    fn declare(&mut self, mut module: ast::Module) -> Result<()> {
        let imports = std::mem::take(&mut module.imports);
        let names_prelude = imports
            .iter()
            .any(|it| it.module.name == symbol!("Prelude"));
        let replaces = names_prelude && self.implies_prelude;
        let (earlier, defaults) = (self.imports.clone(), module.defaults.clone());
        self.imports.drain(..usize::from(replaces));
        self.imports.extend(imports);
        match self.add(module, &[]) {
            Ok(index) => self.expose(index),
            Err(error) => {
                self.imports = earlier;
                return Err(error);
            }
        }
        self.implies_prelude &= !replaces;
        if !defaults.is_empty() {
            self.defaults = defaults;
        }
        Ok(())
    }

    /// Runs `body`, and forgets the modules that it added if it fails.
    fn attempt<R>(&mut self, body: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        let count = self.checked.code.len();
        body(self).inspect_err(|_| self.truncate(count))
    }

    fn truncate(&mut self, count: usize) {
        for forgotten in self.modules.resolved.iter().skip(count) {
            self.checked.interfaces.remove(&forgotten.module.name);
        }
        self.modules.truncate(count);
        self.checked.code.truncate(count);
        self.history.truncate(count);
    }

    /// Checks a module that sees what is in scope and the modules `also`, and gives its index.
    fn add(&mut self, mut module: ast::Module, also: &[usize]) -> Result<usize> {
        self.made += 1;
        let name = Symbol::entry(self.made);
        let layers = self.layers.iter().chain(also);
        let layers = layers.map(|&index| ast::Import::everything(self.name(index)));
        module
            .imports
            .extend(self.imports.iter().cloned().chain(layers));
        module.name = Some(ast::Import::everything(name).module);
        module.extensions = self.extensions;
        if module.defaults.is_empty() {
            module.defaults.clone_from(&self.defaults);
        }
        self.attempt(|this| {
            this.modules
                .add(name, module, &mut this.sources, &this.host)?;
            // From here on imports only make instances visible. Were the other entries kept among
            // them, each entry would take longer to check than the last.
            let imports = this.instance_modules();
            let added = this
                .modules
                .resolved
                .last_mut()
                .expect("one has been added");
            added.module.imports = imports;
            this.check().map(|()| this.checked.code.len() - 1)
        })
    }

    fn check(&mut self) -> Result<()> {
        let count = self.checked.code.len();
        let unchecked = &mut self.modules.resolved[count..];
        self.checked.extend(unchecked, Some(&self.host))?;
        for index in count..self.checked.code.len() {
            self.history
                .add(self.name(index), &self.checked.code[index]);
        }
        Ok(())
    }

    fn name(&self, index: usize) -> Symbol {
        self.modules.resolved[index].module.name
    }

    fn definitions(&self, index: usize) -> &[Entity] {
        &self.modules.resolved[index].exports.entities
    }

    fn has_instances(&self, index: usize) -> bool {
        !self.modules.resolved[index].module.instances.is_empty()
    }

    /// The modules that bring instances into scope.
    fn instance_modules(&self) -> Vec<Symbol> {
        let imports = self.imports.iter();
        let imports = imports.filter_map(|it| Some(self.modules.exports(it.module.name)?.0));
        let layers = self.layers.iter().filter(|&&it| self.has_instances(it));
        let layers = layers.map(|&it| self.name(it));
        imports.chain(layers).chain([symbol!("Prelude")]).collect()
    }

    /// Brings a module's definitions into scope, and drops the layers that it hides wholly.
    fn expose(&mut self, index: usize) {
        let key = |entity: &Entity| (entity.global.name, entity.namespace());
        let new: Vec<_> = self.definitions(index).iter().map(key).collect();
        let mut layers = std::mem::take(&mut self.layers);
        layers.retain(|&layer| {
            let mut old = self.definitions(layer).iter();
            self.has_instances(layer) || old.any(|it| !new.contains(&key(it)))
        });
        layers.push(index);
        self.layers = layers;
    }
}
