//! The language server under a real client: Neovim, with the very set-up that the manual shows.

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

const FILES: [(&str, &str); 6] = [
    (".confx.toml", "[[files]]\nmatch = '*.corn'\nschema = 'schema.json'\nindent = 2\n"),
    (
        "schema.json",
        r#"{"properties": {"position": {"enum": ["top", "bottom"]}, "height": {"type": "integer"}}}"#,
    ),
    ("bar.corn", "\u{FEFF}let { $gap = 4 } in {\r\n  a = \"🌽\" height =   $gap\r\n}\r\n"),
    ("base.mconf", "$port = 80\n"),
    ("app.mconf", "@import \"base.mconf\"\nport = $port\n"),
    ("app.conf", "size = 10m;\n"),
];

/// What a user does. Each `say` adds a line to the output, of what Neovim then holds.
const SESSION: &str = r#"
local function say(...) io.stdout:write(table.concat({ ... }, " "), "\n") end
local function wait(what, condition) assert(vim.wait(20000, condition, 20), "no " .. what) end
local function text() return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "|") end
local function put(line, new) vim.api.nvim_buf_set_lines(0, line - 1, line, true, { new }) end
local function go(pattern) assert(vim.fn.search(pattern, "cw") > 0, "no " .. pattern) end
local function open(file, filetype)
  vim.cmd("hide edit " .. file)
  if filetype then vim.cmd("set filetype=" .. filetype) end
  wait("server for " .. file, function()
    local _, client = next(vim.lsp.get_clients({ bufnr = 0 }))
    return client and client.initialized
  end)
end
local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.options = { tabSize = 8, insertSpaces = true }
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000)))
  return assert(answer.result, method)
end
local function diagnostics(count)
  wait(count .. " diagnostics", function() return #vim.diagnostic.get(0) == count end)
  for _, one in ipairs(vim.diagnostic.get(0)) do
    say(vim.fn.getline(one.lnum + 1):sub(one.col + 1, one.end_col), "-", one.message)
  end
end

local ok, failure = pcall(function()
  open("bar.corn")
  local function token() return vim.lsp.semantic_tokens.get_at_pos(0, 0, 7)[1] end
  wait("semantic tokens", function() return pcall(token) and token() end)
  say(token().type)
  put(2, '  a = "🌽" height =   $gop')
  diagnostics(2)
  put(2, '  a = "🌽" height =   $gap position = ')
  vim.cmd("set virtualedit=onemore")
  vim.fn.cursor(2, 999)
  for _, item in ipairs(ask("completion").items) do say(item.textEdit.newText) end
  put(2, '  a = "🌽" height =   $gap position = "top"')
  diagnostics(0)
  go("$gap position")
  vim.lsp.buf.rename("margin")
  wait("rename", function() return text():find("margin") end)
  vim.lsp.util.apply_text_edits(ask("formatting"), vim.api.nvim_get_current_buf(), "utf-16")
  say(text())

  open("app.mconf")
  go("$port")
  vim.lsp.buf.definition()
  wait("jump", function() return vim.fn.expand("%:t") == "base.mconf" end)
  put(1, "$door = 80")
  open("app.mconf")
  diagnostics(1)

  open("app.conf", "ucl")
  go("10m")
  say(ask("hover").contents.value:match("[^\n]*"))
end)
if not ok then say(failure) end
vim.cmd("qall!")
"#;

const EXPECTED: &str = r#"variable
$gop - the input `$gop` is not defined (did you mean `$gap`?)
$gap - the input `$gap` is never used
"top"
"bottom"
$gap
let { $margin = 4 } in {|  a = "🌽"|  height = $margin|  position = "top"|}
$port - the constant `$port` is not defined (define it earlier in the file, or set `port` in the environment)
`size` is an integer, 10,000,000:"#;

pub fn test(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo build --locked --package confx").run()?;
    let (manual, folder) = (sh.read_file("docs/editors.md")?, tempfile::tempdir()?);
    let set_up = manual.split("```").find_map(|block| block.strip_prefix("lua\n"));
    let set_up = set_up.context("the manual shows no set-up for Neovim")?;
    let inherited = sh.var_os("PATH").unwrap_or_default();
    let binaries = [crate::target_folder(sh)?.join("debug")];
    let path = std::env::join_paths(binaries.into_iter().chain(std::env::split_paths(&inherited)))?;

    let _folder = sh.push_dir(folder.path());
    for (name, text) in FILES.into_iter().chain([("init.lua", set_up), ("session.lua", SESSION)]) {
        sh.write_file(name, text)?;
    }
    let homes =
        ["CONFIG", "DATA", "CACHE", "STATE"].map(|it| (format!("XDG_{it}_HOME"), folder.path()));
    let said = cmd!(sh, "nvim --headless -n -i NONE -u init.lua -S session.lua -c cquit")
        .env("PATH", path)
        .envs(homes)
        .read()?;
    ensure!(said == EXPECTED, "Neovim held\n{said}\n\nand should have held\n{EXPECTED}");
    println!("neovim: the manual's set-up works");
    Ok(())
}
