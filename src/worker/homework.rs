//! Homework: a student's variant, its files, and the marking of a class.

use super::exercises::form;
use super::lessons::thumbnail;
use super::outbox::Outbox;
use super::protocol::{BlankForm, Failure, HomeworkExercise, HomeworkSheet, Outcome, Reply};
use crate::state::homework::NONE_OF_THEM;
use acscope_classroom::Staging;
use acscope_classroom::exercise::{Blank, Exercise, Kind};
use acscope_classroom::homework::{HandIn, Homework, Marking, Pile, Student, Variants};
use acscope_classroom::worksheet::{self, Part};
use acscope_engines::print::counted;
use acscope_figures::palette::Theme;
use std::rc::Rc;

/// The ids that are tried, to tell a lecturer whether answers differ from student to student.
const SAMPLE_IDS: usize = 8;

fn variants(parameters: &Staging) -> Result<Variants, Failure> {
    Ok(Homework::from_parameters(parameters.iter())?.variants()?)
}

/// What a lecturer should know of each exercise on their own keywords.
fn remarks(variants: &Variants) -> Result<Vec<&'static str>, Failure> {
    let homework = variants.homework();
    if homework.keywords().is_empty() {
        return Ok(Vec::new());
    }
    let sample = |number: usize| Ok(variants.of(&Student::new(&number.to_string())?));
    let class: Vec<Vec<Exercise>> = (0..SAMPLE_IDS).map(sample).collect::<Result<_, Failure>>()?;
    // States' numbers differ in any case, so it is their strings that are compared.
    let answers = |exercise: &Exercise| {
        let mut keys: Vec<String> = exercise.blanks.iter().map(Blank::key).collect();
        keys.iter_mut().for_each(|key| drop(key.drain(..key.find('“').unwrap_or(0))));
        keys
    };
    let remark = |(index, kind): (usize, &&Kind)| match () {
        () if !kind.takes_own_keywords() => "This kind always has generated keywords.",
        () if class.iter().all(|one| answers(&one[index]) == answers(&class[0][index])) => {
            "On your keywords, students have the same answers."
        }
        () => "",
    };
    Ok(homework.kinds().iter().enumerate().map(remark).collect())
}

/// A student's exercises, with no answer in them. With a theme, it is a lecturer's preview.
pub fn sheet(parameters: &Staging, id: &str, preview: Option<Theme>) -> Result<Rc<HomeworkSheet>, Failure> {
    let variants = variants(parameters)?;
    let homework = variants.homework();
    let exercises = if id.trim().is_empty() { variants.common() } else { variants.of(&Student::new(id)?) };
    let remarks = if preview.is_some() { remarks(&variants)? } else { Vec::new() };
    let blank = |blank: &Blank| match form(blank) {
        BlankForm::Any(words) => (blank.label.clone(), BlankForm::Any([words, vec![NONE_OF_THEM.into()]].concat())),
        form => (blank.label.clone(), form),
    };
    let shown = |(index, exercise): (usize, Exercise)| {
        let staging = exercise.staging_in(homework.display());
        HomeworkExercise {
            title: homework.kinds()[index].title.into(),
            blanks: exercise.blanks.iter().map(blank).collect(),
            thumbnail: preview.and_then(|theme| thumbnail(&staging, theme)).unwrap_or_default(),
            remark: remarks.get(index).copied().unwrap_or_default().into(),
            prompt: exercise.prompt,
            given: exercise.given,
            staging,
        }
    };
    Ok(Rc::new(HomeworkSheet {
        title: homework.title(),
        exercises: exercises.into_iter().enumerate().map(shown).collect(),
    }))
}

pub fn on_paper(parameters: &Staging, students: &str, part: Part) -> Result<Outcome, Failure> {
    let variants = variants(parameters)?;
    let name = format!("homework-{}{}.html", variants.homework().seed(), if part == Part::Key { "-key" } else { "" });
    Ok(Outcome::file(name, worksheet::homework(&variants, &Student::list(students)?, part)))
}

pub fn hand_in(parameters: &Staging, id: &str, answers: &[Vec<String>], saved: &str) -> Result<Outcome, Failure> {
    let variants = variants(parameters)?;
    let student = Student::new(id)?;
    let filled = |(index, exercise): (usize, &Exercise)| {
        let mut answers = answers.get(index).cloned().unwrap_or_default();
        answers.resize(exercise.blanks.len(), String::new());
        answers
    };
    let answers: Vec<Vec<String>> = variants.of(&student).iter().enumerate().map(filled).collect();
    let empty = answers.iter().flatten().filter(|answer| answer.trim().is_empty()).count();
    let file = HandIn::new(variants.homework().clone(), student, answers, saved);
    let lacking = if empty == 0 { String::new() } else { format!(", with {} still empty", counted(empty, "blank")) };
    let caveat =
        format!("{} is saved{lacking}. Nothing is sent: hand that file in as your course asks.", file.file_name());
    Ok(Outcome::file(file.file_name(), file.to_json()).with_caveat(caveat))
}

/// Starts to mark the pile for the homework of `link`, or else for the one that most of it names.
pub fn start_marking(pile: &Pile, link: &str) -> Result<Marking, Failure> {
    let homework = Some(link.trim()).filter(|link| !link.is_empty()).map(Homework::from_link).transpose()?;
    Ok(Marking::new(pile, homework.as_ref())?)
}

/// Marks one more student, and reports after the last. Returns whether any are left.
pub fn advance_marking(marking: &mut Marking, outbox: &mut Outbox) -> bool {
    let goes_on = marking.advance();
    if !goes_on {
        outbox.send(Reply::Marks(Ok(Rc::new(marking.section()))));
    } else if marking.marks().len() % 10 == 1 {
        outbox.progress("Marking", Some(marking.progress()));
    }
    goes_on
}
