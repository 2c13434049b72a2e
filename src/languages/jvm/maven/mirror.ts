import { homedir } from 'node:os';
import { join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { isFile } from '../../../base/fs/paths.ts';
import { log } from '../../../base/log.ts';
import { readXml, select, textAt, type XmlElement } from '../../../base/text/xml.ts';

const textOf = (element: XmlElement, name: string): string => textAt(element, name) ?? '';

/**
 * The address at which the user's Maven reaches Maven Central, if that is a mirror. One that needs a password is left
 * to Maven, since Gradle would have to be handed the password.
 */
export function centralMirror(file = join(homedir(), '.m2/settings.xml')): string | undefined {
  const settings = readSettings(file);
  const mirrors = select(settings, 'mirrors', 'mirror');
  const mirror =
    mirrors.find((entry) => textOf(entry, 'mirrorOf') === 'central') ??
    mirrors.find((entry) => coversCentral(textOf(entry, 'mirrorOf')));
  if (!mirror || textOf(mirror, 'blocked') === 'true') return undefined;
  const url = textOf(mirror, 'url').replace(/\$\{env\.(\w+)\}/g, (whole, name) => process.env[name] ?? whole);
  const hasLogin = select(settings, 'servers', 'server').some(
    (server) => textOf(server, 'id') === textOf(mirror, 'id'),
  );
  return hasLogin || /\$\{|\/\/[^/]*@/.test(url) ? undefined : url || undefined;
}

function coversCentral(patterns: string): boolean {
  const names = patterns.split(',').map((name) => name.trim());
  return !names.includes('!central') && names.some((name) => ['central', '*', 'external:*'].includes(name));
}

/** Maven's broken settings are no reason for a Gradle build to fail. */
function readSettings(file: string): XmlElement | undefined {
  try {
    return isFile(file) ? readXml(file) : undefined;
  } catch (error) {
    if (!(error instanceof ShineError)) throw error;
    log(error.message);
    return undefined;
  }
}
