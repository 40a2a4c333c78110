#include "plugin/attributes/Conflicts.h"

#include "plugin/Diagnose.h"
#include "plugin/attributes/Attributes.h"

#include "clang/AST/DeclCXX.h"

using namespace tmlower;
using namespace clang;

static SmallVector<PlacedMark> writtenOn(const Decl &D) {
  SmallVector<PlacedMark> Marks = marksOn(D);
  llvm::erase_if(Marks, [](const PlacedMark &Each) {
    return Each.IsInherited ||
           (Each.Text.contains('=') && Each.Text != HintedCallable);
  });
  return Marks;
}

static bool promisesSafety(StringRef Mark) {
  return Mark == marker::Safe || Mark == marker::SafeDynamic;
}

static bool agree(StringRef One, StringRef Other) {
  if (Other == HintedCallable)
    std::swap(One, Other);
  if (One == HintedCallable)
    return Other != marker::Pure && Other != marker::Unsafe;
  return One == Other || (promisesSafety(One) && promisesSafety(Other));
}

static bool gccRefusesRedeclaration(const Decl &D, StringRef Earlier,
                                    StringRef Later) {
  if (!D.getLangOpts().CPlusPlus && Earlier == marker::Unsafe)
    return false;
  return promisesSafety(Earlier) || promisesSafety(Later);
}

bool tmlower::contradict(StringRef One, StringRef Other) {
  auto AsksOnlyForClone = [](StringRef Mark) {
    return Mark.starts_with(marker::Callable);
  };
  auto IsNeverUndone = [](StringRef Mark) {
    return Mark == marker::Pure || Mark == marker::Unsafe;
  };
  return One != Other && !AsksOnlyForClone(One) && !AsksOnlyForClone(Other) &&
         (IsNeverUndone(One) || IsNeverUndone(Other));
}

static void report(const Decl &D, const PlacedMark &Earlier,
                   const PlacedMark &Later, bool GccRefuses) {
  diagnose(D.getASTContext(), Later.Where,
           quoteAttribute(Later.Text) + " conflicts with " +
               quoteAttribute(Earlier.Text) + ", which was declared before",
           !GccRefuses ? DiagnosticsEngine::Warning
           : contradict(Earlier.Text, Later.Text)
               ? DiagnosticsEngine::Error
               : levelOfDubiousCode(D.getASTContext()));
}

bool tmlower::awaitsBases(const Decl &D) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&D);
  return Method && Method->isTemplated() &&
         Method->getParent()->hasAnyDependentBases();
}

static bool isVirtual(const Decl &D) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&D);
  return Method && Method->isVirtual();
}

void tmlower::checkConflicts(const Decl &D) {
  SmallVector<PlacedMark> Own = writtenOn(D);
  for (const PlacedMark &Each : Own)
    if (Each.Text == marker::SafeDynamic && !isVirtual(D))
      diagnose(D.getASTContext(), Each.Where,
               "only a virtual function can be 'transaction_safe_dynamic'",
               levelOfDubiousCode(D.getASTContext()));
  for (auto [Index, Later] : llvm::enumerate(Own))
    for (const PlacedMark &Earlier : ArrayRef(Own).take_front(Index))
      if (!agree(Earlier.Text, Later.Text))
        report(D, Earlier, Later, /*GccRefuses=*/true);
  for (const Decl *Before = D.getPreviousDecl(); Before;
       Before = Before->getPreviousDecl())
    for (const PlacedMark &Earlier : writtenOn(*Before))
      for (const PlacedMark &Later : Own)
        if (!agree(Earlier.Text, Later.Text))
          report(D, Earlier, Later,
                 gccRefusesRedeclaration(D, Earlier.Text, Later.Text));
}
