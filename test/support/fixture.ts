import { join } from "node:path";
import { Workspace } from "../../server/features/workspace";
import { tempFolder } from "./paths";

/**
 * A project from one string. `//- name` starts a file; text before any is `job.madx`. `$0` marks the cursor.
 * A comment line of carets, `! ^^^ note`, marks the text above them; so does `!<^^ note` from the first column.
 */
export function fixture(text) {
  const files = {};
  const marks = [];
  let cursor;
  let name = "job.madx";
  for (const line of text.replace(/^\n/, "").split("\n")) {
    const header = /^\/\/- (.+)/.exec(line);
    const carets = /^(!\s*(?=\^)|(?=!<))(\^+|!<\^*)\s*(.*)/.exec(line);
    if (header) files[(name = header[1])] = "";
    else if (carets) {
      const start = files[name].lastIndexOf("\n", files[name].length - 2) + 1 + carets[1].length;
      marks.push({ name, start, end: start + carets[2].length, note: carets[3] });
    } else {
      files[name] ??= "";
      if (line.includes("$0")) cursor = { name, offset: files[name].length + line.indexOf("$0") };
      files[name] += `${line.replace("$0", "")}\n`;
    }
  }
  const folder = tempFolder(files);
  return { folder, files, marks, cursor, path: (file) => join(folder, file) };
}

/** The fixture, analysed as the language server would: `snapshot` is of the file with the cursor, or the first. */
export async function analysed(text) {
  const project = fixture(text);
  const workspace = new Workspace([project.folder]);
  const name = project.cursor?.name ?? Object.keys(project.files)[0];
  workspace.setText(project.path(name), project.files[name]);
  const snapshot = await workspace.settled(project.path(name));
  return { ...project, workspace, snapshot, offset: project.cursor?.offset };
}
