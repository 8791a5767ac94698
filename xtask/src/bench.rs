//! `cargo xtask bench`

use crate::shell::{self, command, run};
use crate::tools::{self, WASM};
use anyhow::{Result, ensure};
use std::fs;
use std::path::Path;

const FOLDER: &str = "target/bench";
const ROUNDS: &str = "9";
/// A file of each Debian package that the benchmark uses.
const PACKAGES: [(&str, &str); 3] = [
    ("/usr/include/hs/hs.h", "libvectorscan-dev"),
    ("/usr/share/dict/american-english", "wamerican"),
    ("/usr/share/games/fortunes/literature", "fortunes"),
];

/// Only the results go to standard output.
pub fn bench(options: &[String]) -> Result<()> {
    ensure!(options.iter().all(|option| option == "--json"), "bench takes only --json");
    let corpus = shell::corpus()?;
    let missing: Vec<&str> = PACKAGES.iter().filter(|one| !Path::new(one.0).exists()).map(|one| one.1).collect();
    if !missing.is_empty() {
        tools::system_packages(&missing)?;
    }
    tools::for_the_page()?;
    fs::create_dir_all(FOLDER)?;
    let cargo =
        |verb: &str| command("cargo", &[verb, "--locked", "--profile", "contest", "--package", "acscope-bench"]);
    run(cargo("build").args(["--lib", "--target", WASM]))?;
    let module = shell::target().join(WASM).join("contest/contest.wasm");
    run(command("wasm-bindgen", &["--target", "no-modules", "--out-dir", FOLDER]).arg(module))?;
    run(cargo("run").args(["--", FOLDER, ROUNDS]).env("ACSCOPE_CORPUS", corpus))?;
    run(tools::with_chromium("node", &["tests/bench/scan.js", FOLDER, ROUNDS])?.args(options))
}
