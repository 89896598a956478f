//! The modules of a prompt, which are resolved one after another and may be taken back.

use std::path::{Path, PathBuf};

use lamella_source::{Diagnostic, Source, SourceMap};
use rustc_hash::FxHashMap;

use super::{Driver, Host, Resolved, State};
use crate::name::Symbol;
use crate::rename::{Exports, Role};
use crate::symbol;
use crate::syntax::ast;

#[derive(Default)]
pub struct Modules {
    search: Vec<PathBuf>,
    home: Option<PathBuf>,
    states: FxHashMap<Symbol, State>,
    /// Each after those that it imports.
    pub resolved: Vec<Resolved>,
}

impl Modules {
    pub fn new(search: Vec<PathBuf>) -> Modules {
        Modules {
            search,
            ..Modules::default()
        }
    }

    /// Lets `name` import these.
    pub fn provide(&mut self, name: Symbol, exports: Exports) {
        self.states.insert(name, State::Compiled(exports));
    }

    fn drive<R>(
        &mut self,
        sources: &mut SourceMap,
        host: &dyn Host,
        body: impl FnOnce(&mut Driver) -> R,
    ) -> R {
        let mut driver = Driver {
            search: &self.search,
            home: self.home.clone(),
            modules: std::mem::take(&mut self.states),
            resolved: std::mem::take(&mut self.resolved),
            ..Driver::new(sources, host)
        };
        let result = body(&mut driver);
        (self.states, self.resolved) = (driver.modules, driver.resolved);
        result
    }

    /// Resolves a file, and gives the imports that bring all of its top-level scope into another.
    pub fn load(
        &mut self,
        file: Source,
        sources: &mut SourceMap,
        host: &dyn Host,
    ) -> Result<Vec<ast::Import>, Diagnostic> {
        self.home = Path::new(&file.name).parent().map(Path::to_owned);
        self.drive(sources, host, |driver| {
            let mut module = driver.parse(file)?;
            let name = module.name.map_or(symbol!("Main"), |header| header.name);
            let imports = [&module.imports[..], &[ast::Import::everything(name)]].concat();
            module.exports = None;
            driver.resolve(name, module, Role::Imported)?;
            Ok(imports)
        })
    }

    /// Resolves a module that has no file, and any that it is the first to import.
    pub fn add(
        &mut self,
        name: Symbol,
        module: ast::Module,
        sources: &mut SourceMap,
        host: &dyn Host,
    ) -> Result<(), Diagnostic> {
        self.drive(sources, host, |it| it.resolve(name, module, Role::Entry))
    }

    /// Forgets all but the first `count` modules, and any that failed.
    pub fn truncate(&mut self, count: usize) {
        self.resolved.truncate(count);
        self.states.retain(|_, state| match *state {
            State::Resolved(index) => index < count,
            State::Compiled(_) => true,
            State::Parsed(_) | State::Importing => false,
        });
    }

    /// The identity and the exports of a module that has been imported.
    pub fn exports(&self, name: Symbol) -> Option<(Symbol, &Exports)> {
        self.states.get(&name)?.interface(name, &self.resolved)
    }
}
