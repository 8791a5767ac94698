//! Real DFA states against graphs and counters as a bound grows: the thesis's six cases, and one of the user's patterns.

use super::names;
use crate::chart::{Axis, Bar, Bars, Chart, Dot, Lines, Series, Unit};
use crate::geometry::{Point, Rect, Segment, at};
use crate::palette::Role;
use crate::shape::Form;
use crate::sketch::Sketch;
use crate::views::Canvas;
use acscope_engines::print::counted;
use acscope_engines::regex::growth::{self, CASES, Sizes};
use acscope_engines::regex::{self, Regex};
use acscope_engines::{Engine, KeywordId};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::OnceLock;

pub const BOUNDS: [u32; 7] = [2, 4, 6, 8, 10, 12, 14];

/// Sizes by bound.
pub type Curve = Vec<(u32, Sizes)>;

/// The curves of the six cases, built once.
pub fn cases() -> &'static [Curve; 6] {
    static CURVES: OnceLock<[Curve; 6]> = OnceLock::new();
    let curve = |pattern| BOUNDS.iter().filter_map(|&j| Some((j, Sizes::of(&growth::case(pattern, j))?))).collect();
    CURVES.get_or_init(|| CASES.map(|(pattern, _)| curve(pattern)))
}

/// The curve of the pattern that was last asked about.
#[derive(Default)]
pub struct Own(RefCell<Option<(KeywordId, Rc<Curve>)>>);

impl Own {
    /// Its largest bound is doubled up to the one that it has. A pattern without one has a single point, at 0.
    pub fn curve(&self, engine: &Regex, id: KeywordId) -> Rc<Curve> {
        let measure = || {
            let tree = regex::read_pattern(engine.keywords(), id).ok()?.tree;
            let Some(bound) = growth::largest_bound(&tree) else { return Some(vec![(0, Sizes::of(&tree)?)]) };
            let mut curve = Curve::new();
            let mut is_past_cap = false;
            let doubled = (1..16).map(|power| 1 << power).take_while(|&j| j < bound);
            for j in if bound <= 16 { Vec::from_iter(1..bound) } else { doubled.collect() }.into_iter().chain([bound]) {
                let tree = growth::with_bound(&tree, bound, j);
                let sizes = if is_past_cap { Sizes::without_dfa(&tree) } else { Sizes::of(&tree) }?;
                is_past_cap = sizes.dfa.is_none_or(|dfa| !dfa.complete);
                curve.push((j, sizes));
            }
            Some(curve)
        };
        let mut known = self.0.borrow_mut();
        known.take_if(|(other, _)| *other != id);
        known.get_or_insert_with(|| (id, Rc::new(measure().unwrap_or_default()))).1.clone()
    }
}

fn dfa_series(label: &str, curve: &Curve) -> Series {
    let dots = curve.iter().filter_map(|(j, sizes)| {
        let mut dot = Dot::new(f64::from(*j), sizes.dfa?.states as f64);
        dot.tip = format!("{label} at j = {j}: {} DFA states; here {}", sizes.dfa?, here(sizes));
        Some(dot)
    });
    Series::new(label, dots)
}

/// What this design needs.
pub fn here(sizes: &Sizes) -> String {
    match sizes.counters {
        0 => counted(sizes.states, "state"),
        counters => format!("{} and {}", counted(sizes.states, "state"), counted(counters, "counter")),
    }
}

fn series(label: &str, curve: &Curve, value: fn(&Sizes) -> usize) -> Series {
    Series::new(label, curve.iter().map(|(j, sizes)| Dot::new(f64::from(*j), value(sizes) as f64)))
}

fn cases_chart() -> Chart {
    let mut all: Vec<Series> =
        CASES.iter().zip(cases()).map(|((pattern, _), curve)| dfa_series(pattern, curve)).collect();
    let largest =
        |place: usize| cases().iter().map(|curve| curve[place]).max_by_key(|(_, sizes)| (sizes.states, sizes.counters));
    let ours: Curve = (0..BOUNDS.len()).filter_map(largest).collect();
    let counters = cases().iter().flatten().map(|(_, sizes)| sizes.counters).max().unwrap_or(0);
    all.push(series(&format!("graphs, at most, with {}", counted(counters, "counter")), &ours, |sizes| sizes.states));
    let across = Axis::linear("j", Unit::Plain).marked(BOUNDS.map(f64::from));
    Chart::Lines(Lines::new(across, Axis::log("states", Unit::Plain), all))
}

fn own_chart(curve: &Curve, on_nfa: bool) -> Chart {
    let states = Axis::log("states", Unit::Plain);
    let ours = if on_nfa { "NFA" } else { "graphs" };
    if let [(0, sizes)] = curve[..] {
        let dfa = sizes.dfa.map(|dfa| Bar::new("DFA", dfa.states as f64, format!("{dfa} states")));
        let bars = dfa.into_iter().chain([Bar::new(ours, sizes.states as f64, here(&sizes))]);
        return Chart::Bars(Bars::new(Axis::linear("states", Unit::Plain), bars.collect()));
    }
    let is_capped = curve.iter().any(|(_, sizes)| sizes.dfa.is_none_or(|dfa| !dfa.complete));
    let mut all = vec![
        dfa_series(if is_capped { "DFA, until counting stops" } else { "DFA" }, curve),
        series(ours, curve, |sizes| sizes.states),
    ];
    if curve.iter().all(|(_, sizes)| sizes.slots > 0) {
        all.push(series("slots in the counters' queues", curve, |sizes| sizes.slots));
    }
    let label = "j, in place of its largest bound";
    let is_long = curve.last().is_some_and(|&(bound, _)| bound > 16);
    let across = if is_long { Axis::log(label, Unit::Plain) } else { Axis::linear(label, Unit::Plain) };
    Chart::Lines(Lines::new(across.marked(curve.iter().map(|&(j, _)| f64::from(j))), states, all))
}

/// Draws a chart from the top of `area`, and returns where it ends.
fn place(sketch: &mut Sketch, chart: &Chart, area: Rect) -> f32 {
    let scene = chart.draw(area.width);
    let by = at(area.x, area.y);
    let shift = |point: &mut Point| *point = *point + by;
    for mut shape in scene.shapes {
        match &mut shape.form {
            Form::Box { rect, .. } => (rect.x, rect.y) = (rect.x + by.x, rect.y + by.y),
            Form::Text { at, .. } => shift(at),
            Form::Line { path, .. } | Form::Polygon { path } => {
                shift(&mut path.start);
                path.segments.iter_mut().for_each(|segment| match segment {
                    Segment::Line(end) => shift(end),
                    Segment::Cubic(first, second, end) => [first, second, end].into_iter().for_each(shift),
                });
            }
        }
        sketch.shapes.push(shape);
    }
    area.y + scene.height
}

/// Returns the picture's height.
pub fn draw(sketch: &mut Sketch, engine: &Regex, own: Option<(KeywordId, &Curve)>, canvas: &Canvas) -> f32 {
    let area = canvas.area.inset(10.0, 4.0);
    let (left, mut right) = area.cut_left(if canvas.is_narrow() { area.width } else { area.width / 2.0 - 10.0 }, 20.0);
    let room = sketch.heading(left, "The six cases", "real DFAs, not minimised");
    let mut bottom = place(sketch, &cases_chart(), room);
    if canvas.is_narrow() {
        right = Rect { y: bottom + 10.0, ..area };
    }
    match own.filter(|(_, curve)| !curve.is_empty()) {
        Some((id, curve)) => {
            let room = sketch.heading(right, &names::tag(id), &names::source(engine, id, 200));
            let on_nfa = engine.nfa().entries.iter().any(|entry| entry.pattern == id);
            let end = place(sketch, &own_chart(curve, on_nfa), room);
            let (_, sizes) = curve[curve.len() - 1];
            let last = curve.iter().filter_map(|(_, sizes)| sizes.dfa).next_back();
            let dfa = match (sizes.dfa, last) {
                (Some(dfa), _) => format!("As written, its DFA has {dfa} states."),
                (None, Some(dfa)) if !dfa.complete => format!("Its DFA has {dfa} states at a smaller bound."),
                _ => "As written, it is too large to try a DFA.".into(),
            };
            for (line, text) in [dfa, format!("This design needs {}.", here(&sizes))].into_iter().enumerate() {
                sketch.text(at(room.x, end + 16.0 + 17.0 * line as f32), text, 12.0, Role::Plain).start();
            }
            bottom = bottom.max(end + 44.0);
        }
        None => {
            bottom = bottom.max(sketch.heading(right, "Your pattern", "none that runs is chosen").y);
        }
    }
    canvas.area.height.max(bottom + 4.0)
}
