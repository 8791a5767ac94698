//! A page of each list that the page can show.

use super::memories;
use super::protocol::{Anchor, Goal, Line, Listing, PAGE_LINES, Query, Sort, Tone, Topic};
use super::session::{Scanned, Session};
use super::stage::Stage;
use acscope_engines::print::{byte_size, counted, grouped};
use acscope_engines::{KeywordId, Keywords, Match};
use acscope_figures::review::Verdict;
use acscope_figures::shape::Subject;
use acscope_figures::words::spell;
use acscope_input::ParsedInput;
use std::cmp::Reverse;
use std::ops::Range;

/// Places of one keyword that are spelled out.
const ORIGINS: usize = 6;

pub fn list(session: &Session, query: &Query, step: u64) -> Listing {
    let Ok(parsed) = &session.parsed else { return Listing::default() };
    match (&query.topic, session.stages.first()) {
        (Topic::Keywords { search, sort }, _) => keywords(parsed, search, *sort, query),
        (_, None) => Listing::default(),
        (Topic::Matches, Some(stage)) => matches(session, parsed, stage, query, step),
        (Topic::Counts, Some(stage)) => counts(session, parsed, stage, query),
        (Topic::Packets, Some(stage)) => packets(session, stage, query),
        (Topic::Sheet(index), Some(stage)) => sheet(session, stage, *index, query, step),
        (Topic::Memory { line, index }, Some(stage)) => memories::rows(stage, line, *index, query),
    }
}

/// An empty page of `total` lines, and the numbers of the lines that belong on it.
pub fn page(columns: &[&str], total: u64, lit: Option<u64>, query: &Query) -> (Listing, Range<u64>) {
    let page = query.page.or(lit.map(|line| line / PAGE_LINES)).unwrap_or(0).min(total.saturating_sub(1) / PAGE_LINES);
    let columns = columns.iter().map(|&column| column.into()).collect();
    (Listing { columns, total, page, ..Listing::default() }, page * PAGE_LINES..total.min((page + 1) * PAGE_LINES))
}

/// A line about a keyword of `keywords`, with the rules that it comes from.
fn keyword_line(
    parsed: &ParsedInput,
    keywords: &Keywords,
    id: KeywordId,
    rest: impl IntoIterator<Item = String>,
) -> Line {
    let origins = parsed.origins_in(keywords, id);
    let mut details: Vec<String> = origins.iter().take(ORIGINS).map(|origin| parsed.describe(origin)).collect();
    details
        .extend((origins.len() > ORIGINS).then(|| format!("and {}", counted(origins.len() - ORIGINS, "more place"))));
    let cells = std::iter::once(spell(&keywords.get(id).bytes, 80)).chain(rest).collect();
    Line { cells, subjects: Subject::Keyword(id).token(), details, ..Line::default() }
}

/// The heading of a column of `set`.
fn noun(set: &Keywords) -> &'static str {
    if set.syntax().is_some() { "pattern" } else { "keyword" }
}

fn matches(session: &Session, parsed: &ParsedInput, stage: &Stage, query: &Query, step: u64) -> Listing {
    let timeline = stage.player.timeline();
    let review = stage.player.review();
    // Missed matches are what a broken engine is watched for, so they come first.
    let missed = review.missing.len() as u64;
    let latest = timeline.matches_by(step).checked_sub(1).map(|number| number + missed);
    let set = timeline.engine().keywords();
    let (mut listing, numbers) = page(&[noun(set), "at", ""], missed + timeline.match_count(), latest, query);
    let line = |hit: &Match, verdict: Verdict, tone: Tone, anchor: Anchor| {
        let remark = if verdict == Verdict::Right { "" } else { verdict.name() };
        let cells = [session.order.display.span(hit), remark.into()];
        let tone = match verdict {
            Verdict::Right => tone,
            Verdict::Dropped => Tone::Dropped,
            Verdict::False | Verdict::Missing => Tone::Wrong,
        };
        let mut about = keyword_line(parsed, set, hit.keyword, cells);
        // A keyword's line in a plain list is no news beside its match.
        about.details.retain(|_| !parsed.rules.is_empty());
        Line { tone, goal: Some(Goal::Place(anchor)), ..about }
    };
    for hit in &review.missing[numbers.start.min(missed) as usize..numbers.end.min(missed) as usize] {
        listing.lines.push(line(hit, Verdict::Missing, Tone::Wrong, Anchor::Position(hit.end)));
    }
    for found in timeline.list(numbers.start.saturating_sub(missed)..numbers.end.saturating_sub(missed)) {
        let tone = match found.step.cmp(&step) {
            std::cmp::Ordering::Less => Tone::Plain,
            std::cmp::Ordering::Equal => Tone::Lit,
            std::cmp::Ordering::Greater => Tone::Ahead,
        };
        listing.lines.push(line(&found.hit, review.verdict(&found.hit), tone, Anchor::Step(found.step)));
    }
    Listing { note: parsed.caveat(set).into(), ..listing }
}

fn counts(session: &Session, parsed: &ParsedInput, stage: &Stage, query: &Query) -> Listing {
    let timeline = stage.player.timeline();
    let (counts, scope) = match &session.match_counts {
        Some(match_counts) => (&match_counts.by_keyword[..], format!("Over all packets.{} ", match_counts.caveat())),
        None => (timeline.counts(), String::new()),
    };
    let mut found: Vec<(Reverse<u64>, usize)> =
        counts.iter().enumerate().filter(|&(_, &count)| count > 0).map(|(id, &count)| (Reverse(count), id)).collect();
    found.sort_unstable();
    let set = timeline.engine().keywords();
    let (mut listing, numbers) = page(&[noun(set), "matches"], found.len() as u64, None, query);
    for &(Reverse(count), id) in &found[numbers.start as usize..numbers.end as usize] {
        let about = keyword_line(parsed, set, KeywordId::at(id), [grouped(count)]);
        listing.lines.push(Line { share: count as f32 / found[0].0.0 as f32, ..about });
    }
    Listing { note: scope + parsed.caveat(set), ..listing }
}

fn packets(session: &Session, stage: &Stage, query: &Query) -> Listing {
    let (Ok(Scanned::Capture(capture)), Some(match_counts)) = (&session.text, &session.match_counts) else {
        return Listing::default();
    };
    let lit = capture.packets.iter().position(|packet| Some(packet.number) == stage.packet);
    let (mut listing, numbers) =
        page(&["packet", "payload", "matches"], capture.packets.len() as u64, lit.map(|line| line as u64), query);
    let most = match_counts.by_packet.iter().max().map_or(1, |&most| most.max(1));
    for index in numbers.map(|number| number as usize) {
        let packet = &capture.packets[index];
        let count = match_counts.by_packet.get(index).copied();
        let payload = capture.payload(packet);
        listing.lines.push(Line {
            cells: vec![
                format!("{} {}", packet.number, spell(payload, 24)),
                grouped(payload.len()),
                count.map_or("…".into(), grouped),
            ],
            details: vec![format!("{}, {}", packet.header, byte_size(payload.len() as u64))],
            tone: if Some(index) == lit { Tone::Lit } else { Tone::Plain },
            share: count.unwrap_or(0) as f32 / most as f32,
            goal: Some(Goal::Packet(packet.number)),
            ..Line::default()
        });
    }
    let total = counted(match_counts.by_packet.iter().sum::<u64>(), "match");
    let note =
        format!("{total} in all. Each payload is scanned alone: streams are not reassembled.{}", match_counts.caveat());
    Listing { note, ..listing }
}

fn keywords(parsed: &ParsedInput, search: &str, sort: Sort, query: &Query) -> Listing {
    let all = &parsed.keywords;
    let search = search.to_ascii_lowercase();
    let holds = |text: &[u8]| text.windows(search.len()).any(|part| part.eq_ignore_ascii_case(search.as_bytes()));
    let sid = search.trim_start_matches("sid").trim_matches([':', ' ']).parse::<u64>().ok();
    let wanted = |&id: &KeywordId| {
        let bytes = &all.get(id).bytes;
        search.is_empty()
            || holds(bytes)
            || holds(spell(bytes, 400).as_bytes())
            || parsed.rules_of(id).any(|rule| sid.is_some() && rule.sid == sid || holds(rule.message.as_bytes()))
    };
    let mut ids: Vec<KeywordId> = match sort {
        Sort::Bytes => all.sorted().iter().copied().filter(wanted).collect(),
        _ => all.ids().filter(wanted).collect(),
    };
    ids.sort_by_key(|&id| match sort {
        Sort::Appearance | Sort::Bytes => 0,
        Sort::Shortest => all.get(id).bytes.len(),
        Sort::Longest => usize::MAX - all.get(id).bytes.len(),
        Sort::MostRules => usize::MAX - parsed.origins[id.index()].len(),
    });
    let (mut listing, numbers) = page(&["keyword", "bytes", "length", "case", "places"], ids.len() as u64, None, query);
    for &id in &ids[numbers.start as usize..numbers.end as usize] {
        let keyword = all.get(id);
        let hex: Vec<String> = keyword.bytes.iter().take(16).map(|byte| format!("{byte:02X}")).collect();
        let cells = [
            hex.join(" ") + if keyword.bytes.len() > 16 { " …" } else { "" },
            grouped(keyword.bytes.len()),
            if keyword.nocase { "nocase" } else { "exact" }.into(),
            grouped(parsed.origins[id.index()].len()),
        ];
        listing.lines.push(keyword_line(parsed, all, id, cells));
    }
    Listing { note: parsed.caveat(all).into(), ..listing }
}

fn sheet(session: &Session, stage: &Stage, index: usize, query: &Query, step: u64) -> Listing {
    let sheets = stage.player.sheets(step, &session.order.display);
    let Some(sheet) = sheets.get(index).or(sheets.first()) else { return Listing::default() };
    let (listing, numbers) = page(&[], sheet.row_count as u64, sheet.lit.map(|row| row as u64), query);
    let rows = numbers.start as usize..numbers.end as usize;
    let lines = sheet.rows(rows.clone()).zip(rows).map(|(row, number)| Line {
        cells: row.cells,
        subjects: row.subjects,
        tone: if sheet.lit == Some(number) { Tone::Lit } else { Tone::Plain },
        ..Line::default()
    });
    let names = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    Listing { columns: sheet.columns.clone(), lines: lines.collect(), sheets: names, ..listing }
}
