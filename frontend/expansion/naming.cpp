// A name that is taken gets a number. A global tries the name of its module as a prefix first.
#include "frontend/expansion/naming.h"

#include <algorithm>

#include "frontend/modules/module.h"

namespace cedc {

using namespace core;

namespace {

std::string plain(std::string_view name) {
  std::string result(name.substr(0, name.find('%')));
  std::ranges::replace_if(result, [](char letter) { return letter == '/' || letter == '.'; }, '-');
  return result;
}

}  // namespace

Naming::Naming(const NameTable& names) : names_(names), taken_{{"σ", 0}, {"μ'", 0}} {}

void Naming::begin(std::vector<bool>& used, bool survey) {
  used_ = &used;
  survey_ = survey;
  binders_ = 0;
}

std::string Naming::unused(std::string_view base) {
  std::string name(base);
  const auto [entry, is_new] = taken_.emplace(name, 0);
  if (is_new) return name;
  size_t& number = entry->second;
  do {
    name = std::string(base) + std::to_string(++number);
  } while (!taken_.emplace(name, 0).second);
  return name;
}

void Naming::claim(const Global& global) {
  if (globals_.contains(&global) || (global.generated && !needs_wrapper(global))) return;
  std::string name = plain(global.text);
  if (global.module == nullptr) {
    name += "-as-term";
  } else if (taken_.contains(name) && global.span.valid() && global.role != Role::kKind &&
             global.module->syntax.name.valid()) {
    name = plain(names_.text(global.module->syntax.name.id)) + "-" + name;
  }
  globals_.emplace(&global, global.name == kWildcard ? "_" : unused(name));
}

bool Naming::needs_wrapper(const Global& global) {
  if (!global.generated || !global.is_term()) return false;
  const Term* type = global.classifier;
  for (uint32_t i = 0; i < global.module->parameter_count; ++i, type = type->as<Binder>().body) {
    if (!type->erased) return true;
  }
  return false;
}

std::string Naming::generated(const Global& global) {
  return std::string(global.text.substr(0, global.text.find('/') + 1)) +
         this->global(*global.datatype->type);
}

std::string Naming::global(const Global& global) {
  if (global.generated && !needs_wrapper(global)) return generated(global);
  if (!survey_) return globals_.at(&global);
  mentioned_.push_back(&global);
  return {};
}

Naming::Local Naming::local(NameId name, bool is_type, bool always_named) {
  Local result = derived("_");
  if (survey_ || (names_.text(name).starts_with('_') && !result.used && !always_named))
    return result;
  const std::string base = plain(names_.text(name));
  result.name = unused(base != "_" ? base : is_type ? "X" : "x");
  return result;
}

Naming::Local Naming::derived(std::string name) {
  if (survey_) used_->push_back(false);
  const size_t number = binders_++;
  return {std::move(name), number, (*used_)[number]};
}

void Naming::push(Local local) { scope_.push_back(std::move(local)); }

void Naming::pop(size_t count) {
  for (; count != 0; --count) {
    if (!scope_.back().is_global) taken_.erase(scope_.back().name);
    scope_.pop_back();
  }
}

const std::string& Naming::variable(Index index) {
  const Local& local = scope_[scope_.size() - 1 - static_cast<uint32_t>(index)];
  (*used_)[local.number] = true;
  return local.name;
}

}  // namespace cedc
