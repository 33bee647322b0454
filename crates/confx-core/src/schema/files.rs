//! Reading a schema from its file, and finding the files that it refers to.

use super::Schema;
use super::pointer::unescaped;
use crate::reader::Surroundings;
use crate::{FileOptions, Format, Host, Loader, Result, Value};
use confval::host::{folder_of, read_file, reason};
use std::path::{Path, PathBuf};

/// A file by the path that messages use, and by its real path.
type Found = (PathBuf, PathBuf);

pub(super) struct SchemaFiles<'a> {
    /// The caller's loader, without the format that is meant for the main file.
    loader: Loader,
    surroundings: &'a Surroundings<'a>,
    /// The options of the main file, without its format.
    options: FileOptions,
    pub host: &'a dyn Host,
}

impl Loader {
    /// Reads the loader's one file or text as a JSON Schema. A `$ref` may lead to another file, in
    /// any format, and a URL to the schema in the same folder that has it as its `$id`. Nothing is
    /// fetched, and [`Loader::sandbox`] confines these files as it does imports.
    pub fn read_schema(&self) -> Result<Schema> {
        let content = self.only_content()?;
        let surroundings = self.reader.surroundings(content.input.path.as_deref())?;
        let host = surroundings.host(&content.options);
        let files = SchemaFiles {
            loader: self.clone().format(None),
            surroundings: &surroundings,
            options: FileOptions { format: None, ..content.options.clone() },
            host: &*host,
        };
        Schema::compile(content.value(&surroundings)?, Some(&files))
    }
}

impl SchemaFiles<'_> {
    pub fn read(&self, path: &Path) -> Result<Value> {
        let input = read_file(self.host, path, self.surroundings.limits())?;
        self.loader.content(input, self.options.clone()).value(self.surroundings)
    }

    /// The file that the schema in `holder` calls `name`, or a clause that says why there is none.
    pub fn named(&self, holder: Option<&Path>, name: &str) -> Result<Found, String> {
        let name = name.strip_prefix("file://").unwrap_or(name);
        if name.contains("://") {
            return Err("which is not fetched".into());
        }
        let path = holder.unwrap_or("".as_ref()).with_file_name("").join(unescaped(name));
        // A server may offer `a.json` as `a`.
        let whole = path.with_added_extension("json");
        let locate = |path: PathBuf| self.host.locate(&path).map(|real| (path, real));
        let found = locate(path).or_else(|error| locate(whole).or(Err(error)));
        found.map_err(|error| format!("which cannot be read: {}", reason(&error)))
    }

    /// The schema beside `holder` whose `$id` is `id`.
    pub fn declaring(&self, holder: Option<&Path>, id: &str) -> Option<Found> {
        let holder = holder?;
        let mut names = self.host.list(folder_of(holder)).ok()?;
        names.retain(|name| Format::from_extension(name).is_some());
        // The file is most often called as the address ends, and the rest need not be read then.
        let last = id.rsplit('/').next().unwrap_or(id);
        names.sort_by_cached_key(|name| (!name.starts_with(last), name.clone()));
        names.into_iter().find_map(|name| {
            let path = holder.with_file_name(name);
            let real = self.host.locate(&path).ok()?;
            let bytes = self.host.read(&real, self.surroundings.limits().source_bytes).ok()?;
            confval::host::encoding::readable(&bytes).find(last)?;
            let schema = self.read(&path).ok()?;
            let own = schema["$id"].as_str().or(schema["id"].as_str())?;
            (own.trim_end_matches('#') == id).then_some((path, real))
        })
    }
}
