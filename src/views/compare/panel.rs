//! The panel of a tab that answers in sections: its parts along the top, then one part's controls and findings.

use super::blocks;
use crate::state::{Action, Store};
use crate::views::inputs::error;
use crate::widgets::splitter::{Pane, Splitter};
use crate::worker::protocol::Failure;
use acscope_engines::alphabet::ALPHABET;
use acscope_engines::selection::WORDS;
use acscope_figures::section::Section;
use acscope_figures::words::capitalised;
use std::rc::Rc;
use yew::prelude::*;

pub struct SectionPanel<'a> {
    /// The tab's title.
    pub name: &'static str,
    pub navigation: Html,
    /// The id of the part in sight.
    pub part: &'static str,
    pub title: &'static str,
    pub controls: Html,
    /// The worker's last word, which may be of another part.
    pub section: Option<&'a Result<Rc<Section>, Failure>>,
    /// Findings that are not the worker's. They follow its section.
    pub more: Html,
}

impl SectionPanel<'_> {
    pub fn view(self, store: &Store) -> Html {
        let Self { name, navigation, part, title, controls, section, more } = self;
        let body = match (&store.results.rules, section) {
            (Err(failure), _) | (_, Some(Err(failure))) => error(failure),
            (_, Some(Ok(section))) if section.id == part => html! { <>{blocks::section(store, section)}{more}</> },
            _ => Html::default(),
        };
        let scope = section.and_then(|section| section.as_ref().ok()).map(|section| capitalised(&section.scope));
        let is_stale = store.results.section_serial != store.serial && store.results.rules.is_ok();
        let is_on_bytes =
            [ALPHABET, WORDS].iter().all(|setting| store.setup().settings.word(setting) == setting.default);
        html! {
            <>
            <Splitter pane={Pane::Inputs} />
            <section class="panel compare" aria-label={name}>
                <div class="parts">{navigation}</div>
                <div class="answer" key={part} data-testid="answer" role="group" aria-label={title} tabindex="0">
                    <div class="title"><h2>{title}</h2><span class="remark" data-testid="scope">{scope}</span></div>
                    {controls}
                    if !is_on_bytes { <p class="remark">{"This tab counts bytes and all matches, whatever alphabet and words are chosen for the designs' tabs."}</p> }
                    if let Some(reason) = &store.stopped {
                        <p class="problem warning" role="alert">{reason.to_string()}{" "}<button class="link" onclick={store.sends(Action::Resume)}>{"Go on"}</button></p>
                    }
                    <div class={classes!("findings", part, is_stale.then_some("stale"))}>{body}</div>
                </div>
            </section>
            </>
        }
    }
}
