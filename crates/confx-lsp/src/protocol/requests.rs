//! Which feature answers each request.

use super::encode::{self, Encoder, TOKENS, object};
use super::{Client, Refusal};
use crate::features::variables::Variables;
use crate::features::{Edit, completion, fixes, hover, links, outline, rename};
use crate::workspace::{Analysis, Workspace};
use confval::ErrorKind;
use lsp_server::ErrorCode;
use serde_json::{Value as Json, json};
use std::rc::Rc;

const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll";

type Answer = Result<Json, Refusal>;

pub fn capabilities(client: Client) -> Json {
    let rename = if client.prepare_rename { json!({"prepareProvider": true}) } else { json!(true) };
    let actions = client.code_actions.then(|| json!({"codeActionKinds": [QUICK_FIX, FIX_ALL]}));
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": 1, "save": {"includeText": false}},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": rename,
        "documentLinkProvider": {"resolveProvider": false},
        "completionProvider": {"triggerCharacters": ["$", "@", "*", "\"", "."]},
        "documentFormattingProvider": true,
        "codeActionProvider": actions.unwrap_or(json!(false)),
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "semanticTokensProvider": {
            "legend": {"tokenTypes": TOKENS.map(|(_, name)| name), "tokenModifiers": []},
            "full": true,
        },
    })
}

pub fn answer(workspace: &mut Workspace, client: Client, method: &str, params: &Json) -> Answer {
    let feature: fn(&Question<'_>) -> Answer = match method {
        "textDocument/hover" => |asked| asked.hover(),
        "textDocument/definition" => |asked| asked.definition(),
        "textDocument/references" => |asked| asked.references(),
        "textDocument/documentHighlight" => |asked| asked.highlights(),
        "textDocument/prepareRename" => |asked| asked.prepare_rename(),
        "textDocument/rename" => |asked| asked.rename(),
        "textDocument/documentLink" => |asked| Ok(asked.links()),
        "textDocument/completion" => |asked| asked.completion(),
        "textDocument/formatting" => |asked| asked.formatting(),
        "textDocument/codeAction" => |asked| asked.actions(),
        "textDocument/documentSymbol" => |asked| Ok(asked.symbols()),
        "textDocument/foldingRange" => |asked| Ok(asked.folds()),
        "textDocument/semanticTokens/full" => |asked| Ok(asked.tokens()),
        _ => return Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    };
    let address = params["textDocument"]["uri"].as_str().ok_or_else(|| lacking("textDocument"))?;
    let Some(Ok(analysis)) = workspace.analysis(address) else { return Ok(Json::Null) };
    let encoder = Encoder::new(&analysis, &workspace.buffers, client);
    feature(&Question { workspace, analysis: &analysis, encoder, params })
}

fn lacking(field: &str) -> Refusal {
    (ErrorCode::InvalidParams, format!("the request has no valid `{field}`"))
}

fn failed(why: impl ToString) -> Refusal {
    (ErrorCode::RequestFailed, why.to_string())
}

struct Question<'a> {
    workspace: &'a Workspace,
    analysis: &'a Rc<Analysis>,
    encoder: Encoder<'a>,
    params: &'a Json,
}

impl Question<'_> {
    fn offset(&self) -> Result<usize, Refusal> {
        let position = encode::position(&self.params["position"]);
        Ok(self.analysis.lines.offset(position.ok_or_else(|| lacking("position"))?))
    }

    fn hover(&self) -> Answer {
        let found = hover::hover(self.analysis, self.offset()?).map(|(span, text)| {
            let contents = encode::markup(text, self.encoder.client.markdown_hovers);
            json!({"range": self.encoder.range(&span), "contents": contents})
        });
        Ok(found.into())
    }

    /// Few editors follow links, so an import's path leads to its file in this way too.
    fn definition(&self) -> Answer {
        let (variables, offset) = (Variables::of(self.analysis), self.offset()?);
        if let Some(home) = variables.at(offset).and_then(|mention| variables.home(mention)) {
            return Ok(self.encoder.origin(&home).into_iter().collect());
        }
        let start = json!({"line": 0, "character": 0});
        let links = links::links(self.analysis).into_iter();
        let files = links.filter(|(span, _)| span.contains(&offset)).map(|(_, file)| {
            json!({"uri": self.encoder.address_of(&file), "range": {"start": start, "end": start}})
        });
        Ok(files.collect())
    }

    fn references(&self) -> Answer {
        let wants_definitions = self.params["context"]["includeDeclaration"] != false;
        let mut found = Vec::new();
        for mentions in
            rename::references(self.workspace, self.analysis, self.offset()?).map_err(failed)?
        {
            let encoder =
                Encoder::new(&mentions.analysis, &self.workspace.buffers, self.encoder.client);
            let wanted = mentions.spans.iter().filter(|(_, defines)| wants_definitions || !defines);
            found.extend(wanted.map(|(span, _)| encoder.location(span)));
        }
        Ok(found.into())
    }

    fn highlights(&self) -> Answer {
        let variables = Variables::of(self.analysis);
        let all = variables.at(self.offset()?).into_iter().flat_map(|one| variables.alike(one));
        Ok(all.map(|one| json!({"range": self.encoder.range(&one.span())})).collect())
    }

    fn prepare_rename(&self) -> Answer {
        Ok(self.encoder.range(&rename::renamable(self.analysis, self.offset()?).map_err(failed)?))
    }

    fn rename(&self) -> Answer {
        let name = self.params["newName"].as_str().ok_or_else(|| lacking("newName"))?;
        let files = rename::rename(self.workspace, self.analysis, self.offset()?, name);
        let changes = files.map_err(failed)?.into_iter().map(|(analysis, edits)| {
            Encoder::new(&analysis, &self.workspace.buffers, self.encoder.client).changes(&edits)
        });
        Ok(object([("changes", changes.collect())]))
    }

    fn links(&self) -> Json {
        let mut links = links::links(self.analysis);
        // A pattern may name several files, and a link can lead to only one.
        links.dedup_by(|(next, _), (last, _)| next == last);
        let link = |(span, file): (_, std::path::PathBuf)| json!({"range": self.encoder.range(&span), "target": self.encoder.address_of(&file)});
        links.into_iter().map(link).collect()
    }

    fn completion(&self) -> Answer {
        let all = completion::completions(self.workspace, self.analysis, self.offset()?);
        let items =
            all.into_iter().enumerate().map(|(rank, one)| self.encoder.completion(rank, one));
        Ok(object([("isIncomplete", false.into()), ("items", items.collect())]))
    }

    fn formatting(&self) -> Answer {
        match fixes::format(self.workspace, self.analysis) {
            Ok(edit) => Ok(edit.iter().map(|edit| self.encoder.edit(edit)).collect()),
            // The diagnostics tell of this already, and editors format at every save.
            Err(error) if error.kind() == ErrorKind::Syntax => Ok(Json::Null),
            Err(error) => Err(failed(error)),
        }
    }

    fn actions(&self) -> Answer {
        let (start, end) =
            encode::positions(&self.params["range"]).ok_or_else(|| lacking("range"))?;
        let span = self.analysis.lines.offset(start)..self.analysis.lines.offset(end);
        let only = self.params["context"]["only"].as_array();
        let is_named = |kind: &str| {
            only.into_iter().flatten().filter_map(Json::as_str).any(|name| kind.starts_with(name))
        };
        let action = |title: &str, kind: &str, edit: Edit| {
            let changes: Json = [self.encoder.changes(&[edit])].into_iter().collect();
            json!({"title": title, "kind": kind, "edit": {"changes": changes}})
        };
        let mut actions = Vec::new();
        if only.is_none() || is_named(QUICK_FIX) {
            for fix in fixes::quick_fixes(self.workspace, self.analysis, &span) {
                let mut quick = action(&fix.title, QUICK_FIX, fix.edit);
                quick["diagnostics"] = json!([self.encoder.diagnostic(&fix.diagnostic)]);
                actions.push(quick);
            }
        }
        // This reads the file several times, and some editors ask at each move of the cursor.
        if is_named(FIX_ALL) || (only.is_none() && !actions.is_empty()) {
            let edit = fixes::fix_all(self.workspace, self.analysis);
            actions.extend(edit.map(|edit| action("Apply every safe fix", FIX_ALL, edit)));
        }
        Ok(actions.into())
    }

    fn symbols(&self) -> Json {
        let symbols = outline::symbols(self.analysis.tree.root());
        if self.encoder.client.nested_symbols {
            return symbols.into_iter().map(|symbol| self.encoder.symbol(symbol)).collect();
        }
        let mut all = Vec::new();
        self.encoder.flat_symbols(symbols, None, &mut all);
        all.into()
    }

    fn folds(&self) -> Json {
        let fold = |outline::Fold { first, last, is_comment }| {
            let kind = is_comment.then_some("comment");
            object([("startLine", first.into()), ("endLine", last.into()), ("kind", kind.into())])
        };
        outline::folds(self.analysis).into_iter().map(fold).collect()
    }

    fn tokens(&self) -> Json {
        self.encoder.tokens(outline::colours(self.analysis))
    }
}
