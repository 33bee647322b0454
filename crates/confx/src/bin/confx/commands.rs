//! The commands that read a value and check or print it.

use crate::args::{Describe, Eval, Get, Merge, To, WriteArgs};
use crate::streams::emit;
use crate::{Status, report};
use confx::{Config, Error, ErrorKind, Format, Kind, Notice, NoticeKind, Result, Value, Writer};

pub fn to(args: &To) -> Result<Status> {
    let loader = args.reading.loader_of(args.file.as_deref())?;
    let config = loader.comments(args.writing.keeps_comments(Some(args.format))).read()?;
    report::notices(config.notices());
    let status = args.writing.print(Writer::new(args.format), config.into_value())?;
    args.warn_of_extension();
    Ok(status)
}

pub fn eval(args: &Eval) -> Result<Status> {
    let loader = args.reading.loader_of(args.file.as_deref())?;
    let config = loader.comments(args.writing.keeps_comments(None)).read()?;
    report::notices(config.notices());
    let writer = Writer::new(own_format(&config));
    let writer = if args.constants { writer.variables(&config) } else { writer };
    args.writing.print(writer, config.into_value())
}

pub fn merge(args: &Merge) -> Result<Status> {
    let config =
        args.layers.loader(&args.reading)?.comments(args.writing.keeps_comments(args.to)).read()?;
    report::notices(config.notices());
    args.writing.print(Writer::new(args.to.unwrap_or(own_format(&config))), config.into_value())
}

pub fn get(args: &Get) -> Result<Status> {
    let config = args.reading.loader_of(args.file.as_deref())?.read()?;
    report::notices(config.notices());
    let value = config.get(&args.path)?;
    let items = value.as_list().unwrap_or(std::slice::from_ref(value));
    if args.raw && !items.iter().any(Value::is_container) {
        let lines = items.iter().map(|item| args.writing.raw_line(item, value.as_list().is_some()));
        emit(args.writing.output.as_deref(), lines.collect::<Result<String>>()?)?;
        return Ok(Status::Success);
    }
    // A map that is asked for in a named format is meant as a file in that format.
    let is_file = value.as_map().is_some() && args.to.is_some();
    args.writing.print(
        Writer::new(args.to.unwrap_or(own_format(&config))).fragment(!is_file),
        value.clone(),
    )
}

pub fn describe(args: &Describe) -> Result<Status> {
    let schema = args.reading.loader_of(Some(&args.file))?.read_schema()?;
    emit(args.output.as_deref(), schema.describe(args.to)?)?;
    Ok(Status::Success)
}

fn own_format(config: &Config) -> Format {
    config.format().unwrap_or(Format::Json)
}

impl To {
    /// Warns if the file that was written would be read as another format.
    pub fn warn_of_extension(&self) {
        let Some(path) = &self.writing.output else { return };
        // An edition of a language, such as corn-next, has its extension.
        let is_other = |named: &Format| {
            confx_core::language(*named).title != confx_core::language(self.format).title
        };
        let is_well_named = Format::from_path(path) == Some(self.format);
        if let Some(named) =
            Format::from_extension(path).filter(|it| is_other(it) && !is_well_named)
        {
            let (path, format) = (path.display(), self.format);
            let message = format!("{path} now holds {format}, but its name says {named}");
            let warning = Error::new(ErrorKind::Usage, message)
                .with_hint("FORMAT decides what is written, whatever the file is called");
            report::notices(&[Notice::new(NoticeKind::Warning, warning)]);
        }
    }
}

impl WriteArgs {
    fn keeps_comments(&self, target: Option<Format>) -> bool {
        !self.no_comments && !self.compact && target != Some(Format::Json)
    }

    pub fn applied_to(&self, writer: Writer) -> Writer {
        writer
            .comments(!self.no_comments)
            .compact(self.compact)
            .lossy(self.lossy)
            .durations(self.durations)
            .drop_nulls(self.drop_nulls)
            .live_variables(self.live_variables)
            .repeat_keys(self.repeat_keys)
    }

    fn print(&self, writer: Writer, mut value: Value) -> Result<Status> {
        if self.sort_keys {
            value.sort_keys();
        }
        // A file is replaced whole, but a stream can take a long text as it comes.
        let mut printed = Ok(());
        let mut print = |piece: &str| printed = printed.clone().and_then(|()| emit(None, piece));
        let spill = self.output.is_none().then_some(&mut print as &mut dyn FnMut(&str));
        let written = confx_core::write_in_pieces(&self.applied_to(writer), &value, spill)?;
        printed?;
        // The process is about to end, and freeing a large value piece by piece takes a while.
        std::mem::forget(value);
        emit(self.output.as_deref(), &written.text)?;
        report::notices(&written.notices);
        Ok(Status::Success)
    }

    fn raw_line(&self, scalar: &Value, in_list: bool) -> Result<String> {
        let plain = match scalar.kind() {
            Kind::Duration(duration) if self.durations.is_some() => {
                &duration.to_plain(self.durations).into()
            }
            _ => scalar,
        };
        // YAML's `3.10` is most likely a version.
        let decimal = plain
            .plain_spelling()
            .filter(|text| plain.as_float().is_some() && !text.contains(char::is_alphabetic));
        let text = plain
            .untyped_text()
            .or(decimal)
            .or(plain.as_str())
            .map_or_else(|| plain.to_string(), str::to_owned);
        match scalar.origin() {
            Some(origin) if in_list && text.contains('\n') => {
                let error = Error::new(
                    ErrorKind::Unwritable,
                    "this item has a line break, so it would be taken for two",
                );
                Err(error.at(origin.clone()).with_hint("get it by its index, or use `--to json`"))
            }
            _ => Ok(text + "\n"),
        }
    }
}
