//! Homework, as a lecturer sets it and as a student does it. Only a worker reads its parameters.

use acscope_classroom::Staging;
use acscope_classroom::homework::VERSION;

/// The answer that none of the words is to be ticked. An empty one is no answer.
pub const NONE_OF_THEM: &str = "(none)";
/// More exercises and blanks than any homework has. A link may name any number.
const MOST_PLACES: usize = 64;

/// What a lecturer has filled in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    pub homework: Staging,
    /// The ids that get a worksheet each, one a line.
    pub students: String,
    /// The id whose variant is in sight.
    pub previewed: String,
}

impl Draft {
    pub fn new(seed: u32) -> Self {
        let parameters =
            [("version", VERSION), ("kinds", "borders failure-links outputs"), ("seed", &seed.to_string())];
        let homework = parameters.into_iter().fold(Staging::default(), |all, (name, value)| all.with(name, value));
        Self { homework, students: String::new(), previewed: "s001".into() }
    }
}

/// A student's work on a homework.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sitting {
    pub homework: Staging,
    /// Empty until the student has given an id.
    pub student: String,
    /// The exercise in sight, counted from 0.
    pub index: usize,
    /// By exercise and blank.
    pub answers: Vec<Vec<String>>,
}

impl Sitting {
    pub fn new(homework: &Staging, student: &str) -> Self {
        Self { homework: homework.clone(), student: student.into(), ..Self::default() }
    }

    pub fn answer(&self, exercise: usize, blank: usize) -> &str {
        self.answers.get(exercise).and_then(|answers| answers.get(blank)).map_or("", String::as_str)
    }

    pub fn set_answer(&mut self, exercise: usize, blank: usize, answer: String) {
        if exercise.max(blank) < MOST_PLACES {
            self.answers.resize(self.answers.len().max(exercise + 1), Vec::new());
            let answers = &mut self.answers[exercise];
            answers.resize(answers.len().max(blank + 1), String::new());
            answers[blank] = answer;
        }
    }
}
