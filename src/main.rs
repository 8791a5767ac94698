//! The page, and its workers: they are one module.

mod browser;
mod page;
mod state;
mod views;
mod widgets;
mod worker;

fn main() {
    if web_sys::window().is_none() {
        return worker::entry::serve();
    }
    console_error_panic_hook::set_once();
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has an element for the app");
    yew::Renderer::<page::Page>::with_root(root).render();
}
