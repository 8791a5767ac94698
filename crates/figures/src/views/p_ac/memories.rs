//! The k + 3 memories as rows of slots, each with the one slot that this cycle reads.

use super::cycle::Probe;
use super::names;
use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::{fitted, glyph, spell};
use acscope_engines::p_ac::PAc;
use acscope_engines::p_ac::hashed::{Entry, HashedTable};
use acscope_engines::p_ac::ledger::{AGGREGATION_ENTRIES, CMT_ENTRIES, STAGE_ENTRIES};
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Engine, KeywordId, StateId};

/// The state, letter and value of an entry of the memory with this index, in the user's bytes.
pub fn fields(engine: &PAc, memory: usize, entry: Entry) -> [String; 3] {
    let plan = engine.plan();
    let state = StateId(entry.state);
    let value = StateId(entry.value);
    let segment = || names::thread(plan, StateId(entry.letter));
    match memory.checked_sub(plan.k()) {
        None if memory == 0 => ["root".into(), glyph(entry.letter as u8), names::thread(plan, value)],
        None => [names::thread(plan, state), glyph(entry.letter as u8), names::thread(plan, value)],
        Some(0) => ["*".into(), segment(), names::aggregate(plan, value)],
        Some(1) => [names::aggregate(plan, state), segment(), names::aggregate(plan, value)],
        _ => {
            [names::aggregate(plan, state), segment(), spell(&engine.keywords().get(KeywordId(entry.value)).bytes, 64)]
        }
    }
}

/// The slot that a probe reads, if the memory has any.
pub fn probed_slot(table: &HashedTable, probe: Probe) -> Option<usize> {
    probe.filter(|_| !table.slots().is_empty()).map(|(state, letter)| table.slot(state, letter))
}

/// Draws the picture, and returns its size. `probes` may be empty.
pub fn draw(sketch: &mut Sketch, engine: &PAc, probes: &[Probe], canvas: &Canvas) -> (f32, f32) {
    let k = engine.plan().k();
    let room = canvas.area;
    let height = room.height.max(66.0 + (k + 3) as f32 * if k > 8 { 34.0 } else { 42.0 });
    let keys = [
        (Key::Box(Role::Ram.wash()), "entry"),
        (Key::Box(Role::Muted.outline().faint()), "empty slot"),
        (Key::Box(Role::Active.solid()), "hit"),
        (Key::Box(Role::Wrong.wash().lit(true)), "× miss"),
    ];
    let area = sketch.legend(Rect { height, ..room }.inset(10.0, 4.0), &keys);
    let area = sketch.heading(area, &format!("{} memories", k + 3), "a hash of the key names the one slot to read");
    let pitch = (area.height / (k + 3) as f32).min(84.0);
    for (index, table) in engine.memories().iter().enumerate() {
        let row = rect(area.x, area.y + index as f32 * pitch, area.width, pitch);
        draw_memory(sketch, engine, (index, table), probes.get(index).copied().flatten(), row);
    }
    (room.width, height)
}

fn draw_memory(sketch: &mut Sketch, engine: &PAc, (index, table): (usize, &HashedTable), probe: Probe, row: Rect) {
    let k = engine.plan().k();
    let size = table.dimensions();
    let line = [STAGE_ENTRIES, AGGREGATION_ENTRIES, AGGREGATION_ENTRIES, CMT_ENTRIES][(index + 1).saturating_sub(k)];
    let (label, rest) = row.cut_left(if row.width < 540.0 { 76.0 } else { 118.0 }, 4.0);
    let tall = (row.height * 0.42).min(28.0);
    let caption = rest.point(0.0, 0.5) - at(0.0, tall / 2.0 + 1.0);
    let strip = rect(rest.x, row.centre().y - tall / 2.0 + 7.0, rest.width, tall);
    sketch
        .text(at(label.x, caption.y), names::memory(index, k), 12.5, Role::Ram.outline().lit(true))
        .start()
        .about(Subject::Table(line));
    let used = format!("{} of {}", grouped(size.entries), grouped(size.slots));
    let tip = format!("{} in {}", counted(size.entries, "entry"), counted(size.slots, "slot"));
    sketch
        .text(at(label.x, strip.centre().y), fitted(&used, label.width, 11.0, false), 11.0, Role::Muted)
        .start()
        .tip(tip);

    let slot = probed_slot(table, probe);
    let answer = probe.and_then(|(state, letter)| table.get(state, letter));
    let shown = table.slots().len().min(if strip.width < 400.0 { 16 } else { 32 });
    if shown == 0 {
        sketch.text(strip.point(0.0, 0.5), "not needed for these keywords", 11.5, Role::Muted).start();
        return;
    }
    let in_use = || table.slots().iter().position(|entry| *entry != Entry::default());
    let first = slot.or_else(in_use).unwrap_or(0) / shown * shown;
    let first = first.min(table.slots().len() - shown);
    let pitch = (strip.width / shown as f32).min(84.0);
    for (offset, &entry) in table.slots()[first..first + shown].iter().enumerate() {
        let place = rect(strip.x + offset as f32 * pitch, strip.y, pitch - 2.0, strip.height);
        let number = first + offset;
        let stored = (entry != Entry::default()).then(|| fields(engine, index, entry));
        let (style, text) = match (slot == Some(number), answer, &stored) {
            (true, None, _) => (Role::Wrong.wash().lit(true), "×".into()),
            (true, _, Some([_, letter, _])) => (Role::Active.solid(), letter.clone()),
            (_, _, Some([_, letter, _])) => (Role::Ram.wash(), letter.clone()),
            _ => (Role::Muted.outline().faint(), String::new()),
        };
        let whole = stored.as_ref().filter(|_| text != "×").map(|[state, letter, _]| format!("{state}+{letter}"));
        let fits = |text: &String| crate::words::text_width(text, 11.0, true) < place.width - 3.0;
        let text = whole.filter(fits).or(Some(text).filter(fits)).unwrap_or_default();
        let holds = stored.map_or("empty".into(), |[state, letter, value]| format!("{state} + {letter} → {value}"));
        let drawn = sketch.cell(place, text, 11.0, style).tip(format!("Slot {number}: {holds}"));
        if slot == Some(number) {
            drawn.moving(Motion::Appear(0.3));
        }
    }
    let (text, role) = match (probe, slot) {
        (Some((state, letter)), Some(slot)) => {
            let [state, letter, value] = fields(engine, index, Entry { state, letter, value: answer.unwrap_or(0) });
            let how = if index == 0 { "is" } else { "hashes to" };
            let result = answer.map_or("no entry".into(), |_| value);
            (format!("{state} + {letter} {how} slot {}: {result}", grouped(slot)), Role::Plain)
        }
        _ => (format!("slots {} to {}", grouped(first), grouped(first + shown - 1)), Role::Muted),
    };
    sketch.mono(caption, names::ending(&text, rest.width, 11.0), 11.0, role).start().tip(text);
}
