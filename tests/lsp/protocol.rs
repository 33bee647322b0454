//! The conversation itself, and that nothing ends it.

use super::WITH_SCHEMA;
use super::client::Editor;
use crate::support::repository;
use serde_json::{Value as Json, json};

const METHODS: &str = "hover definition references documentHighlight prepareRename rename \
    documentLink completion formatting codeAction documentSymbol foldingRange semanticTokens/full";

fn ask_everything(editor: &mut Editor) {
    for method in METHODS.split(' ') {
        let response = editor.respond(method, json!({"newName": "other"}));
        assert!(
            response.get("result").is_some() || response["error"]["code"] == -32803,
            "{response}"
        );
    }
}

#[test]
fn the_conversation_has_a_beginning_and_an_end() {
    let mut editor = Editor::uninitialized(&[], "lsp --stdio", &[]);
    assert_eq!(editor.request("shutdown", Json::Null)["error"]["code"], -32002);
    assert_eq!(editor.request("initialize", json!({}))["result"]["serverInfo"]["name"], "confx");
    assert_eq!(editor.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("shutdown", Json::Null).get("result"), Some(&Json::Null));
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Json::Null);
    assert_eq!(editor.status(), 0);

    let mut editor = Editor::with(&[]);
    editor.notify("exit", Json::Null);
    assert_eq!(editor.status(), 1);
}

#[test]
fn malformed_messages_are_passed_over() {
    let mut editor = Editor::with(&[]);
    for (body, code) in [("{", -32700), ("", -32700), ("[1]", -32600), (&"[".repeat(9999), -32700)]
    {
        editor.send(body);
        assert_eq!(editor.receive()["error"]["code"], code);
    }
    for bytes in [
        &b"no header\r\n\r\n"[..],
        b"Content-Length: 99999999999999\r\n\r\n{}",
        b"Content-Length: -1\r\n\r\n",
        b"Content-Length: 2\r\n\r\n\xff\xfe and more",
    ] {
        editor.send_bytes(bytes);
        assert!(editor.type_in("a.json", "[¦1]").hover().contains("an integer"));
    }
    let document = json!({"uri": editor.uri("a.json")});
    for params in [json!(5), json!({"textDocument": document, "position": {"line": -1}})] {
        editor.notify("textDocument/didOpen", params.clone());
        editor.notify("textDocument/didChange", params.clone());
        assert_eq!(editor.request("textDocument/hover", params)["error"]["code"], -32602);
    }
    for (line, column) in [(0, u64::MAX), (u64::MAX, 0)] {
        let params =
            json!({"textDocument": document, "position": {"line": line, "character": column}});
        assert_eq!(editor.request("textDocument/hover", params).get("result"), Some(&Json::Null));
    }
    editor.close("a.json");
    assert_eq!(editor.ask("hover"), Json::Null);
}

#[test]
fn a_change_may_have_a_range_or_half_a_surrogate_pair() {
    let mut editor = Editor::with(&[]);
    editor.type_in("a.json", "[\r\n\"🌽\", ¦1]");
    let range = json!({"start": {"line": 1, "character": 1}, "end": {"line": 1, "character": 7}});
    let changes = json!([{"range": range, "text": "HALFx\", 25"}]);
    let params = json!({"textDocument": {"uri": editor.uri("a.json")}, "contentChanges": changes});
    let change = json!({"method": "textDocument/didChange", "params": params});
    editor.send(change.to_string().replace("HALF", "\\ud83c"));
    assert!(editor.hover().contains("\n25\n"));
}

#[test]
fn every_request_is_answered_at_any_stage_of_typing() {
    let mut editor = Editor::with(&WITH_SCHEMA);
    for extension in ["corn", "moon", "mconf", "ucl", "sconf"] {
        let example = repository().join(format!("examples/app.{extension}"));
        let text = std::fs::read_to_string(example).unwrap().replace('m', "é");
        for (at, c) in text.char_indices().step_by(11) {
            let (name, before, after) =
                (format!("bar.{extension}"), &text[..at], &text[at + c.len_utf8()..]);
            ask_everything(editor.type_in(&name, &format!("{before}¦")));
            ask_everything(editor.type_in(&name, &format!("{before}¦{after}")));
        }
    }
    let odd = [
        "",
        "\0\0\0\0",
        "a\0b\0",
        "\u{FEFF}",
        "\r",
        "a\r\r\n¦b\r",
        "$¦",
        "\"¦",
        "? ¦",
        "- &¦",
        "🌽¦",
    ];
    let deep = ["[".repeat(300), format!("a: {}¦1{}", "[".repeat(50), "]".repeat(50))];
    for extension in ["corn", "moon", "mconf", "ucl", "sconf", "json", "yaml", "toml", "conf"] {
        for text in odd.into_iter().chain(deep.iter().map(String::as_str)) {
            ask_everything(editor.type_in(&format!("bar.{extension}"), text));
        }
    }
}
