//! Lessons, read from their files: one in full, or a card for each that is shipped.

use super::outbox::Outbox;
use super::protocol::{AnswerText, Failure, LessonCard, LessonText, PageText, Reply};
use crate::state::learn::{ExerciseKind, LessonSource};
use acscope_classroom::Staging;
use acscope_classroom::lesson::{Answer, Lesson, Page, SHIPPED};
use acscope_figures::export::svg;
use acscope_figures::palette::Theme;
use base64::prelude::{BASE64_STANDARD, Engine};
use std::rc::Rc;

pub fn read(source: &LessonSource) -> Result<Lesson, Failure> {
    let shipped =
        |id: &String| SHIPPED.iter().find(|one| one.0 == id).ok_or_else(|| Failure::UnknownLesson(id.clone()));
    Ok(Lesson::from_toml(match source {
        LessonSource::Own(source) => source,
        LessonSource::Shipped(id) => shipped(id)?.1,
    })?)
}

pub fn text(source: &LessonSource) -> Result<LessonText, Failure> {
    let lesson = read(source)?;
    let next =
        SHIPPED.iter().skip_while(|one| one.0 != source.id()).nth(1).map(|next| LessonSource::Shipped(next.0.into()));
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

/// The address of a small picture of a stage.
pub fn thumbnail(staging: &Staging, theme: Theme) -> Option<Rc<str>> {
    let frame = if staging.shows_alerts() {
        staging.draw_alerts(420.0).ok()?
    } else {
        let (player, mut request) = staging.run().ok()?;
        request.width = 640.0;
        request.height = 340.0;
        player.draw(&request)
    };
    let picture = svg::picture(&frame.scene, "", theme);
    Some(format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(picture)).into())
}

fn card(id: &str, source: &str, theme: Theme) -> Option<LessonCard> {
    let lesson = Lesson::from_toml(source).ok()?;
    Some(LessonCard {
        id: id.into(),
        pages: lesson.pages.len(),
        thumbnail: thumbnail(&lesson.staging(1, true), theme)?,
        title: lesson.title,
        summary: lesson.summary,
        minutes: lesson.minutes,
    })
}

/// Sends the cards, unless the page has them in this theme.
pub fn send_cards(theme: Theme, sent_in: &mut Option<Theme>, outbox: &mut Outbox) {
    if sent_in.replace(theme) != Some(theme) {
        let cards = SHIPPED.iter().filter_map(|(id, source)| card(id, source, theme));
        outbox.send(Reply::LessonCards(Rc::new(cards.collect())));
    }
}
