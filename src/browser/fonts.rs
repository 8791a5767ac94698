//! The fonts that the pictures are laid out for. The page's own words are set in them too.

use acscope_figures::font::{FACES, MONO_FAMILIES, SANS_FAMILIES};
use gloo::utils::document;
use web_sys::{FontFace, FontFaceDescriptors};

pub fn install() {
    for face in &FACES {
        let descriptors = FontFaceDescriptors::new();
        descriptors.set_weight(&face.weight.to_string());
        // Without them the fallback families serve.
        if let Ok(font) = FontFace::new_with_u8_array_and_descriptors(face.family, face.woff2, &descriptors) {
            let _ = document().fonts().add(&font);
        }
    }
    super::style_sheet().set_text_content(Some(&format!(":root{{--sans:{SANS_FAMILIES};--mono:{MONO_FAMILIES}}}")));
}
