// The module that flattening fills. It gives each global its function, its static value and the
// infos of its partial applications, each made when first asked for.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "backend/flow/graph.h"
#include "runtime/layout.h"

namespace cedc::backend::flow {

class Catalogue {
 public:
  Catalogue(const ir::Program& program, bool shares_code)
      : shares_code_(shares_code), globals_(program.global_count()) {}

  Module finish(const ir::Program& program, const std::vector<Entry>& entries);

  // The code of a global that has parameters.
  uint32_t function_of(const ir::Global& global);
  // What a mention of the global stands for: static data, or the thunk of a constant.
  Operand value_of(const ir::Global& global);
  // For a global function that holds `held` of its arguments.
  uint32_t partial_info(const ir::Global& global, size_t held);

  // For a λ or a thunk. Those with the same code share one.
  uint32_t add_info(Function code, size_t size, size_t selects);
  Operand add_static(Static object);

  uint32_t new_site() { return 1 + (sites_++ % (CED_SITES - 1)); }

  const Info& info(uint32_t index) const { return module_.infos[index]; }
  // How far an operand that is no register is evaluated.
  ir::Rep rep_of(Operand operand) const;

 private:
  struct Known {
    uint32_t function = kNone;
    std::optional<Operand> value;
    bool is_open = false;  // A constant whose body is being flattened.
  };

  uint32_t add_function(Function function);
  Operand constant_thunk(const ir::Global& global);

  bool shares_code_;
  Module module_;
  uint32_t sites_ = 0;
  std::vector<Known> globals_;
  std::vector<const ir::Global*> waiting_;
  std::map<std::pair<uint32_t, size_t>, uint32_t> partials_;
  std::unordered_map<std::string, uint32_t> anonymous_;
};

// flatten.cpp: the code of each kind of function.
Function flatten_global(Catalogue& catalogue, const ir::Global& global);
Function flatten_partial(Catalogue& catalogue, const ir::Global& global, size_t held);
Function flatten_entry(Catalogue& catalogue, const ir::Global& global, const Entry& entry);

}  // namespace cedc::backend::flow
