-- Mends the error in the open file, renames a value, formats, and saves. A failure saves nothing.
local function wait_for(what, holds)
  assert(vim.wait(60000, holds, 10), "timed out waiting for " .. what)
end

local function first_line()
  return vim.api.nvim_buf_get_lines(0, 0, 1, true)[1]
end

local succeeded, failure = pcall(function()
  local config = { name = "whittle", cmd = { vim.env.WHITTLE, "lsp" } }
  local client = (vim.lsp.start or vim.lsp.start_client)(config)
  vim.lsp.buf_attach_client(0, client)

  wait_for("an error", function() return #vim.diagnostic.get(0) == 1 end)
  local unknown = vim.diagnostic.get(0)[1]
  vim.api.nvim_buf_set_text(0, unknown.lnum, unknown.col, unknown.end_lnum, unknown.end_col, { "  total" })
  wait_for("the error to go", function() return #vim.diagnostic.get(0) == 0 end)

  vim.lsp.buf.rename("sum")
  wait_for("the new name", function() return first_line() == "sum = 1" end)
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = 60000 })
  else
    vim.lsp.buf.formatting_sync(nil, 60000)
  end
  vim.cmd("write")
end)
if not succeeded then
  io.stderr:write(failure)
end
vim.cmd("quitall!")
