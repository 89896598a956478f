//! Each program under `tests/rejected` must be refused, with the message in `NAME.snap` beside it.
//! A folder `modules` holds what they import.

mod support;

use std::path::Path;

use lamella_source::{Source, SourceMap};
use libtest_mimic::{Arguments, Trial};
use support::{programs, repository};

fn check(path: &Path) {
    let folder = path.parent().unwrap();
    let name = path.file_name().unwrap().to_str().unwrap();
    let source = Source::decode(name, &std::fs::read(path).unwrap());
    let text = source.text.clone();
    let mut sources = SourceMap::default();
    let error = support::compile(source, folder, &mut sources).err();
    let message = sources.render(&error.expect("the program was accepted"), false);
    let message = message.replace(&format!("{}/", folder.display()), "");

    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let stem = path.file_stem().unwrap().to_str().unwrap();
    settings.bind(|| insta::assert_snapshot!(stem, format!("{text}\n{message}")));
}

fn main() {
    let trials = programs("tests/rejected").into_iter().map(|path| {
        let name = path.strip_prefix(repository()).unwrap();
        Trial::test(name.display().to_string(), move || {
            check(&path);
            Ok(())
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
