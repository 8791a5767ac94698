//! Marks, worked out from the answers alone: each student's exercises are made again.

use super::{HandIn, Homework, HomeworkError, Pile, SetAside, Student, Variants};
use crate::exercise::{Blank, Exercise};
use std::collections::{BTreeMap, BTreeSet};

/// One student's marks. A blank that is right is a point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Marks {
    /// Whose they are.
    pub student: Student,
    /// The points in each exercise.
    pub by_exercise: Vec<usize>,
    /// The blanks that were left empty.
    pub unanswered: usize,
    /// The file that was marked.
    pub file: String,
    /// When that was saved, by the student's clock.
    pub saved: String,
}

impl Marks {
    /// The points in all.
    pub fn points(&self) -> usize {
        self.by_exercise.iter().sum()
    }
}

/// One way of going wrong, and how common it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mistake {
    /// The title of the exercise.
    pub exercise: &'static str,
    /// The mistake, in a few words.
    pub name: &'static str,
    /// The students who made it at least once.
    pub students: usize,
    /// One student's answer, and why it is wrong.
    pub example: String,
}

/// A class's homework, as it is being marked.
#[derive(Debug)]
pub struct Marking {
    variants: Variants,
    /// Whether the homework was taken from the files.
    pub(super) is_inferred: bool,
    /// The blanks in each exercise, which are as many in every variant.
    pub(super) out_of: Vec<usize>,
    /// The next is the last.
    waiting: Vec<(String, HandIn)>,
    marks: Vec<Marks>,
    mistakes: Vec<Mistake>,
    set_aside: Vec<SetAside>,
}

fn most_named(pile: &Pile) -> Option<&Homework> {
    let mut tally: Vec<(&Homework, usize)> = Vec::new();
    for (_, HandIn { homework, .. }) in &pile.hand_ins {
        match tally.iter_mut().find(|(known, _)| known.differs_from(homework).is_none()) {
            Some((_, files)) => *files += 1,
            None => tally.push((homework, 1)),
        }
    }
    tally.into_iter().rev().max_by_key(|(_, files)| *files).map(|(homework, _)| homework)
}

impl Marking {
    /// Starts to mark the hand-ins for `homework`, or else for the one that most of them name.
    pub fn new(pile: &Pile, homework: Option<&Homework>) -> Result<Self, HomeworkError> {
        let first_refused = pile.set_aside.first().map(|one| format!("{}: {}", one.file, one.reason));
        let lack = HomeworkError::NoHandIns(pile.set_aside.len(), first_refused.unwrap_or_default());
        let variants =
            homework.or_else(|| most_named(pile)).filter(|_| !pile.hand_ins.is_empty()).ok_or(lack)?.variants()?;
        let mut marking = Self {
            out_of: variants.common().iter().map(|exercise| exercise.blanks.len()).collect(),
            variants,
            is_inferred: homework.is_none(),
            waiting: Vec::new(),
            marks: Vec::new(),
            mistakes: Vec::new(),
            set_aside: pile.set_aside.clone(),
        };
        marking.choose_files(pile);
        marking.set_aside.sort_by(|one, other| one.file.cmp(&other.file));
        Ok(marking)
    }

    /// Keeps the latest file of each student, and sets the others aside.
    fn choose_files(&mut self, pile: &Pile) {
        let mut latest_first: Vec<&(String, HandIn)> = pile.hand_ins.iter().collect();
        // Of equal files, the one with the shortest name is likely the original.
        latest_first.sort_by_key(|(file, hand_in)| (std::cmp::Reverse(&hand_in.saved), file.len(), file));
        let mut chosen: BTreeMap<String, &(String, HandIn)> = BTreeMap::new();
        for entry @ (file, hand_in) in latest_first {
            let id = hand_in.student.id();
            let has_too_many =
                hand_in.answers.iter().zip(&self.out_of).any(|(answers, &blanks)| answers.len() > blanks);
            let reason = match (self.homework().differs_from(&hand_in.homework), chosen.get(&hand_in.student.key())) {
                (Some(what), _) => {
                    format!(
                        "{id} answers another homework, “{}”, which differs in its {what}",
                        hand_in.homework.title()
                    )
                }
                _ if has_too_many => "it is damaged: it has more answers than its exercises have blanks".into(),
                (_, Some((kept, other))) if other.answers == hand_in.answers => format!("it repeats {kept}, of {id}"),
                (_, Some((kept, other))) if other.saved == hand_in.saved => {
                    format!("{id} has other answers in {kept}, saved at the same time, which is marked; look at both")
                }
                (_, Some((kept, _))) => format!("{id} saved other answers later, in {kept}, which is marked"),
                (_, None) => {
                    chosen.insert(hand_in.student.key(), entry);
                    continue;
                }
            };
            self.set_aside.push(SetAside { file: file.clone(), reason });
        }
        self.waiting = chosen.into_values().rev().cloned().collect();
    }

    /// Marks one more student. Returns whether any are left.
    pub fn advance(&mut self) -> bool {
        let Some((file, HandIn { student, answers, saved, .. })) = self.waiting.pop() else { return false };
        let mut marks = Marks { by_exercise: Vec::new(), unanswered: 0, file, saved, student };
        for (index, exercise) in self.variants.of(&marks.student).iter().enumerate() {
            self.mark_exercise(&mut marks, (self.homework().kinds[index].title, exercise), &answers[index]);
        }
        self.marks.push(marks);
        self.mistakes.sort_by_key(|mistake| (std::cmp::Reverse(mistake.students), mistake.exercise, mistake.name));
        !self.waiting.is_empty()
    }

    fn mark_exercise(&mut self, marks: &mut Marks, (title, exercise): (&'static str, &Exercise), answers: &[String]) {
        let answered = exercise.blanks.iter().zip(answers).filter(|(_, answer)| !answer.trim().is_empty());
        let answered: Vec<(&Blank, &String)> = answered.collect();
        marks.unanswered += exercise.blanks.len() - answered.len();
        let mut points = 0;
        let mut made = BTreeSet::new();
        for (blank, answer) in answered {
            let mark = blank.mark(answer);
            points += usize::from(mark.is_right);
            let Some(name) = mark.mistake.filter(|&name| made.insert(name)) else { continue };
            match self.mistakes.iter_mut().find(|known| (known.exercise, known.name) == (title, name)) {
                Some(known) => known.students += 1,
                None => {
                    let example = format!("{}: answered {}. {}", blank.label, blank.in_words(answer), mark.reason);
                    self.mistakes.push(Mistake { exercise: title, name, students: 1, example });
                }
            }
        }
        marks.by_exercise.push(points);
    }

    /// The share of the students that is marked.
    pub fn progress(&self) -> f32 {
        self.marks.len() as f32 / (self.marks.len() + self.waiting.len()).max(1) as f32
    }

    /// What is marked.
    pub fn homework(&self) -> &Homework {
        self.variants.homework()
    }

    /// The points that a student can get.
    pub fn out_of(&self) -> usize {
        self.out_of.iter().sum()
    }

    /// The marks so far, by id.
    pub fn marks(&self) -> &[Marks] {
        &self.marks
    }

    /// The mistakes so far, the commonest first.
    pub fn mistakes(&self) -> &[Mistake] {
        &self.mistakes
    }

    /// The files that are not marked, by name.
    pub fn set_aside(&self) -> &[SetAside] {
        &self.set_aside
    }
}
