//! A machine being built: counting the transitions on each byte, the split, and the renumbering.

use super::histogram::Histogram;
use super::machine_graph::{MachineGraph, is_cam_state};
use super::{binary, numbering, scope, stage};
use crate::graph::{self, Framing, Move};
use crate::palette::Role;
use crate::sketch::{Key, Sketch};
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, capitalised, quoted_tail};
use acscope_engines::print::{bit_size, counted, grouped};
use acscope_engines::split_ac::{BuildEvent, Machine, SplitAc};
use acscope_engines::{Engine, StateId};

pub const CODE: &[&str] = &[
    "sort the keywords; cut into machines",
    "for each byte c of a machine:",
    "  f(c) ← share of states that c",
    "    takes anywhere but the root",
    "for each byte c:",
    "  if f(c) ≥ Tf: next table code",
    "  else: next CAM code",
    "number the states with CAM entries",
    "  so that their upper bits agree",
    "number the other states",
    "fill the tables and the CAM",
];
/// Past this many states a byte's transitions are counted but not drawn.
const TRACED_STATES: usize = 16;

pub fn draw(engine: &SplitAc, number: usize, events: &[BuildEvent], step: usize, canvas: &Canvas) -> (String, Picture) {
    let machine = &engine.machines()[number];
    let display = canvas.display;
    let automaton = machine.automaton();
    let used = machine.frequencies();
    let event = step.checked_sub(1).and_then(|last| events.get(last)).copied();
    let done = &events[..step.min(events.len())];
    let mut numbers = vec![None; automaton.state_count()];
    for event in done {
        if let &BuildEvent::Renumbered { original, state, .. } = event {
            numbers[original.index()] = Some(state);
        }
    }
    let (byte, renumbered, lit) = match event {
        Some(BuildEvent::Counted(frequency)) => (Some(frequency.byte), None, vec![2, 3]),
        Some(BuildEvent::Coded { byte, frequent, .. }) => (Some(byte), None, vec![if frequent { 5 } else { 6 }]),
        Some(BuildEvent::Renumbered { original, in_cam, .. }) => {
            (None, Some(original), if in_cam { vec![7, 8] } else { vec![9] })
        }
        None => (None, None, vec![if step == 0 { 0 } else { 10 }]),
    };
    let place = used.iter().position(|used| Some(used.byte) == byte);
    let counted = step.min(used.len());
    let coded = step.saturating_sub(used.len()).min(used.len());
    let is_renumbering = step > 2 * used.len();

    let mut sketch = Sketch::default();
    let whole = stage(canvas, 560.0);
    let area = whole.inset(10.0, 4.0);
    let (chart, area) = area.cut_top(if canvas.is_narrow() { 150.0 } else { area.height * 0.28 }, 4.0);
    Histogram { engine, number, counted, coded, lit: place }.draw(&mut sketch, chart);
    let (area, numbering) = area.cut_top(area.height - numbering::HEIGHT - 4.0, 4.0);
    match is_renumbering {
        true => numbering::draw_numbers(&mut sketch, numbering, machine, number, &numbers, renumbered),
        false => numbering::draw_codes(&mut sketch, numbering, machine, coded, place.filter(|_| coded > 0)),
    }

    let role = match event {
        Some(BuildEvent::Coded { frequent: true, .. }) => Role::Ram,
        Some(BuildEvent::Coded { .. }) => Role::Cam,
        _ => Role::Active,
    };
    let keys = match is_renumbering {
        true => vec![
            (Key::Box(Role::Cam.wash()), "has CAM entries"),
            (Key::Box(Role::Muted.outline().faint()), "no number yet"),
        ],
        false => vec![
            (Key::Box(role.wash()), "the byte leads on from here"),
            (Key::Line(Role::Failure), "by a failure link"),
        ],
    };
    let frame = sketch.legend(area, &keys);
    let style = |state: StateId| match numbers[state.index()] {
        _ if Some(state) == renumbered => Role::Active.solid(),
        _ if is_renumbering && is_cam_state(machine, machine.number(state)) => Role::Cam.wash(),
        None if is_renumbering => Role::Muted.outline().faint(),
        _ if byte.is_some_and(|byte| automaton.next(state, byte) != StateId::ROOT) => role.wash(),
        _ => Role::Plain.outline(),
    };
    let graph = MachineGraph {
        machine,
        keywords: engine.keywords(),
        display,
        style: &style,
        number: &|state| if is_renumbering { numbers[state.index()] } else { Some(state) },
        traced: byte.filter(|_| automaton.state_count() <= TRACED_STATES),
        reported: &[],
    };
    let entered = automaton.states().skip(1).filter(|&state| Some(automaton.letter(state)) == byte);
    let edge = |to| Move { from: automaton.parent(to), to, role: Role::Goto, label: String::new() };
    let moves =
        Vec::from_iter(entered.take(if automaton.state_count() <= TRACED_STATES { usize::MAX } else { 1 }).map(edge));
    let focus = Vec::from_iter(renumbered.or(moves.first().map(|first| first.from)));
    sketch.viewports.push(graph::draw(
        &graph,
        &Framing { frame, scope: &scope(number), focus: &focus, moves: &moves, compact: false, display },
    ));

    let says = event.map_or_else(|| frame_sentence(engine, number, step == 0), |event| says(engine, machine, event));
    (
        says,
        Picture {
            scene: sketch.into_scene(whole.width, whole.height),
            code: Code::new(CODE, lit),
            ..Picture::default()
        },
    )
}

/// What is said before the first event, or after the last.
fn frame_sentence(engine: &SplitAc, number: usize, is_first: bool) -> String {
    let machine = &engine.machines()[number];
    let widths = engine.machines()[number].widths();
    let full = bit_size(256 * widths.states as u64 * widths.state_bits());
    if is_first {
        return format!(
            "Machine {} of {} has {} and {}. Its full next-move table would take {full}, though it uses only {}.",
            number + 1,
            grouped(engine.machines().len()),
            counted(machine.members().len(), "keyword"),
            counted(widths.states, "state"),
            counted(machine.frequencies().len(), "byte"),
        );
    }
    format!(
        "The tables are filled: {} of RAM and {}, against {full} for the full table.",
        bit_size(widths.ram_bits()),
        match widths.cam_entries {
            0 => "no CAM".into(),
            entries => format!("{} in {}", counted(entries, "CAM entry"), bit_size(widths.cam_bits())),
        },
    )
}

pub fn says(engine: &SplitAc, machine: &Machine, event: BuildEvent) -> String {
    let widths = machine.widths();
    let threshold = engine.split().threshold;
    let count = |byte| machine.frequencies().iter().find(|used| used.byte == byte).map_or(0, |used| used.count);
    let share = |byte| format!("{}/{}", count(byte), widths.states);
    let sentence = match event {
        BuildEvent::Counted(used) if used.count as usize == widths.states => {
            format!(
                "{} leads on from every state, as a keyword's first byte always does, so f is 1.",
                byte_name(used.byte)
            )
        }
        BuildEvent::Counted(used) => format!(
            "{} leads on from {} of the {} states, and from the rest to the root, so f is {}.",
            byte_name(used.byte),
            grouped(used.count),
            grouped(widths.states),
            share(used.byte),
        ),
        BuildEvent::Coded { byte, frequent: true, code }
            if f64::from(count(byte)) / (widths.states as f64) < threshold =>
        {
            format!(
                "{} is below the threshold, but costs fewer bits as column {code} of the state table.",
                byte_name(byte)
            )
        }
        BuildEvent::Coded { byte, frequent: true, code } => {
            format!(
                "{} is frequent, since {} reaches {threshold}. It gets column {code} of the state table.",
                byte_name(byte),
                share(byte)
            )
        }
        BuildEvent::Coded { byte, code, .. } => format!(
            "{} is infrequent, since {} is below {threshold}. It gets CAM code {code}, and {}.",
            byte_name(byte),
            share(byte),
            counted(count(byte), "entry"),
        ),
        BuildEvent::Renumbered { original: StateId::ROOT, .. } => {
            "The root has no CAM entry, and keeps number 0.".into()
        }
        BuildEvent::Renumbered { original, state, in_cam } => {
            let name = quoted_tail(&machine.automaton().prefix(original));
            let lower = widths.lower_bits();
            match in_cam {
                true => format!(
                    "The state after {name} has a CAM entry, so it joins the CAM's range as number {state}. Its tags need only its lower {}, {}.",
                    counted(lower, "bit"),
                    binary(state.0 & ((1 << lower) - 1), lower),
                ),
                false => {
                    format!("The state after {name} has no CAM entry, so it takes the first free number, {state}.")
                }
            }
        }
    };
    capitalised(&sentence)
}
