//! The bit-split view: a byte fanning out to a group's machines, and the AND of their vectors.

mod anatomy;
mod bound;
mod build;
mod overview;
mod pair;
mod question;
mod scan;
mod scene;
mod sheets;
mod tiles;
mod vectors;

use super::{Canvas, Code, Picture, View, downcast};
use crate::palette::Role;
use crate::quiz::Question;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::tape::Marks;
use crate::{Control, DisplayOptions};
use acscope_engines::bit_split::{BitSplit, Slice};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Settings};
use anatomy::Anatomy;
use pair::Selection;
use scan::Step;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// The display option for the pinned group.
const GROUP: &str = "group";
/// The display option for which picture is shown.
const PICTURE: &str = "picture";
const PICTURES: &[(&str, &str)] =
    &[("", "machines"), ("sets", "behind a state"), ("bound", "state bound"), ("tiles", "tiles")];
const NO_KEYWORDS: &str = "There are no keywords, so there are no machines.";

pub fn open(engine: &Arc<dyn Engine>, _: &Settings) -> Option<Box<dyn View>> {
    Some(Box::new(BitSplitView { engine: downcast(engine)?, recent: RefCell::default() }))
}

struct BitSplitView {
    engine: Arc<BitSplit>,
    /// The group last drawn, and how its machines came about.
    recent: RefCell<Option<(usize, Rc<[Anatomy]>)>>,
}

/// `bit 3`, or `bits 3–2`.
fn slice_name(slice: Slice) -> String {
    match slice.bits {
        1 => format!("bit {}", slice.low),
        bits => format!("bits {}–{}", slice.low + bits - 1, slice.low),
    }
}

/// A letter of a machine's alphabet, in binary.
fn binary(slice: Slice, letter: u8) -> String {
    format!("{letter:0width$b}", width = usize::from(slice.bits))
}

/// The scope of a machine's states.
fn scope(group: usize, machine: usize) -> String {
    format!("g{group}m{machine}")
}

impl BitSplitView {
    fn anatomies(&self, group: usize) -> Rc<[Anatomy]> {
        let mut recent = self.recent.borrow_mut();
        recent.take_if(|(known, _)| *known != group);
        recent.get_or_insert_with(|| (group, Anatomy::of(&self.engine.groups()[group]))).1.clone()
    }

    fn built_group(&self, display: &DisplayOptions) -> Option<usize> {
        let count = self.engine.groups().len();
        display.pinned(GROUP, count).or((count > 0).then_some(0))
    }

    fn pin(&self, shown: usize) -> Option<Control> {
        let count = self.engine.groups().len();
        (count > 1).then(|| Control::Pin { name: GROUP.into(), label: "Group".into(), count, shown: shown + 1 })
    }
}

fn nothing(canvas: &Canvas, code: Code) -> Picture {
    let mut sketch = Sketch::default();
    sketch.text(canvas.area.centre(), "Type a keyword to make the machines.", 13.0, Role::Muted);
    Picture { scene: sketch.into_scene(canvas.area.width, canvas.area.height), code, ..Picture::default() }
}

impl View for BitSplitView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        Step::new(&self.engine, timeline, step, display).map_or(NO_KEYWORDS.into(), |step| step.says())
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let read = step as usize;
        let Some(step) = Step::new(&self.engine, timeline, step, canvas.display) else {
            return Picture {
                marks: Marks::forward(read.saturating_sub(1), read, 0),
                ..nothing(canvas, scan::code(None))
            };
        };
        let anatomies = self.anatomies(step.number);
        let mut sketch = Sketch::default();
        let height = match (canvas.display.word(PICTURE), Selection::of(canvas.display)) {
            ("bound", _) => bound::draw(&mut sketch, &step, canvas),
            ("tiles", _) => tiles::draw(&mut sketch, &step, canvas),
            ("sets", _) | (_, Some(_)) => pair::draw_behind(&mut sketch, &step, &anatomies, canvas),
            _ => scene::draw(&mut sketch, &step, &anatomies, canvas),
        };
        Picture {
            scene: sketch.into_scene(canvas.area.width, height),
            marks: Marks::forward(read.saturating_sub(1), read, step.depth),
            controls: [Control::choice(PICTURE, "Picture", PICTURES)]
                .into_iter()
                .chain(self.pin(step.number))
                .collect(),
            code: scan::code(Some(&step)),
        }
    }

    fn build_steps(&self, display: &DisplayOptions) -> u64 {
        self.built_group(display).map_or(0, |group| build::steps(&self.anatomies(group)))
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        let Some(group) = self.built_group(canvas.display) else {
            return (NO_KEYWORDS.into(), nothing(canvas, Code::new(build::CODE, [0])));
        };
        let (says, picture) = build::draw(&self.engine, group, &self.anatomies(group), step, canvas);
        (says, Picture { controls: Vec::from_iter(self.pin(group)), ..picture })
    }

    fn says_of_build(&self, step: u64, display: &DisplayOptions) -> Option<String> {
        let group = self.built_group(display)?;
        build::says_of_event(&self.engine, group, &self.anatomies(group), step, display)
    }

    fn fault(&self) -> &'static str {
        "no AND makes the machines agree on one keyword"
    }

    fn question(&self, timeline: &Timeline, step: u64, _: &DisplayOptions) -> Option<Question> {
        question::ask(&self.engine, timeline, step)
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        sheets::all(&self.engine, Step::new(&self.engine, timeline, step, display))
    }
}
