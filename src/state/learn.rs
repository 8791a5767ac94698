//! Where the user is in the Learn tab.

use super::homework::{Draft, Sitting};
use crate::worker::protocol::Failure;
use acscope_classroom::exercise::{KINDS, Kind};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::Deref;
use std::rc::Rc;

/// The id of a lesson whose source is in the link.
pub const OWN_LESSON: &str = "own";

#[derive(Clone, Debug, Default, PartialEq)]
pub enum LearnPage {
    #[default]
    Home,
    Lesson(LessonPage),
    Exercise(Attempt),
    Homework(Sitting),
    /// A lecturer sets homework.
    Setting(Draft),
    /// A lecturer marks it. This is the students' link, if it was given.
    Marking(String),
    Check,
    Glossary,
    /// The link names something that cannot be opened.
    NotFound(Failure),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum LessonSource {
    /// By its id.
    Shipped(String),
    /// The text of a lesson file.
    Own(Rc<str>),
}

impl LessonSource {
    pub fn id(&self) -> &str {
        match self {
            Self::Shipped(id) => id,
            Self::Own(_) => OWN_LESSON,
        }
    }

    /// A page of it, unanswered.
    pub fn page(&self, index: usize) -> LessonPage {
        LessonPage { source: self.clone(), index, answer: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct LessonPage {
    pub source: LessonSource,
    /// Counted from 0, as `answer` is.
    pub index: usize,
    pub answer: Option<usize>,
}

impl LessonPage {
    pub fn answered(&self, answer: usize) -> Self {
        Self { answer: Some(answer), ..self.clone() }
    }
}

/// A [`Kind`] less its generator.
#[derive(Clone, Copy)]
pub struct KindDescription {
    pub id: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
}

/// Copied at compile time, since the generators run the engines.
static KIND_DESCRIPTIONS: [KindDescription; KINDS.len()] = {
    let mut all = [KindDescription { id: "", title: "", summary: "" }; KINDS.len()];
    let mut index = 0;
    while index < all.len() {
        let Kind { id, title, summary, .. } = KINDS[index];
        all[index] = KindDescription { id, title, summary };
        index += 1;
    }
    all
};

/// One of the classroom's [`KINDS`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExerciseKind(usize);

impl Deref for ExerciseKind {
    type Target = KindDescription;

    fn deref(&self) -> &KindDescription {
        &KIND_DESCRIPTIONS[self.0]
    }
}

impl ExerciseKind {
    /// The kind with its generator, for a worker.
    pub fn registered(self) -> &'static Kind {
        &KINDS[self.0]
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..KIND_DESCRIPTIONS.len()).map(Self)
    }

    pub fn named(id: &str) -> Option<Self> {
        Self::all().find(|kind| kind.id == id)
    }
}

/// An exercise, and the student's answers to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attempt {
    pub kind: ExerciseKind,
    pub seed: u32,
    /// By the number of the blank, from 0.
    pub answers: BTreeMap<usize, String>,
    pub marked: bool,
}

impl Attempt {
    pub fn new(kind: ExerciseKind, seed: u32) -> Self {
        Self { kind, seed, answers: BTreeMap::new(), marked: false }
    }

    pub fn answer(&self, blank: usize) -> &str {
        self.answers.get(&blank).map_or("", String::as_str)
    }
}

impl LearnPage {
    pub fn is_of(&self, lesson: &LessonSource) -> bool {
        matches!(self, Self::Lesson(page) if page.source == *lesson)
    }

    /// The page as it is before anything is answered or filled in.
    pub fn unanswered(&self) -> Self {
        match self {
            Self::Lesson(page) => Self::Lesson(page.source.page(page.index)),
            Self::Exercise(attempt) => Self::Exercise(Attempt::new(attempt.kind, attempt.seed)),
            Self::Homework(sitting) => Self::Homework(Sitting::new(&sitting.homework, &sitting.student)),
            Self::Setting(_) => Self::Setting(Draft::default()),
            Self::Marking(_) => Self::Marking(String::new()),
            other => other.clone(),
        }
    }
}

/// What a student's program prints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum OutputKind {
    #[default]
    Matches,
    FailureArray,
    Counts,
}

impl OutputKind {
    pub const ALL: [Self; 3] = [Self::Matches, Self::FailureArray, Self::Counts];

    /// Its name in links.
    pub fn id(self) -> &'static str {
        match self {
            Self::Matches => "",
            Self::FailureArray => "failures",
            Self::Counts => "counts",
        }
    }
}

/// What is pasted into “Check my own code”.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CheckForm {
    pub kind: OutputKind,
    pub output: String,
}
