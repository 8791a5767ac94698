//! The whole product as one HTML file, which asks for nothing.

use super::{built, built_text, edited};
use anyhow::{Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::{Compression, write::GzEncoder};
use sha2::{Digest, Sha256};
use std::io::Write;

fn packed(name: &str) -> Result<String> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(&built(name)?)?;
    Ok(BASE64_STANDARD.encode(encoder.finish()?))
}

fn script(name: &str) -> Result<String> {
    // A browser turns CR LF into LF before it takes a script's hash.
    let text = built_text(name)?.replace('\r', "");
    ensure!(!text.contains("</script"), "{name} cannot be inlined");
    Ok(text)
}

pub fn page() -> Result<String> {
    // `static/start.js` finds each of these by its name.
    let mut elements = String::new();
    for name in ["acscope-page_bg.wasm", "acscope-worker_bg.wasm", "acscope-worker.js", "worker.js"] {
        let content = if name.ends_with(".wasm") { packed(name)? } else { script(name)? };
        elements += &format!("<script type=\"text/plain\" id=\"{name}\">{content}</script>\n");
    }
    let mut page = built_text("index.html")?;
    let mut policy = String::from("script-src");
    for name in ["acscope-page.js", "start.js"] {
        let text = script(name)?;
        page = edited(&page, &format!("<script defer src=\"{name}\"></script>"), "")?;
        policy += &format!(" 'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(&text)));
        elements += &format!("<script>{text}</script>\n");
    }
    let icon = format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(built("icon.svg")?));
    page = edited(&page, "script-src 'self'", &policy)?;
    page = edited(&page, "worker-src 'self'; connect-src 'self'", "worker-src blob:")?;
    page = edited(&page, "./icon.svg", &icon)?;
    edited(&page, "</body>", &(elements + "</body>"))
}
