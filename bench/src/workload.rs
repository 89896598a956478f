//! Finds workloads. One is a program `NAME.ext`, and beside it, if it needs them, `NAME.flags` for
//! Lamella, `NAME.args`, `NAME.stdin`, and `NAME.bytes` to say how much of an endless output to read.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::Plan;

pub struct Workload {
    pub name: String,
    pub path: PathBuf,
    pub flags: Vec<String>,
    pub arguments: Vec<String>,
    pub input: Vec<u8>,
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
            path: path.to_owned(),
            flags: words("flags"),
            arguments: words("args"),
            input: beside("stdin"),
            output_limit: limit.with_context(|| format!("the limit of {}", path.display()))?,
        })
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
    for folder in std::iter::once(&own(folder)).chain(&plan.workloads) {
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
