//! Variables that nobody supplied, which the program that reads the file will expand.

/// Where a value has such variables.
#[derive(Clone, Default)]
pub struct Live {}
