// Switches stacks with ucontext. A second thread would do too, but it would make malloc take locks
// and reserve a heap of its own, and would complicate signals and fork.
#include "support/stack.h"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "support/pages.h"

// AddressSanitizer must be told of each switch. Without it these are null.
extern "C" {
[[gnu::weak, gnu::visibility("default")]] void __sanitizer_start_switch_fiber(void**, const void*,
                                                                              size_t);
[[gnu::weak, gnu::visibility("default")]] void __sanitizer_finish_switch_fiber(void*, const void**,
                                                                               size_t*);
}

namespace cedc {

constinit thread_local uintptr_t detail::stack_floor = UINTPTR_MAX;

namespace {

constexpr size_t kGuardBytes = size_t{64} << 10;
constexpr size_t kSmallestStack = size_t{1} << 20;

struct Job {
  FunctionRef<void()> work;
  std::exception_ptr failure;
};

thread_local Job* running = nullptr;

void start_switch(void** saved, const void* bottom, size_t size) {
  if (__sanitizer_start_switch_fiber != nullptr)
    __sanitizer_start_switch_fiber(saved, bottom, size);
}

void finish_switch(void* saved, const void** bottom, size_t* size) {
  if (__sanitizer_finish_switch_fiber != nullptr) {
    __sanitizer_finish_switch_fiber(saved, bottom, size);
  }
}

void run_job() {
  const void* home = nullptr;
  size_t home_size = 0;
  finish_switch(nullptr, &home, &home_size);
  try {
    running->work();
  } catch (...) {
    running->failure = std::current_exception();
  }
  start_switch(nullptr, home, home_size);
}

// swapcontext would do, but AddressSanitizer prints a warning whenever it is called.
[[gnu::noinline]] void switch_context(ucontext_t& from, const ucontext_t& to) {
  volatile bool returned = false;
  getcontext(&from);
  if (returned) return;
  returned = true;
  setcontext(&to);
}

[[gnu::noinline]] void prepare_context(ucontext_t& context, stack_t stack, ucontext_t& next) {
  getcontext(&context);
  context.uc_stack = stack;
  context.uc_link = &next;
  makecontext(&context, run_job, 0);
}

// Maps as much of `bytes` as the system allows, and leaves the size in `bytes`.
void* map_stack(size_t& bytes) {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0) bytes = std::min<size_t>(bytes, limit.rlim_cur / 4);
  for (; bytes >= kSmallestStack; bytes /= 2) {
    bytes -= bytes % kGuardBytes;
    void* stack = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (stack == MAP_FAILED) continue;
    mprotect(stack, kGuardBytes, PROT_NONE);
    // Not the top, which is all that most runs touch.
    if (bytes > kHugePage) prefer_huge_pages(stack, bytes - kHugePage);
    return stack;
  }
  return nullptr;
}

// The floor of the stack that the thread was born with, or 0 if the system will not say.
uintptr_t native_floor() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
  void* floor = nullptr;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &floor, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<uintptr_t>(floor);
}

}  // namespace

void run_on_big_stack(FunctionRef<void()> work, size_t bytes) {
  void* stack = running == nullptr ? map_stack(bytes) : nullptr;
  if (stack == nullptr) return work();

  ucontext_t caller;
  ucontext_t callee;
  prepare_context(callee, {.ss_sp = stack, .ss_flags = 0, .ss_size = bytes}, caller);

  Job job{work, nullptr};
  running = &job;
  const uintptr_t outer_floor =
      std::exchange(detail::stack_floor, reinterpret_cast<uintptr_t>(stack) + kGuardBytes);
  void* sanitizer_state = nullptr;
  start_switch(&sanitizer_state, stack, bytes);
  switch_context(caller, callee);
  finish_switch(sanitizer_state, nullptr, nullptr);
  detail::stack_floor = outer_floor;
  running = nullptr;
  munmap(stack, bytes);
  if (job.failure) std::rethrow_exception(job.failure);
}

size_t stack_left() {
  if (detail::stack_floor == UINTPTR_MAX) detail::stack_floor = native_floor();
  const auto here = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  return here > detail::stack_floor ? here - detail::stack_floor : 0;
}

}  // namespace cedc
