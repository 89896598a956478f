//! Haskell programs: Lamella's whole run, compilation included, against GHC and Hugs.
//!
//! What the `ghc -O2` binary prints is taken as right, or else what the `ghc -O0` binary does, since
//! GHC's rules can change how doubles are rounded. A workload that goes wrong is reported, and fails
//! the benchmark when the others have run.

mod chart;
mod ghc;
mod table;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};

pub use self::ghc::Ghc;
use self::ghc::Level;
use crate::Plan;
use crate::measure::{Ending, Limits, Measurement, agree, alternate, median};
use crate::workload::{self, Workload};

/// A peer always has this long, so that it gets past its own start-up.
const LEAST_PATIENCE: Duration = Duration::from_millis(500);

#[derive(Args)]
pub struct Options {
    /// What to time besides Lamella and the `ghc -O2` binary; with no value, nothing
    #[arg(long, num_args = 0.., value_delimiter = ',', default_value = "compile,o0,runghc,runhugs")]
    peers: Vec<Peer>,
    /// Stop one of those peers when it has taken N times as long as Lamella
    #[arg(long, value_name = "N", default_value_t = 10)]
    patience: u16,
    /// Draw the times in an SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    #[command(flatten)]
    ghc: Ghc,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Peer {
    /// `ghc -O2` compiling the program, which is timed once, and then its binary
    Compile,
    /// The binary that `ghc -O0` builds
    O0,
    Runghc,
    Runhugs,
}

#[derive(Clone, Copy)]
enum Time {
    Exactly(f64),
    MoreThan(f64),
    /// Hugs lacks today's libraries and has a 32-bit `Int`, so it cannot run every program.
    Unable,
}

struct Row {
    name: String,
    lamella: Measurement,
    optimised: Measurement,
    peers: Vec<(Peer, Time)>,
}

impl Row {
    fn time(&self, peer: Peer) -> Option<Time> {
        self.peers.iter().find(|it| it.0 == peer).map(|it| it.1)
    }
}

/// What the runs of a peer come to. Only the last can have ended badly.
fn judge(peer: Peer, runs: Vec<Measurement>, right: &Measurement) -> Result<Time> {
    let last = runs.last().context("a peer did not run")?;
    match last.ending {
        Ending::OutOfTime => Ok(Time::MoreThan(last.seconds)),
        Ending::Finished if last.output_digest == right.output_digest => {
            Ok(Time::Exactly(median(runs).seconds))
        }
        _ if peer == Peer::Runhugs => Ok(Time::Unable),
        Ending::Finished => bail!("the output of {} differs", peer.title()),
        Ending::Failed(status) => bail!("{}: {status}\n{}", peer.title(), last.stderr),
    }
}

fn measure(workload: &Workload, lamella: &Path, runs: u16, options: &Options) -> Result<Row> {
    let (ghc, mut compile_seconds, mut slow) = (&options.ghc, None, Vec::new());
    for &peer in &options.peers {
        let contender = match peer {
            Peer::Compile => {
                compile_seconds = Some(ghc.build(workload, Level::O2)?);
                continue;
            }
            Peer::O0 => ghc.contender(workload, Level::O0)?,
            Peer::Runghc => workload.under("runghc", &[])?,
            Peer::Runhugs => workload.under("runhugs", &["-98", "-h20000000"])?,
        };
        slow.push((peer, contender, Vec::<Measurement>::new()));
    }
    let mut ours = workload.under_lamella(lamella, &[])?;
    let mut theirs = ghc.contender(workload, Level::O2)?;
    let others = slow.iter_mut().map(|it| &mut it.1);
    ghc.feed(workload, others.chain([&mut ours, &mut theirs]))?;

    let (mut our_runs, mut their_runs) = (Vec::new(), Vec::new());
    for _ in 0..runs {
        let unlimited = Limits::default();
        let pair = [ours.measure(unlimited)?, theirs.measure(unlimited)?];
        if pair[0].output_digest != pair[1].output_digest {
            let mut plain = ghc.contender(workload, Level::O0)?;
            ghc.feed(workload, [&mut plain])?;
            agree(
                "Lamella and GHC",
                &[pair[0].clone(), plain.measure(unlimited)?],
            )?;
        }
        let patience = Duration::from_secs_f64(pair[0].seconds * f64::from(options.patience));
        let time = Some(patience.max(LEAST_PATIENCE));
        for (_, contender, own) in &mut slow {
            if own.last().is_none_or(|it| it.ending == Ending::Finished) {
                own.push(contender.attempt(Limits { time, bytes: None })?);
            }
        }
        let [our_run, their_run] = pair;
        our_runs.push(our_run);
        their_runs.push(their_run);
    }

    let (lamella, optimised) = (median(our_runs), median(their_runs));
    let compiled = |seconds| (Peer::Compile, Time::Exactly(seconds + optimised.seconds));
    let mut peers = Vec::from_iter(compile_seconds.map(compiled));
    for (peer, _, own) in slow {
        peers.push((peer, judge(peer, own, &lamella)?));
    }
    Ok(Row {
        name: workload.name.clone(),
        lamella,
        optimised,
        peers,
    })
}

fn workloads(plan: &Plan) -> Result<Vec<Workload>> {
    workload::find(plan, "haskell", &["hs", "lhs"])
}

pub fn run(plan: &Plan, options: &Options) -> Result<()> {
    let (lamella, workloads) = (plan.lamella()?, workloads(plan)?);
    let (mut rows, mut failed) = (Vec::new(), Vec::new());
    println!("{}", table::heading(&options.peers));
    for workload in workloads {
        match measure(&workload, &lamella, plan.runs, options) {
            Ok(row) => {
                println!("{}", table::row(&row, &options.peers));
                rows.push(row);
            }
            Err(error) => {
                println!("| `{}` | failed |", workload.name);
                eprintln!("{}: {error:#}", workload.name);
                failed.push(workload.name);
            }
        }
    }
    println!("\n{}", table::summary(&rows, &options.peers));
    ensure!(failed.is_empty(), "these failed: {}", failed.join(", "));
    if let Some(path) = &options.chart {
        fs::write(path, chart::draw(&rows)).with_context(|| path.display().to_string())?;
    }
    Ok(())
}

/// Runs each workload at a tenth of its size and in full. The size is its one argument.
pub fn growth(plan: &Plan, ghc: &Ghc) -> Result<()> {
    let (lamella, workloads) = (plan.lamella()?, workloads(plan)?);
    let mut factors = Vec::new();
    println!("| Workload | Lamella's time | GHC's | Lamella's memory | GHC's |");
    println!("|---|--:|--:|--:|--:|");
    for full in workloads {
        let size: Option<u64> = full.arguments.join(" ").parse().ok();
        let size = size.with_context(|| format!("{}: its arguments are not a size", full.name))?;
        let mut tenth = full.clone();
        tenth.arguments = vec![(size / 10).to_string()];
        let [small, large] = [&tenth, &full].map(|workload| -> Result<_> {
            let mut contenders = [
                workload.under_lamella(&lamella, &[])?,
                ghc.contender(workload, Level::O2)?,
            ];
            ghc.feed(workload, &mut contenders)?;
            let runs = alternate(contenders, plan.runs, None)?;
            agree(&workload.name, &runs)?;
            Ok(runs)
        });
        let (line, factor) = table::growth(&full.name, &small?, &large?);
        println!("{line}");
        factors.push(factor);
    }
    let means = [0, 1, 2, 3].map(|column| {
        let mean = table::geometric_mean(factors.iter().map(|it| it[column]));
        format!("×{mean:.1}")
    });
    println!("| Geometric mean | {} |", means.join(" | "));
    Ok(())
}

/// These runs are short, so there are ten times as many.
pub fn start_up(plan: &Plan) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("hello.hs");
    fs::write(&path, "main = putStrLn \"hello\"\n")?;
    let workload = Workload::new(&path)?;
    let contenders = [
        workload.under_lamella(&plan.lamella()?, &[])?,
        workload.under("runhugs", &[])?,
        workload.under("runghc", &[])?,
    ];
    let runs = alternate(contenders, plan.runs.saturating_mul(10), None)?;
    agree(&workload.name, &runs)?;
    let [ours, hugs, ghc] = runs.map(|it| 1000.0 * it.seconds);
    println!("| `lamella` | `runhugs` | Ratio | `runghc` | Ratio |");
    println!("|--:|--:|--:|--:|--:|");
    let (to_hugs, to_ghc) = (ours / hugs, ours / ghc);
    println!("| {ours:.1} ms | {hugs:.0} ms | {to_hugs:.2} | {ghc:.0} ms | {to_ghc:.2} |");
    Ok(())
}
