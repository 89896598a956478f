//! Runs processes, and measures each from its start to its end.
//!
//! Linux counts the peak memory of this process towards that of each child, so it must stay small:
//! input is kept in files, and only a digest is kept of output.

use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{Read, Seek};
use std::process::{ChildStdout, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use wait4::Wait4;

pub struct Contender {
    pub command: Command,
    pub input: File,
}

/// When a process is stopped.
#[derive(Clone, Copy, Default)]
pub struct Limits {
    pub bytes: Option<u64>,
    pub time: Option<Duration>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// It succeeded, or wrote as much as was wanted.
    Finished,
    OutOfTime,
    Failed(ExitStatus),
}

#[derive(Clone)]
pub struct Measurement {
    pub ending: Ending,
    pub seconds: f64,
    pub peak_mebibytes: f64,
    pub output_digest: u64,
    pub stderr: String,
}

/// Digests the output up to its end, or else says which limit was reached.
fn drain(pipe: &ChildStdout, limits: Limits, digest: &mut dyn Hasher) -> Result<Option<Ending>> {
    let deadline = limits.time.map(|it| Instant::now() + it);
    let mut wanted = limits.bytes.unwrap_or(u64::MAX);
    let mut buffer = [0; 1 << 16];
    while wanted > 0 {
        if let Some(deadline) = deadline {
            let left = deadline.saturating_duration_since(Instant::now());
            let mut watched = [PollFd::new(pipe, PollFlags::IN)];
            if left.is_zero() || poll(&mut watched, Some(&Timespec::try_from(left)?))? == 0 {
                return Ok(Some(Ending::OutOfTime));
            }
        }
        let length = rustix::io::read(pipe, &mut buffer)?.min(wanted as usize);
        if length == 0 {
            return Ok(None);
        }
        digest.write(&buffer[..length]);
        wanted -= length as u64;
    }
    Ok(Some(Ending::Finished))
}

impl Contender {
    /// Runs it once, however that ends.
    pub fn attempt(&mut self, limits: Limits) -> Result<Measurement> {
        let mut errors = tempfile::tempfile()?;
        self.input.rewind()?;
        let command = self.command.stdin(self.input.try_clone()?);
        command.stdout(Stdio::piped()).stderr(errors.try_clone()?);
        let started = Instant::now();
        let child = command.spawn();
        let mut child = child.with_context(|| format!("cannot start {command:?}"))?;
        let pipe = child.stdout.take().context("there is no pipe")?;
        let mut digest = DefaultHasher::new();
        let stopped = drain(&pipe, limits, &mut digest)?;
        if stopped.is_some() {
            child.kill()?;
        }
        let used = child.wait4()?;
        let seconds = started.elapsed().as_secs_f64();
        let mut stderr = Vec::new();
        errors.rewind()?;
        errors.take(1 << 16).read_to_end(&mut stderr)?;
        Ok(Measurement {
            ending: stopped.unwrap_or(match used.status.success() {
                true => Ending::Finished,
                false => Ending::Failed(used.status),
            }),
            seconds,
            peak_mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
            output_digest: digest.finish(),
            stderr: String::from_utf8_lossy(&stderr).into_owned(),
        })
    }

    /// Runs it once, and fails if it does.
    pub fn measure(&mut self, limits: Limits) -> Result<Measurement> {
        let run = self.attempt(limits)?;
        if let Ending::Failed(status) = run.ending {
            bail!("{:?}: {status}\n{}", self.command, run.stderr);
        }
        Ok(run)
    }
}

/// Runs a command that is not timed, and keeps its output in a file.
pub fn output_of(command: &mut Command) -> Result<File> {
    let mut output = tempfile::tempfile()?;
    let status = command.stdout(output.try_clone()?).status();
    let status = status.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?}: {status}");
    output.rewind()?;
    Ok(output)
}

/// The run whose time is the median.
pub fn median(mut runs: Vec<Measurement>) -> Measurement {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(runs.len() / 2)
}

/// Runs the contenders in turn, `runs` times over, and gives the median run of each. Each is stopped
/// when it has written `bytes`.
pub fn alternate<const N: usize>(
    mut contenders: [Contender; N],
    runs: u16,
    bytes: Option<u64>,
) -> Result<[Measurement; N]> {
    let mut all = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (contender, own) in contenders.iter_mut().zip(&mut all) {
            own.push(contender.measure(Limits { bytes, time: None })?);
        }
    }
    Ok(all.map(median))
}

/// Fails unless the runs of the workload `name` all wrote the same.
pub fn agree(name: &str, runs: &[Measurement]) -> Result<()> {
    let same = (runs.iter()).all(|it| it.output_digest == runs[0].output_digest);
    ensure!(same, "{name}: the outputs differ");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shell(script: &str, bytes: Option<u64>, time: Option<Duration>) -> Measurement {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        let input = tempfile::tempfile().unwrap();
        let limits = Limits { bytes, time };
        Contender { command, input }.attempt(limits).unwrap()
    }

    #[test]
    fn outputs_are_compared_by_content_however_they_are_written() {
        let endless = shell("exec yes", Some(200_000), None);
        let in_pieces = shell("printf y; echo; yes | head -c 199998", None, None);
        let other = shell("exec yes n", Some(200_000), None);
        let runs = [endless, in_pieces, other];
        assert!(agree("same", &runs[..2]).is_ok() && agree("other", &runs).is_err());
    }

    #[test]
    fn a_process_that_never_ends_is_stopped_whether_or_not_it_writes() {
        for script in ["exec yes", "while :; do :; done"] {
            let run = shell(script, None, Some(Duration::from_millis(20)));
            assert!(run.ending == Ending::OutOfTime);
        }
    }
}
