//! rspamd, whose files are one configuration: stock files that include the administrator's own.

mod edit;
mod expression;
mod installation;
mod lints;
mod sections;
mod stock;
mod template;
mod unused;

pub use edit::InstallationEditor;
pub use installation::{Installation, Section};

use super::Program;
use confval::{Conventions, Host, Limits, Rendering, Result, Source, Value};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

pub(super) const PROGRAM: Program = Program {
    name: "rspamd",
    format: Some("ucl"),
    owns: |file, _| has_own_name(file) && root_above(file).is_some(),
    is_data: is_in_maps_folder,
    layout: Some(|file| Layout::of(&assumed_root(file))),
    ..Program::PLAIN
};

const MAIN: &str = "rspamd.conf";

/// The folder of the lists of words.
const MAPS_FOLDER: &str = "maps.d";

/// The folders of the administrator's own files.
const OWN_FOLDERS: [&str; 3] = ["local.d", "override.d", "modules.local.d"];

/// Where systems keep the installation, and their `DBDIR`, `RUNDIR` and `SHAREDIR`.
const SYSTEMS: [(&str, [&str; 3]); 2] = [
    ("/etc/rspamd", ["/var/lib/rspamd", "/var/run/rspamd", "/usr/share/rspamd"]),
    ("/usr/local/etc/rspamd", ["/var/db/rspamd", "/var/run/rspamd", "/usr/local/share/rspamd"]),
];

/// How many folders above a file may be its installation's.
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
fn is_in_maps_folder(file: &Path) -> bool {
    file.iter().any(|part| part == MAPS_FOLDER)
}

/// Whether `folder` is the top of an installation.
fn is_root(folder: &Path) -> bool {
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

/// The top of the installation that `file` is in, by a path that works from the working folder.
fn root_above(file: &Path) -> Option<PathBuf> {
    let up = |folder: &PathBuf| match folder.file_name() {
        Some(_) => folder.parent().map(PathBuf::from),
        None => Some(folder.join("..")),
    };
    let mut folders = std::iter::successors(file.parent().map(PathBuf::from), up).take(MAX_DEPTH);
    folders.find(|folder| is_root(&Path::new(".").join(folder)))
}

/// The top of the installation of `file`, which the user has said is rspamd's.
fn assumed_root(file: &Path) -> PathBuf {
    // A list of words may be further down than any configuration file.
    let file = file.ancestors().find(|above| above.ends_with(MAPS_FOLDER)).unwrap_or(file);
    let folder = file.parent().unwrap_or(file);
    let is_own = OWN_FOLDERS.iter().any(|own| folder.ends_with(own));
    root_above(file).unwrap_or_else(|| folder.parent().filter(|_| is_own).unwrap_or(folder).into())
}

/// How the files of one installation are read.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    root: PathBuf,
    has_stock: bool,
    variables: Vec<(&'static str, Option<String>)>,
    /// Whether groups and workers are put under their names.
    names_sections: bool,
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

    /// Whether the folder shows by itself that it is an installation.
    pub fn is_recognised(&self) -> bool {
        is_root(&self.root)
    }

    /// The layout for a command that takes the whole folder, where groups and workers go by their
    /// names.
    pub fn with_named_sections(self) -> Self {
        Self { names_sections: true, ..self }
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

    /// A copy of an installation, as in git, names its own files by their place on the server.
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

    /// rspamd's template engine turns CRLF into LF, even in a file without templates.
    fn reads_crlf(&self) -> bool {
        true
    }

    fn reshape(&self, root: &mut Value) {
        if self.names_sections {
            sections::name(root, self);
        }
    }
}
