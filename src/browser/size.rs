//! The size of an element, as it changes.

use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// The element's inner width and height; zero until it is laid out.
#[hook]
pub fn use_size(node: &NodeRef) -> (f32, f32) {
    let size = use_state_eq(|| (0.0, 0.0));
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let element: Element = node.cast().expect("the node is rendered");
        let measured = element.clone();
        let measure = move || setter.set((measured.client_width() as f32, measured.client_height() as f32));
        measure();
        // Measuring in the next task keeps a change of layout from being reported within its own report.
        let callback = Closure::<dyn Fn()>::new(move || {
            gloo::timers::callback::Timeout::new(0, measure.clone()).forget();
        });
        let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).expect("a function is given");
        observer.observe(&element);
        move || {
            observer.disconnect();
            drop(callback);
        }
    });
    *size
}
