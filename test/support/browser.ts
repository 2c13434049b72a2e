import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { commandLine, toolPath } from './sandbox.ts';

/**
 * Makes headless Chromium the sandbox's browser. It logs its requests, and can look up no name, so that a request which
 * it should not have made fails a test and reaches nobody.
 */
export function withBrowser(box) {
  const log = join(box.base, 'net-log.json');
  const flags = `'--log-net-log=${log}' '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost'`;
  const program = join(box.base, 'browser');
  box.env.TMPDIR = join(box.base, 'tmp');
  mkdirSync(box.env.TMPDIR);
  // A browser writes to its profile until it has ended.
  box.cleanups.push(() => vi.waitUntil(() => browserProcesses(box).length === 0, 60_000));
  return box.write({
    [program]: `#!/bin/sh\nexec '${toolPath('chromium')}' ${flags} "$@"\n`,
    [join(box.env.XDG_CONFIG_HOME, 'shine/shine.config')]: `browser=${program}\nbrowser.headless=true\n`,
  });
}

/**
 * The hosts that the last browser sent requests to. Once it has ended there may be none: if its network process ends
 * first, the browser starts another, which empties the log.
 */
export function requestedHosts(box) {
  const urls = box.read(join(box.base, 'net-log.json')).matchAll(/"url":"https?:\/\/([^/:"]+)/g);
  return [...new Set([...urls].map(([, host]) => host))];
}

export const browserProfiles = (box) =>
  readdirSync(box.env.TMPDIR).filter((name) => /^shine-browser|chromium/.test(name));

/** The ids of the processes that use a profile in the sandbox. */
export const browserProcesses = (box) =>
  readdirSync('/proc').filter((pid) => commandLine(pid).includes(`--user-data-dir=${box.base}`));
