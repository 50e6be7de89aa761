// The type of a literal where none is expected.
#include <algorithm>

#include "frontend/extensions/extensions.h"
#include "frontend/inference/matching.h"
#include "frontend/kernel/conversion.h"

namespace cedc {

using namespace core;

// Whether it says nothing of the shape of a type.
bool Extensions::is_open(Value* hint) {
  return hint == nullptr || unsolved_in(evaluator_, head_of(evaluator_.whnf(hint))) != nullptr;
}

// Each datatype once, though it may have several names.
std::vector<Binding> Extensions::in_scope(Sequence sequence) {
  Module& module = checker_.module_;
  LiteralMemos& memos = module.literals;
  const auto is_sequence = [](const Global* global, Sequence wanted) {
    return global->role == Role::kDatatype && global->datatype != nullptr &&
           declared_shape(*global->datatype, wanted);
  };
  const auto note = [&](std::string_view name, const Global* global) {
    if (is_sequence(global, Sequence::kNumber) || is_sequence(global, Sequence::kList)) {
      memos.sequences.push_back(bench_.names.intern(name));
    }
  };
  if (std::exchange(memos.imports_seen, module.imports.size()) != module.imports.size()) {
    memos.sequences.clear();
    for (const auto& [name, global] : bench_.scopes.names_in(module)) note(name, global);
  } else {
    for (const Global* own : std::span(module.definitions).subspan(memos.definitions_seen)) {
      note(own->text, own);
    }
  }
  memos.definitions_seen = module.definitions.size();

  std::vector<Binding> found;
  for (const NameId name : memos.sequences) {
    const Binding binding = bench_.scopes.find(module, name);
    if (binding.global != nullptr && binding.rival == nullptr &&
        is_sequence(binding.global, sequence) &&
        std::ranges::count(found, binding.global, &Binding::global) == 0) {
      found.push_back(binding);
    }
  }
  return found;
}

Value* Extensions::type_of(const Binding& binding, Span span) {
  return checker_.value(checker_.instantiate(binding, span, true).term);
}

Value* Extensions::default_number(Span span) {
  const auto is_whole = [&](const Binding& binding) {
    return evaluator_.whnf(kind_of(evaluator_, type_of(binding, span)))->form == Form::kStar;
  };
  std::vector<Binding> found = in_scope(Sequence::kNumber);
  std::erase_if(found, std::not_fn(is_whole));
  if (found.size() == 1) return type_of(found.front(), span);
  const Binding named = bench_.scopes.find(checker_.module_, bench_.names.intern("Nat"));
  if (named.global != nullptr && named.global->faulty) throw Rejected{};  // It has had its report.
  if (named.global == nullptr || named.rival != nullptr || named.global->is_term() ||
      !is_whole(named)) {
    faults_.literal_needs_type(span, "numeral", "the numbers", found);
  }
  return type_of(named, span);
}

Value* Extensions::default_list(Span span, bool scoped) {
  std::vector<Binding> found = in_scope(Sequence::kList);
  const auto prefer = [&](const auto& is_better) {
    if (std::ranges::any_of(found, is_better)) std::erase_if(found, std::not_fn(is_better));
  };
  prefer([&](const Binding& each) {
    return bench_.scopes.find(checker_.module_, each.global->name).global == each.global;
  });
  prefer([&](const Binding& each) {
    const auto* pi = evaluator_.whnf(kind_of(evaluator_, type_of(each, span)))->when<Closure>();
    return pi != nullptr && pi->on_type && pi->code->body->tag == Tag::kStar;
  });
  const auto erases_alike = [&](const Binding& other) {
    const auto first = [](const Binding& each) { return each.global->datatype->constructors[0]; };
    return first(other)->shape == first(found.front())->shape;
  };
  if (found.empty() ||
      (found.size() > 1 && !(scoped && std::ranges::all_of(found, erases_alike)))) {
    faults_.literal_needs_type(span, "list", "a list", found);
  }
  return type_of(found.front(), span);
}

}  // namespace cedc
