//! Steps as the overlays of Beamer frames.

use super::latex::escape;
use super::{ExportError, roomy, still, svg, tikz};
use crate::palette::Theme;
use crate::{Frame, FrameRequest, Player};
use std::fmt::Write;
use std::ops::RangeInclusive;

/// Steps in one export.
pub const MOST_STEPS: u64 = 150;
/// Beamer reads a frame once for each of its overlays, so a long run is cut into several frames.
const MOST_OVERLAYS: usize = 30;
/// The room that fills a wide slide, with its text large enough for a lecture hall.
const STAGE: (f32, f32) = (720.0, 280.0);

/// The share of a slide's height that leaves room for its title and three lines of caption.
const PICTURE_HEIGHT: f32 = 0.68;

/// How much larger a stage may be drawn, and so how much smaller its text, to get all of a graph on a slide.
pub const MOST_ENLARGED: f32 = 1.6;

/// Reads steps as a user writes them: `3-8`, `3-`, `3-end`, `5`, or nothing for all up to `last`.
pub fn steps(written: &str, last: u64) -> Result<RangeInclusive<u64>, ExportError> {
    let (from, to) =
        ["..", "-", "–", "to"].iter().find_map(|dash| written.split_once(dash)).unwrap_or((written, written));
    let number = |word: &str, unwritten: u64| match word.trim() {
        "" => Ok(unwritten),
        "end" => Ok(last),
        word => word.parse().map_err(|_| ExportError::NotARange),
    };
    match (number(from, 0)?, number(to, last)?) {
        (from, to) if from.max(to) > last => Err(ExportError::PastLastStep(last)),
        (from, to) if from > to => Err(ExportError::NotARange),
        (from, to) if to - from >= MOST_STEPS => Err(ExportError::TooManySteps(to - from + 1)),
        (from, to) => Ok(from..=to),
    }
}

/// One click of a frame. Its words are TeX, which the caller has escaped.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overlay {
    /// Usually one; several stand one above the other.
    pub pictures: Vec<Frame>,
    /// What stands under them.
    pub caption: String,
    /// What stands in a column left of them, if anything.
    pub beside: String,
}

impl Overlay {
    /// Pictures over the sentence of the first.
    pub fn new(pictures: Vec<Frame>) -> Self {
        let caption = pictures.first().map(|frame| escape(&frame.says)).unwrap_or_default();
        Self { pictures, caption, beside: String::new() }
    }
}

/// Frames that are being put together.
#[derive(Clone, Debug)]
pub struct Deck {
    theme: Theme,
    frames: String,
}

impl Deck {
    /// A deck with no frame yet.
    pub fn new(theme: Theme) -> Self {
        Self { theme, frames: String::new() }
    }

    /// Adds these steps of the phase and the picture that `request` names, each with its sentence.
    pub fn add_steps(&mut self, title: &str, player: &Player, request: &FrameRequest, steps: RangeInclusive<u64>) {
        let sized = FrameRequest {
            width: STAGE.0,
            tape_width: STAGE.0,
            height: STAGE.1,
            step: *steps.end(),
            ..request.clone()
        };
        let sized = roomy(player, &sized, MOST_ENLARGED);
        let overlay = |step| Overlay::new(vec![still(player, &FrameRequest { step, ..sized.clone() })]);
        self.add(title, &steps.map(overlay).collect::<Vec<_>>());
    }

    /// Adds a frame with only a heading and some TeX.
    pub fn add_words(&mut self, title: &str, tex: &str) {
        self.add_frame(title, "c", tex);
    }

    /// Adds a frame. Its pictures all get the room of the largest, so that nothing jumps from click to click.
    pub fn add(&mut self, title: &str, overlays: &[Overlay]) {
        let sizes = overlays.iter().flat_map(|overlay| &overlay.pictures).map(svg::size);
        let size = sizes.fold((0f32, 0f32), |most, size| (most.0.max(size.0), most.1.max(size.1)));
        for overlays in overlays.chunks(MOST_OVERLAYS) {
            let mut body = String::new();
            for (number, overlay) in (1..).zip(overlays) {
                let _ = writeln!(body, "\\only<{number}|handout:{number}>{{%\n{}}}%", overlay_tex(overlay, size));
            }
            self.add_frame(title, "t", &body);
        }
    }

    fn add_frame(&mut self, title: &str, alignment: &str, body: &str) {
        let dark = "\\setbeamercolor{background canvas}{bg=acpaper}\\setbeamercolor{normal text}{fg=acplain}\
            \\setbeamercolor{frametitle}{fg=acgoto}\\usebeamercolor[fg]{normal text}%\n";
        let _ = writeln!(
            self.frames,
            "{{{}\\begin{{frame}}[{alignment}]{{{}}}\\relax\n{body}\\end{{frame}}}}\n",
            if self.theme == Theme::Dark { dark } else { "" },
            escape(title)
        );
    }

    /// The frames alone, to `\input` into a Beamer document that loads TikZ.
    pub fn frames(&self) -> String {
        format!(
            "% Beamer frames. To \\input them, \\usepackage{{tikz}} first.\n{}\n{}",
            tikz::colours(self.theme),
            self.frames
        )
    }

    /// A whole document.
    pub fn document(&self) -> String {
        format!(
            "\\documentclass[aspectratio=169]{{beamer}}\n\\usepackage{{tikz}}\n\\setbeamertemplate{{navigation symbols}}{{}}\n\
             \\setbeamersize{{text margin left=6mm, text margin right=6mm}}\n\\begin{{document}}\n{}\\end{{document}}\n",
            self.frames()
        )
    }
}

fn overlay_tex(overlay: &Overlay, size: (f32, f32)) -> String {
    let is_alone = overlay.beside.is_empty();
    let share = PICTURE_HEIGHT / overlay.pictures.len() as f32;
    let mut tex = String::from("\\setkeys{Gin}{keepaspectratio}%\n");
    for frame in &overlay.pictures {
        let picture = tikz::picture(frame, if overlay.pictures.len() == 1 { size } else { svg::size(frame) }, "");
        let _ = writeln!(tex, "\\centerline{{\\resizebox{{\\linewidth}}{{{share:.2}\\textheight}}{{{picture}}}}}");
    }
    let font = if is_alone { "\\footnotesize" } else { "\\scriptsize" };
    let _ = writeln!(tex, "\\smallskip{{{font}\\raggedright {}\\par}}%", overlay.caption);
    if is_alone {
        return tex;
    }
    format!(
        "\\begin{{columns}}[T,onlytextwidth]\n\\begin{{column}}{{0.36\\textwidth}}\\scriptsize\\raggedright\\setlength{{\\parskip}}{{0.5em}}\n{}\\par\n\\end{{column}}\n\
         \\begin{{column}}{{0.62\\textwidth}}\n{tex}\\end{{column}}\n\\end{{columns}}",
        overlay.beside
    )
}
