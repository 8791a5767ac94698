//! What a file's first bytes say of it.

use crate::archive::is_gzip;
use crate::text::is_capture;
use flate2::read::DeflateDecoder;
use std::io::Read;

/// What follows a gzip header (RFC 1952). A whole gzip reader would add 16 KB of checksum tables to the page.
fn gzip_body(file: &[u8]) -> Option<&[u8]> {
    let (header, mut rest) = file.split_first_chunk::<10>().filter(|_| is_gzip(file))?;
    let [has_checksum, has_extra, has_name, has_comment] = [2, 4, 8, 16].map(|flag| header[3] & flag != 0);
    if has_extra {
        let (length, extra) = rest.split_first_chunk()?;
        rest = extra.get(u16::from_le_bytes(*length).into()..)?;
    }
    for _ in 0..u8::from(has_name) + u8::from(has_comment) {
        rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
    }
    rest.get(if has_checksum { 2 } else { 0 }..)
}

/// Whether a file that starts with `head` is a capture, gzipped or not. Unlike [`crate::text::detect_file`], it opens
/// no archive.
pub fn starts_as_capture(head: &[u8]) -> bool {
    let mut magic = [0; 12];
    let is_unzipped = gzip_body(head).is_some_and(|body| DeflateDecoder::new(body).read_exact(&mut magic).is_ok());
    is_capture(if is_unzipped { &magic } else { head })
}

#[cfg(test)]
mod tests {
    use flate2::{Compression, GzBuilder};
    use std::io::Read;

    #[test]
    fn a_capture_is_known_behind_any_gzip_header() {
        let capture = [&b"\xd4\xc3\xb2\xa1\x02\x00\x04\x00"[..], &[0; 16]].concat();
        for (content, is_capture) in [(&capture[..], true), (b"one keyword a line", false)] {
            for header in [GzBuilder::new(), GzBuilder::new().extra([7, 0, 7]).filename("a.pcap").comment("mine")] {
                let mut file = Vec::new();
                header.read(content, Compression::default()).read_to_end(&mut file).unwrap();
                assert_eq!(super::starts_as_capture(&file), is_capture);
                assert!(!super::starts_as_capture(&file[..11]));
            }
        }
    }
}
