//! Reading and merging a loader's layers.

use super::{Content, Loader, Override};
use crate::reader::Surroundings;
use crate::{Access, Config, Format, Map, Result, Value};
use confval::host::Overlay;
use confval::layers::given::TextParsers;
use confval::layers::overrides::{FieldsAt, Overrides};

impl Loader {
    /// Text that does not fit what it replaces is left for the `target` type to judge, if there is one.
    pub(super) fn read_layers(&self, access: Access, target: Option<FieldsAt>) -> Result<Config> {
        let mut config = Config::new(self.reader.env_files.clone(), self.merge.clone());
        let mut layers = self.defaults.iter().cloned().collect::<Result<Vec<Value>>>()?;

        let contents = self.contents()?;
        let first_file = contents.first().and_then(|content| content.input.path.as_deref());
        let surroundings = self.reader.surroundings(first_file)?;
        config.notices.extend_from_slice(&surroundings.notices);
        for content in contents {
            layers.push(read_layer(content, &surroundings, access, &mut config)?);
        }

        let mut layers = layers.into_iter().map(|layer| self.with_field_names(layer)).enumerate();
        config.value = layers.next().map_or_else(|| Map::new().into(), |(_, first)| first);
        for (position, layer) in layers {
            config.notices.extend(self.merge.wiped_maps(&config.value, &layer));
            self.merge.merge(&mut config.value, layer, position);
        }
        if !self.env_prefixes.is_empty() || !self.overrides.is_empty() {
            self.apply_overrides(&mut config, &surroundings, target)?;
            config.value = self.with_field_names(config.value);
        }
        self.validate(&mut config.value)?;
        #[cfg(feature = "schema")]
        config.notices.extend(self.schema.as_ref().and_then(crate::Schema::vacuous));
        Ok(config)
    }

    fn apply_overrides(
        &self,
        config: &mut Config,
        surroundings: &Surroundings<'_>,
        target: Option<FieldsAt>,
    ) -> Result<()> {
        let language = config.format.map(Format::language);
        let mut overrides = Overrides {
            root: &mut config.value,
            limits: surroundings.limits(),
            merge: &self.merge,
            parsers: TextParsers {
                json_or_string: confx_formats::json::parse_or_string,
                own: &|text| language?.lone_value(text),
                has_live_variables: language.is_some_and(|own| own.punctuation.has_live_variables),
            },
            target,
        };
        // The caller asks for these itself, so a sandbox does not hide them.
        let host = Overlay::new(self.reader.host.clone())
            .with_default_environment(surroundings.environment.clone());
        for prefix in &self.env_prefixes {
            config.notices.extend(overrides.environment(&host, prefix, &self.env)?);
        }
        for one in &self.overrides {
            match one {
                Override::Text(assignment) => {
                    overrides.assign(assignment, &|path| {
                        override_name(self.reader.override_flag, path)
                    })?;
                }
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
}

/// The value of one file or text. What else is learnt of it goes into `config`.
fn read_layer(
    content: Content,
    surroundings: &Surroundings<'_>,
    access: Access,
    config: &mut Config,
) -> Result<Value> {
    config.files.extend(content.input.path.clone());
    if let Some(parser) = content.parser {
        return parser.read(content.input, surroundings.limits());
    }
    let (file, document) = surroundings.read(content.input, &content.options, access)?;
    let document = match document {
        Err(first) if access == Access::Check => return Err(file.with_later_errors(first)),
        document => document?,
    };

    if config.format.is_none() {
        config.format = Some(file.format());
        config.variables = document.variables;
    }
    config.files.extend(document.imports);
    config.notices.extend_from_slice(file.format_notices());
    config.notices.extend(document.notices);
    Ok(document.value)
}

/// What messages call the override of `path`.
fn override_name(flag: Option<&str>, path: &str) -> String {
    match flag {
        Some(flag) => format!("{flag} {path}"),
        None => format!("<set {path}>"),
    }
}
