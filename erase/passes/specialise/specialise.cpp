// The specialiser with no further policy. specialiser.h gives its method.
#include "erase/passes/specialise/specialise.h"

#include "erase/passes/simplify/simplify.h"
#include "erase/passes/specialise/specialiser.h"

namespace cedc::ir {

void specialise_functions(Job& job) {
  Copies copies(job);
  for (int round = 0; round < kMostRounds && Specialiser(job, copies).run(); ++round) simplify(job);
}

}  // namespace cedc::ir
