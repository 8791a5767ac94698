//! Exercises on paper: one HTML file, with the key on pages of its own.

use crate::exercise::{Blank, Exercise, Form, Kind};
use acscope_figures::DisplayOptions;
use acscope_figures::export::svg::{self, escape};
use acscope_figures::palette::Theme;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

const STYLE: &str = "body{max-width:46rem;margin:2rem auto;padding:0 1rem;font:11pt/1.45 Inter,system-ui,sans-serif;color:#111}\
    section{break-inside:avoid;margin-bottom:1.6rem}h2{margin-bottom:.2rem;font-size:1.1rem}p{margin:.3rem 0}\
    img{display:block;max-width:100%;height:auto;margin:auto}code{padding:0 .3em;background:#eee}\
    table{margin:.5rem 0;border-collapse:collapse}td,th{padding:.1rem .7rem;border:1px solid #999;text-align:center}\
    ul{margin:.4rem 0;padding:0;list-style:none}.blanks li{margin:.6rem 0}\
    .line{display:inline-block;width:9rem;border-bottom:1px solid}.key{break-before:page}";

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
    let staging = display
        .iter()
        .fold(exercise.before.clone(), |staging, (name, value)| staging.with(&format!("view.{name}"), value));
    let (player, mut request) = staging.run().expect("an exercise's input is sound");
    // On paper, the keywords or the given table say all that the other views would.
    if staging.get("design") != acscope_engines::classic::DESIGN.id {
        return String::new();
    }
    request.width = 720.0;
    request.tape_width = 720.0;
    request.height = 270.0;
    let mut frame = player.draw(&request);
    if staging.get("text").is_empty() {
        frame.tape = Default::default();
    }
    // As an image, a picture is out of reach of the worksheet's styles.
    let document = svg::document(&frame, Theme::Light);
    format!(
        "<img alt=\"The automaton\" src=\"data:image/svg+xml,{}\">",
        utf8_percent_encode(&document, NON_ALPHANUMERIC)
    )
}

/// A worksheet with an exercise of each of these kinds. They are those that the page gives for the same seed.
pub fn worksheet<'a>(kinds: impl IntoIterator<Item = &'a Kind>, seed: u32, display: &DisplayOptions) -> String {
    let mut questions = String::new();
    let mut key = String::new();
    for (number, kind) in (1..).zip(kinds) {
        let exercise = kind.make(seed, display);
        let heading = format!("<h2>{number}. {}</h2>", kind.title);
        let words: Vec<String> =
            exercise.before.get("keywords").lines().map(|word| format!("<code>{}</code>", escape(word))).collect();
        let row = |cells: &Vec<String>| {
            format!("<tr><td>{}</tr>", cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join("<td>"))
        };
        questions += &format!(
            "<section>{heading}<p>Keywords: {}</p><p>{}</p>{}<table>{}</table><ul class=blanks>{}</ul></section>\n",
            words.join(" "),
            escape(&exercise.prompt),
            picture(&exercise, display),
            exercise.given.iter().map(row).collect::<String>(),
            exercise.blanks.iter().map(blank).collect::<String>(),
        );
        let answers = exercise.blanks.iter().map(|blank| {
            let reason = blank.mark(&blank.right).reason;
            format!("<li>{}: <b>{}</b>. {}</li>", escape(&blank.label), escape(&blank.key()), escape(&reason))
        });
        key += &format!("<section>{heading}<ul>{}</ul></section>\n", answers.collect::<String>());
    }
    format!(
        "<!doctype html>\n<html lang=en><meta charset=utf-8><title>String matching: worksheet {seed}</title>\
         <style>{STYLE}</style>\n<h1>String matching: worksheet {seed}</h1><p>Name: <span class=line></span></p>\n\
         {questions}<h1 class=key>Key to worksheet {seed}</h1>\n{key}</html>\n"
    )
}
