//! `lamella trace`: each transition of one level, for people or as JSON.

use std::ops::Range;

use clap::builder::styling::{AnsiColor, Style};
use lamella_calculi::lambda::Format;
use lamella_source::SourceMap;
use lamella_towers::{Observer, Panel, Rule, State, Stop, World};
use serde_json::{Map, Value, json};

use super::Session;
use super::governor::{Governor, limits};
use super::replay::{Subject, replay};
use crate::arguments::{NATIVE, Trace};
use crate::failure::{Failure, Outcome};
use crate::job::Program;
use crate::specification::{self, Specification};
use crate::streams::{Streams, say, wants_colour};
use crate::system::Listener;

/// How much of what one step writes is shown. The rest is counted.
const MAX_OUTPUT: usize = 1 << 20;

pub fn trace(trace: &Trace, session: Session) -> Outcome {
    let (program, settings) = (&session.job.program, session.settings);
    let name = trace.level.as_deref();
    if name == Some(NATIVE) {
        let help = "leave out `--level` to trace the lowest machine of the program's tower";
        return Err(Failure::usage(
            "native code has no transitions to show",
            help,
        ));
    }
    let strategy = specification::strategy(program, name, settings)?;
    let format = settings.print.filter(|&it| it != Format::Nat);
    let format = format.unwrap_or(Format::Term);
    let specification = Specification::new(program, strategy, format, settings)?;
    let level = specification.level(name)?;
    if let Some(out) = &trace.html {
        let tower = &specification.tower();
        let subject = Subject {
            tower,
            level: tower.iter().take_while(|it| it.name != level.name).count(),
            is_haskell: matches!(program, Program::Haskell(_)),
            sources: session.sources,
            settings,
        };
        return replay(out, trace, subject, session.streams);
    }
    let mut page = Page {
        streams: session.streams,
        sources: session.sources,
        json: trace.json,
        colour: wants_colour(std::io::stdout()),
        held: None,
        output: Vec::new(),
        omitted: 0,
    };
    let last = (trace.steps).map_or(u64::MAX, |steps| trace.from.max(1).saturating_add(steps));
    let mut tracer = Tracer {
        governor: Governor::new(&mut page, limits(settings, u64::MAX)),
        window: trace.from..last,
        listener: Listener::default(),
    };
    let end = (level.run)(&mut tracer);
    let (outcome, steps) = (tracer.governor.outcome(end), tracer.governor.steps);
    let farewell = tracer.listener.farewell;
    if steps >= last {
        page.take_output();
    }
    page.end(outcome.is_ok(), steps)?;
    if steps >= last {
        page.streams.pause();
        say(format!("The run goes on after step {}.", last - 1));
        return outcome;
    }
    outcome.and(farewell.map_or(Ok(()), |it| it.outcome()))
}

struct Tracer<'a, 's> {
    governor: Governor<'a, Page<'s>>,
    /// The steps to show. The first state is step 0.
    window: Range<u64>,
    listener: Listener,
}

impl World for Tracer<'_, '_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.governor.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.governor.write(bytes)
    }

    fn system(&mut self, operation: i64, argument: i64) -> Result<i64, Stop> {
        self.listener.hear(operation, argument);
        Ok(-1)
    }
}

impl Observer for Tracer<'_, '_> {
    fn start(&mut self, state: &dyn State) -> Result<(), Stop> {
        let page = &mut *self.governor.world;
        if page.json || !self.window.contains(&0) {
            return Ok(());
        }
        page.text(&page.styled(Style::new().bold(), "start"), None, state)
    }

    fn step(&mut self, rule: &'static Rule, state: &dyn State) -> Result<(), Stop> {
        self.governor.step(rule, state)?;
        let (step, page) = (self.governor.steps, &mut *self.governor.world);
        if step >= self.window.end {
            return Err(Stop::Interrupted);
        }
        if step < self.window.start {
            page.take_output();
            return Ok(());
        }
        page.step(step, rule, state)
    }
}

/// Writes the trace, and gathers the program's own output to show with the step that wrote it.
struct Page<'s> {
    streams: &'s mut Streams,
    sources: &'s SourceMap,
    json: bool,
    colour: bool,
    /// The last line of JSON, which will carry the result if no step follows.
    held: Option<Value>,
    output: Vec<u8>,
    omitted: usize,
}

impl World for Page<'_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.streams.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        let kept = bytes.len().min(MAX_OUTPUT - self.output.len());
        self.output.extend(&bytes[..kept]);
        self.omitted += bytes.len() - kept;
        Ok(())
    }
}

/// Panels as indented lines, under each other.
pub fn panels_text(panels: &[Panel], style: impl Fn(&str) -> String) -> String {
    let width = panels.iter().map(|it| it.name.chars().count()).max();
    let width = width.unwrap_or_default();
    let mut text = String::new();
    for Panel { name, lines } in panels {
        let empty = lines.is_empty().then_some("(empty)");
        for (index, line) in lines.iter().map(String::as_str).chain(empty).enumerate() {
            let name = if index == 0 { name } else { "" };
            text += &format!("    {}  {line}\n", style(&format!("{name:<width$}")));
        }
    }
    text
}

pub fn panels_json(panels: &[Panel]) -> Value {
    let entries = panels
        .iter()
        .map(|it| (it.name.to_owned(), json!(it.lines)));
    entries.collect::<Map<_, _>>().into()
}

impl Page<'_> {
    fn styled(&self, style: Style, text: &str) -> String {
        let style = if self.colour { style } else { Style::new() };
        format!("{style}{text}{style:#}")
    }

    fn take_output(&mut self) -> Option<String> {
        let text = String::from_utf8_lossy(&std::mem::take(&mut self.output)).into_owned();
        match std::mem::take(&mut self.omitted) {
            0 => Some(text).filter(|text| !text.is_empty()),
            more => Some(format!("{text}… and {more} bytes more")),
        }
    }

    fn release(&mut self, next: Option<Value>) -> Result<(), Stop> {
        match std::mem::replace(&mut self.held, next) {
            Some(line) => self.streams.write(format!("{line}\n").as_bytes()),
            None => Ok(()),
        }
    }

    fn step(&mut self, step: u64, rule: &Rule, state: &dyn State) -> Result<(), Stop> {
        if !self.json {
            let name = self.styled(AnsiColor::Green.on_default().bold(), rule.name);
            let heading = match rule.label {
                "" => format!("{step}. {name}"),
                label => format!("{step}. {name} ({label})"),
            };
            return self.text(&heading, Some(rule.why), state);
        }
        let position = self.sources.position(state.focus().start);
        let line = json!({
            "step": step,
            "rule": rule.name,
            "label": Some(rule.label).filter(|it| !it.is_empty()),
            "why": rule.why,
            "file": position.map(|it| it.file),
            "line": position.map(|it| it.line),
            "column": position.map(|it| it.column),
            "state": panels_json(&state.panels()),
            "output": self.take_output(),
        });
        self.release(Some(line))
    }

    fn text(&mut self, heading: &str, why: Option<&str>, state: &dyn State) -> Result<(), Stop> {
        let place = self.sources.position(state.focus().start);
        let place = place.map(|it| format!("  {}:{}:{}", it.file, it.line, it.column));
        let place = self.styled(Style::new().dimmed(), &place.unwrap_or_default());
        let why = why.map_or(String::new(), |why| format!("  {why}\n"));
        let mut panels = state.panels();
        panels.extend(
            self.take_output()
                .map(|it| Panel::new("writes", [format!("{it:?}")])),
        );
        let panels = panels_text(&panels, |name| {
            self.styled(AnsiColor::Cyan.on_default(), name)
        });
        self.streams
            .write(format!("{heading}{place}\n{why}{panels}\n").as_bytes())
    }

    /// Shows what was written after the last step, which is the result if the run `finished`.
    fn end(&mut self, finished: bool, steps: u64) -> Outcome {
        let rest = self.take_output();
        if self.json {
            if let (Some(line), Some(rest)) = (&mut self.held, rest) {
                line["result"] = rest.into();
            }
            return self.release(None).map_err(|_| Failure::Interrupted);
        }
        if finished {
            let unit = if steps == 1 { "step" } else { "steps" };
            let heading = self.styled(
                Style::new().bold(),
                &format!("Finished after {steps} {unit}."),
            );
            self.streams.print(heading + "\n")?;
        }
        self.streams.print(rest.unwrap_or_default())
    }
}
