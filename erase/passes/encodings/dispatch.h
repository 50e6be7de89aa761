// Switches on λ-encoded data. An encoded constructor is a closure whose code pointer is its tag, so
// applying one is a Probe for the likely closures, with the plain application as the fallback.
#pragma once

#include <map>

#include "erase/passes/encodings/flow.h"

namespace cedc::ir {

class Dispatch {
 public:
  explicit Dispatch(Program& program) : program_(program) {}

  // Whether the application is of encoded data with few enough constructors for a switch.
  bool applies_data(const App& app);
  // Whether each of those constructors only hands its fields on or takes more, so that a switch
  // never loops.
  static bool is_shallow(const App& app);
  // How many arguments each of those constructors waits for, at the least.
  static size_t handlers(const App& app);

  // The switch itself, in the place of the application.
  Expr* expand(const App& app);
  // A global that takes the data and the arguments, and is that switch.
  Global* function_for(const App& app, const Global& user);

 private:
  Program& program_;
  std::map<const Targets*, bool> is_data_;
  std::map<std::pair<const Targets*, size_t>, Global*> functions_;
};

// Gives each encoded constructor its own copy of the closures that it hands to its eliminator, such
// as the recursor of a Mendler fold. Shared ones would make all such types look like one.
void separate_encodings(Program& program);

}  // namespace cedc::ir
