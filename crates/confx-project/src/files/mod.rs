//! The files of a project: which they are, how each is read, and checking them.

mod check;
mod declarations;
mod discovery;
mod installations;
mod output;
mod project;
mod project_file;
mod resolve;
mod schemas;
mod walk;

pub use check::Inspection;
pub use declarations::{Declarations, indent};
pub use project::Project;
pub use resolve::FileSettings;
pub use schemas::{ReadSchema, SchemaFile};
pub use walk::Folder;
