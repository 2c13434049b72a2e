// Keeps what Neovim draws on an attached screen, and writes it as an SVG picture.
import { escapeXml } from '../../src/base/text/xml-edit.ts';

const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [8.4, 18, 8];

const hex = (colour) => `#${colour.toString(16).padStart(6, '0')}`;

export async function attachScreen({ nvim }, columns, lines) {
  const cells = Array.from({ length: lines }, () => []);
  const styles = { 0: {} };
  const usual = {};
  const handlers = {
    hl_attr_define: (id, style) => (styles[id] = style),
    default_colors_set: (foreground, background) => Object.assign(usual, { foreground, background }),
    grid_clear: () => cells.map((row) => row.fill({ text: ' ', id: 0 })),
    grid_line(_grid, row, column, runs) {
      let id = 0;
      for (const [text, ownId, repeat = 1] of runs) {
        id = ownId ?? id;
        for (let count = 0; count < repeat; count++) cells[row][column++] = { text, id };
      }
    },
  };
  nvim.on('notification', (method, events) => {
    for (const [name, ...calls] of method === 'redraw' ? events : [])
      for (const call of calls) handlers[name]?.(...call);
  });
  await nvim.request('nvim_ui_attach', [columns, lines, { ext_linegrid: true, rgb: true }]);

  function drawn({ id, text, column, length }, row) {
    const style = { ...usual, ...styles[id] };
    const [ink, paper] = style.reverse ? [style.background, style.foreground] : [style.foreground, style.background];
    const [x, y, width] = [column * CELL_WIDTH, row * CELL_HEIGHT, length * CELL_WIDTH].map((n) => +n.toFixed(1));
    const weight = style.bold ? ' font-weight="bold"' : '';
    const back = `<rect x="${x}" y="${y}" width="${width}" height="${CELL_HEIGHT}" fill="${hex(paper)}"/>`;
    const words = `<text x="${x}" y="${y + 14}" textLength="${width}" fill="${hex(ink)}"${weight}>${escapeXml(text)}</text>`;
    return (paper === usual.background ? '' : back) + (text.trim() ? words : '');
  }

  return async function picture() {
    // A whole redraw spares this screen from following scrolls. The second request returns once it has arrived.
    await nvim.request('nvim_command', ['redraw!']);
    await nvim.request('nvim_get_mode', []);
    const [width, height] = [columns * CELL_WIDTH + 2 * MARGIN, lines * CELL_HEIGHT + 2 * MARGIN];
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
      `<rect width="100%" height="100%" rx="6" fill="${hex(usual.background)}"/>`,
      `<g transform="translate(${MARGIN} ${MARGIN})" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14" shape-rendering="crispEdges">`,
      ...cells.map((row, index) => runsOf(row).reduce((svg, run) => svg + drawn(run, index), '')),
      '</g></svg>\n',
    ].join('\n');
  };
}

/** Joins neighbours of one style. Blanks are runs of their own, since SVG would collapse them inside a text. */
function runsOf(row) {
  const runs = [];
  for (const [column, { text, id }] of row.entries()) {
    const last = runs.at(-1);
    if (last?.id === id && (last.text[0] === ' ') === (text === ' ')) {
      Object.assign(last, { text: last.text + text, length: last.length + 1 });
    } else {
      runs.push({ id, text, column, length: 1 });
    }
  }
  return runs;
}
