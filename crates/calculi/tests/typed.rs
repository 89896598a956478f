//! The front end of PCF and Idealized Algol: text in, text out.

use lamella_calculi::Strategy;
use lamella_calculi::typed::Language::{self, Algol, Pcf};
use lamella_calculi::typed::{MAX_DIGITS, lower, parse, print, show};
use lamella_source::Source;

fn messages(language: Language, texts: &[&str]) -> String {
    let render = |text: &&str| {
        let source = Source::decode("test", text.as_bytes());
        let error = parse(&source.text, language).expect_err(text);
        error.render(Some(&source), false)
    };
    texts.iter().map(render).collect::<Vec<_>>().join("\n\n")
}

fn core(language: Language, text: &str) -> String {
    print(&parse(text, language).unwrap()).trim_end().to_owned()
}

#[test]
fn each_row_of_the_grammar_binds_as_it_should() {
    for (text, expected) in [
        (
            "(1 - 2) - (3 * 4) % 5 < (6 + 7)",
            "1 - 2 - 3 * 4 % 5 < 6 + 7",
        ),
        ("1 - (2 - 3)", "1 - (2 - 3)"),
        (
            "1 || 2 < 3 && 4 > 5",
            "ifz 1 then (ifz 2 < 3 then 0 else 4 > 5) != 0 else 1",
        ),
        ("if 1 then 2 else 3 + 4", "ifz 1 then 3 + 4 else 2"),
        (
            "let p = (1, 2) in ifz 0 . p",
            "let p = (1, 2) in\nifz 0 . p",
        ),
        (
            r"fst (λx y. x, 1) snd (2, 3) 4",
            r"fst (\x. \y. x, 1) snd (2, 3) 4",
        ),
        (
            r"let rec f x = f x in f 1",
            "let f = rec (\\f. \\x. f x) in\nf 1",
        ),
        (r"rec \x. (x : int) -- why not", r"rec (\x. x)"),
    ] {
        assert_eq!(core(Pcf, text), expected);
    }
    for (text, expected) in [
        (
            "if 1 then skip else print 1; skip",
            "(ifz 1 then print 1 else skip); skip",
        ),
        ("while 1 do print 1; skip", "(while 1 do print 1); skip"),
        (
            "while 1 do newvar x in skip; skip",
            "while 1 do newvar x in skip; skip",
        ),
        (
            "newvar x in x:=!x!=1;print!x",
            "newvar x in\nx := !x != 1; print !x",
        ),
        (
            r"(\v c. c : var -> comm → comm) rec (\v. v) skip",
            r"(\v. \c. c) rec (\v. v) skip",
        ),
    ] {
        assert_eq!(core(Algol, text), expected);
    }
}

#[test]
fn syntax_errors() {
    let pcf = [
        "",
        "(1 + 2",
        "2 * -3",
        r"(\x -> x) 1",
        "if 1 = 1 then 2 else 3",
        "ifz 1 then 2",
        "let then = 1 in 2",
        "let total = 1 in totl",
        "let f n = f n in f 1",
        "fst (1, 2, 3)",
        "(1 : bool)",
        "12ab",
        "print 1",
        "1; 2",
    ];
    let algol = ["newvar x in x = 1", "while 1 print 2", "skip;"];
    insta::assert_snapshot!(messages(Pcf, &pcf) + "\n\n" + &messages(Algol, &algol));
}

#[test]
fn type_errors() {
    let pcf = [
        r"\x. x",
        "1 2",
        "1 + (2, 3)",
        "let f x = x + 1 in f f",
        "let id x = x in fst (id (id 1, 2))",
        r"(\x. x x) (\x. 1)",
        r"fst (if 1 then (2, 3) else 4)",
        r"let f x = (x, x) in fst f 1",
        "ifz 0 . 1",
        "(1 : (int -> int) * int -> int) 2",
        "let rec f x = if x then f else 0 in 1",
    ];
    let algol = [
        "1 + 2",
        "skip skip",
        "newvar x in x := x + 1",
        "let x = 1 in x := 2",
        "newvar x in x := 1 print !x",
        "print (newvar x in !x)",
        "while skip do skip",
    ];
    insta::assert_snapshot!(messages(Pcf, &pcf) + "\n\n" + &messages(Algol, &algol));
}

#[test]
fn the_strategy_decides_how_an_argument_is_bound() {
    let text = "let rec f n = if n > 0 && n != 7 then n + f (n - 1) else 0 in f 9";
    let program = parse(text, Pcf).unwrap();
    let lowered = [Strategy::Value, Strategy::Name, Strategy::Need].map(|strategy| {
        let lowered = lower(&program, strategy);
        lamella_stg::check(&lowered).unwrap();
        lamella_stg::print(&lowered)
    });
    insta::assert_snapshot!(lowered.join("\n"));
}

#[test]
fn types_that_double_are_solved_and_shown_in_bounded_space() {
    let doubling = format!("let p = 1 in {}", "let p = (p, p) in ".repeat(200));
    assert!(parse(&format!("{doubling} let q = if 1 then p else p in 1"), Pcf).is_ok());
    let error = parse(&format!("{doubling} p"), Pcf).unwrap_err();
    assert!(error.message.contains('…') && error.message.len() < 400);
}

#[test]
fn programs_may_nest_a_million_deep() {
    let nest = |open: &str, middle: &str, close: &str, depth: usize| {
        format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
    };
    for (language, text) in [
        (Pcf, nest("1 + (", "1", ")", 1_000_000)),
        (
            Pcf,
            format!("let f = {} in 1", nest(r"\x.", "x", "", 1_000_000)),
        ),
        (
            Pcf,
            format!("if {} then 1 else 2", nest("", "1", "&& 1", 100_000)),
        ),
        (Algol, nest("skip;", "skip", "", 1_000_000)),
    ] {
        let program = parse(&text, language).unwrap();
        assert!(print(&program).len() >= text.len() / 2);
        assert!(show(&program, program.root()).len() < 110);
        lamella_stg::check(&lower(&program, Strategy::Need)).unwrap();
    }
}

#[test]
fn an_endless_literal_is_refused() {
    let error = parse(&"9".repeat(MAX_DIGITS + 1), Pcf).unwrap_err();
    assert_eq!(&*error.message, "this literal has more than 1000000 digits");
}
