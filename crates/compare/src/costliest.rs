//! The keywords, rules and files that add the most memory.

use crate::CompareError;
use crate::change::{rule_cells, switch_off};
use crate::cost::Trial;
use crate::designs::since_baseline;
use crate::evaluator::Evaluator;
use crate::scope::{Portion, Scope};
use crate::section::{Block, Cell, Table};
use acscope_engines::print::grouped;
use acscope_engines::trie::Trie;
use acscope_engines::{KeywordId, Unobserved};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::words::spell;
use acscope_input::ParsedInput;
use std::cmp::Reverse;

/// How many of each are listed; each costs a build.
const LISTED: usize = 10;

/// Who needs a state or a keyword.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Nobody,
    Only(usize),
    Several,
}

impl Owner {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nobody, only) | (only, Self::Nobody) => only,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// The places of those that alone need the most states of the trie, with those counts.
pub(crate) struct Rankings {
    states: usize,
    keywords: Vec<(usize, usize)>,
    entries: Vec<(usize, usize)>,
    files: Vec<(usize, usize)>,
}

impl Rankings {
    fn new(parsed: &ParsedInput, scope: &Scope) -> Self {
        let keywords = &parsed.keywords;
        let mut owners = vec![[Owner::Nobody; 3]; keywords.len()];
        for (place, entry) in scope.entries.iter().enumerate() {
            for id in entry.keywords.iter().map(|id| id.index()) {
                let claims = [id, place, entry.file as usize].map(Owner::Only);
                owners[id] = std::array::from_fn(|kind| owners[id][kind].and(claims[kind]));
            }
        }
        let kept = keywords.patterns().filter(|(id, _)| owners[id.index()][0] != Owner::Nobody);
        let trie = Trie::build(kept.map(|(id, bytes)| (id, bytes.take(scope.filter.cap))), &mut Unobserved);
        let ranking = |kind: usize, count: usize| {
            let mut needs = vec![Owner::Nobody; trie.state_count()];
            let mut counts = vec![0; count];
            // A state is made after its parent, so this order sees all below a state before the state.
            for state in trie.states().rev().take(trie.state_count() - 1) {
                let own = trie.own_outputs(state).iter().map(|id| owners[id.index()][kind]);
                let owner = own.fold(needs[state.index()], Owner::and);
                let parent = trie.parent(state).index();
                needs[parent] = needs[parent].and(owner);
                if let Owner::Only(place) = owner {
                    counts[place] += 1;
                }
            }
            let mut ranked: Vec<_> = counts.into_iter().enumerate().filter(|&(_, states)| states > 0).collect();
            ranked.sort_by_key(|&(_, states)| Reverse(states));
            ranked.truncate(LISTED);
            ranked
        };
        Self {
            states: trie.state_count(),
            keywords: ranking(0, keywords.len()),
            entries: ranking(1, scope.entries.len()),
            files: ranking(2, parsed.files.len()),
        }
    }
}

fn chart(table: &Table) -> (String, Chart) {
    let states = table.columns.len() - 2;
    let bars = table.rows.iter().map(|row| {
        let name = &row.cells[0].text;
        let count = &row.cells[states];
        let mut bar = Bar::new(
            name.rsplit('/').next().filter(|_| table.id == "files").unwrap_or(name),
            count.number.unwrap_or(0.0),
            &count.text,
        );
        let message = if table.id == "rules" { format!(" {}", row.cells[1].text) } else { String::new() };
        bar.tip = format!("{name}{message}: {} states that nothing else needs", count.text);
        bar
    });
    (
        format!("States that only one of the {} needs", table.id),
        Chart::Bars(Bars::new(Axis::linear("states", Unit::Plain), bars.collect())),
    )
}

pub(crate) fn blocks(evaluator: &mut Evaluator, rankings: &mut Option<Rankings>) -> Result<Vec<Block>, CompareError> {
    let parsed = evaluator.parsed;
    let scope = evaluator.scope;
    let trial = Trial::new(evaluator.choices.priced_in()?, &evaluator.choices.settings);
    let rankings = rankings.get_or_insert_with(|| Rankings::new(parsed, scope));
    let whole = evaluator.cost(Portion::All, &trial).transpose()?;
    let mut figures = |states: usize, portion: Portion| {
        let change = evaluator.cells(portion, &trial, |cost| {
            vec![whole.as_ref().map_or_else(Cell::pending, |whole| Cell::change(whole.total(), cost.total()))]
        });
        [Cell::count(states)].into_iter().chain(change)
    };
    let table = |id: &str, names: &[&str]| {
        Table::new(id, format!("The costliest {id}"), &[names, &["own states", "change without it"]].concat())
    };
    let mut rules = table("rules", &["rule", "message"]);
    for &(place, states) in &rankings.entries {
        if let Some(rule) = scope.entries[place].rule(parsed) {
            let cells = rule_cells(parsed, rule).into_iter().chain(figures(states, Portion::WithoutEntry(place)));
            rules.push(cells, switch_off("Switch off", [rule]));
        }
    }
    let mut keywords = table("keywords", &["keyword", "bytes"]);
    for &(place, states) in &rankings.keywords {
        let id = KeywordId::at(place);
        let bytes = &parsed.keywords.get(KeywordId::at(place)).bytes;
        let cells = [Cell::code(spell(bytes, 56)), Cell::count(bytes.len())];
        keywords.push(cells.into_iter().chain(figures(states, Portion::WithoutKeyword(id))), None);
    }
    let mut files = table("files", &["file"]);
    for &(place, states) in rankings.files.iter().filter(|_| parsed.files.len() > 1) {
        let name = Cell::text(&parsed.files[place].name);
        files.push([name].into_iter().chain(figures(states, Portion::WithoutFile(place as u32))), None);
    }
    let tables: Vec<Table> = [rules, keywords, files].into_iter().filter(|table| !table.rows.is_empty()).collect();
    let method = format!(
        "Each is ranked by its own states: those of the trie's {} that nothing else needs. The change is measured by \
         building {} again without it. Shared prefixes count for nobody, so the figures do not add up to the total, and \
         a design that regroups its keywords or doubles a table can even grow.",
        grouped(rankings.states),
        trial.describe()
    );
    let mut blocks = vec![Block::Says(method), Block::Charts(tables.iter().map(chart).collect())];
    blocks.extend(tables.into_iter().map(Block::Table).chain(since_baseline(evaluator)?));
    Ok(blocks)
}
