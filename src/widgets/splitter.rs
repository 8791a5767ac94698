//! The edge of a pane, which is dragged, or moved with the arrow keys. A double click resets it.

use super::scene::follow_pointer;
use crate::browser::local;
use gloo::utils::document_element;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

const KEY_STEP: i32 = 24;

/// The style sheets keep each within its limits.
#[derive(Clone, Copy, PartialEq)]
pub enum Pane {
    Inputs,
    Figures,
    Drawer,
}

impl Pane {
    fn name(self) -> &'static str {
        match self {
            Self::Inputs => "inputs",
            Self::Figures => "figures",
            Self::Drawer => "drawer",
        }
    }

    fn key(self) -> String {
        format!("acscope.pane.{}", self.name())
    }

    /// In pixels; none for its own size.
    fn resize(self, size: Option<i32>) {
        let style = document_element().unchecked_into::<HtmlElement>().style();
        let _ = style.set_property(
            &format!("--{}-size", self.name()),
            &size.map(|size| format!("{size}px")).unwrap_or_default(),
        );
        local::set(&self.key(), size.map(|size| size.to_string()).as_deref());
    }

    fn size(self, splitter: &NodeRef) -> Option<i32> {
        let splitter: Element = splitter.cast()?;
        let pane =
            if self == Self::Inputs { splitter.previous_element_sibling() } else { splitter.next_element_sibling() };
        let pane: HtmlElement = pane?.unchecked_into();
        Some(if self == Self::Drawer { pane.offset_height() } else { pane.offset_width() })
    }

    /// How much it grows when its edge moves right and down.
    fn growth(self, right: i32, down: i32) -> i32 {
        match self {
            Self::Inputs => right,
            Self::Figures => -right,
            Self::Drawer => -down,
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub pane: Pane,
}

#[component]
pub fn Splitter(&Props { pane }: &Props) -> Html {
    let node = use_node_ref();
    let drag = use_mut_ref(Vec::new);
    let size = use_state_eq(|| 0);
    let measured = size.setter();
    let splitter = node.clone();
    let resize = Callback::from(move |size| {
        pane.resize(size);
        measured.set(pane.size(&splitter).unwrap_or(0));
    });
    let restore = resize.clone();
    use_effect_with(pane, move |pane| restore.emit(local::get(&pane.key()).and_then(|size| size.parse().ok())));

    let splitter = node.clone();
    let dragged = resize.clone();
    let onpointerdown = move |press: PointerEvent| {
        press.prevent_default();
        let Some(start) = pane.size(&splitter) else { return };
        let dragged = dragged.clone();
        *drag.borrow_mut() = follow_pointer(drag.clone(), move |event| {
            dragged.emit(Some(
                start + pane.growth(event.client_x() - press.client_x(), event.client_y() - press.client_y()),
            ));
        });
    };
    let splitter = node.clone();
    let nudged = resize.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let step = match event.key().as_str() {
            "ArrowLeft" | "ArrowUp" => -KEY_STEP,
            "ArrowRight" | "ArrowDown" => KEY_STEP,
            _ => return,
        };
        event.prevent_default();
        nudged.emit(pane.size(&splitter).map(|size| size + pane.growth(step, step)));
    };
    html! {
        <div ref={node} class={classes!("splitter", format!("of-{}", pane.name()))} role="separator" tabindex="0"
            aria-label={format!("Size of the {}", pane.name())} aria-valuenow={size.to_string()} aria-valuemax="4000"
            aria-orientation={if pane == Pane::Drawer { "horizontal" } else { "vertical" }}
            {onpointerdown} {onkeydown} ondblclick={resize.reform(|_| None)} />
    }
}
