use crate::{Error, ErrorKind};

const MIB: usize = 1 << 20;

/// The grammars stop descending here whatever the limit is; see `grammars/common.pest`.
const MAX_DEPTH: usize = 500;

/// Bounds on what an input may cost. Past one, reading stops with an error that names it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes in one source: 256 MiB, and at most 2 GiB.
    pub source_bytes: usize,
    /// The levels of nesting, counting the root: 128, and at most 500. Above 128 the calling
    /// thread may need more than 2 MiB of stack.
    pub depth: usize,
    /// The imports one inside another: 32.
    pub import_depth: usize,
    /// The imports in all: 10,000.
    pub imports: usize,
    /// The values that references, imports and aliases may add to the sources: 2 million.
    pub growth_values: usize,
    /// The bytes of text that they may add: 128 MiB.
    pub growth_bytes: usize,
    /// The bytes that may be parsed again to find a file's further errors, beyond three times its
    /// size: 32 MiB.
    pub recovery_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            source_bytes: 256 * MIB,
            depth: 128,
            import_depth: 32,
            imports: 10_000,
            growth_values: 2_000_000,
            growth_bytes: 128 * MIB,
            recovery_bytes: 32 * MIB,
        }
    }
}

impl Limits {
    pub(crate) fn max_source_bytes(&self) -> usize {
        // UTF-16 can grow by half when decoded, and offsets must fit in 32 bits.
        self.source_bytes.min(2047 * MIB)
    }

    #[doc(hidden)]
    pub fn max_depth(&self) -> usize {
        self.depth.min(MAX_DEPTH)
    }

    #[doc(hidden)]
    pub fn too_deep(&self) -> Error {
        exceeded(format!("the nesting is deeper than the limit of {} levels", self.max_depth()))
    }

    #[doc(hidden)]
    pub fn check_growth(&self, bytes: usize) -> Result<(), Error> {
        Growth::default().add(Size { values: 0, bytes }, self)
    }

    pub(crate) fn source_too_large(&self, name: &str) -> Error {
        let size = bytes(self.max_source_bytes());
        exceeded(format!("{name} is larger than the limit of {size} for one source"))
    }

    pub(crate) fn imports_too_deep(&self) -> Error {
        exceeded(format!("imports are nested deeper than the limit of {}", self.import_depth))
    }

    pub(crate) fn too_many_imports(&self) -> Error {
        exceeded(format!("there are more imports than the limit of {}", self.imports))
    }
}

/// What evaluation has added so far to what the sources hold.
#[derive(Default)]
pub struct Growth {
    added: Size,
    allowed: Size,
}

/// How large a value is, as the limits on growth count it.
#[derive(Clone, Copy, Default)]
pub struct Size {
    /// The number of scalars, lists and maps.
    pub values: usize,
    /// The length of all its text.
    pub bytes: usize,
}

impl Growth {
    /// Makes room for a copy that is no growth, such as the first import of a file.
    pub fn allow(&mut self, size: Size) {
        self.allowed += size;
    }

    /// Counts a copy of this `size`, and fails if that passes a limit.
    pub fn add(&mut self, size: Size, limits: &Limits) -> Result<(), Error> {
        self.added += size;
        let limit = if self.added.values.saturating_sub(self.allowed.values) > limits.growth_values
        {
            format!("{} values", limits.growth_values)
        } else if self.added.bytes.saturating_sub(self.allowed.bytes) > limits.growth_bytes {
            format!("{} of text", bytes(limits.growth_bytes))
        } else {
            return Ok(());
        };
        Err(exceeded(format!("references and imports grow the result past the limit of {limit}")))
    }
}

impl std::ops::AddAssign for Size {
    fn add_assign(&mut self, other: Self) {
        self.values = self.values.saturating_add(other.values);
        self.bytes = self.bytes.saturating_add(other.bytes);
    }
}

fn exceeded(message: String) -> Error {
    Error::new(ErrorKind::Limit, message)
}

fn bytes(count: usize) -> String {
    if count >= MIB && count.is_multiple_of(MIB) {
        format!("{} MiB", count / MIB)
    } else {
        format!("{count} bytes")
    }
}
