// The data of the three-way view.
import { ShineError } from '../../../base/errors.ts';
import type { MergeHunk, MergeView } from '../lua-api.ts';
import type { Range } from '../merge/diff.ts';
import { gitLines } from '../merge/merge-text.ts';
import { MergeModel } from '../merge/model.ts';
import { mapVersions } from '../merge/versions.ts';
import { label } from '../names.ts';
import type { Repository } from '../repository.ts';
import { keyOf, plainText, readDecisions, type StoredDecision } from './decisions.ts';
import type { Conflict } from './list.ts';
import { decodeAsShown, markerSizeIn, readVersions } from './texts.ts';

/** Compares the three versions with the file's buffer, which may have unsaved changes. */
export async function readMergeView(repo: Repository, conflict: Conflict): Promise<MergeView> {
  const [path, { editor }] = [label(conflict.path), repo.ctx.ui];
  if (!editor) throw new ShineError('usage', 'The three-way view needs Neovim.');
  const [[stored], buffer] = await Promise.all([
    readVersions(repo, [conflict]),
    editor.call('git.merge.load', repo.root, path, conflict.encoding),
  ]);
  const versions = mapVersions(stored as NonNullable<typeof stored>, (bytes) => {
    const text = decodeAsShown(conflict, bytes, buffer.encoding);
    // A byte order mark is part of the text only where a conflict on the first line has moved it down.
    const unmarked = buffer.text.includes('\ufeff') ? text : text.replace(/^\ufeff/, '');
    return buffer.text.includes('\r\n') ? unmarked : unmarked.replaceAll('\r\n', '\n');
  });
  const [result, markerSize] = [gitLines(buffer.text), markerSizeIn(conflict, buffer.text)];
  const hunks: MergeHunk[] = new MergeModel(mapVersions(versions, gitLines), result, markerSize).hunks();
  markDecisions(hunks, result, readDecisions(repo)[keyOf(conflict.stages)]?.decisions ?? []);
  return { path, markerSize, ...versions, hunks, tick: buffer.tick };
}

/** By how many lines later edits may have moved a decision, against the one before it. */
const REACH = 500;

/** Gives its reason to each settled conflict that still has the lines which the resolver wrote. */
function markDecisions(
  hunks: readonly MergeHunk[],
  result: readonly string[],
  decisions: readonly StoredDecision[],
): void {
  const lines = decisions.length > 0 ? gitLines(plainText(result)) : [];
  const settled = hunks.filter(({ conflict, open }) => conflict && !open);
  let shift = 0;
  for (const { reason, row, text } of settled.length > 0 ? decisions : []) {
    const own = gitLines(text);
    const touches = ([from, to]: Range, start: number): boolean =>
      own.length > 0 && from < to ? from < start + own.length && start < to : from <= start + own.length && start <= to;
    const hunksAt = (start: number): MergeHunk[] =>
      own.every((line, at) => line === lines[start + at]) ? settled.filter((hunk) => touches(hunk.result, start)) : [];
    for (let distance = 0; distance <= (text ? REACH : 0); distance++) {
      const start = [row + shift + distance, row + shift - distance].find((start) => hunksAt(start).length > 0);
      if (start === undefined) continue;
      for (const hunk of hunksAt(start)) hunk.reason ??= reason;
      shift = start - row;
      break;
    }
  }
}
