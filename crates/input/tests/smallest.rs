//! The memory of the smallest designs on real rule sets, by their ledgers and by the allocator.

mod support;

use acscope_engines::{Keywords, Settings, design};
use acscope_input::{Options, Source, read};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use std::alloc::System;
use support::{corpus, corpus_rules};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// What is made, and the bytes that stay allocated for it.
fn held<T>(make: impl FnOnce() -> T) -> (T, u64) {
    let region = Region::new(ALLOCATOR);
    let made = make();
    let change = region.change();
    (made, (change.bytes_allocated - change.bytes_deallocated) as u64)
}

/// It is the only test here, since another thread's allocations would be counted too.
#[test]
fn the_ledgers_are_what_is_held_and_meet_their_targets() {
    let Some(community) = corpus_rules("snort3-community", &Options::default()) else { return };
    let archive = std::fs::read(corpus("et-open").unwrap().join("et-open.tar.gz")).unwrap();
    let open = read(&[Source { name: "et-open.tar.gz", bytes: &archive }], &Options::default()).unwrap();
    for keywords in [&community.keywords, &open.keywords] {
        let text: Vec<u8> = keywords.iter().flat_map(|(_, keyword)| keyword.bytes.clone()).collect();
        let build = |id, keywords: &Keywords| design(id).unwrap().build(keywords, &Settings::default()).unwrap();
        let expected = build("classic", keywords).matches(&text);
        let [succinct, _] = ["succinct", "double-array"].map(|id| {
            let (engine, bytes) = held(|| build(id, keywords));
            let bits = engine.ledger().total_bits();
            println!("{id}: {bits} bits in the ledger, {bytes} bytes held, {} characters", keywords.characters());
            assert!((bits..bits * 105 / 100).contains(&(8 * bytes)), "{id}");
            assert!(engine.matches(&text) == expected, "{id}");
            bits
        });
        assert!(succinct <= 10 * keywords.characters());

        // daachorse knows no letter case, so both get the keywords as they are folded.
        let folded = Keywords::exact(keywords.ids().map(|id| keywords.pattern(id)));
        let words = folded.iter().map(|(_, keyword)| &keyword.bytes);
        let theirs = daachorse::DoubleArrayAhoCorasick::<u32>::new(words).unwrap().heap_bytes() as u64;
        let ours = [&folded, keywords].map(|keywords| held(|| build("double-array", keywords)).1);
        println!("daachorse: {theirs} bytes; double-array, folded and with letter case: {ours:?}");
        assert!(ours.iter().all(|&ours| ours < theirs));
    }

    let filled = design("p-ac").unwrap().build(&community.keywords, &Settings::default().with("fill", 95)).unwrap();
    let ledger = filled.ledger();
    let entries: u64 = ledger.tables.iter().filter(|table| table.paper).map(|table| table.rows).sum();
    let empty = ledger.tables.iter().find(|table| table.name == "Empty slots").unwrap().rows;
    assert!(9 * empty <= entries && ledger.total_bits() <= 32 * community.keywords.characters());
}
