//! The module that each worker runs.

fn main() {
    acscope::serve();
}
