//! Bindings, at the top level or under a `let`, and the atoms that name them.

use super::{Call, Generator, Type};
use crate::choices::Choose;

impl Generator {
    /// Writes a group of bindings that may see each other, and declares them.
    pub(super) fn definitions(&mut self, size: usize) {
        match self.below(8) {
            0..=3 => {
                let of = self.word_type(2);
                let name = self.binding(&of, size);
                self.declare(&name, &of, false);
            }
            4 => {
                let result = self.word_type(1);
                self.raw_function(&result, size);
            }
            5 | 6 => {
                let result = self.word_type(1);
                self.recursive_functions(&result, size);
            }
            _ => drop(self.streams(size)),
        }
    }

    /// Writes one binding, and gives its name without declaring it.
    pub(super) fn binding(&mut self, of: &Type, size: usize) -> String {
        let arrows = of.arrows();
        let is_function = !arrows.is_empty() && (size == 0 || !self.one_in(3));
        let name = self.name(if is_function { "f" } else { "t" });
        self.write(format!("{name} = \\ "));
        self.enclosed(|this| {
            if !is_function {
                let arrow = this.pick(&["=> ", "=> ", "=> ", "-> "]);
                this.write(arrow);
                return this.expr(of, size);
            }
            let fewer = this.below(2) * this.below(arrows.len());
            let taken = &arrows[..arrows.len() - fewer];
            this.parameters(&taken.iter().map(|it| it.0.clone()).collect::<Vec<_>>());
            this.write("-> ");
            this.expr(&taken[taken.len() - 1].1, size);
        });
        name
    }

    pub(super) fn raw_function(&mut self, result: &Type, size: usize) -> Call {
        let call = self.signature("raw", result);
        self.write(format!("{} = \\", call.head));
        self.enclosed(|this| {
            this.parameters(&call.parameters);
            this.write("-> ");
            this.expr(result, size);
        });
        self.scope.calls.push(call.clone());
        call
    }

    pub(super) fn signature(&mut self, stem: &str, result: &Type) -> Call {
        Call {
            head: self.name(stem),
            parameters: self.any_types(),
            result: result.clone(),
        }
    }

    /// Functions that count their first parameter down to 0 as they call each other.
    pub(super) fn recursive_functions(&mut self, result: &Type, size: usize) -> Call {
        let group = 1 + usize::from(self.one_in(4));
        let group: Vec<_> = (0..group).map(|_| self.signature("go", result)).collect();
        let counters = [
            (Type::Integer, "-#", "#"),
            (Type::Int, "subtractInt#", "##"),
        ];
        let (counter, subtract, hashes) = self.pick(&counters);
        let counted = |call: &Call, count: &str| Call {
            head: format!("{} {count}", call.head),
            ..call.clone()
        };
        for (index, call) in group.iter().enumerate() {
            let (count, less) = (self.name("n"), self.name("n"));
            let (separator, annotation) =
                (if index > 0 { ";\n" } else { "" }, counter.annotation());
            self.write(format!("{separator}{} = \\{count}{annotation} ", call.head));
            self.enclosed(|this| {
                this.declare(&count, &counter, true);
                this.parameters(&call.parameters);
                this.write(format!("-> case {count} of {{ 0{hashes} -> "));
                this.expr(result, size / 4);
                this.write(format!(";\ndefault -> case {subtract} {count} 1{hashes} "));
                this.write(format!("of {less} -> "));
                let next = counted(&group[(index + 1) % group.len()], &less);
                this.recursive_step(next, size / 2);
                this.write(" }");
            });
        }
        let most = if self.one_in(10) { 40 } else { 5 };
        let outside = counted(&group[0], &format!("{}{hashes}", self.below(most)));
        self.scope.calls.push(outside.clone());
        outside
    }

    /// Makes the recursive call: as a tail call, under a `case`, or in a thunk.
    fn recursive_step(&mut self, next: Call, size: usize) {
        let (name, style) = (self.name("r"), self.below(3));
        if style == 0 {
            return self.call(&next, size);
        }
        let (before, after) = match style {
            1 => ("case ".to_owned(), format!(" of {name} ->\n")),
            _ => (format!("let {name} = \\ => "), " in\n".to_owned()),
        };
        self.write(before);
        self.enclosed(|this| this.call(&next, size / 2));
        self.write(after);
        self.declare(&name, &next.result, style == 1);
        if self.one_in(8) {
            self.scope.calls.push(next.clone());
        }
        self.expr(&next.result, size);
    }

    /// Streams whose tails are each other. Gives the first.
    pub(super) fn streams(&mut self, size: usize) -> String {
        let names: Vec<_> = (0..=self.below(3)).map(|_| self.name("s")).collect();
        for (index, name) in names.iter().enumerate() {
            let (arrow, tail) = (self.pick(&["->", "=>"]), self.pick(&names));
            let separator = if index > 0 { ";\n" } else { "" };
            self.write(format!("{separator}{name} = \\ {arrow} "));
            self.enclosed(|this| {
                let head = this.atom(&Type::Integer, size / 3);
                this.write(format!("Next {head} {tail}"));
            });
        }
        (names.iter()).for_each(|name| self.declare(name, &Type::Stream, false));
        names[0].clone()
    }

    /// Gives an atom, after writing whatever binds it.
    pub(super) fn atom(&mut self, of: &Type, size: usize) -> String {
        if of.is_raw() || self.one_in(6) {
            return self.value(of, size);
        }
        if let Some(known) = self.known(of, false, size) {
            return known;
        }
        self.write("let ");
        let name = self.binding(of, size);
        self.write(" in\n");
        self.declare(&name, of, false);
        name
    }

    /// Like [`atom`](Self::atom), but never a thunk.
    pub(super) fn value(&mut self, of: &Type, size: usize) -> String {
        if let Some(known) = self.known(of, true, size) {
            return known;
        }
        let name = self.name("v");
        self.write("case ");
        self.enclosed(|this| this.expr(of, size));
        self.write(format!(" of {name} ->\n"));
        self.declare(&name, of, true);
        name
    }

    /// Perhaps an atom that needs no binding.
    fn known(&mut self, of: &Type, evaluated: bool, size: usize) -> Option<String> {
        if size > 0 && self.one_in(2) {
            return None;
        }
        let (variable, literals) = (self.variable(|it| it.of == *of), of.literals());
        match variable {
            Some(variable) if literals.is_empty() || !self.one_in(5) => {
                (variable.evaluated || !evaluated).then_some(variable.name)
            }
            _ => (!literals.is_empty()).then(|| self.pick(&literals).to_owned()),
        }
    }

    /// Writes `head` applied to an atom of each type.
    pub(super) fn apply(&mut self, head: &str, types: &[Type], size: usize) {
        let each = size / types.len().max(1);
        let atoms: Vec<_> = types.iter().map(|of| self.atom(of, each)).collect();
        self.write(format!("{head} {}", atoms.join(" ")));
    }

    pub(super) fn call(&mut self, call: &Call, size: usize) {
        self.apply(&call.head, &call.parameters, size);
    }
}
