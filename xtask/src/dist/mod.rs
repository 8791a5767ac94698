//! `cargo xtask dist`

mod one_file;
mod split;

use crate::shell::{command, run};
use crate::tools;
use anyhow::{Result, ensure};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::Path;

const BUILT: &str = "target/site";
const MODULE: &str = "acscope-page_bg.wasm";
const BINDINGS: &str = "acscope-page.js";

/// A file's name and contents.
type File = (&'static str, Vec<u8>);

fn built(name: &str) -> Result<String> {
    Ok(fs::read_to_string(Path::new(BUILT).join(name))?)
}

/// `text` with `old` replaced, which must be there: trunk and wasm-bindgen may change what they write.
fn edited(text: &str, old: &str, new: &str) -> Result<String> {
    ensure!(text.contains(old), "the built page no longer has `{old}`");
    Ok(text.replacen(old, new, 1))
}

/// Writes the files into a folder named after their contents, so that no cache can mix two releases.
fn write_site(mut files: Vec<File>) -> Result<()> {
    for name in ["start.js", "worker.js", "icon.svg"] {
        files.push((name, built(name)?.into()));
    }
    let mut page = built("index.html")?;
    let digest = files.iter().fold(Sha256::new_with_prefix(&page), |digest, file| digest.chain_update(&file.1));
    let release = format!("{:.12x}", digest.finalize());
    let folder = Path::new("dist").join(&release);
    fs::create_dir_all(&folder)?;
    for (name, contents) in &files {
        fs::write(folder.join(name), contents)?;
    }
    page = edited(&page, "\"./icon.svg\"", &format!("\"{release}/icon.svg\""))?;
    page = edited(&page, &format!("\"{BINDINGS}\""), &format!("\"{release}/{BINDINGS}\""))?;
    page = edited(&page, "\"start.js\"", &format!("\"{release}/start.js\" data-offline=\"offline.js\""))?;
    fs::write("dist/index.html", page)?;
    let kept: Vec<String> = files.iter().map(|file| format!("{release}/{}", file.0)).chain(["./".into()]).collect();
    let worker = fs::read_to_string("static/offline.js")?;
    Ok(fs::write("dist/offline.js", format!("const RELEASE = {release:?};\nconst FILES = {kept:?};\n{worker}"))?)
}

pub fn dist() -> Result<()> {
    tools::for_the_page()?;
    fs::create_dir_all(BUILT)?;
    run(&mut command("trunk", &["build", "--release", "--dist", BUILT]))?;
    let whole = fs::read(Path::new(BUILT).join(MODULE))?;
    let files = match tools::wasm_split().and_then(|()| tools::node_packages()) {
        Ok(()) => split::in_two()?,
        Err(cause) => {
            eprintln!("The module stays whole, so a first visit loads all of it: {cause:#}.");
            vec![(MODULE, whole.clone()), (BINDINGS, built(BINDINGS)?.into())]
        }
    };
    if Path::new("dist").exists() {
        fs::remove_dir_all("dist")?;
    }
    write_site(files)?;
    fs::write("dist/acscope.html", one_file::page(&whole)?)?;
    eprintln!("The site is in dist, and dist/acscope.html is all of it in one file.");
    Ok(())
}
