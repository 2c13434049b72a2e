// A form is settings as text: a comment that describes each, then `key = value`. A list repeats its key.

import { ShineError } from '../../base/errors.ts';
import { splitLines } from '../../base/fs/text-file.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import { wrap } from '../../base/text/format-text.ts';
import type { Parameter } from '../commands/command.ts';

export interface FormField {
  key: string;
  summary: string;
  values: readonly string[];
}

/** What `lua/shine/form.lua` shows, and sends back to the `save` command on `:write`. */
export interface Form {
  /** The file that saving changes. */
  file: string;
  fields: readonly FormField[];
  lines: string[];
  /** The line to start on. */
  line: number;
  /** The words of the command that saves it, and of the one that reads it again. */
  save: readonly string[];
  reload: readonly string[];
}

export interface FormChange {
  key: string;
  values: string[];
  line: number;
}

/** A mistake in a form, at the line that holds it. */
export type FormProblem = { line: number; message: string };

/** The parameters of a form's `save` command. */
export const FORM_TEXTS: readonly Parameter[] = [
  { name: 'SHOWN', summary: 'The form as it was shown' },
  { name: 'EDITED', summary: 'The form as it is now' },
];

/** A form's text, and the line to start on: that of `startKey`, or else of the first field. */
export function formText(heading: string, fields: readonly FormField[], startKey = fields[0]?.key) {
  const comment = (text: string): string[] => wrap(text, 76).map((line) => `# ${line}`);
  const entry = ({ key, summary, values }: FormField): string[] => [
    '',
    ...comment(summary),
    ...(values.length ? values : ['']).map((value) => `${key} = ${value}`.trimEnd()),
  ];
  const lines = [...comment(heading), ...fields.flatMap(entry)];
  return { fields, lines, line: lines.findIndex((line) => line.startsWith(`${startKey} =`)) + 1 || 1 };
}

/**
 * Gives each key whose values differ between the form as it was shown and as it is now, so that saving leaves alone what
 * someone else changed meanwhile. A key whose lines are gone is cleared. What `check` throws is a problem.
 */
export function formChanges(shown: string, edited: string, check: (change: FormChange) => unknown) {
  const problems: FormProblem[] = [];
  const before = parseForm(shown, []);
  const after = parseForm(edited, problems);
  for (const key of before.keys()) if (!after.has(key)) after.set(key, { key, values: [], line: 1 });
  const changes = [...after.values()].filter(
    ({ key, values }) => values.join('\n') !== before.get(key)?.values.join('\n'),
  );
  for (const change of changes) {
    try {
      check(change);
    } catch (error) {
      if (!(error instanceof ShineError)) throw error;
      problems.push({ line: change.line, message: error.message });
    }
  }
  return { changes, problems };
}

export function unknownKey(key: string, known: readonly string[], where: string, list: string): ShineError {
  return new ShineError('bad-setting', `${where} has no setting "${key}".${didYouMean(key, known)} See: ${list}`);
}

function parseForm(text: string, problems: FormProblem[]): Map<string, FormChange> {
  const entries = new Map<string, FormChange>();
  for (const [index, content] of splitLines(text).entries()) {
    if (/^\s*(#|$)/.test(content)) continue;
    const at = content.indexOf('=');
    const key = content.slice(0, Math.max(at, 0)).trim();
    const value = content.slice(at + 1).trim();
    if (!key) {
      problems.push({ line: index + 1, message: 'Write a setting as KEY = VALUE, or start a comment with #.' });
      continue;
    }
    const entry = entries.get(key) ?? { key, values: [], line: index + 1 };
    if (value) entry.values.push(value);
    entries.set(key, entry);
  }
  return entries;
}
