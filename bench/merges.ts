import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { columns } from '../src/base/text/format-text.ts';
import { isSourceOf } from '../src/core/app/language.ts';
import { decodeForMerging } from '../src/features/git/conflicts/texts.ts';
import { mergeFile } from '../src/features/git/merge/merge-text.ts';
import { mapVersions } from '../src/features/git/merge/versions.ts';
import { languages } from '../src/languages/index.ts';
import { Editor } from '../test/support/editor.ts';
import { inSandbox, median, timed } from './measure.ts';
import { changedOnlyConflicts, hasMarkers, judge, replayMerges } from './replay-merges.ts';

const bytesOf = (text) => Buffer.from(text, 'latin1');

async function byShine(sample) {
  const { versions, result, encode } = decodeForMerging({}, mapVersions(sample, bytesOf), bytesOf(sample.marked));
  const merged = await mergeFile(languages, sample.file, versions, result, /^<{7,}/m.exec(result)[0].length);
  return merged?.left === 0 ? encode(merged.text).toString('latin1') : undefined;
}

function byMergiraf(sample, folder) {
  const files = ['base', 'ours', 'theirs'].map((name) => {
    writeFileSync(join(folder, name), bytesOf(sample[name]));
    return name;
  });
  const args = ['merge', ...files, '--path-name', basename(sample.file)];
  const { status, stdout } = spawnSync('mergiraf', args, { cwd: folder, encoding: 'latin1', maxBuffer: 1 << 28 });
  return status === 0 ? stdout : undefined;
}

/**
 * Usage: merges PATH… [--keep=FOLDER] [--skip-markers]. It also runs mergiraf, if that is on PATH. FOLDER gets what came
 * out otherwise. The other option skips the files that were committed with conflict markers.
 */
export async function merges(words) {
  const paths = words.filter((word) => !word.startsWith('--')).map((path) => resolve(process.env.INIT_CWD ?? '', path));
  const keep = words.find((word) => word.startsWith('--keep='))?.slice(7);
  const skipsMarkers = words.includes('--skip-markers');
  if (paths.length === 0) {
    process.stderr.write('Name a repository: npm run bench -- merges PATH\n');
    return 2;
  }
  const hasPeer = spawnSync('mergiraf', ['--version']).status === 0;
  const tools = { Shine: byShine, ...(hasPeer && { mergiraf: byMergiraf }) };
  const table = [
    [
      'Repository',
      'Merged by',
      'Files',
      'As their authors',
      'Otherwise',
      'Left',
      'Skipped: changed more',
      'Skipped: markers',
    ],
  ];
  const isSource = (file) => languages.some((language) => isSourceOf(language, file));
  for (const path of paths) {
    const all = [...replayMerges(path, isSource)];
    const comparable = all.filter(changedOnlyConflicts);
    const samples = comparable.filter((sample) => !(skipsMarkers && hasMarkers(sample)));
    const skipped = [all.length - comparable.length, comparable.length - samples.length];
    for (const [name, merge] of Object.entries(tools)) {
      const counts = { same: 0, otherwise: 0, left: 0 };
      await inSandbox(async (box) => {
        for (const sample of samples) {
          const merged = await merge(sample, box.dir);
          const verdict = judge(merged, sample);
          counts[verdict]++;
          if (!keep || verdict !== 'otherwise') continue;
          const folder = resolve(process.env.INIT_CWD ?? '', keep, name, sample.commit.slice(0, 10), sample.file);
          mkdirSync(folder, { recursive: true });
          const { commit, file, ...texts } = { ...sample, merged };
          for (const [own, text] of Object.entries(texts)) writeFileSync(join(folder, own), bytesOf(text));
        }
      });
      table.push([basename(path), name, samples.length, ...Object.values(counts), ...skipped].map(String));
    }
  }
  process.stdout.write(`${columns(table).join('\n')}\n`);
  return 0;
}

/** Commits the three versions of some files, on `main` and on `t`. */
async function diverge(box, names, textOf) {
  const commit = (branch, version, from) =>
    `commit refs/heads/${branch}\ncommitter T <t@example.com> 0 +0000\ndata 0\n${from}${names
      .map((name) => `M 100644 inline ${name}\ndata <<END\n${textOf(name, version)}END\n`)
      .join('')}`;
  const input =
    commit('main', 'base', '') + commit('t', 'theirs', 'from refs/heads/main\n') + commit('main', 'ours', '');
  await box.exec(['sh', '-c', 'git init -q; git config gc.auto 0; git fast-import --quiet; git reset -q --hard'], {
    input,
  });
}

const method = (name, body) => `\n  /** Gives ${name}. */\n  int ${name}(int a, int b) {\n    ${body}\n  }\n`;

/** A class of 200 lines, whose imports, one line and last members are in conflict. */
function classOf(name, version) {
  const own = version === 'base' ? '' : version;
  const members = Array.from({ length: 40 }, (_, at) => method(`m${at}`, `return a * ${at} + b;`)).join('');
  const edited = method('edited', `return sum(${own === 'ours' ? 1 : 'a'}, ${own === 'theirs' ? 2 : 'b'});`);
  const body = `${edited}${members}${own && method(own, 'return 0;')}`;
  return `import a.A;\n${own && `import a.${own};\n`}\nclass ${basename(name, '.java')} {\n${body}}\n`;
}

/** Types keys, and gives the longest time for which Neovim was busy with them. */
const PRESS = `
  local keys = ...
  local timer, last, longest, turns = vim.uv.new_timer(), vim.uv.hrtime(), 0, 0
  _G.measured = nil
  vim.api.nvim_input(keys)
  timer:start(1, 1, vim.schedule_wrap(function()
    if timer:is_closing() then return end
    longest, last = math.max(longest, vim.uv.hrtime() - last), vim.uv.hrtime()
    turns = turns + 1
    if turns > 20 then
      timer:close()
      _G.measured = longest / 1e6
    end
  end))`;

const manyFiles = (count) =>
  inSandbox(async (box) => {
    await diverge(
      box,
      Array.from({ length: count }, (_, at) => `src/p${at % 30}/C${at}.java`),
      classOf,
    );
    const rounds = [];
    for (let round = 0; round < 3; round++) {
      const merge = await timed(() => box.exec(['sh', '-c', '! git merge t >/dev/null']));
      const auto = await timed(async () => {
        const { left } = await box.json(['git', 'resolve', '--auto']);
        if (left !== 0) throw new Error(`${left} files are left`);
      });
      rounds.push({ merge, auto });
      await box.exec(['git', 'reset', '-q', '--hard']);
    }
    const [merge, auto] = ['merge', 'auto'].map((name) => median(rounds.map((round) => round[name])));
    const note = `${auto.toFixed(0)} ms against ${merge.toFixed(0)} ms`;
    return {
      name: `Resolving ${count} files, less a second, against git merge`,
      value: (auto - 1000) / merge,
      target: 3,
      note,
    };
  });

const manyConflicts = (count) =>
  inSandbox(async (box) => {
    const part = (at, version) =>
      `${[1, 2, 3, 4].map((line) => `line ${at}.${line}\n`).join('')}call(${at}, ${version});\n`;
    await diverge(box, ['f'], (_, version) => Array.from({ length: count }, (_, at) => part(at, version)).join(''));
    await box.exec(['sh', '-c', '! git merge t']);
    const editor = await Editor.start(box, { ui: true });
    await editor.type('git resolve f');
    await editor.until('return vim.w.shine_left');
    const blocks = {};
    for (let round = 0; round < 5; round++) {
      for (const keys of [
        ']x',
        'gho',
        'ght',
        'ghx',
        'G',
        '[x',
        'jghl',
        'u',
        'ghT',
        'ghB',
        'ghX',
        'ggOa<Esc>',
        '<C-f>',
      ]) {
        await editor.lua(PRESS, keys);
        const ms = await editor.until(() =>
          new Promise((done) => setTimeout(done, 100)).then(() => editor.lua('return measured')),
        );
        blocks[keys] = [...(blocks[keys] ?? []), ms];
      }
    }
    const [[keys, value]] = Object.entries(blocks)
      .map(([keys, times]) => [keys, median(times)])
      .sort((a, b) => b[1] - a[1]);
    return { name: `The slowest key among ${count} conflicts`, value, target: 50, unit: ' ms', note: keys };
  });

export const conflicts = async (scale) => [await manyFiles(1000 * scale), await manyConflicts(2000 * scale)];
