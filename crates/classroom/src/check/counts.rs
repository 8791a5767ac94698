//! A pasted count for each keyword.

use super::{CheckError, Finding, LineError, Task, finding, words};
use crate::Staging;
use acscope_engines::KeywordId;
use acscope_engines::classic::count::Counter;
use acscope_engines::print::{counted, grouped};
use acscope_figures::words::quoted;

impl Task<'_> {
    /// Checks the number of all matches of each keyword, in the order of their list, against the failure tree's.
    pub fn check_counts(&self, pasted: &str) -> Result<Finding, CheckError> {
        let mut theirs: Vec<u64> = Vec::new();
        for (number, line) in (1..).zip(pasted.trim_start_matches('\u{feff}').lines()) {
            for word in words(line) {
                theirs.push(word.parse().map_err(|_| CheckError::Line(number, LineError::NotACount(word.into())))?);
            }
        }
        let distinct: Vec<KeywordId> = self.keywords.ids().collect();
        let listed = if self.listed.len() == theirs.len() && !theirs.is_empty() { self.listed } else { &distinct };
        if listed.len() != theirs.len() {
            return Err(CheckError::WrongCounts { given: theirs.len(), keywords: distinct.len() });
        }
        let mut counter = Counter::new(self.keywords);
        counter.feed(self.text);
        let ours = counter.finish();
        let place = Staging::default().with("phase", "scan").with("step", "end").with("view.picture", "failures");
        let Some((&id, &count)) = listed.iter().zip(&theirs).find(|(id, count)| ours[id.index()] != **count) else {
            return Ok(finding(
                true,
                format!("Yours and the engine's agree: {}.", counted(theirs.len(), "count")),
                place,
            ));
        };
        let right = ours[id.index()];
        let hint = match count < right {
            true => {
                "Matches may overlap, or end inside a longer prefix. Do you add the visits up the failure tree, the deepest state first?"
            }
            false => "Do you count a visit only when a byte is consumed, and pass each state's count on once?",
        };
        let word = quoted(&self.keywords.get(id).bytes);
        Ok(finding(
            false,
            format!("{word} occurs {}, and you count {}. {hint}", counted(right, "time"), grouped(count)),
            place,
        ))
    }
}
