// Starts `cedc lsp` for Cedille files, and turns names such as \to into symbols as they are typed.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { finishedSymbol } = require("./symbol-input");

let client;

async function start() {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("cedille");
  const server = { command: settings.get("path"), args: ["lsp", ...settings.get("arguments")] };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "cedille" }));
  client = new LanguageClient("cedille", "Cedille", server, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Cannot run "${server.command}". Put cedc on PATH, or set cedille.path.`,
    );
  }
}

function replaceSymbolName({ document, contentChanges, reason }) {
  const editor = vscode.window.activeTextEditor;
  const isTyping = reason === undefined && contentChanges.length === 1; // Not undo or redo.
  if (!isTyping || document.languageId !== "cedille" || editor?.document !== document) return;
  const { range, text } = contentChanges[0];
  const end = range.start;
  const found = finishedSymbol(document.lineAt(end.line).text.slice(0, end.character), text);
  if (!found) return;
  const name = new vscode.Range(end.translate(0, -found.name.length), end);
  editor.edit((edit) => edit.replace(name, found.symbol));
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("cedille.restart", start),
    vscode.workspace.onDidChangeTextDocument(replaceSymbolName),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("cedille")) start();
    }),
  );
  return start();
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

module.exports = { activate, deactivate };
