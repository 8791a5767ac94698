//! The setting `order`: never worse than sorted order, and the same on every run.

mod support;

use acscope_engines::{Design, Keywords, Ledger, Settings, bit_split, naive, split_ac};
use proptest::prelude::*;
use support::{dice, keywords_and_text, seeded, settings_from};

const ORDERED: [&Design; 2] = [&bit_split::DESIGN, &split_ac::DESIGN];

fn ledgers(design: &Design, keywords: &Keywords, settings: &Settings) -> [Ledger; 3] {
    ["sorted", "optimised", "optimised"]
        .map(|order| design.build(keywords, &settings.clone().with("order", order)).unwrap().ledger())
}

#[test]
fn long_keywords_with_shared_prefixes_get_cheaper_and_stay_exact() {
    let word =
        |number: usize| format!("{}{:o}", ["/", "get ", &"x".repeat(70)][number % 3], number.pow(3) >> (number % 11));
    let keywords = Keywords::exact((0..150).map(word));
    let text: String = (0..200).step_by(7).map(word).collect();
    for design in ORDERED {
        let [sorted, optimised, _] = ledgers(design, &keywords, &Settings::default());
        assert!(optimised.total_bits() < sorted.total_bits(), "{}", design.id);
        let engine = design.build(&keywords, &Settings::default().with("order", "optimised")).unwrap();
        assert_eq!(engine.matches(text.as_bytes()), naive::matches(&keywords, text.as_bytes()), "{}", design.id);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn optimised_order_needs_no_more_bits_or_machines((keywords, _) in keywords_and_text(), dice in dice()) {
        for design in ORDERED {
            let settings = settings_from(design, &dice);
            let [sorted, optimised, again] = ledgers(design, &keywords, &settings);
            prop_assert!(optimised.total_bits() <= sorted.total_bits(), "{} with {:?}", design.id, settings);
            prop_assert!(optimised.machines <= sorted.machines, "{} with {:?}", design.id, settings);
            prop_assert_eq!(optimised, again);
        }
    }
}
