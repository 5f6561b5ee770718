// Starts `tcdsl lsp`; everything else happens there.
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async () => {
  const command = workspace.getConfiguration("tcdsl").get("path");
  const fileEvents = workspace.createFileSystemWatcher("**/*.{tc,tc.txt,toml,j2,typ,docx,dotx,csv,xlsx,reqif,reqifz,png,jpg,jpeg,svg}");
  client = new LanguageClient(
    "tcdsl",
    { command, args: ["lsp"] },
    { documentSelector: [{ scheme: "file", language: "tcdsl" }], synchronize: { fileEvents } },
  );
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`"${command}" did not start. Set "tcdsl.path" to the tcdsl program, then reload the window.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
