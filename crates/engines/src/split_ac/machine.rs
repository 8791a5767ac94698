//! One machine: counting its transitions, splitting its bytes, and renumbering its states.

use super::tables::Tables;
use super::widths::{Frequency, Split, Widths};
use crate::automaton::Automaton;
use crate::outputs::Outputs;
use crate::{KeywordId, Keywords, Observer, StateId, Unobserved};
use std::sync::OnceLock;

/// What happens while a machine is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildEvent {
    /// The transitions on a byte have been counted.
    Counted(Frequency),
    /// A byte gets a code, from 1, in the state table if it is frequent and otherwise in the CAM.
    Coded {
        /// A byte of the keywords.
        byte: u8,
        /// Whether its transitions go to RAM.
        frequent: bool,
        /// Its code among the bytes of its kind.
        code: u16,
    },
    /// The trie's state `original` gets its number.
    Renumbered {
        /// Its number in the trie.
        original: StateId,
        /// Its number in the tables.
        state: StateId,
        /// Whether the CAM has entries for it.
        in_cam: bool,
    },
}

/// A set of bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Bytes([u64; 4]);

impl FromIterator<u8> for Bytes {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        for byte in bytes {
            set.insert(byte);
        }
        set
    }
}

impl Bytes {
    /// Adds a byte, and returns whether it is new.
    #[inline]
    pub fn insert(&mut self, byte: u8) -> bool {
        let word = &mut self.0[usize::from(byte >> 6)];
        let bit = 1 << (byte & 63);
        std::mem::replace(word, *word | bit) & bit == 0
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    fn meets(self, other: Self) -> bool {
        self.0.iter().zip(other.0).any(|(one, other)| one & other != 0)
    }
}

/// The machine for some of a rule set's keywords. Its states go by their new numbers.
#[derive(Debug)]
pub struct Machine {
    members: Vec<KeywordId>,
    set: usize,
    automaton: Automaton,
    frequencies: Vec<Frequency>,
    widths: Widths,
    numbers: Vec<StateId>,
    originals: Vec<Option<StateId>>,
    outputs: Outputs,
    longest: usize,
    folds: bool,
    /// Filled on first use, since a ledger needs only the dimensions.
    tables: OnceLock<Box<Tables>>,
}

/// For each state, the bytes that lead anywhere but the root; and for each byte, the states that it so leads from.
fn count(automaton: &Automaton) -> (Vec<Bytes>, [u32; 256]) {
    // A state's edges serve every state whose failure links pass through it.
    let mut served = vec![1; automaton.state_count()];
    for &state in automaton.breadth_first()[1..].iter().rev() {
        served[automaton.failure(state).index()] += served[state.index()];
    }
    let mut leading = vec![Bytes::default(); automaton.state_count()];
    let mut counts = [0; 256];
    for &state in automaton.breadth_first() {
        let mut bytes = leading[automaton.failure(state).index()];
        for (byte, _) in automaton.edges(state).filter(|&(byte, _)| bytes.insert(byte)) {
            counts[usize::from(byte)] += served[state.index()];
        }
        leading[state.index()] = bytes;
    }
    (leading, counts)
}

fn choose(split: Split, automaton: &Automaton, frequencies: &[Frequency]) -> Widths {
    split.choose(automaton.state_count(), frequencies.iter().map(|frequency| frequency.count))
}

impl Machine {
    /// Builds the machine for `members`, which belong to the rule set numbered `set`.
    pub fn build(
        keywords: &Keywords,
        members: Vec<KeywordId>,
        set: usize,
        split: Split,
        observer: &mut impl Observer<BuildEvent>,
    ) -> Self {
        let spellings = members.iter().map(|&id| (id, keywords.pattern(id).iter().copied()));
        let automaton = Automaton::build(spellings, &mut Unobserved);
        let (leading, counts) = count(&automaton);
        let used = (0..=255).zip(counts).filter(|&(_, count)| count > 0);
        let mut frequencies: Vec<Frequency> = used.map(|(byte, count)| Frequency { byte, count }).collect();
        frequencies.sort_by_key(|frequency| std::cmp::Reverse(frequency.count));
        frequencies.iter().for_each(|&frequency| observer.see(|| BuildEvent::Counted(frequency)));

        let mut machine = Self {
            outputs: Outputs::new(&automaton),
            longest: members.iter().map(|&id| keywords.pattern(id).len()).max().unwrap_or(0),
            folds: keywords.folds(),
            tables: OnceLock::new(),
            widths: choose(split, &automaton, &frequencies),
            numbers: automaton.states().collect(),
            originals: Vec::new(),
            members,
            set,
            automaton,
            frequencies,
        };
        machine.renumber(&leading, observer);
        machine
    }

    /// Makes it what [`Self::build`] would with another split, at a fraction of the work.
    pub(super) fn resplit(&mut self, split: Split) {
        let widths = choose(split, &self.automaton, &self.frequencies);
        if widths.frequent != self.widths.frequent {
            self.widths = widths;
            self.tables.take();
            self.renumber(&count(&self.automaton).0, &mut Unobserved);
        }
    }

    /// Gives the states that have entries in the CAM one range of numbers. `leading` is as [`count`] gives it.
    fn renumber(&mut self, leading: &[Bytes], observer: &mut impl Observer<BuildEvent>) {
        let mut infrequent = Bytes::default();
        for (byte, frequent, code) in coded(&self.frequencies, self.widths.frequent) {
            observer.see(|| BuildEvent::Coded { byte, frequent, code });
            if !frequent {
                infrequent.insert(byte);
            }
        }
        let states = self.automaton.states();
        let those = |in_cam| states.clone().filter(move |state| leading[state.index()].meets(infrequent) == in_cam);
        self.widths.cam_states = those(true).count();
        let range = self.widths.first_cam_state()..self.widths.first_cam_state() + self.widths.cam_states;
        let mut former = vec![None; self.widths.states.max(range.end)];
        self.originals.clone_from(&former);
        let inside = those(true).zip(range.clone());
        for (original, number) in inside.chain(those(false).zip((0..range.start).chain(range.end..))) {
            let state = StateId::at(number);
            former[number] = Some(std::mem::replace(&mut self.numbers[original.index()], state));
            self.originals[number] = Some(original);
            observer.see(|| BuildEvent::Renumbered { original, state, in_cam: range.contains(&number) });
        }
        self.outputs.renumber(&former);
    }

    /// The bytes that a machine of this many states allocates before its tables are filled.
    pub(super) fn footprint(states: usize) -> u64 {
        1024 + 64 * states as u64
    }

    /// Its keywords, in sorted order.
    pub fn members(&self) -> &[KeywordId] {
        &self.members
    }

    /// The place of its rule set.
    #[inline]
    pub fn set(&self) -> usize {
        self.set
    }

    /// The automaton that its tables were made from, with the original numbers. A scan does not read it.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The bytes that it uses, the highest count first: the K frequent ones, then the K′ infrequent ones.
    pub fn frequencies(&self) -> &[Frequency] {
        &self.frequencies
    }

    /// The dimensions of its tables.
    pub fn widths(&self) -> Widths {
        self.widths
    }

    /// The new number of a state of the automaton.
    pub fn number(&self, original: StateId) -> StateId {
        self.numbers[original.index()]
    }

    /// The automaton's state with this new number; none where the numbering has a gap.
    pub fn original(&self, state: StateId) -> Option<StateId> {
        self.originals.get(state.index()).copied().flatten()
    }

    /// Its output lists.
    #[inline]
    pub fn outputs(&self) -> &Outputs {
        &self.outputs
    }

    /// Whether a keyword ends at a state.
    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.outputs.at(state).next().is_some()
    }

    /// The length of its longest keyword.
    pub fn longest(&self) -> usize {
        self.longest
    }

    /// Its translation table, state table and CAM.
    #[inline]
    pub fn tables(&self) -> &Tables {
        self.tables.get_or_init(|| Box::new(Tables::fill(self, self.folds)))
    }
}

/// Each used byte, whether it is frequent, and its code.
pub(super) fn coded(frequencies: &[Frequency], frequent: usize) -> impl Iterator<Item = (u8, bool, u16)> + '_ {
    let parts = [(&frequencies[..frequent], true), (&frequencies[frequent..], false)].into_iter();
    parts.flat_map(|(part, frequent)| part.iter().zip(1..).map(move |(used, code)| (used.byte, frequent, code)))
}
