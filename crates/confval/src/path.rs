//! Key paths.

use std::fmt;

/// The way from a root to a value. It displays as `people/1/name`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path(pub(crate) Vec<Step>);

/// One step of a [`Path`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A key of a map.
    Key(String),
    /// A position in a list, counting from 0.
    Index(usize),
}

impl Path {
    /// The steps, from the root.
    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    pub(crate) fn join(&self, step: Step) -> Self {
        Self(self.0.iter().cloned().chain([step]).collect())
    }
}

impl From<Vec<Step>> for Path {
    fn from(steps: Vec<Step>) -> Self {
        Self(steps)
    }
}

/// The path of a walk in progress, which borrows its keys.
#[derive(Default)]
pub(crate) struct Trail<'v>(pub Vec<Crumb<'v>>);

#[derive(Clone, Copy)]
pub(crate) enum Crumb<'v> {
    Key(&'v str),
    Index(usize),
}

impl Crumb<'_> {
    /// The step for a message. A thousand errors must not each copy a key of megabytes.
    pub fn to_step(self) -> Step {
        match self {
            Crumb::Key(key) if key.len() > 1000 => Step::Key(crate::source::shortened(key, 200)),
            Crumb::Key(key) => Step::Key(key.into()),
            Crumb::Index(index) => Step::Index(index),
        }
    }
}

impl Trail<'_> {
    pub fn to_path(&self) -> Path {
        Path(self.0.iter().map(|crumb| crumb.to_step()).collect())
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, step) in self.0.iter().enumerate() {
            if depth > 0 {
                f.write_str("/")?;
            }
            match step {
                Step::Key(key) => f.write_str(&key.replace('\\', "\\\\").replace('/', "\\/"))?,
                Step::Index(index) => write!(f, "{index}")?,
            }
        }
        Ok(())
    }
}
