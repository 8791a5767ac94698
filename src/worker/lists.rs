//! A page of each list that the page can show.

use super::protocol::{Anchor, Line, ListKind, ListQuery, Listing, PAGE_LINES, Sort, Target, Tone};
use super::rule_set::RuleSet;
use super::search::Search;
use super::session::Session;
use super::stage::Stage;
use super::{memories, packets};
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Counters, KeywordId, Keywords, Match};
use acscope_figures::lend_alphabet;
use acscope_figures::review::Verdict;
use acscope_figures::shape::Subject;
use acscope_figures::words::spell;
use std::cmp::{Ordering, Reverse};
use std::ops::Range;

/// Places of one keyword that are spelled out under it.
const FIRST_PLACES: usize = 6;
/// Rows of a table that are searched for one that is not empty.
const SEARCHED_ROWS: usize = 5000;
/// The table reads that counters are taken over at most.
const COUNTED_READS: usize = 1 << 21;

/// None if there is nothing to list.
pub fn list(session: &Session, query: &ListQuery, step: u64) -> Option<Listing> {
    let rules = session.rules.as_ref().ok()?;
    let stage = session.stages.first();
    // These two list the keywords as they were read; the others list the engine's.
    let is_of_engine = !matches!(query.kind, ListKind::Keywords { .. } | ListKind::Places(_));
    let _loan = stage.filter(|_| is_of_engine).map(|stage| lend_alphabet(stage.player.alphabet()));
    match &query.kind {
        ListKind::Keywords { search, sort } => keywords(rules, search, *sort, query),
        ListKind::Places(keyword) => places(rules, *keyword, query),
        ListKind::Matches => Some(matches(session, rules, stage?, query, step)),
        ListKind::Counts => Some(counts(session, rules, stage?, query)),
        ListKind::Counters => Some(counters(stage?, query)),
        ListKind::Packets(filter) => packets::list(session, stage?, filter, query),
        ListKind::Table(index) => table(session, stage?, *index, query, step),
        ListKind::Memory { line, index } => memories::rows(stage?, line, *index, query),
    }
}

/// An empty page of `total` lines, and the numbers of the lines that belong on it.
pub fn page(columns: &[&str], total: u64, current: Option<u64>, query: &ListQuery) -> (Listing, Range<u64>) {
    let last = total.saturating_sub(1) / PAGE_LINES;
    let page = query.page.or(current.map(|line| line / PAGE_LINES)).unwrap_or(0).min(last);
    let columns = columns.iter().map(|&column| column.into()).collect();
    (Listing { columns, total, page, ..Listing::default() }, page * PAGE_LINES..total.min((page + 1) * PAGE_LINES))
}

/// A line about one of `set`, with the rules that it comes from.
fn keyword_line(rules: &RuleSet, set: &Keywords, id: KeywordId, rest: impl IntoIterator<Item = String>) -> Line {
    let origins = rules.origins(set, id);
    let mut details: Vec<_> = origins.iter().take(FIRST_PLACES).map(|origin| rules.parsed.describe(origin)).collect();
    if origins.len() > FIRST_PLACES {
        details.push(format!("and {}", counted(origins.len() - FIRST_PLACES, "more place")));
    }
    let cells = std::iter::once(spell(&set.get(id).bytes, 80)).chain(rest).collect();
    Line { cells, subjects: Subject::Keyword(id).token(), details, ..Line::default() }
}

/// The heading of a column of `set`.
fn noun(set: &Keywords) -> &'static str {
    if set.syntax().is_some() { "pattern" } else { "keyword" }
}

fn matches(session: &Session, rules: &RuleSet, stage: &Stage, query: &ListQuery, step: u64) -> Listing {
    let timeline = stage.player.timeline();
    let review = stage.player.review();
    // Missed matches are what a broken engine is watched for, so they come first.
    let missed = review.missing.len() as u64;
    let latest = timeline.matches_by(step).checked_sub(1).map(|number| number + missed);
    let set = timeline.engine().keywords();
    let (mut listing, numbers) = page(&[noun(set), "at", ""], missed + timeline.match_count(), latest, query);
    let line = |hit: &Match, verdict: Verdict, tone: Tone, anchor: Anchor| {
        let remark = if verdict == Verdict::Right { "" } else { verdict.name() };
        let cells = [session.query.display.span(hit), remark.into()];
        let tone = match verdict {
            Verdict::Right => tone,
            Verdict::Dropped => Tone::Dropped,
            Verdict::False | Verdict::Missing => Tone::Wrong,
        };
        let mut about = keyword_line(rules, set, hit.keyword, cells);
        // A keyword's line in a plain list is no news beside its match.
        about.details.retain(|_| !rules.parsed.rules.is_empty());
        Line { tone, target: Some(Target::Step(anchor)), ..about }
    };
    for hit in &review.missing[numbers.start.min(missed) as usize..numbers.end.min(missed) as usize] {
        listing.lines.push(line(hit, Verdict::Missing, Tone::Wrong, Anchor::Position(hit.end)));
    }
    for found in timeline.list(numbers.start.saturating_sub(missed)..numbers.end.saturating_sub(missed)) {
        let tone = match found.step.cmp(&step) {
            Ordering::Less => Tone::Plain,
            Ordering::Equal => Tone::Current,
            Ordering::Greater => Tone::Ahead,
        };
        listing.lines.push(line(&found.hit, review.verdict(&found.hit), tone, Anchor::Step(found.step)));
    }
    Listing { note: rules.parsed.caveat(set).into(), ..listing }
}

/// The matches of each keyword, less those that a filter drops.
fn kept_counts(stage: &Stage) -> Vec<u64> {
    let timeline = stage.player.timeline();
    let review = stage.player.review();
    let mut counts = stage.counts().to_vec();
    if review.kept_by(0).is_some() {
        let dropped =
            timeline.list(0..u64::MAX).into_iter().filter(|found| review.verdict(&found.hit) == Verdict::Dropped);
        dropped.for_each(|found| counts[found.hit.keyword.index()] -= 1);
    }
    counts
}

fn counts(session: &Session, rules: &RuleSet, stage: &Stage, query: &ListQuery) -> Listing {
    let (counts, scope) = match &session.match_counts {
        Some(counts) => (counts.by_keyword.clone(), format!("Over all packets.{} ", counts.caveat())),
        None => (kept_counts(stage), String::new()),
    };
    let mut found: Vec<(Reverse<u64>, usize)> =
        counts.iter().enumerate().filter(|&(_, &count)| count > 0).map(|(id, &count)| (Reverse(count), id)).collect();
    found.sort_unstable();
    let set = stage.player.timeline().engine().keywords();
    let (mut listing, numbers) = page(&[noun(set), "matches"], found.len() as u64, None, query);
    for &(Reverse(count), id) in &found[numbers.start as usize..numbers.end as usize] {
        let about = keyword_line(rules, set, KeywordId::at(id), [grouped(count)]);
        listing.lines.push(Line { share: count as f32 / found[0].0.0 as f32, ..about });
    }
    Listing { note: scope + rules.parsed.caveat(set), ..listing }
}

/// They are counted in one go, so of a long text only the start is.
fn counters(stage: &Stage, query: &ListQuery) -> Listing {
    let timeline = stage.player.timeline();
    let engine = &**timeline.engine();
    let text = &timeline.text()[..timeline.text().len().min((COUNTED_READS / engine.reads_per_step()).max(256))];
    let mut counters = Counters::default();
    counters.scan(engine, text, timeline.packet(), &mut |_| {});
    let each = counters.named_for(stage.design.registered().target);
    let lines: Vec<Line> =
        each.map(|(name, count)| Line { cells: vec![name.into(), grouped(count)], ..Line::default() }).collect();
    let note = match text.len() < timeline.text().len() {
        true => format!("Over the first {}; acscope scan --counters counts all.", counted(text.len(), "byte")),
        false => "Over the whole scan of the text on the tape.".into(),
    };
    Listing { note, lines: lines.clone(), ..page(&["counter", "count"], lines.len() as u64, None, query).0 }
}

fn keywords(rules: &RuleSet, search: &str, sort: Sort, query: &ListQuery) -> Option<Listing> {
    let all = rules.keywords().ok()?;
    let search = Search::new(search);
    let is_found = |&id: &KeywordId| search.finds(rules, all, id);
    let mut ids: Vec<KeywordId> = match sort {
        Sort::Bytes => all.sorted().iter().copied().filter(is_found).collect(),
        _ => all.ids().filter(is_found).collect(),
    };
    ids.sort_by_key(|&id| match sort {
        Sort::Appearance | Sort::Bytes => 0,
        Sort::Shortest => all.get(id).bytes.len(),
        Sort::Longest => usize::MAX - all.get(id).bytes.len(),
        Sort::MostRules => usize::MAX - rules.origins(all, id).len(),
    });
    let (mut listing, numbers) = page(&["keyword", "bytes", "length", "case", "places"], ids.len() as u64, None, query);
    for &id in &ids[numbers.start as usize..numbers.end as usize] {
        let keyword = all.get(id);
        let places = rules.origins(all, id).len();
        let hex: Vec<String> = keyword.bytes.iter().take(16).map(|byte| format!("{byte:02X}")).collect();
        let cells = [
            hex.join(" ") + if keyword.bytes.len() > 16 { " …" } else { "" },
            grouped(keyword.bytes.len()),
            if keyword.nocase { "nocase" } else { "exact" }.into(),
            grouped(places),
        ];
        let target = (places > FIRST_PLACES).then_some(Target::Places(id));
        listing.lines.push(Line { target, ..keyword_line(rules, all, id, cells) });
    }
    Some(Listing { note: rules.parsed.caveat(all).into(), ..listing })
}

fn places(rules: &RuleSet, id: KeywordId, query: &ListQuery) -> Option<Listing> {
    let all = rules.keywords().ok().filter(|all| id.index() < all.len())?;
    let origins = rules.origins(all, id);
    let heading = format!("places of {}", spell(&all.get(id).bytes, 80));
    let (listing, numbers) = page(&[&heading], origins.len() as u64, None, query);
    let line = |number| Line { cells: vec![rules.parsed.describe(&origins[number as usize])], ..Line::default() };
    Some(Listing { lines: numbers.map(line).collect(), ..listing })
}

fn table(session: &Session, stage: &Stage, index: usize, query: &ListQuery, step: u64) -> Option<Listing> {
    let sheets = stage.player.sheets(step, &session.query.display);
    let sheet = sheets.get(index).or(sheets.first())?;
    // A sparse table opens where it first holds something.
    let first_filled =
        || sheet.rows(0..SEARCHED_ROWS).position(|row| row.cells.iter().skip(1).any(|cell| !cell.is_empty()));
    let (listing, numbers) =
        page(&[], sheet.row_count as u64, sheet.lit.or_else(first_filled).map(|row| row as u64), query);
    let rows = numbers.start as usize..numbers.end as usize;
    let lines = sheet.rows(rows.clone()).zip(rows).map(|(row, number)| Line {
        cells: row.cells,
        subjects: row.subjects,
        tone: if sheet.lit == Some(number) { Tone::Current } else { Tone::Plain },
        ..Line::default()
    });
    let siblings = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    Some(Listing { columns: sheet.columns.clone(), lines: lines.collect(), siblings, ..listing })
}
