//! The files of a project, and their settings.

mod discovery;
mod project;
mod schemas;
mod settings;
mod trees;
mod walk;

pub use project::{Options, Project};
pub use schemas::{own_schema, schema_warnings};
pub use settings::{Settings, indent, project_file_error};
pub use walk::Folder;
