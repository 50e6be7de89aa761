// The cedc-verify command. It checks on a thread with a large stack, since the rules recurse.
#include <pthread.h>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <new>
#include <optional>
#include <span>

#include "verify/verify.h"

namespace cedc::verify {
namespace {

enum Status : int { kAccepted = 0, kRefused = 1, kWrongCall = 2, kGaveUp = 3 };

constexpr const char* kUsage =
    "Usage: cedc-verify [--fuel STEPS] [--max-memory BYTES] FILE\n"
    "Checks what `cedc expand` prints, independently of cedc. With `-` it reads standard input.\n"
    "Exit status: 0 accepted, 1 refused, 2 a wrong call or an unreadable file, 3 out of fuel.\n";

struct Job {
  const char* path = nullptr;
  std::string text;
  Limits limits;
  Verdict verdict{Verdict::kOutOfFuel, 1, 1, "", "there is no room for a stack"};
};

// A positive number, which may end in K, M or G.
std::optional<uint64_t> amount(std::string_view word) {
  const size_t unit = word.empty() ? 0 : std::string_view("KMG").find(word.back()) + 1;
  if (unit != 0) word.remove_suffix(1);
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size() || value == 0) return std::nullopt;
  return value > UINT64_MAX >> 10 * unit ? UINT64_MAX : value << 10 * unit;
}

bool read_arguments(std::span<char*> words, Job& job) {
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string_view word = words[i];
    if (word == "--fuel" || word == "--max-memory") {
      const std::optional<uint64_t> value = ++i < words.size() ? amount(words[i]) : std::nullopt;
      if (!value) return false;
      (word == "--fuel" ? job.limits.steps : job.limits.memory_bytes) = *value;
    } else if (job.path == nullptr && (word == "-" || !word.starts_with('-'))) {
      job.path = words[i];
    } else {
      return false;
    }
  }
  return job.path != nullptr;
}

bool read_text(Job& job) {
  std::FILE* file = std::strcmp(job.path, "-") == 0 ? stdin : std::fopen(job.path, "rb");
  if (file == nullptr) return false;
  char buffer[1 << 16];
  while (const size_t count = std::fread(buffer, 1, sizeof buffer, file)) {
    if (job.text.size() > job.limits.memory_bytes / 2) throw std::bad_alloc();
    job.text.append(buffer, count);
  }
  return std::ferror(file) == 0 && std::fclose(file) == 0;
}

void check_on_large_stack(Job& job) {
  const auto work = [](void* argument) -> void* {
    Job& own = *static_cast<Job*>(argument);
    own.verdict = check(own.text, own.limits);
    return nullptr;
  };
  constexpr size_t kReserve = size_t{1} << 20;
  for (size_t bytes = size_t{1} << 30; bytes > kReserve; bytes /= 4) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, bytes);
    job.limits.stack_bytes = bytes - kReserve;
    pthread_t thread{};
    const bool started = pthread_create(&thread, &attributes, work, &job) == 0;
    pthread_attr_destroy(&attributes);
    if (started && pthread_join(thread, nullptr) == 0) return;
  }
}

Status run(std::span<char*> words) {
  if (words.size() == 1 && std::strcmp(words[0], "--help") == 0) {
    return std::fputs(kUsage, stdout) >= 0 ? kAccepted : kWrongCall;
  }
  Job job;
  if (!read_arguments(words, job)) {
    std::fputs(kUsage, stderr);
    return kWrongCall;
  }
  if (!read_text(job)) {
    std::fprintf(stderr, "cedc-verify: error: cannot read %s: %s\n", job.path,
                 std::strerror(errno));
    return kWrongCall;
  }
  check_on_large_stack(job);
  const Verdict& verdict = job.verdict;
  if (verdict.outcome == Verdict::kAccepted) return kAccepted;
  const std::string place = verdict.command.empty() ? "" : "in `" + verdict.command + "`: ";
  std::fprintf(stderr, "%s:%zu:%zu: error: %s%s\n", job.path, verdict.line, verdict.column,
               place.c_str(), verdict.reason.c_str());
  return verdict.outcome == Verdict::kRefused ? kRefused : kGaveUp;
}

}  // namespace
}  // namespace cedc::verify

int main(int argc, char** argv) {
  try {
    return cedc::verify::run({argv + (argc > 0 ? 1 : 0), argv + argc});
  } catch (const std::bad_alloc&) {
    std::fputs("cedc-verify: error: out of memory\n", stderr);
    return cedc::verify::kGaveUp;
  }
}
