//! Builds one Cranelift function, in the terms of the engine: words, registers, slots and calls.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I8, I32, I64};
use cranelift_codegen::ir::{
    self, AbiParam, Block, BlockArg, InstBuilder, JumpTableData, MemFlagsData, Opcode, SigRef,
    Signature, StackSlot, StackSlotData, StackSlotKind, Value,
};
use cranelift_codegen::isa::CallConv;

use crate::memory::frame::{FrameMap, FrameMaps};
use crate::memory::object::tag;
use crate::memory::{Address, Register, Registers};

/// How many words of a call, the closure included, travel in machine registers.
pub const IN_REGISTERS: usize = 6;

pub struct Emitter<'f> {
    cursor: FuncCursor<'f>,
    registers: Registers,
    maps: &'f mut FrameMaps,
    slots: StackSlot,
    /// The convention of calls into Rust.
    native: CallConv,
}

fn signature(convention: CallConv, parameters: usize) -> Signature {
    let mut signature = Signature::new(convention);
    signature.params = vec![AbiParam::new(I64); parameters];
    if convention != CallConv::PreserveAll {
        signature.returns = vec![AbiParam::new(I64)];
    }
    signature
}

impl<'f> Emitter<'f> {
    pub fn new(
        function: &'f mut ir::Function,
        registers: Registers,
        maps: &'f mut FrameMaps,
        native: CallConv,
    ) -> Emitter<'f> {
        let slots = StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3);
        Emitter {
            slots: function.create_sized_stack_slot(slots),
            cursor: FuncCursor::new(function),
            registers,
            maps,
            native,
        }
    }

    /// Starts the function, which is called with `words` words. Gives those in registers.
    pub fn begin(&mut self, words: usize) -> Vec<Value> {
        let count = words.min(IN_REGISTERS);
        self.cursor.func.signature = signature(CallConv::Tail, count);
        let entry = self.block();
        self.switch_to(entry);
        (0..count).map(|_| self.parameter(entry)).collect()
    }

    pub fn ins(&mut self) -> ir::InsertBuilder<'_, &mut FuncCursor<'f>> {
        self.cursor.ins()
    }

    /// The first word of some bytes, which are kept with the code.
    pub fn word_in_code(&mut self, bytes: [u8; 16]) -> Value {
        let constant = self.cursor.func.dfg.constants.insert(bytes[..].into());
        let vector = self.ins().vconst(ir::types::I64X2, constant);
        self.ins().extractlane(vector, 0)
    }

    /// Starts a function that keeps every register of its caller, and gives its parameters.
    pub fn begin_preserving(&mut self, count: usize) -> Vec<Value> {
        self.begin(0);
        self.cursor.func.signature = signature(CallConv::PreserveAll, 0);
        let first = self.constant(self.argument_address(1).0);
        (0..count as isize)
            .map(|at| self.load(first, 8 * at))
            .collect()
    }

    /// A new block, which is cold if the current one is.
    pub fn block(&mut self) -> Block {
        let here = self.cursor.current_block();
        self.block_after(here.as_slice())
    }

    /// A new block, which is cold if all these are.
    pub fn block_after(&mut self, sources: &[Block]) -> Block {
        let (block, layout) = (
            self.cursor.func.dfg.make_block(),
            &mut self.cursor.func.layout,
        );
        if !sources.is_empty() && sources.iter().all(|&it| layout.is_cold(it)) {
            layout.set_cold(block);
        }
        block
    }

    pub fn parameter(&mut self, block: Block) -> Value {
        self.cursor.func.dfg.append_block_param(block, I64)
    }

    pub fn current(&self) -> Block {
        self.cursor.current_block().expect("the function has begun")
    }

    pub fn switch_to(&mut self, block: Block) {
        if !self.cursor.func.layout.is_block_inserted(block) {
            self.cursor.func.layout.append_block(block);
        }
        self.cursor.goto_bottom(block);
    }

    /// Moves the current block out of the way of the usual path.
    pub fn cold(&mut self) {
        let block = self.current();
        self.cursor.func.layout.set_cold(block);
    }

    /// A parameter for the bits of a double, which stays in a register for doubles.
    pub fn double_parameter(&mut self, block: Block) -> Value {
        self.cursor.func.dfg.append_block_param(block, F64)
    }

    /// The word that a parameter of either kind stands for.
    pub fn word(&mut self, parameter: Value) -> Value {
        match self.cursor.func.dfg.value_type(parameter) {
            F64 => self.ins().bitcast(I64, MemFlagsData::new(), parameter),
            _ => parameter,
        }
    }

    pub fn jump(&mut self, block: Block, arguments: &[Value]) {
        let convert = |(at, &word): (usize, &Value)| {
            let dfg = &self.cursor.func.dfg;
            match dfg
                .block_params(block)
                .get(at)
                .map(|&it| dfg.value_type(it))
            {
                Some(F64) => self.double(word).into(),
                _ => BlockArg::from(word),
            }
        };
        let arguments: Vec<_> = arguments.iter().enumerate().map(convert).collect();
        self.ins().jump(block, &arguments);
    }

    /// Goes to `block` if `condition` is not zero, and otherwise on in a new block.
    pub fn branch(&mut self, condition: Value, block: Block) {
        let next = self.block();
        self.choose(condition, block, next);
        self.switch_to(next);
    }

    pub fn choose(&mut self, condition: Value, then: Block, otherwise: Block) {
        self.ins().brif(condition, then, &[], otherwise, &[]);
    }

    /// Like [`branch`](Self::branch) to a new block, which it gives.
    pub fn fork(&mut self, condition: Value) -> Block {
        let block = self.block();
        self.branch(condition, block);
        block
    }

    /// Goes to the block that `index` picks, or to `otherwise` if it is past them.
    pub fn select_block(&mut self, index: Value, blocks: &[Block], otherwise: Block) {
        let outside = self.compare(IntCC::UnsignedGreaterThanOrEqual, index, blocks.len());
        self.branch(outside, otherwise);
        let dfg = &mut self.cursor.func.dfg;
        let calls: Vec<_> = blocks.iter().map(|&it| dfg.block_call(it, &[])).collect();
        let table = JumpTableData::new(dfg.block_call(otherwise, &[]), &calls);
        let table = self.cursor.func.create_jump_table(table);
        let index = self.ins().ireduce(I32, index);
        self.ins().br_table(index, table);
    }

    /// The operand of the instruction that made a value, if that is this one.
    fn undone(&self, value: Value, opcode: Opcode) -> Option<Value> {
        let dfg = &self.cursor.func.dfg;
        let made = dfg.value_def(value).inst();
        (made.filter(|&it| dfg.insts[it].opcode() == opcode)).map(|it| dfg.inst_args(it)[0])
    }

    /// Whether these bits are at hand as a double.
    pub fn is_double(&self, bits: Value) -> bool {
        self.undone(bits, Opcode::Bitcast).is_some()
    }

    /// The double that has these bits. One that has just been computed stays in its register.
    pub fn double(&mut self, bits: Value) -> Value {
        (self.undone(bits, Opcode::Bitcast))
            .unwrap_or_else(|| self.ins().bitcast(F64, MemFlagsData::new(), bits))
    }

    /// The same, in single precision.
    pub fn single(&mut self, bits: Value) -> Value {
        let double = self.double(bits);
        (self.undone(double, Opcode::Fpromote)).unwrap_or_else(|| self.ins().fdemote(F32, double))
    }

    pub fn constant(&mut self, value: usize) -> Value {
        self.ins().iconst(I64, value as i64)
    }

    pub fn offset(&mut self, value: Value, by: isize) -> Value {
        match by {
            0 => value,
            _ => self.ins().iadd_imm_s(value, by as i64),
        }
    }

    pub fn mask(&mut self, value: Value, bits: usize) -> Value {
        self.ins().band_imm_s(value, bits as i64)
    }

    pub fn compare(&mut self, condition: IntCC, value: Value, other: usize) -> Value {
        self.ins().icmp_imm_s(condition, value, other as i64)
    }

    /// Not zero unless the word has this tag.
    pub fn lacks_tag(&mut self, word: Value, tag: usize) -> Value {
        let bits = self.offset(word, -(tag as isize));
        self.mask(bits, tag::MASK)
    }

    pub fn load(&mut self, base: Value, offset: isize) -> Value {
        (self.ins()).load(I64, MemFlagsData::trusted(), base, offset as i32)
    }

    pub fn store(&mut self, base: Value, offset: isize, value: Value) {
        (self.ins()).store(MemFlagsData::trusted(), value, base, offset as i32);
    }

    pub fn store_constant(&mut self, base: Value, offset: isize, value: usize) {
        let value = self.constant(value);
        self.store(base, offset, value);
    }

    pub fn load_absolute(&mut self, address: Address) -> Value {
        let address = self.constant(address.0);
        self.load(address, 0)
    }

    pub fn get(&mut self, register: Register) -> Value {
        self.load_absolute(self.registers.0.word(register as usize))
    }

    pub fn set(&mut self, register: Register, value: Value) {
        let address = self.constant(self.registers.0.word(register as usize).0);
        self.store(address, 0, value);
    }

    /// Where word `index` of a call is kept when it is not in a machine register.
    pub fn argument_address(&self, index: usize) -> Address {
        self.registers.0.word(Register::Arguments as usize + index)
    }

    pub fn set_argument(&mut self, index: usize, value: Value) {
        let address = self.constant(self.argument_address(index).0);
        self.store(address, 0, value);
    }

    pub fn heap_pointer(&mut self) -> Value {
        self.ins().get_pinned_reg(I64)
    }

    pub fn set_heap_pointer(&mut self, value: Value) {
        self.ins().set_pinned_reg(value);
    }

    /// Not zero once another thread, or a signal's handler, has withdrawn the fuel.
    pub fn interrupt(&mut self) -> Value {
        let flag = self.constant(self.registers.get(Register::Interrupt));
        (self.ins()).atomic_load(I8, MemFlagsData::trusted(), flag)
    }

    /// Goes to `block` if the nursery is full.
    pub fn check_heap(&mut self, block: Block) {
        let (pointer, limit) = (self.heap_pointer(), self.get(Register::HeapLimit));
        let full = self.ins().icmp(IntCC::UnsignedGreaterThan, pointer, limit);
        self.branch(full, block);
    }

    /// Goes to `block` if the stack is full.
    pub fn check_stack(&mut self, block: Block) {
        let pointer = self.ins().get_frame_pointer(I64);
        let limit = self.get(Register::StackLimit);
        let full = self.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
        self.branch(full, block);
    }

    pub fn load_slot(&mut self, slot: usize) -> Value {
        let slots = self.slots;
        self.ins().stack_load(I64, I64, slots, 8 * slot as i32)
    }

    pub fn store_slot(&mut self, slot: usize, value: Value) {
        let slots = self.slots;
        let size = &mut self.cursor.func.sized_stack_slots[slots].size;
        *size = (*size).max(8 * (slot as u32 + 1));
        self.ins().stack_store(I64, value, slots, 8 * slot as i32);
    }

    /// Writes the frame's descriptor, for the calls that follow.
    pub fn describe_frame(&mut self, map: FrameMap, flags: usize) {
        let descriptor = self.maps.describe(map) | flags;
        let descriptor = self.constant(descriptor);
        self.store_slot(0, descriptor);
    }

    /// Stores the words of a call that do not fit in registers, and gives those that do.
    pub fn pass<'w>(&mut self, words: &'w [Value]) -> &'w [Value] {
        for (index, &word) in words.iter().enumerate().skip(IN_REGISTERS) {
            self.set_argument(index, word);
        }
        &words[..words.len().min(IN_REGISTERS)]
    }

    fn signature(&mut self, convention: CallConv, parameters: usize) -> SigRef {
        (self.cursor.func).import_signature(signature(convention, parameters))
    }

    pub fn tail_call(&mut self, target: Value, words: &[Value]) {
        let words = self.pass(words);
        let signature = self.signature(CallConv::Tail, words.len());
        self.ins().return_call_indirect(signature, target, words);
    }

    pub fn tail_call_stub(&mut self, stub: Address, words: &[Value]) {
        let target = self.constant(stub.0);
        self.tail_call(target, words);
    }

    fn call_with(&mut self, convention: CallConv, target: Value, words: &[Value]) -> Value {
        let signature = self.signature(convention, words.len());
        let call = self.ins().call_indirect(signature, target, words);
        self.cursor.func.dfg.first_result(call)
    }

    /// A call that may collect. The frame must be described, and no tagged value outlives it.
    pub fn call(&mut self, target: Value, words: &[Value]) -> Value {
        let words = self.pass(words);
        self.call_with(CallConv::Tail, target, words)
    }

    pub fn call_stub(&mut self, stub: Address, words: &[Value]) -> Value {
        let target = self.constant(stub.0);
        self.call(target, words)
    }

    /// Calls a function of `runtime::calls`, with the machine as its first argument.
    pub fn call_rust(&mut self, function: *const (), arguments: &[Value]) -> Value {
        let frame = self.ins().get_frame_pointer(I64);
        let result = self.call_machine(function, frame, arguments);
        self.reload_heap_pointer();
        result
    }

    /// The same for the code of `frame`, which must then reload the heap pointer.
    pub fn call_machine(&mut self, function: *const (), frame: Value, rest: &[Value]) -> Value {
        let heap = self.heap_pointer();
        self.set(Register::HeapPointer, heap);
        self.set(Register::Frame, frame);
        let arguments = [&[self.get(Register::Machine)], rest].concat();
        self.call_native(function, &arguments)
    }

    pub fn call_native(&mut self, function: *const (), arguments: &[Value]) -> Value {
        let target = self.constant(function.expose_provenance());
        self.call_with(self.native, target, arguments)
    }

    fn reload_heap_pointer(&mut self) {
        let heap = self.get(Register::HeapPointer);
        self.set_heap_pointer(heap);
    }

    /// Calls Rust through a stub that saves all registers, so that the usual path need not. The
    /// arguments go through memory, or the usual path would move them to the registers of a call.
    pub fn call_preserving(&mut self, stub: Address, arguments: &[Value]) -> Value {
        let first = self.constant(self.argument_address(1).0);
        (arguments.iter().zip(0..)).for_each(|(&it, at)| self.store(first, 8 * at, it));
        let signature = self.signature(CallConv::PreserveAll, 0);
        let target = self.constant(stub.0);
        self.ins().call_indirect(signature, target, &[]);
        self.reload_heap_pointer();
        self.load_absolute(self.argument_address(0))
    }

    /// Adds an entry to the remembered set.
    pub fn remember(&mut self, what: Value) {
        let entry = self.get(Register::Remembered);
        self.store(entry, 0, what);
        let next = self.offset(entry, 8);
        self.set(Register::Remembered, next);
    }

    pub fn unreachable(&mut self) {
        self.ins().trap(ir::TrapCode::unwrap_user(1));
    }

    pub fn return_(&mut self, value: Value) {
        self.ins().return_(&[value]);
    }
}
