//! What a file's first bytes say of it.

use crate::archive::is_gzip;
use crate::text::is_capture;
use flate2::read::MultiGzDecoder;
use std::io::Read;

/// Whether a file that starts with `head` is a capture, gzipped or not. Unlike [`crate::text::detect_file`], it opens
/// no archive.
pub fn starts_as_capture(head: &[u8]) -> bool {
    let mut magic = [0; 12];
    let is_unzipped = is_gzip(head) && MultiGzDecoder::new(head).read_exact(&mut magic).is_ok();
    is_capture(if is_unzipped { &magic } else { head })
}
