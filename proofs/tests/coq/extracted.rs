//! Compares the Rust with functions extracted from Coq to OCaml.
//!
//! A tower turns each generated program into claims: that a Coq function, on these arguments, gives
//! what the Rust gave. `driver.ml` computes the function, and the two are compared node by node.

use std::cell::{Cell, OnceCell, RefCell};
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use lamella_generators::for_all;
use lamella_proofs::{Gallina, Head};
use lamella_source::deeper;
use lamella_stg::IBig;
use lamella_towers::{Ending, Level, Limits, Observer, Recorder, Rule, State, Stop, World};
use proptest::strategy::Strategy;

use crate::coq;

/// A run of a Rust level, as far as its fuel goes.
pub struct Trace {
    /// As `Library.Execution.trace` gives them.
    pub rules: Gallina,
    pub output: Vec<u8>,
    /// Cut short only by the fuel.
    pub ending: Ending,
}

/// Gives nothing if the state or the output outgrows a megabyte, so that the program is skipped.
pub fn trace(level: &Level, input: &[u8], fuel: u64) -> Option<Trace> {
    let memory = 1 << 20;
    let mut tracer = Tracer(Recorder::new(input, Limits { fuel, memory }), vec![], false);
    let ending = Ending::from((level.run)(&mut tracer));
    let Tracer(recorder, rules, out_of_fuel) = tracer;
    (ending != Ending::CutShort || out_of_fuel).then(|| Trace {
        rules: Gallina::list(rules.into_iter().map(Gallina::name)),
        output: recorder.output,
        ending,
    })
}

struct Tracer<'a>(Recorder<'a>, Vec<&'static str>, bool);

impl World for Tracer<'_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.0.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.0.write(bytes)
    }
}

impl Observer for Tracer<'_> {
    fn step(&mut self, rule: &'static Rule, state: &dyn State) -> Result<(), Stop> {
        self.2 = self.0.steps == self.0.limits.fuel;
        self.0.step(rule, state)?;
        self.1.push(rule.name);
        Ok(())
    }
}

/// `call`, a function applied to its arguments, gives `rust`.
pub struct Claim {
    pub call: Gallina,
    pub rust: Gallina,
}

enum Outcome {
    Agrees,
    Skipped,
    Differs(String),
}

pub struct Extracted {
    module: &'static str,
    driver: RefCell<(Child, BufReader<ChildStdout>)>,
    _folder: tempfile::TempDir,
}

impl Extracted {
    /// Extracts and compiles some `functions` of a `module` such as `Value.Tie`. They take and give
    /// first-order data.
    pub fn new(module: &'static str, functions: &[&str]) -> Extracted {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let path = folder.path();
        let script = format!(
            "From Lamella Require Import Library.Certificate {module}.\nRequire Extraction.\n\
             Set Extraction KeepSingleton.\nSeparate Extraction {}.\n",
            functions.join(" ")
        );
        (coq().run(path, "Extract.v", &script)).unwrap_or_else(|error| panic!("{error}"));
        fs::write(path.join("extracted.ml"), gather(path, module, functions)).unwrap();
        fs::write(path.join("driver.ml"), include_str!("driver.ml")).unwrap();
        shell(
            path,
            "mkdir build && mv extracted.ml driver.ml build && cd build && ocamlfind ocamlopt \
             -package compiler-libs.common,unix -linkpkg -w -a extracted.ml driver.ml -o driver",
        );
        let mut driver = Command::new(path.join("build/driver"));
        driver.current_dir(path.join("build"));
        let driver = driver.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = driver.spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Extracted {
            module,
            driver: RefCell::new((child, answers)),
            _folder: folder,
        }
    }

    /// Panics, with a shrunk program, if a claim is false, or if over a twentieth of the programs
    /// are skipped. A program is skipped if it has no claims or the extracted code gives up on one.
    pub fn agrees(
        &self,
        programs: impl Strategy<Value = String>,
        claims: impl Fn(&str) -> Option<Vec<Claim>>,
    ) {
        let (agreed, skipped) = (Cell::new(0), Cell::new(0));
        for_all(programs, |text| match self.judge(claims(&text)) {
            Outcome::Agrees => agreed.update(|count| count + 1),
            Outcome::Skipped => skipped.update(|count| count + 1),
            Outcome::Differs(how) => panic!("{how}"),
        });
        let (module, agreed, skipped) = (self.module, agreed.get(), skipped.get());
        // Past the test runner's capture, so that the count is always seen.
        let count = format!("{module}: {agreed} programs agree, {skipped} skipped\n");
        std::io::stderr().write_all(count.as_bytes()).unwrap();
        assert!(19 * skipped <= agreed, "{count}");
    }

    /// The first difference that these programs show in claims with a planted fault. Panics if
    /// there is none.
    pub fn catches(
        &self,
        programs: impl Strategy<Value = String>,
        claims: impl Fn(&str) -> Option<Vec<Claim>>,
    ) -> String {
        let found = OnceCell::new();
        for_all(programs, |text| {
            if found.get().is_none()
                && let Outcome::Differs(how) = self.judge(claims(&text))
            {
                found.get_or_init(|| how);
            }
        });
        found.into_inner().expect("the planted fault is caught")
    }

    fn judge(&self, claims: Option<Vec<Claim>>) -> Outcome {
        let claims = claims.unwrap_or_default();
        let mut skipped = claims.is_empty();
        for Claim { call, rust } in claims {
            let answer = (call.is_whole() && rust.is_whole()).then(|| self.ask(&call));
            let Some(answer) = answer.filter(|answer| answer.trim() != "! 0") else {
                skipped = true;
                continue;
            };
            let mut place = vec![word(&call.head)];
            if let Err(how) = compare(&rust, &mut answer.split_whitespace(), &mut place) {
                return Outcome::Differs(format!("{}: {how}", place.join(" > ")));
            }
        }
        match skipped {
            true => Outcome::Skipped,
            false => Outcome::Agrees,
        }
    }

    fn ask(&self, call: &Gallina) -> String {
        let (mut question, mut pending) = (String::new(), vec![call]);
        while let Some(data) = pending.pop() {
            question += &format!("{} {} ", word(&data.head), data.parts.len());
            pending.extend(data.parts.iter().rev());
        }
        let (child, answers) = &mut *self.driver.borrow_mut();
        let mut answer = String::new();
        writeln!(child.stdin.as_mut().unwrap(), "{question}").unwrap();
        answers.read_line(&mut answer).unwrap();
        assert!(!answer.is_empty(), "the driver stopped, and has said why");
        answer
    }
}

impl Drop for Extracted {
    fn drop(&mut self) {
        // Waiting closes the driver's input, which ends it.
        let _ = self.driver.get_mut().0.wait();
    }
}

fn word(head: &Head) -> String {
    match head {
        Head::Name(name) => name.rsplit('.').next().unwrap_or(name).to_owned(),
        Head::Nat(number) => number.to_string(),
        Head::Number(digits, _) => format!("{:#b}", digits.parse::<IBig>().unwrap()),
        Head::List => "[".to_owned(),
        Head::Pair => "pair".to_owned(),
    }
}

/// Reads one value of Coq's answer. At a difference, `place` is left as the way to it.
fn compare<'a>(
    rust: &Gallina,
    coq: &mut impl Iterator<Item = &'a str>,
    place: &mut Vec<String>,
) -> Result<(), String> {
    let (ours, theirs) = (word(&rust.head), coq.next().unwrap());
    let count: usize = coq.next().unwrap().parse().unwrap();
    if ours != theirs && theirs != "{" {
        let decimal = |word: &str| match IBig::from_str_with_radix_prefix(word) {
            Ok((number, _)) => number.to_string(),
            Err(_) => word.to_owned(),
        };
        let (ours, theirs) = (decimal(&ours), decimal(theirs));
        return Err(format!("Rust has {ours} and Coq has {theirs}"));
    }
    for (index, part) in rust.parts.iter().take(count).enumerate() {
        place.push(match rust.head {
            Head::List => format!("item {index}"),
            _ => format!("{ours}.{index}"),
        });
        deeper(|| compare(part, coq, place))?;
        place.pop();
    }
    match rust.parts.len() {
        length if length == count => Ok(()),
        length => Err(format!("Rust has {length} parts and Coq has {count}")),
    }
}

/// The extracted files as modules of one file, so that their names clash with no library's.
fn gather(folder: &Path, module: &str, functions: &[&str]) -> String {
    let mut text = String::new();
    for file in shell(folder, "ocamlfind ocamldep -sort *.ml").split_whitespace() {
        let read = |suffix| fs::read_to_string(folder.join(format!("{file}{suffix}"))).unwrap();
        let (name, interface, body) = (file.trim_end_matches(".ml"), read("i"), read(""));
        text += &format!("module {name} : sig\n{interface}\nend = struct\n{body}\nend\n");
    }
    let module = module.rsplit('.').next().unwrap();
    let entry = |name| {
        format!("({name:?}, [\"Extracted\"; {module:?}; {name:?}], Obj.repr {module}.{name});")
    };
    let entries: String = functions.iter().map(entry).collect();
    format!("{text}let functions = [{entries}]\n")
}

fn shell(folder: &Path, script: &str) -> String {
    let mut command = Command::new("sh");
    let output = command.args(["-c", script]).current_dir(folder).output();
    let output = output.unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "`{script}` failed: {complaint}");
    String::from_utf8(output.stdout).unwrap()
}
