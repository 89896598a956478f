//! Types as a programmer writes them. Within one message, different things have different names.

use lamella_source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

use super::store::{Node, Store, Type};
use crate::name::{Global, Symbol};

/// How many nodes of one type are shown.
const BUDGET: usize = 200;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Whole,
    Top,
    LeftOfArrow,
    Argument,
}

#[derive(Default)]
pub struct Printer {
    variables: FxHashMap<Type, String>,
    taken: FxHashSet<String>,
    /// The modules of the constructors that have each name.
    modules: FxHashMap<Symbol, FxHashSet<Symbol>>,
    budget: usize,
}

impl Printer {
    /// A printer for a message that is mainly about `types`, whose rigid variables keep the names
    /// that the programmer gave them.
    pub fn new(store: &mut Store, types: &[Type]) -> Printer {
        let mut printer = Printer::default();
        for &ty in types {
            for leaf in store.leaves(ty) {
                if let Node::Variable(_) = store.node(leaf) {
                    printer.variable(store, leaf);
                }
            }
        }
        // A first pass finds the constructors that share a name.
        for &ty in types {
            printer.print(store, ty);
        }
        printer
    }

    pub fn print(&mut self, store: &mut Store, ty: Type) -> String {
        self.budget = BUDGET;
        self.at(store, ty, Position::Whole)
    }

    /// In parentheses, unless it is atomic.
    pub fn argument(&mut self, store: &mut Store, ty: Type) -> String {
        self.budget = BUDGET;
        self.at(store, ty, Position::Argument)
    }

    fn variable(&mut self, store: &Store, ty: Type) -> String {
        let name = self.variables.entry(ty).or_insert_with(|| {
            let hint = store.variable(ty).name;
            let is_free = matches!(store.node(ty), Node::Unknown(_)) && hint.as_str() == "a";
            let letters = ('b'..='e').filter(|_| is_free).map(String::from);
            let mut names = (std::iter::once(hint.to_string()).chain(letters))
                .chain((1..).map(|number| format!("{hint}{number}")));
            let name = names.find(|name| self.taken.insert(name.clone()));
            name.expect("there is no end of names")
        });
        name.clone()
    }

    fn constructor(&mut self, name: Global) -> String {
        let modules = self.modules.entry(name.name).or_default();
        modules.insert(name.module);
        match modules.len() {
            _ if name == Global::function() => "(->)".to_owned(),
            1 => name.name.to_string(),
            _ if name.module.as_str().starts_with("Lamella.") => format!("Prelude.{}", name.name),
            _ => format!("{}.{}", name.module, name.name),
        }
    }

    fn list(&mut self, store: &mut Store, types: &[Type], position: Position) -> Vec<String> {
        let each = types.iter().map(|&ty| self.at(store, ty, position));
        each.collect()
    }

    fn at(&mut self, store: &mut Store, mut head: Type, position: Position) -> String {
        if self.budget == 0 {
            return "...".to_owned();
        }
        self.budget -= 1;
        let mut arguments = Vec::new();
        loop {
            head = match store.node(head) {
                Node::Link(next) | Node::Synonym(next, _) => next,
                Node::Apply(function, argument) => {
                    arguments.push(argument);
                    function
                }
                _ => break,
            };
        }
        arguments.reverse();
        let (text, loosest) = deeper(|| self.applied(store, head, &arguments, position));
        if position > loosest {
            return format!("({text})");
        }
        text
    }

    /// The text, and the tightest position in which it needs no parentheses.
    fn applied(
        &mut self,
        store: &mut Store,
        head: Type,
        arguments: &[Type],
        position: Position,
    ) -> (String, Position) {
        let name = match (store.node(head), arguments) {
            (_, &[from, to]) if head == Type::ARROW => {
                let from = self.at(store, from, Position::LeftOfArrow);
                let to = self.at(store, to, Position::Top);
                return (format!("{from} -> {to}"), Position::Top);
            }
            (_, &[element]) if head == Type::LIST => {
                let element = self.at(store, element, Position::Top);
                return (format!("[{element}]"), Position::Argument);
            }
            (Node::Constructor(name), _) if name.tuple_size() == Some(arguments.len()) => {
                let components = self.list(store, arguments, Position::Top).join(", ");
                return (format!("({components})"), Position::Argument);
            }
            (Node::Constructor(name), _) => self.constructor(name),
            (Node::Forall(..) | Node::Given(..), _) => {
                return (self.scheme(store, head, position), Position::Top);
            }
            _ => self.variable(store, head),
        };
        if arguments.is_empty() {
            return (name, Position::Argument);
        }
        let arguments = self.list(store, arguments, Position::Argument).join(" ");
        (format!("{name} {arguments}"), Position::LeftOfArrow)
    }

    /// The outermost `forall` is left out, as it is in a signature.
    fn scheme(&mut self, store: &mut Store, ty: Type, position: Position) -> String {
        let scheme = store.scheme(ty);
        let mut text = String::new();
        if position > Position::Whole && !scheme.variables.is_empty() {
            let variables = self.list(store, &scheme.variables, Position::Top);
            text = format!("forall {}. ", variables.join(" "));
        }
        match &self.list(store, &scheme.context, Position::Top)[..] {
            [] => {}
            [predicate] => text += &format!("{predicate} => "),
            context => text += &format!("({}) => ", context.join(", ")),
        }
        text + &self.at(store, scheme.body, Position::Top)
    }
}

impl Store {
    /// A type that has a message to itself.
    pub fn show(&mut self, ty: Type) -> String {
        Printer::new(self, &[ty]).print(self, ty)
    }
}
