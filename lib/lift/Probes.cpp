#include "lift/Probes.h"

#include "litmus/CTypes.h"

#include "llvm/Support/FormatVariadic.h"

using namespace tmlower;
using namespace tmlower::lift;

static std::string orderNamed(llvm::StringRef Key) {
  return "__ATOMIC_" + Key.upper();
}

static void addCompareExchanges(RowId Id, std::vector<Probe> &All) {
  auto [Success, Failure] = llvm::StringRef(rowInfo(Id).Key).split('/');
  for (bool IsWeak : {false, true}) {
    std::string Call =
        llvm::formatv("__atomic_compare_exchange_n(p, &e, v, {0}, {1}, {2})",
                      int(IsWeak), orderNamed(Success), orderNamed(Failure));
    All.push_back({Id, Call, true, IsWeak});
    All.push_back({Id, Call, false, IsWeak});
    // It tempts a compiler to load into the zero register.
    All.push_back({Id, Call, false, IsWeak, true});
  }
}

static void addProbes(RowId Id, std::vector<Probe> &All) {
  const RowInfo &Info = rowInfo(Id);
  std::string Order = orderNamed(Info.Key) + ")";
  if (Info.In == Section::Load)
    All.push_back(
        {Id, Info.Order ? "__atomic_load_n(p, " + Order : "*p", true});
  if (Info.In == Section::Store)
    All.push_back(
        {Id, Info.Order ? "__atomic_store_n(p, v, " + Order : "*p = v"});
  if (Info.In == Section::Fence)
    All.push_back({Id, "__atomic_thread_fence(" + Order});
  if (Info.In == Section::Rmw)
    for (const char *Call : {"__atomic_exchange_n", "__atomic_fetch_add"})
      for (bool IsUsed : {true, false})
        All.push_back({Id, Call + ("(p, v, " + Order), IsUsed});
}

const std::vector<Probe> &lift::allProbes() {
  static const std::vector<Probe> All = [] {
    std::vector<Probe> Made;
    for (unsigned Id = 0; Id < unsigned(RowId::FirstCas); ++Id)
      addProbes(RowId(Id), Made);
    for (unsigned Pair = 0; Pair < NumCasPairs; ++Pair)
      addCompareExchanges(successRow(Pair), Made);
    return Made;
  }();
  return All;
}

std::string lift::typeOfBits(unsigned Bits) {
  return litmus::spelling(isa::unsignedOf(Bits / 8));
}

std::string lift::probeName(const Probe &Of) {
  std::string Name = rowInfo(Of.Id).SectionName + ("_" + rowInfo(Of.Id).Key);
  std::ranges::replace(Name, '/', '_');
  return Name + "_" + std::to_string(&Of - allProbes().data());
}

std::string lift::probeFunctions(unsigned Bits) {
  std::string Text;
  for (const Probe &Each : allProbes()) {
    bool IsWide = Each.bits(Bits) > 64,
         IsCas = rowInfo(Each.Id).Cas.has_value();
    std::string Body =
        !Each.IsUsed ? Each.Expression + ";"
                     : "T r = " + Each.Expression + (IsCas ? "; r += e" : "") +
                           (IsWide ? "; return r ^ r >> 64;" : "; return r;");
    Text += llvm::formatv("{0} {1}({2} *p, unsigned long n) {{\n"
                          "  typedef {2} T; T v = {3}, e = {4}; {5}\n}\n",
                          Each.IsUsed ? "unsigned long" : "void",
                          probeName(Each), typeOfBits(Each.bits(Bits)),
                          IsWide ? "(T)n << 64 | n" : "n",
                          Each.ExpectsZero ? "0" : "~v", Body);
  }
  return Text;
}

Int lift::valueGiven(uint64_t Number) {
  return UnsignedInt(Number) << 64 | Number;
}
