//! The classic view: the trie with its failure and output links.

pub(super) mod automaton_graph;
mod avoiding;
pub(super) mod build;
mod build_panel;
mod chain;
mod depth;
mod depth_plot;
mod failure_tree;
pub(super) mod layouts;
mod question;
pub mod reasons;
pub(super) mod scan;
pub(super) mod sheets;
mod sliding;

use super::{Canvas, Picture, View, downcast};
use crate::quiz::Question;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::{Control, DisplayOptions};
use acscope_engines::classic::Classic;
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, Settings};
use build::Construction;
use failure_tree::FailureTree;
use scan::Step;
use std::cell::OnceCell;
use std::sync::Arc;

const PICTURE: &str = "picture";
const SLIDING: &str = "sliding";
const DEPTH: &str = "depth";
const FAILURES: &str = "failures";
const AVOIDING: &str = "avoiding";
const SCAN_PICTURES: &[(&str, &str)] =
    &[("", "automaton"), (SLIDING, "sliding (KMP)"), (DEPTH, "depth"), (FAILURES, "failure tree")];
const BUILD_PICTURES: &[(&str, &str)] = &[("", "automaton"), (DEPTH, "depth"), (AVOIDING, "avoiding (DP)")];

pub fn open(engine: &Arc<dyn Engine>, settings: &Settings) -> Option<Box<dyn View>> {
    let construction = OnceCell::new();
    let failure_tree = OnceCell::new();
    Some(Box::new(ClassicView { engine: downcast(engine)?, settings: settings.clone(), construction, failure_tree }))
}

struct ClassicView {
    engine: Arc<Classic>,
    settings: Settings,
    construction: OnceCell<Construction>,
    failure_tree: OnceCell<FailureTree>,
}

impl ClassicView {
    fn construction(&self) -> &Construction {
        self.construction.get_or_init(|| Construction::classic(self.engine.keywords(), &self.settings))
    }

    fn avoiding<'a>(&'a self, display: &'a DisplayOptions) -> Option<avoiding::Table<'a>> {
        avoiding::Table::new(self.engine.automaton(), self.engine.keywords(), display)
    }

    fn step(&self, timeline: &Timeline, step: u64) -> Step<'_> {
        let engine = &*self.engine;
        let Moment { before, after, events, matches, .. } = timeline.moment(engine, step);
        let automaton = engine.automaton();
        let keywords = engine.keywords();
        let is_tabulated = engine.is_tabulated();
        Step { automaton, keywords, is_tabulated, before, after, events, matches }
    }
}

impl View for ClassicView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        let step = self.step(timeline, step);
        let sliding = (display.word(PICTURE) == SLIDING).then(|| sliding::says(&step, display)).flatten();
        sliding.map_or_else(|| step.says(display), |sentence| sentence + &step.wrong_case())
    }

    fn draw(&self, timeline: &Timeline, number: u64, canvas: &Canvas) -> Picture {
        let step = self.step(timeline, number);
        let mut controls = vec![Control::choice(PICTURE, "Picture", SCAN_PICTURES)];
        match canvas.display.word(PICTURE) {
            SLIDING => sliding::draw(&step, timeline.text(), canvas, controls),
            DEPTH => depth::scan(&self.engine, timeline, (number, &step), canvas, controls),
            FAILURES => {
                let tree = self.failure_tree.get_or_init(|| FailureTree::new(step.automaton));
                tree.draw(&step, timeline.text(), canvas, controls)
            }
            _ => {
                let mut sketch = Sketch::default();
                let frame = sketch.legend(canvas.area.inset(10.0, 4.0), &scan::legend());
                let picks = !canvas.display.word(DisplayOptions::PICKS).is_empty();
                step.draw_graph(&mut sketch, frame, picks.then_some(DisplayOptions::PICKED), canvas.display);
                controls.push(scan::links_control());
                step.picture(sketch, canvas, controls)
            }
        }
    }

    fn build_steps(&self, display: &DisplayOptions) -> u64 {
        match display.word(PICTURE) {
            AVOIDING => self.avoiding(display).map_or(0, |table| table.steps()),
            _ => self.construction().steps(),
        }
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        let automaton = self.engine.automaton();
        let keywords = self.engine.keywords();
        let (says, mut picture) = match canvas.display.word(PICTURE) {
            AVOIDING => match self.avoiding(canvas.display) {
                Some(table) => table.draw(step, canvas),
                None => avoiding::refusal(automaton, canvas),
            },
            DEPTH => self.construction().draw_with_depths(automaton, keywords, step, canvas),
            _ => self.construction().draw(automaton, keywords, step, canvas),
        };
        picture.controls.insert(0, Control::choice(PICTURE, "Picture", BUILD_PICTURES));
        (says, picture)
    }

    fn says_of_build(&self, step: u64, display: &DisplayOptions) -> Option<String> {
        let says = || self.construction().says(self.engine.automaton(), self.engine.keywords(), step, display);
        (display.word(PICTURE) != AVOIDING).then(says)
    }

    fn fault(&self) -> &'static str {
        "its state does not inherit the outputs of its suffixes"
    }

    fn question(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Question> {
        question::ask(&self.engine, timeline, step, display)
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        let automaton = self.engine.automaton();
        let state = timeline.cursor(&*self.engine, step).state;
        let sheets =
            [sheets::links(automaton, self.engine.keywords(), "", display), sheets::next_move(automaton, "", display)];
        let avoiding = (display.word(PICTURE) == AVOIDING).then(|| self.avoiding(display)).flatten();
        let lit = sheets.into_iter().map(|sheet| sheet.lighting(Some(state.index())));
        avoiding.map(avoiding::Table::into_sheet).into_iter().chain(lit).collect()
    }
}

/// The step of the classic Build phase that sets a state's failure link.
pub fn linking_step(keywords: &acscope_engines::Keywords, state: acscope_engines::StateId) -> u64 {
    let mut events = Vec::new();
    let engine = Classic::build(keywords, &Settings::default(), &mut events);
    Construction::new(events, engine.automaton()).linking_step(state)
}
