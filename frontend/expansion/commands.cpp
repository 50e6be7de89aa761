// The commands of an expansion. A global is abstracted over the parameters of its module already.
#include "frontend/expansion/writer.h"

namespace cedc::expansion {

using namespace core;

namespace {

constexpr size_t kWidth = 100;

}  // namespace

std::string Writer::command(const Global& global) && {
  out_.open(2);
  if (global.module == nullptr) {
    // A type's name in an equation is a constant that equals only itself.
    out_.text("opaque " + naming_.global(global) + " : {λ x. x ≃ λ x. x} = β");
  } else if (global.generated) {
    wrapper(global);
  } else if (global.role == Role::kDatatype) {
    datatype(*global.datatype);
  } else if (global.role == Role::kKind) {
    kind(global);
  } else {
    definition(global);
  }
  out_.text(".");
  out_.close();
  return std::move(out_).finish(kWidth);
}

void Writer::definition(const Global& global) {
  out_.text((global.opaque ? "opaque " : "") + naming_.global(global));
  if (!global.inferred) annotation(global.classifier, Mode::kChecks);
  out_.line();
  out_.text("= ");
  write(*global.body, global.inferred ? Mode::kSynthesises : Mode::kChecks);
}

void Writer::parameter(const Binder& binder, bool erased) {
  const bool braces = erased && !binder.on_type;
  Naming::Local local = naming_.local(binder.name, binder.on_type);
  out_.gap();
  out_.text((braces ? "{" : "(") + local.name);
  annotation(binder.domain, Mode::kChecks);
  out_.text(braces ? "}" : ")");
  naming_.push(std::move(local));
}

void Writer::datatype(const Datatype& data) {
  const std::string name = naming_.global(*data.type);
  out_.text("data " + name);
  const Term* kind = data.type->classifier;
  // A kind does not say which parameters are erased. The type of a constructor does.
  const Term* modes = data.constructors.empty() ? kind : data.constructors.front()->classifier;
  for (uint32_t i = 0; i < data.parameter_count; ++i) {
    parameter(kind->as<Binder>(), modes->erased);
    kind = kind->as<Binder>().body;
    modes = modes->as<Binder>().body;
  }
  annotation(kind, Mode::kChecks);
  out_.text(" =");
  Naming::Local self = naming_.derived(name);
  self.is_global = true;
  naming_.push(std::move(self));
  for (const Global* constructor : data.constructors) {
    out_.line();
    out_.text("| " + naming_.global(*constructor));
    annotation(constructor->signature, Mode::kChecks);
  }
  naming_.pop(data.parameter_count + 1);
}

void Writer::kind(const Global& global) {
  out_.text(naming_.global(global));
  const Term* body = global.body;
  size_t count = 0;
  for (; body->tag == Tag::kTypeLambda; body = body->as<Binder>().body, ++count) {
    parameter(body->as<Binder>(), false);
  }
  out_.gap();
  out_.text("= ");
  write(*body, Mode::kChecks);
  naming_.pop(count);
}

void Writer::wrapper(const Global& global) {
  out_.text(naming_.global(global));
  annotation(global.classifier, Mode::kChecks);
  out_.line();
  out_.text("= ");
  std::string application = naming_.generated(global);
  const Term* type = global.classifier;
  for (uint32_t i = 0; i < global.module->parameter_count; ++i, type = type->as<Binder>().body) {
    Naming::Local local = naming_.local(type->as<Binder>().name, type->on_type, true);
    out_.text((type->erased ? "Λ " : "λ ") + local.name + ". ");
    application += (type->on_type ? " ·" : " -") + local.name;
    naming_.push(std::move(local));
  }
  out_.text(application);
  naming_.pop(global.module->parameter_count);
}

}  // namespace cedc::expansion
