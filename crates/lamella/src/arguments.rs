//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use lamella_calculi::Strategy;
use lamella_calculi::lambda::{Format, Io};
use lamella_engine::Options;
use lamella_optimiser::Pass;
use lamella_towers::value::Calls;

use crate::interrupt;

/// Runs functional programs as native code, and on the abstract machines that define them.
///
/// `lamella FILE` is short for `lamella run FILE`.
#[derive(Parser)]
#[command(name = "lamella", version, arg_required_else_help = true, after_help = OVERVIEW)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

const OVERVIEW: &str = r"Examples:
  lamella Main.hs input.txt              run a Haskell program, with an argument
  lamella repl Main.hs                   try its definitions at a prompt
  lamella -e '(\f x.f (f x)) (\y.y)'     the normal form of a lambda term
  lamella trace --help                   the options of a command, and its examples

Exit status: 0 done; 1 the program failed or got stuck; 2 bad usage or rejected source;
3 a limit was reached; 4 two levels disagree.";

#[derive(Subcommand)]
pub enum Command {
    /// Run a program
    #[command(after_help = r"Examples:
  lamella run -i src Main.hs input.txt
  lamella run --fuel 1000000 --max-memory 256M Main.hs
  lamella run --print nat -e '(\n.n n) (\f x.f (f (f x)))'
  lamella run --lang hs -e 'main = print (2 ^ 100)'")]
    Run(Run),
    /// Enter Haskell or lambda terms at a prompt
    #[command(after_help = r"Examples:
  lamella repl
  lamella repl Main.hs
  lamella repl --lang lam --print nat
  echo 'product [1 .. 20]' | lamella repl")]
    Repl(Repl),
    /// Run every level together, and test each refinement at each step
    #[command(after_help = r"Examples:
  lamella check Main.hs
  lamella check --json --strategy value -e '(\x.x x) (\y.y)'")]
    Check(Report),
    /// Show each transition of a level
    #[command(after_help = r"Examples:
  lamella trace --level krivine -e '(\x.x x) (\y.y)'
  lamella trace --from 100 --steps 20 Main.hs
  lamella trace --html run.html Main.hs")]
    Trace(Trace),
    /// Run a .lam or .pcf program by value, by name and by need
    #[command(after_help = r"Examples:
  lamella compare --fuel 1000 -e '(\x y.y) ((\x.x x) (\x.x x))'")]
    Compare(Report),
    /// Print the code of a level
    #[command(after_help = r"Examples:
  lamella compile Main.hs
  lamella compile --level source --print blc -e '\f x.f (f x)'")]
    Compile(Compile),
    /// Write a Coq certificate of a program's result
    #[command(after_help = r"Examples:
  lamella certify -o proof -e '(\x.x x) (\y.y)'")]
    Certify(Certify),
    /// Print a script that completes these commands in a shell
    #[command(after_help = r"Examples:
  lamella completions bash > ~/.local/share/bash-completion/completions/lamella
  lamella completions fish > ~/.config/fish/completions/lamella.fish")]
    Completions { shell: Shell },
}

#[derive(Args, Clone)]
pub struct Repl {
    #[command(flatten)]
    pub settings: Settings,
    /// A .hs, .lhs or .lam file to load
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub settings: Settings,
    /// `native`, or a level of the program's tower
    #[arg(long, default_value = NATIVE)]
    pub level: String,
    /// Show time by phase, allocation, collections and peak memory on standard error
    #[arg(long)]
    pub stats: bool,
    /// The program, and then its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub words: Vec<OsString>,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub settings: Settings,
    /// Write one JSON object
    #[arg(long)]
    pub json: bool,
    /// The program
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub settings: Settings,
    /// A level of the program's tower [default: the lowest]
    #[arg(long)]
    pub level: Option<String>,
    /// Write a line of JSON for each transition
    #[arg(long)]
    pub json: bool,
    /// Write a page that replays the run in a browser
    #[arg(long, value_name = "OUT", conflicts_with = "json")]
    pub html: Option<PathBuf>,
    /// The first step to show
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub from: u64,
    /// Show only this many steps [default: all, or 100000 with --html]
    #[arg(long, value_name = "N")]
    pub steps: Option<u64>,
    /// The program
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Compile {
    #[command(flatten)]
    pub settings: Settings,
    /// `native` for STG, a level of the program's tower, or `source` for a lambda term as it stands
    #[arg(long, default_value = NATIVE)]
    pub level: String,
    /// The program
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Certify {
    #[command(flatten)]
    pub settings: Settings,
    /// The folder for Certificate.v, the theories that it needs, and a Makefile
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Run Coq on the certificate too
    #[arg(long)]
    pub check: bool,
    /// The program
    pub file: Option<PathBuf>,
}

/// The level that is the engine.
pub const NATIVE: &str = "native";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Language {
    Lam,
    Blc,
    Blc8,
    Stg,
    Pcf,
    Ia,
    Catch,
    Hs,
    Lhs,
}

pub const STRATEGIES: [(&str, Strategy); 3] = [
    ("value", Strategy::Value),
    ("name", Strategy::Name),
    ("need", Strategy::Need),
];

const FORMATS: [(&str, Format); 4] = [
    ("term", Format::Term),
    ("de-bruijn", Format::DeBruijn),
    ("blc", Format::Blc),
    ("nat", Format::Nat),
];

/// What every command accepts.
#[derive(Args, Clone, Default)]
pub struct Settings {
    /// Run TEXT instead of a file; it is a lambda term unless --lang says otherwise
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// The language, whatever the file's name
    #[arg(long, ignore_case = true)]
    pub lang: Option<Language>,
    /// A folder to look for Haskell modules in, after the current one
    #[arg(short = 'i', value_name = "DIR", value_delimiter = ':')]
    pub folders: Vec<PathBuf>,
    /// When arguments are evaluated, in .lam, .blc and .pcf [default: need]
    #[arg(long, value_parser = one_of(&STRATEGIES))]
    pub strategy: Option<Strategy>,
    /// How a lambda term's result is shown [default: term]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(&FORMATS))]
    pub print: Option<Format>,
    /// Stop at the weak normal form, as the towers do
    #[arg(long)]
    pub weak: bool,
    /// Run a lambda term as a filter, by the conventions of Binary Lambda Calculus
    #[arg(long, value_name = "UNIT", conflicts_with_all = ["print", "weak"])]
    #[arg(value_parser = one_of(&[("bits", Io::Bits), ("bytes", Io::Bytes)]))]
    pub io: Option<Io>,
    /// Stop after N steps
    #[arg(long, value_name = "N")]
    pub fuel: Option<u64>,
    /// Stop when the stack and heap need more than SIZE, such as 512M
    /// [default: 4G, or half the machine's memory if that is less]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<usize>,
    /// On the call-by-value machines, push a frame for a tail call too, as the paper does
    #[arg(long)]
    pub no_tail_calls: bool,
    /// Skip the optimiser
    #[arg(long, alias = "no-optimize", help_heading = TESTING)]
    pub no_optimise: bool,
    /// Leave out a pass of the optimiser
    #[arg(long, value_name = "PASS", value_parser = one_of(&Pass::OPTIONAL), help_heading = TESTING)]
    pub without: Vec<Pass>,
    /// Collect after every allocation
    #[arg(long, help_heading = TESTING)]
    pub gc_stress: bool,
    /// Interpret a closure's code N times before compiling it [default: 1000]
    #[arg(long, value_name = "N", help_heading = TESTING)]
    pub compile_after: Option<u32>,
}

const TESTING: &str = "Testing the engine";

impl Settings {
    pub fn max_memory(&self) -> usize {
        let half = || lamella_engine::physical_memory().map_or(usize::MAX, |all| all / 2);
        self.max_memory.unwrap_or_else(|| half().min(4 << 30))
    }

    /// Where Haskell modules are looked for: the current folder, and those of `-i`.
    pub fn search(&self) -> Vec<PathBuf> {
        [&[PathBuf::new()], &*self.folders].concat()
    }

    pub fn calls(&self) -> Calls {
        match self.no_tail_calls {
            true => Calls::Paper,
            false => Calls::Tail,
        }
    }

    pub fn engine(&self) -> Options {
        Options {
            // The engine looks for an interrupt only where it counts fuel.
            fuel: self.fuel.or(interrupt::flag().map(|_| u64::MAX)),
            interrupt: interrupt::flag(),
            max_memory: self.max_memory(),
            compile_after: self.compile_after.unwrap_or(Options::COMPILE_AFTER),
            stress: self.gc_stress,
        }
    }
}

fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|name| {
        let choice = choices.iter().find(|choice| choice.0 == name);
        choice.map(|choice| choice.1).ok_or("unknown choice")
    })
}

fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B'));
    let mut prefixes = ["", "K", "M", "G", "T"].into_iter();
    let power = prefixes.position(|it| it == prefix.unwrap_or(unit));
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as usize)
        }
        _ => Err("expected a size such as 512M or 2G"),
    }
}

/// The script for a shell, which knows that `run` may be left out.
pub fn completions(shell: Shell) -> Vec<u8> {
    let mut command = Run::augment_args(CommandLine::command());
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "lamella", &mut script);
    script
}

/// Reads the process's arguments, or exits with a message about them.
pub fn parse() -> Command {
    let mut words: Vec<_> = std::env::args_os().collect();
    let is_command = |word: &OsString| {
        ["help", "-h", "--help", "-V", "--version"]
            .iter()
            .any(|it| word == it)
            || CommandLine::command().find_subcommand(word).is_some()
    };
    if words.get(1).is_some_and(|word| !is_command(word)) {
        words.insert(1, "run".into());
    }
    CommandLine::parse_from(words).command
}
