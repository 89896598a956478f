//! Certificates of lambda terms under call by value.

use lamella_calculi::lambda::{Format, Term};
use lamella_towers::Limits;
use lamella_towers::value::{Calls, Instruction, compile, tower};

use crate::{Certificate, Gallina, Refusal, finish, lambda};

pub fn term(term: &Term) -> Gallina {
    lambda::term(term, ["Var", "Lam", "App"])
}

pub fn mode(calls: Calls) -> Gallina {
    Gallina::name(match calls {
        Calls::Tail => "Tail",
        Calls::Paper => "Paper",
    })
}

/// The code that the Rust compiler emits.
pub fn code(term: &Term, calls: Calls) -> Gallina {
    Gallina::list(compile(term, calls).into_iter().map(|it| match it {
        Instruction::Ret => Gallina::name("Iret"),
        Instruction::Var(index) => Gallina::apply("Ivar", [Gallina::nat(index.into())]),
        Instruction::Lam(distance) => Gallina::apply("Ilam", [Gallina::nat(distance.into())]),
        Instruction::App => Gallina::name("Iapp"),
        Instruction::TailApp => Gallina::name("Itailapp"),
    }))
}

/// Certifies the weak normal form of a term whose fixed points are expanded.
pub fn certify(source: &Term, calls: Calls, limits: Limits) -> Result<Certificate, Refusal> {
    let run = finish(&tower(source, Format::Blc, calls)[3], &[], limits)?;
    let result = lambda::printed(&run.output).ok_or(Refusal::OutOfMemory(limits.memory))?;
    let result = lambda::as_numeral(&result).unwrap_or_else(|| term(&result));
    let (mode, fuel) = (mode(calls), Gallina::nat(run.steps));
    Certificate::new(
        &[
            "Library.Sequences",
            "Value.Program",
            "Value.Heap",
            "Value.Calculus",
            "Value.Tie",
        ],
        &[
            ("source", "term", term(source)),
            ("result", "term", result),
            ("emitted", "code", code(source, calls)),
        ],
        "By value, [source] reduces to the weak normal form [result]. The code that Lamella \
         emitted\n    is that of the proved compiler.",
        &format!("normal_form reduces source result /\\ compile {mode} source = emitted"),
        &format!("split; [apply (evaluate_sound {mode} {fuel:#}) |]; compute_equal."),
    )
}
