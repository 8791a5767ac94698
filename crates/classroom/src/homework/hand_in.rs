//! The file that a student hands in. It holds answers, and no marks.

use super::{Homework, HomeworkError, Student};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const VERSION: u32 = 1;
pub(super) const LONGEST: usize = 64 << 10;

/// Why a file is not a hand-in that can be marked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HandInError {
    /// It has nothing in it.
    #[error("it is empty")]
    Empty,
    /// It is some other file.
    #[error("it is not a hand-in file")]
    Foreign,
    /// It began as a hand-in, and has this fault.
    #[error("it is damaged: {0}")]
    Damaged(String),
    /// It has this version.
    #[error("it is of version {0}, which needs a newer acscope")]
    Version(u32),
    /// Its homework or its id cannot be read.
    #[error("it is damaged: {0}")]
    Homework(#[from] HomeworkError),
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    format: String,
    version: u32,
    student: String,
    saved: String,
    homework: BTreeMap<String, String>,
    answers: BTreeMap<String, Vec<String>>,
}

/// One student's answers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HandIn {
    /// What was answered.
    pub homework: Homework,
    /// Who answered.
    pub student: Student,
    /// For each exercise, the answer in each blank; empty where there is none.
    pub answers: Vec<Vec<String>>,
    /// When it was saved, by the student's clock, in ISO 8601 and UTC.
    pub saved: String,
}

impl HandIn {
    /// What a file says that it is, near its start.
    pub const FORMAT: &str = "acscope-hand-in";

    /// A hand-in of these answers.
    pub fn new(homework: Homework, student: Student, mut answers: Vec<Vec<String>>, saved: &str) -> Self {
        answers.resize(homework.kinds.len(), Vec::new());
        Self { homework, student, answers, saved: saved.into() }
    }

    /// A name for its file.
    pub fn file_name(&self) -> String {
        let id = self.student.id().replace(|sign: char| !sign.is_alphanumeric(), "-");
        format!("{id}-homework-{}.json", self.homework.seed)
    }

    /// Its file.
    pub fn to_json(&self) -> String {
        let stored = Stored {
            format: Self::FORMAT.into(),
            version: VERSION,
            student: self.student.id().into(),
            saved: self.saved.clone(),
            homework: self.homework.parameters(),
            answers: self.homework.kinds.iter().map(|kind| kind.id.into()).zip(self.answers.clone()).collect(),
        };
        serde_json::to_string_pretty(&stored).expect("a hand-in is plain data") + "\n"
    }

    /// Reads a file, as any editor may have saved it again.
    pub fn read(bytes: &[u8]) -> Result<Self, HandInError> {
        if bytes.len() > LONGEST {
            return Err(HandInError::Foreign);
        }
        let bytes = acscope_input::to_utf8(bytes);
        let text = match std::str::from_utf8(&bytes) {
            Ok(text) if text.trim().is_empty() => return Err(HandInError::Empty),
            _ if !String::from_utf8_lossy(&bytes).contains(Self::FORMAT) => return Err(HandInError::Foreign),
            Ok(text) => text.trim_start_matches('\u{feff}'),
            Err(_) => return Err(HandInError::Damaged("it is not in UTF-8".into())),
        };
        let damaged = |error: serde_json::Error| match error.is_eof() {
            true => HandInError::Damaged(format!("it is cut short at line {}", error.line())),
            false => HandInError::Damaged(error.to_string()),
        };
        match serde_json::from_str(text).map_err(damaged)? {
            Heading { format, .. } if format != Self::FORMAT => return Err(HandInError::Foreign),
            Heading { version: VERSION, .. } => {}
            Heading { version, .. } => return Err(HandInError::Version(version)),
        }
        let mut stored: Stored = serde_json::from_str(text).map_err(damaged)?;
        let homework = Homework::from_parameters(stored.homework.iter().map(|(name, value)| (&**name, &**value)))?;
        let answers = homework.kinds.iter().map(|kind| stored.answers.remove(kind.id).unwrap_or_default()).collect();
        if let Some(stray) = stored.answers.keys().next() {
            return Err(HandInError::Damaged(format!("it answers “{stray}”, which its homework does not have")));
        }
        Ok(Self::new(homework, Student::new(&stored.student)?, answers, &stored.saved))
    }
}
