//! Wrong rules, planted in the machine. The level above is big-step, so each is caught at the
//! machine's last step, by its result or its ending.

use lamella_calculi::typed::{Language, parse};

use super::krivine::{Item, Krivine, Rule};
use super::{Code, tower};
use crate::{Level, Limits, Machine, Rules, Verdict, check};

/// The step at which `fault`, run after every `rule`, is caught, and the clause that fails.
fn caught(text: &str, rule: Rule, fault: fn(&mut Krivine)) -> (u64, String) {
    let program = parse(text, Language::Pcf).unwrap();
    let (fuel, memory) = (1000, 1 << 20);
    let limits = Limits { fuel, memory };
    let mut levels = tower(&program);
    assert_eq!(check(&levels, &[], limits).verdict, Verdict::Agree);
    levels[1] = Level::new("krivine", Rule::ALL, String::new, |observer| {
        let mut machine = Krivine::new(Code::compile(&program));
        while let Some(taken) = machine.step(observer)? {
            if taken == rule {
                fault(&mut machine);
            }
            observer.step(taken.rule(), &machine)?;
        }
        machine.answer(observer)
    });
    match check(&levels, &[], limits).verdict {
        Verdict::Disagree(how) => (how.step, how.clause),
        other => panic!("the fault went unseen: {other:?}"),
    }
}

const OUTPUT: &str = "both levels write the same output";
const ENDING: &str = "both levels finish, or both get stuck";

#[test]
fn swapped_operands_are_caught() {
    let swap = |it: &mut Krivine| std::mem::swap(&mut it.current, &mut it.waiting[0]);
    assert_eq!(caught("7 - 2", Rule::Frame, swap), (5, OUTPUT.into()));
    assert_eq!(caught("0 / 2", Rule::Frame, swap), (4, ENDING.into()));
}

#[test]
fn swapped_halves_are_caught() {
    let swap = |it: &mut Krivine| {
        if let Some(Item::Pair(halves, _)) = it.stack.last_mut() {
            halves.reverse();
        }
    };
    assert_eq!(caught("fst (1, 2)", Rule::Pair, swap), (3, OUTPUT.into()));
    assert_eq!(
        caught("ifz 0 . (1, 2)", Rule::Pair, swap),
        (3, OUTPUT.into())
    );
}

#[test]
fn a_fixed_point_that_loses_its_environment_is_caught() {
    let forget = |it: &mut Krivine| {
        if let Some(Item::Closure(itself)) = it.stack.last_mut() {
            itself.environment = Default::default();
        }
    };
    let text = r"let k = 5 in rec (\f n. ifz n then k else f 0) 1";
    assert_eq!(caught(text, Rule::Fix, forget), (19, ENDING.into()));
}

#[test]
fn a_lost_result_is_caught() {
    let lose = |it: &mut Krivine| it.result = None;
    assert_eq!(
        caught(r"(\x. x * 2) 3", Rule::Operate, lose),
        (8, OUTPUT.into())
    );
}
