foreach(group IN ITEMS Protocol Diagnostics Language Neovim)
  cedc_command_test(lsp.${group} unittest tests.lsp.lsp_test.${group})
endforeach()
# A sanitizer holds on to freed memory.
cedc_command_test(lsp.Memory unittest tests.lsp.lsp_test.Memory LABEL unsanitized)
