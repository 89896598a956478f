//! The phases in order: for the libraries when Lamella is built, and for a program when it is run.

use std::path::{Path, PathBuf};

use lamella_source::{Diagnostic, ReadError, Source, SourceMap, Span};
use lamella_stg::Program;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::driver::{self, Host, Resolved};
use crate::lower::{self, Archive, Start};
use crate::name::Symbol;
use crate::rename::Exports;
use crate::{core, derive, symbols, syntax, types};

/// The compiled libraries. Opening them decodes only the tables of contents.
#[derive(Serialize, Deserialize)]
struct Libraries<'a> {
    #[serde(borrow)]
    names: Vec<&'a str>,
    /// For each of `names`, its encoded exports and types.
    interfaces: Vec<[&'a [u8]; 2]>,
    code: &'a [u8],
}

impl<'a> Libraries<'a> {
    fn interface(&self, module: Symbol) -> Option<[&'a [u8]; 2]> {
        let name = module.as_str();
        let index = self.names.iter().position(|&it| name == it)?;
        Some(self.interfaces[index])
    }
}

/// Gives the contents of a module's file, or of one that it includes.
pub type Read<'a> = &'a dyn Fn(&Path) -> Result<Vec<u8>, ReadError>;

/// All that a program can import.
pub(crate) struct Importable<'a> {
    libraries: Libraries<'a>,
    read: Read<'a>,
}

impl<'a> Importable<'a> {
    pub fn open(libraries: &'a [u8], read: Read<'a>) -> Importable<'a> {
        let libraries = postcard::from_bytes(libraries).expect("this build wrote the libraries");
        Importable { libraries, read }
    }

    pub fn link(&self, code: &[core::Module], start: Start, sources: &SourceMap) -> Program {
        let archive = Archive::open(self.libraries.code);
        lower::link(code, start, &archive, &|span| locate(sources, span))
    }
}

impl Host for Importable<'_> {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        (self.read)(path)
    }

    fn libraries(&self) -> &[&str] {
        &self.libraries.names
    }

    fn exports(&self, library: Symbol) -> Exports {
        let exports = self
            .libraries
            .interface(library)
            .map(|it| postcard::from_bytes(it[0]));
        exports
            .and_then(Result::ok)
            .expect("this build wrote the exports")
    }
}

/// Modules after type checking.
#[derive(Default)]
pub(crate) struct Checked {
    pub code: Vec<core::Module>,
    pub interfaces: FxHashMap<Symbol, Vec<u8>>,
}

impl Checked {
    /// The types of one of these modules, or else of a library.
    pub fn interface<'a>(&'a self, name: Symbol, host: Option<&'a Importable>) -> Option<&'a [u8]> {
        match self.interfaces.get(&name) {
            Some(own) => Some(own),
            None => Some(host?.libraries.interface(name)?[1]),
        }
    }

    pub fn extend(
        &mut self,
        modules: &mut [Resolved],
        host: Option<&Importable>,
    ) -> Result<(), Diagnostic> {
        for Resolved { module, .. } in modules {
            derive::derive(module)?;
            let (code, interface) = types::check(module, &|name| self.interface(name, host))?;
            self.code.push(code);
            self.interfaces.insert(module.name, interface);
        }
        Ok(())
    }
}

/// A span as GHC writes it in a run-time error.
fn locate(sources: &SourceMap, span: Span) -> String {
    let last = span.end.saturating_sub(1).max(span.start);
    match (sources.position(span.start), sources.position(last)) {
        (Some(a), Some(b)) if a == b => format!("{}:{}:{}", a.file, a.line, a.column),
        (Some(a), Some(b)) if a.line == b.line => {
            format!("{}:{}:{}-{}", a.file, a.line, a.column, b.column)
        }
        (Some(a), Some(b)) => format!(
            "{}:({},{})-({},{})",
            a.file, a.line, a.column, b.line, b.column
        ),
        _ => "<no location>".to_owned(),
    }
}

/// Compiles the libraries, whose foreign imports name globals of `primitives`, for [`compile`].
pub fn compile_libraries(
    files: Vec<Source>,
    primitives: Program,
    sources: &mut SourceMap,
) -> Result<Vec<u8>, Diagnostic> {
    let mut modules = driver::resolve_libraries(files, sources)?;
    let mut checked = Checked::default();
    checked.extend(&mut modules, None)?;
    let code = lower::archive(primitives, &checked.code, &|span| locate(sources, span));
    let encode = |it: &Resolved| postcard::to_allocvec(&it.exports).expect("a vector has room");
    let exports: Vec<_> = modules.iter().map(encode).collect();
    let names = || modules.iter().map(|it| it.module.name);
    let texts: Vec<_> = names().map(Symbol::as_str).collect();
    let libraries = Libraries {
        names: texts.iter().map(|it| &**it).collect(),
        interfaces: names()
            .zip(&exports)
            .map(|(name, it)| [&**it, &checked.interfaces[&name]])
            .collect(),
        code: &code.map_err(Diagnostic::new)?,
    };
    Ok(postcard::to_allocvec(&libraries).expect("a vector has room"))
}

/// Compiles a program, and adds its files to `sources`. Its modules are looked for in `search`.
pub fn compile(
    main: Source,
    search: &[PathBuf],
    libraries: &[u8],
    sources: &mut SourceMap,
) -> Result<Program, Diagnostic> {
    compile_with(&lamella_source::read, main, search, libraries, sources)
}

/// Like [`compile`], but it reaches no file except through `read`.
pub fn compile_with(
    read: Read,
    main: Source,
    search: &[PathBuf],
    libraries: &[u8],
    sources: &mut SourceMap,
) -> Result<Program, Diagnostic> {
    let _symbols = symbols::Scope::open();
    let (host, mut checked) = (Importable::open(libraries, read), Checked::default());
    driver::resolve_program(main, search, sources, &host)
        .and_then(|mut modules| checked.extend(&mut modules, Some(&host)))
        .map_err(|error| syntax::suspect(sources, error))?;
    let main = checked.code.last().and_then(|module| module.main);
    let no_main = || {
        Diagnostic::at(
            Span::new(0, 0),
            "this module is well typed, but has no `main` to run",
        )
    };
    Ok(host.link(
        &checked.code,
        Start::Perform(main.ok_or_else(no_main)?),
        sources,
    ))
}

/// The public library modules, each with the names that it exports.
pub fn library_exports(libraries: &[u8]) -> Vec<(String, Vec<String>)> {
    let host = Importable::open(libraries, &lamella_source::read);
    let public = (host.libraries().iter()).filter(|it| !it.starts_with("Lamella."));
    let exports = |&module: &&str| {
        let entities = host.exports(Symbol::new(module)).entities;
        let names = entities.iter().map(|it| it.global.name.to_string());
        (module.to_owned(), names.collect())
    };
    public.map(exports).collect()
}
