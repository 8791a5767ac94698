//! A URI as the sensors normalise it, where that is plain.

use percent_encoding::percent_decode;

/// The authority of an absolute URI, and what follows it.
pub(super) fn split_authority(uri: &[u8]) -> (Option<&[u8]>, &[u8]) {
    let scheme = uri.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    match uri[scheme..].strip_prefix(b"://") {
        Some(rest) => {
            let (authority, rest) =
                rest.split_at(rest.iter().position(|byte| b"/?#".contains(byte)).unwrap_or(rest.len()));
            (Some(authority), rest)
        }
        None => (None, uri),
    }
}

/// None if an escape is malformed, or is one that sensors treat in ways of their own.
fn decoded(bytes: &[u8]) -> Option<Vec<u8>> {
    let is_plain =
        |escape: &[u8]| matches!(escape, [high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit());
    bytes.split(|&byte| byte == b'%').skip(1).all(is_plain).then(|| percent_decode(bytes).collect())
}

/// Without `.`, `..` and repeated slashes.
fn simplified(path: &[u8]) -> Vec<u8> {
    let mut kept = Vec::new();
    let mut segments = path.split(|byte| b"/\\".contains(byte)).skip(1).peekable();
    while let Some(segment) = segments.next() {
        match segment {
            b".." => drop(kept.pop()),
            b"" | b"." => {}
            _ => kept.push(segment),
        }
        if matches!(segment, b"" | b"." | b"..") && segments.peek().is_none() {
            kept.push(b"");
        }
    }
    kept.iter().flat_map(|segment| [b"/", *segment]).flatten().copied().collect()
}

/// None where the sensors' result is not known here.
pub(super) fn normalised(uri: &[u8], is_snort: bool) -> Option<Vec<u8>> {
    let (authority, rest) = split_authority(uri);
    let (path, query) = rest.split_at(rest.iter().position(|byte| b"?#".contains(byte)).unwrap_or(rest.len()));
    let path =
        decoded(path).filter(|path| path.starts_with(b"/") && path.iter().all(|byte| (1..0x80).contains(byte)))?;
    let is_plain = !path.ends_with(b".") && !query.contains(&b'#') && query != b"?";
    let whole = [simplified(&path), decoded(query).filter(|_| is_plain)?].concat();
    if !is_snort {
        return Some(whole);
    }
    // Snort also decodes twice, reads UTF-8 and keeps the scheme.
    let is_plain =
        authority.is_none() && whole.iter().all(|&byte| byte.is_ascii() && byte != b'%') && !query.contains(&b'\\');
    let has_plus = rest.contains(&b'+');
    (is_plain && !has_plus).then_some(whole)
}
