//! Enters native code on the program's stack, and leaves it from any depth.

use std::arch::naked_asm;

/// Saves the callee-saved registers, stores the stack pointer in `saved`, and calls `code` with the
/// stack pointer at `stack`, or where it is if `stack` is null.
///
/// # Safety
/// `code` must be the start stub, and `stack` the aligned top of a stack that is not in use.
#[unsafe(naked)]
pub unsafe extern "C" fn enter(code: usize, stack: usize, saved: *mut usize) {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        "push rbp; push rbx; push r12; push r13; push r14; push r15; push rax",
        "mov [rdx], rsp",
        "mov rbx, rsp",
        "test rsi, rsi",
        "cmovnz rsp, rsi",
        "call rdi",
        "mov rdi, rbx",
        "jmp {leave}",
        leave = sym leave,
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        "stp x29, x30, [sp, #-160]!",
        "stp x19, x20, [sp, #16]",
        "stp x21, x22, [sp, #32]",
        "stp x23, x24, [sp, #48]",
        "stp x25, x26, [sp, #64]",
        "stp x27, x28, [sp, #80]",
        "stp d8, d9, [sp, #96]",
        "stp d10, d11, [sp, #112]",
        "stp d12, d13, [sp, #128]",
        "stp d14, d15, [sp, #144]",
        "mov x19, sp",
        "str x19, [x2]",
        "cbz x1, 2f",
        "mov sp, x1",
        "2: blr x0",
        "mov x0, x19",
        "b {leave}",
        leave = sym leave,
    );
}

/// Returns from the call of [`enter`] that stored `saved`.
///
/// # Safety
/// That call must not have returned, and no Rust frame above it may have anything to drop.
#[unsafe(naked)]
pub unsafe extern "C" fn leave(saved: usize) -> ! {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        "mov rsp, rdi",
        "pop rax; pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp",
        "ret",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        "mov sp, x0",
        "ldp x19, x20, [sp, #16]",
        "ldp x21, x22, [sp, #32]",
        "ldp x23, x24, [sp, #48]",
        "ldp x25, x26, [sp, #64]",
        "ldp x27, x28, [sp, #80]",
        "ldp d8, d9, [sp, #96]",
        "ldp d10, d11, [sp, #112]",
        "ldp d12, d13, [sp, #128]",
        "ldp d14, d15, [sp, #144]",
        "ldp x29, x30, [sp], #160",
        "ret",
    );
}
