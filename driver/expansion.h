// The expansion of a module, and the second checker's verdict on it. The workspace must have been
// made with `CheckFlags::expanding`. Each function throws Reported after a fault.
#pragma once

#include "driver/workspace.h"

namespace cedc::driver {

Expansion expand(Workspace& workspace, const Module& module);
// Runs cedc-verify. Throws SystemError if that cannot be done.
void verify(Workspace& workspace, const Module& module);

}  // namespace cedc::driver
