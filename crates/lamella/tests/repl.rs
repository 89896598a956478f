//! The prompt, with its input from a pipe. `terminal.rs` has what needs a terminal.

mod support;

use std::fs;
use std::path::Path;

use support::{command, finish};

/// Feeds the prompt the lines that start with `> `, in `folder`. The other lines are what it must
/// write to standard output. Gives the first line of each message.
#[track_caller]
fn converse(folder: &Path, flags: &str, transcript: &str) -> Vec<String> {
    let (mut input, mut expected) = (String::new(), String::new());
    for line in transcript
        .lines()
        .map(str::trim)
        .filter(|it| !it.is_empty())
    {
        match line.strip_prefix("> ") {
            Some(entry) => input += &format!("{entry}\n"),
            None => expected += &format!("{line}\n"),
        }
    }
    let words: Vec<_> = ["repl"]
        .into_iter()
        .chain(flags.split_whitespace())
        .collect();
    let child = command(&words).current_dir(folder).spawn().unwrap();
    let run = finish(child, input.as_bytes());
    let shown: String = (run.success().lines().map(|it| format!("{}\n", it.trim()))).collect();
    assert_eq!(shown, expected, "{run}");
    let messages = run.stderr.lines();
    let messages = messages.filter(|it| it.starts_with("error") || it.starts_with("***"));
    messages.map(str::to_owned).collect()
}

#[track_caller]
fn session(flags: &str, transcript: &str) -> Vec<String> {
    converse(tempfile::tempdir().unwrap().path(), flags, transcript)
}

const SILENT: [&str; 0] = [];

#[test]
fn values_are_shown_and_actions_are_run() {
    let transcript = r#"
        > 1 + 2
        3
        > it / 2
        1.5
        > reverse []
        []
        > length mempty
        0
        > putStrLn "shown once"
        shown once
        > it
        ()
        > return "result"
        "result"
        > return id :: IO (Int -> Int)
        > it 4
        4
        > -- a comment
        > let a = 1; b = 2 in a + b
        3
        > default (Int, Float)
        > (1 / 3, 2 ^ 64)
        (0.33333334,0)
        > import Text.Printf
        > printf "%d\n" 7
        7
        > :quit
        > 1
    "#;
    assert_eq!(session("", transcript), SILENT);
}

#[test]
fn a_definition_hides_earlier_ones_but_changes_none() {
    let transcript = r#"
        > let x = 5
        > f y = x + y
        > x = 100
        > (f 1, x)
        (6,100)
        > lines = "mine"
        > import Data.List
        > Prelude.lines lines
        ["mine"]
        > data T = A | B Int deriving Show
        > old = B 1
        > data T = B {size :: Double} deriving Show
        > (old, B 1)
        (B 1,B {size = 1.0})
        > :{
        > class Named a where { name :: a -> String }
        > instance Named T where { name _ = "T" }
        > infixr 5 +++
        > (+++) :: Int -> Int -> Int
        > 0 +++ n = n
        > m +++ n = m - n
        > :}
        > (name (B 0), 9 +++ 5 +++ 1)
        ("T",5)
        > import Prelude hiding (sum)
        > import qualified Data.Map as M
        > :set -XLambdaCase
        > M.map (\case 1 -> 'a') (M.singleton 0 1)
        fromList [(0,'a')]
        > sum [1]
        1
        > :module - Data.List
        > sum [1]
    "#;
    assert_eq!(session("", transcript), ["error: `sum` is not defined"]);
}

#[test]
fn what_an_action_bound_stays_and_its_effects_happen_once() {
    let transcript = r#"
        > import Data.IORef
        > import System.IO
        > import Control.Exception
        > (a, b) <- putStrLn "once" >> return (1, 2)
        once
        > a <- return (a + b)
        > line <- getLine
        > typed in
        > (a, line, line)
        (3,"typed in","typed in")
        > r <- newIORef 0
        > bump n = modifyIORef r (+ n)
        > bump 1
        > before <- readIORef r
        > bump 10 >> error "too late to undo"
        > (,) before <$> readIORef r
        (1,11)
        > missing <- try (readFile "log") :: IO (Either IOException String)
        > n <- appendFile "log" "one\ntwo\n" >> return (1 :: Int)
        > text <- readFile "log"
        > take n text
        "o"
        > text
        "one\ntwo\n"
        > writeFile "log" "three\nfour\n"
        > (text, missing)
        ("one\ntwo\n",Left log: openFile: does not exist (No such file or directory))
        > h <- openFile "log" ReadMode
        > hGetLine h
        "three"
        > hGetLine h
        "four"
        > hClose h
        > h <- openFile "log" WriteMode
        > hPutStr h "five"
        > hPutStr h "six"
        > hClose h
        > readFile "log"
        "fivesix"
    "#;
    assert_eq!(session("", transcript), ["*** Exception: too late to undo"]);
}

#[test]
fn no_error_ends_it_or_changes_what_is_defined() {
    let transcript = r#"
        > x = 1
        > x = 1 + True
        > x = (
        > x <- 'x'
        > Just x <- return (Nothing :: Maybe Int)
        > x <- newIORef []
        > import Data.IORef
        > x <- newIORef []
        > import Absent
        > head []
        > id
        > import System.Exit
        > exitFailure
        > let loop = loop + 1 :: Int in loop
        > length [1 ..]
        > :set --fuel 100000000 --max-memory 8M
        > last (reverse [1 ..])
        > :relaod
        > :type
        > :type y = 1
        > :info (
        > :set --colour
        > :load absent.hs
        > x
        1
        > :{
    "#;
    insta::assert_snapshot!(session("--fuel 100000", transcript).join("\n"));
}

#[test]
fn questions_are_answered() {
    let transcript = r#"
        > :t map fst
        map fst :: [(b, b1)] -> [b]
        > data P a = !Int :* [a] | P {left, right :: Maybe a} deriving Eq
        > class Eq a => C a where { (%%) :: Show b => a -> b }
        > instance C Int
        > :i P C +
        data P a = !Int :* [a] | P {left :: Maybe a, right :: Maybe a}
        instance Eq a => Eq (P a)
        class Eq a => C a where
        (%%) :: Show b => a -> b
        instance C Int
        (+) :: Num a => a -> a -> a
        -- from Num
        infixl 6 +
        > :t \x y -> (y, x)
        \x y -> (y, x) :: a -> b -> (b, a)
        > :k Either Int
        Either Int :: * -> *
        > :k Monad
        Monad :: (* -> *) -> Constraint
    "#;
    assert_eq!(session("", transcript), SILENT);
}

#[test]
fn a_file_is_loaded_whole_and_can_be_reloaded() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| fs::write(folder.path().join(name), text).unwrap();
    write("Size.hs", "module Size where\nsize = 1 :: Int");
    write(
        "Main.hs",
        "module Main (main) where\nimport Size\nimport System.Environment\n\
         hidden = size + 1\nmain = getArgs >>= print",
    );
    write("terms.lam", r"let id = \x.x in let k = \x y.x; in k id");
    let transcript = r#"
        > (hidden, size)
        (2,1)
        > :main one "and two"
        ["one","and two"]
        > mine = 1
        > writeFile "Size.hs" "module Size where size = 'a'"
        > :reload
        > 1 + 1
        2
        > writeFile "Size.hs" "module Size where size = 41 :: Int"
        > :r
        > hidden
        42
        > mine
        > :load Size
        > :browse
        size :: Int
        > :l terms.lam
        > it k
        \x.x
    "#;
    let messages = converse(folder.path(), "Main.hs", transcript);
    assert!(messages[0].contains("Num Char"), "{messages:?}");
    assert_eq!(messages[1..], ["error: `mine` is not defined"]);
}

#[test]
fn lambda_terms_have_definitions_types_and_options() {
    let transcript = r"
        > two = \f x.f (f x)
        > let times = \m n f.m (n f); loop = (\x.x x) (\x.x x)
        > four = times two two
        > two = \x.x
        > four g y
        g (g (g (g y)))
        > :set --print nat --strategy value
        > four
        4
        > times it it
        16
        > :unset
        > :type let id = \x.x in id id
        let id = \x.x in id id :: a -> a
        > :type four
        four :: (a -> a) -> a -> a
        > fix = \f.f (fix f)
        > :t fix
        fix :: (a -> a) -> a
        > :type loop
        > :info times it
        times = \m n f.m (n f)
        it = times it it
        > broken = \x.
        > two
        \x.x
    ";
    let messages = [
        "error: the term has no simple type",
        "error: expected a term, found the end of the entry",
    ];
    assert_eq!(session("--lang lam", transcript), messages);
}

#[test]
fn a_trace_is_the_commands_and_defines_nothing() {
    let rules = |words: &[&str], input: &str| {
        let text = support::lamella(words, input.as_bytes()).success();
        let rule = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["rule"].clone();
        text.lines().map(rule).collect::<Vec<_>>()
    };
    let term = r"(\x.x x) (\y.y)";
    assert_eq!(
        rules(
            &["repl", "--lang", "lam"],
            &format!(":trace --json --level heap {term}\n:browse")
        ),
        rules(&["trace", "--json", "--level", "heap", "-e", term], "")
    );
    assert_eq!(
        rules(&["repl"], ":trace --json --steps 7 sum [1 .. 9]\nit").len(),
        7
    );
}
