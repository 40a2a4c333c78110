#include "passes/library/LibraryArguments.h"

#include "runtime/Abi.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace tmlower;
using namespace llvm;

Value *tmlower::libraryArgument(const CallBase &Call, unsigned Index) {
  return Call.getArgOperand(Call.hasStructRetAttr() + Index);
}

static Type *numberTypeOf(const CallBase &Call) {
  if (Call.hasStructRetAttr())
    return Call.getParamStructRetType(0);
  Type *First = Call.getArgOperand(0)->getType();
  return First->isFloatingPointTy() ? First : nullptr;
}

static uint64_t referentBytes(const CallBase &Call, unsigned Index) {
  return Call.getParamDereferenceableBytes(Call.hasStructRetAttr() + Index);
}

/// C lets a program declare a library's function in any way.
static bool hasArgumentsFor(const LibraryFunction &Entry,
                            const CallBase &Call) {
  auto Exists = [&](unsigned Index) {
    return Call.hasStructRetAttr() + Index < Call.arg_size();
  };
  auto IsPointer = [&](unsigned Index) {
    return Exists(Index) &&
           libraryArgument(Call, Index)->getType()->isPointerTy();
  };
  auto IsCountOrNone = [&](unsigned Index) {
    return !Index || (Exists(Index) &&
                      libraryArgument(Call, Index)->getType()->isIntegerTy());
  };
  auto Fits = [&](const ArgumentRange &Each) {
    using enum ArgumentRange::Unit;
    return Each.In == Nothing ||
           (IsPointer(Each.Argument) && IsCountOrNone(Each.Count) &&
            (Each.In != Numbers || numberTypeOf(Call)) &&
            (Each.In != Referent || referentBytes(Call, Each.Argument)) &&
            (Each.In < UpToNext || IsPointer(Each.Argument + 1)));
  };
  if (!all_of(Entry.Writes, Fits) || !all_of(Entry.Ranges, Fits) ||
      !IsCountOrNone(Entry.Size) ||
      (Entry.Format && !IsPointer(Entry.Format)) ||
      (Entry.List && !Exists(Entry.List)))
    return false;
  switch (Entry.What) {
  case LibraryFunction::FillsBuffer:
  case LibraryFunction::AllocatesText:
    return Call.getType()->isIntegerTy() && IsPointer(0);
  case LibraryFunction::Scans:
    return IsPointer(0) && (!Entry.List || IsPointer(Entry.List));
  case LibraryFunction::MakesString:
    return Call.hasStructRetAttr();
  default:
    return Entry.What <= LibraryFunction::RunsAlone || IsPointer(0);
  }
}

/// Empty unless it is a constant.
static std::u32string formatOf(const CallBase &Call,
                               const LibraryFunction &Entry) {
  ConstantDataArraySlice Characters;
  std::u32string Text;
  if (Entry.Format &&
      getConstantDataArrayInfo(libraryArgument(Call, Entry.Format), Characters,
                               Entry.IsWide ? 32 : 8))
    for (unsigned At = 0; At < Characters.Length; ++At)
      Text += char32_t(Characters[At]);
  return Text;
}

const char *tmlower::whyCallIsUnsafe(const CallBase &Call,
                                     const LibraryFunction &Entry) {
  if (!hasArgumentsFor(Entry, Call))
    return "is not declared as the library declares it";
  bool Scans = Entry.What == LibraryFunction::Scans;
  if (!abi::hasLetter(formatOf(Call, Entry).c_str(), Scans ? 'm' : 'n'))
    return nullptr;
  return Scans ? "allocates for '%m'" : "writes through an argument for '%n'";
}

/// The longest number has this many characters besides its precision, which is
/// the last argument if it is given.
static Value *mostDigits(IRBuilder<> &B, CallBase &Call, Type *Word) {
  constexpr unsigned LongestNumber = 5100;
  Value *Last = Call.getArgOperand(Call.arg_size() - 1);
  Value *Precision =
      Last->getType()->isIntegerTy(32)
          ? B.CreateBinaryIntrinsic(Intrinsic::smax, Last, B.getInt32(0))
          : B.getInt32(0);
  return B.CreateAdd(B.CreateZExt(Precision, Word),
                     ConstantInt::get(Word, LongestNumber));
}

static uint64_t unitBytes(const CallBase &Call, const ArgumentRange &Place) {
  const DataLayout &Layout = Call.getDataLayout();
  unsigned Word = Layout.getPointerSize();
  switch (Place.In) {
  case ArgumentRange::Words:
    return Word;
  case ArgumentRange::Numbers:
    return Layout.getTypeAllocSize(numberTypeOf(Call));
  case ArgumentRange::Times:
    return hasWideTime(*Call.getModule()) ||
                   Call.getCalledOperand()->getName().contains("64")
               ? 8
               : 4;
  case ArgumentRange::Calendars:
    return alignTo(9 * 4, Word) + 2 * Word;
  case ArgumentRange::Referent:
    return referentBytes(Call, Place.Argument);
  default:
    return 1;
  }
}

Value *tmlower::bytesOf(CallBase &Call, const ArgumentRange &Place) {
  IRBuilder<> B(&Call);
  Type *Word = B.getIntPtrTy(Call.getDataLayout());
  if (Place.In >= ArgumentRange::UpToNext) {
    Value *Span = B.CreatePtrDiff(B.getInt8Ty(),
                                  libraryArgument(Call, Place.Argument + 1),
                                  libraryArgument(Call, Place.Argument));
    Span = B.CreateZExtOrTrunc(Span, Word);
    return Place.In == ArgumentRange::Digits
               ? B.CreateBinaryIntrinsic(Intrinsic::umin, Span,
                                         mostDigits(B, Call, Word))
               : Span;
  }
  Value *Bytes = ConstantInt::get(Word, Place.Amount * unitBytes(Call, Place));
  return Place.Count
             ? B.CreateMul(Bytes, B.CreateZExtOrTrunc(
                                      libraryArgument(Call, Place.Count), Word))
             : Bytes;
}

bool tmlower::hasWideTime(const Module &M) {
  Triple Target(M.getTargetTriple());
  return Target.isArch64Bit() || Target.isRISCV32() || Target.isLoongArch32();
}

unsigned tmlower::longDoubleBytes(const Module &M) {
  Triple Target(M.getTargetTriple());
  return Target.getArch() == Triple::x86                           ? 12
         : Target.isARM() || Target.isThumb() || Target.isMIPS32() ? 8
                                                                   : 16;
}
