//! The front end of PCF and Idealized Algol, on generated programs.

use lamella_calculi::Strategy::{Name, Need, Value};
use lamella_calculi::typed::{Language, Node, NodeId, Program, lower, parse, print};
use lamella_generators::{for_all, typed};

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
