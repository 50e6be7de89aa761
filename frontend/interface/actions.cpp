// The runtime builds values for the program and takes them apart, so it must be sure of every type
// in the declaration. Each is spelt without names, and compared with what the runtime expects.
#include "frontend/interface/actions.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "frontend/interface/encoding.h"

namespace cedc::interface {
namespace {

constexpr size_t kMostOutlinedNodes = 1000;

// A datatype is its constructors in brackets, in which `@` is the datatype. `A>B` is a function,
// `!` binds a type, a digit is a bound type by its level, and `?` is anything else.
class Outliner {
 public:
  explicit Outliner(core::Evaluator& evaluator) : evaluator_(evaluator) {}

  std::string outline(core::Value* type, const core::Value* self = nullptr) {
    if (++nodes_ > kMostOutlinedNodes) return "?";
    if (core::Closure* binder = as_pi(evaluator_, type)) return function(binder, self);
    const core::Spine spine = core::spine_of(evaluator_.whnf(type));
    if (const core::Datatype* datatype = datatype_of(spine)) return declaration(spine, *datatype);
    const auto variable = std::ranges::find(bound_, spine.head);
    std::string text = spine.head == self         ? "@"
                       : variable != bound_.end() ? std::to_string(variable - bound_.begin())
                                                  : "?";
    for (const core::Applied* index : spine.applications) {
      text += index->on_type ? "<" + outline(index->argument) + ">" : "?";
    }
    return text;
  }

 private:
  std::string function(core::Closure* binder, const core::Value* self) {
    core::Variable* variable = evaluator_.fresh(binder);
    core::Value* rest = evaluator_.instantiate(binder, variable);
    if (!binder->erased) {
      const std::string domain = outline(binder->domain, self);
      return "(" + domain + ">" + outline(rest, self) + ")";
    }
    if (!binder->on_type) return "?";
    bound_.push_back(variable);
    const std::string text = "!" + outline(rest, self);
    bound_.pop_back();
    return text;
  }

  std::string declaration(const core::Spine& spine, const core::Datatype& datatype) {
    core::Variable* self = evaluator_.fresh(kWildcard, nullptr, true);
    std::string text = "[";
    for (const core::Global* constructor : datatype.constructors) {
      text += outline(signature_of(evaluator_, *constructor, spine, self), self) + ";";
    }
    return text + "]";
  }

  core::Evaluator& evaluator_;
  std::vector<const core::Value*> bound_;
  size_t nodes_ = 0;
};

constexpr std::string_view kUnit = "[@;]";

// In the order of runtime/effects/effects.c.
std::string outline_of_io() {
  const auto list = [](std::string_view element) {
    return fmt::format("[@;({}>(@>@));]", element);
  };
  const std::string number = "[@;(@>@);]";
  const std::string text = list(number);
  const std::string file = fmt::format("[({}>@);]", number);
  const auto outcome = [&](std::string_view value) {
    return fmt::format("@<[({}>@);({}>@);]>", text, value);
  };
  const std::string constructors[] = {
      "!(0>@<0>)",                                              // pure
      "!!(@<0>>((0>@<1>)>@<1>))",                               // bind
      "!!(0>((0>@<[(0>@);(1>@);]>)>@<1>))",                     // loop
      "!(0>@<0>)",                                              // force
      fmt::format("!({}>@<0>)", number),                        // exit
      fmt::format("@<{}>", list(text)),                         // arguments
      fmt::format("({0}>@<[@;({0}>@);]>)", text),               // environment
      fmt::format("@<{}>", number),                             // clock
      fmt::format("([@;@;@;]>({}>{}))", text, outcome(file)),   // openFile
      fmt::format("({}>{})", file, outcome(text)),              // readPiece
      fmt::format("({}>({}>{}))", file, text, outcome(kUnit)),  // writePiece
      fmt::format("({}>{})", file, outcome(kUnit)),             // closeFile
  };
  std::string outline = "[";
  for (const std::string& constructor : constructors) outline += constructor + ";";
  return outline + "]";
}

}  // namespace

Action classify_action(core::Evaluator& evaluator, core::Value* type) {
  const bool is_function = as_pi(evaluator, type) != nullptr;
  while (core::Closure* binder = as_pi(evaluator, type)) {
    type = evaluator.instantiate(binder, evaluator.fresh(binder));
  }
  const core::Spine spine = core::spine_of(evaluator.whnf(type));
  const core::Datatype* datatype = datatype_of(spine);
  if (datatype == nullptr || datatype->type->text != "IO" ||
      Outliner(evaluator).outline(type) != outline_of_io()) {
    return Action::kNone;
  }
  const bool gives_unit = Outliner(evaluator).outline(spine.applications.back()->argument) == kUnit;
  return gives_unit && !is_function ? Action::kRunnable : Action::kOtherwise;
}

}  // namespace cedc::interface
