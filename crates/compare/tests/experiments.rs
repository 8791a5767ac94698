//! Sweeps and groupings of one's own, the frontier, and Split-AC's blocks.

mod support;

use acscope_compare::choices::{DESIGN, GROUPS, PLOT, VARY};
use acscope_compare::section::{Block, Deed};
use acscope_compare::{Choice, Choices, Question, Study, export};
use acscope_engines::comparable_designs;
use acscope_figures::chart::{Chart, Lines};
use serde_json::json;
use std::sync::atomic::{AtomicU64, Ordering};
use support::{ask, column, ledger, read, section, words};

fn lines(blocks: &[Block]) -> &Lines {
    let first = blocks.iter().find_map(|block| if let Block::Charts(charts) = block { charts.first() } else { None });
    let Some((_, Chart::Lines(lines))) = first else { panic!("the first chart has lines") };
    lines
}

fn refusal(question: Question, chosen: &[(Choice, &str)]) -> String {
    let choices = chosen.iter().fold(Choices::default(), |choices, (choice, value)| choices.with(choice, value));
    Study::default().answer(&read("he\nshe\nhis"), question, &choices, &mut |_| {}).unwrap_err().to_string()
}

#[test]
fn every_point_of_a_sweep_has_its_own_engines_ledger() {
    let parsed = read(&words(60).join("\n"));
    let answer = ask(&parsed, Question::Experiment, &[(VARY, "max-states = 8..32*2, all; threshold=0..0.3+0.1")]);
    let points = answer["points"].as_array().unwrap();
    assert_eq!(
        column(&answer["points"], "max_states").as_array().unwrap()[..5],
        [json!(8), json!(16), json!(32), json!("all"), json!(8)]
    );
    assert_eq!((points.len(), &points[15]["threshold"]), (16, &json!(0.3)));
    for point in points {
        let settings = format!("max-states={} threshold={}", point["max_states"], point["threshold"]).replace('"', "");
        let ledger = ledger("split-ac", &settings, &parsed.keywords);
        assert_eq!([&point["total_bits"], &point["machines"]], [ledger.total_bits(), ledger.machines]);
        assert!(ledger.tables.iter().all(|table| point[table.name.to_lowercase().replace(' ', "_")] == table.bits));
        assert!(point["blocks"].as_u64() >= Some(ledger.machines));
    }
}

#[test]
fn the_papers_points_lie_over_the_lines_with_their_settings() {
    let blocks =
        section(&read("he\nshe"), Question::Experiment, &[(VARY, "max-states=16,64; threshold=0.2,0.010")]).blocks;
    let [_, _, paper] = &lines(&blocks).series[..] else { panic!("only the second line has the paper's points") };
    let points: Vec<_> = paper.dots.iter().map(|dot| (dot.x, dot.y)).collect();
    assert_eq!((paper.overlays, points), (Some(1), vec![(32.0, 243.0), (128.0, 264.0)]));
}

#[test]
fn a_sweep_that_makes_no_sense_says_why() {
    for (chosen, expected) in [
        (&[(VARY, "k=1..20")][..], "k must be a whole number from 1 to 16, not “17”"),
        (&[(VARY, "k=8..2")], "“8..2” is no rising range"),
        (&[(VARY, "k=1..8*1")], "is no rising range"),
        (&[(VARY, "k=2; threshold=0")], "no design has “k” and “threshold” to vary"),
        (&[(VARY, "k=2"), (DESIGN, "bit-split")], "bit-split does not have “k” to vary; bit-split has bits, group"),
        (&[(VARY, "k=2; k=3")], "k is varied twice"),
        (&[(VARY, "fill")], "give fill some values"),
        (&[(VARY, "max-states=2..65536")], "at most 2,000 points"),
        (&[(VARY, "k"), (PLOT, "colour")], "there is no figure “colour” to plot; there are paper-bits"),
    ] {
        let said = refusal(Question::Experiment, chosen);
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_designs_own_grouping_costs_the_same_from_its_file_and_another_does_not() {
    let parsed = read(&words(60).join("\n"));
    let mut study = Study::default();
    let mut answer = |file: &str| {
        study.answer(&parsed, Question::Groups, &Choices::default().with(&GROUPS, file), &mut |_| {}).unwrap()
    };
    let saves =
        answer("").blocks.into_iter().find_map(|block| if let Block::Buttons(all) = block { Some(all) } else { None });
    for (button, row) in saves.unwrap().iter().zip([1, 3]) {
        let Deed::Save { content, .. } = &button.deed else { panic!("the grouping can be saved") };
        assert_eq!(export::json(&answer(content))["groupings"][row]["change"], 0);
    }
    let singly: String = (0..60).map(|number| format!("{number}\n")).collect();
    let machines = column(&export::json(&answer(&singly))["groupings"], "machines");
    assert_eq!([&machines[1], &machines[3]], [8 * 60, 60]);
    assert!(
        refusal(Question::Groups, &[(GROUPS, "\n0 1\n2 1")])
            .contains("line 3: keyword 1 has a group already, from line 2")
    );
}

#[test]
fn the_frontier_has_every_design_and_only_points_that_none_beats() {
    // Each look at this clock takes longer than the last, so whoever runs later is slower.
    static TICKS: AtomicU64 = AtomicU64::new(0);
    let clock = || (TICKS.fetch_add(1, Ordering::Relaxed) as f64).powf(1.1);
    let parsed = read(&words(30).join("\n"));
    let section =
        Study::with_clock(clock, []).answer(&parsed, Question::Frontier, &Choices::default(), &mut |_| {}).unwrap();
    let chart = lines(&section.blocks);
    let points: Vec<_> = chart.series.iter().map(|series| (series.dots[0].x, series.dots[0].y)).collect();
    assert_eq!(points.len(), comparable_designs().count() + 1);
    assert_eq!(chart.mark.as_ref().unwrap().0, 8.0 * parsed.keywords.characters() as f64);
    assert_eq!(points[0].0, ledger("succinct", "", &parsed.keywords).total_bits() as f64);
    assert!((2..points.len()).contains(&chart.frontier.len()));
    for point in &points {
        let is_beaten = points.iter().any(|other| other != point && other.0 <= point.0 && other.1 >= point.1);
        assert_eq!(chart.frontier.contains(point), !is_beaten);
    }
}

#[test]
fn each_assumption_about_split_ac_changes_what_it_should() {
    let rule =
        |header: &str, option: &str, word: &String| format!("alert tcp {header} ({option}:\"{word}\"; sid:1;)\n");
    let mut rules = String::new();
    for word in &words(80) {
        rules += &rule("any any -> any $HTTP_PORTS", "content", word);
        rules += &rule("any any -> any $ORACLE_PORTS", "content", word);
        rules += &rule("any any -> any 25", "uricontent", &format!("/{word}"));
    }
    let answer = ask(&read(&rules), Question::Blocks, &[]);
    let figure = |row: usize, key: &str| answer["alone"][row][key].as_u64().unwrap();
    assert!(figure(1, "characters") < figure(0, "characters") && figure(0, "characters") < figure(2, "characters"));
    let blocks = |row| figure(row, "blocks_at_32_0_01");
    assert!(blocks(3) < blocks(0) && blocks(4) == blocks(0) && blocks(7) < blocks(0), "{}", answer["alone"]);
}
