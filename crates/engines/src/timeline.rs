//! A scan that can be shown at any step: checkpoints every so often, and a replay in between.

use crate::classic::Classic;
use crate::engine::Checkpoint;
use crate::header::PacketHeader;
use crate::{Engine, Match, Scanner, Searcher};
use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

/// Table reads between checkpoints, which bounds the cost of a seek.
const STRIDE_READS: usize = 1 << 18;
const STRIDE_STEPS: std::ops::RangeInclusive<usize> = 16..=8192;
const STRIDE_MATCHES: u64 = 1 << 16;
/// Table reads past which a many-machine design is not simulated over the whole text.
const SIMULATION_READS: u64 = 1 << 29;
/// The longest keyword with which the bulk scan counts, since it reads so much again in each stride.
const BULK_LONGEST: usize = 1024;

/// A match and the step that reported it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The step, counted from 1.
    pub step: u64,
    /// The match.
    pub hit: Match,
}

/// One step of one design, replayed with an observer.
pub struct Moment<S: Scanner> {
    /// The step, from 1; 0 is the moment before the scan, in which nothing happens.
    pub step: u64,
    /// The cursor before the step.
    pub before: S::Cursor,
    /// The cursor after it.
    pub after: S::Cursor,
    /// What happened in it, in order.
    pub events: Vec<S::Event>,
    /// What it reported.
    pub matches: Vec<Match>,
}

impl<S: Scanner> std::fmt::Debug for Moment<S> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Moment").field("matches", &self.matches).finish_non_exhaustive()
    }
}

#[derive(Clone)]
struct Mark {
    step: u64,
    matches: u64,
    checkpoint: Checkpoint,
}

/// One engine's scan of one text. It grows by [`Timeline::extend`], and any step reached so far can be replayed.
pub struct Timeline {
    engine: Arc<dyn Engine>,
    /// The engine that runs through the whole text: `engine` itself unless [`Timeline::counted_by_table`].
    counter: Arc<dyn Engine>,
    /// It makes the totals of a borrowed counter, which then only replays the steps that are asked for.
    bulk: Option<Searcher>,
    text: Arc<Vec<u8>>,
    packet: Option<PacketHeader>,
    marks: Vec<Mark>,
    /// The last place sought, so that the next step costs one step.
    recent: RefCell<Mark>,
    counts: Vec<u64>,
    complete: bool,
}

impl std::fmt::Debug for Timeline {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Timeline").finish_non_exhaustive()
    }
}

impl Timeline {
    /// A timeline that has taken no step yet.
    pub fn new(engine: Arc<dyn Engine>, text: Arc<Vec<u8>>, packet: Option<PacketHeader>) -> Self {
        let slow = engine.reads_per_step() > 8 && text.len() as u64 * engine.reads_per_step() as u64 > SIMULATION_READS;
        let counter: Arc<dyn Engine> = if slow && packet.is_none() && engine.checkpoint_at(&text, None, 0).is_some() {
            Arc::new(Classic::tabulated(engine.keywords()))
        } else {
            engine.clone()
        };
        let start = Mark { step: 0, matches: 0, checkpoint: counter.begin(&text, packet.as_ref()) };
        let counts = vec![0; engine.keywords().len()];
        let is_borrowed = !Arc::ptr_eq(&engine, &counter);
        let bulk = (is_borrowed && engine.keywords().longest() <= BULK_LONGEST).then(|| engine.keywords().into());
        Self {
            bulk,
            engine,
            counter,
            text,
            packet,
            marks: vec![start.clone()],
            recent: start.into(),
            counts,
            complete: false,
        }
    }

    /// A timeline run to the end of `text`.
    pub fn whole(engine: Arc<dyn Engine>, text: &[u8]) -> Self {
        let mut timeline = Self::new(engine, Arc::new(text.to_vec()), None);
        while timeline.extend() {}
        timeline
    }

    /// Scans on to the next checkpoint, a few milliseconds at most. Returns false once the scan is complete.
    pub fn extend(&mut self) -> bool {
        let stride = (STRIDE_READS / self.counter.reads_per_step()).clamp(*STRIDE_STEPS.start(), *STRIDE_STEPS.end());
        if let Some(mark) = self.count_in_bulk(stride) {
            self.marks.push(mark);
            return true;
        }
        let mut mark = self.last().clone();
        let enough = mark.matches + STRIDE_MATCHES;
        let taken = self.counter.advance(&mut mark.checkpoint, &self.text, stride as u64, &mut |_, hit| {
            self.counts[hit.keyword.index()] += 1;
            mark.matches += 1;
            mark.matches < enough
        });
        mark.step += taken;
        self.complete = taken == 0;
        if !self.complete {
            self.marks.push(mark);
        }
        !self.complete
    }

    /// The mark after `stride` more bytes; none at the end, or where they hold too many matches for one stride.
    fn count_in_bulk(&mut self, stride: usize) -> Option<Mark> {
        let start = self.furthest();
        let end = self.text.len().min(start + stride);
        let from = start.saturating_sub(self.engine.keywords().longest());
        let mut found = Vec::new();
        self.bulk.as_ref().filter(|_| start < end)?.for_each_overlapping(&self.text[from..end], |hit| {
            if from + hit.end > start && (found.len() as u64) < STRIDE_MATCHES {
                found.push(hit.keyword);
            }
        });
        if found.len() as u64 == STRIDE_MATCHES {
            self.bulk = None;
            return None;
        }
        let checkpoint = self.counter.checkpoint_at(&self.text, None, end)?;
        found.iter().for_each(|keyword| self.counts[keyword.index()] += 1);
        Some(Mark { step: end as u64, matches: self.match_count() + found.len() as u64, checkpoint })
    }

    /// Whether the scan has reached its end.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether the text is too long to simulate every machine over all of it. The totals and the list of matches then
    /// come from the classic next-move table, and should say so; each [`Moment`] is still the design's own.
    pub fn counted_by_table(&self) -> bool {
        !Arc::ptr_eq(&self.engine, &self.counter)
    }

    /// The engine that is shown.
    pub fn engine(&self) -> &Arc<dyn Engine> {
        &self.engine
    }

    /// The text.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The header of the packet whose payload the text is.
    pub fn packet(&self) -> Option<&PacketHeader> {
        self.packet.as_ref()
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.last().step
    }

    /// How far the text has been read so far.
    pub fn furthest(&self) -> usize {
        self.counter.position_of(&self.last().checkpoint)
    }

    /// The matches found so far.
    pub fn match_count(&self) -> u64 {
        self.last().matches
    }

    /// The matches found so far, for each keyword.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// The matches reported up to and including `step`.
    pub fn matches_by(&self, step: u64) -> u64 {
        self.seek(step).matches
    }

    /// How far the text has been read after `step`.
    pub fn position(&self, step: u64) -> usize {
        self.counter.position_of(&self.seek(step).checkpoint)
    }

    /// The first step by which the text has been read to `position`, or else the last.
    pub fn step_at(&self, position: usize) -> u64 {
        let earlier = self.marks.partition_point(|mark| self.counter.position_of(&mark.checkpoint) < position);
        let mut mark = self.marks[earlier.saturating_sub(1)].clone();
        while mark.step < self.steps() && self.counter.position_of(&mark.checkpoint) < position {
            mark.step += self.counter.advance(&mut mark.checkpoint, &self.text, 1, &mut |_, _| true);
        }
        mark.step
    }

    /// The matches with these numbers, counted from 0 in the order in which they are reported.
    pub fn list(&self, numbers: Range<u64>) -> Vec<Found> {
        let mut listed = Vec::new();
        let mut next = numbers.start;
        let end = numbers.end.min(self.match_count());
        while next < end {
            // Restarting from the checkpoint before each wanted match skips the stretches that have none.
            let index = self.marks.partition_point(|mark| mark.matches <= next) - 1;
            let mut mark = self.marks[index].clone();
            let steps = self.marks[index + 1].step - mark.step;
            self.counter.advance(&mut mark.checkpoint, &self.text, steps, &mut |step, hit| {
                if (next..end).contains(&mark.matches) {
                    listed.push(Found { step: mark.step + step, hit });
                }
                mark.matches += 1;
                mark.matches < end
            });
            next = mark.matches;
        }
        listed
    }

    /// The matches that one step reports.
    pub fn reported_in(&self, step: u64) -> Vec<Match> {
        let mut reported = Vec::new();
        if (1..=self.steps()).contains(&step) {
            self.counter.advance(&mut self.seek(step - 1).checkpoint, &self.text, 1, &mut |_, hit| {
                reported.push(hit);
                true
            });
        }
        reported
    }

    /// The first step after `step` that reports a match.
    pub fn next_match(&self, step: u64) -> Option<u64> {
        let number = self.matches_by(step);
        self.list(number..number + 1).first().map(|found| found.step)
    }

    /// The last step before `step` that reports a match.
    pub fn previous_match(&self, step: u64) -> Option<u64> {
        let number = self.matches_by(step.checked_sub(1)?).checked_sub(1)?;
        self.list(number..number + 1).first().map(|found| found.step)
    }

    /// Steps that report matches, for marking a scrubber: exact in a short scan, to the checkpoint in a long one, and
    /// thinned to about `most`.
    pub fn match_steps(&self, most: u64) -> Vec<u64> {
        let mut steps: Vec<u64> = if self.marks.len() <= 64 && self.match_count() <= STRIDE_MATCHES {
            self.list(0..u64::MAX).iter().map(|found| found.step).collect()
        } else {
            self.marks.windows(2).filter(|pair| pair[1].matches > pair[0].matches).map(|pair| pair[1].step).collect()
        };
        let grain = self.steps().div_ceil(most).max(1);
        steps.dedup_by_key(|step| *step / grain);
        steps
    }

    /// Replays the given steps, which must be those of `scanner`, the timeline's own engine.
    pub fn moments<S: Scanner>(&self, scanner: &S, steps: std::ops::RangeInclusive<u64>) -> Vec<Moment<S>> {
        let mut cursor = self.cursor(scanner, steps.start().saturating_sub(1));
        let moments = steps.map(|step| {
            let before = cursor.clone();
            let mut events = Vec::new();
            let mut matches = Vec::new();
            if step > 0 && !scanner.finished(&cursor, &self.text) {
                scanner.step(&mut cursor, &self.text, &mut events, &mut |hit| matches.push(hit));
            }
            Moment { step, before, after: cursor.clone(), events, matches }
        });
        moments.collect()
    }

    /// Replays one step; see [`Timeline::moments`].
    pub fn moment<S: Scanner>(&self, scanner: &S, step: u64) -> Moment<S> {
        self.moments(scanner, step..=step).remove(0)
    }

    /// The cursor of `scanner`, the timeline's own engine, after `step`.
    pub fn cursor<S: Scanner>(&self, scanner: &S, step: u64) -> S::Cursor {
        if !self.counted_by_table() {
            return self.seek(step).checkpoint.get::<S::Cursor>().clone();
        }
        let checkpoint = scanner.checkpoint_at(&self.text, None, step as usize);
        checkpoint.expect("only a design that can start anywhere is counted by the table").get::<S::Cursor>().clone()
    }

    fn last(&self) -> &Mark {
        &self.marks[self.marks.len() - 1]
    }

    fn seek(&self, step: u64) -> Mark {
        let step = step.min(self.steps());
        let nearest = &self.marks[self.marks.partition_point(|mark| mark.step <= step) - 1];
        let mark = &mut *self.recent.borrow_mut();
        if !(nearest.step..=step).contains(&mark.step) {
            *mark = nearest.clone();
        }
        let run_to = |mark: &mut Mark, step: u64| {
            mark.step +=
                self.counter.advance(&mut mark.checkpoint, &self.text, step.saturating_sub(mark.step), &mut |_, _| {
                    mark.matches += 1;
                    true
                });
        };
        // What is remembered stays a step behind, since showing a step also asks for the one before it.
        run_to(mark, step.saturating_sub(1));
        let mut sought = mark.clone();
        run_to(&mut sought, step);
        sought
    }
}
