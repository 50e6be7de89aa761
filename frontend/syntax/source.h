// Source texts and places in them.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/id.h"

namespace cedc {

using FileId = Id<struct FileTag>;

// The bytes [begin, end) of a file's text. The default span is "nowhere".
struct Span {
  FileId file;
  uint32_t begin = 0;
  uint32_t end = 0;

  constexpr bool valid() const { return file.valid(); }
  // From the start of this span to the end of `last`.
  constexpr Span to(Span last) const { return {file, begin, last.end}; }
  friend constexpr bool operator==(Span, Span) = default;
};

// Both count from 1. Columns count characters as a reader sees them: a combining accent or a
// variation selector belongs to the character before it.
struct LineColumn {
  uint32_t line = 1;
  uint32_t column = 1;

  friend constexpr bool operator==(LineColumn, LineColumn) = default;
};

// The largest source file. Offsets must fit in 32 bits, even after decoding from UTF-16.
inline constexpr size_t kMaxSourceBytes = size_t{1} << 30;

class SourceFile {
 public:
  SourceFile(std::string path, std::string bytes);

  // As it is shown in diagnostics.
  const std::string& path() const { return path_; }
  // UTF-8 with LF line ends and no byte-order mark, however the file was saved. Bytes that are not
  // UTF-8 stay as they are, for the lexer to report. A NUL follows the text.
  std::string_view text() const { return text_; }

  LineColumn locate(uint32_t offset) const;
  // Lines count from 1. The text after the last line end is a line, even when empty.
  uint32_t line_of(uint32_t offset) const;
  uint32_t line_count() const { return static_cast<uint32_t>(line_starts().size()); }
  uint32_t line_start(uint32_t line) const { return line_starts()[line - 1]; }
  // Without its line end.
  std::string_view line_text(uint32_t line) const;

 private:
  const std::vector<uint32_t>& line_starts() const;

  std::string path_;
  std::string text_;
  mutable std::vector<uint32_t> line_starts_;  // Built on first use: a clean check never asks.
};

class SourceManager {
 public:
  // `bytes` is the file as saved, and `path` any label, such as "<expression>".
  FileId add(std::string path, std::string bytes);
  // Frees a file that no span will be looked up in again. Its id may be handed out anew.
  void remove(FileId file);

  // The reference stays valid until the file is removed.
  const SourceFile& operator[](FileId file) const { return *files_[file]; }
  std::string_view text(Span span) const {
    return (*this)[span.file].text().substr(span.begin, span.end - span.begin);
  }
  LineColumn locate(Span span) const { return (*this)[span.file].locate(span.begin); }

 private:
  IdVector<FileId, std::unique_ptr<SourceFile>> files_;
  std::vector<FileId> free_;
};

struct FileContents {
  std::string bytes;
  std::string error;  // Empty on success. Otherwise the cause, such as "it is a folder".
};

// Reads a whole file of at most kMaxSourceBytes.
FileContents read_source_file(const std::string& path);

}  // namespace cedc
