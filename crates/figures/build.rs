//! Cuts Noto Sans and Hack down to the characters that pictures use, and lists their widths.

use font_subset::Font;
use std::collections::BTreeSet;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const SYMBOLS: &str = "²·×÷δε–—‘’“”•…′‹›←↑→↓↔↕⇄∅−∗∞∧≈≠≤≥⋮⋯⌈⌉␣☐✓✕✗\u{fffd}";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    let ours = || (' '..='~').chain(SYMBOLS.chars());
    // Users' own letters are set in the monospaced face.
    let theirs = ('À'..='ÿ').chain('α'..='ω').chain('А'..='я').chain(['ё']);
    let faces: [(&str, &[u8], BTreeSet<char>); 3] = [
        ("sans", ttf_noto_sans::REGULAR, ours().collect()),
        ("bold", ttf_noto_sans::BOLD, ours().collect()),
        ("mono", epaint_default_fonts::HACK_REGULAR, ours().chain(theirs).collect()),
    ];
    for (name, bytes, mut characters) in faces {
        let font = Font::opentype(bytes)?;
        characters.retain(|&character| font.contains_char(character));
        fs::write(out.join(format!("{name}.woff2")), font.subset(&characters)?.to_woff2())?;
        let face = ttf_parser::Face::parse(bytes, 0)?;
        let width = |character| face.glyph_hor_advance(face.glyph_index(character)?);
        let em = f32::from(face.units_per_em());
        let widths = characters.iter().map(|&one| (one, width(one).map_or(1.0, |units| f32::from(units) / em)));
        fs::write(out.join(format!("{name}.rs")), format!("&{:?}", widths.collect::<Vec<_>>()))?;
    }
    Ok(())
}
