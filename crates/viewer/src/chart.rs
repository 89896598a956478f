//! Stack depth and live objects over a whole run, counted at evenly spaced steps.

use std::cmp::Reverse;

use lamella_towers::memory::{Kind, Memory, Object, Site};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::tables::{Place, Program};

/// How many sources of objects have a band of their own.
const MAX_SERIES: usize = 5;

/// How many counts a run gets: fewer, if together they would look at more than so many bytes.
const SAMPLES: (u64, u64) = (16, 240);
const BYTES_SAMPLED: u64 = 1 << 30;

/// Who an object is counted for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Owner {
    /// The expression or variable that allocated it, or had library code do so.
    Source(usize),
    /// An origin, in a program that has no text.
    Origin(usize),
    Libraries,
}

/// An origin, and the origin that it was working for.
type Source = (usize, Option<usize>);

struct Sample {
    step: u64,
    /// The greatest since the sample before.
    depth: usize,
    counts: Vec<(Source, usize)>,
}

pub struct Sampler {
    last: u64,
    intervals: u64,
    next: u64,
    depth: usize,
    samples: Vec<Sample>,
}

#[derive(Serialize)]
struct Series {
    /// The origin that it is named after. The last may be that of all others, and have none.
    origin: Option<usize>,
    /// The library's origin that has most of its objects at its peak.
    mostly: Option<usize>,
    counts: Vec<usize>,
}

#[derive(Serialize)]
pub struct Chart {
    steps: Vec<u64>,
    depths: Vec<usize>,
    series: Vec<Series>,
}

impl Sampler {
    pub fn new(last: u64, peak_memory: usize) -> Sampler {
        let affordable = BYTES_SAMPLED / peak_memory.max(1) as u64;
        Sampler {
            last,
            intervals: affordable.clamp(SAMPLES.0, SAMPLES.1).min(last).max(1),
            next: 0,
            depth: 0,
            samples: Vec::new(),
        }
    }

    /// Sees every step in turn. Returns whether it counted this one.
    pub fn see(
        &mut self,
        step: u64,
        depth: usize,
        memory: &dyn Memory,
        program: &mut Program,
    ) -> bool {
        self.depth = self.depth.max(depth);
        if step < self.next {
            return false;
        }
        let mut origin = |site| program.origin(memory, site);
        let counts = census(memory).into_iter();
        let counts =
            counts.map(|((site, cause), count)| ((origin(site), cause.map(&mut origin)), count));
        self.samples.push(Sample {
            step,
            depth: std::mem::take(&mut self.depth),
            counts: counts.collect(),
        });
        let taken = self.samples.len() as u128;
        self.next = (taken * u128::from(self.last) / u128::from(self.intervals)) as u64;
        true
    }

    pub fn chart(self, program: &Program, has_libraries: bool) -> Chart {
        let place = |origin: usize| -> Place { program.origins.items[origin].place };
        let owner = |(origin, cause): Source| match place(cause.unwrap_or(origin)) {
            Some(place) => Owner::Source(place),
            None if has_libraries => Owner::Libraries,
            None => Owner::Origin(origin),
        };
        let mut bands: FxHashMap<Owner, Vec<usize>> = FxHashMap::default();
        let mut rest = vec![0; self.samples.len()];
        for (index, sample) in self.samples.iter().enumerate() {
            for &(source, count) in &sample.counts {
                let band = bands.entry(owner(source));
                band.or_insert_with(|| vec![0; rest.len()])[index] += count;
                rest[index] += count;
            }
        }
        bands.remove(&Owner::Libraries);
        let mut bands = Vec::from_iter(bands);
        bands.sort_by_cached_key(|(owner, counts)| (Reverse(counts.iter().max().copied()), *owner));
        let mut series = Vec::new();
        for (band, counts) in bands.into_iter().take(MAX_SERIES) {
            let peak = self.samples.iter().zip(&counts).max_by_key(|it| it.1);
            let sources = peak.into_iter().flat_map(|it| &it.0.counts);
            let most = sources
                .filter(|it| owner(it.0) == band)
                .max_by_key(|it| (it.1, it.0));
            let &((origin, cause), _) = most.expect("a band has an object at its peak");
            rest.iter_mut()
                .zip(&counts)
                .for_each(|(all, own)| *all -= own);
            series.push(Series {
                origin: cause.or(Some(origin)),
                mostly: cause.and(Some(origin)),
                counts,
            });
        }
        series.extend(rest.iter().any(|&it| it > 0).then_some(Series {
            origin: None,
            mostly: None,
            counts: rest,
        }));
        Chart {
            steps: self.samples.iter().map(|it| it.step).collect(),
            depths: self.samples.iter().map(|it| it.depth).collect(),
            series,
        }
    }
}

/// How many live objects each site has for each cause. Without a heap, how many cells of the stack.
fn census(memory: &dyn Memory) -> FxHashMap<(Site, Option<Site>), usize> {
    let mut counts = FxHashMap::default();
    let mut count = |it: &Object| *counts.entry((it.site, it.cause)).or_default() += 1;
    let registers = memory.registers().into_iter();
    let mut pending: Vec<_> = registers.filter_map(|it| it.1.reference()).collect();
    for frame in memory.stacks().into_iter().flat_map(|it| it.frames) {
        match memory.has_heap() {
            true => pending.extend(frame.references()),
            false => count(&frame),
        }
    }
    let mut seen = FxHashSet::default();
    while let Some(reference) = pending.pop() {
        if seen.insert(reference.serial) {
            let object = memory.object(reference);
            if object.kind != Kind::Static {
                count(&object);
            }
            pending.extend(object.references());
        }
    }
    counts
}
