//! What a worker would say of the first example. `cargo xtask dist` records it, so that a first visit has its picture
//! before the engines have loaded.

use super::outbox::Outbox;
use super::protocol::{Reply, Response};
use super::session::Session;
use crate::state::App;
use crate::state::arrival::Arrival;
use crate::state::progress::Progress;
use acscope_figures::palette::Theme;

/// The response, encoded as a worker's is.
pub fn record() -> Vec<u8> {
    let app = App::new(Arrival::new("", None), Theme::Light, Progress::default(), 0);
    let setup = app.setup();
    let mut replies = Vec::new();
    let mut post = |posted| replies.extend(posted);
    let outbox = &mut Outbox::new(&mut post);
    let mut session = Session::default();
    let rules = vec![(setup.rules.name.clone(), setup.rules.typed.as_bytes().to_vec())];
    session.read_rules(|_| Ok(rules), &setup.rules.options, outbox);
    let text = vec![(String::new(), setup.text.typed.as_bytes().to_vec())];
    session.read_text(|_| Ok(text), setup.text.options(), outbox);
    session.set_query(app.query(), outbox);
    while session.advance(outbox) {}
    outbox.flush();
    replies.retain(|reply| !matches!(reply, Reply::Progress(_)));
    postcard::to_stdvec(&Response { serial: app.serial, replies }).expect("a response is plain data")
}
