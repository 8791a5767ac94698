//! The Share menu: links, the workspace file, and exports of the stage where there is one.

use crate::browser::address::with_fragment;
use crate::browser::uploads::{self, Purpose};
use crate::browser::{self, downloads, workspace};
use crate::state::learn::LearnPage;
use crate::state::{Action, Store, link};
use crate::widgets::controls::{file_button, text_field};
use crate::widgets::menu::{Menu, heading, item};
use crate::worker::protocol::{Command, ExportChoices, ExportFormat};
use acscope_figures::export::svg::escape;
use acscope_figures::palette::Theme;
use acscope_figures::words::capitalised;
use yew::prelude::*;

/// A heading, then each format with its label.
const EXPORTS: &[(&str, &[(ExportFormat, &str)])] = &[
    (
        "This step",
        &[
            (ExportFormat::Svg, "Picture as SVG"),
            (ExportFormat::Png, "Picture as PNG"),
            (ExportFormat::Tikz, "Picture as TikZ"),
            (ExportFormat::Fragment, "TikZ for \\input"),
            (ExportFormat::Dot, "Graph as DOT"),
        ],
    ),
    ("The whole run", &[(ExportFormat::Animation, "Animated SVG")]),
    ("The open table", &[(ExportFormat::Csv, "CSV"), (ExportFormat::Latex, "LaTeX")]),
];

fn copies(store: &Store, what: &'static str, text: fn(&Store) -> String) -> Callback<MouseEvent> {
    let store = store.clone();
    Callback::from(move |_| match link::can_hold(store.setup()) {
        Ok(()) => browser::copy_link(text(&store), what, store.dispatch.clone()),
        Err(cause) => {
            store.dispatch.emit(Action::Notify(capitalised(&format!("{cause}. Save a workspace file instead."))));
        }
    })
}

fn embed_code(store: &Store) -> String {
    let address = escape(&with_fragment(&store.fragment(true)));
    format!(
        "<iframe src=\"{address}\" title=\"acscope\" width=\"860\" height=\"600\" style=\"border:0;max-width:100%\"></iframe>"
    )
}

fn exports(store: &Store) -> Html {
    let dark = store.theme == Theme::Dark;
    let export = |&(format, label): &(ExportFormat, &str)| item(label, store.sends(Command::Export { format, dark }));
    let choices = &store.export;
    let edits = |edit: fn(ExportChoices, String) -> ExportChoices| {
        let choices = choices.clone();
        store.maps(move |value| Action::ExportChoices(edit(choices.clone(), value)))
    };
    html! {
        <>
            <section>
                {heading("Files of the stage")}
                {text_field("Name", store.setup().design.id, &choices.name, edits(|choices, name| ExportChoices { name, ..choices }))}
            </section>
            <>for (title, formats) in EXPORTS { <section>{heading(title)}{for formats.iter().map(export)}</section> }</>
            <section>
                {heading("Slides")}
                {text_field("Steps", "all, or such as 3-8", &choices.steps, edits(|choices, steps| ExportChoices { steps, ..choices }))}
                {export(&(ExportFormat::Slides, "These steps for Beamer"))}
                {export(&(ExportFormat::Frames, "Only their frames, for \\input"))}
                if let Some(LearnPage::Lesson(_)) = store.work().learn_page() { {export(&(ExportFormat::LessonSlides, "This lesson for Beamer"))} }
            </section>
            if store.setup().design.has_circuit {
                <section>{heading("Hardware")}{item("VHDL and memory images", store.sends(Command::Circuit))}</section>
            }
        </>
    }
}

pub fn menu(store: &Store) -> Html {
    let saved = store.clone();
    let save = Callback::from(move |_| match workspace::to_file(&saved.shared_work()) {
        Ok(file) => downloads::deliver(&format!("workspace{}", workspace::EXTENSION), &file, &saved.dispatch),
        Err(_) => saved.dispatch.emit(Action::Notify("The browser has no room for the workspace file.".into())),
    });
    let dispatch = store.dispatch.clone();
    let open = Callback::from(move |list| uploads::take(uploads::uploads(list), Purpose::Workspace, dispatch.clone()));
    // In homework, a table would be the answer.
    let has_stage = store.job().is_none() && store.sitting().is_none();
    let copy = if has_stage { "Copy a link to this step" } else { "Copy a link to this page" };
    html! {
        <Menu label="Share">
            <div class={has_stage.then_some("columns")}>
                <section>
                    {heading("Link and workspace")}
                    {item(copy, copies(store, "The link", |store| with_fragment(&store.fragment(false))))}
                    {item("Copy code to embed it", copies(store, "The code", embed_code))}
                    {item("Save a workspace file", save)}
                    {file_button("Open a workspace file", "workspace-file", false, open)}
                </section>
                if has_stage { {exports(store)} }
            </div>
        </Menu>
    }
}
