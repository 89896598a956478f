//! The front end of PCF and Idealized Algol, on generated programs.

use std::cell::Cell;

use lamella_calculi::Strategy::{self, Name, Need, Value};
use lamella_calculi::typed::{Language, Node, NodeId, Program, lower, parse, print};
use lamella_generators::{for_all, program_count, typed};
use lamella_towers::need::{self, Answer};
use lamella_towers::{Ending, Limits, Report, Verdict, algol, check, pcf};
use proptest::strategy::Strategy as Generator;

/// The core, without its names and spans.
fn skeleton(program: &Program) -> String {
    let mut texts: Vec<String> = Vec::new();
    for node in program.nodes() {
        let text = |child: NodeId| &texts[child.index()];
        texts.push(match program[node] {
            Node::Var(_, index) => format!("#{index}"),
            Node::Const(constant) => program[constant].to_string(),
            Node::Skip => "skip".to_owned(),
            Node::Lambda(_, a) => format!("(λ {})", text(a)),
            Node::NewVar(_, a) => format!("(newvar {})", text(a)),
            Node::Rec(a) => format!("(rec {})", text(a)),
            Node::Fst(a) => format!("(fst {})", text(a)),
            Node::Snd(a) => format!("(snd {})", text(a)),
            Node::Deref(a) => format!("(! {})", text(a)),
            Node::Print(a) => format!("(print {})", text(a)),
            Node::Apply(a, b) => format!("({} {})", text(a), text(b)),
            Node::Operate(operator, a, b) => format!("({operator:?} {} {})", text(a), text(b)),
            Node::Pair(a, b) => format!("(, {} {})", text(a), text(b)),
            Node::Ifz(a, b) => format!("(ifz {} {})", text(a), text(b)),
            Node::Sequence(a, b) => format!("(; {} {})", text(a), text(b)),
            Node::Assign(a, b) => format!("(:= {} {})", text(a), text(b)),
        });
    }
    texts.swap_remove(program.root().index())
}

fn holds_together(text: &str, language: Language) {
    let program = parse(text, language).unwrap();
    for node in program.nodes() {
        if let Node::Var(binder, index) = program[node] {
            assert_eq!(program.scope(node).nth(index as usize), Some(binder));
        }
    }
    let again = parse(&print(&program), language).unwrap();
    assert_eq!(skeleton(&program), skeleton(&again));
    for strategy in [Value, Name, Need] {
        lamella_stg::check(&lower(&program, strategy)).unwrap();
    }
}

#[test]
fn pcf_programs_parse_print_and_lower() {
    for_all(typed::pcf(), |text| holds_together(&text, Language::Pcf));
}

#[test]
fn algol_programs_parse_print_and_lower() {
    for_all(typed::algol(), |text| {
        holds_together(&text, Language::Algol)
    });
}

/// The endings and outputs of a program's top level and of its lowering, on the STG machine.
fn beside_the_semantics(text: &str, language: Language, strategy: Strategy) -> Report {
    let program = parse(text, language).unwrap();
    let lowered = lower(&program, strategy);
    let (mut levels, answer) = match language {
        Language::Pcf => (pcf::tower(&program), Answer::Integer),
        Language::Algol => (algol::tower(&program), Answer::Nothing),
    };
    levels[1] = need::tower(&lowered, answer).pop().unwrap();
    levels[1].refinement = None;
    let (fuel, memory) = (50_000, 64 << 20);
    check(&levels, &[], Limits { fuel, memory })
}

fn lowering_agrees(texts: impl Generator<Value = String>, language: Language, strategy: Strategy) {
    let agreed = Cell::new(0);
    for_all(texts, |text| {
        let report = beside_the_semantics(&text, language, strategy);
        // By value, an argument that is not needed may divide by zero.
        let excused = strategy == Value
            && matches!(&report.levels[1].ending, Ending::Stuck(it) if it.reason == "DivisionByZero");
        match report.verdict {
            Verdict::Agree => agreed.set(agreed.get() + 1),
            Verdict::Disagree(how) if !excused => panic!("{how:#?}"),
            _ => {}
        }
    });
    assert!(3 * agreed.get() > 2 * program_count(), "{agreed:?} agreed");
}

#[test]
fn the_lowering_of_pcf_agrees_with_the_denotation() {
    for strategy in [Value, Name, Need] {
        lowering_agrees(typed::pcf(), Language::Pcf, strategy);
    }
}

#[test]
fn the_lowering_of_algol_agrees_with_the_big_step_semantics() {
    lowering_agrees(typed::algol(), Language::Algol, Name);
}

#[test]
fn each_strategy_evaluates_an_argument_as_often_as_it_should() {
    let steps = |body: &str, strategy| {
        let costly = "let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in";
        let text = format!(r"{costly} let f x = {body} in f (fib 7)");
        let report = beside_the_semantics(&text, Language::Pcf, strategy);
        assert_eq!(report.verdict, Verdict::Agree);
        report.levels[1].steps as f64
    };
    for (strategy, unused, thrice) in [(Value, 1.0, 1.0), (Name, 0.0, 3.0), (Need, 0.0, 1.0)] {
        let times = |body| (steps(body, strategy) / steps("x", strategy)).round();
        assert_eq!((times("0"), times("x + x + x")), (unused, thrice));
    }
}
