//! The one evaluator. It knows no language: lowering has already chosen what each construct does.

mod entries;
mod files;
mod imports;
mod sharing;
mod variables;

pub(crate) use entries::collect;

use crate::expr::{Action, Block, Expr, Known, Op, Program, Repeat, Rules, Statement};
use crate::limits::{Growth, Size};
use crate::syntax::{Findings, Lowerer};
use crate::{
    Code, Comments, Error, ErrorKind, Host, Kind, Map, Notice, NoticeKind, Origin, ReadOptions,
    Result, Source, Text, Value,
};
use std::collections::BTreeMap;
use std::sync::Arc;

/// An evaluated source.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// Its value.
    pub value: Value,
    /// The variables it defined.
    pub variables: Map,
    /// The files it imported, in the order they were first read.
    pub imports: Vec<std::path::PathBuf>,
    /// The includes that it met, in order, if history was kept.
    pub includes: Vec<crate::expr::Inclusion>,
    /// What a strict read found.
    pub notices: Vec<Notice>,
    /// Where it reads the environment in a way that its expression form does not show a translation.
    pub look_ups: Vec<crate::LookUp>,
    /// Why each included file was left out, if the options allow that.
    pub broken_includes: Vec<Error>,
}

pub(crate) fn evaluate(
    lowerer: Lowerer,
    program: Program,
    source: &Arc<Source>,
    options: &ReadOptions,
    host: &dyn Host,
    findings: &mut Findings,
) -> Result<Document> {
    if let Expr::Value(value) = program.root {
        return Ok(Document { value, ..Document::default() });
    }
    let mut evaluator = Evaluator {
        lowerer,
        rules: program.rules,
        options,
        host,
        findings,
        supplied: host.vars().into_iter().collect(),
        file: File::new(source, source.path().and_then(|path| host.locate(path).ok())),
        files: files::Files::default(),
        scope: Scope::default(),
        growth: Growth::default(),
        depth: 0,
        is_naming: false,
    };
    let value = evaluator.root(program.root)?;
    let variables = evaluator.finish_variables();
    let (imports, includes) = evaluator.finish_files(&value);
    Ok(Document { value, variables, imports, includes, ..Document::default() })
}

struct Evaluator<'a> {
    lowerer: Lowerer,
    rules: &'static Rules,
    options: &'a ReadOptions,
    host: &'a dyn Host,
    findings: &'a mut Findings,
    /// The variables that the host supplies.
    supplied: BTreeMap<String, String>,
    file: File,
    files: files::Files,
    scope: Scope,
    growth: Growth,
    /// How many lists and maps are open.
    depth: usize,
    /// Whether the value that is being built is part of one that will be named.
    is_naming: bool,
}

/// What a spread adds to.
#[derive(Clone, Copy)]
enum Container {
    List,
    Map,
}

/// The file whose statements are running.
struct File {
    source: Arc<Source>,
    real_path: Option<std::path::PathBuf>,
    priority: u8,
    /// Overrides what each map of the file does with a repeated key.
    repeat: Option<Repeat>,
    /// Whether the file was included before, so that its values are growth.
    again: bool,
}

impl File {
    fn new(source: &Arc<Source>, real_path: Option<std::path::PathBuf>) -> Self {
        Self { source: source.clone(), real_path, priority: 0, repeat: None, again: false }
    }

    fn folder(&self) -> std::path::PathBuf {
        self.source.path().and_then(|path| path.parent()).map(Into::into).unwrap_or_default()
    }
}

/// The variables and the unfinished maps of one file and those it includes.
#[derive(Default)]
struct Scope {
    variables: variables::Variables,
    /// The map that statements add to.
    map: Map,
    /// The maps around it, the root first.
    outer: Vec<Map>,
    /// The top-level key whose value is being built.
    top_key: Option<Text>,
}

impl Scope {
    fn root(&self) -> &Map {
        self.outer.first().unwrap_or(&self.map)
    }
}

impl Evaluator<'_> {
    fn root(&mut self, root: Expr) -> Result<Value> {
        if !root.is_map() {
            return self.eval(root);
        }
        let origin = root.origin().cloned();
        self.depth = 1;
        let comments = self.fill(root)?;
        let map = std::mem::take(&mut self.scope.map);
        Ok(commented(Value::new(Kind::Map(map), origin), comments))
    }

    fn eval(&mut self, expr: Expr) -> Result<Value> {
        let (op, origin) = match expr {
            Expr::Value(value) => return self.literal(value),
            Expr::Computed(computed) => *computed,
        };
        let mut value = match op {
            Op::Block(block) => return self.block(block, origin),
            Op::Template(parts) => return self.template(parts, origin),
            Op::Reference(name) => return self.reference(&name),
            Op::Named(name, inner) => return self.named(name, inner),
            Op::Lacking(inner) => return self.lacking(inner, origin),
            Op::Repr(repr, inner) => return self.eval(inner).map(|value| repr.onto(value)),
            Op::Default(name, fallback) => match self.lookup(&name)? {
                Some(value) => {
                    self.pass_over(&fallback);
                    value
                }
                None => self.eval(fallback)?,
            },
            Op::Conditional(parts) => self.conditional(parts)?,
        };
        self.note_reference(&mut value, &origin);
        Ok(value)
    }

    fn literal(&mut self, mut value: Value) -> Result<Value> {
        if self.file.priority != 0 {
            value.walk_mut(&mut |inner| inner.priority = self.file.priority);
        }
        if self.file.again {
            self.grow(Size { values: measure(&value).0.values, bytes: 0 }, value.origin())?;
        }
        Ok(value)
    }

    #[expect(
        clippy::boxed_local,
        reason = "unboxing here keeps the recursive caller's frame small"
    )]
    fn conditional(&mut self, parts: Box<[Expr; 3]>) -> Result<Value> {
        let [condition, then, otherwise] = *parts;
        let place = condition.origin().cloned();
        let condition = self.eval(condition)?;
        let Some(truth) = condition.as_bool() else {
            let found = condition.kind.describe();
            let error = invalid(format!("a condition must be a boolean, but this is {found}"));
            let hint = match condition.untyped_text() {
                Some(_) => "a value from the environment is always a string",
                None => "set it to `true` or `false`, with no quotes",
            };
            return Err(error.or_at(place.as_ref()).with_hint(hint));
        };
        let (taken, other) = if truth { (then, otherwise) } else { (otherwise, then) };
        self.pass_over(&other);
        self.eval(taken)
    }

    fn block(&mut self, block: Block, origin: Origin) -> Result<Value> {
        let Block { known, statements, comments } = block;
        let kind = match known {
            Known::List(items) => Kind::List(self.list(items, statements)?),
            Known::Map(known, repeat) => {
                Kind::Map(self.inside(Map::new(), |this| this.run(known, statements, repeat))?)
            }
        };
        let mut value = commented(Value::new(kind, Some(origin)), comments);
        value.priority = self.file.priority;
        if self.file.again {
            self.grow(Size { values: 1, bytes: 0 }, value.origin())?;
        }
        Ok(value)
    }

    fn list(&mut self, known: Vec<Value>, statements: Vec<Statement>) -> Result<Vec<Value>> {
        let mut items =
            known.into_iter().map(|item| self.literal(item)).collect::<Result<Vec<_>>>()?;
        for Statement { action, comments } in statements {
            match action {
                Action::Item(item) => {
                    self.depth += 1;
                    self.enter(crate::path::Crumb::Index(items.len()), 0);
                    items.push(commented(self.eval(item)?, comments));
                    self.leave();
                    self.depth -= 1;
                }
                Action::Spread(other) => {
                    if let Kind::List(more) = self.spread(other, Container::List)?.kind {
                        items.extend(more);
                    }
                }
                _ => {}
            }
        }
        Ok(items)
    }

    /// Evaluates what is spread into `container`, which must have the same type.
    fn spread(&mut self, expr: Expr, container: Container) -> Result<Value> {
        let (place, is_literal) = (expr.origin().cloned(), expr.is_map());
        let mut value = self.eval(expr)?;
        let (fits, wanted) = match container {
            Container::List => (value.as_list().is_some(), "a list"),
            Container::Map => (value.as_map().is_some(), "a map"),
        };
        if !fits {
            let found = value.kind.describe();
            let message = format!("only {wanted} can be spread into {wanted}, but this is {found}");
            return Err(invalid(message).or_at(place.as_ref()));
        }
        if let Some(place) = place.filter(|_| !is_literal) {
            for child in value.children_mut() {
                child.inherited = true;
                self.note_reference(child, &place);
            }
        }
        Ok(value)
    }

    /// Runs `build` with `map` as the map that statements add to.
    fn inside(&mut self, map: Map, build: impl FnOnce(&mut Self) -> Result<()>) -> Result<Map> {
        self.scope.outer.push(std::mem::replace(&mut self.scope.map, map));
        self.depth += 1;
        build(self)?;
        self.depth -= 1;
        let outer = self.scope.outer.pop().unwrap_or_default();
        Ok(std::mem::replace(&mut self.scope.map, outer))
    }

    /// Counts a copy of this size and depth against the limits.
    fn admit(&mut self, (size, depth): (Size, usize), at: &Origin) -> Result<()> {
        if self.depth + depth > self.options.limits.max_depth() {
            return Err(self.options.limits.too_deep().at(at.clone()));
        }
        self.grow(size, Some(at))
    }

    fn grow(&mut self, size: Size, at: Option<&Origin>) -> Result<()> {
        self.growth.add(size, &self.options.limits).map_err(|error| error.or_at(at))
    }

    fn note_reference(&self, value: &mut Value, at: &Origin) {
        if self.options.history {
            value.record_reference(at.clone());
        }
    }

    fn hint(&mut self, code: Code, make: impl FnOnce() -> Error) {
        self.notice(NoticeKind::Hint, code, make);
    }

    /// Adds a notice, if the read is strict.
    fn notice(&mut self, kind: NoticeKind, code: Code, make: impl FnOnce() -> Error) {
        if self.options.strict {
            self.findings.notices.push(kind, || make().with_code(code));
        }
    }
}

fn invalid(message: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Evaluation, message)
}

/// Gives `value` the comments of the entry or block that it stands in.
fn commented(mut value: Value, comments: Option<Box<Comments>>) -> Value {
    value.add_comments(comments.map(|comments| *comments));
    value
}

/// What a copy of `value` would take, and how deep it is.
fn measure(value: &Value) -> (Size, usize) {
    let mut size = Size { values: 1, bytes: value.as_str().map_or(0, str::len) };
    if let Some(notes) = &value.notes {
        let Comments { above, after, closing, .. } = &notes.comments;
        let lines = above.iter().chain(after).chain(closing);
        size.bytes += lines.map(|line| line.len() + size_of::<String>()).sum::<usize>();
        size.bytes +=
            notes.repr.tag.iter().chain(&notes.repr.key_tag).map(|tag| tag.len()).sum::<usize>();
        notes.overrode.iter().for_each(|old| size += measure(old).0);
    }
    size.bytes += value.as_map().map_or(0, |map| map.keys().map(str::len).sum());
    let mut max_depth = 0;
    for (child_size, child_depth) in value.children().map(measure) {
        size += child_size;
        max_depth = max_depth.max(child_depth);
    }
    (size, max_depth + usize::from(value.is_container()))
}
