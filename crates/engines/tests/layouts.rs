//! The sizes of the classic automaton's other layouts.

use acscope_engines::{Keywords, LAYOUTS, Settings, design, naive};

fn paper_bits(id: &str, keywords: &Keywords) -> u64 {
    design(id).unwrap().build(keywords, &Settings::default()).unwrap().ledger().paper_bits()
}

#[test]
fn the_textbook_automaton_in_each_layout() {
    let keywords = Keywords::exact(["he", "she", "his", "hers"]);
    let expected = [
        ("sparse", 9 * (8 + 4) + 10 * 4),
        ("bitmap", 10 * (256 + 4 + 4)),
        ("path-compressed", 10 * (2 + 8 + 4) + 2 * (256 + 2) + 4 * 4),
        ("snort-ac-full", 10 * 258 * 8),
        ("snort-ac-bnfa", (10 * 2 + 256 + 7) * 32),
        ("suricata-ac", 10 * 256 * 16),
        ("suricata-ac-ks", 10 * 8 * 8),
    ];
    assert_eq!(
        LAYOUTS.iter().map(|layout| (layout.id, paper_bits(layout.id, &keywords))).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn entries_widen_at_each_sensors_limits_and_still_scan() {
    for (id, columns, states, below, from) in [
        ("snort-ac-full", 258, 255, 1, 2),
        ("snort-ac-full", 258, 65_535, 2, 4),
        ("suricata-ac", 256, 32_767, 2, 4),
        ("suricata-ac-ks", 8, 128, 1, 2),
        ("suricata-ac-ks", 8, 32_767, 2, 4),
    ] {
        for (states, bytes) in [(states - 1, below), (states, from)] {
            let keyword = [vec![b'b'], vec![b'a'; states - 2]].concat();
            let engine = design(id).unwrap().build(&Keywords::exact([&keyword]), &Settings::default()).unwrap();
            assert_eq!(engine.ledger().paper_bits(), states as u64 * columns * bytes * 8, "{id} with {states} states");
            assert_eq!(engine.matches(&keyword.repeat(2)).len(), 2, "{id} with {states} states");
        }
    }
}

#[test]
fn bnfa_gives_a_full_row_to_a_state_with_more_than_63_edges() {
    for (edges, words) in [(63, 63), (64, 256)] {
        let keywords = Keywords::exact((0..edges).map(|byte| [b'x', byte]));
        assert_eq!(paper_bits("snort-ac-bnfa", &keywords), (2 * (u64::from(edges) + 2) + 256 + words) * 32);
        let text: Vec<u8> = (0..=255).flat_map(|byte| [b'x', byte]).collect();
        let engine = design("snort-ac-bnfa").unwrap().build(&keywords, &Settings::default()).unwrap();
        assert_eq!(engine.matches(&text), naive::matches(&keywords, &text));
    }
}
