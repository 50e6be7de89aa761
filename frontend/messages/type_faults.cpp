// Messages about types and kinds that do not fit, and about arguments.
#include <fmt/core.h>

#include "frontend/codes.h"
#include "frontend/messages/faults.h"
#include "frontend/syntax/unicode.h"

namespace cedc {

using namespace core;
using ast::ArgMode;
using ast::Sort;

namespace {

bool is_short(const std::string& text) {
  return text.find('\n') == std::string::npos && unicode::count_characters(text) <= 28;
}

// From the `λ`, `Λ` or `Π` to the name that it binds.
Span opening(const ast::Binder& binder) {
  return binder.is_arrow() ? binder.span : binder.span.to(binder.name.span);
}

// Each of these letters takes two bytes.
Span letter(const ast::Binder& binder) {
  return {binder.span.file, binder.span.begin, binder.span.begin + 2};
}

bool is_part(Value* type) {
  const auto* variable = head_of(type)->when<Variable>();
  return variable != nullptr && variable->witness != nullptr;
}

}  // namespace

void Faults::mismatch(Span span, Sort sort, Value* expected, Value* found, bool coercible) {
  begin_unless_follow_on();
  const bool of_term = sort == Sort::kTerm;
  Diagnostic& diagnostic =
      report(of_term ? code::kTypeMismatch : code::kKindMismatch, span,
             of_term ? "this term has the wrong type" : "this type has the wrong kind");
  const std::string wanted = show(expected, true);
  const std::string actual = show(found, true);
  if (is_short(wanted) && is_short(actual)) {
    diagnostic.mark(fmt::format("expected `{}`, found `{}`", wanted, actual));
  } else {
    diagnostic.note(labelled("expected ", expected, true) + "\n" +
                    labelled("   found ", found, true));
  }
  explain_difference(diagnostic, expected, found, true);

  // Printing has reduced both, unless it ran out of fuel.
  if (!of_term || wanted == "…" || actual == "…") reject();
  bench_.fuel.refill(saved_fuel_.limits());
  expected = bench_.evaluator.reduce(expected);
  found = bench_.evaluator.reduce(found);
  if (wanted == actual)
    diagnostic.note("they are spelled alike, but come from different definitions");
  if (coercible) {
    diagnostic.help("`coerce` converts it to the expected type, at no cost");
  } else if (is_part(expected) && !is_part(found)) {
    diagnostic.note("a recursive call takes only a part that its own `μ` has matched");
  } else if (is_part(found) && !is_part(expected)) {
    const Variable* part = head_of(found)->as<Variable>();
    const Global* data = head_of(part->witness)->as<Head>()->global->datatype->type;
    diagnostic.help(fmt::format("`to/{} -is{}` turns a part back into a value of the datatype",
                                data->text, text(part->name)));
  } else if (found->form == Form::kPi && found->on_type && expected->form != Form::kPi) {
    diagnostic.help(
        fmt::format("give the type argument `{}`, as in `·T`; it is inferred only "
                    "before a term argument",
                    text(found->as<Closure>()->code->name)));
  }
  reject();
}

void Faults::wrong_form(Span span, std::string_view who, std::string_view wanted, Value* type,
                        bool is_goal) {
  begin_unless_follow_on();
  Diagnostic& diagnostic = report(
      code::kWrongForm, span,
      is_goal ? fmt::format("the type of {} is {}, but something else is expected", who, wanted)
              : fmt::format("{} needs a term whose type is {}", who, wanted));
  diagnostic.note(labelled(is_goal ? "expected " : "its type is ", type, true));
  explain_opacity(diagnostic, type);
  reject();
}

void Faults::unwanted_lambda(const ast::Binder& lambda, Value* expected) {
  wrong_form(opening(lambda), lambda.erased ? "a `Λ`" : "a `λ`",
             lambda.erased ? "a `∀`" : "a `Π` or `➔`", expected, true);
}

void Faults::wrong_binder(const ast::Binder& lambda, Value* expected, const Closure& pi) {
  begin_unless_follow_on();
  const std::string_view right = pi.erased ? "Λ" : "λ";
  Diagnostic& diagnostic = report(code::kWrongBinder, opening(lambda),
                                  fmt::format("the next argument is {}, so `{}` must bind it",
                                              pi.on_type  ? "a type"
                                              : pi.erased ? "erased"
                                                          : "not erased",
                                              right));
  diagnostic.note(labelled("expected ", expected, true));
  if (pi.erased && pi.code->name != kWildcard && pi.code->name != lambda.name.id) {
    const std::string binder = fmt::format("Λ {}. ", text(pi.code->name));
    diagnostic.fix(fmt::format("bind `{}` first", text(pi.code->name)),
                   {lambda.span.file, lambda.span.begin, lambda.span.begin}, binder);
  } else {
    diagnostic.fix(fmt::format("write `{}`", right), letter(lambda), std::string(right));
  }
  reject();
}

void Faults::unerased_type(const ast::Binder& binder) {
  const std::string right = binder.tag == ast::Tag::kLambda ? "Λ" : "∀";
  report(code::kWrongBinder, opening(binder),
         fmt::format("a type is always erased, so `{}` must bind it", right))
      .fix(fmt::format("write `{}`", right), letter(binder), right);
  reject();
}

void Faults::wrong_annotation(Span span, Value* expected, bool expected_kind, Value* stated,
                              bool stated_kind) {
  begin_unless_follow_on();
  Diagnostic& diagnostic = report(expected_kind ? code::kKindMismatch : code::kTypeMismatch, span,
                                  "this annotation is not the one expected");
  diagnostic.note(labelled("expected ", expected, true) + "\n" +
                  labelled("   found ", stated, true));
  if (expected_kind == stated_kind) explain_difference(diagnostic, expected, stated, true);
  reject();
}

void Faults::annotation_needed(const ast::Expr& term) {
  Span span = term.span;
  std::string help = "say what it proves, as in `β<t>`";
  if (term.tag == ast::Tag::kLambda) {
    const auto& lambda = term.as<ast::Binder>();
    span = opening(lambda);
    help = fmt::format("annotate the variable, as in `{} {} : T.`", lambda.erased ? "Λ" : "λ",
                       text(lambda.name.id));
  } else if (term.tag == ast::Tag::kPair) {
    help = "give the type of the second part, as in `[t, u @ x. T]`";
  } else if (term.tag == ast::Tag::kMatch) {
    span = span.to(term.as<ast::Match>().scrutinee->span);
    help = "give a motive, as in `@(λ x : D. T)`";
  } else if (term.tag == ast::Tag::kTheta) {
    help = "`θ` takes its motive from the expected type";
  }
  report(code::kAnnotationNeeded, span, "nothing tells the type of this term")
      .help(std::move(help))
      .help("or state the whole type, with `χ T - …` or in the definition");
  reject();
}

void Faults::unsolved(Span span, const Variable& placeholder, Value* domain) {
  begin_unless_follow_on();
  const std::string_view name = text(placeholder.name);
  Diagnostic& diagnostic =
      report(code::kUnsolvedType, span, fmt::format("cannot infer the type argument `{}`", name));
  if (domain != nullptr) {
    diagnostic.mark("this needs a known type, and arguments are read left to right")
        .note(labelled("expected ", domain, true));
  } else {
    diagnostic.mark("neither the arguments nor the expected type tell it");
  }
  diagnostic.help(labelled(fmt::format("give `{}` with a dot, as in `·T`; its kind is ", name),
                           placeholder.classifier, true));
  reject();
}

void Faults::wrong_argument(const ast::Arg& arg, ArgMode wanted, Value* domain) {
  begin_unless_follow_on();
  const auto noun = [](ArgMode mode) {
    return mode == ArgMode::kType     ? "a type"
           : mode == ArgMode::kErased ? "an erased term"
                                      : "an unerased term";
  };
  Diagnostic& diagnostic = report(
      code::kWrongArgument, arg.span,
      fmt::format("the next argument must be {}, but this is {}", noun(wanted), noun(arg.mode)));
  diagnostic.note(
      labelled(wanted == ArgMode::kType ? "its kind must be " : "its type must be ", domain, true));
  const uint32_t begin = arg.span.begin;
  if (wanted == ArgMode::kErased && arg.mode == ArgMode::kRelevant) {
    diagnostic.fix("mark it with `-`, or put the erased argument before it",
                   {arg.span.file, begin, begin}, "-");
  } else if (wanted == ArgMode::kRelevant && arg.mode == ArgMode::kErased) {
    diagnostic.fix("remove the `-`", {arg.span.file, begin, begin + 1}, "");
  } else if (wanted == ArgMode::kType && arg.mode == ArgMode::kRelevant) {
    diagnostic.fix("a type is passed with `·`", {arg.span.file, begin, begin}, "·");
  }
  reject();
}

void Faults::extra_argument(const ast::Arg& arg, Span head, Value* classifier, Sort sort) {
  begin_unless_follow_on();
  Diagnostic& diagnostic = report(code::kArgumentCount, arg.span, "this argument is one too many");
  diagnostic.label(head, "this takes no more")
      .note(labelled(sort == Sort::kTerm ? "its type is " : "its kind is ", classifier, true));
  explain_opacity(diagnostic, classifier);
  reject();
}

void Faults::extra_import_argument(const ast::Arg& arg, const Module& imported) {
  report(code::kArgumentCount, arg.span, "this argument is one too many")
      .label(imported.syntax.header,
             fmt::format("the module has {} parameter{}", imported.parameter_count,
                         imported.parameter_count == 1 ? "" : "s"));
  reject();
}

void Faults::missing_argument(Span span, const Closure& parameter) {
  begin();
  report(code::kArgumentCount, span, "this kind needs another argument")
      .note(labelled(fmt::format("missing: {} : ", text(parameter.code->name)), parameter.domain,
                     true));
  reject();
}

}  // namespace cedc
