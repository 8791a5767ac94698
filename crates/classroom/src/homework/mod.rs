//! Homework without a server: one link sets it, a student's id picks a variant, and the answers come back in files.
//!
//! ```
//! use acscope_classroom::homework::{HandIn, Homework, Marking, Pile, Student};
//!
//! let homework = Homework::from_parameters([("version", "1"), ("kinds", "next-state"), ("seed", "7")]).unwrap();
//! let student = Student::new("s001").unwrap();
//! let answer = homework.variants().unwrap().of(&student)[0].blanks[0].right.clone();
//! let file = HandIn::new(homework, student, vec![vec![answer]], "2030-01-31T09:00:00Z").to_json();
//!
//! let mut pile = Pile::default();
//! pile.add("s001.json", file.as_bytes());
//! let mut marking = Marking::new(&pile, None).unwrap();
//! while marking.advance() {}
//! assert_eq!(marking.marks()[0].points(), 1);
//! ```

mod hand_in;
mod marking;
mod pile;
mod report;
mod variants;

pub use hand_in::{HandIn, HandInError};
pub use marking::{Marking, Marks, Mistake};
pub use pile::{LARGEST_FILE, Pile, SetAside};
pub use variants::{Student, Variants};

use crate::exercise::{KINDS, Kind};
use acscope_engines::automaton::Automaton;
use acscope_engines::{Keywords, Unobserved};
use acscope_figures::DisplayOptions;
use percent_encoding::percent_decode_str;
use std::collections::BTreeMap;

/// What stands before the names of a homework's parameters in a link.
pub const LINK_PREFIX: &str = "learn.homework.";
/// The version of those parameters, and of the variants that they give.
pub const VERSION: &str = "1";

const MOST_KEYWORDS: usize = 8;
const MOST_STATES: usize = 25;
const LONGEST_TITLE: usize = 120;
const LONGEST_ID: usize = 80;
const MOST_STUDENTS: usize = 1000;

/// Why there is no homework, or no variant of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HomeworkError {
    /// It lacks the version, which a link has last.
    #[error("this is not the whole link of a homework; it may have been cut short")]
    CutShort,
    /// It has this version.
    #[error("this homework is of version “{0}”, which needs a newer acscope")]
    Version(String),
    /// It has no exercise.
    #[error("choose at least one kind of exercise")]
    NoKinds,
    /// No kind of exercise has this id.
    #[error("there is no exercise “{0}”")]
    UnknownKind(String),
    /// This stands where the seed should.
    #[error("the seed is a whole number up to 4294967295, and “{0}” is not")]
    Seed(String),
    /// The title is past its limit.
    #[error("a title has at most {LONGEST_TITLE} characters")]
    LongTitle,
    /// This keyword has other characters.
    #[error("“{0}” cannot be a homework's keyword, which has only the letters a to z and A to Z, and digits")]
    Keyword(String),
    /// The keywords are too many or too long to work on by hand.
    #[error("homework takes at most {MOST_KEYWORDS} keywords, whose trie has at most {MOST_STATES} states")]
    LargeTrie,
    /// The kind with the first title needs what the second says, and the keywords lack it.
    #[error("“{0}” needs {1}; change the keywords, or leave it out")]
    Unsuitable(&'static str, &'static str),
    /// A student's id is empty, too long, or not on one line.
    #[error("an id has 1 to {LONGEST_ID} characters, on one line")]
    Id,
    /// A list has too many students.
    #[error("a list has at most {MOST_STUDENTS} ids")]
    LongList,
    /// A line of a list, counted from 1, has something else than one id.
    #[error("line {0} of the ids has several columns or is too long; give one id a line")]
    ListLine(usize),
    /// None of so many files is a hand-in.
    #[error("{}", match .0 { 0 => "there are no files to mark".into(), _ => format!("no file is a hand-in; {}", .1) })]
    NoHandIns(usize, String),
}

/// What a lecturer has set.
#[derive(Clone, Debug)]
pub struct Homework {
    title: String,
    kinds: Vec<&'static Kind>,
    keywords: Vec<String>,
    seed: u32,
    display: DisplayOptions,
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(|sign: char| sign.is_whitespace() || ",;".contains(sign)).filter(|item| !item.is_empty())
}

fn own_keywords(list: &str) -> Result<Vec<String>, HomeworkError> {
    if let Some(odd) = items(list).find(|word| !word.bytes().all(|byte| byte.is_ascii_alphanumeric())) {
        return Err(HomeworkError::Keyword(odd.chars().take(40).collect()));
    }
    let mut words: Vec<String> = items(list).map(String::from).collect();
    words.sort();
    words.dedup();
    let states = || Automaton::build(Keywords::exact(&words).patterns(), &mut Unobserved).state_count();
    let fits =
        words.len() <= MOST_KEYWORDS && words.iter().all(|word| word.len() < MOST_STATES) && states() <= MOST_STATES;
    if fits { Ok(words) } else { Err(HomeworkError::LargeTrie) }
}

impl Homework {
    /// Reads `version`, `kinds` and `seed`, and the optional `title`, `keywords`, `labels` and `origin`.
    pub fn from_parameters<'a>(
        parameters: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, HomeworkError> {
        let parameters: BTreeMap<&str, &str> = parameters.into_iter().collect();
        let get = |name: &str| parameters.get(name).map_or("", |value| value.trim());
        // A link that ends a sentence is often copied with the sentence's last sign.
        match get("version").trim_end_matches(['.', ',', ')', '>']) {
            VERSION => {}
            "" => return Err(HomeworkError::CutShort),
            other => return Err(HomeworkError::Version(other.into())),
        }
        if let Some(unknown) = items(get("kinds")).find(|id| Kind::named(id).is_none()) {
            return Err(HomeworkError::UnknownKind(unknown.into()));
        }
        let kinds: Vec<&Kind> = KINDS.iter().filter(|kind| items(get("kinds")).any(|id| id == kind.id)).collect();
        if kinds.is_empty() {
            return Err(HomeworkError::NoKinds);
        }
        if get("title").chars().count() > LONGEST_TITLE {
            return Err(HomeworkError::LongTitle);
        }
        let mut display = DisplayOptions::default();
        for (name, chosen) in [(DisplayOptions::LABELS, "prefix"), (DisplayOptions::ORIGIN, "1")] {
            display.set(name, if get(name) == chosen { chosen } else { "" });
        }
        Ok(Self {
            title: get("title").replace(char::is_control, " "),
            kinds,
            keywords: own_keywords(get("keywords"))?,
            seed: get("seed").parse().map_err(|_| HomeworkError::Seed(get("seed").into()))?,
            display,
        })
    }

    /// Reads the link that students were given.
    pub fn from_link(link: &str) -> Result<Self, HomeworkError> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        let pairs = fragment.split('&').filter_map(|pair| pair.strip_prefix(LINK_PREFIX)?.split_once('='));
        let decoded: Vec<_> =
            pairs.map(|(name, value)| (name, percent_decode_str(value).decode_utf8_lossy())).collect();
        Self::from_parameters(decoded.iter().map(|(name, value)| (*name, &**value)))
    }

    /// What [`Homework::from_parameters`] reads back.
    pub fn parameters(&self) -> BTreeMap<String, String> {
        let kinds: Vec<&str> = self.kinds.iter().map(|kind| kind.id).collect();
        let own = [
            ("version", VERSION.into()),
            ("title", self.title.clone()),
            ("kinds", kinds.join(" ")),
            ("keywords", self.keywords.join(" ")),
            ("seed", self.seed.to_string()),
        ];
        let all = own.into_iter().chain(self.display.iter().map(|(name, value)| (name, value.into())));
        all.filter(|(_, value)| !value.is_empty()).map(|(name, value)| (name.into(), value)).collect()
    }

    /// Its title, or one made from its seed.
    pub fn title(&self) -> String {
        if self.title.is_empty() { format!("Homework {}", self.seed) } else { self.title.clone() }
    }

    /// What, with a student's id, picks the variants.
    pub fn seed(&self) -> u32 {
        self.seed
    }

    /// Its exercises' kinds, in order.
    pub fn kinds(&self) -> &[&'static Kind] {
        &self.kinds
    }

    /// The lecturer's own keywords; none if they are generated.
    pub fn keywords(&self) -> &[String] {
        &self.keywords
    }

    /// The course's notation.
    pub fn display(&self) -> &DisplayOptions {
        &self.display
    }

    /// Settles how hard each exercise is, so that students can be given their variants.
    pub fn variants(&self) -> Result<Variants, HomeworkError> {
        Variants::new(self)
    }

    /// The first parameter in which another homework asks other questions. A title and states' labels change none.
    fn differs_from(&self, other: &Self) -> Option<&'static str> {
        let [ours, theirs] = [self, other].map(Self::parameters);
        ["seed", "kinds", "keywords", DisplayOptions::ORIGIN]
            .into_iter()
            .find(|&name| ours.get(name) != theirs.get(name))
    }
}
