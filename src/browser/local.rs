//! Small things that the browser remembers. Where storage is blocked, only the remembering is lost.

use crate::size_unit::SizeUnit;
use crate::state::homework::Sitting;
use crate::state::learn::LearnPage;
use crate::state::link::{self, Link};
use crate::state::progress::Progress;
use gloo::utils::window;
use web_sys::Storage;

/// The key names the format's version.
const PROGRESS: &str = "acscope.progress.1";
const HOMEWORK: &str = "acscope.homework.1";
const SIZE_UNIT: &str = "acscope.unit";

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn get(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

pub fn set(key: &str, value: Option<&str>) {
    let _ =
        storage().map(|storage| value.map_or_else(|| storage.remove_item(key), |value| storage.set_item(key, value)));
}

pub fn load_size_unit() -> SizeUnit {
    if get(SIZE_UNIT).as_deref() == Some(SizeUnit::Bytes.name()) { SizeUnit::Bytes } else { SizeUnit::Bits }
}

pub fn save_size_unit(unit: SizeUnit) {
    set(SIZE_UNIT, Some(unit.name()));
}

pub fn load_progress() -> Progress {
    get(PROGRESS).and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
}

/// Adds to what is stored, which another tab may have added to as well.
pub fn save_progress(progress: &Progress) {
    let mut all = load_progress();
    all.merge(progress.clone());
    set(PROGRESS, Some(&serde_json::to_string(&all).expect("progress is plain data")));
}

/// There is one key for a lecturer's draft, and one for each homework and student.
fn homework_key(page: &LearnPage) -> String {
    let page = match page {
        LearnPage::Homework(sitting) => {
            LearnPage::Homework(Sitting::new(&sitting.homework, &sitting.student.to_ascii_lowercase()))
        }
        other => other.unanswered(),
    };
    format!("{HOMEWORK}#{}", link::learn(&page))
}

/// Stores a draft or a student's answers if they were just edited. A tab that only shows older ones leaves them be.
pub fn keep_edit(before: &LearnPage, after: &LearnPage) {
    let is_edited = match (before, after) {
        (LearnPage::Homework(old), LearnPage::Homework(new)) => {
            old.answers != new.answers && before.unanswered() == after.unanswered()
        }
        (LearnPage::Setting(old), LearnPage::Setting(new)) => old != new,
        // A draft that was never edited may still have been handed out.
        (_, LearnPage::Setting(_)) => get(&homework_key(after)).is_none(),
        _ => false,
    };
    if is_edited {
        set(&homework_key(after), Some(&link::learn(after)));
    }
}

/// What [`keep_edit`] has of a page, or else the page as it is.
pub fn recall(page: LearnPage) -> LearnPage {
    get(&homework_key(&page)).map_or(page, |stored| Link::parse(&stored).work().learn)
}
