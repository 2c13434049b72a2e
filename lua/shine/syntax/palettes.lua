-- Shine's themes, as ordinary colour schemes, so that files with Neovim's own syntax take them too.
local M = {}

---@alias shine.Colour [string, integer] For true colour, and for a terminal with 256.

---@type table<string, table<string, shine.Colour>> By role and theme.
local COLOURS = {
  text = { light = { '#1f2328', 235 }, dark = { '#d8dadf', 253 }, monokai = { '#f8f8f2', 255 } },
  ground = { light = { '#ffffff', 231 }, dark = { '#1c1e22', 234 }, monokai = { '#272822', 235 } },
  panel = { light = { '#eceef1', 255 }, dark = { '#2b2e34', 236 }, monokai = { '#3e3d32', 237 } },
  selection = { light = { '#c8e0ff', 153 }, dark = { '#2d4a70', 24 }, monokai = { '#55544a', 240 } },
  faint = { light = { '#6e7781', 243 }, dark = { '#858b96', 245 }, monokai = { '#90908a', 245 } },
  invalid = { light = { '#d1242f', 160 }, dark = { '#ff6b6b', 203 }, monokai = { '#ff5555', 203 } },
  string = { light = { '#a31515', 124 }, dark = { '#dc9a7c', 174 }, monokai = { '#e6db74', 186 } },
  comment = { light = { '#2a7a2a', 28 }, dark = { '#77a664', 107 }, monokai = { '#94907a', 101 } },
  number = { light = { '#08795a', 29 }, dark = { '#b3d3a4', 151 }, monokai = { '#ae81ff', 141 } },
  regex = { light = { '#8b1f7a', 90 }, dark = { '#e07a8a', 168 }, monokai = { '#fd971f', 208 } },
  keyword = { light = { '#0033e0', 20 }, dark = { '#62a8ea', 75 }, monokai = { '#f92672', 197 } },
  field = { light = { '#2a67a8', 25 }, dark = { '#9ad4f7', 117 }, monokai = { '#66d9ef', 81 } },
  method = { light = { '#1d7a6b', 30 }, dark = { '#56cdb2', 79 }, monokai = { '#66d9ef', 81 } },
  type = { light = { '#8a1fc4', 92 }, dark = { '#cb92d8', 176 }, monokai = { '#66d9ef', 81 } },
  metadata = { light = { '#85620a', 94 }, dark = { '#dcd08f', 186 }, monokai = { '#a6e22e', 148 } },
}

local FOREGROUNDS = {
  text = 'Normal NormalFloat StatusLine Identifier Operator Delimiter @variable',
  faint = 'LineNr NonText StatusLineNC WinSeparator Folded',
  invalid = 'ShineInvalid Error',
  string = 'ShineString String Character',
  comment = 'ShineComment Comment',
  number = 'ShineNumber Constant',
  regex = 'ShineRegex Special',
  keyword = 'ShineKeyword ShineTag Statement Keyword',
  field = 'ShineFieldKeyword StorageClass',
  method = 'ShineMethodKeyword Function',
  type = 'ShineTypeKeyword Type',
  metadata = 'ShineMetadata ShineAttribute PreProc',
}

local BACKGROUNDS = {
  ground = 'Normal',
  panel = 'NormalFloat StatusLineNC CursorLine CursorColumn ColorColumn Folded Pmenu',
  selection = 'Visual StatusLine',
}

---@param name 'light'|'dark'|'monokai'
function M.load(name)
  vim.cmd('highlight clear')
  vim.g.colors_name = nil
  vim.o.background = name == 'light' and 'light' or 'dark'
  local groups = vim.defaulttable()
  for side, roles in pairs({ fg = FOREGROUNDS, bg = BACKGROUNDS }) do
    for role, names in pairs(roles) do
      for group in names:gmatch('%S+') do
        groups[group][side], groups[group]['cterm' .. side] = unpack(COLOURS[role][name])
      end
    end
  end
  for group, colours in pairs(groups) do
    vim.api.nvim_set_hl(0, group, colours)
  end
  vim.g.colors_name = 'shine-' .. name
end

return M
