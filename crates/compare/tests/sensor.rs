//! The sensor's question: its figures, its treemap, one automaton, and what a change adds.

mod support;

use acscope_compare::choices::{ADD_RULE, AUTOMATON, CAP, OFF, SENSOR_OPTIONS, TRAFFIC};
use acscope_compare::section::{Block, Deed};
use acscope_compare::{Choices, CompareError, Question, Section, Study, export};
use acscope_engines::{Settings, design};
use acscope_figures::chart::{Chart, Treemap};
use acscope_figures::shape::Action;
use percent_encoding::percent_decode_str;
use serde_json::json;
use std::collections::BTreeMap;
use support::{ask, column, read, section, words};

const RULES: &str = r#"
alert tcp any any -> any 80 ( content:"alpha",nocase; service:ftp; flow:to_server; sid:1; )
alert tcp any any -> any 80 ( msg:"<b>two</b>"; content:"ALPS|00|"; content:"z"; sid:2; )
alert tcp any any -> any any ( content:"any"; sid:3; )
alert udp any any -> any 53 ( dsize:>9; sid:4; )
alert udp any any -> any 53 ( content:"long",depth 2; sid:5; )
"#;
const PORT_80: &str = "tcp pkt_data to port 80";

fn treemap(section: &Section) -> &Treemap {
    let mut charts = section
        .blocks
        .iter()
        .filter_map(|block| if let Block::Charts(charts) = block { Some(&charts[0].1) } else { None });
    let Some(Chart::Treemap(treemap)) = charts.next() else { panic!("no treemap") };
    treemap
}

#[test]
fn the_totals_the_groups_the_layouts_and_the_treemap_agree() {
    let section = section(&read(RULES), Question::Sensor, &[]);
    let answer = export::json(&section);
    let memory = answer["totals"][0]["memory"].as_u64().unwrap();
    let totals = json!([{"memory": memory, "instances": 3, "patterns": 4, "pattern_characters": 21, "states": 18, "match_states": 4}]);
    assert_eq!(answer["totals"], totals);
    assert_eq!(column(&answer["groups"], "traffic"), json!(["tcp to port 80", "ftp to server", "tcp any port"]));
    let groups = answer["groups"].as_array().unwrap().iter();
    assert_eq!(groups.map(|group| group["total_bytes"].as_u64().unwrap()).sum::<u64>(), memory);
    assert_eq!(
        (&answer["layouts"][0]["total_bytes"], &answer["layouts"][0]["shared_bytes"]),
        (&json!(memory), &json!(memory))
    );
    assert_eq!(treemap(&section).tiles.iter().map(|tile| tile.value).sum::<f64>(), memory as f64);
    assert_eq!(column(&answer["refused"], "where"), json!(["input, line 6"]));
    assert!(column(&answer["summary"], "line").as_array().unwrap().contains(&json!("               num states: 18")));
}

#[test]
fn a_click_on_the_treemap_lists_the_rules_and_links_to_that_very_automaton() {
    let parsed = read(RULES);
    let zoomed = section(&parsed, Question::Sensor, &[(TRAFFIC, "tcp")]);
    let [payload] = &treemap(&zoomed).tiles[..] else { panic!("tcp has one buffer") };
    assert_eq!(payload.parts[0].action, Some(Action::Set { name: AUTOMATON.parameter(), value: PORT_80.into() }));

    let chosen = section(&parsed, Question::Sensor, &[(AUTOMATON, PORT_80)]);
    let answer = export::json(&chosen);
    assert_eq!(column(&answer["automaton"], "fast_pattern"), json!(["ALPHA", "ALPS|00|"]));
    assert!(!export::html(std::slice::from_ref(&chosen)).contains("<b>two"));
    let buttons =
        chosen.blocks.iter().find_map(|block| if let Block::Buttons(buttons) = block { Some(buttons) } else { None });
    let Deed::Apply(link) = &buttons.unwrap()[0].deed else { panic!("the first button is the link") };
    let pairs = link.split('&').filter_map(|pair| pair.split_once('='));
    let link: BTreeMap<_, _> =
        pairs.map(|(name, value)| (name, percent_decode_str(value).decode_utf8().unwrap())).collect();
    let engine =
        design(&link["design"]).unwrap().build(&read(&link["keywords"]).keywords, &Settings::default()).unwrap();
    assert_eq!(json!(engine.ledger().tables[0].rows), answer["groups"][0]["states"]);
}

#[test]
fn one_more_rule_or_an_option_adds_the_difference_of_two_answers() {
    let parsed = read(RULES);
    let memory = |answer: &serde_json::Value| answer["totals"][0]["memory"].as_i64().unwrap();
    let before = ask(&parsed, Question::Sensor, &[]);
    let rule = r#"alert tcp any any -> any 80 ( content:"alpine"; sid:9; )"#;
    let added = ask(&parsed, Question::Sensor, &[(ADD_RULE, rule)]);
    assert_eq!(column(&added["change"], "automaton"), json!(["in all", PORT_80]));
    assert_eq!(
        (&added["change"][0]["states"], &added["change"][0]["total_bytes"]),
        (&json!(3), &json!(memory(&added) - memory(&before)))
    );
    assert_eq!(memory(&added), memory(&ask(&read(&format!("{RULES}{rule}")), Question::Sensor, &[])));

    let joined = ask(&parsed, Question::Sensor, &[(SENSOR_OPTIONS, "split_any_any=false; mpm-algo=ac-ks")]);
    assert_eq!(joined["change"][0]["patterns"], 1);
    let refused = ask(&parsed, Question::Sensor, &[(ADD_RULE, "alert tcp any any -> any 80 (oops; sid:9;)")]);
    assert!(
        refused["notes"].to_string().contains("does not load the added rule") && memory(&refused) == memory(&before)
    );
    let bad = Choices::default().with(&SENSOR_OPTIONS, "search_method=quick");
    assert!(matches!(Study::default().work_on(&parsed, Question::Sensor, &bad), Err(CompareError::SensorOption(_))));
}

#[test]
fn the_filters_and_the_cap_reach_the_sensor() {
    let answer = ask(&read(RULES), Question::Sensor, &[(OFF, "1:1"), (CAP, "2")]);
    assert_eq!((&answer["totals"][0]["instances"], &answer["totals"][0]["states"]), (&json!(2), &json!(6)));
}

#[test]
fn many_automata_are_measured_in_slices_and_remembered() {
    let rule = |(sid, word)| format!("alert tcp any any -> any {sid} ( content:\"{word}\",nocase; sid:{sid}; )\n");
    let parsed = read(&(1..).zip(words(600)).map(rule).collect::<String>());
    let (mut study, choices) = (Study::default(), Choices::default());
    let mut shares = Vec::new();
    study.answer(&parsed, Question::Sensor, &choices, &mut |share| shares.push(share)).unwrap();
    assert!(shares.len() > 2 && shares.is_sorted(), "{shares:?}");
    let chosen = choices.with(&AUTOMATON, "tcp pkt_data to port 7");
    assert_eq!(study.answer_so_far(&parsed, Question::Sensor, &chosen).unwrap().progress, None);
}
