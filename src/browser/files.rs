//! Files that come in by picking or dropping, and files that go out as downloads.

use crate::state::work::Upload;
use crate::state::{Action, Opened, fresh_id, workspace};
use acscope_input::limits::RULE_BYTES;
use acscope_input::text::{TextFormat, detect_file};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use js_sys::Array;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{
    Blob, BlobPropertyBag, CanvasRenderingContext2d, DragEvent, Element, FileList, HtmlAnchorElement,
    HtmlCanvasElement, HtmlImageElement, Url,
};
use yew::Callback;

/// Pixels of a PNG for each unit of its picture.
const PNG_SCALE: u32 = 3;

/// What files were picked or dropped for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Keywords,
    MoreKeywords,
    Text,
    Workspace,
}

pub fn uploads(list: Option<FileList>) -> Vec<Upload> {
    let files = list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)));
    files.map(|file| Upload { name: file.name(), blob: file.into() }).collect()
}

async fn is_capture(upload: &Upload) -> bool {
    let Ok(head) = upload.blob.slice_with_i32_and_i32(0, 4096) else { return false };
    workspace::bytes_of(&head).await.is_ok_and(|head| detect_file(&head) == TextFormat::Capture)
}

/// The file's text, if the editor can hold it without changing a byte.
async fn editable(upload: &Upload) -> Option<String> {
    let bytes = if upload.blob.size() <= RULE_BYTES as f64 {
        workspace::bytes_of(&upload.blob).await.ok()?
    } else {
        return None;
    };
    String::from_utf8(bytes).ok().filter(|text| !text.contains('\0') && (text.contains('\n') || !text.contains('\r')))
}

/// Takes files in. A workspace or a capture is known wherever it lands.
pub fn take(files: Vec<Upload>, purpose: Purpose, dispatch: Callback<Action>) {
    if files.is_empty() {
        return;
    }
    dispatch.emit(Action::Loading(true));
    spawn_local(async move {
        let mut rules = Vec::new();
        let mut actions = Vec::new();
        for file in files {
            if purpose == Purpose::Workspace || file.name.ends_with(workspace::EXTENSION) {
                actions.push(match workspace::from_file(&file.blob).await {
                    Ok(work) => Action::Open(Box::new(Opened { id: fresh_id(), work, own: true })),
                    Err(cause) => Action::Tell(format!("{} could not be opened: {cause}.", file.name)),
                });
            } else if purpose == Purpose::Text || is_capture(&file).await {
                actions.push(Action::TextFile(Some(file)));
            } else {
                rules.push(file);
            }
        }
        let text = if rules.len() == 1 && purpose == Purpose::Keywords { editable(&rules[0]).await } else { None };
        match text {
            Some(text) => actions.push(Action::KeywordDocument { name: rules.remove(0).name, text: Rc::new(text) }),
            None if rules.is_empty() => {}
            None => actions.push(Action::KeywordFiles { files: rules, add: purpose == Purpose::MoreKeywords }),
        }
        actions.into_iter().chain([Action::Loading(false)]).for_each(|action| dispatch.emit(action));
    });
}

/// Files may be dropped anywhere. Those that land on the text's panel are the text.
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
                let on_text =
                    event.target().and_then(|target| target.dyn_into::<Element>().ok()?.closest(".text-input").ok()?);
                let purpose = if on_text.is_some() { Purpose::Text } else { Purpose::Keywords };
                take(uploads(transfer.files()), purpose, dispatch.clone());
            },
        )
    })
}

fn element<T: JsCast>(tag: &str) -> Result<T, JsValue> {
    Ok(document().create_element(tag)?.unchecked_into())
}

fn save(name: &str, address: &str) -> Result<(), JsValue> {
    let anchor: HtmlAnchorElement = element("a")?;
    anchor.set_href(address);
    anchor.set_download(name);
    anchor.click();
    Ok(())
}

async fn rasterise(svg_address: &str) -> Result<String, JsValue> {
    let image: HtmlImageElement = element("img")?;
    let canvas: HtmlCanvasElement = element("canvas")?;
    image.set_src(svg_address);
    JsFuture::from(image.decode()).await?;
    let width = image.natural_width() * PNG_SCALE;
    let height = image.natural_height() * PNG_SCALE;
    canvas.set_width(width);
    canvas.set_height(height);
    let context: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width.into(), height.into())?;
    canvas.to_data_url()
}

async fn download(name: &str, content: &JsValue) -> Result<(), JsValue> {
    let options = BlobPropertyBag::new();
    let is_png = name.ends_with(".png");
    options.set_type(if is_png || name.ends_with(".svg") { "image/svg+xml" } else { "application/octet-stream" });
    let blob = Blob::new_with_blob_sequence_and_options(&Array::of1(content), &options)?;
    let address = Url::create_object_url_with_blob(&blob)?;
    save(name, &if is_png { rasterise(&address).await? } else { address.clone() })?;
    Timeout::new(60_000, move || drop(Url::revoke_object_url(&address))).forget();
    Ok(())
}

/// Downloads a string, bytes or a blob. For a name that ends in `.png`, the content is the picture as SVG.
pub fn deliver(name: &str, content: &JsValue, dispatch: &Callback<Action>) {
    let name = name.to_string();
    let content = content.clone();
    let dispatch = dispatch.clone();
    spawn_local(async move {
        if download(&name, &content).await.is_err() {
            dispatch.emit(Action::Tell(format!("The browser would not save {name}.")));
        }
    });
}
