//! Certificates: a theorem about one program, in a folder that Coq alone can check.
//!
//! A certificate is whole in memory before anything is written, so a refusal leaves no file.

use std::path::Path;
use std::{fs, io};

use lamella_towers::{Level, Limits, Recorder, Stop, Stuck};

use crate::gallina::{Gallina, MAX_DEPTH};
use crate::theory::{needed, required};

/// Why a program gets no certificate.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("the program does not finish within {0} steps, so there is no result to certify")]
    OutOfFuel(u64),
    #[error("the program or its result needs more than {0} bytes of memory")]
    OutOfMemory(usize),
    #[error("the program has no result to certify: {}", .0.message)]
    Stuck(Box<Stuck>),
    /// Names what the program uses, such as "the primitive `sin#`".
    #[error("the program uses {0}, which is outside the model that is proved")]
    OutsideModel(String),
    #[error("the {0} is nested more than {MAX_DEPTH} deep, which is too deep for Coq to read")]
    TooDeep(&'static str),
}

/// A run that reached its result.
pub struct Run {
    pub steps: u64,
    pub output: Vec<u8>,
    /// How many bytes of its input it read.
    pub read: usize,
}

/// Runs a level to its end, or gives the reason that there is nothing to certify.
pub fn finish(level: &Level, input: &[u8], limits: Limits) -> Result<Run, Refusal> {
    let mut recorder = Recorder::new(input, limits);
    match (level.run)(&mut recorder) {
        Ok(()) => Ok(Run {
            steps: recorder.steps,
            output: recorder.output,
            read: input.len() - recorder.input.len(),
        }),
        Err(Stop::Stuck(stuck)) => Err(Refusal::Stuck(stuck)),
        Err(_) if recorder.steps == limits.fuel => Err(Refusal::OutOfFuel(limits.fuel)),
        Err(Stop::Interrupted) => Err(Refusal::OutOfMemory(limits.memory)),
    }
}

#[derive(Clone, Debug)]
pub struct Certificate {
    /// The text of `Certificate.v`.
    pub text: String,
}

impl Certificate {
    /// Imports `modules`, such as `Value.Tie`, defines each `(name, type, value)`, and proves
    /// `statement` by the tactics in `proof`. There, `compute_equal` proves an equation by running
    /// it. `meaning` says in words what the theorem states.
    pub fn new(
        modules: &[&str],
        definitions: &[(&'static str, &str, Gallina)],
        meaning: &str,
        statement: &str,
        proof: &str,
    ) -> Result<Certificate, Refusal> {
        let mut text = format!(
            "(** Written by Lamella {}. Check it with [make]. *)\n\n\
             From Coq Require Import List NArith ZArith.\n\
             From Lamella Require Import Library.Certificate\n  {}.\n\
             Import ListNotations.\n\n",
            env!("CARGO_PKG_VERSION"),
            modules.join(" "),
        );
        for (name, kind, value) in definitions {
            if !value.is_whole() {
                return Err(Refusal::TooDeep(name));
            }
            text += &format!("Definition {name} : {kind} :=\n  {value}.\n\n");
        }
        text += &format!(
            "(** {meaning} *)\nTheorem certified :\n  {statement}.\n\
             Proof.\n  {proof}\nQed.\n\nPrint Assumptions certified.\n"
        );
        Ok(Certificate { text })
    }

    /// Writes `Certificate.v`, the theories that it needs, and a `Makefile`. It replaces an earlier
    /// certificate, but no other `Makefile`.
    pub fn write(&self, folder: &Path) -> io::Result<()> {
        const HEADING: &str = "# Checks Certificate.v";
        if fs::read(folder.join("Makefile")).is_ok_and(|it| !it.starts_with(HEADING.as_bytes())) {
            let reason = "it holds a Makefile that is not a certificate's";
            return Err(io::Error::new(io::ErrorKind::AlreadyExists, reason));
        }
        let rule = |path: &str, text| {
            let needs = required(text).map(|theory| format!(" {}o", theory.path()));
            format!("{path}o:{}\n", needs.collect::<String>())
        };
        let mut makefile = format!("{HEADING}, with Coq 8.16.\n\n");
        makefile += &rule("Certificate.v", &self.text);
        fs::create_dir_all(folder)?;
        for theory in needed(&self.text) {
            theory.write(folder)?;
            makefile += &rule(&theory.path(), theory.text);
        }
        makefile += "\n%.vo: %.v\n\tcoqc -q -noglob -Q theories Lamella $<\n";
        fs::write(folder.join("Makefile"), makefile)?;
        fs::write(folder.join("Certificate.v"), &self.text)
    }
}
