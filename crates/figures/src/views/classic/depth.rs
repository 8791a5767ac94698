//! Why scan and construction are linear: each can fall only as far as it has risen.

use super::build::Construction;
use super::depth_plot::{Parts, Stroke};
use super::scan::Step;
use super::sliding::{ends_below, path_to};
use crate::Control;
use crate::palette::Role;
use crate::sketch::Sketch;
use crate::views::{Canvas, Picture};
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::{Classic, Event};
use acscope_engines::print::counted;
use acscope_engines::timeline::Timeline;
use acscope_engines::{Keywords, StateId};

/// The depth of the scan's state, step by step.
pub fn scan(
    engine: &Classic,
    timeline: &Timeline,
    (now, step): (u64, &Step),
    canvas: &Canvas,
    controls: Vec<Control>,
) -> Picture {
    let automaton = step.automaton;
    let mut sketch = Sketch::default();
    let parts = Parts::new(&mut sketch, canvas, step.keywords);
    let read = step.after.position as u64;
    let failures = now - read;
    let remark = match step.is_tabulated {
        true => "one a byte: the table has the failure links worked in".into(),
        false => format!("{} + {}", counted(read, "byte"), counted(failures, "failure link")),
    };
    let meters = [("bytes read", read, Role::Goto), ("failure links", failures, Role::Failure)];
    parts.draw_counts(&mut sketch, (&counted(now, "step"), &remark), meters, timeline.text().len() as u64);

    let room = parts.room() as u64;
    let first = now.saturating_sub(room) + 1;
    let moments = timeline.moments(engine, first..=timeline.steps().min(first + room - 1));
    let strokes = moments.iter().map(|moment| {
        let byte = if let Some(&Event::Moved { byte, .. }) = moment.events.first() { Some(byte) } else { None };
        let [from, to] = [moment.before, moment.after].map(|cursor| automaton.depth(cursor.state));
        Some(Stroke { step: moment.step, from, to, byte })
    });
    parts.draw_plot(&mut sketch, "depth of the state, step by step", &strokes.collect::<Vec<_>>(), now);
    step.draw_graph(&mut sketch, parts.graph, None, canvas.display);
    step.picture(sketch, &Canvas { area: parts.whole, ..*canvas }, controls)
}

/// The work of setting the links along one keyword.
fn strokes_along(construction: &Construction, automaton: &Automaton, end: StateId) -> Vec<Option<Stroke>> {
    let link_depth = |state| automaton.depth(automaton.failure(state));
    let mut strokes = Vec::new();
    for state in path_to(automaton, end).into_iter().skip(1) {
        let mut from = link_depth(automaton.parent(state));
        for (step, candidate) in construction.falls_for(state) {
            strokes.push(Some(Stroke { step, from, to: link_depth(candidate), byte: None }));
            from = link_depth(candidate);
        }
        let byte = Some(automaton.letter(state));
        strokes.push(Some(Stroke { step: construction.linking_step(state), from, to: link_depth(state), byte }));
    }
    strokes
}

/// The depth that the failure links lead to along each keyword, as the constructor sets them at step `now`.
pub fn build(
    sketch: &mut Sketch,
    (construction, automaton, keywords): (&Construction, &Automaton, &Keywords),
    (now, state): (u64, StateId),
    canvas: &Canvas,
) -> Parts {
    let parts = Parts::new(sketch, canvas, keywords);
    let (links, falls) = construction.work_by(now);
    let title = format!("{} on links", counted(links + falls, "step"));
    let remark = format!("{} set + {}", counted(links, "link"), counted(falls, "fall"));
    let bytes = keywords.characters();
    parts.draw_counts(
        sketch,
        (&title, &remark),
        [("keyword bytes", bytes, Role::Goto), ("falls", falls, Role::Failure)],
        bytes,
    );

    let room = parts.room();
    let along = |ends: &[StateId]| -> Vec<Option<Stroke>> {
        ends.iter().map(|&end| strokes_along(construction, automaton, end)).collect::<Vec<_>>().join(&None)
    };
    let all = (bytes <= room as u64).then(|| along(construction.ends())).filter(|all| all.len() <= room);
    let (name, strokes) = match all {
        Some(all) => ("depth of the link, along each keyword", all),
        None => ("depth of the link, along this keyword", along(&ends_below(automaton, state, 1))),
    };
    let taken =
        strokes.iter().rposition(|stroke| stroke.is_some_and(|stroke| stroke.step <= now)).map_or(0, |last| last + 1);
    let first = taken.saturating_sub(room);
    parts.draw_plot(sketch, name, &strokes[first..strokes.len().min(first + room)], now);
    parts
}
