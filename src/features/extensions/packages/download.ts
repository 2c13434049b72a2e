import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ShineError } from '../../../base/errors.ts';
import { resolveTyped, tryStat } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import { withProgress } from '../../../core/editor/ui.ts';

const MAX_BYTES = 128 << 20;
const SILENCE_SECONDS = 30;

export const isUrl = (location: string): boolean => /^https?:\/\//i.test(location);

/** A URL as it is; anything else as an absolute path. */
export function locate(base: string, typed: string): string {
  if (isUrl(typed)) return typed;
  return /^file:\/\//i.test(typed) ? fileURLToPath(typed) : resolveTyped(base, typed);
}

/** The bytes at a URL or in a file. */
export async function bytesAt(ctx: Context, location: string): Promise<Buffer> {
  if (isUrl(location)) return withProgress(ctx.ui, `Downloading ${location}`, () => download(ctx, location));
  if ((tryStat(location)?.size ?? 0) > MAX_BYTES) throw tooLarge(location);
  return readFileSync(location);
}

const tooLarge = (location: string): ShineError =>
  new ShineError('too-large', `${location} is larger than the limit of ${MAX_BYTES >> 20} MB. Is it the right file?`);

async function download(ctx: Context, url: string): Promise<Buffer> {
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error(`no answer for ${SILENCE_SECONDS} seconds`));
  const timer = setTimeout(stop, SILENCE_SECONDS * 1000);
  ctx.signal.addEventListener('abort', stop);
  try {
    const response = await fetch(url, { signal: controller.signal });
    if (!response.ok || !response.body) throw new Error(`status ${response.status}`);
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of response.body) {
      timer.refresh();
      pieces.push(piece);
      size += piece.length;
      if (size > MAX_BYTES) throw tooLarge(url);
    }
    return Buffer.concat(pieces);
  } catch (error) {
    ctx.signal.throwIfAborted();
    if (error instanceof ShineError) throw error;
    const { message, cause } = error as Error;
    const why = (cause instanceof Error && cause.message) || message;
    throw new ShineError('download', `Cannot download ${url} (${why}). Check the address and the connection.`);
  } finally {
    clearTimeout(timer);
    ctx.signal.removeEventListener('abort', stop);
    controller.abort();
  }
}
