//! The module that the window runs.

fn main() {
    acscope::show_page();
}
