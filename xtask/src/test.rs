//! `cargo xtask test`

use crate::shell::{command, run};
use crate::tools;
use anyhow::{Result, bail};
use std::process::Command;

fn lint() -> Result<()> {
    tools::linters()?;
    tools::node_packages()?;
    run(&mut command("cargo", &["fmt", "--all", "--check"]))?;
    let clippy = |scope: &[&str]| {
        run(command("cargo", &["clippy", "--locked", "--all-targets", "--features", "acscope-engines/internals"])
            .args(scope)
            .args(["--", "-D", "warnings"]))
    };
    clippy(&["--workspace"])?;
    clippy(&["--workspace", "--target", tools::WASM])?;
    run(command("npm", &["run", "--silent", "lint"]).current_dir("tests"))
}

/// The programs that exported files are handed to, and the oracles for real PCRE and for captures.
const JUDGES: &[(&str, &[&str])] = &[
    ("dot", &["graphviz"]),
    ("xmllint", &["libxml2-utils"]),
    ("pdflatex", &["texlive-latex-base", "texlive-pictures"]),
    ("ghdl", &["ghdl"]),
    ("perl", &["perl"]),
    ("tshark", &["tshark"]),
];

fn rust() -> Result<()> {
    tools::programs(JUDGES)?;
    tools::beamer()?;
    run(&mut command("cargo", &["test", "--locked", "--workspace", "--no-fail-fast"]))
}

/// Packages the page, and gives a command that can find Chromium.
pub fn in_browser(program: &str, arguments: &[&str]) -> Result<Command> {
    crate::dist::dist()?;
    tools::with_chromium(program, arguments)
}

fn page() -> Result<()> {
    if crate::shell::find("firefox").is_none() {
        tools::programs(&[("firefox-esr", &["firefox-esr"])])?;
    }
    // The browser tests hold the page's figures to the command line's.
    crate::shell::build_the_command_line()?;
    run(in_browser("npx", &["playwright", "test"])?.current_dir("tests"))
}

/// Runs the named parts; all of them if none is named.
pub fn test(parts: &[String]) -> Result<()> {
    let all = ["lint", "rust", "fpga", "release", "page"].map(String::from);
    for part in if parts.is_empty() { &all } else { parts } {
        match part.as_str() {
            "lint" => lint()?,
            "rust" => rust()?,
            "fpga" => crate::fpga::check()?,
            "release" => crate::release::check()?,
            "page" => page()?,
            _ => bail!("there is no part “{part}”; the parts are {}", all.join(", ")),
        }
    }
    Ok(())
}
