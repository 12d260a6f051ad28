-- Start Neovim in the project's root, and name your own host file here.
local server = { name = "protocell", cmd = { "node_modules/.bin/protocell", "lsp", "--host", "host.js" } }
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.cell",
  callback = function(event)
    vim.bo.filetype = "protocell"
    vim.bo.syntax = "javascript" -- near enough
    vim.bo.commentstring = "// %s"
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    client = client or (vim.lsp.start or vim.lsp.start_client)(server)
    if client then vim.lsp.buf_attach_client(event.buf, client) end
  end,
})
