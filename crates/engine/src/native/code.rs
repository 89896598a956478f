//! Executable memory. No page is ever writable and executable at once.

use std::io;
use std::ops::Range;

use crate::memory::{Address, Region};

/// Once this is full, the rest of the program is interpreted.
const CAPACITY: usize = 128 << 20;
/// A multiple of every page size.
const PAGE: usize = 64 << 10;
const ALIGNMENT: usize = 16;

pub struct CodeSpace {
    _region: Region,
    free: Range<Address>,
}

impl CodeSpace {
    pub fn new() -> io::Result<CodeSpace> {
        let mut region = Region::reserve(0x1000_0000, &[CAPACITY])?;
        let free = region.part(CAPACITY);
        Ok(CodeSpace {
            _region: region,
            free,
        })
    }

    /// Copies in position-independent code, if there is room.
    pub fn install(&mut self, code: &[u8]) -> io::Result<Option<Address>> {
        let (start, end) = (self.free.start, self.free.start + code.len());
        if end > self.free.end {
            return Ok(None);
        }
        self.free.start = Address(end.0.next_multiple_of(ALIGNMENT));
        let first_page = Address(start.0 / PAGE * PAGE);
        let protect = |access| {
            // SAFETY: the pages are in this region. Only this thread runs the code in them, and it
            // is in Rust until they are executable again.
            match unsafe { libc::mprotect(first_page.pointer(), end - first_page, access) } {
                0 => Ok(()),
                _ => Err(io::Error::last_os_error()),
            }
        };
        protect(libc::PROT_READ | libc::PROT_WRITE)?;
        // SAFETY: the destination is free, writable space in this region.
        unsafe { std::ptr::copy_nonoverlapping(code.as_ptr(), start.pointer(), code.len()) };
        protect(libc::PROT_READ | libc::PROT_EXEC)?;
        #[cfg(target_arch = "aarch64")]
        {
            unsafe extern "C" {
                fn __clear_cache(start: *mut u8, end: *mut u8);
            }
            // SAFETY: the range is mapped. AArch64 does not fetch new code until it is told to.
            unsafe { __clear_cache(start.pointer(), end.pointer()) };
        }
        Ok(Some(start))
    }
}
