//! `lsp`: the language server, with the formats, the flags and the project file that it needs.

#[cfg(feature = "schema")]
mod schema;

use crate::Status;
use crate::args::{Lsp, Reading};
use crate::project::{self, Projects, Settings};
use confval::Input;
use confval::host::{folder_of, reason};
use confx::{Error, ErrorKind, Format, Host, Result};
use confx_lsp::{Ending, Project, Schema, Setup};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

pub fn serve(Lsp { mut reading, .. }: Lsp) -> Result<Status> {
    // The server reads the schema itself, so that it sees each change.
    let served = Served { schema: reading.schema.take(), reading };
    match confx_lsp::serve(served, BufReader::new(io::stdin()), io::stdout().lock()) {
        Ok(Ending::Orderly) => Ok(Status::Success),
        Ok(Ending::Abrupt) => Ok(Status::InputAtFault),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Status::Success),
        Err(error) => {
            Err(Error::new(ErrorKind::Io, format!("cannot answer the editor: {}", reason(&error))))
        }
    }
}

struct Served {
    reading: Reading,
    schema: Option<PathBuf>,
}

impl Served {
    fn env_files(&self) -> impl Iterator<Item = &Path> {
        let dotenv = self.reading.dotenv.then_some(Path::new(".env"));
        dotenv.into_iter().chain(self.reading.envfile.iter().map(PathBuf::as_path))
    }

    /// The file that `input` is of, unless the project file has no say in it.
    fn in_project<'i>(&self, input: &'i Input) -> Option<&'i Path> {
        input.path.as_deref().filter(|_| !self.reading.no_project && !self.reading.sandbox)
    }
}

impl Project for Served {
    fn with_setup<T>(
        &self,
        input: &Input,
        likely: Option<&str>,
        work: impl FnOnce(Setup<'_>) -> T,
    ) -> Result<T> {
        if let Some(file) = self.env_files().find(|file| file.exists() && !file.is_file()) {
            let message = format!("cannot read {}: it is not a regular file", file.display());
            return Err(Error::new(ErrorKind::Io, message));
        }
        let read = self.in_project(input).map(|file| Projects::default().settings(file));
        let (mut settings, fault) = match read.transpose() {
            Ok(settings) => (settings.unwrap_or_default(), None),
            Err(error) => (Settings::default(), Some(error)),
        };
        let (schema, indent) = (settings.schema.take(), settings.indent.take());
        let schema = self.schema.clone().or(schema);
        let file = Path::new(&input.name);
        let likely = likely.filter(|_| Format::from_extension(file).is_none());
        let format = self.reading.from.or(settings.from).or_else(|| likely?.parse().ok());
        let loader = self.reading.loader(&[(file, settings)])?.format(format);
        loader.with_input(input, |format, rivals, options, host| {
            let rivals = rivals.iter().map(|rival| (rival.name(), rival.language())).collect();
            let (format, language) = (format.name(), format.language());
            work(Setup { format, language, rivals, options, host, schema, indent, fault })
        })
    }

    #[cfg(feature = "schema")]
    fn schema(&self, input: Input, host: &dyn Host) -> Result<Box<dyn Schema>> {
        Ok(Box::new(schema::Compiled::read(input, host)?))
    }

    #[cfg(not(feature = "schema"))]
    fn schema(&self, _: Input, _: &dyn Host) -> Result<Box<dyn Schema>> {
        Err(crate::loading::no_schemas())
    }

    fn settings_files(&self, input: &Input) -> Vec<PathBuf> {
        let folder = self.in_project(input).and_then(|file| folder_of(file).canonicalize().ok());
        let above = folder.iter().flat_map(|folder| folder.ancestors());
        let projects = above.map(|folder| folder.join(project::NAME));
        projects.chain(self.env_files().map(PathBuf::from)).collect()
    }
}
