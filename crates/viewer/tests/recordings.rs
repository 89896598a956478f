//! Records generated programs, and tests the parts of each page against each other.

use base64::prelude::{BASE64_STANDARD, Engine};
use lamella_calculi::lambda::{self, Format};
use lamella_calculi::{Strategy, catch, typed};
use lamella_generators::{self as generators, for_some};
use lamella_source::{Source, SourceMap};
use lamella_towers::{Level, Limits, Recorder, algol, name, need, pcf, stack, value};
use lamella_viewer::{Outline, Request};
use serde_json::Value;

const PROGRAMS: u32 = 50;
const LIMITS: Limits = Limits {
    fuel: 400,
    memory: 64 << 20,
};

struct Page(String);

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

impl Page {
    fn record(text: &str, tower: &[Level], from: u64) -> Page {
        let mut sources = SourceMap::default();
        sources
            .add(Source::decode("test", text.as_bytes()))
            .unwrap();
        let mut recorder = Recorder::new(b"in", LIMITS);
        let outline = Outline::of(tower, &mut recorder, &mut |_, _| None, &|_| {}).unwrap();
        let request = Request {
            sources: &sources,
            level: tower.len() - 1,
            from,
            steps: None,
            is_haskell: false,
            memory: LIMITS.memory,
            failure: None,
        };
        let mut html = Vec::new();
        outline
            .page(tower, request, &|_| {})
            .write(&mut html)
            .unwrap();
        Page(String::from_utf8(html).unwrap())
    }

    fn part(&self, name: &str) -> Value {
        let rest = self
            .0
            .split_once(&format!("id=\"data-{name}\">"))
            .unwrap()
            .1;
        let packed = BASE64_STANDARD
            .decode(rest.split_once('<').unwrap().0)
            .unwrap();
        let json = miniz_oxide::inflate::decompress_to_vec_zlib(&packed).unwrap();
        serde_json::from_slice(&json).unwrap()
    }

    /// The name of each step's rule at a level.
    fn rules(&self, index: &Value, level: usize) -> Vec<String> {
        let chunk = self.part(&format!("chunk-{level}-0"));
        let name = |row: &Value| match row[0].as_u64() {
            Some(rule) => index["levels"][level]["rules"][rule as usize]["name"]
                .as_str()
                .unwrap(),
            None => "",
        };
        items(&chunk["rows"])
            .iter()
            .map(name)
            .map(str::to_owned)
            .collect()
    }
}

/// The chart counts what can be reached in a state. The graph has lifetimes, worked out from changes.
fn lifetimes_agree_with_the_chart(page: &Page) {
    let (index, graph) = (page.part("index"), page.part("graph"));
    let first = number(&index["levels"][number(&index["base"])]["first"]);
    let is_counted = |node: &&Value| {
        let kind = &graph["strings"][number(&node["versions"][0][1][0])];
        kind != "static" && node["origin"].is_null() != (index["hasHeap"] == true)
    };
    let lifetime = |node: &Value| number(&node["versions"][0][0])..number(&node["dies"]);
    let lifetimes: Vec<_> = items(&graph["nodes"])
        .iter()
        .filter(is_counted)
        .map(lifetime)
        .collect();
    let steps = items(&index["chart"]["steps"]).iter().map(number);
    for (sample, step) in steps.enumerate().filter(|it| it.1 >= first) {
        let series = items(&index["chart"]["series"]).iter();
        let counted: usize = series.map(|it| number(&it["counts"][sample])).sum();
        let alive = lifetimes.iter().filter(|it| it.contains(&step)).count();
        assert_eq!(alive, counted, "live objects at step {step}");
    }
}

fn check(text: &str, tower: &[Level]) -> Page {
    let [whole, late] = [0, 9].map(|from| Page::record(text, tower, from));
    for page in [&whole, &late] {
        lifetimes_agree_with_the_chart(page);
        for level in items(&page.part("index")["levels"]) {
            assert!(
                level["note"].is_null() && !items(&level["own"]).is_empty(),
                "{level}"
            );
        }
    }
    whole
}

fn term(text: &str, strategy: Strategy) -> lambda::Term {
    let mut term = lambda::parse(text).unwrap();
    term.expand_fixpoints(strategy);
    term
}

#[test]
fn terms_are_recorded_by_name_and_by_value() {
    for_some(PROGRAMS, generators::lambda::closed(), |text| {
        let [by_name, by_value] = [Strategy::Name, Strategy::Value].map(|it| term(&text, it));
        check(&text, &name::tower(&by_name, Format::Term));
        check(
            &text,
            &value::tower(&by_value, Format::Term, value::Calls::Tail),
        );
    });
}

#[test]
fn pcf_and_algol_are_recorded() {
    for_some(PROGRAMS, generators::typed::pcf(), |text| {
        check(
            &text,
            &pcf::tower(&typed::parse(&text, typed::Language::Pcf).unwrap()),
        );
    });
    for_some(PROGRAMS, generators::typed::algol(), |text| {
        check(
            &text,
            &algol::tower(&typed::parse(&text, typed::Language::Algol).unwrap()),
        );
    });
}

#[test]
fn the_one_stack_is_recorded() {
    for_some(PROGRAMS, generators::catch::program(), |text| {
        check(&text, &stack::tower(&catch::parse(&text).unwrap()));
    });
}

#[test]
fn each_big_step_rule_is_beside_the_same_rule_of_the_machine() {
    for_some(PROGRAMS, generators::stg::program(), |text| {
        let program = lamella_stg::parse(&text).unwrap();
        let page = check(&text, &need::tower(&program, need::Answer::Value));
        let index = page.part("index");
        let machine = page.rules(&index, 3);
        for alignment in items(&index["alignments"])
            .iter()
            .filter(|it| it["lower"] == 3)
        {
            let rules = page.rules(&index, number(&alignment["upper"]));
            let mut step = 0;
            // A derivation that is stuck has reported one rule more than the machine has made.
            for (rule, stride) in rules[..rules.len() - 1]
                .iter()
                .zip(items(&alignment["strides"]))
            {
                step += number(stride);
                match &**rule {
                    "App2" | "App3" => assert_eq!(machine[step], "App25"),
                    "App1" | "App3Raise" if machine[step] != *rule => assert!(number(stride) <= 1),
                    _ => assert_eq!(machine[step], *rule),
                }
            }
        }
    });
}
