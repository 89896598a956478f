//! Executable memory. No page is ever writable and executable at once.

use std::fs::File;
use std::io::{self, Write};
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
    /// The start of the code that is not yet executable.
    unsealed: Option<Address>,
    /// Where Linux's `perf` looks for the names of code, if `LAMELLA_PERF_MAP` is set.
    names: Option<File>,
}

impl CodeSpace {
    pub fn new() -> io::Result<CodeSpace> {
        let mut region = Region::reserve(0x1000_0000, &[CAPACITY])?;
        let free = region.part(CAPACITY);
        let path = format!("/tmp/perf-{}.map", std::process::id());
        let names = std::env::var_os("LAMELLA_PERF_MAP").and_then(|_| File::create_new(path).ok());
        Ok(CodeSpace {
            _region: region,
            free,
            unsealed: None,
            names,
        })
    }

    /// Tells a profiler what the newest code is.
    pub fn name(&mut self, start: Address, name: std::fmt::Arguments) {
        if let Some(file) = &mut self.names {
            // A profile without a name is no reason to stop the program.
            let _ = writeln!(file, "{:x} {:x} {name}", start.0, self.free.start - start);
        }
    }

    /// Copies in position-independent code, if there is room. No code may run until `seal`.
    pub fn install(&mut self, code: &[u8]) -> io::Result<Option<Address>> {
        let (start, end) = (self.free.start, self.free.start + code.len());
        if end > self.free.end {
            return Ok(None);
        }
        self.free.start = Address(end.0.next_multiple_of(ALIGNMENT));
        if self.unsealed.is_none() {
            self.protect(start, libc::PROT_READ | libc::PROT_WRITE)?;
            self.unsealed = Some(start);
        }
        // SAFETY: the destination is free space in this region. Its first page is not sealed, and
        // no later one ever was.
        unsafe { std::ptr::copy_nonoverlapping(code.as_ptr(), start.pointer(), code.len()) };
        Ok(Some(start))
    }

    /// Makes all the code executable.
    pub fn seal(&mut self) -> io::Result<()> {
        let Some(start) = self.unsealed.take() else {
            return Ok(());
        };
        self.protect(start, libc::PROT_READ | libc::PROT_EXEC)?;
        #[cfg(target_arch = "aarch64")]
        {
            unsafe extern "C" {
                fn __clear_cache(start: *mut u8, end: *mut u8);
            }
            // SAFETY: the range is mapped. AArch64 does not fetch new code until it is told to.
            unsafe { __clear_cache(start.pointer(), self.free.start.pointer()) };
        }
        Ok(())
    }

    /// Sets the access to the pages from that of `start` to the end of the code.
    fn protect(&self, start: Address, access: libc::c_int) -> io::Result<()> {
        let first_page = Address(start.0 / PAGE * PAGE);
        // SAFETY: the pages are in this region. Only this thread runs the code in them, and it is
        // in Rust until they are executable again.
        match unsafe { libc::mprotect(first_page.pointer(), self.free.start - first_page, access) }
        {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}
