//! The classic view: the trie with its failure and output links.

pub(super) mod automaton_graph;
pub(super) mod build;
mod build_panel;
mod failure_tree;
pub(super) mod layouts;
mod question;
pub mod reasons;
pub(super) mod scan;
pub(super) mod sheets;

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
        self.step(timeline, step).says(display)
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let step = self.step(timeline, step);
        let mut sketch = Sketch::default();
        let mut controls =
            vec![Control::choice(PICTURE, "Picture", &[("", "automaton"), ("failures", "failure tree")])];
        if canvas.display.word(PICTURE) == "failures" {
            let tree = self.failure_tree.get_or_init(|| FailureTree::new(step.automaton));
            tree.draw(&mut sketch, &step, timeline.text(), canvas);
        } else {
            let frame = sketch.legend(canvas.area.inset(10.0, 4.0), &scan::legend());
            let selects = (!canvas.display.word(DisplayOptions::PICKS).is_empty()).then_some(DisplayOptions::PICKED);
            step.draw_graph(&mut sketch, frame, selects, canvas.display);
            controls.push(scan::links_control());
        }
        step.picture(sketch, canvas, controls)
    }

    fn build_steps(&self, _: &DisplayOptions) -> u64 {
        self.construction().steps()
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        self.construction().draw(self.engine.automaton(), self.engine.keywords(), step, canvas)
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
        sheets.into_iter().map(|sheet| sheet.lighting(Some(state.index()))).collect()
    }
}

/// The step of the classic Build phase that sets a state's failure link.
pub fn linking_step(keywords: &acscope_engines::Keywords, state: acscope_engines::StateId) -> u64 {
    let mut events = Vec::new();
    let engine = Classic::build(keywords, &Settings::default(), &mut events);
    Construction::new(events, engine.automaton()).linking_step(state)
}
