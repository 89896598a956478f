//! What bad programs and bad command lines are told. Each snapshot holds input and message together.

mod support;

use support::{lamella, on_file};

/// Each entry is the flags, the file's name and its text.
fn transcript(entries: &[(&str, &str, &str)]) -> String {
    let entry = |&(flags, name, text): &(&str, &str, &str)| {
        let words = format!("lamella {flags} {name}").replace("  ", " ");
        format!("$ {words}\n{text}\n--\n{}\n\n", on_file(flags, name, text))
    };
    entries.iter().map(entry).collect()
}

#[test]
fn lambda_syntax() {
    insta::assert_snapshot!(transcript(&[
        ("", "empty.lam", ""),
        ("", "comment.lam", "-- nothing here"),
        ("", "open.lam", "\\f.\n  f (f (\\x.x)"),
        ("", "closed.lam", r"\x.x)"),
        ("", "binder.lam", r"\.x"),
        ("", "semicolon.lam", "let a = \\x.x\n    b = a\nin b"),
        ("", "quote.lam", r"\x’.x’"),
        ("", "invisible.lam", "\\x.\u{200b}x"),
        ("--io bytes", "free.lam", r"let first = \x y.x in frist"),
    ]));
}

#[test]
fn binary_syntax() {
    insta::assert_snapshot!(transcript(&[
        ("", "empty.blc", ""),
        ("", "empty.blc8", ""),
        ("", "cut.blc", "0001100"),
        ("", "cut.blc8", "D"),
        ("", "open.blc", "00 110"),
        ("", "packed.blc", "00x"),
    ]));
}

#[test]
fn stg_syntax() {
    insta::assert_snapshot!(transcript(&[
        ("", "empty.stg", ""),
        ("", "main.stg", r"mian = \ -> Unit"),
        ("", "unbound.stg", r"length = \ -> Unit; main = \ => lenght"),
        ("", "twice.stg", r"main = \ => let f = \x x -> x in f"),
        ("", "default.stg", r"main = \ => case main of Unit -> Unit"),
        ("", "nested.stg", r"main = \ => Just (Int# 1#)"),
        ("", "literal.stg", r"main = \ => Int# 1"),
        ("", "comment.stg", r"main = \ => {- open"),
        ("", "updatable.stg", r"main = \x => x"),
        ("", "primitive.stg", r"main = \ => writeBite# 1#"),
        ("", "operands.stg", r"main = \ => +# 1#"),
        ("", "raw.stg", r"f = \x -> x; main = \ => f 1##"),
        ("", "escape.stg", r"f = \x:int -> Box x; main = \ => Just f"),
        (
            "",
            "jump.stg",
            r"main = \ => join# j = Unit in case jump# j of x -> x"
        ),
        (
            "",
            "mixed.stg",
            r"main = \ => case 1# of { A -> A; 1# -> A }"
        ),
    ]));
}

const STUCK: &[(&str, &str)] = &[
    ("apply.stg", r"twice = \f -> f 1#; main = \ => twice 2#"),
    ("add.stg", r"unit = \ -> Unit; main = \ => +# unit 1#"),
    (
        "fields.stg",
        r"main = \ => case Pair 1# 2# of Pair x -> x; default -> Other",
    ),
    (
        "kind.stg",
        r"main = \ => case main2 of Unit -> Unit; default -> Unit; main2 = \x -> x",
    ),
    ("match.stg", r"main = \ => case Left of { Right -> Unit }"),
    (
        "loop.stg",
        r"main = \ => letrec x = \ => case x of y -> Just y in x",
    ),
    (
        "zero.stg",
        r"main = \ => let bad = \ => %# 1# 0# in Pair 1# bad",
    ),
    ("raise.stg", r"oops = \ -> Oops; main = \ => raise# oops"),
    (
        "bounds.stg",
        r"main = \ => case newArray# 2# 0# of a -> readArray# a 2#",
    ),
];

#[test]
fn stuck_programs() {
    let entries = |flags| STUCK.iter().map(move |&(name, text)| (flags, name, text));
    insta::assert_snapshot!(transcript(&entries("").collect::<Vec<_>>()));
    for (flags, name, text) in entries("--no-optimise --compile-after 0") {
        assert_eq!(
            on_file(flags, name, text).to_string(),
            on_file("", name, text).to_string()
        );
    }
}

#[test]
fn wrong_results() {
    insta::assert_snapshot!(transcript(&[
        ("--print nat", "true.lam", r"\x y.x"),
        ("--print blc", "free.lam", r"\x.y"),
        ("--io bits", "list.lam", r"\input z.z (\x y.y) (\x.x)"),
        ("--io bytes", "byte.lam", r"\input z.z (\x y.x) input"),
        ("", "itself.lam", "let x = x in x"),
    ]));
}

#[test]
fn limits() {
    let square = r"f = \n -> case *# n n of m -> f m; main = \ => f 2#";
    insta::assert_snapshot!(transcript(&[
        ("--fuel 1000", "omega.lam", r"(\x.x x) (\x.x x)"),
        ("--fuel 8", "cycle.stg", r"main = \ -> Again main"),
        ("--fuel 100000", "square.stg", square),
        ("--max-memory 1M", "square.stg", square),
        ("--max-memory 16M", "stack.lam", r"(\x.x x x) (\x.x x x)"),
        (
            "--max-memory 16M",
            "heap.lam",
            r"let grow = \a.grow (\z.z a) in grow grow"
        ),
        (
            "--max-memory 16M",
            "array.stg",
            r"main = \ => newArray# 100000000000# main"
        ),
        (
            "--level krivine --fuel 1000",
            "omega.lam",
            r"(\x.x x) (\x.x x)"
        ),
        (
            "--level heap --max-memory 1M",
            "stack.lam",
            r"(\x.x x x) (\x.x x x)"
        ),
    ]));
}

#[test]
fn wrong_choices() {
    insta::assert_snapshot!(transcript(&[
        ("", "notes.txt", "x"),
        ("--level calculus", "id.lam", r"\x.x"),
        ("--level heap --strategy name", "id.lam", r"\x.x"),
        ("--level bytecode", "id.lam", r"\x.x"),
        ("--level krivine", "open.lam", r"\x.y"),
        ("--level krivine --io bits", "id.lam", r"\x.x"),
        ("--level krivin", "one.pcf", "1"),
        ("--level krivine --strategy value", "one.pcf", "1"),
        ("--strategy name", "one.catch", "1"),
        ("--print nat", "unit.stg", r"main = \ -> Unit"),
        ("trace --level native", "id.lam", r"\x.x"),
        ("compare", "unit.stg", r"main = \ -> Unit"),
    ]));
}

#[test]
fn bad_usage_has_status_two() {
    let lines: [&[&str]; 6] = [
        &[],
        &["run"],
        &["missing.lam"],
        &["examples"],
        &["--max-memory", "lots", "-e", "x"],
        &["--io", "bits", "--print", "nat", "-e", "x"],
    ];
    for words in lines {
        let run = lamella(words, b"");
        assert!(
            run.status == 2 && run.stdout.is_empty() && !run.stderr.is_empty(),
            "{run}"
        );
    }
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let mut command = support::command(&["-e", "x"]);
    command.stdout(
        std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap(),
    );
    let run = support::finish(command.spawn().unwrap(), b"");
    assert!(
        run.status == 1 && run.stderr.contains("cannot write standard output"),
        "{run}"
    );
}
