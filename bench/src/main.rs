//! The benchmark: times whole processes of Lamella and of a peer, in turn, and prints the ratios.

mod haskell;
mod lambda;
mod measure;
mod towers;
mod workload;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, Parser, Subcommand};

/// Times Lamella beside a peer, and fails if their outputs differ.
#[derive(Parser)]
struct CommandLine {
    #[command(subcommand)]
    suite: Suite,
    #[command(flatten)]
    plan: Plan,
}

#[derive(Subcommand)]
enum Suite {
    /// Haskell programs, against GHC and Hugs
    Haskell(haskell::Options),
    /// How time and memory grow from a tenth of each Haskell program's size, against `ghc -O2`
    Growth(haskell::Ghc),
    /// A one-line Haskell program, against `runhugs` and `runghc`
    StartUp,
    /// Lambda calculus filters, on the engine
    Lambda(lambda::Peer),
    /// The transitions a second of each tower's lowest machine, against the peer's steps
    Towers(lambda::Peer),
}

#[derive(Args)]
pub struct Plan {
    /// The binary to time [default: the `lamella` beside this one]
    #[arg(long, global = true, value_name = "PATH")]
    lamella: Option<PathBuf>,
    /// How often to run each; the median counts
    #[arg(long, global = true, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// A folder with more workloads
    #[arg(long, global = true, value_name = "DIR")]
    workloads: Vec<PathBuf>,
    /// Leave out the project's own workloads
    #[arg(long, global = true)]
    skip_own: bool,
    /// Run only the workloads whose names contain TEXT
    #[arg(long, global = true, value_name = "TEXT")]
    only: Option<String>,
}

impl Plan {
    fn lamella(&self) -> Result<PathBuf> {
        let beside = std::env::current_exe()?.with_file_name("lamella");
        let path = self.lamella.clone().unwrap_or(beside);
        ensure!(
            path.is_file(),
            "there is no {}; run `cargo build --release`",
            path.display()
        );
        Ok(path.canonicalize()?)
    }
}

fn main() -> Result<()> {
    let CommandLine { suite, plan } = CommandLine::parse();
    match suite {
        Suite::Haskell(options) => haskell::run(&plan, &options),
        Suite::Growth(ghc) => haskell::growth(&plan, &ghc),
        Suite::StartUp => haskell::start_up(&plan),
        Suite::Lambda(peer) => lambda::run(&plan, &peer),
        Suite::Towers(peer) => towers::run(&plan, &peer),
    }
}
