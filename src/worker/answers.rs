//! Answers to what is asked once, and questions for the user.

use super::protocol::{Answer, Question, Topic};
use super::session::Session;
use super::{memories, stage};
use acscope_classroom::exercise::KINDS;
use acscope_classroom::predict::{Prediction, predict};
use acscope_classroom::{check, worksheet::worksheet};
use acscope_figures::export::{self, Kind};
use acscope_figures::palette::Theme;
use acscope_figures::{DisplayOptions, Phase};
use acscope_input::text::sample;
use std::rc::Rc;

fn file(name: String, content: impl Into<Vec<u8>>) -> Answer {
    Answer::File { name, content: content.into() }
}

pub fn answer(session: &Session, question: &Question) -> Result<Answer, String> {
    let keywords = &session.parsed.as_ref().map_err(Clone::clone)?.keywords;
    let display = &session.order.display;
    let sought = session.stages.first().map_or(keywords, |stage| stage.player.timeline().engine().keywords());
    match question {
        Question::Sample(_) if sought.is_empty() => Err("a sample needs some keywords first".into()),
        Question::Sample(seed) => Ok(Answer::Sample(sample(sought, *seed))),
        Question::Export { format, .. } if format == "vhdl" => {
            memories::archive(session).map(|(name, bytes)| file(name, bytes))
        }
        Question::Export { format, dark } => export(session, format, if *dark { Theme::Dark } else { Theme::Light }),
        Question::Worksheet { kind, seed } => {
            let kinds = KINDS.iter().filter(|one| kind.as_ref().is_none_or(|kind| kind == one.id));
            Ok(file(format!("worksheet-{seed}.html"), worksheet(kinds, *seed, display)))
        }
        Question::Check { failures: true, pasted } => {
            Ok(Answer::Finding(check::failure_array(keywords, pasted, display)))
        }
        Question::Check { pasted, .. } => {
            let text = session.stages.first().ok_or("there is no text to check against")?.player.timeline().text();
            Ok(Answer::Finding(check::match_list(keywords, text, pasted, display)))
        }
    }
}

/// Of the tables, the one that is open is exported, or else the first. The page turns an SVG into a PNG.
fn export(session: &Session, format: &str, theme: Theme) -> Result<Answer, String> {
    let lead = session.stages.first().ok_or("there is no picture to export")?;
    let mut request = stage::request(&session.stages[..1], &session.order);
    let open = match session.order.drawer.as_ref().map(|query| &query.topic) {
        Some(Topic::Sheet(index)) => *index,
        Some(Topic::Memory { .. }) if matches!(format, "csv" | "latex") => {
            return Err("a memory's rows come with the VHDL, under Hardware".into());
        }
        _ => 0,
    };
    request.display.set(DisplayOptions::TABLE, &(open + 1).to_string());
    let kind = Kind::named(format).unwrap_or(Kind::Svg);
    let documents = export::documents(&lead.player, &request, kind, theme, lead.design.id);
    let (name, content) = documents.map_err(|error| error.to_string())?.swap_remove(0);
    Ok(file(if format == "png" { name.replace(".svg", ".png") } else { name }, content))
}

/// The question on the step after `step`, if the user wants to be asked.
pub fn prediction(session: &Session, step: u64) -> Option<Rc<Prediction>> {
    let order = &session.order;
    let lead = session
        .stages
        .first()
        .filter(|_| order.phase == Phase::Scan && !order.display.word(DisplayOptions::PREDICT).is_empty())?;
    predict(lead.player.timeline(), step, &order.display).map(Rc::new)
}
