//! The code that is the same for every program: the ways into and out of Rust, and the evaluation
//! of thunks.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::emit::{Emitter, IN_REGISTERS};
use crate::memory::frame::{self, FrameMap};
use crate::memory::object::{BLACK_HOLE, INDIRECTION, InfoRef, Word, tag};
use crate::memory::{Address, Register};
use crate::runtime::calls::{self, Action, request};

fn holding(pointers: u64) -> FrameMap {
    let pending = Box::default();
    FrameMap { pointers, pending }
}

/// The call that Rust has set up in the registers.
fn prepared_call(e: &mut Emitter) -> (Value, Vec<Value>) {
    let words = (0..IN_REGISTERS).map(|index| e.load_absolute(e.argument_address(index)));
    let words = words.collect();
    (e.get(Register::Target), words)
}

pub fn start(mut e: Emitter) {
    e.begin(0);
    let (heap, outer) = (e.get(Register::HeapPointer), e.get(Register::Frame));
    e.set_heap_pointer(heap);
    e.store_slot(1, outer);
    e.describe_frame(holding(0), frame::BASE);
    let (target, words) = prepared_call(&mut e);
    let value = e.call(target, &words);
    let heap = e.heap_pointer();
    e.set(Register::HeapPointer, heap);
    e.set_argument(0, value);
    e.return_(value);
}

/// Puts a request to the interpreter, and carries out its actions until it returns or jumps.
pub fn bridge(mut e: Emitter) {
    let first = e.begin(1)[0];
    let (serve, nothing) = (e.block(), e.constant(Word::ZERO.0));
    e.jump(serve, &[first, nothing]);

    e.switch_to(serve);
    let (request, continuation) = (e.parameter(serve), e.parameter(serve));
    e.set(Register::Continuation, continuation);
    let action = e.call_rust(calls::serve as *const (), &[request]);
    let (target, words) = prepared_call(&mut e);
    let [returning, jumping] = [Action::Return, Action::Jump].map(|which| {
        let chosen = e.compare(IntCC::Equal, action, which as usize);
        e.fork(chosen)
    });
    let continuation = e.get(Register::Continuation);
    e.store_slot(1, continuation);
    e.describe_frame(holding(0b10), 0);
    let value = e.call(target, &words);
    e.set_argument(0, value);
    let resume = [e.constant(request::RESUME), e.load_slot(1)];
    e.jump(serve, &resume);

    e.switch_to(returning);
    e.return_(words[0]);
    e.switch_to(jumping);
    e.tail_call(target, &words);
}

/// Stands in the code of [`ask`] for a request. A vector is kept as data on every processor, so a
/// copy of the code can have another in its place.
pub const ANY_REQUEST: [u8; 16] = *b"Lamella: request";

/// Hands a closure and its arguments to the bridge, with whatever the other registers hold.
pub fn ask(mut e: Emitter, bridge: Address) {
    for (index, word) in e.begin(IN_REGISTERS).into_iter().enumerate() {
        e.set_argument(index, word);
    }
    let request = e.word_in_code(ANY_REQUEST);
    e.tail_call_stub(bridge, &[request]);
}

/// Calls a function of `runtime::calls` with `count` arguments, and leaves its result in the first of
/// the argument registers.
pub fn preserving(mut e: Emitter, function: *const (), count: usize) {
    let arguments = e.begin_preserving(count);
    let own = e.ins().get_frame_pointer(I64);
    let frame = e.load(own, 0);
    let result = e.call_machine(function, frame, &arguments);
    e.set_argument(0, result);
    e.ins().return_(&[]);
}

/// Evaluates any word, and applies it to `count` arguments. `stuck` takes what is not a function.
///
/// This is the only code that evaluates a thunk. It polls first, so that a thunk's own code need
/// not, and its frame is the update frame. One that `is_last` may be reached by a tail call.
pub fn apply(
    mut e: Emitter,
    count: usize,
    is_last: bool,
    stuck: Address,
    poll: Address,
    young: Address,
) {
    let given = e.begin(1 + count);
    let again = e.block();
    e.jump(again, &given);
    e.switch_to(again);
    let words: Vec<_> = given.iter().map(|_| e.parameter(again)).collect();
    let word = words[0];
    let bits = e.mask(word, tag::MASK);
    let not_a_thunk = e.fork(bits);

    let (info, first) = (e.load(word, 0), e.load(word, 8));
    let is_indirection = e.compare(IntCC::Equal, info, INDIRECTION);
    let indirection = e.fork(is_indirection);
    let full = e.block();
    e.check_heap(full);
    e.check_stack(full);
    let code = e.load(info, InfoRef::entry_offset(0) as isize);
    if count == 0 && is_last {
        share_update_frame(&mut e, code, [word, first, info], young);
    }
    let black_hole = e.offset(info, BLACK_HOLE as isize);
    e.store(word, 0, black_hole);
    e.store_slot(1, word);
    let pointers = save(&mut e, &words, count);
    e.describe_frame(holding(pointers | 0b10), frame::UPDATE);
    let value = e.call(code, &[word, first, info]);
    let thunk = e.load_slot(1);
    update(&mut e, thunk, value, young);
    match count {
        0 => e.return_(value),
        _ => restore(&mut e, value, count, again),
    }

    e.switch_to(indirection);
    e.jump(again, &[&[first], &words[1..]].concat());

    e.switch_to(not_a_thunk);
    // Code that only evaluates leaves it to this stub to check the stack.
    if !is_last {
        e.check_stack(full);
    }
    enter(&mut e, &words, count, stuck);

    e.switch_to(full);
    e.cold();
    let pointers = save(&mut e, &words, count);
    e.describe_frame(holding(pointers), 0);
    let moved = e.call_stub(poll, &[word]);
    restore(&mut e, moved, count, again);
}

/// A thunk that is evaluated last by another has the same value. It becomes an indirection to that
/// one and needs no frame, so a loop through thunks runs in constant space.
fn share_update_frame(e: &mut Emitter, code: Value, words: [Value; 3], young: Address) {
    let frame = e.ins().get_frame_pointer(I64);
    let descriptor = e.load(frame, frame::CALLER_SLOTS as isize);
    let under_update = e.mask(descriptor, frame::UPDATE);
    let shared = e.fork(under_update);
    let own = e.current();
    e.switch_to(shared);
    let owner = e.load(frame, frame::CALLER_SLOTS as isize + 8);
    update(e, words[0], owner, young);
    e.tail_call(code, &words);
    e.switch_to(own);
}

fn update(e: &mut Emitter, thunk: Value, value: Value, young: Address) {
    e.store_constant(thunk, 0, INDIRECTION);
    e.store(thunk, 8, value);
    let is_old = e.compare(IntCC::UnsignedLessThan, thunk, young.0);
    let old = e.fork(is_old);
    let (here, done) = (e.current(), e.block());
    e.switch_to(old);
    e.cold();
    e.remember(thunk);
    e.jump(done, &[]);
    e.switch_to(here);
    e.jump(done, &[]);
    e.switch_to(done);
}

/// Keeps the arguments from slot 2 on, and then the site. Gives the map of the arguments.
fn save(e: &mut Emitter, words: &[Value], count: usize) -> u64 {
    for index in 1..=count {
        let word = words.get(index).copied();
        let word = word.unwrap_or_else(|| e.load_absolute(e.argument_address(index)));
        e.store_slot(1 + index, word);
    }
    if count > 0 {
        let site = e.get(Register::Site);
        e.store_slot(2 + count, site);
    }
    ((1 << count) - 1) << 2
}

/// Starts `again` with `word` and the saved arguments.
fn restore(e: &mut Emitter, word: Value, count: usize, again: Block) {
    if count > 0 {
        let site = e.load_slot(2 + count);
        e.set(Register::Site, site);
    }
    let arguments = (1..=count).map(|index| e.load_slot(1 + index));
    let words: Vec<_> = std::iter::once(word).chain(arguments).collect();
    let words = e.pass(&words);
    e.jump(again, words);
}

/// Finishes with a word that is not a thunk.
fn enter(e: &mut Emitter, words: &[Value], count: usize, stuck: Address) {
    let word = words[0];
    let enter_if = |e: &mut Emitter, tag: usize| {
        let other = e.lacks_tag(word, tag);
        let other = e.fork(other);
        let info = e.load(word, -(tag as isize));
        let code = e.load(info, InfoRef::entry_offset(count) as isize);
        e.tail_call(code, words);
        e.switch_to(other);
    };
    if count > 0 {
        enter_if(e, tag::FUNCTION);
    }
    enter_if(e, tag::BY_NAME);
    match count {
        0 => e.return_(word),
        _ => e.tail_call_stub(stuck, words),
    }
}
