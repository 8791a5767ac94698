//! The Split-AC view: the histogram that splits the bytes, the datapath that a byte runs through, and the system.

mod blocks;
mod build;
mod datapath;
mod floor;
mod grid;
mod histogram;
mod machine_graph;
mod memories;
mod numbering;
mod question;
mod scan;
mod sheets;
mod system;

use super::{Canvas, Code, Picture, View, downcast};
use crate::geometry::Rect;
use crate::palette::Role;
use crate::quiz::Question;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::tape::Marks;
use crate::{Control, DisplayOptions};
use acscope_engines::split_ac::{BuildEvent, Machine, SplitAc};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Settings};
use histogram::Histogram;
use scan::Step;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// The display option for the pinned machine.
const MACHINE: &str = "machine";
/// The display option for which picture is shown.
const PICTURE: &str = "picture";
const PICTURES: &[(&str, &str)] =
    &[("", "datapath"), ("automaton", "automaton"), ("system", "system"), ("blocks", "blocks")];
const NO_KEYWORDS: &str = "There are no keywords, so there are no machines.";

pub fn open(engine: &Arc<dyn Engine>, _: &Settings) -> Option<Box<dyn View>> {
    Some(Box::new(SplitAcView { engine: downcast(engine)?, recent: RefCell::default() }))
}

struct SplitAcView {
    engine: Arc<SplitAc>,
    /// The machine last watched being built, and its constructor's events.
    recent: RefCell<Option<(usize, Rc<[BuildEvent]>)>>,
}

/// The scope of a machine's states, which go by their original numbers in subjects.
fn scope(machine: usize) -> String {
    format!("m{machine}")
}

/// `value` in `bits` binary digits; nothing if there are none.
fn binary(value: impl Into<u64>, bits: u64) -> String {
    if bits == 0 { String::new() } else { format!("{:0width$b}", value.into(), width = bits as usize) }
}

/// The canvas, made higher on a phone.
fn stage(canvas: &Canvas, narrow_height: f32) -> Rect {
    Rect { height: canvas.area.height.max(if canvas.is_narrow() { narrow_height } else { 400.0 }), ..canvas.area }
}

impl SplitAcView {
    /// The machine of the Build phase, and its events.
    fn construction(&self, display: &DisplayOptions) -> Option<(usize, Rc<[BuildEvent]>)> {
        let number = display.pinned(MACHINE, self.engine.machines().len()).unwrap_or(0);
        let machine = self.engine.machines().get(number)?;
        let mut recent = self.recent.borrow_mut();
        recent.take_if(|(known, _)| *known != number);
        let replay = || {
            let mut events = Vec::new();
            Machine::build(
                self.engine.keywords(),
                machine.members().to_vec(),
                machine.set(),
                self.engine.split(),
                &mut events,
            );
            (number, events.into())
        };
        Some(recent.get_or_insert_with(replay).clone())
    }

    fn pin(&self, shown: usize) -> Option<Control> {
        let count = self.engine.machines().len();
        (count > 1).then(|| Control::Pin { name: MACHINE.into(), label: "Machine".into(), count, shown: shown + 1 })
    }
}

fn nothing(canvas: &Canvas, code: Code) -> Picture {
    let mut sketch = Sketch::default();
    sketch.text(canvas.area.centre(), "Type a keyword to make a machine.", 13.0, Role::Muted);
    Picture { scene: sketch.into_scene(canvas.area.width, canvas.area.height), code, ..Picture::default() }
}

/// The histogram over the datapath or the automaton; a large stage has room for all three. Returns the height.
fn draw_machine(sketch: &mut Sketch, step: &Step, canvas: &Canvas, with_datapath: bool) -> f32 {
    let whole = stage(canvas, if with_datapath { 700.0 } else { 480.0 });
    let area = whole.inset(10.0, 4.0);
    let roomy = with_datapath && area.height > 600.0 && area.width > 900.0;
    let height = if canvas.is_narrow() { 150.0 } else { area.height * if roomy { 0.36 } else { 0.28 } };
    let (top, rest) = area.cut_top(height, 6.0);
    let (chart, beside) = if roomy { top.cut_left(top.width * 0.54, 18.0) } else { (top, rest) };
    Histogram::finished(step.engine, step.number, step.byte).draw(sketch, chart);
    if roomy || !with_datapath {
        machine_graph::draw_step(sketch, step, beside);
    }
    if with_datapath {
        datapath::draw(sketch, step, rest, canvas.is_narrow());
    }
    whole.height
}

impl View for SplitAcView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        Step::new(&self.engine, timeline, step, display).map_or(NO_KEYWORDS.into(), |step| step.says())
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let marks = |depth| Marks::forward(step.saturating_sub(1) as usize, step as usize, depth);
        let Some(step) = Step::new(&self.engine, timeline, step, canvas.display) else {
            return Picture { marks: marks(0), ..nothing(canvas, scan::code(None)) };
        };
        let mut sketch = Sketch::default();
        let mut controls = vec![Control::choice(PICTURE, "Picture", PICTURES)];
        controls.extend(self.pin(step.number));
        let height = match canvas.display.word(PICTURE) {
            "system" => system::draw(&mut sketch, &step, canvas),
            "blocks" => blocks::draw(&mut sketch, &step, canvas),
            picture => draw_machine(&mut sketch, &step, canvas, picture != "automaton"),
        };
        let marks = marks(step.machine.automaton().depth(step.original(step.to)).min(step.moment.after.position));
        Picture { scene: sketch.into_scene(canvas.area.width, height), marks, controls, code: scan::code(Some(&step)) }
    }

    fn build_steps(&self, display: &DisplayOptions) -> u64 {
        self.construction(display).map_or(0, |(_, events)| events.len() as u64 + 1)
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        let Some((number, events)) = self.construction(canvas.display) else {
            return (NO_KEYWORDS.into(), nothing(canvas, Code::new(build::CODE, [0])));
        };
        let (says, picture) = build::draw(&self.engine, number, &events, step as usize, canvas);
        (says, Picture { controls: Vec::from_iter(self.pin(number)), ..picture })
    }

    fn says_of_build(&self, step: u64, display: &DisplayOptions) -> Option<String> {
        let (number, events) = self.construction(display)?;
        Some(build::says(&self.engine, &self.engine.machines()[number], *events.get((step as usize).checked_sub(1)?)?))
    }

    fn fault(&self) -> &'static str {
        "a CAM entry is taken without checking the state's upper bits"
    }

    fn question(&self, timeline: &Timeline, step: u64, _: &DisplayOptions) -> Option<Question> {
        question::ask(&self.engine, timeline, step)
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        sheets::all(&self.engine, Step::new(&self.engine, timeline, step, display))
    }
}
