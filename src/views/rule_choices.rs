//! The choices that make the rule set differ from what is in the editor. Each is in sight, and a click clears it.

use super::inputs::error;
use crate::state::Store;
use crate::state::change::SetupChange;
use crate::state::form::FilterField;
use crate::state::setup::Setup;
use crate::widgets::icon::{self, icon};
use acscope_engines::print::counted;
use acscope_input::Options;
use yew::prelude::*;

fn filter_label(field: FilterField, value: &str) -> String {
    match field {
        FilterField::SwitchedOff => {
            format!("{} switched off", counted(value.split(',').flat_map(str::split_whitespace).count(), "rule"))
        }
        FilterField::LengthCap => format!("Cut to {value} bytes"),
        _ => format!("{}: {value}", field.choice().label),
    }
}

/// Each choice in words, with the change that clears it.
fn choices(setup: &Setup) -> Vec<(String, SetupChange)> {
    let options = &setup.rules.options;
    let default = Options::default();
    let reading = [
        options.format.map(|format| (format!("Read as {}", format.label()), SetupChange::Format(None))),
        options.column.as_ref().map(|column| (format!("Column {column}"), SetupChange::Column(None))),
        options.dialect.map(|dialect| (format!("{} dialect", dialect.label()), SetupChange::Dialect(None))),
        (options.select != default.select)
            .then(|| (format!("Only {}", options.select.label()), SetupChange::Select(default.select))),
        options.nocase.then(|| ("Letter case ignored".into(), SetupChange::IgnoreCase(false))),
        options.include_disabled.then(|| ("With # rules".into(), SetupChange::IncludeDisabled(false))),
        (!options.files_off.is_empty())
            .then(|| (format!("{} off", counted(options.files_off.len(), "file")), SetupChange::FilesOff(Vec::new()))),
    ];
    let filters = setup
        .filter
        .iter()
        .map(|(field, value)| (filter_label(field, value), SetupChange::Filter(field, String::new())));
    reading.into_iter().flatten().chain(filters).collect()
}

pub fn rule_choices(store: &Store) -> Html {
    let choices = choices(store.setup());
    if choices.is_empty() {
        return Html::default();
    }
    let chips = choices.into_iter().map(|(label, clear)| {
        let name = AttrValue::from(format!("Clear: {label}"));
        html! { <button class="chip" title={&name} aria-label={&name} onclick={store.sends(clear)}><span>{label}</span>{icon(icon::CLOSE)}</button> }
    });
    let outcome = store.results.rules.as_ref().map(|report| match &report.filtered {
        Ok(Some(left)) => html! { <p class="remark" data-testid="filtered">{"In use: "}{left}</p> },
        Ok(None) => Html::default(),
        Err(failure) => error(failure),
    });
    html! { <><div class="chips" data-testid="rule-choices">{for chips}</div>{outcome.ok()}</> }
}
