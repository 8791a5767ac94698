//! `fit` against exhaustive search.

mod support;

use acscope_compare::choices::{BLOCK, BLOCKS, CAM, CAM_WEIGHT, CAP, DEVICE, POLICY, RAM};
use acscope_compare::{Choices, Question, Study};
use acscope_engines::Keywords;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use support::{ask, column, ledger, read, words};

/// The settings that the manual says are tried.
fn settings(id: &str) -> Vec<String> {
    let crossed = |one: &str, values: &str, other: &str, others: &str| {
        values.split(' ').flat_map(|a| others.split(' ').map(move |b| format!("{one}={a} {other}={b}"))).collect()
    };
    match id {
        "bit-split" => crossed("bits", "1 2 4", "group", "1 2 4 8 16 32 64"),
        "split-ac" => crossed("threshold", "0 0.01 0.05 0.1 0.2 0.5 0.99", "max-states", "16 32 64 128 256 512 1024"),
        "p-ac" => (1..=16).map(|k| format!("k={k}")).collect(),
        _ => vec![String::new()],
    }
}

#[derive(Clone, Copy)]
struct Limits {
    ram: u64,
    cam: Option<u64>,
    weight: u64,
}

impl Limits {
    /// The weighted bits, if the engine fits.
    fn weigh(self, id: &str, settings: &str, words: &[String]) -> Option<u64> {
        let ledger = ledger(id, settings, &Keywords::exact(words));
        let ram = ledger.total_bits() - ledger.cam_bits();
        let cam = ledger.cam_bits();
        let weighted = ram + self.weight * cam;
        self.cam.map_or(weighted <= self.ram, |most| ram <= self.ram && cam <= most).then_some(weighted)
    }

    fn best(self, id: &str, words: &[String]) -> Option<u64> {
        settings(id).iter().filter_map(|settings| self.weigh(id, settings, words)).min()
    }

    fn ask(self, words: &[String]) -> serde_json::Value {
        let ram = self.ram.to_string();
        let cam = self.cam.map(|cam| cam.to_string());
        let weight = self.weight.to_string();
        ask(
            &read(&words.join("\n")),
            Question::Fit,
            &[(RAM, &ram), (CAM, &cam.unwrap_or_default()), (CAM_WEIGHT, &weight)],
        )
    }
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1975), failure_persistence: None, ..Config::default() })]

    #[test]
    fn fit_agrees_with_exhaustive_search(
        words in prop::collection::btree_set("[a-f]{1,14}", 1..9),
        power in 8.0..14.5f64,
        cam in prop::option::of(0..600u64),
        weight in 0..9u64,
    ) {
        let words = Vec::from_iter(words);
        let limits = Limits { ram: power.exp2() as u64, cam, weight };
        let answer = limits.ask(&words);
        let rows = answer["fit"].as_array().unwrap();
        prop_assert_eq!(rows.len(), acscope_engines::comparable_designs().count());
        prop_assert_eq!(answer["fits"] == true, rows.iter().any(|row| row["fits"] == "yes"));
        for row in rows {
            let id = row["design"].as_str().unwrap();
            let chosen = row["settings"].as_str().unwrap();
            let best = &row["weighted_bits"];
            let exhaustive = limits.best(id, &words);
            if row["fits"] == "yes" {
                prop_assert_eq!(limits.weigh(id, chosen, &words), best.as_u64(), "{}", row);
                prop_assert_eq!(exhaustive, best.as_u64().filter(|_| !chosen.contains("optimised")), "{}", row);
            } else {
                let most = (1..=words.len()).rfind(|&count| limits.best(id, &words[..count]).is_some());
                prop_assert_eq!(&row["keywords_that_fit"], most.unwrap_or(0), "{}", row);
            }
        }
    }
}

#[test]
fn in_a_larger_set_the_count_fits_and_one_more_does_not() {
    let words = words(120);
    let limits = Limits { ram: 9000, cam: Some(500), weight: 4 };
    let answer = limits.ask(&words);
    assert!(
        answer["verdict"]
            .as_str()
            .unwrap()
            .starts_with("No: 120 keywords do not fit in 8.79 Kibit of RAM and 500 bits of CAM.")
    );
    for row in answer["fit"].as_array().unwrap() {
        let id = row["design"].as_str().unwrap();
        let count = row["keywords_that_fit"].as_u64().unwrap() as usize;
        assert!(
            count == 0 || limits.weigh(id, row["they_fit_at"].as_str().unwrap(), &words[..count]).is_some(),
            "{row}"
        );
        assert_eq!(limits.best(id, &words[..count + 1]), None, "{row}");
    }
    assert!(answer["fit"][0]["keywords_that_fit"].as_u64() > Some(10));
}

#[test]
fn a_budget_is_met_to_the_bit_and_blocks_rule_out_many_small_machines() {
    let parsed = read(&words(60).join("\n"));
    let least = ask(&parsed, Question::Fit, &[])["fit"][0]["weighted_bits"].as_u64().unwrap();
    assert_eq!(
        [least, least - 1].map(|ram| ask(&parsed, Question::Fit, &[(RAM, &ram.to_string())])["fits"] == true),
        [true, false]
    );
    let bit_split = |blocks| {
        let answer = ask(&parsed, Question::Fit, &[(BLOCK, "64 Kibit"), (BLOCKS, blocks)]);
        let row = answer["fit"].as_array().unwrap().iter().find(|row| row["design"] == "bit-split").unwrap();
        ["machines", "blocks"].map(|key| row[key].as_u64().unwrap())
    };
    let [few, blocks] = bit_split("5");
    let [many, _] = bit_split("1000");
    assert!(few < many && few <= 2 * blocks && blocks <= 5, "{few} in {blocks}, {many}");
}

#[test]
fn a_budget_that_makes_no_sense_is_named() {
    for (choice, value, cause) in [
        (RAM, "2M", "RAM must be a size"),
        (CAM_WEIGHT, "NaN", "CAM weight"),
        (BLOCKS, "9", "needs a block size"),
        (BLOCK, "0", "more than 0"),
    ] {
        let refusal = Study::default()
            .answer_so_far(&read("he"), Question::Fit, &Choices::default().with(&choice, value))
            .unwrap_err()
            .to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn each_remedy_fits_once_it_is_applied() {
    let rule = |(sid, word): (usize, &String)| {
        let policy = if sid < 5 { "metadata:policy lean drop;" } else { "metadata:policy wide drop;" };
        format!(
            "alert tcp any any -> any 80 ( content:\"{}\",fast_pattern; content:\"{word}\"; {policy} sid:{sid}; )\n",
            sid % 7
        )
    };
    let parsed = read(&words(60).iter().enumerate().map(rule).collect::<String>());
    let ram = (ledger("succinct", "", &parsed.keywords).total_bits() * 2 / 3).to_string();
    let ask = |change: &[(_, &str)]| ask(&parsed, Question::Fit, &[&[(RAM, &*ram)], change].concat());
    let remedies = ask(&[])["remedies"].take();
    let changes = column(&remedies, "if_you");
    let [fast, cut, policy] = &changes.as_array().unwrap()[..] else { panic!("{changes}") };
    assert!(
        fast.as_str().unwrap().contains("fast patterns")
            && remedies[0]["keywords"] == 7
            && policy.as_str().unwrap().ends_with("lean")
    );
    let cap: usize = cut.as_str().unwrap().split(' ').nth(4).unwrap().parse().unwrap();
    assert_eq!([cap, cap + 1].map(|cap| ask(&[(CAP, &cap.to_string())])["fits"] == true), [true, false]);
    let lean = ask(&[(POLICY, "lean")])["fit"].take();
    let same = lean.as_array().unwrap().iter().find(|row| row["design"] == remedies[2]["design"]).unwrap();
    assert_eq!([&same["fits"], &same["weighted_bits"]], [&"yes".into(), &remedies[2]["weighted_bits"]]);
}

#[test]
fn a_device_is_filled_by_the_circuits_blocks_and_luts() {
    let words = (0..900_u64).map(|number| format!("{:x}\n", number.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1 << 63));
    let parsed = read(&words.collect::<String>());
    for (id, fits) in [("ecp5", true), ("iCE40", false)] {
        let (answer, device) =
            (ask(&parsed, Question::Fit, &[(DEVICE, id)]), acscope_engines::device::Device::named(id).unwrap());
        let rows = answer["fit"].as_array().unwrap();
        assert_eq!((answer["fits"] == true, rows.len()), (fits, 3), "{id}");
        for row in rows {
            let settings =
                row["settings"].as_str().unwrap().split(' ').filter_map(|pair| pair.split_once('=')).collect();
            let design = acscope_engines::design(row["design"].as_str().unwrap()).unwrap();
            let usage = device.usage(&design.profile(&parsed.keywords, &settings).unwrap().footprint.unwrap());
            assert_eq!(row["blocks"], usage.blocks, "{row}");
            assert_eq!(row["fits"] == "yes", usage.blocks <= device.blocks && usage.luts <= device.luts, "{row}");
        }
    }
}
