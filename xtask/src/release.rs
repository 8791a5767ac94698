//! `cargo xtask test release`: the libraries still serve programs that were written against a release, and can be packed.

use crate::shell::{command, run};
use crate::tools;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// Each commit that counts as released, with the libraries that it had.
const RELEASES: &[(&str, &[&str])] =
    &[("e3f8559", &["engines", "input", "figures", "classroom", "compare", "race", "hardware"])];

/// What is never published.
const UNPUBLISHED: [&str; 6] = ["--exclude", "acscope", "--exclude", "xtask", "--exclude", "acscope-bench"];

/// Writes each library's interface as rustdoc's JSON, and returns the folder that holds it. Left to itself,
/// cargo-semver-checks would compile the dependencies anew for each library and each side.
fn describe(workspace: &Path, name: &str, features: &[&str]) -> Result<PathBuf> {
    let target = Path::new("target/release-check");
    let flags = "-Z unstable-options --output-format json --document-private-items --document-hidden-items";
    run(command("cargo", &["doc", "--quiet", "--workspace", "--lib", "--no-deps", "--manifest-path"])
        .arg(workspace.join("Cargo.toml"))
        .args(UNPUBLISHED)
        .args(features)
        .arg("--target-dir")
        .arg(target)
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTDOCFLAGS", format!("{flags} --cap-lints allow")))?;
    let kept = target.join(name);
    if kept.exists() {
        fs::remove_dir_all(&kept)?;
    }
    fs::rename(target.join("doc"), &kept)?;
    Ok(kept)
}

/// Unpacks a release under another version, by which cargo tells its crates from today's.
fn unpack(commit: &str) -> Result<PathBuf> {
    let folder = PathBuf::from(format!("target/release-check/source-{commit}"));
    fs::create_dir_all(&folder)?;
    let archive = folder.with_extension("tar");
    run(command("git", &["archive", commit, "--output"]).arg(&archive)).context("the check needs the whole history")?;
    run(command("tar", &["-xf"]).arg(&archive).arg("-C").arg(&folder))?;
    let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
    let mut package = manifest.lines().skip_while(|line| *line != "[workspace.package]");
    let version = package.find(|line| line.starts_with("version = ")).context("it has no version")?;
    let is_ours = |line: &str| line == version || line.starts_with("acscope-");
    let lines = manifest.lines().map(|line| match is_ours(line) {
        true => line.replace(version, &format!("version = \"0.0.0-r{commit}\"")),
        false => line.into(),
    });
    fs::write(folder.join("Cargo.toml"), lines.collect::<Vec<_>>().join("\n"))?;
    Ok(folder)
}

pub fn check() -> Result<()> {
    tools::semver_checks()?;
    // What is hidden from the documentation without this feature was released all the same.
    let current = describe(Path::new("."), "current", &["--features", "acscope-engines/internals"])?;
    for (commit, libraries) in RELEASES {
        let released = describe(&unpack(commit)?, commit, &[])?;
        for file in libraries.iter().map(|library| format!("acscope_{library}.json")) {
            run(command("cargo", &["semver-checks", "--release-type", "minor", "--baseline-rustdoc"])
                .arg(released.join(&file))
                .arg("--current-rustdoc")
                .arg(current.join(&file)))?;
        }
    }
    run(command("cargo", &["package", "--quiet", "--locked", "--allow-dirty", "--workspace"]).args(UNPUBLISHED))
}
