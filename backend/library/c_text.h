// Turns Cedille's names and types, which may hold any character, into C that means nothing else.
#pragma once

#include <string>
#include <string_view>

namespace cedc::backend {

// Letters, digits and single underscores between them. `v2l!` gives v2l_bang, `x'` x_prime, `α`
// alpha, `List ·Nat` List_Nat, and any other character its code point, as in u2208. Never empty.
std::string c_words(std::string_view name);

// Whether C, C++, the headers that cedc.h includes or the runtime use a name with an underscore.
bool is_reserved_in_c(std::string_view name);

// A block comment of any text, whose long lines are wrapped. It ends with a line end.
std::string c_comment(std::string_view text);

// The same within a line.
std::string c_remark(std::string_view text);

}  // namespace cedc::backend
