//! Haskell programs that are long, deep or run over much data.
//!
//! The sizes are such that a phase that took quadratic time would not finish.

mod support;

use std::io::{BufRead, BufReader};

use support::{command, lamella, on_file};

fn run(program: &str) -> String {
    on_file("run", "Main.hs", program).success()
}

fn each(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_do_block_of_ten_thousand_lines() {
    let lines = each(3334, "", |i| {
        let next = i + 1;
        format!("  y <- return (x{i} + 1)\n  let x{next} = y\n  print x{i}\n")
    });
    let output = run(&format!("main = do\n  let x0 = 0\n{lines}"));
    assert_eq!(output, each(3334, "", |i| format!("{i}\n")));
}

#[test]
fn a_list_of_a_hundred_thousand_elements() {
    let elements = each(100_000, ", ", |i| i.to_string());
    let output = run(&format!("main = print (sum [{elements}])"));
    assert_eq!(output, "4999950000\n");
}

#[test]
fn a_chain_of_ten_thousand_operators() {
    let terms = each(10_000, " + ", |i| i.to_string());
    assert_eq!(run(&format!("main = print ({terms})")), "49995000\n");
}

#[test]
fn five_thousand_overloaded_functions_in_one_group() {
    let functions = each(5000, "\n", |i| {
        let next = (i + 1) % 5000;
        format!("f{i} n = if n == 0 then {i} else f{next} (n - 1)")
    });
    let output = run(&format!("{functions}\nmain = print (f0 7777)"));
    assert_eq!(output, "2777\n");
}

#[test]
fn a_type_and_a_dictionary_ten_thousand_deep() {
    let (open, close) = ("[".repeat(10_000), "]".repeat(10_000));
    let output = run(&format!("main = print {open}(){close}"));
    assert_eq!(output, format!("{open}(){close}\n"));
}

#[test]
fn a_type_that_is_exponential_unless_shared() {
    let pairs = each(60, "\n", |i| format!("p{} = (p{i}, p{i})", i + 1));
    let output = run(&format!(
        "p0 = 'p'\n{pairs}\nmain = putStrLn (take 3 (show p60))"
    ));
    assert_eq!(output, "(((\n");
}

#[test]
fn a_right_fold_ten_million_deep() {
    let output = run("main = print (foldr (+) 0 [1 .. 10 ^ 7])");
    assert_eq!(output, "50000005000000\n");
}

fn in_little_memory(program: &str) -> [&str; 7] {
    ["run", "--max-memory", "24M", "--lang", "hs", "-e", program]
}

#[test]
fn endless_output_takes_constant_memory() {
    let words = in_little_memory("main = mapM_ print [1 ..]");
    let mut child = command(&words).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let line = lines.nth(1_999_999);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(line.unwrap().unwrap(), "2000000");
}

#[test]
fn interact_takes_constant_memory() {
    let words = in_little_memory("main = interact (unlines . map reverse . lines)");
    let output = lamella(&words, "stressed\n".repeat(500_000).as_bytes()).success();
    assert!(output == "desserts\n".repeat(500_000));
}
