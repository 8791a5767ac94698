//! How far a student has come. It stays in this browser.

use crate::browser::theme::local_storage;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// The key names the format's version.
const KEY: &str = "acscope.progress.1";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    /// The pages that are done, for each lesson.
    pub pages: BTreeMap<String, usize>,
    /// The seeds that were answered rightly, for each kind of exercise.
    pub solved: BTreeMap<String, BTreeSet<u32>>,
}

impl Progress {
    pub fn load() -> Self {
        let stored = local_storage().and_then(|storage| storage.get_item(KEY).ok()?);
        stored.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
    }

    /// Where storage is blocked the lessons go on, and only the ticks are lost.
    pub fn change(change: impl FnOnce(&mut Self)) {
        let mut progress = Self::load();
        change(&mut progress);
        let json = serde_json::to_string(&progress).expect("progress is plain data");
        let _ = local_storage().map(|storage| storage.set_item(KEY, &json));
    }
}
