//! Files that go out as downloads.

use crate::state::Action;
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use js_sys::Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{
    Blob, BlobPropertyBag, CanvasRenderingContext2d, HtmlAnchorElement, HtmlCanvasElement, HtmlImageElement, Url,
};
use yew::Callback;

/// Pixels of a PNG for each unit of its picture.
const PNG_SCALE: u32 = 3;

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
            dispatch.emit(Action::Notify(format!("The browser would not save {name}.")));
        }
    });
}
