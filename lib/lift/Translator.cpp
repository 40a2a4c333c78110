#include "lift/Translator.h"

#include "support/Error.h"

using namespace tmlower;
using namespace tmlower::lift;

const Translated &Translator::at(uint64_t Address) {
  Current = Address;
  if (auto Found = Known.find(Address); Found != Known.end())
    return Found->second;
  const Dialect &Syntax = Program.target()->Dialects.back();
  Decoded Read = Program.decode(Address);
  isa::Statement Parsed(Read.Text, Syntax.Prefix);
  begin(Parsed, 0);
  if (!Syntax.Translate(*this))
    fail("it is not known");
  for (const auto &[From, To] : std::exchange(Jumps, {}))
    Into.Code[From].Target = numberUpTo(To, UINT32_MAX);
  return Known[Address] = {std::exchange(Into.Code, {}), Read.Next,
                           Parsed.Mnemonic};
}

void Translator::fail(const std::string &Cause) const {
  std::string Function = Program.functionAt(Current),
              Text = "cannot lift '" + Program.decode(Current).Text + "' in '" +
                     Function + "': " + Cause;
  if (Program.needsLibatomic())
    throw LibraryCallError("the compiler leaves this to libatomic: " + Text);
  throw InputError(Text);
}
