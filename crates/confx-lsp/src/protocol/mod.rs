//! The Language Server Protocol: the conversation, and its words for the features' data.

mod client;
mod encode;
mod requests;
mod transport;
mod uri;

use crate::features::diagnostics::{Diagnostic, diagnostics};
use crate::lines::LineIndex;
use crate::workspace::{Buffer, Workspace};
use client::Client;
use encode::Encoder;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value as Json, json};
use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How often the files that the buffers rest on are looked at, while the editor says nothing.
const WATCH: Duration = Duration::from_secs(1);

/// How a conversation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked for a shutdown first, or went away.
    Orderly,
    /// The editor said to exit with no shutdown.
    Abrupt,
}

/// Why a request has no result.
type Refusal = (ErrorCode, String);

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

struct Server<W> {
    workspace: Workspace,
    output: W,
    client: Client,
    stage: Stage,
    /// The buffers that have changed since their diagnostics were sent.
    unpublished: Vec<String>,
}

/// Serves one editor until it says to exit or closes `input`. Only failing to write is an error.
pub fn serve(
    project: confx_project::Project,
    mut input: impl BufRead + Send + 'static,
    output: impl Write,
) -> io::Result<Ending> {
    let (sender, messages) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|next| sender.send(next))
    })?;
    let workspace = Workspace::new(project);
    let mut server = Server {
        workspace,
        output,
        client: Client::default(),
        stage: Stage::New,
        unpublished: Vec::new(),
    };
    loop {
        let first = match messages.recv_timeout(WATCH) {
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => return Ok(Ending::Orderly),
        };
        // Of the keystrokes that came while the last was read, only the latest is.
        for message in first.into_iter().chain(messages.try_iter()) {
            match message {
                Ok(Message::Notification(notice)) if notice.method == "exit" => {
                    let is_orderly = server.stage == Stage::ShutDown;
                    return Ok(if is_orderly { Ending::Orderly } else { Ending::Abrupt });
                }
                Ok(Message::Notification(notice)) => server.notified(notice)?,
                Ok(Message::Request(request)) => server.asked(request)?,
                Ok(Message::Response(_)) => {}
                Err(refusal) => transport::refuse(&mut server.output, refusal)?,
            }
        }
        server.publish()?;
    }
}

impl<W: Write> Server<W> {
    fn asked(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.publish()?;
        let outcome = match (self.stage, method.as_str()) {
            (Stage::New, "initialize") => Ok(self.initialize(&params)),
            (Stage::New, _) => Err((ErrorCode::ServerNotInitialized, "not yet initialized".into())),
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (Stage::Running, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Json::Null)
            }
            (Stage::Running, _) => {
                requests::answer(&mut self.workspace, self.client, &method, &params)
            }
        };
        let response = match outcome {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err((code, message)) => Response::new_err(id, code as i32, message),
        };
        Message::from(response).write(&mut self.output)
    }

    fn initialize(&mut self, params: &Json) -> Json {
        self.workspace.folders = folders(&params["workspaceFolders"]).collect();
        self.workspace.folders.extend(folder(&params["rootUri"]));
        self.client = Client::of(&params["capabilities"]);
        self.stage = Stage::Running;
        json!({
            "capabilities": requests::capabilities(self.client),
            "serverInfo": {"name": "confx", "version": env!("CARGO_PKG_VERSION")},
        })
    }

    fn notified(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if method == "workspace/didChangeWorkspaceFolders" {
            folders(&params["event"]["removed"])
                .for_each(|old| _ = self.workspace.folders.remove(&old));
            self.workspace.folders.extend(folders(&params["event"]["added"]));
        }
        let document = &params["textDocument"];
        let Some(address) = document["uri"].as_str().filter(|_| self.stage == Stage::Running)
        else {
            return Ok(());
        };
        let version = document["version"].as_i64();
        let buffer = match (method.as_str(), self.workspace.buffers.get(address)) {
            ("textDocument/didOpen", _) => document["text"].as_str().map(|text| Buffer {
                language: document["languageId"].as_str().unwrap_or_default().into(),
                ..Buffer::new(address.into(), uri::to_path(address), text)
            }),
            ("textDocument/didChange", Some(old)) => {
                let changes = params["contentChanges"].as_array().into_iter().flatten();
                Some(old.with_text(&changes.fold(old.text.to_string(), changed)))
            }
            ("textDocument/didSave", Some(_)) => {
                self.workspace.saved(address);
                None
            }
            ("textDocument/didClose", Some(_)) => {
                self.workspace.close(address);
                return self.send(json!({"uri": address, "diagnostics": []}));
            }
            _ => None,
        };
        if let Some(buffer) = buffer {
            self.workspace.open(Buffer { version, ..buffer });
            self.unpublished.push(address.into());
        }
        Ok(())
    }

    /// Sends the diagnostics of the buffers that changed, and then of those that rest on a change.
    fn publish(&mut self) -> io::Result<()> {
        if self.stage != Stage::Running {
            return Ok(());
        }
        let changed = std::mem::take(&mut self.unpublished);
        changed.iter().try_for_each(|address| self.publish_unread(address))?;
        self.workspace.forget_stale();
        let all: Vec<String> = self.workspace.buffers.iter().map(|it| it.address.clone()).collect();
        all.iter().try_for_each(|address| self.publish_unread(address))
    }

    fn publish_unread(&mut self, address: &str) -> io::Result<()> {
        if self.workspace.is_read(address) {
            return Ok(());
        }
        let (outcome, buffers) = (self.workspace.analysis(address), &self.workspace.buffers);
        let Some((outcome, buffer)) = outcome.zip(buffers.get(address)) else { return Ok(()) };
        let found: Vec<Json> = match outcome {
            Ok(analysis) => {
                let encoder = Encoder::new(&analysis, buffers, self.client);
                diagnostics(&analysis).iter().map(|one| encoder.diagnostic(one)).collect()
            }
            Err(error) => {
                let lines = LineIndex::of_buffer(&buffer.text);
                vec![encode::diagnostic(&lines, &Diagnostic::of(&error, 0..lines.end_of(0), false))]
            }
        };
        let mut params = json!({"uri": address});
        params["diagnostics"] = found.into();
        if let Some(version) = buffer.version {
            params["version"] = version.into();
        }
        self.send(params)
    }

    fn send(&mut self, params: Json) -> io::Result<()> {
        let method = "textDocument/publishDiagnostics".into();
        Message::from(Notification { method, params }).write(&mut self.output)
    }
}

fn folder(address: &Json) -> Option<PathBuf> {
    uri::to_path(address.as_str()?)?.canonicalize().ok()
}

fn folders(list: &Json) -> impl Iterator<Item = PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|one| folder(&one["uri"]))
}

/// `text` after one change. The server asks for whole texts, but takes a range too.
fn changed(mut text: String, change: &Json) -> String {
    let Some(new) = change["text"].as_str() else { return text };
    let Some((start, end)) = encode::positions(&change["range"]) else { return new.into() };
    let lines = LineIndex::of_buffer(&text);
    let start = lines.offset(start);
    text.replace_range(start..lines.offset(end).max(start), new);
    text
}
