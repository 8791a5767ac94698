//! The exported circuits, simulated and synthesised by GHDL.

mod support;

use acscope_engines::header::{PacketHeader, Transport};
use acscope_engines::random::Random;
use acscope_engines::{Keyword, Keywords, design};
use acscope_hardware::Packet;
use acscope_input::text::sample;
use support::{DESIGNS, Project, corpus, read, settings, simulated};

fn one_of<T: Copy>(random: &mut Random, all: &[T]) -> T {
    all[random.below(all.len())]
}

fn number_after(text: &str, words: &str) -> usize {
    text.split(words).nth(1).and_then(|rest| rest.split(' ').next()?.parse().ok()).unwrap()
}

fn random_word(random: &mut Random, alphabet: &[u8], longest: usize) -> Vec<u8> {
    (0..=random.below(longest)).map(|_| one_of(random, alphabet)).collect()
}

/// Keywords that nest and differ in case, and three packets stitched from them, their pieces and noise.
fn random_input(random: &mut Random) -> (Keywords, [Vec<u8>; 3]) {
    let bytes: Vec<u8> = (0..=255).collect();
    let alphabet = one_of(random, &[&b"a"[..], b"ab", b"abc", b"aAbB", b"aAzZ[{@`\0\xc1\xe1", &bytes[..]]);
    let longest = one_of(random, &[3, 9, 24]);
    let nocase = one_of(random, &[0, 2, 2, 4]);
    let mut words: Vec<Vec<u8>> = (0..=random.below(16)).map(|_| random_word(random, alphabet, longest)).collect();
    for _ in 0..random.below(6) {
        let whole = &words[random.below(words.len())];
        words.push(whole[random.below(whole.len())..].to_vec());
    }
    let texts = [(); 3].map(|()| {
        let pieces = (0..=random.below(10)).flat_map(|_| {
            let word = &words[random.below(words.len())];
            match random.below(6) {
                0 => random_word(random, alphabet, 3),
                1 => word[..=random.below(word.len())].to_vec(),
                2 => word.to_ascii_uppercase(),
                _ => word.clone(),
            }
        });
        pieces.collect()
    });
    (words.iter().map(|word| Keyword::new(word, random.below(4) < nocase)).collect(), texts)
}

fn random_sets(id: &str, choices: &[(&str, &[&str])]) {
    for seed in 0..32 {
        let mut random = Random::new(seed);
        let (keywords, texts) = random_input(&mut random);
        let chosen = choices.iter().map(|&(name, values)| (name, one_of(&mut random, values))).collect();
        let packets = [0, 1, 2].map(|index| Packet { number: index + 1, header: None, payload: &texts[index] });
        eprintln!("seed {seed}");
        let project = simulated(id, &chosen, &keywords, &packets);
        if seed % 4 == 0 {
            project.synthesises();
        }
    }
}

const ORDERS: (&str, &[&str]) = ("order", &["sorted", "sorted", "optimised"]);

#[test]
fn split_ac_agrees_on_random_sets() {
    random_sets(
        "split-ac",
        &[("threshold", &["0", "0.1", "0.5", "1"]), ("max-states", &["2", "9", "32", "all"]), ORDERS],
    );
}

#[test]
fn bit_split_agrees_on_random_sets() {
    let group = ("group", &["1", "3", "16", "70", "all"][..]);
    let tile = ("tile", &["exact", "exact", "6", "32"][..]);
    random_sets("bit-split", &[("bits", &["1", "2", "4"]), group, tile, ORDERS]);
}

#[test]
fn p_ac_agrees_on_random_sets() {
    random_sets(
        "p-ac",
        &[("k", &["1", "2", "3", "4", "7", "16"]), ("pipelines", &["1", "2", "4"]), ("fill", &["loose", "95"])],
    );
}

#[test]
fn the_worked_examples_simulate_before_and_after_synthesis() {
    for design in DESIGNS.map(|id| design(id).unwrap()) {
        for example in design.examples.iter().chain([&design.break_it]) {
            let keywords = Keywords::exact(example.keywords.lines());
            let packets = [Packet::text(example.text.as_bytes())];
            let project = simulated(design.id, &example.settings.iter().copied().collect(), &keywords, &packets);
            project.netlist_passes();
        }
    }
}

fn real_keywords(id: &str, pairs: &str) {
    let Some(rules) = corpus("snort3-community/snort3-community.rules") else { return };
    let all = read(rules).keywords;
    let keywords: Keywords = all.iter().step_by(all.len() / 200).take(200).map(|(_, one)| one.clone()).collect();
    assert!(keywords.len() == 200 && keywords.iter().any(|(_, keyword)| !keyword.nocase) && keywords.folds());
    let mut text: Vec<u8> = keywords.iter().flat_map(|(_, keyword)| keyword.bytes.clone()).collect();
    text.extend(text[..600].to_ascii_uppercase().into_iter().chain(sample(&keywords, 1).bytes()));
    let project = Project::new(id, &settings(pairs), &keywords, &[Packet::text(&text)]);
    let printed = project.agrees_on(&[Packet::text(&text)]);
    assert!(printed.matches("match: ").count() >= 200);
    eprintln!("{id}: {}", printed.lines().find(|line| line.contains("pass 1")).unwrap());
    project.synthesises();
}

#[test]
fn split_ac_agrees_on_200_real_keywords() {
    real_keywords("split-ac", "");
}

#[test]
fn bit_split_agrees_on_200_real_keywords() {
    real_keywords("bit-split", "");
}

#[test]
fn p_ac_agrees_on_200_real_keywords() {
    real_keywords("p-ac", "");
}

#[test]
fn a_header_enables_only_its_rule_sets() {
    let rules = read(
        r#"alert tcp any any -> 10.0.0.0/8 [80,8000:8080] (content:"web"; content:"both"; sid:1;)
alert tcp any any -> any any (content:"both"; content:"Tcp"; nocase; sid:2;)
alert udp 192.168.1.1 53 <> !10.0.0.0/8 any (content:"dns"; sid:3;)
alert icmp any any -> any any (itype:8; content:"ping"; sid:4;)
alert ip 2001:db8::/32 any -> any any (content:"six"; content:"both"; sid:5;)"#,
    );
    let tcp = |destination| Transport::Tcp { source: 999, destination };
    let udp = |source, destination| Transport::Udp { source, destination };
    let cases = [
        ("1.1.1.1", "10.255.255.255", tcp(8080), 3),
        ("1.1.1.1", "10.0.0.0", tcp(8081), 2),
        ("1.1.1.1", "11.0.0.0", tcp(80), 2),
        ("192.168.1.1", "8.8.8.8", udp(53, 7), 1),
        ("8.8.8.8", "192.168.1.1", udp(7, 53), 1),
        ("8.8.8.8", "192.168.1.1", udp(53, 7), 0),
        ("192.168.1.1", "10.1.1.1", udp(53, 7), 0),
        ("1.1.1.1", "2.2.2.2", Transport::Icmp { kind: 8 }, 1),
        ("1.1.1.1", "2.2.2.2", Transport::Icmp { kind: 0 }, 0),
        ("2001:db8::1", "::1", tcp(80), 3),
        ("2001:db9::", "::1", udp(1, 1), 0),
    ];
    let everything = Packet::text(b"web both TCP dns ping six");
    let headed = cases.iter().zip(2..).map(|(&(source, destination, transport, _), number)| {
        let source = source.parse().unwrap();
        let destination = destination.parse().unwrap();
        Packet { number, header: Some(PacketHeader { source, destination, transport }), ..everything }
    });
    let packets: Vec<Packet> = [everything].into_iter().chain(headed).collect();
    let project = Project::new("split-ac", &settings("grouping=header"), &rules.keywords, &packets);
    let printed = project.agrees_on(&packets);
    for (number, count) in (1..).zip([6].into_iter().chain(cases.map(|case| case.3))) {
        assert_eq!(printed.matches(&format!("packet {number} ")).count(), count, "packet {number}");
    }
    project.netlist_passes();
}

/// A text of period two defeats the caches, so the queue fills and matches are checked long after their last byte.
#[test]
fn a_full_queue_loses_and_misplaces_nothing() {
    let period = |start: usize, length: usize| "aB".repeat(length + 1)[start..][..length].to_string();
    let words = (9..16).flat_map(|length| [0, 1].map(|start| period(start, length)));
    // These make requests that mostly miss, and a miss leaves the queue without holding the input.
    let parts = (1..8).flat_map(|length| [0, 1].map(|start| format!("xxxxxxxx{}", period(start, length))));
    let text = period(0, 90) + "Ab" + &period(0, 64) + "z" + &".".repeat(40);
    let dense = Keywords::exact(words);
    let sparse = Keywords::exact(parts.chain([period(0, 8) + "z", period(1, 8) + "z", period(0, 13)]));
    for keywords in [dense, sparse] {
        simulated("p-ac", &settings("k=8"), &keywords, &[Packet::text(text.as_bytes())]);
    }
}

#[test]
fn a_memory_larger_than_a_simulators_variable_loads() {
    let keywords = Keywords::exact((0..90).map(|number| format!("{}{number}x", char::from(b'!' + number))));
    let project =
        simulated("split-ac", &settings("threshold=0 max-states=all"), &keywords, &[Packet::text(b"!0x\"1x")]);
    assert!(project.engine.ledger().paper_bits() > 500_000);
}

#[test]
fn a_byte_enters_every_clock_and_the_latency_is_the_read_mes() {
    let spare = DESIGNS.map(|id| {
        let clocks = |text: &str| {
            let packets = [Packet::text(text.as_bytes())];
            let project = Project::new(id, &settings(""), &Keywords::exact(["12", "other words"]), &packets);
            let printed = project.agrees_on(&packets);
            (number_after(&printed, "bytes and "), number_after(&project.readme, "can leave "))
        };
        let (taken, latency) = clocks(&format!("{:>100}", "12"));
        taken as i64 - (100 + latency) as i64
    });
    // One clock opens the packet, and the circuit says that it is idle one after the last match.
    assert_eq!(spare, [2; 3]);
}

#[test]
fn with_short_segments_k_bytes_enter_in_four_clocks() {
    for (k, clocks_for_120) in [(1, 480), (2, 240), (3, 160), (4, 120)] {
        let clocks = |length| {
            let text = vec![b'-'; length];
            let packets = [Packet::text(&text)];
            let project =
                Project::new("p-ac", &settings(&format!("k={k}")), &Keywords::exact(["long words"]), &packets);
            number_after(&project.agrees_on(&packets), "bytes and ")
        };
        assert_eq!(clocks(132) - clocks(12), clocks_for_120, "k = {k}");
    }
}

#[test]
fn one_corrupted_word_in_any_memory_fails_the_bench() {
    let keywords =
        read("content:\"bat\"; nocase;\ncontent:\"Batches\";\ncontent:\"catchers\";\ncontent:\"at\";").keywords;
    assert!(keywords.len() == 4 && keywords.folds());
    let packets = [Packet::text(b"Batches batches catchers BAT")];
    for (id, pairs) in [("split-ac", ""), ("bit-split", "bits=4"), ("p-ac", "k=2")] {
        let project = simulated(id, &settings(pairs), &keywords, &packets);
        let images = acscope_hardware::images(&*project.engine).unwrap();
        // A lane's registers power up as zeros, and are not loaded.
        for image in images.iter().filter(|image| !image.name.starts_with("lane")) {
            let path = project.folder.path().join(format!("{}.mem", image.name));
            let words: Vec<String> = (0..image.rows).map(|row| image.word(row)).collect();
            let is_zero = |row: &usize| words[*row].bytes().all(|digit| digit == b'0');
            let (zeros, others): (Vec<usize>, Vec<usize>) = (0..image.rows).partition(is_zero);
            let fails = others.into_iter().rev().chain(zeros).take(24).any(|row| {
                let mut corrupted = words.clone();
                corrupted[row] = format!("{:01$X}", u8::from(is_zero(&row)), words[row].len());
                std::fs::write(&path, corrupted.join("\n") + "\n").unwrap();
                project.ghdl("--elab-run").is_err_and(|printed| printed.contains("FAIL: "))
            });
            assert!(fails, "{id} does not notice a change in {}", image.name);
            std::fs::write(&path, words.join("\n") + "\n").unwrap();
        }
    }
}
