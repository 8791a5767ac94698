//! The designs as the page knows them. Their descriptions are copied at compile time, since whatever touches the
//! registry itself links every engine, and only a worker should.

use acscope_engines::alphabet::ALPHABET;
use acscope_engines::leftmost::MATCHES;
use acscope_engines::registry::Example;
use acscope_engines::selection::WORDS;
use acscope_engines::settings::BROKEN;
use acscope_engines::{DESIGNS, Input, LAYOUTS, NAIVE, Setting, Target};
use serde::{Deserialize, Serialize};
use std::ops::Deref;

const WITH_TABS: usize = DESIGNS.len();
const COUNT: usize = WITH_TABS + LAYOUTS.len() + 1;

/// An [`acscope_engines::Design`] less its constructor.
#[derive(Clone, Copy)]
pub struct Description {
    pub id: &'static str,
    pub name: &'static str,
    pub summary: &'static str,
    pub credit: &'static str,
    pub reads_patterns: bool,
    /// Its memories can be listed, and exported with a circuit.
    pub has_circuit: bool,
    pub sweep_title: Option<&'static str>,
    pub settings: &'static [Setting],
    pub examples: &'static [Example],
    pub break_it: Example,
}

const fn describe(design: &acscope_engines::Design) -> Description {
    Description {
        id: design.id,
        name: design.name,
        summary: design.summary,
        credit: design.credit,
        reads_patterns: matches!(design.input, Input::Patterns),
        has_circuit: matches!(design.target, Target::Chip),
        sweep_title: if let Some(sweep) = design.sweep { Some(sweep.title) } else { None },
        settings: design.settings,
        examples: design.examples,
        break_it: design.break_it,
    }
}

/// The designs with tabs, the layouts, and the naive search.
static DESCRIPTIONS: [Description; COUNT] = {
    let mut all = [describe(NAIVE); COUNT];
    let mut index = 0;
    while index < COUNT - 1 {
        all[index] = describe(if index < WITH_TABS { DESIGNS[index] } else { LAYOUTS[index - WITH_TABS] });
        index += 1;
    }
    all
};

/// A design, a layout or the naive search. The default is the first design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Design(usize);

impl Deref for Design {
    type Target = Description;

    fn deref(&self) -> &Description {
        &DESCRIPTIONS[self.0]
    }
}

impl Design {
    /// The design with its constructor, for a worker.
    pub fn registered(self) -> &'static acscope_engines::Design {
        acscope_engines::design(self.id).expect("the catalog lists registered designs")
    }

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..COUNT).map(Self)
    }

    pub fn with_tabs() -> impl Iterator<Item = Self> + Clone {
        (0..WITH_TABS).map(Self)
    }

    /// The other layouts of the first design's automaton.
    pub fn layouts() -> impl Iterator<Item = Self> + Clone {
        (WITH_TABS..COUNT - 1).map(Self)
    }

    /// The designs and layouts that find plain keywords, and so can be compared.
    pub fn comparable() -> impl Iterator<Item = Self> + Clone {
        Self::with_tabs().filter(|design| !design.reads_patterns).chain(Self::layouts())
    }

    pub fn named(id: &str) -> Option<Self> {
        Self::all().find(|design| design.id == id)
    }

    /// The design whose tab it stands under.
    pub fn tab(self) -> Self {
        if Self::layouts().any(|layout| layout == self) { Self::default() } else { self }
    }
}

/// The setting with this name, of any design.
pub fn setting(name: &str) -> Option<&'static Setting> {
    let shared = [&BROKEN, &MATCHES, &WORDS, &ALPHABET];
    Design::all().flat_map(|design| design.settings).chain(shared).find(|setting| setting.name == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_lists_what_the_registry_does() {
        assert!(Design::all().map(|design| design.id).eq(acscope_engines::all_designs().map(|design| design.id)));
        assert!(Design::comparable().map(Design::registered).eq(acscope_engines::comparable_designs()));
        assert_eq!(Design::default().registered(), acscope_engines::DEFAULT_DESIGN);
    }
}
