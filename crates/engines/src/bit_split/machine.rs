//! One machine: a group's trie projected onto some bits of each byte.

use crate::trie::Trie;
use crate::{Observer, StateId};
use std::sync::OnceLock;

/// The bits of a byte that a machine reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slice {
    /// The lowest of them, counted from 0.
    pub low: u8,
    /// How many there are.
    pub bits: u8,
}

impl Slice {
    /// The slices of this width that make up a byte, the lowest first.
    pub fn all(bits: u8) -> impl Iterator<Item = Self> {
        (0..8 / bits).map(move |index| Self { low: index * bits, bits })
    }

    /// These bits of `byte`: a letter of the machine's alphabet.
    #[inline]
    pub fn of(self, byte: u8) -> u8 {
        byte >> self.low & ((1 << self.bits) - 1)
    }

    /// The size of that alphabet.
    pub fn letters(self) -> usize {
        1 << self.bits
    }
}

/// What happens while a machine is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildEvent {
    /// The trie's state `ordinary` projects onto a string not seen before, and so makes `state`.
    Created {
        /// The state of the trie over whole bytes.
        ordinary: StateId,
        /// The machine's new state.
        state: StateId,
    },
    /// The trie's state `ordinary` projects onto the string of `state`, and merges into it.
    Merged {
        /// The state of the trie over whole bytes.
        ordinary: StateId,
        /// The machine's state that was there already.
        state: StateId,
    },
    /// `state` takes its missing moves, and the rest of its vector, from its failure state.
    Completed {
        /// The state whose row is now full.
        state: StateId,
        /// Its failure state.
        failure: StateId,
    },
}

/// A next-move table over one slice of each byte, with a partial-match vector for each state.
#[derive(Debug)]
pub struct Machine {
    slice: Slice,
    next: Vec<StateId>,
    depths: Vec<u32>,
    /// Which of the distinct vectors each state has; 0 is the empty one.
    vector_of: Vec<u32>,
    /// For each distinct vector, the earlier one whose bits it includes.
    inherits: Vec<u32>,
    /// For each keyword of the group, the first vector with its bit.
    first_vectors: Vec<u32>,
    /// The distinct vectors. They are filled on first use, since a ledger needs only their dimensions.
    vectors: OnceLock<Vec<u64>>,
}

impl Machine {
    /// Projects `trie`, in which the group's keywords end at the states `ends`.
    pub fn build(trie: &Trie, ends: &[StateId], slice: Slice, observer: &mut impl Observer<BuildEvent>) -> Self {
        let row = |state: StateId| state.index() << slice.bits;
        let mut next = vec![StateId::ROOT; trie.state_count() << slice.bits];
        let mut images = vec![StateId::ROOT; trie.state_count()];
        let mut depths = Vec::with_capacity(trie.state_count());
        depths.push(0);
        for ordinary in trie.states().skip(1) {
            let parent = images[trie.parent(ordinary).index()];
            let state = &mut next[row(parent) + usize::from(slice.of(trie.letter(ordinary)))];
            if *state == StateId::ROOT {
                *state = StateId::at(depths.len());
                depths.push(trie.depth(ordinary) as u32);
                observer.see(|| BuildEvent::Created { ordinary, state: *state });
            } else {
                observer.see(|| BuildEvent::Merged { ordinary, state: *state });
            }
            images[ordinary.index()] = *state;
        }
        next.truncate(depths.len() << slice.bits);
        if 4 * depths.len() < 3 * trie.state_count() {
            next.shrink_to_fit();
            depths.shrink_to_fit();
        }

        let mut vector_of = vec![0; depths.len()];
        let mut inherits = Vec::with_capacity(1 + ends.len());
        inherits.push(0);
        ends.iter().for_each(|end| vector_of[images[end.index()].index()] = u32::MAX);
        let mut queue = Vec::with_capacity(depths.len());
        queue.extend(next[..slice.letters()].iter().filter(|&&to| to != StateId::ROOT).map(|&to| (to, StateId::ROOT)));
        for turn in 0..depths.len() - 1 {
            let (state, failure) = queue[turn];
            for letter in 0..slice.letters() {
                let fallback = next[row(failure) + letter];
                match &mut next[row(state) + letter] {
                    missing @ &mut StateId::ROOT => *missing = fallback,
                    child => queue.push((*child, fallback)),
                }
            }
            let mut vector = vector_of[failure.index()];
            if vector_of[state.index()] != 0 {
                inherits.push(vector);
                vector = inherits.len() as u32 - 1;
            }
            vector_of[state.index()] = vector;
            observer.see(|| BuildEvent::Completed { state, failure });
        }
        let first_vectors = ends.iter().map(|end| vector_of[images[end.index()].index()]).collect();
        Self { slice, next, depths, vector_of, inherits, first_vectors, vectors: OnceLock::new() }
    }

    /// The bits that it reads.
    #[inline]
    pub fn slice(&self) -> Slice {
        self.slice
    }

    /// The number of states, the root included.
    pub fn state_count(&self) -> usize {
        self.depths.len()
    }

    /// Every state, ascending.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count()).map(StateId::at)
    }

    /// The length of the projected prefix that a state stands for.
    pub fn depth(&self, state: StateId) -> usize {
        self.depths[state.index()] as usize
    }

    /// The pointer in a state's row for a letter.
    #[inline]
    pub fn next(&self, state: StateId, letter: u8) -> StateId {
        self.next[(state.index() << self.slice.bits) + usize::from(letter)]
    }

    /// Whether any bit of a state's vector is set.
    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.vector_of[state.index()] != 0
    }

    /// A state's partial-match vector: bit `i % 64` of word `i / 64` is for the group's keyword `i`.
    #[inline]
    pub fn vector(&self, state: StateId) -> &[u64] {
        let vectors = self.vectors.get_or_init(|| self.fill_vectors());
        &vectors[self.vector_of[state.index()] as usize * self.words()..][..self.words()]
    }

    /// One bit of a state's vector.
    pub fn has(&self, state: StateId, member: usize) -> bool {
        self.vector(state).get(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    pub(super) fn vector_bytes(&self) -> u64 {
        self.inherits.len() as u64 * self.words() as u64 * 8
    }

    #[inline]
    fn words(&self) -> usize {
        self.first_vectors.len().div_ceil(64)
    }

    fn fill_vectors(&self) -> Vec<u64> {
        let words = self.words();
        let mut vectors = vec![0; self.inherits.len() * words];
        for (member, &vector) in self.first_vectors.iter().enumerate() {
            vectors[vector as usize * words + member / 64] |= 1 << (member % 64);
        }
        for (vector, &inherited) in self.inherits.iter().enumerate() {
            (0..words).for_each(|word| vectors[vector * words + word] |= vectors[inherited as usize * words + word]);
        }
        vectors
    }
}
