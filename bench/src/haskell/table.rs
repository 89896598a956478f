//! The Haskell suite's tables, in Markdown. A ratio is always Lamella's figure over the peer's, so
//! less is better, and a peer that was stopped gives only a bound on it.

use super::{Peer, Row, Time};
use crate::measure::Measurement;

impl Peer {
    pub fn title(self) -> &'static str {
        match self {
            Peer::Compile => "`ghc -O2`, compile and run",
            Peer::O0 => "`ghc -O0` binary",
            Peer::Runghc => "`runghc`",
            Peer::Runhugs => "`runhugs`",
        }
    }
}

fn seconds(value: f64) -> String {
    let places = if value < 0.1 { 3 } else { 2 };
    format!("{value:.places$} s")
}

impl Time {
    pub fn text(self) -> String {
        match self {
            Time::Exactly(value) => seconds(value),
            Time::MoreThan(value) => format!("more than {:.1} s", (10.0 * value).floor() / 10.0),
            Time::Unable => "cannot run it".to_owned(),
        }
    }
}

pub fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

pub fn heading(peers: &[Peer]) -> String {
    let titles: String = peers
        .iter()
        .map(|it| format!(" {} |", it.title()))
        .collect();
    let rules = "--:|".repeat(5 + peers.len());
    format!(
        "| Workload | Lamella | `ghc -O2` binary | Ratio | Lamella's memory | The binary's |\
         {titles}\n|---|{rules}"
    )
}

pub fn row(row: &Row, peers: &[Peer]) -> String {
    let (ours, theirs) = (&row.lamella, &row.optimised);
    let times = peers.iter().filter_map(|&peer| row.time(peer));
    let times: String = times.map(|it| format!(" {} |", it.text())).collect();
    format!(
        "| `{}` | {} | {} | {:.2} | {:.0} MiB | {:.0} MiB |{times}",
        row.name,
        seconds(ours.seconds),
        seconds(theirs.seconds),
        ours.seconds / theirs.seconds,
        ours.peak_mebibytes,
        theirs.peak_mebibytes,
    )
}

struct Ratio<'r> {
    workload: &'r str,
    value: f64,
    is_bound: bool,
}

fn figure(value: f64, is_bound: bool) -> String {
    match is_bound {
        true => format!("less than {:.2}", (100.0 * value).ceil() / 100.0),
        false => format!("{value:.2}"),
    }
}

/// One line of the summary, over the workloads for which `ratio` gives a value and whether that is
/// only a bound.
fn line(title: &str, rows: &[Row], ratio: impl Fn(&Row) -> Option<(f64, bool)>) -> String {
    let ratios = rows.iter().filter_map(|row| {
        ratio(row).map(|(value, is_bound)| Ratio {
            workload: &row.name,
            value,
            is_bound,
        })
    });
    let ratios: Vec<_> = ratios.collect();
    let Some(worst) = ratios.iter().max_by(|a, b| a.value.total_cmp(&b.value)) else {
        return format!("\n| {title} | | | 0 of 0 |");
    };
    let mean = geometric_mean(ratios.iter().map(|it| it.value));
    format!(
        "\n| {title} | {} | {} (`{}`) | {} of {} |",
        figure(mean, ratios.iter().any(|it| it.is_bound)),
        figure(worst.value, worst.is_bound),
        worst.workload,
        ratios.iter().filter(|it| it.value < 1.0).count(),
        ratios.len(),
    )
}

pub fn summary(rows: &[Row], peers: &[Peer]) -> String {
    let mut text = "| Lamella's ratio to | Geometric mean | Worst | Below 1 |".to_owned();
    text += "\n|---|--:|--:|--:|";
    text += &line("`ghc -O2` binary", rows, |row| {
        Some((row.lamella.seconds / row.optimised.seconds, false))
    });
    for &peer in peers {
        text += &line(peer.title(), rows, |row| match row.time(peer)? {
            Time::Exactly(theirs) => Some((row.lamella.seconds / theirs, false)),
            Time::MoreThan(theirs) => Some((row.lamella.seconds / theirs, true)),
            Time::Unable => None,
        });
    }
    let fifty_megabytes = 50e6 / f64::from(1 << 20);
    for (title, factor, allowance) in [
        ("The `ghc -O2` binary's memory", 1.0, 0.0),
        ("Twice that memory plus 50 MB", 2.0, fifty_megabytes),
    ] {
        text += &line(title, rows, |row| {
            let theirs = factor * row.optimised.peak_mebibytes + allowance;
            Some((row.lamella.peak_mebibytes / theirs, false))
        });
    }
    text
}

/// The line for Lamella's and GHC's runs at two sizes, and the factor in each of its columns.
pub fn growth(
    name: &str,
    small: &[Measurement; 2],
    large: &[Measurement; 2],
) -> (String, [f64; 4]) {
    let time = |who: usize| (small[who].seconds, large[who].seconds, 2, "s");
    let memory = |who: usize| {
        (
            small[who].peak_mebibytes,
            large[who].peak_mebibytes,
            0,
            "MiB",
        )
    };
    let columns = [time(0), time(1), memory(0), memory(1)];
    let cells = columns.map(|(from, to, places, unit)| {
        format!("{from:.places$} to {to:.places$} {unit}, ×{:.1}", to / from)
    });
    let line = format!("| `{name}` | {} |", cells.join(" | "));
    (line, columns.map(|(from, to, ..)| to / from))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::Ending;

    fn measured(name: &str, ours: f64, theirs: f64, hugs: Time) -> Row {
        let run = |seconds| Measurement {
            ending: Ending::Finished,
            seconds,
            peak_mebibytes: 10.0,
            output_digest: 0,
            stderr: String::new(),
        };
        Row {
            name: name.to_owned(),
            lamella: run(ours),
            optimised: run(theirs),
            peers: vec![(Peer::Runhugs, hugs)],
        }
    }

    #[test]
    fn a_stopped_peer_gives_a_bound_and_an_unable_one_gives_nothing() {
        let rows = [
            measured("a", 4.0, 1.0, Time::Exactly(8.0)),
            measured("b", 1.0, 2.0, Time::MoreThan(10.0)),
            measured("c", 4.0, 1.0, Time::Unable),
        ];
        let text = summary(&rows, &[Peer::Runhugs]);
        assert!(text.contains("| `ghc -O2` binary | 2.00 | 4.00 (`c`) | 1 of 3 |"));
        assert!(text.contains("| `runhugs` | less than 0.23 | 0.50 (`a`) | 2 of 2 |"));
    }
}
