// A binder is renamed only if its name would capture another. A term that is too large is cut off
// at the greatest depth that keeps it within its budget.
#include "frontend/messages/printer.h"

#include <algorithm>

#include "frontend/extensions/shapes.h"
#include "frontend/kernel/parts.h"
#include "frontend/kernel/reader.h"
#include "frontend/messages/layout.h"
#include "frontend/syntax/literal_text.h"

namespace cedc {
namespace {

using namespace core;

// Values share their parts, so one may be far larger when it is read than it is in memory.
constexpr size_t kNodesReadPerNodeShown = 200;

class Writer {
 public:
  enum class Place : uint8_t { kAnywhere, kDomain, kArgument };

  Writer(Printer& printer, Workbench& bench, const Module* scope)
      : printer_(printer), bench_(bench), scope_(scope) {}

  std::string run(const Term& term, size_t max_depth, size_t width) && {
    max_depth_ = max_depth;
    survey(term, 0);
    write(term, Place::kAnywhere, 0);
    return std::move(out_).finish(width);
  }

 private:
  // Notes the free names, and which binders are used.
  void survey(const Term& term, size_t depth) {
    if (stack_is_low()) return;
    if (term.tag == Tag::kVar) {
      const size_t index = static_cast<uint32_t>(term.as<Var>().index);
      if (index < depth) used_.insert(binders_[depth - index - 1]);
    } else if (Ref::carries(term.tag)) {
      taken_.emplace(term.as<Ref>().global->text, 0);
    } else if (term.tag == Tag::kEmbed) {
      taken_.emplace(printer_.name_of(term.as<Embed>().value->as<Variable>()), 0);
    }
    for_each_part(term, [&](const Term& part, size_t count) {
      binders_.resize(depth);
      binders_.resize(depth + count, &term);
      survey(part, depth + count);
    });
  }

  std::string bind(NameId id, const Term& binder) {
    std::string name(bench_.names.text(id));
    if (id != kWildcard || used_.contains(&binder)) {
      if (id == kWildcard) name = binder.on_type ? "X" : "x";
      const std::string base = name;
      while (!taken_.emplace(name, 0).second) name = base + std::to_string(++taken_[base]);
    }
    return bound_.emplace_back(name);
  }
  void unbind(size_t count = 1) {
    for (; count != 0; --count) {
      taken_.erase(bound_.back());
      bound_.pop_back();
    }
  }

  void write(const Term& term, Place place, size_t depth) {
    const bool leaf = term.tag == Tag::kVar || term.tag == Tag::kEmbed || Ref::carries(term.tag);
    if (term.tag == Tag::kHole || (depth > max_depth_ && !leaf) || stack_is_low()) {
      out_.text(term.tag == Tag::kHole && max_depth_ == SIZE_MAX ? "●" : "…");
    } else if (term.tag == Tag::kGlobal && term.as<Ref>().global->numeral != nullptr) {
      out_.text(std::string(term.as<Ref>().global->numeral->digits));
    } else if (const auto items = literal_items(term)) {
      list(*items, depth);
    } else if (leaf || term.tag == Tag::kApp) {
      spine(term, place, depth);
    } else if (term.tag == Tag::kStar) {
      out_.text("★");
    } else if (term.tag == Tag::kEquation) {
      out_.open(1);
      out_.text("{");
      write(*term.as<Equation>().left, Place::kAnywhere, depth + 1);
      out_.gap();
      out_.text("≃ ");
      write(*term.as<Equation>().right, Place::kAnywhere, depth + 1);
      out_.text("}");
      out_.close();
    } else {
      if (place != Place::kAnywhere) out_.text("(");
      out_.open(2);
      chain(term, depth);
      out_.close();
      if (place != Place::kAnywhere) out_.text(")");
    }
  }

  struct Items {
    std::vector<const Term*> elements;
    bool quoted;
  };

  // The constructors of a list that was written as a literal have the span of that literal.
  std::optional<Items> literal_items(const Term& term) const {
    Items items{};
    Span whole;
    for (const Term* cell = &term;; cell = cell->as<App>().argument) {
      const bool is_cell = cell->tag == Tag::kApp && cell->as<App>().function->tag == Tag::kApp;
      const Term* head = is_cell ? cell->as<App>().function->as<App>().function : cell;
      if (head->tag != Tag::kConstructor || !head->span.valid()) return std::nullopt;
      if (!declared_shape(*head->as<Ref>().global->datatype, Sequence::kList)) return std::nullopt;
      if (cell == &term) whole = head->span;
      const std::string_view text = bench_.sources.text(whole);
      items.quoted = text.starts_with('"');
      if (head->span != whole || (!items.quoted && !text.starts_with('['))) return std::nullopt;
      if (!is_cell) return items;
      items.elements.push_back(cell->as<App>().function->as<App>().argument);
    }
  }

  void list(const Items& items, size_t depth) {
    std::string bytes;
    for (const Term* element : items.elements) {
      const Numeral* byte =
          element->tag == Tag::kGlobal ? element->as<Ref>().global->numeral : nullptr;
      if (items.quoted && byte != nullptr)
        bytes += static_cast<char>(std::stoi(std::string(byte->digits)));
    }
    if (items.quoted && bytes.size() == items.elements.size()) return out_.text(quote_bytes(bytes));
    out_.open(1);
    out_.text("[");
    for (size_t i = 0; i < items.elements.size(); ++i) {
      if (i != 0) out_.text(",");
      if (i != 0) out_.gap();
      if (i / 4 > max_depth_) {
        out_.text("…");
        break;
      }
      write(*items.elements[i], Place::kAnywhere, depth + 1);
    }
    out_.text("]");
    out_.close();
  }

  // Binders and lets, one after the other, and then what is under them all.
  void chain(const Term& first, size_t depth) {
    const Term* term = &first;
    size_t count = 0;
    for (; (Binder::carries(term->tag) || term->tag == Tag::kLet) && count / 4 <= max_depth_;
         ++count) {
      out_.open(2);
      term =
          term->tag == Tag::kLet ? let(term->as<Let>(), depth) : binder(term->as<Binder>(), depth);
      out_.close();
      out_.gap();
    }
    if (count / 4 > max_depth_) {
      out_.text("…");
    } else if (term->tag == Tag::kMatch) {
      match(term->as<Match>(), depth);
    } else {
      write(*term, Place::kAnywhere, depth + 1);
    }
    unbind(count);
  }

  const Term* binder(const Binder& binder, size_t depth) {
    const bool plain = !used_.contains(&binder) && !(binder.on_type && binder.erased);
    if (binder.tag == Tag::kPi && plain) {
      write(*binder.domain, Place::kDomain, depth + 1);
      out_.text(binder.erased ? " ➾" : " ➔");
      bound_.emplace_back("_");
      return binder.body;
    }
    out_.text(binder.tag == Tag::kIota ? "ι "
              : binder.tag != Tag::kPi ? "λ "
              : binder.erased          ? "∀ "
                                       : "Π ");
    out_.text(bind(binder.name, binder));
    if (binder.domain != nullptr) {
      std::string name = std::move(bound_.back());
      bound_.pop_back();
      out_.text(" : ");
      write(*binder.domain, Place::kAnywhere, depth + 1);
      bound_.push_back(std::move(name));
    }
    out_.text(".");
    return binder.body;
  }

  const Term* let(const Let& let, size_t depth) {
    std::string name = bind(let.name, let);
    bound_.pop_back();
    out_.text("[" + name + " = ");
    write(*let.value, Place::kAnywhere, depth + 1);
    out_.text("] -");
    bound_.push_back(std::move(name));
    return let.body;
  }

  void match(const Match& match, size_t depth) {
    std::string recursion;
    if (match.recursive()) {
      recursion = bind(match.recursion, match);
      bound_.pop_back();
    }
    out_.text(match.recursive() ? "μ " + recursion + ". " : "σ ");
    write(*match.scrutinee, Place::kDomain, depth + 1);
    out_.text(" {");
    if (match.recursive()) bound_.push_back(recursion);
    for (const Case& branch : match.cases) {
      out_.gap();
      out_.text("| ");
      if (static_cast<size_t>(&branch - match.cases.data()) / 4 > max_depth_) {
        out_.text("…");
        break;
      }
      out_.text(visible(*branch.constructor).name);
      for (const NameId field : branch.fields) {
        out_.text(" " + (field == kWildcard ? bound_.emplace_back("_") : bind(field, match)));
      }
      out_.text(" ➔ ");
      write(*branch.body, Place::kAnywhere, depth + 1);
      unbind(branch.fields.size());
    }
    out_.text(" }");
    if (match.recursive()) unbind();
  }

  void spine(const Term& term, Place place, size_t depth) {
    std::vector<const App*> arguments;
    const Term* head = &term;
    for (; head->tag == Tag::kApp; head = head->as<App>().function) {
      arguments.push_back(&head->as<App>());
    }
    std::ranges::reverse(arguments);
    std::string name;
    std::span<const App* const> shown = arguments;
    if (Ref::carries(head->tag)) {
      const Global& global = *head->as<Ref>().global;
      Visible seen = visible(global);
      name = std::move(seen.name);
      if (head->tag == Tag::kGlobal) shown = shown.subspan(supplied(global, seen.instance, shown));
    } else if (head->tag == Tag::kVar) {
      name = bound_[bound_.size() - 1 - static_cast<uint32_t>(head->as<Var>().index)];
    } else if (head->tag == Tag::kEmbed) {
      name = printer_.name_of(head->as<Embed>().value->as<Variable>());
    }
    if (shown.empty()) return out_.text(name);

    if (place == Place::kArgument) out_.text("(");
    out_.open(2);
    out_.text(name);
    if (name.empty()) write(*head, Place::kArgument, depth + 1);
    for (const App* argument : shown) {
      out_.gap();
      if (argument->on_type) out_.text("·");
      write(*argument->argument, Place::kArgument, depth + 1);
    }
    out_.close();
    if (place == Place::kArgument) out_.text(")");
  }

  struct Visible {
    std::string name;
    Instance instance;
  };

  static Instance closed(const Binding& binding) {
    return binding.open.empty() ? binding.instance : Instance();
  }

  Visible visible(const Global& global) {
    std::string name(global.text);
    if (scope_ == nullptr) return {name, {}};
    Binding binding = bench_.scopes.find(*scope_, global.name);
    if (binding.global == &global) return {name, closed(binding)};
    for (const Import& import : scope_->imports) {
      if (!import.syntax->qualifier.valid()) continue;
      std::string qualified =
          std::string(bench_.names.text(import.syntax->qualifier.id)) + "." + name;
      binding = bench_.scopes.find(*scope_, bench_.names.intern(qualified));
      if (binding.global == &global) return {qualified, closed(binding)};
    }
    return {name, {}};
  }

  // How many of the arguments are just those that the scope supplies: all of them, or none.
  size_t supplied(const Global& global, Instance instance, std::span<const App* const> arguments) {
    if (instance.empty()) return 0;
    size_t count = 0;
    const Term* parameter = global.module->parameters;
    for (const Argument& given : instance) {
      const bool dropped = global.is_term() && parameter->erased;
      parameter = parameter->as<Binder>().body;
      if (dropped) continue;
      if (count == arguments.size() || !same(*given.term, *arguments[count]->argument, 0)) return 0;
      ++count;
    }
    return count;
  }

  // `given` is under the parameters of the scope, which `shown` embeds as variables.
  bool same(const Term& given, const Term& shown, size_t depth) {
    if (given.tag == Tag::kVar) {
      const size_t index = static_cast<uint32_t>(given.as<Var>().index);
      if (index < depth)
        return shown.tag == Tag::kVar && shown.as<Var>().index == given.as<Var>().index;
      const auto parameters = scope_->syntax.parameters;
      return shown.tag == Tag::kEmbed &&
             shown.as<Embed>().value->as<Variable>()->name ==
                 parameters[parameters.size() - 1 - (index - depth)].name.id;
    }
    if (given.tag != shown.tag || stack_is_low()) return false;
    if (Ref::carries(given.tag)) return given.as<Ref>().global == shown.as<Ref>().global;
    std::vector<const Term*> parts;
    for_each_part(shown, [&](const Term& part, size_t) { parts.push_back(&part); });
    size_t position = 0;
    bool equal = true;
    for_each_part(given, [&](const Term& part, size_t count) {
      equal = equal && position < parts.size() && same(part, *parts[position], depth + count);
      ++position;
    });
    return equal;
  }

  Printer& printer_;
  Workbench& bench_;
  const Module* scope_;
  Layout out_;
  size_t max_depth_ = SIZE_MAX;
  std::vector<const Term*> binders_;
  std::unordered_set<const Term*> used_;
  std::vector<std::string> bound_;
  std::unordered_map<std::string, size_t> taken_;  // With the last number that was added to it.
};

// The depth, as Writer counts it, down to which a term has at most `max_nodes` nodes.
size_t affordable_depth(const Term& term, size_t max_nodes) {
  constexpr size_t kDeepest = 24;
  if (max_nodes == SIZE_MAX) return SIZE_MAX;
  size_t nodes = 0;
  std::vector<const Term*> level{&term};
  for (size_t depth = 0; !level.empty(); ++depth) {
    std::vector<const Term*> next;
    for (size_t i = 0; i < level.size(); ++i) {
      const Term& parent = *level[i];
      if (depth > kDeepest || ++nodes > max_nodes) return std::max<size_t>(depth, 2) - 1;
      for_each_part(parent, [&](const Term& part, size_t count) {
        const bool continues = parent.tag == Tag::kApp
                                   ? &part == parent.as<App>().function
                                   : count == 1 && parent.tag != Tag::kMatch &&
                                         (Binder::carries(part.tag) || part.tag == Tag::kLet);
        (continues ? level : next).push_back(&part);
      });
    }
    level = std::move(next);
  }
  return SIZE_MAX;
}

}  // namespace

std::string Printer::print(const Term* term, const PrintOptions& options) {
  return Writer(*this, bench_, options.scope)
      .run(*term, affordable_depth(*term, options.max_nodes), options.width);
}

std::string Printer::print(Value* value, bool is_type, const PrintOptions& options) {
  try {
    Arena output;
    Reader reader(bench_.evaluator, output, true);
    reader.drop_notes();
    if (options.max_nodes != SIZE_MAX) reader.limit(options.max_nodes * kNodesReadPerNodeShown);
    return print(is_type ? reader.type(value) : reader.term(value), options);
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw;
    return "…";
  }
}

const std::string& Printer::name_of(const Variable* variable) {
  const auto [entry, is_new] = variables_.try_emplace(variable);
  if (is_new) {
    std::string name(bench_.names.text(variable->name));
    if (variable->name == kWildcard) name = variable->on_type ? "X" : "x";
    if (variable->placeholder) name.insert(0, "?");
    while (!taken_.insert(name).second) name += '\'';
    entry->second = std::move(name);
  }
  return entry->second;
}

}  // namespace cedc
