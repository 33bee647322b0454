//! A name for each variable: its own, unless the target rejects that or it is taken.

use super::usage::Usage;
use crate::translate::Target;
use crate::translate::partial_eval::Residual;
use crate::translate::term::{Definition, Id};
use confval::Kind;
use confval::capabilities::{DefinedAt, LookUps};
use confval::write::{Misfit, Nearest, ROOT_KEY};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Names {
    by_id: HashMap<Id, String>,
    /// The variables that are keys of the root, and so need no definition.
    keys: HashSet<Id>,
}

impl Names {
    pub fn choose(residual: &Residual, target: Target<'_>, usage: &Usage) -> Self {
        let (capabilities, mut names) = (target.capabilities(), Self::default());
        let Some(variables) = capabilities.variables else { return names };
        let root = residual.root.entries().filter(|_| variables.place == DefinedAt::RootKeys);
        let mut taken: HashSet<String> =
            root.iter().flat_map(|root| root.all.keys()).map(|key| key.to_string()).collect();
        // A lossy write makes keys of its own.
        let renamed =
            taken.iter().filter_map(|key| match target.language.writer.check_key(key)? {
                Misfit::Refused(_, Nearest::Write(Kind::String(name))) => Some(name.to_string()),
                _ => None,
            });
        let wrapper =
            (variables.place == DefinedAt::RootKeys && root.is_none()).then(|| ROOT_KEY.into());
        taken.extend(renamed.chain(wrapper).collect::<Vec<_>>());
        if let Some(LookUps::Undefined(_)) = capabilities.look_ups {
            taken.extend(usage.look_ups.keys().map(|name| name.to_string()));
        }
        let is_name = |name: &str| match capabilities.look_ups {
            Some(LookUps::Prefixed(prefix)) if name.starts_with(prefix) => false,
            _ => (variables.is_name)(name),
        };
        let root_key = |id: Id, definition: &Definition| {
            let key = definition.root_key.as_ref().filter(|key| is_name(key))?;
            let is_in_order = !target.sorts_keys && !target.options.compact;
            (is_in_order && root?.all.get(key)?.term.variable() == Some(id))
                .then(|| key.to_string())
        };

        let mut unnamed = Vec::new();
        for (id, definition) in
            residual.definitions.iter().enumerate().filter(|(id, _)| usage.is_kept(*id))
        {
            let own = definition.name.to_string();
            let is_only_look_up = definition.look_up().is_some_and(|look_up| {
                look_up.name == definition.name && usage.look_ups.get(&look_up.name) == Some(&1)
            });
            let name = match (root_key(id, definition), capabilities.look_ups) {
                (Some(key), _) => {
                    names.keys.insert(id);
                    key
                }
                (_, Some(LookUps::Prefixed(prefix))) if is_only_look_up => format!("{prefix}{own}"),
                // The name would hide an environment variable, which is harmless while nothing
                // looks that up.
                _ if is_only_look_up => own,
                _ if is_name(&own) && taken.insert(own.clone()) => own,
                _ => {
                    unnamed.push((id, own));
                    continue;
                }
            };
            names.by_id.insert(id, name);
        }

        let mut counts: HashMap<String, usize> = HashMap::new();
        for (id, own) in unnamed {
            let plain =
                own.trim_start_matches('.').replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let fallback = format!("my_{plain}");
            let suits = |name: &String| is_name(name) && is_name(&format!("{name}_2"));
            let base =
                [own, plain.clone(), plain + "_"].into_iter().find(suits).unwrap_or(fallback);
            let (count, mut name) = (counts.entry(base.clone()).or_insert(1), base.clone());
            while !taken.insert(name.clone()) {
                *count += 1;
                name = format!("{}_{count}", base.strip_suffix('_').unwrap_or(&base));
            }
            names.by_id.insert(id, name);
        }
        names
    }

    pub fn of(&self, id: Id) -> &str {
        self.by_id.get(&id).map_or("", String::as_str)
    }

    /// Whether the variable is a key of the root.
    pub fn is_key(&self, id: Id) -> bool {
        self.keys.contains(&id)
    }
}
