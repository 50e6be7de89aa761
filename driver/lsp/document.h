// An open buffer. It has a parse of its own, apart from the session, so that requests that need
// only syntax can be answered in the middle of a long check.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "frontend/kernel/core.h"
#include "frontend/syntax/parser.h"

namespace cedc::lsp {

class Document {
 public:
  struct Parse {
    NameTable names;
    Arena arena;
    ast::Module module;
  };
  struct Name {
    std::string text;
    core::Role role;
  };

  Document(std::string uri, std::string path) : uri(std::move(uri)), path(std::move(path)) {}

  void set_text(std::string text);
  void replace(uint32_t begin, uint32_t end, std::string_view text);

  const SourceFile& source() const { return sources_[file_]; }
  const Parse& parse() const;

  const std::string uri;
  const std::string path;
  int64_t version = 0;
  bool edited = false;               // Since it was opened.
  std::vector<Name> imported_names;  // As of the last check that finished.

 private:
  SourceManager sources_;
  FileId file_;
  mutable std::unique_ptr<Parse> parse_;
};

}  // namespace cedc::lsp
