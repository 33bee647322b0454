//! Between paths and `file:` addresses.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The file that `address` names, if it is one of this machine's.
pub fn to_path(address: &str) -> Option<PathBuf> {
    let rest = address.strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    rest.starts_with('/').then(|| native(percent_decode_str(rest).collect()))
}

#[cfg(unix)]
fn native(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn native(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).trim_start_matches('/').into()
}

pub fn of_path(path: &Path) -> String {
    if cfg!(windows) {
        let path = path.to_string_lossy().trim_start_matches(r"\\?\").replace('\\', "/");
        return format!("file:///{}", percent_encode(path.as_bytes(), ESCAPED));
    }
    format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED))
}
