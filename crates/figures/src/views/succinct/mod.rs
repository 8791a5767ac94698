//! The succinct view: the familiar graph over the bits that stand for it, a column for each state.

mod bits;
mod buckets;
mod build;
mod sheets;

use super::columns::Stack;
use super::renumbered::Renumbered;
use super::{Canvas, Code, Picture, View, downcast};
use crate::quiz::Question;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::words::{byte_name, capitalised, glyph, wrong_case_sentence};
use crate::{Control, DisplayOptions};
use acscope_engines::packed::{Opening, Rank};
use acscope_engines::print::counted;
use acscope_engines::succinct::{Event, Succinct};
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, Settings};
use std::sync::Arc;

const PICTURE: &str = "picture";
const COMPRESSED: &str = "compressed";

const CODE: &[&str] = &[
    "state ← 0",
    "for each byte c of the text:",
    "  while V[c][state] = 0, state > 0:",
    "    p ← select(“(”, state)",
    "    state ← the pair around p",
    "  if V[c][state] = 1: state ←",
    "    first[c] + rank(V[c], state)",
    "  report the pairs around state",
];

pub fn open(engine: &Arc<dyn Engine>, _: &Settings) -> Option<Box<dyn View>> {
    let engine: Arc<Succinct> = downcast(engine)?;
    let edges = engine.edges();
    let edge = |state, letter| {
        edges.vector(letter).map_or(0, |(first, ones)| first.index() + ones.rank(edges.bits(), state).before)
    };
    let states = Renumbered::new(engine.keywords(), edge);
    Some(Box::new(SuccinctView { letters: edges.letters().collect(), states, engine }))
}

struct SuccinctView {
    engine: Arc<Succinct>,
    states: Renumbered,
    letters: Vec<u8>,
}

/// What a step did, by its events.
#[derive(Clone, Copy, Default)]
struct Lookup {
    from: usize,
    to: usize,
    byte: Option<u8>,
    /// The letter's first state, and what stands at `from` in its vector.
    found: Option<(usize, Rank)>,
    /// The parenthesis that select found.
    failed_at: Option<Opening>,
}

impl Lookup {
    fn takes_edge(&self) -> bool {
        self.failed_at.is_none() && self.to > 0 && self.byte.is_some()
    }

    /// Its arithmetic, in a line.
    fn sum(&self) -> String {
        let Self { from, to, .. } = self;
        let Some(letter) = self.byte.map(glyph) else {
            return "Each letter has a vector, with a 1 for each state that has an edge on it.".into();
        };
        match (self.found, self.failed_at) {
            (_, Some(opening)) => {
                format!("select: “(” number {from} is at {}; the pair around it is state {to}", opening.place)
            }
            (Some((first, rank)), _) if self.takes_edge() => {
                format!("first[{letter}] + rank(V[{letter}], {from}) = {first} + {} = {to}", rank.before)
            }
            (Some(_), _) => format!("V[{letter}][0] = 0, so the root stays"),
            (None, _) => format!("no keyword has {letter}, so it has no vector"),
        }
    }
}

impl SuccinctView {
    fn lookup(&self, moment: &Moment<Succinct>) -> Lookup {
        let mut lookup =
            Lookup { from: moment.before.state.index(), to: moment.after.state.index(), ..Lookup::default() };
        for event in &moment.events {
            match *event {
                Event::Ranked { byte, rank } => {
                    lookup.byte = Some(byte);
                    lookup.found = self.engine.edges().vector(byte).map(|(first, _)| first.index()).zip(rank);
                }
                Event::Failed { from, .. } => lookup.failed_at = Some(from),
                Event::Enclosed { .. } => {}
            }
        }
        lookup
    }
}

impl View for SuccinctView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        let moment = timeline.moment(&*self.engine, step);
        let lookup = self.lookup(&moment);
        let [from, to] = [lookup.from, lookup.to].map(|state| self.states.name(state, display));
        let Some(byte) = lookup.byte.map(byte_name) else {
            let states = counted(self.engine.edges().states(), "state");
            return format!(
                "The {states} are numbered by their prefixes read backward. The scan starts at the root, 0."
            );
        };
        let sentence = match lookup.found {
            _ if lookup.failed_at.is_some() => format!(
                "{} has no 1 for {byte}. The parentheses around its own are those of {to}, so fall back there.",
                capitalised(&from)
            ),
            Some((first, rank)) if lookup.takes_edge() => format!(
                "Read {byte}. In its vector {from} has {}, with {} before it: {first} + {} leads to {to}.",
                if rank.is_set { "a 1" } else { "a 0 that is not looked at" },
                counted(rank.before, "one"),
                rank.before
            ),
            _ => format!("No keyword starts with {byte}, so stay at the root."),
        };
        let wrong = moment.events.iter().filter_map(|event| match *event {
            Event::Enclosed { keyword, is_match: false, .. } => Some(keyword),
            _ => None,
        });
        sentence + &wrong_case_sentence(self.engine.keywords(), &wrong.collect::<Vec<_>>())
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let moment = timeline.moment(&*self.engine, step);
        let lookup = self.lookup(&moment);
        let mut sketch = Sketch::default();
        let mut stack = Stack::new(canvas, self.rows());
        match canvas.display.word(PICTURE) {
            COMPRESSED => self.draw_buckets(&mut sketch, &mut stack, &lookup),
            _ => {
                stack.caption(&mut sketch, &lookup.sum());
                self.draw_bits(&mut sketch, &mut stack, &lookup, None);
            }
        }
        let whole = Canvas { area: stack.whole, ..*canvas };
        let mut picture = self.states.picture(&self.states.step(&moment, lookup.byte), (&whole, stack.graph), sketch);
        picture
            .controls
            .insert(0, Control::choice(PICTURE, "Picture", &[("", "bit vectors"), (COMPRESSED, "as stored")]));
        let lit = match lookup {
            Lookup { byte: None, .. } => 0..1,
            Lookup { failed_at: Some(_), .. } => 2..5,
            _ if lookup.takes_edge() => 5..7 + usize::from(moment.events.len() > 1),
            _ => 1..2,
        };
        Picture { code: Code::new(CODE, lit), ..picture }
    }

    fn build_steps(&self, _: &DisplayOptions) -> u64 {
        self.last_build_step() as u64
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        let built = self.built_by(step as usize);
        (self.says_of(built, canvas.display), self.draw_built(built, canvas))
    }

    fn says_of_build(&self, step: u64, display: &DisplayOptions) -> Option<String> {
        Some(self.says_of(self.built_by(step as usize), display))
    }

    fn fault(&self) -> &'static str {
        "a rank was taken for an edge without a look at the bit"
    }

    fn question(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Question> {
        let moment = timeline.moment(&*self.engine, step);
        self.states.question(&self.states.step(&moment, self.lookup(&moment).byte), display)
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, _: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        let lookup = self.lookup(&timeline.moment(&*self.engine, step));
        let letter = self.letters.iter().position(|&letter| Some(letter) == lookup.byte);
        vec![self.states_sheet().lighting(Some(lookup.from)), self.letters_sheet().lighting(letter)]
    }
}
