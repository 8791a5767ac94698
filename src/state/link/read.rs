//! From a fragment to typed changes.

use super::encoding::{PACKED, pairs, unpack};
use crate::catalog::{self, Design};
use crate::state::change::{Change, SetupChange};
use crate::state::form::{CompareField, FilterField, RaceField, RuleField};
use crate::state::homework::{Draft, Sitting};
use crate::state::learn::{Attempt, ExerciseKind, LearnPage, LessonPage, LessonSource, OWN_LESSON, OutputKind};
use crate::state::work::{Tab, Work};
use crate::worker::protocol::Failure;
use acscope_figures::{DisplayOptions, Phase};
use percent_encoding::percent_decode_str;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LinkProblem {
    #[error("its compressed input is cut short or damaged")]
    Damaged,
    #[error("{name}: it is not UTF-8; write such bytes as hex between bars")]
    NotUtf8 { name: String },
    #[error("{name}: there is no design “{value}”")]
    UnknownDesign { name: String, value: String },
    #[error("{name}: “{value}” is not a whole number")]
    NotANumber { name: String, value: String },
    #[error("{name}: {cause}")]
    UnknownWord { name: String, cause: String },
}

/// A link, read. A parameter that is not known is ignored.
#[derive(Default)]
pub struct Link {
    pub changes: Vec<Change>,
    /// The id of an input that is too large for a link, and is in this browser's storage.
    pub stored: Option<String>,
    pub problems: Vec<LinkProblem>,
    learn: LearnParameters,
}

impl Link {
    pub fn parse(fragment: &str) -> Self {
        let mut link = Self::default();
        let packed = pairs(fragment).find(|pair| pair.0 == PACKED).map(|pair| unpack(pair.1));
        if packed == Some(None) {
            link.problems.push(LinkProblem::Damaged);
        }
        for (name, value) in pairs(packed.flatten().as_deref().unwrap_or_default()).chain(pairs(fragment)) {
            let name = percent_decode_str(name).decode_utf8_lossy();
            let bytes = percent_decode_str(value);
            if bytes.clone().decode_utf8().is_err() {
                link.problems.push(LinkProblem::NotUtf8 { name: name.to_string() });
            }
            link.take(&name, &bytes.decode_utf8_lossy());
        }
        link
    }

    /// For parameters that are not percent-encoded, as examples, lessons and pictures give them.
    pub fn from_parameters<'a>(parameters: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut link = Self::default();
        for (name, value) in parameters {
            link.take(name, value);
        }
        link
    }

    /// The work that it describes; what it does not name has its default.
    pub fn work(&self) -> Work {
        let mut work = Work { learn: self.learn.page(), ..Work::default() };
        // A link that gives a budget and names no part asks whether the rules fit.
        if self.changes.iter().any(|change| matches!(change, Change::CompareField(..))) {
            work.compare.part = crate::state::compare::Part::Other(acscope_compare::Question::Fit);
        }
        for change in &self.changes {
            work.apply(change.clone());
        }
        work
    }

    pub fn names_rules(&self) -> bool {
        self.stored.is_some()
            || self.changes.iter().any(|change| matches!(change, Change::Setup(SetupChange::Rules(_))))
    }

    pub fn step(&self) -> Option<u64> {
        self.changes.iter().rev().find_map(|change| match change {
            Change::Setup(SetupChange::Step(step)) => Some(*step),
            _ => None,
        })
    }

    fn take(&mut self, name: &str, value: &str) {
        let parameter = Parameter { name, value };
        if name == "stored" {
            self.stored = Some(value.into());
        } else if let Some(change) = parameter.tab_change() {
            self.changes.push(change);
        } else if let Some(name) = name.strip_prefix("learn.") {
            self.learn.take(name, value);
        } else {
            match parameter.setup_change() {
                Ok(change) => self.changes.extend(change.map(Change::Setup)),
                Err(problem) => self.problems.push(problem),
            }
        }
    }
}

struct Parameter<'a> {
    name: &'a str,
    value: &'a str,
}

impl Parameter<'_> {
    fn is_on(&self) -> bool {
        !matches!(self.value, "0" | "off" | "false" | "no")
    }

    fn design(&self) -> Result<Design, LinkProblem> {
        Design::named(self.value).ok_or(LinkProblem::UnknownDesign { name: self.name.into(), value: self.value.into() })
    }

    fn number(&self) -> Result<u64, LinkProblem> {
        self.value.parse().map_err(|_| LinkProblem::NotANumber { name: self.name.into(), value: self.value.into() })
    }

    fn word<T: FromStr<Err: ToString>>(&self) -> Result<T, LinkProblem> {
        T::from_str(self.value)
            .map_err(|cause| LinkProblem::UnknownWord { name: self.name.into(), cause: cause.to_string() })
    }

    /// An empty value is no choice.
    fn optional<T>(&self, read: fn(&Self) -> Result<T, LinkProblem>) -> Result<Option<T>, LinkProblem> {
        (!self.value.is_empty()).then(|| read(self)).transpose()
    }

    fn setup_change(&self) -> Result<Option<SetupChange>, LinkProblem> {
        let value = self.value;
        Ok(Some(match self.name {
            "keywords" => SetupChange::Rules(Rc::new(value.into())),
            "keywords-name" => SetupChange::RulesName(value.into()),
            "format" => SetupChange::Format(self.optional(Self::word)?),
            "column" => SetupChange::Column((!value.is_empty()).then(|| value.into())),
            "select" => SetupChange::Select(self.word()?),
            "dialect" => SetupChange::Dialect(self.optional(Self::word)?),
            "nocase" => SetupChange::IgnoreCase(self.is_on()),
            "include-disabled" => SetupChange::IncludeDisabled(self.is_on()),
            "files-off" => SetupChange::FilesOff(value.lines().map(String::from).collect()),
            "text" => SetupChange::Text(Rc::new(value.into())),
            "text-format" => SetupChange::TextFormat(self.optional(Self::word)?),
            "packet" => SetupChange::Packet(self.number()?.try_into().ok()),
            "chunk" => SetupChange::Chunk(self.number()?.saturating_sub(1) as usize),
            "streams" => SetupChange::Streams(self.is_on()),
            "design" => SetupChange::Design(self.design()?),
            "beside" => SetupChange::Beside(self.optional(Self::design)?),
            "phase" => SetupChange::Phase(if value == "build" { Phase::Build } else { Phase::Scan }),
            "step" => SetupChange::Step(if value == "end" { u64::MAX } else { self.number()? }),
            name => match name.split_once('.') {
                Some(("view", DisplayOptions::LABELS)) => SetupChange::PrefixLabels(value == "prefix"),
                Some(("view", DisplayOptions::ORIGIN)) => SetupChange::CountFromOne(value == "1"),
                Some(("view", DisplayOptions::PREDICT)) => SetupChange::Predict(!value.is_empty()),
                Some(("view", name)) => SetupChange::ViewControl { name: name.into(), value: value.into() },
                Some(("alerts" | "review", _)) => {
                    let field = RuleField::ALL.into_iter().find(|field| field.name() == name);
                    return Ok(field.map(|field| SetupChange::RuleField(field, value.into())));
                }
                Some(("rules", name)) => {
                    return Ok(FilterField::named(name).map(|field| SetupChange::Filter(field, value.into())));
                }
                _ => return Ok(catalog::setting(name).map(|setting| SetupChange::Setting(setting, value.into()))),
            },
        }))
    }

    fn tab_change(&self) -> Option<Change> {
        let value = self.value;
        Some(match self.name {
            "tab" => Change::Tab(Tab::TOOLS.into_iter().find(|tab| tab.id() == value).unwrap_or_default()),
            "embed" => Change::Embed(self.is_on()),
            "compare.part" => Change::ComparePart(crate::state::compare::Part::named(value.trim())),
            "race.part" => Change::RacePart(acscope_race::Part::named(value)),
            "learn.kind" => Change::CheckKind(OutputKind::ALL.into_iter().find(|kind| kind.id() == value)?),
            "learn.pasted" => Change::CheckOutput(value.into()),
            name => match name.strip_prefix("compare.") {
                Some(name) => match CompareField::named(name) {
                    Some(field) => Change::CompareField(field, value.into()),
                    None => Change::CompareFilter(FilterField::named(name)?, value.into()),
                },
                None => {
                    let field = RaceField::ALL.into_iter().find(|field| field.setting().name == name)?;
                    Change::RaceField(field, value.into())
                }
            },
        })
    }
}

/// The parameters that together name a page of the Learn tab. Those that count do so from 1.
#[derive(Default)]
struct LearnParameters {
    open: String,
    /// A homework, a student and the answers.
    sitting: Sitting,
    students: String,
    link: String,
    lesson: String,
    source: String,
    page: Option<usize>,
    answer: Option<usize>,
    exercise: String,
    seed: Option<u32>,
    marked: bool,
    blanks: BTreeMap<usize, String>,
}

impl LearnParameters {
    fn take(&mut self, name: &str, value: &str) {
        let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        match name {
            "open" => self.open = value.into(),
            "student" => self.sitting.student = value.into(),
            "students" => self.students = value.into(),
            "link" => self.link = value.into(),
            "lesson" => self.lesson = value.into(),
            "source" => self.source = value.into(),
            "page" => self.page = index(value),
            "answer" => self.answer = index(value),
            "exercise" => self.exercise = value.into(),
            "seed" => self.seed = value.parse().ok(),
            "marked" => self.marked = !value.is_empty(),
            _ => match name.split_once('.') {
                Some(("homework", name)) => self.sitting.homework = self.sitting.homework.clone().with(name, value),
                Some((exercise, blank)) => {
                    if let Some((exercise, blank)) = exercise.strip_prefix('a').and_then(index).zip(index(blank)) {
                        self.sitting.set_answer(exercise, blank, value.into());
                    }
                }
                None => self.blanks.extend(name.strip_prefix('a').and_then(index).map(|blank| (blank, value.into()))),
            },
        }
    }

    fn opened(&self) -> LearnPage {
        let Sitting { homework, student, answers, .. } = self.sitting.clone();
        match self.open.as_str() {
            "check" => LearnPage::Check,
            "glossary" => LearnPage::Glossary,
            "marking" => LearnPage::Marking(self.link.clone()),
            "setting" if homework.iter().next().is_none() => LearnPage::Setting(Draft::new(1)),
            "setting" => LearnPage::Setting(Draft { homework, students: self.students.clone(), previewed: student }),
            "homework" => LearnPage::Homework(Sitting { homework, student, index: self.page.unwrap_or(0), answers }),
            _ => LearnPage::Home,
        }
    }

    fn page(&self) -> LearnPage {
        let source = match self.lesson.as_str() {
            "" if self.exercise.is_empty() => return self.opened(),
            "" => return self.exercise(),
            OWN_LESSON => LessonSource::Own(self.source.as_str().into()),
            id => LessonSource::Shipped(id.into()),
        };
        LearnPage::Lesson(LessonPage { source, index: self.page.unwrap_or(0), answer: self.answer })
    }

    fn exercise(&self) -> LearnPage {
        let Some(kind) = ExerciseKind::named(&self.exercise) else {
            return LearnPage::NotFound(Failure::UnknownExercise(self.exercise.clone()));
        };
        LearnPage::Exercise(Attempt {
            kind,
            seed: self.seed.unwrap_or(1),
            answers: self.blanks.clone(),
            marked: self.marked,
        })
    }
}
