//! What only the sensor's question has: its options, one more rule, its own summary, and the chosen automaton.

use super::table::SortedTable;
use crate::browser::uploads::Purpose;
use crate::state::change::{Change, SetupChange};
use crate::state::form::CompareField;
use crate::state::work::{Document, Work};
use crate::state::{InputAction, Store, examples};
use crate::views::inputs::picker;
use crate::widgets::controls::{field, pick_or_none, select, value_of};
use acscope_figures::section::{Deed, Table};
use acscope_input::{Dialect, config};
use acscope_sensor::{SensorOption, dialect_of, options_of};
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};
use yew::prelude::*;

/// The options that are in sight; the rest are folded.
const MAIN_OPTIONS: usize = 3;
const EXAMPLE_RULE: &str = r#"alert tcp any any -> any 80 (content:"/login"; sid:1;)"#;

/// The `NAME=VALUE` pairs of the options field, as they were typed.
#[derive(Clone, PartialEq)]
struct Pairs(String);

impl Pairs {
    fn each(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.split(';').map(|pair| (pair.split('=').next().unwrap_or(pair).trim(), pair))
    }

    fn value(&self, name: &str) -> &str {
        self.each()
            .find(|(other, _)| *other == name)
            .and_then(|(_, pair)| pair.split_once('='))
            .map_or("", |pair| pair.1)
    }

    /// The options of either sensor, or else all other pairs.
    fn part(&self, options: bool, left_out: Option<&str>) -> Vec<&str> {
        let is_option =
            |name| [Dialect::Snort3, Dialect::Suricata].into_iter().flat_map(options_of).any(|one| one.name() == name);
        self.each()
            .filter(|(name, _)| is_option(*name) == options && Some(*name) != left_out)
            .map(|(_, pair)| pair)
            .collect()
    }

    fn variables(&self) -> String {
        self.part(false, None).join(";")
    }

    /// With one option set, or unset by an empty value, and these variables.
    fn with(&self, name: &str, value: &str, variables: &str) -> String {
        let own = format!("{name}={value}");
        let added = [(!value.is_empty()).then_some(own.as_str()), (!variables.is_empty()).then_some(variables)];
        self.part(true, Some(name)).into_iter().chain(added.into_iter().flatten()).collect::<Vec<_>>().join(";")
    }
}

fn text_input(id: String, value: &str, placeholder: &str, onchange: Callback<String>) -> Html {
    let oninput = onchange.reform(|event: InputEvent| value_of(&event));
    html! {
        <input type="text" data-testid={id} value={value.to_string()} placeholder={placeholder.to_string()}
            autocomplete="off" spellcheck="false" {oninput} />
    }
}

/// `is_configured` says that a file may give the option another value than the stock one.
fn option_field(store: &Store, pairs: &Pairs, option: &'static SensorOption, is_configured: bool) -> Html {
    let name = option.name();
    let before = pairs.clone();
    let onchange = store.maps(move |value: String| {
        Change::CompareField(CompareField::SensorOptions, before.with(name, &value, &before.variables()))
    });
    let unset = if is_configured { "as configured" } else { option.default };
    let control = match option.choices {
        [] => text_input(format!("sensor-{name}"), pairs.value(name), unset, onchange),
        choices => {
            let others = choices.iter().filter(|&&choice| choice != unset || choice == pairs.value(name));
            select(
                name,
                [("", unset)].into_iter().chain(others.map(|&choice| (choice, choice))),
                pairs.value(name),
                onchange,
            )
        }
    };
    field(name, option.about, control)
}

/// For a visitor who has no rules at hand.
fn example_button(store: &Store) -> Html {
    let mut setup = examples::setup(store.setup().design, &examples::GENERAL[0]);
    setup.rules.options.dialect = Some(Dialect::Suricata);
    let work = Work { setup, ..store.work().clone() };
    let document = Document { id: String::new(), revision: String::new(), own: false, work };
    html! { <button onclick={store.sends(InputAction::Open(Box::new(document)))}>{"Try a small rule set"}</button> }
}

pub fn dialect_field(store: &Store) -> Html {
    let (dialects, chosen) = (Dialect::ALL.iter().copied(), store.setup().rules.options.dialect);
    let sensor = pick_or_none(
        "Sensor",
        "detect",
        dialects,
        |one| (one.name(), one.label()),
        chosen,
        store.maps(SetupChange::Dialect),
    );
    field("Sensor", "Whose rule language it is.", sensor)
}

/// All of the sensor's settings that have no control of their own.
pub fn variables_field(store: &Store, example: &str) -> Html {
    let pairs = Pairs(store.work().compare.form.get(CompareField::SensorOptions).into());
    let typed = pairs.variables();
    let onchange =
        store.maps(move |typed: String| Change::CompareField(CompareField::SensorOptions, pairs.with("", "", &typed)));
    field("Variables", "NAME=VALUE, with ; between.", text_input("sensor-variables".into(), &typed, example, onchange))
}

pub fn controls(store: &Store) -> Html {
    let files = store.results.rules.as_ref().map_or(&[][..], |report| &report.files);
    let Some(dialect) = dialect_of(files) else { return example_button(store) };
    let form = &store.work().compare.form;
    let pairs = Pairs(form.get(CompareField::SensorOptions).into());
    let is_configured = files.iter().any(|file| file.on && config::dialect_of(&file.name).is_some());
    let mut options = options_of(dialect).iter().map(|option| option_field(store, &pairs, option, is_configured));
    let main: Html = options.by_ref().take(MAIN_OPTIONS).collect();

    let add = CompareField::AddRule;
    let rule = text_input(
        "compare-add".into(),
        form.get(add),
        EXAMPLE_RULE,
        store.maps(move |typed| Change::CompareField(add, typed)),
    );
    let file = if dialect == Dialect::Suricata { "Add suricata.yaml" } else { "Add snort.lua" };
    html! {
        <>
            {dialect_field(store)}
            {main}
            {picker(store, file, "sensor-configuration", Purpose::MoreRules)}
            <div class="whole-line">{field(add.choice().label, add.choice().help, rule)}</div>
            <details class="whole-line">
                <summary>{"More options and variables"}</summary>
                <div class="choices">
                    <>{for options}</>
                    <div class="whole-line">{variables_field(store, "HTTP_PORTS=[80,8080]; …")}</div>
                </div>
            </details>
        </>
    }
}

/// As plain text, so that it can be copied and laid beside a log.
pub fn summary(table: &Table) -> Html {
    let lines: Vec<&str> = table.rows.iter().flat_map(|row| &row.cells).map(|cell| cell.text.as_str()).collect();
    let class = classes!("log", lines.iter().any(|line| line.contains("total memory")).then_some("ends-in-memory"));
    html! {
        <div class="figures-table">
            <h3>{&table.title}</h3>
            <pre {class} data-testid="sensor-summary" role="group" aria-label={table.title.clone()} tabindex="0">{lines.join("\n")}</pre>
            if table.omitted > 0 { <span class="remark">{"A report has the rest."}</span> }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub table: Table,
    pub onpress: Callback<Deed>,
}

/// The chosen automaton's rules. They come into sight, since the click that chose it may have been far from them.
#[component]
pub fn AutomatonRules(Props { table, onpress }: &Props) -> Html {
    let holder = use_node_ref();
    // The title goes on with figures, which change as an option is typed.
    let name = table.title.rsplit_once(": ").map(|(name, _)| name.to_string());
    use_effect_with((name, holder.clone()), |(_, holder)| {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        holder.cast::<Element>().inspect(|holder| holder.scroll_into_view_with_scroll_into_view_options(&options));
    });
    html! { <div ref={holder} class="automaton"><SortedTable table={table.clone()} {onpress} /></div> }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn setting_one_option_keeps_the_others_and_the_variables_as_typed() {
        let pairs = Pairs("mpm-algo=ac-ks;A_PORTS=1; ;max_pattern_len=2".into());
        assert_eq!((pairs.value("max_pattern_len"), pairs.variables()), ("2", "A_PORTS=1; ".into()));
        assert_eq!(
            pairs.with("max_pattern_len", "20", &pairs.variables()),
            "mpm-algo=ac-ks;max_pattern_len=20;A_PORTS=1; "
        );
        assert_eq!(pairs.with("mpm-algo", "", ""), "max_pattern_len=2");
        assert_eq!(Pairs(pairs.with("", "", "B_NET=any;")).variables(), "B_NET=any;");
    }
}
