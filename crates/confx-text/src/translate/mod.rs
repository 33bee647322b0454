//! Translation: the file that a person would have written in another format.
//!
//! ```text
//! Expr -> partial_eval -> layout -> annotate -> a Value with shapes -> the target's writer
//!         Term            Line      from the tree
//! ```
//!
//! The source is first evaluated in the usual way, which finds its errors and bounds all later
//! work. No step can see the environment: they are given a host that hides it. Nothing here knows a
//! language. The source says what it means in its expression form, and the target what it can say
//! in its [`Capabilities`].

mod hidden;
mod layout;
mod look_ups;
mod note;
mod own_language;
mod partial_eval;
mod term;

use crate::verify::is_about_text;
use crate::{File, is_formatted};
use confval::capabilities::Capabilities;
use confval::error::Flag;
use confval::tree::NodeKind;
use confval::write::{WriteOptions, Written};
use confval::{
    Document, ErrorKind, Input, Language, Notice, NoticeKind, Parsed, Purpose, ReadOptions, Result,
    Source, Value, phrase,
};
use hidden::Hidden;
use look_ups::{LookUp, Lost};
use std::sync::Arc;

/// What a file is translated to.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    /// The format.
    pub language: &'a Language,
    /// How it is written.
    pub options: &'a WriteOptions,
    /// Whether every map is sorted by key.
    pub sorts_keys: bool,
}

impl Target<'_> {
    fn capabilities(&self) -> &'static Capabilities {
        self.language.punctuation.capabilities
    }

    /// Whether an entry or an item that is null is not written.
    fn lacks_nulls(&self) -> bool {
        self.options.drop_nulls || !self.language.writer.type_support().null
    }
}

/// Checks a file's value, and may give untyped text its type.
type Validate<'a> = &'a dyn Fn(&mut Value) -> Result<()>;

impl File<'_> {
    /// The file in the target's format. In every environment it has the value that this one has.
    pub fn translate(&self, target: Target<'_>, validate: Validate<'_>) -> Result<Written> {
        let host = &Hidden::new(self.host);
        let options =
            &ReadOptions { comments: false, history: false, strict: false, ..self.options.clone() };
        let file = File { host, options, guess: None, ..*self };
        let source = file.source()?;
        let Parsed { lowered, tree } =
            self.language.parse(&source, options, host, Purpose::ValueAndTree)?;
        let program = lowered.program;

        // Only history tells of macros, once a file is evaluated.
        let has_macros = program.rules.leaves_variables
            && tree.root().descendants().any(|node| node.kind() == NodeKind::Directive);
        let options = &ReadOptions { history: has_macros, strict: true, ..options.clone() };
        let mut document = File { options, ..file }.evaluate(&source, host, validate)?;
        let (mut notices, departures): (Vec<_>, Vec<_>) = std::mem::take(&mut document.notices)
            .into_iter()
            .filter(|notice| notice.kind() != NoticeKind::Hint)
            .partition(|notice| notice.kind() != NoticeKind::Departure);
        // The file's program does not get the value that is translated.
        if options.warns_of_encoding {
            let of_encoding = departures.iter().filter(|notice| !is_about_text(notice));
            notices.extend(
                of_encoding
                    .map(|notice| Notice::new(NoticeKind::Warning, notice.as_error().clone())),
            );
        }
        // What the value itself loses is told by its own paths, not by those inside variables.
        let plain = target.language.write(&document.value, target.options);

        let text =
            match file.in_own_language(target, &tree, program.rules)?.filter(|_| plain.is_ok()) {
                Some((text, changes)) => {
                    notices.extend(changes);
                    text
                }
                None => {
                    // YAML is written back as it was spelt, so each parser reads what it did.
                    if !(std::ptr::eq(self.language, target.language)
                        && self.language.writer.type_support().spellings)
                    {
                        let misread = departures.iter().filter(|notice| is_about_text(notice));
                        notices.extend(misread.map(note::misread_source));
                    }
                    let residual =
                        partial_eval::evaluate(file, target, &tree, program, &document.value)?;
                    let layout = layout::Layout::arrange(
                        &residual,
                        target,
                        file.language.punctuation.capabilities,
                    );
                    let mut lost = Lost(document.look_ups.iter().map(LookUp::lost).collect());
                    lost.0.extend(layout.lost().0.iter().cloned());
                    notices.extend(lost.report(target, plain.as_ref().err())?);
                    notices.extend(plain.iter().flat_map(|plain| plain.notices.clone()));
                    notices.extend(note::live_variables(&document.value, target));
                    notices.extend(note::written_out(&residual, &layout, &document));
                    file.formatted_as(target, layout.write(file, tree)?)
                }
            };
        let mut written = plain?;
        (written.text, written.notices) = (text, notices);
        Ok(written)
    }

    /// `text`, which is in the target's format, as the formatter would leave it.
    fn formatted_as(&self, target: Target<'_>, text: String) -> String {
        if target.options.compact || !is_formatted(target.language) {
            return text;
        }
        let input = &Input::named("", &*text);
        let options =
            &ReadOptions { limits: self.options.limits.clone(), ..ReadOptions::default() };
        let formatted = File { language: target.language, input, options, ..*self }.format(None);
        formatted.ok().and_then(|formatted| String::from_utf8(formatted.bytes).ok()).unwrap_or(text)
    }

    /// The file's value where the environment is empty, with stand-ins for what it cannot lack.
    fn evaluate(
        &self,
        source: &Arc<Source>,
        host: &Hidden<'_>,
        validate: Validate<'_>,
    ) -> Result<Document> {
        let read = self.language.read(source, self.options, host);
        let mut document = read.map_err(|error| match error.kind() {
            ErrorKind::Import if host.has_sought_stand_in() => error.advise(phrase![
                "a translation never reads the environment; supply the value with ",
                Flag::new("var"),
            ]),
            _ => error,
        })?;
        match validate(&mut document.value) {
            // The violation may be a stand-in's, and not the real value's.
            Err(violations) if host.has_stood_in() => document
                .notices
                .extend(violations.iter().map(|one| Notice::new(NoticeKind::Warning, one.clone()))),
            outcome => outcome?,
        }
        Ok(document)
    }
}
