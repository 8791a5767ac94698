//! Where the user is in the Learn tab. A lesson or an exercise borrows the stage, and gives the user's work back after.

use super::reduce::keep_notation;
use super::work::{Showing, Tab, Work};
use super::{App, Opened, fresh_id, link};
use acscope_classroom::Staging;
use acscope_classroom::exercise::Kind;
use acscope_classroom::lesson::{Lesson, SHIPPED};
use acscope_figures::DisplayOptions;

/// The id of a lesson whose source is in the link.
pub const OWN: &str = "own";

pub enum LearnPage {
    Home,
    /// `page` and `answer` count from 0.
    Lesson {
        id: String,
        lesson: Lesson,
        page: usize,
        answer: Option<usize>,
    },
    Exercise {
        kind: &'static Kind,
        seed: u32,
        marked: bool,
    },
    Check,
    Glossary,
    /// The link names something that cannot be opened, for this reason.
    Lost(String),
}

impl LearnPage {
    pub fn of(showing: &Showing) -> Self {
        let choice = |name: &str| showing.choice(&format!("learn.{name}"));
        let index = |name: &str| choice(name).parse::<usize>().ok()?.checked_sub(1);
        match (choice("lesson"), choice("exercise"), choice("open")) {
            ("", "", "check") => Self::Check,
            ("", "", "glossary") => Self::Glossary,
            ("", "", _) => Self::Home,
            ("", id, _) => match Kind::named(id) {
                Some(kind) => Self::Exercise {
                    kind,
                    seed: choice("seed").parse().unwrap_or(1),
                    marked: !choice("marked").is_empty(),
                },
                None => Self::Lost(format!("there is no exercise “{id}”")),
            },
            (id, ..) => {
                let source = SHIPPED.iter().chain(&[(OWN, choice("source"))]).find(|one| one.0 == id).map(|one| one.1);
                match source.map(Lesson::parse) {
                    Some(Ok(lesson)) => {
                        let page = index("page").unwrap_or(0).min(lesson.pages.len() - 1);
                        let answer = index("answer").filter(|&answer| answer < lesson.pages[page].answers.len());
                        Self::Lesson { id: id.into(), lesson, page, answer }
                    }
                    Some(Err(cause)) => Self::Lost(format!("the lesson cannot be read: {cause}")),
                    None => Self::Lost(format!("there is no lesson “{id}”")),
                }
            }
        }
    }

    fn scene(&self) -> Option<Scene> {
        Some(match self {
            Self::Lesson { lesson, page, answer, .. } => Scene {
                staging: lesson.staging(*page, answer.is_some()),
                page: Some(*page),
                awaits_answer: answer.is_none() && !lesson.pages[*page].ask.is_empty(),
            },
            Self::Exercise { kind, seed, marked } => {
                let exercise = kind.make(*seed, &DisplayOptions::default());
                Scene {
                    staging: if *marked { exercise.after } else { exercise.before },
                    page: None,
                    awaits_answer: !marked,
                }
            }
            _ => return None,
        })
    }
}

#[derive(Clone, PartialEq)]
struct Scene {
    staging: Staging,
    /// None in an exercise.
    page: Option<usize>,
    awaits_answer: bool,
}

#[derive(Clone)]
pub struct Staged {
    scene: Scene,
    /// What was on the stage before.
    parked: Opened,
}

impl App {
    /// Whether stepping on would give an answer away.
    pub fn awaits_answer(&self) -> bool {
        self.staged.as_ref().is_some_and(|staged| staged.scene.awaits_answer)
    }

    /// Gives the stage back, to an action that brings input of its own.
    pub(super) fn leave_course(&mut self) {
        if let Some(Staged { mut parked, .. }) = self.staged.take() {
            parked.work.showing.tab = Tab::Explorer;
            self.enter(parked);
        }
    }

    /// Puts on the stage what the Learn tab's choices call for.
    pub(super) fn follow_course(&mut self) {
        let showing = &mut self.work.showing;
        let wanted = (showing.tab == Tab::Learn).then(|| LearnPage::of(showing).scene()).flatten();
        if wanted.as_ref() == self.staged.as_ref().map(|staged| &staged.scene) {
            let picked = showing.display.word(DisplayOptions::PICKED).to_string();
            if wanted.is_some() && !picked.is_empty() && showing.choice("learn.a1") != picked {
                showing.choices.insert("learn.a1".into(), picked);
            }
            return;
        }
        let tab = showing.tab;
        let design = showing.design;
        let choices = showing.choices.clone();
        let Some(scene) = wanted else {
            self.leave_course();
            let showing = &mut self.work.showing;
            (showing.tab, showing.choices) = (tab, choices);
            showing.design = if tab == Tab::Explorer { design } else { showing.design };
            return;
        };
        let (mut work, problems) = link::read(&scene.staging.fragment());
        let is_reloaded = self.staged.is_none() && !self.own && work.has_input_of(&self.work) && self.serial == 1;
        let mut parked = match self.staged.take() {
            Some(staged) => staged.parked,
            None => Opened { id: self.id.clone(), work: self.work.clone(), own: self.own },
        };
        // Lessons name states and positions in their text, so only exercises take the course's notation.
        if scene.page.is_none() {
            keep_notation(&parked.work.showing.display, &mut work.showing.display);
        }
        if is_reloaded {
            if !scene.awaits_answer && work.showing.phase == self.work.showing.phase && self.work.showing.step > 0 {
                work.showing.step = self.work.showing.step;
            }
            parked.work = Work::default();
            keep_notation(&work.showing.display.clone(), &mut parked.work.showing.display);
        }
        (work.showing.tab, work.showing.choices, work.showing.embed) = (tab, choices, self.work.showing.embed);
        self.enter(Opened { id: fresh_id(), work, own: false });
        (self.drawer, self.staged) = (None, Some(Staged { scene, parked }));
        if let Some(problem) = problems.first() {
            self.tell(format!("Part of this page of the lesson could not be read: {problem}."));
        }
    }
}
