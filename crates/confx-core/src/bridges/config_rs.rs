use crate::{Kind, Loader, Map, Value};
use config::{ConfigError, Source, ValueKind};

/// Reads the loader's layers. Each value's origin is its place in its file.
impl Source for Loader {
    fn clone_into_box(&self) -> Box<dyn Source + Send + Sync> {
        Box::new(self.clone())
    }

    fn collect(&self) -> Result<config::Map<String, config::Value>, ConfigError> {
        let entries = self.read().and_then(|config| super::entries(config.value()).map(table));
        entries.map_err(|error| ConfigError::Foreign(error.into()))
    }
}

fn table(map: &Map) -> config::Map<String, config::Value> {
    map.iter().map(|(key, value)| (key.into(), converted(value))).collect()
}

fn converted(value: &Value) -> config::Value {
    let kind = match value.kind() {
        Kind::Map(map) => ValueKind::Table(table(map)),
        Kind::List(items) => ValueKind::Array(items.iter().map(converted).collect()),
        _ => match super::plain(value) {
            Kind::Bool(truth) => ValueKind::Boolean(truth),
            Kind::Integer(number) => match (i64::try_from(number), u64::try_from(number)) {
                (Ok(number), _) => ValueKind::I64(number),
                (_, Ok(number)) => ValueKind::U64(number),
                _ => ValueKind::I128(number),
            },
            Kind::Float(number) => ValueKind::Float(number),
            Kind::String(text) => ValueKind::String(String::from(&*text)),
            _ => ValueKind::Nil,
        },
    };
    config::Value::new(value.origin().map(ToString::to_string).as_ref(), kind)
}
