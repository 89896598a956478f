//! Runs Coq on files that import the embedded theories.
//!
//! Compiled theories are cached in a folder named after their text and Coq's version, so a folder
//! is never stale. A lock lets several processes share the cache.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Certificate;
use crate::theory::needed;

/// How many characters of Coq's complaint are kept. It may quote a whole program.
const MAX_COMPLAINT: usize = 2000;

#[derive(Debug, thiserror::Error)]
pub enum CoqError {
    #[error(
        "Coq is not installed: there is no `coqc` on the PATH. Install Coq 8.16 with \
         `apt install coq` on Debian 12, or with `opam install coq.8.16.1`"
    )]
    Missing,
    #[error("Coq refuses {file}:\n{complaint}")]
    Refused { file: String, complaint: String },
    #[error("Coq ran out of stack or memory on {0}")]
    Exhausted(String),
    #[error("cannot run Coq: {0}")]
    Io(#[from] io::Error),
}

pub struct Coq {
    cache: PathBuf,
    version: String,
}

impl Coq {
    /// Finds Coq. Compiled theories will be kept under `cache`.
    pub fn find(cache: &Path) -> Result<Coq, CoqError> {
        let version = Command::new("coqc").arg("--version").output();
        let version = version.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => CoqError::Missing,
            _ => CoqError::Io(error),
        })?;
        Ok(Coq {
            cache: std::path::absolute(cache)?,
            version: String::from_utf8_lossy(&version.stdout).into_owned(),
        })
    }

    /// `lamella/coq` in the user's cache folder, if there is one.
    pub fn user_cache() -> Option<PathBuf> {
        let chosen = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
        let usual = || Some(std::env::home_dir()?.join(".cache"));
        let folder = chosen.filter(|it| it.is_absolute()).or_else(usual)?;
        Some(folder.join("lamella/coq"))
    }

    /// Checks a certificate, and gives Coq's report of what its theorem assumes.
    pub fn check(&self, certificate: &Certificate) -> Result<String, CoqError> {
        let folder = tempfile::tempdir()?;
        self.run(folder.path(), "Certificate.v", &certificate.text)
    }

    /// Writes `text` to `file` in `folder`, compiles it there, and gives what Coq printed.
    pub fn run(&self, folder: &Path, file: &str, text: &str) -> Result<String, CoqError> {
        let built = self.build(text)?;
        fs::write(folder.join(file), text)?;
        compile(&built, folder, file)
    }

    /// The folder in which the theories that `text` needs have been compiled.
    fn build(&self, text: &str) -> Result<PathBuf, CoqError> {
        let mut theories = needed(text);
        let order = theories.clone();
        theories.sort_by_key(|theory| theory.name);
        let mut hasher = DefaultHasher::new();
        (&self.version, theories).hash(&mut hasher);
        let folder = self.cache.join(format!("{:016x}", hasher.finish()));
        fs::create_dir_all(folder.join("theories"))?;
        let lock = File::create(folder.join("lock"))?;
        lock.lock()?;
        let complete = folder.join("complete");
        if !complete.exists() {
            for theory in order {
                theory.write(&folder)?;
                compile(&folder, &folder, &theory.path())?;
            }
            File::create(complete)?;
        }
        Ok(folder)
    }
}

fn compile(built: &Path, folder: &Path, file: &str) -> Result<String, CoqError> {
    let mut coqc = Command::new("coqc");
    coqc.args(["-q", "-noglob", "-Q"]);
    coqc.arg(built.join("theories")).args(["Lamella", file]);
    let output = coqc.current_dir(folder).output()?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    let mut complaint = String::from_utf8_lossy(&output.stderr).trim().to_owned();
    let exhausted = ["Stack overflow", "Out of memory", "out of memory"];
    if output.status.code().is_none() || exhausted.iter().any(|it| complaint.contains(it)) {
        return Err(CoqError::Exhausted(file.to_owned()));
    }
    if let Some((end, _)) = complaint.char_indices().nth(MAX_COMPLAINT) {
        complaint.replace_range(end.., "…");
    }
    if complaint.is_empty() {
        complaint = format!("it ended with {}", output.status);
    }
    let file = file.to_owned();
    Err(CoqError::Refused { file, complaint })
}
