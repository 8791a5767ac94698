//! The scan as Knuth, Morris and Pratt draw it: the keyword slides under the text, by the lengths in a table.

use super::chain::Chain;
use super::scan::Step;
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::{Key, Sketch};
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, capitalised, glyph, quoted_tail};
use crate::{Control, DisplayOptions};
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::Event;
use acscope_engines::print::counted;

/// The display option for what stands under the sliding keyword.
const BELOW: &str = "below";
const MOST_ROWS: usize = 3;
/// The pitch of rows, in cells.
const ROW: f32 = 1.12;

const CODE: &[&str] = &[
    "j ← 0   (the bytes matched)",
    "for each byte c of the text:",
    "  while j > 0, and c is not next:",
    "    j ← border(j)   (slide right)",
    "  if c is next: j ← j + 1",
    "  if j is the length: report",
];

/// The states of at most `most` keywords that start with a state's string.
pub fn ends_below(automaton: &Automaton, state: StateId, most: usize) -> Vec<StateId> {
    let mut ends = Vec::new();
    let mut waiting = vec![state];
    while let Some(state) = waiting.pop().filter(|_| ends.len() < most) {
        ends.extend(Some(state).filter(|&state| !automaton.own_outputs(state).is_empty()));
        waiting.extend(automaton.children(state).iter().rev());
    }
    ends
}

/// The states from the root to `end`, both included.
pub fn path_to(automaton: &Automaton, end: StateId) -> Vec<StateId> {
    let up = std::iter::successors(Some(end), |&state| (state != StateId::ROOT).then(|| automaton.parent(state)));
    let mut path: Vec<StateId> = up.collect();
    path.reverse();
    path
}

/// Where the keyword starts in the text, before and after a step.
fn starts(step: &Step) -> [usize; 2] {
    [step.before, step.after].map(|cursor| cursor.position - step.automaton.depth(cursor.state))
}

/// The step in terms of sliding; none at the start, where the automaton's own sentence serves for several keywords.
pub fn says(step: &Step, display: &DisplayOptions) -> Option<String> {
    let automaton = step.automaton;
    let [was, now] = starts(step);
    let read = quoted_tail(&automaton.prefix(step.before.state));
    let kept = automaton.depth(step.after.state);
    let slide = now - was;
    Some(match step.events.first() {
        Some(&Event::Failed { from, byte, to }) => {
            let stuck = match automaton.children(from) {
                [] => "The keyword is used up.".into(),
                _ => format!("After {read}, {} does not fit.", byte_name(byte)),
            };
            let border = quoted_tail(&automaton.prefix(to));
            match kept {
                0 => format!("{stuck} No shorter end of {read} starts a keyword, so slide by all {slide}."),
                _ => format!("{stuck} {read} ends in {border}, so slide by {slide} and keep {kept} matched."),
            }
        }
        Some(&Event::Moved { byte, .. }) if slide == 0 => {
            format!("{} fits: {} matched.", capitalised(&byte_name(byte)), counted(kept, "byte"))
        }
        Some(&Event::Moved { byte, .. }) => format!(
            "{} does not fit here, so slide by {slide}, which leaves {} matched.",
            capitalised(&byte_name(byte)),
            counted(kept, "byte")
        ),
        _ if step.keywords.len() == 1 => {
            format!("The keyword lies at {}, and nothing is matched yet.", display.position(0))
        }
        _ => return None,
    })
}

/// The columns of the text that are in sight.
struct Columns {
    area: Rect,
    size: f32,
    offsets: std::ops::Range<usize>,
}

impl Columns {
    fn left_of(&self, offset: usize) -> f32 {
        self.area.x + (offset.clamp(self.offsets.start, self.offsets.end) - self.offsets.start) as f32 * self.size
    }

    fn cell(&self, offset: usize, row: usize) -> Rect {
        rect(self.left_of(offset), self.area.y + row as f32 * self.size * ROW, self.size - 3.0, self.size - 1.0)
    }

    /// Lays bytes along a row from `start` on. `style` takes the index of each.
    fn lay(&self, sketch: &mut Sketch, (start, row): (usize, usize), bytes: &[u8], style: impl Fn(usize) -> Style) {
        for offset in self.offsets.start.max(start)..self.offsets.end.min(start + bytes.len()) {
            let place = self.cell(offset, row);
            let style = style(offset - start);
            sketch.cell(place, glyph(bytes[offset - start]), self.size * 0.52, style).about(Subject::Offset(offset));
            if style.role == Role::Wrong {
                sketch.line(Path::through(&[place.point(0.1, 0.9), place.point(0.9, 0.1)]), style.faint());
            }
        }
    }
}

fn draw_rows(sketch: &mut Sketch, columns: &Columns, rows: usize, step: &Step, text: &[u8]) {
    let automaton = step.automaton;
    let [was, now] = starts(step);
    let compared = step.byte().map(|_| step.before.position);
    columns.lay(sketch, (0, 0), text, |offset| match Some(offset) == compared {
        true => Role::Active.wash().lit(true),
        false => Role::Plain.wash().bare(),
    });
    let matched = automaton.depth(step.after.state);
    let known = if now > was { step.before.position.saturating_sub(now) } else { 0 };
    let ends = ends_below(automaton, step.after.state, rows);
    for (row, &end) in (1..).zip(&ends) {
        let style = |index: usize| match () {
            () if index < known => Role::Failure.wash(),
            () if index < matched => Role::Match.wash().lit(Some(now + index) == compared),
            () => Role::Plain.outline(),
        };
        let word = sketch.group(|sketch| columns.lay(sketch, (now, row), &automaton.prefix(end), style));
        if now > was && columns.offsets.start == 0 {
            word.moving(Motion::Slide(at(columns.left_of(was) - columns.left_of(now), 0.0)));
        }
    }
    if now == was {
        return;
    }
    let [from, to] = [was, now].map(|start| columns.cell(start, 1).point(0.0, 0.5));
    if to.x > from.x {
        sketch.arrow(Path::through(&[from + at(2.0, 0.0), to - at(5.0, 0.0)]), Role::Failure.outline().lit(true));
    }
    let reached = automaton.depth(step.before.state);
    let style = |index: usize| if index == reached { Role::Wrong.wash() } else { Role::Muted.outline().faint() };
    let longer = automaton.children(step.before.state).first().unwrap_or(&step.before.state);
    for end in ends_below(automaton, *longer, 1) {
        columns.lay(sketch, (was, ends.len() + 1), &automaton.prefix(end), style);
    }
}

pub fn draw(step: &Step, text: &[u8], canvas: &Canvas, mut controls: Vec<Control>) -> Picture {
    let display = canvas.display;
    let mut sketch = Sketch::default();
    let keys = [
        (Key::Box(Role::Match.wash()), "equal"),
        (Key::Box(Role::Failure.wash()), "known to be equal"),
        (Key::Box(Role::Wrong.wash()), "× differs"),
        (Key::Box(Role::Muted.outline().faint()), "before the slide"),
        (Key::Line(Role::Failure), "slide, or failure link"),
    ];
    let area = sketch.legend(canvas.area.inset(10.0, 4.0), &keys);
    let [was, now] = starts(step);
    let title = format!("{} matched", counted(step.automaton.depth(step.after.state), "byte"));
    let remark = if now > was { format!("after a slide by {}", now - was) } else { String::new() };
    let area = sketch.heading(area, &title, &remark);

    let rows = step.keywords.len().clamp(1, if area.height < 360.0 { MOST_ROWS - 1 } else { MOST_ROWS });
    let wanted = text.len() + step.keywords.longest();
    let share = if display.word(BELOW) == "nothing" { 0.7 } else { 0.4 };
    let size = (area.width / wanted as f32).min(area.height * share / ROW / (rows + 2) as f32).clamp(24.0, 52.0);
    let count = wanted.min((area.width / size + 0.01) as usize);
    let first = step.after.position.saturating_sub(count * 2 / 3).min(wanted - count);
    let (mut above, below) = area.cut_top(size * ROW * (rows + 2) as f32, 6.0);
    if display.word(BELOW) == "nothing" {
        above.y += below.height / 2.0;
    }
    let centred = above.inset((above.width - count as f32 * size) / 2.0, 0.0);
    draw_rows(&mut sketch, &Columns { area: centred, size, offsets: first..first + count }, rows, step, text);

    let chain = Chain::new(step, below);
    match display.word(BELOW) {
        "nothing" => {}
        "table" => chain.draw_table(&mut sketch),
        _ if chain.is_whole_automaton() => chain.draw_automaton(&mut sketch),
        _ => step.draw_graph(&mut sketch, below, None, display),
    }
    controls.push(Control::choice(BELOW, "Below", &[("", "automaton"), ("table", "table"), ("nothing", "nothing")]));
    let mut picture = step.picture(sketch, canvas, controls);
    if step.keywords.len() == 1 && !step.is_tabulated {
        let lit = match step.events.first() {
            Some(Event::Failed { .. }) => 2..4,
            Some(_) => 4..5 + step.matches.len(),
            None => 0..1,
        };
        picture.code = Code::new(CODE, lit);
    }
    picture
}
