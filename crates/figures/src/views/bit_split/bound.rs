//! Why splitting is safe: a trie's machines are no larger than it, where a general automaton's double with each state.

use super::scan::Step;
use super::slice_name;
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::text_width;
use acscope_engines::bit_split::subsets::Subsets;
use acscope_engines::print::{counted, grouped};

/// The general automaton is drawn for this k, and counted from 1 to [`MOST_K`].
const DRAWN_K: u32 = 4;
const MOST_K: u32 = 7;

/// A bar's label, the states before the split and those after.
type Bar = (String, usize, usize);

/// Draws it, and returns its height.
pub fn draw(sketch: &mut Sketch, step: &Step, canvas: &Canvas) -> f32 {
    let whole = Rect { height: canvas.area.height.max(if canvas.is_narrow() { 640.0 } else { 0.0 }), ..canvas.area };
    let keys = [
        (Key::Box(Role::Ram.wash()), "states after the split"),
        (Key::Box(Role::Wrong.wash()), "more than before"),
        (Key::Line(Role::Plain), "states before"),
    ];
    let area = sketch.legend(whole.inset(10.0, 6.0), &keys);
    let (left, right) =
        if canvas.is_narrow() { area.cut_top(240.0, 12.0) } else { area.cut_left(area.width * 0.48, 28.0) };

    let before = step.group.trie().state_count();
    let left = sketch.heading(left, "A trie can only shrink", &format!("{}{}", counted(before, "state"), step.whose()));
    let machines = step.group.machines().iter().rev();
    draw_bars(
        sketch,
        left,
        &Vec::from_iter(machines.map(|machine| (slice_name(machine.slice()), before, machine.state_count()))),
    );

    let right = sketch.heading(right, "A general automaton can blow up", "");
    let (chain, right) = right.cut_top(112.0, 0.0);
    draw_chain(sketch, chain);
    let bar = |k: u32| (format!("k = {k}"), k as usize + 1, Subsets::of_general_automaton(k).sets.len());
    draw_bars(sketch, right, &Vec::from_iter((1..=MOST_K).map(bar)));
    whole.height
}

fn draw_bars(sketch: &mut Sketch, area: Rect, bars: &[Bar]) {
    let plot = rect(area.x, area.y + 20.0, area.width, area.height - 44.0);
    let highest = bars.iter().map(|&(_, before, after)| before.max(after)).max().unwrap_or(1) as f32;
    let pitch = plot.width / bars.len() as f32;
    let level = |states: usize| plot.bottom() - plot.height * states as f32 / highest;
    for (place, &(ref label, before, after)) in bars.iter().enumerate() {
        let middle = plot.x + (place as f32 + 0.5) * pitch;
        let width = (pitch * 0.68).min(70.0);
        let role = if after > before { Role::Wrong } else { Role::Ram };
        let bar = rect(middle - width / 2.0, level(after), width, plot.bottom() - level(after));
        sketch.rect(bar, role.wash()).tip(format!(
            "{label}: {} before, {} after",
            counted(before, "state"),
            grouped(after)
        ));
        let limit = [-0.5, 0.5].map(|side| at(middle + side * pitch, level(before)));
        sketch.line(Path::through(&limit), Role::Plain);
        let crossed = (2.0..20.0).contains(&(bar.y - level(before))) && bar.height > 22.0;
        let size = 12.0f32.min(pitch / text_width(&grouped(after), 1.05, false)).max(11.0);
        sketch.text(
            at(middle, bar.y + if crossed { 11.0 } else { -9.0 }),
            grouped(after),
            size,
            role.outline().lit(true),
        );
        sketch.text(at(middle, plot.bottom() + 11.0), label, 11.0, Role::Muted);
    }
}

/// The automaton that accepts when c came k letters ago, with c turning into b.
fn draw_chain(sketch: &mut Sketch, area: Rect) {
    let pitch = ((area.width - 40.0) / DRAWN_K as f32).min(100.0);
    let place = |state: u32| Rect::around(at(area.x + 20.0 + state as f32 * pitch, area.y + 56.0), 28.0, 28.0);
    let root = place(0).point(0.5, 0.0);
    sketch.arrow(
        Path::cubic(root + at(-7.0, 2.0), root + at(-24.0, -32.0), root + at(24.0, -32.0), root + at(8.0, 0.0)),
        Role::Goto,
    );
    sketch.mono(root + at(0.0, -32.0), "a,b", 11.5, Role::Goto);
    for state in 0..=DRAWN_K {
        sketch.pill(place(state), Role::Plain);
        sketch.mono(place(state).centre(), state, 12.0, Role::Plain);
        if let Some(previous) = state.checked_sub(1) {
            let (label, style) =
                if state == 1 { ("c→b", Role::Wrong.outline().lit(true)) } else { ("a,b", Role::Goto.outline()) };
            let edge = Path::through(&[place(previous).point(1.0, 0.5), place(state).point(0.0, 0.5) - at(2.0, 0.0)]);
            sketch.mono(edge.point(0.45) - at(0.0, 13.0), label, 11.5, style);
            sketch.arrow(edge, style);
        }
    }
    sketch.pill(place(DRAWN_K).inset(-3.0, -3.0), Role::Match.outline().clear());
    for (line, words) in [
        format!("Here k = {DRAWN_K}. With c read as b, any of the last k"),
        "letters may have been the c, and each mix is a state.".into(),
    ]
    .iter()
    .enumerate()
    {
        sketch.text(at(area.x, area.y + 88.0 + 15.0 * line as f32), words, 11.5, Role::Muted).start();
    }
}
