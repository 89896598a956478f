//! Builds workloads with GHC, and makes the input of those that are fed by another.

use std::cell::OnceCell;
use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::Result;
use clap::Args;
use tempfile::TempDir;

use crate::measure::{Contender, Limits, output_of};
use crate::workload::Workload;

#[derive(Args)]
pub struct Ghc {
    /// Keep GHC's binaries here, as NAME and NAME-O0, and reuse those newer than their main files
    #[arg(long, value_name = "DIR")]
    binaries: Option<PathBuf>,
    #[arg(skip)]
    scratch: OnceCell<TempDir>,
}

#[derive(Clone, Copy)]
pub enum Level {
    O0,
    O2,
}

impl Ghc {
    fn place(&self, workload: &Workload, level: Level) -> Result<PathBuf> {
        let folder = match (&self.binaries, self.scratch.get()) {
            (Some(folder), _) => folder,
            (None, Some(scratch)) => scratch.path(),
            (None, None) => {
                let scratch = tempfile::tempdir()?;
                self.scratch.get_or_init(|| scratch).path()
            }
        };
        fs::create_dir_all(folder)?;
        Ok(path::absolute(folder)?.join(match level {
            Level::O0 => format!("{}-O0", workload.name),
            Level::O2 => workload.name.clone(),
        }))
    }

    /// Compiles and links from nothing, and gives the seconds that it took.
    pub fn build(&self, workload: &Workload, level: Level) -> Result<f64> {
        let objects = tempfile::tempdir()?;
        let mut command = workload.command("ghc");
        command.args(match level {
            Level::O0 => ["-w", "-O0"],
            Level::O2 => ["-w", "-O2"],
        });
        command.arg("-outputdir").arg(objects.path());
        command.arg("-o").arg(self.place(workload, level)?);
        command.arg(&workload.path);
        let input = tempfile::tempfile()?;
        let run = Contender { command, input }.measure(Limits::default())?;
        Ok(run.seconds)
    }

    /// The workload's binary, which is built if need be.
    pub fn contender(&self, workload: &Workload, level: Level) -> Result<Contender> {
        let binary = self.place(workload, level)?;
        let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
        if modified(&binary) < modified(&workload.path) {
            self.build(workload, level)?;
        }
        let mut command = workload.command(binary);
        command.args(&workload.arguments);
        let input = workload.input()?;
        Ok(Contender { command, input })
    }

    /// Gives the contenders what the workload's feed prints, if it has one.
    pub fn feed<'c>(
        &self,
        workload: &Workload,
        contenders: impl IntoIterator<Item = &'c mut Contender>,
    ) -> Result<()> {
        let Some(path) = &workload.feed else {
            return Ok(());
        };
        let mut feed = Workload::new(path)?;
        feed.arguments.clone_from(&workload.arguments);
        let input = output_of(&mut self.contender(&feed, Level::O2)?.command)?;
        for contender in contenders {
            contender.input = input.try_clone()?;
        }
        Ok(())
    }
}
