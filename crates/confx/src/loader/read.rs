//! Finding, reading and merging a loader's layers.

use super::supplied::Supplied;
use super::{Layer, Loader};
use crate::{Config, Error, ErrorKind, Format, Host, Map, Result, Value};
use confval::host::{folder_of, read_file};
use confval::layers::overrides::Overrides;
use confval::{Input, Sandbox, Source};
use std::io;
use std::path::{Path, PathBuf};

impl Loader {
    pub(super) fn read_layers(&self) -> Result<Config> {
        let mut config = Config { files: self.env_files.clone(), ..Config::default() };
        let mut layers = self.defaults.iter().cloned().collect::<Result<Vec<Value>>>()?;
        let inputs = self.inputs()?;
        let first = inputs.first().and_then(|(input, _)| input.path.clone());
        let environment = self.read_env_files()?;
        self.with_host(first.as_deref(), &environment, |host| {
            for (input, format) in inputs {
                config.files.extend(input.path.clone());
                let source = Source::decode(input, &self.options.limits)?;
                let (format, document) = self.read_source(&source, format, host)?;
                if config.format.is_none() {
                    (config.format, config.variables) = (Some(format), document.variables);
                }
                config.files.extend(document.imports);
                config.notices.extend(document.notices);
                layers.push(document.value);
            }
            Ok(())
        })?;

        let mut layers = layers.into_iter().enumerate();
        config.value = layers.next().map_or_else(|| Map::new().into(), |(_, first)| first);
        layers.for_each(|(position, layer)| self.merge.merge(&mut config.value, layer, position));

        // The caller asks for these itself, so a sandbox does not hide them.
        let host = Supplied { inner: &*self.host, vars: &[], environment: &environment };
        let mut overrides = Overrides {
            root: &mut config.value,
            limits: &self.options.limits,
            history: self.options.history,
            json_or_string: confval::formats::json::parse_or_string,
        };
        self.env_prefixes.iter().try_for_each(|prefix| overrides.environment(&host, prefix))?;
        self.overrides.iter().try_for_each(|assignment| overrides.assign(assignment))?;
        self.validate(&mut config.value)?;
        Ok(config)
    }

    #[cfg(feature = "schema")]
    pub(crate) fn validate(&self, value: &mut Value) -> Result<()> {
        self.schema.as_ref().map_or(Ok(()), |schema| schema.validate(value))
    }

    #[cfg(not(feature = "schema"))]
    pub(crate) fn validate(&self, _: &mut Value) -> Result<()> {
        Ok(())
    }

    /// Runs `read` with the host that the files see, when `first` is the first of them.
    pub(crate) fn with_host<T>(
        &self,
        first: Option<&Path>,
        environment: &[(String, String)],
        read: impl FnOnce(&dyn Host) -> Result<T>,
    ) -> Result<T> {
        let sandbox = self
            .sandbox
            .then(|| Sandbox::new(&*self.host, first.map_or(Path::new("."), folder_of)));
        let inner = sandbox.as_ref().map_or(&*self.host, |sandbox| sandbox as &dyn Host);
        read(&Supplied { inner, vars: &self.vars, environment }).map_err(Error::for_caller)
    }

    pub(super) fn inputs(&self) -> Result<Vec<(Input, Option<Format>)>> {
        let read = |path: &Path| read_file(&*self.host, path, &self.options.limits);
        let mut inputs = Vec::new();
        for layer in &self.layers {
            match layer {
                Layer::Text(input) => inputs.push((input.clone(), None)),
                Layer::File(path, format) => inputs.push((read(path)?, *format)),
                Layer::OptionalFile(path) if !self.exists(path) => {}
                Layer::OptionalFile(path) => inputs.push((read(path)?, None)),
                Layer::Find(stem) | Layer::OptionalFind(stem) => match self.find_one(stem)? {
                    Some(path) => inputs.push((read(&path)?, None)),
                    None if matches!(layer, Layer::OptionalFind(_)) => {}
                    None => {
                        let error = Error::new(
                            ErrorKind::Io,
                            format!("there is no file {}.*", stem.display()),
                        );
                        return Err(error.with_hint(format!(
                            "tried .{}",
                            extensions().collect::<Vec<_>>().join(", .")
                        )));
                    }
                },
            }
        }
        Ok(inputs)
    }

    /// A file that is there but cannot be read counts as there, so that reading it says why.
    fn exists(&self, path: &Path) -> bool {
        !self.host.locate(path).is_err_and(|error| {
            matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
        })
    }

    fn find_one(&self, stem: &Path) -> Result<Option<PathBuf>> {
        let stem = if stem.extension().is_some_and(|extension| extension == "*") {
            stem.with_extension("")
        } else {
            stem.into()
        };
        let mut found = extensions()
            .map(|extension| stem.with_added_extension(extension))
            .filter(|path| self.exists(path));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                let message = format!("both {} and {} exist", first.display(), second.display());
                Err(Error::new(ErrorKind::Ambiguous, message)
                    .with_hint("remove or rename one of them"))
            }
            (only, _) => Ok(only),
        }
    }

    /// The variables of the `.env` files, in order.
    pub(crate) fn read_env_files(&self) -> Result<Vec<(String, String)>> {
        let mut variables = Vec::new();
        for path in &self.env_files {
            let source = Source::decode(
                read_file(&*self.host, path, &self.options.limits)?,
                &self.options.limits,
            )?;
            variables.extend(super::supplied::parse_env_file(&source, self.sandbox)?);
        }
        Ok(variables)
    }
}

fn extensions() -> impl Iterator<Item = &'static str> {
    Format::extensions().chain(["conf"])
}
