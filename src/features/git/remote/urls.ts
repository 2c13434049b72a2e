export interface Remote {
  name: string;
  fetch: string;
  push: string[];
}

/** Takes passwords and tokens out of every URL in a text. Over ssh the user's name is no secret; elsewhere it may be one. */
export function maskSecrets(text: string): string {
  return text.replace(/\b([a-z][a-z\d+]{0,15}):\/\/(\S*)/gi, (_, scheme: string, rest: string) => {
    // A password may hold any character, while a port is a number.
    const hasPassword = /^[^/:[]*:(?!\d*\/)/.test(rest);
    const login = rest.slice(0, (hasPassword ? rest : (rest.split('/')[0] ?? '')).lastIndexOf('@') + 1);
    const user = login && /ssh/i.test(scheme) ? `${login.split(/[:@]/)[0]}@` : '';
    return `${scheme}://${user}${rest.slice(login.length).replace(/\?[^']*/, '?***')}`;
  });
}

/** Reads the output of `git remote -v`. */
export function parseRemotes(listing: string): Remote[] {
  const remotes = new Map<string, Remote>();
  for (const [, name = '', url = '', use] of listing.matchAll(/^([^\t\n]+)\t(.*) \((fetch|push)\)(?: \[.*\])?$/gm)) {
    const remote = remotes.get(name) ?? { name, fetch: '', push: [] };
    remotes.set(name, remote);
    if (use === 'fetch') remote.fetch = maskSecrets(url);
    else remote.push.push(maskSecrets(url));
  }
  return [...remotes.values()];
}

/** The one address of a repository: there is one remote, it fetches from where it pushes to, and it uses https. */
export function soleAddress([remote, ...others]: readonly Remote[]): string | null {
  const plain = remote?.fetch.startsWith('https://') && remote.push.every((url) => url === remote.fetch);
  return remote && plain && others.length === 0 ? remote.fetch : null;
}
