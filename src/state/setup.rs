//! One experiment: rules, a text, a design with its settings, and the step in sight.

use super::form::{Form, RuleField, RuleFilter};
use crate::catalog::Design;
use crate::worker::protocol::{PayloadId, TextOptions};
use acscope_engines::Settings;
use acscope_figures::{DisplayOptions, Phase};
use acscope_input::text::TextFormat;
use acscope_input::{Format, Options};
use std::rc::Rc;
use web_sys::Blob;

/// The name that diagnostics give to the rules editor.
pub const TYPED: &str = "typed";

/// A file that stays with the browser until a worker reads it.
#[derive(Clone, Debug, PartialEq)]
pub struct Upload {
    pub name: String,
    pub blob: Blob,
}

/// Keywords, patterns or rules, and how they are read.
#[derive(Clone, Debug, PartialEq)]
pub struct RuleInput {
    pub typed: Rc<String>,
    /// The file that the editor was filled from, or [`TYPED`].
    pub name: String,
    pub files: Vec<Upload>,
    pub options: Options,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TextInput {
    pub typed: Rc<String>,
    /// They stand in for what is typed: one file of any kind, or several captures.
    pub files: Vec<Upload>,
    pub format: Option<TextFormat>,
    /// A capture's TCP streams are put together.
    pub streams: bool,
}

impl TextInput {
    pub fn options(&self) -> TextOptions {
        TextOptions { is_typed: self.files.is_empty(), format: self.format, streams: self.streams }
    }
}

/// How a course writes states and positions. It outlasts the example that it was chosen on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Notation {
    pub prefix_labels: bool,
    pub counts_from_one: bool,
}

impl Notation {
    /// Each departure from the default that either makes.
    pub fn or(self, other: Self) -> Self {
        Self {
            prefix_labels: self.prefix_labels || other.prefix_labels,
            counts_from_one: self.counts_from_one || other.counts_from_one,
        }
    }

    pub fn applied_to(self, mut display: DisplayOptions) -> DisplayOptions {
        display.set(DisplayOptions::LABELS, if self.prefix_labels { "prefix" } else { "" });
        display.set(DisplayOptions::ORIGIN, if self.counts_from_one { "1" } else { "" });
        display
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub rules: RuleInput,
    pub filter: RuleFilter,
    /// The rules before a change, which the Review tab compares with.
    pub old_rules: Vec<Upload>,
    pub rule_form: Form<RuleField>,
    pub text: TextInput,
    pub payload: Option<PayloadId>,
    pub design: Design,
    pub beside: Option<Design>,
    pub settings: Settings,
    pub notation: Notation,
    /// The user is asked about each step before it is taken.
    pub predicts: bool,
    /// The values of the controls that a design's view offers. Only that view knows what they mean.
    pub view_controls: DisplayOptions,
    pub phase: Phase,
    pub step: u64,
}

impl Default for Setup {
    /// The first screen.
    fn default() -> Self {
        let design = Design::default();
        let example = design.examples[0];
        Self {
            rules: RuleInput {
                typed: Rc::new(example.keywords.into()),
                name: TYPED.into(),
                files: Vec::new(),
                options: Options::default(),
            },
            filter: RuleFilter::default(),
            old_rules: Vec::new(),
            rule_form: Form::default(),
            text: TextInput { typed: Rc::new(example.text.into()), files: Vec::new(), format: None, streams: false },
            payload: None,
            design,
            beside: None,
            settings: Settings::default(),
            notation: Notation::default(),
            predicts: false,
            view_controls: DisplayOptions::default(),
            phase: Phase::default(),
            step: 0,
        }
    }
}

impl Setup {
    pub fn has_input_of(&self, other: &Self) -> bool {
        self.rules == other.rules && self.text == other.text && self.old_rules == other.old_rules
    }

    /// Whether the engines are built the same and scan the same.
    pub fn runs_as(&self, other: &Self) -> bool {
        self.has_input_of(other)
            && self.filter == other.filter
            && self.design == other.design
            && self.beside == other.beside
            && self.settings == other.settings
    }

    /// The design on the stage, then the one beside it.
    pub fn designs(&self) -> impl Iterator<Item = Design> + use<> {
        [self.design].into_iter().chain(self.beside)
    }

    pub fn display(&self) -> DisplayOptions {
        self.notation.applied_to(self.view_controls.clone())
    }

    pub fn files(&self) -> impl Iterator<Item = &Upload> {
        self.rules.files.iter().chain(&self.text.files).chain(&self.old_rules)
    }

    /// Drops what was chosen for rules that `text` has replaced. Patterns that follow patterns keep their syntax,
    /// which cannot be detected.
    pub fn forget_rule_choices(&mut self, text: &str) {
        let options = &mut self.rules.options;
        let still_fits = match options.format {
            Some(Format::Gaps) => !text.starts_with('/') && text.contains(['*', '{']),
            Some(Format::Pcre) => text.contains(['\\', '*', '+', '?', '[', '^', '$']),
            _ => false,
        };
        options.format = options.format.filter(|_| still_fits && self.design.reads_patterns);
        options.dialect = None;
        options.column = None;
        options.files_off.clear();
        self.filter = RuleFilter::default();
        self.rule_form.set(RuleField::Rule, String::new());
    }

    /// A few words to know it by.
    pub fn title(&self) -> String {
        let RuleInput { typed, name, files, .. } = &self.rules;
        let start = |text: &str| text.chars().take(28).collect::<String>().trim().replace('\n', ", ");
        let rules = match files.first() {
            Some(file) => file.name.clone() + if files.len() > 1 { " and more" } else { "" },
            None if name != TYPED => name.clone(),
            None => start(typed),
        };
        let text = self.text.files.first().map_or_else(|| start(&self.text.typed), |file| file.name.clone());
        format!("{rules} · {text}")
    }
}
