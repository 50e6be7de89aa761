// cedc lsp: the message loop, the protocol's life cycle and the publishing of diagnostics.
//
// There is one thread. It handles messages in order, and checks files whenever none is waiting. The
// session calls back every few milliseconds during a check. The server then reads new messages,
// answers those that need only syntax, and cancels the check if something should go before it.
#include <unistd.h>

#include <chrono>
#include <deque>
#include <nlohmann/json.hpp>

#include "driver/commands.h"
#include "driver/lsp/connection.h"
#include "driver/lsp/methods.h"
#include "driver/workspace.h"

namespace cedc::lsp {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr auto kPollInterval = 2ms;
// How long a request may hold up an edit that came after it, and a check may hold up completion.
constexpr auto kPatience = 200ms;

enum ErrorCode : int {
  kParseError = -32700,
  kInvalidRequest = -32600,
  kMethodNotFound = -32601,
  kInvalidParams = -32602,
  kInternalError = -32603,
  kNotInitialized = -32002,
  kRequestCancelled = -32800,
  kContentModified = -32801,
  kRequestFailed = -32803,
};

struct Message {
  std::string name;
  const Method* method;
  Json id;  // Null for a notification.
  Json params;

  bool is(Method::Kind kind) const { return method != nullptr && method->kind == kind; }
  bool ends_work() const { return is(Method::kEdit) || name == "shutdown" || name == "exit"; }
};

class Server {
 public:
  explicit Server(SessionOptions options) : context_{Project(with_callbacks(std::move(options)))} {}

  // Whether the client asked to shut down before it left.
  bool run() {
    while (true) {
      receive(/*wait=*/inbox_.empty() && !stale_);
      if (!inbox_.empty()) {
        const Message message = std::move(inbox_.front());
        inbox_.pop_front();
        if (message.name == "exit") break;
        handle(message);
      } else if (connection_.closed()) {
        break;
      } else if (stale_) {
        refresh_diagnostics();
      }
    }
    return phase_ == Phase::kShutDown;
  }

 private:
  enum class Phase : uint8_t { kNew, kRunning, kShutDown };

  SessionOptions with_callbacks(SessionOptions options) {
    options.cancel = &cancel_;
    options.progress = [this](const Module&, std::string_view) { during_check(); };
    return options;
  }

  void send(Json message) {
    message["jsonrpc"] = "2.0";
    connection_.send(message.dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  void refuse(const Json& id, ErrorCode code, std::string_view why) {
    send({{"id", id}, {"error", {{"code", code}, {"message", why}}}});
  }
  void notify(const char* method, Json params) {
    send({{"method", method}, {"params", std::move(params)}});
  }
  // A notification has no reply to carry an error, so that goes to the client's log.
  void fail(const Json& id, ErrorCode code, std::string_view why) {
    if (!id.is_null()) return refuse(id, code, why);
    notify("window/logMessage", {{"type", 1}, {"message", why}});
  }

  void receive(bool wait) {
    while (std::optional<std::string> body = connection_.receive(std::exchange(wait, false))) {
      Json json = Json::parse(*body, nullptr, /*allow_exceptions=*/false);
      if (json.is_discarded()) json = Json::parse(repair_unicode(*body), nullptr, false);
      json.is_discarded() ? refuse(nullptr, kParseError, "the message is not JSON") : accept(json);
    }
  }

  void accept(Json& json) {
    if (!json.is_object()) return refuse(nullptr, kInvalidRequest, "a message must be an object");
    if (json.contains("result") || json.contains("error")) return;  // A reply to the server.
    const Json& id = json["id"];
    if (id.is_structured())
      return refuse(nullptr, kInvalidRequest, "an id is a number or a string");
    if (!json["method"].is_string())
      return refuse(id, kInvalidRequest, "the message has no method");
    const std::string name = json["method"];
    if (name != "$/cancelRequest") {
      inbox_.push_back({name, find_method(name), id, std::move(json["params"])});
    } else if (json["params"].contains("id")) {
      cancel_request(json["params"]["id"]);
    }
  }

  void cancel_request(const Json& id) {
    if (id.is_null()) return;
    if (current_ != nullptr && current_->id == id) current_is_cancelled_ = true;
    if (std::erase_if(inbox_, [&](const Message& waiting) { return waiting.id == id; }) > 0) {
      refuse(id, kRequestCancelled, "cancelled");
    }
  }

  void handle(const Message& message) {
    if (message.id.is_null()) {
      if (phase_ != Phase::kRunning) return;
      if (message.name == "initialized" && context_.watches_files) watch_files();
      if (!message.is(Method::kEdit)) return;
      call(message);
      // Editors drop the diagnostics of a buffer that they load again.
      const Document* opened =
          message.name == "textDocument/didOpen" ? document_of(context_, message.params) : nullptr;
      if (opened != nullptr) published_[opened->uri] = nullptr;
      stale_ = true;
    } else if (message.name == "initialize" && phase_ == Phase::kNew) {
      phase_ = Phase::kRunning;
      send({{"id", message.id}, {"result", initialize(context_, message.params)}});
    } else if (phase_ == Phase::kNew) {
      refuse(message.id, kNotInitialized, "the first request must be `initialize`");
    } else if (phase_ == Phase::kShutDown || message.name == "initialize") {
      refuse(message.id, kInvalidRequest, "the server has shut down or is initialized already");
    } else if (message.name == "shutdown") {
      phase_ = Phase::kShutDown;
      stale_ = false;
      send({{"id", message.id}, {"result", nullptr}});
    } else if (message.method == nullptr || message.is(Method::kEdit)) {
      refuse(message.id, kMethodNotFound, "there is no such request");
    } else {
      answer(message);
    }
  }

  void watch_files() {
    send(Json::parse(R"({"id": "watch", "method": "client/registerCapability", "params": {
      "registrations": [{"id": "files", "method": "workspace/didChangeWatchedFiles",
        "registerOptions": {"watchers": [{"globPattern": "**/*.ced"},
                                         {"globPattern": "**/.cedille/options"}]}}]}})"));
  }

  void call(const Message& message) {
    try {
      Json result = message.method->call(context_, message.params);
      if (!message.id.is_null()) send({{"id", message.id}, {"result", std::move(result)}});
    } catch (const Json::exception& error) {
      fail(message.id, kInvalidParams, error.what());
    }
  }

  void answer(const Message& request) {
    const Clock::time_point deadline = Clock::now() + kPatience;
    const auto is_late = [&] { return Clock::now() > deadline; };
    Document* document = document_of(context_, request.params);
    if (request.is(Method::kHasty) && document != nullptr) {
      attempt(nullptr, is_late, [&] {
        const Module* module = context_.project.check(*document);
        if (module != nullptr) context_.project.collect_names(*document, *module);
      });
    }
    if (!request.is(Method::kChecked)) return call(request);

    current_ = &request;
    current_is_cancelled_ = false;
    const auto should_stop = [&] {
      return current_is_cancelled_ || (is_late() && std::ranges::any_of(inbox_, [](auto& waiting) {
                                         return waiting.is(Method::kEdit);
                                       }));
    };
    if (!attempt(request.id, should_stop, [&] { call(request); })) {
      refuse(request.id, current_is_cancelled_ ? kRequestCancelled : kContentModified, "cancelled");
    }
    current_ = nullptr;
  }

  // Runs work that uses the session. False if `should_stop` ended it.
  bool attempt(const Json& id, FunctionRef<bool()> should_stop, FunctionRef<void()> work) {
    should_stop_ = &should_stop;
    began_ = Clock::now();
    next_poll_ = began_ + kPollInterval;
    bool finished = true;
    try {
      work();
    } catch (const Cancelled&) {
      finished = false;
    } catch (const OutOfFuel&) {
      fail(id, kRequestFailed, "the result is too large to show");
    } catch (const std::exception& error) {
      context_.project.reset();
      fail(id, kInternalError, error.what());
    }
    should_stop_ = nullptr;
    cancel_ = false;
    return finished;
  }

  void during_check() {
    if (should_stop_ == nullptr || Clock::now() < next_poll_) return;
    receive(/*wait=*/false);
    const bool is_slow = Clock::now() > began_ + kPatience;
    for (auto waiting = inbox_.begin(); waiting != inbox_.end() && !waiting->ends_work();) {
      const bool is_light =
          waiting->is(Method::kSyntax) || (is_slow && waiting->is(Method::kHasty));
      if (is_light && !waiting->id.is_null()) call(*waiting);
      waiting = is_light ? inbox_.erase(waiting) : std::next(waiting);
    }
    if ((*should_stop_)()) cancel_ = true;
    next_poll_ = Clock::now() + kPollInterval;
  }

  // Checks the buffers, last edited first, and then the files on disk that import edited ones. If a
  // message cuts this short it starts over later, and finds what it had finished still loaded.
  void refresh_diagnostics() {
    Project& project = context_.project;
    const Document* checking = nullptr;
    const auto should_stop = [&] {
      return connection_.closed() || std::ranges::any_of(inbox_, [&](const Message& waiting) {
               // A request about the buffer being checked would have to wait for that anyway.
               return waiting.ends_work() || (waiting.is(Method::kChecked) &&
                                              document_of(context_, waiting.params) != checking);
             });
    };
    stale_ = !attempt(nullptr, should_stop, [&] {
      project.notice_disk_changes();
      std::vector<std::string> edited;
      for (Document& document : project.documents()) {
        checking = &document;
        const Module* module = project.check(document.path);
        if (module == nullptr) continue;
        publish(document.uri, diagnostics_of(context_, *module), document.version);
        project.collect_names(document, *module);
        if (document.edited) edited.push_back(document.path);
      }
      checking = nullptr;
      std::vector<std::string> roots;
      if (!edited.empty()) roots = project.importers(edited, /*thorough=*/false);
      for (const std::string& path : roots) project.check(path);
      for (const Document& document : project.documents()) roots.push_back(document.path);
      publish_files_on_disk(project.reached_from(std::move(roots)));
    });
  }

  // Also withdraws the diagnostics of files that no longer have any or no longer matter.
  void publish_files_on_disk(const std::vector<const Module*>& modules) {
    std::set<std::string> current;
    for (const Document& document : context_.project.documents()) current.insert(document.uri);
    for (const Module* module : modules) {
      if (module->diagnostics.empty()) continue;
      const std::string uri = context_.project.uri_of(*module);
      if (current.insert(uri).second) publish(uri, diagnostics_of(context_, *module), nullptr);
    }
    std::erase_if(published_, [&](const auto& entry) {
      if (current.contains(entry.first)) return false;
      notify(kPublish, {{"uri", entry.first}, {"diagnostics", Json::array()}});
      return true;
    });
  }

  void publish(const std::string& uri, Json diagnostics, Json version) {
    Json params = {{"uri", uri}, {"diagnostics", std::move(diagnostics)}};
    if (!version.is_null()) params["version"] = std::move(version);
    if (std::exchange(published_[uri], params) != params) notify(kPublish, std::move(params));
  }

  static constexpr const char* kPublish = "textDocument/publishDiagnostics";

  Connection connection_{STDIN_FILENO, STDOUT_FILENO};
  std::atomic<bool> cancel_ = false;
  Context context_;
  Phase phase_ = Phase::kNew;
  std::deque<Message> inbox_;
  bool stale_ = false;                     // Diagnostics are due.
  std::map<std::string, Json> published_;  // What the client has, by URI.

  const FunctionRef<bool()>* should_stop_ = nullptr;  // Set during an `attempt`.
  Clock::time_point began_;
  Clock::time_point next_poll_;
  const Message* current_ = nullptr;
  bool current_is_cancelled_ = false;
};

class Lsp final : public driver::Command {
 public:
  void declare(driver::Options& options) override {
    flags_.declare_session(options);
    options.push_back({"--stdio", "", "Changes nothing; some editors pass it", &stdio_});
  }

  // The protocol asks for status 1 if the client leaves without `shutdown`.
  driver::ExitStatus run() override {
    return Server(flags_.session_options()).run() ? driver::kSuccess : driver::kProgramFault;
  }

 private:
  driver::CheckFlags flags_;
  bool stdio_ = false;
};

}  // namespace
}  // namespace cedc::lsp

std::unique_ptr<cedc::driver::Command> cedc::driver::make_lsp() {
  return std::make_unique<lsp::Lsp>();
}
