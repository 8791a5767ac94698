//! Lessons, read from their files: one in full, or a card for each that is shipped.

use super::outbox::Outbox;
use super::protocol::{AnswerText, Failure, LessonCard, LessonText, PageText, Reply};
use crate::state::learn::{ExerciseKind, LessonSource};
use acscope_classroom::lesson::{Answer, Lesson, Page, SHIPPED};
use acscope_figures::export::svg;
use acscope_figures::palette::Theme;
use base64::prelude::{BASE64_STANDARD, Engine};
use std::rc::Rc;

pub fn text(source: &LessonSource) -> Result<LessonText, Failure> {
    let mut shipped = SHIPPED.iter();
    let (lesson, next) = match source {
        LessonSource::Own(source) => (Lesson::from_toml(source)?, None),
        LessonSource::Shipped(id) => {
            let (_, source) = shipped.find(|one| one.0 == id).ok_or_else(|| Failure::UnknownLesson(id.clone()))?;
            (Lesson::from_toml(source)?, shipped.next().map(|next| LessonSource::Shipped(next.0.into())))
        }
    };
    let answer =
        |answer: &Answer| AnswerText { text: answer.text.clone(), why: answer.why.clone(), is_right: answer.right };
    let page = |(index, page): (usize, &Page)| PageText {
        title: page.title.clone(),
        text: page.text.clone(),
        shows_memory: page.memory,
        shows_code: page.code,
        question: page.ask.clone(),
        answers: page.answers.iter().map(answer).collect(),
        before: lesson.staging(index, false),
        after: lesson.staging(index, true),
    };
    let pages = lesson.pages.iter().enumerate().map(page).collect();
    let exercise = ExerciseKind::named(&lesson.exercise);
    Ok(LessonText { title: lesson.title, credit: lesson.credit, exercise, next, pages })
}

fn card(id: &str, source: &str, theme: Theme) -> Option<LessonCard> {
    let lesson = Lesson::from_toml(source).ok()?;
    let (player, mut request) = lesson.staging(1, true).run().ok()?;
    request.width = 640.0;
    request.height = 340.0;
    let picture = svg::picture(&player.draw(&request).scene, "", theme);
    Some(LessonCard {
        id: id.into(),
        pages: lesson.pages.len(),
        title: lesson.title,
        summary: lesson.summary,
        minutes: lesson.minutes,
        thumbnail: format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(picture)).into(),
    })
}

/// Sends the cards, unless the page has them in this theme.
pub fn send_cards(theme: Theme, sent_in: &mut Option<Theme>, outbox: &mut Outbox) {
    if sent_in.replace(theme) != Some(theme) {
        let cards = SHIPPED.iter().filter_map(|(id, source)| card(id, source, theme));
        outbox.send(Reply::LessonCards(Rc::new(cards.collect())));
    }
}
