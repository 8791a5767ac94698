//! The budget, the filters and the settings.

use super::part_button;
use crate::browser::uploads::Purpose;
use crate::catalog::Design;
use crate::state::Store;
use crate::state::change::{Change, SetupChange};
use crate::state::compare::Part;
use crate::state::form::{CompareField, FilterField};
use crate::views::explorer::{options, settings};
use crate::views::inputs;
use crate::widgets::controls::{field, select, value_of};
use acscope_compare::{Choice, Question, SENSOR_LAYOUTS, Section};
use acscope_engines::Setting;
use acscope_engines::device::DEVICES;
use acscope_engines::print::grouped;
use yew::prelude::*;

/// They change how a scan is shown, and no figure here.
const NO_COST: [&str; 2] = ["form", "clock"];
/// Each field of the budget, and what leaving it empty means if it has no default.
const BUDGET: [(CompareField, &str); 5] = [
    (CompareField::Ram, ""),
    (CompareField::Cam, "from the RAM"),
    (CompareField::CamWeight, ""),
    (CompareField::BlockSize, "no blocks"),
    (CompareField::BlockCount, "any"),
];
/// Copied at compile time, as the catalog is.
const SENSOR_LAYOUT_IDS: [&str; SENSOR_LAYOUTS.len()] = {
    let mut ids = [""; SENSOR_LAYOUTS.len()];
    let mut index = 0;
    while index < ids.len() {
        ids[index] = SENSOR_LAYOUTS[index].id;
        index += 1;
    }
    ids
};

pub(super) fn text_field(choice: &Choice, value: &str, unset: &'static str, onchange: Callback<String>) -> Html {
    let oninput = onchange.reform(|event: InputEvent| value_of(&event));
    let placeholder = if choice.default.is_empty() { unset } else { choice.default };
    let id = format!("compare-{}", choice.name);
    let input = html! { <input type="text" data-testid={id} value={value.to_string()} {placeholder} autocomplete="off" {oninput} /> };
    field(choice.label, &format!("{}.", choice.help), input)
}

pub(super) fn select_field(
    choice: &Choice,
    options: Vec<(String, String)>,
    value: &str,
    onchange: Callback<String>,
) -> Html {
    field(choice.label, &format!("{}.", choice.help), select(choice.label, options, value, onchange))
}

fn sweep_label(part: Part) -> &'static str {
    match part {
        Part::Sweep(design) => design.name,
        Part::Other(Question::Growth) => "Growth",
        Part::Other(Question::Experiment) => "Your own",
        Part::Other(_) => "Length cap",
    }
}

/// The controls above a part's findings.
pub fn of_part(store: &Store, part: Part) -> Html {
    let form = &store.work().compare.form;
    let sets = |field| store.maps(move |value| Change::CompareField(field, value));
    let mut controls = Vec::new();
    if part == Part::Other(Question::Fit) {
        let (field, devices) = (CompareField::Device, DEVICES.map(|device| (device.id.into(), device.name.into())));
        let offered = [(String::new(), "none: a budget of bits".into())].into_iter().chain(devices);
        controls.push(select_field(field.choice(), offered.collect(), form.get(field), sets(field)));
        if form.get(field).is_empty() {
            controls
                .extend(BUDGET.map(|(field, unset)| text_field(field.choice(), form.get(field), unset, sets(field))));
        }
    }
    if part.is_sweep() {
        let sweeps =
            Part::all().filter(|one| one.is_sweep()).map(|one| part_button(store, one, sweep_label(one), one == part));
        controls.push(html! { <div class="sweeps" role="group" aria-label="Sweeps">{for sweeps}</div> });
    }
    match part {
        Part::Other(Question::Experiment) => controls.push(super::experiment::sweep(store)),
        Part::Other(Question::Groups) => controls.push(super::experiment::grouping(store)),
        Part::Other(Question::Frontier) => {
            controls.push(inputs::picker(store, "Open a text or a capture to time on", "text-file", Purpose::Text))
        }
        _ => {}
    }
    if part == Part::Other(Question::Sensor) {
        controls.push(super::sensor::controls(store));
    }
    // A sensor has its own method, so there the choice shows only while it overrides that.
    let overrides = SENSOR_LAYOUT_IDS[1..].contains(&form.get(CompareField::PricedIn));
    if let Part::Other(question @ (Question::Costliest | Question::Sensor | Question::Cap)) = part
        && (question != Question::Sensor || overrides)
    {
        let offered: Vec<Design> = match question {
            Question::Sensor => SENSOR_LAYOUT_IDS.into_iter().filter_map(Design::named).collect(),
            _ => Design::comparable().collect(),
        };
        let designs = offered.iter().map(|design| (design.id.into(), design.name.into())).collect();
        let field = CompareField::PricedIn;
        let chosen = Some(form.get(field)).filter(|id| !id.is_empty()).unwrap_or(field.choice().default);
        controls.push(select_field(field.choice(), designs, chosen, sets(field)));
    }
    if part == Part::Other(Question::Cap) {
        let label = if store.results.is_capture() {
            "Open another capture"
        } else {
            "Open a capture, to see what a cap costs in wake-ups"
        };
        controls.push(inputs::picker(store, label, "text-file", Purpose::Text));
    }
    html! { <div class="choices">{for controls}</div> }
}

pub fn filters(store: &Store, section: Option<&Section>) -> Html {
    let filter = &store.setup().filter;
    let sets = |field| store.maps(move |value| SetupChange::Filter(field, value));
    let has_rules = store.results.rules.as_ref().is_ok_and(|report| report.rules > 0);
    let facets = Section::FILTERS.iter().enumerate().filter_map(|(place, choice)| {
        let field = FilterField::named(choice.name)?;
        let value = filter.get(field);
        let facet = section.map_or(&[][..], |section| &section.facets[place]);
        let mut options: Vec<_> =
            facet.iter().map(|(name, count)| (name.clone(), format!("{name} ({})", grouped(*count)))).collect();
        if !value.is_empty() && facet.iter().all(|(name, _)| name != value) {
            options.push((value.into(), value.into()));
        }
        options.insert(0, (String::new(), "any".into()));
        (options.len() > 1).then(|| select_field(choice, options, value, sets(field)))
    });
    let typed = |field: FilterField, unset| text_field(field.choice(), filter.get(field), unset, sets(field));
    html! {
        <section class="panel settings">
            <div class="title"><h2>{"Filters, for every tab"}</h2></div>
            if has_rules { {options::selection(store, "Contents")} }
            <>{for facets}</>
            {typed(FilterField::LengthCap, "none")}
            if has_rules || !filter.get(FilterField::SwitchedOff).is_empty() { {typed(FilterField::SwitchedOff, "gid:sid, …")} }
        </section>
    }
}

/// The designs' settings, for the parts that follow them.
pub fn settings(store: &Store, part: Part) -> Html {
    if matches!(part, Part::Other(Question::Fit | Question::Sensor | Question::Papers | Question::Blocks)) {
        return Html::default();
    }
    design_settings(store, &NO_COST)
}

/// Every design's settings but the named ones.
pub fn design_settings(store: &Store, left_out: &[&str]) -> Html {
    let mut seen: Vec<&Setting> = Vec::new();
    let groups = Design::comparable().filter_map(|design| {
        let own: Vec<_> =
            design.settings.iter().filter(|one| !left_out.contains(&one.name) && !seen.contains(one)).collect();
        seen.extend(&own);
        let controls = own.iter().map(|one| settings::control(store, one));
        (!own.is_empty()).then(|| html! { <><h3>{design.name}</h3>{for controls}</> })
    });
    html! { <details class="panel settings"><summary>{"The designs' settings"}</summary>{for groups}</details> }
}
