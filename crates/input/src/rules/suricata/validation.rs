//! What Suricata checks once a whole rule is read.

use super::SuricataRule;
use super::buffers::BufferKind;
use super::content::Pattern;
use super::inspection::{Inspection, Test};
use super::protocols;
use crate::rules::RuleErrorKind::{Conflict, NeverMatches};
use crate::rules::{Direction, Rule, RuleError};

const FILE_BUFFERS: &[&str] = &["file_data", "file.name", "file.magic", "files"];
/// The length of an MD5 hash in hex, and of a SHA-1 hash in hex with colons.
const MD5_LENGTH: usize = 32;
const FINGERPRINT_LENGTH: usize = 59;

/// Checks the rule, and settles the direction that its buffers imply. `payload_size` is the most that `dsize` allows.
pub(super) fn check(rule: &Rule, loaded: &mut SuricataRule, payload_size: Option<i64>) -> Result<(), RuleError> {
    let conflict = |message: String| Err(Conflict.at(rule.line, message));
    let named_direction = loaded.direction;
    let direction = settle_direction(rule, loaded);
    if loaded.needs_packet && loaded.needs_stream {
        return conflict("it asks for the stream, and has an option that tests a single packet".into());
    }
    check_size(rule, &loaded.inspections[0], "dsize", payload_size)?;
    let has_frame = loaded.inspections.iter().any(|inspection| inspection.buffer.kind == BufferKind::Frame);
    for inspection in &loaded.inspections {
        let (name, kind) = (inspection.buffer.name.as_str(), inspection.buffer.kind);
        let transactional = matches!(kind, BufferKind::App | BufferKind::Frame);
        match loaded.protocol {
            _ if matches!(kind, BufferKind::Payload | BufferKind::Decoded) && inspection.tests.is_empty() => {}
            _ if inspection.tests.is_empty() => return conflict(format!("nothing is tested in the buffer {name}")),
            _ if transactional && loaded.needs_packet => {
                return conflict(format!(
                    "{name} cannot be used with an option that tests a single packet, such as dsize"
                ));
            }
            _ if has_frame && !matches!(kind, BufferKind::Frame | BufferKind::Decoded) => {
                return conflict(format!("{name} cannot be used with a frame"));
            }
            _ if name == "http_raw_header"
                && inspection.transforms.is_empty()
                && named_direction.is_none()
                && !rule.transactional =>
            {
                return conflict("http_raw_header needs a direction in flow".into());
            }
            Some(protocol) if FILE_BUFFERS.contains(&name) && !protocols::has_files(protocol) => {
                return conflict(format!("{protocol} carries no files"));
            }
            Some("http2") if name == "file.name" => return conflict("http2 has no file names".into()),
            None if FILE_BUFFERS.contains(&name) && loaded.inspections.iter().any(is_of_handshake) => {
                return conflict("tls and quic carry no files".into());
            }
            _ => {}
        }
        let size =
            inspection.tests.iter().find_map(|(_, test)| if let Test::Size(most) = test { Some(*most) } else { None });
        check_size(rule, inspection, "bsize", size.flatten())?;
        for pattern in inspection.patterns() {
            if let Some(cause) = impossible(inspection, pattern) {
                return Err(NeverMatches.at(pattern.line, cause));
            }
        }
    }
    direction
}

fn is_of_handshake(inspection: &Inspection) -> bool {
    inspection.buffer.carriers.iter().any(|(protocol, _)| *protocol == "quic")
}

fn check_size(rule: &Rule, inspection: &Inspection, option: &str, most: Option<i64>) -> Result<(), RuleError> {
    match most {
        Some(most) if inspection.bytes_needed(most) > most => {
            Err(NeverMatches
                .at(rule.line, format!("its contents need more than the {most} bytes that {option} allows")))
        }
        _ => Ok(()),
    }
}

/// Why a buffer can never hold a content.
fn impossible(inspection: &Inspection, pattern: &Pattern) -> Option<String> {
    let bytes = &pattern.keyword.bytes;
    let has = |wanted: fn(&u8) -> bool| bytes.iter().any(wanted);
    let name = inspection.buffer.name.as_str();
    let removed_by = |transform: &&String| match transform.as_str() {
        _ if pattern.negated => false,
        "to_lowercase" => has(u8::is_ascii_uppercase),
        "to_uppercase" => has(u8::is_ascii_lowercase),
        "strip_whitespace" => has(u8::is_ascii_whitespace),
        "compress_whitespace" => bytes.windows(2).any(|pair| pair.iter().all(u8::is_ascii_whitespace)),
        _ => false,
    };
    if let Some(transform) = inspection.transforms.iter().find(removed_by) {
        return Some(format!("the content has bytes that {transform} never leaves"));
    }
    let cause = match name {
        _ if !inspection.transforms.is_empty() => return None,
        "http_host" if pattern.keyword.nocase => "is in lower case already, so nocase is not allowed",
        "http_host" if has(u8::is_ascii_uppercase) => "is in lower case, and the content is not",
        "http_method" if [bytes.first(), bytes.last()].iter().flatten().any(|edge| b" \t".contains(edge)) => {
            "has no white space at its ends, and the content has"
        }
        "http_protocol" if bytes.contains(&b' ') => "has no space, and the content has",
        "http_uri" | "http_raw_uri"
            if (1..pattern.length()).contains(&pattern.latest)
                && pattern.depth.is_some_and(|depth| !depth.variable) =>
        {
            "is shorter, by urilen, than the content"
        }
        "ja3.hash" | "ja3s.hash" | "ssh.hassh" | "ssh.hassh.server" | "quic.cyu.hash"
            if bytes.len() != MD5_LENGTH || !bytes.iter().all(u8::is_ascii_hexdigit) =>
        {
            "is 32 hex digits, and the content is not"
        }
        "tls.cert_fingerprint" if bytes.len() != FINGERPRINT_LENGTH || !bytes.contains(&b':') => {
            "is 20 hex pairs with colons between, and the content is not"
        }
        "tls.cert_serial" if bytes.len() > 2 && !bytes.contains(&b':') => {
            "has colons between its hex pairs, and the content has none"
        }
        _ => return None,
    };
    Some(format!("{name} {cause}"))
}

/// A buffer that exists in one direction only gives the rule that direction.
fn settle_direction(rule: &Rule, loaded: &mut SuricataRule) -> Result<(), RuleError> {
    let mut implied = Vec::new();
    let mut either = false;
    for inspection in loaded.inspections.iter().filter(|inspection| inspection.buffer.kind == BufferKind::App) {
        let exists = |direction: &Direction| {
            inspection.only.is_none_or(|only| only == *direction)
                && inspection.buffer.carriers_for(loaded.protocol).any(|(_, carried)| carried == *direction)
        };
        match Direction::BOTH.into_iter().filter(exists).collect::<Vec<_>>()[..] {
            [only] => implied.push((only, &inspection.buffer.name)),
            [] => {}
            _ => either = true,
        }
    }
    let opposed = implied.iter().find(|(direction, _)| *direction != implied[0].0);
    let fault = match (implied.first(), opposed) {
        (_, Some(_)) if rule.transactional && !either => return Ok(()),
        _ if rule.transactional => {
            "a rule with => needs buffers of each direction, and none that could be of either".into()
        }
        (Some((_, first)), Some((_, second))) => {
            format!("{first} and {second} go in opposite directions, which needs =>")
        }
        (Some(&(direction, name)), None) => match loaded.direction.replace(direction) {
            Some(other) if other != direction => {
                format!("{name} goes {}, and the flow {}", direction.label(), other.label())
            }
            _ => return Ok(()),
        },
        (None, _) => return Ok(()),
    };
    Err(Conflict.at(rule.line, fault))
}
