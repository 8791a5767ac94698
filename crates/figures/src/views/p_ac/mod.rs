//! The P-AC view: threads in a row of registers, the unit that joins segments, and the hashed memories.

mod aggregation;
mod build;
mod cycle;
mod datapath;
mod falling;
mod graphs;
mod lanes;
mod memories;
mod names;
mod question;
mod says;
mod sheets;
mod table;
mod unit;

use super::{Canvas, Code, Picture, View, downcast};
use crate::palette::Role;
use crate::quiz::Question;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::tape::{Head, Marks};
use crate::{Control, DisplayOptions};
use acscope_engines::p_ac::PAc;
use acscope_engines::p_ac::pipeline::Event;
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, Settings};
use build::Construction;
use cycle::Cycle;
use std::cell::OnceCell;
use std::sync::Arc;

const PICTURE: &str = "picture";
const PIPELINE: &str = "pipeline";
const NUMBERS: [(&str, &str); 8] =
    [("", "1"), ("2", "2"), ("3", "3"), ("4", "4"), ("5", "5"), ("6", "6"), ("7", "7"), ("8", "8")];

const CODE: &[&str] = &[
    "in each cycle, all at once:",
    "  report keywords in the stages",
    "  a full segment steps from Bk",
    "  a short one in stage i, with Bi:",
    "    ask its cache, or else queue",
    "  the CMT answers one request",
    "  check the case of each hit",
    "  shift the new state into B1",
    "  for each stage i, on the byte:",
    "    stage i+1 ← LTi[stage i, byte]",
    "    with no entry, the thread dies",
];

pub fn open(engine: &Arc<dyn Engine>, settings: &Settings) -> Option<Box<dyn View>> {
    Some(Box::new(PAcView { engine: downcast(engine)?, settings: settings.clone(), construction: OnceCell::new() }))
}

struct PAcView {
    engine: Arc<PAc>,
    settings: Settings,
    construction: OnceCell<Construction>,
}

impl PAcView {
    fn construction(&self) -> &Construction {
        self.construction.get_or_init(|| Construction::new(self.engine.keywords(), &self.settings))
    }
}

/// The pipeline that is drawn in full.
fn shown_pipeline(moment: &Moment<PAc>, display: &DisplayOptions) -> usize {
    NUMBERS[..moment.before.len()].iter().position(|number| number.0 == display.word(PIPELINE)).unwrap_or(0)
}

fn marks(moment: &Moment<PAc>, shown: usize) -> Marks {
    let mut marks = Marks::default();
    for (index, pipeline) in moment.after.iter().enumerate().cycle().skip(shown).take(moment.after.len()) {
        let end = pipeline.place.offset;
        let before = moment.before[index].place.offset;
        let deepest = pipeline.stages.iter().rposition(|state| state.index() > 0).unwrap_or(0);
        if end > pipeline.span.start {
            marks.heads.push(Head { offset: end - 1, was: before.saturating_sub(1), role: Role::Active });
        }
        marks.spans.push((end - deepest..end, Role::Active));
        marks.read.push(pipeline.span.start..end);
    }
    marks
}

fn code(cycle: &Cycle) -> Code {
    let lit = cycle.events().filter_map(|event| match event {
        Event::Aggregated { .. } => Some([2, 7]),
        Event::Queued(_) | Event::Cached(_) => Some([3, 4]),
        Event::Served { .. } => Some([5, 5]),
        Event::WrongCase { .. } => Some([6, 6]),
        Event::Stepped { to: Some(_), .. } => Some([8, 9]),
        Event::Stepped { to: None, .. } => Some([8, 10]),
        Event::Stalled | Event::Read { .. } => None,
    });
    let reports = (1..=cycle.k()).any(|stage| cycle.reported_in(stage).is_some());
    let lit: std::collections::BTreeSet<usize> = lit.flatten().chain(reports.then_some(1)).collect();
    Code::new(CODE, lit)
}

impl View for PAcView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        let moment = timeline.moment(&*self.engine, step);
        says::says(&Cycle::new(&self.engine, &moment, shown_pipeline(&moment, display)))
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let moments = timeline.moments(&*self.engine, step.saturating_sub(table::MOST_ROWS)..=step);
        let moment = &moments[moments.len() - 1];
        let shown = shown_pipeline(moment, canvas.display);
        let cycle = Cycle::new(&self.engine, moment, shown);
        let mut sketch = Sketch::default();
        // With more than one copy of the tables, the picture of all pipelines comes first.
        let [lanes, stages] = if self.engine.copies() > 1 { ["", "pipeline"] } else { ["lanes", ""] };
        let (width, height) = match canvas.display.word(PICTURE) {
            word if word == lanes || word == "lanes" => lanes::draw(&mut sketch, &cycle, timeline.text(), canvas),
            "aggregation" => aggregation::draw(&mut sketch, &cycle, canvas),
            "trie" => graphs::draw_threads(&mut sketch, &cycle, canvas),
            "memories" => memories::draw(&mut sketch, &self.engine, &cycle.probes(), canvas),
            _ => datapath::draw(&mut sketch, &cycle, (&moments, timeline.text()), canvas),
        };
        let mut pictures =
            vec![(stages, "pipeline"), ("trie", "trie"), ("aggregation", "aggregation"), ("memories", "memories")];
        if moment.before.len() > 1 {
            pictures.insert(usize::from(stages.is_empty()), (lanes, "all pipelines"));
        }
        let mut controls = vec![Control::choice(PICTURE, "Picture", &pictures)];
        if moment.before.len() > 1 {
            controls.push(Control::choice(PIPELINE, "Pipeline", &NUMBERS[..moment.before.len()]));
        }
        Picture { scene: sketch.into_scene(width, height), marks: marks(moment, shown), controls, code: code(&cycle) }
    }

    fn build_steps(&self, _: &DisplayOptions) -> u64 {
        self.construction().steps()
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        self.construction().draw(&self.engine, step, canvas)
    }

    fn says_of_build(&self, step: u64, _: &DisplayOptions) -> Option<String> {
        self.construction().says_of_event(&self.engine, step)
    }

    fn fault(&self) -> &'static str {
        "a state lacks the CMT entries of its suffixes"
    }

    fn question(&self, timeline: &Timeline, step: u64, _: &DisplayOptions) -> Option<Question> {
        question::ask(&self.engine, timeline, step)
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        let moment = timeline.moment(&*self.engine, step);
        sheets::sheets(&self.engine, &Cycle::new(&self.engine, &moment, shown_pipeline(&moment, display)).probes())
    }
}
