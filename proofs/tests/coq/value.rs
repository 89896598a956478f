//! Call by value.

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{Format, Term, parse};
use lamella_generators::{cases, lambda::closed};
use lamella_proofs::value::{certify, code, mode, term};
use lamella_proofs::{Certificate, Gallina, Refusal, lambda};
use lamella_towers::value::{Calls, tower};
use lamella_towers::{Ending, Limits};

use crate::LIMITS;
use crate::certificates::{accepted, refused};
use crate::extracted::{Claim, Extracted, trace};

const FUEL: u64 = 300;

/// One for each level, top first.
const FUNCTIONS: [&str; 4] = [
    "observe_calculus",
    "observe_naive_stack",
    "observe_closure",
    "observe_heap",
];

fn source(text: &str) -> Term {
    let mut source = parse(text).unwrap();
    source.expand_fixpoints(Strategy::Value);
    source
}

/// That Coq, given `text` and `calls`, does what each level of the Rust does with `ran`.
fn claims(text: &str, calls: Calls, ran: (&str, Calls)) -> Option<Vec<Claim>> {
    let (given, source) = (term(&source(text)), source(ran.0));
    let levels = tower(&source, Format::Blc, ran.1);
    let claims = levels.iter().zip(FUNCTIONS).map(|(level, function)| {
        let run = trace(level, &[], FUEL)?;
        let result =
            (run.ending == Ending::Finished).then(|| lambda::printed(&run.output).unwrap());
        let mut rust = Gallina::tuple([run.rules, Gallina::option(result.as_ref().map(term))]);
        let mut arguments = vec![mode(calls), Gallina::nat(FUEL), given.clone()];
        match level.name {
            "calculus" => drop(arguments.remove(0)),
            "heap" => rust = Gallina::tuple([code(&source, ran.1), rust]),
            _ => {}
        }
        let call = Gallina::apply(function, arguments);
        Some(Claim { call, rust })
    });
    claims.collect()
}

#[test]
fn the_extracted_machines_agree() {
    let extracted = Extracted::new("Value.Tie", &FUNCTIONS);
    extracted.agrees(closed(), |text| {
        let mut all = claims(text, Calls::Tail, (text, Calls::Tail))?;
        all.extend(claims(text, Calls::Paper, (text, Calls::Paper))?.drain(1..));
        Some(all)
    });

    let without_tail_calls = |text: &str| claims(text, Calls::Tail, (text, Calls::Paper));
    let rule = extracted.catches(closed(), without_tail_calls);
    assert!(rule.ends_with("Rust has App and Coq has TailApp"), "{rule}");
    let instruction = extracted.catches(closed(), |text| {
        Some(without_tail_calls(text)?.split_off(3))
    });
    assert!(
        instruction.starts_with("observe_heap > pair.0 > item"),
        "{instruction}"
    );
    let result = extracted.catches(closed(), |text| {
        let (first, second) = (format!(r"\a b.a ({text})"), format!(r"\a b.b ({text})"));
        claims(&first, Calls::Tail, (&second, Calls::Tail))
    });
    assert!(
        result.starts_with("observe_calculus > pair.1 > Some"),
        "{result}"
    );
}

fn certificate(text: &str, calls: Calls) -> Certificate {
    certify(&source(text), calls, LIMITS).unwrap()
}

#[test]
fn the_cases_that_finish_are_certified() {
    let (fuel, mut certified) = (200_000, Vec::new());
    for case in cases("lam") {
        match certify(&source(&case.text), Calls::Tail, Limits { fuel, ..LIMITS }) {
            Ok(certificate) => accepted(&certificate),
            Err(Refusal::OutOfFuel(_) | Refusal::Stuck(_)) => continue,
            Err(refusal) => panic!("{}: {refusal}", case.name),
        }
        certified.push(case.name);
    }
    for name in [
        "ackermann-by-value",
        "reverse",
        "shadowing",
        "trailing-lambda",
    ] {
        assert!(certified.iter().any(|it| it == name), "{name} is refused");
    }
}

#[test]
fn a_changed_result_or_instruction_is_refused() {
    let certificate = certificate(r"(\x y.x) (\f x.f (f x)) (\z.z)", Calls::Paper);
    accepted(&certificate);
    refused(&certificate, "result", "church 2", "church 3");
    refused(&certificate, "emitted", "Ivar 1", "Ivar 0");
}

#[test]
fn a_long_run_with_long_code_is_certified() {
    let ten = r"\f x.f (f (f (f (f (f (f (f (f (f x)))))))))";
    let (open, close) = ("i (".repeat(4000), ")".repeat(4000));
    let text = format!(r"let t = {ten}; i = \x.x in t (t (t (t (t i)))) ({open}i{close})");
    accepted(&certificate(&text, Calls::Tail));
}

#[test]
fn a_refusal_gives_its_reason() {
    let reason = |text: &str| {
        let (fuel, memory) = (100_000, 1 << 18);
        let refusal = certify(&source(text), Calls::Tail, Limits { fuel, memory });
        refusal.unwrap_err().to_string()
    };
    assert!(reason(r"(\x.x x) (\x.x x)").contains("does not finish within 100000 steps"));
    assert!(reason(r"\x.y").contains("the variable `y` is free"));
    assert!(reason(&(r"\x.".repeat(6000) + "x")).starts_with("the source is nested more than"));
    let doubling = r"let x = \f.f in ".to_owned() + &r"(\x.".repeat(60) + r"\y.x";
    assert!(reason(&(doubling + &r") (\z.x x)".repeat(60))).contains("needs more than 262144"));
}
