// Loads the LLVM module and calls it.
#include "backend/backend.h"

#include <dlfcn.h>

#include "backend/llvm/entry.h"

#ifdef __SANITIZE_ADDRESS__
// Otherwise GCC 12's leak checker now and then misreads a loaded module's thread-local data.
extern "C" [[gnu::visibility("default")]] const char* __asan_default_options() {
  return "intercept_tls_get_addr=0";
}
#endif

namespace cedc::backend {

Output emit(const std::string& module_path, const ir::Program& program, const Options& options) {
  Output output;
  // Never closed: LLVM's static destructors would only cost time.
  void* module = dlopen(module_path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* entry = module != nullptr ? dlsym(module, "cedc_llvm_emit") : nullptr;
  if (entry == nullptr) {
    output.error = std::string("cannot load the code generator: ") + dlerror();
    return output;
  }
  reinterpret_cast<decltype(&cedc_llvm_emit)>(entry)(program, options, output);
  return output;
}

}  // namespace cedc::backend
