// Carries the arguments of a re-exported name from the module that re-exports it to an importer.
#pragma once

#include "frontend/kernel/evaluator.h"
#include "frontend/modules/module.h"

namespace cedc {

// What `binding`, which is in the scope of the imported module, is in that of `importer`. It keeps
// each parameter that the import leaves open and that the typing of its arguments used.
Binding relay(core::Evaluator& evaluator, const Module& importer, const Import& import,
              Binding binding);

}  // namespace cedc
