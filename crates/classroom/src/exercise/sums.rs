//! Exercises whose answers are numbers.

use super::automaton::Small;
use super::{Blank, Exercise};
use crate::Staging;
use crate::small_inputs::SmallInputs;
use acscope_engines::bidirectional::{self, Bidirectional};
use acscope_engines::layouts::designs::SPARSE;
use acscope_engines::print::grouped;
use acscope_engines::random::Random;
use acscope_engines::timeline::Timeline;
use acscope_engines::{Engine, Settings, Unobserved};
use acscope_figures::DisplayOptions;
use std::sync::Arc;

/// Gives each blank one name for all that can be wrong with it.
fn named(blanks: Vec<Blank>, mistakes: [&'static str; 4]) -> Vec<Blank> {
    blanks.into_iter().zip(mistakes).map(|(blank, name)| blank.mistaken(move |_| name)).collect()
}

pub fn bits(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let count = random.within(3..=7);
    let small = Small::roll(random, count, "abc", 7..=20)?;
    let shares_a_prefix = small.automaton().state_count() as u64 <= small.keywords.characters();
    shares_a_prefix.then(|| bits_on(small, random, display))?
}

pub fn bits_on(small: Small, _: &mut Random, _: &DisplayOptions) -> Option<Exercise> {
    let states = small.automaton().state_count() as u64;
    let characters = small.keywords.characters();
    let width = acscope_engines::bits(states as usize);
    let full = small.engine.ledger().paper_bits();
    let sparse = SPARSE.build(&small.keywords, &Settings::default()).ok()?.ledger().paper_bits();
    (small.keywords.longest() > 1).then_some(())?;
    let blanks = vec![
        Blank::number("States", states, move |answer| match answer {
            _ if answer == states - 1 => "The root is a state too.".into(),
            _ if answer > states && answer <= characters + 1 => {
                "A prefix that keywords share is one state, not several.".into()
            }
            _ => format!("There is a state for each of the {} different prefixes, and the root.", states - 1),
        }),
        Blank::number("Bits for a state's number", width, move |answer| match answer {
            _ if answer < width => format!("That tells only {} states apart, and there are {states}.", 1 << answer),
            _ => format!(
                "{width} bits tell {} states apart, and {} bits only {}.",
                1 << width,
                width - 1,
                1 << (width - 1)
            ),
        }),
        Blank::number("Bits in the full table", full, move |answer| match answer {
            _ if answer == states * 256 => format!("That is the number of entries. Each has {width} bits."),
            _ => format!("{states} rows × 256 bytes × {width} bits is {}.", grouped(full)),
        }),
        Blank::number("Bits in the sparse layout", sparse, move |_| {
            format!(
                "{} edges × (8 + {width}) bits and {states} links × {width} bits make {}.",
                states - 1,
                grouped(sparse)
            )
        }),
    ];
    let mistakes = [
        "Miscounts the states",
        "Gets the bits of a state's number wrong",
        "Gets the full table wrong",
        "Gets the sparse layout wrong",
    ];
    let blanks = named(blanks, mistakes);
    Some(Exercise {
        prompt:
            "The full table has a next state for every state and each of the 256 bytes. The sparse layout has a byte \
                 and a state for each goto edge, and a failure link for each state. What does each cost?"
                .into(),
        given: Vec::new(),
        blanks,
        before: Staging::of(&small.words, "").showing(acscope_engines::NAIVE),
        after: Staging::of(&small.words, ""),
        effort: vec![small.words.len(), width as usize],
    })
}

pub fn lanes(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    lanes_on(Small::roll(random, 3, "abc", 6..=11)?, random, display)
}

pub fn lanes_on(small: Small, random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    (small.keywords.longest() <= 10).then_some(())?;
    let length = random.within(11..=17);
    let text = random.text(&small.words, &small.alphabet, length);
    let longest = small.keywords.longest() as u64;
    let engine = Arc::new(Bidirectional::build(&small.keywords, &Settings::default(), &mut Unobserved));
    let timeline = Timeline::whole(engine.clone(), text.as_bytes());
    let overlap = timeline.cursor(&*engine, 0)[0].overlap.clone();
    let steps = timeline.steps();
    let forward = display.position(overlap.start) as u64;
    let reverse = display.position(overlap.end - 1) as u64;
    let less = if display.position(0) == 0 { " − 1" } else { "" };
    let start = |sign: char, right: u64| {
        move |answer: u64| {
            let sum = format!("⌈({length} {sign} {longest}) / 2⌉{less} is {right}.");
            let is_inward = (answer > right) == (sign == '−') && answer != right;
            if is_inward { format!("{sum} Each lane starts past the centre, so that the two overlap.") } else { sum }
        }
    };
    let ahead = length - overlap.start;
    let behind = overlap.end;
    let blanks = vec![
        Blank::number("m", longest, move |_| format!("The longest keyword has {longest} bytes.")),
        Blank::number("The forward lane starts at", forward, start('−', forward)),
        Blank::number("The reverse lane starts at", reverse, start('+', reverse)),
        Blank::number("Steps until both are done", steps, move |_| {
            format!("The forward lane has {ahead} bytes to read and the reverse lane {behind}, both in the same steps.")
        }),
    ];
    let mistakes = ["Gets m wrong", "Misplaces the forward lane", "Misplaces the reverse lane", "Miscounts the steps"];
    let blanks = named(blanks, mistakes);
    Some(Exercise {
        prompt: format!(
            "The text has n = {length} bytes, counted from {}, and m is the length of the longest keyword. The forward \
             lane starts at ⌈(n − m) / 2⌉{less} and runs right; the reverse lane starts at ⌈(n + m) / 2⌉{less} and runs left.",
            display.position(0)
        ),
        given: Vec::new(),
        blanks,
        before: Staging::of(&small.words, &text),
        after: Staging::of(&small.words, &text).showing(&bidirectional::DESIGN),
        // An odd sum has to be rounded.
        effort: vec![(length + longest as usize) % 2],
    })
}
