//! Errors and notices, on standard error.

use crate::streams::wants_colour;
use confval::error::Flag;
use confx::{Error, Notice};
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme};
use std::fmt::Write as _;
use std::io::{self, Write};

/// This many are shown with their source line.
const IN_FULL: usize = 10;
/// This many in all are shown, the rest of them a line each.
const IN_BRIEF: usize = 100;

pub fn error(error: &Error) {
    let error = error.clone().worded(Flag::on_command_line);
    show(error.iter().map(|one| (one.report(), format!("{one:#}"))), error.count());
}

pub fn notices(notices: &[Notice]) {
    let shown: Vec<Notice> = notices.iter().take(IN_BRIEF).map(worded).collect();
    show(shown.iter().map(|notice| (notice.report(), notice.to_string())), notices.len());
}

fn worded(notice: &Notice) -> Notice {
    notice.clone().worded(Flag::on_command_line)
}

/// As [`notices`], with none left out.
pub fn every_notice(all: &[Notice]) {
    let (first, rest) = all.split_at(all.len().min(IN_BRIEF));
    notices(first);
    rest.iter().for_each(|notice| line(&format!("  {}", worded(notice))));
}

pub fn line(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

fn show<'a>(
    items: impl Iterator<Item = (&'a (dyn Diagnostic + Send + Sync), String)>,
    count: usize,
) {
    if count == 0 {
        return;
    }
    let theme = if wants_colour(&io::stderr()) {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    // A path or a quoted value must stay whole, so that it can be copied or searched for.
    let handler =
        GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_links(false);
    let mut text = String::new();
    for (position, (report, line)) in items.take(IN_BRIEF).enumerate() {
        if position >= IN_FULL || handler.render_report(&mut text, report).is_err() {
            let _ = writeln!(text, "  {line}");
        }
    }
    if count > IN_BRIEF {
        let _ = writeln!(text, "  and {} more", count - IN_BRIEF);
    }
    // There is nowhere left to report a failure to report.
    let _ = io::stderr().write_all(text.as_bytes());
}
