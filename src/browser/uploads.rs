//! Files that come in by picking or dropping.

use super::workspace;
use crate::sorting::sorted_by;
use crate::state::change::SetupChange;
use crate::state::setup::{RuleInput, Upload};
use crate::state::work::Document;
use crate::state::{Action, InputAction};
use crate::worker::client::holds_capture;
use acscope_classroom::homework::HandIn;
use acscope_input::limits::RULE_BYTES;
use acscope_input::starts_as_capture;
use acscope_input::text::is_packed;
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::document;
use js_sys::{Array, Promise, Uint8Array};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{
    Blob, DataTransfer, DragEvent, Element, File, FileList, FileSystemDirectoryEntry, FileSystemEntry,
    FileSystemFileEntry,
};
use yew::Callback;

/// Files that are taken from dropped folders.
const MOST_FILES: usize = 5000;

/// What files were picked or dropped for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Rules,
    MoreRules,
    OldRules,
    Text,
    Workspace,
    HandIns,
}

pub fn uploads(list: Option<FileList>) -> Vec<Upload> {
    let files = list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)));
    files.map(|file| Upload { name: file.name(), blob: file.into() }).collect()
}

/// The start of a file; nothing if it cannot be read.
async fn head(upload: &Upload) -> Vec<u8> {
    let Ok(head) = upload.blob.slice_with_i32_and_i32(0, 4096) else { return Vec::new() };
    workspace::bytes_of(&head).await.unwrap_or_default()
}

async fn is_capture(upload: &Upload) -> bool {
    let head = head(upload).await;
    starts_as_capture(&head) || is_packed(&head) && holds_capture(&upload.blob).await
}

/// The file's text, if the editor can hold it without changing a byte.
async fn editable(upload: &Upload) -> Option<String> {
    let blob = Some(&upload.blob).filter(|blob| blob.size() <= RULE_BYTES as f64)?;
    let text = String::from_utf8(workspace::bytes_of(blob).await.ok()?).ok()?;
    (!text.contains('\0') && (text.contains('\n') || !text.contains('\r'))).then_some(text)
}

async fn open_workspace(file: Upload) -> Action {
    match workspace::from_file(&file.blob).await {
        Ok(work) => {
            InputAction::Open(Box::new(Document { id: String::new(), revision: String::new(), own: true, work })).into()
        }
        Err(error) => Action::Notify(format!("{} could not be opened: {error}.", file.name)),
    }
}

async fn open_rules(mut files: Vec<Upload>, purpose: Purpose) -> InputAction {
    if purpose == Purpose::OldRules {
        return InputAction::OpenOldRules(files);
    }
    if purpose == Purpose::MoreRules {
        return InputAction::AddRuleFiles(files);
    }
    match if let [file] = &files[..] { editable(file).await } else { None } {
        Some(text) => InputAction::OpenRuleText { name: files.remove(0).name, text: Rc::new(text) },
        None => InputAction::OpenRuleFiles(files),
    }
}

/// Whether one of the first few JSON files is a student's.
async fn has_hand_in(files: &[Upload]) -> bool {
    for file in files.iter().filter(|file| file.name.ends_with(".json")).take(8) {
        if String::from_utf8_lossy(&head(file).await).contains(HandIn::FORMAT) {
            return true;
        }
    }
    false
}

/// A workspace, a capture or a hand-in is known wherever it lands.
async fn actions_for(files: Vec<Upload>, purpose: Purpose) -> Vec<Action> {
    if purpose == Purpose::HandIns || has_hand_in(&files).await {
        return vec![Action::HandIns(files)];
    }
    let mut actions = Vec::new();
    let mut texts = Vec::new();
    let mut rules = Vec::new();
    for file in files {
        if purpose == Purpose::Workspace || file.name.ends_with(workspace::EXTENSION) {
            actions.push(open_workspace(file).await);
        } else if purpose == Purpose::Text || is_capture(&file).await {
            texts.push(file);
        } else {
            rules.push(file);
        }
    }
    // A README in a folder of captures must not replace the keywords. Among the captures it is named as left out.
    if !texts.is_empty() && !rules.iter().any(|file| file.name.ends_with(".rules")) {
        texts.extend(rules.extract_if(.., |file| file.name.contains('/')));
    }
    if !rules.is_empty() {
        actions.push(open_rules(rules, purpose).await.into());
    }
    if !texts.is_empty() {
        actions.push(InputAction::OpenTextFiles(texts).into());
    }
    actions
}

fn take_later(files: impl Future<Output = Vec<Upload>> + 'static, purpose: Purpose, dispatch: Callback<Action>) {
    dispatch.emit(Action::Loading(true));
    spawn_local(async move {
        let files = files.await;
        if files.is_empty() {
            dispatch.emit(Action::Notify("There are no files in what was dropped.".into()));
        }
        let cut =
            (files.len() >= MOST_FILES).then(|| format!("No more than {MOST_FILES} files are taken from a folder."));
        let mut actions = actions_for(files, purpose).await;
        actions.extend(cut.map(Action::Notify));
        actions.into_iter().chain([Action::Loading(false)]).for_each(|action| dispatch.emit(action));
    });
}

pub fn take(files: Vec<Upload>, purpose: Purpose, dispatch: Callback<Action>) {
    if !files.is_empty() {
        take_later(async { files }, purpose, dispatch);
    }
}

/// It is opened as a picked file is, and with its streams put together, which is what it is made to show.
pub fn open_sample_capture(bytes: &[u8], dispatch: &Callback<Action>) {
    if let Ok(blob) = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes))) {
        dispatch.emit(InputAction::OpenTextFiles(vec![Upload { name: "sample.pcap".into(), blob }]).into());
        dispatch.emit(SetupChange::Streams(true).into());
    }
}

/// The rules in sight as files, to compare later edits with.
pub fn snapshot(rules: &RuleInput) -> Vec<Upload> {
    let typed =
        workspace::Part::Typed(rules.typed.clone()).blob().map(|blob| Upload { name: rules.name.clone(), blob });
    rules.files.iter().cloned().chain(typed).collect()
}

async fn children(folder: &FileSystemDirectoryEntry) -> Vec<FileSystemEntry> {
    let reader = folder.create_reader();
    let mut all = Vec::new();
    // A reader gives its entries in batches, and then an empty one.
    loop {
        let batch =
            Promise::new(&mut |done, failed| drop(reader.read_entries_with_callback_and_callback(&done, &failed)));
        match JsFuture::from(batch).await.map(Array::unchecked_from_js) {
            Ok(batch) if batch.length() > 0 => all.extend(batch.iter().map(FileSystemEntry::unchecked_from_js)),
            _ => return all,
        }
    }
}

/// The files in and under `entries`, by their paths, less hidden ones.
async fn files_under(mut entries: Vec<FileSystemEntry>) -> Vec<Upload> {
    let mut files = Vec::new();
    while let Some(entry) = entries.pop().filter(|_| files.len() < MOST_FILES) {
        if entry.is_directory() {
            entries.extend(
                children(entry.unchecked_ref()).await.into_iter().filter(|child| !child.name().starts_with('.')),
            );
            continue;
        }
        let file = Promise::new(&mut |done, failed| {
            entry.unchecked_ref::<FileSystemFileEntry>().file_with_callback_and_callback(&done, &failed);
        });
        if let Ok(file) = JsFuture::from(file).await {
            let name = entry.full_path().trim_start_matches('/').into();
            files.push(Upload { name, blob: file.unchecked_into::<File>().into() });
        }
    }
    sorted_by(files, |a, b| a.name.cmp(&b.name))
}

fn take_drop(transfer: &DataTransfer, purpose: Purpose, dispatch: Callback<Action>) {
    let items = transfer.items();
    let entries: Vec<_> =
        (0..items.length()).filter_map(|index| items.get(index)?.webkit_get_as_entry().ok()?).collect();
    if entries.iter().any(FileSystemEntry::is_directory) {
        take_later(files_under(entries), purpose, dispatch);
    } else {
        take(uploads(transfer.files()), purpose, dispatch);
    }
}

/// Files and folders may be dropped anywhere. Those that land on the text's panel are the text.
pub fn listen_for_drops(dispatch: &Callback<Action>) -> [EventListener; 2] {
    ["dragover", "drop"].map(|kind| {
        let dispatch = dispatch.clone();
        EventListener::new_with_options(
            &document(),
            kind,
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                let transfer = event.dyn_ref::<DragEvent>().and_then(DragEvent::data_transfer);
                let Some(transfer) = transfer.filter(|transfer| transfer.types().includes(&"Files".into(), 0)) else {
                    return;
                };
                event.prevent_default();
                if kind == "drop" {
                    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
                    let is_on =
                        |panel| target.as_ref().is_some_and(|target| matches!(target.closest(panel), Ok(Some(_))));
                    let purpose = match () {
                        () if is_on(".text-input") => Purpose::Text,
                        () if is_on(".old-rules") => Purpose::OldRules,
                        () if is_on(".marking") => Purpose::HandIns,
                        () => Purpose::Rules,
                    };
                    take_drop(&transfer, purpose, dispatch.clone());
                }
            },
        )
    })
}
