//! A thousand runs in one process leave nothing behind. The test has this process to itself.

use lamella::{Error, Language, Program};

/// The bytes that the process has resident and has mapped.
fn footprint() -> [usize; 2] {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    ["VmRSS:", "VmSize:"].map(|field| {
        let line = status
            .lines()
            .find_map(|it| it.strip_prefix(field))
            .unwrap();
        1024 * line.trim_end_matches("kB").trim().parse::<usize>().unwrap()
    })
}

/// Loads a program with a long name that no other has, and runs it until it has native code.
fn load_and_run(round: usize) {
    let name = format!("loop{round}{}", "o".repeat(10_000));
    let ending = ["print n", "error (show n)", "print (length [n ..])"][round % 3];
    let (language, text) = match round % 4 {
        0 => {
            let body = format!("if n == (3000 :: Int) then {ending} else {name} (n + 1)");
            (
                Language::Haskell,
                format!("{name} n = {body}\nmain = {name} 0"),
            )
        }
        _ => {
            let body = format!("ifz n then 0 else 1 + {name} (n - 1)");
            (
                Language::Pcf,
                format!("let rec {name} n = {body} in {name} 3000"),
            )
        }
    };
    let program = Program::load(language, text).unwrap();
    match (language, ending, program.run().fuel(100_000).native()) {
        (Language::Pcf, _, Ok(_)) | (_, "print n", Ok(_)) => {}
        (_, "error (show n)", Err(Error::Exception(_)))
        | (_, "print (length [n ..])", Err(Error::OutOfFuel)) => {}
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_thousand_runs_take_no_more_memory_than_fifty() {
    (0..50).for_each(load_and_run);
    let before = footprint();
    (50..1050).for_each(load_and_run);
    let after = footprint();
    println!("resident and mapped: {before:?} before, {after:?} after");
    // A page of code for each run, or each program's name, would be more than this.
    for (before, after) in before.into_iter().zip(after) {
        assert!(after < before + (1 << 20), "{before} bytes grew to {after}");
    }
}
