//! Wrong rules, planted in each machine. The relation must catch each at the step that used it.

use lamella_calculi::catch::parse;

use super::assembly::Assembly;
use super::compilation::Compilation;
use super::erasure::Erasure;
use super::layout::Layout;
use super::store::{Address, Cell};
use super::*;
use crate::{Limits, Machine, Refinement, Verdict, lockstep_with};

const LIMITS: Limits = Limits {
    fuel: 10_000,
    memory: 1 << 30,
};

/// It has a static chain of three frames, and uses every instruction.
const PROGRAM: &str =
    "((rec f (a) (catch k ((rec g (b) (if (b - a) (throw k (if 0 1 a)) 0)) 7))) 4)";

/// Lets `mistake` spoil the state after each step by `rule`, until it says that it has. Gives the
/// clause that fails, which must be at that very step.
fn caught<R: Refinement + Default>(
    (upper, lower): (R::Upper, R::Lower),
    rule: <R::Lower as Machine>::Rule,
    mistake: impl Fn(&mut R::Lower) -> bool,
) -> String {
    let (mut steps, mut planted) = (0, None);
    let verdict = lockstep_with(R::default(), upper, lower, &[], LIMITS, |machine, world| {
        let taken = machine.step(world)?;
        steps += 1;
        if taken == Some(rule) && planted.is_none() && mistake(machine) {
            planted = Some(steps);
        }
        Ok(taken)
    });
    let Verdict::Disagree(how) = verdict else {
        panic!("{verdict:?}, with a mistake at step {planted:?}");
    };
    assert_eq!((Some(how.step), how.rule), (planted, Some(rule.rule())));
    how.clause
}

fn with_program(test: impl FnOnce(&Translations) -> String) -> String {
    test(&Translations::new(&parse(PROGRAM).unwrap()))
}

fn in_stack(rule: concrete::Rule, mistake: fn(&mut concrete::StackMachine) -> bool) -> String {
    with_program(|it| caught::<Layout>((it.bytecode(), it.stack()), rule, mistake))
}

#[test]
fn a_static_link_off_by_one_is_caught_when_it_is_stored() {
    let clause = in_stack(concrete::Rule::Close, |machine| {
        let sp = machine.store.sp();
        let Ok(&Cell::Closure(up @ Address(1..), body)) = machine.store.read(sp) else {
            return false;
        };
        machine.store.put(sp, Cell::Closure(up - 1, body)).is_ok()
    });
    assert_eq!(
        clause,
        "σ ⊨U 6 ≃ u: the cells are the frame of a call or of a `catch`"
    );
}

#[test]
fn a_fetch_that_follows_one_link_too_few_is_caught() {
    let clause = in_stack(concrete::Rule::Fetch, |machine| {
        let Instruction::Operate(..) = machine.bytecode[machine.code] else {
            return false;
        };
        let location = Location { links: 1, slot: 0 };
        let wrong = machine.store.lookup(location, machine.up).unwrap().clone();
        machine.store.put(machine.store.sp(), wrong).is_ok()
    });
    assert_eq!(clause, "σ ⊨V 17 ≃ v: the cell holds the value");
}

#[test]
fn save_cont_with_the_up_of_figure_4_is_caught() {
    let clause = in_stack(concrete::Rule::SaveCont, |machine| {
        machine.up = machine.up - 1;
        true
    });
    assert!(clause.starts_with("σ ⊨U 6 ≃ u"), "{clause}");
}

#[test]
fn a_write_deep_in_the_stack_is_caught() {
    let clause = in_stack(concrete::Rule::Brz, |machine| {
        let store = &mut machine.store;
        let above = (3..=store.sp().0).map(|p| store.read(Address(p)).unwrap().clone());
        let above: Vec<_> = above.collect();
        store.put(Address(2), Cell::Integer(5.into())).unwrap();
        above.into_iter().for_each(|cell| store.push(cell));
        true
    });
    assert_eq!(clause, "σ ⊨V 2 ≃ v: the cell holds the value");
}

#[test]
fn a_throw_that_keeps_the_dynamic_link_is_caught() {
    let clause = in_stack(concrete::Rule::Throw, |machine| {
        machine.kp = machine.kp + 5;
        true
    });
    assert!(clause.starts_with("σ ⊨Z"), "{clause}");
}

#[test]
fn swapped_operands_are_caught() {
    let clause = with_program(|it| {
        let machines = (it.continuation(), it.bytecode());
        caught::<Compilation>(machines, bytecode::Rule::Operate, |machine| {
            let rest = machine.locals.split().unwrap().1.clone();
            machine.locals = rest.cons(bytecode::Value::Integer((4 - 7).into()));
            true
        })
    });
    assert!(clause.starts_with("each value on the machine"), "{clause}");
}

#[test]
fn a_call_that_keeps_the_callers_display_is_caught() {
    let clause = with_program(|it| {
        let machines = (it.continuation(), it.bytecode());
        caught::<Compilation>(machines, bytecode::Rule::Jsr, |machine| {
            machine.display = machine.continuation.get(0).unwrap().display.clone();
            true
        })
    });
    assert!(clause.starts_with("the display holds"), "{clause}");
}

#[test]
fn brz_with_the_targets_of_figure_4_is_caught() {
    let clause = with_program(|it| {
        let words = it.memory().words();
        let brz = words
            .iter()
            .position(|word| *word == Word::Opcode(Opcode::Brz));
        caught::<Assembly>((it.stack(), it.stored()), stored::Rule::Brz, |machine| {
            machine.ip = CodeAddress(brz.unwrap() + 2);
            true
        })
    });
    assert!(clause.starts_with("M ⊨P"), "{clause}");
}

#[test]
fn any_changed_word_of_the_stored_program_is_caught_at_the_start() {
    let program = parse("(1 + (catch k (if 2 ((rec f (x) x) 3) (if 4 5 6))))").unwrap();
    let it = Translations::new(&program);
    for (at, word) in it.memory().words().iter().enumerate() {
        let mut memory = assemble(it.code());
        memory.words[at] = match word {
            Word::Opcode(_) => Word::Opcode(Opcode::Throw),
            Word::Integer(_) => Word::Integer(0.into()),
            Word::Location(_) => Word::Location(Location { links: 1, slot: 0 }),
            // For a `goto`, this makes a cycle.
            Word::Target(_) => Word::Target(CodeAddress(at - 1)),
        };
        let lower = stored::StoredMachine::new(it.code(), &memory);
        let verdict = lockstep(Assembly::default(), it.stack(), lower, LIMITS.into());
        assert!(
            matches!(&verdict, Verdict::Disagree(how) if how.step == 0),
            "{at}: {verdict:?}"
        );
    }
}

#[test]
fn a_wrong_bare_word_is_caught() {
    let clause = with_program(|it| {
        caught::<Erasure>(
            (it.stored(), it.untagged()),
            untagged::Rule::Jsr,
            |machine| machine.store.put(machine.kp, 0.into()).is_ok(),
        )
    });
    assert_eq!(clause, "σ(5) is σ'(5) without its tag");
}
