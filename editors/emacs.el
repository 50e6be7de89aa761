;; Starts `cedc lsp` through Eglot for Cedille files. Paste this into init.el.
(define-derived-mode cedc-mode prog-mode "Cedille"
  (setq-local comment-start "-- ")
  (modify-syntax-entry ?\\ "_")
  (eglot-ensure))
(add-to-list 'auto-mode-alist '("\\.ced\\'" . cedc-mode))
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(cedc-mode "cedc" "lsp")))
