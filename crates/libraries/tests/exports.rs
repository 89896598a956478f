//! Compares the names that each library module exports with GHC's, which `tests/exports/record.sh`
//! has recorded. A name too many would clash with a program's own, so there may be none. Those
//! that are missing are listed in `tests/exports/missing.snap`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;

#[test]
fn modules_export_what_ghc_does() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/exports");
    let recorded = std::fs::read_to_string(folder.join("ghc.txt")).unwrap();
    let lines = recorded.lines().map(|line| line.split_once(' ').unwrap());
    let theirs: BTreeMap<_, BTreeSet<_>> = lines
        .map(|(module, names)| (module, names.split(' ').collect()))
        .collect();
    let ours = BTreeMap::from_iter(lamella_haskell::library_exports(
        lamella_libraries::COMPILED,
    ));
    assert!(
        ours.keys().eq(theirs.keys()),
        "the modules have changed: run record.sh"
    );

    let (mut missing, mut extra) = (String::new(), String::new());
    for ((module, ours), theirs) in ours.iter().zip(theirs.values()) {
        let ours = ours.iter().map(String::as_str).collect();
        for (report, names) in [(&mut missing, theirs - &ours), (&mut extra, &ours - theirs)] {
            if !names.is_empty() {
                writeln!(report, "{module}: {}", Vec::from_iter(names).join(" ")).unwrap();
            }
        }
    }
    insta::with_settings!(
        {snapshot_path => &folder, prepend_module_to_snapshot => false, omit_expression => true},
        { insta::assert_snapshot!("missing", missing) }
    );
    assert!(extra.is_empty(), "GHC does not export these:\n{extra}");
}
