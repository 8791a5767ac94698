//! Bit-split and Split-AC on real rule sets, against figures from an independent model.

mod support;

use acscope_engines::split_ac::SplitAc;
use acscope_engines::{Engine, Keywords, Settings, design};
use acscope_input::Options;
use support::corpus_rules;

const FOLDERS: [&str; 2] = ["snort-2005", "snort3-community"];

fn paper_bits(id: &str, keywords: &Keywords, settings: &[(&str, &str)]) -> u64 {
    design(id).unwrap().build(keywords, &settings.iter().copied().collect()).unwrap().ledger().paper_bits()
}

/// The model merges keywords that are equal once folded. The engines tell those apart, at a vector bit each.
#[test]
fn ledgers_equal_the_reference_figures() {
    for (column, folder) in FOLDERS.into_iter().enumerate() {
        let Some(parsed) = corpus_rules(folder, &Options::default()) else { return };
        let merged = Keywords::exact(parsed.keywords.ids().map(|id| parsed.keywords.pattern(id)));
        for (id, settings, reference) in [
            ("bit-split", &[][..], [3_749_336, 8_434_238]),
            ("bit-split", &[("bits", "2")], [3_425_620, 7_682_792]),
            ("split-ac", &[("max-states", "32"), ("threshold", "0.01")], [7_297_600, 16_884_704]),
            ("split-ac", &[("threshold", "0.05")], [3_009_600, 6_061_376]),
            ("split-ac", &[("threshold", "0.99")], [841_536, 1_694_016]),
        ] {
            let ours = paper_bits(id, &parsed.keywords, settings);
            let reference = reference[column];
            assert_eq!(paper_bits(id, &merged, settings), reference, "{folder}: {id} {settings:?}");
            assert!(ours.abs_diff(reference) * 100 < reference, "{folder}: {id} {settings:?} gives {ours}");
        }
    }
}

#[test]
fn machines_on_one_port_belong_to_sets_that_never_meet() {
    for folder in FOLDERS {
        let Some(parsed) = corpus_rules(folder, &Options::default()) else { return };
        let engine = SplitAc::build(&parsed.keywords, &Settings::default().with("grouping", "header")).unwrap();
        let blocks = engine.packing().blocks();
        let set_of = |machine: usize| &engine.sets()[engine.machines()[machine].set()];
        assert!(blocks.len() < engine.machines().len(), "{folder}");
        for block in blocks {
            for (place, one) in block.pieces.iter().enumerate() {
                let mut beside = block.pieces[..place].iter().filter(|other| other.port == one.port);
                assert!(beside.all(|other| !set_of(one.machine).meets(set_of(other.machine))), "{folder}");
            }
        }
    }
}

#[test]
fn optimised_order_keeps_its_savings() {
    for (column, folder) in FOLDERS.into_iter().enumerate() {
        let Some(parsed) = corpus_rules(folder, &Options::default()) else { return };
        for (id, percent) in [("bit-split", [15, 15]), ("split-ac", [10, 8])] {
            let build = |order| design(id).unwrap().build(&parsed.keywords, &Settings::default().with("order", order));
            let [sorted, optimised] = ["sorted", "optimised"].map(|order| build(order).unwrap().ledger());
            assert!(optimised.machines <= sorted.machines, "{folder}: {id}");
            assert!(optimised.total_bits() * 100 <= sorted.total_bits() * (100 - percent[column]), "{folder}: {id}");
        }
        let build =
            |order| SplitAc::build(&parsed.keywords, &Settings::default().with("order", order)).unwrap().ledger();
        let [sorted, thorough] = ["sorted", "thorough"].map(build);
        assert!(
            thorough.machines <= sorted.machines && thorough.total_bits() * 10 <= sorted.total_bits() * 9,
            "{folder}"
        );
    }
}
