//! Vectorscan, loaded when the benchmark runs, so that the workspace builds without it.
#![allow(unsafe_code, reason = "it is a C library")]

use crate::KeywordSet;
use crate::matchers::{Matcher, Tally};
use anyhow::{Result, ensure};
use libloading::Library;
use std::ffi::{c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

type Handle = *mut c_void;
type OnMatch = unsafe extern "C" fn(c_uint, u64, u64, c_uint, Handle) -> c_int;
type Compile = unsafe extern "C" fn(
    *const *const u8,
    *const c_uint,
    *const c_uint,
    c_uint,
    c_uint,
    *const c_void,
    *mut Handle,
    *mut Handle,
) -> c_int;
type Allocate = unsafe extern "C" fn(Handle, *mut Handle) -> c_int;
type Scan = unsafe extern "C" fn(Handle, *const u8, c_uint, c_uint, Handle, OnMatch, Handle) -> c_int;

const BLOCK_MODE: c_uint = 1;
const CASELESS: c_uint = 1;

unsafe extern "C" fn on_match(id: c_uint, _: u64, end: u64, _: c_uint, tally: Handle) -> c_int {
    // SAFETY: the context is the tally that the scan below lends.
    unsafe { &mut *tally.cast::<Tally>() }.add(id as usize, end as usize);
    0
}

/// None where the library is not installed. What it allocates lasts until the process ends.
pub fn matcher(KeywordSet { words, nocase }: &KeywordSet) -> Result<Option<Matcher>> {
    // Its interface for literals refuses one that starts with a zero byte, so they are written as expressions.
    let escaped = |word: &Vec<u8>| word.iter().map(|byte| format!("\\x{byte:02x}")).collect::<String>() + "\0";
    let expressions: Vec<String> = words.iter().map(escaped).collect();
    let pointers: Vec<_> = expressions.iter().map(|expression| expression.as_ptr()).collect();
    let ids = (0..words.len() as c_uint).collect::<Vec<_>>();
    let flags = vec![if *nocase { CASELESS } else { 0 }; words.len()];
    let mut database = null_mut();
    let mut scratch = null_mut();
    let mut error = null_mut();
    // SAFETY: the types above are those of hs.h in version 5, the three arrays have one item a word, and the library is
    // never unloaded.
    let scan = unsafe {
        let Ok(library) = Library::new("libhs.so.5").map(|library| &*Box::leak(Box::new(library))) else {
            return Ok(None);
        };
        let compile = library.get::<Compile>(b"hs_compile_multi")?;
        let count = words.len() as c_uint;
        let status = compile(
            pointers.as_ptr(),
            flags.as_ptr(),
            ids.as_ptr(),
            count,
            BLOCK_MODE,
            null(),
            &mut database,
            &mut error,
        );
        ensure!(
            status == 0 && library.get::<Allocate>(b"hs_alloc_scratch")?(database, &mut scratch) == 0,
            "Vectorscan refuses the keywords"
        );
        *library.get::<Scan>(b"hs_scan")?
    };
    let scan = move |text: &[u8]| {
        let mut tally = Tally::default();
        // SAFETY: the database and its scratch space were made above, and the text and the tally outlive the call.
        unsafe { scan(database, text.as_ptr(), text.len() as c_uint, 0, scratch, on_match, (&raw mut tally).cast()) };
        tally
    };
    Ok(Some(Matcher { name: "vectorscan", scan: Box::new(scan) }))
}
