//! What the cases cannot show about the containers: long runs, and values that must be evaluated.

mod support;

use support::{lamella, on_file, repository};

#[test]
fn long_sequences_of_operations_agree_with_lists() {
    let path = repository().join("tests/cases/haskell/containers/models.hs");
    let run = lamella(&[path.to_str().unwrap(), "5000"], b"");
    assert_eq!(run.success(), "5000\n5000\n5000\n");
}

#[test]
fn only_strict_maps_evaluate_what_they_store() {
    let operations = [
        "insert 2 bad m",
        "insertWith (\\_ _ -> bad) 1 'b' m",
        "adjust (const bad) 1 m",
        "alter (const (Just bad)) 2 m",
        "fromList [(1, bad)]",
        "fromListWith (\\_ _ -> bad) [(1, 'a'), (1, 'b')]",
        "unionWith (\\_ _ -> bad) m m",
        "map (const bad) m",
    ];
    let modules = [
        ("Map", ""),
        ("Map.Strict", "Main.hs: evaluated\n"),
        ("IntMap", ""),
        ("IntMap.Strict", "Main.hs: evaluated\n"),
    ];
    for operation in operations {
        for (module, message) in modules {
            let source = format!(
                "import qualified Data.{module} as M\n\
                 bad = errorWithoutStackTrace \"evaluated\"\n\
                 m = M.singleton 1 'a'\n\
                 main = print (M.size (M.{operation}))"
            );
            let run = on_file("", "Main.hs", source);
            assert_eq!(run.stderr, message, "{module}: {operation}");
        }
    }
}
