//! Prints the first screen's recording, for `cargo xtask dist`.

use std::io::{self, Write};

fn main() -> io::Result<()> {
    io::stdout().write_all(&acscope::record_first_screen())
}
