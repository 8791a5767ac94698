//! Each student's variant. A link holds only a seed, so what a seed and an id give must never change.

use super::{Homework, HomeworkError, LONGEST_ID, MOST_STUDENTS};
use crate::exercise::{Exercise, Kind};
use acscope_engines::random::Random;
use std::collections::BTreeMap;

/// Exercises that are drawn to find the most usual difficulty.
const SAMPLES: usize = 24;
/// Draws from a lecturer's own keywords, which may never give an exercise.
const MOST_DRAWS: usize = 5000;

/// A student, known by an id. Letter case and spaces around it make no difference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Student(String);

impl Student {
    /// Takes an id as it was typed.
    pub fn new(id: &str) -> Result<Self, HomeworkError> {
        let id = id.trim_matches(|sign: char| sign.is_whitespace() || matches!(sign, '\u{feff}' | '\u{200b}'));
        let is_sound = (1..=LONGEST_ID).contains(&id.chars().count()) && !id.contains(char::is_control);
        if is_sound { Ok(Self(id.into())) } else { Err(HomeworkError::Id) }
    }

    /// Reads ids, one a line. One that is repeated is taken once.
    pub fn list(lines: &str) -> Result<Vec<Self>, HomeworkError> {
        let mut students: Vec<Self> = Vec::new();
        for (number, line) in (1..).zip(lines.lines()).filter(|(_, line)| !line.trim().is_empty()) {
            let student = Self::new(line).ok().filter(|student| !student.0.contains([',', ';']));
            let student = student.ok_or(HomeworkError::ListLine(number))?;
            if students.iter().all(|other| other.key() != student.key()) {
                students.push(student);
            }
            if students.len() > MOST_STUDENTS {
                return Err(HomeworkError::LongList);
            }
        }
        Ok(students)
    }

    /// The id.
    pub fn id(&self) -> &str {
        &self.0
    }

    pub(super) fn key(&self) -> String {
        self.0.to_lowercase()
    }
}

/// The exercises of one kind that are equally hard.
#[derive(Clone, Debug)]
struct Standard {
    kind: &'static Kind,
    effort: Vec<usize>,
}

/// A homework whose difficulty is settled.
#[derive(Clone, Debug)]
pub struct Variants {
    homework: Homework,
    standards: Vec<Standard>,
}

/// The exercises of a kind that are drawn for a name. No student's is empty.
fn draws<'a>(homework: &'a Homework, kind: &'static Kind, name: &str) -> impl Iterator<Item = Exercise> + use<'a> {
    let hash = crc32fast::hash(format!("{} {name}", kind.id).as_bytes());
    let mut random = Random::new(u64::from(homework.seed) << 32 | u64::from(hash));
    let most = if homework.keywords.is_empty() || !kind.takes_own_keywords() { usize::MAX } else { MOST_DRAWS };
    (0..most).filter_map(move |_| kind.draw(&homework.keywords, &mut random, &homework.display))
}

impl Variants {
    pub(super) fn new(homework: &Homework) -> Result<Self, HomeworkError> {
        let standard = |&kind: &&'static Kind| {
            let mut tally: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
            draws(homework, kind, "")
                .take(SAMPLES)
                .for_each(|exercise| *tally.entry(exercise.effort).or_default() += 1);
            let usual = tally.into_iter().max_by_key(|(_, count)| *count);
            usual
                .map(|(effort, _)| Standard { kind, effort })
                .ok_or(HomeworkError::Unsuitable(kind.title, kind.needs()))
        };
        Ok(Self {
            homework: homework.clone(),
            standards: homework.kinds.iter().map(standard).collect::<Result<_, _>>()?,
        })
    }

    /// What they are variants of.
    pub fn homework(&self) -> &Homework {
        &self.homework
    }

    /// A student's exercises, in the order of [`Homework::kinds`].
    pub fn of(&self, student: &Student) -> Vec<Exercise> {
        self.named(&student.key())
    }

    /// The variant for a class that all get the same sheet.
    pub fn common(&self) -> Vec<Exercise> {
        self.named("")
    }

    fn named(&self, name: &str) -> Vec<Exercise> {
        let exercise = |Standard { kind, effort }: &Standard| {
            let mut all = draws(&self.homework, kind, name).chain(draws(&self.homework, kind, ""));
            all.find(|exercise| exercise.effort == *effort).expect("the standard is that of one of the common draws")
        };
        self.standards.iter().map(exercise).collect()
    }
}
