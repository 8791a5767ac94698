//! The panel of the text, with how it was read.

use super::inputs::{attachment, error, picker};
use crate::browser::uploads::Purpose;
use crate::state::change::SetupChange;
use crate::state::{InputAction, Store};
use crate::widgets::controls::{checkbox, pick_or_none};
use crate::widgets::editor::Editor;
use crate::worker::protocol::Command;
use acscope_figures::words::capitalised;
use acscope_input::text::{Account, TextFormat};
use yew::prelude::*;

/// What became of a capture's packets, and the choice of how they are scanned.
fn capture(store: &Store, account: &Account) -> Html {
    let unread: usize = account.skipped.iter().filter(|(why, _)| why.may_hide_matches()).map(|(_, count)| count).sum();
    let parts = [("scanned", account.scanned), ("unread", unread), ("empty", account.read - account.scanned - unread)];
    html! {
        <>
            <div class="account" aria-hidden="true">
                for (class, count) in parts { <span {class} style={format!("flex-grow: {count}")} /> }
            </div>
            <p class="remark" data-testid="account">{format!("{account}.")}</p>
            {checkbox("Put TCP streams together", store.setup().text.streams, store.maps(SetupChange::Streams))}
        </>
    }
}

pub fn text(store: &Store) -> Html {
    let input = &store.setup().text;
    let files = attachment(&input.files, store.sends(InputAction::OpenTextFiles(Vec::new())));
    let placeholder = if files.is_some() { "Type here to replace the file" } else { "Text, |hex| or a hex dump" };
    let format = pick_or_none(
        "Format of the text",
        "detect",
        TextFormat::ALL.iter().copied(),
        |format| (format.name(), format.name()),
        input.format,
        store.maps(SetupChange::TextFormat),
    );
    let onedit = store.maps(|(text, extent)| InputAction::EditText(text, extent));
    let report = store.results.text.as_ref();
    html! {
        <section class={classes!("panel", "text-input", files.is_some().then_some("with-file"))}>
            <div class="title">
                <h2>{"Text"}</h2>
                <button class="quiet" data-testid="sample" title="Make a text that holds some of the keywords"
                    onclick={store.sends(Command::Sample { seed: store.serial })}>{"Sample"}</button>
                <button class="quiet" data-testid="sample-capture" title="Make a TCP flow with keywords cut between its packets"
                    onclick={store.sends(Command::SampleCapture { seed: store.serial })}>{"Flow"}</button>
                {picker(store, "Open", "text-file", Purpose::Text)}
            </div>
            {files}
            <Editor id="text" label="Text to scan" {placeholder} text={&input.typed} {onedit} />
            <div class="reading">
                {report.map_or_else(error, |report| html! {
                    <p class="remark" data-testid="text-summary">{capitalised(&report.summary)}</p>
                })}
                {format}
            </div>
            if let Some(account) = report.ok().and_then(|report| report.account.as_ref()) { {capture(store, account)} }
            <>for warning in report.iter().flat_map(|report| &report.warnings) { <p class="problem warning">{capitalised(warning)}</p> }</>
        </section>
    }
}
