//! What the editor has said that it can take.

use serde_json::{Value as Json, json};

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub markdown_hovers: bool,
    pub markdown_completions: bool,
    pub snippets: bool,
    pub completion_tags: bool,
    pub diagnostic_tags: bool,
    pub related_information: bool,
    pub nested_symbols: bool,
    pub prepare_rename: bool,
    pub code_actions: bool,
}

impl Client {
    pub fn of(capabilities: &Json) -> Self {
        let at =
            |pointer: &str| capabilities["textDocument"].pointer(pointer).unwrap_or(&Json::Null);
        let has = |pointer| !matches!(at(pointer), Json::Null | Json::Bool(false));
        let takes_markdown =
            |pointer| at(pointer).as_array().is_some_and(|all| all.contains(&json!("markdown")));
        Self {
            markdown_hovers: takes_markdown("/hover/contentFormat"),
            markdown_completions: takes_markdown("/completion/completionItem/documentationFormat"),
            snippets: has("/completion/completionItem/snippetSupport"),
            completion_tags: has("/completion/completionItem/tagSupport"),
            diagnostic_tags: has("/publishDiagnostics/tagSupport"),
            related_information: has("/publishDiagnostics/relatedInformation"),
            nested_symbols: has("/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepare_rename: has("/rename/prepareSupport"),
            code_actions: has("/codeAction/codeActionLiteralSupport"),
        }
    }
}
