//! A small editor. It counts positions by itself, and shares no code with the server.

use crate::support::Folder;
use serde_json::{Value as Json, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Marks the cursor in a text.
const CURSOR: char = '¦';

pub struct Editor {
    pub folder: Folder,
    server: Child,
    messages: Receiver<Json>,
    texts: HashMap<String, String>,
    published: HashMap<String, Json>,
    /// The file that was last typed in, and the cursor there.
    here: (String, Json),
}

impl Editor {
    pub fn with(files: &[(&str, &str)]) -> Self {
        Self::start(files, "lsp", &[])
    }

    pub fn start(files: &[(&str, &str)], arguments: &str, environment: &[(&str, &str)]) -> Self {
        let mut editor = Self::uninitialized(files, arguments, environment);
        let formats = ["markdown", "plaintext"];
        let item = json!({"snippetSupport": true, "documentationFormat": formats});
        let capabilities = json!({"textDocument": {
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1, 2]}},
            "hover": {"contentFormat": formats},
            "completion": {"completionItem": item},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        }});
        editor.request(
            "initialize",
            json!({"capabilities": capabilities, "rootUri": editor.uri("")}),
        );
        editor
    }

    pub fn uninitialized(files: &[(&str, &str)], arguments: &str, set: &[(&str, &str)]) -> Self {
        let folder = Folder::with(files);
        let mut command = folder.command(arguments);
        command.envs(set.iter().copied()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|message| sender.send(message))
        });
        let (texts, published, here) = Default::default();
        Self { folder, server, messages, texts, published, here }
    }

    pub fn uri(&self, name: &str) -> String {
        let root = self.folder.path("").canonicalize().unwrap();
        format!("file://{}/{}", root.display(), name.replace(' ', "%20").replace('é', "%C3%A9"))
    }

    /// The name in the folder that `uri` stands for.
    pub fn name(&self, uri: &Json) -> String {
        let name = uri.as_str().unwrap().strip_prefix(&self.uri("")).unwrap();
        name.replace("%20", " ").replace("%C3%A9", "é")
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Json) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    #[track_caller]
    pub fn receive(&mut self) -> Json {
        let message = self.messages.recv_timeout(Duration::from_secs(120)).unwrap();
        if message["method"] == "textDocument/publishDiagnostics" {
            let Json::String(uri) = &message["params"]["uri"] else { panic!("{message}") };
            self.published.insert(uri.clone(), message["params"]["diagnostics"].clone());
        }
        message
    }

    /// The whole response.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Json) -> Json {
        self.send(json!({"jsonrpc": "2.0", "id": 7, "method": method, "params": params}));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 7).unwrap()
    }

    pub fn status(mut self) -> i32 {
        drop(self.server.stdin.take());
        self.server.wait().unwrap().code().unwrap()
    }

    /// Gives the buffer `name` this text, in which `¦` may mark the cursor.
    pub fn type_in(&mut self, name: &str, marked: &str) -> &mut Self {
        let (text, uri) = (marked.replace(CURSOR, ""), self.uri(name));
        let before = marked.split(CURSOR).next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.here =
            (name.into(), json!({"line": before.matches('\n').count(), "character": column}));
        match self.texts.insert(name.into(), text.clone()) {
            None => self.notify(
                "textDocument/didOpen",
                json!({"textDocument": {"uri": uri, "languageId": "conf", "version": 1, "text": text}}),
            ),
            Some(_) => self.notify(
                "textDocument/didChange",
                json!({"textDocument": {"uri": uri, "version": 2}, "contentChanges": [{"text": text}]}),
            ),
        }
        self
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The response to a request about the cursor's place.
    #[track_caller]
    pub fn respond(&mut self, method: &str, mut params: Json) -> Json {
        let (name, cursor) = self.here.clone();
        params["textDocument"] = json!({"uri": self.uri(&name)});
        params["range"] = json!({"start": cursor, "end": cursor});
        params["position"] = cursor;
        self.request(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str) -> Json {
        let response = self.respond(method, json!({}));
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    #[track_caller]
    pub fn list(&mut self, method: &str) -> Vec<Json> {
        self.ask(method).as_array().unwrap().clone()
    }

    #[track_caller]
    pub fn hover(&mut self) -> String {
        self.ask("hover")["contents"]["value"].as_str().unwrap_or_default().into()
    }

    /// The diagnostics of `name` as they were sent, once the server has caught up.
    pub fn published(&mut self, name: &str) -> Vec<Json> {
        self.request("confx/nothing", Json::Null);
        self.published[&self.uri(name)].as_array().unwrap().clone()
    }

    /// Each diagnostic of `name` as its severity, the text under it and its message.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let shown = |editor: &Self, one: &Json| {
            let (under, message) = (editor.text_at(name, &one["range"]), &one["message"]);
            format!("{} [{under}] {}", one["severity"], message.as_str().unwrap())
        };
        self.published(name).iter().map(|one| shown(self, one)).collect()
    }

    pub fn text(&self, name: &str) -> String {
        self.texts.get(name).cloned().unwrap_or_else(|| self.folder.read(name))
    }

    pub fn text_at(&self, name: &str, range: &Json) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].into()
    }

    /// A location as `name:line text`.
    pub fn place(&self, location: &Json) -> String {
        let (name, range) = (self.name(&location["uri"]), &location["range"]);
        format!("{name}:{} {}", range["start"]["line"], self.text_at(&name, range))
    }

    /// What the text of `name` would be after `edits`.
    pub fn edited(&self, name: &str, edits: &Json) -> String {
        let mut text = self.text(name);
        for edit in edits.as_array().unwrap().iter().rev() {
            let span = offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"]);
            text.replace_range(span, edit["newText"].as_str().unwrap());
        }
        text
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}

fn offset(text: &str, position: &Json) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<u16> = text[start..].encode_utf16().take(column).collect();
    let passed = String::from_utf16(&units).unwrap();
    assert!(units.len() == column && !passed.contains(['\r', '\n']), "{position} is past its line");
    start + passed.len()
}

fn read(output: &mut impl BufRead) -> Option<Json> {
    let header = output.lines().next()?.ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.parse::<usize>().ok()? + 2];
    Read::read_exact(output, &mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
