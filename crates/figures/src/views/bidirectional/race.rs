//! The lanes against the classic scan: steps to the first match and to the end, and the speed-up.

use super::{SCOPES, events_of};
use crate::DisplayOptions;
use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::Subject;
use crate::sketch::Sketch;
use crate::words::{fitted, spell};
use acscope_engines::Engine;
use acscope_engines::bidirectional::{Bidirectional, Direction, Event};
use acscope_engines::print::grouped;
use acscope_engines::timeline::{Moment, Timeline};

/// The lanes' figure and then the other, where they are known.
type Duel = Option<[f64; 2]>;

/// The outcome of the whole scan.
pub struct Score {
    first_match: Duel,
    end: Duel,
    /// As counted, and by the paper's formula.
    speed_up: Duel,
    /// The formula in the user's numbers.
    formula: String,
}

impl Score {
    pub fn new(engine: &Bidirectional, timeline: &Timeline, classic_first: impl FnOnce() -> Option<usize>) -> Self {
        let length = timeline.text().len();
        let steps = timeline.steps() as f64;
        let end = (timeline.is_complete() && length > 0).then_some([steps, length as f64]);
        Self {
            first_match: timeline.next_match(0).and_then(|step| Some([step as f64, classic_first()? as f64])),
            speed_up: end.map(|_| [length as f64 / steps, engine.predicted_speed_up(length)]),
            formula: format!("{0} / ({0}/{1} + {2}/2)", grouped(length), engine.lanes(), engine.keywords().longest()),
            end,
        }
    }

    /// Each measure's title, and the name and the value of its two sides.
    fn measures(&self) -> [(&'static str, Duel, [String; 2]); 3] {
        let steps = |duel: Duel| duel.unwrap_or_default().map(|steps| grouped(steps as u64));
        let [[first, classic_first], [end, classic_end]] = [self.first_match, self.end].map(steps);
        let [counted, predicted] = self.speed_up.unwrap_or_default();
        [
            ("Steps to the first match", self.first_match, [first, format!("classic {classic_first}")]),
            ("Steps to the end", self.end, [end, format!("classic {classic_end}")]),
            ("Speed-up", self.speed_up, [format!("{counted:.2}×"), format!("paper's formula {predicted:.2}×")]),
        ]
    }
}

/// The score in a line or three along the top of `area`. Returns the room under it.
pub fn draw_summary(sketch: &mut Sketch, score: &Score, area: Rect) -> Rect {
    let stacked = area.width < 700.0;
    let (width, lines) = if stacked { (area.width, 3.0) } else { (area.width / 3.0, 1.0) };
    let (band, rest) = area.cut_top(lines * 18.0 + 6.0, 4.0);
    sketch.rect(band, Role::Muted.wash().bare());
    for (index, (title, duel, [own, other])) in score.measures().into_iter().enumerate() {
        let shift = if stacked { at(0.0, index as f32 * 18.0) } else { at(index as f32 * width, 0.0) };
        let text = if duel.is_some() { format!("{title}: {own} ({other})") } else { format!("{title}: none yet") };
        let place = at(band.x + width / 2.0, band.y + 12.0) + shift;
        sketch.text(place, fitted(&text, width + 24.0, 11.5, false), 11.5, Role::Plain).tip(if index == 2 {
            &score.formula
        } else {
            &text
        });
    }
    rest
}

/// Every lane's state, and the score as bars.
pub fn draw(
    sketch: &mut Sketch,
    engine: &Bidirectional,
    (moment, score): (&Moment<Bidirectional>, &Score),
    area: Rect,
    display: &DisplayOptions,
) {
    let row = ((area.height - 150.0) / moment.after.len() as f32).clamp(18.0, 30.0);
    let (states, bars) = area.cut_top(20.0 + row * moment.after.len() as f32, 4.0);
    let (left, right) = states.cut_left(states.width / 2.0 - 4.0, 8.0);
    for (way, column) in [(Direction::Reverse, left), (Direction::Forward, right)] {
        let column = sketch.heading(column, ["Forward lanes →", "← Reverse lanes"][way as usize], "");
        for (index, pair) in moment.after.iter().enumerate() {
            let automaton = engine.automaton(way);
            let state = pair.states[way as usize];
            let found = events_of(moment, (index, way)).find_map(|event| match event {
                Event::Found(hit) => Some((hit, Role::Match.solid(), "finds")),
                Event::Duplicate(hit) => Some((hit, Role::Output.outline(), "duplicate")),
                _ => None,
            });
            let (text, style) = match found {
                Some((hit, style, what)) => {
                    (format!("{what} {}", spell(&engine.keywords().get(hit.keyword).bytes, 40)), style)
                }
                None if moment.step > 0 && events_of(moment, (index, way)).next().is_none() => {
                    ("finished".into(), Role::Muted.outline().faint())
                }
                None if state.index() == 0 => ("at the root".into(), Role::Muted.wash().faint()),
                None => (display.state_name(automaton, state), Role::Active.wash()),
            };
            let place = rect(column.x + 16.0, column.y + index as f32 * row, column.width - 16.0, row - 3.0);
            sketch.mono(place.point(0.0, 0.5) - at(9.0, 0.0), index + 1, 11.0, Role::Muted);
            let text = fitted(&text, place.width - 6.0, 11.5, true);
            sketch.cell(place, text, 11.5, style).about(Subject::State(SCOPES[way as usize], state));
        }
    }

    let height = (bars.height / 3.0).min(84.0);
    for (index, (title, duel, labels)) in score.measures().into_iter().enumerate() {
        let remark = if index == 2 { format!("formula: {}", score.formula) } else { String::new() };
        let room = sketch.heading(rect(bars.x, bars.y + index as f32 * height, bars.width, height), title, &remark);
        let Some(values) = duel else {
            sketch.text(room.point(0.0, 0.3), "none yet", 11.5, Role::Muted).start();
            continue;
        };
        let thickness = (room.height / 2.0 - 3.0).clamp(8.0, 20.0);
        let unit = (room.width - 150.0) / values[0].max(values[1]) as f32;
        for (side, (value, label)) in values.into_iter().zip(labels).enumerate() {
            let bar = rect(room.x, room.y + side as f32 * (thickness + 2.0), (value as f32 * unit).max(2.0), thickness);
            sketch.rect(bar, if side == 0 { Role::Active.solid() } else { Role::Muted.wash() });
            let label = if side == 0 { format!("{label} with {} lanes", engine.lanes()) } else { label };
            sketch.text(bar.point(1.0, 0.5) + at(6.0, 0.0), label, 11.0, Role::Plain).start();
        }
    }
}
