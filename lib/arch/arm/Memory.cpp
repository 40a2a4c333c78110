// What AArch64's loads, stores and atomic instructions do.
#include "arch/arm/Operands.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace tmlower;
using namespace tmlower::arm;
using isa::Joins;

namespace {
constexpr Tag A = Tag::A, Q = Tag::AcquirePC, L = Tag::StoreRelease,
              X = Tag::Exclusive;

struct Transfer {
  const char *Stem;
  TagSet Tags;
  bool IsPair = false;
};

constexpr Transfer Transfers[] = {{"ldr", {}},
                                  {"str", {}},
                                  {"ldur", {}},
                                  {"stur", {}},
                                  {"ldar", {A}},
                                  {"ldapr", {Q}},
                                  {"ldapur", {Q}},
                                  {"stlr", {L}},
                                  {"stlur", {L}},
                                  {"ldxr", {X}},
                                  {"ldaxr", {X, A}},
                                  {"stxr", {X}},
                                  {"stlxr", {X, L}},
                                  {"ldp", {}, true},
                                  {"stp", {}, true},
                                  {"ldnp", {}, true},
                                  {"stnp", {}, true},
                                  {"ldiapp", {Q}, true},
                                  {"stilp", {L}, true},
                                  {"ldxp", {X}, true},
                                  {"ldaxp", {X, A}, true},
                                  {"stxp", {X}, true},
                                  {"stlxp", {X, L}, true}};
} // namespace

/// What a suffix such as "b" or "sh" makes of an access to a \p Whole register.
static std::optional<IntType> sized(StringRef Suffix, IntType Whole) {
  return llvm::StringSwitch<std::optional<IntType>>(Suffix)
      .Case("", Whole)
      .Case("b", U8)
      .Case("h", isa::U16)
      .Case("sb", isa::S8)
      .Case("sh", isa::S16)
      .Case("sw", S32)
      .Default(std::nullopt);
}

static Joins joiningOf(const Operands &O, const Transfer &Pair, IntType Type) {
  // Without LSE2, only a store-exclusive that succeeds makes a pair of
  // doublewords atomic. herd takes every exclusive pair to be so.
  bool Atomic = O.A.From.HasAtomicPairs ||
                (Pair.Tags.has(X) &&
                 (!O.A.From.IsCompiled || Pair.Stem[0] == 's' || Type == U32));
  bool InOrder = !Pair.Tags.has(X) && Pair.Tags != TagSet();
  return Atomic    ? Joins::Atomically
         : InOrder ? Joins::Nothing
                   : Joins::Unordered;
}

static void transfer(Operands &O, const Transfer &Kind, StringRef Suffix) {
  bool Loads = Kind.Stem[0] == 'l', HasStatus = !Loads && Kind.Tags.has(X);
  size_t First = HasStatus, Count = 1 + Kind.IsPair;
  IntType Whole = O.type(First), Type = *sized(Suffix, Whole);
  if (Loads && Kind.IsPair && !O.registerAt(0).isZero() &&
      O.registerAt(0).Name == O.registerAt(1).Name)
    O.A.fail("a pair cannot be loaded into one register");
  Operands::Address Where = O.address(First + Count);
  Joins Joining = joiningOf(O, Kind, Type);
  // An ordered pair that is pushed goes from the top down.
  bool Descends =
      Kind.IsPair && Joining == Joins::Nothing && Where.IsPreIndexed;
  Operand Results[2];
  for (size_t Turn = 0; Turn < Count; ++Turn) {
    size_t Part = Descends ? 1 - Turn : Turn;
    MicroOp New{.What = Loads       ? MicroOp::Load
                        : HasStatus ? MicroOp::StoreExclusive
                                    : MicroOp::Store,
                .Type = Type,
                .B = O.get(First + Part, Whole),
                .Address =
                    Part ? O.A.compute(Fn::Add, U64, Where.At, Int(Type.Bytes))
                         : Where.At,
                .Joining = Turn ? Joining : Joins::Nothing};
    (Loads ? New.Tags : New.WriteTags) = Kind.Tags;
    Results[Part] = O.A.addWithResult(New);
  }
  O.writeBack(Where);
  for (size_t Part = 0; Part < (Loads ? Count : HasStatus); ++Part)
    O.set(Part, Results[Part]);
}

static bool plainOrExclusive(Operands &O, StringRef Name) {
  for (const Transfer &Each : Transfers) {
    if (!Name.starts_with(Each.Stem))
      continue;
    StringRef Stem = Each.Stem, Suffix = Name.drop_front(Stem.size());
    bool MayExtend = Stem == "ldr" || Stem == "ldur" || Stem == "ldapur";
    if (sized(Suffix, U64) && (Suffix.empty() || MayExtend || Name == "ldpsw" ||
                               (!Each.IsPair && Suffix.size() == 1))) {
      transfer(O, Each, Suffix);
      return true;
    }
  }
  return false;
}

static Operand bareAddress(Operands &O, size_t Index) {
  Operands::Address Where = O.address(Index);
  if (Where.Base >= 0)
    O.A.expected("an address with no write-back", O.A.text(Index));
  return Where.At;
}

/// Symbolic registers have no numbers.
static void requireEvenAndNext(const Operands &O, size_t Index) {
  unsigned First;
  std::string Next = O.registerAt(Index + 1).Name;
  if (!StringRef(O.registerAt(Index).Name)
           .drop_front()
           .getAsInteger(10, First) &&
      (First % 2 ||
       Next != (First == 30 ? "XZR" : "X" + std::to_string(First + 1))))
    O.A.expected("an even register and the next", O.A.text(Index));
}

/// \p Suffix is the order, then the size. Nothing if it is anything else.
static std::optional<MicroOp> atomic(Operands &O, StringRef Suffix,
                                     std::optional<size_t> Loaded) {
  bool Acquires = Loaded && Suffix.consume_front("a"),
       Releases = Suffix.consume_front("l");
  if (Suffix.size() > 1 || !sized(Suffix, U64))
    return std::nullopt;
  MicroOp New{.What = MicroOp::Update,
              .Type = *sized(Suffix, O.type(0)),
              .Tags = {Tag::SingleInstruction},
              .WriteTags = {Tag::SingleInstruction}};
  bool Drops = !Loaded || O.registerAt(*Loaded).isZero();
  if (Drops)
    New.Tags.add(Tag::NoReturn);
  // A load into the zero register does not acquire. A mapping still tells such
  // an instruction from the one without the 'a'.
  if (Acquires && (!Drops || O.A.From.IsCompiled))
    New.Tags.add(A);
  if (Releases)
    New.WriteTags.add(L);
  New.FailTags = New.Tags;
  return New;
}

static bool update(Operands &O, StringRef Name) {
  constexpr std::pair<const char *, Fn> Operations[] = {
      {"add", Fn::Add},    {"eor", Fn::Xor},  {"set", Fn::Or},
      {"clr", Fn::AndNot}, {"smax", Fn::Max}, {"smin", Fn::Min},
      {"umax", Fn::Max},   {"umin", Fn::Min}};
  bool Returns = !Name.starts_with("st"), Signed = false;
  Fn Function = Fn::Second;
  if (!Name.consume_front("swp")) {
    if (!Name.consume_front(Returns ? "ld" : "st"))
      return false;
    Signed = Name.starts_with("sm");
    const auto *Found = llvm::find_if(
        Operations, [&](auto Each) { return Name.consume_front(Each.first); });
    if (Found == std::end(Operations))
      return false;
    Function = Found->second;
  }
  std::optional<MicroOp> New =
      atomic(O, Name, Returns ? std::optional<size_t>(1) : std::nullopt);
  if (!New)
    return false;
  O.A.requireOperands(2 + Returns);
  New->Function = Function;
  New->Type.Signed = Signed;
  New->B = O.get(0, O.type(Returns));
  New->Address = bareAddress(O, 1 + Returns);
  Operand Old = O.A.addWithResult(*New);
  if (Returns)
    O.set(1, O.A.convert(Old, New->Type.asUnsigned()));
  return true;
}

static bool updatePair(Operands &O, StringRef Name) {
  Fn Function = Name.starts_with("ldclrp")   ? Fn::AndNot
                : Name.starts_with("ldsetp") ? Fn::Or
                                             : Fn::Second;
  if (Function == Fn::Second && !Name.starts_with("swpp"))
    return false;
  std::optional<MicroOp> New =
      atomic(O, Name.drop_front(Function == Fn::Second ? 4 : 6), 0);
  if (!New || New->Type != U64)
    return false;
  O.A.requireOperands(3);
  New->Function = Function;
  New->Type = U128;
  New->B = O.A.concatenate(O.get(1, U64), O.get(0), U64);
  New->Address = bareAddress(O, 2);
  Operand Old = O.A.addWithResult(*New);
  O.set(0, Old);
  O.set(1, O.A.compute(Fn::ShiftRight, U128, Old, Int(64)));
  return true;
}

static bool compareAndSwap(Operands &O, StringRef Name) {
  if (!Name.consume_front("cas"))
    return false;
  bool IsPair = Name.consume_front("p");
  std::optional<MicroOp> New = atomic(O, Name, 0);
  if (!New || (IsPair && (Name.ends_with("b") || Name.ends_with("h"))))
    return false;
  size_t Count = 1 + IsPair;
  O.A.requireOperands(2 * Count + 1);
  IntType Half = O.type(0);
  auto Whole = [&](size_t Index) {
    if (IsPair)
      requireEvenAndNext(O, Index);
    return IsPair ? O.A.concatenate(O.get(Index + 1, Half), O.get(Index, Half),
                                    Half)
                  : O.get(Index, Half);
  };
  New->What = MicroOp::CompareExchange;
  New->Exchanges = isa::Exchange::Speculative;
  New->Type.Bytes *= Count;
  New->A = Whole(0);
  New->B = Whole(Count);
  New->Address = bareAddress(O, 2 * Count);
  Operand Old = O.A.addWithResult(*New);
  O.set(0, Old);
  if (IsPair)
    O.set(1, O.A.compute(Fn::ShiftRight, U128, Old, Int(Half.bits())));
  return true;
}

bool arm::translateAccess(Operands &O, StringRef Name) {
  return plainOrExclusive(O, Name) || update(O, Name) || updatePair(O, Name) ||
         compareAndSwap(O, Name);
}
