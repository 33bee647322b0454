//! Finding every error of a file at once.

use super::{Layer, Loader, Opened};
use crate::{Config, Documents, Error, ErrorKind, Format, Result};
use confval::error::Errors;
use confval::{Input, Source};

/// `loader` with the content of its one file, which may be a pipe, so that it can read that again.
pub fn buffered(loader: Loader) -> Result<Loader> {
    Ok(match <[_; 1]>::try_from(loader.inputs()?) {
        Ok([(input, format)]) => loader.only(input, format),
        Err(_) => loader,
    })
}

impl Loader {
    /// As [`read`](Self::read), but for a single file or text the error goes on to list every
    /// other independent syntax error and undefined name: see [`Error::iter`]. A YAML file may
    /// hold several documents, of which each is checked.
    ///
    /// ```
    /// # use confx_core as confx;
    /// let error = confx::Loader::new().text("a.json", "[\n  tru,\n  2,\n  nul\n]").check().unwrap_err();
    /// let lines: Vec<usize> = error.iter().flat_map(|one| one.origin()).map(|at| at.line()).collect();
    /// assert_eq!(lines, [2, 4]);
    /// ```
    pub fn check(&self) -> Result<Config> {
        let mut loader = buffered(self.clone())?;
        loader.options.document.get_or_insert(Documents::Each);
        loader.read().map_err(|first| {
            let has_more = matches!(
                first.kind(),
                ErrorKind::Syntax | ErrorKind::Evaluation | ErrorKind::Import
            );
            let later = has_more.then(|| loader.every_error().ok()).flatten().unwrap_or_default();
            let mut errors = Errors::default();
            for error in [first.clone()].into_iter().chain(later.into_iter().skip(1)) {
                errors.push(|| error);
            }
            errors.finish().err().unwrap_or(first)
        })
    }

    /// This loader with `input` in place of its layers.
    pub(crate) fn only(mut self, input: Input, format: Option<Format>) -> Self {
        (self.layers, self.format) = (vec![Layer::Text(input.into())], format.or(self.format));
        self
    }

    fn every_error(&self) -> Result<Vec<Error>> {
        Opened::new(self.clone())?.with_file(|file| {
            let source = Source::decode(file.input.clone(), &file.options.limits)?;
            Ok(confx_text::recover(file.language, &source, file.options, file.host).errors)
        })
    }
}
