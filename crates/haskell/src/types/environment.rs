//! What is known of the global types, values and instances, and the interfaces that hold it.
//!
//! An interface is three sorted tables of separately encoded entries. An entry is decoded when it
//! is first asked for, so a module pays for what it uses and not for what it imports.

use std::collections::BTreeSet;
use std::rc::Rc;

use lamella_source::Span;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::error::Error;
use super::store::{Node, Store, Type, Variable};
use super::{Checker, Result};
use crate::name::{Global, Symbol};
use crate::symbol;
use crate::table::Table;

/// A type constructor, a synonym or a class.
#[derive(Clone, Serialize, Deserialize)]
pub struct Declared {
    /// That of a class ends in `*` too.
    pub kind: Type,
    pub parameters: Vec<Type>,
    pub shape: Shape,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Shape {
    Synonym(Type),
    Data {
        context: Vec<Type>,
        constructors: Vec<Symbol>,
    },
    Class {
        superclasses: Vec<Type>,
        /// The parameters at the first positions determine those at the second.
        dependencies: Vec<(Vec<usize>, Vec<usize>)>,
        /// Each with whether it has a default.
        methods: Vec<(Symbol, bool)>,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Value {
    pub ty: Type,
    pub role: Role,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Role {
    Variable,
    /// The first predicate of its type is its class.
    Method,
    Field {
        data: Symbol,
        /// Whether its type has an existential variable, so that it cannot be selected.
        is_hidden: bool,
    },
    Constructor(Layout),
}

/// The type of a constructor quantifies over the parameters of its data type and then over its
/// existential variables. Its context is that of the data type, and then its own.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Layout {
    pub universals: usize,
    /// How many predicates come from the data type. They must hold, but have no dictionary.
    pub demanded: usize,
    /// How many dictionaries it stores before its fields.
    pub stored: usize,
    pub strict: Vec<bool>,
    pub labels: Vec<Symbol>,
    pub family: usize,
    pub is_newtype: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Instance {
    pub class: Global,
    /// The type constructor of the last argument of its head, or `*` if that has none.
    pub subject: Global,
    /// Whether using it may leave a problem that is no smaller.
    pub is_undecidable: bool,
    /// `forall variables. context => head`
    pub ty: Type,
    /// Its module, and a name that no other instance there has.
    pub key: Global,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct InstanceId(pub usize);

/// Something that an interface holds.
trait Entry: Clone + Serialize + DeserializeOwned {
    fn types(&mut self) -> Vec<&mut Type>;
}

impl Entry for Declared {
    fn types(&mut self) -> Vec<&mut Type> {
        let own = match &mut self.shape {
            Shape::Synonym(meaning) => std::slice::from_mut(meaning),
            Shape::Data { context, .. } => context,
            Shape::Class { superclasses, .. } => superclasses,
        };
        let types = self.parameters.iter_mut().chain(own);
        types.chain([&mut self.kind]).collect()
    }
}

impl Entry for Value {
    fn types(&mut self) -> Vec<&mut Type> {
        vec![&mut self.ty]
    }
}

impl Entry for Instance {
    fn types(&mut self) -> Vec<&mut Type> {
        vec![&mut self.ty]
    }
}

fn encode<E: Entry>(store: &mut Store, entry: &E) -> Vec<u8> {
    let (mut entry, mut graph) = (entry.clone(), store.start_export());
    for ty in entry.types() {
        *ty = store.export(*ty, &mut graph);
    }
    postcard::to_allocvec(&(graph, entry)).expect("an entry can be encoded")
}

fn decode<E: Entry>(store: &mut Store, bytes: &[u8]) -> E {
    let (graph, mut entry): (Vec<Node>, E) =
        postcard::from_bytes(bytes).expect("an entry is as it was encoded");
    let imported = store.import(&graph);
    for ty in entry.types() {
        *ty = imported(*ty);
    }
    entry
}

#[derive(Default, Deserialize)]
struct Interface<'i> {
    /// The modules that it imports, directly or not.
    below: Vec<Symbol>,
    #[serde(borrow)]
    types: Table<'i>,
    #[serde(borrow)]
    values: Table<'i>,
    /// By the name of the class and that of the subject.
    #[serde(borrow)]
    instances: Table<'i>,
}

/// Gives the interface of a module that has been checked.
pub type Interfaces<'a, 'i> = &'a dyn Fn(Symbol) -> Option<&'i [u8]>;

pub struct Environment<'a, 'i> {
    pub module: Symbol,
    source: Interfaces<'a, 'i>,
    interfaces: FxHashMap<Symbol, Interface<'i>>,
    /// The modules whose instances are visible.
    below: BTreeSet<Symbol>,
    pub types: FxHashMap<Global, Rc<Declared>>,
    pub values: FxHashMap<Global, Rc<Value>>,
    pub instances: Vec<Instance>,
    /// By class and subject.
    filed: FxHashMap<(Global, Global), Vec<InstanceId>>,
    /// For the classes of which all instances have been asked for.
    by_class: FxHashMap<Global, Vec<InstanceId>>,
}

impl<'a, 'i> Environment<'a, 'i> {
    pub fn new(module: Symbol, imports: &[Symbol], source: Interfaces<'a, 'i>) -> Self {
        let mut environment = Environment {
            module,
            source,
            interfaces: FxHashMap::default(),
            below: imports.iter().copied().collect(),
            types: FxHashMap::default(),
            values: FxHashMap::default(),
            instances: Vec::new(),
            filed: FxHashMap::default(),
            by_class: FxHashMap::default(),
        };
        for &import in imports {
            let below = environment.interface(import).below.clone();
            environment.below.extend(below);
        }
        environment
    }

    fn interface(&mut self, module: Symbol) -> &Interface<'i> {
        self.interfaces.entry(module).or_insert_with(|| {
            // A library has the name of the module only by coincidence.
            let bytes = (module != self.module).then(|| (self.source)(module));
            bytes.flatten().map_or_else(Interface::default, |bytes| {
                postcard::from_bytes(bytes).expect("an interface is as it was encoded")
            })
        })
    }

    /// The visible instances of `class` whose last argument is headed by `subject`.
    pub fn candidates(
        &mut self,
        store: &mut Store,
        class: Global,
        subject: Global,
    ) -> &[InstanceId] {
        if !self.filed.contains_key(&(class, subject)) {
            let key = format!("{} {}", class.name, subject.name);
            let mut modules = self.below.clone();
            modules.insert(class.module);
            let mut found = Vec::new();
            for module in modules {
                for row in self.interface(module).instances.look_up(&key) {
                    let instance: Instance = decode(store, row);
                    if (instance.class, instance.subject) == (class, subject) {
                        found.push(InstanceId(self.instances.len()));
                        self.instances.push(instance);
                    }
                }
            }
            self.filed.insert((class, subject), found);
        }
        &self.filed[&(class, subject)]
    }

    /// All the visible instances of `class`.
    pub fn instances_of(&mut self, store: &mut Store, class: Global) -> Vec<InstanceId> {
        if !self.by_class.contains_key(&class) {
            let prefix = format!("{} ", class.name);
            self.load_instances(store, class.module, |key| {
                key.starts_with(prefix.as_bytes())
            });
            let all = (0..self.instances.len()).filter(|&i| self.instances[i].class == class);
            self.by_class.insert(class, all.map(InstanceId).collect());
        }
        self.by_class[&class].clone()
    }

    /// All the visible instances whose last argument is headed by `subject`.
    pub fn instances_for(&mut self, store: &mut Store, subject: Global) -> Vec<InstanceId> {
        let suffix = format!(" {}", subject.name);
        self.load_instances(store, subject.module, |key| {
            key.ends_with(suffix.as_bytes())
        });
        let all = (0..self.instances.len()).filter(|&i| self.instances[i].subject == subject);
        all.map(InstanceId).collect()
    }

    /// Decodes the instances, visible or in the module `also`, whose keys are `wanted`.
    fn load_instances(&mut self, store: &mut Store, also: Symbol, wanted: impl Fn(&[u8]) -> bool) {
        let mut modules = self.below.clone();
        modules.insert(also);
        for module in modules {
            let table = self.interface(module).instances;
            for (_, row) in table.rows().filter(|row| wanted(row.0)) {
                let instance: Instance = decode(store, row);
                self.candidates(store, instance.class, instance.subject);
            }
        }
    }

    /// Adds an instance, whose [`candidates`](Self::candidates) have been asked for.
    pub fn add_instance(&mut self, instance: Instance) -> InstanceId {
        let id = InstanceId(self.instances.len());
        self.instances.push(instance);
        let key = (instance.class, instance.subject);
        self.filed.entry(key).or_default().push(id);
        self.by_class
            .entry(instance.class)
            .and_modify(|all| all.push(id));
        id
    }

    /// The interface of the module: all that it defines, whether it is exported or not.
    pub fn encode(&self, store: &mut Store) -> Vec<u8> {
        fn table<'e, E: Entry + 'e>(
            store: &mut Store,
            rows: impl Iterator<Item = (String, &'e E)>,
        ) -> Vec<u8> {
            Table::encode(rows.map(|(key, e)| (key, encode(store, e))))
        }
        let own = |name: &Global| (name.module == self.module).then(|| name.name.to_string());
        let types = (self.types.iter()).filter_map(|(name, e)| Some((own(name)?, &**e)));
        let values = (self.values.iter()).filter_map(|(name, e)| Some((own(name)?, &**e)));
        let instances = (self.instances.iter())
            .filter(|instance| instance.key.module == self.module)
            .map(|e| (format!("{} {}", e.class.name, e.subject.name), e));
        let interface = (
            Vec::from_iter(&self.below),
            table(store, types),
            table(store, values),
            table(store, instances),
        );
        postcard::to_allocvec(&interface).expect("an interface can be encoded")
    }
}

impl Checker<'_, '_> {
    pub fn declared(&mut self, name: Global) -> Result<Rc<Declared>> {
        if let Some(declared) = self.environment.types.get(&name) {
            return Ok(declared.clone());
        }
        let declared = Rc::new(if name.is_built_in() {
            self.built_in_type(name)
        } else {
            let table = self.environment.interface(name.module).types;
            let row = table.look_up(&name.name.as_str()).next();
            decode(&mut self.store, row.ok_or_else(|| absent(name))?)
        });
        self.environment.types.insert(name, declared.clone());
        Ok(declared)
    }

    pub fn value(&mut self, name: Global) -> Result<Rc<Value>> {
        if let Some(value) = self.environment.values.get(&name) {
            return Ok(value.clone());
        }
        let value = Rc::new(if name.is_built_in() {
            self.built_in_constructor(name)
        } else {
            let table = self.environment.interface(name.module).values;
            let row = table.look_up(&name.name.as_str()).next();
            decode(&mut self.store, row.ok_or_else(|| absent(name))?)
        });
        self.environment.values.insert(name, value.clone());
        Ok(value)
    }

    /// The superclasses of a predicate, in the order of its dictionary.
    pub fn superclasses(&mut self, predicate: Type) -> Result<Vec<Type>> {
        let (class, _) = self.store.class_and_subject(predicate);
        let class = self.declared(class)?;
        let Shape::Class { superclasses, .. } = &class.shape else {
            unreachable!("the renamer lets only a class head a predicate")
        };
        let arguments = self.store.arguments(predicate);
        let at_arguments = |&ty| self.store.substitute(ty, &class.parameters, &arguments);
        Ok(superclasses.iter().map(at_arguments).collect())
    }

    fn built_in_type(&mut self, name: Global) -> Declared {
        let arity = match name.tuple_size() {
            Some(size) => size,
            None if name == Global::function() => 2,
            None => usize::from(name == Global::list()),
        };
        Declared {
            kind: self.store.function(&vec![Type::STAR; arity], Type::STAR),
            parameters: Vec::new(),
            shape: Shape::Data {
                context: Vec::new(),
                constructors: Vec::new(),
            },
        }
    }

    fn built_in_constructor(&mut self, name: Global) -> Value {
        let variable = Node::Variable(Variable {
            name: symbol!("a"),
            kind: Type::STAR,
            level: 0,
        });
        let universals = name.tuple_size().unwrap_or(1);
        let variables: Vec<_> = (0..universals).map(|_| self.store.add(variable)).collect();
        let (fields, result, family) = if name.tuple_size().is_some() {
            (variables.clone(), self.store.named(name, &variables), 1)
        } else {
            let list = self.store.list(variables[0]);
            let fields = (name == Global::cons()).then(|| vec![variables[0], list]);
            (fields.unwrap_or_default(), list, 2)
        };
        let body = self.store.function(&fields, result);
        Value {
            ty: self.store.forall(&variables, &[], body),
            role: Role::Constructor(Layout {
                universals,
                strict: vec![false; fields.len()],
                family,
                ..Layout::default()
            }),
        }
    }
}

fn absent(name: Global) -> lamella_source::Diagnostic {
    Error::Absent(name.module, name.name).at(Span::NONE)
}
