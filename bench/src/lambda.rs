//! Lambda calculus filters, against an interpreter of Binary Lambda Calculus.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use clap::Args;

use crate::Plan;
use crate::measure::{Contender, agree, alternate, output_of};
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
        let mut bits = Vec::new();
        output_of(&mut compile)?.read_to_end(&mut bits)?;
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
        let mut input = tempfile::tempfile()?;
        input.write_all(&program)?;
        io::copy(&mut workload.input()?, &mut input)?;
        Ok(Contender { command, input })
    }
}

pub fn run(plan: &Plan, peer: &Peer) -> Result<()> {
    let lamella = plan.lamella()?;
    println!("| Workload | Lamella | Peer | Times as fast | Lamella's memory | Peer's | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for workload in workload::find(plan, "lambda", &["lam", "blc", "blc8"])? {
        let contenders = [
            workload.under_lamella(&lamella, &[])?,
            peer.contender(&lamella, &workload)?,
        ];
        let runs = alternate(contenders, plan.runs, workload.output_limit)?;
        agree(&workload.name, &runs)?;
        let [ours, theirs] = runs;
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
