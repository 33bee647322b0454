//! rspamd, whose files are one configuration: stock files that include the administrator's own.

mod edit;
mod expression;
mod lints;
mod sections;
mod stock;
mod template;
mod tree;
mod unused;

pub use edit::TreeEditor;
pub use tree::{Section, Tree};

use super::Program;
use confval::{Conventions, Host, Limits, Rendering, Result, Source, Value};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

pub(super) const PROGRAM: Program = Program {
    name: "rspamd",
    format: Some("ucl"),
    owns: |file| has_own_name(file) && root_above(file).is_some(),
    ..Program::PLAIN
};

const MAIN: &str = "rspamd.conf";

/// The folders of the administrator's own files.
const OWN_FOLDERS: [&str; 3] = ["local.d", "override.d", "modules.local.d"];

/// Where systems keep the tree, and their `DBDIR`, `RUNDIR` and `SHAREDIR`.
const SYSTEMS: [(&str, [&str; 3]); 2] = [
    ("/etc/rspamd", ["/var/lib/rspamd", "/var/run/rspamd", "/usr/share/rspamd"]),
    ("/usr/local/etc/rspamd", ["/var/db/rspamd", "/var/run/rspamd", "/usr/local/share/rspamd"]),
];

/// How many folders above a file may be its tree's.
const MAX_DEPTH: usize = 4;

fn has_own_name(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let is_ucl = [
        ".conf",
        ".inc",
        "rspamd.conf.local",
        "rspamd.conf.local.override",
        "rspamd.conf.override",
    ];
    !name.starts_with('.')
        && is_ucl.iter().any(|end| name.ends_with(end))
        && !is_in_maps_folder(file)
}

/// Whether `file` is where rspamd keeps its lists of words, which are not UCL.
pub(crate) fn is_in_maps_folder(file: &Path) -> bool {
    file.iter().any(|part| part == "maps.d")
}

/// Whether `folder` is the top of a tree.
pub(crate) fn is_root(folder: &Path) -> bool {
    let has_own = || OWN_FOLDERS.iter().any(|own| folder.join(own).is_dir());
    let is_named = || folder.canonicalize().is_ok_and(|real| real.ends_with("rspamd"));
    let main = folder.join(MAIN);
    if !main.is_file() {
        return has_own() && is_named();
    }
    // nginx's and systemd's folders have a file of this name too.
    let signs = [".include", "CONFDIR", "{=", "{%", "actions", "options", "worker"];
    let has_sign =
        |bytes: Vec<u8>| signs.iter().any(|sign| String::from_utf8_lossy(&bytes).contains(sign));
    has_own() || is_named() || confval::SystemHost::new().read(&main, 1 << 16).is_ok_and(has_sign)
}

/// The top of the tree that `file` is in, by a path that works from the working folder.
pub(crate) fn root_above(file: &Path) -> Option<PathBuf> {
    let up = |folder: &PathBuf| match folder.file_name() {
        Some(_) => folder.parent().map(PathBuf::from),
        None => Some(folder.join("..")),
    };
    let mut folders = std::iter::successors(file.parent().map(PathBuf::from), up).take(MAX_DEPTH);
    folders.find(|folder| is_root(&Path::new(".").join(folder)))
}

/// The top of the tree of `file`, which the user has said is rspamd's.
pub(crate) fn assumed_root(file: &Path) -> PathBuf {
    let folder = file.parent().unwrap_or(file);
    let is_own = OWN_FOLDERS.iter().any(|own| folder.ends_with(own));
    root_above(file).unwrap_or_else(|| folder.parent().filter(|_| is_own).unwrap_or(folder).into())
}

/// How the files of one tree are read.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    root: PathBuf,
    has_stock: bool,
    variables: Vec<(&'static str, Option<String>)>,
    /// Whether groups and workers are put under their names.
    pub names_sections: bool,
}

impl Layout {
    pub fn of(root: &Path) -> Self {
        let folder = Path::new(".").join(root);
        let system = SYSTEMS.iter().find(|(place, _)| {
            folder
                .canonicalize()
                .is_ok_and(|real| Path::new(place).canonicalize().is_ok_and(|own| own == real))
        });
        let of_system =
            |at: usize, inside: &str| system.map(|(_, folders)| [folders[at], inside].concat());
        let parts: PathBuf = root.components().filter(|part| *part != Component::CurDir).collect();
        let root = if parts == Path::new("") { ".".into() } else { parts };
        let own = Some(root.to_string_lossy().into_owned());
        let variables = vec![
            ("CONFDIR", own.clone()),
            ("LOCAL_CONFDIR", own),
            ("DBDIR", of_system(0, "")),
            ("RUNDIR", of_system(1, "")),
            ("LOGDIR", system.map(|_| "/var/log/rspamd".into())),
            ("SHAREDIR", of_system(2, "")),
            ("PLUGINSDIR", of_system(2, "/plugins")),
            ("RULESDIR", of_system(2, "/rules")),
            ("WWWDIR", of_system(2, "/www")),
        ];
        Self { has_stock: folder.join(MAIN).is_file(), root, variables, names_sections: false }
    }

    /// Whether `file` is the administrator's own, which an upgrade leaves alone.
    pub fn is_own(&self, file: &Path) -> bool {
        let real =
            |path: &Path| Path::new(".").join(path).canonicalize().unwrap_or_else(|_| path.into());
        let folder = real(file.parent().unwrap_or(file));
        let inside =
            file.strip_prefix(&self.root).or_else(|_| folder.strip_prefix(real(&self.root)));
        let first = inside.ok().and_then(|inside| inside.iter().next());
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        first.is_some_and(|first| OWN_FOLDERS.iter().any(|own| first == *own))
            || name.starts_with("rspamd.conf.")
    }
}

impl Conventions for Layout {
    fn path_variables(&self) -> &[(&'static str, Option<String>)] {
        &self.variables
    }

    /// A copy of a tree, as in git, names its own files by their place on the server.
    fn relocated(&self, path: &str) -> Option<String> {
        let inside =
            SYSTEMS.iter().find_map(|(place, _)| Path::new(path).strip_prefix(place).ok())?;
        Some(self.root.join(inside).to_string_lossy().into_owned())
    }

    fn may_lack(&self, path: &Path) -> bool {
        !self.has_stock && !self.is_own(path)
    }

    fn render(
        &self,
        source: &Arc<Source>,
        text: &str,
        host: &dyn Host,
        limits: &Limits,
    ) -> Result<Option<Rendering>> {
        let path = |name: &str| {
            let given =
                host.vars().into_iter().rfind(|(own, _)| own == name).map(|(_, value)| value);
            let known =
                self.variables.iter().find(|(own, _)| *own == name).map(|(_, folder)| folder);
            let absolute =
                |folder| Some(std::path::absolute(folder).ok()?.to_string_lossy().into_owned());
            // What is not known here stays a variable, which rspamd expands to the same.
            given.or_else(|| {
                Some(known?.as_ref().and_then(absolute).unwrap_or_else(|| format!("${{{name}}}")))
            })
        };
        template::render(source, text, expression::Scope { host, path: &path }, limits)
    }

    fn reshape(&self, root: &mut Value) {
        if self.names_sections {
            sections::name(root, self);
        }
    }
}
