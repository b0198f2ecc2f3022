//! Reads a settings file as editors save it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Far more than any settings need, and little enough to refuse a mesh or a device at once.
const MAX_FILE_BYTES: usize = 1 << 20;

/// The file's text, with `\n` for every line end.
pub(crate) fn read(path: &Path) -> io::Result<String> {
    if path.is_dir() {
        return Err(io::Error::other("it is a folder"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(io::Error::other("it is over 1 MiB, the limit for a settings file"));
    }
    // `decode` obeys and removes a byte-order mark.
    let (text, ..) = unmarked_encoding(&bytes).decode(&bytes);
    if text.contains('\0') {
        return Err(io::Error::other("it is not text; save the settings as TOML in UTF-8"));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        // TOML starts with an ASCII character.
        [_, 0, ..] => UTF_16LE,
        [0, _, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        // Keys and numbers are ASCII in any legacy code page, so a wrong guess cannot change them.
        _ => WINDOWS_1252,
    }
}
