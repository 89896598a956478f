//! The phases in order: for the libraries when Lamella is built, and for a program when it is run.

use std::path::{Path, PathBuf};

use lamella_source::{Diagnostic, ReadError, Source, SourceMap, Span};
use lamella_stg::Program;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::driver::{self, Host, Resolved};
use crate::lower::{self, Archive};
use crate::name::Symbol;
use crate::rename::Exports;
use crate::{core, derive, types};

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
        let index = self.names.iter().position(|&it| it == module.as_str())?;
        Some(self.interfaces[index])
    }
}

impl Host for Libraries<'_> {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        lamella_source::read(path)
    }

    fn libraries(&self) -> &[&str] {
        &self.names
    }

    fn exports(&self, library: Symbol) -> Exports {
        let exports = self
            .interface(library)
            .map(|it| postcard::from_bytes(it[0]));
        exports
            .and_then(Result::ok)
            .expect("this build wrote the exports")
    }
}

/// Modules after type checking.
#[derive(Default)]
struct Checked {
    code: Vec<core::Module>,
    interfaces: FxHashMap<Symbol, Vec<u8>>,
}

fn check(modules: &mut [Resolved], libraries: Option<&Libraries>) -> Result<Checked, Diagnostic> {
    let mut checked = Checked::default();
    for Resolved { module, .. } in modules {
        derive::derive(module)?;
        let (code, interface) =
            types::check(module, &|name| match checked.interfaces.get(&name) {
                Some(own) => Some(own),
                None => Some(libraries?.interface(name)?[1]),
            })?;
        checked.code.push(code);
        checked.interfaces.insert(module.name, interface);
    }
    Ok(checked)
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
    let checked = check(&mut modules, None)?;
    let code = lower::archive(primitives, &checked.code, &|span| locate(sources, span));
    let encode = |it: &Resolved| postcard::to_allocvec(&it.exports).expect("a vector has room");
    let exports: Vec<_> = modules.iter().map(encode).collect();
    let names = || modules.iter().map(|it| it.module.name);
    let libraries = Libraries {
        names: names().map(Symbol::as_str).collect(),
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
    let libraries: Libraries =
        postcard::from_bytes(libraries).expect("this build wrote the libraries");
    let mut modules = driver::resolve_program(main, search, sources, &libraries)?;
    let Checked { code, .. } = check(&mut modules, Some(&libraries))?;
    let main = code.last().and_then(|module| module.main);
    let no_main = || {
        Diagnostic::at(
            Span::new(0, 0),
            "this module is well typed, but has no `main` to run",
        )
    };
    let main = main.ok_or_else(no_main)?;
    Ok(lower::link(
        &code,
        main,
        &Archive::open(libraries.code),
        &|span| locate(sources, span),
    ))
}
