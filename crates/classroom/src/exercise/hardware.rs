//! Exercises on bit-split, Split-AC and P-AC.

use super::automaton::Small;
use super::{Blank, Exercise, Form, differences};
use crate::Staging;
use crate::small_inputs::SmallInputs;
use acscope_engines::bit_split::{self, BitSplit};
use acscope_engines::p_ac::{self, PAc};
use acscope_engines::random::Random;
use acscope_engines::split_ac::{self, SplitAc};
use acscope_engines::timeline::Timeline;
use acscope_engines::{Keywords, Settings, StateId, Unobserved};
use acscope_figures::DisplayOptions;
use acscope_figures::words::{byte_name, listed, quoted, spell};
use std::sync::Arc;

pub fn vectors(random: &mut Random, _: &DisplayOptions) -> Option<Exercise> {
    const ALPHABET: &str = "aehst";
    let words = random.words(5, ALPHABET, 1..=3);
    let text = random.text(&words, ALPHABET, 8);
    let settings = Settings::default().with("bits", "2");
    let engine = Arc::new(BitSplit::build(&Keywords::exact(&words), &settings).ok()?);
    let timeline = Timeline::whole(engine.clone(), text.as_bytes());
    let step = random.within(3..=8) as u64;
    let group = &engine.groups()[0];
    let moment = timeline.moment(&*engine, step);
    let members: Vec<String> = group.members().iter().map(|id| words[id.index()].clone()).collect();
    let votes = group.machines().iter().zip(&moment.after.states).map(|(machine, &state)| {
        let name = format!("bits {}–{}", machine.slice().low, machine.slice().low + 1);
        (name, (0..members.len()).map(|member| machine.has(state, member)).collect())
    });
    let votes: Vec<(String, Vec<bool>)> = votes.collect();
    let against = |member: usize| votes.iter().filter(|vote| !vote.1[member]).map(|vote| vote.0.clone()).collect();
    let against: Vec<(String, Vec<String>)> =
        (0..members.len()).map(|one| (members[one].clone(), against(one))).collect();
    let is_close = against.iter().any(|(_, machines)| machines.len() == 1);
    (members.len() == 5 && is_close && !moment.matches.is_empty()).then_some(())?;

    let reported = group.members().iter().filter(|&&id| moment.matches.iter().any(|hit| hit.keyword == id));
    let right = reported.map(|id| words[id.index()].as_str()).collect::<Vec<_>>().join(" ");
    let wanted = right.clone();
    let expected = right.clone();
    let mistake = move |answer: &str| match differences(answer, &expected) {
        (Some(_), _) => "Reports a keyword that one machine rules out",
        _ => "Misses a keyword that all machines agree on",
    };
    let reason = move |answer: &str| match differences(answer, &wanted) {
        (Some(extra), _) => {
            let machines = against.iter().filter(|one| one.0 == extra).flat_map(|one| one.1.clone());
            format!("The column of “{extra}” has a 0 for {}, and one 0 is enough to rule it out.", listed(machines))
        }
        (_, Some(lacking)) => {
            format!("The column of “{lacking}” is all 1s, so all eight bits of each of its bytes fit.")
        }
        _ => "Only these columns are 1 in every machine.".into(),
    };
    let row = |(name, bits): &(String, Vec<bool>)| {
        [name.clone()].into_iter().chain(bits.iter().map(|&bit| u8::from(bit).to_string())).collect()
    };
    let headings = ["Machine".to_string()].into_iter().chain(members.clone()).collect();
    let staging = |step| Staging::of(&words, &text).showing(&bit_split::DESIGN).with("bits", 2).with("step", step);
    Some(Exercise {
        prompt: "Four machines read two bits each. After the next byte their states have these partial-match vectors. \
                 Which keywords are reported?"
            .into(),
        given: [headings].into_iter().chain(votes.iter().map(row)).collect(),
        blanks: vec![Blank::new("Reported", Form::Any(members), right, reason).mistaken(mistake)],
        before: staging(step - 1),
        after: staging(step),
        effort: vec![moment.matches.len()],
    })
}

pub fn ram_or_cam(random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
    let small = Small::roll(random, 3, "abcde", 8..=10)?;
    let percent = random.pick(&[25, 35])?;
    let threshold = format!("0.{percent}");
    let engine = SplitAc::build(&small.keywords, &Settings::default().with("threshold", &threshold)).ok()?;
    let machine = &engine.machines()[0];
    let automaton = small.automaton();
    let in_ram = |byte: u8| machine.tables().translation()[usize::from(byte)].table != 0;
    let starts = |byte: u8| automaton.goto(StateId::ROOT, byte).is_some();
    let mut bytes: Vec<u8> = machine.frequencies().iter().map(|frequency| frequency.byte).collect();
    bytes.sort_unstable();
    (bytes.iter().any(|&byte| in_ram(byte) && !starts(byte)) && !bytes.iter().all(|&byte| in_ram(byte)))
        .then_some(())?;

    let blank = |&byte: &u8| {
        let leading: Vec<StateId> =
            automaton.states().filter(|&state| automaton.next(state, byte) != StateId::ROOT).collect();
        let count = leading.len();
        let states = automaton.state_count();
        let name = byte_name(byte);
        let whence = match starts(byte) {
            true => format!("A keyword starts with {name}, so it leads somewhere from every state"),
            false => format!(
                "{name} leads somewhere from {}",
                listed(leading.iter().map(|&state| display.state_name(automaton, state)))
            ),
        };
        let (right, side) = if in_ram(byte) { ("RAM", "reaches") } else { ("CAM", "is below") };
        let reason = format!("{whence}: {count} of {states}, which {side} {percent}%.");
        let options = ["RAM", "CAM"].map(|word| (word.to_string(), word.to_string()));
        Blank::new(format!("Byte {name}"), Form::One(options.into()), right, move |_| reason.clone()).mistaken(
            |answer| if answer == "RAM" { "Puts a rare byte in RAM" } else { "Puts a frequent byte in the CAM" },
        )
    };
    Some(Exercise {
        prompt: format!(
            "A byte goes to RAM if it leads anywhere but the root from at least {percent}% of the {} states, failure \
             links included. The others go to the CAM. Where does each go?",
            automaton.state_count()
        ),
        given: Vec::new(),
        blanks: bytes.iter().map(blank).collect(),
        before: Staging::of(&small.words, ""),
        after: Staging::of(&small.words, "").showing(&split_ac::DESIGN).with("threshold", threshold),
        effort: vec![bytes.len()],
    })
}

pub fn pipeline_row(random: &mut Random, _: &DisplayOptions) -> Option<Exercise> {
    const K: usize = 4;
    let words = random.words(3, "abc", 3..=K);
    let engine = Arc::new(PAc::build(&Keywords::exact(&words), &Settings::default().with("k", "4"), &mut Unobserved));
    let text = random.text(&words, "abc", 9);
    let step = random.within(K..=8);
    let timeline = Timeline::whole(engine.clone(), text.as_bytes());
    let moment = timeline.moment(&*engine, step as u64);
    let trie = engine.plan().trie();
    let before = moment.before[0].stages;
    let after = moment.after[0].stages;
    let one_dies = (1..K).any(|stage| before[stage] != StateId::ROOT && after[stage + 1] == StateId::ROOT);
    (words.len() == 3 && one_dies && after.iter().filter(|&&state| state != StateId::ROOT).count() > 1).then_some(())?;

    let byte = byte_name(text.as_bytes()[step - 1]);
    let blank = |stage: usize| {
        let states = trie.states().filter(|&state| trie.depth(state) == stage);
        let threads = states.map(|state| (state.to_string(), quoted(&trie.prefix(state))));
        let options = [(StateId::ROOT.to_string(), "empty".to_string())].into_iter().chain(threads).collect();
        let came = quoted(&trie.prefix(before[stage - 1]));
        let last = quoted(&text.as_bytes()[step - stage..step]);
        let reason = match (stage == 1 || before[stage - 1] != StateId::ROOT, after[stage] != StateId::ROOT) {
            (false, _) => format!("Stage {} was empty, so no thread arrives.", stage - 1),
            (_, true) if stage == 1 => format!("Every byte starts a thread, and a keyword starts with {byte}."),
            (_, false) if stage == 1 => format!("No keyword starts with {byte}, so the new thread dies at once."),
            (_, true) => format!("The thread {came} in stage {} reads {byte} and becomes {last}.", stage - 1),
            (_, false) => format!("The thread {came} reads {byte}, but no keyword starts with {last}, so it dies."),
        };
        Blank::new(format!("Stage {stage}"), Form::One(options), after[stage], move |_| reason.clone()).mistaken(
            move |answer| match after[stage] {
                StateId::ROOT => "Keeps a thread that has died",
                _ if answer == StateId::ROOT.to_string() => "Loses a thread that lives",
                _ => "Puts a wrong thread in a stage",
            },
        )
    };
    let row = |cycle: usize| {
        let stages = timeline.cursor(&*engine, cycle as u64 - 1)[0].stages;
        let threads = stages.into_iter().skip(1).take(K).map(|state| spell(&trie.prefix(state), K));
        [cycle.to_string(), text[cycle - 1..cycle].into()].into_iter().chain(threads).collect()
    };
    let headings = ["Cycle", "Byte", "1", "2", "3", "4"].map(String::from).into();
    let trie_only = Staging::of(&words, &text).with("view.labels", "prefix").with("view.links", "none");
    Some(Exercise {
        prompt: format!(
            "A row has the thread in each stage as the cycle starts, and the byte that the cycle reads. The picture has \
             the keywords' trie. Fill in the row for cycle {}.",
            step + 1
        ),
        given: [headings].into_iter().chain((step - 2..=step).map(row)).collect(),
        blanks: (1..=K).map(blank).collect(),
        before: trie_only,
        after: Staging::of(&words, &text).showing(&p_ac::DESIGN).with("k", K).with("step", step + 1),
        effort: vec![after.iter().filter(|&&state| state != StateId::ROOT).count()],
    })
}
