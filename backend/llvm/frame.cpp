// The protocol with the collector. At a call, every word from the frame's base up to its mark is a
// live value or an immediate, so that nothing dead is kept and nothing stale is followed.
#include "backend/llvm/frame.h"

#include <algorithm>

#include "backend/llvm/routines.h"

namespace cedc::backend {
namespace {

// More than the machine has registers for. The bound keeps the code at each call of constant size.
constexpr size_t kMostLoaded = 16;

}  // namespace

Value Frame::get(Reg reg) {
  Binding& binding = bindings_.at(reg);
  if (binding.value == nullptr) {
    binding.value = builder_->load(machine_.stack, binding.slot * kWord);
    loaded_.insert(reg);
  }
  return binding.value;
}

void Frame::learn(Reg reg, Known known) {
  Known& so_far = bindings_.at(reg).known;
  so_far = std::max(so_far, known);
}

void Frame::set(Reg reg, Value value, Known known) {
  drop(reg);
  bindings_[reg] = {value, flow::kNone, known};
  if (!Builder::is_constant(value)) loaded_.insert(reg);
}

void Frame::free_slot(Binding& binding) {
  if (binding.slot == flow::kNone) return;
  holes_[std::exchange(binding.slot, flow::kNone)] = binding.known == Known::Immediate;
  while (slot_count_ > 0 && holes_.erase(slot_count_ - 1) > 0) --slot_count_;
}

void Frame::drop(Reg reg) {
  const auto found = bindings_.find(reg);
  if (found == bindings_.end()) return;
  free_slot(found->second);
  bindings_.erase(found);
  loaded_.erase(reg);
}

void Frame::keep_only(const std::vector<Reg>& sorted) {
  for (auto next = bindings_.begin(); next != bindings_.end();) {
    const Reg reg = (next++)->first;
    if (!std::ranges::binary_search(sorted, reg)) drop(reg);
  }
}

void Frame::spill(Reg reg) {
  Binding& binding = bindings_.at(reg);
  if (binding.slot != flow::kNone) return;
  binding.slot = holes_.empty() ? slot_count_++ : holes_.extract(holes_.begin()).key();
  builder_->store(machine_.stack, binding.slot * kWord, binding.value);
}

void Frame::unload(Reg reg) {
  spill(reg);
  bindings_.at(reg).value = nullptr;
  loaded_.erase(reg);
}

void Frame::clear_holes() const {
  for (const auto& [slot, is_harmless] : holes_) {
    if (!is_harmless) builder_->store(machine_.stack, slot * kWord, immediate(*builder_, 0));
  }
}

void Frame::settle_holes() {
  clear_holes();
  for (auto& hole : holes_) hole.second = true;
}

// The machine for a callee, above a frame of this many slots.
Machine Frame::seal(size_t slots, Value site) const {
  if (slots == 0 && site == nullptr) return machine_;
  Builder& b = *builder_;
  Value mark =
      site == nullptr
          ? b.word(CED_FRAME_MARK)
          : b.binary(Binary::Add, b.native_stack(),
                     b.offset(b.binary(Binary::ShiftLeft, site, CED_SITE_SHIFT), CED_GUESS_TAG));
  b.store(machine_.stack, slots * kWord, mark);
  return {machine_.heap, builder_->offset(machine_.stack, (slots + 1) * kWord)};
}

Values Frame::pass_surplus(Value stack, const Values& arguments) const {
  const size_t in_registers = std::min<size_t>(arguments.size(), CED_REGISTER_ARGUMENTS + 1);
  for (size_t i = in_registers; i < arguments.size(); ++i) {
    builder_->store(stack, (i - in_registers) * kWord, arguments[i]);
  }
  return {arguments.begin(), arguments.begin() + in_registers};
}

void Frame::fail_at(Label label, int status) {
  Label next = builder_->here();
  builder_->go_to(label);
  builder_->tail_call(routines_->fail(status), machine_, {});
  builder_->go_to(next);
}

// The two stacks grow toward each other, so one comparison serves for both.
void Frame::check_stack(size_t extra_bytes) {
  if (std::exchange(stack_checked_, true)) return;
  Value limit = builder_->offset(machine_.stack, CED_STACK_MARGIN + extra_bytes);
  Value is_full = builder_->compare(Compare::Below, builder_->native_stack(), limit);
  fail_at(builder_->unless(is_full, false), CED_STACK_OVERFLOW);
}

Value Frame::either(Value first, Label from_first, Value second, Label from_second) const {
  Value phi = builder_->phi(first);
  builder_->add_incoming(phi, first, from_first);
  builder_->add_incoming(phi, second, from_second);
  return phi;
}

Value Frame::call(Value function, const Values& arguments, Shortcut shortcut, Value site) {
  Builder& b = *builder_;
  check_stack();
  // Numbers alone are left to LLVM, which saves the mark. Beside pointers they save a native frame.
  const bool needs_frame =
      slot_count_ > 0 || loaded_.size() > kMostLoaded ||
      std::ranges::any_of(loaded_, [&](Reg reg) { return known(reg) != Known::Immediate; });
  while (needs_frame && !loaded_.empty()) unload(*loaded_.begin());
  settle_holes();
  room_ = 0;
  Label skipped = shortcut.result ? b.unless(shortcut.condition, false, Odds::Even) : nullptr;
  const Machine above = seal(slot_count_, site);
  const Values passed = pass_surplus(above.stack, arguments);
  const Returned returned = site != nullptr ? b.call_abandonably(function, above, passed)
                                            : b.call(function, above, passed);
  const Machine before = std::exchange(machine_, returned.machine);
  if (slot_count_ > 0 || site != nullptr)
    machine_.stack = b.offset(machine_.stack, (slot_count_ + 1) * -kWord);
  if (skipped == nullptr) return returned.value;
  Label called = b.here();
  Label next = b.label();
  b.jump(next);
  b.go_to(skipped);
  b.jump(next);
  b.go_to(next);
  machine_ = {either(machine_.heap, called, before.heap, skipped),
              either(machine_.stack, called, before.stack, skipped)};
  return either(returned.value, called, shortcut.result, skipped);
}

void Frame::tail_call(Value function, const Values& arguments) {
  builder_->tail_call(function, machine_, pass_surplus(machine_.stack, arguments));
}

Label Frame::count_down(Value site, size_t member) {
  Builder& b = *builder_;
  Value counter = routines_->counters(machine_, site);
  Value left = b.offset(b.load(counter, member), -1);
  b.store(counter, member, left);
  return b.unless(b.compare(Compare::Less, left, b.word(0)), false);
}

void Frame::poll() {
  Builder& b = *builder_;
  Label spent = count_down(b.word(CED_POLL_SITE), offsetof(ced_counters, permits));
  Label next = b.label();
  b.jump(next);
  b.go_to(spent);
  b.call_unobtrusive(routines_->poll(), machine_);
  b.jump(next);
  b.go_to(next);
}

void Frame::prepare_aside(Reg subject) {
  while (loaded_.size() > kMostLoaded) unload(*loaded_.begin());
  if (holes_.size() > kMostLoaded) settle_holes();
  if (subject == flow::kNone) return;
  get(subject);
  loaded_.insert(subject);
}

Values Frame::snapshot() const {
  Values values = {machine_.heap, machine_.stack};
  for (Reg reg : loaded_) values.push_back(bindings_.at(reg).value);
  return values;
}

void Frame::restore(const Values& values) {
  machine_ = {values[0], values[1]};
  const Value* next = values.data() + 2;
  for (Reg reg : loaded_) bindings_.at(reg).value = *next++;
}

// Gives what snapshot would after the call, with the result for the subject. Changes nothing here.
Values Frame::call_aside(Value function, const Values& arguments, Reg subject, Value* result) {
  Builder& b = *builder_;
  clear_holes();
  uint32_t top = slot_count_;
  std::vector<uint32_t> slots;
  for (Reg reg : loaded_) {
    const Binding& binding = bindings_.at(reg);
    const bool is_unsaved = binding.slot == flow::kNone && reg != subject;
    slots.push_back(is_unsaved ? top++ : binding.slot);
    if (is_unsaved) b.store(machine_.stack, slots.back() * kWord, binding.value);
    // The callee may walk a long way from the subject, which must not hold on to all of that.
    if (reg == subject && binding.slot != flow::kNone) {
      b.store(machine_.stack, binding.slot * kWord, immediate(b, 0));
    }
  }
  const Returned returned = b.call(function, seal(top), arguments);
  if (result != nullptr) *result = returned.value;
  Value stack = b.offset(returned.machine.stack, top > 0 ? (top + 1) * -kWord : 0);
  Values values = {returned.machine.heap, stack};
  for (const uint32_t* slot = slots.data(); Reg reg : loaded_) {
    if (reg == subject && *slot != flow::kNone) b.store(stack, *slot * kWord, returned.value);
    values.push_back(reg == subject ? returned.value : b.load(stack, *slot * kWord));
    ++slot;
  }
  return values;
}

// Joins the path that is being written with the one that `call` writes at `aside`.
Label Frame::rejoin(Label aside, FunctionRef<Values()> call) {
  Builder& b = *builder_;
  Label direct = b.here();
  Label next = b.label();
  b.jump(next);
  b.go_to(aside);
  const Values after = call();
  Label called = b.here();
  b.jump(next);
  b.go_to(next);
  Values values = snapshot();
  for (size_t i = 0; i < values.size(); ++i)
    values[i] = either(values[i], direct, after[i], called);
  restore(values);
  return direct;
}

Value Frame::close_aside(Label aside, Value result, Value routine, const Values& arguments,
                         FunctionRef<Value(Value)> convert) {
  Value slow = nullptr;
  Label direct = rejoin(aside, [&] {
    Values after = call_aside(routine, arguments, flow::kNone, &slow);
    slow = convert(slow);
    return after;
  });
  room_ = std::min<size_t>(room_, CED_HEAP_SLACK);
  return either(result, direct, slow, aside);
}

// Gives whether the room is not there.
Value Frame::claim_room(size_t words) {
  room_ = std::max<size_t>(words, CED_HEAP_SLACK);
  Value end = builder_->offset(machine_.heap, (room_ - CED_HEAP_SLACK) * kWord);
  return builder_->any_set(end, CED_NURSERY_FULL);
}

void Frame::reserve(size_t words) {
  if (words <= room_) return;
  Builder& b = *builder_;
  prepare_aside(flow::kNone);
  rejoin(b.unless(claim_room(words), false),
         [&] { return call_aside(routines_->collect(), {b.word(words)}, flow::kNone); });
}

void Frame::reserve_or(size_t words, FunctionRef<Label()> full) {
  if (words <= room_) return;
  Label otherwise = full();
  builder_->require(claim_room(words), false, otherwise);
}

Value Frame::allocate(Value header, const Values& fields, int tag) {
  Value object = machine_.heap;
  builder_->store(object, 0, header);
  for (size_t i = 0; i < fields.size(); ++i) builder_->store(object, (i + 1) * kWord, fields[i]);
  machine_.heap = builder_->offset(object, (fields.size() + 1) * kWord);
  room_ -= fields.size() + 1;
  return builder_->offset(object, tag);
}

void Frame::fill(Value field, Value value) {
  Builder& b = *builder_;
  b.store(field, 0, value);
  Label far = b.unless(routines_->is_near(field, machine_), true);
  Label near = b.here();
  Label next = b.label();
  b.jump(next);
  b.go_to(far);
  Value rt = routines_->runtime(machine_);
  b.store(machine_.heap, offsetof(ced_filled, next), b.load(rt, offsetof(ced_registers, filled)));
  b.store(machine_.heap, offsetof(ced_filled, field), field);
  b.store(rt, offsetof(ced_registers, filled), machine_.heap);
  Value beyond = b.offset(machine_.heap, sizeof(ced_filled));
  b.jump(next);
  b.go_to(next);
  machine_.heap = either(machine_.heap, near, beyond, far);
  room_ -= sizeof(ced_filled) / kWord;
}

// Only a collection removes a thunk that has been run, so a loop may meet one many times.
Values Frame::force_aside(Reg reg, const Forcing& forcing) {
  Builder& b = *builder_;
  Value thunk = get(reg);
  if (!forcing.looks_first) return call_aside(forcing.routine, {thunk}, reg);
  Label call = b.label();
  const auto require = [&](Value condition) { b.require(condition, true, call, Odds::Even); };
  require(b.compare(Compare::Equal, b.binary(Binary::And, thunk, CED_TAG_MASK), CED_TAG_THUNK));
  require(routines_->is_done(thunk));
  Value value = b.load(thunk, kWord);
  if (forcing.bits != CED_TAG_MASK) require(b.any_set(value, forcing.bits));
  Binding& binding = bindings_.at(reg);
  if (binding.slot != flow::kNone) b.store(machine_.stack, binding.slot * kWord, value);
  binding.value = value;
  rejoin(call, [&] { return call_aside(forcing.routine, {thunk}, reg); });
  return snapshot();
}

void Frame::refine(Reg reg, const Forcing& forcing) {
  prepare_aside(reg);
  const Values before = snapshot();
  rejoin(builder_->unless(builder_->any_set(get(reg), forcing.bits), true), [&] {
    Values after = force_aside(reg, forcing);
    restore(before);
    return after;
  });
  room_ = 0;
}

void Frame::replace(Reg reg, const Forcing& forcing) {
  restore(force_aside(reg, forcing));
  room_ = 0;
}

Frame Frame::merge(std::vector<Edge>& edges) {
  Frame& first = edges[0].frame;
  Builder& b = *first.builder_;
  if (edges.size() == 1) {
    b.go_to(edges[0].label);
    return std::move(first);
  }
  Label joined = b.label();
  auto join = [&](auto&& value_in) {
    Values values;
    for (Edge& edge : edges) {
      b.go_to(edge.label);
      values.push_back(value_in(edge.frame));
    }
    if (std::ranges::count(values, values[0]) == std::ssize(values)) return values[0];
    b.go_to(joined);
    Value phi = b.phi();
    for (size_t i = 0; i < edges.size(); ++i) b.add_incoming(phi, values[i], edges[i].label);
    return phi;
  };
  Frame merged(b, *first.routines_,
               {join([](Frame& frame) { return frame.machine_.heap; }),
                join([](Frame& frame) { return frame.machine_.stack; })});
  std::vector<bool> is_used;
  for (const auto& [reg, sample] : first.bindings_) {
    Binding binding = sample;
    bool is_loaded = true;
    for (const Edge& edge : edges) {
      const Binding& other = edge.frame.bindings_.at(reg);
      if (other.slot != binding.slot) binding.slot = flow::kNone;
      binding.known = std::min(binding.known, other.known);
      is_loaded = is_loaded && other.value != nullptr;
    }
    binding.value = nullptr;
    if (is_loaded || binding.slot == flow::kNone) {
      binding.value = join([reg](Frame& frame) { return frame.get(reg); });
      if (!Builder::is_constant(binding.value)) merged.loaded_.insert(merged.loaded_.end(), reg);
    }
    if (binding.slot != flow::kNone) {
      if (is_used.size() <= binding.slot) is_used.resize(binding.slot + 1);
      is_used[binding.slot] = true;
    }
    merged.bindings_.emplace_hint(merged.bindings_.end(), reg, binding);
  }
  merged.slot_count_ = is_used.size();
  for (uint32_t slot = 0; slot < is_used.size(); ++slot) {
    if (is_used[slot]) continue;
    merged.holes_[slot] = std::ranges::all_of(edges, [&](const Edge& edge) {
      const auto hole = edge.frame.holes_.find(slot);
      return hole != edge.frame.holes_.end() && hole->second;
    });
  }
  merged.room_ = first.room_;
  merged.stack_checked_ = true;
  for (const Edge& edge : edges) {
    merged.room_ = std::min(merged.room_, edge.frame.room_);
    merged.stack_checked_ = merged.stack_checked_ && edge.frame.stack_checked_;
    b.go_to(edge.label);
    b.jump(joined);
  }
  b.go_to(joined);
  return merged;
}

}  // namespace cedc::backend
