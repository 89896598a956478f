//! Lists the theories for embedding, so that a new file needs no mention anywhere.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=theories");
    let root = env::current_dir()?.join("theories");
    let (mut pending, mut entries) = (vec![root.clone()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(&path)? {
                pending.push(entry?.path());
            }
        } else if path.extension().is_some_and(|extension| extension == "v") {
            let name = module_name(path.strip_prefix(&root).map_err(io::Error::other)?);
            entries.push(format!(
                "Theory {{ name: {name:?}, text: include_str!({path:?}) }},"
            ));
        }
    }
    entries.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(
        out.join("theories.rs"),
        format!("&[{}]", entries.join("\n")),
    )
}

/// `Value/Heap.v` is `Value.Heap`.
fn module_name(path: &Path) -> String {
    let path = path.with_extension("");
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    parts.join(".")
}
