// The interner's hash table. The lexer calls it for every name, so it allocates nothing on a hit.
#include "support/names.h"

namespace cedc {
namespace {

constexpr size_t kFirstSize = 1024;

// FNV-1a: most names are a few bytes long, where nothing cleverer is faster.
uint32_t hash_of(std::string_view text) {
  uint32_t hash = 2166136261U;
  for (const char letter : text) hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619U;
  return hash ^ (hash >> 15);
}

}  // namespace

NameTable::NameTable() : slots_(kFirstSize) { intern("_"); }

size_t NameTable::probe(std::string_view text, uint32_t hash) const {
  const size_t mask = slots_.size() - 1;
  for (size_t i = hash & mask;; i = (i + 1) & mask) {
    const Slot& slot = slots_[i];
    if (!slot.name.valid() || (slot.hash == hash && texts_[slot.name] == text)) return i;
  }
}

NameId NameTable::find(std::string_view text) const {
  return slots_[probe(text, hash_of(text))].name;
}

NameId NameTable::intern(std::string_view text) {
  const uint32_t hash = hash_of(text);
  Slot& slot = slots_[probe(text, hash)];
  if (slot.name.valid()) return slot.name;
  const NameId name = texts_.add(storage_.copy_text(text));
  slot = {hash, name};
  if (texts_.size() * 2 > slots_.size()) rehash();
  return name;
}

void NameTable::rehash() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
  const size_t mask = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (!slot.name.valid()) continue;
    size_t i = slot.hash & mask;
    while (slots_[i].name.valid()) i = (i + 1) & mask;
    slots_[i] = slot;
  }
}

}  // namespace cedc
