//! The search that Aho-Corasick replaces, a comparison at a time: at each place, try each keyword in turn.

use crate::description::{Counting, Design, Example, Input, Target};
use crate::header::PacketHeader;
use crate::ledger::{Kind, Table};
use crate::profile::{Profile, Profiled};
use crate::{KeywordId, Keywords, Ledger, Match, Observer, Scanner, Settings};
use std::sync::Arc;

/// The registration.
pub static DESIGN: Design = Design {
    id: "naive",
    name: "Naive",
    summary: "At each place in the text, try each keyword in turn, byte by byte.",
    credit: "Folklore",
    target: Target::Processor,
    input: Input::Keywords,
    counting: Counting::EachMatch,
    settings: &[],
    fastest: &[],
    sweep: None,
    examples: &[],
    break_it: Example { title: "The search skips past each match", keywords: "he\nshe", text: "ushers", settings: &[] },
    construct: |keywords, settings| Ok(Arc::new(OneByOne { keywords: keywords.clone(), skips: settings.broken() })),
};

/// One byte of a keyword is compared with one of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Compared {
    /// It is false, too, where the text has ended.
    pub equal: bool,
}

/// The next comparison.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// Where in the text the keyword is laid.
    pub start: usize,
    /// The keyword that is being tried.
    pub keyword: KeywordId,
    /// The keyword's bytes that have been found equal.
    pub equal: usize,
}

/// The naive engine.
#[derive(Debug)]
pub struct OneByOne {
    keywords: Keywords,
    skips: bool,
}

impl Profiled for OneByOne {
    fn profile(&self, _: &Settings) -> Profile {
        Profile::new(self.ledger())
    }
}

impl Scanner for OneByOne {
    type Cursor = Cursor;
    type Event = Compared;

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        Ledger::new(1, [Table::new("Keywords", Kind::Ram, self.keywords.characters() as usize, "byte", 8).in_paper()])
            .saving([(8 * self.keywords.longest().saturating_sub(1) as u64, "the last bytes, which are read again")])
    }

    fn start(&self, _: &[u8], _: Option<&PacketHeader>) -> Cursor {
        Cursor::default()
    }

    fn finished(&self, cursor: &Cursor, text: &[u8]) -> bool {
        cursor.start >= text.len() || self.keywords.is_empty()
    }

    fn step(
        &self,
        cursor: &mut Cursor,
        text: &[u8],
        observer: &mut impl Observer<Compared>,
        found: &mut impl FnMut(Match),
    ) {
        let Cursor { start, keyword, .. } = *cursor;
        let word = self.keywords.get(cursor.keyword);
        let wanted = word.bytes[cursor.equal];
        let same = |byte: &u8| *byte == wanted || word.nocase && byte.eq_ignore_ascii_case(&wanted);
        let equal = text.get(start + cursor.equal).is_some_and(same);
        observer.see(|| Compared { equal });
        cursor.equal += 1;
        if equal && cursor.equal < word.bytes.len() {
            return;
        }
        if equal {
            found(Match { keyword, start, end: start + cursor.equal });
        }
        *cursor = match keyword.index() + 1 {
            _ if equal && self.skips => Cursor { start: start + cursor.equal, ..Cursor::default() },
            next if next < self.keywords.len() => Cursor { start, keyword: KeywordId::at(next), equal: 0 },
            _ => Cursor { start: start + 1, ..Cursor::default() },
        };
    }

    fn position(&self, cursor: &Cursor) -> usize {
        cursor.start
    }
}
