//! The budget, the filters and the settings.

use super::part_button;
use crate::state::Store;
use crate::widgets::controls::{field, select, setting, value_of};
use acscope_compare::choices::{BLOCK, BLOCKS, CAM, CAM_WEIGHT, CAP, OFF, PRICED_IN, RAM};
use acscope_compare::{Choice, Choices, Part, SENSOR_LAYOUTS, Section, Sweep};
use acscope_engines::print::grouped;
use acscope_engines::{Setting, every_design};
use acscope_input::Select;
use yew::prelude::*;

const SWEEPS: [(Sweep, &str); 5] = [
    (Sweep::SplitAc, "Split-AC"),
    (Sweep::PAc, "P-AC"),
    (Sweep::BitSplit, "Bit-split"),
    (Sweep::Growth, "Growth"),
    (Sweep::Cap, "Length cap"),
];
/// They change how a scan is shown, and no figure here.
const NO_COST: [&str; 2] = ["form", "clock"];

fn chosen<'a>(store: &'a Store, choice: &Choice) -> &'a str {
    store.work.showing.choices.get(&choice.parameter()).map_or("", String::as_str)
}

/// `unset` is what leaving it empty means, if it has no default.
fn typed(store: &Store, choice: &Choice, unset: &'static str) -> Html {
    let oninput = store.sets(&choice.parameter()).reform(|event: InputEvent| value_of(&event));
    let placeholder = if choice.default.is_empty() { unset } else { choice.default };
    let id = format!("compare-{}", choice.name);
    let input = html! { <input type="text" data-testid={id} value={chosen(store, choice).to_string()} {placeholder} autocomplete="off" {oninput} /> };
    field(choice.label, &format!("{}.", choice.help), input)
}

fn picked(store: &Store, choice: &Choice, options: Vec<(String, String)>, value: &str) -> Html {
    field(
        choice.label,
        &format!("{}.", choice.help),
        select(choice.label, options, value, store.sets(&choice.parameter())),
    )
}

/// The controls above a part's findings.
pub fn of_part(store: &Store, part: Part, choices: &Choices) -> Html {
    let mut controls = match part {
        Part::Fit => [(RAM, ""), (CAM, "from the RAM"), (CAM_WEIGHT, ""), (BLOCK, "no blocks"), (BLOCKS, "any")]
            .map(|(choice, unset)| typed(store, &choice, unset))
            .to_vec(),
        Part::Sweep(shown) => {
            let sweeps = SWEEPS.map(|(sweep, label)| part_button(store, Part::Sweep(sweep), label, sweep == shown));
            vec![html! { <div class="sweeps" role="group" aria-label="Sweeps">{for sweeps}</div> }]
        }
        _ => Vec::new(),
    };
    if matches!(part, Part::Costliest | Part::Sensor | Part::Sweep(Sweep::Cap)) {
        let offered = if part == Part::Sensor { SENSOR_LAYOUTS.to_vec() } else { every_design().collect() };
        let designs = offered.iter().map(|design| (design.id.into(), design.name.into())).collect();
        controls.push(picked(store, &PRICED_IN, designs, choices.word(&PRICED_IN)));
    }
    html! { <div class="choices">{for controls}</div> }
}

pub fn filters(store: &Store, section: Option<&Section>) -> Html {
    let has_rules = store.results.keywords.as_ref().is_ok_and(|report| report.rules > 0);
    let filters = Section::FILTERS.iter().enumerate().filter_map(|(place, choice)| {
        let value = chosen(store, choice);
        let facet = section.map_or(&[][..], |section| &section.facets[place]);
        let mut options: Vec<_> =
            facet.iter().map(|(name, count)| (name.clone(), format!("{name} ({})", grouped(*count)))).collect();
        if !value.is_empty() && facet.iter().all(|(name, _)| name != value) {
            options.push((value.into(), value.into()));
        }
        options.insert(0, (String::new(), "any".into()));
        (options.len() > 1).then(|| picked(store, choice, options, value))
    });
    let selections = Select::ALL.iter().map(|one| (one.name(), one.label()));
    let selection = select("Contents", selections, store.work.keywords.options.select.name(), store.sets("select"));
    html! {
        <section class="panel settings">
            <div class="title"><h2>{"What is compared"}</h2></div>
            if has_rules { {field("Contents", "Which contents of each rule become keywords.", selection)} }
            <>{for filters}</>
            {typed(store, &CAP, "none")}
            if has_rules || !chosen(store, &OFF).is_empty() { {typed(store, &OFF, "gid:sid, …")} }
        </section>
    }
}

/// The designs' settings, for the parts that follow them.
pub fn settings(store: &Store, part: Part) -> Html {
    if matches!(part, Part::Fit | Part::Sensor | Part::Papers) {
        return Html::default();
    }
    design_settings(store, &NO_COST)
}

/// Every design's settings but the named ones.
pub fn design_settings(store: &Store, left_out: &[&str]) -> Html {
    let mut seen: Vec<&Setting> = Vec::new();
    let groups = every_design().filter_map(|design| {
        let own: Vec<_> =
            design.settings.iter().filter(|one| !left_out.contains(&one.name) && !seen.contains(one)).collect();
        seen.extend(&own);
        let controls = own.iter().map(|one| setting(one, store.work.showing.settings.word(one), store.sets(one.name)));
        (!own.is_empty()).then(|| html! { <><h3>{design.name}</h3>{for controls}</> })
    });
    html! { <details class="panel settings"><summary>{"The designs' settings"}</summary>{for groups}</details> }
}
