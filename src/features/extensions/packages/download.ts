// Gets packages and their lists from a file, a folder or a URL.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unescape as decodePercents } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import { ShineError } from '../../../base/errors.ts';
import { isFolder, resolveTyped, tryStat } from '../../../base/fs/paths.ts';
import { userPath } from '../../../base/locations.ts';
import type { Context } from '../../../core/app/context.ts';
import { withProgress } from '../../../core/editor/ui.ts';
import { findPackage, type Package } from './manifest.ts';
import { withStage } from './stage.ts';

const MAX_BYTES = 128 << 20;
const SILENCE_SECONDS = 30;

export const isUrl = (location: string): boolean => /^https?:\/\//i.test(location);

/** A location as it may be shown. In a broken URL, the login reaches to the last `@`. */
export const withoutLogin = (location: string): string =>
  location.replace(URL.canParse(location) ? /^(\w+:\/\/)[^/?#]*@/ : /^(\w+:\/\/).*@/s, '$1');

/** A URL as it is; anything else as an absolute path. */
export function locate(base: string, typed: string): string {
  if (/^file:\/\//i.test(typed)) return fileURLToPath(typed);
  if (!/^\w{2,}:\/\//.test(typed)) return resolveTyped(base, typed);
  if (isUrl(typed) && URL.canParse(typed)) return typed;
  const next = 'Check it, and write a #, / or ? in a password as %23, %2F or %3F.';
  throw new ShineError('download', `${withoutLogin(typed)} is no valid http or https address. ${next}`);
}

/** The bytes at a URL or in a file. */
export async function readLocation(ctx: Context, location: string): Promise<Buffer> {
  const shown = withoutLogin(location);
  if (isUrl(location)) return withProgress(ctx.ui, `Downloading ${shown}`, () => download(ctx, location));
  if ((tryStat(location)?.size ?? 0) > MAX_BYTES) throw tooLarge(location);
  return readFileSync(location);
}

const tooLarge = (location: string): ShineError =>
  new ShineError('too-large', `${location} is larger than the limit of ${MAX_BYTES >> 20} MB. Is it the right file?`);

/** A proxy variable's value. As for curl, the scheme may be left out. */
function proxyIn(variable: string): string | undefined {
  const value = process.env[variable.toLowerCase()] || process.env[variable];
  return value && !value.includes('://') ? `http://${value}` : value;
}

const rootCause = (error: Error): Error => (error.cause instanceof Error ? rootCause(error.cause) : error);

async function download({ signal }: Context, location: string): Promise<Buffer> {
  // Node 20's own fetch knows no proxies.
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  const url = withoutLogin(location);
  const { username, password } = new URL(location);
  const login = Buffer.from(decodePercents(`${username}:${password}`)).toString('base64');
  const silence = new AbortController();
  const giveUp = (): void => silence.abort(new Error(`no answer for ${SILENCE_SECONDS} seconds`));
  const timer = setTimeout(giveUp, SILENCE_SECONDS * 1000);
  let dispatcher: InstanceType<typeof EnvHttpProxyAgent> | undefined;
  try {
    const proxies = { httpProxy: proxyIn('HTTP_PROXY'), httpsProxy: proxyIn('HTTPS_PROXY') };
    // Many proxies allow a tunnel only for https.
    dispatcher = new EnvHttpProxyAgent({ ...proxies, proxyTunnel: false });
    // fetch drops this header at a redirect to another origin.
    const headers = username || password ? { authorization: `Basic ${login}` } : undefined;
    const response = await fetch(url, { headers, dispatcher, signal: AbortSignal.any([signal, silence.signal]) });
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
    signal.throwIfAborted();
    if (error instanceof ShineError) throw error;
    const next = 'Check the address and the connection, and HTTP_PROXY and HTTPS_PROXY if you set them.';
    throw new ShineError('download', `Cannot download ${url} (${rootCause(error as Error).message}). ${next}`);
  } finally {
    clearTimeout(timer);
    void dispatcher?.destroy();
  }
}

/** Runs work on the package at a location. What was unpacked for it goes away afterwards. */
export async function withPackage<T>(ctx: Context, location: string, work: (found: Package) => Promise<T>): Promise<T> {
  const shown = withoutLogin(location);
  const message = `${shown} must hold one package: NAME.EXT and NAME-files/package.json. See: :help shine-packages`;
  const noPackage = new ShineError('bad-package', message);
  const unpacked = isUrl(location) || /\.(oipkg|tgz|gz)$/i.test(location) ? undefined : findPackage(location);
  if (unpacked) return work(unpacked);
  if (isFolder(location)) throw noPackage;
  const bytes = await readLocation(ctx, location);
  // A stage, so that the next download clears away what a killed process left.
  return withStage(userPath('cache', 'packages'), async (stage) => {
    const archive = join(stage.path, 'package.oipkg');
    writeFileSync(archive, bytes);
    (await import('./archive.ts')).unpack(archive, stage.fresh, shown);
    const found = findPackage(stage.fresh, shown);
    if (!found) throw noPackage;
    return work(found);
  });
}
