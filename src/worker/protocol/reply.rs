//! From a worker to the page.

use super::{ExerciseSheet, Failure, HomeworkSheet, LessonCard, LessonText, Listing, PayloadId, RuleNotes};
use crate::catalog::Design;
use crate::state::learn::LessonSource;
use acscope_classroom::Staging;
use acscope_classroom::check::Finding;
use acscope_classroom::predict::Prediction;
use acscope_engines::Ledger;
use acscope_figures::Frame;
use acscope_figures::section::Section;
use acscope_input::text::Account;
use acscope_input::{Diagnostic, File};
use acscope_race::cores::TaskResult;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Replies, with the serial of the request that they answer. They travel as bytes, since a picture is thousands of
/// small values, which are slow to cross as JavaScript objects.
#[derive(Serialize, Deserialize)]
pub struct Response {
    pub serial: u32,
    pub replies: Vec<Reply>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Reply {
    Rules(Result<Rc<RulesReport>, Failure>),
    Text(Result<TextReport, Failure>),
    Ledger(Design, Result<Rc<Ledger>, Failure>),
    Scan(ScanReport),
    /// A frame for each design of the query, or why there is none.
    Frames(Result<Vec<Rc<Frame>>, Failure>),
    Prediction(Option<Rc<Prediction>>),
    Exercise(Rc<ExerciseSheet>),
    /// A homework, a student's id, and their exercises.
    Homework(Staging, String, Result<Rc<HomeworkSheet>, Failure>),
    Marks(Result<Rc<Section>, Failure>),
    Comparison(Result<Rc<Section>, Failure>),
    Race(Result<Rc<Section>, Failure>),
    /// A part of the Alerts or the Review tab, with the verdict if it explains a rule.
    Review(Result<Rc<Section>, Failure>, Option<RuleVerdict>),
    /// The titles of the next section's charts, each with its pgfplots. The writer would add to the page's module.
    Plots(Vec<(String, String)>),
    /// What lint finds in the editor's file, by line.
    LineFindings(Rc<Vec<Diagnostic>>),
    CoreResult(Result<TaskResult, Failure>),
    Lesson(LessonSource, Result<Rc<LessonText>, Failure>),
    LessonCards(Rc<Vec<LessonCard>>),
    SideList(Rc<Listing>),
    Drawer(Rc<Listing>),
    Outcome(Result<Outcome, Failure>),
    Progress(TaskProgress),
    /// The query is answered in full.
    Settled,
    /// The worker cannot go on.
    Crashed(Failure),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RulesReport {
    pub summary: String,
    /// What the filters leave, in words; none if they leave all.
    pub filtered: Result<Option<String>, Failure>,
    /// The summed length of the keywords that are left.
    pub characters: u64,
    pub rules: usize,
    pub files: Vec<File>,
    pub diagnostics: Vec<Diagnostic>,
    pub diagnostic_count: usize,
    pub notes: RuleNotes,
}

impl Default for RulesReport {
    fn default() -> Self {
        Self {
            summary: String::new(),
            filtered: Ok(None),
            characters: 0,
            rules: 0,
            files: Vec::new(),
            diagnostics: Vec::new(),
            diagnostic_count: 0,
            notes: RuleNotes::default(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TextReport {
    pub summary: String,
    /// None unless it is a capture.
    pub account: Option<Account>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ScanReport {
    pub complete: bool,
    pub match_count: u64,
    /// Steps that report matches.
    pub marks: Vec<u64>,
    pub packet: Option<PacketReport>,
    pub capture: Option<CaptureReport>,
    pub notes: Vec<String>,
}

/// Whether one rule fires on one packet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RuleVerdict {
    pub rule: String,
    pub packet: usize,
    /// None if it is undecided.
    pub fires: Option<bool>,
    pub headline: String,
}

/// The packet or the stream on the tape.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PacketReport {
    /// Such as “packet 4” or “the stream from packet 4”.
    pub name: String,
    /// Its two ends, and where it lies in its stream and its file.
    pub header: String,
    /// The payload that holds the match after this step, if that is another.
    pub next_match_in: Option<PayloadId>,
    pub previous_match_in: Option<PayloadId>,
}

/// The matches of all packets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaptureReport {
    pub complete: bool,
    pub matches: u64,
    /// Some flow lies in several packets that are scanned apart.
    pub has_seams: bool,
    /// The matches that lie across those packets, where they can be counted without scanning the streams.
    pub streams_would_add: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TaskProgress {
    pub doing: String,
    pub share: Option<f32>,
}

/// What a command comes to.
#[derive(Clone, Serialize, Deserialize)]
pub enum Outcome {
    Sample(String),
    SampleCapture(Vec<u8>),
    Finding(Result<Finding, Failure>),
    Files { files: Vec<Download>, caveat: Option<String> },
}

impl Outcome {
    pub fn file(name: String, content: impl Into<Vec<u8>>) -> Self {
        Self::Files { files: vec![Download { name, content: content.into() }], caveat: None }
    }

    /// The same files, with something to tell the user.
    pub fn with_caveat(self, caveat: String) -> Self {
        if let Self::Files { files, .. } = self { Self::Files { files, caveat: Some(caveat) } } else { self }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Download {
    pub name: String,
    pub content: Vec<u8>,
}
