//! What the worker has said.

use super::learn::LessonSource;
use crate::catalog::Design;
use crate::worker::protocol::{
    ExerciseSheet, Failure, HomeworkSheet, LessonCard, LessonText, Listing, RuleVerdict, RulesReport, ScanReport,
    TaskProgress, TextReport,
};
use acscope_classroom::Staging;
use acscope_classroom::check::Finding;
use acscope_classroom::predict::Prediction;
use acscope_engines::Ledger;
use acscope_figures::Frame;
use acscope_figures::section::Section;
use acscope_input::Diagnostic;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone)]
pub struct Results {
    pub rules: Result<Rc<RulesReport>, Failure>,
    pub text: Result<TextReport, Failure>,
    pub ledgers: BTreeMap<Design, Result<Rc<Ledger>, Failure>>,
    pub scan: ScanReport,
    pub frames: Result<Vec<Rc<Frame>>, Failure>,
    /// The query that the frames answer.
    pub frames_serial: u32,
    /// The step whose motion is played; none after a jump, which has no motion.
    pub animated_step: Option<u64>,
    pub prediction: Option<Rc<Prediction>>,
    pub exercise: Option<Rc<ExerciseSheet>>,
    /// A homework, a student's id, and their exercises.
    pub homework: Option<(Staging, String, Result<Rc<HomeworkSheet>, Failure>)>,
    pub marks: Option<Result<Rc<Section>, Failure>>,
    /// The last check of a student's results, or why there was none.
    pub finding: Option<Result<Finding, Failure>>,
    pub side_list: Option<Rc<Listing>>,
    pub drawer: Option<Rc<Listing>>,
    /// The titles of the last section's charts, each with its pgfplots.
    pub plots: Vec<(String, String)>,
    pub comparison: Option<Result<Rc<Section>, Failure>>,
    pub race: Option<Result<Rc<Section>, Failure>>,
    /// Of the Alerts tab or the Review tab.
    pub review: Option<Result<Rc<Section>, Failure>>,
    pub rule_verdict: Option<RuleVerdict>,
    /// What lint finds in the editor's file.
    pub line_findings: Rc<Vec<Diagnostic>>,
    /// The query that the last section answers.
    pub section_serial: u32,
    pub lesson: Option<(LessonSource, Rc<LessonText>)>,
    pub lesson_cards: Rc<Vec<LessonCard>>,
    pub progress: Option<TaskProgress>,
    /// The last query that was answered in full.
    pub settled: u32,
}

impl Default for Results {
    fn default() -> Self {
        Self {
            rules: Ok(Rc::default()),
            text: Ok(TextReport::default()),
            ledgers: BTreeMap::new(),
            scan: ScanReport::default(),
            frames: Ok(Vec::new()),
            frames_serial: 0,
            animated_step: None,
            prediction: None,
            exercise: None,
            homework: None,
            marks: None,
            finding: None,
            side_list: None,
            drawer: None,
            plots: Vec::new(),
            comparison: None,
            race: None,
            review: None,
            rule_verdict: None,
            line_findings: Rc::default(),
            section_serial: 0,
            lesson: None,
            lesson_cards: Rc::default(),
            progress: None,
            settled: 0,
        }
    }
}

impl Results {
    /// The frame of the design whose tab is open.
    pub fn frame(&self) -> Option<&Rc<Frame>> {
        self.frames.as_ref().ok()?.first()
    }

    pub fn show(&mut self, frames: Result<Vec<Rc<Frame>>, Failure>, serial: u32) {
        let before = self.frame().map(|frame| (frame.phase, frame.step));
        self.frames = frames;
        self.frames_serial = serial;
        self.animated_step = match (before, self.frame()) {
            (Some(before), Some(frame)) if before == (frame.phase, frame.step) => self.animated_step,
            (Some((phase, step)), Some(frame)) if (phase, step + 1) == (frame.phase, frame.step) => Some(frame.step),
            _ => None,
        };
    }

    pub fn is_capture(&self) -> bool {
        self.text.as_ref().is_ok_and(|text| text.account.is_some())
    }
}
