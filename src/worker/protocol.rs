//! What the page and a worker say to each other.

use acscope_classroom::check::Finding;
use acscope_classroom::predict::Prediction;
use acscope_compare::Section;
use acscope_engines::{Ledger, Settings};
use acscope_figures::{DisplayOptions, Frame, Phase};
use acscope_input::text::TextFormat;
use acscope_input::{Diagnostic, File, Options};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::rc::Rc;
use wasm_bindgen::JsValue;

/// A step past any last one. It is the largest whole number that a message can carry.
pub const LAST_STEP: u64 = (1 << 53) - 1;
/// Lines on a page of a list.
pub const PAGE_LINES: u64 = 50;

/// A `Uint8Array` or a `Blob`, which travels without being converted.
#[derive(Serialize, Deserialize)]
pub struct Parcel {
    pub name: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub content: JsValue,
}

#[derive(Serialize, Deserialize)]
pub struct KeywordParcels {
    pub parcels: Vec<Parcel>,
    pub options: Options,
}

#[derive(Serialize, Deserialize)]
pub struct TextParcel {
    pub parcel: Parcel,
    pub typed: bool,
    pub format: Option<TextFormat>,
}

/// A message to a worker. The inputs are sent only when they have changed.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub serial: u32,
    pub keywords: Option<KeywordParcels>,
    pub text: Option<TextParcel>,
    pub order: Order,
}

/// All that the page wants to show. A later order replaces an earlier one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Order {
    /// The design on the stage, then the one beside it.
    pub designs: Vec<String>,
    pub settings: Settings,
    pub packet: Option<usize>,
    pub phase: Phase,
    pub place: Place,
    pub display: DisplayOptions,
    pub room: StageSize,
    pub side: Query,
    pub drawer: Option<Query>,
    pub question: Option<Question>,
    /// It is done instead of the stages.
    pub job: Option<Job>,
}

/// The long work of a tab that shows no stage. `task.rs` says who does it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// The tab's name in links.
    pub tab: String,
    /// The tab's parameters, by their whole names.
    pub choices: BTreeMap<String, String>,
}

/// All that a job has found so far.
#[derive(Serialize, Deserialize)]
pub enum Findings {
    Compare(Result<Section, String>),
    Race(Result<Section, String>),
    TaskResult(Result<acscope_race::cores::TaskResult, String>),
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
pub struct Place {
    pub anchor: Anchor,
    pub moves: Vec<Move>,
}

impl From<Anchor> for Place {
    fn from(anchor: Anchor) -> Self {
        Self { anchor, moves: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Anchor {
    Step(u64),
    /// The first step that has read this many bytes.
    Position(usize),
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

/// A page of a list; without a number, the page that holds the lit line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Query {
    pub topic: Topic,
    pub page: Option<u64>,
}

impl From<Topic> for Query {
    fn from(topic: Topic) -> Self {
        Self { topic, page: None }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Topic {
    #[default]
    Matches,
    /// Matches by keyword.
    Counts,
    Packets,
    Keywords {
        search: String,
        sort: Sort,
    },
    /// One of the engine's tables.
    Sheet(usize),
    /// The rows that a ledger line counts in one of its memories.
    Memory {
        line: String,
        index: usize,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Sort {
    #[default]
    Appearance,
    Bytes,
    Longest,
    Shortest,
    MostRules,
}

/// Something that is asked once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// A text that holds some of the keywords, from this seed.
    Sample(u32),
    /// A file in this format, of what is shown.
    Export { format: String, dark: bool },
    /// Exercises on paper: one of this kind, or one of each kind.
    Worksheet { kind: Option<String>, seed: u32 },
    /// Whether a student's failure array, or else list of matches, is right.
    Check { failures: bool, pasted: String },
}

/// A message from a worker, with the serial of the request that it answers. It travels as bytes, since a picture is
/// thousands of small values, which are slow to cross as JavaScript objects.
#[derive(Serialize, Deserialize)]
pub struct Response {
    pub serial: u32,
    pub replies: Vec<Reply>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Reply {
    Keywords(Result<Rc<KeywordReport>, String>),
    Text(Result<TextReport, String>),
    Ledger(String, Result<Rc<Ledger>, String>),
    Scan(ScanReport),
    /// A frame for each design of the order, or why there is none.
    Frames(Result<Vec<Rc<Frame>>, String>),
    Prediction(Option<Rc<Prediction>>),
    Findings(Rc<Findings>),
    Side(Rc<Listing>),
    Drawer(Rc<Listing>),
    Answer(Result<Answer, String>),
    Progress(Progress),
    /// The order is carried out.
    Settled,
    /// The worker cannot go on.
    Died(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct KeywordReport {
    pub summary: String,
    pub keywords: usize,
    pub characters: u64,
    pub rules: usize,
    pub files: Vec<File>,
    pub diagnostics: Vec<Diagnostic>,
    pub diagnostic_count: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TextReport {
    pub summary: String,
    pub is_capture: bool,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ScanReport {
    pub complete: bool,
    pub match_count: u64,
    /// Steps that report matches.
    pub marks: Vec<u64>,
    /// The packet on the tape, in words.
    pub packet: Option<String>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub doing: String,
    pub share: Option<f32>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Answer {
    Sample(String),
    Finding(Result<Finding, String>),
    File { name: String, content: Vec<u8> },
}

/// One page of a list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub columns: Vec<String>,
    pub lines: Vec<Line>,
    pub total: u64,
    pub page: u64,
    /// The names of all the engine's tables, or of a ledger line's memories, when it is one of them.
    pub sheets: Vec<String>,
    pub note: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub cells: Vec<String>,
    pub subjects: String,
    /// More about it, one remark each.
    pub details: Vec<String>,
    pub tone: Tone,
    /// The length of a bar behind it, from 0 to 1.
    pub share: f32,
    pub goal: Option<Goal>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    #[default]
    Plain,
    /// It takes part in this step.
    Lit,
    /// The scan has not come to it yet.
    Ahead,
    Dropped,
    Wrong,
}

/// Where a click on a line leads.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Goal {
    Place(Anchor),
    Packet(usize),
}
