//! The pseudocode, with the lines that this step runs.

use crate::state::{Action, Panel, Store};
use crate::widgets::controls::icon_button;
use crate::widgets::icon;
use acscope_figures::Code;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct Props {
    code: Code,
}

/// Scrolls the list, and not the page around it, until its first lit line is in sight.
fn reveal(list: &HtmlElement) -> Option<()> {
    let line: HtmlElement = list.query_selector("[aria-current]").ok()??.unchecked_into();
    let top = line.offset_top();
    let room = list.client_height() - 2 * line.offset_height();
    list.set_scroll_top(list.scroll_top().max(top - room).min(top));
    Some(())
}

#[component]
fn Lines(Props { code }: &Props) -> Html {
    let node = use_node_ref();
    let list = node.clone();
    use_effect_with(code.lit.first().copied(), move |_| list.cast().and_then(|list| reveal(&list)).unwrap_or(()));
    html! {
        <ol ref={node} data-testid="code" tabindex="0" aria-label="Pseudocode">
            for (index, line) in code.lines.iter().enumerate() {
                <li aria-current={code.lit.contains(&index).then_some("step")}
                    style={format!("--indent:{}", line.len() - line.trim_start().len())}>{line.trim_start()}</li>
            }
        </ol>
    }
}

pub fn code(store: &Store) -> Html {
    let Some(frame) = store.results.frame() else { return Html::default() };
    let is_open = store.is_open(Panel::Code) || store.is_open(Panel::Presenting);
    let (sign, label) =
        if is_open { (icon::FOLD, "Fold the pseudocode") } else { (icon::UNFOLD, "Unfold the pseudocode") };
    html! {
        <section class="panel code">
            <div class="title"><h2>{"Pseudocode"}</h2><span class="desk">{icon_button(sign, label, store.sends(Action::Toggle(Panel::Code)))}</span></div>
            if is_open { <Lines code={frame.code.clone()} /> }
        </section>
    }
}
