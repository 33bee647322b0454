//! Values that are named where they stand, and maps that fill in what another lacks.

use super::{Evaluator, measure};
use crate::expr::{Expr, Name};
use crate::{Kind, Map, Origin, Result, Value};

impl Evaluator<'_> {
    pub(super) fn named(&mut self, name: Name, expr: Expr) -> Result<Value> {
        let is_inner = std::mem::replace(&mut self.is_naming, true);
        let value = self.eval(expr)?;
        self.is_naming = is_inner;
        // Copying the outermost anchors at most doubles the result. One inside another is copied
        // again, so it counts as growth.
        if is_inner {
            self.grow(measure(&value).0, Some(&name.origin))?;
        }
        self.define(name, Expr::Value(value.clone()), false)?;
        Ok(value)
    }

    pub(super) fn lacking(&mut self, expr: Expr, origin: Origin) -> Result<Value> {
        let value = self.eval(expr)?;
        let sources = match value.kind {
            Kind::List(maps) => maps,
            _ => vec![value],
        };
        let mut lacking = Map::new();
        for source in sources {
            let Kind::Map(entries) = source.kind else { return Ok(source) };
            for (key, at, mut value) in entries.into_entries() {
                match self.scope.map.get_mut(&key) {
                    None => _ = lacking.put_new(key, at, value),
                    Some(winner) if self.options.history => {
                        value.record_reference(origin.clone());
                        winner.notes_mut().overrode.push(value);
                    }
                    Some(_) => {}
                }
            }
        }
        Ok(Value::new(Kind::Map(lacking), Some(origin)))
    }
}
