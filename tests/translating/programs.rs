//! Generated programs, with every construct that their language has and a number on each comment.

use confx::Format;

/// The environment variables that the programs look up. Two are also names that they define.
pub const ENVIRONMENT: [&str; 3] = ["CONFX_A", "CONFX_B", "CONFX_C"];

const NAMES: &[&str] = &["n", "base", "key", "my-name", "env_like", "CONFX_A", "CONFX_B", "_0"];
const KEYS: &[&str] = &["a", "b", "key", "base", "c_1", "on"];
const WORDS: &[&str] = &["x", "_y", " ", "1", "/", "é", "{", "#", "\\\\", "\\\""];

pub struct Program {
    pub text: String,
    /// The file `other`, which it may import.
    pub other: String,
    pub comments: usize,
}

/// A program in `format`, which `choices` decide. Most are valid.
pub fn program(format: Format, choices: &[u8]) -> Program {
    let mut author =
        Author { format, choices: choices.iter(), variables: Vec::new(), comments: 0, is_flat: 0 };
    let other = if matches!(format, Format::Mconf | Format::Ucl) {
        author.file(false)
    } else {
        String::new()
    };
    // Only the first file's comments must all survive.
    let other = other.replace("remark", "aside");
    (author.comments, author.variables) = (0, Vec::new());
    Program { text: author.file(true), other, comments: author.comments }
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Text,
    Number,
    Truth,
    List,
    Map,
}

struct Author<'a> {
    format: Format,
    choices: std::slice::Iter<'a, u8>,
    variables: Vec<(String, Sort)>,
    comments: usize,
    /// How many lists and maps on one line are open.
    is_flat: usize,
}

impl Author<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % bound)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())].clone()
    }

    fn is_corn(&self) -> bool {
        matches!(self.format, Format::Corn | Format::CornNext)
    }

    fn sort(&mut self, depth: usize) -> Sort {
        let all =
            [Sort::Number, Sort::Text, Sort::Truth, Sort::Text, Sort::Map, Sort::List, Sort::Map];
        self.pick(&all[..if depth < 3 { all.len() } else { 4 }])
    }

    fn assign(&self) -> &'static str {
        if matches!(self.format, Format::Moon | Format::Yaml) { ": " } else { " = " }
    }

    fn file(&mut self, may_import: bool) -> String {
        let mut text = String::new();
        if self.is_corn() {
            let inputs = (0..self.below(6)).map(|_| self.line(Self::definition));
            text = format!("let {{\n{}}} in ", inputs.collect::<String>());
            return text + &self.map(0);
        }
        for position in 0..2 + self.below(7) {
            text += &self.line(|this| match (this.format, this.below(6)) {
                (Format::Mconf | Format::Moon, 1..4) => this.definition(),
                (Format::Mconf, 4) if may_import => {
                    let only = this.pick(&["", "", "{ $base } ", "{ $n, $key } "]);
                    format!("@import {only}\"other\"")
                }
                (Format::Ucl, 4) if may_import => {
                    let options = this.pick(&["", "(priority = 2)", "(duplicate = merge)"]);
                    format!(".include{options} \"other\"")
                }
                _ => this.top_entry(position),
            });
        }
        text
    }

    fn top_entry(&mut self, position: usize) -> String {
        let mut key = self.pick(KEYS).to_owned();
        if matches!(self.format, Format::Moon | Format::Yaml) || self.one_in(2) {
            key += &position.to_string();
        }
        let sort = self.sort(0);
        let entry = format!("{key}{}{}", self.assign(), self.value(sort, 1));
        if matches!(self.format, Format::Moon | Format::Ucl) {
            self.variables.push((key, sort));
        }
        entry
    }

    /// A member on a line of its own, perhaps with comments and a blank line.
    fn line(&mut self, member: impl FnOnce(&mut Self) -> String) -> String {
        let before = [self.pick(&["", "", "\n"]).into(), self.comment("\n"), self.comment("\n\n")];
        format!("{}{} {}\n", before.concat(), member(self), self.comment(""))
    }

    fn comment(&mut self, end: &str) -> String {
        if !self.one_in(6) {
            return String::new();
        }
        self.comments += 1;
        format!("{} remark {}.{end}", if self.is_corn() { "//" } else { "#" }, self.comments)
    }

    fn name(&mut self) -> String {
        let (format, name) = (self.format, self.pick(NAMES));
        match format {
            Format::Moon => format!("{name}{}", self.below(9)),
            _ if !self.is_corn() => name.into(),
            _ if self.one_in(3) => format!("env_{}", self.pick(&ENVIRONMENT)),
            _ => name.replace('-', "_"),
        }
    }

    fn define(&mut self, name: String, sort: Sort) {
        self.variables.retain(|(old, _)| *old != name);
        self.variables.push((name, sort));
    }

    fn definition(&mut self) -> String {
        let (name, sort) = (self.name(), self.sort(0));
        let is_new = self.variables.iter().all(|(old, _)| *old != name);
        let is_fallback = self.format == Format::Mconf && is_new && self.one_in(4);
        let assign = if is_fallback { " ?= " } else { self.assign() };
        let definition = format!("{}{assign}{}", self.spelt(&name), self.value(sort, 1));
        self.define(name, sort);
        definition
    }

    fn spelt(&self, name: &str) -> String {
        match self.format {
            Format::Moon => format!("@{name}"),
            Format::Yaml => format!("*{name}"),
            _ => format!("${name}"),
        }
    }

    fn variable(&mut self, sort: Sort) -> Option<String> {
        let fit = self.variables.iter().filter(|(_, own)| *own == sort);
        let names: Vec<String> = fit.map(|(name, _)| name.clone()).collect();
        (!names.is_empty()).then(|| self.pick(&names))
    }

    fn value(&mut self, sort: Sort, depth: usize) -> String {
        match (self.format, self.below(8)) {
            (Format::Ucl, _) => {}
            (_, 1..4) => {
                if let Some(name) = self.variable(sort) {
                    return self.spelt(&name);
                }
            }
            (Format::Mconf, 4) => {
                return format!("${} ? {}", self.pick(&ENVIRONMENT), self.value(sort, depth));
            }
            (Format::Mconf, 5) if depth < 3 => {
                let condition =
                    self.variable(Sort::Truth).map_or("no".into(), |name| self.spelt(&name));
                let (then, otherwise) =
                    (self.literal(sort, depth + 1), self.value(sort, depth + 1));
                return format!("{condition} ~ {then} | {otherwise}");
            }
            (Format::Yaml, 4..7) => {
                let (name, value) = (self.name(), self.literal(sort, depth));
                // An alias inside its own anchor's value would be a cycle.
                if value.contains(&format!("*{name}")) || value.contains(&format!("&{name}")) {
                    return value;
                }
                self.define(name.clone(), sort);
                return format!("&{name} {value}");
            }
            _ => {}
        }
        self.literal(sort, depth)
    }

    fn literal(&mut self, sort: Sort, depth: usize) -> String {
        match sort {
            Sort::Text => {
                format!("\"{}\"", (0..self.below(4)).map(|_| self.piece()).collect::<String>())
            }
            Sort::Number if self.format != Format::Moon && self.one_in(12) => "null".into(),
            Sort::Number => self.pick(&["1", "0x1f", "-7", "2.50", "1.5e+3"]).into(),
            Sort::Truth if self.format == Format::Moon => self.pick(&["true;", "false;"]).into(),
            Sort::Truth => self.pick(&["true", "false"]).into(),
            Sort::List => self.brackets(["[", "]"], |this, _| this.item(depth)),
            Sort::Map => self.map(depth),
        }
    }

    fn piece(&mut self) -> String {
        let sort = if self.format == Format::Mconf { self.sort(0) } else { Sort::Text };
        let name = match self.below(8) {
            1..4 => self.variable(sort),
            4 if self.one_in(3) => {
                Some(format!("{}CONFX_C", if self.is_corn() { "env_" } else { "" }))
            }
            _ => None,
        };
        match (self.format, name) {
            (Format::Corn, Some(name)) => format!("${name}{}", self.pick(&["-", "\\u0041"])),
            (Format::CornNext | Format::Mconf, Some(name)) => format!("${{{name}}}"),
            _ => self.pick(WORDS).into(),
        }
    }

    fn item(&mut self, depth: usize) -> String {
        let spread =
            (self.is_corn() && self.one_in(3)).then(|| self.variable(Sort::List)).flatten();
        let sort = self.sort(depth);
        spread.map_or_else(|| self.value(sort, depth + 1), |name| format!("..${name}"))
    }

    fn map(&mut self, depth: usize) -> String {
        let (format, first) = (self.format, self.below(KEYS.len()));
        self.brackets(["{", "}"], |this, position| {
            let spread = this.one_in(3).then(|| this.variable(Sort::Map)).flatten();
            match (this.format, spread) {
                (Format::Corn | Format::CornNext, Some(name)) => return format!("..${name}"),
                (Format::Ucl, Some(name)) => return format!(".inherit \"{name}\""),
                (Format::Yaml, Some(name)) => {
                    let second = this.variable(Sort::Map).unwrap_or_default();
                    return format!("<<: [*{name}, *{second}]");
                }
                _ => {}
            }
            let key = match format {
                Format::Yaml => KEYS[(first + position) % KEYS.len()].into(),
                Format::Mconf if this.one_in(8) => this.literal(Sort::Text, depth),
                _ if this.is_corn() && this.one_in(4) => format!("map.{}", this.pick(KEYS)),
                _ if this.is_corn() && this.one_in(6) => {
                    return format!("map = {}", this.value(Sort::Map, depth + 1));
                }
                _ => this.pick(KEYS).into(),
            };
            let sort = this.sort(depth);
            format!("{key}{}{}", this.assign(), this.value(sort, depth + 1))
        })
    }

    fn brackets(
        &mut self,
        [open, close]: [&str; 2],
        member: impl Fn(&mut Self, usize) -> String,
    ) -> String {
        let comma = if self.is_corn() || self.format == Format::Moon { "" } else { "," };
        let count = self.below(5);
        if self.is_flat > 0 || self.format == Format::Yaml || self.one_in(2) {
            self.is_flat += 1;
            let members: Vec<String> = (0..count).map(|position| member(self, position)).collect();
            self.is_flat -= 1;
            return format!("{open} {} {close}", members.join(&format!("{comma} ")));
        }
        let lines = (0..count).map(|position| self.line(|this| member(this, position) + comma));
        format!("{open}\n{}{}{close}", lines.collect::<String>(), self.comment("\n"))
    }
}
