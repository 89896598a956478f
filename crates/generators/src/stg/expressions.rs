//! Expressions of a given type.

use super::{Call, Generator, Type};
use crate::choices::Choose;

/// Expressions that get stuck, one for each way.
const FAULTS: [&str; 16] = [
    "/# 1# 0#",
    "%# 18446744073709551616# 0#",
    "newArray# -1# 0#",
    "case newArray# 0# 0# of empty -> readCell# empty",
    "1# 2#",
    r"let unit = \ -> Unit in unit unit",
    r"let same = \a -> a in same 1# 2#",
    r"let one = \ => writeByte# 33# in one 2#",
    "case Unit of { Other -> 0# }",
    "case 1# of { 2# -> 0# }",
    "case Pair 1# of { Pair a b -> a; default -> 0# }",
    "case 1# of { Unit -> 0#; default -> 0# }",
    "case Unit of { 1# -> 0#; default -> 0# }",
    r"letrec loop = \ => case loop of a -> +# a 1# in loop",
    "case Unit of unit -> +# unit 1#",
    "case writeByte# 256# of default -> readCell# 0#",
];

impl Generator {
    pub(super) fn expr(&mut self, of: &Type, size: usize) {
        self.scoped(|this| match size {
            0 => this.leaf(of),
            _ => this.node(of, size - 1),
        });
    }

    fn leaf(&mut self, of: &Type) {
        if let Some(jump) = self.recent(self.scope.jumps.clone())
            && !self.one_in(3)
        {
            return self.call(&jump, 0);
        }
        match self.variable(|it| it.of == *of) {
            Some(variable) if !self.one_in(6) => self.write(variable.name),
            _ => self.introduce(of, 0),
        }
    }

    fn node(&mut self, of: &Type, size: usize) {
        match self.below(40) {
            0 if size < 8 => self.leaf(of),
            0..=4 => self.introduce(of, size),
            5..=11 => self.case(of, size),
            12..=15 => self.allocate(of, size),
            16..=18 => self.join(of, size),
            19..=21 => self.effect(of, size),
            _ if of.is_raw() => self.primitive(of, size),
            22..=25 if *of == Type::Integer => self.primitive(of, size),
            22..=30 => self.application(of, size),
            31..=33 => self.saturated_call(of, size),
            34 | 35 => self.read(of, size),
            36 | 37 => self.catch(of, size),
            _ if self.scope.guarded || self.one_in(40) => {
                self.apply("raise#", &[Type::Integer], size / 4);
            }
            _ if self.one_in(15) => {
                let fault = self.pick(&FAULTS);
                self.write(fault);
            }
            _ => self.case(of, size),
        }
    }

    /// Builds a value.
    fn introduce(&mut self, of: &Type, size: usize) {
        match of {
            Type::Integer | Type::Int | Type::Double if size > 0 => self.primitive(of, size),
            Type::Integer | Type::Int | Type::Double => {
                let literal = self.pick(&of.literals());
                self.write(literal);
            }
            Type::Cell(content) => self.new_cell(content, size),
            Type::Function(..) | Type::Stream => {
                self.write("letrec ");
                let name = match of {
                    Type::Stream => self.streams(size),
                    _ => self.binding(of, size),
                };
                self.write(format!(" in {name}"));
            }
            _ => {
                let mut constructors = of.constructors();
                if size == 0 {
                    constructors.retain(|(_, fields)| fields.len() < 5 && !fields.contains(of));
                } else if let Type::List(_) = of {
                    constructors.remove(0);
                }
                let (name, fields) = self.pick(&constructors);
                self.apply(name, &fields, size);
            }
        }
    }

    fn allocate(&mut self, of: &Type, size: usize) {
        if self.one_in(2) {
            self.write("letrec ");
            self.definitions(size / 2);
        } else {
            let mut bound = Vec::new();
            for index in 0..=self.below(3) {
                self.write(if index == 0 { "let " } else { ";\n" });
                let of = self.word_type(2);
                bound.push((self.binding(&of, size / 4), of));
            }
            (bound.iter()).for_each(|(name, of)| self.declare(name, of, false));
        }
        self.write(" in\n");
        self.expr(of, size * 2 / 3);
    }

    fn case(&mut self, of: &Type, size: usize) {
        self.write("case ");
        // Most often it takes apart, or calls, something that is in scope.
        let known = self.variable(|_| true).filter(|_| !self.one_in(3));
        let mut scrutinee = known
            .as_ref()
            .map_or_else(|| self.any_type(), |it| it.of.clone());
        let (parameters, results): (Vec<_>, Vec<_>) = scrutinee.arrows().into_iter().unzip();
        let given = parameters.len() - self.below(2) * self.below(parameters.len() + 1);
        match known {
            Some(known) => {
                self.enclosed(|this| this.apply(&known.name, &parameters[..given], size / 4));
                scrutinee = results[..given].last().cloned().unwrap_or(scrutinee);
            }
            None => self.enclosed(|this| this.expr(&scrutinee, size / 3)),
        }
        let binder = self.name("v");
        self.write(format!(" of {binder} {{\n"));
        self.declare(&binder, &scrutinee, true);
        let mut patterns = scrutinee.constructors();
        let all = patterns.len();
        patterns.retain(|_| !self.one_in(if all > 2 { 2 } else { 5 }));
        let needs_default = all == 0 || patterns.len() < all;
        if matches!(scrutinee, Type::Integer | Type::Int) {
            let literals = scrutinee.literals();
            for _ in 0..self.below(4) {
                let among = self.pick(&[3, literals.len()]);
                patterns.push((self.pick(&literals[..among]), Vec::new()));
            }
        }
        let each = size / (1 + patterns.len().div_ceil(2));
        for (pattern, fields) in patterns {
            self.write(format!("{pattern} "));
            self.scoped(|this| {
                this.parameters(&fields);
                this.write("-> ");
                this.expr(of, each);
            });
            self.write(";\n");
        }
        if needs_default || self.one_in(4) {
            self.write("default -> ");
            self.expr(of, each);
        }
        self.write(" }");
    }

    fn join(&mut self, of: &Type, size: usize) {
        let mut jump = self.signature("j", of);
        if self.one_in(4) {
            jump.parameters.clear();
        }
        self.write(format!("join# {} ", jump.head));
        self.scoped(|this| {
            this.parameters(&jump.parameters);
            this.write("= ");
            this.expr(of, size / 2);
        });
        self.write(" in\n");
        jump.head.insert_str(0, "jump# ");
        self.scope.jumps.push(jump);
        self.case(of, size / 3);
    }

    /// Applies a function, whose arity may be more or less than the number of arguments.
    fn application(&mut self, of: &Type, size: usize) {
        let reaches = |function: &Type| function.arrows().iter().position(|it| it.1 == *of);
        if let Some(known) = self.variable(|it| reaches(&it.of).is_some())
            && let Some(last) = reaches(&known.of)
        {
            let parameters: Vec<_> = known.of.arrows().into_iter().map(|it| it.0).collect();
            return self.apply(&known.name, &parameters[..=last], size);
        }
        let parameters = self.word_types(1);
        let function = self.atom(&Type::function(&parameters, of), size / 2);
        self.apply(&function, &parameters, size / 2);
    }

    fn saturated_call(&mut self, of: &Type, size: usize) {
        let known = self.scope.calls.iter().filter(|call| call.result == *of);
        let known: Option<Call> = self.recent(known.cloned().collect());
        let call = known.unwrap_or_else(|| {
            self.write("letrec ");
            let call = match self.one_in(3) {
                true => self.raw_function(of, size / 2),
                false => self.recursive_functions(of, size),
            };
            self.write(" in\n");
            call
        });
        self.call(&call, size / 3);
    }

    /// The guarded thunk stays in scope, so that the handler may evaluate it again.
    fn catch(&mut self, of: &Type, size: usize) {
        let outer = std::mem::replace(&mut self.scope.guarded, true);
        self.write("let ");
        let guarded = self.binding(of, size * 2 / 3);
        self.write(" in\n");
        self.scope.guarded = outer;
        if outer || self.one_in(6) {
            self.declare(&guarded, of, false);
        }
        let handler = Type::function(&[Type::Integer], of);
        self.apply(&format!("catch# {guarded}"), &[handler], size / 3);
    }
}
