//! Env files, as Docker Compose reads them.

use confval::Source;
use confval::error::{Notices, quoted};
use confval::{Error, ErrorKind, Host, Limits, NoticeKind, Result};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The variables of the env files read so far.
pub struct EnvFiles<'a> {
    /// The real environment, unless a sandbox hides it.
    real: Option<&'a dyn Host>,
    limits: &'a Limits,
    /// The variables, by name.
    pub variables: BTreeMap<String, String>,
    /// The warnings.
    pub notices: Notices,
    /// Whether messages must not quote text that may hold a value from the environment.
    pub hides_values: bool,
    /// The bytes that `$NAME` has added.
    growth: usize,
}

impl<'a> EnvFiles<'a> {
    /// No variables yet. `real` is the real environment, which wins over the files.
    pub fn new(real: Option<&'a dyn Host>, limits: &'a Limits) -> Self {
        Self {
            real,
            limits,
            variables: BTreeMap::new(),
            notices: Notices::default(),
            hides_values: false,
            growth: 0,
        }
    }

    /// Adds the variables of one more file.
    pub fn read(&mut self, source: &Arc<Source>) -> Result<()> {
        let mut reader = EnvFileReader { files: self, source, at: 0 };
        while reader.at < source.text().len() {
            reader.line()?;
        }
        Ok(())
    }
}

struct EnvFileReader<'r, 'a> {
    files: &'r mut EnvFiles<'a>,
    source: &'r Arc<Source>,
    at: usize,
}

/// What ends a stretch of text, besides the end of its value.
#[derive(Clone, Copy)]
struct Context {
    is_quoted: bool,
    /// How many `${NAME:-` are open.
    depth: usize,
    /// Whether the text is used. A default that is not needed is not expanded.
    is_taken: bool,
}

fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t')
}

impl<'r> EnvFileReader<'r, '_> {
    fn rest(&self) -> &'r str {
        &self.source.text()[self.at..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'r str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn error(&self, kind: ErrorKind, at: usize, message: impl AsRef<str>) -> Error {
        Error::new(kind, message).at(self.source.origin(at..at))
    }

    fn line(&mut self) -> Result<()> {
        let is_in_name = |c: char| c.is_alphanumeric() || "_.-".contains(c);
        self.take_while(is_blank);
        let mut name = self.take_while(is_in_name);
        self.take_while(is_blank);
        if name == "export" && self.rest().starts_with(is_in_name) {
            name = self.take_while(is_in_name);
            self.take_while(is_blank);
        }
        // A name alone leaves the variable to the real environment.
        let has_value = !name.is_empty() && (self.eat("=") || self.eat(":"));
        if has_value {
            let value = self.value()?;
            self.files.variables.insert(name.into(), value);
            self.take_while(is_blank);
        }
        if self.eat("#") {
            self.take_while(|c| c != '\n');
        }
        if self.eat("\n") || self.rest().is_empty() {
            return Ok(());
        }
        let (message, hint) = match has_value {
            true => (
                "there is text after the closing quote",
                "put the whole value in one pair of quotes",
            ),
            false => ("this line of the env file sets no variable", "write `NAME=value`"),
        };
        Err(self.error(ErrorKind::Syntax, self.at, message).with_hint(hint))
    }

    fn value(&mut self) -> Result<String> {
        let is_spaced = !self.take_while(is_blank).is_empty();
        let (start, mut value) = (self.at, String::new());
        let context = Context { is_quoted: self.eat("\""), depth: 0, is_taken: true };
        let quote = if context.is_quoted {
            self.text(context, &mut value)?;
            "\""
        } else if self.eat("'") {
            self.literal(&mut value);
            "'"
        } else {
            if !(is_spaced && self.rest().starts_with('#')) {
                self.text(context, &mut value)?;
            }
            ""
        };
        match self.eat(quote) {
            true => Ok(value),
            false => Err(self.error(ErrorKind::Syntax, start, "this quote is never closed")),
        }
    }

    fn literal(&mut self, out: &mut String) {
        loop {
            out.push_str(self.take_while(|c| !matches!(c, '\'' | '\\')));
            match () {
                _ if self.eat("\\'") => out.push('\''),
                _ if self.eat("\\\\") => out.push_str("\\\\"),
                _ if self.eat("\\") => out.push('\\'),
                _ => return,
            }
        }
    }

    fn text(&mut self, context: Context, out: &mut String) -> Result<()> {
        // How many braces of the text itself are open, as in `${NAME:-{"a": 1}}`.
        let mut braces = 0;
        while let Some(c) = self.rest().chars().next() {
            let closes_later =
                || self.rest()[1..].chars().find(|c| "}\n".contains(*c)) == Some('}');
            match c {
                '"' if context.is_quoted => break,
                '\n' if !context.is_quoted => break,
                '}' if context.depth > 0 && (braces == 0 || !closes_later()) => break,
                '$' => self.variable(context, out)?,
                '\\' => out.push(self.escape(context.is_quoted)),
                ' ' | '\t' if !context.is_quoted && context.depth == 0 => {
                    let blanks = self.take_while(is_blank);
                    if self.rest().is_empty() || self.rest().starts_with(['#', '\n']) {
                        break;
                    }
                    out.push_str(blanks);
                }
                _ => {
                    braces += i64::from(c == '{') - i64::from(c == '}');
                    self.at += c.len_utf8();
                    out.push(c);
                }
            }
        }
        Ok(())
    }

    /// A backslash is text unless an escape follows. Without quotes, `\$` is the only one.
    fn escape(&mut self, is_quoted: bool) -> char {
        const ESCAPES: [(&str, char); 6] =
            [("$", '$'), ("n", '\n'), ("r", '\r'), ("t", '\t'), ("\\", '\\'), ("\"", '"')];
        self.at += 1;
        let known = if is_quoted { &ESCAPES[..] } else { &ESCAPES[..1] };
        known.iter().find(|(letter, _)| self.eat(letter)).map_or('\\', |(_, meaning)| *meaning)
    }

    fn variable(&mut self, context: Context, out: &mut String) -> Result<()> {
        let start = self.at;
        self.at += 1;
        if self.eat("$") {
            out.push('$');
            return Ok(());
        }
        let is_braced = self.eat("{");
        let name = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
        let operators = if is_braced { &["}", ":-", "-", ":?", "?", ":+", "+"][..] } else { &[""] };
        let operator = operators.iter().find(|operator| self.eat(operator));
        let is_name = name.starts_with(|c: char| !c.is_ascii_digit());
        let Some(&operator) = operator.filter(|_| is_name) else {
            if is_braced {
                let warning = self.error(
                    ErrorKind::Syntax,
                    start,
                    "this `${` starts no variable, so it is kept as text",
                );
                let hint = "write `${NAME}`, or `$$` for a plain `$`";
                self.files.notices.push(NoticeKind::Warning, || warning.with_hint(hint));
            }
            self.at = start + 1;
            out.push('$');
            return Ok(());
        };
        let value = if context.is_taken { self.lookup(name, start)? } else { None };
        let value = value.filter(|value| !(operator.starts_with(':') && value.is_empty()));
        let mut other = String::new();
        if !matches!(operator, "" | "}") {
            let is_taken = context.is_taken && value.is_some() == operator.ends_with('+');
            if context.depth >= self.files.limits.max_depth() {
                return Err(self.files.limits.too_deep().at(self.source.origin(start..self.at)));
            }
            self.text(Context { depth: context.depth + 1, is_taken, ..context }, &mut other)?;
            if !self.eat("}") {
                return Err(self.error(ErrorKind::Syntax, start, "this `${` is never closed"));
            }
        }
        let unset =
            |why: &str| self.error(ErrorKind::Evaluation, start, format!("{} {why}", quoted(name)));
        match (value, operator.trim_start_matches(':')) {
            _ if !context.is_taken => {}
            (Some(_), "+") | (None, "-") => out.push_str(&other),
            (Some(value), _) => out.push_str(&value),
            (None, "?") => {
                let is_shown = !other.is_empty() && !self.files.hides_values;
                return Err(unset("must be set").or_hint(is_shown.then_some(other)));
            }
            (None, "" | "}") if self.files.real.is_none() => {
                return Err(unset("is in no env file, and the sandbox hides the environment"));
            }
            (None, _) => {}
        }
        Ok(())
    }

    fn lookup(&mut self, name: &str, at: usize) -> Result<Option<String>> {
        let value = match self.files.real.and_then(|host| host.env(name)) {
            Some(real) => Some(real.into_string().map_err(|_| {
                let message = format!("the environment variable {name} is not UTF-8");
                self.error(ErrorKind::Encoding, at, message)
            })?),
            None => self.files.variables.get(name).cloned(),
        };
        self.files.growth += value.as_ref().map_or(0, String::len);
        let most = self.files.limits.growth_bytes;
        if self.files.growth > most {
            let message = format!("variables grow the env files past the limit of {most} bytes");
            return Err(self.error(ErrorKind::Limit, at, message));
        }
        Ok(value)
    }
}
