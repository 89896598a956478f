//! Finds the repository's Haskell programs and compiles them.

use std::path::{Path, PathBuf};

use lamella_source::{Diagnostic, Source, SourceMap};
use lamella_stg::Program;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .unwrap()
}

/// The programs under a folder of the repository, in order, without the modules that they import.
pub fn programs(folder: &str) -> Vec<PathBuf> {
    let (mut paths, mut programs) = (vec![repository().join(folder)], Vec::new());
    while let Some(path) = paths.pop() {
        if path.is_dir() && !path.ends_with("modules") {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "hs" || it == "lhs") {
            programs.push(path);
        }
    }
    assert!(!programs.is_empty(), "no programs in {folder}");
    programs.sort();
    programs
}

/// Compiles a program as if it stood in `folder`.
pub fn compile(
    main: Source,
    folder: &Path,
    sources: &mut SourceMap,
) -> Result<Program, Diagnostic> {
    let search = [folder.join("modules"), folder.to_owned()];
    lamella_haskell::compile(main, &search, lamella_libraries::COMPILED, sources)
}
