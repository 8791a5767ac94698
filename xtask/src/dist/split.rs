//! Cutting the module in two: the functions that a first visit runs in Chromium, and the rest.

use super::{BINDINGS, BUILT, File, MODULE, built, edited};
use crate::shell::{command, root, run};
use crate::tools;
use anyhow::Result;
use std::fs;
use std::process::Command;

/// What rustc's output uses. Any further feature might be written into the parts, and shut a browser out.
const FEATURES: [&str; 7] =
    ["bulk-memory", "multivalue", "mutable-globals", "nontrapping-float-to-int", "reference-types", "sign-ext", "simd"];

fn wasm_split() -> Command {
    let mut command = command("wasm-split", &[&format!("{BUILT}/{MODULE}")]);
    command.args(FEATURES.map(|feature| format!("--enable-{feature}")));
    command
}

/// The two parts, and bindings that can join them.
pub fn in_two() -> Result<Vec<File>> {
    let scratch = root().join("target/site-profile");
    if scratch.exists() {
        fs::remove_dir_all(&scratch)?;
    }
    fs::create_dir_all(&scratch)?;
    for entry in fs::read_dir(BUILT)? {
        let entry = entry?;
        fs::copy(entry.path(), scratch.join(entry.file_name()))?;
    }
    run(wasm_split().args(["--instrument", "-o"]).arg(scratch.join(MODULE)))?;
    run(tools::with_chromium("node", &["tests/support/profile.js"])?.arg(&scratch).arg(&scratch))?;

    let mut profiles = fs::read_dir(&scratch)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    profiles.retain(|path| path.extension().is_some_and(|ending| ending == "profile"));
    let [merged, first, rest] = ["merged", "first.wasm", "rest.wasm"].map(|name| scratch.join(name));
    run(command("wasm-split", &["--merge-profiles", "-o"]).arg(&merged).args(profiles))?;
    run(wasm_split()
        .args(["--export-prefix", "%", "--profile"])
        .arg(merged)
        .arg("-o1")
        .arg(&first)
        .arg("-o2")
        .arg(&rest))?;

    let imports = "\"./acscope-page_bg.js\": import0,";
    let bindings = edited(&built(BINDINGS)?, imports, &format!("{imports} ...acscopeParts.imports(() => wasm),"))?;
    let bindings = fs::read_to_string("static/parts.js")? + &bindings;
    Ok(vec![(MODULE, fs::read(first)?), ("rest.wasm", fs::read(rest)?), (BINDINGS, bindings.into())])
}
