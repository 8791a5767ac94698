//! Answers to what is asked once.

use super::protocol::{Answer, Question};
use super::session::Session;
use super::stage;
use acscope_figures::export::{csv, file_stem, svg};
use acscope_figures::palette::Theme;
use acscope_input::text::sample;
use js_sys::Uint8Array;

pub fn answer(session: &Session, question: &Question) -> Result<Answer, String> {
    let reading = session.reading.as_ref().map_err(Clone::clone)?;
    match question {
        Question::Sample(_) if reading.keywords.is_empty() => Err("a sample needs some keywords first".into()),
        Question::Sample(seed) => Ok(Answer::Sample(sample(&reading.keywords, *seed))),
        Question::Export { format, dark } => {
            let (name, bytes) = export(session, format, if *dark { Theme::Dark } else { Theme::Light })?;
            Ok(Answer::File { name, content: Uint8Array::from(&bytes[..]).into() })
        }
    }
}

fn export(session: &Session, format: &str, theme: Theme) -> Result<(String, Vec<u8>), String> {
    let lead = session.stages.first().ok_or("there is no picture to export")?;
    let (shot, id) = (stage::shot(&session.stages[..1], &session.order), lead.design.id);
    match format {
        "csv" => {
            let sheet = lead.player.sheets(shot.step, &shot.look).swap_remove(0);
            Ok((format!("{id}-{}.csv", file_stem(&sheet.name)), csv::sheet(&sheet).into()))
        }
        _ => Ok((format!("{id}.{format}"), svg::document(&lead.player.frame(&shot), theme).into())),
    }
}
