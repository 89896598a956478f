//! Draws the time from a Haskell file to its answer, as an SVG of bars in two columns.
//!
//! It has no background, and every colour is a middle tone, so it reads on a light or a dark page.

use super::{Peer, Row, Time};

const TEXT: &str = "#737d89";
const LAMELLA: &str = r##"fill="#e0661a""##;
const BINARY: &str = r##"fill="#2f81e0""##;
const COMPILER: &str = r##"fill="#2f81e0" fill-opacity="0.45""##;
const INTERPRETER: &str = r##"fill="#8c959f" fill-opacity="0.6""##;

const COLUMN_WIDTH: f64 = 430.0;
const NAME_WIDTH: f64 = 116.0;
const LONGEST_BAR: f64 = 205.0;
const BAR_PITCH: f64 = 12.0;
const GROUP_GAP: f64 = 10.0;
const TOP: f64 = 62.0;

#[derive(Default)]
struct Picture(String);

impl Picture {
    fn text(&mut self, x: f64, y: f64, style: &str, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        self.0 += &format!("<text x=\"{x:.0}\" y=\"{y:.0}\" {style}>{text}</text>\n");
    }

    /// A bar that goes on past its end comes to a point there.
    fn bar(&mut self, x: f64, y: f64, length: f64, paint: &str, goes_on: bool) {
        let end = if goes_on { "l5 5l-5 5" } else { "v10" };
        self.0 += &format!("<path d=\"M{x:.1} {y:.0}h{length:.1}{end}H{x:.1}z\" {paint}/>\n");
    }

    /// The bars of one workload, each with its time, at `scale` pixels to the second.
    fn group(&mut self, x: f64, top: f64, scale: f64, row: &Row) {
        let binary = Time::Exactly(row.optimised.seconds);
        let bars = [
            Some((LAMELLA, Time::Exactly(row.lamella.seconds))),
            Some((COMPILER, row.time(Peer::Compile).unwrap_or(binary))),
            row.time(Peer::Runghc).map(|it| (INTERPRETER, it)),
        ];
        self.text(x - 8.0, top + 15.0, r#"text-anchor="end""#, &row.name);
        let mut y = top;
        for (paint, time) in bars.into_iter().flatten() {
            let (Time::Exactly(seconds) | Time::MoreThan(seconds)) = time else {
                continue;
            };
            let length = (seconds * scale).min(LONGEST_BAR);
            let goes_on = matches!(time, Time::MoreThan(_)) || seconds * scale > LONGEST_BAR + 1.0;
            self.bar(x, y, length, paint, goes_on);
            let (running, rest) = (row.optimised.seconds, seconds - row.optimised.seconds);
            let label = match paint == COMPILER && rest > 0.0 {
                true => format!("{running:.2} + {rest:.2} s"),
                false => time.text(),
            };
            self.text(x + length + 8.0, y + 9.0, r#"font-size="11""#, &label);
            y += BAR_PITCH;
        }
        let length = row.optimised.seconds * scale;
        self.bar(x, top + BAR_PITCH, length, BINARY, false);
    }
}

pub fn draw(rows: &[Row]) -> String {
    let has = |peer| rows.iter().any(|row| row.time(peer).is_some());
    let mut picture = Picture::default();
    let title = "From a Haskell file to its answer, in seconds";
    picture.text(4.0, 18.0, r#"font-size="16" font-weight="600""#, title);
    let legend = [
        (true, LAMELLA, "lamella, with its compiling"),
        (true, BINARY, "the binary from ghc -O2"),
        (has(Peer::Compile), COMPILER, "ghc -O2 compiling it"),
        (has(Peer::Runghc), INTERPRETER, "runghc"),
    ];
    for (index, (_, paint, name)) in legend.into_iter().filter(|it| it.0).enumerate() {
        let x = 4.0 + 225.0 * index as f64;
        picture.bar(x, 33.0, 14.0, paint, false);
        picture.text(x + 20.0, 43.0, "", name);
    }

    let longest = rows.iter().map(|row| match row.time(Peer::Compile) {
        Some(Time::Exactly(seconds)) => seconds.max(row.lamella.seconds),
        _ => row.optimised.seconds.max(row.lamella.seconds),
    });
    let scale = LONGEST_BAR / longest.fold(0.0, f64::max);
    let pitch = GROUP_GAP + BAR_PITCH * if has(Peer::Runghc) { 3.0 } else { 2.0 };
    let depth = rows.len().div_ceil(2);
    for (index, row) in rows.iter().enumerate() {
        let x = NAME_WIDTH + COLUMN_WIDTH * (index / depth) as f64;
        picture.group(x, TOP + pitch * (index % depth) as f64, scale, row);
    }
    let (width, height) = (2.0 * COLUMN_WIDTH, TOP + pitch * depth as f64);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" fill=\"{TEXT}\" font-size=\"13\" \
         font-family=\"Helvetica, Arial, sans-serif\">\n<title>{title}</title>\n{}</svg>\n",
        picture.0
    )
}
