//! Plants wrong rules in the machine, which takes access to its state.

use lamella_calculi::lambda::parse;

use super::closure::Closure;
use super::krivine::Rule;
use super::*;
use crate::list::List;
use crate::{Limits, Machine, Verdict, lockstep_with};

/// Runs a machine in which `spoil` follows each transition. Gives the step and clause that fail.
fn planted(text: &str, mut spoil: impl FnMut(&mut Krivine, &mut Rule)) -> (u64, String) {
    let term = parse(text).unwrap();
    let program = Rc::new(Program::new(&term, Format::Term));
    let lower = Krivine::new(Rc::new(Code::compile(program.clone())));
    let (relation, upper) = (Decompilation::default(), Calculus::new(program));
    let (fuel, memory) = (100, 1 << 20);
    let limits = Limits { fuel, memory };
    let verdict = lockstep_with(relation, upper, lower, &[], limits, |machine, world| {
        let mut rule = machine.step(world)?;
        rule.iter_mut().for_each(|rule| spoil(machine, rule));
        Ok(rule)
    });
    let Verdict::Disagree(how) = verdict else {
        panic!("not caught: {verdict:?}");
    };
    (how.step, how.clause)
}

/// Push, Grab, Push, Access, Grab, Access, Access.
const PROGRAM: &str = r"(\f.f f) (\x.x)";

#[test]
fn a_push_that_swaps_function_and_argument_is_caught() {
    let (step, clause) = planted(PROGRAM, |machine, rule| {
        if let (Rule::Push, Some((top, rest))) = (rule, machine.stack.clone().split()) {
            let function = std::mem::replace(&mut machine.current, top.clone());
            machine.stack = rest.clone().cons(function);
        }
    });
    assert_eq!((step, &*clause), (1, "the code decompiles to the term"));
}

#[test]
fn a_push_that_loses_the_environment_is_caught_when_there_is_one() {
    let (step, clause) = planted(PROGRAM, |machine, rule| {
        if let (Rule::Push, Some((top, rest))) = (rule, machine.stack.clone().split()) {
            let (body, environment) = (top.body, List::default());
            machine.stack = rest.clone().cons(Closure { body, environment });
        }
    });
    assert_eq!(step, 3);
    assert!(clause.starts_with("the environment and the stack"));
}

#[test]
fn an_access_with_dynamic_scope_is_caught() {
    let mut caller = List::default();
    let (step, _) = planted(PROGRAM, |machine, rule| {
        if *rule == Rule::Access {
            machine.current.environment = caller.clone();
        }
        caller = machine.current.environment.clone();
    });
    assert_eq!(step, 4);
}

#[test]
fn a_transition_under_the_wrong_name_is_caught() {
    let (step, clause) = planted(PROGRAM, |_, rule| {
        if *rule == Rule::Grab {
            *rule = Rule::Access;
        }
    });
    let expected = "simulation: Access is one reduction by Var";
    assert_eq!((step, &*clause), (2, expected));
}
