//! What the user has put in and chosen: all that a link or a stored workspace holds.

use crate::worker::protocol::Job;
use acscope_engines::{DESIGNS, Design, Settings};
use acscope_figures::{DisplayOptions, Phase};
use acscope_input::Options;
use acscope_input::text::TextFormat;
use std::collections::BTreeMap;
use std::rc::Rc;
use web_sys::Blob;

/// The name that diagnostics give to the keyword editor.
pub const TYPED: &str = "typed";

/// A file that stays with the browser until a worker reads it.
#[derive(Clone, Debug, PartialEq)]
pub struct Upload {
    pub name: String,
    pub blob: Blob,
}

#[derive(Clone, Debug, PartialEq)]
pub struct KeywordInput {
    pub typed: Rc<String>,
    /// The file that the editor was filled from, or [`TYPED`].
    pub name: String,
    pub files: Vec<Upload>,
    pub options: Options,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TextInput {
    pub typed: Rc<String>,
    /// It stands in for what is typed.
    pub file: Option<Upload>,
    pub format: Option<TextFormat>,
}

/// The parts of the page beside the designs' own tabs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Explorer,
    Compare,
    Race,
    Learn,
}

impl Tab {
    /// Each tab after the designs', with its name in links and its title.
    pub const OTHERS: &[(Self, &str, &str)] =
        &[(Self::Compare, "compare", "Compare"), (Self::Race, "race", "Race"), (Self::Learn, "learn", "Learn")];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Showing {
    pub tab: Tab,
    pub design: &'static Design,
    pub beside: Option<&'static Design>,
    pub settings: Settings,
    pub display: DisplayOptions,
    pub phase: Phase,
    pub step: u64,
    pub packet: Option<usize>,
    /// Only the stage and the transport are shown.
    pub embed: bool,
    /// What is chosen on the other tabs, by names such as `compare.sweep`.
    pub choices: BTreeMap<String, String>,
}

impl Showing {
    /// The work that the tab needs of the worker, unless it shows a stage.
    pub fn job(&self) -> Option<Job> {
        let tab = match self.tab {
            Tab::Compare => "compare",
            Tab::Race => "race",
            _ => return None,
        };
        let own = self.choices.iter().filter(|(name, _)| name.split('.').next() == Some(tab));
        Some(Job { tab: tab.into(), choices: own.map(|(name, value)| (name.clone(), value.clone())).collect() })
    }

    /// What is chosen under a name such as `learn.page`, or the empty string.
    pub fn choice(&self, name: &str) -> &str {
        self.choices.get(name).map_or("", String::as_str)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Work {
    pub keywords: KeywordInput,
    pub text: TextInput,
    pub showing: Showing,
}

impl Default for Work {
    /// The first screen.
    fn default() -> Self {
        let design = DESIGNS[0];
        let typed = |text: &str| Rc::new(text.to_string());
        let example = design.examples[0];
        Self {
            keywords: KeywordInput {
                typed: typed(example.keywords),
                name: TYPED.into(),
                files: Vec::new(),
                options: Options::default(),
            },
            text: TextInput { typed: typed(example.text), file: None, format: None },
            showing: Showing {
                tab: Tab::default(),
                design,
                beside: None,
                settings: Settings::default(),
                display: DisplayOptions::default(),
                phase: Phase::default(),
                step: 0,
                packet: None,
                embed: false,
                choices: BTreeMap::new(),
            },
        }
    }
}

impl Work {
    pub fn has_input_of(&self, other: &Self) -> bool {
        self.keywords == other.keywords && self.text == other.text
    }

    /// Whether the engines are built the same and scan the same.
    pub fn runs_as(&self, other: &Self) -> bool {
        let ours = &self.showing;
        let theirs = &other.showing;
        self.has_input_of(other)
            && (ours.design, ours.beside, &ours.settings) == (theirs.design, theirs.beside, &theirs.settings)
    }

    /// A few words to know it by.
    pub fn title(&self) -> String {
        let KeywordInput { typed, name, files, .. } = &self.keywords;
        let start = |text: &str| text.chars().take(28).collect::<String>().trim().replace('\n', ", ");
        let keywords = match files.first() {
            Some(file) => file.name.clone() + if files.len() > 1 { " and more" } else { "" },
            None if name != TYPED => name.clone(),
            None => start(typed),
        };
        let text = self.text.file.as_ref().map_or_else(|| start(&self.text.typed), |file| file.name.clone());
        format!("{keywords} · {text}")
    }
}
