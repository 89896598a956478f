//! A program as the engine holds it: what is known of each variable, its info tables and its
//! static objects. A closure's table is made when the closure is first allocated.

use std::cell::Cell;
use std::ops::Range;

use dashu_int::{IBig, Sign, UBig};
use lamella_stg::{
    Atom, Binding, Captures, Constant, Constructor, Expr, ExprId, Form, Pattern, Program, Rep, Var,
};
use rustc_hash::FxHashMap;

use crate::memory::Address;
use crate::memory::object::{
    BLACK_HOLE, INDIRECTION, Info, InfoRef, Kind, MAX_ARGUMENTS, Shape, Word, tag,
};
use crate::native::Entries;

/// How a variable is bound.
#[derive(Clone, Copy)]
pub enum Role<'p> {
    Unknown,
    /// By a `case`.
    Evaluated,
    Local(&'p Binding),
    Global(&'p Binding),
    /// By a `Join`, with these parameters and this target.
    Label(&'p [Var], ExprId),
}

/// What can be learnt of a program before any memory is set up.
pub struct Survey<'p> {
    captures: Captures,
    roles: Vec<Role<'p>>,
    locates_calls: bool,
    /// A bound on the bytes of tables and static objects.
    pub statics: usize,
    /// A bound on the bytes that one stretch of code allocates.
    pub burst: usize,
}

pub struct ConstructorLayout {
    pub info: InfoRef,
    /// Where each field lies: tagged ones come first.
    pub fields: Box<[usize]>,
    /// The one object of a constructor without fields.
    pub constant: Option<Word>,
    /// Whether another constructor has the same name, which makes a failed match suspect.
    pub has_namesake: bool,
}

pub struct Image<'p> {
    pub program: &'p Program,
    pub captures: Captures,
    pub roles: Vec<Role<'p>>,
    /// The object of each top-level variable. The interpreter keeps local variables in the rest.
    pub values: Vec<Word>,
    pub literals: Vec<Word>,
    pub constructors: Vec<ConstructorLayout>,
    /// Whether the source has anything but functions, so that a call in it can go wrong.
    pub locates_calls: bool,
    pub cell: InfoRef,
    pub packed: InfoRef,
    pub integer: InfoRef,
    pub link: InfoRef,
    pub symbol: InfoRef,
    pub raised: InfoRef,
    /// By the number of arguments.
    pub arguments: Vec<InfoRef>,
    /// By the variable of a binding, or the binder of a `case`.
    infos: Vec<InfoRef>,
    partials: FxHashMap<(Var, usize), InfoRef>,
    entries: Entries,
    free: Range<Address>,
    /// The number of the current major collection, and the last in which each expression was seen.
    epoch: u32,
    seen: Vec<u32>,
}

const NO_INFO: InfoRef = InfoRef(Address(0));
const INFO_BYTES: usize = InfoRef::entry_offset(MAX_ARGUMENTS + 1) + 16;

impl<'p> Survey<'p> {
    pub fn new(program: &'p Program, captures: Captures) -> Survey<'p> {
        let mut roles = vec![Role::Unknown; program.var_count()];
        let (mut atoms, mut locates_calls) = (0, false);
        for global in &program.globals {
            roles[global.var.index()] = Role::Global(global);
            for id in program.walk(global.body) {
                let expr = &program[id];
                atoms += 1 + expr.atoms().count();
                let has_data = matches!(expr, Expr::Construct { .. } | Expr::Primitive { .. })
                    || expr.atoms().any(|atom| atom.var().is_none());
                locates_calls |= has_data && program.span(id) != lamella_source::Span::NONE;
                for binding in expr.bindings() {
                    roles[binding.var.index()] = Role::Local(binding);
                }
                match expr {
                    Expr::Case { binder, .. } => roles[binder.index()] = Role::Evaluated,
                    Expr::Join {
                        label,
                        parameters,
                        target,
                        ..
                    } => roles[label.index()] = Role::Label(parameters, *target),
                    _ => {}
                }
            }
        }
        let limbs = |literal| match &program[literal] {
            Constant::Integer(value) => 4 + value.as_sign_words().1.len(),
            _ => 0,
        };
        // A function has at most as many tables as parameters, and each parameter is a variable.
        let tables = program.var_count() + program.constructors().count() + 2 * MAX_ARGUMENTS;
        let words = 2 * tables + atoms + program.literals().map(limbs).sum::<usize>();
        Survey {
            statics: tables * INFO_BYTES + 8 * words,
            burst: 8 * (captures.total() + 8 * (atoms + tables)),
            captures,
            roles,
            locates_calls: locates_calls && !program.is_well_typed,
        }
    }
}

impl<'p> Image<'p> {
    pub fn new(
        program: &'p Program,
        survey: Survey<'p>,
        statics: Range<Address>,
        entries: Entries,
    ) -> Image<'p> {
        let mut image = Image {
            program,
            captures: survey.captures,
            roles: survey.roles,
            values: vec![Word::ZERO; program.var_count()],
            literals: Vec::new(),
            constructors: Vec::new(),
            locates_calls: survey.locates_calls,
            cell: NO_INFO,
            packed: NO_INFO,
            integer: NO_INFO,
            link: NO_INFO,
            symbol: NO_INFO,
            raised: NO_INFO,
            arguments: Vec::new(),
            infos: vec![NO_INFO; program.var_count()],
            partials: FxHashMap::default(),
            entries,
            free: statics,
            epoch: 0,
            seen: vec![0; program.expr_count()],
        };
        image.cell = image.table(Kind::Cell, 0, 0, &[]);
        image.packed = image.table(Kind::Packed, 0, 0, &[]);
        image.integer = image.table(Kind::Integer, 0, 0, &[]);
        image.link = image.table(Kind::Link, 5, 3, &entries.apply);
        image.symbol = image.table(Kind::Symbol, 2, 0, &entries.apply);
        image.raised = image.table(Kind::Raised, 2, 1, &[entries.raised]);
        image.arguments = (0..=MAX_ARGUMENTS)
            .map(|n| image.table(Kind::Arguments(n as u8), 3 + n, 2 + n, &[]))
            .collect();
        image.literals = (program.literals())
            .map(|literal| image.constant(&program[literal]))
            .collect();
        let mut namesakes = FxHashMap::<_, usize>::default();
        (program.constructors())
            .for_each(|it| *namesakes.entry(program[it].name).or_default() += 1);
        image.constructors = (program.constructors())
            .map(|it| image.layout(it, namesakes[&program[it].name] > 1))
            .collect();
        for global in &program.globals {
            let (words, tag) = image.size_and_tag(global);
            image.values[global.var.index()] = Word::tagged(image.static_object(words), tag);
        }
        program.globals.iter().for_each(|global| image.fill(global));
        image
    }

    fn take(&mut self, bytes: usize, alignment: usize) -> Address {
        let start = Address(self.free.start.0.next_multiple_of(alignment));
        self.free.start = start + bytes;
        assert!(self.free.start <= self.free.end, "the survey's bound holds");
        start
    }

    /// The word before a static object is its mark.
    fn static_object(&mut self, words: usize) -> Address {
        self.take(8 * (1 + words), 8).word(1)
    }

    fn table(&mut self, kind: Kind, words: usize, pointers: usize, entries: &[Address]) -> InfoRef {
        let table = InfoRef(self.take(InfoRef::entry_offset(entries.len()), align_of::<Info>()));
        let shape = |words, pointers| Shape { words, pointers };
        let info = Info {
            shape: shape(words as u32, pointers as u32),
            black_hole: shape(2, 0),
            kind,
            heat: Cell::new(0),
        };
        // SAFETY: `take` gave fresh, aligned room for it.
        unsafe { table.0.pointer::<Info>().write(info) };
        (entries.iter().enumerate()).for_each(|(index, &code)| table.set_entry(index, code));
        table
    }

    fn constant(&mut self, constant: &Constant) -> Word {
        match *constant {
            Constant::Integer(ref value) => {
                integer_word(value, self.integer, |words| self.static_object(words))
            }
            Constant::Int(value) => Word(value as usize),
            Constant::Double(bits) => Word(bits as usize),
        }
    }

    fn layout(&mut self, constructor: Constructor, has_namesake: bool) -> ConstructorLayout {
        let reps = &self.program[constructor].fields;
        let pointers = reps.iter().filter(|&&rep| rep == Rep::Word).count();
        let (mut tagged, mut raw) = (0.., pointers..);
        let next = |&rep: &Rep| {
            if rep == Rep::Word {
                tagged.next()
            } else {
                raw.next()
            }
        };
        let info = self.table(
            Kind::Constructor(constructor),
            1 + reps.len(),
            pointers,
            &[],
        );
        let constant = reps.is_empty().then(|| {
            let object = self.static_object(1);
            object.set(0, info.header());
            Word::tagged(object, tag::CONSTRUCTOR)
        });
        ConstructorLayout {
            info,
            fields: reps.iter().filter_map(next).collect(),
            constant,
            has_namesake,
        }
    }

    #[inline]
    pub fn atom(&self, atom: Atom) -> Word {
        match atom {
            Atom::Var(var) => self.values[var.index()],
            Atom::Literal(literal) => self.literals[literal.index()],
        }
    }

    #[inline]
    pub fn binding(&self, var: Var) -> Option<&'p Binding> {
        match self.roles[var.index()] {
            Role::Local(binding) | Role::Global(binding) => Some(binding),
            _ => None,
        }
    }

    pub fn is_global(&self, var: Var) -> bool {
        matches!(self.roles[var.index()], Role::Global(_))
    }

    /// The binding of a closure's kind.
    #[inline]
    pub fn code(&self, var: Var) -> &'p Binding {
        self.binding(var).expect("closures come from bindings")
    }

    /// The number of words and the tag of the object that a binding allocates.
    #[inline]
    pub fn size_and_tag(&self, binding: &Binding) -> (usize, usize) {
        let captured = self.captures.of(binding.var).len();
        match self.program.form(binding) {
            Form::Function => (1 + captured, tag::FUNCTION),
            Form::ByName => (1 + captured, tag::BY_NAME),
            // It needs a field to become an indirection.
            Form::Thunk => (1 + captured.max(1), tag::THUNK),
            Form::Constructor => (
                1 + self.program[binding.body].atoms().count(),
                tag::CONSTRUCTOR,
            ),
        }
    }

    /// Writes the object of a binding, which its variable already points at.
    #[inline]
    pub fn fill(&mut self, binding: &Binding) {
        let object = self.values[binding.var.index()].object();
        if let (
            [],
            Expr::Construct {
                constructor,
                fields,
            },
        ) = (&*binding.parameters, &self.program[binding.body])
        {
            return self.fill_constructor(object, *constructor, fields);
        }
        object.set(0, self.closure_info(binding).header());
        self.save(binding.var, object.word(1));
    }

    #[inline]
    pub fn fill_constructor(&self, object: Address, constructor: Constructor, fields: &[Atom]) {
        let layout = &self.constructors[constructor.index()];
        object.set(0, layout.info.header());
        for (&field, &place) in fields.iter().zip(&layout.fields) {
            object.set(1 + place, self.atom(field).0);
        }
    }

    /// Writes the variables that `key` captures.
    #[inline]
    pub fn save(&self, key: Var, fields: Address) {
        for (index, var) in self.captures.of(key).iter().enumerate() {
            fields.set(index, self.values[var.index()].0);
        }
    }

    #[inline]
    pub fn restore(&mut self, key: Var, fields: Address) {
        for (index, var) in self.captures.of(key).iter().enumerate() {
            self.values[var.index()] = Word(fields.get(index));
        }
    }

    fn captured_pointers(&self, key: Var) -> usize {
        (self.captures.of(key)).partition_point(|&var| self.program[var].rep == Rep::Word)
    }

    #[inline]
    pub fn closure_info(&mut self, binding: &Binding) -> InfoRef {
        if self.infos[binding.var.index()] == NO_INFO {
            self.infos[binding.var.index()] = self.new_closure_info(binding);
        }
        self.infos[binding.var.index()]
    }

    fn new_closure_info(&mut self, binding: &Binding) -> InfoRef {
        let ((words, tag), entries) = (self.size_and_tag(binding), self.entries);
        let (kind, pointers) = (
            Kind::Closure(binding.var),
            self.captured_pointers(binding.var),
        );
        let thunk = [entries.thunk, entries.black_hole];
        match (tag, self.selector(binding)) {
            (tag::THUNK, Some(selector)) => self.table(selector, 0, 1, &thunk),
            (tag::THUNK, None) => self.table(kind, words, pointers, &thunk),
            _ => self.table(kind, words, pointers, &entries.apply),
        }
    }

    /// Recognises `case record of C ... field ... -> field`.
    fn selector(&self, binding: &Binding) -> Option<Kind> {
        let (
            Expr::Case {
                scrutinee,
                alternatives,
                ..
            },
            &[record],
        ) = (&self.program[binding.body], self.captures.of(binding.var))
        else {
            return None;
        };
        let first = alternatives.first()?;
        let Pattern::Constructor(constructor, fields) = &first.pattern else {
            return None;
        };
        let result = self.program[first.body].as_atom()?.var()?;
        let position = fields.iter().position(|&field| field == result)?;
        let place = self.constructors[constructor.index()].fields[position];
        (self.program[*scrutinee].as_atom() == Some(record.into())).then_some(Kind::Selector(
            binding.var,
            *constructor,
            place.try_into().ok()?,
        ))
    }

    /// The table for a function that has `held` of its arguments.
    pub fn partial_info(&mut self, function: Var, held: usize) -> InfoRef {
        if let Some(&info) = self.partials.get(&(function, held)) {
            return info;
        }
        let (kind, entries) = (Kind::Partial(function, held as u8), self.entries.apply);
        let info = self.table(kind, 2 + held, 1 + held, &entries);
        self.partials.insert((function, held), info);
        info
    }

    /// The table for the continuation of `case`, whose binder is `binder`.
    #[inline]
    pub fn branches_info(&mut self, case: ExprId, binder: Var) -> InfoRef {
        if self.infos[binder.index()] == NO_INFO {
            let words = 2 + self.captures.of(binder).len();
            let pointers = 1 + self.captured_pointers(binder);
            self.infos[binder.index()] = self.table(Kind::Branches(case), words, pointers, &[]);
        }
        self.infos[binder.index()]
    }

    pub fn begin_marking(&mut self) {
        self.epoch = self.epoch.wrapping_add(1);
    }

    /// Makes each cache that has a value or has thrown a thunk again, so that none can leak.
    ///
    /// One that is being evaluated will be forgotten later, and so keeps all that its code mentions.
    pub fn forget_caches(&mut self, marked: &mut Vec<Address>) {
        for &var in &self.program.caches {
            match (self.roles[var.index()], self.values[var.index()].header()) {
                (Role::Global(binding), header)
                    if header == INDIRECTION || header == self.raised.header() =>
                {
                    self.fill(binding)
                }
                (_, header) if header & BLACK_HOLE != 0 => {
                    self.mark_code(Kind::Closure(var), marked)
                }
                _ => {}
            }
        }
    }

    /// Adds a static object to `marked`, unless this collection has reached it before.
    pub fn mark_static(&self, object: Address, marked: &mut Vec<Address>) {
        let mark = Address(object.0 - 8);
        if mark.get(0) != self.epoch as usize {
            mark.set(0, self.epoch as usize);
            marked.push(object);
        }
    }

    /// Marks the top-level objects that the code of this kind of object can still use.
    #[inline]
    pub fn mark_code(&mut self, kind: Kind, marked: &mut Vec<Address>) {
        let program = self.program;
        let mut visit = |image: &mut Self, root: ExprId| {
            if image.seen[root.index()] != image.epoch {
                image.mark_expr(root, marked);
            }
        };
        match kind {
            Kind::Closure(var) | Kind::Selector(var, ..) => visit(self, self.code(var).body),
            Kind::Branches(case) => program[case].branches().for_each(|it| visit(self, it)),
            _ => {}
        }
    }

    #[cold]
    fn mark_expr(&mut self, root: ExprId, marked: &mut Vec<Address>) {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut self.seen[id.index()], self.epoch) == self.epoch {
                continue;
            }
            let expr = &self.program[id];
            for var in expr.atoms().filter_map(Atom::var) {
                if self.is_global(var) {
                    self.mark_static(self.values[var.index()].object(), marked);
                }
            }
            pending.extend(expr.children());
            if let Expr::Jump { label, .. } = expr
                && let Role::Label(_, target) = self.roles[label.index()]
            {
                pending.push(target);
            }
        }
    }
}

/// The word for an integer. If it is big, `allocate` is asked for that many words.
pub fn integer_word(value: &IBig, info: InfoRef, allocate: impl FnOnce(usize) -> Address) -> Word {
    if let Some(small) = i64::try_from(value).ok().and_then(Word::try_small) {
        return small;
    }
    let (sign, limbs) = value.as_sign_words();
    let object = allocate(2 + limbs.len());
    object.set(0, info.header());
    object.set(1, 2 * limbs.len() + usize::from(sign == Sign::Negative));
    (limbs.iter().enumerate()).for_each(|(index, &limb)| object.set(2 + index, limb as usize));
    Word::tagged(object, tag::BOXED)
}

/// The integer that a resolved word holds, if it holds one.
pub fn word_integer(word: Word) -> Option<IBig> {
    if word.kind() != Kind::Integer {
        return None;
    }
    let sign = || Sign::from(word.field(0).0 % 2 == 1);
    let big = || {
        with_limbs(word, |limbs| {
            IBig::from_parts(sign(), UBig::from_words(limbs))
        })
    };
    Some(word.as_small().map_or_else(big, IBig::from))
}

/// Lends the magnitude of a big integer.
#[inline(always)]
pub fn with_limbs<R>(big: Word, body: impl FnOnce(&[u64]) -> R) -> R {
    let (limbs, count) = (big.object().word(2).pointer(), big.field(0).0 / 2);
    // SAFETY: `integer_word` wrote this many limbs here, and nothing changes them.
    body(unsafe { std::slice::from_raw_parts(limbs, count) })
}
