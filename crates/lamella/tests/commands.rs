//! What each command and option prints.

mod support;

use serde_json::Value;
use support::{lamella, on_file};

fn inline(flags: &str, text: &str) -> support::Run {
    let words: Vec<_> = flags.split_whitespace().chain(["-e", text]).collect();
    lamella(&words, b"")
}

fn json(line: &str) -> Value {
    serde_json::from_str(line).unwrap()
}

const SHARED: &str = r"(\x.x x) ((\y.y) (\z.z))";
const OMEGA: &str = r"(\x.x x) (\x.x x)";

#[test]
fn every_format_of_a_result() {
    let two = r"(\n f x.f (n f x)) (\f x.f x)";
    for (format, expected) in [
        ("term", "\\f.\\x.f (f x)\n"),
        ("de-bruijn", "λλ1 (1 0)\n"),
        ("blc", "0000011100111010\n"),
        ("nat", "2\n"),
    ] {
        assert_eq!(
            inline(&format!("--print {format}"), two).success(),
            expected
        );
    }
    assert_eq!(inline("", r"(\x y.x y) y").success(), "\\y1.y y1\n");
}

#[test]
fn a_weak_normal_form_shows_the_strategy() {
    let term = r"(\x.x (\y.x)) ((\i.i) (\k z.k))";
    let weak = |strategy| inline(&format!("--weak --strategy {strategy}"), term).success();
    assert_eq!(weak("name"), "\\z.\\y.(\\i.i) (\\k.\\z1.k)\n");
    assert_eq!(weak("need"), "\\z.\\y.\\k.\\z1.k\n");
    assert_eq!(weak("value"), weak("need"));
    assert_eq!(
        inline("--weak", r"f ((\x.x) a)").success(),
        "f ((\\x.x) a)\n"
    );
}

#[test]
fn only_call_by_value_evaluates_an_unused_argument() {
    let term = format!(r"(\x y.y) ({OMEGA})");
    let status = |strategy| inline(&format!("--fuel 1000 --strategy {strategy}"), &term).status;
    assert_eq!(["value", "name", "need"].map(status), [3, 0, 0]);
}

#[test]
fn what_follows_a_binary_term_is_input() {
    assert_eq!(on_file("", "echo.blc", "0010 0110\n").success(), "0110");
    assert_eq!(on_file("", "echo.blc8", " hello").success(), "hello");
    assert_eq!(on_file("--io bytes", "echo.blc", "0010\n").success(), "");
    assert_eq!(
        on_file("--print term", "echo.blc8", " hello").success(),
        "\\a.a\n"
    );
}

#[test]
fn a_file_may_be_saved_in_any_way() {
    let text = "#!/usr/bin/env lamella\r\n-- é\r\nlet\tid =\u{a0}λx.x\r\nin id y";
    let wide: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(text.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(on_file("", "PROGRAM.LAM", wide).success(), "y\n");
    assert_eq!(on_file("--lang lam", "script", text).success(), "y\n");
}

#[test]
fn fuel_does_not_depend_on_how_the_code_runs() {
    let used = |flags: &str| {
        let flags =
            format!("--stats --fuel 1000000 --print nat {flags} tests/cases/lambda/factorial.lam");
        let run = lamella(&flags.split_whitespace().collect::<Vec<_>>(), b"");
        assert_eq!(run.success(), "720\n");
        let line = run
            .stderr
            .lines()
            .find(|line| line.starts_with("fuel used"));
        line.unwrap().to_owned()
    };
    assert_eq!(
        used("--compile-after 0 --gc-stress"),
        used("--compile-after 1000000")
    );
}

#[test]
fn the_usual_fixed_point_combinators_become_recursion() {
    for combinator in [
        r"\f.(\x.f (x x)) (\x.f (x x))",
        r"\f.(\x.x x) (\x.f (x x))",
        r"(\x y.y (x x y)) (\x y.y (x x y))",
    ] {
        let term = format!(r"let fix = {combinator} in fix \skip list.list \head tail.skip tail");
        let code = inline("compile", &term).success();
        // All that is left is `main`, the function and its continuation.
        assert_eq!(code.lines().count(), 3, "{code}");
    }
}

#[test]
fn compiled_stg_runs() {
    let code = lamella(&["compile", "examples/man-or-boy.ia"], b"").success();
    assert!(
        on_file("", "compiled.stg", code)
            .success()
            .starts_with("-67\n")
    );
}

#[test]
fn a_trace() {
    insta::assert_snapshot!(inline("trace --level krivine", r"(\x.x) (\y.y)").success());
}

#[test]
fn a_trace_in_json_has_a_line_for_each_transition() {
    let text = inline("trace --json --lang pcf", r"(\x. x * 2) 3").success();
    let lines: Vec<_> = text.lines().map(json).collect();
    assert_eq!(lines.len(), 8);
    assert!(
        (1..)
            .zip(&lines)
            .all(|(step, line)| line["step"] == step && line["rule"].is_string())
    );
    assert_eq!(lines[7]["result"], "6\n");
}

#[test]
fn a_window_of_an_endless_trace() {
    let run = inline("trace --json --from 100 --steps 2", OMEGA);
    let steps: Vec<_> = run
        .success()
        .lines()
        .map(|line| json(line)["step"].clone())
        .collect();
    assert_eq!(steps, [100, 101]);
    assert!(run.stderr.contains("goes on after step 101"), "{run}");
}

#[test]
fn a_check_lists_its_levels() {
    let report = json(&inline("check --json --strategy name", SHARED).success());
    let levels = report["levels"].as_array().unwrap();
    let names: Vec<_> = levels.iter().map(|level| &level["name"]).collect();
    assert_eq!(names, ["calculus", "krivine", "native", "native-optimised"]);
    assert!(
        levels
            .iter()
            .all(|level| level["steps"].as_u64().unwrap() > 0)
    );
    assert_eq!(report["verdict"], "agree");
}

#[test]
fn a_check_that_fuel_cuts_short_is_unfinished() {
    let run = inline("check --json --fuel 100", OMEGA);
    assert_eq!(
        (run.status, &json(&run.text())["verdict"]),
        (3, &"unfinished".into())
    );
}

#[test]
fn a_comparison() {
    let unused = format!(r"(\x y.y) ({OMEGA})");
    let tables = [SHARED, &unused].map(|term| inline("compare --fuel 1000", term).success());
    insta::assert_snapshot!(tables.join("\n"));
    let report = json(&inline("compare --json --lang pcf", r"(\x. x + x) (2 * 3)").success());
    assert!(
        report["strategies"]
            .as_array()
            .unwrap()
            .iter()
            .all(|row| row["result"] == "12")
    );
}

#[test]
fn the_examples_in_the_help_run() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Main.hs"), "main = print (sum [1 .. 9])").unwrap();
    for shell in [
        ".local/share/bash-completion/completions",
        ".config/fish/completions",
    ] {
        std::fs::create_dir_all(folder.path().join(shell)).unwrap();
    }
    let overview = support::lamella(&["--help"], b"").success();
    let commands = overview.lines().skip_while(|&it| it != "Commands:").skip(1);
    let commands = commands.map_while(|it| it.split_whitespace().next());
    for name in commands.filter(|&it| it != "help").map(Some).chain([None]) {
        let words: Vec<_> = name.into_iter().chain(["--help"]).collect();
        let help = support::lamella(&words, b"").success();
        let (_, examples) = help.split_once("Examples:\n").expect("it has examples");
        for line in examples.lines().take_while(|it| !it.is_empty()) {
            let example = line.trim().split("   ").next().unwrap();
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", &format!("lamella() {{ \"$0\" \"$@\"; }}; {example}")]);
            let shell = shell
                .arg(env!("CARGO_BIN_EXE_lamella"))
                .env("HOME", folder.path());
            let output = shell.current_dir(&folder).output().unwrap();
            assert!(output.status.success(), "{example}: {output:?}");
        }
    }
}

#[test]
fn bash_completes_commands_and_options() {
    let script = support::lamella(&["completions", "bash"], b"").success();
    let complete = |words: &str| {
        let call = format!(
            "COMP_WORDS=(lamella {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _lamella lamella ${{COMP_WORDS[-1]}} ${{COMP_WORDS[-2]}}; echo ${{COMPREPLY[@]}}"
        );
        let mut bash = std::process::Command::new("bash");
        let output = bash
            .args(["-c", &format!("{script}\n{call}")])
            .output()
            .unwrap();
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    };
    assert_eq!(complete("rep"), "repl");
    assert_eq!(complete("--max"), "--max-memory");
    assert_eq!(complete("trace --strategy v"), "value");
}

#[test]
fn a_trace_ends_as_the_haskell_program_did() {
    let trace = |text| on_file("trace --from 1000000", "Main.hs", text);
    let thrown = trace("main = error \"boom\"");
    assert!(
        thrown.status == 1 && thrown.stderr.contains("boom"),
        "{thrown}"
    );
    assert_eq!(
        trace("import System.Exit\nmain = exitWith (ExitFailure 7)").status,
        7
    );
    trace("import System.Exit\nmain = exitSuccess").success();
}
