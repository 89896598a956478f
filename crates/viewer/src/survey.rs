//! The run with its memory: every step of the window, and a single state wherever else the chart
//! has a count.

use lamella_source::Span;
use lamella_towers::memory::{Event, Memory, Surveyor};
use lamella_towers::{Level, Rule, State, Stop, World};
use serde::Serialize;

use crate::chart::Sampler;
use crate::focus::{Focus, Texts};
use crate::graph::{Budget, Graph};
use crate::tables::{Program, pack};
use crate::track::{Sight, Track};
use crate::{Outline, Progress, Task};

const WINDOW: Budget = Budget {
    objects: 100_000,
    frames: 50_000,
};
const SNAPSHOT: Budget = Budget {
    objects: 120,
    frames: 40,
};

/// Consecutive states, with their memory.
pub struct Stretch {
    pub track: Track,
    pub graph: Graph,
}

#[derive(Serialize)]
struct Snapshot<'a> {
    chunk: &'a str,
    graph: &'a Graph,
}

pub struct Survey<'a, 's> {
    level: &'a Level<'a>,
    program: &'a mut Program<'s>,
    progress: Progress<'a>,
    input: &'a [u8],
    step: u64,
    last: u64,
    window: (u64, u64),
    texts: Texts,
    pub stretch: Stretch,
    pub sampler: Sampler,
    /// Each with its step, packed.
    pub snapshots: Vec<(u64, String)>,
    pub stacks: Vec<&'static str>,
    pub has_heap: bool,
    /// What raised the last exception.
    pub raised: Span,
}

impl Stretch {
    fn new(level: &Level, budget: Budget) -> Stretch {
        let (track, graph) = (Track::new(level), Graph::new(budget));
        Stretch { track, graph }
    }

    fn close(&mut self, last: u64) {
        self.track.close();
        self.graph.close(last);
    }
}

impl<'a, 's> Survey<'a, 's> {
    /// Repeats the run of `outline`. `window` is its first and last step.
    pub fn run(
        outline: &'a Outline,
        level: &'a Level<'a>,
        window: (u64, u64),
        program: &'a mut Program<'s>,
        progress: Progress<'a>,
    ) -> Survey<'a, 's> {
        let mut survey = Survey {
            level,
            program,
            progress,
            input: &outline.input,
            step: 0,
            last: outline.steps,
            window,
            texts: Texts::default(),
            stretch: Stretch::new(level, WINDOW),
            sampler: Sampler::new(outline.steps, outline.peak_memory),
            snapshots: Vec::new(),
            stacks: Vec::new(),
            has_heap: true,
            raised: Span::NONE,
        };
        let run = level.survey.as_ref().expect("a tower that starts has one");
        // It is interrupted at the outline's last step, which knows how the run ends.
        _ = run(&mut survey);
        survey.stretch.close(window.1);
        survey
    }

    fn sight(
        &mut self,
        rule: Option<&'static Rule>,
        state: &dyn State,
        Focus { span, is_own }: Focus,
    ) -> Sight {
        let mut panels = state.brief();
        panels.retain(|it| !self.stacks.contains(&it.name));
        Sight {
            rule,
            place: self.program.place(span),
            is_own,
            nesting: state.nesting(),
            panels,
            roots: None,
        }
    }
}

impl Surveyor for Survey<'_, '_> {
    fn see(
        &mut self,
        rule: Option<&'static Rule>,
        state: &dyn State,
        memory: &dyn Memory,
    ) -> Result<(), Stop> {
        let step = self.step;
        if step == 0 {
            self.stacks = memory.stacks().iter().map(|it| it.name).collect();
            self.has_heap = memory.has_heap();
        }
        let focus = self.texts.focus(state, memory, self.program);
        if let Event::Raise = memory.event() {
            self.raised = memory.cause();
        }
        let is_sampled = (self.sampler).see(step, state.cost().depth, memory, self.program);
        if (self.window.0..=self.window.1).contains(&step) {
            let sight = self.sight(rule, state, focus);
            let roots = Some(self.stretch.graph.add(step, memory, self.program));
            self.stretch.track.add(step, Sight { roots, ..sight });
        } else if is_sampled {
            let (mut alone, sight) = (
                Stretch::new(self.level, SNAPSHOT),
                self.sight(rule, state, focus),
            );
            let roots = Some(alone.graph.add(step, memory, self.program));
            alone.track.add(step, Sight { roots, ..sight });
            alone.close(step);
            let (chunk, graph) = (&alone.track.chunks[0], &alone.graph);
            self.snapshots
                .push((step, pack(&Snapshot { chunk, graph })));
        }
        let task = Task {
            verb: "Measuring",
            level: self.level.name,
            step,
            last: Some(self.last),
        };
        task.report(self.progress);
        self.step += 1;
        (step < self.last).then_some(()).ok_or(Stop::Interrupted)
    }
}

impl World for Survey<'_, '_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.texts.has_read = true;
        Ok(self.input.split_off_first().copied())
    }

    fn write(&mut self, _: &[u8]) -> Result<(), Stop> {
        Ok(())
    }
}
