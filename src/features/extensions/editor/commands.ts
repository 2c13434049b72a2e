import { ShineError } from '../../../base/errors.ts';
import { emit } from '../../../core/app/events.ts';
import { type Command, command, type Parameter } from '../../../core/commands/command.ts';
import type { LuaResult } from '../../../core/editor/lua-api.ts';

const POS: Parameter = { name: 'POS', summary: 'FILE|LINE|COLUMN', complete: 'file' };
const END: Parameter = { name: 'END', summary: 'LINE|COLUMN, which is excluded' };
const CONTENT: Parameter = { name: 'CONTENT', summary: 'A file that holds the text, else the text itself' };
const ID: Parameter = { name: 'ID', summary: 'Comes back in the event' };
const LIST: Parameter = { name: 'LIST', summary: 'The choices, as A,B,KEY||LABEL' };
const DEFAULT: Parameter = { name: 'DEFAULT', summary: 'The suggested answer', optional: true };

/** They are raw, since a text to insert may start with a dash. */
function editorCommand<T>(verb: string, summary: string, params: Parameter[] = [], render?: (result: T) => string[]) {
  return command<T>({
    words: ['editor', verb],
    summary,
    params,
    raw: true,
    async run(ctx, args) {
      const missing = params[args.params.length];
      if (missing && !missing.optional) {
        throw new ShineError('usage', `${missing.name} is missing. See: ${ctx.ui.commandPrefix} help editor ${verb}`);
      }
      return (await import('./perform.ts')).inEditor(ctx, [verb, ...args.params]);
    },
    render,
  });
}

export const editorCommands: Command[] = [
  editorCommand('goto', 'Open a file at a position', [POS]),
  editorCommand('setfocus', 'Move the cursor from a panel to the file being edited'),
  editorCommand('insert', "Insert text into a file's buffer", [
    CONTENT,
    POS,
    { name: 'OFFSET', summary: 'LINES|COLUMNS from POS, where the cursor goes', optional: true },
  ]),
  editorCommand('remove', "Remove text from a file's buffer", [POS, END]),
  editorCommand('replace', "Replace text in a file's buffer", [CONTENT, POS, END]),
  editorCommand('refactor', 'Apply several edits, all or none', [
    { name: 'FILE', summary: 'Holds one insert, remove or replace on each line', complete: 'file' },
  ]),
  editorCommand<Awaited<LuaResult<'extensions.editor.caret'>>>(
    'get-caret',
    "Print FILE|LINE|COLUMN, then the buffer's text",
    [],
    ({ file, line, column, lines }) => [`${file}|${line}|${column}`, ...lines],
  ),
  editorCommand<{ file: string; copy: string }[]>(
    'get-dirty-files',
    'Print FILE|COPY for each unsaved buffer; COPY holds its text',
    [{ name: 'FILE', summary: 'Only this file', optional: true, complete: 'file' }],
    (files) => files.map(({ file, copy }) => `${file}|${copy}`),
  ),
  editorCommand<string[]>('get-windows', 'Print the file of each window', [], (names) => names),
  editorCommand('user-select', 'Offer choices; the answer is the event user-selected', [ID, LIST, DEFAULT]),
  editorCommand('user-select-at-caret', 'The same, with the event user-selected-at-caret', [ID, LIST]),
  editorCommand('user-input', 'Ask for a text; the answer is the event user-inputted', [ID, DEFAULT]),
  command({
    words: ['editor', 'attach'],
    summary: 'Note that the editor shows a file below a configuration point',
    hidden: true,
    run: async (ctx) => (await import('../reactive/react.ts')).attach(ctx),
  }),
  command({
    words: ['editor', 'saved'],
    summary: 'Note that the editor wrote the current file',
    hidden: true,
    options: [{ name: 'new', summary: 'It did not exist before' }],
    run: (ctx, args) => emit(ctx, 'FileSaved', { file: ctx.file, created: args.has('new') }),
  }),
  command({
    words: ['touch'],
    summary: 'Make a file if it is missing, and open it',
    params: [{ name: 'FILE', summary: 'Its folders are made too', complete: 'file' }],
    run: async (ctx, { params }) => (await import('../../../core/editor/show-file.ts')).touch(ctx, params[0] ?? ''),
  }),
];
