import { sandbox } from '../../support/index.ts';

export const GLOBAL = '../config/shine';

/** A shell script that prints these definitions, and otherwise runs `body` with the user's words as its arguments. */
export const sh = (body, definitions = 'A script') =>
  `#!/bin/sh\nif [ "$2" = get-command-definitions ]; then\ncat <<'END'\n${definitions}\nEND\nexit\nfi\nshift 3\n${body}\n`;

/** A reactive shell script. */
export const reactive = (patterns, body) =>
  `#!/bin/sh\nif [ "$1" = reactive-script-reacts-to ]; then\ncat <<'END'\n${patterns}\nEND\nexit\nfi\n${body}\n`;

/** Shell code that prints a line, and then each line of the reply in angle brackets. */
export const ask = (line) =>
  `echo '${line}'; while IFS= read -r r; do printf '<%s>\\n' "$r"; case $r in end-of-*) break;; esac; done`;

export async function trusted(files) {
  const box = sandbox({ '.shine/shine.config': '', ...files });
  await box.shine(['trust']);
  return box;
}

/** The files of a package `tool` below `folder`. */
export const packageFiles = (folder, version, manifest = {}, more = {}) => {
  const id = manifest.id ?? 'tool';
  const files = {
    [`${id}.sh`]: sh(`echo ${id} ${version}`),
    [`${id}-files/package.json`]: JSON.stringify({ target: 'script', id, command: id, version, ...manifest }),
    ...Object.fromEntries(Object.entries(more).map(([name, text]) => [`${id}-files/${name}`, text])),
  };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
};

/**
 * A shell plugin for `.toy` files. Its crawl prints each file's own lines as the records, and notes the file in `crawled`.
 * `cases` are more branches of a `case` on the verb, and come first.
 */
export const plugin = (cases = '', definitions = '') => `#!/bin/sh
case $1 in
${cases}
get-command-definitions) cat <<'END'
${definitions}
END
;;
crawl-file-types) echo '.toy|.toyproj';;
crawl-source) while IFS= read -r f; do basename "$f" >> ../crawled; echo "file|$f|filesearch"; cat "$f"; done < "$2";;
esac
`;

/** The record of a searchable class. */
export const type = (name, line = 1) => `signature|app|app.${name}|${name}|class|public|${line}|1||typesearch\n`;
