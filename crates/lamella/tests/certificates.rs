//! What `lamella certify` writes, given to Coq. `proofs/tests` has more for each tower.

mod support;

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use lamella_generators::cases;
use support::{command, finish, lamella};

const NO_AXIOM: &str = "Closed under the global context";

/// The text of a certificate that `--check` has accepted.
fn certificate(flags: &str, text: &str, input: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut certify = command(&["certify", "--check", "-e", text]);
    certify
        .args(flags.split_whitespace())
        .arg("-o")
        .arg(folder.path());
    certify.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
    let report = finish(certify.spawn().unwrap(), input).success();
    assert!(report.contains("Coq accepts it\n"), "{report}");
    fs::read_to_string(folder.path().join("Certificate.v")).unwrap()
}

fn value(certificate: &str, name: &str) -> String {
    let (_, rest) = certificate
        .split_once(&format!("Definition {name} "))
        .unwrap();
    let value = &rest[rest.find(":=").unwrap() + 2..rest.find(".\n").unwrap()];
    value.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn checked(flags: &str, text: &str, input: &[u8]) -> String {
    value(&certificate(flags, text, input), "result")
}

#[test]
fn a_term_has_the_result_that_run_prints_under_each_strategy() {
    let all = ["value", "name", "need"].as_slice();
    let expected = [
        ("factorial", &all[1..], "church 720%N"),
        ("reverse", all, r#"ascii ["desserts"%text]"#),
        ("shadowing", all, "church 1%N"),
        (
            "trailing-lambda",
            all,
            "Lambda (Lambda (Apply (Index 0) (Index 1)))",
        ),
        ("unused-loop", &all[1..], "Lambda (Index 0)"),
    ];
    let cases = cases("lam");
    for (name, strategies, result) in expected {
        let case = cases.iter().find(|it| it.name == name).unwrap();
        for strategy in strategies {
            let flags = format!("{} --strategy {strategy}", case.flags);
            assert_eq!(checked(&flags, &case.text, &case.stdin), result, "{name}");
        }
    }
}

#[test]
fn a_weak_result_keeps_its_redexes() {
    for (strategy, lambda) in [
        ("value", "Lam"),
        ("name", "Lambda"),
        ("need", "Abstraction"),
    ] {
        let flags = format!("--weak --strategy {strategy}");
        let result = checked(&flags, r"(\f x.f x) (\y.y)", b"");
        assert_eq!(result.matches(lambda).count(), 2, "{result}");
    }
}

#[test]
fn every_other_language_is_certified() {
    assert_eq!(
        checked("--lang blc", "0010 01", b"1"),
        r#"ascii ["011"%text]"#
    );
    let copy = |input| checked("--io bytes", r"\x.x", input);
    assert_eq!(copy(br#"(* "a" "#), r#"ascii ["(* ""a"" "%text]"#);
    assert_eq!(copy(b"\0\xff"), "[0%Z; 255%Z]");
    assert_eq!(checked("--lang pcf", r"(\x. x * 2) 3", b""), "6%Z");
    assert_eq!(checked("--lang ia", "print 4; print 2", b""), "[4%Z; 2%Z]");
    assert_eq!(checked("--lang catch", "(catch k (throw k 7))", b""), "7%Z");
    let stg = r"main = \ => *# 6# 7#";
    assert_eq!(checked("--lang stg", stg, b""), "[NLiteral (Integer 42%Z)]");
}

#[test]
fn a_haskell_program_is_certified_with_its_input_and_output() {
    let text = "import System.IO\nmain = getLine >>= print . (* 2) . length >> hFlush stdout";
    let certificate = certificate("--lang hs", text, b"four\n");
    assert_eq!(value(&certificate, "printed"), r#"ascii ["8 "%text]"#);
}

#[test]
fn a_haskell_integer_beyond_a_word_is_certified() {
    let text = "main = print (product [1 .. 25] `div` 7 + 2 ^ 70 :: Integer)";
    let printed = value(&certificate("--lang hs", text, b""), "printed");
    assert_eq!(printed, r#"ascii ["2217067740668001123303424 "%text]"#);
}

#[test]
fn a_large_numeral_is_certified() {
    let text = r"let ten = \f x.f (f (f (f (f (f (f (f (f (f x))))))))) in \f.ten (ten (ten (ten (ten f))))";
    assert_eq!(checked("", text, b""), "church 100000%N");
}

fn make(folder: &Path) -> Output {
    let mut make = Command::new("make");
    make.arg("-C").arg(folder).output().unwrap()
}

#[test]
fn make_accepts_a_certificate_anywhere_and_refuses_a_changed_one() {
    let folder = tempfile::tempdir().unwrap();
    let (written, moved) = (folder.path().join("a"), folder.path().join("b c"));
    let (term, out) = (
        "tests/cases/lambda/factorial.lam",
        written.to_str().unwrap(),
    );
    lamella(&["certify", term, "--strategy", "name", "-o", out], b"").success();
    fs::rename(written, &moved).unwrap();
    let accepted = make(&moved);
    let report = String::from_utf8_lossy(&accepted.stdout);
    assert!(
        accepted.status.success() && report.contains(NO_AXIOM),
        "{accepted:?}"
    );

    let path = moved.join("Certificate.v");
    let text = fs::read_to_string(&path).unwrap();
    for (from, to) in [("church 720", "church 721"), ("IAccess 1", "IAccess 0")] {
        fs::write(&path, text.replacen(from, to, 1)).unwrap();
        let refused = make(&moved);
        let complaint = String::from_utf8_lossy(&refused.stderr);
        assert!(
            complaint.contains("while it is expected to have type")
                || complaint.contains("which should be coercible"),
            "{complaint}"
        );
        assert!(!refused.status.success());
    }
}
