//! Errors and notices, on standard error.

use crate::streams::wants_colour;
use confval::error::Flag;
use confx::{Error, Notice, NoticeKind};
use confx_project::rules::Level;
use confx_project::{Checked, Finding};
use miette::{GraphicalReportHandler, GraphicalTheme};
use std::fmt::Write as _;
use std::io::{self, Write};

/// This many are shown with their source line.
const IN_FULL: usize = 10;
/// This many in all are shown, the rest of them a line each.
const IN_BRIEF: usize = 100;

pub fn error(error: &Error) {
    let Checked { findings: all, omitted, .. } = Checked::failed(error);
    findings(&all.iter().collect::<Vec<_>>(), omitted);
}

pub fn notices(notices: &[Notice]) {
    let all: Vec<Finding> = notices.iter().map(Finding::of_notice).collect();
    findings(&all.iter().collect::<Vec<_>>(), 0);
}

/// As [`notices`], with none left out.
pub fn every_notice(all: &[Notice]) {
    let (first, rest) = all.split_at(all.len().min(IN_BRIEF));
    notices(first);
    rest.iter().for_each(|notice| line(&brief(&worded(&Finding::of_notice(notice)))));
}

fn worded(finding: &Finding) -> Error {
    finding.error.clone().worded(Flag::on_command_line)
}

fn brief(error: &Error) -> String {
    format!("  {error:#} [{}]", error.rule())
}

pub fn line(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Shows `all`, and counts the `omitted` errors with those that are too many to show.
pub fn findings(all: &[&Finding], omitted: usize) {
    let count = all.len() + omitted;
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
    for (position, finding) in all.iter().take(IN_BRIEF).enumerate() {
        let error = worded(finding);
        let kind =
            if finding.level == Level::Hint { NoticeKind::Hint } else { NoticeKind::Warning };
        let notice = Notice::new(kind, error.clone());
        let report = || if finding.is_error() { error.report() } else { notice.report() };
        if position >= IN_FULL || handler.render_report(&mut text, report()).is_err() {
            let _ = writeln!(text, "{}", brief(&error));
        }
    }
    if count > IN_BRIEF {
        let _ = writeln!(text, "  and {} more", count - IN_BRIEF);
    }
    // There is nowhere left to report a failure to report.
    let _ = io::stderr().write_all(text.as_bytes());
}
