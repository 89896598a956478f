//! Idealized Algol.

use lamella_calculi::typed::{Language, Program, parse};
use lamella_generators::{cases, typed::algol};
use lamella_proofs::algol::{certify, code, integers, term};
use lamella_proofs::{Certificate, Gallina};
use lamella_towers::algol::tower;
use lamella_towers::{Ending, Limits};

use crate::LIMITS;
use crate::certificates::{accepted, refused};
use crate::extracted::{Claim, Extracted, trace};

const FUEL: u64 = 2000;

fn program(text: &str) -> Program {
    parse(text, Language::Algol).unwrap()
}

/// That Coq, given `text`, does what the machine and the semantics of the Rust do with `ran`.
fn claims(text: &str, ran: &str) -> Option<Vec<Claim>> {
    let (given, program) = (term(&program(text)), program(ran));
    let call = |function| Gallina::apply(function, [Gallina::nat(FUEL), given.clone()]);
    let levels = tower(&program);

    let run = trace(&levels[1], &[], FUEL)?;
    let finished = Gallina::bool(run.ending == Ending::Finished);
    let ending = Gallina::tuple([finished, integers(&run.output)]);
    let ending = Gallina::option((run.ending != Ending::CutShort).then_some(ending));
    let mut claims = vec![Claim {
        call: call("observe_krivine"),
        rust: Gallina::tuple([code(&program), Gallina::tuple([run.rules, ending])]),
    }];

    // Fuel bounds a derivation's size in Rust and its height in Coq, so only whole ones compare.
    let run = trace(&levels[0], &[], FUEL)?;
    let output = (run.ending == Ending::Finished).then(|| integers(&run.output));
    claims.extend((run.ending != Ending::CutShort).then(|| Claim {
        call: call("observe_big_step"),
        rust: Gallina::tuple([run.rules, Gallina::option(output)]),
    }));
    Some(claims)
}

#[test]
fn the_extracted_machines_agree() {
    let extracted = Extracted::new("Algol.Tie", &["observe_krivine", "observe_big_step"]);
    extracted.agrees(algol(), |text| claims(text, text));

    let planted = |given: &str, ran: &str, level: usize| {
        extracted.catches(algol(), |text| {
            let [given, ran] = [given, ran].map(|last| format!("({text}); {last}"));
            Some(claims(&given, &ran)?.split_off(level))
        })
    };
    let instruction = planted("print (5 - 3)", "print (5 + 3)", 0);
    assert!(instruction.ends_with("Rust has Add and Coq has Subtract"));
    let result = planted("print (5 - 3)", "print (3 - 5)", 1);
    assert!(result.ends_with("Rust has -2 and Coq has 2"), "{result}");
    let rule = planted("fst (skip, skip)", "snd (skip, skip)", 1);
    assert!(rule.ends_with("Rust has Snd and Coq has Fst"), "{rule}");
}

fn certificate(text: &str) -> Certificate {
    certify(&program(text), LIMITS).unwrap()
}

#[test]
fn the_cases_are_certified() {
    for case in cases("ia") {
        accepted(&certificate(&case.text));
    }
    accepted(&certificate("skip"));
}

#[test]
fn a_changed_result_or_instruction_is_refused() {
    let certificate = certificate("newvar x in x := 0 - 7; print (!x / 2); print (!x % 2)");
    accepted(&certificate);
    refused(&certificate, "result", "(-4)", "(-3)");
    refused(&certificate, "emitted", "IDealloc", "ICont");
}

#[test]
fn a_long_run_with_long_output_is_certified() {
    let text = "newvar i in while !i < 5000 do (i := !i + 1; print (!i * 10000000000000000000))";
    accepted(&certificate(text));
}

#[test]
fn a_refusal_gives_its_reason() {
    let reason = |text: &str| {
        let (fuel, memory) = (100_000, 1 << 18);
        let refusal = certify(&program(text), Limits { fuel, memory });
        refusal.unwrap_err().to_string()
    };
    assert!(reason("while 1 do skip").contains("does not finish within 100000 steps"));
    assert!(reason("print (1 / 0)").ends_with("division by zero"));
}
