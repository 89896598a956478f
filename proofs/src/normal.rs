//! Certificates of a lambda term's full normal form, and of what it writes as a filter.
//!
//! No tower reduces under a lambda, so the caller finds the result. Coq finds it again with a
//! normaliser that is proved sound for β-reduction. Each term is closed, with its fixed points
//! expanded.

use lamella_calculi::lambda::{Io, Term};
use lamella_towers::value::Calls;

use crate::{Certificate, Gallina, Refusal, lambda, name, value};

/// Coq may take two to this power of steps, so only the caller's fuel is a limit.
const FUEL: u32 = 40;

const MODULES: [&str; 4] = [
    "Library.Text",
    "Name.Calculus",
    "Normal.Beta",
    "Normal.Theorems",
];

/// The proved compiler that the strategy has.
#[derive(Clone, Copy)]
pub enum Compiler {
    Name,
    Value(Calls),
    /// The lowering to STG is not proved.
    None,
}

/// Certifies that `result` is the normal form of `source`.
pub fn certify(source: &Term, result: &Term, compiler: Compiler) -> Result<Certificate, Refusal> {
    let result = lambda::as_numeral(result).unwrap_or_else(|| name::term(result));
    let mut definitions = vec![
        ("source", "term", name::term(source)),
        ("result", "term", result),
    ];
    let meaning = "[source] β-reduces to [result], which has no redex.";
    let (statement, normaliser) = ("normalises source result", "normaliser_sound");
    let (strategy, modules, emitted, compiled): (_, &[_], _, _) = match compiler {
        Compiler::Name => (
            "name",
            &["Name.Krivine", "Normal.ByName"],
            name::code(source),
            "source".to_owned(),
        ),
        Compiler::Value(calls) => (
            "value",
            &["Value.Program", "Value.Heap", "Normal.ByValue"],
            value::code(source, calls),
            format!("{} (in_L source)", value::mode(calls)),
        ),
        Compiler::None => {
            let proof = format!("apply ({normaliser} {FUEL}). compute_equal.");
            return Certificate::new(&MODULES, &definitions, meaning, statement, &proof);
        }
    };
    definitions.push(("emitted", "code", emitted));
    Certificate::new(
        &[&MODULES, modules].concat(),
        &definitions,
        &format!(
            "{meaning} By {strategy}, it reaches a lambda.\n    \
             The code that Lamella emitted is that of the proved compiler."
        ),
        &format!("{statement} /\\ halts_by_{strategy} source /\\ compile {compiled} = emitted"),
        &format!(
            "split; [apply ({normaliser} {FUEL}) | split; \
             [apply (halts_by_{strategy}_sound {FUEL}) |]];\n    compute_equal."
        ),
    )
}

/// Certifies that `source`, applied to the [`list`] of `input`, has that of `output` as its normal
/// form.
pub fn certify_filter(
    source: &Term,
    io: Io,
    input: &[u8],
    output: &[u8],
) -> Result<Certificate, Refusal> {
    let unit = match io {
        Io::Bits => "bits",
        Io::Bytes => "bytes",
    };
    Certificate::new(
        &MODULES,
        &[
            ("source", "term", name::term(source)),
            ("input", "list Z", Gallina::text(input)),
            ("result", "list Z", Gallina::text(output)),
        ],
        &format!("Applied to the {unit} [input], [source] β-reduces to the {unit} [result]."),
        &format!("normalises (Apply source ({unit} input)) ({unit} result)"),
        &format!("apply (normaliser_sound {FUEL}). compute_equal."),
    )
}

/// The most that [`list`] writes for one byte of data.
pub const BITS_PER_BYTE: usize = 136;

/// What `Normal.Beta`'s `bits` or `bytes` gives, in Binary Lambda Calculus.
pub fn list(io: Io, data: &[u8]) -> String {
    const BIT: [&str; 2] = ["0000110", "000010"];
    fn cells<T: AsRef<str>>(items: impl Iterator<Item = T>) -> String {
        items.fold(String::new(), |text, it| text + "00010110" + it.as_ref()) + BIT[1]
    }
    let bit = |byte: u8, place: u8| BIT[usize::from(byte >> place & 1)];
    match io {
        Io::Bits => cells(data.iter().map(|&it| bit(it, 0))),
        Io::Bytes => cells((data.iter()).map(|&it| cells((0..8).rev().map(|at| bit(it, at))))),
    }
}
