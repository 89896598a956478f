//! Native code, made with Cranelift.
//!
//! All code uses the `tail` convention and keeps the heap pointer in the pinned register. A call
//! passes the closure and its first arguments in registers and the rest in [`Register::Arguments`],
//! so that nothing is ever passed on the stack and every tail call is a jump.
//!
//! [`Register::Arguments`]: crate::memory::Register::Arguments

mod arithmetic;
mod arrays;
mod code;
mod emit;
mod narrow;
mod places;
mod stubs;
mod translate;

use std::sync::Arc;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, ir};

use self::code::CodeSpace;
use self::emit::Emitter;
use crate::error::{Error, system};
use crate::image::Image;
use crate::memory::frame::FrameMaps;
use crate::memory::object::{InfoRef, Kind, MAX_ARGUMENTS};
use crate::memory::{Address, Heap, Registers};
use crate::runtime::calls::{self, request};

/// The entries that an info table starts with. They all lead to the interpreter.
#[derive(Clone, Copy, Default)]
pub struct Entries {
    pub apply: [Address; MAX_ARGUMENTS + 1],
    pub thunk: Address,
    pub black_hole: Address,
    pub raised: Address,
}

/// The code that every program shares.
#[derive(Clone, Copy, Default)]
pub struct Stubs {
    /// Calls the target register, as the oldest frame of an activation.
    pub start: Address,
    /// Evaluates its closure, with its argument as the handler.
    pub catch: Address,
    /// Returns its closure, after a collection if one is due.
    poll: Address,
    out_of_fuel: Address,
    /// Evaluates its closure, and is not called last.
    force: Address,
    /// The slow path of a primitive.
    primitive: Address,
    /// Comes before that, for some of them.
    narrow: Address,
    /// For a value that no pattern matches.
    unmatched: Address,
    /// Evaluates its closure and applies it to this many arguments. Made when first needed.
    apply: [Address; MAX_ARGUMENTS + 1],
}

pub struct Compiler {
    isa: Arc<dyn TargetIsa>,
    context: Context,
    code: CodeSpace,
    registers: Registers,
    young: Address,
    counts_fuel: bool,
    pub frame_maps: FrameMaps,
    pub entries: Entries,
    pub stubs: Stubs,
}

fn host_isa() -> Result<Arc<dyn TargetIsa>, Error> {
    let mut flags = settings::builder();
    let verify = cfg!(debug_assertions).to_string();
    for (name, value) in [
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        // The optimiser would move loads and constants across calls, into registers that each
        // frame then has to save. The code is made in its final order instead.
        ("opt_level", "none"),
        ("enable_verifier", &verify),
    ] {
        flags.set(name, value).map_err(system)?;
    }
    let isa = cranelift_native::builder().map_err(system)?;
    isa.finish(settings::Flags::new(flags)).map_err(system)
}

fn unexpected() -> Error {
    system("Cranelift laid out code in an unexpected way")
}

impl Compiler {
    pub fn new(heap: &Heap, counts_fuel: bool) -> Result<Compiler, Error> {
        let mut compiler = Compiler {
            isa: host_isa()?,
            context: Context::new(),
            code: CodeSpace::new().map_err(system)?,
            registers: heap.registers,
            young: heap.young,
            counts_fuel,
            frame_maps: FrameMaps::default(),
            entries: Entries::default(),
            stubs: Stubs::default(),
        };
        let bridge = compiler.stub(stubs::bridge)?;
        let asks = compiler.asks(bridge)?;
        let entries = Entries {
            apply: std::array::from_fn(|count| asks[count]),
            thunk: asks[request::THUNK],
            black_hole: asks[request::BLACK_HOLE],
            raised: asks[request::RAISE],
        };
        compiler.stubs = Stubs {
            catch: asks[request::CATCH],
            poll: asks[request::RESUME],
            out_of_fuel: asks[request::OUT_OF_FUEL],
            start: compiler.stub(stubs::start)?,
            ..Stubs::default()
        };
        compiler.entries = entries;
        compiler.add_apply_stub(0)?;
        compiler.code.seal().map_err(system)?;
        Ok(compiler)
    }

    /// The stub for each request. They are copies of one, since compiling all would be a tenth of a
    /// short run.
    fn asks(&mut self, bridge: Address) -> Result<Vec<Address>, Error> {
        self.stub(|e| stubs::ask(e, bridge))?;
        let compiled = self.context.compiled_code().ok_or_else(unexpected)?;
        let (mut code, marker) = (compiled.code_buffer().to_vec(), stubs::ANY_REQUEST);
        let at = code.array_windows().position(|it| *it == marker);
        let at = at.ok_or_else(unexpected)?;
        let copy = |request: usize| {
            code[at..at + size_of::<usize>()].copy_from_slice(&request.to_le_bytes());
            let start = self.code.install(&code).map_err(system)?;
            self.name_stub(start)
        };
        (0..request::COUNT).map(copy).collect()
    }

    /// The stub that evaluates any word and applies it to `count` arguments.
    #[inline]
    pub fn apply_stub(&mut self, count: usize) -> Result<Address, Error> {
        if self.stubs.apply[count] == Address(0) {
            self.add_apply_stub(count)?;
            self.code.seal().map_err(system)?;
        }
        Ok(self.stubs.apply[count])
    }

    fn add_apply_stub(&mut self, count: usize) -> Result<(), Error> {
        if self.stubs.apply[count] == Address(0) {
            let (stuck, poll, young) = (self.entries.apply[count], self.stubs.poll, self.young);
            self.stubs.apply[count] =
                self.stub(|e| stubs::apply(e, count, true, stuck, poll, young))?;
        }
        Ok(())
    }

    /// Compiles entry `count` of a table, unless its code is better left to the interpreter.
    pub fn entry(
        &mut self,
        image: &mut Image,
        info: InfoRef,
        count: usize,
    ) -> Result<Option<Address>, Error> {
        if self.stubs.force == Address(0) {
            self.add_stubs(image.integer)?;
        }
        let environment = translate::Environment {
            stubs: self.stubs,
            retry: info.entry(count),
            counts_fuel: self.counts_fuel,
            young: self.young,
        };
        let code =
            self.compile(|emitter| translate::entry(emitter, image, environment, info, count))?;
        if let (Some(start), Kind::Closure(var) | Kind::Selector(var, ..) | Kind::Partial(var, _)) =
            (code, info.kind)
        {
            let name = image.program.var_name(var);
            (self.code).name(start, format_args!("{name}#{}/{count}", var.index()));
        }
        self.code.seal().map_err(system)?;
        Ok(code)
    }

    /// Makes the stubs that only compiled code needs.
    fn add_stubs(&mut self, integer: InfoRef) -> Result<(), Error> {
        for count in 0..=MAX_ARGUMENTS {
            self.add_apply_stub(count)?;
        }
        let (stuck, poll, young) = (self.entries.apply[0], self.stubs.poll, self.young);
        self.stubs.primitive =
            self.stub(|e| stubs::preserving(e, calls::primitive as *const (), 4))?;
        let general = self.stubs.primitive;
        self.stubs.narrow = self.stub(|e| narrow::stub(e, integer, general))?;
        self.stubs.unmatched =
            self.stub(|e| stubs::preserving(e, calls::unmatched as *const (), 2))?;
        self.stubs.force = self.stub(|e| stubs::apply(e, 0, false, stuck, poll, young))?;
        Ok(())
    }

    fn stub(&mut self, build: impl FnOnce(Emitter)) -> Result<Address, Error> {
        let code = self.compile(|emitter| {
            build(emitter);
            Some(())
        });
        self.name_stub(code?)
    }

    fn name_stub(&mut self, start: Option<Address>) -> Result<Address, Error> {
        let start = start.ok_or_else(|| system("there is no room for native code"))?;
        self.code.name(start, format_args!("stub@{:x}", start.0));
        Ok(start)
    }

    fn compile(
        &mut self,
        build: impl FnOnce(Emitter) -> Option<()>,
    ) -> Result<Option<Address>, Error> {
        self.context.clear();
        let (function, maps) = (&mut self.context.func, &mut self.frame_maps);
        let native = self.isa.default_call_conv();
        if build(Emitter::new(function, self.registers, maps, native)).is_none() {
            return Ok(None);
        }
        let compiled = (self.context).compile(&*self.isa, &mut ControlPlane::default());
        let compiled = compiled.map_err(|error| system(format!("{:?}", error.inner)))?;
        // The collector finds a frame's slots at its stack pointer.
        let slots = compiled.buffer.frame_layout().map(|it| &it.stackslots);
        let offset = slots.map(|slots| slots[ir::StackSlot::from_u32(0)].offset);
        if offset != Some(0) || !compiled.buffer.relocs().is_empty() {
            return Err(unexpected());
        }
        self.code.install(compiled.code_buffer()).map_err(system)
    }
}
