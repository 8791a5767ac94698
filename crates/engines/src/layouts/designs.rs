//! The layouts' registrations.

use super::bitmap::Bitmap;
use super::bnfa::Bnfa;
use super::dense::{Dense, Flavour};
use super::path_compressed::PathCompressed;
use super::sparse::Sparse;
use super::{Layout, Storage};
use crate::automaton::Automaton;
use crate::classic::BREAK_IT;
use crate::description::{Built, Counting, Design, Input, Target};
use crate::{Keywords, Settings};
use std::sync::Arc;

const TUCK: &str = "Tuck et al.";

fn laid_out<S: Storage>(keywords: &Keywords, settings: &Settings, store: impl FnOnce(&Arc<Automaton>) -> S) -> Built {
    Ok(Arc::new(Layout::build(keywords, settings, store)))
}

const fn layout(
    [id, name, summary, credit]: [&'static str; 4],
    construct: fn(&Keywords, &Settings) -> Built,
) -> Design {
    Design {
        id,
        name,
        summary,
        credit,
        target: Target::Processor,
        input: Input::Keywords,
        counting: Counting::EachMatch,
        settings: &[],
        fastest: &[],
        sweep: None,
        examples: &[],
        break_it: BREAK_IT,
        construct,
    }
}

/// See [`Sparse`].
pub static SPARSE: Design = layout(
    [
        "sparse",
        "Sparse",
        "Only the goto edges that exist, in a sorted list, and a failure link a state.",
        "Aho and Corasick, Communications of the ACM 18(6), 1975",
    ],
    |keywords, settings| laid_out(keywords, settings, |automaton| Sparse::new(automaton)),
);

/// See [`Bitmap`].
pub static BITMAP: Design = layout(
    ["bitmap", "Bitmap", "A 256-bit map a state; counting its ones finds the child.", TUCK],
    |keywords, settings| laid_out(keywords, settings, |automaton| Bitmap::new(automaton)),
);

/// See [`PathCompressed`].
pub static PATH_COMPRESSED: Design = layout(
    ["path-compressed", "Path-compressed", "Chains of only children are strings; only a branch has a map.", TUCK],
    |keywords, settings| laid_out(keywords, settings, |automaton| PathCompressed::new(automaton)),
);

/// See [`Flavour::SnortFull`].
pub static SNORT_AC_FULL: Design = layout(
    ["snort-ac-full", "Snort ac_full", "A row of 258 entries a state, of one, two or four bytes.", "Snort 3's ac_full"],
    |keywords, settings| laid_out(keywords, settings, |automaton| Dense::new(automaton, Flavour::SnortFull)),
);

/// See [`Bnfa`].
pub static SNORT_AC_BNFA: Design = layout(
    [
        "snort-ac-bnfa",
        "Snort ac_bnfa",
        "One array of 32-bit words: two a state and one an edge, with full rows for the busiest states.",
        "Snort 3's default, ac_bnfa",
    ],
    |keywords, settings| laid_out(keywords, settings, |automaton| Bnfa::new(automaton)),
);

/// See [`Flavour::Suricata`].
pub static SURICATA_AC: Design = layout(
    ["suricata-ac", "Suricata ac", "A row of 256 entries a state, of two or four bytes.", "Suricata's ac"],
    |keywords, settings| laid_out(keywords, settings, |automaton| Dense::new(automaton, Flavour::Suricata)),
);

/// See [`Flavour::SuricataKs`].
pub static SURICATA_AC_KS: Design = layout(
    [
        "suricata-ac-ks",
        "Suricata ac-ks",
        "A row a state, with a column for each byte in use and one for all others.",
        "Suricata's ac-ks",
    ],
    |keywords, settings| laid_out(keywords, settings, |automaton| Dense::new(automaton, Flavour::SuricataKs)),
);
