;; Starts `cedc lsp` through Eglot for Cedille files. Paste this into init.el.
(require 'cl-lib)

(defun cedc-word-at-point (&rest _)
  "The bounds of the name, or of the backslash and letters, that is being typed."
  (save-excursion
    (let ((end (point)))
      (skip-chars-backward "[:alnum:]_'!#~-")
      (if (eq (char-before) ?\\) (backward-char) (skip-chars-forward "-" end))
      (cons (point) end))))

(defun cedc-completion-at-point ()
  "Eglot's completion. For Emacs, `-x' and `Nat\\to' would each be one symbol."
  (cl-letf (((symbol-function 'bounds-of-thing-at-point) #'cedc-word-at-point))
    (eglot-completion-at-point)))

(defun cedc-set-up-completion ()
  (if (eglot-managed-p)
      (add-hook 'completion-at-point-functions #'cedc-completion-at-point -10 t)
    (remove-hook 'completion-at-point-functions #'cedc-completion-at-point t)))

(define-derived-mode cedc-mode prog-mode "Cedille"
  (setq-local comment-start "-- ")
  (modify-syntax-entry ?\\ "_")
  (add-hook 'eglot-managed-mode-hook #'cedc-set-up-completion nil t)
  (eglot-ensure))
(add-to-list 'auto-mode-alist '("\\.ced\\'" . cedc-mode))
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(cedc-mode "cedc" "lsp")))
