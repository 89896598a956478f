//! How fast each tower's lowest machine steps, against the steps of the lambda calculus peer.

use anyhow::{Context, Result};

use crate::Plan;
use crate::lambda::Peer;
use crate::measure::{Measurement, alternate};
use crate::workload::{self, Workload};

/// Millions of steps a second, by the count that follows the word `steps` on standard error.
fn rate(run: &Measurement) -> Result<f64> {
    let mut words = run
        .stderr
        .split_whitespace()
        .skip_while(|&it| it != "steps");
    let steps: f64 = words
        .nth(1)
        .context("no count of steps was reported")?
        .parse()?;
    Ok(steps / run.seconds / 1e6)
}

pub fn run(plan: &Plan, peer: &Peer) -> Result<()> {
    let lamella = plan.lamella()?;
    let yardstick = Workload::new(&workload::own("lambda/fibonacci.lam"))?;
    println!("| Workload | Level | Million transitions a second | Peer's steps | Ratio | Memory |");
    println!("|---|---|--:|--:|--:|--:|");
    for workload in workload::find(plan, "towers", &["lam", "stg", "pcf", "ia", "catch"])? {
        let contenders = [
            workload.under_lamella(&lamella, &["--stats"])?,
            peer.contender(&lamella, &yardstick)?,
        ];
        let [ours, theirs] = alternate(contenders, plan.runs, None)?;
        let (speed, peer_speed) = (rate(&ours)?, rate(&theirs)?);
        println!(
            "| {} | {} | {speed:.0} | {peer_speed:.0} | {:.2} | {:.0} MiB |",
            workload.name,
            workload.flags.last().context("its flags name no level")?,
            speed / peer_speed,
            ours.peak_mebibytes,
        );
    }
    Ok(())
}
