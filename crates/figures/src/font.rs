//! The fonts that pictures are laid out for and carry with them: parts of Noto Sans and of Hack.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

/// No text in a picture is smaller, in pixels.
pub const SMALLEST: f32 = 11.0;
/// The CSS font families for words. Arrows and signs come from the monospaced face.
pub const SANS_FAMILIES: &str =
    "'acscope sans', 'acscope mono', 'Noto Sans', Arial, Helvetica, 'Liberation Sans', sans-serif";
/// The CSS font families for bytes and numbers.
pub const MONO_FAMILIES: &str = "'acscope mono', Hack, 'DejaVu Sans Mono', Menlo, Consolas, monospace";

/// One font file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Face {
    /// Its CSS font family.
    pub family: &'static str,
    /// Its CSS font weight.
    pub weight: u16,
    /// The file.
    pub woff2: &'static [u8],
}

macro_rules! built {
    ($include:ident, $file:literal) => {
        $include!(concat!(env!("OUT_DIR"), "/", $file))
    };
}

/// The files, in the order of [`Typeface`].
pub static FACES: [Face; 3] = [
    Face { family: "acscope sans", weight: 400, woff2: built!(include_bytes, "sans.woff2") },
    Face { family: "acscope sans", weight: 700, woff2: built!(include_bytes, "bold.woff2") },
    Face { family: "acscope mono", weight: 400, woff2: built!(include_bytes, "mono.woff2") },
];

/// Each face's characters in order, with their widths in ems.
#[allow(clippy::approx_constant, reason = "a width may lie near any number")]
static WIDTHS: [&[(char, f32)]; 3] =
    [built!(include, "sans.rs"), built!(include, "bold.rs"), built!(include, "mono.rs")];

/// Which face a text is set in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typeface {
    /// Words.
    Sans,
    /// Stressed words.
    Bold,
    /// Bytes and numbers, stressed or not.
    Mono,
}

impl Typeface {
    /// A character's width in ems. One that all faces lack comes from the reader's own fonts, and is given ample room.
    pub fn advance(self, character: char) -> f32 {
        let widths = WIDTHS[self as usize];
        let place = match character {
            ' '..='~' => Ok(character as usize - 0x20),
            _ => widths.binary_search_by_key(&character, |known| known.0),
        };
        match place {
            Ok(place) => widths[place].1,
            Err(_) if self != Self::Mono => Self::Mono.advance(character),
            Err(_) if character < '\u{2000}' => 0.72,
            Err(_) => 1.0,
        }
    }

    /// A text's width in pixels.
    pub fn width(self, text: &str, size: f32) -> f32 {
        text.chars().map(|character| self.advance(character)).sum::<f32>() * size
    }
}

/// CSS that declares the faces, with their files in it.
pub fn embedded_css() -> String {
    let rule = |Face { family, weight, woff2 }: &Face| {
        let data = STANDARD.encode(woff2);
        format!("@font-face{{font-family:'{family}';font-weight:{weight};src:url(data:font/woff2;base64,{data})}}\n")
    };
    FACES.iter().map(rule).collect()
}
