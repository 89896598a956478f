//! Runs processes, and measures each from its start to its end.

use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

pub struct Contender {
    pub command: Command,
    pub input: Vec<u8>,
}

pub struct Measurement {
    pub seconds: f64,
    pub peak_mebibytes: f64,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Contender {
    /// Runs it once. It is stopped when it has written `output_limit` bytes.
    pub fn measure(&mut self, output_limit: Option<u64>) -> Result<Measurement> {
        let (mut input, mut errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
        input.write_all(&self.input)?;
        input.rewind()?;
        let command = self.command.stdin(input).stdout(Stdio::piped());
        let started = Instant::now();
        let child = command.stderr(errors.try_clone()?).spawn();
        let mut child = child.with_context(|| format!("cannot start {command:?}"))?;
        let pipe = child.stdout.take().context("there is no pipe")?;
        let mut stdout = Vec::new();
        let length = pipe
            .take(output_limit.unwrap_or(u64::MAX))
            .read_to_end(&mut stdout)?;
        let is_stopped = output_limit == Some(length as u64);
        if is_stopped {
            child.kill()?;
        }
        let used = child.wait4()?;
        let seconds = started.elapsed().as_secs_f64();
        let mut stderr = Vec::new();
        errors.rewind()?;
        errors.read_to_end(&mut stderr)?;
        let stderr = String::from_utf8_lossy(&stderr).into_owned();
        ensure!(
            is_stopped || used.status.success(),
            "{command:?}: {}\n{stderr}",
            used.status
        );
        Ok(Measurement {
            seconds,
            peak_mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
            stdout,
            stderr,
        })
    }
}

/// Runs the contenders in turn, `runs` times over, and gives the run of each whose time is the median.
pub fn alternate<const N: usize>(
    mut contenders: [Contender; N],
    runs: u16,
    output_limit: Option<u64>,
) -> Result<[Measurement; N]> {
    let mut all = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (contender, own) in contenders.iter_mut().zip(&mut all) {
            own.push(contender.measure(output_limit)?);
        }
    }
    Ok(all.map(|mut own| {
        own.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        own.swap_remove(own.len() / 2)
    }))
}
