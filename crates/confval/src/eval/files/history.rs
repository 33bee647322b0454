//! The list of the includes that a read met, which it keeps if it keeps history.

use super::super::Evaluator;
use super::{Found, Wanted};
use crate::expr::{Inclusion, Repeat};
use crate::path::Crumb;
use crate::{Path, Step, Value};

/// A step towards the current map, and how many values its key had before this one.
type Turn = (Step, usize);

#[derive(Default)]
pub(super) struct History {
    way: Vec<Turn>,
    met: Vec<(Inclusion, Vec<Turn>)>,
}

impl History {
    /// Only the finished `root` shows which keys were repeated, and so need an index.
    pub fn finish(self, root: &Value) -> Vec<Inclusion> {
        let placed = |(include, way)| Inclusion { map: resolved(root, way), ..include };
        self.met.into_iter().map(placed).collect()
    }
}

fn resolved(root: &Value, way: Vec<Turn>) -> Path {
    let (mut steps, mut value) = (Vec::new(), Some(root));
    for (step, earlier) in way {
        value = value.and_then(|value| value.child(&step));
        steps.push(step);
        if let Some(all) = value.filter(|value| value.is_repeated_key()) {
            steps.push(Step::Index(earlier));
            value = all.child(&Step::Index(earlier));
        }
    }
    steps.into()
}

impl Evaluator<'_> {
    /// Notes that the `nth` value of a key, or an item, is being built until [`Self::leave`].
    pub(in crate::eval) fn enter(&mut self, step: Crumb<'_>, nth: usize) {
        if self.options.history {
            self.files.history.way.push((step.to_step(), nth));
        }
    }

    pub(in crate::eval) fn leave(&mut self) {
        self.files.history.way.pop();
    }

    /// Lists each file that an include found, or the include itself if there is none.
    pub(in crate::eval) fn record_include(
        &mut self,
        wanted: &Wanted<'_>,
        found: &[Found],
        priority: u8,
        repeat: Repeat,
    ) {
        if !self.options.history {
            return;
        }
        let (exists, optional) = (!found.is_empty(), wanted.optional);
        let paths = found.iter().map(|file| file.path.clone());
        let name = std::path::Path::new(wanted.name);
        let missing = (!exists).then(|| self.options.import_folder("".as_ref(), name).join(name));
        for path in paths.chain(missing) {
            let (map, origin) = (Path::default(), wanted.at.clone());
            let include = Inclusion { path, optional, exists, priority, repeat, map, origin };
            let history = &mut self.files.history;
            history.met.push((include, history.way.clone()));
        }
    }
}
