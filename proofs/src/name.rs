//! Certificates of lambda terms under call by name.

use lamella_calculi::lambda::{Format, Term};
use lamella_source::deeper;
use lamella_towers::Limits;
use lamella_towers::name::{Address, Instruction, compile, tower};

use crate::{Certificate, Gallina, Refusal, finish, lambda};

pub fn term(term: &Term) -> Gallina {
    lambda::term(term, ["Index", "Lambda", "Apply"])
}

/// The code that the Rust compiler emits, with each address replaced by the code there.
pub fn code(term: &Term) -> Gallina {
    fn tree(code: &[Instruction], address: Address) -> Gallina {
        let at = |address| deeper(|| tree(code, address));
        match code[address.index()] {
            Instruction::Grab(_) => Gallina::apply("IGrab", [at(address.next())]),
            Instruction::Push(later) => Gallina::apply("IPush", [later, address.next()].map(at)),
            Instruction::Access(index) => Gallina::apply("IAccess", [Gallina::nat(index.into())]),
        }
    }
    tree(&compile(term), Address::START)
}

/// Certifies the weak head normal form of a closed term whose fixed points are expanded.
pub fn certify(source: &Term, limits: Limits) -> Result<Certificate, Refusal> {
    let run = finish(&tower(source, Format::Blc)[1], &[], limits)?;
    let result = lambda::printed(&run.output).ok_or(Refusal::OutOfMemory(limits.memory))?;
    let result = lambda::as_numeral(&result).unwrap_or_else(|| term(&result));
    let fuel = Gallina::nat(run.steps);
    Certificate::new(
        &["Name.Calculus", "Name.WeakHead", "Name.Krivine", "Name.Tie"],
        &[
            ("source", "term", term(source)),
            ("result", "term", result),
            ("emitted", "code", code(source)),
        ],
        "By name, [source] reduces to the weak head normal form [result]. The code that Lamella\n    \
         emitted is that of the proved compiler.",
        "weak_head_normal_form source result /\\ compile source = emitted",
        &format!("split; [apply (evaluate_sound {fuel:#}) |]; compute_equal."),
    )
}
