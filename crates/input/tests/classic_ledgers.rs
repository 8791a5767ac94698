//! Classic, its layouts, P-AC and bidirectional on real rule sets, against figures from an independent model.

mod support;

use acscope_engines::classic::count::Counter;
use acscope_engines::{LAYOUTS, Settings, design};
use acscope_input::Options;
use support::corpus_rules;

#[test]
fn paper_bits_are_the_reference_figures() {
    for (folder, states, paper_bits) in [
        ("snort-2005", [21_713, 24_535], [83_377_920, 615_927]),
        ("snort3-community", [46_188, 52_481], [189_186_048, 1_440_055]),
    ] {
        let Some(parsed) = corpus_rules(folder, &Options::default()) else { return };
        let ledger = |id| design(id).unwrap().build(&parsed.keywords, &Settings::default()).unwrap().ledger();
        assert_eq!(["classic", "p-ac"].map(|id| ledger(id).paper_bits()), paper_bits, "{folder}");
        assert_eq!([0, 1].map(|table| ledger("bidirectional").tables[table].rows), states, "{folder}");
    }
}

#[test]
fn inheriting_takes_the_cmt_from_2911_entries_to_4241() {
    let Some(parsed) = corpus_rules("snort3-community", &Options::default()) else { return };
    let entries = ["on", "off"].map(|broken| {
        let engine = design("p-ac").unwrap().build(&parsed.keywords, &Settings::default().with("broken", broken));
        engine.unwrap().ledger().tables.iter().find(|table| table.name == "CMT entries").unwrap().rows
    });
    assert_eq!(entries, [2911, 4241]);
}

#[test]
fn all_find_the_same_matches_in_the_keywords_run_together() {
    let Some(parsed) = corpus_rules("snort3-community", &Options::default()) else { return };
    let keywords = &parsed.keywords;
    let text: Vec<u8> = keywords.iter().flat_map(|(_, keyword)| keyword.bytes.clone()).collect();
    let settings = Settings::default().with("pipelines", 2).with("lanes", 16);
    let matches = |id| design(id).unwrap().build(keywords, &settings).unwrap().matches(&text);
    let expected = matches("classic");
    let mut counter = Counter::new(keywords);
    for id in LAYOUTS.iter().map(|layout| layout.id).chain(["p-ac", "bidirectional"]) {
        assert!(matches(id) == expected, "{id}");
    }
    counter.feed(&text);
    assert_eq!(counter.finish().iter().sum::<u64>(), expected.len() as u64);
}
