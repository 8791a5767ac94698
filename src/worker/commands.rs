//! What is done once: samples, exports, worksheets and checks.

use super::protocol::{Command, Download, ExportFormat, Failure, ListKind, Outcome};
use super::session::Session;
use super::text::Scanned;
use super::{memories, stage};
use crate::state::learn::{CheckForm, OutputKind};
use acscope_classroom::check::{self, Finding};
use acscope_classroom::exercise::KINDS;
use acscope_classroom::worksheet::worksheet;
use acscope_engines::Keywords;
use acscope_figures::export::{self, Kind};
use acscope_figures::palette::Theme;
use acscope_figures::{DisplayOptions, FrameRequest};
use acscope_input::text::{sample, sample_capture};

pub fn theme(dark: bool) -> Theme {
    if dark { Theme::Dark } else { Theme::Light }
}

pub fn run(session: &Session, command: &Command) -> Result<Outcome, Failure> {
    match command {
        Command::Sample { seed } => Ok(Outcome::Sample(sample(sampled(session)?, *seed))),
        Command::SampleCapture { seed } => Ok(Outcome::SampleCapture(sample_capture(sampled(session)?, *seed))),
        Command::Export { format, dark } => export(session, *format, theme(*dark)),
        Command::Circuit => memories::archive(session),
        Command::Report(_) => Err(session.keywords().err().unwrap_or(Failure::NoComparison)),
        Command::Worksheet { kind, seed } => {
            let kinds = KINDS.iter().filter(|one| kind.is_none_or(|kind| kind.id == one.id));
            Ok(Outcome::file(format!("worksheet-{seed}.html"), worksheet(kinds, *seed, &session.query.display)))
        }
        Command::Check(form) => Ok(Outcome::Finding(check(session, form))),
    }
}

/// The patterns on the stage, or else the keywords as they were read.
fn sampled(session: &Session) -> Result<&Keywords, Failure> {
    let staged = session.stages.first().filter(|stage| session.query.job.is_none() && stage.design.reads_patterns);
    let keywords = staged.map_or(session.keywords()?, |stage| stage.player.timeline().engine().keywords());
    if keywords.is_empty() { Err(Failure::NoKeywords) } else { Ok(keywords) }
}

fn check(session: &Session, form: &CheckForm) -> Result<Finding, Failure> {
    let keywords = session.keywords()?;
    let display = &session.query.display;
    let settings = &session.query.settings;
    let finding = match form.kind {
        OutputKind::FailureArray => check::failure_links(&keywords.in_alphabet(settings)?, &form.output, display),
        OutputKind::Matches => {
            let text = match session.text.as_ref()? {
                Scanned::Bytes(bytes) => &bytes[..],
                Scanned::Capture(_) => session.stages.first().ok_or(Failure::NoStage)?.player.timeline().text(),
            };
            let mut task = check::Task::new(keywords, text);
            task.listed = session.rules.as_ref()?.listed();
            task.settings = settings.clone();
            task.check(&form.output, display)
        }
    };
    Ok(finding?)
}

/// Of the tables, the one that is open is exported, or else the first. The page turns an SVG into a PNG.
fn export(session: &Session, format: ExportFormat, theme: Theme) -> Result<Outcome, Failure> {
    let kind = match format {
        ExportFormat::Svg | ExportFormat::Png => Kind::Svg,
        ExportFormat::Tikz => Kind::Tikz,
        ExportFormat::Dot => Kind::Dot,
        ExportFormat::Animation => Kind::Animation,
        ExportFormat::Csv => Kind::Csv,
        ExportFormat::Latex => Kind::Latex,
    };
    let is_table = matches!(kind, Kind::Csv | Kind::Latex);
    let open_table = match session.query.drawer.as_ref().map(|query| &query.kind) {
        Some(ListKind::Table(index)) => *index,
        Some(ListKind::Memory { .. }) if is_table => return Err(Failure::MemoryRows),
        _ => 0,
    };
    let lead = session.stages.first_chunk::<1>().ok_or(Failure::NoStage)?;
    let mut request: FrameRequest = stage::request(lead, &session.query);
    request.display.set(DisplayOptions::TABLE, &(open_table + 1).to_string());
    let stages = if is_table { lead } else { &session.stages[..] };
    let mut files = Vec::new();
    for (stage, step) in stages.iter().zip(stage::steps(stages, &session.query)) {
        request.step = step;
        let (name, content) = export::documents(&stage.player, &request, kind, theme, stage.design.id)?.swap_remove(0);
        let name = if format == ExportFormat::Png { name.replace(".svg", ".png") } else { name };
        files.push(Download { name, content: content.into() });
    }
    Ok(Outcome::Files { files, caveat: None })
}
