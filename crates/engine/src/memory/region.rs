//! Reserved ranges of address space, and access to the words in them.
//!
//! A region costs nothing until its pages are touched, so every space is reserved at its largest
//! size and never moves.

use std::io;
use std::ops::{Add, Range, Sub};

/// A place in one of the engine's regions or stack frames.
///
/// The crate makes an `Address` only from a live region, frame or object, and reads or writes one
/// only while that lives. The accessors rely on this, so the type must not leave the crate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(pub usize);

impl Address {
    #[inline(always)]
    pub fn pointer<T>(self) -> *mut T {
        std::ptr::with_exposed_provenance_mut(self.0)
    }

    /// The address `words` words on.
    #[inline(always)]
    pub fn word(self, words: usize) -> Address {
        self + 8 * words
    }

    #[inline(always)]
    pub fn get(self, word: usize) -> usize {
        // SAFETY: the address is live and aligned, by the type's invariant.
        unsafe { self.word(word).pointer::<usize>().read() }
    }

    #[inline(always)]
    pub fn set(self, word: usize, value: usize) {
        // SAFETY: as for `get`; and Rust holds no reference to a word that changes.
        unsafe { self.word(word).pointer::<usize>().write(value) }
    }
}

impl Add<usize> for Address {
    type Output = Address;

    #[inline(always)]
    fn add(self, bytes: usize) -> Address {
        Address(self.0.wrapping_add(bytes))
    }
}

impl Sub for Address {
    type Output = usize;

    #[inline(always)]
    fn sub(self, other: Address) -> usize {
        self.0.wrapping_sub(other.0)
    }
}

pub struct Region {
    start: Address,
    next: Address,
    size: usize,
}

impl Region {
    /// A multiple of every page size, huge pages included.
    pub const GRAIN: usize = 2 << 20;

    /// Reserves zeroed, writable memory, at `hint` if that is free, for parts of the given sizes.
    pub fn reserve(hint: usize, parts: &[usize]) -> io::Result<Region> {
        let parts = parts.iter().map(|part| part.next_multiple_of(Self::GRAIN));
        let size = parts.sum::<usize>() + Self::GRAIN;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE;
        // SAFETY: without `MAP_FIXED`, a new anonymous mapping replaces nothing.
        let start = unsafe { libc::mmap(Address(hint).pointer(), size, access, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        let start = Address(start.expose_provenance());
        let next = Address(start.0.next_multiple_of(Self::GRAIN));
        Ok(Region { start, next, size })
    }

    /// The next of the parts that the region was reserved for.
    pub fn part(&mut self, size: usize) -> Range<Address> {
        let start = self.next;
        self.next = start + size.next_multiple_of(Self::GRAIN);
        assert!(self.next - self.start <= self.size);
        start..self.next
    }

    fn advise(&self, range: Range<Address>, advice: libc::c_int) {
        if range.start < range.end {
            assert!(self.start <= range.start && range.end <= self.start + self.size);
            // SAFETY: the range is in this region, and the callers give up what it holds or leave
            // that as it is. Advice that is not taken does no harm.
            unsafe { libc::madvise(range.start.pointer(), range.end - range.start, advice) };
        }
    }

    /// Gives the system back the whole grains of a range whose contents are dead.
    pub fn release(&self, range: Range<Address>) {
        let start = Address(range.start.0.next_multiple_of(Self::GRAIN));
        let end = Address(range.end.0 / Self::GRAIN * Self::GRAIN);
        self.advise(start..end, libc::MADV_DONTNEED);
    }

    /// Asks for huge pages, which make touching fresh memory several times cheaper.
    pub fn prefer_huge_pages(&self, range: Range<Address>) {
        #[cfg(target_os = "linux")]
        self.advise(range, libc::MADV_HUGEPAGE);
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: this is the mapping from `reserve`, and its users are dropped with it.
        unsafe { libc::munmap(self.start.pointer(), self.size) };
    }
}

/// The size of the machine's memory in bytes, if the system tells.
pub fn physical_memory() -> Option<usize> {
    // SAFETY: `sysconf` only reads a setting.
    let read = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok();
    read(libc::_SC_PHYS_PAGES)?.checked_mul(read(libc::_SC_PAGESIZE)?)
}

/// The most memory that this process has had resident, in bytes.
pub fn peak_memory() -> usize {
    // SAFETY: `rusage` is plain data, which `getrusage` fills in.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    usage.ru_maxrss as usize * unit
}
