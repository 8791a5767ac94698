//! The points that the papers give in their tables and their text, to lay over ours.

use super::figures::{BLOCKS, BLOCKS_A_CHARACTER, PAPER_A_CHARACTER};
use crate::cost::Trial;
use acscope_engines::{Design, bit_split, p_ac, split_ac};
use acscope_figures::chart::{Dot, Series};

pub(super) struct Published {
    pub design: &'static Design,
    pub settings: &'static [(&'static str, f64)],
    pub figure: &'static str,
    pub value: f64,
    pub source: &'static str,
}

const fn split(settings: &'static [(&'static str, f64)], is_blocks: bool, value: f64) -> Published {
    let (figure, source) = if is_blocks { (BLOCKS, "its Table I") } else { (BLOCKS_A_CHARACTER, "its Table II") };
    Published { design: &split_ac::DESIGN, settings, figure, value, source }
}

const STATES: &str = "max-states";
const THRESHOLD: &str = "threshold";

pub(super) static PUBLISHED: [Published; 10] = [
    split(&[(STATES, 32.0), (THRESHOLD, 0.01)], true, 243.0),
    split(&[(STATES, 128.0), (THRESHOLD, 0.01)], true, 264.0),
    split(&[(STATES, 128.0), (THRESHOLD, 0.05)], true, 141.0),
    split(&[(STATES, 128.0), (THRESHOLD, 0.5)], true, 85.0),
    split(&[(STATES, 128.0), (THRESHOLD, 0.99)], true, 85.0),
    split(&[(STATES, 32.0), (THRESHOLD, 0.01)], false, 186.0),
    split(&[(STATES, 128.0), (THRESHOLD, 0.05)], false, 108.0),
    split(&[(STATES, 128.0), (THRESHOLD, 0.99)], false, 65.0),
    Published {
        design: &p_ac::DESIGN,
        settings: &[("k", 4.0)],
        figure: PAPER_A_CHARACTER,
        value: 21.5,
        source: "its Table 4",
    },
    Published {
        design: &bit_split::DESIGN,
        settings: &[("bits", 1.0), ("group", 16.0), ("tile", 256.0)],
        figure: PAPER_A_CHARACTER,
        value: 261.0,
        source: "Split-AC's Table II",
    },
];

impl Published {
    pub fn words(&self) -> String {
        self.settings.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
    }

    /// Whether it has a trial's settings, but perhaps for the one that is `free`.
    pub fn fits(&self, trial: &Trial, free: &str) -> bool {
        let settings = trial.effective();
        let has = |name, value| settings.iter().any(|(own, word)| own == name && word.parse() == Ok(value));
        self.design == trial.design && self.settings.iter().all(|&(name, value)| name == free || has(name, value))
    }
}

/// For each of `lines`, the paper's points of a figure that belong on it as the setting `across` varies.
pub(crate) fn overlays<'a>(
    figure: &str,
    across: &str,
    lines: impl IntoIterator<Item = (&'a str, &'a Trial)>,
) -> Vec<Series> {
    let each = lines.into_iter().enumerate().map(|(place, (label, trial))| {
        let own = PUBLISHED.iter().filter(|point| point.figure == figure && point.fits(trial, across));
        let dots = own.filter_map(|point| {
            let mut dot = Dot::new(point.settings.iter().find(|(name, _)| *name == across)?.1, point.value);
            dot.tip = format!("The paper, {}: {} {figure}", point.words(), point.value);
            Some(dot)
        });
        let mut series = Series::new(format!("paper, {label}"), dots);
        series.overlays = Some(place);
        series
    });
    each.filter(|series| !series.dots.is_empty()).collect()
}
