// A lazy push/enter machine. A step first reserves all the memory that it needs. If that takes a
// collection the step does nothing else, and is tried again, so no local pointer is ever stale.
#include "frontend/kernel/machine/machine.h"

#include <algorithm>

namespace cedc::core::machine {
namespace {

Object* resolved(Object* object) {
  while (object->kind == Kind::kIndirection) object = object->target;
  return object;
}

Object* head(Object* value) { return value->kind == Kind::kApplied ? value->fields()[0] : value; }

std::span<Object*> arguments(Object* value) {
  return {value->fields() + 1, value->kind == Kind::kApplied ? value->size - 1 : 0};
}

bool takes_argument(Object* value) {
  return head(value)->kind == Kind::kFunction || value->kind == Kind::kCases;
}

// The case that a value selects, if it is a constructor with exactly its fields.
const Body* case_for(Object* value, const Code& cases) {
  if (head(value)->kind != Kind::kConstructor) return nullptr;
  const Shape shape = *head(value)->shape;
  if (shape.count != cases.bodies.size() || shape.arity != arguments(value).size()) return nullptr;
  const Body& body = cases.bodies[shape.position];
  return body.parameters == shape.arity + (cases.recursive ? 1 : 0) ? &body : nullptr;
}

// At least what `compare` takes for a value.
size_t bytes_to_compare(Object* value) {
  size_t bytes = 2 * Object::bytes(2);
  if (head(value)->kind != Kind::kStuck) return bytes;
  for (const Body& body : head(value)->fields()[1]->code->bodies) {
    bytes += body.bytes + (body.parameters + body.pushes.size()) * Object::bytes(2);
  }
  return bytes;
}

}  // namespace

Machine::Machine(Evaluator& evaluator, Value* left, Value* right)
    : translator_(evaluator), heap_(evaluator.fuel().limits().memory_bytes) {
  Object* first = translator_.translate(left);
  compare_later(first, translator_.translate(right));
  locals_.resize(translator_.most_locals());
  heap_.adopt(translator_.object_bytes());
}

std::optional<bool> Machine::advance(int64_t steps) {
  heap_.require_within_limit(stack_.size() * sizeof(Frame));
  for (steps_ = steps; steps_ > 0; --steps_) {
    if (current_ != nullptr && !evaluate()) break;
    if (goals_.empty()) return true;
    Object* left = resolved(goals_[goals_.size() - 2]);
    Object* right = resolved(goals_.back());
    if (left != right && (left->kind == Kind::kThunk || right->kind == Kind::kThunk)) {
      current_ = left->kind == Kind::kThunk ? left : right;
    } else if (left == right || reserve(bytes_to_compare(left) + bytes_to_compare(right))) {
      goals_.resize(goals_.size() - 2);
      if (left != right && !compare(left, right)) return false;
    }
  }
  return std::nullopt;
}

// Whether it got to the end.
bool Machine::evaluate() {
  while (steps_ > 0) {
    Object* object = resolved(current_);
    if (object->kind == Kind::kThunk) {
      force(object);
    } else if (stack_.empty()) {
      current_ = nullptr;
      return true;
    } else if (stack_.back().role == Frame::kArgument) {
      apply(object);
    } else if (stack_.back().role == Frame::kCases) {
      select(object);
    } else {
      stack_.back().object->kind = Kind::kIndirection;
      stack_.back().object->target = object;
      stack_.pop_back();
    }
  }
  return false;
}

// No thunk can reach itself, since no definition is recursive.
void Machine::force(Object* thunk) {
  const Body& body = thunk->code->bodies[0];
  if (!reserve(body.bytes)) return;
  // Thunks that end in one another share an update, or a loop would fill the stack.
  Object* waiting =
      !stack_.empty() && stack_.back().role == Frame::kUpdate ? stack_.back().object : nullptr;
  if (waiting == nullptr) stack_.push_back({thunk, Frame::kUpdate});
  run(body, thunk);
  thunk->size = 0;
  if (waiting == nullptr) return;
  thunk->kind = Kind::kIndirection;
  thunk->target = waiting;
}

void Machine::apply(Object* function) {
  if (function->kind == Kind::kCases) {
    current_ = std::exchange(stack_.back(), {function, Frame::kCases}).object;
    return;
  }
  Object* callee = head(function);
  const Body* body = callee->kind == Kind::kFunction ? callee->code->bodies.data() : nullptr;
  const std::span<Object*> earlier = arguments(function);
  const size_t wanted = body != nullptr ? body->parameters - earlier.size() : SIZE_MAX;
  size_t count = 1;
  while (count < std::min(wanted, stack_.size()) &&
         stack_[stack_.size() - 1 - count].role == Frame::kArgument) {
    ++count;
  }
  const size_t size = 1 + earlier.size() + count;
  const bool saturated = body != nullptr && count == wanted;
  if (!reserve(saturated ? body->bytes : Object::bytes(size))) return;
  Object** to = locals_.data();
  if (!saturated) {
    current_ = heap_.make(Kind::kApplied, size);
    current_->fields()[0] = callee;
    to = current_->fields() + 1;
    steps_ -= static_cast<int64_t>(size / 8);
  }
  for (Object* argument : earlier) *to++ = argument;
  for (; count != 0; --count, stack_.pop_back()) *to++ = stack_.back().object;
  if (saturated) run(*body, callee);
}

void Machine::select(Object* scrutinee) {
  if (takes_argument(scrutinee)) throw GiveUp{};  // η may make a constructor of it.
  Object* cases = stack_.back().object;
  const Body* body = case_for(scrutinee, *cases->code);
  if (!reserve(body != nullptr ? body->bytes : Object::bytes(2))) return;
  stack_.pop_back();
  if (body == nullptr) {
    current_ = make(Kind::kStuck, scrutinee, cases);
    return;
  }
  Object** to = locals_.data();
  if (cases->code->recursive) *to++ = cases;
  for (Object* field : arguments(scrutinee)) *to++ = field;
  run(*body, cases);
}

// Its parameters are in `locals_`.
void Machine::run(const Body& body, Object* closure) {
  --steps_;
  Object* const* const places[] = {locals_.data(), closure->fields(), translator_.constants()};
  const auto get = [&](Operand operand) { return places[operand.place][operand.index]; };
  Object** local = locals_.data() + body.parameters;
  for (const auto& [code, captures] : body.closures) {
    *local = heap_.make(code->kind, captures.size(), code);
    Object** field = (*local++)->fields();
    for (const Operand capture : captures) *field++ = get(capture);
  }
  for (const auto& [operand, is_cases] : body.pushes) {
    stack_.push_back({get(operand), is_cases ? Frame::kCases : Frame::kArgument});
  }
  current_ = get(body.head);
}

void Machine::collect(size_t bytes) {
  heap_.collect(bytes, stack_.size() * sizeof(Frame) + goals_.size() * sizeof(void*), [&] {
    if (current_ != nullptr) heap_.keep(current_);
    for (Object*& goal : goals_) heap_.keep(goal);
    for (Frame& frame : stack_) heap_.keep(frame.object);
  });
}

Object* Machine::make(Kind kind, Object* first, Object* second, const Code* code) {
  Object* object = heap_.make(kind, 2, code);
  object->fields()[0] = first;
  object->fields()[1] = second;
  return object;
}

// Two values. False if they differ at the top, and otherwise their parts become goals.
bool Machine::compare(Object* left, Object* right) {
  if (takes_argument(left) || takes_argument(right)) {
    Object* variable = heap_.make(Kind::kAtom, 0);
    compare_later(make(Kind::kThunk, left, variable, Translator::application()),
                  make(Kind::kThunk, right, variable, Translator::application()));
    return true;
  }
  if (head(left)->kind != head(right)->kind || arguments(left).size() != arguments(right).size()) {
    return false;
  }
  for (size_t i = arguments(left).size(); i-- != 0;) {
    compare_later(arguments(left)[i], arguments(right)[i]);
  }
  if (head(left) == head(right)) return true;
  if (head(left)->kind == Kind::kConstructor) return *head(left)->shape == *head(right)->shape;
  return head(left)->kind == Kind::kStuck && compare_matches(head(left), head(right));
}

bool Machine::compare_matches(Object* left, Object* right) {
  const Code& first = *left->fields()[1]->code;
  const Code& second = *right->fields()[1]->code;
  if (first.recursive != second.recursive ||
      !std::ranges::equal(first.bodies, second.bodies, {}, &Body::parameters, &Body::parameters)) {
    return false;
  }
  // A case as a thunk. The stack is empty here, so what `run` leaves on it is the case's own.
  const auto open = [&](const Body& body, Object* cases) {
    run(body, cases);
    Object* term = std::exchange(current_, nullptr);
    for (; !stack_.empty(); stack_.pop_back()) {
      const auto [object, role] = stack_.back();
      term = role == Frame::kCases ? make(Kind::kThunk, object, term, Translator::application())
                                   : make(Kind::kThunk, term, object, Translator::application());
    }
    return term;
  };
  for (size_t i = 0; i < first.bodies.size(); ++i) {
    std::generate_n(locals_.begin(), first.bodies[i].parameters,
                    [&] { return heap_.make(Kind::kAtom, 0); });
    Object* one = open(first.bodies[i], left->fields()[1]);
    compare_later(one, open(second.bodies[i], right->fields()[1]));
  }
  compare_later(left->fields()[0], right->fields()[0]);
  return true;
}

}  // namespace cedc::core::machine
