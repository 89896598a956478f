//! Call by need.

use std::cell::RefCell;

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{self, Format, lower_weak};
use lamella_generators::{cases, stg};
use lamella_proofs::need::{bytes, certify, nodes, program, within_model};
use lamella_proofs::{Certificate, Gallina, Refusal};
use lamella_stg::parse;
use lamella_towers::need::{Answer, tower};
use lamella_towers::{Ending, Limits};

use crate::LIMITS;
use crate::certificates::{accepted, refused};
use crate::extracted::{Claim, Extracted, trace};

const FUEL: u64 = 2000;
const INPUT: &[u8] = b"in";
const FUNCTIONS: [&str; 2] = ["observe_dcps", "observe_stg"];

/// That Coq, given `text`, does what the two machines of the Rust do with `ran`. Both are stuck at
/// a primitive outside the model, so such a run is compared up to there.
fn claims(text: &str, ran: &str) -> Option<Vec<Claim>> {
    let [given, ran] = [text, ran].map(|it| within_model(&parse(it).unwrap()));
    let (given, seen) = (program(&given), RefCell::new(Vec::new()));
    let see = |node| {
        seen.borrow_mut().push(node);
        true
    };
    let levels = tower(&ran, Answer::Nodes(&see));
    let claims = levels[3..].iter().zip(FUNCTIONS).map(|(level, function)| {
        let run = trace(level, INPUT, FUEL)?;
        let parts = [nodes(&ran, &seen.take()), bytes(&run.output)];
        let ending = match run.ending {
            Ending::Finished => Gallina::apply("Finished", parts),
            Ending::Stuck(_) => Gallina::apply("Stuck", parts),
            Ending::CutShort => Gallina::name("Unfinished"),
        };
        let (whole, fuel) = (Gallina::name("Whole"), Gallina::nat(FUEL));
        Some(Claim {
            call: Gallina::apply(function, [whole, fuel, given.clone(), bytes(INPUT)]),
            rust: Gallina::tuple([run.rules, ending]),
        })
    });
    claims.collect()
}

#[test]
fn the_extracted_machines_agree() {
    let extracted = Extracted::new("Need.Tie", &FUNCTIONS);
    extracted.agrees(stg::program(), |text| claims(text, text));
    extracted.agrees(stg::one_primitive(), |text| claims(text, text));

    let planted = |from: &str, to: &str| {
        extracted.catches(stg::program(), |text| claims(text, &text.replace(from, to)))
    };
    let rule = planted("=>", "->");
    assert!(rule.ends_with("Rust has App25 and Coq has App45"), "{rule}");
    let result = planted("addInt#", "subtractInt#");
    assert!(result.starts_with("observe_dcps > pair."), "{result}");
}

fn certificate(text: &str) -> Result<Certificate, Refusal> {
    certify(&parse(text).unwrap(), Answer::Value, INPUT, LIMITS)
}

fn by_need(text: &str) -> Certificate {
    let (lowered, origins) = lower_weak(&lambda::parse(text).unwrap(), Strategy::Need);
    certify(&lowered, Answer::Term(&origins, Format::Term), &[], LIMITS).unwrap()
}

#[test]
fn the_cases_are_certified() {
    // This example makes two million steps, most of them on doubles, which Coq computes bit by bit.
    for case in cases("stg").iter().filter(|it| it.name != "mandelbrot") {
        let source = parse(&case.text).unwrap();
        accepted(&certify(&source, Answer::Value, &case.stdin, LIMITS).unwrap());
    }
    let mut terms = cases("lam");
    let names = [
        "factorial",
        "reverse",
        "shadowing",
        "trailing-lambda",
        "unused-loop",
    ];
    terms.retain(|case| names.contains(&&*case.name));
    assert_eq!(terms.len(), names.len());
    terms.iter().for_each(|case| accepted(&by_need(&case.text)));
}

#[test]
fn a_changed_result_output_or_instruction_is_refused() {
    let text = r"main = \ => case readByte# of b -> case +# b 1# of c ->
        case writeByte# c of default -> case divideDouble# 1.0## 3.0## of d -> Pair c d";
    let certificate = certificate(text).unwrap();
    accepted(&certificate);
    refused(&certificate, "result", "106", "107");
    refused(&certificate, "printed", "j", "k");
    refused(&certificate, "source", "Add", "Subtract");

    let certificate = by_need(r"(\x y.x) (\f x.f (f x)) (\z.z)");
    accepted(&certificate);
    refused(&certificate, "result", "church 2", "church 3");
    refused(&certificate, "source", "Index 1", "Index 0");
}

#[test]
fn a_run_of_100_000_steps_is_certified() {
    let text = include_str!("../../../bench/towers/need.stg").replace("900000#", "2000#");
    accepted(&certificate(&text).unwrap());
}

#[test]
fn only_the_outside_of_an_unprinted_result_is_evaluated() {
    let source = parse(r"main = \ => case writeByte# 33# of default -> Next main").unwrap();
    accepted(&certify(&source, Answer::Nothing, &[], LIMITS).unwrap());
}

#[test]
fn a_refusal_gives_its_reason() {
    let reason = |text: &str| certificate(text).unwrap_err().to_string();
    let sine = r"sine = \ => case sinDouble# 1.0## of x -> Real x;";
    assert!(reason(&format!(r"{sine} main = \ => sine")).contains("the primitive `sinDouble#`"));
    accepted(&certificate(&format!(r"{sine} main = \ => 1#")).unwrap());
    assert!(reason(r"main = \ => /# 1# 0#").contains("division by zero"));
    let (endless, fuel) = (parse(r"main = \ -> Next main").unwrap(), 1000);
    let refusal = certify(&endless, Answer::Value, &[], Limits { fuel, ..LIMITS });
    assert!(matches!(refusal, Err(Refusal::OutOfFuel(1000))));
}
