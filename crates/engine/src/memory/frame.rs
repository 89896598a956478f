//! Stack frames, as the collector sees them.
//!
//! Before a call that may collect, native code stores its live variables in the slots at the bottom
//! of its frame, and a descriptor in slot 0. Frames are chained by their frame pointers, so a
//! callee's frame pointer leads to its caller's slots.

use lamella_stg::ExprId;

use super::Address;

/// How far a caller's slots lie above its callee's frame pointer: past the frame record.
pub const CALLER_SLOTS: usize = 16;
/// How many slots a frame can have, the descriptor included.
pub const MAX_SLOTS: usize = 64;

/// Slot 1 holds a thunk that will be updated with the value of the call.
pub const UPDATE: usize = 1;
/// The oldest frame of an activation. Slot 1 leads on to the activation that started it, if any.
pub const BASE: usize = 2;
/// Neither this frame nor an older one points at a young object. The frame's next call writes a
/// new descriptor, which clears the mark.
pub const CLEAN: usize = 4;
const FLAG_BITS: usize = 3;

/// What a descriptor says about a frame.
pub struct FrameMap {
    /// Bit `n` is set if slot `n` holds a live tagged word.
    pub pointers: u64,
    /// The `case` expressions whose branches are still to run.
    pub pending: Box<[ExprId]>,
}

#[derive(Default)]
pub struct FrameMaps(Vec<FrameMap>);

impl FrameMaps {
    /// The descriptor of a new map.
    pub fn describe(&mut self, map: FrameMap) -> usize {
        self.0.push(map);
        (self.0.len() - 1) << FLAG_BITS
    }

    #[inline]
    pub fn get(&self, slots: Address) -> &FrameMap {
        &self.0[slots.get(0) >> FLAG_BITS]
    }
}

/// The slots of each frame older than the one at `frame_pointer`, the newest first. A null frame
/// pointer has none.
#[inline]
pub fn callers(mut frame_pointer: Address) -> impl Iterator<Item = Address> + Clone {
    std::iter::from_fn(move || {
        if frame_pointer == Address(0) {
            return None;
        }
        let slots = frame_pointer + CALLER_SLOTS;
        frame_pointer = Address(match slots.get(0) & BASE {
            0 => frame_pointer.get(0),
            _ => slots.get(1),
        });
        Some(slots)
    })
}
