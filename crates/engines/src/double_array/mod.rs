//! The double array. The rows of all states lie in one array, each slid along until its edges fall into gaps: the
//! edge from `s` on a letter with code `c` leads to `t = BASE[s] + c`, if `CHECK[t]` is `s`.

mod gaps;

use crate::automaton::Automaton;
use crate::description::{Counting, Design, Example, Input, Target};
use crate::header::PacketHeader;
use crate::packed::{Names, Numbers};
use crate::print::{counted, grouped};
use crate::profile::{Profile, Profiled};
use crate::{Counters, KeywordId, Keywords, Ledger, Match, Observer, Scanner, Settings, StateId, Unobserved, outputs};
use gaps::Gaps;
use std::iter::successors;
use std::sync::Arc;

/// The ledger's name for where each state's row starts.
pub const BASES: &str = "BASE";
/// The ledger's name for whose child each cell is.
pub const CHECKS: &str = "CHECK";
/// The ledger's name for the failure links.
pub const FAILURES: &str = "Failure links";
/// The ledger's name for each byte's code.
pub const CODES: &str = "Letter codes";

const BASE: usize = 0;
/// The parent plus one, so that 0 is a gap.
const CHECK: usize = 1;
const FAILURE: usize = 2;
/// A keyword plus one, so that 0 is none.
const OUTPUT: usize = 3;

/// The registration.
pub static DESIGN: Design = Design {
    id: "double-array",
    name: "Double array",
    summary: "Slide each state's row into the gaps of the others; BASE says where it starts, and CHECK whose a cell is.",
    credit: "After Aoe's double-array trie",
    target: Target::Processor,
    input: Input::Keywords,
    counting: Counting::EachMatch,
    settings: &[],
    fastest: &[],
    sweep: None,
    examples: &[
        Example { title: "he, she, his, hers", keywords: "he\nshe\nhis\nhers", text: "ushers", settings: &[] },
        Example {
            title: "Rows that collide, and slide on",
            keywords: "ab\nad\nae\nba\nbe\nda\ndb\nde\nec",
            text: "abdec",
            settings: &[],
        },
    ],
    break_it: Example { title: "No look at CHECK", keywords: "cat\ndog", text: "bat", settings: &[] },
    construct: |keywords, settings| Ok(Arc::new(DoubleArray::build(keywords, settings, &mut Unobserved))),
};

/// While it is built, the children of a state get their cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    /// The state's number in the trie.
    pub original: StateId,
    /// The first base that was tried. At each from there on, some child met a cell that was taken.
    pub first_tried: usize,
    /// The base at which all fit.
    pub base: usize,
}

/// What happens in a step. A state goes by its cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The cell for `byte` is looked at. A step starts so.
    Probed {
        /// The byte, folded where the keywords are.
        byte: u8,
        /// The state's base plus the byte's code; none if no keyword has the byte. It may be past the end.
        cell: Option<usize>,
        /// Whether the scan goes there.
        is_taken: bool,
    },
    /// The failure link is followed, and the byte is not consumed.
    Failed,
    /// The keyword ends here in folded form, but the text's letter case differs.
    WrongCase(KeywordId),
}

/// The state's cell, and the bytes consumed.
pub type Cursor = crate::classic::Cursor;

/// The double-array engine.
#[derive(Debug)]
pub struct DoubleArray {
    keywords: Keywords,
    /// For each byte from `lowest` to the highest letter: from 1, or 0 if no keyword has it.
    codes: Numbers<1>,
    lowest: u8,
    cells: Numbers<4>,
    /// For each keyword, the next that ends with it, stored as in [`OUTPUT`].
    chain: Numbers<1>,
    names: Names,
    states: usize,
    folds: bool,
    checks: bool,
}

/// Each byte's code: the letters in use are counted off in order.
fn codes(automaton: &Automaton) -> [usize; 256] {
    let mut codes = [0; 256];
    automaton.states().skip(1).for_each(|state| codes[usize::from(automaton.letter(state))] = 1);
    codes.iter_mut().filter(|code| **code > 0).zip(1..).for_each(|(code, number)| *code = number);
    codes
}

impl DoubleArray {
    /// Builds the engine. The automaton that it is made from is not kept.
    pub fn build(keywords: &Keywords, settings: &Settings, observer: &mut impl Observer<Placed>) -> Self {
        let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
        let codes = codes(&automaton);
        let mut gaps = Gaps::new();
        let mut cells = vec![[0u32; 4]];
        let mut homes = vec![0; automaton.state_count()];
        let mut chain = vec![[0]; keywords.len()];
        let mut row = Vec::new();
        for &original in automaton.breadth_first() {
            let home = homes[original.index()];
            let failure = homes[automaton.failure(original).index()];
            let mut first = cells[failure][OUTPUT];
            for keyword in automaton.own_outputs(original).iter().rev() {
                chain[keyword.index()] = [std::mem::replace(&mut first, keyword.0 + 1) as usize];
            }
            cells[home][FAILURE] = failure as u32;
            cells[home][OUTPUT] = first;
            row.clear();
            row.extend(automaton.edges(original).map(|(letter, _)| codes[usize::from(letter)]));
            if row.is_empty() {
                continue;
            }
            let (first_tried, base) = gaps.take(&row);
            observer.see(|| Placed { original, first_tried, base });
            cells.resize(gaps.end, [0; 4]);
            cells[home][BASE] = base as u32;
            for (child, code) in automaton.children(original).iter().zip(&row) {
                homes[child.index()] = base + code;
                cells[base + code][CHECK] = home as u32 + 1;
            }
        }
        let lowest = codes.iter().position(|&code| code > 0).unwrap_or(0);
        let end = codes.iter().rposition(|&code| code > 0).map_or(0, |highest| highest + 1);
        Self {
            keywords: keywords.clone(),
            codes: Numbers::new(codes[lowest..end].iter().map(|&code| [code])),
            lowest: lowest as u8,
            cells: Numbers::new(cells.iter().map(|cell| cell.map(|number| number as usize))),
            chain: Numbers::new(chain.into_iter()),
            names: Names::new(keywords, keywords.ids()),
            states: automaton.state_count(),
            folds: keywords.folds(),
            checks: !settings.broken(),
        }
    }

    /// How many cells there are, gaps included.
    pub fn cells(&self) -> usize {
        self.cells.rows()
    }

    /// A letter's code, if any keyword has it.
    #[inline]
    pub fn code(&self, letter: u8) -> Option<usize> {
        let row = usize::from(letter.wrapping_sub(self.lowest));
        (row < self.codes.rows()).then(|| self.codes.get(row, 0)).filter(|&code| code > 0)
    }

    /// BASE of a cell; 0 for a state without children.
    #[inline]
    pub fn base(&self, cell: usize) -> usize {
        self.cells.get(cell, BASE)
    }

    /// CHECK of a cell: its parent. There is none for the root, in a gap and past the end.
    #[inline]
    pub fn check(&self, cell: usize) -> Option<usize> {
        (cell < self.cells.rows()).then(|| self.cells.get(cell, CHECK))?.checked_sub(1)
    }

    /// The failure link of a cell.
    #[inline]
    pub fn failure(&self, cell: usize) -> usize {
        self.cells.get(cell, FAILURE)
    }

    /// The keywords that end at a cell, longest first.
    #[inline]
    pub fn outputs(&self, cell: usize) -> impl Iterator<Item = KeywordId> + '_ {
        let keyword = |stored: usize| stored.checked_sub(1).map(KeywordId::at);
        successors(keyword(self.cells.get(cell, OUTPUT)), move |last| keyword(self.chain.get(last.index(), 0)))
    }
}

impl Profiled for DoubleArray {
    fn profile(&self, _: &Settings) -> Profile {
        Profile::new(self.ledger()).paced(2, 0.5)
    }
}

impl Scanner for DoubleArray {
    type Cursor = Cursor;
    type Event = Event;

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        let tables = [
            self.cells.ledger_line(BASE, BASES, "cell").in_paper(),
            self.cells.ledger_line(CHECK, CHECKS, "cell").in_paper(),
            self.cells.ledger_line(FAILURE, FAILURES, "cell"),
            self.codes.ledger_line(0, CODES, "byte"),
            self.cells.ledger_line(OUTPUT, outputs::POINTERS, "cell"),
            self.chain.ledger_line(0, outputs::LISTS, "keyword"),
        ];
        let fill = format!("States fill {} of {}.", grouped(self.states), counted(self.cells(), "cell"));
        Ledger::new(1, tables.into_iter().chain(self.names.ledger_lines()))
            .saving([(crate::bits(self.cells()), "the state"), self.names.flow_state()])
            .noting([fill])
    }

    fn start(&self, _: &[u8], _: Option<&PacketHeader>) -> Cursor {
        Cursor::default()
    }

    #[inline]
    fn finished(&self, cursor: &Cursor, text: &[u8]) -> bool {
        cursor.position == text.len()
    }

    #[inline]
    fn step(
        &self,
        cursor: &mut Cursor,
        text: &[u8],
        observer: &mut impl Observer<Event>,
        found: &mut impl FnMut(Match),
    ) {
        let byte = text[cursor.position];
        let byte = if self.folds { byte.to_ascii_lowercase() } else { byte };
        let from = cursor.state.index();
        let cell = self.code(byte).map(|code| self.base(from) + code);
        let to = cell.filter(|&cell| self.check(cell).is_some_and(|parent| parent == from || !self.checks));
        observer.see(|| Event::Probed { byte, cell, is_taken: to.is_some() });
        let Some(to) = to else {
            if from == 0 {
                return cursor.position += 1;
            }
            cursor.state = StateId::at(self.failure(from));
            return observer.see(|| Event::Failed);
        };
        *cursor = Cursor { state: StateId::at(to), position: cursor.position + 1 };
        for keyword in self.outputs(to) {
            match self.names.confirm(keyword.index(), keyword, &text[..cursor.position]) {
                Some(hit) => found(hit),
                None => observer.see(|| Event::WrongCase(keyword)),
            }
        }
    }

    fn position(&self, cursor: &Cursor) -> usize {
        cursor.position
    }

    fn count_events(&self, events: &[Event], counters: &mut Counters) {
        counters.add_each("probes", events, |event| matches!(event, Event::Probed { cell: Some(_), .. }));
        counters.add_each(Counters::FAILURES, events, |event| matches!(event, Event::Failed));
        counters.add_each(Counters::WRONG_CASE, events, |event| matches!(event, Event::WrongCase(_)));
    }
}
