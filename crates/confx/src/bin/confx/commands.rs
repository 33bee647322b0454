//! The commands that read a value and check or print it.

use crate::args::{Describe, Eval, Get, Merge, To, WriteArgs};
use crate::loading::{loader_of, warn_of_other_format};
use crate::streams::emit;
use crate::{Status, report};
use confx::{Config, Error, ErrorKind, Format, Kind, Result, Value, Writer};

pub fn to(args: &To) -> Result<Status> {
    let project = args.reading.project();
    let loader = loader_of(&project, args.file.as_deref())?;
    let config = loader.comments(args.writing.keeps_comments(Some(args.format))).read()?;
    report::notices(config.notices());
    args.writing.print(Writer::new(args.format), config.into_value())?;
    warn_of_other_format(&project, args.writing.output.as_deref(), args.format);
    Ok(Status::Success)
}

pub fn eval(args: &Eval) -> Result<Status> {
    let project = args.reading.project();
    let loader = loader_of(&project, args.file.as_deref())?;
    let config = loader.comments(args.writing.keeps_comments(None)).read()?;
    report::notices(config.notices());

    let format = own_format(&config);
    let writer = Writer::new(format);
    let writer = if args.constants { writer.variables(&config) } else { writer };
    args.writing.print(writer, config.into_value())?;
    warn_of_other_format(&project, args.writing.output.as_deref(), format);
    Ok(Status::Success)
}

pub fn merge(args: &Merge) -> Result<Status> {
    let project = args.reading.project();
    let config =
        args.layers.loader(&project)?.comments(args.writing.keeps_comments(args.to)).read()?;
    report::notices(config.notices());

    let format = args.to.unwrap_or(own_format(&config));
    args.writing.print(Writer::new(format), config.into_value())?;
    warn_of_other_format(&project, args.writing.output.as_deref(), format);
    Ok(Status::Success)
}

pub fn get(args: &Get) -> Result<Status> {
    let project = args.reading.project();
    let config = loader_of(&project, args.file.as_deref())?.read()?;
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
    let format = args.to.unwrap_or(own_format(&config));
    args.writing.print(Writer::new(format).fragment(!is_file), value.clone())?;
    warn_of_other_format(&project, args.writing.output.as_deref(), format);
    Ok(Status::Success)
}

pub fn describe(args: &Describe) -> Result<Status> {
    let project = args.reading.project();
    let schema = loader_of(&project, Some(&args.file))?.read_schema()?;
    emit(args.output.as_deref(), schema.describe(args.to)?)?;
    warn_of_other_format(&project, args.output.as_deref(), args.to);
    Ok(Status::Success)
}

fn own_format(config: &Config) -> Format {
    config.format().unwrap_or(Format::Json)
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

    fn print(&self, writer: Writer, mut value: Value) -> Result<()> {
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
        Ok(())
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
