//! Plants wrong rules in the machine, which takes access to its state.

use lamella_calculi::typed::{Language, parse};

use super::closure::close;
use super::krivine::{Made, Operand, Rule, Slot};
use super::*;
use crate::{Limits, Verdict};

/// Runs a machine in which `spoil` follows each transition by `rule`, and gives the clause that
/// fails. That must happen in the first such transition.
fn planted(text: &str, rule: Rule, mut spoil: impl FnMut(&mut Krivine)) -> String {
    let program = parse(text, Language::Algol).unwrap();
    let machine = Krivine::new(Rc::new(Code::compile(&program)));
    let (fuel, memory) = (1000, 1 << 20);
    let (mut steps, mut first) = (0, None);
    let verdict = agreement::test(machine, Limits { fuel, memory }, &mut |machine, world| {
        let taken = machine.step(world)?;
        steps += 1;
        if taken == Some(rule) {
            first.get_or_insert(steps);
            spoil(machine);
        }
        Ok(taken)
    });
    let Verdict::Disagree(how) = verdict else {
        panic!("not caught: {verdict:?}");
    };
    assert_eq!((Some(how.step), how.rule), (first, Some(rule.rule())));
    how.clause
}

/// No output shows this one, since a cell that is left behind is out of reach.
#[test]
fn a_missing_dealloc_is_caught() {
    let clause = planted("(newvar x in x := 1); print 2", Rule::Dealloc, |machine| {
        machine.store.allocate();
    });
    assert_eq!(clause, "both levels have the same store");
}

#[test]
fn a_block_compiled_without_its_dealloc_is_caught_where_it_ends() {
    let program = parse("(newvar x in skip); skip", Language::Algol).unwrap();
    let machine = Krivine::new(Rc::new(Code::compile(&program)));
    let (fuel, memory) = (1000, 1 << 20);
    let verdict = agreement::test(machine, Limits { fuel, memory }, &mut |machine, world| {
        let taken = machine.step(world)?;
        if taken == Some(Rule::Alloc) {
            machine.stack.pop();
        }
        Ok(taken)
    });
    // Push, Push, Alloc, and then Cont runs the second command too soon.
    assert!(matches!(verdict, Verdict::Disagree(how) if how.step == 4));
}

#[test]
fn a_lost_assignment_is_caught() {
    let clause = planted("newvar x in x := 7", Rule::OpAssign, |machine| {
        machine.store.deallocate();
        machine.store.allocate();
    });
    assert_eq!(clause, "both levels have the same store");
}

#[test]
fn swapped_operands_are_caught() {
    let clause = planted("print (5 - 3)", Rule::Operate, |machine| {
        machine.made = Some(Made::Const(Operand::Integer((3 - 5).into())));
    });
    assert_eq!(clause, "the machine reaches the value of the term");
}

#[test]
fn a_function_that_binds_nothing_is_caught() {
    let clause = planted(r"(\x. skip) 1", Rule::Grab, |machine| {
        machine.environment = Default::default();
    });
    assert_eq!(clause, "the environment is the compiled environment");
}

#[test]
fn the_wrong_branch_is_caught() {
    let clause = planted("ifz 0 then skip else skip", Rule::Choose, |machine| {
        machine.address = machine.address.next();
    });
    assert_eq!(clause, "the code is the compiled term");
}

#[test]
fn an_operation_that_leaves_something_on_the_stack_is_caught() {
    let clause = planted("print 1", Rule::OpPrint, |machine| {
        let litter = close(machine.address, Default::default());
        machine.stack.push(Slot::Closure(litter));
    });
    assert_eq!(clause, "the stack is as it was at the start of the term");
}
