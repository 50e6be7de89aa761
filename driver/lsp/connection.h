// The protocol's framing: messages with a Content-Length header, over two file descriptors.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cedc::lsp {

class Connection {
 public:
  Connection(int input, int output) : input_(input), output_(output) {}

  // The next body. Nothing if the input has ended or, unless `wait`, if none is complete yet. Text
  // between messages is skipped, and a header with no usable length gives an empty body.
  std::optional<std::string> receive(bool wait);
  void send(std::string_view body);
  // The client has gone.
  bool closed() const { return closed_; }

 private:
  std::optional<std::string> take_message();
  bool fill(bool wait);

  int input_;
  int output_;
  bool closed_ = false;
  std::string buffer_;
};

// JSON text with U+FFFD for each byte that is not UTF-8 and each unpaired surrogate escape. Editors
// send both when a buffer holds them, and dropping that edit would put the server out of step.
std::string repair_unicode(std::string_view json);

}  // namespace cedc::lsp
