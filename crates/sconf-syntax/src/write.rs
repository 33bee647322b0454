use confval::error::Flag;
use confval::syntax::number::{Width, guess_type};
use confval::write::layout::{comments, heading};
use confval::write::{Holder, Misfit, Nearest, TypeSupport, WriteOptions, Writer, emit};
use confval::{Duration, Kind, Map, Value, phrase};

const LINE_BREAKS: [char; 2] = ['\n', '\r'];

pub(crate) struct SconfWriter;

impl Writer for SconfWriter {
    fn type_support(&self) -> TypeSupport {
        TypeSupport {
            durations: true,
            integers: Width::Bits128,
            untyped: true,
            ..TypeSupport::BASIC
        }
    }

    fn check_key(&self, key: &str) -> Option<Misfit> {
        let is_lost = |c: char| c == ':' || LINE_BREAKS.contains(&c);
        if key.contains(is_lost) {
            let lead = if starts_well(key) { "" } else { "_" };
            Misfit::as_text(
                "a key with a colon or a line break",
                format!("{lead}{}", key.replace(is_lost, "_")),
            )
        } else if !key.is_empty() && !starts_well(key) {
            Misfit::as_text("a key that starts with white space, `#` or `-`", format!("_{key}"))
        } else {
            Misfit::if_empty(key)
        }
    }

    fn check(&self, value: &Value, holder: Holder) -> Option<Misfit> {
        match value.kind() {
            Kind::String(text) if text.contains(LINE_BREAKS) => Misfit::as_text(
                "a line break in text",
                text.replace("\r\n", " ").replace(LINE_BREAKS, " "),
            ),
            Kind::String(text) if &**text == "nil" && holder == Holder::Map => Some(
                Misfit::Refused("the string `nil` as a map's value", Nearest::Write(Kind::Null)),
            ),
            Kind::String(text) if guess_type(text).is_some() => Some(Misfit::Caution(
                "sconf has no quotes, so only a reader with a struct or a schema gets this back as a string",
                None,
            )),
            Kind::Null if holder == Holder::List => {
                Some(Misfit::Refused("null in a list", Nearest::Drop))
            }
            Kind::Null if holder == Holder::Map => Some(Misfit::Caution(
                "`nil` is null only in a Go map: in a struct's field the Go parser reads it as \
                 text, or rejects it",
                Some(phrase![Flag::new("drop-nulls"), " leaves it out"]),
            )),
            Kind::List(items) if items.is_empty() => {
                Some(Misfit::Refused("an empty list", Nearest::Drop))
            }
            // The key of an empty map may be all that matters, as a mox domain's is.
            Kind::Map(map) if map.is_empty() && holder == Holder::Map => {
                Some(Misfit::Refused("an empty map", Nearest::Write(Kind::Null)))
            }
            Kind::Map(map) if map.is_empty() && holder == Holder::List => {
                Some(Misfit::Refused("an empty map", Nearest::Drop))
            }
            Kind::Duration(length) if i64::try_from(length.as_nanos()).is_err() => {
                let longest = if length.as_nanos() < 0 { i64::MIN } else { i64::MAX };
                let nearest = Kind::Duration(Duration::from_nanos(longest.into())?);
                Some(Misfit::Refused("a duration past Go's 292 years", Nearest::Write(nearest)))
            }
            _ => None,
        }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        if !value.is_container() {
            scalar(value, out);
            return out.push('\n');
        }
        heading(value, options, out);
        let start = out.len();
        block(value, &options.margin, options, out);
        // The first line stands where the caller's line already is.
        out.replace_range(start..(start + options.margin.len()).min(out.len()), "");
    }
}

fn starts_well(key: &str) -> bool {
    !key.starts_with(|c: char| c.is_whitespace() || matches!(c, '#' | '-' | '\u{FEFF}'))
}

fn block(container: &Value, margin: &str, options: &WriteOptions, out: &mut String) {
    let items = container.as_list().unwrap_or_default().iter().map(|item| (None, item));
    let entries =
        container.as_map().into_iter().flat_map(Map::iter).map(|(key, value)| (Some(key), value));
    for (position, (key, value)) in items.chain(entries).enumerate() {
        let own = comments(value, options);
        let stands_apart = key.is_some() && !own.above.is_empty();
        if position > 0 && value.shape().is_parted.unwrap_or(stands_apart) {
            out.push('\n');
        }
        // A comment at the end of the line would be part of the value.
        emit::comment_lines("#", own.above.iter().chain(&own.after), margin, out);
        out.extend([margin, key.unwrap_or("-"), key.map_or("", |_| ":")]);
        if value.is_container() {
            out.push('\n');
            block(
                value,
                &format!("{margin}{}", options.indent.as_deref().unwrap_or("\t")),
                options,
                out,
            );
            continue;
        }
        if value.as_str() != Some("") {
            out.push(' ');
            scalar(value, out);
        }
        out.push('\n');
    }
    emit::comment_lines("#", &comments(container, options).closing, margin, out);
}

fn scalar(value: &Value, out: &mut String) {
    // `1.10` may be a version, so a number keeps the text it was guessed from.
    let own_text =
        value.untyped_text().filter(|text| guess_type(text).as_ref() == Some(value.kind()));
    match (value.shape().text.as_deref().or(own_text), value.kind()) {
        (Some(text), _) => out.push_str(text),
        (_, Kind::Null) => out.push_str("nil"),
        (_, Kind::Float(number)) => emit::plain_float(*number, out),
        _ => emit::bare(value, out),
    }
}
