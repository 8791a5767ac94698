//! `cargo xtask test release`: the libraries still serve programs that were written against a release, and can be packed.

use crate::shell::{command, run};
use crate::tools;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

/// Each commit that counts as released, with the libraries that it had.
const RELEASES: &[(&str, &[&str])] =
    &[("e3f8559", &["engines", "input", "figures", "classroom", "compare", "race", "hardware"])];

/// Names that `acscope-compare` re-exports from `acscope-figures`. cargo-semver-checks cannot follow a name into another
/// crate and calls it missing, so `crates/compare/tests/released.rs` checks these.
const MOVED: [&str; 8] = [
    "mod acscope_compare::section,",
    " acscope_compare::section::",
    "struct acscope_compare::Section,",
    "struct acscope_compare::Choice,",
    "struct acscope_compare::choices::Choice,",
    "POLICY in file crates/compare/",
    "SERVICE in file crates/compare/",
    "CLASS in file crates/compare/",
];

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

/// What cargo-semver-checks finds between two descriptions of a library.
fn breaks(released: &Path, current: &Path) -> Result<Vec<String>> {
    eprintln!("==> cargo semver-checks of {}", current.display());
    let output = command("cargo", &["semver-checks", "--color", "never", "--release-type", "minor"])
        .arg("--baseline-rustdoc")
        .arg(released)
        .arg("--current-rustdoc")
        .arg(current)
        .output()?;
    let report = String::from_utf8_lossy(&output.stdout);
    let lists = report.split("Failed in:\n").skip(1);
    let found: Vec<&str> = lists.flat_map(|list| list.lines().take_while(|line| line.starts_with("  "))).collect();
    ensure!(output.status.success() || !found.is_empty(), "{report}{}", String::from_utf8_lossy(&output.stderr));
    Ok(found.into_iter().filter(|line| !MOVED.iter().any(|moved| line.contains(moved))).map(String::from).collect())
}

pub fn check() -> Result<()> {
    tools::semver_checks()?;
    // What is hidden from the documentation without this feature was released all the same.
    let current = describe(Path::new("."), "current", &["--features", "acscope-engines/internals"])?;
    for (commit, libraries) in RELEASES {
        let released = describe(&unpack(commit)?, commit, &[])?;
        let mut broken = Vec::new();
        for file in libraries.iter().map(|library| format!("acscope_{library}.json")) {
            broken.extend(breaks(&released.join(&file), &current.join(&file))?);
        }
        ensure!(broken.is_empty(), "these break programs that were written against {commit}:\n{}", broken.join("\n"));
    }
    run(command("cargo", &["package", "--quiet", "--locked", "--allow-dirty", "--workspace"])
        .args(UNPUBLISHED)
        .env("CARGO_PROFILE_DEV_DEBUG", "false"))
}
