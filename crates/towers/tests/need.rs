//! The call-by-need tower.

use insta::assert_snapshot;
use lamella_calculi::Strategy;
use lamella_calculi::lambda::{self, Format, Io, lower_filter, lower_weak};
use lamella_generators::{Survey, agree, cases, for_all, transcript};
use lamella_source::{Diagnostic, Source};
use lamella_stg::{Program, parse};
use lamella_towers::need::{Answer, tower};
use lamella_towers::{Ending, Limits, Recorder, Verdict, check};

/// What every level prints.
fn output(program: &Program, answer: Answer, input: &[u8]) -> String {
    let last = agree(&tower(program, answer), input).levels.remove(4);
    assert_eq!(last.ending, Ending::Finished);
    String::from_utf8(last.output).unwrap()
}

fn result(text: &str) -> String {
    output(&parse(text).unwrap(), Answer::Value, b"A")
}

fn weak(text: &str, format: Format) -> String {
    let (program, origins) = lower_weak(&lambda::parse(text).unwrap(), Strategy::Need);
    output(&program, Answer::Term(&origins, format), &[])
}

/// The reason and the message with which every level gets stuck.
fn stuck(text: &str) -> String {
    let report = agree(&tower(&parse(text).unwrap(), Answer::Value), &[]);
    let Ending::Stuck(stuck) = &report.levels[0].ending else {
        panic!("{text} is not stuck");
    };
    for level in &report.levels {
        assert_eq!(level.ending, report.levels[0].ending, "{}", level.name);
    }
    let source = Source::decode("test.stg", text.as_bytes());
    let message = Diagnostic::at(stuck.span, &stuck.message).render(Some(&source), false);
    format!("{}\n{message}\n", stuck.reason)
}

/// The run of each level.
fn transcripts(text: &str) -> String {
    let program = parse(text).unwrap();
    let levels = tower(&program, Answer::Value).into_iter();
    let runs = levels.map(|level| format!("-- {}\n{}", level.name, transcript(&level, &[])));
    runs.collect::<Vec<_>>().join("\n")
}

/// The original STG machine gives `D`.
const ILL_TYPED: &str = r"id = \x -> x;
c = \ => C;
f = \ => case id of { C -> D };
main = \ -> f c";

#[test]
fn the_ill_typed_program_of_section_4_5_4_is_stuck_at_every_level() {
    assert!(stuck(ILL_TYPED).starts_with("NotAConstructor"));
    assert_snapshot!(transcripts(ILL_TYPED));
}

#[test]
fn the_argument_bottleneck_of_section_4_1_goes_with_the_accumulator() {
    assert_snapshot!(transcripts(
        r"f = \x -> Box x; g = \ -> f; main = \ -> g 1#"
    ));
}

#[test]
fn a_thunk_is_updated_with_a_partial_application() {
    assert_snapshot!(transcripts(
        r"const = \x y -> x;
          main = \ -> let keep = \ => const 1# in case keep 2# of n -> keep 3#"
    ));
}

#[test]
fn a_thunk_is_evaluated_once_unless_it_is_by_name() {
    let twice = |arrow| format!(r"t = \ {arrow} writeByte# 33#; main = \ => Pair t t");
    assert_eq!(result(&twice("=>")), "Pair !0# 0#\n");
    assert_eq!(result(&twice("->")), "Pair !0# !0#\n");
}

#[test]
fn an_abandoned_thunk_raises_again_without_running_again() {
    let text = r"
        t = \ => case writeByte# 33# of default -> raise# 7#;
        handler = \e extra -> Caught e extra;
        try = \ -> catch# t handler;
        main = \ => let a = \ => try 1#; b = \ => try 2# in Pair a b";
    assert_eq!(result(text), "Pair !(Caught 7# 1#) (Caught 7# 2#)\n");
}

#[test]
fn every_kind_of_value_is_printed() {
    let text = r"
        nil = \ -> Nil;
        id = \x -> x;
        main = \ =>
            case newCell# nil of cell ->
            case readByte# of byte ->
            case readByte# of end ->
            case integerToInt# -18446744073709551617# of int ->
            case divideDouble# 3.0## 2.0## of half ->
            join# done n:int = All cell id byte end n half nil in jump# done int";
    assert_snapshot!(result(text), @"All <cell> <function> 65# -1# -1## 1.5## Nil");
}

#[test]
fn an_updated_thunk_stands_for_its_integer() {
    let text = r"t = \ => 20#; main = \ => case t of default -> +# t t";
    assert_eq!(output(&parse(text).unwrap(), Answer::Integer, &[]), "40\n");
}

#[test]
fn each_way_to_get_stuck_has_a_message() {
    let bodies = [
        "1# 2#",
        r"let id = \x -> x; one = \ => 1# in id id one 2#",
        r"let t = \ => 1# in +# t 1#",
        r"let t = \ -> 1# in case t of default -> +# t 1#",
        "case 1# of { A -> 0#; default -> 0# }",
        "case A of { 1# -> 0#; default -> 0# }",
        "case A of { B -> 0# }",
        "case A 1# of { A a b -> a; default -> 0# }",
        "case A 1# of { A a:int -> 0#; default -> 0# }",
        "readCell# 1#",
        "case newArray# 1000000000000# 0# of array -> readArray# array -1#",
        "writeByte# 256#",
        r"let t = \ => /# 1# 0#; h = \e -> e in catch# t h",
        r"letrec t = \ => case t of n -> n in t",
        "case raise# 1# of n -> n",
    ];
    assert_snapshot!(
        bodies
            .map(|it| stuck(&format!(r"main = \ => {it}")))
            .join("\n")
    );
}

#[test]
fn the_cases_give_their_output() {
    for case in cases("stg") {
        let printed = output(&parse(&case.text).unwrap(), Answer::Value, &case.stdin);
        assert_eq!(printed.as_bytes(), case.stdout, "{}", case.name);
    }
}

#[test]
fn a_filter_writes_its_own_output() {
    let term = lambda::parse(include_str!("../../../tests/cases/lambda/reverse.lam")).unwrap();
    let program = lower_filter(&term, Strategy::Need, Io::Bytes);
    assert_eq!(output(&program, Answer::Nothing, b"stressed"), "desserts");
}

#[test]
fn a_weak_normal_form_shows_which_thunks_were_updated() {
    let text = r"(\used unused.used (\z.z used unused)) ((\a.a) (\b.b)) ((\c.c) (\d.d))";
    assert_snapshot!(weak(text, Format::Term), @r"\z.z (\b.b) ((\c.c) (\d.d))");
    assert_eq!(weak(r"(\x y.y) ((\x.x x) (\x.x x))", Format::Blc), "0010\n");
    assert_snapshot!(weak(r"(\f.\y.f y) (\y.y)", Format::Term), @r"\y.(\y1.y1) y");
}

#[test]
fn a_cyclic_value_is_printed_until_the_fuel_ends() {
    let program = parse(r"main = \ -> Next 1# main").unwrap();
    let (fuel, memory) = (1000, 1 << 20);
    let report = check(
        &tower(&program, Answer::Value),
        &[],
        Limits { fuel, memory },
    );
    assert_eq!(report.verdict, Verdict::Unfinished);
    for level in report.levels {
        assert!(level.output.starts_with(b"Next 1# (Next 1# (Next"));
    }
}

#[test]
fn memory_follows_the_live_data() {
    let endless = r"
        from = \n -> let rest = \ => case +# n 1# of m -> from m in Next n rest;
        main = \ => from 100000000000000000000#";
    for text in [include_str!("../../../bench/towers/need.stg"), endless] {
        let program = parse(text).unwrap();
        let (fuel, memory) = (300_000, 1 << 20);
        let ran = |level: usize| {
            let mut recorder = Recorder::new(&[], Limits { fuel, memory });
            let _ = (tower(&program, Answer::Value)[level].run)(&mut recorder);
            recorder.steps
        };
        assert!(ran(3) < fuel, "the run allocates more than the limit");
        assert_eq!(ran(4), fuel);
    }
}

const DEPTH: usize = 1_000_000;

/// Runs each level by itself, which is quicker than checking them against each other.
fn assert_prints(program: &Program, answer: Answer, expected: &str) {
    for level in tower(program, answer) {
        let (fuel, memory) = (u64::MAX, usize::MAX);
        let mut recorder = Recorder::new(&[], Limits { fuel, memory });
        (level.run)(&mut recorder).unwrap();
        assert!(recorder.output == expected.as_bytes(), "{}", level.name);
    }
}

#[test]
fn recursion_may_be_a_million_deep() {
    let text = format!(
        r"down = \n -> case -# n 1# of {{ 0# -> 7#; m -> let rest = \ => down m in rest }};
          main = \ => down {DEPTH}#"
    );
    assert_prints(&parse(&text).unwrap(), Answer::Integer, "7\n");
}

#[test]
fn code_may_be_nested_a_million_deep() {
    // The substitution for `x` goes all the way down, and so does the derivation.
    let (cases, branches) = ("case ".repeat(DEPTH), " of { 7# -> 7# }".repeat(DEPTH));
    let text = format!(r"f = \x -> {cases} x {branches}; main = \ => f 7#");
    assert_prints(&parse(&text).unwrap(), Answer::Integer, "7\n");
}

#[test]
fn long_applications_and_deep_results_take_linear_time() {
    let count = DEPTH / 10;
    let (lambdas, arguments) = (r"\x.".repeat(count), r" i".repeat(count));
    let (opening, closing) = ("x (".repeat(count), ")".repeat(count));
    let text = format!(r"(\i.({lambdas}\y.{opening}x y{closing}){arguments}) (\z.z)");
    let expected = format!("λ{}(λ0) 0{closing}\n", "(λ0) (".repeat(count));
    let (program, origins) = lower_weak(&lambda::parse(&text).unwrap(), Strategy::Need);
    assert_prints(
        &program,
        Answer::Term(&origins, Format::DeBruijn),
        &expected,
    );
}

#[test]
fn generated_programs_agree() {
    let survey = Survey::default();
    for_all(lamella_generators::stg::program(), |text| {
        survey.check(&tower(&parse(&text).unwrap(), Answer::Value), b"in", 20_000);
    });
    survey.conclude();
}

#[test]
fn generated_terms_have_the_same_weak_normal_form_at_every_level() {
    let (fuel, memory) = (2000, 1 << 20);
    for_all(lamella_generators::lambda::closed(), |text| {
        let (program, origins) = lower_weak(&lambda::parse(&text).unwrap(), Strategy::Need);
        let levels = tower(&program, Answer::Term(&origins, Format::Term));
        let verdict = check(&levels, &[], Limits { fuel, memory }).verdict;
        assert!(!matches!(verdict, Verdict::Disagree(_)), "{verdict:#?}");
    });
}
