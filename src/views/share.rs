//! The Share menu: links, the workspace file and exports.

use crate::browser::address::with_fragment;
use crate::browser::{self, files};
use crate::state::work::Work;
use crate::state::{Action, Store, link, workspace};
use crate::widgets::controls::file_button;
use crate::widgets::menu::{Menu, heading, item};
use crate::worker::protocol::Question;
use acscope_figures::export::svg::escape;
use acscope_figures::palette::Theme;
use yew::prelude::*;

/// A heading, then each format with its label.
const EXPORTS: &[(&str, &[(&str, &str)])] = &[
    (
        "This step",
        &[("svg", "Picture as SVG"), ("png", "Picture as PNG"), ("tikz", "Picture as TikZ"), ("dot", "Graph as DOT")],
    ),
    ("The whole run", &[("animation", "Animated SVG")]),
    ("The open table", &[("csv", "CSV"), ("latex", "LaTeX")]),
];

fn copies(store: &Store, what: &'static str, text: fn(Work) -> String) -> Callback<MouseEvent> {
    let store = store.clone();
    Callback::from(move |_| match link::holds(&store.work) {
        true => browser::copy(text(store.work.clone()), what, store.dispatch.clone()),
        false => store
            .dispatch
            .emit(Action::Tell("This input is too large for a link. Save a workspace file instead.".into())),
    })
}

fn embed_code(mut work: Work) -> String {
    work.showing.embed = true;
    let address = escape(&with_fragment(&link::write(&work, "")));
    format!(
        "<iframe src=\"{address}\" title=\"acscope\" width=\"860\" height=\"600\" style=\"border:0;max-width:100%\"></iframe>"
    )
}

pub fn menu(store: &Store) -> Html {
    let saved = store.clone();
    let dispatch = store.dispatch.clone();
    let dark = store.theme == Theme::Dark;
    let save = Callback::from(move |_| match workspace::to_file(&saved.work) {
        Ok(file) => files::deliver(&format!("workspace{}", workspace::EXTENSION), &file, &saved.dispatch),
        Err(_) => saved.dispatch.emit(Action::Tell("The browser has no room for the workspace file.".into())),
    });
    let open =
        Callback::from(move |list| files::take(files::uploads(list), files::Purpose::Workspace, dispatch.clone()));
    let export = |&(format, label): &(&str, &str)| {
        item(label, store.does(Action::Ask(Question::Export { format: format.into(), dark })))
    };
    html! {
        <Menu label="Share">
            <div class="columns">
                <section>
                    {heading("Link and workspace")}
                    {item("Copy a link to this step", copies(store, "The link", |work| with_fragment(&link::write(&work, ""))))}
                    {item("Copy code to embed it", copies(store, "The code", embed_code))}
                    {item("Save a workspace file", save)}
                    {file_button("Open a workspace file", "workspace-file", false, open)}
                </section>
                for (title, formats) in EXPORTS { <section>{heading(title)}{for formats.iter().map(export)}</section> }
                if acscope_hardware::supports(store.work.showing.design) {
                    <section>{heading("Hardware")}{export(&("vhdl", "VHDL and memory images"))}</section>
                }
            </div>
        </Menu>
    }
}
