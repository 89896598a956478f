//! The call-by-name tower of the pure lambda calculus.

use insta::assert_snapshot;
use lamella_calculi::Strategy;
use lamella_calculi::lambda::{Format, Term, parse};
use lamella_generators::{Survey, agree, cases, for_all, lambda, transcript};
use lamella_towers::name::tower;
use lamella_towers::{Ending, Limits, Recorder, Verdict, check};

fn term(text: &str) -> Term {
    let mut term = parse(text).unwrap();
    term.expand_fixpoints(Strategy::Name);
    term
}

/// What both levels print.
fn result(text: &str, format: Format) -> String {
    let mut report = agree(&tower(&term(text), format), &[]);
    String::from_utf8(report.levels.remove(1).output).unwrap()
}

#[test]
fn example_26_stops_at_the_second_grab() {
    let term = term(r"(\x y.x) (\z.z)");
    let levels = tower(&term, Format::Term);
    assert_snapshot!((levels[1].code)(), @r"
    0  Push @4
    1  Grab       -- x
    2  Grab       -- y
    3  Access 1   -- x
    4  Grab       -- z
    5  Access 0   -- z
    ");
    assert_snapshot!(transcript(&levels[1], &[]), @r"
    start    Push ⟦\z.z⟧ ▷ ⟦\x.\y.x⟧ |  |
    Push     Grab x ▷ ⟦\y.x⟧ |  | ⟦\z.z⟧
    Grab     Grab y ▷ ⟦x⟧ | x = ⟦\z.z⟧ |
    \y.\z.z
    ");
    assert_snapshot!((levels[0].code)(), @r"(λλ1) (λ0)");
    assert_snapshot!(transcript(&levels[0], &[]), @r"
    start    (\x.\y.x) (\z.z) |  |
    App      \x.\y.x |  | \z.z
    Beta     \y.x | x = \z.z |
    \y.\z.z
    ");
}

#[test]
fn an_argument_is_evaluated_at_each_use() {
    let term = term(r"(\f.f f) ((\x.x) (\y.y))");
    assert_snapshot!(transcript(&tower(&term, Format::Term)[1], &[]), @r"
    start    Push ⟦(\x.x) (\y.y)⟧ ▷ ⟦\f.f f⟧ |  |
    Push     Grab f ▷ ⟦f f⟧ |  | ⟦(\x.x) (\y.y)⟧
    Grab     Push ⟦f⟧ ▷ ⟦f⟧ | f = ⟦(\x.x) (\y.y)⟧ |
    Push     Access f | f = ⟦(\x.x) (\y.y)⟧ | ⟦f⟧ […]
    Access   Push ⟦\y.y⟧ ▷ ⟦\x.x⟧ |  | ⟦f⟧ […]
    Push     Grab x ▷ ⟦x⟧ |  | ⟦\y.y⟧, ⟦f⟧ […]
    Grab     Access x | x = ⟦\y.y⟧ | ⟦f⟧ […]
    Access   Grab y ▷ ⟦y⟧ |  | ⟦f⟧ […]
    Grab     Access y | y = ⟦f⟧ […] |
    Access   Access f | f = ⟦(\x.x) (\y.y)⟧ |
    Access   Push ⟦\y.y⟧ ▷ ⟦\x.x⟧ |  |
    Push     Grab x ▷ ⟦x⟧ |  | ⟦\y.y⟧
    Grab     Access x | x = ⟦\y.y⟧ |
    Access   Grab y ▷ ⟦y⟧ |  |
    \y.y
    ");
}

#[test]
fn the_result_has_its_environment_substituted_without_capture() {
    let text = r"(\f.(\g x.g x f) (\x y.f (x y))) (\x.x)";
    assert_snapshot!(result(text, Format::Term), @r"\x.(\x1.\y.(\x2.x2) (x1 y)) x (\x1.x1)");
    assert_snapshot!(result(text, Format::DeBruijn), @r"λ(λλ(λ0) (1 0)) 0 (λ0)");
    assert_eq!(result(r"(\x.x) (\f x.f (f x))", Format::Nat), "2\n");
}

#[test]
fn a_weak_result_that_is_no_numeral_is_refused_by_both_levels() {
    let term = term(r"(\n f x.f (n f x)) (\f x.x)");
    for level in agree(&tower(&term, Format::Nat), &[]).levels {
        assert!(matches!(level.ending, Ending::Stuck(stuck) if stuck.reason == "NotANumeral"));
    }
}

/// Their expected outputs are full normal forms, which a tower gives only where they are weak too.
#[test]
fn the_cases_agree() {
    let weak = [
        ("by-name", Some(r"\third.third")),
        ("factorial", None),
        ("shadowing", Some(r"\y.(\x.\y1.x y1) y")),
        ("trailing-lambda", Some(r"\k.(\f.f k) (\a.\b.b a)")),
        ("unused-loop", Some(r"\y.y")),
    ];
    let cases = cases("lam");
    for (name, expected) in weak {
        let case = cases.iter().find(|case| case.name == name).unwrap();
        let printed = result(&case.text, Format::Term);
        assert!(printed.starts_with(expected.unwrap_or(r"\s.")), "{printed}");
    }
}

#[test]
fn a_loop_is_unfinished() {
    let (fuel, memory) = (10_000, 1 << 20);
    let term = term(r"(\x.x x) (\x.x x)");
    let report = check(&tower(&term, Format::Term), &[], Limits { fuel, memory });
    assert_eq!(report.verdict, Verdict::Unfinished);
}

#[test]
fn an_exponential_result_stops_at_the_limit() {
    let doubling = r"let x = \f.f in ".to_owned() + &r"(\x.".repeat(100) + r"\y.x";
    let term = term(&(doubling + &") (x x)".repeat(100)));
    let (fuel, memory) = (1000, 1 << 16);
    let report = check(&tower(&term, Format::Term), &[], Limits { fuel, memory });
    assert_eq!(report.verdict, Verdict::Unfinished);
}

#[test]
fn memory_follows_the_live_data() {
    let term = term(include_str!("../../../bench/towers/name.lam"));
    let (fuel, memory) = (3_000_000, 1 << 15);
    let mut recorder = Recorder::new(&[], Limits { fuel, memory });
    let _ = (tower(&term, Format::Term)[1].run)(&mut recorder);
    assert_eq!(recorder.steps, fuel);
}

#[test]
fn stacks_and_environments_may_be_a_million_deep() {
    const DEPTH: usize = 1_000_000;
    // The stack holds every argument, and then the environment does.
    let text = format!(
        r"({}\y.x){}",
        r"\x.".repeat(DEPTH),
        r" (\z.z)".repeat(DEPTH)
    );
    assert_eq!(result(&text, Format::Term), "\\y.\\z.z\n");
}

#[test]
fn closures_may_nest_a_million_deep() {
    // Each round wraps the closure of the last, and the result shows them all.
    let ten = r"\f x.f (f (f (f (f (f (f (f (f (f x)))))))))";
    let text = format!(
        r"let t = {ten}; n = \f.t (t (t (t (t (t f))))) in n (\k x.k (\y.x)) (\x.x) (\z.z)"
    );
    let term = term(&text);
    let (fuel, memory) = (u64::MAX, 1 << 30);
    let mut recorder = Recorder::new(&[], Limits { fuel, memory });
    (tower(&term, Format::DeBruijn)[1].run)(&mut recorder).unwrap();
    assert_eq!(recorder.output, ("λ".repeat(1_000_001) + "0\n").as_bytes());
}

#[test]
fn generated_terms_agree() {
    let survey = Survey::default();
    for_all(lambda::closed(), |text| {
        survey.check(&tower(&term(&text), Format::Term), &[], 2000);
    });
    survey.conclude();
}
