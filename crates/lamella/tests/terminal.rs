//! The prompt on a pseudo-terminal, which util-linux's `script` provides.

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

const CTRL_A: &str = "\x01";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
/// The editor turns on bracketed paste when it is ready for keys, and off when it has a line.
const READY: &str = "\x1b[?2004h";
const BUSY: &str = "\x1b[?2004l";

struct Terminal {
    child: Child,
    screen: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Terminal {
    fn start(home: &Path, flags: &str) -> Terminal {
        let mut child = Command::new("script")
            .args([
                "-qefc",
                &format!("exec \"$LAMELLA\" repl {flags}"),
                "/dev/null",
            ])
            .envs([("TERM", "xterm"), ("NO_COLOR", "1"), ("SHELL", "/bin/sh")])
            .env("LAMELLA", env!("CARGO_BIN_EXE_lamella"))
            .env("XDG_STATE_HOME", home)
            .current_dir(home)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("`script` is installed");
        let (mut output, (sender, screen)) = (child.stdout.take().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = output.read(&mut buffer)
                && sender.send(buffer[..length].to_vec()).is_ok()
            {}
        });
        let unread = Vec::new();
        let mut terminal = Terminal {
            child,
            screen,
            unread,
        };
        terminal.expect(READY);
        terminal
    }

    fn press(&mut self, keys: &str) {
        (self
            .child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(keys.as_bytes()))
        .unwrap();
    }

    /// Waits for some text, and gives what came before it.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        loop {
            let mut windows = self.unread.windows(text.len());
            if let Some(at) = windows.position(|it| it == text.as_bytes()) {
                let before = String::from_utf8_lossy(&self.unread[..at]).into_owned();
                self.unread.drain(..at + text.len());
                return before;
            }
            match self.screen.recv_timeout(PATIENCE) {
                Ok(more) => self.unread.extend(more),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    fn submit(&mut self, keys: &str) {
        self.press(&format!("{keys}\r"));
        self.expect(BUSY);
    }

    /// What is shown before the next prompt.
    fn answer(&mut self) -> String {
        self.expect(READY).replace('\r', "").trim().to_owned()
    }

    fn ask(&mut self, keys: &str) -> String {
        self.submit(keys);
        self.answer()
    }

    fn leave(mut self) {
        self.press(CTRL_D);
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // Usually it has ended already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn lines_are_edited_completed_and_remembered() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("Puzzle.hs"), "solution = 42 :: Int").unwrap();
    let mut terminal = Terminal::start(home.path(), "");
    assert_eq!(terminal.ask(&format!("2 + 4{LEFT}3{CTRL_A}1")), "46");
    assert_eq!(terminal.ask(&format!("{UP} + 1")), "47");
    assert_eq!(terminal.ask(":lo\t Puz\t"), "Loaded Puzzle.hs: 1 module.");
    assert_eq!(terminal.ask("import qualified Data.Cha\t as C"), "");
    assert_eq!(terminal.ask("C.intToD\t (solu\t - 32)"), "'a'");
    assert_eq!(terminal.ask("putStr \"no newline\""), "no newline");
    terminal.leave();

    let mut terminal = Terminal::start(home.path(), "");
    assert_eq!(terminal.ask(UP), "no newline");
    terminal.leave();
}

#[test]
fn several_lines_can_be_typed_or_pasted() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), "");
    terminal.ask(":{");
    terminal.expect("hs| ");
    for line in ["f 0 = 1", "f n = n *", "  f (n - 1)", ":}"] {
        assert_eq!(terminal.ask(line), "");
    }
    let pasted = |text| format!("\x1b[200~{text}\x1b[201~");
    assert_eq!(terminal.ask(&pasted("g 0 = 1\rg _ = 2")), "");
    assert_eq!(
        terminal.ask(&pasted("f 5\rg 0 +\r  g 1\r:t 'a'")),
        "120\n3\n'a' :: Char"
    );
    terminal.leave();
}

#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_definitions() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), "");
    terminal.submit("name <- putStrLn \"who?\" >> getLine");
    terminal.expect("who?");
    terminal.press("Ada\r");
    terminal.answer();
    terminal.ask("spin :: Int -> Int; spin n = if n < 0 then n else spin (mod (n + 1) 9)");
    for endless in [
        "print (spin 0)",
        "print (length (show [1 ..]))",
        "mapM_ print [1 ..]",
        "getLine",
    ] {
        terminal.submit(&format!(
            "print (spin (-1) + length [1 .. 9999]) >> {endless}"
        ));
        terminal.expect("9998");
        terminal.press(CTRL_C);
        assert!(terminal.answer().ends_with("Interrupted."), "{endless}");
        assert_eq!(terminal.ask("(name, spin (-2))"), "(\"Ada\",-2)");
    }
    terminal.press(&format!("half a li{CTRL_C}"));
    terminal.answer();
    assert!(terminal.ask("1 + True").starts_with("error"));
    assert_eq!(terminal.ask("length name"), "3");
    terminal.leave();
}

#[test]
fn lambda_terms_can_be_interrupted_and_completed() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), "--lang lam");
    terminal.expect("λ> ");
    terminal.ask(r"omega = (\x.x x) (\x.x x); twice = \f x.f (f x)");
    terminal.submit("started omega");
    terminal.expect("started");
    terminal.press(CTRL_C);
    assert!(terminal.answer().ends_with("Interrupted."));
    terminal.submit(":trace --steps 1000000000 omega");
    terminal.expect("10. ");
    terminal.press(CTRL_C);
    assert!(terminal.answer().ends_with("Interrupted."));
    assert_eq!(terminal.ask("λy.twi\t s y"), r"\y.s (s y)");
    terminal.leave();
}
