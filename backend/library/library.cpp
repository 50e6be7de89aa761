// Every C function is a small IR function, added as a root, with a description that tells the
// runtime how its values cross. A handle holds its value as Cedille has it, encoded or not, so that
// passing one costs nothing. Only numbers, booleans and arrays are converted.
#include "backend/library/library.h"

#include <fmt/core.h>
#include <algorithm>

#include "backend/library/c_text.h"
#include "backend/library/c_types.h"
#include "backend/library/codes.h"
#include "backend/library/runtime_header.h"
#include "erase/ir/terms.h"
#include "erase/translate/boundary.h"
#include "runtime/exports.h"

namespace cedc::backend {
namespace {

using interface::Preconditions;
using interface::Shape;
using interface::Slot;
using interface::TypeIndex;
using interface::ValueType;
using Exprs = std::vector<ir::Expr*>;

// The types, then each again with opaque elements if it is a list, then that opaque type.
// Converting such a copy changes a list's spine and leaves its elements alone.
interface::Types with_spines(const interface::Types& types) {
  interface::Types all = types;
  for (const ValueType& type : types) {
    ValueType& spine = all.emplace_back(type);
    if (type.shape != Shape::kList) continue;
    spine.constructors[1 - type.base_position()].fields = {static_cast<TypeIndex>(2 * types.size()),
                                                           static_cast<TypeIndex>(all.size() - 1)};
  }
  all.push_back({.shape = Shape::kOpaque});
  return all;
}

std::string with_warning(std::string text, const Preconditions& preconditions) {
  if (preconditions.empty()) return text;
  text +=
      "\n\nErased precondition, which cannot be checked at run time. The caller must ensure that";
  for (const std::string& clause : preconditions) text += "\n  - " + clause;
  return text + "\nOtherwise the behaviour is undefined.";
}

class LibraryBuilder {
 public:
  LibraryBuilder(ir::Program& program, const interface::Exports& exports, std::string_view stem)
      : program_(program),
        exports_(exports),
        types_(with_spines(exports.types)),
        boundary_(program, types_),
        c_(types_, stem) {}

  Library build(Diagnostics& diagnostics) {
    const std::vector<std::string> names = name_exports(diagnostics);
    for (size_t i = 0; i < names.size(); ++i) add_export(i, names[i]);
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
    for (size_t i = 0; i < c_.used().size(); ++i) add_type(c_.used()[i]);
    // Last, so that these take no name from another function.
    for (Large& large : large_) declare_large(std::move(large));
    return {header(), std::move(functions_)};
  }

 private:
  // A function's twin for numbers of any size, which has yet to get a name of its own.
  struct Large {
    CFunction function;
    std::string parameters;
  };

  std::vector<std::string> name_exports(Diagnostics& diagnostics) {
    std::vector<std::string> names;
    std::map<std::string, const interface::Export*> owners;
    for (const interface::Export& term : exports_.terms) {
      const std::string name = c_.prefix() + c_words(term.c_name.empty() ? term.name : term.c_name);
      const std::string cure = fmt::format("choose a name with `--export {}=C_NAME`", term.name);
      if (const auto [owner, is_new] = owners.emplace(name, &term); !is_new) {
        report(diagnostics, code::kExportClash, term.span,
               fmt::format("`{}` and `{}` would both be `{}` in C", owner->second->name, term.name,
                           name))
            .label(owner->second->span, fmt::format("`{}` is defined here", owner->second->name))
            .help(cure);
      } else if (is_reserved_in_c(name)) {
        report(diagnostics, code::kExportReserved, term.span,
               fmt::format("`{}` would be `{}` in C, where that name is reserved", term.name, name))
            .help(cure);
      }
      names.push_back(c_.claim(name));
    }
    return names;
  }

  void declare(CFunction function, const std::string& comment, const std::string& parameters) {
    declarations_ +=
        fmt::format("\n{}CED_API ced_status {}(ced_runtime* rt,{}{});\n", c_comment(comment),
                    function.name, parameters.starts_with('\n') ? "" : " ", parameters);
    functions_.push_back(std::move(function));
  }

  size_t add_root(const std::string& name, std::span<ir::Var* const> params, ir::Expr* body) {
    program_.roots.push_back(program_.add_global(name, {}, ir::abstract(program_, params, body)));
    return program_.roots.size() - 1;
  }

  // A function that gives `body` of its arguments.
  void add_call(CFunction function, const std::string& comment, const interface::Function& type,
                FunctionRef<ir::Expr*(const Exprs&)> body) {
    const std::vector<ir::Var*> params = ir::fresh_vars(program_, type.arguments.size(), "x");
    Exprs arguments = ir::locals(program_, params);
    for (size_t i = 0; i < arguments.size(); ++i) {
      arguments[i] = from_c(type.arguments[i].type, arguments[i]);
    }
    function.crossings = crossings_of(type);
    function.root = add_root(function.name, params, to_c(type.result.type, body(arguments)));
    note_call(*function.root, type);
    const std::string parameters = parameters_of(type);
    Preconditions preconditions = type.preconditions;
    for (const Slot& slot : type.arguments) add_scalar_preconditions(slot.type, preconditions);
    add_large(function, parameters_of(type, true));
    declare(std::move(function), with_warning(comment, preconditions), parameters);
  }

  // The runtime makes a closure that hands a tuple to the callback. The root wraps that in a λ,
  // which converts as add_call does, in the other direction.
  void add_from_function(TypeIndex index) {
    const interface::Function& type = types_[index].function;
    ir::Var* closure = program_.var("callback");
    const std::vector<ir::Var*> params = ir::fresh_vars(program_, type.arguments.size(), "x");
    Exprs fields = ir::locals(program_, params);
    for (size_t i = 0; i < fields.size(); ++i) fields[i] = to_c(type.arguments[i].type, fields[i]);
    const ir::Datatype* tuples = program_.add_datatype(
        "Arguments",
        {{.name = "arguments", .fields = std::vector(fields.size(), ir::FieldKind::Other)}});
    ir::Expr* tuple = construct(tuples->constructors[0], fields);
    ir::Expr* result =
        from_c(type.result.type, ir::apply(program_, program_.local(closure), {&tuple, 1}));

    const std::string name = c_.claim(c_.name(index) + "_from_function");
    CFunction function = {name,
                          add_root(name, {&closure, 1}, ir::abstract(program_, params, result)),
                          crossings_of(type), CED_OPERATION_FROM_FUNCTION, params.size()};
    Preconditions preconditions;
    add_scalar_preconditions(type.result.type, preconditions);
    const std::string comment = fmt::format(
        "A C function as a value of type {}. It must give a value that has the type {}. It may "
        "call back in, may fail, and may run during any later evaluation: see Callbacks above.",
        types_[index].name, type.result.name);
    add_large(function, callback_parameters(index, parameters_of(type, true)));
    declare(std::move(function), with_warning(comment, preconditions),
            callback_parameters(index, parameters_of(type)));
  }

  std::string callback_parameters(TypeIndex index, const std::string& parameters) {
    return fmt::format(
        "\n    ced_status (*callback)(ced_runtime* rt, void* context, {}),"
        "\n    void* context, void (*release)(void* context), {}** result",
        parameters, c_.name(index));
  }

  // Encoded types that are taken apart alike share a channel, since C may cast between them.
  uint32_t channel(TypeIndex type) const {
    const auto& encoding = types_[type].encoding;
    if (!encoding || !c_.is_handle(type)) return type;
    return std::ranges::find(types_, encoding, &ValueType::encoding) - types_.begin();
  }

  // Tells the optimiser which closures a handle is likely to hold.
  void note_call(size_t root, const interface::Function& type) {
    ir::RootCall& call = program_.root_calls.emplace_back(root);
    for (const Slot& slot : type.arguments) call.arguments.push_back(channel(slot.type));
    call.result = channel(type.result.type);
  }

  ir::Expr* from_c(TypeIndex type, ir::Expr* value) {
    return c_.is_handle(type) ? value : boundary_.encode(type, value);
  }

  ir::Expr* to_c(TypeIndex type, ir::Expr* value) {
    return c_.is_handle(type) ? value : boundary_.decode(type, value);
  }

  std::string crossings_of(const interface::Function& type) const {
    std::string crossings = {c_.crossing(type.result.type)};
    for (const Slot& slot : type.arguments) crossings += c_.crossing(slot.type);
    return crossings;
  }

  std::string parameters_of(const interface::Function& type, bool large = false) {
    const auto is_large = [&](const Slot& slot) {
      return large && types_[slot.type].shape == Shape::kNumber;
    };
    std::string parameters;
    for (const Slot& slot : type.arguments) {
      parameters += is_large(slot) ? "const ced_number*" : c_.as_argument(slot.type);
      parameters += slot.binder.empty() ? ", " : " " + c_remark(slot.binder) + ", ";
    }
    return parameters + (is_large(type.result) ? "ced_number*" : c_.as_result(type.result.type)) +
           "* result";
  }

  // The same function with a ced_number for each uint64_t, if it has any.
  void add_large(CFunction function, const std::string& parameters) {
    const std::string plain = function.crossings;
    std::ranges::replace(function.crossings, CED_CROSS_NUMBER, CED_CROSS_LARGE);
    std::ranges::replace(function.crossings, CED_CROSS_NUMBER_ZERO_SECOND,
                         CED_CROSS_LARGE_ZERO_SECOND);
    if (function.crossings != plain) large_.push_back({std::move(function), parameters});
  }

  void declare_large(Large large) {
    const std::string stem = large.function.name.substr(c_.prefix().size());
    large.function.name = c_.claim(c_.prefix() + "large_" + stem);
    declare(std::move(large.function),
            "All that is said of " + stem + " above holds, for numbers of any size.",
            large.parameters);
  }

  // C makes a number or a boolean with no constructor's function, and so without its warning.
  void add_scalar_preconditions(TypeIndex index, Preconditions& preconditions) const {
    const ValueType& type = types_[index];
    if (c_.is_handle(index)) return;
    add_constructor_preconditions(type, preconditions);
    if (!type.obstacle.empty()) {
      preconditions.push_back(
          fmt::format("the encoding that cedc makes has the type `{}`, which "
                      "it could not show: {}",
                      type.name, type.obstacle));
    }
  }

  static void add_constructor_preconditions(const ValueType& type, Preconditions& preconditions) {
    for (const interface::Constructor& constructor : type.constructors) {
      for (const std::string& clause : constructor.preconditions) {
        preconditions.push_back(fmt::format("at each `{}`, {}", constructor.name, clause));
      }
    }
  }

  void add_export(size_t index, const std::string& name) {
    const interface::Export& term = exports_.terms[index];
    const std::string comment = term.name + " : " + term.type + (term.doc.empty() ? "" : "\n\n");
    add_call({name}, comment + term.doc, term.function, [&](const Exprs& arguments) {
      return ir::apply(program_, program_.ref(program_.roots[index]), arguments);
    });
  }

  void add_type(TypeIndex index) {
    const ValueType& type = types_[index];
    const std::string& name = c_.name(index);
    typedefs_ += fmt::format("\n{}typedef struct {} {};\n", c_comment(type.name), name, name);
    const size_t arrays = functions_.size();
    if (type.shape == Shape::kList) add_arrays(index);
    const size_t after_arrays = functions_.size();
    if (type.shape == Shape::kFunction) {
      interface::Function applied = type.function;
      applied.arguments.insert(applied.arguments.begin(), {index, {}, "function"});
      add_call(
          {c_.claim(name + "_apply")}, "Applies a function of type " + type.name, applied,
          [&](const Exprs& all) { return ir::apply(program_, all[0], std::span(all).subspan(1)); });
      add_from_function(index);
    } else if (type.is_variable) {
      add_variable(index);
    } else if (type.shape != Shape::kOpaque && !type.encoding && !type.constructors.empty()) {
      add_datatype(index);
    }
    // After the constructors, so that one called `from_bytes` has that name.
    for (size_t i = arrays; i < after_arrays; ++i) add_bytes(index, functions_[i]);
  }

  // An array function again, with a byte for each uint64_t, if it has those.
  void add_bytes(TypeIndex index, CFunction function) {
    if (types_[types_[index].element()].shape != Shape::kNumber) return;
    const std::string& name = c_.name(index);
    const std::string stem = function.name.substr(c_.prefix().size());
    const bool is_reader = function.operation == CED_OPERATION_TO_ARRAY;
    function.name = c_.claim(name + (is_reader ? "_to_bytes" : "_from_bytes"));
    function.crossings[0] =
        function.crossings[0] == CED_CROSS_NUMBER ? CED_CROSS_BYTE : CED_CROSS_BYTE_ZERO_SECOND;
    declare(std::move(function),
            fmt::format("All that is said of {} above holds, with a byte for each number.{}", stem,
                        is_reader ? " One above 255 is CED_NUMBER_OVERFLOW." : ""),
            is_reader
                ? fmt::format("const {}*, uint8_t* bytes, size_t capacity, size_t* length", name)
                : fmt::format("const uint8_t* bytes, size_t length, {}** result", name));
  }

  size_t identity(const std::string& name) {
    ir::Var* x = program_.var("x");
    return add_root(name, {&x, 1}, program_.local(x));
  }

  // Code that is polymorphic in a type never looks at its values, so C may choose what they are.
  void add_variable(TypeIndex index) {
    const std::string& name = c_.name(index);
    const std::string& variable = types_[index].name;
    declare({c_.claim(name + "_from_number"), identity(name), {CED_CROSS_HANDLE, CED_CROSS_NUMBER}},
            fmt::format("A number as a value of the type variable {}. Any handle may also be cast "
                        "to this type, and cast back.",
                        variable),
            fmt::format("uint64_t, {}** result", name));
    declare({c_.claim(name + "_to_number"), identity(name), {CED_CROSS_NUMBER, CED_CROSS_HANDLE}},
            fmt::format("The number that this value of {} was made from.", variable),
            fmt::format("const {}*, uint64_t* result", name));
  }

  void add_arrays(TypeIndex index) {
    const ValueType& type = types_[index];
    const std::string& name = c_.name(index);
    const std::string element = c_.as_result(type.element());
    const bool holds_handles = c_.is_handle(type.element());
    const TypeIndex converted = holds_handles ? index + exports_.types.size() : index;
    auto function = [&](const char* suffix, ced_operation operation, auto convert) {
      ir::Var* list = program_.var("list");
      const std::string own = c_.claim(name + suffix);
      const size_t root =
          add_root(own, {&list, 1}, (boundary_.*convert)(converted, program_.local(list)));
      // The declared form comes from the runtime or goes there, and so has a channel to itself.
      const Slot declared = {static_cast<TypeIndex>(types_.size() - 1)};
      note_call(root, operation == CED_OPERATION_TO_ARRAY
                          ? interface::Function{{{index}}, declared}
                          : interface::Function{{declared}, {index}});
      return CFunction{own,       root, {c_.crossing(type.element())},
                       operation, 2,    type.base_position()};
    };
    if (type.obstacle.empty()) {
      Preconditions preconditions;
      add_constructor_preconditions(type, preconditions);
      add_scalar_preconditions(type.element(), preconditions);
      declare(function("_from_array", CED_OPERATION_FROM_ARRAY, &ir::Boundary::encode),
              with_warning("The " + type.name + " that holds these items.", preconditions),
              fmt::format("{} const* items, size_t length, {}** result", element, name));
    }
    declare(function("_to_array", CED_OPERATION_TO_ARRAY, &ir::Boundary::decode),
            fmt::format("Stores up to `capacity` elements{}, and gives the whole list's length.",
                        holds_handles ? ", each as a new handle" : ""),
            fmt::format("const {}*, {}* items, size_t capacity, size_t* length", name, element));
  }

  const ir::Datatype* datatype_of(const ValueType& type) {
    std::vector<ir::Constructor> constructors;
    for (const interface::Constructor& constructor : type.constructors) {
      constructors.push_back({constructor.name});
      constructors.back().fields.assign(constructor.fields.size(), ir::FieldKind::Other);
    }
    return program_.add_datatype(type.name, std::move(constructors));
  }

  // The runtime has checked the constructor, so the other arms are never taken.
  ir::Expr* project(const ir::Datatype* datatype, size_t position, size_t field, ir::Expr* value) {
    const auto arms = program_.array<ir::Arm>(datatype->constructors.size());
    for (size_t i = 0; i < arms.size(); ++i) {
      const size_t size = datatype->constructors[i].fields.size();
      arms[i].fields = program_.copy<ir::Var*>(ir::fresh_vars(program_, size, "field"));
      arms[i].body =
          i == position ? program_.local(arms[i].fields[field]) : ir::clone(program_, value);
    }
    return program_.make<ir::Case>({}, value, datatype, arms);
  }

  ir::Expr* construct(const ir::Constructor& made, const Exprs& fields) {
    const size_t count = made.datatype->constructors.size();
    return fields.empty() ? program_.imm(ir::nullary_immediate(count, made.position), &made)
                          : program_.make<ir::Con>({}, &made, program_.copy<ir::Expr*>(fields));
  }

  void add_constructor(TypeIndex index, const ir::Constructor& made) {
    const interface::Constructor& constructor = types_[index].constructors[made.position];
    const std::string name = c_.claim(c_.name(index) + "_" + c_words(constructor.name));
    const size_t count = made.datatype->constructors.size();
    interface::Function type = {{}, {index}, constructor.preconditions};
    for (TypeIndex field : constructor.fields) type.arguments.push_back({field});
    add_call({name}, "Makes a `" + constructor.name + "`.", type,
             [&](const Exprs& fields) { return construct(made, fields); });
    for (size_t i = 0; i < constructor.fields.size(); ++i) {
      add_call({c_.claim(fmt::format("{}_{}", name, i)),
                {},
                {},
                CED_OPERATION_FIELD,
                count,
                made.position},
               fmt::format("Field {} of a `{}`. Any other constructor is CED_BAD_ARGUMENT.", i,
                           constructor.name),
               {{{index}}, {constructor.fields[i]}}, [&](const Exprs& data) {
                 return project(made.datatype, made.position, i, data[0]);
               });
    }
  }

  void add_datatype(TypeIndex index) {
    const ValueType& type = types_[index];
    const std::string& name = c_.name(index);
    for (const ir::Constructor& made : datatype_of(type)->constructors)
      add_constructor(index, made);
    std::string cases;
    for (const interface::Constructor& constructor : type.constructors) {
      cases += cases.empty() ? "\n  " : ",\n  ";
      cases += c_.claim(name + "_is_" + c_words(constructor.name));
    }
    const std::string tag = c_.claim(name + "_case");
    typedefs_ += fmt::format("typedef enum {0} {{{1}\n}} {0};\n", tag, cases);
    declare({c_.claim(name + "_match"), {}, {}, CED_OPERATION_POSITION, type.constructors.size()},
            "Which constructor it is.", fmt::format("const {}*, {}* result", name, tag));
  }

  std::string header() {
    // From the contents, so that two libraries with one stem do not hide each other's header.
    uint32_t digest = 0;
    for (const CFunction& function : functions_) {
      for (const char c : function.name) digest = digest * 31 + static_cast<unsigned char>(c);
    }
    return fmt::format(R"(/* Generated by cedc. Do not edit. */
#ifndef CEDC_{0}{1:08X}_H
#define CEDC_{0}{1:08X}_H

{2}
#if CED_ABI_VERSION != {3}
#error "This header and one included earlier come from versions of cedc with different ABIs."
#endif

#ifdef __cplusplus
extern "C" {{
#endif
{4}{5}
#ifdef __cplusplus
}}
#endif

#endif
)",
                       c_.prefix(), digest, kRuntimeHeader, CED_ABI_VERSION, typedefs_,
                       declarations_);
  }

  ir::Program& program_;
  const interface::Exports& exports_;
  const interface::Types types_;
  ir::Boundary boundary_;
  CTypes c_;
  std::vector<CFunction> functions_;
  std::vector<Large> large_;
  std::string typedefs_;
  std::string declarations_;
};

}  // namespace

Library prepare_library(ir::Program& program, const interface::Exports& exports,
                        std::string_view stem, Diagnostics& diagnostics) {
  return LibraryBuilder(program, exports, stem).build(diagnostics);
}

}  // namespace cedc::backend
