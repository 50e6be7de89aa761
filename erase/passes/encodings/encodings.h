// Turns the application of λ-encoded data into a switch on its constructors.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void specialise_encodings(Job& job);

}  // namespace cedc::ir
