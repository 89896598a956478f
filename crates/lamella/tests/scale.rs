//! Deep, long and endless programs. A memory limit stands in for a measurement: a run that needs
//! more than it should fails with status 3.

mod support;

use std::io::{Read, Write};

use support::{command, finish, lamella, on_file};

const MILLION: usize = 1_000_000;

const NUMERALS: &str = r"let 10 = \f x.f (f (f (f (f (f (f (f (f (f x)))))))));
    7 = \f x.f (f (f (f (f (f (f x)))))) in";

/// Reads `count` bytes of an endless output, closes the pipe, and expects a quiet end.
fn first_bytes(words: &[&str], count: usize) -> Vec<u8> {
    let mut child = command(words).spawn().unwrap();
    let mut bytes = vec![0; count];
    let read = child.stdout.take().unwrap().read_exact(&mut bytes);
    let run = finish(child, b"");
    assert!(
        read.is_ok() && run.status == 0 && run.stderr.is_empty(),
        "{run}"
    );
    bytes
}

#[test]
fn endless_streams_run_in_constant_memory() {
    let small = ["--max-memory", "4M"];
    let alternating = r"let s = \a b z.z a (s b a) in \input.s (\x y.x) (\x y.y)";
    let numbers = r"from = \n -> let rest = \ => case +# n 1# of m -> from m in Cons n rest;
        numbers = \ => from 0#; main = \ => numbers";
    for mode in [None, Some("--no-optimise")] {
        let run =
            |words: &[&str]| first_bytes(&[&small, mode.as_slice(), words].concat(), 3 * MILLION);
        assert!(run(&["--io", "bits", "-e", alternating]).ends_with(b"0101"));
        assert!(run(&["--lang", "stg", "-e", numbers]).starts_with(b"Cons 0# (Cons 1# "));
        assert!(run(&["-e", r"\f.(\x.f (x x)) (\x.f (x x))"]).starts_with(br"\f.f (f (f "));
    }
}

#[test]
fn input_streams_through_in_constant_memory() {
    let input: Vec<u8> = (0..=255).cycle().take(MILLION).collect();
    let run = lamella(
        &["--max-memory", "4M", "--io", "bytes", "-e", r"\x.x"],
        &input,
    );
    assert!(run.status == 0 && run.stdout == input, "{}", run.stderr);
}

#[test]
fn a_loop_through_thunks_needs_no_stack() {
    let program = r"loop = \n -> case n of 0# -> Done; default ->
        let next = \ => case -# n 1# of m -> loop m in next; main = \ => loop 3000000#";
    let run = on_file("--no-optimise --max-memory 4M", "loop.stg", program);
    assert_eq!(run.success(), "Done\n");
}

/// `rest` is needed only at the end, and must not keep alive all that `walk` has passed.
#[test]
fn a_selector_does_not_keep_its_record() {
    let program = r"
        split = \n -> case n of
            0# -> let nil = \ -> Nil; end = \ -> End in Pair nil end;
            default ->
                let pair = \ => case -# n 1# of m -> split m in
                let first = \ => case pair of { Pair a b -> a };
                    second = \ => case pair of { Pair a b -> b } in
                let list = \ -> Cons n first in Pair list second;
        walk = \list -> case list of { Cons x xs -> walk xs; Nil -> Nil };
        main = \ => case split 1000000# of { Pair list rest -> case walk list of default -> rest }";
    assert_eq!(
        on_file("--max-memory 8M", "split.stg", program).success(),
        "End\n"
    );
}

/// The optimiser shares both streams between the turns of their loops, and must let go of them.
#[test]
fn sharing_makes_no_leak() {
    let program = "import System.Environment
leaves :: Int -> Int -> [Int] -> [Int]
leaves 0 x rest = x : rest
leaves n x rest = leaves (n - 1) x (leaves (n - 1) (x + 1) rest)
main = do
  depth <- (+ 21) . length <$> getArgs
  print [sum (map (* k) (leaves 21 0 [])) | k <- [1 .. depth - 19]]
  print [sum (map (* k) (leaves depth 0 [])) | k <- [1 .. depth - 19]]";
    let run = on_file("--max-memory 16M", "shared.hs", program);
    assert_eq!(run.success(), "[22020096,44040192]\n".repeat(2));
}

#[test]
fn recursion_ten_million_deep() {
    let sum = r"sum = \n -> case n of 0# -> 0#; default ->
        case -# n 1# of m -> case sum m of s -> +# s n; main = \ => sum 10000000#";
    assert_eq!(on_file("", "sum.stg", sum).success(), "50000005000000#\n");
    let parity = format!(r"{NUMERALS} 7 10 (\b.b (\t f.f) (\t f.t)) (\t f.t) yes no");
    assert_eq!(on_file("", "parity.lam", parity).success(), "yes\n");
}

#[test]
fn terms_nested_a_million_deep() {
    let numeral = format!(r"\f x.{}x{}", "f (".repeat(MILLION), ")".repeat(MILLION));
    assert_eq!(
        on_file("--print nat", "right.lam", numeral).success(),
        "1000000\n"
    );
    let spine = format!(r"let i = \x.x in {}y", "i ".repeat(MILLION));
    assert_eq!(on_file("", "left.lam", spine).success(), "y\n");
    let lambdas = "00".repeat(MILLION) + "10\n";
    assert!(on_file("--print blc", "lambdas.blc", &lambdas).success() == lambdas);
    let definitions = format!(
        r"let x = \y.y; {} in x",
        r"a = \y.x y; x = \y.a y;".repeat(MILLION / 4)
    );
    assert_eq!(on_file("", "chain.lam", definitions).success(), "\\y.y\n");
    let cases = format!(
        r"main = \ => {}1#{}",
        "case ".repeat(MILLION),
        " of x -> x".repeat(MILLION)
    );
    assert_eq!(on_file("", "cases.stg", cases).success(), "1#\n");
}

#[test]
fn deeper_nesting_is_refused() {
    let run = on_file("", "deep.lam", "(".repeat(5 * MILLION));
    assert!(
        run.status == 2 && run.stderr.contains("levels deep"),
        "{run}"
    );
}

#[test]
fn a_huge_file_is_refused_unread() {
    let file = tempfile::Builder::new().suffix(".lam").tempfile().unwrap();
    file.as_file().set_len(1 << 40).unwrap();
    let run = lamella(&[file.path().to_str().unwrap()], b"");
    assert!(run.status == 2 && run.stderr.contains("100 MiB"), "{run}");
}

#[test]
fn output_comes_before_the_next_input_is_needed() {
    let mut child = command(&["--io", "bytes", "-e", r"\x.x"]).spawn().unwrap();
    for byte in *b"echo" {
        child.stdin.as_mut().unwrap().write_all(&[byte]).unwrap();
        let mut answer = [0];
        child
            .stdout
            .as_mut()
            .unwrap()
            .read_exact(&mut answer)
            .unwrap();
        assert_eq!(answer, [byte]);
    }
    assert_eq!(finish(child, b"").success(), "");
}

#[test]
fn output_is_not_held_back_by_a_long_computation() {
    let program = r"\input z.z (\x y.y) ((\x.x x) (\x.x x))";
    let mut child = command(&["--io", "bits", "-e", program]).spawn().unwrap();
    let mut bit = [0];
    let read = child.stdout.as_mut().unwrap().read_exact(&mut bit);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(read.is_ok() && bit == *b"1");
}

/// The published values are sequence A132343 of the OEIS.
#[test]
fn man_or_boy_up_to_twenty() {
    let program =
        std::fs::read_to_string(support::repository().join("examples/man-or-boy.ia")).unwrap();
    let values = [
        1, 0, -2, 0, 1, 0, 1, -1, -10, -30, -67, -138, -291, -642, -1446, -3250, -7244, -16065,
        -35601, -78985, -175416,
    ];
    for (k, value) in values.iter().enumerate() {
        let run = on_file(
            "",
            "test.ia",
            program.replace("a 10 one", &format!("a {k} one")),
        );
        assert_eq!(run.success(), format!("{value}\n"));
    }
}
