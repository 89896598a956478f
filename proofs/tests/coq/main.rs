//! The tie between the Rust towers and their Coq definitions. It needs Coq 8.16 and its OCaml.

mod certificates;
mod extracted;

mod algol;
mod name;
mod need;
mod pcf;
mod stack;
mod value;

use std::path::Path;

use lamella_proofs::Coq;
use lamella_towers::Limits;

/// Enough for every program that the tests certify.
const LIMITS: Limits = Limits {
    fuel: 10_000_000,
    memory: 1 << 30,
};

fn coq() -> Coq {
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lamella/coq");
    Coq::find(&cache).unwrap_or_else(|error| panic!("{error}"))
}
