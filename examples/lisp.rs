//! A small strict Lisp, compiled to STG through the `lamella` crate and run as native code.
//!
//! ```text
//! cargo run --example lisp                    # runs the sample below
//! cargo run --example lisp -- '(* 6 (+ 3 4))'
//! ```
//!
//! A program is any number of `(define (name parameter…) body)`, and then an expression. There are
//! integers, `+ - * / % < =`, `if`, `let` of one variable, `lambda`, and lists: `nil`, `cons`, `head`,
//! `tail` and `null?`.

use std::error::Error;
use std::io::Write;

use lamella::stg::{self, Atom, Binding, Expr, Pattern};

const SAMPLE: &str = "
    (define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
    (define (range from to) (if (< to from) nil (cons from (range (+ from 1) to))))
    (define (map f list) (if (null? list) nil (cons (f (head list)) (map f (tail list)))))
    (let offset 20 (map (lambda (n) (factorial (+ n offset))) (range 1 3)))";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Debug)]
enum Tree<'t> {
    Word(&'t str),
    List(Vec<Tree<'t>>),
}

use Tree::{List, Word};

fn parse(text: &str) -> Result<Vec<Tree<'_>>> {
    let (mut outer, mut items) = (Vec::new(), Vec::new());
    for piece in text.split_inclusive(['(', ')']) {
        let words = piece.trim_end_matches(['(', ')']).split_whitespace();
        items.extend(words.map(Word));
        if piece.ends_with('(') {
            outer.push(std::mem::take(&mut items));
        } else if piece.ends_with(')') {
            let list = std::mem::replace(&mut items, outer.pop().ok_or("a `)` closes nothing")?);
            items.push(List(list));
        }
    }
    match outer.is_empty() {
        true => Ok(items),
        false => Err("a `(` is not closed".into()),
    }
}

fn function(name: &str, parameters: &[Tree], body: &Tree) -> Result<Binding> {
    let names = parameters.iter().map(|parameter| match parameter {
        Word(name) => Ok(*name),
        List(_) => Err("a parameter must be a name".into()),
    });
    let names: Vec<_> = names.collect::<Result<_>>()?;
    Ok(Binding::function(name, names, expression(body)?))
}

/// The names that the compiler makes up have a space in them, so no program can mention one.
fn expression(tree: &Tree) -> Result<Expr> {
    let items = match tree {
        Word(word) => return Ok(word.parse::<i64>().map_or(Expr::atom(*word), Expr::atom)),
        List(items) => &items[..],
    };
    Ok(match items {
        [Word("if"), test, yes, no] => {
            let no = [(Pattern::integer(0), expression(no)?)];
            expression(test)?.case("the test", no, Some(expression(yes)?))
        }
        [Word("let"), Word(name), value, body] => expression(value)?.then(*name, expression(body)?),
        [Word("lambda"), List(parameters), body] => {
            let binding = function("the lambda", parameters, body)?;
            Expr::let_in([binding], Expr::atom("the lambda"))
        }
        [] => return Err("`()` is not an expression".into()),
        // Call by value: the function and each argument are evaluated in turn, and named.
        _ => {
            let name = |index| format!("item {index}");
            let mut call = Expr::apply(name(0), (1..items.len()).map(|it| name(it).into()));
            for (index, item) in items.iter().enumerate().rev() {
                call = expression(item)?.then(name(index), call);
            }
            call
        }
    })
}

/// These are ordinary functions, which the optimiser inlines.
fn built_ins() -> Vec<Binding> {
    let both = || [Atom::from("x"), Atom::from("y")];
    let cons = || Pattern::constructor("Cons", ["head", "tail"]);
    let take_apart = |name, result, otherwise| {
        let body = Expr::atom("list").case("_", [(cons(), result)], otherwise);
        Binding::function(name, ["list"], body)
    };
    let mut bindings = vec![
        Binding::thunk("nil", Expr::construct("Nil", [])),
        Binding::function("cons", ["x", "y"], Expr::construct("Cons", both())),
        take_apart("head", Expr::atom("head"), None),
        take_apart("tail", Expr::atom("tail"), None),
        take_apart("null?", Expr::atom(0), Some(Expr::atom(1))),
    ];
    let names = ["+", "-", "*", "/", "%", "<", "="];
    for (name, primitive) in names
        .into_iter()
        .zip(["+#", "-#", "*#", "/#", "%#", "<#", "==#"])
    {
        let body = Expr::primitive(primitive, both());
        bindings.push(Binding::function(name, ["x", "y"], body));
    }
    bindings
}

fn run(text: &str, output: impl Write) -> Result<()> {
    let mut trees = parse(text)?;
    let main = expression(&trees.pop().ok_or("there is no expression")?)?;
    let mut globals = built_ins();
    for tree in &trees {
        if let List(items) = tree
            && let [Word("define"), List(head), body] = &items[..]
            && let [Word(name), parameters @ ..] = &head[..]
        {
            globals.push(function(name, parameters, body)?);
        } else {
            return Err("expected `(define (name parameter…) body)`".into());
        }
    }
    let program = stg::link(globals, main)?;
    program.run().output(output).max_memory(1 << 30).native()?;
    Ok(())
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or(SAMPLE.to_owned());
    if let Err(error) = run(&text, std::io::stdout()) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}

#[test]
fn programs_give_their_values_or_errors() {
    let result = |text| {
        let mut output = Vec::new();
        match run(text, &mut output) {
            Ok(()) => String::from_utf8(output).unwrap(),
            Err(error) => error.to_string(),
        }
    };
    let factorials = "Cons 51090942171709440000# (Cons 1124000727777607680000# \
        (Cons 25852016738884976640000# Nil))\n";
    assert_eq!(result(SAMPLE), factorials);
    let countdown = "(define (down n) (if (= n 0) 7 (down (- n 1)))) (down 10000000)";
    assert_eq!(result(countdown), "7#\n");
    assert_eq!(result("(let unused (/ 1 0) 2)"), "division by zero");
    assert_eq!(result("(+ 1 two)"), "`two` is not defined");
}
