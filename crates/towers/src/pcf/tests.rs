//! Wrong rules, planted in the machine. Each is caught when the closure or the integer that it
//! spoils becomes the current one.

use lamella_calculi::typed::{Language, parse};

use super::agreement;
use super::krivine::{Item, Krivine, Rule};
use crate::{Limits, Machine, Verdict};

/// The step at which `fault`, run after every `rule`, is caught, and the clause that fails.
fn caught(text: &str, rule: Rule, fault: fn(&mut Krivine)) -> (u64, String) {
    let program = parse(text, Language::Pcf).unwrap();
    let (fuel, memory) = (1000, 1 << 20);
    let limits = Limits { fuel, memory };
    let sound = agreement::test(&program, limits, &mut Machine::step);
    assert_eq!(sound, Verdict::Agree);
    let planted = agreement::test(&program, limits, &mut |machine, world| {
        let taken = machine.step(world)?;
        if taken == Some(rule) {
            fault(machine);
        }
        Ok(taken)
    });
    match planted {
        Verdict::Disagree(how) => (how.step, how.clause),
        other => panic!("the fault went unseen: {other:?}"),
    }
}

const CODE: &str = "the code is the compiled term";

#[test]
fn swapped_operands_are_caught() {
    let swap = |it: &mut Krivine| std::mem::swap(&mut it.current, &mut it.waiting[0]);
    assert_eq!(caught("7 - 2", Rule::Frame, swap), (3, CODE.into()));
    // The result would be the same.
    assert_eq!(caught("7 + 2", Rule::Frame, swap), (3, CODE.into()));
}

#[test]
fn swapped_halves_are_caught() {
    let swap = |it: &mut Krivine| {
        if let Some(Item::Pair(halves, _)) = it.stack.last_mut() {
            halves.reverse();
        }
    };
    assert_eq!(caught("fst (1, 2)", Rule::Pair, swap), (3, CODE.into()));
    assert_eq!(caught("ifz 0 . (1, 2)", Rule::Pair, swap), (3, CODE.into()));
}

#[test]
fn a_fixed_point_that_loses_its_environment_is_caught() {
    let forget = |it: &mut Krivine| {
        if let Some(Item::Closure(itself)) = it.stack.last_mut() {
            itself.environment = Default::default();
        }
    };
    let text = r"let k = 5 in rec (\f n. ifz n then k else f 0) 1";
    let clause = "the environment is the compiled environment";
    assert_eq!(caught(text, Rule::Fix, forget), (12, clause.into()));
}

#[test]
fn a_lost_result_is_caught() {
    let lose = |it: &mut Krivine| it.result = None;
    assert_eq!(
        caught(r"0 * (3 + 4)", Rule::Operate, lose),
        (9, "the machine holds the operator's result".into())
    );
}
