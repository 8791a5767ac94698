//! Small things that the browser remembers. Where storage is blocked, only the remembering is lost.

use crate::size_unit::SizeUnit;
use crate::state::progress::Progress;
use gloo::utils::window;
use web_sys::Storage;

/// The key names the format's version.
const PROGRESS: &str = "acscope.progress.1";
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
