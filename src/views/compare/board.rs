//! The panel of a tab that answers in sections: its parts along the top, then one part's controls and findings.

use super::blocks;
use crate::state::{Action, Store};
use crate::views::inputs::refusal;
use acscope_compare::Section;
use acscope_figures::words::capitalised;
use yew::prelude::*;

pub struct Board<'a> {
    /// The tab's title.
    pub name: &'static str,
    pub navigation: Html,
    /// The id of the part in sight.
    pub part: &'static str,
    pub title: &'static str,
    pub controls: Html,
    /// The worker's last word, which may be of another part.
    pub found: Option<&'a Result<Section, String>>,
    /// Findings that are not the worker's. They follow its section.
    pub more: Html,
}

pub fn board(store: &Store, Board { name, navigation, part, title, controls, found, more }: Board) -> Html {
    let body = match (&store.results.keywords, found) {
        (Err(cause), _) | (_, Some(Err(cause))) => refusal(cause),
        (_, Some(Ok(section))) if section.id == part => html! { <>{blocks::section(store, section)}{more}</> },
        _ => Html::default(),
    };
    let scope = found.and_then(|found| found.as_ref().ok()).map(|section| capitalised(&section.scope));
    let stale = store.results.findings_serial != store.serial && store.results.keywords.is_ok();
    html! {
        <section class="panel compare" aria-label={name}>
            <div class="parts">{navigation}</div>
            <div class="answer" key={part} data-testid="answer" role="group" aria-label={title} tabindex="0">
                <div class="title"><h2>{title}</h2><span class="remark" data-testid="scope">{scope}</span></div>
                {controls}
                if let Some(reason) = &store.halted {
                    <p class="problem warning" role="alert">{reason}{" "}<button class="link" onclick={store.does(Action::Resume)}>{"Go on"}</button></p>
                }
                <div class={classes!("findings", part, stale.then_some("stale"))}>{body}</div>
            </div>
        </section>
    }
}
