//! Finds workloads. One is a program `NAME.ext`, and beside it, if it needs them, `NAME.flags` for
//! Lamella, `NAME.args`, `NAME.stdin`, and `NAME.bytes` to say how much of an endless output to read.
//! In place of `NAME.stdin`, `NAME.feed` may name a Haskell workload that prints the input when it is
//! given the same arguments.
//!
//! A program runs in its own folder. So `NAME.ext` may be a link to the main file of a program that
//! lies elsewhere, among its modules and its data.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::Plan;
use crate::measure::Contender;

#[derive(Clone)]
pub struct Workload {
    pub name: String,
    pub path: PathBuf,
    pub flags: Vec<String>,
    pub arguments: Vec<String>,
    stdin: PathBuf,
    pub feed: Option<PathBuf>,
    pub output_limit: Option<u64>,
}

impl Workload {
    pub fn new(path: &Path) -> Result<Workload> {
        let beside = |extension| fs::read(path.with_extension(extension)).unwrap_or_default();
        let words = |extension| -> Vec<String> {
            let text = String::from_utf8_lossy(&beside(extension)).into_owned();
            text.split_whitespace().map(str::to_owned).collect()
        };
        let limit = words("bytes").first().map(|it| it.parse()).transpose();
        Ok(Workload {
            name: path.file_stem().unwrap_or_default().display().to_string(),
            path: (path.canonicalize()).with_context(|| path.display().to_string())?,
            flags: words("flags"),
            arguments: words("args"),
            stdin: path.with_extension("stdin"),
            feed: words("feed").first().map(|it| path.with_file_name(it)),
            output_limit: limit.with_context(|| format!("the limit of {}", path.display()))?,
        })
    }

    pub fn input(&self) -> Result<File> {
        Ok(match self.stdin.exists() {
            true => File::open(&self.stdin)?,
            false => tempfile::tempfile()?,
        })
    }

    /// A command that starts in the program's folder.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path.parent().unwrap_or(&self.path));
        command
    }

    /// `PROGRAM OPTIONS FILE ARGUMENTS`
    pub fn under(&self, program: impl AsRef<OsStr>, options: &[&str]) -> Result<Contender> {
        let mut command = self.command(program);
        command.args(options).arg(&self.path).args(&self.arguments);
        let input = self.input()?;
        Ok(Contender { command, input })
    }

    /// `lamella run OPTIONS FLAGS FILE ARGUMENTS`
    pub fn under_lamella(&self, lamella: &Path, options: &[&str]) -> Result<Contender> {
        let flags: Vec<_> = self.flags.iter().map(String::as_str).collect();
        self.under(lamella, &[&["run"], options, &flags].concat())
    }

    pub fn extension(&self) -> &str {
        (self.path.extension().and_then(|it| it.to_str())).unwrap_or_default()
    }
}

/// One of the project's own folders of workloads.
pub fn own(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)
}

/// The programs with these extensions in the project's `folder`, then in the plan's folders.
pub fn find(plan: &Plan, folder: &str, extensions: &[&str]) -> Result<Vec<Workload>> {
    let mut workloads = Vec::new();
    let own = (!plan.skip_own).then(|| own(folder));
    for folder in own.iter().chain(&plan.workloads) {
        let entries = fs::read_dir(folder).with_context(|| folder.display().to_string())?;
        let mut paths = entries
            .map(|it| Ok(it?.path()))
            .collect::<Result<Vec<_>>>()?;
        paths.retain(|path| {
            extensions
                .iter()
                .any(|it| path.extension() == Some(it.as_ref()))
        });
        paths.sort();
        for path in paths {
            workloads.push(Workload::new(&path)?);
        }
    }
    workloads.retain(|it| plan.only.as_ref().is_none_or(|text| it.name.contains(text)));
    ensure!(!workloads.is_empty(), "no workload matches");
    Ok(workloads)
}
