// Writes one program. Terms are made from the type that is wanted, so they check by construction.
// A *feature* works the other way: it makes a value of whatever type suits it, which its caller
// then prints or uses. A definition is written when it is first needed, ahead of its user.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tests/referee/generator/choices.h"
#include "tests/referee/generator/generator.h"
#include "tests/referee/generator/types.h"

namespace cedc::referee::generator {

// The code of a value in a scope synthesises its type. Any other may need the type to check.
struct Value {
  Code code;
  Type type;
};

struct Scope {
  int depth = 0;            // How much deeper a term may nest.
  bool arithmetic = false;  // Terms keep to numbers, which is where formulas are recognised.
  std::vector<Value> values = {};
  Code absurdity = {};  // A proof of `False`, where there is one.

  Scope with(Value value) const {
    Scope scope = *this;
    scope.values.push_back(std::move(value));
    return scope;
  }
  Scope at(int other) const { return {other, arithmetic, values, absurdity}; }
  Scope inner() const { return at(depth - 1); }
};

// Something that gives a wanted type once it has its arguments.
struct Callee {
  Code head;
  std::vector<Field> parameters;
  unsigned weight = 2;
  bool from_library = false;
};

// One case of a match or a recursion, as its body sees it.
struct Branch {
  size_t position;
  Scope scope;
  std::vector<Value> fields = {};  // All of them, by the names that the case binds.
  std::vector<Value> plain = {};   // Those that are neither erased nor recursive.
  std::vector<Value> parts = {};   // The recursive ones, where they can be had as values.
  std::vector<Code> calls = {};    // The recursion at each recursive one.
};

using BranchBody = std::function<Code(const Branch&)>;
using LetBody = std::function<Code(const Value&, const Scope&)>;

class Builder {
 public:
  explicit Builder(Choices choices) : choices_(std::move(choices)) {}

  Case build();

 private:
  // generator.cpp
  Value feature(const Scope& scope);
  Code main_body(Scope scope, Type& result);
  std::vector<std::string> input_row(const std::vector<Type>& parameters, bool large);
  std::string fresh(std::string_view stem);
  Code define(std::string_view stem, const Code& type, const Code& body);

  // datatypes.cpp
  void declare_basics();
  const Datatype& declare(Datatype data);
  void declare_encoded(const Datatype& data);
  Datatype random_shape();
  Datatype renamed(Datatype data);
  Type instance(const Datatype& data);
  Type new_datatype();
  Type some_datatype();
  Type some_number();
  Type simple_type();
  Type some_type();
  Type nat(Size size) const { return data_type(*nat_, {}, size); }
  Type boolean() const { return data_type(*bool_); }
  Type list_of(const Type& element) const { return data_type(*list_, {element}); }
  bool is_nat(const Type& type) const { return type.data == nat_; }

  // terms.cpp
  Code term(const Type& goal, const Scope& scope);
  Code leaf(const Type& goal, const Scope& scope);
  Code introduce(const Type& goal, const Scope& scope);
  Code conditional(const Code& test, const Type& goal, const Code& yes, const Code& no);
  Code let(const Value& value, const Scope& scope, const LetBody& body);
  Code use(const Value& value, const Type& goal, const Scope& scope);
  Code take_apart(const Value& value, const Type& goal, const Scope& scope);
  Code use_any(const std::vector<Value>& values, const Type& goal, const Scope& scope);
  std::vector<Callee> callees(const Type& goal, const Scope& scope) const;
  Code call_one(const std::vector<Callee>& callees, const Scope& scope, const Value* argument);
  Value applied(const Value& function, size_t count, const Scope& scope);
  Value new_function(const Scope& scope);
  bool exhausted(const Scope& scope) const { return scope.depth <= 0 || nodes_left_ <= 0; }

  // recursion.cpp
  Branch open_case(const Type& type, size_t position, const Scope& scope);
  Code match(const Value& subject, const Type& goal, const Scope& scope, const BranchBody& body);
  Code fold(const Value& subject, const Code& result, const Scope& scope, const BranchBody& body,
            const Code& motive = "");
  Code recursion(const Value& subject, const std::vector<Value>& state, const Type& goal,
                 const Scope& scope);
  Code recursive_step(const Branch& branch, const std::vector<Value>& state, const Type& goal,
                      const Scope& scope);
  Code loop(const Value& subject, const Type& goal, const Scope& scope);
  Value encoded(const Scope& scope);

  // library.cpp
  Code library(const std::string& name);
  Code expand(std::string_view spelling, bool flawed);

  // numbers.cpp
  Code literal(size_t number);
  void add_operations(const Type& goal, std::vector<Callee>& callees) const;
  Code bounded_step(const Value& number, const Type& goal, const Scope& scope);
  Value recurrence(const Scope& scope);
  Value formula(const Scope& scope);

  // conversions.cpp
  Code copier(const Type& from, const Type& to, bool reversed, bool flawed);
  Code cast_by(const Code& copy, const Type& from, const Type& to);
  Code disguised(const Code& conversion, const Type& from, const Type& to);
  Value through_family(const Value& value);
  Value filled(const Type& type, const Scope& scope);
  Value conversion(const Scope& scope);

  // views.cpp
  Value second_view(const Value& first, const Value& second, size_t arity, const Scope& scope);
  Value constructor_view(const Scope& scope);
  Value number_view(const Scope& scope);
  Value restated(const Scope& scope);

  // hypotheses.cpp
  struct Hypothesis {
    Code type;
    Code question;  // Of type `Ask`, with the evidence if there is any.
    Code cast;
  };
  Hypothesis hypothesis(const Type& actual, const Type& claimed);
  Type claimed_type();
  Code inspect(const Value& value, const Type& answer, const Scope& scope);
  Code junk(const Scope& scope);
  Code nonsense(const Type& goal, const Scope& scope);
  Value guarded(const Scope& scope);
  Value refined(const Scope& scope);

  // laziness.cpp
  Value glimpse(const Scope& scope);
  Value stream(const Scope& scope);
  Value unused_loop(const Scope& scope);

  Choices choices_;
  std::string source_;
  std::vector<std::string> conversions_;
  std::deque<Datatype> datatypes_;  // Types point into it.
  std::vector<Value> globals_;
  std::vector<Value> polymorphic_;  // Their types mention `X`.
  std::map<std::string, std::vector<Code>> library_;
  const Datatype* nat_ = nullptr;
  const Datatype* bool_ = nullptr;
  const Datatype* list_ = nullptr;
  const Datatype* pair_ = nullptr;
  int names_ = 0;
  int nodes_left_ = 0;
  int features_left_ = 0;
};

}  // namespace cedc::referee::generator
