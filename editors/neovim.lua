-- Starts `cedc lsp` for Cedille files. Paste this into init.lua, or put it in a `plugin` folder.
local client
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.ced",
  callback = function()
    vim.bo.filetype = "cedille"
    vim.bo.commentstring = "-- %s"
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    local config = { name = "cedc", cmd = { "cedc", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
      vim.api.nvim_set_hl(0, "@lsp.mod.erased.cedille", { link = "NonText" })
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(0, client)
    end
  end,
})
