//! Reading and merging a loader's layers.

use super::env_file::EnvFiles;
use super::supplied::Supplied;
use super::{Environment, Loader, Override};
use crate::{Config, Format, Host, Map, Result, Value};
use confval::host::{folder_of, read_file};
use confval::layers::given::TextParsers;
use confval::layers::overrides::{FieldsAt, Overrides};
use confval::{Input, Sandbox, Source};
use std::path::Path;

impl Loader {
    /// Text that does not fit what it replaces is left for the `target` type to judge, if there is one.
    pub(super) fn read_layers(&self, target: Option<FieldsAt>) -> Result<Config> {
        let mut config = Config::new(self.env_files.clone(), self.merge.clone());
        let mut layers = self.defaults.iter().cloned().collect::<Result<Vec<Value>>>()?;
        let inputs = self.inputs()?;
        let first = inputs.first().and_then(|(input, _)| input.path.clone());
        let environment = self.read_env_files()?;
        config.notices.extend_from_slice(&environment.notices);
        self.with_host(first.as_deref(), &environment, |host| {
            for (input, format) in inputs {
                layers.push(self.read_layer(input, format, host, &mut config)?);
            }
            Ok(())
        })?;

        let mut layers = layers.into_iter().map(|layer| self.with_field_names(layer)).enumerate();
        config.value = layers.next().map_or_else(|| Map::new().into(), |(_, first)| first);
        for (position, layer) in layers {
            config.notices.extend(self.merge.wiped_maps(&config.value, &layer));
            self.merge.merge(&mut config.value, layer, position);
        }
        if !self.env_prefixes.is_empty() || !self.overrides.is_empty() {
            self.apply_overrides(&mut config, &environment, target)?;
            config.value = self.with_field_names(config.value);
        }
        self.validate(&mut config.value)?;
        #[cfg(feature = "schema")]
        config.notices.extend(self.schema.as_ref().and_then(crate::Schema::vacuous));
        Ok(config)
    }

    /// The value of one file or text. What else is learnt of it goes into `config`.
    fn read_layer(
        &self,
        input: Input,
        format: Option<Format>,
        host: &dyn Host,
        config: &mut Config,
    ) -> Result<Value> {
        config.files.extend(input.path.clone());
        let source = Source::decode(input, &self.options.limits)?;
        if let Some(parser) = self.parser_of(&source).filter(|_| format.is_none()) {
            return parser.read(&source, &self.options.limits);
        }
        let (format, document) = self.read_source(&source, format, host)?;
        if config.format.is_none() {
            (config.format, config.variables) = (Some(format), document.variables);
        }
        config.files.extend(document.imports);
        config.notices.extend(document.notices);
        Ok(document.value)
    }

    fn apply_overrides(
        &self,
        config: &mut Config,
        environment: &Environment,
        target: Option<FieldsAt>,
    ) -> Result<()> {
        let language = config.format.map(Format::language);
        let mut overrides = Overrides {
            root: &mut config.value,
            limits: &self.options.limits,
            merge: &self.merge,
            parsers: TextParsers {
                json_or_string: confx_formats::json::parse_or_string,
                own: &|text| language?.lone_value(text),
                has_live_variables: language.is_some_and(|own| own.punctuation.has_live_variables),
            },
            target,
        };
        // The caller asks for these itself, so a sandbox does not hide them.
        let host = Supplied { inner: &*self.host, vars: &[], environment };
        for prefix in &self.env_prefixes {
            config.notices.extend(overrides.environment(&host, prefix, &self.env)?);
        }
        for one in &self.overrides {
            match one {
                Override::Text(assignment, name) => overrides.assign(assignment, *name)?,
                Override::Value(value) => overrides.lay_over(value.clone()?),
            }
        }
        Ok(())
    }

    #[cfg(feature = "schema")]
    pub(crate) fn validate(&self, value: &mut Value) -> Result<()> {
        let Some(schema) = &self.schema else { return Ok(()) };
        match value.documents() {
            [only] if std::ptr::eq(only, value) => schema.validate(value),
            _ => value.children_mut().try_for_each(|document| schema.validate(document)),
        }
    }

    #[cfg(not(feature = "schema"))]
    pub(crate) fn validate(&self, _: &mut Value) -> Result<()> {
        Ok(())
    }

    #[cfg(feature = "schema")]
    fn with_field_names(&self, mut value: Value) -> Value {
        if let Some(shape) = &self.shape {
            crate::schema::rename_keys(shape, &mut value);
        }
        value
    }

    #[cfg(not(feature = "schema"))]
    fn with_field_names(&self, value: Value) -> Value {
        value
    }

    /// Runs `read` with the host that the files see, when `first` is the first of them.
    pub(crate) fn with_host<T>(
        &self,
        first: Option<&Path>,
        environment: &Environment,
        read: impl FnOnce(&dyn Host) -> Result<T>,
    ) -> Result<T> {
        let sandbox = self.sandbox.then(|| {
            Sandbox::new(&*self.host, first.map_or(Path::new("."), folder_of))
                .trusting(self.vars.iter().map(|(_, value)| value.into()))
        });
        let inner = sandbox.as_ref().map_or(&*self.host, |sandbox| sandbox as &dyn Host);
        read(&Supplied { inner, vars: &self.vars, environment })
    }

    pub(crate) fn read_env_files(&self) -> Result<Environment> {
        let (real, limits) = ((!self.sandbox).then_some(&*self.host), &self.options.limits);
        let (variables, notices) = Default::default();
        let mut files = EnvFiles { real, limits, variables, notices, growth: 0 };
        for path in &self.env_files {
            files.read(&Source::decode(read_file(&*self.host, path, limits)?, limits)?)?;
        }
        Ok(Environment { variables: files.variables, notices: files.notices.finish() })
    }
}
