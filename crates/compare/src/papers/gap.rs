//! Why Split-AC takes more blocks here than in its paper: each thing that the paper leaves unsaid, tried alone and
//! then with the others.

use crate::evaluator::Evaluator;
use crate::experiment::figures::BLOCK_BITS;
use crate::scope::capped;
use crate::section::{Block, Cell, Table};
use acscope_engines::header::{RuleHeader, RuleSet, RuleSets};
use acscope_engines::keywords::KeywordsBuilder;
use acscope_engines::split_ac::SplitAc;
use acscope_engines::split_ac::blocks::Assumptions;
use acscope_engines::{BuildError, Keyword, KeywordId, Keywords, Settings};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// The paper's three settings, with its blocks and its bits a character.
const PAPER: [(usize, &str, u64, u64); 3] = [(32, "0.01", 243, 186), (128, "0.05", 141, 108), (128, "0.99", 85, 65)];
const PAPER_CHARACTERS: u64 = 24_033;

/// One way in which the paper's method may differ from ours.
#[derive(Clone, Copy, PartialEq)]
enum Guess {
    NoUricontent,
    CountsEachSet,
    OnePort,
    Addresses,
    FullLines,
    TrimmedRows,
    OneSet,
}

const GUESSES: [(Guess, &str); 7] = [
    (Guess::NoUricontent, "uricontent is not read"),
    (Guess::CountsEachSet, "characters count once a rule set"),
    (Guess::OnePort, "HTTP and Oracle have one port each"),
    (Guess::Addresses, "the home network is defined"),
    (Guess::FullLines, "words fill the 36-bit lines"),
    (Guess::TrimmedRows, "only real states have rows"),
    (Guess::OneSet, "a packet enables one rule set"),
];

const QUESTION: &str = "The paper gives 186, 108 and 65 bits a character at three settings, and leaves much of its method \
    unsaid. Each row tries one thing that it may have done otherwise. “At 32, 0.01” is 32 states a machine and Tf 0.01.";
const METHOD: &str = "Every row is built and packed, from each rule's first content in lower case and a rule set for each \
    header. The last three assumptions only count: such tables need a \
    divider, or lose matches, so no circuit is made that way. The two floors are for the last row. The paper's own rules, \
    those of Snort 2.4, may not be yours.";

/// Some guesses: a bit for each place in [`GUESSES`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Guesses(u8);

impl Guesses {
    fn has(self, guess: Guess) -> bool {
        self.0 >> guess as u8 & 1 == 1
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Packed {
    characters: u64,
    machines: u64,
    blocks: u64,
    /// The blocks that the bits alone would fill, and that the largest set needs for its ports.
    floors: [u64; 2],
}

/// By the guesses and the place in [`PAPER`].
pub(crate) type Packings = FxHashMap<(Guesses, usize), Result<Packed, BuildError>>;

fn keywords(evaluator: &Evaluator, guesses: Guesses) -> Keywords {
    let mut builder = KeywordsBuilder::default();
    let mut sets = BTreeMap::<&RuleHeader, BTreeSet<KeywordId>>::new();
    for rule in evaluator.scope.entries.iter().filter_map(|entry| entry.rule(evaluator.parsed)) {
        let names =
            rule.options.iter().map(|option| &*option.name).filter(|name| ["content", "uricontent"].contains(name));
        let first =
            rule.contents.iter().zip(names).find(|&(_, name)| name == "content" || !guesses.has(Guess::NoUricontent));
        let keyword =
            first.map(|(content, _)| Keyword { nocase: true, ..capped(&content.keyword, evaluator.scope.filter.cap) });
        if let Some(id) = keyword.and_then(|keyword| builder.add(keyword)) {
            sets.entry(&rule.header).or_default().insert(id);
        }
    }
    let mut variables = evaluator.parsed.keywords.rule_sets().variables.clone();
    for (guess, name, value) in [
        (Guess::OnePort, "HTTP_PORTS", "80"),
        (Guess::OnePort, "ORACLE_PORTS", "1521"),
        (Guess::Addresses, "HOME_NET", "10.0.0.0/8"),
        (Guess::Addresses, "EXTERNAL_NET", "!$HOME_NET"),
    ] {
        variables.extend(guesses.has(guess).then(|| (name.into(), value.into())));
    }
    let sets = sets.into_iter().map(|(header, ids)| RuleSet { header: header.clone(), keywords: Vec::from_iter(ids) });
    builder.finish(RuleSets { sets: sets.collect(), variables })
}

fn pack(keywords: &Keywords, guesses: Guesses, setting: usize) -> Result<Packed, BuildError> {
    let (states, threshold, ..) = PAPER[setting];
    let settings =
        Settings::default().with("grouping", "header").with("max-states", states).with("threshold", threshold);
    let engine = SplitAc::build(keywords, &settings)?;
    let mut assumptions = Assumptions::default();
    assumptions.fills_lines = guesses.has(Guess::FullLines);
    assumptions.trims_rows = guesses.has(Guess::TrimmedRows);
    assumptions.one_set_a_packet = guesses.has(Guess::OneSet);
    let packing = engine.packing_under(assumptions);
    let stored = engine.sets().iter().flat_map(|set| set.keywords()).map(|&id| keywords.get(id).bytes.len() as u64);
    let bits: u64 = packing.blocks().iter().map(|block| block.bits()).sum();
    // A machine reads two tables in a cycle, and a block has two ports.
    let ports = engine.sets().iter().map(|set| set.machines().len() as u64).max().unwrap_or(0);
    Ok(Packed {
        characters: if guesses.has(Guess::CountsEachSet) { stored.sum() } else { keywords.characters() },
        machines: engine.machines().len() as u64,
        blocks: packing.blocks().len() as u64,
        floors: [bits.div_ceil(BLOCK_BITS), ports],
    })
}

/// The three settings under some guesses, or the cell that says why not.
fn packed(evaluator: &mut Evaluator, known: &mut Packings, guesses: Guesses) -> Result<Vec<Packed>, Cell> {
    for setting in 0..PAPER.len() {
        evaluator.asked += 1;
        if !known.contains_key(&(guesses, setting)) && evaluator.allowance > 0 {
            let keywords = keywords(evaluator, guesses);
            evaluator.spend(keywords.characters());
            known.insert((guesses, setting), pack(&keywords, guesses, setting));
        }
        evaluator.missing += usize::from(!known.contains_key(&(guesses, setting)));
    }
    let each = |setting| known.get(&(guesses, setting)).ok_or_else(Cell::pending)?.clone().map_err(Cell::text);
    (0..PAPER.len()).map(each).collect()
}

fn row(name: &str, packed: Result<Vec<Packed>, Cell>) -> Vec<Cell> {
    let figures = packed.map(|packed| {
        let each = packed
            .iter()
            .flat_map(|one| [Cell::count(one.blocks), Cell::ratio(one.blocks * BLOCK_BITS, one.characters)]);
        [packed[0].characters, packed[0].machines].map(Cell::count).into_iter().chain(each).collect()
    });
    [Cell::text(name)].into_iter().chain(figures.unwrap_or_else(|why| vec![why])).collect()
}

fn table(id: &str, title: &str) -> Table {
    let each = PAPER
        .iter()
        .flat_map(|(states, tf, ..)| ["blocks", "bits a character"].map(|what| format!("{what} at {states}, {tf}")));
    let columns: Vec<String> =
        ["assumption", "characters", "machines at 32"].map(String::from).into_iter().chain(each).collect();
    Table::new(id, title, &columns.iter().map(String::as_str).collect::<Vec<_>>())
}

fn chart(ours: &[Packed], assumed: &[Packed]) -> (String, Chart) {
    let mut bars = Vec::new();
    for (((states, threshold, _, claimed), ours), assumed) in PAPER.iter().zip(ours).zip(assumed) {
        let each = |packed: &Packed| Cell::ratio(packed.blocks * BLOCK_BITS, packed.characters);
        for (whose, cell) in
            [("as built", each(ours)), ("all assumed", each(assumed)), ("paper", Cell::count(*claimed))]
        {
            let mut bar = Bar::new(format!("{states}, {threshold}: {whose}"), cell.number.unwrap_or(0.0), cell.text);
            (bar.lit, bar.tip) = (whose == "paper", format!("{}, {} bits a character", bar.label, bar.figure));
            bars.push(bar);
        }
    }
    let title = "Bits a character in whole blocks; solid bars are the paper's";
    (title.into(), Chart::Bars(Bars::new(Axis::linear("bits a character", Unit::Plain), bars)))
}

pub(crate) fn blocks(evaluator: &mut Evaluator, known: &mut Packings) -> Vec<Block> {
    if evaluator.parsed.rules.is_empty() {
        return vec![Block::Says(
            "Blocks are shared between rule sets, so this needs rules with headers, not a list.".into(),
        )];
    }
    let ours = packed(evaluator, known, Guesses(0));
    let mut alone = table("alone", "Each assumption alone");
    let mut together = table("together", "Each with those above it");
    let mut last = ours.clone();
    [&mut alone, &mut together].into_iter().for_each(|table| table.push(row("none: as built", ours.clone()), None));
    for (place, (_, name)) in GUESSES.iter().enumerate() {
        alone.push(row(name, packed(evaluator, known, Guesses(1 << place))), None);
        last = packed(evaluator, known, Guesses((2 << place) - 1));
        together.push(row(name, last.clone()), None);
    }
    for (floor, name) in ["floor: the bits alone", "floor: the largest set's ports"].into_iter().enumerate() {
        let lowered =
            |packed: Vec<Packed>| packed.iter().map(|one| Packed { blocks: one.floors[floor], ..*one }).collect();
        together.push(row(name, last.clone().map(lowered)), None);
    }
    let claimed = PAPER.iter().flat_map(|&(.., blocks, each)| [blocks, each].map(Cell::count));
    let paper = [Cell::text("the paper"), Cell::count(PAPER_CHARACTERS), Cell::text("up to nearly 900")];
    together.push(paper.into_iter().chain(claimed), None);
    let chart = ours.ok().zip(last.ok()).map(|(ours, last)| Block::Charts(vec![chart(&ours, &last)]));
    [Block::Says(QUESTION.into()), Block::Table(alone), Block::Table(together)]
        .into_iter()
        .chain(chart)
        .chain([Block::Note(METHOD.into())])
        .collect()
}
