//! `cargo xtask dist`

mod one_file;

use crate::shell::{command, run, target};
use crate::tools::{self, WASM};
use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::Path;
use std::process::Command;

const BUILT: &str = "target/site";
/// What trunk makes, but for `index.html`.
const FILES: [&str; 7] = [
    "acscope-page.js",
    "acscope-page_bg.wasm",
    "acscope-worker.js",
    "acscope-worker_bg.wasm",
    "start.js",
    "worker.js",
    "icon.svg",
];

fn built(name: &str) -> Result<Vec<u8>> {
    fs::read(Path::new(BUILT).join(name)).with_context(|| format!("trunk has not made {name}"))
}

fn built_text(name: &str) -> Result<String> {
    Ok(String::from_utf8(built(name)?)?)
}

/// `page` with `old` replaced, which must be there.
fn edited(page: &str, old: &str, new: &str) -> Result<String> {
    ensure!(page.contains(old), "index.html no longer has `{old}`");
    Ok(page.replacen(old, new, 1))
}

/// A page or a generated script, less its indents and its lines of comment, which the first screen has no room for.
fn without_comments(text: &str) -> String {
    let mut is_in_comment = false;
    let lines = text.lines().map(str::trim).filter(|line| {
        let is_comment =
            is_in_comment || line.starts_with("/*") && line.find("*/").is_none_or(|end| end + 2 == line.len());
        is_in_comment = is_comment && !line.contains("*/");
        !is_comment && !line.is_empty()
    });
    lines.flat_map(|line| [line, "\n"]).collect()
}

/// An element with what a worker says of the first example, which the page shows while the engines load.
fn first_screen() -> Result<String> {
    run(&mut command("cargo", &["build", "--locked", "--workspace", "--example", "first-screen"]))?;
    let recording = Command::new(target().join("debug/examples/first-screen")).output()?;
    ensure!(recording.status.success(), "the first screen could not be recorded");
    Ok(format!(
        "<script type=\"text/plain\" id=\"first-screen\">{}</script>\n",
        BASE64_STANDARD.encode(recording.stdout)
    ))
}

/// Writes the files into a folder named after their contents, so that no cache can mix two releases.
fn write_site(mut page: String) -> Result<()> {
    let mut digest = Sha256::new_with_prefix(&page);
    for name in FILES {
        digest.update(built(name)?);
    }
    let release = format!("{:.12x}", digest.finalize());
    let folder = Path::new("dist").join(&release);
    fs::create_dir_all(&folder)?;
    for name in FILES {
        let is_generated = name.starts_with("acscope-") && name.ends_with(".js");
        fs::write(
            folder.join(name),
            if is_generated { without_comments(&built_text(name)?).into() } else { built(name)? },
        )?;
    }
    page = edited(&page, "\"./icon.svg\"", &format!("\"{release}/icon.svg\""))?;
    page = edited(&page, "\"acscope-page.js\"", &format!("\"{release}/acscope-page.js\""))?;
    page = edited(&page, "\"start.js\"", &format!("\"{release}/start.js\" data-offline=\"offline.js\""))?;
    fs::write("dist/index.html", without_comments(&page))?;
    let kept: Vec<String> = FILES.iter().map(|name| format!("{release}/{name}")).chain(["./".into()]).collect();
    let worker = fs::read_to_string("static/offline.js")?;
    Ok(fs::write("dist/offline.js", format!("const RELEASE = {release:?};\nconst FILES = {kept:?};\n{worker}"))?)
}

pub fn dist() -> Result<()> {
    tools::for_the_page()?;
    fs::create_dir_all(BUILT)?;
    // Trunk would link the two modules one after the other.
    run(&mut command(
        "cargo",
        &["build", "--locked", "--package", "acscope", "--bins", "--profile", "web", "--target", WASM],
    ))?;
    run(&mut command("trunk", &["build", "--release", "--dist", BUILT]))?;
    if Path::new("dist").exists() {
        fs::remove_dir_all("dist")?;
    }
    write_site(edited(&built_text("index.html")?, "</body>", &(first_screen()? + "</body>"))?)?;
    fs::write("dist/acscope.html", one_file::page()?)?;
    eprintln!("The site is in dist, and dist/acscope.html is all of it in one file.");
    Ok(())
}
