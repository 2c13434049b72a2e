import { homedir } from 'node:os';
import { join } from 'node:path';
import { listFolder } from '../../base/fs/folders.ts';

const EDITOR_FOLDERS = ['.vscode', '.vscode-server', '.vscode-oss'];

/** The copies of an extension for VS Code, the newest first. Some makers ship their server only inside one. */
export function findVsCodeExtensions(id: string): string[] {
  const copies = EDITOR_FOLDERS.map((name) => join(homedir(), name, 'extensions')).flatMap((folder) =>
    listFolder(folder)
      .filter(({ name }) => name.toLowerCase().startsWith(`${id}-`))
      .map(({ name }) => ({ name, path: join(folder, name) })),
  );
  return copies.sort((a, b) => b.name.localeCompare(a.name, 'en', { numeric: true })).map(({ path }) => path);
}
