// Messages about extensions, and about why `coerce` finds no conversion.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/codes.h"
#include "frontend/coerce/coerce.h"
#include "frontend/messages/faults.h"

namespace cedc {

using namespace core;
using coerce::Obstacle;

namespace {

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void explain_shapes(Diagnostic& diagnostic, const Datatype& from, const Datatype& to) {
  const auto [one, other] = std::ranges::mismatch(
      from.constructors, to.constructors, {}, [](const Global* each) { return each->shape.arity; },
      [](const Global* each) { return each->shape.arity; });
  if (one != from.constructors.end() && other != to.constructors.end()) {
    diagnostic.note(
        fmt::format("`{}` and `{}` are each constructor {} of their datatype, but have {} and {}",
                    (*one)->text, (*other)->text, (*one)->shape.position + 1, (*one)->shape.arity,
                    counted((*other)->shape.arity, "unerased field")));
    diagnostic.label((*one)->span, "this constructor")
        .label((*other)->span, "does not have the shape of this one");
  } else {
    const Global* extra = one != from.constructors.end() ? *one : *other;
    diagnostic.note(fmt::format("`{}` has {} and `{}` has {}, so nothing answers to `{}`",
                                from.type->text, counted(from.constructors.size(), "constructor"),
                                to.type->text, to.constructors.size(), extra->text));
  }
  diagnostic.help(
      "the constructors must agree in number, in order, and in their numbers of unerased fields");
}

// Above the comment lines that come directly before the command.
uint32_t start_of(const SourceFile& file, const ast::Command& command) {
  uint32_t start = command.span.begin;
  for (uint32_t line = file.line_of(start); line > 1 && start == file.line_start(line); --line) {
    if (!file.line_text(line - 1).starts_with("--")) break;
    start = file.line_start(line - 1);
  }
  return start;
}

}  // namespace

void Faults::wrong_coerce(Span span) {
  report(code::kWrongArgument, span, "`coerce` takes one term, and then erased premises")
      .help("write `coerce (f x) -premise`");
  reject();
}

void Faults::coerce_needs_goal(Span span) {
  report(code::kAnnotationNeeded, span, "nothing here tells the type that `coerce` is to give")
      .help("state it, as in `χ T - coerce t`");
  reject();
}

void Faults::cannot_coerce(Span span, Value* found, Value* expected, const Obstacle& obstacle) {
  begin_unless_follow_on();
  const bool lacks_lemma = obstacle.kind == Obstacle::Kind::kLemma || obstacle.unpassed != nullptr;
  Diagnostic& diagnostic =
      lacks_lemma ? report(code::kMissingPremise, span, "`coerce` needs a premise here")
                  : report(code::kCannotCoerce, span, "`coerce` finds no conversion");
  const std::string whole =
      labelled("from ", found, true) + "\n" + labelled("  to ", expected, true);
  diagnostic.note(whole);
  if (obstacle.unpassed != nullptr) {
    const std::string_view name = text(obstacle.unpassed->name);
    diagnostic.fix(fmt::format("`{0}` would do; pass it as `-{0}`", name), span,
                   fmt::format("{} -{}", bench_.sources.text(span), name));
    reject();
  }
  if (obstacle.from != nullptr) {
    const std::string part =
        labelled("from ", obstacle.from, true) + "\n" + labelled("  to ", obstacle.to, true);
    const bool in_field =
        obstacle.constructor != nullptr && obstacle.kind != Obstacle::Kind::kIndex;
    if (part != whole)
      diagnostic.note((in_field
                           ? fmt::format("a field of `{}` must go\n", obstacle.constructor->text)
                           : "a part must go\n") +
                      part);
  }
  explain(diagnostic, obstacle);
  reject();
}

void Faults::explain(Diagnostic& diagnostic, const Obstacle& obstacle) {
  Evaluator& evaluator = bench_.evaluator;
  const auto datatype = [&](Value* type) -> const Datatype& {
    return *head_of(evaluator.whnf(type))->as<Head>()->global->datatype;
  };
  switch (obstacle.kind) {
    case Obstacle::Kind::kShapes:
      return explain_shapes(diagnostic, datatype(obstacle.from), datatype(obstacle.to));
    case Obstacle::Kind::kLemma: return offer_lemma(diagnostic, obstacle.claim);
    case Obstacle::Kind::kGaveUp:
      diagnostic.note("the search passed its bound")
          .help("convert in smaller steps, or give fewer premises");
      return;
    case Obstacle::Kind::kIndex:
      diagnostic.note(obstacle.constructor == nullptr
                          ? std::string("nothing shows that the indices are right")
                          : fmt::format("nothing shows that the indices are right for `{}`",
                                        obstacle.constructor->text));
      if (obstacle.claim != nullptr)
        diagnostic.note(labelled("that would need ", obstacle.claim, true));
      diagnostic.help(
          "give a premise: an equation about a function that computes the index, or a proof of a "
          "relation that allows it");
      return;
    case Obstacle::Kind::kUnrelated:
      explain_opacity(diagnostic, evaluator.whnf(obstacle.from));
      explain_opacity(diagnostic, evaluator.whnf(obstacle.to));
      diagnostic.help(
          "only declared datatypes and functions convert by themselves; for others give an `Id` as "
          "a premise");
      return;
    case Obstacle::Kind::kNone: return;
  }
}

// The fix puts the lemma above the command, and passes it.
void Faults::offer_lemma(Diagnostic& diagnostic, Value* lemma) {
  const std::string statement = Printer(bench_).print(lemma, true, {.scope = &module_});
  diagnostic.note("this lemma is missing:\n" + statement);
  const Span span = diagnostic.span;
  const auto encloses = [&](const ast::Command* each) {
    return each->span.begin <= span.begin && span.end <= each->span.end;
  };
  const auto command = std::ranges::find_if(module_.syntax.commands, encloses);
  if (span.file != module_.file || command == module_.syntax.commands.end()) {
    diagnostic.help("prove it, and pass it as in `coerce t -lemma`");
    return;
  }
  std::string name = (*command)->tag == ast::CommandTag::kDefine
                         ? std::string(text((*command)->as<ast::Define>().definition.name.id))
                         : "_";
  name = name == "_" ? "premise" : name + "-premise";
  while (bench_.names.find(name).valid() &&
         bench_.sources[span.file].text().find(name) != std::string_view::npos)
    name += '\'';
  const Span replaced{span.file, start_of(bench_.sources[span.file], **command), span.end};
  diagnostic.fix(
      fmt::format("add it as `{0}`, and pass `-{0}`", name), replaced,
      fmt::format("{0} : {1}\n  = ●.\n\n{2} -{0}", name, statement, bench_.sources.text(replaced)));
}

}  // namespace cedc
