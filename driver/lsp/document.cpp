// Applies edits to a buffer, and parses it on demand.
#include "driver/lsp/document.h"

namespace cedc::lsp {

void Document::set_text(std::string text) {
  // A byte-order mark would be dropped. This space is as long in every encoding, so positions on
  // the first line stay those of the editor.
  if (text.starts_with("\uFEFF")) text.replace(0, 3, "\u2003");
  parse_.reset();
  if (file_.valid()) sources_.remove(file_);
  file_ = sources_.add(path, std::move(text));
}

void Document::replace(uint32_t begin, uint32_t end, std::string_view text) {
  set_text(std::string(source().text()).replace(begin, end - begin, text));
}

const Document::Parse& Document::parse() const {
  if (!parse_) {
    parse_ = std::make_unique<Parse>();
    Diagnostics ignored;  // The session reports the same ones.
    parse_->module = parse_module({sources_, parse_->names, parse_->arena, ignored}, file_);
  }
  return *parse_;
}

}  // namespace cedc::lsp
