//! A path that starts from the file that sets it.

use super::de::is_recorded;
use crate::Origin;
use serde::de::{self, Deserialize, Deserializer, MapAccess, Unexpected, Visitor};
use serde::{Serialize, Serializer};
use std::fmt;
use std::path::{Path, PathBuf};

/// The name of the newtype by which the reader recognises a [`RelativePath`].
pub(super) const NAME: &str = "$confx::RelativePath";
pub(super) const EXPECTED: &str = "a path";
const FOLDER: &str = "$confx::folder";

/// A path that, if it is relative, starts from the folder of the file that set it.
///
/// From defaults, the environment or a text it stays as it is, and so starts from the working
/// folder. It derefs to the whole path, and is serialized as it was written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RelativePath {
    written: PathBuf,
    whole: PathBuf,
}

impl RelativePath {
    /// The path as it stands in the file.
    pub fn as_written(&self) -> &Path {
        &self.written
    }
}

impl From<PathBuf> for RelativePath {
    fn from(written: PathBuf) -> Self {
        Self { whole: written.clone(), written }
    }
}

impl From<&str> for RelativePath {
    fn from(written: &str) -> Self {
        PathBuf::from(written).into()
    }
}

impl AsRef<Path> for RelativePath {
    fn as_ref(&self) -> &Path {
        self
    }
}

impl std::ops::Deref for RelativePath {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.whole
    }
}

/// The entries in which the reader hands over `text`, written at `origin`. The folder is in the
/// platform's own bytes on Unix, since it need not be UTF-8.
pub(super) fn parts<'a>(
    text: &'a str,
    origin: Option<&'a Origin>,
) -> [(&'static str, &'a [u8]); 2] {
    let folder = origin.and_then(Origin::path).and_then(Path::parent).unwrap_or(Path::new(""));
    [(FOLDER, folder.as_os_str().as_encoded_bytes()), (NAME, text.as_bytes())]
}

impl Serialize for RelativePath {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.written.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for RelativePath {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(NAME, PathVisitor)
    }
}

struct PathVisitor;

impl<'de> Visitor<'de> for PathVisitor {
    type Value = RelativePath;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(EXPECTED)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        inner: D,
    ) -> Result<RelativePath, D::Error> {
        inner.deserialize_any(self)
    }

    /// serde's buffer has lost the value's file. A type error makes the next pass offer it with its
    /// folder.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<RelativePath, E> {
        match is_recorded(|| E::invalid_type(Unexpected::Str(text), &self)) {
            (error, true) => Err(error),
            (_, false) => Ok(text.into()),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut parts: A) -> Result<RelativePath, A::Error> {
        let not_ours = || de::Error::invalid_type(Unexpected::Map, &EXPECTED);
        if parts.next_key::<String>()?.as_deref() != Some(FOLDER) {
            return Err(not_ours());
        }
        let folder = folder_named(parts.next_value::<std::ffi::CString>()?.into_bytes());
        let (_, written): (String, PathBuf) = parts.next_entry()?.ok_or_else(not_ours)?;
        Ok(RelativePath { whole: folder.join(&written), written })
    }
}

fn folder_named(bytes: Vec<u8>) -> PathBuf {
    #[cfg(unix)]
    let name: std::ffi::OsString = std::os::unix::ffi::OsStringExt::from_vec(bytes);
    #[cfg(not(unix))]
    let name = String::from_utf8_lossy(&bytes).into_owned();
    name.into()
}
