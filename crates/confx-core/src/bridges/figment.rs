use crate::{Kind, Loader, Map, Value};
use figment::value::{self, Dict, Empty};
use figment::{Metadata, Profile, Provider};

/// Reads the loader's layers into figment's default profile.
impl Provider for Loader {
    fn metadata(&self) -> Metadata {
        match self.only_file() {
            Some(path) => Metadata::from("configuration file", path),
            None => Metadata::named("configuration"),
        }
    }

    fn data(&self) -> Result<value::Map<Profile, Dict>, figment::Error> {
        let entries = self.read().and_then(|config| super::entries(config.value()).map(dict));
        Ok(Profile::Default.collect(entries.map_err(|error| error.to_string())?))
    }
}

fn dict(map: &Map) -> Dict {
    map.iter().map(|(key, value)| (key.into(), converted(value))).collect()
}

fn converted(value: &Value) -> value::Value {
    match value.kind() {
        Kind::Map(map) => dict(map).into(),
        Kind::List(items) => items.iter().map(converted).collect::<Vec<_>>().into(),
        _ => match super::plain(value) {
            Kind::Bool(truth) => truth.into(),
            Kind::Integer(number) => match (i64::try_from(number), u64::try_from(number)) {
                (Ok(number), _) => number.into(),
                (_, Ok(number)) => number.into(),
                _ => number.into(),
            },
            Kind::Float(number) => number.into(),
            Kind::String(text) => String::from(&*text).into(),
            _ => Empty::None.into(),
        },
    }
}
