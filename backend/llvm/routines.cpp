// How a match sees through η. Applying data to anything gives that data back, which no well-typed
// program can observe except here: `λ x. n x` applied to a marker then evaluates to `n`. A function
// that is no η-expansion ends up applying or matching the marker, and that is stuck.
#include "backend/llvm/routines.h"

#include "backend/llvm/frame.h"
#include "runtime/bytecode.h"
#include "runtime/numbers/numbers.h"

namespace cedc::backend {
namespace {

constexpr int kDataBits = CED_TAG_IMMEDIATE | CED_TAG_CONSTRUCTOR;

Values first_of(const Values& values, size_t count) {
  return {values.begin(), values.begin() + count};
}

Value has_tag(Builder& b, Value value, int tag) {
  return b.compare(Compare::Equal, b.binary(Binary::And, value, CED_TAG_MASK), tag);
}

}  // namespace

Values info_words(Builder& b, Value code, uint64_t arity, uint64_t size) {
  static_assert(offsetof(ced_info, arity) == kWord && offsetof(ced_info, size) == kWord + 4);
  return {code, b.word(size << 32 | arity)};
}

Value Routines::routine(const std::string& name, Body body) {
  Value& function = declared_[name];
  if (function == nullptr) {
    function = b_.declare("runtime." + name);
    waiting_.emplace_back(function, std::move(body));
  }
  return function;
}

void Routines::finish() {
  for (; !waiting_.empty(); waiting_.pop_front()) {
    const Entered entered = b_.define(waiting_.front().first);
    Frame frame(b_, *this, entered.machine);
    waiting_.front().second(frame, entered.params);
  }
}

Value Routines::runtime(Machine machine) {
  return b_.load(b_.binary(Binary::And, machine.heap, -CED_WINDOW_BYTES), CED_OWNER_OFFSET);
}

Value Routines::counters(Machine machine, Value site) {
  Value window = b_.binary(Binary::And, machine.heap, -CED_WINDOW_BYTES);
  return b_.binary(
      Binary::Add, window,
      b_.offset(b_.binary(Binary::Mul, site, sizeof(ced_counters)), CED_COUNTERS_OFFSET));
}

Value Routines::fail(int status) {
  return routine("fail" + std::to_string(status), [=, this](Frame& frame, const Values&) {
    const Machine machine = frame.machine();
    b_.call_c("ced_unwind", {runtime(machine), b_.word(status), machine.heap, machine.stack});
    b_.unreachable();
  });
}

void Routines::fail_unless_ok(Value status, Value runtime, Machine machine) {
  Label failed = b_.unless(b_.any_set(status, UINT32_MAX), false);
  Label next = b_.here();
  b_.go_to(failed);
  b_.call_c("ced_unwind", {runtime, status, machine.heap, machine.stack});
  b_.unreachable();
  b_.go_to(next);
}

Value Routines::collect() {
  return routine("collect", [this](Frame& frame, const Values& params) {
    Machine machine = frame.machine();
    Value rt = runtime(machine);
    Value status = b_.call_c("ced_refill", {rt, machine.heap, machine.stack, params[0]});
    machine.heap = b_.load(rt, offsetof(ced_registers, heap));
    fail_unless_ok(status, rt, machine);
    b_.return_value(params[0], machine);
  });
}

Value Routines::is_near(Value object, Machine machine) {
  return b_.compare(Compare::Below, b_.binary(Binary::Sub, machine.heap, object), CED_NEAR_BYTES);
}

Value Routines::is_done(Value thunk) { return has_tag(b_, b_.load(thunk, 0), CED_THUNK_DONE); }

// An old thunk joins the remembered set, since its value may be young.
void Routines::update(Value thunk, Value value, Machine machine) {
  Label young = b_.label();
  Label far = b_.label();
  Label old = b_.label();
  b_.branch(is_near(thunk, machine), young, far, Odds::Likely);
  b_.go_to(far);
  // A callback may have run the same thunk meanwhile, and a collection put its value in its place.
  Label next = b_.unless(b_.any_set(thunk, CED_TAG_MASK), false);
  Label pending = b_.label();
  b_.branch(b_.any_set(b_.load(thunk, 0), CED_THUNK_DONE), next, pending, Odds::Even, Odds::Likely);
  b_.go_to(pending);
  Value rt = runtime(machine);
  Value place = b_.binary(Binary::Sub, thunk, b_.load(rt, offsetof(ced_registers, nursery)));
  Value size = b_.load(rt, offsetof(ced_registers, nursery_bytes));
  b_.branch(b_.compare(Compare::Below, place, size), young, old, Odds::Likely);
  b_.go_to(young);
  b_.store_all(thunk, {b_.word(CED_THUNK_DONE), value});
  b_.jump(next);
  b_.go_to(old);
  b_.store(thunk, kWord, value);
  b_.store(thunk, 0, b_.offset(b_.load(rt, offsetof(ced_registers, remembered)), CED_THUNK_DONE));
  b_.store(rt, offsetof(ced_registers, remembered), thunk);
  b_.jump(next);
  b_.go_to(next);
}

// For a thunk that has not been run. Goes on with its value.
Value Routines::run_thunk(Frame& frame, Value thunk, Value header) {
  frame.check_stack();
  Value info = b_.binary(Binary::And, header, ~CED_TAG_MASK);
  b_.store(thunk, 0, b_.offset(info, CED_THUNK_RUNNING));
  frame.set(0, thunk, Known::Lazy);
  Value value = frame.call(b_.load(info, offsetof(ced_info, code)), {thunk});
  update(frame.get(0), value, frame.machine());
  return value;
}

Value Routines::force() {
  return routine("force", [this](Frame& frame, const Values& params) {
    Value thunk = params[0];
    Value header = b_.load(thunk, 0);
    Label pending = b_.unless(b_.any_set(header, CED_THUNK_DONE), true, Odds::Even);
    Label constant = b_.unless(has_tag(b_, header, CED_THUNK_DONE), true, Odds::Even);
    b_.return_value(b_.load(thunk, kWord), frame.machine());
    b_.go_to(constant);
    frame.tail_call(force_constant(), {thunk});
    b_.go_to(pending);
    Value value = run_thunk(frame, thunk, header);
    b_.return_value(value, frame.machine());
  });
}

Value Routines::force_constant() {
  Value miss = routine("define_constant", [this](Frame& frame, const Values& params) {
    Value thunk = params[0];
    Value found = b_.call_c("ced_find_constant", {runtime(frame.machine()), thunk});
    Label missing = b_.unless(b_.compare(Compare::NotEqual, found, int64_t{0}), true, Odds::Even);
    b_.return_value(found, frame.machine());
    b_.go_to(missing);
    Value code = b_.load(b_.load(thunk, 0), offsetof(ced_info, code) - CED_THUNK_CONSTANT);
    Value value = frame.call(code, {thunk});
    Value rt = runtime(frame.machine());
    fail_unless_ok(b_.call_c("ced_define_constant", {rt, thunk, value}), rt, frame.machine());
    b_.return_value(value, frame.machine());
  });
  return routine("force_constant", [=, this](Frame& frame, const Values& params) {
    Value thunk = params[0];
    Value entry = b_.binary(Binary::Add, runtime(frame.machine()),
                            b_.binary(Binary::Mul, b_.load(thunk, kWord), sizeof(ced_constant)));
    constexpr size_t kCache = offsetof(ced_registers, constant_cache);
    Value key = b_.load(entry, kCache + offsetof(ced_constant, thunk));
    Label missing = b_.unless(b_.compare(Compare::Equal, key, thunk), true);
    b_.return_value(b_.load(entry, kCache + offsetof(ced_constant, value)), frame.machine());
    b_.go_to(missing);
    frame.tail_call(miss, {thunk});
  });
}

Value Routines::reform() {
  return routine("reform", [this](Frame& frame, const Values& params) {
    Value value = params[0];
    Label evaluated = b_.unless(b_.any_set(value, CED_TAG_MASK), false);
    frame.tail_call(force(), {value});
    b_.go_to(evaluated);
    Label data = b_.unless(b_.any_set(value, kDataBits), false, Odds::Even);
    Value marker = b_.data({b_.data(info_words(b_, fail(CED_STUCK), 1, 0))});
    frame.poll();  // A function that is no η-expansion can give itself back for ever.
    frame.tail_call(apply(1), {value, b_.offset(marker, CED_TAG_CLOSURE)});
    b_.go_to(data);
    frame.fail_at(b_.unless(b_.any_set(value, CED_TAG_IMMEDIATE), false), CED_STUCK);
    frame.fail_at(b_.unless(b_.any_set(b_.load(value, -CED_TAG_CONSTRUCTOR), CED_KIND_LARGE), true),
                  CED_STUCK);
    frame.tail_call(compute(), {value, immediate(b_, 0), immediate(b_, CED_UNFOLD)});
  });
}

Value Routines::force_data() {
  Value other = routine("force_other", [this](Frame& frame, const Values& params) {
    Value next = frame.call(reform(), {params[0]});
    frame.tail_call(force_data(), {next});
  });
  // A thunk is run right here, since each level of calls in a deep chain is a return mispredicted.
  return routine("force_data", [=, this](Frame& frame, const Values& params) {
    const auto finish = [&](Value value) {
      Label done = b_.unless(b_.any_set(value, CED_TAG_IMMEDIATE), false, Odds::Usual);
      Label rest = b_.unless(b_.any_set(value, CED_TAG_CONSTRUCTOR), true);
      b_.branch(b_.any_set(b_.load(value, -CED_TAG_CONSTRUCTOR), CED_KIND_LARGE), rest, done,
                Odds::Even, Odds::Likely);
      b_.go_to(done);
      b_.return_value(value, frame.machine());
      b_.go_to(rest);
      frame.tail_call(other, {value});
    };
    Value thunk = params[0];
    Label evaluated = b_.unless(b_.any_set(thunk, CED_TAG_MASK), false, Odds::Usual);
    Value header = b_.load(thunk, 0);
    Label pending = b_.unless(b_.any_set(header, CED_THUNK_DONE), true, Odds::Even);
    Label constant = b_.unless(has_tag(b_, header, CED_THUNK_DONE), true, Odds::Usual);
    finish(b_.load(thunk, kWord));
    b_.go_to(constant);
    frame.tail_call(other, {thunk});
    b_.go_to(evaluated);
    finish(thunk);
    b_.go_to(pending);
    finish(run_thunk(frame, thunk, header));
  });
}

Value Routines::force_number() {
  return routine("force_number", [this](Frame& frame, const Values& params) {
    frame.tail_call(compute(), {params[0], immediate(b_, 0), immediate(b_, CED_SETTLE)});
  });
}

// C cannot call compiled code, so ced_compute returns whenever it needs a word evaluated.
Value Routines::compute() {
  Value step = routine("compute_step", [this](Frame& frame, const Values&) {
    Machine machine = frame.machine();
    Value rt = runtime(machine);
    Value state = b_.offset(machine.stack, -static_cast<int64_t>(sizeof(ced_computation)));
    Value outcome =
        b_.binary(Binary::And, b_.call_c("ced_compute", {rt, machine.heap, state}), UINT32_MAX);
    machine.heap = b_.load(rt, offsetof(ced_registers, heap));
    Label fails =
        b_.unless(b_.compare(Compare::Below, b_.offset(outcome, -1), CED_NEEDS_WORD - 1), false);
    b_.return_value(outcome, machine);
    b_.go_to(fails);
    b_.call_c("ced_unwind", {rt, outcome, machine.heap, machine.stack});
    b_.unreachable();
  });
  Value resume = routine("compute_more", [=, this](Frame& frame, const Values&) {
    const Returned stepped = b_.call(step, frame.machine(), {});
    Value state = b_.offset(stepped.machine.stack, -static_cast<int64_t>(sizeof(ced_computation)));
    Label waits =
        b_.unless(b_.compare(Compare::Equal, stepped.value, b_.word(CED_OK)), true, Odds::Even);
    b_.return_value(b_.load(state, 0), {stepped.machine.heap, state});
    b_.go_to(waits);
    Value place = b_.binary(Binary::Add, state, b_.offset(stepped.value, -CED_NEEDS_WORD));
    Value word = b_.load(place, 0);
    b_.store(place, 0, immediate(b_, 0));
    const Returned reformed = b_.call(reform(), stepped.machine, {word});
    b_.store(place, 0, reformed.value);
    b_.tail_call(declared_.at("compute_more"), reformed.machine, {});
  });
  return routine("compute", [=, this](Frame& frame, const Values& params) {
    frame.check_stack();
    const Values state = {params[0],        immediate(b_, 0), params[1],
                          immediate(b_, 0), params[2],        b_.word(CED_FRAME_MARK)};
    static_assert(sizeof(ced_computation) == 6 * kWord, "the members above, in order");
    b_.store_all(frame.machine().stack, state);
    b_.tail_call(resume,
                 {frame.machine().heap, b_.offset(frame.machine().stack, sizeof(ced_computation))},
                 {});
  });
}

Value Routines::poll() {
  Value& function = declared_["poll"];
  if (function == nullptr) {
    function = b_.declare_unobtrusive("runtime.poll");
    waiting_.emplace_back(function, [this](Frame&, const Values& params) {
      const Machine machine = {params[0], params[1]};
      Value rt = runtime(machine);
      fail_unless_ok(b_.call_c("ced_poll", {rt, machine.heap, machine.stack}), rt, machine);
      b_.return_c(nullptr);
    });
  }
  return function;
}

// Apart from `guess`, since a function that calls C has a frame pointer, which an abandoned guess
// loses.
Value Routines::review() {
  return routine("review", [this](Frame& frame, const Values& params) {
    Machine machine = frame.machine();
    Value rt = runtime(machine);
    Value status = b_.call_c("ced_review", {rt, machine.heap, machine.stack, params[0]});
    machine.heap = b_.load(rt, offsetof(ced_registers, heap));
    fail_unless_ok(status, rt, machine);
    b_.return_value(params[0], machine);
  });
}

Value Routines::guess() {
  return routine("guess", [this](Frame& frame, const Values& params) {
    constexpr size_t kPermits = offsetof(ced_counters, permits);
    Value site = params[1];
    const auto run = [&](Frame own) {
      Value value = own.call(force(), {own.get(0)}, {}, site);
      b_.return_value(
          b_.select(b_.compare(Compare::Equal, value, b_.word(CED_ABANDONED)), own.get(0), value),
          own.machine());
    };
    frame.set(0, params[0], Known::Lazy);
    Label spent = frame.count_down(site, kPermits);
    run(frame);
    b_.go_to(spent);
    Label rested = frame.count_down(site, offsetof(ced_counters, rest));
    b_.return_value(params[0], frame.machine());
    b_.go_to(rested);
    frame.call(review(), {site});
    Label declined = frame.count_down(site, kPermits);
    run(frame);
    b_.go_to(declined);
    b_.return_value(frame.get(0), frame.machine());
  });
}

// The infos of a closure that holds a function and `held` arguments, by the number still to come.
Value Routines::partial_infos(size_t held) {
  Value code = routine("partial" + std::to_string(held), [=, this](Frame& frame, const Values& in) {
    Values arguments;
    for (size_t i = 0; i <= held; ++i) {
      arguments.push_back(b_.load(in[0], (i + 1) * kWord - CED_TAG_CLOSURE));
    }
    arguments.insert(arguments.end(), in.begin() + 1, in.end() - held);
    frame.tail_call(b_.load(b_.load(arguments[0], -CED_TAG_CLOSURE), offsetof(ced_info, code)),
                    arguments);
  });
  Values words;
  for (size_t arity = 1; held + arity <= CED_REGISTER_ARGUMENTS; ++arity) {
    for (Value word : info_words(b_, code, arity, held + 1)) words.push_back(word);
  }
  return b_.data(words);
}

void Routines::apply_closure(Frame& frame, const Values& params, size_t arguments) {
  Value info = b_.load(params[0], -CED_TAG_CLOSURE);
  Value code = b_.load(info, offsetof(ced_info, code));
  Value arity = b_.load(info, offsetof(ced_info, arity), 32);
  std::vector<std::pair<int64_t, Label>> cases;
  for (size_t taken = 1; taken <= arguments; ++taken) cases.emplace_back(taken, b_.label());
  Label unsaturated = b_.label();
  b_.dispatch(arity, cases, unsaturated);
  for (size_t taken = 1; taken <= arguments; ++taken) {
    b_.go_to(cases[taken - 1].second);
    Frame own = frame;
    if (taken == arguments) {
      own.tail_call(code, first_of(params, taken + 1));
      continue;
    }
    for (size_t i = taken + 1; i <= arguments; ++i) own.set(i, params[i], Known::Lazy);
    Values rest = {own.call(code, first_of(params, taken + 1))};
    for (size_t i = taken + 1; i <= arguments; ++i) rest.push_back(own.get(i));
    own.tail_call(code_for(rest[0], arguments - taken), rest);
  }
  b_.go_to(unsaturated);
  if (arguments == CED_REGISTER_ARGUMENTS) return b_.unreachable();
  Value place = b_.binary(Binary::Mul, b_.offset(arity, -1 - arguments), sizeof(ced_info));
  for (size_t i = 0; i <= arguments; ++i) frame.set(i, params[i], Known::Lazy);
  frame.reserve(arguments + 2);
  Values held;
  for (size_t i = 0; i <= arguments; ++i) held.push_back(frame.get(i));
  Value header = b_.binary(Binary::Add, partial_infos(arguments), place);
  Value closure = frame.allocate(header, held, CED_TAG_CLOSURE);
  b_.return_value(closure, frame.machine());
}

Value Routines::apply(size_t arguments) {
  return routine("apply" + std::to_string(arguments), [=, this](Frame& frame, const Values& in) {
    Label other = b_.unless(has_tag(b_, in[0], CED_TAG_CLOSURE), true, Odds::Even);
    Frame own = frame;
    apply_closure(own, in, arguments);
    b_.go_to(other);
    Label data = b_.unless(has_tag(b_, in[0], CED_TAG_THUNK), true);
    const Machine untouched = frame.machine();
    for (size_t i = 1; i <= arguments; ++i) frame.set(i, in[i], Known::Lazy);
    Values again = {frame.call(force(), {in[0]})};
    for (size_t i = 1; i <= arguments; ++i) again.push_back(frame.get(i));
    frame.tail_call(code_for(again[0], arguments), again);
    b_.go_to(data);
    b_.return_value(in[0], untouched);
  });
}

Value Routines::code_for(Value function, size_t arguments) {
  Label no_closure = b_.unless(has_tag(b_, function, CED_TAG_CLOSURE), true);
  Value info = b_.load(function, -CED_TAG_CLOSURE);
  Value arity = b_.load(info, offsetof(ced_info, arity), 32);
  Label other_arity = b_.unless(b_.compare(Compare::Equal, arity, arguments), true);
  const std::pair<Label, Value> sources[] = {{b_.here(), b_.load(info, offsetof(ced_info, code))},
                                             {no_closure, apply(arguments)},
                                             {other_arity, apply(arguments)}};
  Label next = b_.label();
  b_.go_to(next);
  Value code = b_.phi();
  for (const auto& [from, value] : sources) {
    b_.add_incoming(code, value, from);
    b_.go_to(from);
    b_.jump(next);
  }
  b_.go_to(next);
  return code;
}

Value Routines::entry(std::string_view name, Value function, size_t first, size_t count) {
  Value entry = b_.declare_entry(std::string(name) + ".from_c");
  const Values params = b_.define(entry).params;
  Value rt = params[0];
  Frame frame(
      b_, *this,
      {b_.load(rt, offsetof(ced_registers, heap)), b_.load(rt, offsetof(ced_registers, stack))});
  Values arguments(first);
  for (size_t i = 0; i < count; ++i) arguments.push_back(b_.load(params[1], i * kWord));
  frame.assume_stack();
  b_.store(params[1], 0, frame.call(function, arguments));
  b_.store(rt, offsetof(ced_registers, heap), frame.machine().heap);
  b_.return_c(b_.word(CED_OK));
  return entry;
}

Value Routines::interpreter() {
  return routine("interpreter", [this](Frame& frame, const Values& params) {
    static_assert(offsetof(ced_activation, words) == 0);
    Value self = b_.native_array(sizeof(ced_activation) / kWord);
    Value rt = runtime(frame.machine());
    b_.store_all(self, params);
    b_.store(self, offsetof(ced_activation, heap), frame.machine().heap);
    b_.store(self, offsetof(ced_activation, stack), frame.machine().stack);
    b_.store(self, offsetof(ced_activation, function), b_.word(0));
    Label resume = b_.label();
    b_.jump(resume);
    b_.go_to(resume);
    Value status = b_.call_c("ced_interpret", {rt, self});
    const Machine machine = {b_.load(self, offsetof(ced_activation, heap)),
                             b_.load(self, offsetof(ced_activation, stack))};
    fail_unless_ok(status, rt, machine);
    Values words;
    for (size_t i = 0; i < params.size(); ++i) words.push_back(b_.load(self, i * kWord));
    Value callee = b_.load(self, offsetof(ced_activation, callee));
    const std::pair<int64_t, Label> cases[] = {{CED_REQUEST_RETURN, b_.label()},
                                               {CED_REQUEST_TAIL_CALL, b_.label()}};
    Label call = b_.label();
    b_.dispatch(b_.load(self, offsetof(ced_activation, request)), cases, call);
    b_.go_to(cases[0].second);
    b_.return_value(words[0], machine);
    b_.go_to(cases[1].second);
    b_.tail_call(callee, machine, words);
    b_.go_to(call);
    const Returned returned = b_.call(callee, machine, words);
    b_.store(self, 0, returned.value);
    b_.store(self, offsetof(ced_activation, heap), returned.machine.heap);
    b_.jump(resume);
  });
}

Value Routines::suspension_info() {
  Value code = routine("suspension", [this](Frame& frame, const Values& params) {
    Machine machine = frame.machine();
    Value rt = runtime(machine);
    // The producer's address goes in, and its result comes out, just above the value stack.
    b_.store(machine.stack, 0, b_.load(params[0], kWord));
    Value status = b_.call_c("ced_produce", {rt, machine.heap, machine.stack});
    machine.heap = b_.load(rt, offsetof(ced_registers, heap));
    fail_unless_ok(status, rt, machine);
    b_.return_value(b_.load(machine.stack, 0), machine);
  });
  return b_.data(info_words(b_, code, 0, 1));
}

Value Routines::abandoned_info() { return b_.data(info_words(b_, fail(CED_STUCK), 0, 1)); }

}  // namespace cedc::backend
