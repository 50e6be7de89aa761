// Lays a diagnostic out for a terminal: the heading, the quoted lines with their markers, the notes
// and the fixes.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "frontend/syntax/render.h"
#include "frontend/syntax/unicode.h"

namespace cedc {
namespace {

// A quoted line shows about this many characters, with at most kLead of them before the marker.
constexpr uint32_t kWindow = 120;
constexpr uint32_t kLead = 60;
// A message or a line of a note is cut in the middle beyond this many bytes.
constexpr size_t kLongestLine = 2000;
constexpr std::string_view kTab = "    ";

constexpr std::string_view kBold = "1";
constexpr std::string_view kRed = "1;31";
constexpr std::string_view kYellow = "1;33";
constexpr std::string_view kBlue = "1;34";
constexpr std::string_view kGreen = "1;32";

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

// The offsets `count` code points before and after `at`. Neither looks further than that, so the
// length of a line does not matter.
size_t step_back(std::string_view line, size_t at, uint32_t count) {
  for (; at > 0 && count > 0; --count) {
    const size_t floor = at > 4 ? at - 4 : 0;
    for (--at; at > floor && continues_character(line[at]);) --at;
  }
  return at;
}

size_t step_forward(std::string_view line, size_t at, uint32_t count) {
  for (; at < line.size() && count > 0; --count) at += unicode::decode(line.substr(at)).length;
  return at;
}

// One line of text, safe for a terminal.
std::string printable(std::string_view text) {
  std::string shown;
  for (const char byte : text) {
    if (byte == '\t') {
      shown += kTab;
    } else if (byte == '\n') {
      shown += "<U+000A>";
    } else {
      shown += byte;
    }
  }
  return unicode::escape_unprintable(shown);
}

std::string abridged(std::string_view text) {
  if (text.size() <= kLongestLine) return printable(text);
  return printable(text.substr(0, step_back(text, kLongestLine / 2, 1))) + " … " +
         printable(text.substr(step_back(text, text.size() - kLongestLine / 4, 1)));
}

size_t cells(std::string_view shown) {
  size_t width = 0;
  while (!shown.empty()) {
    const auto [point, length] = unicode::decode(shown);
    width += unicode::cell_width(point);
    shown.remove_prefix(length);
  }
  return width;
}

// A line as shown, split around the marked part.
struct Excerpt {
  std::string before;
  std::string marked;
  std::string after;
};

Excerpt excerpt(const SourceFile& source, Span span) {
  const uint32_t number = source.line_of(span.begin);
  const std::string_view line = source.line_text(number);
  const size_t begin = std::min<size_t>(span.begin - source.line_start(number), line.size());
  const bool fits = step_forward(line, 0, kWindow) == line.size();
  const size_t left = fits ? 0 : step_back(line, begin, kLead);
  const size_t right = step_forward(line, left, kWindow);
  const size_t end =
      std::clamp<size_t>(span.end - source.line_start(number), begin, std::max(begin, right));
  return {
      (left > 0 ? "…" : "") + printable(line.substr(left, begin - left)),
      printable(line.substr(begin, end - begin)),
      printable(line.substr(end, std::max(right, end) - end)) + (right < line.size() ? "…" : "")};
}

class Layout {
 public:
  Layout(const SourceManager& sources, const Diagnostic& diagnostic, bool colour)
      : sources_(sources),
        diagnostic_(diagnostic),
        colour_(colour),
        accent_(diagnostic.severity == Severity::kError ? kRed : kYellow) {}

  std::string render() {
    const std::vector<Marker> all = markers();
    for (const Marker& marker : all) {
      gutter_ = std::max(gutter_, std::to_string(line_of(marker.span)).size());
    }
    heading();
    for (const Marker& marker : all) quote(marker);
    for (const Note& note : diagnostic_.notes) footnote(note.heading, note.text);
    for (const Fix& fix : diagnostic_.fixes) suggest(fix);
    return std::move(out_);
  }

 private:
  struct Marker {
    Span span;
    std::string_view text;
    bool primary;
  };

  // Those in the diagnostic's own file come first, and each file's are in reading order.
  std::vector<Marker> markers() const {
    std::vector<Marker> all;
    if (diagnostic_.span.valid()) all.push_back({diagnostic_.span, diagnostic_.marker_text, true});
    for (const Label& label : diagnostic_.labels) all.push_back({label.span, label.message, false});
    std::ranges::sort(all, {}, [&](const Marker& marker) {
      return std::tuple(marker.span.file != diagnostic_.span.file, marker.span.file,
                        line_of(marker.span), !marker.primary, marker.span.begin);
    });
    return all;
  }

  uint32_t line_of(Span span) const { return sources_[span.file].line_of(span.begin); }

  std::string paint(std::string_view style, std::string_view text) const {
    return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
  }

  std::string place(Span span) const {
    const LineColumn at = sources_.locate(span);
    return fmt::format("{}:{}:{}", printable(sources_[span.file].path()), at.line, at.column);
  }

  void row(std::string_view number, std::string_view bar, std::string_view text) {
    out_ += paint(kBlue, fmt::format(" {:>{}} {}", number, gutter_, bar));
    if (!text.empty()) (out_ += ' ') += text;
    out_ += '\n';
  }

  void heading() {
    const bool is_error = diagnostic_.severity == Severity::kError;
    out_ = fmt::format(
        "{} {} {} [{}]\n",
        paint(kBold, (diagnostic_.span.valid() ? place(diagnostic_.span) : "cedc") + ":"),
        paint(accent_, is_error ? "error:" : "warning:"),
        paint(kBold, abridged(diagnostic_.message)), diagnostic_.code.id);
    shown_file_ = diagnostic_.span.file;
  }

  void underline(const Excerpt& line, char stroke, std::string_view style, std::string_view text) {
    std::string marker(std::max<size_t>(cells(line.marked), 1), stroke);
    if (!text.empty()) (marker += ' ') += abridged(text);
    row("", "|", std::string(cells(line.before), ' ') + paint(style, marker));
  }

  void quote(const Marker& marker) {
    const uint32_t number = line_of(marker.span);
    if (marker.span.file != shown_file_) {
      row("", "-->", place(marker.span));
      shown_file_ = marker.span.file;
      shown_line_ = 0;
    } else if (shown_line_ != 0 && number > shown_line_ + 1) {
      row("", ":", "");
    }
    const Excerpt line = excerpt(sources_[marker.span.file], marker.span);
    std::string text = line.before + line.marked + line.after;
    if (number != shown_line_ || text != shown_text_) row(std::to_string(number), "|", text);
    shown_line_ = number;
    shown_text_ = std::move(text);
    underline(line, marker.primary ? '^' : '-', marker.primary ? accent_ : kBlue, marker.text);
  }

  void footnote(std::string_view heading, std::string_view text) {
    size_t end = text.find('\n');
    row("", "=", paint(kBold, fmt::format("{}:", heading)) + " " + abridged(text.substr(0, end)));
    while (end != std::string_view::npos && end + 1 < text.size()) {
      text.remove_prefix(end + 1);
      end = text.find('\n');
      out_ += std::string(gutter_ + heading.size() + 6, ' ') + abridged(text.substr(0, end)) + '\n';
    }
  }

  // The title, then the line as it would read if the edit stays within one.
  void suggest(const Fix& fix) {
    footnote("help", fix.title);
    const bool is_small =
        fix.replacement.size() <= kWindow && fix.span.end - fix.span.begin <= kLead;
    if (!is_small || fix.replacement.empty() || fix.replacement.find('\n') != std::string::npos ||
        sources_.text(fix.span).find('\n') != std::string_view::npos) {
      return;
    }
    const Excerpt line = excerpt(sources_[fix.span.file], fix.span);
    row("", "|", line.before + paint(kGreen, printable(fix.replacement)) + line.after);
  }

  const SourceManager& sources_;
  const Diagnostic& diagnostic_;
  bool colour_;
  std::string_view accent_;
  size_t gutter_ = 1;
  FileId shown_file_;
  uint32_t shown_line_ = 0;
  std::string shown_text_;
  std::string out_;
};

}  // namespace

std::string render_text(const SourceManager& sources, const Diagnostic& diagnostic, bool colour) {
  return Layout(sources, diagnostic, colour).render();
}

bool wants_colour(int descriptor) {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return (no_colour == nullptr || *no_colour == '\0') && terminal != nullptr &&
         std::string_view(terminal) != "dumb" && isatty(descriptor) != 0;
}

}  // namespace cedc
