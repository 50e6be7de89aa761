// The description of an entry point that an executable carries.
#pragma once

#include <string>

#include "frontend/interface/description.h"

namespace cedc::backend {

// The signature in the form that runtime/text/signature.h reads.
std::string serialize(const interface::Signature& signature, bool bytes);

}  // namespace cedc::backend
