use super::protocol::{Command, ExportFormat, ListKind, Move, PacketFilter, Sort, Target};
use crate::catalog::Design;
use crate::harness::{Harness, lines, rule};
use crate::state::change::{Change, SetupChange};
use crate::state::compare::Part;
use crate::state::form::{FilterField, RaceField};
use crate::state::work::Tab;
use crate::state::{Action, Navigation, Transport};

fn rules() -> String {
    [rule(2001, "ushers", ""), rule(2002, "she", "pcre:\"/sh+e/\"; "), rule(2003, "hers|90|", "pcre:\"/r+s/\"; ")]
        .concat()
}

/// A pcap file with a raw IPv4 datagram of UDP for each payload.
fn capture(payloads: &[&[u8]]) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let mut file = words(&[0xA1B2_C3D4, 0x0004_0002, 0, 0, 65_535, 101]);
    for payload in payloads {
        let length = payload.len() as u16 + 28;
        let [high, low] = length.to_be_bytes();
        file.extend(words(&[0, 0, length.into(), length.into()]));
        file.extend([0x45, 0, high, low, 0, 0, 0, 0, 64, 17, 0, 0, 10, 0, 0, 1, 10, 0, 0, 2, 0, 99, 0, 80]);
        file.extend((length - 20).to_be_bytes().into_iter().chain([0, 0]));
        file.extend(*payload);
    }
    file
}

fn search(page: &mut Harness, search: &str) -> Vec<String> {
    page.send(Action::Drawer(Some(ListKind::Keywords { search: search.into(), sort: Sort::default() }.into())));
    page.app.results.drawer.as_ref().unwrap().lines.iter().map(|line| line.cells[0].clone()).collect()
}

#[test]
fn every_tab_sees_the_filtered_rules() {
    let mut page = Harness::open("tab=compare&compare.part=designs");
    page.drop_rules("some.rules", &rules());
    page.send(SetupChange::Filter(FilterField::SwitchedOff, "1:2002".into()));
    page.send(SetupChange::Filter(FilterField::LengthCap, "4".into()));
    let section = page.app.results.comparison.clone().unwrap().unwrap();
    let table = section.tables().find(|table| table.id == "designs").unwrap();
    let column = table.columns.iter().position(|name| name == "total bits").unwrap();
    for design in Design::comparable() {
        page.send(Navigation::Design(design));
        let row = table.rows.iter().find(|row| row.cells[0].text == design.id).unwrap();
        assert_eq!((Some(page.total_bits() as f64), page.matches()), (row.cells[column].number, 2), "{}", design.id);
    }
    assert_eq!(search(&mut page, ""), ["ushe", "hers"]);
    page.show("regex");
    assert_eq!(lines(page.app.results.side_list.as_ref()), ["/r+s/ ..6"]);
    page.send(Change::RaceField(RaceField::Lap, "1".into()));
    page.send(Change::RacePart(acscope_race::Part::Cores));
    page.send(Navigation::Tab(Tab::Race));
    assert!(page.app.results.race.clone().unwrap().unwrap().scope.starts_with("2 keywords"));
}

#[test]
fn a_released_link_keeps_its_figures_on_both_tabs() {
    let link = include_str!("../../tests/fixtures/link-1-filtered.txt").trim();
    let mut page = Harness::open(link);
    assert_eq!(page.total_bits(), Harness::open("").total_bits());
    page.send(Navigation::Tab(Tab::Compare));
    assert!(page.app.results.comparison.clone().unwrap().unwrap().scope.contains("cut to 2 bytes"));
    assert_eq!(page.app.work().compare.part, Part::named("designs"));
}

#[test]
fn a_filter_that_makes_no_sense_is_named_and_can_be_cleared() {
    let mut page = Harness::open("rules.cap=lots");
    assert!(page.app.error().unwrap().contains("Length cap must be"));
    page.send(SetupChange::Filter(FilterField::LengthCap, String::new()));
    assert_eq!(page.matches(), 3);
}

#[test]
fn the_next_and_the_previous_match_may_be_in_another_packet() {
    let mut page = Harness::with_capture("keywords=he", capture(&[b"none", b"he he", b"no", b"she"]));
    assert_eq!(page.app.results.scan.capture.as_ref().unwrap().matches, 3);
    let mut visit = |movement| {
        page.send(Transport::Move(movement));
        (page.app.setup().payload.unwrap().packet, page.app.results.frame().unwrap().position)
    };
    let moves = [Move::NextMatch, Move::NextMatch, Move::NextMatch, Move::PreviousMatch];
    assert_eq!(moves.map(&mut visit), [(2, 2), (2, 5), (4, 3), (2, 5)]);
}

#[test]
fn counts_leave_out_what_a_leftmost_filter_drops() {
    let link = "matches=leftmost-longest";
    for mut page in [Harness::open(link), Harness::with_capture(link, capture(&[b"ushers"]))] {
        page.send(Action::SideList(ListKind::Counts.into()));
        assert_eq!(lines(page.app.results.side_list.as_ref()), ["she 1"]);
    }
}

#[test]
fn keywords_are_found_by_text_hex_message_and_rule() {
    let mut page = Harness::open("");
    page.type_rules(&rules());
    for (words, found) in
        [("USH", "ushers"), ("1:2002", "she"), ("sid:2001;", "ushers"), ("72 73 90", "hers|90|"), ("about she", "she")]
    {
        assert_eq!(search(&mut page, words), [found], "{words}");
    }
    assert!(search(&mut page, "3:2002").is_empty());
}

#[test]
fn all_places_of_a_keyword_can_be_listed() {
    let mut page = Harness::open("");
    page.type_rules(&(1..=80).map(|sid| rule(sid, "same", "")).collect::<String>());
    search(&mut page, "");
    let Some(Target::Places(keyword)) = page.app.results.drawer.as_ref().unwrap().lines[0].target else {
        panic!("the line leads to its places");
    };
    page.send(Action::Drawer(Some(ListKind::Places(keyword).into())));
    assert_eq!(page.app.results.drawer.as_ref().unwrap().total, 80);
}

#[test]
fn packets_are_filtered_by_match_address_port_and_rule() {
    let mut page = Harness::with_capture("", capture(&[b"none", b"she", b"ushers", b"no"]));
    page.type_rules(&rules());
    for (only_matching, search, listed) in [
        (false, "", "1234"),
        (true, "", "23"),
        (false, "10.0.0.2:80 udp", "1234"),
        (false, "10.0.0.1:80", ""),
        (false, "10.0.0.9", ""),
        (false, "tcp", ""),
        (true, "99", "23"),
        (false, "port 2001", ""),
        (false, "2001", "3"),
        (false, "10.0.0.1 sid 2002", "23"),
        (false, "about ushers", "3"),
    ] {
        page.send(Action::SideList(ListKind::Packets(PacketFilter { only_matching, search: search.into() }).into()));
        let numbers: String = lines(page.app.results.side_list.as_ref()).iter().map(|line| &line[..1]).collect();
        assert_eq!(numbers, listed, "{search}");
    }
}

#[test]
fn streams_add_the_matches_that_were_foretold() {
    let file = acscope_input::text::sample_capture(&acscope_engines::Keywords::exact(["attack"]), 1);
    let mut page = Harness::with_capture("keywords=attack", file);
    let apart = page.app.results.scan.capture.clone().unwrap();
    assert_eq!((apart.matches, apart.streams_would_add), (1, Some(1)));
    page.send(SetupChange::Streams(true));
    let page = page.reloaded();
    let together = page.app.results.scan.capture.clone().unwrap();
    assert_eq!((together.matches, together.has_seams, page.matches()), (2, false, 2));
}

#[test]
fn an_engine_that_cannot_scan_is_refused_for_a_capture_too() {
    let mut page = Harness::with_capture("design=snort-ac-full&keywords=", capture(&[b"text"]));
    page.type_rules(&(0..2100).map(|number| format!("{number:x<260}\n")).collect::<String>());
    assert!(page.app.error().unwrap().contains("MiB"));
    page.type_rules("ex");
    assert_eq!(page.app.results.scan.capture.as_ref().unwrap().matches, 1);
}

#[test]
fn another_way_to_read_a_list_goes_with_that_list() {
    let mut page = Harness::open("text=ushers");
    page.drop_rules("words.csv", "id,word\n1,she\n2,hers\n3,his\n");
    assert_eq!(page.matches(), 0);
    let other = page.app.results.rules.as_ref().unwrap().files[0].alternatives[1].clone();
    page.send(SetupChange::Format(Some(other.format)));
    page.send(SetupChange::Column(other.column));
    assert_eq!(page.reloaded().matches(), 2);
    page.type_rules("ushers");
    assert_eq!(page.matches(), 1);
}

#[test]
fn in_the_unicode_alphabet_offsets_count_characters_in_every_design() {
    for design in crate::catalog::Design::with_tabs().filter(|design| !design.reads_patterns) {
        let link = format!("design={}&alphabet=unicode&words=whole&step=end&keywords=кот&text=скот и кот", design.id);
        let page = Harness::open(&link);
        assert_eq!(page.matches(), 1, "{}", design.id);
        assert_eq!(lines(page.app.results.side_list.as_ref())[1], "кот 7..10", "{}", design.id);
    }
}

#[test]
fn a_capture_is_scanned_in_bytes_whatever_the_alphabet() {
    let mut page = Harness::with_capture("alphabet=unicode&words=whole", capture(&["скот и кот".as_bytes()]));
    page.type_rules("кот");
    assert_eq!((page.matches(), page.app.results.scan.capture.as_ref().unwrap().matches), (1, 1));
}

#[test]
fn side_by_side_each_design_is_exported() {
    let mut page = Harness::open("beside=p-ac&step=3");
    page.send(Command::Export { format: ExportFormat::Svg, dark: false });
    assert_eq!(page.downloads.iter().map(|file| &file.name).collect::<Vec<_>>(), ["classic.svg", "p-ac.svg"]);
}

#[test]
fn a_long_capture_gives_a_circuit_with_a_shorter_test_bench() {
    let payload = [b'x'; 60_000];
    let mut page = Harness::with_capture("design=split-ac", capture(&[&payload[..]; 20]));
    page.send(Command::Circuit);
    assert_eq!(page.downloads[0].name, "split-ac-vhdl.zip");
    assert!(page.app.notice.unwrap().text.contains("the first 1.00 MiB"));
}
