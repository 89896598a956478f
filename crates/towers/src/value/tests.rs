//! Wrong rules, planted to see that each refinement catches them at the step where they fire.

use lamella_calculi::lambda::parse;

use super::store::Address;
use super::*;
use crate::{Limits, Rules, Verdict, lockstep_with};

/// `lam; lam; app; lam; app; ret`, which calls `lam (var 1; ret); ret` and then `var 1; ret`.
const FIRST: &str = r"(\x y.x) (\a.a) (\b.b b)";

/// The step, rule and clause at which a machine is caught if `fault` follows each `rule`.
fn plant<'p, R: Refinement + Default>(
    term: &'p lambda::Term,
    (upper, lower): (Load<'p, R::Upper>, Load<'p, R::Lower>),
    rule: &str,
    mut fault: impl FnMut(&mut R::Lower),
) -> String {
    let subject = Subject::new(term, Format::Term, Calls::Paper);
    let (upper, lower) = (upper(&subject), lower(&subject));
    let (fuel, memory) = (100_000, 1 << 30);
    let limits = Limits { fuel, memory };
    let verdict = lockstep_with(R::default(), upper, lower, &[], limits, |machine, world| {
        let fired = machine.step(world)?;
        if fired.is_some_and(|fired| fired.rule().name == rule) {
            fault(machine);
        }
        Ok(fired)
    });
    let Verdict::Disagree(how) = verdict else {
        panic!("the fault was not caught: {verdict:?}");
    };
    let rule = how.rule.map_or("start", |rule| rule.name);
    format!("{} {rule}: {}", how.step, how.clause)
}

fn in_naive(rule: &str, fault: impl FnMut(&mut NaiveStack)) -> String {
    let levels = (Calculus::load as _, NaiveStack::load as _);
    plant::<NaiveToCalculus>(&parse(FIRST).unwrap(), levels, rule, fault)
}

fn in_closure(text: &str, rule: &str, fault: impl FnMut(&mut ClosureMachine)) -> String {
    let levels = (NaiveStack::load as _, ClosureMachine::load as _);
    plant::<ClosureToNaive>(&parse(text).unwrap(), levels, rule, fault)
}

fn in_heap(text: &str, rule: &str, fault: impl FnMut(&mut HeapMachine)) -> String {
    let levels = (ClosureMachine::load as _, HeapMachine::load as _);
    plant::<HeapToClosure>(&parse(text).unwrap(), levels, rule, fault)
}

fn swap<T: Clone>(stack: &mut crate::list::List<T>) {
    if let Some((first, rest)) = stack.split()
        && let Some((second, rest)) = rest.split()
    {
        *stack = rest.clone().cons(first.clone()).cons(second.clone());
    }
}

#[test]
fn swapped_operands_are_caught() {
    assert_eq!(
        in_naive("Lam", |machine| swap(&mut machine.arguments)),
        "2 Lam: Theorem 6.14: δ T (δ V) = [s]"
    );
    assert_eq!(
        in_closure(FIRST, "Lam", |machine| swap(&mut machine.arguments)),
        "2 Lam: Theorem 8.6: V is closed, and δ@V is the argument stack"
    );
    assert_eq!(
        in_heap(FIRST, "Lam", |machine| machine.arguments.reverse()),
        "2 Lam: Theorem 11.1: the argument stacks are related"
    );
}

#[test]
fn a_call_that_loses_its_continuation_is_caught() {
    let caught = in_naive("App", |machine| {
        let body = machine.control.get(0).unwrap().clone();
        machine.control = crate::list::List::default().cons(body);
    });
    assert_eq!(caught, "3 App: Theorem 6.14: δ T (δ V) = [s]");
}

#[test]
fn a_return_that_stays_is_caught() {
    let caught = in_naive("Ret", |machine| {
        let origin = machine.control.get(0).unwrap().origin;
        let ret = program::Command::Ret.at(origin);
        machine.control = machine.control.clone().cons(ret);
        machine.depth += 1;
    });
    assert_eq!(caught, "5 Ret: Definition 4.2 (4): τ-steps come to an end");
}

#[test]
fn an_argument_bound_in_the_wrong_place_is_caught() {
    let caught = in_closure(FIRST, "App", |machine| {
        let (task, below) = machine.control.split().unwrap();
        let mut task = task.clone();
        swap(&mut task.environment);
        machine.control = below.clone().cons(task);
    });
    let clause = "Theorem 8.6: T is closed, and δ₀@T is the control stack";
    assert_eq!(caught, format!("7 App: {clause}"));
}

#[test]
fn an_open_program_is_not_related() {
    let caught = in_closure(r"(\x y.x) (\a.free) (\b.b)", "", |_| {});
    let clause = "Theorem 8.6: T is closed, and δ₀@T is the control stack";
    assert_eq!(caught, format!("0 start: {clause}"));
}

#[test]
fn a_cell_that_loses_its_tail_is_caught() {
    let caught = in_heap(FIRST, "App", |machine| {
        machine.heap.cells.last_mut().unwrap().tail = Address::EMPTY;
    });
    assert_eq!(
        caught,
        "7 App: Theorem 11.1: the control stacks are related"
    );
}

#[test]
fn a_collector_that_forgets_the_argument_stack_is_caught() {
    let caught = in_heap(FIRST, "Ret", |machine| {
        let roots = machine.control.iter().map(|task| task.environment);
        machine.heap.collect(roots);
    });
    let clause = "Theorem 11.1: the argument stacks are related";
    assert_eq!(caught, format!("5 Ret: {clause}"));
}

#[test]
fn code_with_a_wrong_distance_is_caught() {
    let term = parse(FIRST).unwrap();
    let mut code = Code::assemble(Subject::new(&term, Format::Term, Calls::Paper).program());
    assert!(code.represents_its_programs());
    code.instructions[0] = Instruction::Lam(6);
    assert!(!code.represents_its_programs());
}
