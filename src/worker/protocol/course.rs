//! Lessons and exercises as the page shows them. Reading and making them is a worker's job.

use crate::state::learn::{Attempt, ExerciseKind, LessonSource};
use acscope_classroom::Staging;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Serialize, Deserialize)]
pub struct LessonCard {
    pub id: String,
    pub title: String,
    pub summary: String,
    pub minutes: u32,
    pub pages: usize,
    /// The address of its picture.
    pub thumbnail: Rc<str>,
}

#[derive(Serialize, Deserialize)]
pub struct LessonText {
    pub title: String,
    pub credit: String,
    /// The exercise and the lesson that follow it.
    pub exercise: Option<ExerciseKind>,
    pub next: Option<LessonSource>,
    /// There is at least one.
    pub pages: Vec<PageText>,
}

#[derive(Serialize, Deserialize)]
pub struct PageText {
    pub title: String,
    pub text: String,
    pub shows_memory: bool,
    pub shows_code: bool,
    /// Empty if it asks nothing.
    pub question: String,
    pub answers: Vec<AnswerText>,
    /// What is on the stage before and after the question is answered.
    pub before: Staging,
    pub after: Staging,
}

#[derive(Serialize, Deserialize)]
pub struct AnswerText {
    pub text: String,
    pub why: String,
    pub is_right: bool,
}

/// An exercise, with the marks for an attempt at it.
#[derive(Serialize, Deserialize)]
pub struct ExerciseSheet {
    pub attempt: Attempt,
    pub prompt: String,
    /// A table that the question needs, its headings first; often empty.
    pub given: Vec<Vec<String>>,
    pub blanks: Vec<MarkedBlank>,
    /// A picture that does not give the answer away, and one that does.
    pub before: Staging,
    pub after: Staging,
}

#[derive(Serialize, Deserialize)]
pub struct MarkedBlank {
    pub label: String,
    pub form: BlankForm,
    pub is_right: bool,
    pub reason: String,
}

#[derive(Serialize, Deserialize)]
pub enum BlankForm {
    /// One of these (value, label) pairs.
    One(Vec<(String, String)>),
    /// Any of these words.
    Any(Vec<String>),
    Number,
}

/// One student's homework. It holds no answer.
#[derive(Serialize, Deserialize)]
pub struct HomeworkSheet {
    pub title: String,
    /// There is at least one.
    pub exercises: Vec<HomeworkExercise>,
}

#[derive(Serialize, Deserialize)]
pub struct HomeworkExercise {
    pub title: String,
    pub prompt: String,
    pub given: Vec<Vec<String>>,
    /// Each with its label.
    pub blanks: Vec<(String, BlankForm)>,
    pub staging: Staging,
    /// For the lecturer: the address of its picture, and anything to beware of.
    pub thumbnail: Rc<str>,
    pub remark: String,
}
