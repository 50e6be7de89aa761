// Numbers are known by their shape. Booleans need their names too, since a shape does not say which
// of two constructors is true, nor that `red` and `black` are not truth values.
#include "backend/library/c_types.h"

#include <algorithm>

#include "backend/library/c_text.h"
#include "runtime/exports.h"

namespace cedc::backend {
namespace {

constexpr size_t kLongestTypeName = 60;

bool spells(const interface::Constructor& constructor, std::initializer_list<std::string> words) {
  std::string name = constructor.name;
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return constructor.fields.empty() && constructor.preconditions.empty() &&
         std::ranges::find(words, name) != words.end();
}

}  // namespace

CTypes::CTypes(const interface::Types& types, std::string_view stem)
    : types_(types), prefix_(c_words(stem) + "_") {
  if (std::isdigit(static_cast<unsigned char>(prefix_[0])) != 0 || is_reserved_in_c(prefix_)) {
    prefix_.insert(0, "lib");
  }
}

std::string CTypes::claim(const std::string& name) {
  std::string candidate = name;
  for (int n = 2; is_reserved_in_c(candidate) || !taken_.insert(candidate).second; ++n) {
    candidate = name + "_" + std::to_string(n);
  }
  return candidate;
}

char CTypes::crossing(interface::TypeIndex index) const {
  const interface::ValueType& type = types_[index];
  if (type.shape == interface::Shape::kNumber) {
    return type.base_position() == 0 ? CED_CROSS_NUMBER : CED_CROSS_NUMBER_ZERO_SECOND;
  }
  if (type.shape == interface::Shape::kData && type.constructors.size() == 2) {
    for (const size_t truth : {0, 1}) {
      if (spells(type.constructors[truth], {"true", "tt"}) &&
          spells(type.constructors[1 - truth], {"false", "ff"})) {
        return truth == 0 ? CED_CROSS_BOOL : CED_CROSS_BOOL_TRUE_SECOND;
      }
    }
  }
  return CED_CROSS_HANDLE;
}

bool CTypes::is_handle(interface::TypeIndex type) const {
  return crossing(type) == CED_CROSS_HANDLE;
}

const std::string& CTypes::name(interface::TypeIndex type) {
  std::string& name = names_[type];
  if (!name.empty()) return name;
  if (!is_handle(type)) {
    return name = types_[type].shape == interface::Shape::kNumber ? "uint64_t" : "bool";
  }
  std::string words = c_words(types_[type].name).substr(0, kLongestTypeName);
  if (words.ends_with('_')) words.pop_back();
  used_.push_back(type);
  return name = claim(prefix_ + words);
}

std::string CTypes::as_argument(interface::TypeIndex type) {
  return is_handle(type) ? "const " + name(type) + "*" : name(type);
}

std::string CTypes::as_result(interface::TypeIndex type) {
  return is_handle(type) ? name(type) + "*" : name(type);
}

}  // namespace cedc::backend
