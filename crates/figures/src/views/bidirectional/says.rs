//! A step of all lanes in words.

use super::{events_of, lanes};
use crate::DisplayOptions;
use crate::words::{byte_name, capitalised, listed, quoted, wrong_case_sentence};
use acscope_engines::bidirectional::{Bidirectional, Direction, Event};
use acscope_engines::print::counted;
use acscope_engines::timeline::Moment;
use acscope_engines::{Engine, Match};

/// The lanes of the pair `shown` are told in full; matches are told for all.
pub fn says(engine: &Bidirectional, moment: &Moment<Bidirectional>, shown: usize, display: &DisplayOptions) -> String {
    let keywords = engine.keywords();
    let pair = &moment.after[shown];
    let slice = if moment.after.len() > 1 { format!("in slice {}, ", shown + 1) } else { String::new() };
    if moment.step == 0 {
        let [forward, reverse] = Direction::BOTH.map(|way| display.position(lanes::head(pair, way)));
        let why = match pair.overlap.len() {
            0 => "They do not overlap".into(),
            _ => format!("They overlap enough for the longest keyword, of {}", counted(keywords.longest(), "byte")),
        };
        let starts = format!("{slice}the forward lane starts at byte {forward} and the reverse lane at {reverse}");
        return match pair.slice.is_empty() {
            true => "There is no text for the lanes to read.".into(),
            false => format!("{}. {why}.", capitalised(&starts)),
        };
    }
    let clauses = Direction::BOTH.map(|way| {
        let lane = ["forward", "reverse"][way as usize];
        match events_of(moment, (shown, way)).next() {
            Some(Event::Moved { offset, byte, to, .. }) => {
                let place = if offset >= pair.slice.end { " past the cut" } else { "" };
                let state = display.state_name(engine.automaton(way), to);
                format!("{lane} reads {}{place} and is at {state}", byte_name(byte))
            }
            _ => format!("{lane} has finished"),
        }
    });
    let mut duplicates = Vec::<Match>::new();
    let mut wrong_case = Vec::new();
    let mut finders = Vec::new();
    for &((index, _), event) in &moment.events {
        match event {
            Event::Found(hit) if index != shown => {
                finders.push(format!("slice {} finds {}", index + 1, quoted(&keywords.get(hit.keyword).bytes)));
            }
            Event::Duplicate(hit) => duplicates.push(hit),
            Event::WrongCase(keyword) => wrong_case.push(keyword),
            _ => {}
        }
    }
    let mut sentence = capitalised(&format!("{slice}{}.", clauses.join("; ")));
    if !finders.is_empty() {
        sentence += &format!(" Meanwhile {}.", listed(finders));
    }
    sentence += &wrong_case_sentence(keywords, &wrong_case);
    let again =
        duplicates.iter().map(|hit| format!("{} at {}", quoted(&keywords.get(hit.keyword).bytes), display.span(hit)));
    match duplicates.len() {
        0 => sentence,
        1..=3 if sentence.len() < 160 => format!("{sentence} Found before, so dropped: {}.", listed(again)),
        count => format!("{sentence} Dropped: {}.", counted(count, "duplicate")),
    }
}
