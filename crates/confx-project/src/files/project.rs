//! From the options and the project file to a loader.

use super::discovery::{self, ProjectFiles};
use super::settings::Settings;
use crate::programs::rspamd::{self, Layout};
use crate::{Checked, Choices, Finding, Policy, Program, Tree};
use confval::Sandbox;
use confval::host::{folder_of, reason};
use confx_core::{
    Config, Documents, Error, ErrorKind, Format, Host, Loader, Result, Schema, SystemHost,
};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// What the user asks of every file. It wins over the project file.
#[derive(Clone, Default)]
pub struct Options {
    /// The format.
    pub from: Option<Format>,
    /// The program that reads the files.
    pub program: Option<&'static Program>,
    /// The variables to supply.
    pub vars: Vec<(String, String)>,
    /// The env files.
    pub env_files: Vec<PathBuf>,
    /// Whether to hide the environment, confine imports, and ignore the project file.
    pub sandbox: bool,
    /// Whether to join repeated named sections.
    pub merge_sections: bool,
    /// Which document to read.
    pub document: Option<Documents>,
    /// The schema's file.
    pub schema: Option<PathBuf>,
    /// Whether to ignore the project file.
    pub no_project: bool,
    /// The rules that are denied or ignored.
    pub choices: Choices,
}

/// The options, and the project files and schemas that have been read under them.
#[derive(Default)]
pub struct Project {
    pub(crate) options: Options,
    files: ProjectFiles,
    /// Recognising a program takes many looks at the disk.
    settings: Mutex<HashMap<Option<PathBuf>, Settings>>,
    /// Many files share one schema, and it may be a pipe.
    schemas: Mutex<HashMap<PathBuf, Result<Schema>>>,
    /// By the path of the main file.
    pub(super) trees: Mutex<HashMap<PathBuf, Option<Arc<Tree>>>>,
}

impl Project {
    /// A project of which nothing has been read yet.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// What the options, the project file and its program say of `file`, or the options alone of a text.
    pub fn settings(&self, file: Option<&Path>) -> Result<Settings> {
        let (known, key) = (
            || self.settings.lock().unwrap_or_else(PoisonError::into_inner),
            file.map(PathBuf::from),
        );
        let earlier = known().get(&key).cloned();
        let settings = earlier.map_or_else(|| self.find_settings(file), Ok)?;
        known().entry(key).or_insert_with(|| settings.clone());
        Ok(settings)
    }

    fn find_settings(&self, file: Option<&Path>) -> Result<Settings> {
        let own = self.governed(file).map(|file| self.files.settings(file));
        let (own, options) = (own.transpose()?.unwrap_or_default(), &self.options);
        let schema = options.schema.clone().or(own.schema);
        let choices = own.choices.then(&options.choices);
        let (from, named) = (options.from.or(own.from), options.program.or(own.program));
        let program = named.or_else(|| Program::of(file?)).filter(|program| program.reads(from));
        // A well-known name such as `pkg.conf` yields to the content, since other programs use it too.
        let is_certain = |it: &&Program| {
            named.is_some() || it.is_rspamd() || file.and_then(Format::from_path) != it.format()
        };
        let from = from.or_else(|| program.filter(is_certain)?.format());
        let root = || file.map(rspamd::assumed_root).unwrap_or_default();
        let layout = program.filter(|it| it.is_rspamd()).map(|_| Layout::of(&root()));
        Ok(Settings { from, layout, program, schema, choices, ..own })
    }

    /// Runs `work` with what the user wants to hear of `file`.
    pub fn with_policy<T>(
        &self,
        file: Option<&Path>,
        is_strict: bool,
        work: impl FnOnce(&Policy<'_>) -> T,
    ) -> T {
        let choices =
            |file: Option<&Path>| self.settings(file).map(|own| own.choices).unwrap_or_default();
        let choices_in: &dyn Fn(&Path) -> Choices = &|imported| choices(Some(imported));
        let knows_program = self.settings(file).is_ok_and(|own| own.program.is_some());
        work(&Policy {
            is_strict,
            knows_program,
            choices: choices(file),
            choices_in: Some(choices_in),
        })
    }

    /// Checks `file`, or a text, which `loader` reads.
    pub fn check(&self, file: Option<&Path>, loader: Loader, is_strict: bool) -> Checked {
        let settings = self.settings(file).unwrap_or_default();
        let alone = || self.check_alone(file, settings.program, loader, is_strict);
        match file.and_then(|file| Some((file, self.tree(file, &settings)?))) {
            // A schema is for the file's own value.
            Some((file, tree)) if settings.schema.is_some() => {
                let mut checked = alone();
                checked
                    .findings
                    .extend(self.check_in_tree(file, &tree, is_strict, Checked::default).findings);
                checked
            }
            Some((file, tree)) => self.check_in_tree(file, &tree, is_strict, alone),
            None => alone(),
        }
    }

    fn check_alone(
        &self,
        file: Option<&Path>,
        program: Option<&Program>,
        mut loader: Loader,
        is_strict: bool,
    ) -> Checked {
        let given = confx_core::take_schema(&mut loader);
        let further = |config: &Config| {
            let mut checked = match given.map(Ok).or_else(|| self.own_schema(file, program, config))
            {
                Some(Ok(schema)) => super::schemas::check(&schema, config.value()),
                unused => Checked {
                    findings: Vec::from_iter(unused.and_then(Result::err)),
                    ..Checked::default()
                },
            };
            let lints = program
                .zip(config.format())
                .map(|(it, format)| it.lints(file, format, config.value()));
            checked.findings.extend(lints.into_iter().flatten());
            checked
        };
        self.with_policy(file, is_strict, |policy| policy.check_further(loader, further))
    }

    fn own_schema(
        &self,
        file: Option<&Path>,
        program: Option<&Program>,
        config: &Config,
    ) -> Option<Result<Schema, Finding>> {
        let (value, system) = (config.value(), SystemHost::new());
        super::own_schema(
            value.origin()?.source(),
            config.format()?,
            program,
            Some(value),
            |path| {
                // The file chose this path, so it is read as an import would be.
                let sandbox = Sandbox::new(&system, file.map_or(".".as_ref(), folder_of));
                let host: &dyn Host = if self.options.sandbox { &sandbox } else { &system };
                host.locate(path).map_err(|error| Error::new(ErrorKind::Import, reason(&error)))?;
                self.schema(path, Loader::new().sandbox(self.options.sandbox))
            },
        )
    }

    fn schema(&self, path: &Path, loader: Loader) -> Result<Schema> {
        let mut known = self.schemas.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(path.into()).or_insert_with(|| loader.file(path).read_schema()).clone()
    }

    /// The files that may hold settings for `file`, whether or not they exist.
    pub fn settings_files(&self, file: Option<&Path>) -> Vec<PathBuf> {
        let folder = self.governed(file).and_then(|file| folder_of(file).canonicalize().ok());
        let above = folder.iter().flat_map(|folder| folder.ancestors());
        let own = above.map(|folder| folder.join(discovery::NAME));
        own.chain(self.options.env_files.iter().cloned()).collect()
    }

    /// `file`, unless the project file has no say in it.
    fn governed<'f>(&self, file: Option<&'f Path>) -> Option<&'f Path> {
        file.filter(|_| !self.options.no_project && !self.options.sandbox)
    }

    /// A loader with no layers, and with the settings of `files`. The first schema applies.
    pub fn loader(&self, files: &[(Option<&Path>, Settings)]) -> Result<Loader> {
        let options = &self.options;
        let loader = Loader::new().sandbox(options.sandbox).merge_sections(options.merge_sections);
        let vars = files.iter().flat_map(|(_, settings)| &settings.vars).chain(&options.vars);
        let loader = vars.fold(loader, |loader, (name, value)| loader.var(name, value));
        let mut loader = options.env_files.iter().fold(loader, Loader::env_file);
        if let Some(path) = files.iter().find_map(|(_, settings)| settings.schema.as_ref()) {
            let schema = self.schema(path, loader.clone())?;
            loader = loader.schema(schema);
        }
        // A variable that names a folder of the project finds it from any working folder.
        for (_, Settings { root, vars, .. }) in files {
            let folders = vars.iter().map(|(_, value)| PathBuf::from(value));
            let own = folders
                .filter(|it| it.is_relative() && it != Path::new("") && root.join(it).exists());
            confx_core::read_options(&mut loader)
                .rooted_folders
                .extend(own.map(|it| (it, root.clone())));
        }
        if let Some(layout) = files.iter().find_map(|(_, settings)| settings.layout.clone()) {
            confx_core::read_options(&mut loader).conventions = Some(Arc::new(layout));
        }
        Ok(loader.document(options.document).format(options.from))
    }
}
