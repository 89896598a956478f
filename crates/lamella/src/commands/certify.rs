//! `lamella certify`

use std::path::Path;

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{self, Format, Io, Term};
use lamella_engine::{Error, Options};
use lamella_proofs::normal::{self, Compiler};
use lamella_proofs::{self as proofs, Certificate, Coq, CoqError, Refusal};
use lamella_source::Diagnostic;
use lamella_towers::{Limits, Recorder};

use super::Session;
use super::check::whole_input;
use super::governor::{Governor, limits};
use crate::arguments::{Certify, Settings};
use crate::failure::{Failure, Limit, Outcome};
use crate::job::{Goal, Program};
use crate::native::Lowered;
use crate::specification::{self, Specification};
use crate::system::Absent;

/// So that certifying a program that loops ends by itself.
const FUEL: u64 = 10_000_000;

pub fn certify(options: &Certify, session: Session) -> Outcome {
    let (program, settings) = (&session.job.program, session.settings);
    let input = whole_input(program, session.streams)?;
    let certificate = certificate(program, settings, &input)?;
    let (folder, file) = (&options.output, options.output.join("Certificate.v"));
    certificate.write(folder).map_err(|error| {
        let message = format!("cannot write to `{}`: {error}", folder.display());
        Failure::usage(message, "give `-o` another folder")
    })?;
    let (folder, file) = (folder.display(), file.display());
    (session.streams).print(format!("wrote {file}; `make -C {folder}` checks it\n"))?;
    if options.check {
        let assumptions = check(&certificate, &options.output)?;
        (session.streams).print(format!("Coq accepts it\n{assumptions}"))?;
    }
    Ok(())
}

fn certificate(program: &Program, settings: &Settings, input: &[u8]) -> Outcome<Certificate> {
    let strategy = specification::strategy(program, None, settings)?;
    let limits = limits(settings, FUEL);
    if let Program::Lambda(term, goal @ (Goal::NormalForm(_) | Goal::Filter(_))) = program {
        term.require_closed("a certificate is of a term that has no free variable")?;
        let mut term = term.clone();
        term.expand_fixpoints(strategy);
        let engine = Engine { settings, limits };
        return match *goal {
            Goal::Filter(io) => engine.filter(&term, strategy, io, input),
            _ => engine.normal_form(&term, strategy),
        };
    }
    let specification = Specification::new(program, strategy, Format::Blc, settings)?;
    let certificate = match &specification {
        Specification::Name(term, _) => proofs::name::certify(term, limits),
        Specification::Value(term, _, calls) => proofs::value::certify(term, *calls, limits),
        Specification::Need(it) => {
            // Every other way in which this run can end is found again below.
            let mut host = Absent::new(input);
            let _ = (specification.level(None)?.run)(&mut Governor::new(&mut host, limits));
            host.failure.map_or(Ok(()), Err)?;
            proofs::need::certify(&it.stg, specification::answer(it), input, limits)
        }
        Specification::Direct(Program::Pcf(it)) => proofs::pcf::certify(it, limits),
        Specification::Direct(Program::Algol(it)) => proofs::algol::certify(it, limits),
        Specification::Direct(Program::Catch(it)) => proofs::stack::certify(it, limits),
        Specification::Direct(_) => unreachable!("`new` prepares the other languages"),
    };
    Ok(certificate?)
}

/// Finds the results that no tower reaches. It does not optimise, so that the fuel is a measure of
/// the work that Coq will have.
struct Engine<'a> {
    settings: &'a Settings,
    limits: Limits,
}

impl Engine<'_> {
    fn output(
        &self,
        term: &Term,
        goal: Goal,
        strategy: Strategy,
        input: &[u8],
    ) -> Outcome<Vec<u8>> {
        let options = Options {
            fuel: Some(self.limits.fuel),
            ..self.settings.engine()
        };
        let mut recorder = Recorder::new(input, self.limits);
        match Lowered::term(term, goal, strategy).run(options, &mut recorder) {
            (Ok(()), _) => Ok(recorder.output),
            (Err(Failure::Interrupted), _) => Err(Error::Memory.into()),
            (Err(failure), _) => Err(failure),
        }
    }

    fn normal_form(&self, term: &Term, strategy: Strategy) -> Outcome<Certificate> {
        let help = "the term may have no normal form, or need a higher `--fuel` or `--max-memory`; \
            `--weak` stops at a lambda";
        let printed = match self.output(term, Goal::NormalForm(Format::Blc), strategy, &[]) {
            Err(Failure::Limit(limit, why)) => return Err(Failure::Limit(limit, why.help(help))),
            printed => printed?,
        };
        let result = proofs::lambda::printed(&printed).ok_or_else(|| self.too_large())?;
        let compiler = match strategy {
            Strategy::Name => Compiler::Name,
            Strategy::Value => Compiler::Value(self.settings.calls()),
            Strategy::Need => Compiler::None,
        };
        Ok(normal::certify(term, &result, compiler)?)
    }

    /// A filter's output need only behave as a list, so its normal form is worked out too.
    fn filter(
        &self,
        term: &Term,
        strategy: Strategy,
        io: Io,
        input: &[u8],
    ) -> Outcome<Certificate> {
        let output = self.output(term, Goal::Filter(io), strategy, input)?;
        if (input.len() + output.len()) * normal::BITS_PER_BYTE > self.limits.memory {
            return Err(self.too_large().into());
        }
        let mut function = Vec::new();
        lambda::print(term, Format::Blc, &mut function)?;
        let argument = normal::list(io, input);
        let applied = [b"01", function.trim_ascii_end(), argument.as_bytes()].concat();
        let applied = proofs::lambda::printed(&applied).ok_or_else(|| self.too_large())?;
        let result = self.output(&applied, Goal::NormalForm(Format::Blc), Strategy::Need, &[])?;
        if result.trim_ascii_end() != normal::list(io, &output).as_bytes() {
            let what = "an output that acts as a list but does not reduce to one";
            return Err(Refusal::OutsideModel(what.to_owned()).into());
        }
        Ok(normal::certify_filter(term, io, input, &output)?)
    }

    fn too_large(&self) -> Refusal {
        Refusal::OutOfMemory(self.limits.memory)
    }
}

/// What Coq says that the theorem assumes. With no cache of the user's, `folder` holds one.
fn check(certificate: &Certificate, folder: &Path) -> Outcome<String> {
    let cache = Coq::user_cache().filter(|it| std::fs::create_dir_all(it).is_ok());
    let coq = Coq::find(&cache.unwrap_or_else(|| folder.join(".cache")))?;
    Ok(coq.check(certificate)?)
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        let why = Diagnostic::new(&refusal);
        match refusal {
            Refusal::OutOfFuel(_) => Failure::Limit(
                Limit::Fuel,
                why.help("it may loop, or need a higher `--fuel`"),
            ),
            Refusal::OutOfMemory(_) => {
                Failure::Limit(Limit::Memory, why.help("`--max-memory` sets that limit"))
            }
            Refusal::Stuck(stuck) => Failure::Stuck(Diagnostic {
                span: stuck.span,
                ..why
            }),
            Refusal::OutsideModel(_) | Refusal::TooDeep(_) => Failure::Rejected(why),
        }
    }
}

impl From<CoqError> for Failure {
    fn from(error: CoqError) -> Failure {
        let why = Diagnostic::new(&error);
        match error {
            CoqError::Missing | CoqError::Io(_) => Failure::Rejected(why),
            CoqError::Exhausted(_) => Failure::Limit(Limit::Other, why),
            CoqError::Refused { file, .. } if file != "Certificate.v" => {
                Failure::Rejected(why.help("the theories are written for Coq 8.16"))
            }
            CoqError::Refused { .. } => Failure::Disagreement(why.help("this is a bug in Lamella")),
        }
    }
}
