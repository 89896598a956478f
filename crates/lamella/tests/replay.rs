//! `lamella trace --html` as a command. What the page shows is tested in a browser.

mod support;

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use support::{Run, command, finish};

const IDENTITY: &str = r"(\x.x) (\y.y)";

fn trace(folder: &Path, words: &[&str]) -> Run {
    let words = [&["trace", "--html"], words].concat();
    finish(command(&words).current_dir(folder).spawn().unwrap(), b"")
}

fn is_whole(path: &Path) -> bool {
    fs::read_to_string(path).unwrap().ends_with("</html>\n")
}

#[test]
fn a_run_that_fails_has_a_page_and_its_usual_status() {
    let folder = tempfile::tempdir().unwrap();
    let cases: [(&[&str], _, _); 5] = [
        (
            &["--lang", "hs", "-e", "main = print (head [] + 1)"],
            1,
            "empty list",
        ),
        (
            &[
                "--lang",
                "hs",
                "-e",
                "import System.Exit\nmain = exitWith (ExitFailure 7)",
            ],
            7,
            "Wrote",
        ),
        (&["--lang", "pcf", "-e", "1 / 0"], 1, "division by zero"),
        (
            &["--fuel", "50", "-e", r"(\x.x x) (\x.x x)"],
            3,
            "all 50 steps",
        ),
        (
            &[
                "--strategy",
                "name",
                "--steps",
                "5",
                "-e",
                r"(\x.x x) (\x.x x)",
            ],
            3,
            "steps 0 to 5 of 10000000",
        ),
    ];
    for (words, status, message) in cases {
        let run = trace(folder.path(), &[&["out.html"], words].concat());
        assert!(
            run.status == status && run.stderr.contains(message),
            "{run}"
        );
        assert!(run.stdout.is_empty() && is_whole(&folder.path().join("out.html")));
        fs::remove_file(folder.path().join("out.html")).unwrap();
    }
}

#[test]
fn the_window_counts_the_steps_of_the_level() {
    let folder = tempfile::tempdir().unwrap();
    let held = |flags: &str| {
        let term = [
            "out.html",
            "--strategy",
            "value",
            "-e",
            r"(\f.f f) (\x.x) (\y.y)",
        ];
        trace(
            folder.path(),
            &[&term[..], &Vec::from_iter(flags.split(' '))].concat(),
        )
        .stderr
    };
    assert!(held("--from 3 --steps 2").contains("steps 3 to 4 of 12 of the level `heap`"));
    assert!(held("--level calculus --from 1 --steps 2").contains("steps 3 to 6 of 12"));
    assert!(held("--level calculus --from 99").contains("steps 12 to 12 of 12"));
    assert!(held("--steps 1000001").contains("a page holds at most 1000000 steps"));
}

#[test]
fn a_page_replaces_the_old_one_only_when_it_is_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (old, link) = (
        folder.path().join("old.html"),
        folder.path().join("link.html"),
    );
    fs::write(&old, "old").unwrap();
    fs::set_permissions(&old, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&old, &link).unwrap();
    assert_eq!(trace(folder.path(), &["link.html", "-e", "("]).status, 2);
    // The page is larger than this limit on files, as if the disk were full.
    let script = r#"trap '' XFSZ; ulimit -f 8; exec "$0" trace --html link.html -e "$1""#;
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_lamella"), IDENTITY]);
    let full = shell.current_dir(&folder).output().unwrap();
    assert_eq!(full.status.code(), Some(1), "{full:?}");
    assert_eq!(fs::read_to_string(&old).unwrap(), "old");

    trace(folder.path(), &["link.html", "-e", IDENTITY]).success();
    assert!(is_whole(&old) && link.is_symlink());
    assert_eq!(old.metadata().unwrap().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_page_goes_to_a_pipe_but_not_over_its_program() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.lam"), IDENTITY).unwrap();
    let piped = trace(folder.path(), &["/dev/stdout", "a.lam"]).success();
    assert!(piped.starts_with("<!doctype html>") && piped.ends_with("</html>\n"));
    for (out, reason) in [
        ("./a.lam", "it is the program"),
        ("no/a.html", "not found"),
        (".", "directory"),
    ] {
        let run = trace(folder.path(), &[out, "a.lam"]);
        assert!(run.status == 2 && run.stderr.contains(reason), "{run}");
    }
    assert_eq!(
        fs::read_to_string(folder.path().join("a.lam")).unwrap(),
        IDENTITY
    );
}
