//! Call by name.

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{Format, Term, parse};
use lamella_generators::{cases, lambda::closed};
use lamella_proofs::name::{certify, code, term};
use lamella_proofs::{Certificate, Gallina, Refusal, lambda};
use lamella_towers::name::tower;
use lamella_towers::{Ending, Limits};

use crate::LIMITS;
use crate::certificates::{accepted, refused};
use crate::extracted::{Claim, Extracted, trace};

const FUEL: u64 = 500;

/// One for each level, top first.
const FUNCTIONS: [&str; 2] = ["observe_calculus", "observe_krivine"];

fn source(text: &str) -> Term {
    let mut source = parse(text).unwrap();
    source.expand_fixpoints(Strategy::Name);
    source
}

/// That Coq, given `text`, does what each level of the Rust does with `ran`.
fn claims(text: &str, ran: &str) -> Option<Vec<Claim>> {
    let (given, source) = (term(&source(text)), source(ran));
    let levels = tower(&source, Format::Blc);
    let claims = levels.iter().zip(FUNCTIONS).map(|(level, function)| {
        let run = trace(level, &[], FUEL)?;
        let result =
            (run.ending == Ending::Finished).then(|| lambda::printed(&run.output).unwrap());
        let mut rust = Gallina::tuple([run.rules, Gallina::option(result.as_ref().map(term))]);
        if level.name == "krivine" {
            rust = Gallina::tuple([code(&source), rust]);
        }
        let call = Gallina::apply(function, [Gallina::nat(FUEL), given.clone()]);
        Some(Claim { call, rust })
    });
    claims.collect()
}

#[test]
fn the_extracted_machines_agree() {
    let extracted = Extracted::new("Name.Tie", &FUNCTIONS);
    extracted.agrees(closed(), |text| claims(text, text));

    // As if the Rust took the wrong entry of an environment.
    let other_entry = |text: &str, arguments: &str| {
        let [given, ran] = ["a", "b"].map(|it| format!(r"(\a b.{it}) {arguments} ({text})"));
        claims(&given, &ran)
    };
    let rule = extracted.catches(closed(), |text| other_entry(text, r"((\x.x) (\x.x))"));
    assert!(rule.starts_with("observe_calculus > pair.0"), "{rule}");
    let result = extracted.catches(closed(), |text| {
        other_entry(&format!(r"\x.{text}"), r"(\x.x)")
    });
    assert!(result.starts_with("observe_calculus > pair.1"), "{result}");
    let instruction = extracted.catches(closed(), |text| {
        Some(other_entry(text, r"(\x.x)")?.split_off(1))
    });
    assert!(instruction.ends_with("IAccess.0: Rust has 0 and Coq has 1"));
}

fn certificate(text: &str) -> Certificate {
    certify(&source(text), LIMITS).unwrap()
}

#[test]
fn the_cases_that_finish_are_certified() {
    let (fuel, mut certified) = (1_000_000, Vec::new());
    for case in cases("lam") {
        if !parse(&case.text).unwrap().free.is_empty() {
            continue;
        }
        match certify(&source(&case.text), Limits { fuel, ..LIMITS }) {
            Ok(certificate) => accepted(&certificate),
            Err(Refusal::OutOfFuel(_)) => continue,
            Err(refusal) => panic!("{}: {refusal}", case.name),
        }
        certified.push(case.name);
    }
    let names = "by-name factorial reverse shadowing trailing-lambda unused-loop";
    for name in names.split(' ') {
        assert!(certified.iter().any(|it| it == name), "{name} is refused");
    }
}

#[test]
fn a_changed_result_or_instruction_is_refused() {
    let certificate = certificate(r"(\x y.x) (\f x.f (f x)) ((\x.x x) (\x.x x))");
    accepted(&certificate);
    refused(&certificate, "result", "church 2", "church 3");
    refused(&certificate, "emitted", "IAccess 1", "IAccess 0");
}

/// Reading every entry of these environments would take 2^60 steps.
#[test]
fn a_long_run_with_many_definitions_is_certified() {
    let ten = r"\f x.f (f (f (f (f (f (f (f (f (f x)))))))))";
    let definitions = r"i = \x.x; ".repeat(60);
    let text = format!(r"let {definitions} t = {ten} in t (t (t (t (t i)))) (\y.i y)");
    accepted(&certificate(&text));
}
