//! The public interface, as a program that embeds Lamella uses it.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::{fs, panic, thread};

use lamella::stg::{self, Binding, Expr, Pattern};
use lamella::{Error, Format, Language, Program, Run, Source, Strategy};

fn haskell(text: &str) -> Program {
    Program::load(Language::Haskell, text).unwrap()
}

/// What a run writes, and then its error if it has one.
fn transcript(run: Run) -> String {
    let mut output = Vec::new();
    let error = run.output(&mut output).native().err();
    String::from_utf8(output).unwrap() + &error.map_or(String::new(), |it| format!("[{it}]"))
}

#[test]
fn every_language_runs_natively_and_on_each_level() {
    for (language, text, expected) in [
        (Language::Haskell, "main = print (6 * 7)", "42\n"),
        (Language::LiterateHaskell, "> main = print 1", "1\n"),
        (Language::Lambda, r"(\x.x) (\y.y)", "\\y.y\n"),
        (Language::Blc, "0010 01", "011"),
        (Language::Blc8, " a", "a1"),
        (Language::Stg, r"main = \ => *# 6# 7#", "42#\n"),
        (Language::Pcf, r"(\x. x * 7) 6", "42\n"),
        (Language::Algol, "print (6 * 7)", "42\n"),
        (Language::Catch, "(6 * 7)", "42\n"),
    ] {
        let program = Program::load(language, text).unwrap();
        let run = || program.run().input(&b"1"[..]);
        assert_eq!(transcript(run()), expected, "{language:?}");
        let levels = program.levels().unwrap();
        assert!(levels.len() >= 2);
        for level in levels {
            let (mut output, mut last) = (Vec::new(), 0);
            let usage = run().output(&mut output).step(level, |step| {
                last = step.number();
                ControlFlow::Continue(())
            });
            assert_eq!(usage.unwrap().fuel, Some(last));
            assert_eq!(output, expected.as_bytes(), "{language:?} on {level}");
        }
    }
}

#[test]
fn each_way_to_fail_has_its_own_error() {
    let ends = |text: &str| {
        let program = haskell(&format!("import System.Exit\n{text}"));
        program.run().fuel(50_000_000).max_memory(8 << 20).native()
    };
    assert!(ends("main = exitSuccess").is_ok());
    assert!(matches!(
        ends("main = exitWith (ExitFailure 7)"),
        Err(Error::Exit(7))
    ));
    assert!(matches!(ends("main = error \"é\""), Err(Error::Exception(it)) if it.starts_with('é')));
    assert!(matches!(
        ends("main = print (last [1..])"),
        Err(Error::OutOfFuel)
    ));
    assert!(matches!(
        ends("main = print (last (reverse [1..]))"),
        Err(Error::OutOfMemory)
    ));

    let source = Source::new(Language::Pcf, "1 +\n 1 / 0").name("zero.pcf");
    let Err(Error::Stuck(why)) = source.load().unwrap().run().native() else {
        panic!("it is not stuck");
    };
    assert_eq!(why.to_string(), "zero.pcf:2:2: division by zero");
}

#[test]
fn fuel_is_repeatable_and_exact() {
    let program = haskell("main = print (sum (map (* 2) [1 .. 5000]))");
    let used = program.run().fuel(u64::MAX).native().unwrap().fuel.unwrap();
    assert_eq!(program.run().fuel(used).native().unwrap().fuel, Some(used));
    assert!(matches!(
        program.run().fuel(used - 1).native(),
        Err(Error::OutOfFuel)
    ));
}

#[test]
fn a_strategy_and_a_format_apply() {
    let source = Source::new(Language::Lambda, r"(\x f y.f y) ((\x.x x) (\x.x x))");
    let run = |source: Source| transcript(source.load().unwrap().run().fuel(10_000));
    assert_eq!(run(source.clone().format(Format::Nat)), "1\n");
    assert_eq!(
        run(source.strategy(Strategy::Value)),
        "[the program ran out of fuel]"
    );
}

#[test]
fn an_observer_sees_states_and_can_stop() {
    let program = Program::load(Language::Lambda, r"(\x.x x) (\x.x x)").unwrap();
    let outcome = program.run().step("heap", |step| {
        assert!(!step.state().is_empty() && !step.why().is_empty());
        assert!(step.position().is_none_or(|it| it.file == "main.lam"));
        match step.number() {
            100 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    });
    assert!(matches!(outcome, Err(Error::Stopped)));
    let run = |level| {
        program
            .run()
            .fuel(50)
            .step(level, |_| ControlFlow::Continue(()))
    };
    assert!(matches!(run("stg"), Err(Error::OutOfFuel)));
    assert!(matches!(run("sgt"), Err(Error::Rejected(_))));
}

#[test]
fn nothing_is_granted_by_default() {
    let program = haskell(
        "import System.Environment\nimport System.IO\nmain = do
            getArgs >>= print
            getEnvironment >>= print
            hIsTerminalDevice stdin >>= print
            getContents >>= print
            hPutStr stderr \"warning\"
            readFile \"Cargo.toml\" >>= putStr",
    );
    let mut errors = Vec::new();
    let text = transcript(program.run().errors(&mut errors));
    assert!(text.starts_with("[]\n[]\nFalse\n\"\"\n[uncaught"), "{text}");
    assert!(text.contains("permission denied"), "{text}");
    assert_eq!(errors, b"warning");
}

#[test]
fn loading_reads_no_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Near.hs"), "module Near where").unwrap();
    fs::write(folder.path().join("main.h"), "main = print 1").unwrap();
    let name = folder.path().join("Main.hs").display().to_string();
    for text in [
        "import Near\nmain = print 1",
        "{-# LANGUAGE CPP #-}\n#include \"main.h\"",
    ] {
        let outcome = Source::new(Language::Haskell, text).name(&name).load();
        assert!(matches!(outcome, Err(Error::Rejected(_))), "{text}");
    }
}

#[test]
fn files_stay_within_the_granted_folder() {
    let outer = tempfile::tempdir().unwrap();
    let (inner, other) = (outer.path().join("inner"), outer.path().join("other"));
    fs::create_dir_all(inner.join("sub")).unwrap();
    fs::write(&other, "kept").unwrap();
    for (target, link) in [
        ("../other", "link"),
        ("../absent", "dangling"),
        ("..", "up"),
    ] {
        std::os::unix::fs::symlink(target, inner.join(link)).unwrap();
    }
    let program = haskell(
        "import System.Environment
         \nmain = do { [path] <- getArgs; appendFile path \"x\"; readFile path >>= putStr }",
    );
    let append = |path: &str| transcript(program.run().files(&inner).argument(path));
    assert_eq!([append("new"), append("sub/../new")], ["x", "xx"]);
    for path in [
        "../other",
        "../new",
        "link",
        "dangling",
        "up/new",
        other.to_str().unwrap(),
    ] {
        assert!(append(path).contains("permission denied"), "{path}");
    }
    assert_eq!(fs::read(&other).unwrap(), b"kept");
    assert_eq!(fs::read_dir(&outer).unwrap().count(), 2);
    assert!(matches!(
        program.run().files(inner.join("absent")).native(),
        Err(Error::Io(_))
    ));
}

#[test]
fn a_writers_error_or_panic_reaches_the_caller() {
    struct Panicking;
    impl Write for Panicking {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            panic::resume_unwind(Box::new("from the writer"))
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let program = haskell("main = mapM_ print [1 ..]");
    let full = program.run().output(&mut [0; 10][..]).native();
    assert!(matches!(full, Err(Error::Io(it)) if it.kind() == io::ErrorKind::WriteZero));
    let payload = thread::scope(|it| it.spawn(|| program.run().output(Panicking).native()).join());
    assert_eq!(
        payload.unwrap_err().downcast_ref(),
        Some(&"from the writer")
    );
}

#[test]
fn runs_on_several_threads_do_not_interfere() {
    let text = "import Data.IORef\nimport qualified Data.Map as Map\nmain = do
        n <- readLn
        table <- newIORef Map.empty
        mapM_ (\\i -> modifyIORef' table (Map.insertWith (+) (mod i 97) n)) [1 .. 30000 :: Int]
        readIORef table >>= print . sum";
    let shared = &haskell(text);
    thread::scope(|scope| {
        for n in 1..=6 {
            scope.spawn(move || {
                let input = n.to_string();
                for program in [shared, &haskell(text)] {
                    let run = || program.run().input(input.as_bytes());
                    assert!(matches!(run().fuel(1000).native(), Err(Error::OutOfFuel)));
                    assert_eq!(transcript(run()), format!("{}\n", 30_000 * n));
                }
            });
        }
    });
}

#[test]
fn built_stg_is_lazy_scoped_and_checked() {
    let run = |globals: Vec<Binding>, main| match stg::link(globals, main) {
        Ok(program) => transcript(program.run()),
        Err(error) => error.to_string(),
    };
    let ones = || Binding::thunk("x", Expr::construct("Cons", [1.into(), "x".into()]));
    let tail = || {
        let cons = Pattern::constructor("Cons", ["_", "rest"]);
        let is_nil = [(Pattern::constant("Nil"), Expr::atom(1))];
        let inner = Expr::atom("rest").case("_", is_nil, Some(Expr::atom(0)));
        Expr::atom("x").case("_", [(cons, inner)], None)
    };
    let nil = || vec![Binding::thunk("x", Expr::construct("Nil", []))];
    assert_eq!(run(nil(), Expr::let_in([ones()], tail())), "1#\n");
    assert_eq!(run(nil(), Expr::letrec_in([ones()], tail())), "0#\n");
    assert_eq!(run(nil(), Expr::letrec_in([], Expr::atom("x"))), "Nil\n");
    assert_eq!(
        run(vec![], Expr::let_in([ones()], tail())),
        "`x` is not defined"
    );
    assert_eq!(run(vec![ones(), ones()], tail()), "`x` is bound twice");
    assert_eq!(
        run(vec![], Expr::primitive("plus#", [])),
        "`plus#` is not defined"
    );
    assert!(run(vec![], Expr::primitive("+#", [1.into()])).contains("takes 2 arguments"));
    assert!(run(vec![], Expr::primitive("integerToInt#", [1.into()])).contains("representation"));
    assert!(run(vec![], Expr::apply(1, [2.into()])).starts_with("[cannot apply"));
    assert!(run(vec![], Expr::atom(1).case("_", [], None)).starts_with("[no alternative"));
}

#[test]
fn built_stg_may_be_very_deep() {
    let add = |inner: Expr, _| inner.then("n", Expr::primitive("+#", ["n".into(), 1.into()]));
    let main = (0..50_000).fold(Expr::atom(0), add);
    assert_eq!(
        transcript(stg::link([], main.clone()).unwrap().run()),
        "50000#\n"
    );
}
