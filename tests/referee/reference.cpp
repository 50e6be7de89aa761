// Prints the interpreter's values as docs/values.md says.
#include "tests/referee/reference.h"

#include "erase/ir/interpreter/interpreter.h"

namespace cedc::referee {
namespace {

using ir::Integer;
using ir::Machine;

void show(Machine& machine, const interface::Types& types, interface::TypeIndex index,
          Machine::Handle value, bool is_field, std::string& out) {
  const interface::ValueType& type = types[index];
  if (type.shape == interface::Shape::kNumber) {
    const Integer number = machine.count(std::move(value));
    out += (type.base_position() == 0 ? number : Integer(-1) - number).text();
    return;
  }
  Machine::Constructed data = machine.open(std::move(value), type.constructors.size());
  const interface::Constructor& constructor = type.constructors[data.position];
  if (data.fields.size() != constructor.fields.size())
    throw Machine::Failure{"the result is of another datatype"};
  if (type.shape == interface::Shape::kList) {
    out += '[';
    for (const char* comma = ""; data.fields.size() == 2; comma = ", ") {
      show(machine, types, type.element(), data.fields[0], false, out += comma);
      data = machine.open(data.fields[1], 2);
    }
    out += ']';
    return;
  }
  const bool has_brackets = is_field && !data.fields.empty();
  out += (has_brackets ? "(" : "") + constructor.name;
  for (size_t i = 0; i < data.fields.size(); ++i)
    show(machine, types, constructor.fields[i], data.fields[i], true, out += ' ');
  out += has_brackets ? ")" : "";
}

}  // namespace

Answer interpret(const ir::Program& program, const interface::Signature& signature,
                 const std::vector<std::string>& row, size_t most_steps) {
  Machine machine(most_steps);
  Answer answer;
  try {
    std::vector<Machine::Handle> args;
    args.reserve(row.size());
    for (const std::string& word : row) args.push_back(machine.number(Integer(word)));
    show(machine, signature.types, signature.result.type, machine.call(*program.roots[0], args),
         false, answer.text);
  } catch (const Machine::Failure& failure) {
    answer = {"no answer: " + failure.why, failure.is_exhausted};
  }
  answer.steps = machine.steps();
  answer.peak_live = machine.peak_live();
  return answer;
}

}  // namespace cedc::referee
