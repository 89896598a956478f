//! Plants wrong rules in the STG machine, and sees the relation catch each at its step.

use lamella_generators::{for_all, stg::program};

use super::configuration::Continuation;
use super::heap::Object;
use super::stg::Rule;
use super::value::{Normal, Value};
use super::*;
use crate::{Limits, Machine, lockstep_with};

const LIMITS: Limits = Limits {
    fuel: 3000,
    memory: 1 << 26,
};

/// Runs the two machines with `meddle` after each step of the lower, which collects at every entry.
fn meddled(text: &str, mut meddle: impl FnMut(Rule, &mut Stg)) -> Verdict {
    let code = &Code::new(&lamella_stg::parse(text).unwrap(), Answer::Value).unwrap();
    let (relation, upper, lower) = (Similarity::new(code), Dcps::new(code), Stg::new(code));
    lockstep_with(relation, upper, lower, b"in", LIMITS, |machine, world| {
        machine.collector.threshold = 0;
        let rule = machine.step(world)?;
        rule.inspect(|&rule| meddle(rule, machine));
        Ok(rule)
    })
}

/// The clause that fails when `fault` follows the first use of `rule`, at that very step.
fn caught(text: &str, rule: Rule, fault: impl Fn(&mut Stg)) -> String {
    assert_eq!(meddled(text, |_, _| {}), Verdict::Agree);
    let (mut steps, mut planted) = (0, None);
    let verdict = meddled(text, |fired, machine| {
        steps += 1;
        if fired == rule && planted.is_none() {
            planted = Some(steps);
            fault(machine);
        }
    });
    let Verdict::Disagree(how) = verdict else {
        panic!("the fault went unnoticed");
    };
    assert_eq!((Some(how.step), how.rule), (planted, Some(rule.rule())));
    how.clause
}

const DIFFERENCE: &str = r"
    minus = \a b -> case a of x -> case b of y -> -# x y;
    main = \ => let seven = \ => +# 3# 4# in minus seven 2#";

#[test]
fn a_lost_update_is_caught() {
    let clause = caught(DIFFERENCE, Rule::App4Con, |machine| {
        let heap = &mut machine.state.heap;
        heap.write(heap.written, Object::Hole);
    });
    assert_eq!(clause, "the heaps are similar at seven@2");
}

#[test]
fn swapped_arguments_are_caught() {
    let swap = |machine: &mut Stg| machine.state.arguments.items.reverse();
    assert_eq!(
        caught(DIFFERENCE, Rule::Accum, swap),
        "the same arguments wait"
    );
}

#[test]
fn swapped_operands_are_caught() {
    let clause = caught(r"main = \ => -# 7# 2#", Rule::Prim, |machine| {
        machine.value = Value::Integer((2 - 7).into());
    });
    assert_eq!(clause, "both machines have the same expression or result");
}

#[test]
fn a_wrong_parameter_is_caught_before_it_is_used() {
    let clause = caught(DIFFERENCE, Rule::App25, |machine| {
        let state = &mut machine.state;
        let b = state.code.program.globals[0].parameters[1];
        state.environment.bind(&[b], [Value::Integer(3.into())]);
    });
    assert_eq!(clause, "the environments agree");
}

#[test]
fn a_missing_update_frame_is_caught() {
    let clause = caught(DIFFERENCE, Rule::App45, |machine| {
        assert!(matches!(machine.state.pop(), Some(Continuation::Update(_))));
    });
    assert_eq!(clause, "the stacks agree");
}

/// The design of the original machine, which section 4.5.4 shows to be wrong.
#[test]
fn arguments_that_a_scrutinee_can_see_are_caught() {
    let text = r"id = \x -> x; f = \ -> case id of g -> g; main = \ => f 1#";
    let clause = caught(text, Rule::Case, |machine| {
        machine.state.arguments.fence = Default::default();
    });
    assert_eq!(clause, "the same arguments wait");
}

#[test]
fn swapped_fields_are_caught() {
    let clause = caught(r"main = \ => case Pair 1# 2# of p -> p", Rule::Con, |it| {
        if let Normal::Data(_, fields) = &mut it.result {
            fields.reverse();
        }
    });
    assert_eq!(clause, "both machines have the same expression or result");
}

#[test]
fn a_write_to_the_wrong_place_is_caught() {
    let text = r"a = \ => newArray# 2# 0#; main = \ => case a of it -> writeArray# it 1# 7#";
    let mut moved = false;
    let verdict = meddled(text, |_, machine| {
        if let Some((cell, 1)) = machine.state.heap.stored {
            machine.state.heap.store(cell, 1, Value::Integer(0.into()));
            machine.state.heap.store(cell, 0, Value::Integer(7.into()));
            moved = true;
        }
    });
    let Verdict::Disagree(how) = verdict else {
        panic!("the fault went unnoticed");
    };
    assert!(moved && how.rule == Some(Rule::Prim.rule()));
    assert_eq!(how.clause, "the cells hold the same");
}

#[test]
fn collecting_a_live_object_is_caught() {
    let clause = caught(DIFFERENCE, Rule::App25, |machine| {
        machine.state.heap.sweep(&[true, true, false]);
    });
    assert_eq!(clause, "the environments agree");
}

#[test]
fn generated_programs_agree_with_a_collection_at_every_entry() {
    for_all(program(), |text| {
        if let Verdict::Disagree(how) = meddled(&text, |_, _| {}) {
            panic!("{how:#?}");
        }
    });
}
