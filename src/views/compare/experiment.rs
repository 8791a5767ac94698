//! The controls of a sweep and of a grouping of one's own.

use super::controls::{select_field, text_field};
use crate::browser::{uploads, workspace};
use crate::catalog::Design;
use crate::state::change::Change;
use crate::state::form::CompareField;
use crate::state::{Action, Store};
use crate::widgets::controls::file_button;
use acscope_compare::EXPERIMENT_POINTS;
use acscope_figures::export::file_stem;
use acscope_input::limits::RULE_BYTES;
use acscope_input::to_utf8;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

/// The figures that can be plotted are the columns of the worker's table, less the settings.
fn figures(store: &Store) -> Vec<(String, String)> {
    let section = store.results.comparison.as_ref().and_then(|section| section.as_ref().ok());
    let table = section.and_then(|section| section.tables().find(|table| table.id == EXPERIMENT_POINTS));
    let columns =
        table.into_iter().flat_map(|table| &table.columns).filter(|name| crate::catalog::setting(name).is_none());
    columns.map(|name| (file_stem(name), name.clone())).collect()
}

pub fn sweep(store: &Store) -> Html {
    let form = &store.work().compare.form;
    let sets = |field| store.maps(move |value| Change::CompareField(field, value));
    let choose = |field: CompareField, unset: &str, mut options: Vec<(String, String)>| {
        let value = form.get(field);
        if !value.is_empty() && options.iter().all(|option| option.0 != value) {
            options.push((value.into(), value.into()));
        }
        options.insert(0, (String::new(), unset.into()));
        select_field(field.choice(), options, value, sets(field))
    };
    let designs = Design::comparable().filter(|design| !design.settings.is_empty());
    let designs = designs.map(|design| (design.id.into(), design.name.into())).collect();
    let vary = CompareField::Vary;
    html! {
        <>
            <div class="whole-line">{text_field(vary.choice(), form.get(vary), "", sets(vary))}</div>
            <p class="remark whole-line">{vary.choice().help}{"."}</p>
            {choose(CompareField::Design, "whichever has them", designs)}
            {choose(CompareField::Plot, "the usual figures", figures(store))}
        </>
    }
}

pub fn grouping(store: &Store) -> Html {
    let dispatch = store.dispatch.clone();
    let onpick = Callback::from(move |list| {
        let Some(file) = uploads::uploads(list).pop() else { return };
        let dispatch = dispatch.clone();
        spawn_local(async move {
            let bytes =
                if file.blob.size() <= RULE_BYTES as f64 { workspace::bytes_of(&file.blob).await.ok() } else { None };
            dispatch.emit(match bytes.filter(|bytes| !bytes.trim_ascii().is_empty()) {
                Some(bytes) => {
                    Change::CompareField(CompareField::Groups, String::from_utf8_lossy(&to_utf8(&bytes)).into()).into()
                }
                None => Action::Notify(format!("{} is empty, too large or cannot be read.", file.name)),
            });
        });
    });
    file_button("Open a grouping", "groups-file", false, onpick)
}
