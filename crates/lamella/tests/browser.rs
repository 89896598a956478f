//! The replay page in Chromium. The tests themselves are in `crates/viewer/tests/browser`.

use std::process::Command;

#[test]
fn the_page_passes_its_tests_in_a_browser() {
    let status = Command::new("npm")
        .arg("test")
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../viewer"))
        .env("LAMELLA", env!("CARGO_BIN_EXE_lamella"))
        .status();
    assert!(status.expect("`./test.sh` installs npm").success());
}
