-- Drives `cedc lsp` through Neovim's own client, with main.ced open. lsp_test.py starts it.
local TIMEOUT_MS = 60000

local function await(what, holds)
  assert(vim.wait(TIMEOUT_MS, holds, 5), "never saw " .. what)
end

local function await_code(code)
  await(code or "a clean file", function()
    local first = vim.diagnostic.get(0)[1]
    return (first and (first.code or first.user_data.lsp.code)) == code
  end)
end

local function request(method, params)
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, method, params, TIMEOUT_MS)))
  return assert(reply.result, method .. " gave nothing")
end

local function at(word)
  assert(vim.fn.search(word) > 0)
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function run()
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "twice : Nat → Nat = λ n. double n." })
  await_code("look-alike")

  local arrow = at("→")
  arrow.range = { start = arrow.position, ["end"] = arrow.position }
  vim.lsp.util.apply_workspace_edit(request("textDocument/codeAction", arrow)[1].edit, "utf-16")
  assert(vim.fn.getline("$") == "twice : Nat ➔ Nat = λ n. double n.")
  await_code(nil)

  vim.cmd("$s/double n/●/")
  await_code("hole")
  assert(request("textDocument/hover", at("●")).contents.value:find("n : Nat", 1, true))

  at("add")
  vim.lsp.buf.definition()
  await("the definition", function()
    return vim.fn.expand("%:t") == "nat.ced" and vim.startswith(vim.fn.getline("."), "add :")
  end)
end

local ok, problem = pcall(run)
io.stdout:write(ok and "passed\n" or problem)
vim.cmd(ok and "qall!" or "cquit!")
