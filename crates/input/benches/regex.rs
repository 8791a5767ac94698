//! The regex design against regex-automata on the real rule sets' patterns, as the tables of the manual.
//! All engines do the same job: every end of every pattern, in each payload alone. Times are CPU time.

#[path = "../tests/support/samples.rs"]
mod samples;
#[path = "../tests/support/mod.rs"]
mod support;

use acscope_engines::print::{byte_size, grouped};
use acscope_engines::random::Random;
use acscope_engines::regex::tree::Tree;
use acscope_engines::regex::{self, Regex, dfa};
use acscope_engines::{Scanner, Settings, Unobserved};
use acscope_input::Options;
use acscope_input::text::{Text, TextFormat, read_text};
#[cfg(any(unix, windows))]
use cpu_time::ThreadTime;
use regex_automata::hybrid::dfa::{DFA, OverlappingState};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Input, MatchKind};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};
use std::alloc::System;
use std::time::Duration;
#[cfg(not(any(unix, windows)))]
use std::time::Instant as ThreadTime;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const PAYLOAD: usize = 1460;
/// The cache of a lazy DFA for all patterns; that of one pattern's has the crate's default.
const SHARED_CACHE: usize = 64 << 20;
const PASSES: usize = 3;

type Payloads = Vec<Vec<u8>>;
/// Counts the ends in a payload.
type Search = Box<dyn FnMut(&[u8]) -> usize>;

fn heap() -> u64 {
    let stats = ALLOCATOR.stats();
    (stats.bytes_allocated - stats.bytes_deallocated) as u64
}

fn lazy_dfa(trees: &[Tree], cache: usize) -> Search {
    let compiling = thompson::Config::new().utf8(false).which_captures(WhichCaptures::None);
    let patterns: Vec<_> = trees.iter().map(dfa::hir).collect();
    let nfa = thompson::Compiler::new().configure(compiling).build_many_from_hir(&patterns).unwrap();
    let searching = DFA::config().match_kind(MatchKind::All).cache_capacity(cache);
    let dfa = DFA::builder().configure(searching).build_from_nfa(nfa).unwrap();
    let mut cache = dfa.create_cache();
    Box::new(move |text| {
        let mut state = OverlappingState::start();
        let next = || {
            dfa.try_search_overlapping_fwd(&mut cache, &Input::new(text), &mut state).unwrap();
            state.get_match()
        };
        std::iter::from_fn(next).count()
    })
}

/// Every eighth payload, since the rivals are slow on new text.
fn captured() -> Payloads {
    let mut paths: Vec<_> =
        support::corpus("traffic").unwrap().read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pcap"));
    paths.sort();
    let payloads = paths.iter().flat_map(|path| match read_text(std::fs::read(path).unwrap(), TextFormat::Capture) {
        Ok(Text::Capture(all)) => all.packets.iter().map(|packet| all.payload(packet).to_vec()).collect::<Payloads>(),
        _ => panic!("{} is no capture", path.display()),
    });
    payloads.step_by(8).collect()
}

/// Payloads of random bytes, and payloads full of text that is spelt from the patterns.
fn generated(trees: &[Tree], random: &mut Random) -> [Payloads; 2] {
    let noise = (0..360).map(|_| (0..PAYLOAD).map(|_| random.below(256) as u8).collect()).collect();
    let hostile = (0..90).map(|_| {
        let mut payload = Vec::new();
        while payload.len() < PAYLOAD {
            let near = samples::near(&trees[random.below(trees.len())], random);
            payload.extend(near[random.below(near.len())].iter().chain(b"\r\n"));
        }
        payload[..PAYLOAD].to_vec()
    });
    [noise, hostile.collect()]
}

/// The percentage of bytes that the pre-filter keeps from a pattern, on average.
fn skipped(engine: &Regex, payloads: &[Vec<u8>]) -> f64 {
    let read: u64 = payloads.iter().map(|text| engine.scan_and_count_reads(text, &mut |_| {})).sum();
    let all = engine.running().count() * payloads.iter().map(Vec::len).sum::<usize>();
    100.0 - 100.0 * read as f64 / all as f64
}

/// Prints a row, and returns the ends in each text. The first pass meets a text new; later ones have seen it.
fn measure(name: &str, texts: &[Payloads], build: &dyn Fn() -> Search) -> Vec<usize> {
    let before = heap();
    let clock = ThreadTime::now();
    let mut search = build();
    let building = clock.elapsed();
    let built = heap() - before;
    let mut speeds = String::new();
    let mut ends = Vec::new();
    for payloads in texts {
        let mut pass = || {
            let clock = ThreadTime::now();
            (payloads.iter().map(|payload| search(payload)).sum::<usize>(), clock.elapsed())
        };
        let speed = |time: Duration| payloads.iter().map(Vec::len).sum::<usize>() as f64 / time.as_secs_f64() / 1e6;
        let (count, first) = pass();
        let again = (1..PASSES).map(|_| pass().1).min().unwrap();
        speeds += &format!(" {:.2} / {:.2} |", speed(first), speed(again));
        ends.push(count);
    }
    let built = byte_size(built);
    let after = byte_size(heap().saturating_sub(before + speeds.capacity() as u64));
    println!("| {name} | {} ms | {built} | {after} |{speeds}", building.as_millis());
    ends
}

fn main() {
    for folder in ["snort-2005", "snort3-community"] {
        let Some(parsed) = support::corpus_rules(folder, &Options::default()) else { return };
        let build = |prefilter| {
            Regex::build(&parsed.keywords, &Settings::default().with("prefilter", prefilter), &mut Unobserved).unwrap()
        };
        let engine = build("on");
        let trees: Vec<Tree> =
            engine.running().map(|id| regex::read_pattern(engine.keywords(), id).unwrap().tree).collect();
        let graphs = engine.graphs();
        let sizes = trees.iter().map(|tree| dfa::size(std::slice::from_ref(tree), dfa::MOST_DFA_STATES));
        println!("\n## {folder}\n\n{}", engine.coverage());
        println!(
            "{} graphs, {} states, {} counters, {} NFA states; ledger {}; {} patterns alone pass the DFA cap.",
            grouped(graphs.graphs.len()),
            grouped(graphs.states.len()),
            grouped(graphs.counters.len()),
            grouped(engine.nfa().nodes.len()),
            byte_size(engine.ledger().total_bits() / 8),
            sizes.filter(|size| size.is_none_or(|size| !size.complete)).count(),
        );
        let [random, hostile] = generated(&trees, &mut Random::new(1975));
        let texts = [captured(), random, hostile];
        for (name, payloads) in ["captures", "random", "hostile"].iter().zip(&texts) {
            let bytes = byte_size(payloads.iter().map(|payload| payload.len() as u64).sum());
            println!("{name}: {bytes}; skipped: {:.1}%", skipped(&engine, payloads));
        }

        println!("\n| Engine | Build | Heap, built | Heap, after | Captures | Random | Hostile |");
        println!("|{}", " --- |".repeat(7));
        let ours = |prefilter| -> Search {
            let engine = build(prefilter);
            Box::new(move |text| {
                let mut count = 0;
                engine.scan_all(text, None, &mut |_| count += 1);
                count
            })
        };
        let ends = [
            measure("pre-filter, then bitmaps", &texts, &|| ours("on")),
            measure("pre-filter, then graphs and counters", &texts, &|| {
                let engine = build("on");
                Box::new(move |text| {
                    let mut count = 0;
                    engine.scan_and_count_reads(text, &mut |_| count += 1);
                    count
                })
            }),
            measure("graphs and counters alone", &texts, &|| ours("off")),
            measure("one lazy DFA for all", &texts, &|| lazy_dfa(&trees, SHARED_CACHE)),
            measure("a lazy DFA for each", &texts, &|| {
                let mut each: Vec<Search> = trees.chunks(1).map(|tree| lazy_dfa(tree, 2 << 20)).collect();
                Box::new(move |text| each.iter_mut().map(|search| search(text)).sum())
            }),
        ];
        println!("\nEnds that each engine found in each text: {ends:?}");
    }
}
