//! The figures that the replay page shows are those beside the code of each level.

use std::fs;
use std::path::Path;

use lamella_calculi::lambda::{self, Format};
use lamella_calculi::{catch, typed};
use lamella_towers::{Level, algol, name, need, pcf, stack, value};

fn words(text: &str) -> String {
    let words = text.split_whitespace().filter(|&word| word != "//");
    words.collect::<Vec<_>>().join(" ")
}

fn check(folder: &str, tower: &[Level]) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("src")
        .join(folder);
    let files = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let files = files.filter(|path| path.extension().is_some_and(|it| it == "rs"));
    let code: String = files
        .map(|it| words(&fs::read_to_string(it).unwrap()))
        .collect();
    for level in tower {
        for rule in level.rules {
            let (lines, name) = (level.figure(rule), (level.name, rule.name));
            assert!(!lines.is_empty(), "{name:?} has no figure");
            for line in lines {
                assert!(
                    code.contains(&words(line)),
                    "{name:?}: no comment has {line}"
                );
            }
        }
    }
}

#[test]
fn every_rule_has_the_figure_that_its_code_has() {
    let term = lambda::parse(r"\x.x").unwrap();
    let typed = |text, language| typed::parse(text, language).unwrap();
    let stg = lamella_stg::parse(r"main = \ -> Unit").unwrap();
    check("name", &name::tower(&term, Format::Term));
    check(
        "value",
        &value::tower(&term, Format::Term, value::Calls::Tail),
    );
    check("need", &need::tower(&stg, need::Answer::Value));
    check("pcf", &pcf::tower(&typed("0", typed::Language::Pcf)));
    check(
        "algol",
        &algol::tower(&typed("skip", typed::Language::Algol)),
    );
    check("stack", &stack::tower(&catch::parse("0").unwrap()));
}
