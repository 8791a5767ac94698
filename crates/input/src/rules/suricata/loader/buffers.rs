//! The options that pick a buffer or transform it, and which inspection a test goes to.

use super::{Loader, Outcome, PAYLOAD};
use crate::decode::string;
use crate::rules::suricata::buffers::Buffer;
use crate::rules::suricata::inspection::{Inspection, Test};
use crate::rules::suricata::keywords::Keyword;
use crate::rules::suricata::protocols;
use crate::rules::{Direction, RuleOption};
use std::sync::Arc;

impl Loader<'_> {
    pub(super) fn take_sticky(&mut self, keyword: &Keyword, buffer: Arc<Buffer>, option: &RuleOption) -> Outcome {
        let only = Direction::named(&string(&option.value));
        let opened = self.open(buffer, only);
        // It shares the buffer of `file.data`, and overrides the flow instead.
        if keyword.name == "http.response_body" && !self.rule.transactional {
            self.loaded.direction = Some(Direction::ToClient);
        }
        if let Some(direction) = only.filter(|_| !self.rule.transactional) {
            self.require_direction(direction)?;
        }
        opened.and(self.require_protocol(&keyword.protocols))
    }

    pub(super) fn take_frame(&mut self, option: &RuleOption) -> Outcome {
        let name = string(&option.value).to_ascii_lowercase();
        let named = name.split_once('.').and_then(|(prefix, _)| protocols::application(prefix));
        let (name, protocol) = match (named, self.loaded.protocol) {
            (Some((protocol, _)), _) => (name, protocol),
            (None, Some(own)) => (format!("{}.{name}", if own == "http1" { "http" } else { own }), own),
            (None, None) => return Err(self.conflict("a frame needs its protocol, in its name or in the header")),
        };
        match self.loaded.protocol {
            Some(own) if !protocols::covers(own, protocol) => {
                return Err(self.conflict(format!("the frame is of {protocol}, and the rule is for {own}")));
            }
            Some(_) => {}
            None => self.require_protocol(&[protocol])?,
        }
        self.open(Buffer::frame(&name, protocol), None)
    }

    pub(super) fn check_transforms_used(&mut self) -> Outcome {
        let unused = std::mem::take(&mut self.walk.transforms);
        unused
            .first()
            .map_or(Ok(()), |name| Err(self.conflict(format!("nothing is tested after the transform {name}"))))
    }

    /// Opens a sticky buffer, going back to an earlier inspection of it unless a transaction may have several.
    fn open(&mut self, buffer: Arc<Buffer>, only: Option<Direction>) -> Outcome {
        let unused = self.check_transforms_used();
        let inspections = &mut self.loaded.inspections;
        let after_decoded = self.walk.sticky.is_some_and(|open| inspections[open].is(&Buffer::decoded()));
        let resumes = |one: &Inspection| {
            one.is(&buffer) && (one.implied || !buffer.multiple && (only.is_none() || one.only == only))
        };
        let place = inspections.iter().position(resumes).unwrap_or_else(|| {
            inspections.push(Inspection { only, ..Inspection::new(buffer.clone()) });
            inspections.len() - 1
        });
        inspections[place].implied = false;
        (self.walk.sticky, self.walk.current, self.walk.may_transform) = (Some(place), Some(place), true);
        if after_decoded { Err(self.conflict("only pkt_data can follow base64_data as a buffer")) } else { unused }
    }

    pub(super) fn take_transform(&mut self, option: &RuleOption) -> Outcome {
        if self.walk.sticky.is_none() || !self.walk.may_transform {
            return Err(self.conflict(format!("the transform {} must directly follow a sticky buffer", option.name)));
        }
        let value = if option.value.is_empty() { String::new() } else { format!(":{}", string(&option.value)) };
        self.walk.transforms.push(format!("{}{value}", option.name));
        Ok(())
    }

    /// Adds a test to the sticky buffer, as transformed, or else to the payload.
    pub(super) fn add_to_open_buffer(&mut self, keyword: &'static Keyword, test: Test) {
        let (walk, inspections) = (&mut self.walk, &mut self.loaded.inspections);
        if let Some(open) = walk.sticky.filter(|_| !walk.transforms.is_empty()) {
            let mut place = open;
            if !inspections[open].tests.is_empty() {
                inspections.push(Inspection::new(inspections[open].buffer.clone()));
                place = inspections.len() - 1;
            }
            inspections[place].transforms = std::mem::take(&mut walk.transforms);
            (walk.sticky, walk.current, walk.may_transform) = (Some(place), Some(place), false);
        }
        inspections[walk.sticky.unwrap_or(PAYLOAD)].tests.push((walk.place, test));
        walk.last_test = Some(keyword);
    }

    /// The inspection of a buffer that an option names by itself. Another sticky buffer ends here.
    pub(super) fn implied_inspection(&mut self, buffer: Arc<Buffer>) -> usize {
        let (walk, inspections) = (&mut self.walk, &mut self.loaded.inspections);
        walk.sticky = walk.sticky.filter(|&open| inspections[open].is(&buffer));
        let current = walk.current.filter(|&current| inspections[current].is(&buffer));
        let place = current.or_else(|| inspections.iter().position(|one| one.is(&buffer))).unwrap_or_else(|| {
            inspections.push(Inspection { implied: true, ..Inspection::new(buffer) });
            inspections.len() - 1
        });
        *walk.current.insert(place)
    }

    pub(super) fn add_to(&mut self, buffer: Arc<Buffer>, test: Test) -> usize {
        let place = self.implied_inspection(buffer);
        self.loaded.inspections[place].tests.push((self.walk.place, test));
        place
    }

    /// The latest test of a kind, in the sticky buffer if one is open: its inspection, and its place in that.
    pub(super) fn last(&self, wanted: impl Fn(&Test) -> bool) -> Option<(usize, usize)> {
        let inspections = &self.loaded.inspections;
        let open = self.walk.sticky.map(|open| &inspections[open]);
        let visible =
            |one: &Inspection| open.is_none_or(|open| open.buffer == one.buffer && open.transforms == one.transforms);
        let found = inspections.iter().enumerate().filter(|(_, one)| visible(one)).filter_map(|(place, one)| {
            let index = one.tests.iter().rposition(|(_, test)| wanted(test))?;
            Some((one.tests[index].0, (place, index)))
        });
        found.max().map(|(_, found)| found)
    }
}
