//! Every design, by id.

use crate::layouts::designs as layouts;

pub use crate::description::{BuildError, Design, Example, MEMORY_BUDGET_BYTES};

/// The designs, in the order of their tabs.
pub static DESIGNS: &[&Design] = &[
    // One line a design.
    &crate::classic::DESIGN,
    &crate::bit_split::DESIGN,
    &crate::split_ac::DESIGN,
    &crate::p_ac::DESIGN,
    &crate::bidirectional::DESIGN,
    &crate::regex::DESIGN,
    &crate::succinct::DESIGN,
    &crate::double_array::DESIGN,
];

/// The design that is shown and run unless another is chosen.
pub static DEFAULT_DESIGN: &Design = DESIGNS[0];

/// The naive search. It has no tab, and is there to stand beside the others.
pub static NAIVE: &Design = &crate::one_by_one::DESIGN;

/// Other layouts of the classic automaton. They are designs too, but have no tabs.
pub static LAYOUTS: &[&Design] = &[
    &layouts::SPARSE,
    &layouts::BITMAP,
    &layouts::PATH_COMPRESSED,
    &layouts::SNORT_AC_FULL,
    &layouts::SNORT_AC_BNFA,
    &layouts::SURICATA_AC,
    &layouts::SURICATA_AC_KS,
];

/// The designs that find plain keywords, and so can be compared with each other.
pub fn keyword_designs() -> impl Iterator<Item = &'static Design> + Clone {
    DESIGNS.iter().copied().filter(|design| !design.reads_patterns())
}

/// The [`keyword_designs`], then the layouts: all whose memory and matches are for the same input.
pub fn comparable_designs() -> impl Iterator<Item = &'static Design> + Clone {
    keyword_designs().chain(LAYOUTS.iter().copied())
}

/// The [`DESIGNS`], the [`LAYOUTS`] and the [`NAIVE`] search.
pub fn all_designs() -> impl Iterator<Item = &'static Design> + Clone {
    DESIGNS.iter().chain(LAYOUTS).copied().chain([NAIVE])
}

/// The one of [`all_designs`] with this id.
pub fn design(id: &str) -> Option<&'static Design> {
    all_designs().find(|design| design.id == id)
}

#[doc(hidden)]
#[deprecated = "renamed to `comparable_designs`; `all_designs` leaves none out"]
pub fn every_design() -> impl Iterator<Item = &'static Design> + Clone {
    comparable_designs()
}
