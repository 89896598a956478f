//! The functions that native code calls.
//!
//! Rust never calls native code to go on with a computation, or tail calls would grow the stack.
//! It tells the bridge stub what to run next instead, by an [`Action`].

use lamella_stg::{Expr, ExprId, Primitive};

use super::machine::{Machine, Stop};
use super::switch;
use crate::memory::object::{MAX_ARGUMENTS, Word};

/// Why the bridge was entered. The closure and any arguments are in the registers.
pub mod request {
    /// Up to this, the request is to apply the closure to that many arguments.
    const APPLY: usize = super::MAX_ARGUMENTS;
    /// Run a thunk. The arguments are its first field and its info.
    pub const THUNK: usize = APPLY + 1;
    /// As for a thunk, which is already under evaluation.
    pub const BLACK_HOLE: usize = APPLY + 2;
    /// Throw the first argument.
    pub const RAISE: usize = APPLY + 3;
    /// Evaluate the closure, with the argument as its handler.
    pub const CATCH: usize = APPLY + 4;
    /// Give the closure to the interpreter's continuation, after a collection if one is due.
    pub const RESUME: usize = APPLY + 5;
    pub const OUT_OF_FUEL: usize = APPLY + 6;
    pub const COUNT: usize = APPLY + 7;
}

/// What the bridge does next.
#[repr(usize)]
pub enum Action {
    /// Return the first of the argument registers.
    Return,
    /// Tail call the target.
    Jump,
    /// Call the target, keep the continuation meanwhile, and resume with the result.
    Call,
}

/// Runs `body`. If it stops the machine, leaves native code instead of returning.
#[inline]
fn guarded<T>(machine: *mut Machine, body: impl FnOnce(&mut Machine) -> Result<T, Stop>) -> T {
    // SAFETY: `activate` put this pointer in the registers, and does not use the machine until
    // native code has ended.
    let machine = unsafe { &mut *machine };
    match body(machine) {
        Ok(result) => return result,
        Err(stop) => machine.abandon(stop),
    }
    // SAFETY: the activation is still running, and the only Rust frames above it are this one and
    // its caller below, which own nothing now.
    unsafe { switch::leave(machine.activation) }
}

pub extern "C" fn serve(machine: *mut Machine, request: usize) -> Action {
    guarded(machine, |machine| machine.serve(request))
}

/// Applies a primitive that neither collects nor evaluates, or reads a cell.
pub extern "C" fn primitive(
    machine: *mut Machine,
    id: usize,
    left: usize,
    right: usize,
    third: usize,
) -> usize {
    guarded(machine, |machine| {
        let id = ExprId::from_index(id);
        let Expr::Primitive { primitive, .. } = machine.image.program[id] else {
            unreachable!("the code names a primitive");
        };
        Ok(machine
            .primitive(primitive, id, [left, right, third].map(Word))?
            .0)
    })
}

/// The same for `writeByte#` alone, which is worth the saving of a dispatch.
pub extern "C" fn write_byte(machine: *mut Machine, id: usize, byte: usize) -> usize {
    guarded(machine, |machine| {
        Ok(machine.write_byte(Word(byte), ExprId::from_index(id))?.0)
    })
}

/// Applies the primitive at this place in [`Primitive::ALL`], whose operands and result are raw.
pub extern "C" fn raw(primitive: usize, left: u64, right: u64) -> u64 {
    let result = Primitive::ALL[primitive].raw(left, right);
    result.expect("the code names a raw primitive")
}

/// For a value that no pattern of a `case` has matched: returns only if the default applies.
pub extern "C" fn unmatched(machine: *mut Machine, case: usize, value: usize) -> usize {
    guarded(machine, |machine| {
        machine.default_branch(ExprId::from_index(case), Word(value))?;
        Ok(0)
    })
}
