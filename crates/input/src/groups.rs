//! A grouping of keywords, as a script or a spreadsheet writes it.

use crate::content_string;
use crate::decode::{lines, string, to_utf8, unfenced};
use crate::diagnostic::excerpt;
use crate::list::table::{Row, SEPARATORS, rows};
use acscope_engines::print::{counted, grouped};
use acscope_engines::{KeywordId, Keywords};
use rustc_hash::FxHashMap;
use serde_json::Value;

/// The rows among which the headings are looked for, since a title may stand above them.
const FIRST_ROWS: usize = 10;

/// Why a file is no grouping of the keywords.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", place.as_ref().map_or(String::new(), |place| format!("{place}: ")))]
pub struct GroupsError {
    /// Such as `line 3`.
    place: Option<String>,
    cause: String,
}

/// What has been read so far.
struct Assignment<'a> {
    keywords: &'a Keywords,
    /// The keywords by their bytes and by their content strings. It is filled when it is first needed.
    by_text: FxHashMap<Vec<u8>, Vec<KeywordId>>,
    /// Each keyword's group, and where the file says so.
    groups: Vec<Option<(u32, u32)>>,
    /// What the file's places are: lines, or groups in JSON.
    unit: &'static str,
}

/// A spreadsheet may write 7 as 7.0.
fn whole_number(cell: &[u8]) -> Option<usize> {
    let text = str::from_utf8(cell).ok()?;
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

impl Assignment<'_> {
    fn fault(&self, place: u32, cause: String) -> GroupsError {
        GroupsError { place: Some(format!("{} {place}", self.unit)), cause }
    }

    fn assign(&mut self, id: KeywordId, group: u32, place: u32) -> Result<(), GroupsError> {
        match self.groups[id.index()].replace((group, place)) {
            Some((other, earlier)) if other != group => {
                Err(self.fault(place, format!("keyword {id} has a group already, from {} {earlier}", self.unit)))
            }
            _ => Ok(()),
        }
    }

    fn by_number(&mut self, cell: &[u8], group: u32, place: u32) -> Result<(), GroupsError> {
        match whole_number(cell).filter(|&number| number < self.keywords.len()) {
            Some(number) => self.assign(KeywordId::at(number), group, place),
            None => {
                let last = self.keywords.len().saturating_sub(1);
                Err(self.fault(place, format!("{} is no keyword's number; those run from 0 to {last}", excerpt(cell))))
            }
        }
    }

    fn by_text(&mut self, cell: &[u8], group: u32, place: u32) -> Result<(), GroupsError> {
        if self.by_text.is_empty() {
            for (id, keyword) in self.keywords.iter() {
                for text in [keyword.bytes.clone(), content_string(keyword).into()] {
                    self.by_text.entry(text).or_default().push(id);
                }
            }
        }
        let unknown = || self.fault(place, format!("{} is not among the keywords", excerpt(cell)));
        let ids = self.by_text.get(cell).ok_or_else(unknown)?.clone();
        ids.into_iter().try_for_each(|id| self.assign(id, group, place))
    }

    fn read_json(&mut self, text: &[u8]) -> Result<(), GroupsError> {
        self.unit = "group";
        let whole = |cause: String| GroupsError { place: None, cause };
        let value: Value = serde_json::from_slice(text).map_err(|error| whole(format!("it is not JSON: {error}")))?;
        let groups = value.get("groups").unwrap_or(&value).as_array();
        for (group, members) in (1..).zip(groups.ok_or_else(|| whole("it must be a list of groups".into()))?) {
            let members = members
                .as_array()
                .ok_or_else(|| self.fault(group, "it must be a list of keywords or their numbers".into()))?;
            for member in members {
                match member.as_str() {
                    Some(text) => self.by_text(text.as_bytes(), group, group)?,
                    None => self.by_number(member.to_string().as_bytes(), group, group)?,
                }
            }
        }
        Ok(())
    }

    /// None if no row has the headings.
    fn read_table(&mut self, text: &[u8], separator: u8) -> Option<Result<(), GroupsError>> {
        let mut rows = rows(text, separator);
        let (groups, members, are_numbers) = rows.by_ref().take(FIRST_ROWS).find_map(|row| {
            let column = |name: &str| row.cells.iter().position(|cell| string(cell).trim().eq_ignore_ascii_case(name));
            Some((column("group")?, column("number").or(column("keyword"))?, column("number").is_some()))
        })?;
        let rows: Vec<Row> = rows.collect();
        // Among numbered groups, a word such as NaN is a script's fault and no name.
        let numbered = rows.iter().filter(|row| row.cells.get(groups).is_some_and(|cell| whole_number(cell).is_some()));
        let is_numbered = 2 * numbered.count() > rows.len();
        let mut names = FxHashMap::default();
        Some(rows.into_iter().try_for_each(|Row { line, cells }| {
            let cell = |column: usize| cells.get(column).map_or(&[][..], Vec::as_slice);
            let name = match (cell(groups), whole_number(cell(groups))) {
                (_, Some(number)) => number.to_string().into_bytes(),
                ([], _) => return Err(self.fault(line, "the column “group” is empty".into())),
                (word, _) if is_numbered => {
                    return Err(
                        self.fault(line, format!("the group {} is no whole number, as the others are", excerpt(word)))
                    );
                }
                (word, _) => word.to_vec(),
            };
            let fresh = names.len() as u32;
            let group = *names.entry(name).or_insert(fresh);
            if are_numbers {
                self.by_number(cell(members), group, line)
            } else {
                self.by_text(cell(members), group, line)
            }
        }))
    }

    fn read_lines(&mut self, text: &[u8]) -> Result<(), GroupsError> {
        for (number, line) in lines(text) {
            let line = line.split(|&byte| byte == b'#').next().unwrap_or_default();
            let cells = line.split(|byte| byte.is_ascii_whitespace() || b",;\"".contains(byte));
            for cell in cells.filter(|cell| !cell.is_empty()) {
                self.by_number(cell, number, number).map_err(|fault| GroupsError {
                    cause: fault.cause
                        + ". Without the headings “group” and “number” or “keyword”, each line is one group",
                    ..fault
                })?;
            }
        }
        Ok(())
    }
}

/// The keywords [with the groups](Keywords::with_groups) that a file gives them. It is one of:
///
/// - a table with the headings `group`, and `number` or `keyword`;
/// - a line of keyword numbers for each group;
/// - a JSON list with a list of numbers or keywords for each group.
///
/// ```
/// let keywords = acscope_engines::Keywords::exact(["he", "she", "his"]);
/// let grouped = acscope_input::read_groups(b"keyword,group\nhe,a\nhis,a\nshe,b", &keywords)?;
/// assert_eq!(grouped.groups(), Some(&[0, 1, 0][..]));
/// # Ok::<(), acscope_input::GroupsError>(())
/// ```
pub fn read_groups(bytes: &[u8], keywords: &Keywords) -> Result<Keywords, GroupsError> {
    let text = to_utf8(bytes);
    let text = unfenced(&text).map_or(text, Into::into);
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text);
    let mut read =
        Assignment { keywords, by_text: FxHashMap::default(), groups: vec![None; keywords.len()], unit: "line" };
    match SEPARATORS.into_iter().find_map(|separator| read.read_table(text, separator)) {
        Some(outcome) => outcome,
        None if matches!(text.trim_ascii_start().first(), Some(b'[' | b'{')) => read.read_json(text),
        None => read.read_lines(text),
    }?;
    let mut left_out = keywords.iter().filter(|(id, _)| read.groups[id.index()].is_none());
    if let Some((id, keyword)) = left_out.next() {
        let [count, all] = [grouped(1 + left_out.count()), counted(keywords.len(), "keyword")];
        let cause =
            format!("there is no group for {count} of {all}; the first is number {id}, {}", excerpt(&keyword.bytes));
        return Err(GroupsError { place: None, cause });
    }
    Ok(keywords.with_groups(|id| read.groups[id.index()].map_or(0, |(group, _)| group)))
}
