//! One change to the work. A link is a list of them, and a control sends one.

use super::form::{CompareField, FilterField, RaceField, RuleField};
use super::learn::OutputKind;
use super::setup::Setup;
use super::work::{Tab, Work};
use crate::catalog::Design;
use crate::worker::protocol::PayloadId;
use acscope_engines::Setting;
use acscope_figures::Phase;
use acscope_input::text::TextFormat;
use acscope_input::{Dialect, Format, Select};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum SetupChange {
    Rules(Rc<String>),
    RulesName(String),
    Format(Option<Format>),
    /// The column of a table, by its number or its heading.
    Column(Option<String>),
    Select(Select),
    Dialect(Option<Dialect>),
    IgnoreCase(bool),
    IncludeDisabled(bool),
    FilesOff(Vec<String>),
    Filter(FilterField, String),
    RuleField(RuleField, String),
    Text(Rc<String>),
    TextFormat(Option<TextFormat>),
    Streams(bool),
    Packet(Option<usize>),
    Chunk(usize),
    Design(Design),
    Beside(Option<Design>),
    /// A value out of range is kept, so that the engine can say what is wrong with it.
    Setting(&'static Setting, String),
    PrefixLabels(bool),
    CountFromOne(bool),
    Predict(bool),
    /// A control of a design's view, by the name that the view gave it.
    ViewControl {
        name: String,
        value: String,
    },
    Phase(Phase),
    Step(u64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Setup(SetupChange),
    Tab(Tab),
    Embed(bool),
    ComparePart(super::compare::Part),
    CompareField(CompareField, String),
    /// A filter that takes effect once the Compare tab is open.
    CompareFilter(FilterField, String),
    RacePart(acscope_race::Part),
    RaceField(RaceField, String),
    CheckKind(OutputKind),
    CheckOutput(String),
}

impl From<SetupChange> for Change {
    fn from(change: SetupChange) -> Self {
        Self::Setup(change)
    }
}

impl Setup {
    pub fn apply(&mut self, change: SetupChange) {
        let options = &mut self.rules.options;
        match change {
            SetupChange::Rules(text) => self.rules.typed = text,
            SetupChange::RulesName(name) => self.rules.name = name,
            SetupChange::Format(format) => {
                options.format = format;
                options.column.take_if(|_| format != Some(Format::Table));
            }
            SetupChange::Column(column) => options.column = column,
            SetupChange::Select(select) => options.select = select,
            SetupChange::Dialect(dialect) => options.dialect = dialect,
            SetupChange::IgnoreCase(on) => options.nocase = on,
            SetupChange::IncludeDisabled(on) => options.include_disabled = on,
            SetupChange::FilesOff(names) => options.files_off = names,
            SetupChange::Filter(field, value) => self.filter.set(field, value),
            SetupChange::RuleField(field, value) => self.rule_form.set(field, value),
            SetupChange::Text(text) => self.text.typed = text,
            SetupChange::TextFormat(format) => self.text.format = format,
            SetupChange::Streams(on) => self.text.streams = on,
            SetupChange::Packet(number) => self.payload = number.map(|packet| PayloadId { packet, chunk: 0 }),
            SetupChange::Chunk(chunk) => self.payload.iter_mut().for_each(|payload| payload.chunk = chunk),
            SetupChange::Design(design) => self.design = design,
            SetupChange::Beside(design) => self.beside = design,
            SetupChange::Setting(setting, value) => self.settings.set(setting.name, value),
            SetupChange::PrefixLabels(on) => self.notation.prefix_labels = on,
            SetupChange::CountFromOne(on) => self.notation.counts_from_one = on,
            SetupChange::Predict(on) => self.predicts = on,
            SetupChange::ViewControl { name, value } => self.view_controls.set(&name, &value),
            SetupChange::Phase(phase) => self.phase = phase,
            SetupChange::Step(step) => self.step = step,
        }
    }
}

impl Work {
    pub fn apply(&mut self, change: Change) {
        match change {
            Change::Setup(change) => self.setup.apply(change),
            Change::Tab(tab) => self.tab = tab,
            Change::Embed(on) => self.embed = on,
            Change::ComparePart(part) => self.compare.part = part,
            Change::CompareField(field, value) => self.compare.form.set(field, value),
            Change::CompareFilter(field, value) => self.compare.waiting_filters.push((field, value)),
            Change::RacePart(part) => self.race.part = part,
            Change::RaceField(field, value) => self.race.form.set(field, value),
            Change::CheckKind(kind) => self.check.kind = kind,
            Change::CheckOutput(output) => self.check.output = output,
        }
        if self.tab == Tab::Compare {
            for (field, value) in self.compare.waiting_filters.drain(..) {
                self.setup.filter.set(field, value);
            }
        }
    }
}
