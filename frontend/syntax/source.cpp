// Reads source files, brings them to one encoding and one kind of line end, and finds places.
#include "frontend/syntax/source.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "frontend/syntax/unicode.h"

namespace cedc {
namespace {

using namespace std::string_view_literals;

std::string to_utf8(std::string bytes) {
  struct Mark {
    std::string_view bytes;
    bool big_endian;
  };
  // A mark is one unit long. UTF-32 comes first, because its little-endian mark extends UTF-16's.
  for (const Mark mark : {Mark{"\xFF\xFE\0\0"sv, false}, Mark{"\0\0\xFE\xFF"sv, true},
                          Mark{"\xFF\xFE"sv, false}, Mark{"\xFE\xFF"sv, true}}) {
    if (!bytes.starts_with(mark.bytes)) continue;
    bytes = unicode::from_wide(bytes, mark.bytes.size(), mark.big_endian);
    break;
  }
  // A file that went through two tools can carry two marks.
  constexpr std::string_view kMark = "\uFEFF";
  size_t start = 0;
  while (std::string_view(bytes).substr(start).starts_with(kMark)) start += kMark.size();
  bytes.erase(0, start);
  return bytes;
}

void unify_line_ends(std::string& text) {
  size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

// The size from fstat is only a first guess: pipes have none, and files can grow.
FileContents read_all(int descriptor) {
  const auto too_large = [] { return FileContents{.error = "it is larger than 1 GiB"}; };
  struct stat status{};
  if (fstat(descriptor, &status) != 0) return {.error = std::strerror(errno)};
  if (S_ISDIR(status.st_mode)) return {.error = "it is a folder"};
  if (S_ISCHR(status.st_mode) && isatty(descriptor) == 0) return {.error = "it is a device"};
  if (static_cast<size_t>(status.st_size) > kMaxSourceBytes) return too_large();

  std::string bytes(status.st_size + 1, '\0');
  size_t size = 0;
  while (const ssize_t count = read(descriptor, &bytes[size], bytes.size() - size)) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) return {.error = std::strerror(errno)};
    size += count;
    if (size > kMaxSourceBytes) return too_large();
    if (size == bytes.size()) bytes.resize(std::min(size * 2 + 4096, kMaxSourceBytes + 1));
  }
  bytes.resize(size);
  return {.bytes = std::move(bytes)};
}

}  // namespace

SourceFile::SourceFile(std::string path, std::string bytes)
    : path_(std::move(path)), text_(to_utf8(std::move(bytes))) {
  unify_line_ends(text_);
}

const std::vector<uint32_t>& SourceFile::line_starts() const {
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (size_t at = 0; (at = text_.find('\n', at)) != std::string::npos;) {
      line_starts_.push_back(++at);
    }
  }
  return line_starts_;
}

uint32_t SourceFile::line_of(uint32_t offset) const {
  return std::ranges::upper_bound(line_starts(), offset) - line_starts().begin();
}

LineColumn SourceFile::locate(uint32_t offset) const {
  const uint32_t line = line_of(offset);
  const uint32_t start = line_start(line);
  return {line, 1 + unicode::count_characters(text().substr(start, offset - start))};
}

std::string_view SourceFile::line_text(uint32_t line) const {
  const size_t end = line < line_count() ? line_start(line + 1) - 1 : text_.size();
  return text().substr(line_start(line), end - line_start(line));
}

FileId SourceManager::add(std::string path, std::string bytes) {
  auto source = std::make_unique<SourceFile>(std::move(path), std::move(bytes));
  if (free_.empty()) return files_.add(std::move(source));
  const FileId file = free_.back();
  free_.pop_back();
  files_[file] = std::move(source);
  return file;
}

void SourceManager::remove(FileId file) {
  files_[file].reset();
  free_.push_back(file);
}

FileContents read_source_file(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    return {.error = errno == ENOENT ? "there is no such file" : std::strerror(errno)};
  }
  FileContents contents = read_all(descriptor);
  close(descriptor);
  return contents;
}

}  // namespace cedc
