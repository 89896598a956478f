//! What a Haskell program can do besides reading and writing its standard streams.

mod support;

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::ffi::OsStrExt;

use support::{command, finish, on_file, repository};

/// Each program in `tests/effects` runs in an empty folder, and prints what it does under GHC.
#[test]
fn files_and_the_environment_behave_as_in_ghc() {
    let entries = fs::read_dir(repository().join("tests/effects")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let programs: Vec<_> = (paths.filter(|it| it.extension().unwrap() == "hs")).collect();
    assert!(!programs.is_empty());
    for path in programs {
        let folder = tempfile::tempdir().unwrap();
        let mut command = command(&[path.to_str().unwrap(), "one", "twö words", "--flag"]);
        command.current_dir(&folder).env("GREETING", "héllo");
        let run = finish(command.spawn().unwrap(), b"");
        let expected = fs::read_to_string(path.with_extension("stdout")).unwrap();
        assert_eq!((run.success(), &*run.stderr), (expected, ""), "{path:?}");
    }
}

#[test]
fn the_status_and_standard_error_pass_through() {
    let ends = [
        ("exitWith (ExitFailure 7)", 7, ""),
        ("exitWith (ExitFailure 256)", 255, ""),
        ("die \"λ\"", 1, "λ\n"),
        ("hPutStr stderr \"a\" >> hPrint stderr 1", 0, "a1\n"),
        ("head []", 1, "Main.hs: Prelude.head: empty list\n"),
        ("fail \"no\"", 1, "Main.hs: user error (no)\n"),
        (
            "error ('x' : error \"inner\")",
            1,
            "Main.hs: inner\nCallStack (from HasCallStack):\n  \
             error, called at Main.hs:4:21 in main:Main\n",
        ),
        (
            "undefined",
            1,
            "Main.hs: Prelude.undefined\nCallStack (from HasCallStack):\n  \
             undefined, called at Main.hs:4:8 in main:Main\n",
        ),
    ];
    for (action, status, message) in ends {
        let source =
            format!("import System.Exit\nimport System.IO\nmain :: IO ()\nmain = {action}");
        let run = on_file("", "Main.hs", source);
        assert_eq!((run.status, &*run.stderr), (status, message), "{action}");
    }
}

#[test]
fn a_file_left_open_is_written_even_after_a_failure() {
    let folder = tempfile::tempdir().unwrap();
    let source = "import System.Environment\nimport System.IO\nmain = do\n  [name] <- getArgs\n  \
        file <- openFile name WriteMode\n  hPutStr file \"kept\"\n  error \"stop\"";
    fs::write(folder.path().join("Main.hs"), source).unwrap();
    // The name is not UTF-8, and must come back as it went in.
    let name = OsStr::from_bytes(b"caf\xe9");
    let mut command = command(&["Main.hs"]);
    let run = finish(command.arg(name).current_dir(&folder).spawn().unwrap(), b"");
    assert_eq!(run.status, 1, "{run}");
    assert_eq!(fs::read(folder.path().join(name)).unwrap(), b"kept");
}

#[test]
fn lazy_input_answers_each_line_before_the_next_is_sent() {
    let source = "main = interact (unlines . map reverse . lines)";
    let mut child = command(&["--lang", "hs", "-e", source]).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    for (question, answer) in [("abc", "cba"), ("λx", "xλ")] {
        writeln!(child.stdin.as_mut().unwrap(), "{question}").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
    finish(child, b"").success();
}

#[test]
fn check_grants_no_files() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("Main.hs"),
        "main = writeFile \"out\" \"x\"",
    )
    .unwrap();
    let mut command = command(&["check", "Main.hs"]);
    finish(command.current_dir(&folder).spawn().unwrap(), b"").success();
    assert!(!folder.path().join("out").exists());
}
