// A name is made unwritable by a `%` and a number. The syntax lives as long as the values do.
#include "frontend/inference/proposal.h"

#include <algorithm>
#include <string>

#include "frontend/rules/lifting.h"

namespace cedc {

using ast::ArgMode;

template <typename Node, typename... Fields>
Proposal::Code Proposal::node(ast::Tag tag, std::initializer_list<Code> parts, Fields... fields) {
  if (std::ranges::find(parts, nullptr) != parts.end()) return nullptr;
  return bench_.evaluator.arena().make<Node>(Node{{{tag, span_}}, fields...});
}

const Proposal::Meaning* Proposal::find(NameId name) const {
  const auto found = entries_.find(name);
  return found == entries_.end() ? nullptr : &found->second.meaning;
}

ast::Name Proposal::add(std::string_view like, Meaning meaning) {
  const NameId name =
      bench_.names.intern(std::string(like) + "%" + std::to_string(entries_.size()));
  entries_.emplace(name, Entry{std::move(meaning), bench_.names.intern(like)});
  return {name, {}};
}

ast::Name Proposal::fresh(std::string_view like) { return add(like, {}); }

ast::Name Proposal::name(Variable* variable) {
  const auto [entry, is_new] = names_.try_emplace(variable);
  if (is_new) entry->second = add(bench_.names.text(variable->name), variable).id;
  return {entry->second, {}};
}

void Proposal::name_after(Variable* variable, std::string_view prefix, Variable* recursion) {
  const NameId id =
      bench_.names.intern(std::string(prefix).append(bench_.names.text(name(recursion).id)));
  entries_.emplace(id, Entry{variable, variable->name});
  names_.emplace(variable, id);
}

ast::Name Proposal::name(const core::Global* global) {
  const auto [entry, is_new] = names_.try_emplace(global);
  if (is_new) entry->second = add(global->text, global).id;
  return {entry->second, span_};
}

Proposal::Code Proposal::reference(const ast::Name& name, bool is_type) {
  return node<ast::Var>(is_type ? ast::Tag::kTypeVar : ast::Tag::kVar, {}, name.id);
}

Proposal::Code Proposal::known(Value* type) {
  core::Evaluator& evaluator = bench_.evaluator;
  KnownType known;
  const std::vector<Variable*> variables = free_variables(evaluator, type);
  core::Reader reader(evaluator, evaluator.arena());
  for (Variable* variable : variables) {
    reader.bind(variable);
    known.variables.push_back(name(variable).id);
  }
  known.code = reader.type(type);
  return reference(add("known", std::move(known)), true);
}

Proposal::Code Proposal::known_kind(Value* kind) {
  const ast::Name name{known(kind)->as<ast::Var>().name, span_};
  return node<ast::KindVar>(ast::Tag::kKindVar, {}, name, std::span<const ast::Arg>());
}

Proposal::Code Proposal::erasure(Value* term) {
  core::Reader reader(bench_.evaluator, bench_.evaluator.arena());
  reader.drop_notes();
  std::vector<ast::Name> bound;
  return erasure(*reader.term(term), bound);
}

Proposal::Code Proposal::erasure(const core::Term& term, std::vector<ast::Name>& bound) {
  using core::Tag;
  bench_.evaluator.descend();
  const auto under = [&](NameId like, const core::Term& body) {
    const ast::Name name = bound.emplace_back(fresh(bench_.names.text(like)));
    const Code code = erasure(body, bound);
    bound.pop_back();
    return std::pair(name, code);
  };
  switch (term.tag) {
    case Tag::kVar:
      return this->term(
          bound[bound.size() - 1 - static_cast<uint32_t>(term.as<core::Var>().index)]);
    case Tag::kEmbed: return variable(term.as<core::Embed>().value->as<Variable>());
    case Tag::kGlobal: return global(term.as<core::Ref>().global);
    case Tag::kConstructor: {
      // It drops the unerased parameters of its datatype, so any will do.
      const core::Global* constructor = term.as<core::Ref>().global;
      std::vector<ast::Arg> dropped;
      const core::Term* type = constructor->classifier;
      for (uint32_t i = 0; i < constructor->datatype->parameter_count; ++i) {
        if (!type->erased) dropped.push_back(argument(ArgMode::kRelevant, beta()));
        type = type->as<core::Binder>().body;
      }
      return apply(global(constructor), dropped);
    }
    case Tag::kLambda: {
      const auto [name, body] = under(term.as<core::Binder>().name, *term.as<core::Binder>().body);
      return lambda(false, name, body);
    }
    case Tag::kApp: {
      const Code function = erasure(*term.as<core::App>().function, bound);
      return apply(function,
                   {argument(ArgMode::kRelevant, erasure(*term.as<core::App>().argument, bound))});
    }
    case Tag::kLet: {
      const Code value = erasure(*term.as<core::Let>().value, bound);
      const auto [name, body] = under(term.as<core::Let>().name, *term.as<core::Let>().body);
      return let(false, name, value, body);
    }
    case Tag::kMatch: return erasure(term.as<core::Match>(), bound);
    default: return nullptr;
  }
}

Proposal::Code Proposal::erasure(const core::Match& match, std::vector<ast::Name>& bound) {
  const Code scrutinee = erasure(*match.scrutinee, bound);
  const size_t outer = bound.size();
  ast::Name recursion;
  if (match.recursive()) recursion = bound.emplace_back(fresh(bench_.names.text(match.recursion)));
  std::vector<ast::Case> cases;
  for (const core::Case& each : match.cases) {
    std::vector<ast::PatternVar> fields;
    for (const NameId field : each.fields) {
      fields.push_back({ArgMode::kRelevant, bound.emplace_back(fresh(bench_.names.text(field)))});
    }
    cases.push_back({name(each.constructor), bench_.evaluator.arena().copy(fields),
                     erasure(*each.body, bound)});
    bound.resize(bound.size() - fields.size());
  }
  bound.resize(outer);
  return this->match(recursion, scrutinee, nullptr, cases);
}

Proposal::Code Proposal::lambda(bool erased, const ast::Name& name, Code body) {
  return node<ast::Binder>(ast::Tag::kLambda, {body}, erased, name, nullptr, body);
}

Proposal::Code Proposal::lambdas(core::Telescope variables, Code body) {
  for (size_t i = variables.size(); i-- != 0;) {
    body = lambda(variables[i]->erased || variables[i]->on_type, name(variables[i]), body);
  }
  return body;
}

Proposal::Code Proposal::binder(ast::Tag tag, bool erased, const ast::Name& name, Code classifier,
                                Code body) {
  return node<ast::Binder>(tag, {classifier, body}, erased, name, classifier, body);
}

Proposal::Code Proposal::apply_to(Code head, std::span<const ast::Arg> arguments) {
  if (head == nullptr || arguments.empty()) return head;
  const bool is_term = head->sort() == ast::Sort::kTerm;
  return node<ast::App>(is_term ? ast::Tag::kApp : ast::Tag::kTypeApp, {}, head, arguments);
}

Proposal::Code Proposal::apply(Code head, const std::vector<ast::Arg>& arguments) {
  if (std::ranges::find(arguments, nullptr, &ast::Arg::value) != arguments.end()) return nullptr;
  return apply_to(head, bench_.evaluator.arena().copy(arguments));
}

Proposal::Code Proposal::call(Code head, std::initializer_list<Code> arguments) {
  std::vector<ast::Arg> all;
  for (const Code value : arguments) all.push_back(argument(ArgMode::kRelevant, value));
  return apply(head, all);
}

Proposal::Code Proposal::let(bool erased, const ast::Name& name, Code value, Code body,
                             Code classifier) {
  return node<ast::Let>(ast::Tag::kLet, {value, body}, erased,
                        ast::Definition{name, classifier, value}, body);
}

Proposal::Code Proposal::pair(Code first, Code second) {
  return node<ast::Pair>(ast::Tag::kPair, {first, second}, first, second, ast::Guide{});
}

Proposal::Code Proposal::project(Code pair, uint32_t index) {
  return node<ast::Project>(ast::Tag::kProject, {pair}, pair, index);
}

Proposal::Code Proposal::beta() { return node<ast::Beta>(ast::Tag::kBeta, {}, nullptr, nullptr); }

Proposal::Code Proposal::beta(Code erasure) {
  return node<ast::Beta>(ast::Tag::kBeta, {erasure}, nullptr, erasure);
}

Proposal::Code Proposal::symmetry(Code proof) {
  return node<ast::Sym>(ast::Tag::kSym, {proof}, proof);
}

Proposal::Code Proposal::rho(Code proof, const ast::Name& variable, Code guide, Code body) {
  return node<ast::Rho>(ast::Tag::kRho, {proof, guide, body}, false, std::span<const uint32_t>(),
                        proof, ast::Guide{variable, guide}, body);
}

Proposal::Code Proposal::phi(Code proof, Code typed, Code erasure) {
  return node<ast::Phi>(ast::Tag::kPhi, {proof, typed, erasure}, proof, typed, erasure);
}

Proposal::Code Proposal::chi(Code type, Code body) {
  return node<ast::Annotate>(ast::Tag::kChi, {type, body}, type, body);
}

Proposal::Code Proposal::equation(Code left, Code right) {
  return node<ast::Equation>(ast::Tag::kEquation, {left, right}, left, right);
}

Proposal::Code Proposal::star() {
  return bench_.evaluator.arena().make<ast::Expr>(ast::Tag::kStar, span_);
}

ast::Case Proposal::branch(const core::Global* constructor, core::Telescope fields, Code body) {
  std::vector<ast::PatternVar> variables;
  for (Variable* field : fields) variables.push_back({mode_of(*field), name(field)});
  return {name(constructor), bench_.evaluator.arena().copy(variables), body};
}

ast::Case Proposal::plain_branch(const core::Global* constructor,
                                 std::initializer_list<ast::Name> fields, Code body) {
  std::vector<ast::PatternVar> variables;
  for (const ast::Name& field : fields) variables.push_back({ArgMode::kRelevant, field});
  return {name(constructor), bench_.evaluator.arena().copy(variables), body};
}

Proposal::Code Proposal::match(const ast::Name& recursion, Code scrutinee, Code motive,
                               const std::vector<ast::Case>& cases, Code witness) {
  if (std::ranges::find(cases, nullptr, &ast::Case::body) != cases.end()) return nullptr;
  return node<ast::Match>(ast::Tag::kMatch, {scrutinee}, recursion, witness, scrutinee, motive,
                          std::span<const ast::Case>(bench_.evaluator.arena().copy(cases)));
}

}  // namespace cedc
