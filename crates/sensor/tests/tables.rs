//! The tables that are only counted here are as large as those that the engines really build.

mod support;

use acscope_engines::layouts::designs::{SNORT_AC_BNFA, SNORT_AC_FULL, SURICATA_AC, SURICATA_AC_KS};
use acscope_engines::{Keyword, Settings};
use acscope_input::{Dialect, content_string};
use acscope_sensor::Method;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const TRANSITIONS: [&str; 4] = ["State words", "Edge words", "Full rows", "State table"];

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1975), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_method_counts_the_table_that_its_layout_builds(
        words in vec(vec(prop_oneof![4 => Just(b'a'), 1 => Just(b'A'), 5 => any::<u8>()], 1..6), 1..400),
    ) {
        let rule = |(sid, word)| format!("alert udp any any -> any 1 ({} sid:{sid};)\n", content_string(&Keyword::new(word, false)));
        let report = support::load(Dialect::Snort3, &(1..).zip(&words).map(rule).collect::<String>(), &[]);
        let keywords = report.plan.keywords(&report.plan.automata[0]);
        for (method, design) in Method::ALL.into_iter().zip([&SNORT_AC_BNFA, &SNORT_AC_FULL, &SURICATA_AC, &SURICATA_AC_KS]) {
            let ledger = design.build(&keywords, &Settings::default()).unwrap().ledger();
            let shape = &report.shapes[0];
            // The layout keeps its rows in one array, and Snort a pointer to each.
            let pointers = if method == Method::AcFull { 8 * shape.states } else { 0 };
            prop_assert_eq!(method.figures(shape).table_bytes - pointers, ledger.tables.iter().filter(|table| TRANSITIONS.contains(&&*table.name)).map(|table| table.bits / 8).sum::<u64>(), "{}", design.id);
        }
    }
}
