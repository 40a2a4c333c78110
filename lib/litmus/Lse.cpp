#include "litmus/Lse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::litmus;
using llvm::StringRef;

std::optional<LseMnemonic> litmus::parseLse(StringRef Mnemonic) {
  bool StoresOnly = Mnemonic.consume_front("st");
  bool Prefixed = StoresOnly || Mnemonic.consume_front("ld");
  StringRef Operation = Mnemonic.take_front(3), Order = Mnemonic.substr(3);
  auto Function = llvm::StringSwitch<std::optional<Fn>>(Operation)
                      .Cases("swp", "cas", Fn::Second)
                      .Case("add", Fn::Add)
                      .Case("eor", Fn::Xor)
                      .Case("set", Fn::Or)
                      .Case("clr", Fn::AndNot)
                      .Default(std::nullopt);
  if (!Function || Prefixed == (Function == Fn::Second) ||
      !llvm::is_contained<StringRef>({"", "a", "l", "al"}, Order))
    return std::nullopt;
  return LseMnemonic{*Function, Operation == "cas", StoresOnly, Order};
}
