// Writes the committed files that derive from the source. With --check it only fails if one is out of date.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { app } from '../../src/app.ts';
import { isFile } from '../../src/base/fs/paths.ts';
import { installPath } from '../../src/base/locations.ts';
import type { Generator } from './generator.ts';
import { luaApi } from './lua-api.ts';
import { projectMarkers } from './projects.ts';
import { reference } from './reference.ts';
import { syntaxRules } from './syntax.ts';

const GENERATORS: Generator[] = [luaApi, projectMarkers, syntaxRules, reference];

async function main(check: boolean): Promise<void> {
  for (const generator of GENERATORS) {
    for (const [name, text] of Object.entries(await generator(app))) {
      const path = installPath(name);
      if (isFile(path) && readFileSync(path, 'utf8') === text) continue;
      if (check) {
        console.error(`${name} is out of date. Run: npm run generate`);
        process.exitCode = 1;
      } else {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, text);
      }
    }
  }
}

void main(process.argv.includes('--check'));
