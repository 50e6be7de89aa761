// Builds a term of a wanted type from the top down: a variable, an introduction of that type, or an
// elimination of some other. Every term is in a checking position, so none needs inference.
#include "tests/erase/generator.h"

#include <fmt/core.h>

#include <array>
#include <vector>

namespace cedc::testing {
namespace {

using fmt::format;
using Text = std::string;

enum Head : uint8_t {
  kNat,
  kBool,
  kDown,
  kTree,
  kChoice,
  kChurch,
  kBush,
  kList,
  kMaybe,
  kPair,
  kArrow
};

struct Type {
  Head head = kNat;
  std::vector<Type> parts;
};

Text show(const Type& type) {
  static constexpr std::array kNames = {"Nat",    "Bool", "Down", "Tree",  "Choice",
                                        "Church", "Bush", "List", "Maybe", "Pair"};
  if (type.head == kArrow) return format("({} ➔ {})", show(type.parts[0]), show(type.parts[1]));
  Text text = kNames[type.head];
  for (const Type& part : type.parts) text += " ·" + show(part);
  return type.parts.empty() ? text : "(" + text + ")";
}

Type arrow(const Type& from, const Type& to) { return {kArrow, {from, to}}; }

struct Variable {
  Text term;
  Type type;
};

class Generator {
 public:
  explicit Generator(const std::function<size_t(size_t)>& choose) : choose_(choose) {}

  Text program() {
    Text text;
    Text observed = "(nil ·Nat)";
    for (int i = 0; i < 6; ++i) {
      const bool is_numeric = choose_(3) == 0;
      const Type type = is_numeric ? arrow({}, arrow({}, {})) : arrow(any_type(1), any_type(1));
      const Text name = format("f{}", i);
      text += format("{} : {} = {}.\n", name, show(type),
                     is_numeric ? numeric_recursion() : introduce(type, 5));
      scope_.push_back({name, type});
      scope_.push_back({"n", {}});
      observed = format("(cons ·Nat {} {})", observe(name, type), observed);
      scope_.pop_back();
    }
    return text + format("main : Nat ➔ List ·Nat = λ n. {}.\n", observed);
  }

 private:
  Text fresh() { return format("x{}", names_++); }

  Type any_type(int depth) {
    const auto head =
        static_cast<Head>(choose_(4) == 0 ? 0 : choose_(depth > 0 ? kArrow + 1 : kList));
    Type type{head};
    if (head >= kList) type.parts.push_back(any_type(depth - 1));
    if (head >= kPair) type.parts.push_back(any_type(depth - 1));
    return type;
  }

  Text under(const std::vector<Variable>& variables, const Type& type, int depth) {
    scope_.insert(scope_.end(), variables.begin(), variables.end());
    Text text = term(type, depth);
    scope_.resize(scope_.size() - variables.size());
    return text;
  }

  Text annotated(const Type& type, int depth) {
    return format("(χ {} - {})", show(type), term(type, depth));
  }

  // A number that depends on all of a value.
  Text observe(const Text& value, const Type& type) {
    const Text x = fresh();
    const Text y = fresh();
    switch (type.head) {
      case kNat: return value;
      case kBool: return format("(if ·Nat {} one zero)", value);
      case kDown:
        return format("(χ Nat - μ go. {} {{ more k ➔ suc (go k) | done ➔ zero }})", value);
      case kTree:
        return format(
            "(χ Nat - μ go. {} {{ leaf ➔ one | node l k r ➔ add (go l) (add k (mul two (go r))) "
            "}})",
            value);
      case kChoice: return format("({} ·Nat one two)", value);
      case kChurch: return format("({} ·Nat one (λ a. λ b. add a (mul two b)))", value);
      case kBush: return format("(foldBush ·Nat {} suc (λ a. λ b. add a (mul two b)))", value);
      case kList:
        return format("(foldr ·{0} ·Nat (λ {1}. λ {2}. add {3} (mul two {2})) one {4})",
                      show(type.parts[0]), x, y, observe(x, type.parts[0]), value);
      case kMaybe:
        return format("(χ Nat - σ {} {{ none ➔ zero | some {} ➔ suc {} }})", value, x,
                      observe(x, type.parts[0]));
      case kPair:
        return format("(χ Nat - σ {} {{ pair {} {} ➔ add {} (mul two {}) }})", value, x, y,
                      observe(x, type.parts[0]), observe(y, type.parts[1]));
      default: return observe(format("({} {})", value, term(type.parts[0], 3)), type.parts[1]);
    }
  }

  Text term(const Type& type, int depth) {
    if (depth <= 0 || choose_(5) == 0) {
      std::vector<Text> found;
      for (const Variable& variable : scope_) {
        if (show(variable.type) == show(type)) found.push_back(variable.term);
      }
      if (!found.empty()) return found[choose_(2) == 0 ? found.size() - 1 : choose_(found.size())];
    }
    if (depth <= 0 || choose_(3) == 0) return introduce(type, depth - 1);
    if (choose_(30) == 0) return format("(expand ·{} {})", show(type), term(type, depth - 1));
    const Variable subject =
        choose_(3) > 0 && !scope_.empty()
            ? scope_[scope_.size() - 1 - choose_(std::min<size_t>(scope_.size(), 6))]
            : Variable{"", any_type(1)};
    const Text value = subject.term.empty() ? annotated(subject.type, depth - 1) : subject.term;
    return format("(χ {} - {})", show(type), eliminate(value, subject.type, type, depth - 1));
  }

  Text introduce(const Type& type, int depth) {
    const bool stops = depth < 0 || choose_(6) == 0;
    auto part = [&](size_t i) { return term(type.parts[i], depth); };
    auto number = [&] { return term({}, depth - 1); };
    auto same = [&] { return term(type, depth); };
    switch (type.head) {
      case kNat:
        if (stops) return std::array{"zero", "one", "two", "three"}[choose_(4)];
        if (choose_(3) == 0)
          return format("({} {})", std::array{"suc", "pred"}[choose_(2)], same());
        return format("({} {} {})", std::array{"add", "sub", "mul", "add"}[choose_(4)], same(),
                      number());
      case kBool:
        if (stops) return std::array{"true", "false"}[choose_(2)];
        return format("({} {} {})", std::array{"less", "equal"}[choose_(2)], number(), number());
      case kDown: return stops ? "done" : format("(more {})", same());
      case kTree: return stops ? "leaf" : format("(node {} {} {})", same(), number(), same());
      case kChoice: return std::array{"former", "latter"}[choose_(2)];
      case kChurch: return stops ? "nilC" : format("(consC {} {})", number(), same());
      case kBush:
        return stops ? format("(berry {})", number()) : format("(fork {} {})", same(), same());
      case kList:
        return stops ? format("(nil ·{})", show(type.parts[0]))
                     : format("(cons ·{} {} {})", show(type.parts[0]), part(0), same());
      case kMaybe:
        return stops ? format("(none ·{})", show(type.parts[0]))
                     : format("(some ·{} {})", show(type.parts[0]), part(0));
      case kPair:
        return format("(pair ·{} ·{} {} {})", show(type.parts[0]), show(type.parts[1]), part(0),
                      part(1));
      default: {
        const Text x = fresh();
        return format("(λ {}. {})", x, under({{x, type.parts[0]}}, type.parts[1], depth));
      }
    }
  }

  Text eliminate(const Text& value, const Type& from, const Type& to, int depth) {
    const Text x = fresh();
    const Text y = fresh();
    const Text z = fresh();
    const Text go = fresh();
    auto body = [&](const std::vector<Variable>& bound) { return under(bound, to, depth); };
    auto result_for = [&](const Text& part) { return Variable{format("({} {})", go, part), to}; };
    auto as_data = [&](const Text& part) {
      const Text datatype = from.head == kList ? "List ·" + show(from.parts[0]) : show(from);
      return Variable{format("(to/{} -isType/{} {})", datatype, go, part), from};
    };
    if (choose_(6) == 0) return format("[{} = {}] - {}", x, value, body({{x, from}}));
    switch (from.head) {
      case kNat:
        if (choose_(3) == 0)
          return format("loop ·{} {} (clip {}) {}", show(to),
                        term(arrow({}, arrow(to, to)), depth + 1), value, body({}));
        return format("μ {}. (clip {}) {{ zero ➔ {} | suc {} ➔ {} }}", go, value, body({}), x,
                      body({as_data(x), result_for(x)}));
      case kBool: return format("if ·{} {} {} {}", show(to), value, body({}), body({}));
      case kDown:
        return format("μ {}. {} {{ more {} ➔ {} | done ➔ {} }}", go, value, x,
                      body({as_data(x), result_for(x)}), body({}));
      case kTree:
        return format("μ {}. {} {{ leaf ➔ {} | node {} {} {} ➔ {} }}", go, value, body({}), x, y, z,
                      body({as_data(x), as_data(z), {y, {}}, result_for(x), result_for(z)}));
      case kChoice: return format("{} ·{} {} {}", value, show(to), body({}), body({}));
      case kChurch:
        return format("{} ·{} {} (λ {}. λ {}. {})", value, show(to), body({}), x, y,
                      body({{x, {}}, {y, to}}));
      case kBush:
        return format("foldBush ·{} {} (λ {}. {}) (λ {}. λ {}. {})", show(to), value, x,
                      body({{x, {}}}), y, z, body({{y, to}, {z, to}}));
      case kList:
        return format("μ {}. {} {{ nil ➔ {} | cons {} {} ➔ {} }}", go,
                      choose_(2) == 0 ? value : format("(take three {})", value), body({}), x, y,
                      body({as_data(y), {x, from.parts[0]}, result_for(y)}));
      case kMaybe:
        return format("σ {} {{ none ➔ {} | some {} ➔ {} }}", value, body({}), x,
                      body({{x, from.parts[0]}}));
      case kPair:
        return format("σ {} {{ pair {} {} ➔ {} }}", value, x, y,
                      body({{x, from.parts[0]}, {y, from.parts[1]}}));
      default:
        return format("[{} = {} {}] - {}", x, value, term(from.parts[0], depth),
                      body({{x, from.parts[1]}}));
    }
  }

  // A small recursion on two numbers. Many are arithmetic, and many more are nearly so.
  Text numeric_recursion() {
    return format("λ m. μ go. m {{ zero ➔ λ b. {} | suc j ➔ λ b. {} }}", numeric({"b"}, false, 1),
                  numeric({"b", "(to/Nat -isType/go j)"}, true, 3));
  }

  Text numeric(std::vector<Text> atoms, bool recurses, int depth) {
    auto atom = [&] {
      return choose_(4) == 0 ? Text(choose_(2) == 0 ? "zero" : "one")
                             : atoms[choose_(atoms.size())];
    };
    auto inner = [&] { return numeric(atoms, recurses, depth - 1); };
    switch (depth <= 0 ? 0 : choose_(7)) {
      case 0:
      case 1:
        return recurses && choose_(4) > 0 ? format("(go j {})", numeric(atoms, false, 1)) : atom();
      case 2: return format("(suc {})", inner());
      case 3: return format("(pred {})", inner());
      case 4: return format("({} {} {})", std::array{"add", "sub"}[choose_(2)], inner(), atom());
      case 5:
        return format("(if ·Nat ({} {} {}) {} {})", std::array{"less", "equal"}[choose_(2)], atom(),
                      atom(), atom(), inner());
      default: {
        const Text at_zero = atom();
        atoms.push_back(fresh());
        return format("(χ Nat - σ b {{ zero ➔ {} | suc {} ➔ {} }})", at_zero, atoms.back(),
                      inner());
      }
    }
  }

  const std::function<size_t(size_t)>& choose_;
  std::vector<Variable> scope_;
  size_t names_ = 0;
};

}  // namespace

std::string generate_program(const std::function<size_t(size_t)>& choose) {
  return Generator(choose).program();
}

}  // namespace cedc::testing
