//! Puts the recordings and the page's own files together, as one file that needs no other.

use std::io::{self, Write};

use lamella_towers::{Level, Limits, Trial};
use serde::Serialize;

use crate::chart::Chart;
use crate::levels::{Alignment, Levels};
use crate::survey::Survey;
use crate::tables::{Place, Program, pack};
use crate::track::Track;
use crate::{MAX_STEPS, Outline, Progress, Request, USUAL_STEPS};

/// The other levels are cut short when all the steps and objects take this many bytes a step.
const BYTES_PER_STEP: u64 = 170;

const TEMPLATE: &str = include_str!("../page/page.html");
const STYLE: &str = include_str!("../page/page.css");

/// Each module stands after those that it imports.
const MODULES: [&str; 11] = [
    include_str!("../page/dom.js"),
    include_str!("../page/wording.js"),
    include_str!("../page/memory.js"),
    include_str!("../page/recording.js"),
    include_str!("../page/source.js"),
    include_str!("../page/layout.js"),
    include_str!("../page/heap.js"),
    include_str!("../page/stack.js"),
    include_str!("../page/state.js"),
    include_str!("../page/chart.js"),
    include_str!("../page/main.js"),
];

#[derive(Serialize)]
struct Figure {
    name: &'static str,
    label: &'static str,
    why: &'static str,
    lines: Vec<&'static str>,
}

#[derive(Serialize)]
struct Recorded {
    name: &'static str,
    rules: Vec<Figure>,
    note: Option<String>,
    #[serde(flatten)]
    track: Track,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Index<'a> {
    #[serde(flatten)]
    program: &'a Program<'a>,
    is_haskell: bool,
    levels: &'a [Recorded],
    alignments: Vec<Alignment>,
    /// The level that the page opens at, and the one that has the memory.
    level: usize,
    base: usize,
    /// How many steps the whole run takes at that level.
    total: u64,
    stacks: Vec<&'static str>,
    has_heap: bool,
    chart: Chart,
    snapshots: Vec<u64>,
    output: &'a [u8],
    writes: &'a [(u64, usize)],
    omitted: u64,
    failure: Option<(String, Place)>,
}

pub struct Page {
    /// The level whose steps are counted here, and how many the whole run takes.
    pub level: &'static str,
    pub steps: u64,
    /// The first and the last of those that the page holds.
    pub window: (u64, u64),
    /// Packed data, each part with the name that the page knows it by.
    parts: Vec<(String, String)>,
}

impl Recorded {
    fn new(level: &Level) -> Recorded {
        let rules = level.rules.iter().map(|rule| Figure {
            name: rule.name,
            label: rule.label,
            why: rule.why,
            lines: level.figure(rule),
        });
        Recorded {
            name: level.name,
            rules: rules.collect(),
            note: Some("It is not recorded here.".to_owned()),
            track: Track::new(level),
        }
    }
}

impl Outline {
    /// Records the run of `tower` that this is the outline of.
    pub fn page(&self, tower: &[Level], request: Request, progress: Progress) -> Page {
        let (fuel, memory, base) = (u64::MAX, request.memory, self.level);
        let trial = Trial::new(&self.input, Limits { fuel, memory });
        let levels = Levels {
            tower,
            trial,
            progress,
        };
        let steps = request.steps.unwrap_or(USUAL_STEPS).min(MAX_STEPS);
        let last = (request.from.max(1).saturating_add(steps) - 1).max(request.from);
        let [first, last] = levels.translate(request.level, base, [request.from, last], self.steps);
        let window = (first, last.min(first.saturating_add(MAX_STEPS)));

        let mut program = Program::new(request.sources);
        let Survey {
            stretch,
            sampler,
            snapshots,
            stacks,
            has_heap,
            raised,
            ..
        } = Survey::run(self, &tower[base], window, &mut program, progress);
        let mut recorded: Vec<_> = tower.iter().map(Recorded::new).collect();
        (recorded[base].track, recorded[base].note) = (stretch.track, None);
        let (mut alignments, graph) = (Vec::new(), pack(&stretch.graph));
        let room = BYTES_PER_STEP * (window.1 - window.0).max(USUAL_STEPS);
        let room = (room as usize).saturating_sub(graph.len() + recorded[base].track.bytes());
        let room = room / (tower.len() - 1);
        for level in (0..base).rev().chain(base + 1..tower.len()) {
            if let Some((pair, side)) = levels.towards(level, base)
                && let Some(known) = recorded[pair.level(side.other())].track.window()
            {
                let companion = levels.follow(pair, side, known, room, &mut program);
                (recorded[level].track, recorded[level].note) = (companion.track, companion.note);
                alignments.push(companion.alignment);
            }
        }

        let failure = request
            .failure
            .map(|(why, span)| (why, program.place(span.unwrap_or(raised))));
        let index = Index {
            chart: sampler.chart(&program, request.is_haskell),
            program: &program,
            is_haskell: request.is_haskell,
            levels: &recorded,
            alignments,
            level: request.level,
            base,
            total: self.steps,
            stacks,
            has_heap,
            snapshots: snapshots.iter().map(|it| it.0).collect(),
            output: &self.output,
            writes: &self.writes,
            omitted: self.omitted,
            failure,
        };
        let mut parts = vec![
            ("index".to_owned(), pack(&index)),
            ("graph".to_owned(), graph),
        ];
        for (level, it) in recorded.into_iter().enumerate() {
            let chunks = it.track.chunks.into_iter().enumerate();
            parts.extend(chunks.map(|(chunk, data)| (format!("chunk-{level}-{chunk}"), data)));
        }
        parts
            .extend((snapshots.into_iter()).map(|(step, data)| (format!("snapshot-{step}"), data)));
        Page {
            level: tower[base].name,
            steps: self.steps,
            window,
            parts,
        }
    }
}

impl Page {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for line in TEMPLATE.lines() {
            match line.trim() {
                "<!-- style -->" => writeln!(out, "<style>\n{STYLE}</style>")?,
                "<!-- data -->" => {
                    for (name, data) in &self.parts {
                        writeln!(
                            out,
                            r#"<script type="text/plain" id="data-{name}">{data}</script>"#
                        )?;
                    }
                }
                "<!-- script -->" => {
                    writeln!(out, "<script type=\"module\">\n{}</script>", script())?
                }
                _ => writeln!(out, "{line}")?,
            }
        }
        Ok(())
    }
}

/// The modules as one. No two declare the same name, and an import takes one line.
fn script() -> String {
    let lines = MODULES
        .iter()
        .flat_map(|module| module.split_inclusive('\n'));
    let lines = lines.filter(|line| !line.starts_with("import "));
    lines
        .map(|line| line.strip_prefix("export ").unwrap_or(line))
        .collect()
}
