//! What is done once: samples, exports, worksheets and checks.

use super::protocol::{Command, Download, ExportFormat, Failure, ListKind, Outcome};
use super::session::Session;
use super::text::Scanned;
use super::{homework, lessons, memories, stage};
use crate::state::learn::{CheckForm, OutputKind};
use acscope_classroom::check::{self, Finding};
use acscope_classroom::slides;
use acscope_classroom::worksheet::{Part, worksheet_part};
use acscope_engines::Keywords;
use acscope_figures::export::{self, Kind, beamer};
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
        Command::ExampleCapture => Ok(Outcome::file("example.pcap".into(), acscope_alerts::example::capture())),
        Command::Review(_) => Err(Failure::NoComparison),
        Command::Report(_) => Err(session.keywords().err().unwrap_or(Failure::NoComparison)),
        Command::Worksheet { kind, seed } => {
            let file = |(name, part)| Download {
                name: format!("{name}-{seed}.html"),
                content: worksheet_part([kind.registered()], *seed, &session.query.display, part).into(),
            };
            Ok(Outcome::Files {
                files: [("worksheet", Part::Questions), ("key", Part::Key)].map(file).into(),
                caveat: None,
            })
        }
        Command::HomeworkOnPaper { homework, students, part } => homework::on_paper(homework, students, *part),
        Command::HandIn { homework, student, answers, saved } => homework::hand_in(homework, student, answers, saved),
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
        OutputKind::Matches | OutputKind::Counts => {
            let text = match session.text.as_ref()? {
                Scanned::Bytes(bytes) => &bytes[..],
                Scanned::Capture(_) => session.stages.first().ok_or(Failure::NoStage)?.player.timeline().text(),
            };
            let mut task = check::Task::new(keywords, text);
            task.listed = session.rules.as_ref()?.listed();
            task.settings = settings.clone();
            if form.kind == OutputKind::Counts {
                task.check_counts(&form.output)
            } else {
                task.check(&form.output, display)
            }
        }
    };
    Ok(finding?)
}

/// The lesson in sight, or the chosen steps of the design whose tab is open.
fn slides(session: &Session, format: ExportFormat, theme: Theme) -> Result<Outcome, Failure> {
    let query = &session.query;
    let (id, deck) = match query.lesson.as_ref().filter(|_| format == ExportFormat::LessonSlides) {
        Some(source) => (source.id(), slides::lesson(&lessons::read(source)?, theme)?),
        None => {
            let lead = session.stages.first().ok_or(Failure::NoStage)?;
            let steps = beamer::steps(&query.export.steps, lead.player.steps(query.phase, &query.display))?;
            let mut deck = beamer::Deck::new(theme);
            deck.add_steps(lead.design.name, &lead.player, &stage::request(&[], query), steps);
            (lead.design.id, deck)
        }
    };
    let tex = if format == ExportFormat::Frames { deck.frames() } else { deck.document() };
    Ok(Outcome::file(format!("{}.tex", export::chosen_stem(&query.export.name, id)?), tex))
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
        ExportFormat::Fragment => Kind::Fragment,
        ExportFormat::Slides | ExportFormat::Frames | ExportFormat::LessonSlides => {
            return slides(session, format, theme);
        }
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
        let id = stage.design.id;
        let stem = export::chosen_stem(&session.query.export.name, id)?;
        let stem = if stages.len() > 1 && stem != id { format!("{stem}-{id}") } else { stem.into() };
        let (name, content) = export::documents(&stage.player, &request, kind, theme, &stem)?.swap_remove(0);
        let name = if format == ExportFormat::Png { name.replace(".svg", ".png") } else { name };
        files.push(Download { name, content: content.into() });
    }
    Ok(Outcome::Files { files, caveat: None })
}
