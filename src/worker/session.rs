//! All that a worker holds, and the next piece of work that a query needs.

use super::alerts::Alerting;
use super::compare::{self, Comparison};
use super::match_counts::MatchCounts;
use super::outbox::Outbox;
use super::protocol::{Command, Failure, Job, ListKind, ListQuery, Query, Reply, TextOptions};
use super::race::{self, Racing};
use super::review::{OldRules, Reviewing};
use super::rule_set::RuleSet;
use super::stage::{self, Stage};
use super::text::{self, Scanned};
use super::{commands, exercises, homework, lessons, lists, packets};
use crate::catalog::Design;
use crate::state::form::RuleFilter;
use acscope_classroom::homework::{Marking, Pile};
use acscope_classroom::predict::predict;
use acscope_compare::export::Fingerprint;
use acscope_engines::alphabet::ALPHABET;
use acscope_engines::print::counted;
use acscope_engines::{Engine, Keywords, Settings};
use acscope_figures::palette::Theme;
use acscope_figures::{Phase, lend_alphabet};
use acscope_input::{Options, ParsedInput, Source};
use acscope_race::cores::Core;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

/// Keyword bytes past which a build is announced, and an engine that is off the stage is not kept.
const LARGE_CHARACTERS: u64 = 20_000;

/// Rules past which the editor shows findings only once the Review tab has worked them out.
const LINTED_RULES: usize = 2000;

/// Enough for what is read between two reports of progress.
const ROOM_FOR_READING: u64 = 8 << 20;

/// Grows the memory at once for work that is about to need so much. The allocator would do it 64 KiB at a time, and
/// each time is slow.
fn make_room(bytes: u64) {
    const MOST_BYTES: u64 = 80 << 20;
    let mut room = Vec::<u8>::new();
    let _ = room.try_reserve_exact(bytes.min(MOST_BYTES) as usize);
    std::hint::black_box(room);
}

struct Built {
    settings: Settings,
    /// None once it has been let go; its ledger still stands.
    engine: Option<Result<Arc<dyn Engine>, Failure>>,
}

/// What the last job has worked out. One is kept, since each may hold much memory.
enum Task {
    Comparison(Box<Comparison>),
    Racing(Box<Racing>),
    Alerting(Box<Alerting>),
    Reviewing(Box<Reviewing>),
    Core(Box<Option<Core>>),
    Marking(Box<Marking>),
}

pub struct Session {
    pub rules: Result<RuleSet, Failure>,
    pub old_rules: Result<OldRules, Failure>,
    pub text: Result<Scanned, Failure>,
    pub hand_ins: Pile,
    pub query: Query,
    pub stages: Vec<Stage>,
    pub match_counts: Option<MatchCounts>,
    /// The filter that the rules have been put through, and reported with.
    applied_filter: Option<RuleFilter>,
    built: BTreeMap<Design, Built>,
    task: Option<Task>,
    /// The theme that the page has the lessons' cards in.
    cards_theme: Option<Theme>,
    is_drawn: bool,
    /// The sensor's options and the silenced codes that the editor's findings were sent for.
    linted: Option<[String; 2]>,
    /// The side list and the drawer's, if they were sent and no step changes them.
    listed: [Option<ListQuery>; 2],
}

impl Default for Session {
    fn default() -> Self {
        Self {
            rules: Ok(RuleSet::new(ParsedInput::default())),
            text: Ok(Scanned::Bytes(Arc::default())),
            hand_ins: Pile::default(),
            old_rules: Err(Failure::NoOldRules),
            linted: None,
            query: Query::default(),
            stages: Vec::new(),
            match_counts: None,
            applied_filter: None,
            built: BTreeMap::new(),
            task: None,
            cards_theme: None,
            is_drawn: false,
            listed: [None, None],
        }
    }
}

impl Session {
    pub fn keywords(&self) -> Result<&Keywords, Failure> {
        self.rules.as_ref()?.keywords()
    }

    fn forget_scans(&mut self) {
        self.stages.clear();
        self.match_counts = None;
        self.listed = [None, None];
        self.task = None;
    }

    /// `files` gives each file's name and bytes.
    pub fn read_rules(
        &mut self,
        files: impl FnOnce(&mut Outbox) -> Result<Vec<(String, Vec<u8>)>, Failure>,
        options: &Options,
        outbox: &mut Outbox,
    ) {
        // Wasm never gives memory back, so the old goes before the new is made.
        self.forget_scans();
        self.built.clear();
        self.applied_filter = None;
        self.linted = None;
        self.rules = Err(Failure::NoKeywords);
        self.rules = files(outbox).and_then(|files| {
            let sources: Vec<Source> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
            let mut progress = |share: f64| {
                make_room(ROOM_FOR_READING);
                outbox.progress("Reading the rules", Some(share as f32));
            };
            let mut rules = RuleSet::new(acscope_input::read_with_progress(&sources, options, &mut progress)?);
            rules.sources =
                (sources.iter().map(|file| Fingerprint::of(file.name, [file.bytes])).collect(), options.clone());
            Ok(rules)
        });
    }

    pub fn read_old_rules(
        &mut self,
        files: Result<Vec<(String, Vec<u8>)>, Failure>,
        options: &Options,
        outbox: &mut Outbox,
    ) {
        self.task = None;
        self.old_rules = Err(Failure::NoOldRules);
        self.old_rules = files.and_then(|files| OldRules::read(&files, options, outbox));
    }

    /// `files` gives each file's name and bytes.
    pub fn read_text(
        &mut self,
        files: impl FnOnce(&mut Outbox) -> Result<Vec<(String, Vec<u8>)>, Failure>,
        options: TextOptions,
        outbox: &mut Outbox,
    ) {
        self.forget_scans();
        self.text = Ok(Scanned::Bytes(Arc::default()));
        let read = files(outbox).and_then(|files| text::read(files, options));
        outbox.send(Reply::Text(read.as_ref().map(|(_, report)| report.clone()).map_err(Failure::from)));
        self.text = read.map(|(text, _)| text);
    }

    pub fn set_query(&mut self, mut query: Query, outbox: &mut Outbox) {
        if matches!(self.text, Ok(Scanned::Capture(_))) && query.settings.word(&ALPHABET) == "unicode" {
            query.settings.set(ALPHABET.name, ALPHABET.default);
        }
        if self.applied_filter.as_ref() != Some(&query.filter) {
            self.forget_scans();
            self.built.clear();
            self.applied_filter = Some(query.filter.clone());
            self.rules.iter_mut().for_each(|rules| rules.set_filter(&query.filter));
            outbox.send(Reply::Rules(self.rules.as_ref().map(|rules| Rc::new(rules.report())).map_err(Failure::from)));
        }
        if let Some(source) = query.lesson.as_ref().filter(|_| query.designs.is_empty()) {
            outbox.send(Reply::Lesson(source.clone(), lessons::text(source).map(Rc::new)));
        }
        if let Some(attempt) = &query.exercise {
            outbox.send(Reply::Exercise(Rc::new(exercises::sheet(attempt, &query.display))));
        }
        let preview = if let Some(Job::Preview { dark }) = query.job { Some(commands::theme(dark)) } else { None };
        if let Some((homework, id)) = query.homework.clone().filter(|_| query.designs.is_empty() || preview.is_some()) {
            let sheet = homework::sheet(&homework, &id, preview);
            outbox.send(Reply::Homework(homework, id, sheet));
        }
        self.query = query;
        self.is_drawn = false;
    }

    /// Does the most urgent piece of work. Returns false once the query is answered in full.
    pub fn advance(&mut self, outbox: &mut Outbox) -> bool {
        let goes_on = match self.query.job.clone() {
            Some(job) => self.advance_job(&job, outbox),
            None => self.advance_stages(outbox),
        };
        if !goes_on && self.send_findings(outbox) {
            return true;
        }
        if !goes_on {
            self.run_command(outbox);
            outbox.send(Reply::Settled);
        }
        goes_on
    }

    /// Returns whether there was anything to work out. It comes last, so that it holds up no picture.
    fn send_findings(&mut self, outbox: &mut Outbox) -> bool {
        let asked = [self.query.sensor_options.clone(), self.query.silenced.clone()];
        let is_free = matches!(self.query.job, Some(Job::Review(_)));
        let rules = self.rules.as_ref().ok().filter(|rules| !rules.parsed.rules.is_empty());
        let rules = rules.filter(|rules| is_free || rules.parsed.rules.len() <= LINTED_RULES);
        if self.linted.as_ref() == Some(&asked) {
            return false;
        }
        rules.iter().for_each(|_| outbox.flush());
        outbox.send(Reply::LineFindings(Rc::new(
            rules.map(|rules| rules.line_findings(&self.query)).unwrap_or_default(),
        )));
        self.linted = rules.map(|_| asked);
        rules.is_some()
    }

    fn run_command(&mut self, outbox: &mut Outbox) {
        if let Some(command) = self.query.command.take() {
            outbox.progress("Preparing", None);
            outbox.send(Reply::Outcome(commands::run(self, &command)));
        }
    }

    fn advance_stages(&mut self, outbox: &mut Outbox) -> bool {
        let shown = self.query.designs.clone();
        if shown.iter().any(|&design| self.build(design, true, outbox)) {
            return true;
        }
        let staged = self.set_stages(&shown);
        self.match_counts.take_if(|_| staged.is_err());
        if !self.is_drawn && (staged.is_err() || stage::can_draw(&self.stages, &self.query)) {
            self.draw(staged, outbox);
            return true;
        }
        // The other ledgers come before the rest of a long scan, which is waited for only if a frame needs it.
        let mut others = Design::with_tabs().filter(|design| !design.reads_patterns);
        self.is_drawn && others.any(|design| self.build(design, false, outbox)) || self.scan()
    }

    fn advance_job(&mut self, job: &Job, outbox: &mut Outbox) -> bool {
        let is_new = !std::mem::replace(&mut self.is_drawn, true);
        if is_new {
            // No stage is in sight, so only unreadable rules are an error.
            let has_use_for_rules = !matches!(job, Job::LessonCards { .. } | Job::Preview { .. } | Job::Marking { .. });
            let failure = self.rules.as_ref().err().filter(|_| has_use_for_rules).cloned();
            if failure.is_some() || !matches!(job, Job::Alerts(_)) {
                outbox.send(Reply::Frames(failure.map_or(Ok(Vec::new()), Err)));
            }
            if !matches!(self.query.command, Some(Command::Report(_) | Command::Review(_))) {
                self.run_command(outbox);
            }
        }
        let (task, goes_on) = match (job, self.task.take()) {
            (Job::LessonCards { dark }, kept) => {
                lessons::send_cards(commands::theme(*dark), &mut self.cards_theme, outbox);
                (kept, false)
            }
            (Job::Preview { .. }, kept) => (kept, false),
            (Job::Marking { .. }, Some(Task::Marking(mut marking))) if !is_new => {
                let goes_on = homework::advance_marking(&mut marking, outbox);
                (Some(Task::Marking(marking)), goes_on)
            }
            (Job::Marking { link, .. }, _) => match homework::start_marking(&self.hand_ins, link) {
                Ok(marking) => (Some(Task::Marking(Box::new(marking))), true),
                Err(failure) => {
                    outbox.send(Reply::Marks(Err(failure)));
                    (None, false)
                }
            },
            (Job::Compare { part, form }, kept) => {
                let Ok(rules) = &self.rules else { return false };
                let mut comparison = match kept {
                    Some(Task::Comparison(kept)) => kept,
                    _ => Box::new(Comparison::new(rules, self.text.as_ref().ok())),
                };
                let choices = compare::choices(form, &self.query);
                let asked = (part.question(), &choices);
                let mut command = self.query.command.take();
                let capture = if let Ok(Scanned::Capture(capture)) = &self.text { Some(capture) } else { None };
                let goes_on = comparison.advance(&rules.parsed, asked, &mut command, is_new, outbox)
                    || comparison.price(rules, capture, &self.query, outbox);
                self.query.command = command;
                (Some(Task::Comparison(comparison)), goes_on)
            }
            (Job::Alerts(form), kept) => {
                let mut alerting = if let Some(Task::Alerting(kept)) = kept { kept } else { Box::default() };
                let goes_on = alerting.advance(form, self, is_new, outbox);
                (Some(Task::Alerting(alerting)), goes_on)
            }
            (Job::Review(form), kept) => {
                let mut reviewing = if let Some(Task::Reviewing(kept)) = kept { kept } else { Box::default() };
                if is_new {
                    reviewing.answer(form, self, outbox);
                }
                (Some(Task::Reviewing(reviewing)), false)
            }
            (Job::Race(tab), kept) => {
                let mut racing = if let Some(Task::Racing(kept)) = kept { kept } else { Box::default() };
                let goes_on = racing.advance(tab, self, is_new, outbox);
                (Some(Task::Racing(racing)), goes_on)
            }
            (Job::Core(tab, task), kept) => {
                let mut core = if let Some(Task::Core(kept)) = kept { kept } else { Box::default() };
                outbox.send(Reply::CoreResult(race::run_on_core(&mut core, tab, *task, self)));
                (Some(Task::Core(core)), false)
            }
        };
        self.task = task;
        goes_on
    }

    pub fn report_progress(&self, outbox: &mut Outbox) {
        if self.query.job.is_some() {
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
    fn build(&mut self, design: Design, keep: bool, outbox: &mut Outbox) -> bool {
        let Ok(keywords) = self.keywords().cloned() else { return false };
        let settings = stage::build_settings(design, &self.query);
        let stands = |built: &Built| built.settings == settings && (built.engine.is_some() || !keep);
        if self.built.get(&design).is_some_and(stands) {
            return false;
        }
        self.built.remove(&design);
        self.stages.retain(|stage| stage.design != design);
        let is_large = keywords.characters() > LARGE_CHARACTERS;
        if is_large || settings.iter().any(|(_, value)| matches!(value, "optimised" | "thorough")) {
            let share = (self.built.len() as f32 / Design::with_tabs().count() as f32).min(1.0);
            outbox.progress(format!("Building {}", design.name), Some(share));
        }
        if is_large {
            let shown = &self.query.designs;
            self.built
                .iter_mut()
                .filter(|(design, _)| !shown.contains(design))
                .for_each(|(_, built)| built.engine = None);
            self.stages.retain(|stage| shown.contains(&stage.design));
            make_room(64 * keywords.characters());
        }
        let engine = (|| {
            ALPHABET.check(settings.word(&ALPHABET))?;
            Ok(design.registered().build(&keywords.in_alphabet(&settings)?, &settings)?)
        })();
        outbox
            .send(Reply::Ledger(design, engine.as_ref().map(|engine| Rc::new(engine.ledger())).map_err(Failure::from)));
        self.built.insert(design, Built { settings, engine: (keep || !is_large).then_some(engine) });
        true
    }

    /// Makes the stages those of the query, keeping any scan that still holds.
    fn set_stages(&mut self, shown: &[Design]) -> Result<(), Failure> {
        let mut old = std::mem::take(&mut self.stages);
        self.keywords()?;
        let text = self.text.as_ref()?;
        let mut stages = Vec::new();
        for &design in shown {
            let engine = self.built[&design].engine.clone().expect("a shown design is kept")?;
            stages.push(match old.iter().position(|stage| stage.shows(design, &self.query)) {
                Some(index) => old.swap_remove(index),
                None => {
                    self.listed = [None, None];
                    Stage::new(design, engine.clone(), text, &self.query)?
                }
            });
            // Only now is the engine known to be able to scan.
            if let ([_], Scanned::Capture(capture)) = (&stages[..], text)
                && !self.match_counts.as_ref().is_some_and(|counts| counts.is_for(&engine, &self.query.settings))
            {
                self.match_counts = Some(MatchCounts::new(&engine, &self.query.settings, capture));
            }
        }
        self.stages = stages;
        Ok(())
    }

    /// Scans a little further, if anything is left to scan.
    fn scan(&mut self) -> bool {
        let unfinished = self.stages.iter_mut().filter(|stage| !stage.is_complete());
        let goes_on =
            match (unfinished.min_by(|a, b| a.share().total_cmp(&b.share())), &mut self.match_counts, &self.text) {
                (Some(stage), ..) => stage.extend(),
                (_, Some(counts), Ok(Scanned::Capture(capture))) if counts.share().is_some() => counts.extend(capture),
                _ => return false,
            };
        if !goes_on {
            self.is_drawn = false;
            self.listed = [None, None];
        }
        true
    }

    fn draw(&mut self, staged: Result<(), Failure>, outbox: &mut Outbox) {
        self.is_drawn = true;
        let frames = staged.map(|()| stage::frames(&self.stages, &self.query));
        let is_scan = self.query.phase == Phase::Scan;
        let step = frames.iter().flatten().next().filter(|_| is_scan).map_or(0, |frame| frame.step);
        let lead = self.stages.first();
        let mut report = lead.map(Stage::report).unwrap_or_default();
        if let (Some(lead), Some(counts), Ok(Scanned::Capture(capture))) = (lead, &self.match_counts, &self.text) {
            report.packet = packets::report(lead, step, capture, counts);
            report.capture = Some(counts.report());
        }
        outbox.send(Reply::Scan(report));
        let predicted = lead.filter(|_| is_scan && self.query.predicts);
        let prediction = predicted.and_then(|lead| {
            let _loan = lend_alphabet(lead.player.alphabet());
            predict(lead.player.timeline(), step, &self.query.display)
        });
        outbox.send(Reply::Prediction(prediction.map(Rc::new)));
        outbox.send(Reply::Frames(frames.map(|frames| frames.into_iter().map(Rc::new).collect())));
        let queries = [Some(self.query.side_list.clone()), self.query.drawer.clone()];
        for (slot, (query, reply)) in queries.into_iter().zip([Reply::SideList, Reply::Drawer]).enumerate() {
            if let Some(query) = query.as_ref().filter(|&query| self.listed[slot].as_ref() != Some(query)) {
                outbox.send(reply(Rc::new(lists::list(self, query, step).unwrap_or_default())));
            }
            self.listed[slot] = query.filter(|query| !matches!(query.kind, ListKind::Matches | ListKind::Table(_)));
        }
    }
}
