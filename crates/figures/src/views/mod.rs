//! One folder a design: its sentences, its pictures and its tables.

mod bidirectional;
mod bit_split;
mod classic;
mod columns;
mod double_array;
mod one_by_one;
mod p_ac;
mod regex;
mod renumbered;
mod split_ac;
mod succinct;

pub use classic::{linking_step, reasons};

use crate::geometry::Rect;
use crate::quiz::{self, Question};
use crate::scene::Scene;
use crate::sheet::Sheet;
use crate::tape::Marks;
use crate::{Control, DisplayOptions, lettering};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Settings};
use serde::{Deserialize, Serialize};
use std::any::Any;
use std::sync::Arc;

type Opener = fn(&Arc<dyn Engine>, &Settings) -> Option<Box<dyn View>>;

/// Each gives a view if the engine is of its kind.
const VIEWS: &[Opener] = &[
    // One line a design.
    classic::open,
    classic::layouts::open,
    one_by_one::open,
    p_ac::open,
    bidirectional::open,
    bit_split::open,
    split_ac::open,
    regex::open,
    succinct::open,
    double_array::open,
];

/// The view of an engine that was built with `settings`.
pub fn of(engine: &Arc<dyn Engine>, settings: &Settings) -> Box<dyn View> {
    VIEWS.iter().find_map(|open| open(engine, settings)).expect("every design has a view")
}

/// The engine as its own type, if it is one.
fn downcast<E: Engine>(engine: &Arc<dyn Engine>) -> Option<Arc<E>> {
    (engine.clone() as Arc<dyn Any + Send + Sync>).downcast().ok()
}

/// How one engine is shown. A view takes its timeline and step as arguments and keeps no place of its own. Step 0 is
/// the moment before anything has happened, and no step is past the last.
pub trait View {
    /// One plain sentence, or two, on a step of the scan. The player adds its matches.
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String;

    /// The picture of a step of the scan.
    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture;

    /// The last step of the Build phase.
    fn build_steps(&self, display: &DisplayOptions) -> u64;

    /// The sentence and the picture for a step of the Build phase.
    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture);

    /// The sentence of [`View::draw_build`] alone; none where it comes only with its picture.
    fn says_of_build(&self, _step: u64, _display: &DisplayOptions) -> Option<String> {
        None
    }

    /// Why the broken engine misses a match or reports a false one, to follow “because”.
    fn fault(&self) -> &'static str;

    /// A question on what `step` does, which is at least 1. With none, it is asked how many matches that reports.
    fn question(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Question>;

    /// The tables behind the picture.
    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>>;
}

/// The room to draw in.
pub struct Canvas<'a> {
    /// From the origin. A scene that comes out larger scrolls.
    pub area: Rect,
    pub display: &'a DisplayOptions,
}

impl Canvas<'_> {
    /// On a phone, or beside another design: parts should stack.
    pub fn is_narrow(&self) -> bool {
        self.area.width < 560.0
    }
}

/// What a view makes of a step.
#[derive(Default)]
pub struct Picture {
    pub scene: Scene,
    pub marks: Marks,
    pub controls: Vec<Control>,
    pub code: Code,
}

/// Pseudocode, with the lines that this step runs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Code {
    /// About 36 characters each, indented by two spaces a level.
    pub lines: Vec<String>,
    /// Places in `lines`.
    pub lit: Vec<usize>,
}

impl Code {
    fn new(lines: &[&str], lit: impl IntoIterator<Item = usize>) -> Self {
        Self { lines: lines.iter().map(|&line| line.into()).collect(), lit: lit.into_iter().collect() }
    }
}

/// The question on the step after `step`; none at the end of the scan.
pub fn question_after(timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Question> {
    let next = Some(step + 1).filter(|&next| next <= timeline.steps())?;
    let _loan = lettering::lend(timeline.engine().keywords().alphabet());
    // Settings choose only how a build is drawn.
    let view = of(timeline.engine(), &Settings::default());
    let mut question = view.question(timeline, next, display).unwrap_or_else(|| Question {
        prompt: "What will the next step report?".into(),
        choices: quiz::counts(timeline.reported_in(next).len(), "match"),
    });
    let answer = question.choices.iter().find(|choice| choice.is_right)?.text.clone();
    let why = view.says(timeline, next, display);
    for choice in question.choices.iter_mut().filter(|choice| !choice.is_right && choice.reason.is_empty()) {
        choice.reason = format!("The answer is {answer}. {why}");
    }
    Some(Question { prompt: lettering::in_its_terms(question.prompt), ..question })
}
