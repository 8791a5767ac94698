//! A rule as text again, and the same rule with another fast pattern.

use super::{Rule, RuleOption};
use crate::Dialect;
use crate::content::split_quoted;
use std::fmt;

impl fmt::Display for RuleOption {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.value.is_empty() { "" } else { ":" };
        write!(formatter, "{}{colon}{}", self.name, String::from_utf8_lossy(&self.value))
    }
}

/// On one line.
impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} (", self.header_text())?;
        for (place, option) in self.options.iter().enumerate() {
            write!(formatter, "{}{option};", if place > 0 { " " } else { "" })?;
        }
        formatter.write_str(")")
    }
}

impl Rule {
    /// All that stands before its options.
    pub fn header_text(&self) -> String {
        let header = &self.header;
        let arrow = match () {
            () if self.transactional => "=>",
            () if header.both_ways => "<>",
            () => "->",
        };
        let ends = [&header.source, &header.source_ports, arrow, &header.destination, &header.destination_ports];
        match self.names_protocol {
            true => format!("{} {} {}", self.action, header.protocol, ends.join(" ")),
            false => self.action.clone(),
        }
    }

    /// Its text with the content at this place of [`Self::contents`] marked as the fast pattern, and no other.
    pub fn with_fast_pattern(&self, content: usize, dialect: Dialect) -> String {
        let mut options = Vec::new();
        let mut contents = 0..;
        for option in self.options.iter().filter(|option| option.name != "fast_pattern") {
            let is_content = matches!(option.name.as_str(), "content" | "uricontent");
            let is_chosen = is_content && contents.next() == Some(content);
            if is_content && dialect == Dialect::Snort3 {
                options.push(RuleOption { value: remarked(&option.value, is_chosen), ..option.clone() });
                continue;
            }
            options.push(option.clone());
            options.extend(is_chosen.then(|| RuleOption {
                line: option.line,
                name: "fast_pattern".into(),
                value: Vec::new(),
            }));
        }
        Self { options, ..self.clone() }.to_string()
    }
}

/// The value of a Snort 3 content without its marks, and then with a new one if it is chosen.
fn remarked(value: &[u8], is_chosen: bool) -> Vec<u8> {
    let start = value.iter().position(|&byte| byte == b'"').unwrap_or(0);
    let suffixes = split_quoted(&value[start..]).map_or(&[][..], |(_, rest)| rest);
    let kept = super::option::entries(suffixes).filter(|suffix| !suffix.starts_with("fast_pattern"));
    let written: String = kept.chain(is_chosen.then(|| "fast_pattern".into())).map(|one| format!(",{one}")).collect();
    [value[..value.len() - suffixes.len()].trim_ascii_end(), written.as_bytes()].concat()
}
