//! Writes lambda terms as they are produced, in prefix order, so that a normal form never has to
//! be held in memory.
//!
//! No printed binder shadows another or a free variable, so the text reads back as the same term.

use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `\f.\x.f (f x)`
    Term,
    /// `λλ1 (1 0)`
    DeBruijn,
    /// `0000011100111010`
    Blc,
    /// `2`
    Nat,
}

#[derive(Debug, thiserror::Error)]
pub enum PrintError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("the result is not a Church numeral; `--print term` shows it")]
    NotANumeral,
    #[error("the result has the free variable `{0}`, which has no binary form")]
    FreeVariable(String),
}

type Printed = Result<(), PrintError>;

/// The part of its parent that is being written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Body,
    Function,
    Argument,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Open {
    part: Part,
    parenthesised: bool,
}

/// Takes a term as a call of [`lambda`](Self::lambda), [`apply`](Self::apply),
/// [`bound`](Self::bound) or [`free`](Self::free) for each node, and ends it with a newline.
pub struct Printer<W> {
    format: Format,
    out: W,
    /// The unfinished nodes, with equal neighbours counted, so that a long list takes no room.
    open: Vec<(Open, usize)>,
    depth: usize,
    names: Names,
    applications: u64,
}

/// The names in scope.
#[derive(Default)]
struct Names {
    /// By level: the name, the length of its stem, and the stem's previous next suffix.
    bound: Vec<(String, usize, usize)>,
    taken: FxHashSet<String>,
    next_suffix: FxHashMap<String, usize>,
}

impl Names {
    fn push(&mut self, stem: &str) -> &str {
        let previous = self.next_suffix.get(stem).copied().unwrap_or(0);
        let mut suffix = previous;
        let name = loop {
            let name = match suffix {
                0 => stem.to_owned(),
                _ => format!("{stem}{suffix}"),
            };
            suffix += 1;
            if self.taken.insert(name.clone()) {
                break name;
            }
        };
        self.next_suffix.insert(stem.to_owned(), suffix);
        self.bound.push((name, stem.len(), previous));
        &self.bound[self.bound.len() - 1].0
    }

    fn pop(&mut self) {
        if let Some((mut name, stem, previous)) = self.bound.pop() {
            self.taken.remove(&name);
            name.truncate(stem);
            self.next_suffix.insert(name, previous);
        }
    }
}

impl<W: Write> Printer<W> {
    /// A printer for a term whose free variables are among those of `source`.
    pub fn new(format: Format, source: &Term, out: W) -> Printer<W> {
        let mut names = Names::default();
        (names.taken).extend(source.free.iter().map(|&var| source.name(var).to_owned()));
        Printer {
            format,
            out,
            open: Vec::new(),
            depth: 0,
            names,
            applications: 0,
        }
    }

    /// How many lambdas are open, which is the level of the next.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Roughly how many bytes the printer holds.
    pub fn memory(&self) -> usize {
        self.open.len() * size_of::<(Open, usize)>() + self.names.bound.len() * 160
    }

    /// Starts a lambda. Its variable is called `name`, or something close to that.
    pub fn lambda(&mut self, name: &str) -> Printed {
        self.start(Part::Body, self.part().is_some_and(|it| it != Part::Body))?;
        self.depth += 1;
        match self.format {
            Format::Term => write!(self.out, "\\{}.", self.names.push(name))?,
            Format::DeBruijn => self.out.write_all("λ".as_bytes())?,
            Format::Blc => self.out.write_all(b"00")?,
            Format::Nat if self.depth <= 2 => {}
            Format::Nat => return Err(PrintError::NotANumeral),
        }
        Ok(())
    }

    /// Starts an application.
    pub fn apply(&mut self) -> Printed {
        match self.format {
            Format::Blc => self.out.write_all(b"01")?,
            Format::Nat if self.depth < 2 || self.part() == Some(Part::Function) => {
                return Err(PrintError::NotANumeral);
            }
            _ => self.applications += 1,
        }
        self.start(Part::Function, self.part() == Some(Part::Argument))
    }

    /// The variable of the open lambda at `level`, counted from the outermost.
    pub fn bound(&mut self, level: usize) -> Printed {
        let index = self.depth - 1 - level;
        match self.format {
            Format::Term => self.out.write_all(self.names.bound[level].0.as_bytes())?,
            Format::DeBruijn => write!(self.out, "{index}")?,
            Format::Blc => {
                (0..=index).try_for_each(|_| self.out.write_all(b"1"))?;
                self.out.write_all(b"0")?;
            }
            Format::Nat => match (self.depth, index, self.part() == Some(Part::Function)) {
                // `\f.f` is one, up to eta.
                (1, ..) => write!(self.out, "1")?,
                (_, 0, false) => write!(self.out, "{}", self.applications)?,
                (_, 1, true) => {}
                _ => return Err(PrintError::NotANumeral),
            },
        }
        self.finish()
    }

    pub fn free(&mut self, name: &str) -> Printed {
        match self.format {
            Format::Term | Format::DeBruijn => self.out.write_all(name.as_bytes())?,
            Format::Blc => return Err(PrintError::FreeVariable(name.to_owned())),
            Format::Nat => return Err(PrintError::NotANumeral),
        }
        self.finish()
    }

    fn part(&self) -> Option<Part> {
        self.open.last().map(|(open, _)| open.part)
    }

    fn punctuate(&mut self, mark: u8) -> io::Result<()> {
        match self.format {
            Format::Term | Format::DeBruijn => self.out.write_all(&[mark]),
            Format::Blc | Format::Nat => Ok(()),
        }
    }

    fn push(&mut self, open: Open) {
        match self.open.last_mut() {
            Some((last, count)) if *last == open => *count += 1,
            _ => self.open.push((open, 1)),
        }
    }

    fn pop(&mut self) -> Option<Open> {
        let (open, count) = self.open.pop()?;
        self.open.extend((count > 1).then_some((open, count - 1)));
        Some(open)
    }

    fn start(&mut self, part: Part, parenthesised: bool) -> Printed {
        self.push(Open {
            part,
            parenthesised,
        });
        if parenthesised {
            self.punctuate(b'(')?;
        }
        Ok(())
    }

    /// After a variable: closes every node that it completes.
    fn finish(&mut self) -> Printed {
        while let Some(open) = self.pop() {
            match open.part {
                Part::Function => {
                    let part = Part::Argument;
                    self.push(Open { part, ..open });
                    return Ok(self.punctuate(b' ')?);
                }
                Part::Body => {
                    self.depth -= 1;
                    self.names.pop();
                }
                Part::Argument => {}
            }
            if open.parenthesised {
                self.punctuate(b')')?;
            }
        }
        Ok(self.out.write_all(b"\n")?)
    }
}

/// Prints a term as it stands. Its fixed points must have been expanded.
pub fn print(term: &Term, format: Format, out: impl Write) -> Printed {
    let mut printer = Printer::new(format, term, out);
    let mut levels = vec![None; term.binder_count()];
    let mut pending = vec![term.root()];
    while let Some(node) = pending.pop() {
        match term[node] {
            Node::Var(binder) => match levels[binder.index()] {
                Some(level) => printer.bound(level)?,
                None => printer.free(term.name(binder))?,
            },
            Node::Lambda(binder, body) => {
                levels[binder.index()] = Some(printer.depth());
                printer.lambda(term.name(binder))?;
                pending.push(body);
            }
            Node::Apply(function, argument) => {
                printer.apply()?;
                pending.extend([argument, function]);
            }
            Node::Fix(..) => unreachable!("fixed points are expanded before printing"),
        }
    }
    Ok(())
}
