//! The page and its worker. Each is a WebAssembly module of its own, and only the worker's holds the engines.

mod browser;
mod catalog;
mod page;
mod size_unit;
mod sorting;
mod state;
mod views;
mod widgets;
mod worker;

#[cfg(test)]
mod harness;

pub use worker::entry::serve;
pub use worker::first_screen::record as record_first_screen;

/// It is smaller and quicker than the standard one.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

/// Draws the page in the element `app`.
pub fn show_page() {
    console_error_panic_hook::set_once();
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has an element for the app");
    yew::Renderer::<page::Page>::with_root(root).render();
}
