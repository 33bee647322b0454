// Starts `confx lsp` for the languages that package.json declares. The server does all the rest.

import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

interface Manifest {
  contributes: { languages: { id: string }[] };
}

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const command: string = workspace.getConfiguration("confx").get("path", "confx");
  const { languages } = (context.extension.packageJSON as Manifest).contributes;
  // Other schemes, such as git's, hold old versions whose imports are not on the disk.
  const documentSelector = languages.flatMap(({ id }) =>
    ["file", "untitled"].map((scheme) => ({ language: id, scheme })),
  );
  client = new LanguageClient("confx", "confx", { command, args: ["lsp"] }, { documentSelector });
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
