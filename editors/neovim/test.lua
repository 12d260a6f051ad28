-- Tries protocell.lua on the built package, in a project of its own. From the repository's root:
--   nvim --headless -u NONE -S editors/neovim/test.lua
local root = vim.fn.getcwd()
local project = vim.fn.tempname()

local function same(actual, expected)
  assert(vim.deep_equal(actual, expected), ("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)))
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function request(method, line, character, params)
  local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.tbl_extend("error", place, params or {}), 30000))
  return assert(reply.result, method .. " gave no result")
end

local function await_diagnostics(count)
  vim.wait(30000, function() return #vim.diagnostic.get(0) == count end)
  same(#vim.diagnostic.get(0), count)
  return vim.diagnostic.get(0)
end

local function test()
  vim.fn.mkdir(project .. "/node_modules/.bin", "p")
  vim.api.nvim_set_current_dir(project)
  assert(vim.loop.fs_symlink(root, "node_modules/protocell"))
  assert(vim.loop.fs_symlink(root .. "/dist/cli.js", "node_modules/.bin/protocell"))
  vim.fn.writefile({ '{ "type": "module" }' }, "package.json")
  vim.fn.writefile({
    'import { defineFunction, t } from "protocell";',
    "export const inputs = { order: t.record({ total: t.number }) };",
    'export default { use: [defineFunction("vat", [t.number], t.number, (n) => n, { doc: "Adds VAT." })] };',
  }, "host.js")
  vim.fn.writefile({ "let  net=order.totl", "vat(net)" }, "rule.cell")
  dofile(root .. "/editors/neovim/protocell.lua")
  vim.cmd("edit rule.cell")

  local fault = await_diagnostics(1)[1]
  same({ fault.code, fault.lnum, fault.col, fault.end_col }, { "UnknownField", 0, 15, 19 })
  local completion = request("completion", 0, 15)
  same((completion.items or completion)[1].label, "total")
  vim.api.nvim_buf_set_text(0, 0, 15, 0, 19, { "total" })
  await_diagnostics(0)

  assert(request("hover", 1, 1).contents.value:find("Adds VAT.", 1, true), "the hover lacks the host's doc")
  local found = request("definition", 1, 1)
  found = found[1] or found
  same({ vim.fn.fnamemodify(found.uri, ":t"), found.range.start.line }, { "host.js", 2 })

  vim.lsp.util.apply_workspace_edit(request("rename", 1, 5, { newName = "price" }), "utf-16")
  local edits = request("formatting", 0, 0, { options = { tabSize = 2, insertSpaces = true } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
  same(lines(), { "let price = order.total", "vat(price)" })
end

local passed, failure = pcall(test)
io.stdout:write(passed and "ok" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit")
