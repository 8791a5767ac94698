//! Small things that the browser remembers. Where storage is blocked, only the remembering is lost.

use crate::state::progress::Progress;
use gloo::utils::window;
use web_sys::Storage;

/// The key names the format's version.
const PROGRESS: &str = "acscope.progress.1";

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

pub fn load_progress() -> Progress {
    get(PROGRESS).and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
}

/// Adds to what is stored, which another tab may have added to as well.
pub fn save_progress(progress: &Progress) {
    let mut all = load_progress();
    all.merge(progress.clone());
    set(PROGRESS, Some(&serde_json::to_string(&all).expect("progress is plain data")));
}
