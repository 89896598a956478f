//! PCF.

use lamella_calculi::typed::{Language, Program, parse};
use lamella_generators::{cases, typed};
use lamella_proofs::pcf::{certify, code, term};
use lamella_proofs::{Certificate, Gallina};
use lamella_towers::pcf::{approximation, tower};
use lamella_towers::{Ending, Limits, Recorder, Stop};

use crate::LIMITS;
use crate::certificates::{accepted, refused};
use crate::extracted::{Claim, Extracted, trace};

const FUEL: u64 = 1000;

/// The extracted chain is strict, so it takes time exponential in the index.
const LAST_INDEX: u64 = 12;

fn program(text: &str) -> Program {
    parse(text, Language::Pcf).unwrap()
}

fn call(function: &'static str, number: u64, text: &str) -> Option<Gallina> {
    let source = term(&program(text), LIMITS.memory)?;
    Some(Gallina::apply(function, [Gallina::nat(number), source]))
}

/// That Coq's machine, given `text`, does what the Rust one does with `ran`.
fn machine(text: &str, ran: &str) -> Option<Claim> {
    let program = program(ran);
    let run = trace(&tower(&program)[1], &[], FUEL)?;
    let printed = || Gallina::z(String::from_utf8_lossy(&run.output).trim_end());
    let result = Gallina::option((run.ending == Ending::Finished).then(printed));
    let stopped = Gallina::option((run.ending != Ending::CutShort).then_some(result));
    Some(Claim {
        call: call("observe_krivine", FUEL, text)?,
        rust: Gallina::tuple([code(&program), run.rules, stopped]),
    })
}

/// That the chains agree where the Rust one leaves ⊥ and just before, if Coq's index is `lag` less.
fn chain(text: &str, lag: u64) -> Option<Vec<Claim>> {
    let program = program(text);
    let element = |index| match approximation(&program, index, &mut Recorder::new(&[], LIMITS)) {
        Ok(element) => element,
        Err(Stop::Stuck(stuck)) if stuck.reason == "ZeroDivisor" => None,
        Err(stop) => panic!("{stop:?}"),
    };
    let defined = (2..LAST_INDEX).find(|&index| element(index).is_some());
    let defined = defined.unwrap_or(LAST_INDEX);
    let claim = |index| {
        Some(Claim {
            call: call("observe_denotation", index - lag, text)?,
            rust: Gallina::option(Some(Gallina::option(element(index).map(Gallina::z)))),
        })
    };
    (defined - 1..=defined).map(claim).collect()
}

#[test]
fn the_extracted_levels_agree() {
    let extracted = Extracted::new("Pcf.Tie", &["observe_denotation", "observe_krivine"]);
    extracted.agrees(typed::pcf(), |text| {
        let mut claims = chain(text, 0)?;
        claims.push(machine(text, text)?);
        Some(claims)
    });

    let index = extracted.catches(typed::pcf(), |text| chain(text, 1));
    assert!(index.ends_with("Rust has Some and Coq has None"), "{index}");
    let instruction = extracted.catches(typed::pcf(), |text| {
        Some(vec![machine(text, &text.replace(" <= ", " < "))?])
    });
    let expected = "Frame.0: Rust has Less and Coq has LessOrEqual";
    assert!(instruction.ends_with(expected), "{instruction}");
    let rule = extracted.catches(typed::pcf(), |text| {
        let [first, second] = ["fst", "snd"].map(|half| format!("{half} ({text}, {text})"));
        let mut claim = machine(&first, &second)?;
        claim.rust.parts[0].parts[0] = code(&program(&first));
        Some(vec![claim])
    });
    assert!(
        rule.ends_with("item 2: Rust has Snd and Coq has Fst"),
        "{rule}"
    );
}

fn certificate(text: &str) -> Certificate {
    certify(&program(text), LIMITS).unwrap()
}

#[test]
fn the_cases_are_certified() {
    for case in cases("pcf") {
        let certificate = certificate(&case.text);
        let result = Gallina::z(String::from_utf8_lossy(&case.stdout).trim_end());
        let stated = format!("Definition result : Z :=\n  {result}.");
        assert!(certificate.text.contains(&stated), "{}", case.name);
        accepted(&certificate);
    }
}

#[test]
fn a_changed_result_instruction_or_type_is_refused() {
    let certificate = certificate(r"(\x. x * 2) 3");
    refused(&certificate, "result", "6", "7");
    refused(&certificate, "emitted", "Multiply", "Add");
    refused(&certificate, "source", "Int", "(Arrow Int Int)");
}

#[test]
fn a_deep_program_with_a_wide_operator_is_certified() {
    let text = "let x = 1 in ".repeat(2000) + "0" + &" - x".repeat(900);
    accepted(&certificate(&text));
}

#[test]
fn a_refusal_gives_its_reason() {
    let reason = |text: &str| {
        let (fuel, memory) = (100_000, 1 << 22);
        let refusal = certify(&program(text), Limits { fuel, memory });
        refusal.unwrap_err().to_string()
    };
    assert!(reason(r"rec (\x. x)").contains("does not finish within 100000 steps"));
    assert!(reason("1 / 0").ends_with("division by zero"));
    let deep = "let x = 1 in ".repeat(3000) + "x";
    assert!(reason(&deep).starts_with("the source is nested more than"));
    let doubling = "let p = 1 in ".to_owned() + &"let p = (p, p) in ".repeat(60) + "0";
    assert!(reason(&doubling).contains("needs more than 4194304 bytes"));
}
