//! Lambda calculus filters, against an interpreter of Binary Lambda Calculus.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::Args;

use crate::Plan;
use crate::measure::{Contender, alternate};
use crate::workload::{self, Workload};

#[derive(Args)]
pub struct Peer {
    /// An interpreter that reads a program and then its input: packed, or as ASCII bits after `-b`
    #[arg(long, value_name = "PATH")]
    peer: PathBuf,
    /// An argument for the peer
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    peer_arg: Vec<String>,
}

impl Peer {
    pub fn contender(&self, lamella: &Path, workload: &Workload) -> Result<Contender> {
        let has = |flag: &str| workload.flags.iter().any(|it| it == flag);
        let in_bits = has("bits") || (workload.extension() == "blc" && !has("bytes"));
        let mut compile = Command::new(lamella);
        compile.args(["compile", "--level", "source", "--print", "blc"]);
        compile.arg(&workload.path);
        let (command, input) = (compile, Vec::new());
        let mut bits = Contender { command, input }.measure(None)?.stdout;
        bits.retain(u8::is_ascii_digit);
        let pack = |bits: &[u8]| {
            (bits.iter().zip((0..8).rev()))
                .map(|(b, at)| (b & 1) << at)
                .sum()
        };
        let program = if in_bits {
            bits
        } else {
            bits.chunks(8).map(pack).collect()
        };
        let mut command = Command::new(&self.peer);
        command.args(in_bits.then_some("-b")).args(&self.peer_arg);
        let input = [program, workload.input.clone()].concat();
        Ok(Contender { command, input })
    }
}

/// `lamella run OPTIONS FLAGS FILE ARGUMENTS`
pub fn lamella_contender(lamella: &Path, options: &[&str], workload: &Workload) -> Contender {
    let mut command = Command::new(lamella);
    command.arg("run").args(options).args(&workload.flags);
    command.arg(&workload.path).args(&workload.arguments);
    let input = workload.input.clone();
    Contender { command, input }
}

pub fn run(plan: &Plan, peer: &Peer) -> Result<()> {
    let lamella = plan.lamella()?;
    println!("| Workload | Lamella | Peer | Times as fast | Lamella's memory | Peer's | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for workload in workload::find(plan, "lambda", &["lam", "blc", "blc8"])? {
        let contenders = [
            lamella_contender(&lamella, &[], &workload),
            peer.contender(&lamella, &workload)?,
        ];
        let [ours, theirs] = alternate(contenders, plan.runs, workload.output_limit)?;
        ensure!(
            ours.stdout == theirs.stdout,
            "{}: the outputs differ",
            workload.name
        );
        println!(
            "| {} | {:.2} s | {:.2} s | {:.1} | {:.0} MiB | {:.0} MiB | {:.2} |",
            workload.name,
            ours.seconds,
            theirs.seconds,
            theirs.seconds / ours.seconds,
            ours.peak_mebibytes,
            theirs.peak_mebibytes,
            ours.peak_mebibytes / theirs.peak_mebibytes,
        );
    }
    Ok(())
}
