//! The command line. These doc comments are the help text and the man pages.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use confx::{Arrays, Documents, DurationStyle, Format, Nulls};
use std::ffi::OsString;
use std::path::PathBuf;

/// Read, check, convert and edit Moon, Corn, mconf, UCL, NATS, sconf, JSON, YAML and TOML files.
#[derive(Parser)]
#[command(
    name = "confx",
    version,
    after_help = "\
Examples:
  confx to json app.corn
  confx get db/host app.corn
  confx set db/port 5433 app.corn

No FILE, or -, is standard input.
Exit status: 0 success, 1 the input is at fault, 2 confx could not run."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Write a file's value in another format, for a program to read
    #[command(after_help = "\
Variables are resolved, and what the file looks up in the environment is written out, secrets
included. To move a file to another language and go on editing it, use `confx translate`.

Examples:
  confx to json app.corn
  confx to ucl app.corn -o app.ucl
  confx to yaml --from corn < app.corn")]
    To(To),

    /// Move a file to another language, keeping its variables, look-ups and layout
    #[command(after_help = "\
In every environment the translation has the value that the file has. The environment itself is
never read: a look-up that FORMAT cannot express is refused, or with --lossy takes its default.
For the file's value as it is here and now, use `confx to`.

Examples:
  confx translate mconf app.corn
  confx translate corn app.yaml -o new.corn")]
    Translate(To),

    /// Check that files are valid, and list every error; silent if there is none
    #[command(after_help = "\
Examples:
  confx check app.corn site.ucl
  confx check --strict --fix site.ucl
  confx check --output-format short app.corn
  confx check --deny warnings --ignore yaml-1-1-scalar app.yaml
  confx check --schema schema.json app.corn")]
    Check(Check),

    /// List the rules that `check` knows, or explain one
    #[command(after_help = "\
Examples:
  confx rules
  confx rules million-for-minutes")]
    Rules {
        /// The rule to explain
        name: Option<String>,
    },

    /// Format files in place
    #[command(after_help = "\
Examples:
  confx fmt app.corn site.ucl
  confx fmt --check --indent 2 app.mconf
  confx fmt --from corn < app.corn")]
    Fmt(Fmt),

    /// Print a file in its own language, with everything resolved
    #[command(after_help = "\
Examples:
  confx eval app.corn
  confx eval --constants app.mconf")]
    Eval(Eval),

    /// Print one value
    #[command(after_help = "\
Examples:
  confx get db/host app.corn
  confx get --raw 'mirrors[0]' app.corn
  confx get --to json db app.corn")]
    Get(Get),

    /// Merge files, of which the later win
    #[command(after_help = "\
Examples:
  confx merge app.corn site.ucl --to json
  confx merge app.corn --env-prefix APP_ --set db/port=5433")]
    Merge(Merge),

    /// Show where a value was set, and what it overrode
    #[command(after_help = "\
Examples:
  confx explain db/host app.corn site.ucl
  confx explain db app.corn --set db/port=5433")]
    Explain(Explain),

    /// Show the differences in value between two files, in any formats
    #[command(after_help = "\
Examples:
  confx diff app.corn site.ucl
  confx diff --to json app.corn site.ucl

Exit status: 0 the same, 1 different, 2 any failure.")]
    Diff(Diff),

    /// Change values in a file, and nothing else
    #[command(
        override_usage = "confx set [OPTIONS] <PATH> <VALUE> [<PATH> <VALUE>]... [FILE]",
        after_help = "\
Examples:
  confx set db/port 5433 app.corn
  confx set db/port 5433 name api app.corn
  confx set --string db/user 007 app.corn
  confx set --dry-run mirrors '[\"a\", \"b\"]' app.corn"
    )]
    Set(Set),

    /// Remove one entry from a file, and nothing else
    #[command(after_help = "\
Examples:
  confx unset db/host app.corn
  confx unset --dry-run mirrors/0 app.corn")]
    Unset(Unset),

    /// Write a commented example file for a JSON Schema
    #[command(after_help = "\
Examples:
  confx describe schema.json --to sconf")]
    Describe(Describe),

    /// Serve an editor over standard input and output, by the Language Server Protocol
    #[command(after_help = "\
Examples:
  confx lsp < /dev/null")]
    Lsp(Lsp),

    /// Print a shell's completion script
    #[command(after_help = "\
Examples:
  confx completions bash > confx.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },

    /// Write the man pages into a folder
    #[command(hide = true)]
    Manpages { folder: PathBuf },
}

#[derive(Args)]
pub struct To {
    /// The format to write
    #[arg(value_parser = target(), ignore_case = true)]
    pub format: Format,
    /// The file to read
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub writing: WriteArgs,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Check {
    /// The files and folders to check; with none, the working folder or what is piped in
    #[arg(value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// Fail where the language's own parser reads a file differently, and print hints
    #[arg(long)]
    pub strict: bool,
    /// Apply the spellings and encodings that --strict suggests, where the value stays the same
    #[arg(long)]
    pub fix: bool,
    /// Print what is found on standard output, for a program to read
    #[arg(long, value_name = "FORMAT")]
    pub output_format: Option<crate::findings::OutputFormat>,
    #[command(flatten)]
    pub rules: RuleArgs,
    #[command(flatten)]
    pub choosing: Choosing,
    #[command(flatten)]
    pub saving: Saving,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Fmt {
    /// The files and folders to format; standard input goes to standard output
    #[arg(value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// Change nothing, but print a diff and fail if anything would change
    #[arg(long)]
    pub check: bool,
    /// One level of indentation, if not the file's or the language's own
    #[arg(long, value_name = "SPACES|tab", value_parser = confx_project::indent)]
    pub indent: Option<String>,
    #[command(flatten)]
    pub choosing: Choosing,
    #[command(flatten)]
    pub saving: Saving,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Eval {
    /// The file to read
    pub file: Option<PathBuf>,
    /// Print the file's constants, inputs or private names too
    #[arg(long)]
    pub constants: bool,
    #[command(flatten)]
    pub writing: WriteArgs,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Get {
    /// The value's path, such as people/1/name or people[1].name
    pub path: String,
    /// The file to read
    pub file: Option<PathBuf>,
    /// Print a scalar with no quotes, and a list of scalars one a line
    #[arg(long, conflicts_with = "to")]
    pub raw: bool,
    /// The format to write, if not the file's own
    #[arg(long, value_name = "FORMAT", value_parser = target(), ignore_case = true)]
    pub to: Option<Format>,
    #[command(flatten)]
    pub writing: WriteArgs,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Merge {
    /// The format to write, if not the first file's
    #[arg(long, value_name = "FORMAT", value_parser = target(), ignore_case = true)]
    pub to: Option<Format>,
    #[command(flatten)]
    pub layers: Layers,
    #[command(flatten)]
    pub writing: WriteArgs,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Explain {
    /// The value's path
    pub path: String,
    #[command(flatten)]
    pub layers: Layers,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Diff {
    /// The old file
    pub a: PathBuf,
    /// The new file
    pub b: PathBuf,
    /// Print a JSON Patch that turns A into B
    #[arg(long, value_name = "FORMAT", value_parser = ["json"])]
    pub to: Option<String>,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Set {
    /// The value's path; missing parents are made, `list[]` adds an item, `list[key=value]` picks one
    pub path: String,
    /// The new value: of the old one's type if it can be, else JSON or the file's own language, else a string
    #[arg(allow_negative_numbers = true)]
    pub value: String,
    /// Any more pairs of PATH and VALUE, then the file; standard input is changed onto standard output
    #[arg(value_name = "FILE", allow_negative_numbers = true)]
    pub more: Vec<OsString>,
    /// Take VALUE as a string, whatever it looks like
    #[arg(long)]
    pub string: bool,
    /// Take VALUE as JSON, whatever the old value is
    #[arg(long, conflicts_with = "string")]
    pub json: bool,
    /// Make the file if it does not exist
    #[arg(long)]
    pub create: bool,
    #[command(flatten)]
    pub editing: Editing,
}

#[derive(Args)]
pub struct Unset {
    /// The entry's path
    pub path: String,
    /// The file to change; standard input is changed onto standard output
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub editing: Editing,
}

#[derive(Args)]
pub struct Describe {
    /// The schema, in any format
    #[arg(id = "described", value_name = "SCHEMA")]
    pub file: PathBuf,
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = target(), ignore_case = true)]
    pub to: Format,
    /// Write to this file, replacing it only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Lsp {
    /// Accepted, since some editors pass it
    #[arg(long, hide = true)]
    pub stdio: bool,
    /// Accepted, since some editors pass it. The server ends when its input does
    #[arg(long = "clientProcessId", hide = true)]
    pub client_process_id: Option<String>,
    #[command(flatten)]
    pub rules: RuleArgs,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct RuleArgs {
    /// Make a rule fail; `warnings` stands for every warning
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub deny: Vec<String>,
    /// Silence a rule, unless its findings are errors
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub ignore: Vec<String>,
}

#[derive(Args)]
pub struct Editing {
    /// Print the change as a diff, and leave the file alone
    #[arg(long)]
    pub dry_run: bool,
    /// Change a value that others share, through an anchor or a variable, where it is defined
    #[arg(long)]
    pub shared: bool,
    #[command(flatten)]
    pub saving: Saving,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Args)]
pub struct Choosing {
    /// Treat each named file as if it had been found in a folder, as a commit hook needs
    #[arg(long)]
    pub force_exclude: bool,
}

impl Choosing {
    /// Those of `paths` that the user is taken to have asked for by name.
    pub fn named<'p>(&self, paths: &'p [PathBuf]) -> &'p [PathBuf] {
        if self.force_exclude { &[] } else { paths }
    }
}

#[derive(Args)]
pub struct Saving {
    /// Write into the file instead of replacing it, as a file that is mounted on its own needs
    #[arg(long)]
    pub no_atomic: bool,
}

#[derive(Args)]
pub struct Layers {
    /// The files, of which the later win
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// What a later list does: replace, append, or key=NAME to merge items by that key
    #[arg(long, value_name = "HOW", default_value = "replace", value_parser = arrays)]
    pub arrays: Arrays,
    /// What a later null does
    #[arg(long, value_name = "HOW", default_value = "set", value_parser = one_of(&[("set", Nulls::Set), ("ignore", Nulls::Ignore), ("delete", Nulls::Delete)]))]
    pub nulls: Nulls,
    /// Apply the environment after the files: with APP_, APP_DB__HOST sets db/host
    #[arg(long, value_name = "PREFIX")]
    pub env_prefix: Vec<String>,
    /// Set a value, after all else
    #[arg(long, value_name = "PATH=VALUE")]
    pub set: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct WriteArgs {
    /// Write to this file, replacing it only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Use one line where the format can
    #[arg(long)]
    pub compact: bool,
    /// Sort every map by key
    #[arg(long)]
    pub sort_keys: bool,
    /// Change or drop what the format cannot hold, and say so
    #[arg(long)]
    pub lossy: bool,
    /// Turn every duration into a plain value
    #[arg(long, value_name = "AS", value_parser = one_of(&[("nanos", DurationStyle::Nanos), ("seconds", DurationStyle::Seconds), ("text", DurationStyle::Text)]))]
    pub durations: Option<DurationStyle>,
    /// Leave the comments out
    #[arg(long)]
    pub no_comments: bool,
    /// Leave out every null
    #[arg(long)]
    pub drop_nulls: bool,
    /// In UCL, let the program that reads the file expand every $NAME
    #[arg(long)]
    pub live_variables: bool,
    /// In UCL, write a list of maps as a repeated key
    #[arg(long)]
    pub repeat_keys: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadArgs {
    /// The input's format, if its extension or content does not tell
    #[arg(long, value_name = "FORMAT", value_parser = format(|_| true), ignore_case = true)]
    pub from: Option<Format>,
    /// Supply a variable
    #[arg(long, value_name = "NAME=VALUE", value_parser = variable)]
    pub var: Vec<(String, String)>,
    /// Add the variables of ./.env to the environment; the real environment wins
    #[arg(long)]
    pub dotenv: bool,
    /// As --dotenv, from this file
    #[arg(long, value_name = "FILE")]
    pub envfile: Vec<PathBuf>,
    /// Hide the environment, and confine imports to the first file's folder
    #[arg(long)]
    pub sandbox: bool,
    /// Join UCL's repeated named sections into one map
    #[arg(long)]
    pub merge_sections: bool,
    /// Of a YAML or JSON file's documents, read the one at N, from 0, or all as a list
    #[arg(long, value_name = "N|all", value_parser = document)]
    pub document: Option<Documents>,
    /// Check the value against this JSON Schema, which also types untyped text
    #[arg(long, value_name = "FILE")]
    pub schema: Option<PathBuf>,
    #[arg(long, value_name = "NAME", value_parser = program, help = program_help())]
    pub program: Option<&'static confx_project::Program>,
    /// Ignore any .confx.toml
    #[arg(long)]
    pub no_project: bool,
}

fn format(offered: fn(&str) -> bool) -> impl TypedValueParser<Value = Format> {
    let names = Format::ALL.iter().map(|format| format.name()).filter(|name| offered(name));
    let values = names.map(|name| {
        clap::builder::PossibleValue::new(name).aliases((name == "yaml").then_some("yml"))
    });
    PossibleValuesParser::new(values).try_map(|name| name.parse())
}

fn target() -> impl TypedValueParser<Value = Format> {
    format(|name| name != "moon-legacy")
}

fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(|given| {
        choices
            .iter()
            .find(|(name, _)| *name == given)
            .map(|(_, choice)| *choice)
            .ok_or("unknown choice")
    })
}

fn program_help() -> String {
    let names = confx_project::Program::names().join(", ");
    format!("The program that reads the input, if its name and place do not tell: {names}")
}

fn program(name: &str) -> confx::Result<&'static confx_project::Program> {
    confx_project::Program::named(name)
}

fn arrays(text: &str) -> Result<Arrays, &'static str> {
    match (text, text.strip_prefix("key=")) {
        ("replace", _) => Ok(Arrays::Replace),
        ("append", _) => Ok(Arrays::Append),
        (_, Some(key)) if !key.is_empty() => Ok(Arrays::Key(key.into())),
        _ => Err("expected replace, append or key=NAME"),
    }
}

fn document(text: &str) -> Result<Documents, &'static str> {
    match text {
        "all" => Ok(Documents::All),
        _ => text.parse().map(Documents::One).map_err(|_| "expected a number or all"),
    }
}

fn variable(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').filter(|(name, _)| !name.is_empty()).ok_or("expected NAME=VALUE")?;
    Ok((name.into(), value.into()))
}
