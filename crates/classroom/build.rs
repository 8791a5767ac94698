//! Lists the files of `lessons`, so that a new one needs no registration.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lessons");
    let mut paths =
        fs::read_dir("lessons")?.map(|entry| entry?.path().canonicalize()).collect::<Result<Vec<_>, _>>()?;
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "toml"));
    paths.sort();
    let entries = paths.iter().map(|path| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        // The number orders the lessons and stays out of links, so that one can be put in between.
        let id = stem.trim_start_matches(|character: char| character.is_ascii_digit() || character == '-');
        format!("({id:?}, include_str!({path:?})),")
    });
    let list = format!("&[{}]", entries.collect::<String>());
    fs::write(Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("lessons.rs"), list)
}
