//! The automata that wake rules: one for each buffer, over the fast patterns that are sought in it.

use crate::signature::Trigger;
use crate::traffic::{Kinds, Lookup, Medium, Occasion, Text};
use crate::transform::{Transform, transformed};
use acscope_engines::keywords::KeywordsBuilder;
use acscope_engines::{Keywords, Searcher};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// What a hit of one keyword may wake.
struct Listener {
    trigger: u32,
    limits: [usize; 2],
    kinds: Kinds,
}

struct Automaton {
    buffer: String,
    transforms: Vec<Transform>,
    kinds: Kinds,
    keywords: Keywords,
    /// For each keyword.
    listeners: Vec<Vec<Listener>>,
    /// Built when its buffer is first seen.
    searcher: OnceCell<Searcher>,
}

pub(crate) struct Prefilter {
    automata: Vec<Automaton>,
    /// For each of the triggers that it was given, the number of the distinct one that equals it.
    pub numbers: Vec<u32>,
    /// For each distinct trigger, the last scan that reported it.
    stamps: Vec<u64>,
    scans: u64,
    pub hits: u64,
}

impl Prefilter {
    pub fn new<'a>(triggers: impl IntoIterator<Item = &'a Trigger>) -> Self {
        let mut distinct = FxHashMap::<&Trigger, u32>::default();
        let mut groups = FxHashMap::<_, (KeywordsBuilder, Vec<Vec<Listener>>)>::default();
        let mut number = |trigger: &'a Trigger| {
            let next = distinct.len() as u32;
            *distinct.entry(trigger).or_insert_with(|| {
                let key = (&trigger.buffer, &trigger.transforms, trigger.kinds.has_medium(Medium::Message));
                let (builder, listeners) = groups.entry(key).or_default();
                if let Some(keyword) = builder.add(trigger.keyword.clone()) {
                    listeners.resize_with(builder.size().0, Vec::new);
                    listeners[keyword.index()].push(Listener {
                        trigger: next,
                        limits: trigger.limits,
                        kinds: trigger.kinds,
                    });
                }
                next
            })
        };
        let numbers = triggers.into_iter().map(&mut number).collect();
        let automata = groups.into_iter().map(|((buffer, transforms, _), (builder, listeners))| Automaton {
            buffer: buffer.clone(),
            transforms: transforms.clone(),
            kinds: listeners.iter().flatten().fold(Kinds::default(), |kinds, listener| kinds | listener.kinds),
            keywords: builder.finish(Default::default()),
            listeners,
            searcher: OnceCell::new(),
        });
        Self { automata: automata.collect(), numbers, stamps: vec![0; distinct.len()], scans: 0, hits: 0 }
    }

    pub fn trigger_count(&self) -> usize {
        self.stamps.len()
    }

    /// Reports each trigger that hits, once.
    pub fn scan(&mut self, occasion: &Occasion, mut wake: impl FnMut(usize)) {
        self.scans += 1;
        for automaton in self.automata.iter().filter(|automaton| automaton.kinds.meets(occasion.kinds)) {
            let Lookup::Texts(texts) = occasion.lookup(&automaton.buffer) else { continue };
            for text in texts {
                self.hits += automaton.scan(text, occasion.kinds, |trigger| {
                    if std::mem::replace(&mut self.stamps[trigger], self.scans) != self.scans {
                        wake(trigger);
                    }
                });
            }
        }
    }

    /// The automata, by their places, whose buffers have bytes that are not known.
    pub fn unseen<'a>(&'a self, occasion: &'a Occasion) -> impl Iterator<Item = usize> + 'a {
        (0..self.automata.len()).filter(|&place| {
            let automaton = &self.automata[place];
            automaton.kinds.meets(occasion.kinds) && matches!(occasion.lookup(&automaton.buffer), Lookup::Unknown)
        })
    }

    /// The triggers that an automaton holds for occasions of these kinds.
    pub fn triggers(&self, automaton: usize, kinds: Kinds) -> impl Iterator<Item = usize> {
        let listeners = self.automata[automaton].listeners.iter().flatten();
        listeners.filter(move |listener| listener.kinds.meets(kinds)).map(|listener| listener.trigger as usize)
    }
}

impl Automaton {
    /// Returns the number of hits.
    fn scan(&self, text: &Text, kinds: Kinds, mut wake: impl FnMut(usize)) -> u64 {
        let own = text.own();
        let reach = text.bytes.len().min(own.end + self.keywords.longest() - 1);
        let bytes = transformed(&self.transforms, &text.bytes[own.start..reach]);
        let last_start = if reach == own.end { usize::MAX } else { own.len() };
        let mut hits = 0;
        self.searcher.get_or_init(|| Searcher::from(&self.keywords)).for_each_overlapping(&bytes, |found| {
            let mut is_hit = false;
            for Listener { trigger, limits: [earliest, latest], kinds: wanted } in
                &self.listeners[found.keyword.index()]
            {
                let is_in_place = own.start + found.start >= *earliest && (*latest == 0 || found.end <= *latest);
                if found.start < last_start && is_in_place && wanted.meets(kinds) {
                    is_hit = true;
                    wake(*trigger as usize);
                }
            }
            hits += u64::from(is_hit);
        });
        hits
    }
}
