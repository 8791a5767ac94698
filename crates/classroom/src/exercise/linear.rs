//! Exercises on KMP's table, and on the steps of a scan.

use super::automaton::Small;
use super::{Blank, Exercise};
use crate::Staging;
use crate::small_inputs::SmallInputs;
use acscope_engines::StateId;
use acscope_engines::print::counted;
use acscope_engines::random::Random;
use acscope_engines::timeline::Timeline;
use acscope_figures::DisplayOptions;
use acscope_figures::words::quoted;

pub fn borders(random: &mut Random, _: &DisplayOptions) -> Option<Exercise> {
    let start = random.word("abc", 4..=5);
    let word = start.clone() + &random.text(std::slice::from_ref(&start), "abc", 10 - start.len());
    let borders = borders_of(&word);
    let falls_part_way = borders.windows(2).any(|pair| (1..=pair[0]).contains(&pair[1]));
    (falls_part_way && borders.iter().max().is_some_and(|longest| (3..=4).contains(longest))).then(|| table_of(word))
}

pub fn borders_on(small: Small, _: &mut Random, _: &DisplayOptions) -> Option<Exercise> {
    let worth = |word: &&String| (borders_of(word).iter().sum::<usize>(), word.len());
    small.words.iter().filter(|word| word.len() > 2 && worth(word).0 > 0).max_by_key(worth).cloned().map(table_of)
}

/// The prefix function, by the number of bytes matched: with one keyword, that is a state's number.
fn borders_of(word: &str) -> Vec<usize> {
    let chain = Small::of(vec![word.into()], "");
    chain.automaton().states().map(|state| chain.automaton().failure(state).index()).collect()
}

fn border_blank(matched: &str, right: usize) -> Blank {
    let whole = quoted(matched.as_bytes());
    let label = format!("Border of {whole}");
    let text = matched.to_string();
    let judge = move |answer: u64| {
        let ends = (answer < text.len() as u64).then(|| {
            let length = answer as usize;
            [&text[..length], &text[text.len() - length..]].map(|part| quoted(part.as_bytes()))
        });
        let longest = quoted(&text.as_bytes()[..right]);
        match ends {
            None => ("Takes the whole string for its border", format!("A border is shorter than {whole} itself.")),
            Some([start, end]) if start != end => {
                ("Gives a length that is no border", format!("{whole} starts with {start}, but ends in {end}."))
            }
            Some(_) if answer < right as u64 => (
                "Misses the longest border",
                format!("There is a longer border: {whole} starts and ends with {longest}."),
            ),
            Some(_) if right == 0 => ("", format!("No shorter start of {whole} is also its end.")),
            Some(_) => ("", format!("{longest} is the longest string that both starts and ends {whole}.")),
        }
    };
    Blank::judged_number(label, right as u64, judge)
}

fn table_of(word: String) -> Exercise {
    let borders = borders_of(&word);
    let blanks = (2..=word.len()).map(|matched| border_blank(&word[..matched], borders[matched])).collect();
    let words = [word.clone()];
    let longest = (1..borders.len()).max_by_key(|&matched| borders[matched]).unwrap_or(1);
    // The text breaks off where the longest border is, so that the picture slides by it.
    let text = format!("{}-", &word[..longest]);
    Exercise {
        prompt:
            "For each start of the keyword, give the length of its longest border: the longest shorter string that \
                 both starts and ends it. For one byte, that is 0."
                .into(),
        given: Vec::new(),
        blanks,
        before: Staging::of(&words, "").with("view.links", "none"),
        after: Staging::of(&words, &text).with("view.picture", "sliding").with("step", longest + 1),
        effort: vec![borders.windows(2).filter(|pair| pair[0] > 0 && pair[1] <= pair[0]).count(), borders[longest]],
    }
}

pub fn falls(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    falls_on(Small::roll(random, 2, "abc", 7..=9)?, random, display)
}

pub fn falls_on(small: Small, random: &mut Random, _: &DisplayOptions) -> Option<Exercise> {
    const BYTES: u64 = 10;
    let text = random.text(&small.words, &small.alphabet, BYTES as usize);
    let timeline = Timeline::whole(small.engine.clone(), text.as_bytes());
    let steps = timeline.steps();
    let falls = steps - BYTES;
    let stumbles =
        (0..text.len()).filter(|&read| timeline.step_at(read + 1) > timeline.step_at(read) + 1).count() as u64;
    (falls >= 3 && falls > stumbles).then_some(())?;

    let automaton = small.automaton();
    let states: Vec<StateId> = (0..=steps).map(|step| timeline.cursor(&*small.engine, step).state).collect();
    let last = *states.last()?;
    let ending = match last {
        StateId::ROOT => "No end of the text starts a keyword, so the scan ends in the root.".into(),
        _ => format!("The longest end of the text that starts a keyword is {}.", quoted(&automaton.prefix(last))),
    };
    let depths: Vec<String> = states.iter().map(|&state| automaton.depth(state).to_string()).collect();
    let course = format!("Step by step the depth is {}.", depths.join(", "));
    let blanks = vec![
        Blank::judged_number("The depth at the end", automaton.depth(last) as u64, move |_| {
            ("Ends the scan in a wrong state", ending.clone())
        }),
        Blank::judged_number("Failure links followed", falls, move |answer| match answer {
            _ if answer == stumbles => {
                ("Follows only one link for a byte", format!("One byte can cause several. {course}"))
            }
            _ if answer > falls => (
                "Counts too many failure links",
                format!("A byte that leaves the scan at the root follows no link. {course}"),
            ),
            _ => ("Counts too few failure links", course.clone()),
        }),
        Blank::judged_number("Steps in all", steps, move |_| {
            let sum = format!("{BYTES} bytes and {} make {steps}, which is under 2 × {BYTES}.", counted(falls, "link"));
            ("Miscounts the steps", sum)
        }),
    ];
    Some(Exercise {
        prompt: format!(
            "Scan the text “{text}”. A step consumes a byte, or follows one failure link. The root has no link, and the \
             scan stops once the last byte is consumed."
        ),
        given: Vec::new(),
        blanks,
        before: Staging::of(&small.words, &text).with("view.links", "all"),
        after: Staging::of(&small.words, &text).with("view.picture", "depth").with("step", "end"),
        effort: vec![falls as usize],
    })
}
