//! `lamella certify`, as far as it goes without Coq.

mod support;

use std::fs;

use support::{command, finish, lamella};

/// The exit status and the message, once it is seen that nothing was written.
fn refusal(flags: &str, text: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    let mut words = vec!["certify", "-o", out.to_str().unwrap(), "-e", text];
    words.extend(flags.split_whitespace());
    let run = lamella(&words, b"");
    assert!(!out.exists() && run.stdout.is_empty(), "{run}");
    (run.status, run.stderr)
}

#[test]
fn a_refusal_gives_its_reason_and_writes_nothing() {
    let omega = r"(\x.x x) (\x.x x)";
    let deep = r"\x.".repeat(6000) + "x";
    let sine = r"main = \ => case sinDouble# 1.0## of x -> Done";
    let refusals = [
        ("--lang pcf", r"rec (\x. x)", 3, "within 10000000 steps"),
        ("--fuel 99", omega, 3, "ran out of fuel"),
        ("--fuel 99", &format!(r"\y.{omega}"), 3, "`--weak` stops"),
        ("--fuel 99 --weak", omega, 3, "within 99 steps"),
        ("--fuel 99 --weak --strategy name", omega, 3, "99 steps"),
        (
            "--fuel 99 --strategy value",
            &format!(r"(\x y.y) ({omega})"),
            3,
            "fuel",
        ),
        ("--lang ia --fuel 99", "while 1 do skip", 3, "99 steps"),
        ("--lang ia", "print 1; print (1 / 0)", 1, "1:17"),
        ("--lang catch", "(catch k k)", 1, "must give an integer"),
        ("--lang stg", r"main = \ => main", 1, "no result to certify"),
        ("--lang stg", sine, 2, "`sinDouble#`"),
        ("--io bits", r"\i.\x.x x", 1, "not a list of bits"),
        (
            "--io bits",
            r"\i a b.a (\x y.x) (\x y.y) b",
            2,
            "acts as a list",
        ),
        ("", r"\x.y", 2, "no free variable"),
        ("--lang hs", r#"main = error "lost""#, 1, "lost"),
        (
            "--lang hs",
            "import System.Exit\nmain = exitFailure",
            1,
            "status 1",
        ),
        (
            "--lang hs",
            r#"main = readFile "x" >>= putStr"#,
            2,
            "uses a file",
        ),
        ("", &deep, 2, "too deep for Coq"),
        ("--lang pcf", "1 2", 2, "int"),
    ];
    for (flags, text, status, reason) in refusals {
        let (actual, message) = refusal(flags, text);
        assert!(
            actual == status && message.contains(reason),
            "{flags} {text:.50}: {message:.500} [exit {actual}]"
        );
    }
}

#[test]
fn a_certificate_is_replaced_but_no_other_makefile_is() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().to_str().unwrap();
    let certify = |text| lamella(&["certify", "--lang", "pcf", "-e", text, "-o", out], b"");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    certify("1").success();
    certify("6 * 7").success();
    assert!(read("Certificate.v").contains("Definition result : Z :=\n  42%Z."));
    fs::write(folder.path().join("Makefile"), "mine").unwrap();
    let run = certify("1");
    assert!(run.status == 2 && run.stderr.contains("Makefile"), "{run}");
    assert_eq!(read("Makefile"), "mine");
}

#[test]
fn without_coq_the_check_says_how_to_install_it() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().to_str().unwrap();
    let mut certify = command(&["certify", "--check", "-e", r"\x.x", "-o", out]);
    certify.env("PATH", out).env("XDG_CACHE_HOME", out);
    let run = finish(certify.spawn().unwrap(), b"");
    assert!(
        run.status == 2 && run.stderr.contains("apt install coq"),
        "{run}"
    );
    assert!(folder.path().join("Certificate.v").exists());
}
