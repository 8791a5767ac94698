//! The values of a design's settings that are worth trying, and how to plot what they cost.

use crate::Setting;

/// How an axis is spaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// Equal differences take equal room.
    Linear,
    /// Equal ratios take equal room.
    Logarithmic,
}

/// A figure of a built engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// [`crate::Ledger::total_bits`].
    TotalBits,
    /// [`crate::Ledger::paper_bits`].
    PaperBits,
    /// [`crate::Ledger::cam_bits`].
    CamBits,
    /// [`crate::Ledger::machines`].
    Machines,
    /// The blocks of [`crate::Profile::block_use`], which are plotted only where rules are grouped by header.
    Blocks,
    /// The distinct keywords.
    Keywords,
}

/// One chart of a sweep: its title, what it shows and the scale of that.
pub type Plot = (&'static str, Measure, Scale);

/// A grid over one or two of a design's settings.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Sweep {
    /// Its heading.
    pub title: &'static str,
    /// The setting that runs along the charts, and its values.
    pub across: (Setting, &'static [usize]),
    /// How those values are spaced.
    pub scale: Scale,
    /// A setting with a line for each of these values.
    pub series: Option<(Setting, &'static [&'static str])>,
    /// Its charts.
    pub plots: &'static [Plot],
    /// How to read them.
    pub note: &'static str,
}
