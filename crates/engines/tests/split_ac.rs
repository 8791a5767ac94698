//! Split-AC: its worked example, its tables, and the whole system around them.

mod support;

use acscope_engines::header::{PacketHeader, RuleHeader, RuleSet, RuleSets, Transport};
use acscope_engines::keywords::KeywordsBuilder;
use acscope_engines::split_ac::blocks::{LINE_BITS, LINES};
use acscope_engines::split_ac::{DESIGN, Event, Route, SplitAc};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, KeywordId, Keywords, Match, Scanner, Settings, StateId, naive};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::collections::BTreeSet;
use std::sync::Arc;
use support::{dice, keywords_and_text, seeded, settings_from, triples};

fn build(words: &[&str], settings: &[(&str, &str)]) -> Arc<SplitAc> {
    Arc::new(SplitAc::build(&Keywords::exact(words), &settings.iter().copied().collect()).unwrap())
}

fn lines(engine: &SplitAc) -> Vec<(String, u64)> {
    Engine::ledger(engine).tables.into_iter().map(|table| (table.name, table.bits)).collect()
}

const BATS: &[&str] = &["bat", "batch", "cat"];

#[test]
fn the_worked_example() {
    let engine = build(BATS, &[]);
    let machine = &engine.machines()[0];
    let counts = Vec::from_iter(machine.frequencies().iter().map(|used| (used.byte, used.count)));
    assert_eq!(counts, [(b'b', 9), (b'c', 9), (b'a', 3), (b't', 2), (b'h', 1)]);
    assert_eq!((machine.widths().states, machine.tables().cam().len()), (9, 6));
    let expected = [("Translation table", 1024), ("State table", 256), ("CAM tags", 30), ("CAM data", 30)];
    assert_eq!(lines(&engine)[..4], expected.map(|(name, bits)| (name.to_owned(), bits)));
    assert_eq!(Engine::ledger(&*engine).paper_bits(), 1280);

    let engine = build(BATS, &[("threshold", "0.05")]);
    assert_eq!([lines(&engine)[0].1, lines(&engine)[1].1, Engine::ledger(&*engine).cam_bits()], [768, 512, 0]);
}

#[test]
fn without_the_check_the_root_takes_the_transition_of_c() {
    let route = |engine: Arc<SplitAc>| match Timeline::whole(engine.clone(), b"bat").moment(&*engine, 2).events[0] {
        Event::Moved { route, .. } => route,
        other => panic!("{other:?}"),
    };
    let whole = build(&["cat", "dog"], &[]);
    let broken = build(&["cat", "dog"], &[("broken", "on")]);
    assert_eq!((whole.matches(b"bat").len(), triples(&broken.matches(b"bat"))), (0, vec![(0, 0, 3)]));
    assert_eq!([route(whole), route(broken)], [Route::Refused { entry: 0 }, Route::Unchecked { entry: 0 }]);
}

#[test]
fn the_priority_multiplexer_would_lose_all_machines_but_the_first() {
    let reports = |engine: Arc<SplitAc>| {
        let events = Timeline::whole(engine.clone(), b"she").moment(&*engine, 3).events.into_iter();
        Vec::from_iter(events.filter_map(|event| match event {
            Event::Reported { keyword, lost, .. } => Some((keyword.0, lost)),
            _ => None,
        }))
    };
    assert_eq!(reports(build(&["he", "she"], &[("max-states", "4")])), [(0, false), (1, true)]);
    assert_eq!(reports(build(&["he", "she"], &[])), [(1, false), (0, false)]);
}

#[test]
fn a_keyword_longer_than_a_machine_gets_its_own() {
    let engine = build(&["a", "ab", "abcdef", "b"], &[("max-states", "4")]);
    assert_eq!(Vec::from_iter(engine.machines().iter().map(|machine| machine.widths().states)), [3, 7, 2]);
}

/// Each keyword in the sets that `choices` pick among `headers`.
fn in_sets(keywords: &Keywords, headers: &[RuleHeader], choices: &[u16]) -> Keywords {
    let mut builder = KeywordsBuilder::default();
    for (_, keyword) in keywords.iter() {
        builder.add(keyword.clone());
    }
    let sets = headers.iter().enumerate().map(|(place, header)| {
        let chosen = |id: &KeywordId| choices[id.index() % choices.len()].rotate_left(id.0) >> (2 * place) & 3 == 0;
        RuleSet { header: header.clone(), keywords: keywords.ids().filter(chosen).collect() }
    });
    builder.finish(RuleSets { sets: sets.collect(), variables: [("HOME_NET".into(), "10.0.0.0/8".into())].into() })
}

/// Addresses and ports as written, each with what it means.
type Part<T> = (&'static str, fn(T) -> bool);
const ADDRESSES: [Part<[u8; 4]>; 4] = [
    ("$EXTERNAL_NET", |_| true),
    ("$HTTP_SERVERS", |address| address[0] == 10),
    ("!$HOME_NET", |address| address[0] != 10),
    ("[10.0.0.1,192.0.2.0/24]", |address| address == [10, 0, 0, 1] || address[0] == 192),
];
const PORTS: [Part<u16>; 4] = [
    ("any", |_| true),
    ("$SSH_PORTS", |port| port == 22),
    ("!80", |port| port != 80),
    ("[80,1024:]", |port| port == 80 || port >= 1024),
];

fn header() -> impl Strategy<Value = RuleHeader> {
    let protocol = select(vec!["tcp", "tcp", "udp", "icmp", "ip"]);
    (protocol, [0..4usize, 0..4, 0..4, 0..4], any::<bool>(), select(vec![None, Some("8"), Some("<8")])).prop_map(
        |(protocol, parts, both_ways, icmp_type)| RuleHeader {
            source: ADDRESSES[parts[0]].0.into(),
            source_ports: PORTS[parts[1]].0.into(),
            destination: ADDRESSES[parts[2]].0.into(),
            destination_ports: PORTS[parts[3]].0.into(),
            both_ways,
            icmp_type: icmp_type.map(String::from),
            ..RuleHeader::any(protocol)
        },
    )
}

/// A packet of every kind that the headers can tell apart.
fn packets() -> Vec<PacketHeader> {
    let ports = [22, 80, 99, 2000].into_iter().flat_map(|source| [22, 80, 99, 2000].map(|to| (source, to)));
    let transports = ports
        .flat_map(|(source, destination)| {
            [Transport::Tcp { source, destination }, Transport::Udp { source, destination }]
        })
        .chain([0, 8, 9].map(|kind| Transport::Icmp { kind }));
    let hosts = [[10, 0, 0, 1], [10, 0, 0, 2], [192, 0, 2, 7], [198, 51, 100, 1]];
    let between = |transport| {
        hosts.map(|from| hosts.map(|to| PacketHeader { source: from.into(), destination: to.into(), transport }))
    };
    transports.flat_map(between).flatten().collect()
}

fn fits(header: &RuleHeader, packet: &PacketHeader) -> bool {
    let (protocol, ports, kind) = match packet.transport {
        Transport::Tcp { source, destination } => ("tcp", [Some(source), Some(destination)], None),
        Transport::Udp { source, destination } => ("udp", [Some(source), Some(destination)], None),
        Transport::Icmp { kind } => ("icmp", [None, None], Some(kind)),
    };
    let end = |addresses: &str, allowed: &str, side: usize| {
        let std::net::IpAddr::V4(address) = [packet.source, packet.destination][side] else { unreachable!() };
        ADDRESSES.iter().any(|(text, has)| *text == addresses && has(address.octets()))
            && ports[side].is_none_or(|port| PORTS.iter().any(|(text, has)| *text == allowed && has(port)))
    };
    let way = |from| {
        end(&header.source, &header.source_ports, from) && end(&header.destination, &header.destination_ports, 1 - from)
    };
    let of_type =
        kind.zip(header.icmp_type.as_deref()).is_none_or(|(kind, text)| if text == "8" { kind == 8 } else { kind < 8 });
    [protocol, "ip"].contains(&&*header.protocol) && of_type && (way(0) || header.both_ways && way(1))
}

fn by_header(keywords: &Keywords, dice: &[u16]) -> Arc<SplitAc> {
    Arc::new(SplitAc::build(keywords, &settings_from(&DESIGN, dice).with("grouping", "header")).unwrap())
}

#[test]
fn exclusive_sets_share_a_block() {
    let headers =
        ["22", "23", "25"].map(|port| RuleHeader { destination_ports: port.into(), ..RuleHeader::any("tcp") });
    let keywords = in_sets(&Keywords::exact(["login"]), &headers, &[0]);
    let engine = SplitAc::build(&keywords, &Settings::default().with("grouping", "header")).unwrap();
    assert_eq!((engine.machines().len(), engine.packing().blocks().len()), (3, 1));
    assert_eq!(build(&["aa", "bb", "cc"], &[("max-states", "3")]).packing().blocks().len(), 3);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_tables_hold_the_next_move_function_in_the_ledgers_bits((keywords, _) in keywords_and_text(), dice in dice()) {
        let engine = SplitAc::build(&keywords, &settings_from(&DESIGN, &dice)).unwrap();
        let mut stored = 0;
        for machine in engine.machines() {
            let automaton = machine.automaton();
            let tables = machine.tables();
            let widths = machine.widths();
            prop_assert_eq!(machine.number(StateId::ROOT), StateId::ROOT);
            for used in machine.frequencies() {
                let moves = automaton.states().map(|state| (state, automaton.next(state, used.byte)));
                prop_assert_eq!(moves.clone().filter(|&(_, to)| to != StateId::ROOT).count(), used.count as usize);
                for (from, to) in moves {
                    prop_assert_eq!(tables.next(machine.number(from), used.byte, true).1, machine.number(to));
                }
            }
            let s = widths.state_bits();
            let k = widths.code_bits();
            let cam_k = widths.cam_code_bits();
            prop_assert!(tables.translation().iter().all(|codes| codes.table >> k == 0 && codes.cam >> cam_k == 0));
            prop_assert!(tables.state_table().iter().chain(tables.cam().iter().map(|entry| &entry.next)).all(|next| next.0 >> s == 0));
            prop_assert!(tables.cam().windows(2).all(|pair| {
                (pair[0].lower, pair[0].code) < (pair[1].lower, pair[1].code) && pair[0].upper == pair[1].upper
            }), "tags are distinct, and upper bits shared");
            stored += 256 * (k + cam_k) + tables.state_table().len() as u64 * s + tables.cam().len() as u64 * (2 * s + cam_k);
        }
        let ledger = Engine::ledger(&engine);
        prop_assert_eq!(ledger.paper_bits() + ledger.cam_bits(), stored);
    }

    #[test]
    fn a_cursor_worked_out_for_a_position_equals_the_stepped_one((keywords, text) in keywords_and_text(), dice in dice()) {
        let engine = Arc::new(SplitAc::build(&keywords, &settings_from(&DESIGN, &dice)).unwrap());
        let timeline = Timeline::whole(engine.clone(), &text);
        let position = usize::from(dice[7]) % (text.len() + 1);
        prop_assert_eq!(engine.cursor_at(&text, None, position), Some(timeline.cursor(&*engine, position as u64)));
    }

    #[test]
    fn a_packet_finds_the_keywords_of_the_rules_that_fit_it(
        (keywords, text) in keywords_and_text(), headers in vec(header(), 0..7), dice in dice(), packet in select(packets()),
    ) {
        let keywords = in_sets(&keywords, &headers, &dice);
        let engine = by_header(&keywords, &dice);
        let mut expected = naive::matches(&keywords, &text);
        prop_assert_eq!(&engine.matches(&text), &expected);
        expected.retain(|hit| {
            let mut holders = keywords.rule_sets().sets.iter().filter(|set| set.keywords.contains(&hit.keyword)).peekable();
            holders.peek().is_none() || holders.any(|set| fits(&set.header, &packet))
        });
        let mut timeline = Timeline::new(engine.clone(), Arc::new(text.clone()), Some(packet));
        while timeline.extend() {}
        let mut stepped: Vec<Match> = timeline.list(0..u64::MAX).iter().map(|found| found.hit).collect();
        let mut bulk = Vec::new();
        engine.scan(&text, Some(&packet), &mut |hit| bulk.push(hit));
        stepped.sort();
        bulk.sort();
        prop_assert_eq!((&stepped, &bulk), (&expected, &expected));
    }

    #[test]
    fn no_two_machines_that_one_packet_can_enable_share_a_port(
        (keywords, _) in keywords_and_text(), headers in vec(header(), 0..7), dice in dice(),
    ) {
        let engine = by_header(&in_sets(&keywords, &headers, &dice), &dice);
        let blocks = engine.packing().blocks();
        for enabled in packets().iter().map(|packet| engine.start(b"", Some(packet)).enabled).collect::<BTreeSet<_>>() {
            for (block, port) in blocks.iter().flat_map(|block| [(block, 0), (block, 1)]) {
                let readers = block.pieces.iter().filter(|piece| piece.port == port && enabled[engine.machines()[piece.machine].set()]);
                prop_assert!(readers.count() <= 1);
            }
        }
        for block in blocks {
            prop_assert!(block.lines() <= LINES && block.pieces.iter().map(|piece| piece.lines).sum::<u32>() == block.lines());
            prop_assert!(block.pieces.iter().all(|piece| {
                piece.first_line % piece.lines == 0
                    && piece.words_per_line * piece.width <= LINE_BITS
                    && piece.words <= piece.words_per_line * u64::from(piece.lines)
            }), "a piece is aligned and has room");
        }
        prop_assert_eq!(blocks.iter().map(|block| block.bits()).sum::<u64>(), Engine::ledger(&*engine).paper_bits());
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_engine_that_is_adapted_to_a_threshold_costs_what_a_new_one_does((keywords, _) in keywords_and_text()) {
        let sizes = ["6", "40"].map(|most| Settings::default().with("max-states", most));
        let thresholds = ["0", "0.2", "0.99", "0.05", "7", "0.5"];
        let each: Vec<_> = sizes.iter().flat_map(|size| thresholds.map(|one| size.clone().with("threshold", one))).collect();
        let design = acscope_engines::design("split-ac").unwrap();
        let anew: Vec<_> = each.iter().map(|settings| design.profile(&keywords, settings)).collect();
        prop_assert_eq!(design.profiles(&keywords, &each), anew);
    }
}
