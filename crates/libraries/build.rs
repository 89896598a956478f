//! Compiles `lib`, so that no run has to.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use lamella_source::{Source, SourceMap};

fn source(path: &Path) -> Result<Source, Box<dyn Error>> {
    Ok(Source::decode(&path.to_string_lossy(), &fs::read(path)?))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=lib");
    let (mut pending, mut files) = (vec![PathBuf::from("lib")], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(path)? {
                pending.push(entry?.path());
            }
        } else if path.extension().is_some_and(|it| it == "hs") {
            files.push(source(&path)?);
        }
    }
    files.sort_by(|a, b| a.name.cmp(&b.name));
    let (wrappers, mut sources) = (
        source(Path::new("lib/Primitives.stg"))?,
        SourceMap::default(),
    );
    let compiled = lamella_stg::parse(&wrappers.text)
        .map_err(|error| error.render(Some(&wrappers), false))
        .and_then(|primitives| {
            lamella_haskell::compile_libraries(files, primitives, &mut sources)
                .map_err(|error| sources.render(&error, false))
        });
    let bytes = compiled.inspect_err(|message| eprintln!("{message}"));
    let out = PathBuf::from(env::var("OUT_DIR")?).join("libraries.bin");
    Ok(fs::write(
        out,
        bytes.map_err(|_| "the libraries do not compile")?,
    )?)
}
