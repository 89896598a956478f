//! Finds the modules of a program and resolves them in dependency order.
//!
//! An import is looked for in the search path, then among the libraries, and last beside the main
//! file. A program's module may therefore have a library's name. It then gets another identity,
//! so that a [`Global`](crate::name::Global) still names one entity.

mod error;
mod incremental;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use lamella_source::{Diagnostic, ReadError, Source, SourceMap, Span, deeper};
use rustc_hash::FxHashMap;

use self::error::ModuleError;
pub use self::incremental::Modules;
use crate::extension::Extension;
use crate::name::Symbol;
use crate::rename::{self, Exports, Namespace, Role, Surroundings, resolved};
use crate::symbol;
use crate::syntax::{self, ast};

/// What lies outside the front end.
pub trait Host {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError>;

    /// The names of the compiled libraries, the internal ones included.
    fn libraries(&self) -> &[&str];

    /// Those that a program may import.
    fn public_libraries(&self) -> Vec<&str> {
        let libraries = self.libraries().iter().copied();
        libraries
            .filter(|name| !name.starts_with("Lamella."))
            .collect()
    }

    /// The exports of a module that `libraries` names.
    fn exports(&self, library: Symbol) -> Exports;
}

#[derive(Debug)]
pub struct Resolved {
    pub module: resolved::Module,
    pub exports: Exports,
}

/// Resolves a program's own modules, each after those that it imports. The main one is the last,
/// and its file is the first that is added to `sources`. `search` holds the folders to look in
/// before the libraries: the current one, which is the empty path, and then those of `-i`.
pub fn resolve_program(
    main: Source,
    search: &[PathBuf],
    sources: &mut SourceMap,
    host: &dyn Host,
) -> Result<Vec<Resolved>, Diagnostic> {
    let mut driver = Driver::new(sources, host);
    driver.search = search;
    driver.home = Path::new(&main.name).parent().map(Path::to_owned);
    let module = driver.parse(main)?;
    let name = module.name.map_or(symbol!("Main"), |header| header.name);
    driver.resolve(name, module, Role::Main)?;
    Ok(driver.resolved)
}

/// Resolves the libraries, each after those that it imports.
pub fn resolve_libraries(
    files: Vec<Source>,
    sources: &mut SourceMap,
) -> Result<Vec<Resolved>, Diagnostic> {
    let mut driver = Driver::new(sources, &Nothing);
    let mut names = Vec::new();
    for file in files {
        let module = driver.parse(file)?;
        let name = module.name.map_or(symbol!("Main"), |header| header.name);
        driver.modules.insert(name, State::Parsed(Box::new(module)));
        names.push(name);
    }
    for name in names {
        let span = Span::NONE;
        driver.import(ast::Identifier { span, name })?;
    }
    Ok(driver.resolved)
}

/// The surroundings of the libraries, which have only the files that they include.
struct Nothing;

impl Host for Nothing {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        lamella_source::read(path)
    }

    fn libraries(&self) -> &[&str] {
        &[]
    }

    fn exports(&self, _: Symbol) -> Exports {
        Exports::default()
    }
}

struct Driver<'a> {
    sources: &'a mut SourceMap,
    host: &'a dyn Host,
    search: &'a [PathBuf],
    /// The folder of the main file.
    home: Option<PathBuf>,
    /// By the name that imports use.
    modules: FxHashMap<Symbol, State>,
    /// The modules whose imports are being resolved, outermost first.
    importers: Vec<Symbol>,
    resolved: Vec<Resolved>,
}

enum State {
    /// A library's source, which has not been reached yet.
    Parsed(Box<ast::Module>),
    Importing,
    /// Indexes `resolved`.
    Resolved(usize),
    Compiled(Exports),
}

impl State {
    /// The identity and the exports of the module that is imported as `name`, once it has them.
    fn interface<'s>(
        &'s self,
        name: Symbol,
        resolved: &'s [Resolved],
    ) -> Option<(Symbol, &'s Exports)> {
        match self {
            &State::Resolved(index) => {
                Some((resolved[index].module.name, &resolved[index].exports))
            }
            State::Compiled(exports) => Some((name, exports)),
            State::Parsed(_) | State::Importing => None,
        }
    }
}

impl<'a> Driver<'a> {
    fn new(sources: &'a mut SourceMap, host: &'a dyn Host) -> Driver<'a> {
        Driver {
            sources,
            host,
            search: &[],
            home: None,
            modules: FxHashMap::default(),
            importers: Vec::new(),
            resolved: Vec::new(),
        }
    }

    fn parse(&mut self, source: Source) -> Result<ast::Module, Diagnostic> {
        let (source, base) = self.sources.add(source)?;
        let beside = Path::new(&source.name).parent();
        let mut include = |name: &str| {
            let mut folders = beside
                .into_iter()
                .chain(self.search.iter().map(PathBuf::as_path));
            let bytes = folders.find_map(|folder| self.host.read(&folder.join(name)).ok())?;
            Some(Source::decode(name, &bytes).text)
        };
        let mut module = syntax::parse(source, base, &mut include)?;

        let (span, name) = (Span::new(base as usize, base as usize), symbol!("Prelude"));
        let mut mentions = module
            .name
            .into_iter()
            .chain(module.imports.iter().map(|it| it.module));
        if module.extensions.has(Extension::ImplicitPrelude) && !mentions.any(|it| it.name == name)
        {
            module.imports.push(ast::Import {
                module: ast::Identifier { span, name },
                ..ast::Import::everything(name)
            });
        }
        Ok(module)
    }

    fn resolve(&mut self, name: Symbol, module: ast::Module, role: Role) -> Result<(), Diagnostic> {
        self.modules.insert(name, State::Importing);
        self.importers.push(name);
        for import in &module.imports {
            deeper(|| self.import(import.module))?;
        }
        self.importers.pop();

        let interface = |import: &ast::Import| {
            let name = import.module.name;
            let interface = self.modules[&name].interface(name, &self.resolved);
            interface.expect("every import has been resolved")
        };
        let shadows = self.host.libraries().contains(&&*name.as_str());
        let surroundings = Surroundings {
            identity: if shadows {
                Symbol::new(&format!("{name}'"))
            } else {
                name
            },
            role,
            imports: &module.imports.iter().map(interface).collect::<Vec<_>>(),
            provider: &|name, namespace| self.provider(name, namespace),
        };
        let (module, exports) = rename::rename(&module, &surroundings)?;
        self.modules
            .insert(name, State::Resolved(self.resolved.len()));
        self.resolved.push(Resolved { module, exports });
        Ok(())
    }

    /// Sees to it that a module is resolved or compiled.
    fn import(&mut self, import: ast::Identifier) -> Result<(), Diagnostic> {
        let ast::Identifier { span, name } = import;
        let state = match self.modules.remove(&name) {
            Some(State::Parsed(module)) => return self.resolve(name, *module, Role::Library),
            Some(State::Importing) => {
                let cycle = self.importers.iter().skip_while(|&&other| other != name);
                return Err(ModuleError::Cycle(cycle.copied().collect()).at(span));
            }
            Some(state) => state,
            None if let Some(source) = self.find(import, self.search)? => {
                return self.load(import, source);
            }
            None if self.host.public_libraries().contains(&&*name.as_str()) => {
                State::Compiled(self.host.exports(name))
            }
            None if let Some(source) = self.find(import, self.home.as_slice())? => {
                return self.load(import, source);
            }
            None => {
                return Err(ModuleError::missing(name, self.host.public_libraries()).at(span));
            }
        };
        self.modules.insert(name, state);
        Ok(())
    }

    fn find(
        &self,
        import: ast::Identifier,
        folders: &[PathBuf],
    ) -> Result<Option<Source>, Diagnostic> {
        let stem = import.name.as_str().replace('.', "/");
        let paths = |folder: &PathBuf| ["hs", "lhs"].map(|it| folder.join(format!("{stem}.{it}")));
        for path in folders.iter().flat_map(paths) {
            let name = path.to_string_lossy();
            match self.host.read(&path) {
                Ok(bytes) => return Ok(Some(Source::decode(&name, &bytes))),
                Err(ReadError::Io(error))
                    if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
                Err(error) => {
                    return Err(ModuleError::Unreadable(name.into(), error).at(import.span));
                }
            }
        }
        Ok(None)
    }

    fn load(&mut self, import: ast::Identifier, source: Source) -> Result<(), Diagnostic> {
        let file = source.name.clone();
        let module = self.parse(source)?;
        match module.name {
            Some(header) if header.name == import.name => {
                self.resolve(import.name, module, Role::Imported)
            }
            Some(header) => Err(ModuleError::Misnamed(header.name, import.name).at(header.span)),
            None => Err(ModuleError::NoHeader(file, import.name).at(import.span)),
        }
    }

    /// The library with the shortest name that exports `name`.
    fn provider(&self, name: Symbol, namespace: Namespace) -> Option<Symbol> {
        let provides = |&library: &Symbol| {
            let mut entities = self.host.exports(library).entities.into_iter();
            entities.any(|entity| entity.global.name == name && entity.namespace() == namespace)
        };
        let providers = self
            .host
            .public_libraries()
            .into_iter()
            .map(Symbol::new)
            .filter(provides);
        providers.min_by_key(|&library| (library.as_str().len(), library))
    }
}
