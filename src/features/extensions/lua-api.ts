import type { Position } from '../../core/editor/diagnostic.ts';
import type { Edit } from './editor/edits.ts';

/** Where a snippet goes. Lua adds fields of its own, and gets them back. */
interface SnippetSpot {
  word: string;
}

declare module '../../core/editor/lua-api.ts' {
  interface LuaApi {
    'extensions.editor.apply'(edits: readonly Edit[]): void;
    'extensions.editor.caret'(): Position & { file: string; lines: string[] };
    'extensions.editor.dirty_files'(only?: string): { file: string; copy: string }[];
    'extensions.editor.focus'(): void;
    'extensions.editor.go_to'(file: string, position?: Position): void;
    'extensions.editor.presence'(): { cwd: string; files: string[]; focused: number; server: string };
    'extensions.editor.windows'(): string[];
    'snippet.insert'(spot: SnippetSpot, body: string, replacesWord: boolean): void;
    'snippet.spot'(): SnippetSpot;
  }
}
