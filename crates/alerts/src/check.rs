//! Whether one rule holds on one occasion, but for its header and its flowbits.

use crate::cursor::{Attempt, Cursor};
use crate::signature::{Search, Signature};
use crate::traffic::{Lookup, Occasion, PAYLOAD, Service};
use crate::transform::transformed;
use crate::truth::{Doubt, Truth};
use std::ops::Range;

/// How the tests of one buffer came out.
pub(crate) struct Searched<'a> {
    pub truth: Truth,
    /// The bytes that decide it, before any transform; none if there are none.
    pub bytes: Option<&'a [u8]>,
    /// Where the furthest match ends in the whole buffer.
    pub end: Option<usize>,
}

impl Signature {
    pub fn run_tests(
        &self,
        search: &Search,
        bytes: &[u8],
        variables: &mut [u64],
        observer: impl FnMut(&Attempt),
    ) -> (Truth, usize) {
        let bytes = transformed(&search.transforms, bytes);
        Cursor { tests: &search.tests, bytes: &bytes, is_snort: self.is_snort, variables, observer }.run()
    }

    /// Whether the occasion's protocol has the buffer, in its direction.
    fn is_carried(search: &Search, occasion: &Occasion) -> bool {
        let fits = |&(protocol, direction): &(&str, _)| {
            occasion.direction.is_none_or(|own| own == direction)
                && !matches!(occasion.service, Service::Known(own) if own != protocol && occasion.service.fits(protocol) == Truth::No)
        };
        search.carriers.is_empty() || search.carriers.iter().any(fits)
    }

    pub fn search<'a>(&self, place: usize, occasion: &'a Occasion, variables: &mut [u64]) -> Searched<'a> {
        let search = &self.searches[place];
        let mut result = Searched { truth: Truth::No, bytes: None, end: None };
        let texts = match occasion.lookup(&search.buffer) {
            _ if !Self::is_carried(search, occasion) => return result,
            Lookup::Unknown => return Searched { truth: Truth::Unknown(Doubt::Buffer(place)), ..result },
            Lookup::Texts(texts) => texts,
        };
        for text in texts {
            let doubt = if search.buffer == PAYLOAD { Doubt::StreamCut } else { Doubt::BodyWindow };
            let mut truth = None;
            let mut best: Option<(Range<usize>, usize)> = None;
            for view in text.views(|| search.is_anchored()) {
                let (holds, end) = self.run_tests(search, &text.bytes[view.clone()], variables, |_| {});
                best = best.or((holds != Truth::No).then_some((view, end)));
                truth = Some(truth.map_or(holds, |truth: Truth| truth.either(holds, doubt)));
                if matches!(truth, Some(Truth::Unknown(_))) {
                    break;
                }
            }
            let is_anywhere = search.buffer == PAYLOAD && text.certain.is_empty() && search.is_anchored();
            let truth = if is_anywhere { Truth::Unknown(doubt) } else { truth.unwrap_or(Truth::No) };
            if result.bytes.is_none() || result.truth.or(truth) != result.truth {
                let (view, end) = best.unwrap_or((text.certain.clone(), 0));
                result = Searched { truth, end: (end > 0).then_some(view.start + end), bytes: Some(&text.bytes[view]) };
            }
            if result.truth == Truth::Yes {
                break;
            }
        }
        if result.bytes.is_none() && search.may_be_absent {
            result.truth = Truth::unless(self.first_doubt());
        }
        result
    }

    /// The verdict, and the packet that has the last byte of the match.
    pub fn check(&self, occasion: &Occasion) -> (Truth, usize) {
        let mut packet = occasion.packet;
        let mut variables = vec![0; self.variable_count()];
        let mut truth = self.gates.iter().fold(Truth::Yes, |truth, gate| truth.and(|| gate.check(occasion)));
        for place in 0..self.searches.len() {
            truth = truth.and(|| {
                let searched = self.search(place, occasion, &mut variables);
                if let Some(end) = searched.end.filter(|_| !self.reads_messages()) {
                    packet = occasion.packet_at(end);
                }
                searched.truth
            });
        }
        (Truth::unless(self.first_doubt()).and(|| truth).and(|| Truth::unless(occasion.doubt)), packet)
    }
}
