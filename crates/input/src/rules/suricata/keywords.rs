//! Suricata's rule keywords, from `keywords.txt`.

use super::buffers::Buffer;
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock};

/// What may follow a keyword's colon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Takes {
    Nothing,
    /// A value, or none.
    Optional,
    /// `to_server`, `to_client` or nothing.
    Direction,
    /// A value without quotes.
    Bare,
    /// A value in quotes.
    Quoted,
    /// A value, in quotes or not.
    Any,
}

/// What a keyword does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It tests nothing.
    Note,
    /// It tests the packet or the flow.
    Packet,
    /// It tests the current buffer.
    Data,
    /// It tests a transaction of an application protocol.
    App,
    /// It picks the buffer for what follows.
    Sticky,
    /// It moves the content before it to a buffer.
    Modifier,
    /// It changes the current buffer before it is tested.
    Transform,
    /// It is read by its name.
    Own,
}

#[derive(Debug)]
pub(super) struct Keyword {
    /// The first of its names.
    pub name: &'static str,
    pub takes: Takes,
    pub role: Role,
    /// The rule must be of one of these.
    pub protocols: Vec<&'static str>,
    pub buffer: Option<Arc<Buffer>>,
    traits: &'static str,
}

static KEYWORDS: LazyLock<FxHashMap<&str, Arc<Keyword>>> = LazyLock::new(|| {
    let rows = super::rows(include_str!("keywords.txt")).flat_map(|[names, takes, role, protocols, buffer, traits]| {
        let keyword = Arc::new(Keyword {
            name: names.split(',').next().unwrap_or(names),
            takes: match takes {
                "none" => Takes::Nothing,
                "optional" => Takes::Optional,
                "direction" => Takes::Direction,
                "bare" => Takes::Bare,
                "quoted" => Takes::Quoted,
                _ => Takes::Any,
            },
            role: match role {
                "note" => Role::Note,
                "packet" => Role::Packet,
                "data" => Role::Data,
                "app" => Role::App,
                "sticky" => Role::Sticky,
                "modifier" => Role::Modifier,
                "transform" => Role::Transform,
                _ => Role::Own,
            },
            protocols: protocols.split(',').filter(|&name| name != "-").collect(),
            buffer: Buffer::named(buffer),
            traits,
        });
        names.split(',').map(move |name| (name, keyword.clone()))
    });
    rows.collect()
});

impl Keyword {
    pub fn named(name: &str) -> Option<&'static Self> {
        KEYWORDS.get(name).map(|keyword| &**keyword)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        KEYWORDS.keys().copied()
    }

    fn has(&self, wanted: &str) -> bool {
        self.traits.split(',').any(|name| name == wanted)
    }

    /// It cannot be evaluated on a reassembled stream.
    pub fn needs_packet(&self) -> bool {
        self.has("packet")
    }

    /// A rule that has it can still be one that looks at addresses only.
    pub fn suits_ip_only(&self) -> bool {
        self.has("addresses") || self.role == Role::Note && !self.has("stateful")
    }

    /// It tests an event of the packet decoder.
    pub fn is_decoder_event(&self) -> bool {
        self.has("event")
    }

    /// It is a transform with a key or an expression.
    pub fn is_keyed(&self) -> bool {
        self.has("keyed")
    }

    /// It can take the place of a fast pattern.
    pub fn can_prefilter(&self) -> bool {
        self.has("prefilter")
    }
}
