//! What the worker has said.

use crate::worker::protocol::{Findings, KeywordReport, Listing, Progress, ScanReport, TextReport};
use acscope_classroom::check::Finding;
use acscope_classroom::predict::Prediction;
use acscope_engines::Ledger;
use acscope_figures::Frame;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone)]
pub struct Results {
    pub keywords: Result<Rc<KeywordReport>, String>,
    pub text: Result<TextReport, String>,
    pub ledgers: BTreeMap<String, Result<Rc<Ledger>, String>>,
    pub scan: ScanReport,
    pub frames: Result<Vec<Rc<Frame>>, String>,
    /// The request that the frames answer.
    pub frames_serial: u32,
    /// Counts the steps forward, so that each restarts the motion; none after a jump, which has none.
    pub beat: Option<u64>,
    pub prediction: Option<Rc<Prediction>>,
    /// The last check of a student's results, or why there was none.
    pub finding: Option<Result<Finding, String>>,
    pub side: Rc<Listing>,
    pub drawer: Rc<Listing>,
    /// What a tab's job has found so far, and the request that it answers.
    pub findings: Option<Rc<Findings>>,
    pub findings_serial: u32,
    pub progress: Option<Progress>,
    /// The last request that was carried out in full.
    pub settled: u32,
}

impl Default for Results {
    fn default() -> Self {
        Self {
            keywords: Ok(Rc::default()),
            text: Ok(TextReport::default()),
            ledgers: BTreeMap::new(),
            scan: ScanReport::default(),
            frames: Ok(Vec::new()),
            frames_serial: 0,
            beat: None,
            prediction: None,
            finding: None,
            side: Rc::default(),
            drawer: Rc::default(),
            findings: None,
            findings_serial: 0,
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

    pub fn show(&mut self, frames: Result<Vec<Rc<Frame>>, String>, serial: u32) {
        let before = self.frame().map(|frame| (frame.phase, frame.step));
        (self.frames, self.frames_serial) = (frames, serial);
        self.beat = match (before, self.frame()) {
            (Some(before), Some(frame)) if before == (frame.phase, frame.step) => self.beat,
            (Some((phase, step)), Some(frame)) if (phase, step + 1) == (frame.phase, frame.step) => Some(frame.step),
            _ => None,
        };
    }

    pub fn is_capture(&self) -> bool {
        self.text.as_ref().is_ok_and(|text| text.is_capture)
    }
}
