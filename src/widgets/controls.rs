//! Buttons and fields.

use super::icon::icon;
use acscope_engines::Setting;
use acscope_engines::settings::Range;
use web_sys::{FileList, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

/// What an input holds when it sends this event.
pub fn value_of(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

pub fn icon_button(path: &'static str, label: &str, onclick: Callback<MouseEvent>) -> Html {
    let label = AttrValue::from(label.to_string());
    html! { <button class="quiet square" title={&label} aria-label={&label} {onclick}>{icon(path)}</button> }
}

/// A button that stays down while it is on.
pub fn toggle(label: &str, on: bool, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="quiet" aria-pressed={on.to_string()} {onclick}>{label}</button> }
}

#[derive(Properties, PartialEq)]
struct SelectProps {
    label: String,
    options: Vec<(String, String)>,
    value: String,
    onchange: Callback<String>,
}

#[component]
fn Select(SelectProps { label, options, value, onchange }: &SelectProps) -> Html {
    let node = use_node_ref();
    let chosen = options.iter().position(|option| option.0 == *value).unwrap_or(0);
    // The `selected` attribute stops counting once the user has chosen, so the property is set.
    let select = node.clone();
    use_effect(move || {
        if let Some(select) = select.cast::<HtmlSelectElement>().filter(|one| one.selected_index() != chosen as i32) {
            select.set_selected_index(chosen as i32);
        }
    });
    let onchange = onchange.reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().value());
    html! {
        <select ref={node} aria-label={label.clone()} {onchange}>
            for (value, label) in options { <option value={value.clone()}>{label}</option> }
        </select>
    }
}

/// One of some (value, label) pairs; the first if `value` is none of them. Only screen readers see its label.
pub fn select<Value: ToString, Label: ToString>(
    label: &str,
    options: impl IntoIterator<Item = (Value, Label)>,
    value: &str,
    onchange: Callback<String>,
) -> Html {
    let options: Vec<_> = options.into_iter().map(|(value, label)| (value.to_string(), label.to_string())).collect();
    html! { <Select label={label.to_string()} {options} value={value.to_string()} {onchange} /> }
}

/// One of some typed values. `word` gives each its value in the document, and its label.
pub fn pick<T: Clone + PartialEq + 'static>(
    label: &str,
    values: impl IntoIterator<Item = T>,
    word: impl Fn(&T) -> (&str, &str),
    chosen: &T,
    onchange: Callback<T>,
) -> Html {
    let values: Vec<T> = values.into_iter().collect();
    let keyed: Vec<(String, T)> = values.iter().map(|value| (word(value).0.into(), value.clone())).collect();
    let onchange =
        onchange.filter_reform(move |key: String| keyed.iter().find(|one| one.0 == key).map(|one| one.1.clone()));
    select(label, values.iter().map(&word), word(chosen).0, Callback::from(move |key| _ = onchange.emit(key)))
}

/// The same with none of them, which is shown as `unset`.
pub fn pick_or_none<T: Clone + PartialEq + 'static>(
    label: &str,
    unset: &'static str,
    values: impl IntoIterator<Item = T>,
    word: impl Fn(&T) -> (&str, &str),
    chosen: Option<T>,
    onchange: Callback<Option<T>>,
) -> Html {
    let values = [None].into_iter().chain(values.into_iter().map(Some));
    pick(label, values, |value| value.as_ref().map_or(("", unset), &word), &chosen, onchange)
}

/// A choice among words, each shown as `shown` has it. A value that is none of them is offered too.
pub fn one_of(label: &str, words: &[&str], shown: fn(&str) -> String, value: &str, onchange: Callback<String>) -> Html {
    let stray = (!words.contains(&value)).then_some(value);
    select(label, words.iter().copied().chain(stray).map(|word| (word, shown(word))), value, onchange)
}

/// A control with its label before it.
pub fn field(label: &str, help: &str, control: Html) -> Html {
    html! { <label class="field" title={(!help.is_empty()).then(|| help.to_string())}><span>{label}</span>{control}</label> }
}

/// A field for one line of text.
pub fn text_field(label: &str, placeholder: &'static str, value: &str, onchange: Callback<String>) -> Html {
    let oninput = onchange.reform(|event: InputEvent| value_of(&event));
    field(
        label,
        "",
        html! { <input type="text" spellcheck="false" {placeholder} value={value.to_string()} {oninput} /> },
    )
}

pub fn checkbox(label: &str, checked: bool, onchange: Callback<bool>) -> Html {
    let onchange = onchange.reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().checked());
    html! { <label class="check"><input type="checkbox" {checked} {onchange} /><span>{label}</span></label> }
}

pub fn file_button(label: &str, id: &'static str, multiple: bool, onpick: Callback<Option<FileList>>) -> Html {
    let onchange = Callback::from(move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        onpick.emit(input.files());
        // Otherwise picking the same file again would be no change.
        input.set_value("");
    });
    html! { <label class="button quiet">{label}<input type="file" class="unseen" data-testid={id} {multiple} {onchange} /></label> }
}

/// The control that a setting's range calls for.
pub fn setting(setting: &Setting, value: &str, onchange: Callback<String>) -> Html {
    let oninput = onchange.reform(|event: InputEvent| value_of(&event));
    let text = AttrValue::from(value.to_string());
    let invalid = setting.check(value).is_err().to_string();
    let name = setting.name;
    let control = match setting.range {
        Range::Choice(words) => one_of(setting.label, words, str::to_string, value, onchange),
        Range::Fraction => html! {
            <><input type="range" {name} min="0" max="1" step="0.01" value={&text} {oninput} /><output>{value}</output></>
        },
        Range::Count { min, max, or: None } => html! {
            <input type="number" {name} min={min.to_string()} max={max.to_string()} value={text} aria-invalid={invalid} {oninput} />
        },
        _ => {
            html! { <input type="text" {name} value={text} placeholder={setting.expected()} aria-invalid={invalid} {oninput} /> }
        }
    };
    let range = if matches!(setting.range, Range::Choice(_)) {
        String::new()
    } else {
        format!(" It is {}.", setting.expected())
    };
    field(setting.label, &format!("{}{range}", setting.help), control)
}
