// Gets packages and their lists from a file, a folder or a URL.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { unescape as decodePercents } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import { ShineError } from '../../../base/errors.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { isFile, isFolder, resolveTyped, tryStat } from '../../../base/fs/paths.ts';
import { userPath } from '../../../base/locations.ts';
import type { Context } from '../../../core/app/context.ts';
import { withProgress } from '../../../core/editor/ui.ts';
import { listCommands, listEntries, manifestFile, type Package, readManifest } from './manifest.ts';
import { Stage, undoInterrupted } from './stage.ts';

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
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error(`no answer for ${SILENCE_SECONDS} seconds`));
  const timer = setTimeout(stop, SILENCE_SECONDS * 1000);
  signal.addEventListener('abort', stop);
  let dispatcher: InstanceType<typeof EnvHttpProxyAgent> | undefined;
  try {
    const proxies = { httpProxy: proxyIn('HTTP_PROXY'), httpsProxy: proxyIn('HTTPS_PROXY') };
    // Many proxies allow a tunnel only for https.
    dispatcher = new EnvHttpProxyAgent({ ...proxies, proxyTunnel: false });
    // fetch drops this header at a redirect to another origin.
    const headers = username || password ? { authorization: `Basic ${login}` } : undefined;
    const response = await fetch(url, { headers, dispatcher, signal: controller.signal });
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
    signal.removeEventListener('abort', stop);
    void dispatcher?.destroy();
  }
}

/** The package that a path names: a folder that holds one, its NAME-files, or its command with or without suffix. */
export function findPackage(path: string, origin = path): Package | undefined {
  const { dir, name, base } = parse(path);
  const beside = [base, name, base.replace(/-files$/, '')].find((command) => isFile(manifestFile(dir, command)));
  const inside = isFolder(path) ? listCommands(path) : [];
  const [folder, command] = inside.length === 1 ? [path, inside[0]] : [dir, beside];
  if (command === undefined) return undefined;
  const file = manifestFile(folder, command);
  const manifest = readManifest(file, origin === path ? file : `${origin}: ${command}-files/package.json`);
  if (listEntries(folder, command).length < 2) {
    throw new ShineError('bad-package', `${origin} has no file for its command "${command}". Add ${command}.EXT.`);
  }
  return { folder, manifest };
}

/** Runs work on the package at a location. What was unpacked for it goes away afterwards. */
export async function withPackage<T>(ctx: Context, location: string, work: (found: Package) => Promise<T>): Promise<T> {
  const shown = withoutLogin(location);
  const noPackage = new ShineError(
    'bad-package',
    `${shown} must hold one package: NAME.EXT and NAME-files/package.json. See: :help shine-packages`,
  );
  const unpacked = isUrl(location) || /\.(oipkg|tgz|gz)$/i.test(location) ? undefined : findPackage(location);
  if (unpacked) return work(unpacked);
  if (isFolder(location)) throw noPackage;
  const bytes = await readLocation(ctx, location);
  // A stage, so that the next download clears away what a killed process left.
  const downloads = userPath('cache', 'packages');
  undoInterrupted(downloads, listFolder(downloads));
  const stage = new Stage(downloads);
  try {
    const archive = join(stage.path, 'package.oipkg');
    writeFileSync(archive, bytes);
    (await import('./archive.ts')).unpack(archive, stage.fresh, shown);
    const found = findPackage(stage.fresh, shown);
    if (!found) throw noPackage;
    return await work(found);
  } finally {
    stage.close();
  }
}
