//! The stack discipline tower, and the `.catch` front end.

use std::collections::BTreeSet;

use insta::assert_snapshot;
use lamella_calculi::catch::{lower, parse};
use lamella_generators::{Survey, agree, cases, catch, for_all, transcript};
use lamella_source::Source;
use lamella_towers::stack::tower;
use lamella_towers::{Ending, Level, Limits, Recorder, Verdict, check, need};

const LIMITS: Limits = Limits {
    fuel: 100_000,
    memory: 64 << 20,
};

fn run(level: &Level, limits: Limits) -> (Ending, String) {
    let mut recorder = Recorder::new(&[], limits);
    let ending = (level.run)(&mut recorder).into();
    (ending, String::from_utf8(recorder.output).unwrap())
}

/// What every level prints.
fn result(text: &str) -> String {
    let mut report = agree(&tower(&parse(text).unwrap()), &[]);
    assert_eq!(report.levels.len(), 5, "{text} is stuck");
    let output = String::from_utf8(report.levels.remove(4).output).unwrap();
    output.trim_end().to_owned()
}

/// The code of a level, and its run.
fn shown(text: &str, level: usize) -> String {
    let program = parse(text).unwrap();
    let level = &tower(&program)[level];
    (level.code)() + "\n" + &transcript(level, &[])
}

#[test]
fn written_programs_give_their_output_on_every_level() {
    for case in cases("catch") {
        let expected = String::from_utf8(case.stdout).unwrap();
        assert_eq!(result(&case.text) + "\n", expected, "{}", case.name);
    }
}

#[test]
fn the_semantics_unfolds_one_equation_at_a_time() {
    assert_snapshot!(shown("(1 + (catch k (2 * (throw k 3))))", 0), @r"
    (1 + (catch k (2 * (throw k 3))))

    start    (1 + (catch k (2 * (throw k 3)))) |  |
    EvalLeft 1 |  | (□ + (catch k (2 * (throw k 3))))
    Constant 1 | (□ + (catch k (2 * (throw k 3))))
    EvalRight (catch k (2 * (throw k 3))) |  | (1 + □)
    Capture  (2 * (throw k 3)) | k = continuation at depth 1 | return □, (1 + □)
    EvalLeft 2 | k = continuation at depth 1 | (□ * (throw k 3)), return □, (1 + □)
    Constant 2 | (□ * (throw k 3)), return □, (1 + □)
    EvalRight (throw k 3) | k = continuation at depth 1 | (2 * □), return □, (1 + □)
    EvalThrown 3 | k = continuation at depth 1 | (throw k □), (2 * □), return □, (1 + □)
    Constant 3 | (throw k □), (2 * □), return □, (1 + □)
    EvalTarget k | k = continuation at depth 1 | (throw □ 3), (2 * □), return □, (1 + □)
    Lookup   continuation at depth 1 | (throw □ 3), (2 * □), return □, (1 + □)
    Resume   3 | (1 + □)
    Operate  4 |
    4
    ");
}

#[test]
fn the_bytecode_machine_follows_figure_1() {
    assert_snapshot!(shown("(1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))", 1), @r"
    const 1
    save-cont {  ; k
      close {  ; f
        fetch 0,0  ; x
        brz {
          fetch 0,0  ; x
          fetch 1,0  ; k
          throw
        } zero {
          const 5
        }
        rts
      }
      const 3
      jsr
      rts
    }
    add
    rts

    start    const 1, save-cont {…}  ; k, add, rts |  |  |
    Const    save-cont {…}  ; k, add, rts |  | 1 |
    SaveCont close {…}  ; f, const 3, jsr, rts | k = continuation at depth 1 |  | 1: add of (1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))
    Close    const 3, jsr, rts | k = continuation at depth 1 | procedure f | 1: add of (1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))
    Const    jsr, rts | k = continuation at depth 1 | 3, procedure f | 1: add of (1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))
    Jsr      fetch 0,0  ; x, brz {…}, rts | x = 3, f = procedure f, k = continuation at depth 1 |  | 2: rts of ((rec f (x) (if x (throw k x) 5)) 3), 1: add of (1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))
    Fetch    brz {…}, rts | x = 3, f = procedure f, k = continuation at depth 1 | 3 | 2: rts of ((rec f (x) (if x (throw k x) 5)) 3), 1: add of (1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))
    Brz      fetch 0,0  ; x, fetch 1,0  ; k, throw | x = 3, f = procedure f, k = continuation at depth 1 |  | 2: rts of ((rec f (x) (if x (throw k x) 5)) 3), 1: add of (1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))
    Fetch    fetch 1,0  ; k, throw | x = 3, f = procedure f, k = continuation at depth 1 | 3 | 2: rts of ((rec f (x) (if x (throw k x) 5)) 3), 1: add of (1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))
    Fetch    throw | x = 3, f = procedure f, k = continuation at depth 1 | continuation at depth 1, 3 | 2: rts of ((rec f (x) (if x (throw k x) 5)) 3), 1: add of (1 + (catch k ((rec f (x) (if x (throw k x) 5)) 3)))
    Throw    add, rts |  | 3, 1 |
    Operate  rts |  | 4 |
    4
    ");
}

#[test]
fn jsr_lays_out_the_frame_of_figure_2() {
    assert_snapshot!(shown("(1 + ((rec f (x) x) 7))", 2), @r"
    const 1
    close {  ; f
      fetch 0,0  ; x
      rts
    }
    const 7
    jsr
    add
    rts

    start    const 1, close {…}  ; f, const 7, jsr, … | up = -1, sp = 0, kp = 0 |  |
    Const    close {…}  ; f, const 7, jsr, add, … | up = -1, sp = 1, kp = 0 |  | 1: 1
    Close    const 7, jsr, add, rts | up = -1, sp = 2, kp = 0 |  | 2: procedure f, up -1, 1: 1
    Const    jsr, add, rts | up = -1, sp = 3, kp = 0 |  | 3: 7, 2: procedure f, up -1, 1: 1
    Jsr      fetch 0,0  ; x, rts | up = 3, sp = 6, kp = 6 | x = 7, f = procedure f, up -1 | 6: return to add of (1 + ((rec f (x) x) 7))  ← kp, 5: pointer -1, 4: pointer 0, 3: 7  ← up, 2: procedure f, up -1, 1: 1
    Fetch    rts | up = 3, sp = 7, kp = 6 | x = 7, f = procedure f, up -1 | 7: 7, 6: return to add of (1 + ((rec f (x) x) 7))  ← kp, 5: pointer -1, 4: pointer 0, 3: 7  ← up, 2: procedure f, up -1, 1: 1
    Rts      add, rts | up = -1, sp = 2, kp = 0 |  | 2: 7, 1: 1
    Operate  rts | up = -1, sp = 1, kp = 0 |  | 1: 8
    8
    ");
}

#[test]
fn save_cont_lays_out_a_frame_that_points_to_itself() {
    assert_snapshot!(shown("(1 + (catch k (throw k 7)))", 2), @r"
    const 1
    save-cont {  ; k
      const 7
      fetch 0,0  ; k
      throw
    }
    add
    rts

    start    const 1, save-cont {…}  ; k, add, rts | up = -1, sp = 0, kp = 0 |  |
    Const    save-cont {…}  ; k, add, rts | up = -1, sp = 1, kp = 0 |  | 1: 1
    SaveCont const 7, fetch 0,0  ; k, throw | up = 3, sp = 6, kp = 6 | k = continuation, kp 6 | 6: return to add of (1 + (catch k (throw k 7)))  ← kp, 5: pointer -1, 4: pointer 0, 3: continuation, kp 6  ← up, 2: pointer -1, 1: 1
    Const    fetch 0,0  ; k, throw | up = 3, sp = 7, kp = 6 | k = continuation, kp 6 | 7: 7, 6: return to add of (1 + (catch k (throw k 7)))  ← kp, 5: pointer -1, 4: pointer 0, 3: continuation, kp 6  ← up, 2: pointer -1, 1: 1
    Fetch    throw | up = 3, sp = 8, kp = 6 | k = continuation, kp 6 | 8: continuation, kp 6, 7: 7, 6: return to add of (1 + (catch k (throw k 7)))  ← kp, 5: pointer -1, 4: pointer 0, 3: continuation, kp 6  ← up, 2: pointer -1, 1: 1
    Throw    add, rts | up = -1, sp = 2, kp = 0 |  | 2: 7, 1: 1
    Operate  rts | up = -1, sp = 1, kp = 0 |  | 1: 8
    8
    ");
}

#[test]
fn the_code_after_an_if_is_stored_once() {
    assert_snapshot!(shown("((if 0 (rec f (x) 1) (rec g (y) y)) 7)", 3), @r"
    0: const 0
    2: brz 11
    4: close 8  ; g
    6: goto 18
    8: fetch 0,0  ; y
    10: rts
    11: close 15  ; f
    13: goto 18
    15: const 1
    17: rts
    18: const 7
    20: jsr
    21: rts

    start    0: const 0, 2: brz 11, 4: close 8  ; g, 6: goto 18, … | up = -1, sp = 0, kp = 0 |  |
    Const    2: brz 11, 4: close 8  ; g, 6: goto 18, 8: fetch 0,0  ; y, … | up = -1, sp = 1, kp = 0 |  | 1: 0
    Brz      4: close 8  ; g, 6: goto 18, 8: fetch 0,0  ; y, 10: rts, … | up = -1, sp = 0, kp = 0 |  |
    Close    6: goto 18, 8: fetch 0,0  ; y, 10: rts, 11: close 15  ; f, … | up = -1, sp = 1, kp = 0 |  | 1: procedure g at 8, up -1
    Goto     18: const 7, 20: jsr, 21: rts | up = -1, sp = 1, kp = 0 |  | 1: procedure g at 8, up -1
    Const    20: jsr, 21: rts | up = -1, sp = 2, kp = 0 |  | 2: 7, 1: procedure g at 8, up -1
    Jsr      8: fetch 0,0  ; y, 10: rts, 11: close 15  ; f, 13: goto 18, … | up = 2, sp = 5, kp = 5 | y = 7, g = procedure g at 8, up -1 | 5: return to 21  ← kp, 4: pointer -1, 3: pointer 0, 2: 7  ← up, 1: procedure g at 8, up -1
    Fetch    10: rts, 11: close 15  ; f, 13: goto 18, 15: const 1, … | up = 2, sp = 6, kp = 5 | y = 7, g = procedure g at 8, up -1 | 6: 7, 5: return to 21  ← kp, 4: pointer -1, 3: pointer 0, 2: 7  ← up, 1: procedure g at 8, up -1
    Rts      21: rts | up = -1, sp = 1, kp = 0 |  | 1: 7
    7
    ");
    let chain = format!("{}0{}", "((if 1 1 2) + ".repeat(200), ")".repeat(200));
    let program = parse(&chain).unwrap();
    for level in tower(&program) {
        assert!((level.code)().lines().count() < 2000, "{}", level.name);
    }
    assert_eq!(result(&chain), "200");
}

#[test]
fn the_untagged_machine_holds_only_numbers() {
    assert_snapshot!(shown("((rec f (x) x) 7)", 4), @r"
    0: close 6  ; f
    2: const 7
    4: jsr
    5: rts
    6: fetch 0,0  ; x
    8: rts

    start    0: close 6  ; f, 2: const 7, 4: jsr, 5: rts, … | up = -1, sp = 0, kp = 0 |  |
    Close    2: const 7, 4: jsr, 5: rts, 6: fetch 0,0  ; x, … | up = -1, sp = 1, kp = 0 |  | 1: -3
    Const    4: jsr, 5: rts, 6: fetch 0,0  ; x, 8: rts | up = -1, sp = 2, kp = 0 |  | 2: 7, 1: -3
    Jsr      6: fetch 0,0  ; x, 8: rts | up = 2, sp = 5, kp = 5 | x = 7, f = -3 | 5: 5  ← kp, 4: -10, 3: 0, 2: 7  ← up, 1: -3
    Fetch    8: rts | up = 2, sp = 6, kp = 5 | x = 7, f = -3 | 6: 7, 5: 5  ← kp, 4: -10, 3: 0, 2: 7  ← up, 1: -3
    Rts      5: rts, 6: fetch 0,0  ; x, 8: rts | up = -1, sp = 1, kp = 0 |  | 1: 7
    7
    ");
}

#[test]
fn arithmetic_is_unbounded_and_rounds_down() {
    assert_eq!(result("(9223372036854775807 + 1)"), "9223372036854775808");
    assert_eq!(result("(-9223372036854775808 / -1)"), "9223372036854775808");
    assert_eq!(result("((-7 / 2) + (100 * (7 % -2)))"), "-104");
    assert_eq!(result("((1 < 2) + ((2 < 2) + (10 * (3 = 3))))"), "11");
}

#[test]
fn names_and_signs_are_read_as_in_scheme() {
    assert_eq!(
        result("((rec count-down (n) (if n (count-down (n-1)) 5)) 3)"),
        "5"
    );
    assert_eq!(result("((rec zero? (n) (n - -1)) -3) ; a comment"), "-2");
    assert_eq!(result("((rec f (f) f) 4)"), "4");
}

#[test]
fn a_procedure_or_continuation_is_true_even_without_tags() {
    assert_eq!(result("(if (rec f (x) x) 1 2)"), "1");
    assert_eq!(result("(catch k (if k 1 2))"), "1");
}

const STUCK: [&str; 9] = [
    "((rec f (x) f) 1)",
    "((catch k (rec f (x) x)) 1)",
    "(catch k k)",
    "(rec f (x) x)",
    "(1 + (rec f (x) x))",
    "(1 % (2 - 2))",
    "(catch k (k 1))",
    "((rec f (k) (throw k 1)) 2)",
    "(catch k (throw k k))",
];

#[test]
fn the_tagged_levels_are_stuck_alike() {
    let messages = STUCK.map(|text| {
        let report = agree(&tower(&parse(text).unwrap()), &[]);
        let endings: Vec<_> = report.levels.iter().map(|level| &level.ending).collect();
        assert_eq!(endings, [endings[0]; 4]);
        let Ending::Stuck(stuck) = endings[0] else {
            panic!("{text} finished");
        };
        let place = &text[stuck.span.start as usize..stuck.span.end as usize];
        format!("{text}\n  {} at {place}: {}\n", stuck.reason, stuck.message)
    });
    assert_snapshot!(messages.concat(), @r"
    ((rec f (x) f) 1)
      NonIntegerResult at f: a procedure, a `catch` or the program must give an integer, but this gives a procedure
    ((catch k (rec f (x) x)) 1)
      NonIntegerResult at (rec f (x) x): a procedure, a `catch` or the program must give an integer, but this gives a procedure
    (catch k k)
      NonIntegerResult at k: a procedure, a `catch` or the program must give an integer, but this gives a continuation
    (rec f (x) x)
      NonIntegerResult at (rec f (x) x): a procedure, a `catch` or the program must give an integer, but this gives a procedure
    (1 + (rec f (x) x))
      NonIntegerOperand at (1 + (rec f (x) x)): arithmetic needs two integers, but an operand is a procedure
    (1 % (2 - 2))
      ZeroDivisor at (1 % (2 - 2)): division by zero
    (catch k (k 1))
      NotAProcedure at (k 1): only a procedure can be called, but this calls a continuation
    ((rec f (k) (throw k 1)) 2)
      NotAContinuation at (throw k 1): `throw` needs a continuation, but its target is an integer
    (catch k (throw k k))
      NonIntegerThrown at (throw k k): only an integer can be thrown, but this throws a continuation
    ");
}

#[test]
fn the_untagged_machine_goes_wrong_safely() {
    let outcomes = STUCK.map(|text| match run(&tower(&parse(text).unwrap())[4], LIMITS) {
        (Ending::Stuck(stuck), _) => format!("{text}: {}\n", stuck.reason),
        (Ending::CutShort, _) => format!("{text}: runs on\n"),
        (Ending::Finished, output) => format!("{text}: {output}"),
    });
    assert_snapshot!(outcomes.concat(), @r"
    ((rec f (x) f) 1): -3
    ((catch k (rec f (x) x)) 1): 1
    (catch k k): 5
    (rec f (x) x): -3
    (1 + (rec f (x) x)): -2
    (1 % (2 - 2)): ZeroDivisor
    (catch k (k 1)): WildJump
    ((rec f (k) (throw k 1)) 2): WildPointer
    (catch k (throw k k)): 5
    ");
    // Every small word, and the extreme ones, as a procedure and as a continuation.
    let extremes = [i64::MIN, i64::MAX].map(i128::from);
    let mut reasons = BTreeSet::new();
    for word in (-80..200).chain(extremes).chain([1 << 70]) {
        for misuse in ["(w 3)", "(throw w 3)"] {
            let text = format!("(9 + ((rec f (w) (w + (catch k (w + {misuse})))) {word}))");
            let limits = Limits {
                fuel: 500,
                ..LIMITS
            };
            if let (Ending::Stuck(stuck), _) = run(&tower(&parse(&text).unwrap())[4], limits) {
                reasons.insert(stuck.reason);
            }
        }
    }
    assert_eq!(Vec::from_iter(reasons), ["WildJump", "WildPointer"]);
}

#[test]
fn rejected_programs_say_what_is_possible() {
    let programs = [
        "",
        "(+ 1 2)",
        "(1 + 2 + 3)",
        "(1)",
        "(if 1 2)",
        "(rec f x x)",
        "(rec f (x y) x)",
        "(catch if 1)",
        "(throw 1 2)",
        "((rec total (n) (totl n)) 1)",
        "(rec f (a) (a-a))",
        "(1 + (2 * 3)",
        "12ab",
    ];
    let messages = programs.map(|text| {
        let source = Source::decode("a.catch", text.as_bytes());
        parse(text).unwrap_err().render(Some(&source), false)
    });
    assert_snapshot!(messages.join("\n\n"));
}

#[test]
fn growing_integers_meet_the_memory_limit() {
    let program = parse("((rec square (n) (square (n * n))) 3)").unwrap();
    let limits = Limits {
        fuel: u64::MAX,
        memory: 1 << 16,
    };
    let report = check(&tower(&program), &[], limits);
    assert_eq!(report.verdict, Verdict::Unfinished);
    assert!(report.levels.iter().all(|level| level.steps < 400));
}

#[test]
fn memory_follows_the_depth_and_not_the_length_of_a_run() {
    let text =
        "((rec fib (n) (if (n < 2) n ((fib (n - 1)) + (catch k (throw k (fib (n - 2))))))) 20)";
    let limits = Limits {
        fuel: u64::MAX,
        memory: 16 << 10,
    };
    for level in tower(&parse(text).unwrap()) {
        assert_eq!(run(&level, limits), (Ending::Finished, "6765\n".to_owned()));
    }
}

/// Runs each level by itself, and lowers the program.
fn survives(text: &str, expected: &str) {
    let limits = Limits {
        fuel: u64::MAX,
        memory: usize::MAX,
    };
    let program = parse(text).unwrap();
    for level in tower(&program) {
        assert_eq!(
            run(&level, limits),
            (Ending::Finished, format!("{expected}\n"))
        );
        assert!((level.code)().len() < 100 * text.len());
    }
    lamella_stg::check(&lower(&program)).unwrap();
}

#[test]
fn recursion_may_be_a_million_deep() {
    survives(
        "(catch k ((rec f (n) (if n (n + (f (n - 1))) (throw k 7))) 1000000))",
        "7",
    );
}

#[test]
fn nesting_may_be_a_million_deep() {
    let (open, close) = ("(1 + (catch k (if 1 ((rec f (x) ", ") 0) 0)))");
    survives(
        &format!("{}0{}", open.repeat(200_000), close.repeat(200_000)),
        "200000",
    );
}

#[test]
fn the_relations_cost_little_at_any_depth() {
    assert_eq!(
        result("((rec f (n) (if n (1 + (f (n - 1))) 0)) 50000)"),
        "50000"
    );
}

#[test]
fn generated_programs_agree() {
    let survey = Survey::default();
    for_all(catch::program(), |text| {
        let program = parse(&text).unwrap();
        assert_eq!(program.text(), text);
        survey.check(&tower(&program), &[], LIMITS.fuel);
        lowering_agrees(&text);
    });
    survey.conclude();
}

/// Runs the lowered program on the STG machine.
fn run_lowered(text: &str, limits: Limits) -> (Ending, String) {
    let lowered = lower(&parse(text).unwrap());
    lamella_stg::check(&lowered).unwrap();
    run(&need::tower(&lowered, need::Answer::Integer)[4], limits)
}

/// The lowered program gives the same result, or is stuck at the same place.
fn lowering_agrees(text: &str) {
    let expected = run(&tower(&parse(text).unwrap())[0], LIMITS);
    let fuel = 10 * LIMITS.fuel;
    match (expected, run_lowered(text, Limits { fuel, ..LIMITS })) {
        ((Ending::CutShort, _), _) => {}
        ((Ending::Stuck(above), _), (Ending::Stuck(below), _)) => {
            assert_eq!(above.span, below.span, "{text}");
        }
        (expected, found) => assert_eq!(expected, found, "{text}"),
    }
}

#[test]
fn the_lowering_keeps_results_and_errors() {
    STUCK.into_iter().for_each(lowering_agrees);
    for case in cases("catch") {
        let limits = Limits {
            fuel: u64::MAX,
            ..LIMITS
        };
        assert_eq!(
            run_lowered(&case.text, limits).1.as_bytes(),
            case.stdout,
            "{}",
            case.name
        );
    }
}

#[test]
fn a_lowered_loop_runs_in_constant_space() {
    let limits = Limits {
        fuel: u64::MAX,
        memory: 1 << 20,
    };
    let text = "((rec loop (n) (catch k (if n (1 + (throw k (loop (n - 1)))) n))) 200000)";
    assert_eq!(
        run_lowered(text, limits),
        (Ending::Finished, "0\n".to_owned())
    );
}
