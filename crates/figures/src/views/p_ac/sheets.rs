//! P-AC's memories as tables, by the slots that are in use.

use super::cycle::Probe;
use super::{memories, names};
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use crate::words::spell;
use acscope_engines::p_ac::PAc;
use acscope_engines::p_ac::hashed::Entry;
use acscope_engines::{Engine, KeywordId, StateId};

/// The keywords' segments, then each memory that has slots.
pub fn sheets<'a>(engine: &'a PAc, probes: &[Probe]) -> Vec<Sheet<'a>> {
    let plan = engine.plan();
    let keywords = engine.keywords();
    let segments = Sheet::new("Segments", ["Keyword", "Segments"], keywords.len(), move |row| {
        let keyword = KeywordId::at(row);
        let parts: Vec<String> = plan.segments(keyword).iter().map(|&segment| names::thread(plan, segment)).collect();
        Row::new([spell(&keywords.get(keyword).bytes, 64), parts.join(" · ")], Subject::Keyword(keyword))
    });
    let filled = engine.memories().iter().enumerate().filter(|(_, table)| !table.slots().is_empty());
    let tables = filled.map(|(index, table)| {
        let is_stage = index < plan.k();
        let is_cmt = index == plan.k() + 2;
        let columns =
            ["Slot", "State", if is_stage { "Byte" } else { "Segment" }, if is_cmt { "Keyword" } else { "Next" }];
        let used: Vec<usize> =
            (0..table.slots().len()).filter(|&slot| table.slots()[slot] != Entry::default()).collect();
        let lit = memories::probed_slot(table, probes[index]).and_then(|slot| used.binary_search(&slot).ok());
        let sheet = Sheet::new(names::memory(index, plan.k()), columns, used.len(), move |row| {
            let slot = used[row];
            let entry = table.slots()[slot];
            let subject = match () {
                () if is_stage => Subject::State(names::TRIE, StateId(entry.value)),
                () if is_cmt => Subject::Keyword(KeywordId(entry.value)),
                () => Subject::State(names::AGGREGATION, StateId(entry.value)),
            };
            Row::new([slot.to_string()].into_iter().chain(memories::fields(engine, index, entry)), subject)
        });
        sheet.lighting(lit)
    });
    [segments].into_iter().chain(tables).collect()
}
