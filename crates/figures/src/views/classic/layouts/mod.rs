//! A layout's view: the automaton above a picture of how one state is stored.

mod bitmaps;
mod sensors;
mod sparse;
mod strip;

use super::build::Construction;
use super::scan::{self, Step};
use super::sheets;
use crate::DisplayOptions;
use crate::geometry::Rect;
use crate::quiz::Question;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::views::{Canvas, Picture, View, downcast};
use crate::words::{capitalised, fitted};
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::Cursor;
use acscope_engines::layouts::{self, Layout, Storage, bitmap, bnfa, dense, path_compressed};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Settings, StateId};
use std::cell::OnceCell;
use std::sync::Arc;

/// The display option for the selected state.
const STATE: &str = "state";
const PANEL_HEIGHT: f32 = 142.0;

/// The state whose storage is shown, and the byte that is looked up in it.
struct Asked<'a> {
    automaton: &'a Automaton,
    state: StateId,
    byte: Option<u8>,
    display: &'a DisplayOptions,
}

impl Asked<'_> {
    fn label(&self, state: StateId) -> String {
        self.display.state_label(self.automaton, state)
    }
}

/// How a layout's tables are shown.
trait Depict: Storage {
    /// Draws the state's storage in two rows, and returns how the lookup goes, in a few words.
    fn depict(&self, sketch: &mut Sketch, asked: &Asked, rows: [Rect; 2]) -> String;

    /// Its memory, with the row of `state` lit.
    fn sheet(&self, automaton: &Automaton, state: StateId) -> Sheet<'_>;
}

pub fn open(engine: &Arc<dyn Engine>, settings: &Settings) -> Option<Box<dyn View>> {
    fn of<S: Depict>(engine: &Arc<dyn Engine>, settings: &Settings) -> Option<Box<dyn View>> {
        Some(Box::new(LayoutView::<S> {
            engine: downcast(engine)?,
            settings: settings.clone(),
            construction: OnceCell::new(),
        }))
    }
    let kinds = [
        of::<layouts::sparse::Sparse>,
        of::<bitmap::Bitmap>,
        of::<path_compressed::PathCompressed>,
        of::<bnfa::Bnfa>,
        of::<dense::Dense>,
    ];
    kinds.iter().find_map(|open| open(engine, settings))
}

struct LayoutView<S> {
    engine: Arc<Layout<S>>,
    settings: Settings,
    construction: OnceCell<Construction>,
}

impl<S: Depict> LayoutView<S> {
    fn construction(&self) -> &Construction {
        self.construction.get_or_init(|| Construction::classic(self.engine.keywords(), &self.settings))
    }

    fn step(&self, timeline: &Timeline, step: u64) -> Step<'_> {
        let engine = &*self.engine;
        let moment = timeline.moment(&*self.engine, step);
        let [before, after] = [moment.before, moment.after]
            .map(|cursor| Cursor { state: engine.storage().state(cursor.place), position: cursor.position });
        let automaton = engine.automaton();
        let keywords = engine.keywords();
        let is_tabulated = S::IS_TABULATED;
        Step { automaton, keywords, is_tabulated, before, after, events: moment.events, matches: moment.matches }
    }
}

impl<S: Depict> View for LayoutView<S> {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        self.step(timeline, step).says(display)
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let step = self.step(timeline, step);
        let display = canvas.display;
        let mut sketch = Sketch::default();
        let canvas = &Canvas { area: Rect { height: canvas.area.height.max(400.0), ..canvas.area }, display };
        let area = canvas.area.inset(10.0, 4.0);
        let (above, panel) = area.cut_top(area.height - PANEL_HEIGHT.max(area.height * 0.27) - 4.0, 4.0);
        let frame = sketch.legend(above, &scan::legend());
        step.draw_graph(&mut sketch, frame, Some(STATE), display);

        let automaton = step.automaton;
        let selected = display.number(STATE).map(StateId).filter(|state| state.index() < automaton.state_count());
        let state = selected.unwrap_or(step.before.state);
        let asked = Asked { automaton, state, byte: step.byte().filter(|_| state == step.before.state), display };
        let title = format!("{} as it is stored", capitalised(&display.state_name(automaton, state)));
        let rest =
            sketch.heading(panel, &title, if selected.is_some() { "selected" } else { "click a state to see another" });
        let (rows, line) = rest.cut_top(rest.height - 18.0, 2.0);
        let remark = self.engine.storage().depict(&mut sketch, &asked, rows.cut_top(rows.height / 2.0, 0.0).into());
        let shown = fitted(&remark, line.width, 12.0, false);
        sketch.text(line.point(0.0, 0.5), shown, 12.0, crate::palette::Role::Plain).start().tip(remark);
        step.picture(sketch, canvas, vec![scan::links_control()])
    }

    fn build_steps(&self, _: &DisplayOptions) -> u64 {
        self.construction().steps()
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        self.construction().draw(self.engine.automaton(), self.engine.keywords(), step, canvas)
    }

    fn says_of_build(&self, step: u64, display: &DisplayOptions) -> Option<String> {
        Some(self.construction().says(self.engine.automaton(), self.engine.keywords(), step, display))
    }

    fn fault(&self) -> &'static str {
        "its state does not inherit the outputs of its suffixes"
    }

    fn question(&self, _: &Timeline, _: u64, _: &DisplayOptions) -> Option<Question> {
        None
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        let automaton = self.engine.automaton();
        let state = self.step(timeline, step).before.state;
        let links = sheets::links(automaton, self.engine.keywords(), "", display).lighting(Some(state.index()));
        vec![self.engine.storage().sheet(automaton, state), links]
    }
}
