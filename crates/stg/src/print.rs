//! Prints a program as text that parses back to the same program.
//!
//! Every variable gets a name of its own, made from its source name.

use lamella_source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Program;
use crate::parse::{is_name_character, is_variable};
use crate::syntax::*;

/// Deeper code is not indented further, or the text would grow with the square of the depth.
const MAX_INDENT: usize = 30;

pub fn print(program: &Program) -> String {
    let mut used = vec![false; program.var_count()];
    for id in program.globals.iter().flat_map(|g| program.walk(g.body)) {
        (program[id].atoms().filter_map(Atom::var)).for_each(|var| used[var.index()] = true);
    }
    let mut printer = Printer {
        program,
        used,
        names: FxHashMap::from_iter([(program.main, "main".to_owned())]),
        taken: FxHashSet::from_iter(["main".to_owned()]),
        suffixes: FxHashMap::default(),
        indent: 0,
        text: String::new(),
    };
    printer.bindings(&program.globals);
    printer.text + "\n"
}

struct Printer<'p> {
    program: &'p Program,
    used: Vec<bool>,
    names: FxHashMap<Var, String>,
    taken: FxHashSet<String>,
    /// The last suffix tried on each source name.
    suffixes: FxHashMap<Name, usize>,
    indent: usize,
    text: String,
}

impl Printer<'_> {
    fn line(&mut self) {
        self.text.push('\n');
        (self.text).extend(std::iter::repeat_n("  ", self.indent.min(MAX_INDENT)));
    }

    fn fresh_name(&mut self, source: Name) -> String {
        let mut stem = self.program[source].replace(|c| !is_name_character(c), "_");
        if !is_variable(&stem) {
            stem.insert(0, '_');
        }
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            let suffix = self.suffixes.entry(source).or_default();
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        name
    }

    fn var(&mut self, var: Var) {
        if !self.names.contains_key(&var) {
            let name = self.fresh_name(self.program[var].name);
            self.names.insert(var, name);
        }
        self.text += &self.names[&var];
    }

    /// Each parameter, with a space after it.
    fn parameters(&mut self, parameters: &[Var]) {
        for &var in parameters {
            self.var(var);
            match self.program[var].rep {
                Rep::Word => self.text += " ",
                rep => self.text += &format!(":{rep} "),
            }
        }
    }

    fn atom(&mut self, atom: Atom) {
        match atom {
            Atom::Var(var) => self.var(var),
            Atom::Literal(literal) => self.text += &self.program[literal].to_string(),
        }
    }

    fn arguments(&mut self, atoms: &[Atom]) {
        for &atom in atoms {
            self.text += " ";
            self.atom(atom);
        }
    }

    fn bindings(&mut self, bindings: &[Binding]) {
        for (index, binding) in bindings.iter().enumerate() {
            if index > 0 {
                self.text += ";";
                self.line();
            }
            self.var(binding.var);
            self.text += match binding.parameters.len() {
                0 => " = \\ ",
                _ => " = \\",
            };
            self.parameters(&binding.parameters);
            self.text += if binding.updatable { "=>" } else { "->" };
            self.nested(binding.body);
        }
    }

    fn is_leaf(&self, id: ExprId) -> bool {
        self.program[id].children().next().is_none()
    }

    /// A leaf goes on this line; anything else, indented on the next.
    fn nested(&mut self, id: ExprId) {
        self.indent += 1;
        if self.is_leaf(id) {
            self.text += " ";
        } else {
            self.line();
        }
        self.expr(id);
        self.indent -= 1;
    }

    /// Ends a `let` or `join#` whose last part was `previous`, and goes on with its body.
    fn body(&mut self, previous: Option<ExprId>, body: ExprId) {
        if previous.is_some_and(|previous| !self.is_leaf(previous)) {
            self.line();
            self.text += "in";
        } else {
            self.text += " in";
        }
        self.line();
        self.expr(body);
    }

    fn expr(&mut self, id: ExprId) {
        deeper(|| self.node(&self.program[id]));
    }

    fn node(&mut self, expr: &Expr) {
        match expr {
            Expr::Apply {
                function,
                arguments,
            } => {
                self.atom(*function);
                self.arguments(arguments);
            }
            Expr::Construct {
                constructor,
                fields,
            } => {
                self.text += self.program.constructor_name(*constructor);
                self.arguments(fields);
            }
            Expr::Primitive {
                primitive,
                operands,
            } => {
                self.text += primitive.name();
                self.arguments(operands);
            }
            Expr::Let {
                recursive,
                bindings,
                body,
            } => {
                self.text += if *recursive { "letrec " } else { "let " };
                let hanging = usize::from(bindings.len() > 1) * 2;
                self.indent += hanging;
                self.bindings(bindings);
                self.indent -= hanging;
                self.body(bindings.last().map(|binding| binding.body), *body);
            }
            Expr::Case {
                scrutinee,
                binder,
                alternatives,
                default,
            } => {
                self.text += "case";
                self.nested(*scrutinee);
                self.text += " of ";
                self.branches(*binder, alternatives, *default);
            }
            Expr::Join {
                label,
                parameters,
                target,
                body,
            } => {
                self.text += "join# ";
                self.parameters(&[*label]);
                self.parameters(parameters);
                self.text += "=";
                self.nested(*target);
                self.body(Some(*target), *body);
            }
            Expr::Jump { label, arguments } => {
                self.text += "jump# ";
                self.var(*label);
                self.arguments(arguments);
            }
        }
    }

    fn branches(&mut self, binder: Var, alternatives: &[Alternative], default: Option<ExprId>) {
        let used = self.used[binder.index()];
        if used {
            self.var(binder);
            self.text += " ";
        }
        if let ([], Some(body)) = (alternatives, default) {
            self.text += if used { "->" } else { "default ->" };
            self.line();
            return self.expr(body);
        }
        self.text += "{";
        self.indent += 1;
        for Alternative { pattern, body } in alternatives {
            self.line();
            match *pattern {
                Pattern::Constructor(it, _) => self.text += self.program.constructor_name(it),
                Pattern::Literal(literal) => self.atom(Atom::Literal(literal)),
            }
            self.text += " ";
            self.parameters(pattern.variables());
            self.text += "->";
            self.nested(*body);
            self.text += ";";
        }
        if let Some(body) = default {
            self.line();
            self.text += "default ->";
            self.nested(body);
        }
        self.indent -= 1;
        self.line();
        self.text += "}";
    }
}
