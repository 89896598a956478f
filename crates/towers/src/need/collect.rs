//! The STG machine's garbage collector, which marks and sweeps. It moves nothing.
//!
//! A top-level thunk is live only while code that names it is, so the collector follows code as
//! well as values. Otherwise `main` would keep all of a list that is being printed.

use lamella_stg::{Atom, ExprId};

use super::configuration::{Configuration, Continuation};
use super::heap::Object;
use super::value::{Address, Value};

/// The least growth, in bytes, between two collections.
const MIN_GROWTH: usize = 64 << 10;

pub struct Collector {
    /// The next collection comes when the state holds this many bytes.
    pub threshold: usize,
    pub collections: u64,
}

impl Default for Collector {
    fn default() -> Collector {
        Collector {
            threshold: MIN_GROWTH,
            collections: 0,
        }
    }
}

impl Collector {
    /// Collects if it is time to. The machine is about to enter `entered`, so σ is dead.
    #[inline]
    pub fn poll(&mut self, state: &mut Configuration, entered: Address) {
        if state.cost().memory >= self.threshold {
            self.collect(state, entered);
        }
    }

    #[inline(never)]
    fn collect(&mut self, state: &mut Configuration, entered: Address) {
        let marked = mark(state, entered);
        state.heap.sweep(&marked);
        // The growth pays for the next collection, which visits every address and may visit all code.
        let visits = state.heap.extent() + state.code.program.expr_count();
        let live = state.cost().memory;
        self.threshold = live + live.max(visits * size_of::<Value>()).max(MIN_GROWTH);
        self.collections += 1;
    }
}

/// By address, whether the object is reachable.
fn mark(state: &Configuration, entered: Address) -> Vec<bool> {
    let (code, program) = (state.code, &state.code.program);
    let (mut objects, mut exprs): (_, Vec<ExprId>) = (vec![entered], Vec::new());
    let arguments = state.arguments.items.iter().map(|(value, _)| value);
    let fields = state.printing.pending.iter().map(|(value, _)| value);
    objects.extend(arguments.chain(fields).filter_map(Value::address));
    for (continuation, _) in &state.stack {
        objects.extend(continuation.values().iter().filter_map(Value::address));
        match *continuation {
            Continuation::Alternatives(case, _) => exprs.extend(program[case].branches()),
            Continuation::Update(thunk) => objects.push(thunk),
            Continuation::Handler(..) => {}
        }
    }
    let mut marked = vec![false; state.heap.extent()];
    let mut visited = vec![false; program.expr_count()];
    loop {
        if let Some(expr) = exprs.pop() {
            if !std::mem::replace(&mut visited[expr.index()], true) {
                let variables = program[expr].atoms().filter_map(Atom::var);
                objects.extend(variables.filter_map(|var| code.global(var)));
                exprs.extend(program[expr].children());
            }
            continue;
        }
        let Some(address) = objects.pop() else {
            return marked;
        };
        if std::mem::replace(&mut marked[address.index()], true) {
            continue;
        }
        match &state.heap[address] {
            Object::Lambda(closure) | Object::Thunk(closure) => {
                objects.extend(closure.values.iter().filter_map(Value::address));
                exprs.push(closure.form.body);
            }
            Object::Evaluated(value) => objects.extend(value.address()),
            Object::Cell(cell) => objects.extend(cell.values().filter_map(Value::address)),
            Object::Hole | Object::Free => {}
        }
    }
}
