//! All that a worker holds, and the next piece of work that an order needs.

use super::match_counts::MatchCounts;
use super::protocol::{Job, KeywordReport, Order, Progress, Query, Reply, TextReport, Topic};
use super::stage::{self, Stage};
use super::task::{self, Task};
use super::{answers, lists};
use acscope_engines::print::{byte_size, counted};
use acscope_engines::{Design, Engine, Settings, design, keyword_designs};
use acscope_input::text::{Capture, Text, TextFormat, detect_file, detect_typed, read_text};
use acscope_input::{Options, ParsedInput, Source};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

/// Keyword bytes past which a build is announced, and an engine that is off the stage is not kept.
const LARGE_CHARACTERS: u64 = 20_000;

/// Replies that are sent together, so that the page draws once.
pub struct Outbox {
    replies: Vec<Reply>,
    post: fn(Vec<Reply>),
}

impl Outbox {
    pub fn new(post: fn(Vec<Reply>)) -> Self {
        Self { replies: Vec::new(), post }
    }

    pub fn send(&mut self, reply: Reply) {
        self.replies.push(reply);
    }

    /// Tells the page at once.
    pub fn progress(&mut self, doing: impl ToString, share: Option<f32>) {
        self.send(Reply::Progress(Progress { doing: doing.to_string(), share }));
        self.flush();
    }

    pub fn flush(&mut self) {
        if !self.replies.is_empty() {
            (self.post)(std::mem::take(&mut self.replies));
        }
    }
}

/// A text, held so that scans can share it.
pub enum Scanned {
    Bytes(Arc<Vec<u8>>),
    Capture(Capture),
}

struct Built {
    settings: Settings,
    /// None once it has been let go; its ledger still stands.
    engine: Option<Result<Arc<dyn Engine>, String>>,
}

pub struct Session {
    pub parsed: Result<ParsedInput, String>,
    pub text: Result<Scanned, String>,
    pub order: Order,
    pub stages: Vec<Stage>,
    pub match_counts: Option<MatchCounts>,
    built: BTreeMap<&'static str, Built>,
    /// The last job's tab and its task.
    task: Option<(String, Box<dyn Task>)>,
    drawn: bool,
    /// The lists that were sent and that no step changes.
    listed: [Option<Query>; 2],
}

impl Default for Session {
    fn default() -> Self {
        Self {
            parsed: Ok(ParsedInput::default()),
            text: Ok(Scanned::Bytes(Arc::default())),
            order: Order::default(),
            stages: Vec::new(),
            match_counts: None,
            built: BTreeMap::new(),
            task: None,
            drawn: false,
            listed: [None, None],
        }
    }
}

impl Session {
    pub fn read_keywords(
        &mut self,
        files: Result<Vec<(String, Vec<u8>)>, String>,
        options: &Options,
        outbox: &mut Outbox,
    ) {
        // Wasm never gives memory back, so the old goes before the new is made.
        (self.stages, self.match_counts, self.listed, self.built, self.task) = Default::default();
        self.parsed = Ok(ParsedInput::default());
        self.parsed = files.and_then(|files| {
            let sources: Vec<Source> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
            let mut progress = |share: f64| outbox.progress("Reading the rules", Some(share as f32));
            acscope_input::read_with_progress(&sources, options, &mut progress).map_err(|refusal| refusal.to_string())
        });
        let report = self.parsed.as_ref().map(|parsed| KeywordReport {
            summary: parsed.summary(),
            keywords: parsed.keywords.len(),
            characters: parsed.keywords.characters(),
            rules: parsed.rules.len(),
            files: parsed.files.clone(),
            diagnostics: parsed.diagnostics.clone(),
            diagnostic_count: parsed.diagnostic_count,
        });
        outbox.send(Reply::Keywords(report.map(Rc::new).map_err(Clone::clone)));
    }

    pub fn forget_text(&mut self) {
        (self.stages, self.match_counts, self.listed, self.task) = Default::default();
        self.text = Ok(Scanned::Bytes(Arc::default()));
    }

    pub fn read_text(
        &mut self,
        bytes: Result<Vec<u8>, String>,
        typed: bool,
        format: Option<TextFormat>,
        outbox: &mut Outbox,
    ) {
        let mut report = TextReport::default();
        self.text = bytes.and_then(|bytes| {
            let detect = || if typed { detect_typed(&bytes) } else { detect_file(&bytes[..bytes.len().min(4096)]) };
            let format = format.unwrap_or_else(detect);
            Ok(match read_text(bytes, format).map_err(|refusal| refusal.to_string())? {
                Text::Bytes(bytes) => {
                    report.summary = format!("{}, read as {}", byte_size(bytes.len() as u64), format.name());
                    Scanned::Bytes(Arc::new(bytes))
                }
                Text::Capture(capture) => {
                    report.summary = format!("read as a capture: {}", capture.summary());
                    (report.is_capture, report.warnings) = (true, capture.warnings.clone());
                    Scanned::Capture(capture)
                }
            })
        });
        outbox.send(Reply::Text(self.text.as_ref().map(|_| report).map_err(Clone::clone)));
    }

    pub fn order(&mut self, order: Order) {
        (self.order, self.drawn) = (order, false);
    }

    /// Does the most urgent piece of work. Returns false once the order is carried out.
    pub fn advance(&mut self, outbox: &mut Outbox) -> bool {
        if let Some(job) = self.order.job.clone() {
            return self.work_on(&job, outbox);
        }
        let shown: Vec<&'static Design> = self.order.designs.iter().filter_map(|id| design(id)).collect();
        if shown.iter().any(|design| self.build(design, true, outbox)) {
            return true;
        }
        let staged = self.set_stages(&shown);
        if !self.drawn && (staged.is_err() || stage::reach(&self.stages, &self.order)) {
            self.draw(staged, outbox);
            return true;
        }
        // The other ledgers come before the rest of a long scan, which is waited for only if a frame needs it.
        if self.drawn && keyword_designs().any(|design| self.build(design, false, outbox)) {
            return true;
        }
        if self.scan() {
            return true;
        }
        if let Some(question) = self.order.question.take() {
            outbox.progress("Preparing", None);
            outbox.send(Reply::Answer(answers::answer(self, &question)));
        }
        outbox.send(Reply::Settled);
        false
    }

    fn work_on(&mut self, job: &Job, outbox: &mut Outbox) -> bool {
        let fresh = !std::mem::replace(&mut self.drawn, true);
        if fresh {
            // No stage is in sight, so only unreadable keywords are trouble.
            outbox.send(Reply::Frames(self.parsed.as_ref().map(|_| Vec::new()).map_err(Clone::clone)));
        }
        let kept = self.task.take().filter(|(tab, _)| *tab == job.tab);
        let mut task = kept.or_else(|| Some((job.tab.clone(), task::start(&job.tab)?)));
        let goes_on = task.as_mut().is_some_and(|(_, task)| task.advance(job, self, fresh, outbox));
        self.task = task;
        if !goes_on {
            outbox.send(Reply::Settled);
        }
        goes_on
    }

    pub fn report_progress(&self, outbox: &mut Outbox) {
        if self.order.job.is_some() {
            return;
        }
        if let Some(stage) = self.stages.iter().find(|stage| !stage.is_complete()) {
            let found = counted(stage.player.timeline().match_count(), "match");
            outbox.progress(format!("Scanning: {found}"), Some(stage.share()));
        } else if let Some(share) = self.match_counts.as_ref().and_then(MatchCounts::share) {
            outbox.progress("Scanning the packets", Some(share));
        }
    }

    /// Builds a design, unless it stands as it is wanted. Returns whether it did.
    fn build(&mut self, design: &'static Design, keep: bool, outbox: &mut Outbox) -> bool {
        let Ok(parsed) = &self.parsed else { return false };
        let settings = design.effective(&self.order.settings);
        let stands = |built: &Built| built.settings == settings && (built.engine.is_some() || !keep);
        if self.built.get(design.id).is_some_and(stands) {
            return false;
        }
        self.built.remove(design.id);
        self.stages.retain(|stage| stage.design != design);
        let large = parsed.keywords.characters() > LARGE_CHARACTERS;
        if large || settings.iter().any(|(_, value)| value == "optimised") {
            let share = (self.built.len() as f32 / keyword_designs().count() as f32).min(1.0);
            outbox.progress(format!("Building {}", design.name), Some(share));
        }
        if large {
            let wanted = |id: &str| self.order.designs.iter().any(|shown| shown == id);
            self.built.iter_mut().filter(|(id, _)| !wanted(id)).for_each(|(_, built)| built.engine = None);
            self.stages.retain(|stage| wanted(stage.design.id));
        }
        let engine = design.build(&parsed.keywords, &settings).map_err(|refusal| refusal.to_string());
        let ledger = engine.as_ref().map(|engine| Rc::new(engine.ledger())).map_err(Clone::clone);
        outbox.send(Reply::Ledger(design.id.into(), ledger));
        self.built.insert(design.id, Built { settings, engine: (keep || !large).then_some(engine) });
        true
    }

    /// Makes the stages those of the order, keeping any scan that still holds.
    fn set_stages(&mut self, shown: &[&'static Design]) -> Result<(), String> {
        let mut old = std::mem::take(&mut self.stages);
        self.parsed.as_ref().map_err(Clone::clone)?;
        let text = self.text.as_ref().map_err(Clone::clone)?;
        let mut stages = Vec::new();
        for &design in shown {
            let engine = self.built[design.id].engine.clone().expect("a shown design is kept")?;
            if let (true, Scanned::Capture(capture)) = (stages.is_empty(), text)
                && !self.match_counts.as_ref().is_some_and(|match_counts| match_counts.is_for(&engine))
            {
                self.match_counts = Some(MatchCounts::new(&engine, capture));
            }
            stages.push(match old.iter().position(|stage| stage.shows(design, &self.order)) {
                Some(index) => old.swap_remove(index),
                None => {
                    self.listed = [None, None];
                    Stage::new(design, engine, text, &self.order)?
                }
            });
        }
        self.stages = stages;
        Ok(())
    }

    /// Scans a little further, if anything is left to scan.
    fn scan(&mut self) -> bool {
        let unfinished = self.stages.iter_mut().filter(|stage| !stage.is_complete());
        let goes_on =
            match (unfinished.min_by(|a, b| a.share().total_cmp(&b.share())), &mut self.match_counts, &self.text) {
                (Some(stage), ..) => stage.player.extend(),
                (_, Some(match_counts), Ok(Scanned::Capture(capture))) if match_counts.share().is_some() => {
                    match_counts.extend(capture)
                }
                _ => return false,
            };
        if !goes_on {
            (self.drawn, self.listed) = (false, [None, None]);
        }
        true
    }

    fn draw(&mut self, staged: Result<(), String>, outbox: &mut Outbox) {
        self.drawn = true;
        let frames = staged.map(|()| stage::frames(&self.stages, &self.order));
        let step = frames.as_ref().ok().and_then(|frames| frames.first()).map_or(0, stage::scan_step);
        outbox.send(Reply::Scan(self.stages.first().map(Stage::report).unwrap_or_default()));
        outbox.send(Reply::Prediction(answers::prediction(self, step)));
        outbox.send(Reply::Frames(frames.map(|frames| frames.into_iter().map(Rc::new).collect())));
        for (slot, query) in [Some(self.order.side.clone()), self.order.drawer.clone()].into_iter().enumerate() {
            if let Some(query) = query.as_ref().filter(|&query| self.listed[slot].as_ref() != Some(query)) {
                let listing = Rc::new(lists::list(self, query, step));
                outbox.send(if slot == 0 { Reply::Side(listing) } else { Reply::Drawer(listing) });
            }
            self.listed[slot] = query.filter(|query| !matches!(query.topic, Topic::Matches | Topic::Sheet(_)));
        }
    }
}
