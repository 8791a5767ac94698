//! From the page to a worker.

use super::ListQuery;
use crate::catalog::Design;
use crate::state::compare::Part;
use crate::state::form::{CompareField, Form, RuleField, RuleFilter};
use crate::state::learn::{Attempt, CheckForm, ExerciseKind, LessonSource};
use crate::state::work::RaceTab;
use acscope_classroom::{Staging, worksheet};
use acscope_engines::Settings;
use acscope_figures::{DisplayOptions, Phase};
use acscope_input::Options;
use acscope_input::text::TextFormat;
use acscope_race::cores::WorkerTask;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

/// A step past any last one. It is the largest whole number that a message can carry.
pub const LAST_STEP: u64 = (1 << 53) - 1;

/// The inputs are sent only when they have changed.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub serial: u32,
    pub rules: Option<RuleFiles>,
    pub old_rules: Option<RuleFiles>,
    pub text: Option<TextFiles>,
    pub hand_ins: Option<Vec<InputFile>>,
    pub query: Query,
}

#[derive(Serialize, Deserialize)]
pub struct InputFile {
    pub name: String,
    /// A `Uint8Array` or a `Blob`, which travels without being converted.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub content: JsValue,
}

#[derive(Serialize, Deserialize)]
pub struct RuleFiles {
    pub files: Vec<InputFile>,
    pub options: Options,
}

#[derive(Serialize, Deserialize)]
pub struct TextFiles {
    /// Only captures come several at a time.
    pub files: Vec<InputFile>,
    pub options: TextOptions,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct TextOptions {
    pub is_typed: bool,
    pub format: Option<TextFormat>,
    pub streams: bool,
}

/// One payload of a capture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PayloadId {
    pub packet: usize,
    /// Which of the packet's payloads, from 0. An SCTP packet may have several.
    pub chunk: usize,
}

/// All that the page wants to show. A later query replaces an earlier one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Query {
    pub filter: RuleFilter,
    /// `NAME=VALUE`, with `;` between.
    pub sensor_options: String,
    /// The lint codes that are not wanted.
    pub silenced: String,
    /// The design on the stage, then the one beside it; none until a lesson or an exercise has said what to show.
    pub designs: Vec<Design>,
    pub settings: Settings,
    pub payload: Option<PayloadId>,
    pub phase: Phase,
    pub seek: Seek,
    pub display: DisplayOptions,
    pub predicts: bool,
    pub stage_size: StageSize,
    pub side_list: ListQuery,
    pub drawer: Option<ListQuery>,
    pub lesson: Option<LessonSource>,
    pub exercise: Option<Attempt>,
    /// A homework's parameters, and a student's id.
    pub homework: Option<(Staging, String)>,
    pub export: ExportChoices,
    pub command: Option<Command>,
    /// It is done instead of the stages.
    pub job: Option<Job>,
}

/// The long work of a tab that shows no stage.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    Compare {
        part: Part,
        form: Form<CompareField>,
    },
    Race(RaceTab),
    Alerts(Form<RuleField>),
    Review(Form<RuleField>),
    /// One core's share of a race.
    Core(RaceTab, WorkerTask),
    LessonCards {
        dark: bool,
    },
    /// The query's homework, as its lecturer sees it.
    Preview {
        dark: bool,
    },
    /// Marks the hand-ins, which `batch` tells from earlier ones.
    Marking {
        link: String,
        batch: u32,
    },
}

/// The room for all stages together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StageSize {
    pub width: f32,
    pub height: f32,
}

impl Default for StageSize {
    fn default() -> Self {
        Self { width: 760.0, height: 430.0 }
    }
}

impl StageSize {
    /// Two stages stand one above the other.
    pub fn stacks(self) -> bool {
        self.width < 640.0
    }
}

/// A step, as an anchor and the moves since. Only the worker knows where they lead, and no quick click may be lost.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Seek {
    pub anchor: Anchor,
    pub moves: Vec<Move>,
}

impl Seek {
    pub fn step(step: u64) -> Self {
        Anchor::Step(step.min(LAST_STEP)).into()
    }
}

impl From<Anchor> for Seek {
    fn from(anchor: Anchor) -> Self {
        Self { anchor, moves: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Anchor {
    Step(u64),
    /// The first step that has read this many bytes.
    Position(usize),
    LastMatch,
}

impl Default for Anchor {
    fn default() -> Self {
        Self::Step(0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Move {
    By(i32),
    NextMatch,
    PreviousMatch,
}

/// Something that is done once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// A text that holds some of the keywords.
    Sample {
        seed: u32,
    },
    /// A capture with keywords that are cut between its packets.
    SampleCapture {
        seed: u32,
    },
    /// A file of each design on the stage.
    Export {
        format: ExportFormat,
        dark: bool,
    },
    Circuit,
    ExampleCapture,
    /// The part of the Review tab that is in sight, as a file.
    Review(ReviewFormat),
    /// All the answers of the Compare tab.
    Report(ReportFormat),
    /// An exercise on paper, and its key.
    Worksheet {
        kind: ExerciseKind,
        seed: u32,
    },
    /// `students` has an id a line.
    HomeworkOnPaper {
        homework: Staging,
        students: String,
        part: worksheet::Part,
    },
    HandIn {
        homework: Staging,
        student: String,
        answers: Vec<Vec<String>>,
        saved: String,
    },
    Check(CheckForm),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ExportFormat {
    Svg,
    Png,
    Tikz,
    Dot,
    Animation,
    Csv,
    Latex,
    Fragment,
    Slides,
    /// The slides without a preamble.
    Frames,
    LessonSlides,
}

/// What is typed in the Share menu. Either may be empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ExportChoices {
    pub name: String,
    /// The range that slides show.
    pub steps: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ReviewFormat {
    Markdown,
    Sarif,
    Json,
}

/// One of [`acscope_compare::export::FORMATS`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReportFormat(usize);

impl ReportFormat {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..acscope_compare::export::FORMATS.len()).map(Self)
    }

    pub fn extension(self) -> &'static str {
        acscope_compare::export::FORMATS[self.0]
    }
}
