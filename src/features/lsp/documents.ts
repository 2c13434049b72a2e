import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocument, type TextDocumentContentChangeEvent } from 'vscode-languageserver-textdocument';
import { isFile } from '../../base/fs/paths.ts';
import { readTextFile } from '../../base/fs/text-file.ts';

export type { TextDocument };

export const uriOf = (file: string): string => pathToFileURL(file).href;
export const fileOf = (uri: string): string => fileURLToPath(uri);

/** The editor's open files with their unsaved text, by absolute path. */
export class Documents {
  private readonly opened = new Map<string, TextDocument>();

  files(): string[] {
    return [...this.opened.keys()];
  }

  isOpen(file: string): boolean {
    return this.opened.has(file);
  }

  /** A file as the editor has it, else as it is on disk, else empty. An open one changes in place as the user types. */
  read(file: string): TextDocument {
    return this.opened.get(file) ?? textDocument(file, isFile(file) ? readTextFile(file).text : '');
  }

  open(file: string, text: string, version = 0): void {
    this.opened.set(file, textDocument(file, text, version));
  }

  change(file: string, changes: TextDocumentContentChangeEvent[], version: number): void {
    const document = this.opened.get(file);
    if (document) TextDocument.update(document, changes, version);
  }

  close(file: string): void {
    this.opened.delete(file);
  }
}

export const textDocument = (file: string, text: string, version = 0): TextDocument =>
  TextDocument.create(uriOf(file), '', version, text);
