//! The open buffers, and reading a file as they would have it.

mod analysis;
mod buffers;
mod host;
mod secrets;
mod setup;
mod stamps;

pub use analysis::Analysis;
pub use buffers::{Buffer, Buffers};

use confval::host::read_file;
use confval::{Host, Limits, Result, Source};
use confx_core::{Loader, Opened, Schema};
use confx_project::{Finding, Options, Project};
use confx_text::File;
use host::BufferHost;
use setup::Setup;
use stamps::Stamps;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Detection is trusted on a text this long, if it has no error.
const TELLING_BYTES: usize = 1024;

type Compiled = Result<Schema>;

pub struct Workspace {
    options: Options,
    pub buffers: Buffers,
    /// The folders that the editor has open.
    pub folders: BTreeSet<PathBuf>,
    /// The last reading of each buffer, by its address, and the files that it rests on.
    readings: HashMap<String, (Result<Rc<Analysis>>, Stamps)>,
    schemas: RefCell<HashMap<PathBuf, (Compiled, Stamps)>>,
}

impl Workspace {
    pub fn new(options: Options) -> Self {
        let (buffers, readings, schemas) = Default::default();
        Self { options, buffers, folders: BTreeSet::new(), readings, schemas }
    }

    pub fn open(&mut self, buffer: Buffer) {
        self.readings.remove(&buffer.address);
        self.buffers.put(buffer);
    }

    pub fn close(&mut self, address: &str) {
        self.readings.remove(address);
        self.buffers.remove(address);
    }

    /// Has every buffer read again, and the format of the one that was saved guessed again.
    pub fn saved(&mut self, address: &str) {
        self.readings.clear();
        if let Some(buffer) = self.buffers.get_mut(address) {
            buffer.is_settled = false;
        }
    }

    /// Forgets each reading that rests on a buffer or a file that has changed since.
    pub fn forget_stale(&mut self) {
        self.readings.retain(|_, (_, stamps)| stamps.hold(&self.buffers));
    }

    pub fn is_read(&self, address: &str) -> bool {
        self.readings.contains_key(address)
    }

    /// What reading an open buffer finds. It is an error if no reading could be begun.
    pub fn analysis(&mut self, address: &str) -> Option<Result<Rc<Analysis>>> {
        if let Some((known, _)) = self.readings.get(address) {
            return Some(known.clone());
        }
        let buffer = self.buffers.get(address)?;
        let mut stamps = Stamps::default();
        for file in Project::new(self.options.clone()).settings_files(buffer.path.as_deref()) {
            stamps.add(&file, &self.buffers);
        }
        let mut read = |likely| self.read(buffer, likely, &self.buffers, &mut stamps);
        // A half-typed text may look like another format, or like none.
        let outcome = match read(buffer.likely_format()) {
            Ok(fresh) if fresh.errors.is_empty() || buffer.is_settled => Ok(fresh),
            Ok(fresh) if buffer.format.is_none_or(|last| last == fresh.format) => Ok(fresh),
            Err(error) if buffer.format.is_none() => Err(error),
            _ => read(buffer.format),
        };
        if let (Ok(analysis), Some(buffer)) = (&outcome, self.buffers.get_mut(address)) {
            let is_telling = !analysis.has_candidates || buffer.text.len() > TELLING_BYTES;
            buffer.is_settled |= analysis.is_sound() && is_telling;
            buffer.format = Some(analysis.format).filter(|_| analysis.is_sound()).or(buffer.format);
        }
        let outcome = outcome.map(|mut analysis| {
            let path = analysis.buffer.path.as_deref();
            let whole = path.and_then(|file| {
                analysis.setup.project.read_tree(file, |host, read| {
                    let host = BufferHost::new(host, &self.buffers);
                    let whole = read(&host);
                    stamps.extend(&host.finish());
                    whole
                })
            });
            analysis.whole = whole;
            Rc::new(analysis)
        });
        self.readings.insert(address.into(), (outcome.clone(), stamps));
        Some(outcome)
    }

    /// What reading `buffer` in `format` would find, if `buffers` were the open ones.
    pub fn suppose(&self, buffer: &Buffer, format: &str, buffers: &Buffers) -> Option<Analysis> {
        self.read(buffer, Some(format), buffers, &mut Stamps::default()).ok()
    }

    /// Runs one of the tools over the text of the buffer that `analysis` is of.
    pub fn with_file<T>(
        &self,
        analysis: &Analysis,
        work: impl FnOnce(File<'_>, &Setup) -> Result<T>,
    ) -> Result<T> {
        let set_up = |likely| Setup::new(&self.options, analysis.buffer.input(), Some(likely));
        // Only detecting the format anew finds the others that must read the result alike.
        let fresh = set_up(&analysis.buffer.language).ok();
        let fresh = fresh.filter(|setup| setup.opened.format.name() == analysis.format);
        let setup = fresh.map_or_else(|| set_up(analysis.format), Ok)?;
        setup.with_file(|file| {
            work(File { host: &BufferHost::new(file.host, &self.buffers), ..file }, &setup)
        })
    }

    fn read(
        &self,
        buffer: &Buffer,
        likely: Option<&str>,
        buffers: &Buffers,
        stamps: &mut Stamps,
    ) -> Result<Analysis> {
        let setup = Rc::new(Setup::new(&self.options, buffer.input(), likely)?);
        setup.with_file(|file| {
            let source = Source::decode(file.input.clone(), &file.options.limits)?;
            let host = BufferHost::new(file.host, buffers);
            let parse = confx_text::recover(file.language, &source, file.options, &host);
            let mut read = |path: &Path| self.schema(path, file.host, stamps);
            let value = parse.document.as_ref().map(|document| &document.value);
            let schema = match &setup.schema {
                Some(path) => {
                    Some(read(path).map_err(|error| Finding::of_errors(&error).collect()))
                }
                None => confx_project::own_schema(
                    &source,
                    setup.opened.format,
                    setup.program,
                    value,
                    read,
                )
                .map(|own| own.map_err(|finding| vec![finding])),
            };
            let analysis = Analysis::new(buffer, parse, setup.clone(), schema, &host);
            stamps.extend(&host.finish());
            Ok(analysis)
        })
    }

    fn schema(&self, file: &Path, host: &dyn Host, stamps: &mut Stamps) -> Compiled {
        let mut schemas = self.schemas.borrow_mut();
        schemas.retain(|known, (_, own)| known != file || own.hold(&self.buffers));
        let (compiled, own) = schemas.entry(file.into()).or_insert_with(|| {
            let host = BufferHost::new(host, &self.buffers);
            (read_schema(file, &host), host.finish())
        });
        stamps.extend(own);
        compiled.clone()
    }
}

fn read_schema(path: &Path, host: &dyn Host) -> Compiled {
    let input = read_file(host, path, &Limits::default())?;
    confx_core::read_schema(&Opened::from_input(Loader::new(), input)?, host)
}
