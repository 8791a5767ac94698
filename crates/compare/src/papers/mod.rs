//! Each paper's headline claims beside our figures, worked out by that paper's own method.

pub(crate) mod gap;

use crate::Question;
use crate::choices::PART;
use crate::cost::{Cost, Trial};
use crate::evaluator::{Evaluator, Outcome};
use crate::scope::Portion;
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::print::{bit_size, counted, grouped};
use acscope_engines::split_ac::CAM_TAGS;
use acscope_engines::split_ac::blocks::{LINE_BITS, LINES};
use acscope_engines::{Design, bidirectional, bit_split, classic, p_ac, split_ac};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_input::Select;

/// A design, and settings with spaces between.
type Build = (&'static Design, &'static str);

struct Claim {
    paper: &'static str,
    about: &'static str,
    claimed: &'static str,
    select: Select,
    builds: &'static [Build],
    /// Our figure, from the costs of the builds.
    ours: fn(&[&Cost]) -> String,
    /// Why the two may differ.
    gap: &'static str,
}

fn a_character(bits: u64, cost: &Cost) -> String {
    Cell::ratio(bits, cost.characters).text
}

fn times(costs: &[&Cost]) -> String {
    format!("{:.2} times", costs[0].paper() as f64 / costs[1].paper().max(1) as f64)
}

/// Paper bits, in whole blocks where they are packed.
fn by_its_paper(cost: &Cost) -> u64 {
    cost.block_use.map_or(cost.paper(), |packed| packed.blocks * u64::from(LINES) * LINE_BITS)
}

fn in_blocks(costs: &[&Cost]) -> String {
    let Some(packed) = costs[0].block_use else { return String::new() };
    let each = a_character(by_its_paper(costs[0]), costs[0]);
    format!("{each}; {}, {:.0}% full", counted(packed.blocks, "block"), 100.0 * packed.fullness)
}

fn cam_tags(costs: &[&Cost]) -> String {
    let tags =
        |cost: &&Cost| cost.ledger.tables.iter().filter(|table| table.name == CAM_TAGS).map(|table| table.bits).sum();
    costs.iter().map(tags).map(bit_size).collect::<Vec<_>>().join("; ")
}

const CLASSIC: Build = (&classic::DESIGN, "");
const TILED: Build = (&bit_split::DESIGN, "bits=1 group=16 tile=256");
const fn split(settings: &'static str) -> Build {
    (&split_ac::DESIGN, settings)
}
const SPLIT_32: Build = split("grouping=header max-states=32 threshold=0.01");
const SPLIT_LOW: Build = split("grouping=header max-states=128 threshold=0.01");
const SPLIT_MIDDLE: Build = split("grouping=header max-states=128 threshold=0.05");
const SPLIT_HIGH: Build = split("grouping=header max-states=128 threshold=0.99");
const fn segments(settings: &'static str) -> Build {
    (&p_ac::DESIGN, settings)
}

static CLAIMS: &[Claim] = &[
    Claim {
        paper: "Bit-split",
        about: "a full table's bytes a state",
        claimed: "448 at 10,000 states",
        select: Select::All,
        builds: &[CLASSIC],
        ours: |costs| {
            let states = costs[0].ledger.tables.iter().find(|table| table.paper).map_or(1, |table| table.rows);
            format!("{} at {}", grouped(costs[0].paper() / 8 / states), counted(states, "state"))
        },
        gap: "Each doubling of the states adds a bit to 256 pointers, which is 32 bytes.",
    },
    Claim {
        paper: "Bit-split",
        about: "smaller than the full table",
        claimed: "10 times",
        select: Select::All,
        builds: &[CLASSIC, TILED],
        ours: times,
        gap: "The full table's pointers widen with the rules, and a tile's do not.",
    },
    Claim {
        paper: "Bit-split",
        about: "bits a character, in tiles",
        claimed: "261",
        select: Select::All,
        builds: &[TILED],
        ours: |costs| a_character(costs[0].paper(), costs[0]),
        gap: "The figure is from Split-AC's Table II, for 12,812 characters. A tile costs the same however full, so short keywords cost more.",
    },
    Claim {
        paper: "Split-AC",
        about: "bits a character in blocks, 32 states, Tf 0.01",
        claimed: "186; 243 blocks",
        select: Select::First,
        builds: &[SPLIT_32],
        ours: in_blocks,
        gap: "Machines that one packet can enable need a port each, so small machines leave blocks part empty. The paper gives no packing algorithm.",
    },
    Claim {
        paper: "Split-AC",
        about: "the same, 128 states, Tf 0.05",
        claimed: "108; 141 blocks",
        select: Select::First,
        builds: &[SPLIT_MIDDLE],
        ours: in_blocks,
        gap: "The paper has Snort 2.4's rules, of 24,033 characters. It seems not to read uricontent, and to fill its lines; the part “blocks” tests each such guess.",
    },
    Claim {
        paper: "Split-AC",
        about: "the same, 128 states, Tf 0.99",
        claimed: "65; 85 blocks",
        select: Select::First,
        builds: &[SPLIT_HIGH],
        ours: in_blocks,
        gap: "Here ports decide the count, not bits. Today's port variables are wide, so few rule sets exclude each other. Neither figure counts the CAM.",
    },
    Claim {
        paper: "Split-AC",
        about: "CAM tags at Tf 0.01 and 0.99",
        claimed: "under 1.5 Kbit; about 150 Kbit",
        select: Select::First,
        builds: &[SPLIT_LOW, SPLIT_HIGH],
        ours: cam_tags,
        gap: "At a high threshold nearly every state has an entry, so the tags grow with the characters of all rule sets.",
    },
    Claim {
        paper: "P-AC",
        about: "bits a character at k = 4",
        claimed: "21.5",
        select: Select::All,
        builds: &[segments("k=4")],
        ours: |costs| {
            format!(
                "{}; {} with all tables",
                a_character(costs[0].paper(), costs[0]),
                a_character(costs[0].total(), costs[0])
            )
        },
        gap: "The paper has 84,015 characters, and counts entries, not the slots that hold them. Fewer or more alike keywords have fewer segments. We add the CMT entries that it lacks.",
    },
    Claim {
        paper: "P-AC",
        about: "the best k, of 2 to 8",
        claimed: "4 to 6",
        select: Select::All,
        builds: &[
            segments("k=2"),
            segments("k=3"),
            segments("k=4"),
            segments("k=5"),
            segments("k=6"),
            segments("k=7"),
            segments("k=8"),
        ],
        ours: |costs| costs.iter().zip(2..).min_by_key(|(cost, _)| cost.paper()).map_or(0, |(_, k)| k).to_string(),
        gap: "Longer segments make more stage entries and fewer aggregation entries; the keywords decide where they balance.",
    },
    Claim {
        paper: "Bidirectional",
        about: "memory, against one automaton",
        claimed: "about 1.9 times",
        select: Select::All,
        builds: &[(&bidirectional::DESIGN, ""), CLASSIC],
        ours: times,
        gap: "It is over 2 where keywords share prefixes more than suffixes, since the reversed trie is then the larger.",
    },
];

const METHOD: &str = "Keywords are in lower case and grouped in sorted order. Split-AC takes each rule's first content, \
    a rule set for each header and whole 18-Kibit blocks; the others take all contents. Bit-split has eight machines \
    for 16 keywords, in tiles of 256 rows. The papers' own rule sets are not these, and nothing is tuned to meet their \
    figures. Claims of speed are not checked here: P-AC's 8.8 Gbit/s is two bytes a cycle at 550 MHz, and \
    bidirectional's 1.55 times was timed.";

const ERRATA: [[&str; 2]; 5] = [
    [
        "P-AC",
        "Its Table 4 gives bit-split 186 bits a character. The source, Split-AC's Table II, says 261; 186 is the next column.",
    ],
    ["P-AC", "One CMT entry a keyword misses matches: a state also needs those of its suffix states."],
    [
        "Split-AC",
        "Its example 512 × 128 × 9 + 256 × 7 is 577.75 Kibit, not 577.5, and 128 frequent characters need 8 bits by its own rule.",
    ],
    ["Split-AC", "Its priority multiplexer loses all but one of the matches in a cycle."],
    [
        "Bidirectional",
        "Its Algorithm 2 feeds byte i to the reverse lane where it means j, and stops at the first match.",
    ],
];

fn cost(evaluator: &mut Evaluator, select: Select, (design, settings): Build) -> Option<Outcome> {
    let settings = settings.split(' ').filter_map(|pair| pair.split_once('=')).collect();
    evaluator.cost(Portion::Lowered(select), &Trial { design, settings })
}

fn ours(evaluator: &mut Evaluator, claim: &Claim) -> Cell {
    let outcomes: Vec<_> = claim.builds.iter().map(|&build| cost(evaluator, claim.select, build)).collect();
    match outcomes.into_iter().collect::<Option<Result<Vec<_>, _>>>() {
        Some(Ok(costs)) => Cell::text((claim.ours)(&costs.iter().map(|cost| &**cost).collect::<Vec<_>>())),
        Some(Err(refusal)) => Cell::text(refusal),
        None => Cell::pending(),
    }
}

/// The claims of bits a character, each over our figure.
fn chart(evaluator: &mut Evaluator) -> (String, Chart) {
    let mut bars = Vec::new();
    for (name, claimed, select, build) in [
        ("Bit-split", 261.0, Select::All, TILED),
        ("Split-AC, Tf 0.01", 186.0, Select::First, SPLIT_32),
        ("Split-AC, Tf 0.05", 108.0, Select::First, SPLIT_MIDDLE),
        ("Split-AC, Tf 0.99", 65.0, Select::First, SPLIT_HIGH),
        ("P-AC", 21.5, Select::All, segments("k=4")),
    ] {
        let cost = cost(evaluator, select, build).and_then(Result::ok);
        let ours = cost.map_or_else(Cell::pending, |cost| Cell::ratio(by_its_paper(&cost), cost.characters));
        let mut pair = [
            Bar::new(format!("{name}: paper"), claimed, claimed),
            Bar::new(format!("{name}: here"), ours.number.unwrap_or(0.0), ours.text),
        ];
        pair.iter_mut().for_each(|bar| bar.tip = format!("{}, {} bits a character", bar.label, bar.figure));
        pair[1].lit = true;
        bars.extend(pair);
    }
    (
        "Bits a character; solid bars are these rules".into(),
        Chart::Bars(Bars::new(Axis::linear("bits a character", Unit::Plain), bars)),
    )
}

pub(crate) fn blocks(evaluator: &mut Evaluator) -> Vec<Block> {
    let mut claims =
        Table::new("claims", "Claims", &["paper", "claim", "in the paper", "these rules", "why they may differ"]);
    for claim in CLAIMS {
        let [paper, about, claimed, gap] = [claim.paper, claim.about, claim.claimed, claim.gap].map(Cell::text);
        claims.push([paper, about, claimed, ours(evaluator, claim), gap], None);
    }
    let mut errata = Table::new("errata", "Errata", &["paper", "erratum"]);
    ERRATA.iter().for_each(|erratum| errata.push(erratum.map(Cell::text), None));
    let tiny = (evaluator.scope.keywords.characters() < 5000).then(|| {
        Block::Says(
            "The papers measure rule sets of 12,000 characters and more. On so few, fixed costs outweigh all else."
                .into(),
        )
    });
    tiny.into_iter()
        .chain([
            Block::Charts(vec![chart(evaluator)]),
            Block::Table(claims),
            Block::Buttons(vec![Button::new(
                Question::Blocks.title(),
                Deed::Apply(format!("{}={}", PART.parameter(), Question::Blocks.id())),
            )]),
            Block::Note(METHOD.into()),
            Block::Table(errata),
        ])
        .collect()
}
