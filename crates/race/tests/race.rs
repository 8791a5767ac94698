//! Races on a clock that counts its readings, so that nothing depends on the machine.

use acscope_engines::{Keywords, Settings, naive};
use acscope_figures::section::Section;
use acscope_race::cores::{Core, ParallelScan, TaskResult};
use acscope_race::generate::{self, Flavour};
use acscope_race::{Contestant, LAPS, Part, Plan, Race};
use std::cell::Cell;
use std::sync::Arc;

fn start(keywords: &[&str], text: &str, chosen: &[(&str, &str)]) -> Result<Race, Box<dyn std::error::Error>> {
    let plan = Plan::read(&chosen.iter().copied().collect())?;
    Ok(Race::prepare(plan, &Keywords::exact(keywords), Arc::new(text.into()))?)
}

/// Each reading is 4 ms after the last, so a lap of 20 ms affords five stretches, which are 256 bytes.
fn finish(race: &mut Race, part: Part) -> Section {
    let now = Cell::new(0.0);
    while race.advance(part, &|| now.replace(now.get() + 4.0)) {}
    race.results(part, &Settings::default()).unwrap()
}

#[test]
fn everyone_is_checked_and_timed_on_the_prefix_that_a_lap_affords() {
    let words = ["he", "she", "his", "hers"];
    let mut race = start(&words, "ushers", &[]).unwrap();
    assert_eq!(race.results(Part::Standings, &Settings::default()).unwrap().verdict(), None);
    let section = finish(&mut race, Part::Standings);
    let expected = naive::matches(&Keywords::exact(words), &b"ushers".repeat(50)[..256]).len() as u64;
    for one in race.standings() {
        assert_eq!((one.scanned, one.matches, one.agrees), (256, expected, Some(true)), "{one:?}");
        assert_eq!(one.laps, [0.064; LAPS], "four scans of 256 bytes in 16 ms");
        assert!(one.bytes > 0 && one.bytes_a_cycle.is_some() == one.contestant.is_simulated());
    }
    assert!(section.verdict().unwrap().fits && section.progress.is_none());
    assert_eq!(section.scope, "4 keywords on your text of 6 bytes, repeated to 1.00 MiB");
}

#[test]
fn a_broken_design_fails_the_check() {
    let mut race = start(&["he", "she", "his", "hers"], "ushers", &[("broken", "on")]).unwrap();
    let section = finish(&mut race, Part::Standings);
    let agrees = |contestant| race.standings().iter().find(|one| one.contestant == contestant).unwrap().agrees;
    assert_eq!([Contestant::CLASSIC, Contestant::WuManber].map(agrees), [Some(false), Some(true)]);
    assert!(section.verdict().is_some_and(|verdict| !verdict.fits && verdict.how.contains("Classic")));
}

#[test]
fn two_pipelines_read_two_bytes_a_cycle() {
    let mut race = start(&["he", "hers"], "ushers", &[("pipelines", "2")]).unwrap();
    finish(&mut race, Part::Hardware);
    let rates: Vec<_> = race.standings().iter().filter_map(|one| one.bytes_a_cycle).collect();
    assert!(rates[..2] == [1.0, 1.0] && (1.99..2.0).contains(&rates[2]), "{rates:?}");
}

#[test]
fn growth_races_subsets_of_many_keywords() {
    let words: Vec<String> = (0..300).map(|number| format!("word {number}")).collect();
    let mut race = start(&words.iter().map(String::as_str).collect::<Vec<_>>(), "word 12 word 299", &[]).unwrap();
    let section = finish(&mut race, Part::Growth);
    assert_eq!(section.verdict().unwrap().headline, "All 24 runs found the same matches");
    assert!(section.scope.starts_with("up to 300 keywords") && race.progress(Part::Standings).is_some());
}

#[test]
fn bad_choices_are_refused_and_a_bad_setting_stops_only_its_design() {
    assert!(start(&[], "text", &[]).err().unwrap().to_string().contains("no keywords"));
    assert!(start(&["a"], "text", &[("race.lap", "0")]).err().unwrap().to_string().contains("from 1 to 500"));
    let mut race = start(&["a"], "text", &[("k", "0")]).unwrap();
    assert!(finish(&mut race, Part::Standings).verdict().unwrap().how.ends_with("1 contestant could not start."));
    assert!(race.results(Part::Hardware, &Settings::default().with("clock", "fast")).is_err());
}

#[test]
fn generated_texts_are_what_their_names_say() {
    let count = |keywords: &Keywords, flavour| naive::matches(keywords, &generate::text(keywords, flavour, 4000)).len();
    assert_eq!(count(&Keywords::exact(["e", "a", " ", "th"]), Flavour::Clean), 0);
    assert_eq!(count(&Keywords::exact((0..=255u8).map(|byte| [byte])), Flavour::Clean), 4000);
    let words = generate::keywords(50, None);
    assert!(words.len() == 50 && count(&words, Flavour::Dense) >= 4000 / 16 && count(&words, Flavour::Worst) == 0);
}

/// Runs a parallel scan for three cores, with every task said to take 2 ms.
fn parallel_scan(tamper: impl Fn(&mut Vec<TaskResult>)) -> ParallelScan {
    let race = start(&["a", "aaaaaaa", "ab"], "aaaaaaaaaab", &[]).unwrap();
    let mut core = Core::prepare(&race).unwrap();
    let mut parallel_scan = ParallelScan::new(3);
    let now = Cell::new(0.0);
    while !parallel_scan.tasks().is_empty() {
        let run = |task| core.run(task, &|| now.replace(now.get() + 20.0));
        let mut results = parallel_scan.tasks().into_iter().map(run).collect();
        tamper(&mut results);
        parallel_scan.record(&results, 2.0);
    }
    parallel_scan
}

#[test]
fn the_workers_slices_hold_each_match_once() {
    let whole = parallel_scan(|_| {});
    let speeds: Vec<_> = whole.standings().iter().map(|one| one.speed().unwrap().median).collect();
    assert_eq!(speeds, [0.64, 1.28, 1.92], "each worker reads five times 256 bytes in a lap");
    assert!(whole.section().verdict().unwrap().fits);
    let short_of_one = parallel_scan(|results| results.truncate(2));
    assert!(!short_of_one.section().verdict().unwrap().fits);
}
