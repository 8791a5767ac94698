//! The classic view: the trie with its failure and output links.

pub(super) mod automaton_graph;
pub(super) mod build;
pub(super) mod scan;
pub(super) mod sheets;

use super::{Canvas, Picture, View, downcast};
use crate::Look;
use crate::sheet::Sheet;
use acscope_engines::classic::Classic;
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Settings};
use build::Construction;
use std::cell::OnceCell;
use std::sync::Arc;

pub fn open(engine: &Arc<dyn Engine>, settings: &Settings) -> Option<Box<dyn View>> {
    Some(Box::new(ClassicView { engine: downcast(engine)?, settings: settings.clone(), construction: OnceCell::new() }))
}

struct ClassicView {
    engine: Arc<Classic>,
    settings: Settings,
    construction: OnceCell<Construction>,
}

impl ClassicView {
    fn construction(&self) -> &Construction {
        self.construction.get_or_init(|| {
            let mut events = Vec::new();
            Classic::build(self.engine.keywords(), &self.settings, &mut events);
            Construction::new(events, self.engine.automaton())
        })
    }
}

impl View for ClassicView {
    fn says(&self, timeline: &Timeline, step: u64, look: &Look) -> String {
        scan::says(&self.engine, &timeline.moment(&*self.engine, step), look)
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        scan::draw(&self.engine, &timeline.moment(&*self.engine, step), canvas)
    }

    fn build_steps(&self, _: &Look) -> u64 {
        self.construction().steps()
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        self.construction().draw(self.engine.automaton(), self.engine.keywords(), step, canvas)
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, look: &'a Look) -> Vec<Sheet<'a>> {
        let (automaton, state) = (self.engine.automaton(), timeline.cursor(&*self.engine, step).state);
        let sheets =
            [sheets::links(automaton, self.engine.keywords(), "", look), sheets::next_move(automaton, "", look)];
        sheets.into_iter().map(|sheet| sheet.lighting(Some(state.index()))).collect()
    }
}
