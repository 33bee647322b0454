//! The expressions of rspamd's templates, which are Lua's with filters after them.
//!
//! ```text
//! expression  or ("|" "default" (string | "(" or ")"))*
//! or          and ("or" and)*
//! and         comparison ("and" comparison)*
//! comparison  operand (("==" | "~=") operand)*
//! operand     "not" operand | "(" or ")" | env.NAME | paths.NAME | string | number | true | false | nil
//! ```

use confval::Host;
use confval::error::quoted;
use std::fmt;

/// How deep brackets and `not` may go.
const MAX_DEPTH: usize = 32;

/// The names in `env` that rspamd fills itself, from the machine that it runs on.
const OF_THE_MACHINE: [&str; 6] =
    ["hostname", "version", "ver_major", "ver_minor", "ver_id", "ver_num"];

/// What a template can ask for.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub host: &'a dyn Host,
    /// The text of `paths.NAME`.
    pub path: &'a dyn Fn(&str) -> Option<String>,
}

#[derive(PartialEq)]
pub enum Value {
    Nil,
    Bool(bool),
    Number(f64),
    Text(String),
}

pub struct Outcome {
    pub value: Value,
    /// The environment variables that it names.
    pub look_ups: Vec<String>,
    pub has_default: bool,
}

/// What confx does not read, in words.
type Parsed = Result<Value, String>;

struct Parser<'a> {
    rest: &'a str,
    scope: Scope<'a>,
    look_ups: Vec<String>,
    has_default: bool,
}

pub fn evaluate(text: &str, scope: Scope<'_>) -> Result<Outcome, String> {
    let mut parser = Parser { rest: text, scope, look_ups: Vec::new(), has_default: false };
    let mut value = parser.or(0)?;
    while parser.takes("|") {
        if !parser.takes("default") {
            return Err(format!("the filter {}", parser.next_word()));
        }
        if !parser.rest.trim_start().starts_with(['(', '"', '\'']) {
            return Err(parser.next_word());
        }
        let default = parser.operand(0)?;
        (value, parser.has_default) = (if value == Value::Nil { default } else { value }, true);
    }
    if !parser.rest.trim().is_empty() {
        return Err(parser.next_word());
    }
    Ok(Outcome { value, look_ups: parser.look_ups, has_default: parser.has_default })
}

impl Value {
    /// As in Lua, an empty text is true.
    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Nil | Self::Bool(false))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nil => Ok(()),
            Self::Bool(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

impl<'a> Parser<'a> {
    fn word(&self) -> &'a str {
        let rest = self.rest.trim_start();
        &rest[..rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())]
    }

    fn next_word(&self) -> String {
        match (self.word(), self.rest.split_whitespace().next()) {
            ("", None) => "an unfinished expression".into(),
            ("", Some(other)) | (other, _) => quoted(other),
        }
    }

    fn takes(&mut self, token: &str) -> bool {
        let is_whole = !token.starts_with(is_in_word) || self.word() == token;
        let rest = self.rest.trim_start().strip_prefix(token).filter(|_| is_whole);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn or(&mut self, depth: usize) -> Parsed {
        let mut value = self.and(depth)?;
        while self.takes("or") {
            let other = self.and(depth)?;
            (value, self.has_default) = (if value.is_true() { value } else { other }, true);
        }
        Ok(value)
    }

    fn and(&mut self, depth: usize) -> Parsed {
        let mut value = self.comparison(depth)?;
        while self.takes("and") {
            let other = self.comparison(depth)?;
            value = if value.is_true() { other } else { value };
        }
        Ok(value)
    }

    fn comparison(&mut self, depth: usize) -> Parsed {
        let mut value = self.operand(depth)?;
        while let Some(operator) = ["==", "~="].into_iter().find(|operator| self.takes(operator)) {
            value = Value::Bool((value == self.operand(depth)?) == (operator == "=="));
        }
        Ok(value)
    }

    fn operand(&mut self, depth: usize) -> Parsed {
        if depth > MAX_DEPTH {
            return Err(format!("an expression over {MAX_DEPTH} deep"));
        }
        if self.takes("not") {
            return Ok(Value::Bool(!self.operand(depth + 1)?.is_true()));
        }
        if self.takes("(") {
            let inside = self.or(depth + 1)?;
            return if self.takes(")") { Ok(inside) } else { Err(self.next_word()) };
        }
        if let Some(quote) = ["\"", "'"].into_iter().find(|quote| self.takes(quote)) {
            let (text, rest) = self.rest.split_once(quote).ok_or("a string with no end")?;
            self.rest = rest;
            return if text.contains('\\') {
                Err("an escape".into())
            } else {
                Ok(Value::Text(text.into()))
            };
        }
        let word = self.word();
        let value = match word.split_once('.').filter(|(_, name)| !name.contains('.')) {
            Some(("env", name)) => self.environment(name)?,
            Some(("paths", name)) => (self.scope.path)(name).map_or(Value::Nil, Value::Text),
            _ if word == "nil" => Value::Nil,
            // Lua prints 14 digits, and a very small number with an exponent.
            _ if word.starts_with(|c: char| c.is_ascii_digit())
                && word.len() < 15
                && !word.contains(['e', 'E'])
                && !word.starts_with("0.0000") =>
            {
                Value::Number(word.parse().map_err(|_| self.next_word())?)
            }
            _ => Value::Bool(word.parse().map_err(|_| self.next_word())?),
        };
        self.takes(word);
        Ok(value)
    }

    fn environment(&mut self, name: &str) -> Parsed {
        let (variable, mut supplied) =
            (format!("RSPAMD_{name}"), self.scope.host.vars().into_iter());
        let given =
            supplied.rfind(|(own, _)| own == name || *own == variable).map(|(_, value)| value);
        if given.is_none() && OF_THE_MACHINE.contains(&name) {
            return Err(self.next_word());
        }
        self.look_ups.extend(given.is_none().then(|| variable.clone()));
        let set = || self.scope.host.env(&variable).map(std::ffi::OsString::into_string);
        let text = given.map(Ok).or_else(set).transpose();
        Ok(text
            .map_err(|_| format!("{}, which is not UTF-8,", quoted(&variable)))?
            .map_or(Value::Nil, Value::Text))
    }
}
