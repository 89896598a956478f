//! No shape of program overflows the stack, in compiling it or in dropping its trees.

use lamella_source::{Diagnostic, Source, SourceMap};

/// Far deeper than a stack of `STACK_BYTES` could hold.
const DEPTH: usize = 4_000;
const STACK_BYTES: usize = 400 << 10;

fn compile(text: String) -> Result<(), Diagnostic> {
    let compile = move || {
        let source = Source::decode("Deep.hs", text.as_bytes());
        let libraries = lamella_libraries::COMPILED;
        lamella_haskell::compile(source, &[], libraries, &mut SourceMap::default()).map(drop)
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(compile).unwrap().join().unwrap()
}

#[test]
fn every_construct_nests() {
    for [start, before, middle, after, end] in [
        ["main = print ", "(", "'a'", ")", ""],
        ["main = print (", "True && ", "True", "", ")"],
        ["main = print (", "", "\"a\"", " <> \"a\"", ")"],
        ["main = print (n", "", "", " - n", ") where n = length \"\""],
        ["main = print $ ", "let x = ", "'a'", " in x", ""],
        ["main = print $ ", "let x = () in ", "x", "", ""],
        ["main = print x where ", "x = x where ", "x = 'a'", "", ""],
        ["main = ", "if False then main else ", "return ()", "", ""],
        ["main = ", "case () of _ -> ", "return ()", "", ""],
        [
            "main = print x where ",
            "[x] = [x] where ",
            "x = 'a'",
            "",
            "",
        ],
        ["main = print x where ", "x | let ", "x = 'a'", " = x", ""],
        ["main = print ", "[x | x <- ", "\"\"", "]", ""],
        ["main = print [() | ", "True, ", "True", "", "]"],
        ["main = case () of ", "~(", "_", ")", " -> return ()"],
        ["main = ", "do ", "print ()", "", ""],
        ["main = undefined (", "\\x -> ", "()", "", ") :: IO ()"],
        ["main = case \"\" of ", "_ : ", "_ -> return ()", "", ""],
        ["main = print (null ([] :: ", "[", "()", "]", "))"],
        ["main = print (null ([] :: [", "() -> ", "()", "", "]))"],
        ["main = print ()", "{-", "", "-}", ""],
    ] {
        let (opening, closing) = (before.repeat(DEPTH), after.repeat(DEPTH));
        let outcome = compile([start, &opening, middle, &closing, end].concat());
        assert_eq!(outcome, Ok(()), "{start}{before}{middle}{after}{end}");
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let error = compile(format!("x :: {}", "[".repeat(10_000_000))).unwrap_err();
    assert!(error.message.contains("levels deep"), "{error:?}");
}
