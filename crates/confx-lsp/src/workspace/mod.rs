//! The open buffers, and the project as they would have it.

mod analysis;
mod buffers;
mod stamps;

pub use analysis::Analysis;
pub use buffers::{Buffer, Buffers};

use confval::Result;
use confval::host::Overlay;
use confx_core::{Format, Reader, Schema};
use confx_project::{Project, SchemaFile};
use stamps::Stamps;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

/// Detection is trusted on a text this long, if it has no error.
const TELLING_BYTES: usize = 1024;

pub struct Workspace {
    /// The project with the server's flags. Each reading has its own copy, which sees the buffers.
    base: Project,
    pub buffers: Buffers,
    /// The folders that the editor has open.
    pub folders: BTreeSet<PathBuf>,
    /// The last analysis of each buffer, by its address, and the files that it rests on.
    analyses: HashMap<String, (Result<Rc<Analysis>>, Stamps)>,
    /// Compiling a schema takes too long to do at each keystroke.
    schemas: RefCell<HashMap<SchemaFile, (Result<Schema>, Stamps)>>,
}

impl Workspace {
    pub fn new(base: Project) -> Self {
        Self {
            base,
            buffers: Buffers::default(),
            folders: BTreeSet::new(),
            analyses: HashMap::new(),
            schemas: RefCell::default(),
        }
    }

    pub fn open(&mut self, buffer: Buffer) {
        self.analyses.remove(&buffer.address);
        self.buffers.put(buffer);
    }

    pub fn close(&mut self, address: &str) {
        self.analyses.remove(address);
        self.buffers.remove(address);
    }

    /// Has every buffer read again, and the format of the one that was saved guessed again.
    pub fn saved(&mut self, address: &str) {
        self.analyses.clear();
        if let Some(buffer) = self.buffers.get_mut(address) {
            buffer.is_settled = false;
        }
    }

    /// Forgets each analysis that rests on a buffer or a file that has changed since.
    pub fn forget_stale(&mut self) {
        self.analyses.retain(|_, (_, stamps)| stamps.hold(&self.buffers));
    }

    pub fn is_read(&self, address: &str) -> bool {
        self.analyses.contains_key(address)
    }

    /// What reading an open buffer finds. It is an error if no reading could be begun.
    pub fn analysis(&mut self, address: &str) -> Option<Result<Rc<Analysis>>> {
        if let Some((known, _)) = self.analyses.get(address) {
            return Some(known.clone());
        }
        let buffer = self.buffers.get(address)?;
        let stamps = Stamps::default();
        for file in buffer.path.iter().flat_map(|path| self.base.possible_project_files(path)) {
            stamps.add(&file, &self.buffers);
        }

        let outcome = self.read_while_typing(buffer, &stamps).map(Analysis::with_installation);
        if let Ok(analysis) = &outcome {
            remember_format(self.buffers.get_mut(address)?, analysis);
        }
        let outcome = outcome.map(Rc::new);
        self.analyses.insert(address.into(), (outcome.clone(), stamps));
        Some(outcome)
    }

    /// A half-typed text may look like another format, or like none. It then keeps its last format.
    fn read_while_typing(&self, buffer: &Buffer, stamps: &Stamps) -> Result<Analysis> {
        let fresh = self.read(buffer, buffer.likely_format(), &self.buffers, stamps);
        let Some(last_format) = buffer.format else { return fresh };
        match fresh {
            Ok(fresh)
                if fresh.errors().is_empty()
                    || buffer.is_settled
                    || fresh.format == last_format =>
            {
                Ok(fresh)
            }
            _ => self.read(buffer, Some(last_format), &self.buffers, stamps),
        }
    }

    /// What reading `buffer` in `format` would find, if `buffers` were the open ones.
    pub fn suppose(&self, buffer: &Buffer, format: Format, buffers: &Buffers) -> Option<Analysis> {
        self.read(buffer, Some(format), buffers, &Stamps::default()).ok()
    }

    /// The buffer of `analysis` with its format detected anew, unless that gives another format. A
    /// tool that rewrites the buffer needs this, to know of the other formats that fit.
    pub fn detected_anew(&self, analysis: &Analysis) -> Option<Analysis> {
        let buffer = &analysis.buffer;
        let fresh = self.read(buffer, buffer.editor_format(), &self.buffers, &Stamps::default());
        fresh.ok().filter(|fresh| fresh.format == analysis.format)
    }

    fn read(
        &self,
        buffer: &Buffer,
        likely_format: Option<Format>,
        buffers: &Buffers,
        stamps: &Stamps,
    ) -> Result<Analysis> {
        let project = self.project(buffers, stamps);
        let read_schema = |file: &SchemaFile| self.schema(file, stamps);
        let (inspection, tree) =
            project.inspect_buffer(buffer.input(), likely_format, &read_schema)?;
        Ok(Analysis::new(buffer, project, inspection, tree))
    }

    /// A project that sees `buffers` in place of their files, and adds each file that it looks at
    /// to `stamps`. It is new each time, since a project file may have changed.
    fn project(&self, buffers: &Buffers, stamps: &Stamps) -> Project {
        let reader = self.base.reader();
        let mut host = Overlay::new(reader.host.clone()).with_watcher(stamps.watcher(buffers));
        for buffer in buffers.iter() {
            if let Some(path) = &buffer.path {
                host = host.with_file(path, buffer.text.clone().into());
            }
        }
        let secrets = Some(Arc::default());
        self.base.with_reader(Reader { host: Arc::new(host), secrets, ..reader.clone() })
    }

    /// The schema in `file`, which is read again only if a file that it rests on has changed.
    fn schema(&self, file: &SchemaFile, stamps: &Stamps) -> Result<Schema> {
        let mut schemas = self.schemas.borrow_mut();
        schemas.retain(|known, (_, own_stamps)| known != file || own_stamps.hold(&self.buffers));
        let (schema, own_stamps) = schemas.entry(file.clone()).or_insert_with(|| {
            let own_stamps = Stamps::default();
            (self.project(&self.buffers, &own_stamps).read_schema(file), own_stamps)
        });
        stamps.extend(own_stamps);
        schema.clone()
    }
}

/// Keeps the format that `buffer` was read in, if its text has shown that format.
fn remember_format(buffer: &mut Buffer, analysis: &Analysis) {
    let file = analysis.file();
    if !analysis.is_sound() || !file.format_notices().is_empty() {
        return;
    }
    buffer.format = Some(analysis.format);
    buffer.is_settled |=
        !confx_text::Guess::has_alternatives(file) || buffer.text.len() > TELLING_BYTES;
}
