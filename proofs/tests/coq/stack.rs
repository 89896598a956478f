//! Stack discipline.

use lamella_calculi::catch::parse;
use lamella_generators::{cases, catch::program};
use lamella_proofs::stack::{certify, expr, printed, tree, words};
use lamella_proofs::{Certificate, Gallina};
use lamella_towers::stack::tower;
use lamella_towers::{Ending, Limits};

use crate::LIMITS;
use crate::certificates::{accepted, refused};
use crate::extracted::{Claim, Extracted, trace};

const FUEL: u64 = 2000;

/// One for each level, top first, and then one for the code.
const FUNCTIONS: [&str; 6] = [
    "observe_continuation",
    "observe_bytecode",
    "observe_stack",
    "observe_stored_program",
    "observe_untagged",
    "observe_code",
];

/// That Coq, given `text`, does what the Rust does with `ran`: on each level, and in compiling.
fn claims(text: &str, ran: &str) -> Option<Vec<Claim>> {
    let (given, ran) = (expr(&parse(text).unwrap()), parse(ran).unwrap());
    let (mut claims, mut stuck) = (Vec::new(), false);
    for (level, function) in tower(&ran).iter().zip(FUNCTIONS) {
        // What the untagged machine does after an error is not specified.
        if level.unchecked && stuck {
            continue;
        }
        let run = trace(level, &[], FUEL)?;
        stuck = matches!(run.ending, Ending::Stuck(_));
        let ending = match run.ending {
            Ending::Finished => Some(Gallina::apply("Gives", [printed(&run.output)])),
            Ending::Stuck(_) => Some(Gallina::name("GetsStuck")),
            Ending::CutShort => None,
        };
        claims.push(Claim {
            call: Gallina::apply(function, [Gallina::nat(FUEL), given.clone()]),
            rust: Gallina::tuple([run.rules, Gallina::option(ending)]),
        });
    }
    claims.push(Claim {
        call: Gallina::apply("observe_code", [given]),
        rust: Gallina::tuple([tree(&ran), words(&ran)]),
    });
    Some(claims)
}

#[test]
fn the_extracted_machines_agree() {
    let extracted = Extracted::new("Stack.Tie", &FUNCTIONS);
    extracted.agrees(program(), |text| claims(text, text));

    let rule = extracted.catches(program(), |text| {
        let [given, ran] = ["(rec f (x) x)", "1"].map(|it| format!("(if {it} {text} 0)"));
        Some(claims(&given, &ran)?.split_off(1))
    });
    assert!(rule.ends_with("Rust has Const and Coq has Close"), "{rule}");
    let result = extracted.catches(program(), |text| {
        // Only the first claim, since a program that is stuck would differ in its code alone.
        let mut all = claims(&format!("({text} + 1)"), &format!("({text} - 1)"))?;
        all.truncate(1);
        Some(all)
    });
    assert!(
        result.starts_with("observe_continuation > pair.1 > Some"),
        "{result}"
    );
    // The branch that differs is never run.
    let instruction = extracted.catches(program(), |text| {
        claims(&format!("(if 1 {text} 2)"), &format!("(if 1 {text} 3)"))
    });
    assert!(instruction.starts_with("observe_code"), "{instruction}");
}

fn certificate(text: &str) -> Certificate {
    certify(&parse(text).unwrap(), LIMITS).unwrap()
}

/// `examples/queens.catch` is among them, and takes over 250,000 steps.
#[test]
fn the_cases_are_certified() {
    for case in cases("catch") {
        let certificate = certificate(&case.text);
        let result = format!("Definition result : Z :=\n  {}.", printed(&case.stdout));
        assert!(certificate.text.contains(&result), "{}", case.name);
        accepted(&certificate);
    }
}

#[test]
fn a_changed_result_or_instruction_is_refused() {
    let certificate = certificate("(1 + (catch k (if 0 (2 * 3) (throw k -7))))");
    accepted(&certificate);
    refused(&certificate, "result", "-6", "6");
    refused(&certificate, "emitted", "Multiply", "Add");
}

#[test]
fn a_refusal_gives_its_reason() {
    let reason = |text: &str| {
        let limits = Limits {
            fuel: 100_000,
            ..LIMITS
        };
        certify(&parse(text).unwrap(), limits)
            .unwrap_err()
            .to_string()
    };
    assert!(reason("((rec f (x) (f x)) 0)").contains("does not finish within 100000 steps"));
    assert!(reason("(catch k k)").contains("must give an integer"));
    let deep = "(1 + ".repeat(6000) + "0" + &")".repeat(6000);
    assert!(reason(&deep).starts_with("the source is nested more than"));
}
