//! The tower of Idealized Algol.

use insta::assert_snapshot;
use lamella_calculi::typed::{Language, Program, parse};
use lamella_generators::{Survey, agree, cases, for_all, transcript, typed};
use lamella_source::{Diagnostic, Source};
use lamella_towers::algol::tower;
use lamella_towers::{Ending, Limits, Recorder, Verdict, check};

fn program(text: &str) -> Program {
    parse(text, Language::Algol).unwrap()
}

/// What both levels print.
fn output(text: &str) -> String {
    let mut report = agree(&tower(&program(text)), &[]);
    assert_eq!(report.levels[1].ending, Ending::Finished);
    String::from_utf8(report.levels.remove(1).output).unwrap()
}

fn machine(text: &str) -> String {
    transcript(&tower(&program(text))[1], &[])
}

/// The example holds for any stack. It is the second and third transitions, above the argument 2.
#[test]
fn example_26() {
    assert_snapshot!(machine(r"(\x y. skip) 1 2"), @r"
    start    Push ⟦2⟧ ▷ ⟦(\x. \y. skip) 1⟧ |  |  |
    Push     Push ⟦1⟧ ▷ ⟦\x. \y. skip⟧ |  |  | ⟦2⟧
    Push     Grab x ▷ ⟦\y. skip⟧ |  |  | ⟦1⟧, ⟦2⟧
    Grab     Grab y ▷ ⟦skip⟧ | x = ⟦1⟧ |  | ⟦2⟧
    Grab     Cont | y = ⟦2⟧, x = ⟦1⟧ |  |
    ");
}

/// The example is the eight transitions above the frame of `print`.
#[test]
fn example_27() {
    assert_snapshot!(machine(r"print ((\x. x + 3) 2)"), @r"
    start    Push ⟦(\x. x + 3) 2⟧ ▷ Frame print |  |  |
    Push     Frame print |  |  | ⟦(\x. x + 3) 2⟧
    Frame    Push ⟦2⟧ ▷ ⟦\x. x + 3⟧ |  |  | [print •]
    Push     Grab x ▷ ⟦x + 3⟧ |  |  | ⟦2⟧, [print •]
    Grab     Push ⟦3⟧ ▷ Push ⟦x⟧ ▷ Frame + | x = ⟦2⟧ |  | [print •]
    Push     Push ⟦x⟧ ▷ Frame + | x = ⟦2⟧ |  | ⟦3⟧ […], [print •]
    Push     Frame + | x = ⟦2⟧ |  | ⟦x⟧ […], ⟦3⟧ […], [print •]
    Frame    Access x | x = ⟦2⟧ |  | [+ • ⟦3⟧ […]], [print •]
    Access   Const 2 |  |  | [+ • ⟦3⟧ […]], [print •]
    Operand  Const 3 | x = ⟦2⟧ |  | [+ 2 •], [print •]
    Operate  Const 5 | x = ⟦2⟧ |  | [print •]
    Ready    Op print | x = ⟦2⟧ |  | [print 5 •]
    OpPrint  Cont | x = ⟦2⟧ |  |
    5
    ");
}

#[test]
fn the_assignment_of_theorem_46() {
    let program = program("newvar x in x := 7");
    let levels = tower(&program);
    assert_snapshot!(transcript(&levels[0], &[]), @r"
    Newvar   newvar x in x := 7 |  |
    Assign   x := 7 | x = ℓ0 | ℓ0 = 0
    Var      x | x = ℓ0 | ℓ0 = 0
    Loc      ℓ0 |  | ℓ0 = 0
    Const    7 | x = ℓ0 | ℓ0 = 0
    ");
    assert_snapshot!((levels[1].code)(), @r"
    0  Push @7
    1  Alloc      -- x
    2  Push @6
    3  Push @5
    4  Frame :=
    5  Access 0   -- x
    6  Const 7
    7  Dealloc    -- x
    ");
    assert_snapshot!(transcript(&levels[1], &[]), @r"
    start    Push Dealloc x ▷ Alloc x ▷ ⟦x := 7⟧ |  |  |
    Push     Alloc x ▷ ⟦x := 7⟧ |  |  | Dealloc x
    Alloc    Push ⟦7⟧ ▷ Push ⟦x⟧ ▷ Frame := | x = ℓ0 | ℓ0 = 0 | Dealloc x
    Push     Push ⟦x⟧ ▷ Frame := | x = ℓ0 | ℓ0 = 0 | ⟦7⟧ […], Dealloc x
    Push     Frame := | x = ℓ0 | ℓ0 = 0 | ⟦x⟧ […], ⟦7⟧ […], Dealloc x
    Frame    Access x | x = ℓ0 | ℓ0 = 0 | [:= • ⟦7⟧ […]], Dealloc x
    Access   Const ℓ0 |  | ℓ0 = 0 | [:= • ⟦7⟧ […]], Dealloc x
    Operand  Const 7 | x = ℓ0 | ℓ0 = 0 | [:= ℓ0 •], Dealloc x
    Ready    Op := | x = ℓ0 | ℓ0 = 0 | [:= ℓ0 7 •], Dealloc x
    OpAssign Cont | x = ℓ0 | ℓ0 = 7 | Dealloc x
    Cont     Dealloc x |  | ℓ0 = 7 |
    Dealloc  Cont |  |  |
    ");
}

#[test]
fn a_loop_is_a_fixed_point_and_a_choice() {
    assert_snapshot!(machine("while fst (0, 1) do skip"), @r"
    start    Fix ▷ ⟦\while. ifz fst (0, 1) then skip else (skip; while)⟧ |  |  |
    Fix      Grab while ▷ ⟦ifz fst (0, 1) then skip else (skip; while)⟧ |  |  | ⟦while fst (0, 1) do skip⟧
    Grab     Push ⟦fst (0, 1)⟧ ▷ ⟦(skip, skip; while)⟧ | while = ⟦while fst (0, 1) do skip⟧ |  |
    Push     Pair (⟦skip⟧, ⟦skip; while⟧) | while = ⟦while fst (0, 1) do skip⟧ |  | ⟦fst (0, 1)⟧ […]
    Pair     Push Fst ▷ ⟦(0, 1)⟧ | while = ⟦while fst (0, 1) do skip⟧ |  | ⟨⟦skip⟧, ⟦skip; while⟧⟩
    Push     Pair (⟦0⟧, ⟦1⟧) | while = ⟦while fst (0, 1) do skip⟧ |  | Fst […], ⟨⟦skip⟧, ⟦skip; while⟧⟩
    Pair     Fst | while = ⟦while fst (0, 1) do skip⟧ |  | ⟨⟦0⟧, ⟦1⟧⟩, ⟨⟦skip⟧, ⟦skip; while⟧⟩
    Fst      Const 0 | while = ⟦while fst (0, 1) do skip⟧ |  | ⟨⟦skip⟧, ⟦skip; while⟧⟩
    Choose   Cont | while = ⟦while fst (0, 1) do skip⟧ |  |
    ");
}

#[test]
fn the_cases_and_examples_pass() {
    for case in cases("ia") {
        assert_eq!(output(&case.text).as_bytes(), case.stdout, "{}", case.name);
    }
}

/// The values are those of OEIS A132343.
#[test]
fn man_or_boy_gives_the_published_values() {
    let text = include_str!("../../../examples/man-or-boy.ia");
    let published = [1, 0, -2, 0, 1, 0, 1, -1, -10, -30, -67, -138, -291];
    for (k, value) in published.iter().enumerate() {
        let text = text.replace("a 10 one", &format!("a {k} one"));
        assert_eq!(output(&text), format!("{value}\n"));
    }
}

#[test]
fn both_levels_point_at_a_division_by_zero() {
    let text = "newvar x in print 1; print (2 + 7 % !x); print 3";
    let source = Source::decode("zero.ia", text.as_bytes());
    let levels = agree(&tower(&program(text)), &[]).levels;
    assert_eq!(levels[0].ending, levels[1].ending);
    assert_eq!(levels[1].output, b"1\n");
    let Ending::Stuck(stuck) = &levels[1].ending else {
        panic!("not stuck");
    };
    assert_eq!(stuck.reason, "ZeroDivisor");
    let message = Diagnostic::at(stuck.span, &stuck.message).render(Some(&source), false);
    assert_snapshot!(message, @r"
    error: division by zero
     --> zero.ia:1:33
      |
    1 | newvar x in print 1; print (2 + 7 % !x); print 3
      |                                 ^^^^^^
    ");
}

#[test]
fn limits_stop_loops_deep_recursion_and_growing_integers() {
    let runs = [
        ("while 1 do skip", 10_000),
        (r"print (rec (\n. n + 1))", u64::MAX),
        (r"rec (\c. newvar x in c)", u64::MAX),
        ("newvar x in x := 2; while 1 do x := !x * !x", u64::MAX),
        ("while 1 do print 1000000000", u64::MAX),
    ];
    for (text, fuel) in runs {
        let memory = 1 << 16;
        let report = check(&tower(&program(text)), &[], Limits { fuel, memory });
        assert_eq!(report.verdict, Verdict::Unfinished, "{text}");
    }
}

#[test]
fn memory_follows_the_live_data() {
    let program = program(include_str!("../../../bench/towers/algol.ia"));
    let (fuel, memory) = (2_000_000, 1 << 13);
    for level in tower(&program) {
        let mut recorder = Recorder::new(&[], Limits { fuel, memory });
        let _ = (level.run)(&mut recorder);
        assert_eq!(recorder.steps, fuel);
    }
}

#[test]
fn blocks_may_recurse_a_million_deep() {
    let text = "newvar n in newvar sum in n := 1000000;
        let rec down = ifz !n then skip else (newvar k in k := !n; n := !k - 1; down; sum := !k) in
        down; print !sum";
    let (fuel, memory) = (u64::MAX, 4 << 30);
    for level in tower(&program(text)) {
        let mut recorder = Recorder::new(&[], Limits { fuel, memory });
        (level.run)(&mut recorder).unwrap();
        assert_eq!(recorder.output, b"1000000\n");
    }
}

#[test]
fn a_term_may_nest_a_million_deep() {
    let text = format!("print (0{})", " + 1".repeat(1_000_000));
    assert_eq!(output(&text), "1000000\n");
}

#[test]
fn generated_programs_agree() {
    let survey = Survey::default();
    for_all(typed::algol(), |text| {
        survey.check(&tower(&program(&text)), &[], 10_000);
    });
    survey.conclude();
}
