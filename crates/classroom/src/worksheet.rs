//! Exercises on paper, as HTML files to print.

use crate::exercise::{Blank, Exercise, Form, Kind};
use crate::homework::{Student, Variants};
use acscope_figures::DisplayOptions;
use acscope_figures::export::svg::{self, escape};
use acscope_figures::export::{roomy, still};
use acscope_figures::font::embedded_css;
use acscope_figures::palette::Theme;
use acscope_figures::words::capitalised;

const STYLE: &str = "body{max-width:46rem;margin:2rem auto;padding:0 1rem;font:11pt/1.45 Inter,system-ui,sans-serif;color:#111}\
    section{break-inside:avoid;margin-bottom:1.6rem}h2{margin-bottom:.2rem;font-size:1.1rem}p{margin:.3rem 0}\
    section>svg{display:block;max-width:100%;height:auto;margin:auto}code{padding:0 .3em;background:#eee}\
    table{margin:.5rem 0;border-collapse:collapse}td,th{padding:.1rem .7rem;border:1px solid #999;text-align:center}\
    ul{margin:.4rem 0;padding:0;list-style:none}.blanks{display:flex;flex-wrap:wrap;gap:0 4%}.blanks li{min-width:48%;margin:.4rem 0}\
    .line{display:inline-block;width:9rem;border-bottom:1px solid}article+article{break-before:page}";

fn blank(blank: &Blank) -> String {
    let boxes = |words: Vec<&String>| words.iter().map(|word| format!("&emsp;☐ {}", escape(word))).collect();
    let room: String = match &blank.form {
        Form::Any(words) => boxes(words.iter().collect()),
        Form::One(options) if options.len() <= 4 => boxes(options.iter().map(|option| &option.1).collect()),
        _ => " <span class=line></span>".into(),
    };
    format!("<li>{}:{room}</li>", escape(&blank.label))
}

fn picture(exercise: &Exercise, display: &DisplayOptions) -> String {
    let staging = exercise.staging_in(display);
    let (player, mut request) = staging.run().expect("an exercise's input is sound");
    // On paper, the keywords or the given table say all that the other views would.
    if staging.get("design") != acscope_engines::classic::DESIGN.id {
        return String::new();
    }
    request.width = 720.0;
    request.tape_width = 720.0;
    request.height = if staging.get("keywords").contains('\n') { 250.0 } else { 200.0 };
    svg::inline(&still(&player, &roomy(&player, &request, 4.0)), Theme::Light)
}

fn question(exercise: &Exercise, display: &DisplayOptions) -> String {
    let words: Vec<String> =
        exercise.before.get("keywords").lines().map(|word| format!("<code>{}</code>", escape(word))).collect();
    let row = |cells: &Vec<String>| {
        format!("<tr><td>{}</tr>", cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join("<td>"))
    };
    format!(
        "<p>Keywords: {}</p><p>{}</p>{}<table>{}</table><ul class=blanks>{}</ul>",
        words.join(" "),
        escape(&exercise.prompt),
        picture(exercise, display),
        exercise.given.iter().map(row).collect::<String>(),
        exercise.blanks.iter().map(blank).collect::<String>(),
    )
}

fn answers(exercise: &Exercise) -> String {
    let each = exercise.blanks.iter().map(|blank| {
        let reason = blank.mark(&blank.right).reason;
        format!("<li>{}: <b>{}</b>. {}</li>", escape(&blank.label), escape(&blank.key()), escape(&reason))
    });
    format!("<ul>{}</ul>", each.collect::<String>())
}

/// Which of the two files is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Part {
    /// The worksheet, which has no answer in it.
    Questions,
    /// The answers, with their reasons.
    Key,
}

/// One person's exercises.
struct Sheet<'a> {
    /// To follow “Key to”.
    title: &'a str,
    student: Option<&'a Student>,
    exercises: Vec<(&'a Kind, Exercise)>,
    display: &'a DisplayOptions,
}

impl Sheet<'_> {
    fn article(&self, part: Part) -> String {
        let sections = (1..).zip(&self.exercises).map(|(number, (kind, exercise))| {
            let body = if part == Part::Key { answers(exercise) } else { question(exercise, self.display) };
            format!("<section><h2>{number}. {}</h2>{body}</section>\n", kind.title)
        });
        let whose = match (self.student, part) {
            (Some(student), _) => format!("<p>For <code>{}</code></p>", escape(student.id())),
            (None, Part::Questions) => "<p>Name: <span class=line></span></p>".into(),
            (None, Part::Key) => String::new(),
        };
        let heading = escape(&heading(self.title, part));
        format!("<article><h1>{heading}</h1>{whose}\n{}</article>\n", sections.collect::<String>())
    }
}

fn heading(title: &str, part: Part) -> String {
    if part == Part::Key { format!("Key to {title}") } else { capitalised(title) }
}

fn document(title: &str, articles: &str) -> String {
    let fonts = if articles.contains("<svg") { embedded_css() } else { String::new() };
    format!(
        "<!doctype html>\n<html lang=en><meta charset=utf-8><title>{}</title><style>{STYLE}{fonts}</style>\n{articles}</html>\n",
        escape(title)
    )
}

fn of_seed<'a>(
    kinds: impl IntoIterator<Item = &'a Kind>,
    seed: u32,
    display: &DisplayOptions,
    parts: &[Part],
) -> String {
    let title = format!("worksheet {seed}");
    let exercises = kinds.into_iter().map(|kind| (kind, kind.make(seed, display))).collect();
    let sheet = Sheet { title: &title, student: None, exercises, display };
    document(&heading(&title, parts[0]), &parts.iter().map(|&part| sheet.article(part)).collect::<String>())
}

/// A worksheet with an exercise of each of these kinds, and then its key on pages of its own. They are the exercises
/// that the page gives for the same seed.
pub fn worksheet<'a>(kinds: impl IntoIterator<Item = &'a Kind>, seed: u32, display: &DisplayOptions) -> String {
    of_seed(kinds, seed, display, &[Part::Questions, Part::Key])
}

/// One part of [`worksheet`] as a file of its own.
pub fn worksheet_part<'a>(
    kinds: impl IntoIterator<Item = &'a Kind>,
    seed: u32,
    display: &DisplayOptions,
    part: Part,
) -> String {
    of_seed(kinds, seed, display, &[part])
}

/// A homework on paper: each student's variant from a new page, or with no students one variant for all.
pub fn homework(variants: &Variants, students: &[Student], part: Part) -> String {
    let homework = variants.homework();
    let title = homework.title();
    let article = |student: Option<&Student>| {
        let exercises = student.map_or_else(|| variants.common(), |student| variants.of(student));
        let exercises = homework.kinds().iter().copied().zip(exercises).collect();
        Sheet { title: &title, student, exercises, display: homework.display() }.article(part)
    };
    let articles = if students.is_empty() { article(None) } else { students.iter().map(Some).map(article).collect() };
    document(&heading(&title, part), &articles)
}
