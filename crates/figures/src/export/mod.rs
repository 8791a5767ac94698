//! Pictures and tables as files. Whatever the user typed stays text in each format.

pub mod beamer;
pub mod csv;
pub mod latex;
pub mod pgfplots;
pub mod svg;
pub mod tikz;

mod dot;
mod film;

use crate::geometry::Rect;
use crate::graph::diagram;
use crate::palette::Theme;
use crate::sheet::Sheet;
use crate::{DisplayOptions, Frame, FrameRequest, Phase, Player};

#[doc(hidden)]
#[expect(deprecated)]
pub use crate::deprecated::files;

/// Cells in the tables of one export.
const MOST_CELLS: usize = 40_000_000;

/// Why an export was not made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The tables are too large to write out.
    #[error("the tables pass the limit of {} cells for an export", acscope_engines::print::grouped(MOST_CELLS))]
    TooManyCells,
    /// DOT was asked of a design that draws no graph.
    #[error("this design has no graph")]
    NoGraph,
    /// Slides were asked of steps that are not written as a range.
    #[error("steps are written as 3-8, as 3- for all from there, or as one number")]
    NotARange,
    /// Slides were asked of steps past this one, which is the last.
    #[error("the last step is {0}")]
    PastLastStep(u64),
    /// Slides were asked of so many steps, which is past the limit.
    #[error("slides hold at most {most} steps, and these are {}; choose some, such as 0-20", acscope_engines::print::grouped(*.0), most = beamer::MOST_STEPS)]
    TooManySteps(u64),
    /// The name for the files would be a path, or would trouble TeX.
    #[error("a name has letters, digits, “-”, “_” and “.” only, and at most 80")]
    BadName,
}

/// What a design can be exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The picture of a step.
    Svg,
    /// The whole run, as an SVG that plays.
    Animation,
    /// The picture of a step.
    Tikz,
    /// The graphs of a step.
    Dot,
    /// A file for each table.
    Csv,
    /// A file for each table.
    Latex,
    /// The picture of a step as TikZ, for `\input`.
    Fragment,
}

impl Kind {
    /// Each kind with its name on the command line.
    pub const NAMED: &[(&str, Self)] = &[
        ("svg", Self::Svg),
        ("animation", Self::Animation),
        ("tikz", Self::Tikz),
        ("fragment", Self::Fragment),
        ("dot", Self::Dot),
        ("csv", Self::Csv),
        ("latex", Self::Latex),
    ];

    /// The kind with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|named| named.0 == name).map(|named| named.1)
    }
}

/// The graphs of the step; where its picture has none, those that the Build phase shows last.
fn graphs(player: &Player, request: &FrameRequest) -> Option<String> {
    let mut request = request.clone();
    request.display.set(diagram::WANTED, "on");
    let last = player.steps(Phase::Build, &request.display);
    let building = [last, last / 2, 0].map(|step| FrameRequest { phase: Phase::Build, step, ..request.clone() });
    let mut scenes = [request].into_iter().chain(building).map(|request| player.draw(&request).scene);
    scenes.find(|scene| !scene.viewports.is_empty()).map(|scene| dot::document(&scene))
}

/// A step as it stands in a file: without the tape, if there is no text.
pub fn still(player: &Player, request: &FrameRequest) -> Frame {
    let mut frame = player.draw(request);
    if player.timeline().text().is_empty() {
        frame.tape = Default::default();
    }
    frame
}

/// The request with room for all of its graphs, since paper cannot be panned. If that takes more than `most` times its
/// width or its height, it stays as it is.
pub fn roomy(player: &Player, request: &FrameRequest, most: f32) -> FrameRequest {
    const GROWTH: f32 = 1.15;
    /// A graph's bounds have a margin, which may be lost.
    const MARGIN: f32 = 6.0;
    let mut grown = request.clone();
    while grown.width <= request.width * most && grown.height <= request.height * most {
        let scene = player.draw(&grown).scene;
        let sticks_out = |side: fn(Rect) -> f32| {
            scene.viewports.iter().any(|window| side(window.bounds) * window.camera.scale > side(window.frame) + MARGIN)
        };
        match (sticks_out(|area| area.width), sticks_out(|area| area.height)) {
            (false, false) => return grown,
            (true, _) => grown.width *= GROWTH,
            (false, true) => grown.height *= GROWTH,
        }
        grown.tape_width = grown.width;
    }
    request.clone()
}

/// The stem for files that a user has named, less any ending of theirs; `default` if they have not.
pub fn chosen_stem<'a>(name: &'a str, default: &'a str) -> Result<&'a str, ExportError> {
    let name = name.trim();
    let stem =
        [".tex", ".svg", ".png", ".dot", ".csv"].iter().find_map(|ending| name.strip_suffix(ending)).unwrap_or(name);
    let is_plain = stem.chars().all(|sign| sign.is_alphanumeric() || "-_.".contains(sign));
    match stem {
        "" => Ok(default),
        _ if is_plain && !stem.starts_with('.') && stem.chars().count() <= 80 => Ok(stem),
        _ => Err(ExportError::BadName),
    }
}

/// The names and contents of the files for one export. The names start with `stem`. A player with no text gives
/// pictures with no tape.
pub fn documents(
    player: &Player,
    request: &FrameRequest,
    kind: Kind,
    theme: Theme,
    stem: &str,
) -> Result<Vec<(String, String)>, ExportError> {
    let tables = |ending: &str, write: fn(&Sheet) -> String| {
        let mut sheets = player.sheets(if request.phase == Phase::Scan { request.step } else { 0 }, &request.display);
        if let Some(index) = request.display.pinned(DisplayOptions::TABLE, sheets.len()) {
            sheets = vec![sheets.swap_remove(index)];
        }
        if sheets.iter().map(|sheet| sheet.row_count as u64 * sheet.columns.len() as u64).sum::<u64>()
            > MOST_CELLS as u64
        {
            return Err(ExportError::TooManyCells);
        }
        Ok(sheets.iter().map(|sheet| (format!("{stem}-{}.{ending}", file_stem(&sheet.name)), write(sheet))).collect())
    };
    Ok(match kind {
        Kind::Svg => vec![(format!("{stem}.svg"), svg::document(&still(player, request), theme))],
        Kind::Animation => vec![(format!("{stem}-run.svg"), film::document(player, request, theme))],
        Kind::Tikz => vec![(format!("{stem}.tex"), tikz::document(&still(player, request), theme))],
        Kind::Fragment => vec![(format!("{stem}.tex"), tikz::fragment(&still(player, request), theme))],
        Kind::Dot => vec![(format!("{stem}.dot"), graphs(player, request).ok_or(ExportError::NoGraph)?)],
        Kind::Csv => tables("csv", csv::sheet)?,
        Kind::Latex => tables("tex", latex::sheet)?,
    })
}

/// A title as a file name without its ending: `Goto, failure` as `goto-failure`.
pub fn file_stem(title: &str) -> String {
    let words = title.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_ascii_lowercase()
}
