#include "plugin/safety/Libraries.h"

#include "passes/library/Library.h"
#include "passes/safety/Inference.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/Basic/Builtins.h"
#include "clang/Basic/SourceManager.h"

using namespace tmlower;
using namespace clang;

bool Libraries::isInSystemHeader(const Decl &D) const {
  return Context.getSourceManager().isInSystemHeader(D.getLocation());
}

bool Libraries::isListed(const FunctionDecl &F) {
  std::string Symbol = Symbols.getName(&F);
  StringRef Name = Symbol;
  if (F.getBuiltinID() && F.getIdentifier())
    Name = F.getName();
  Name.consume_front("__builtin_");
  const LibraryFunction *Entry =
      findLibraryFunction(Name, Context.getTypeSize(Context.VoidPtrTy) == 64);
  if (Entry && Name.starts_with("_Z") && F.isDefined())
    return Entry->overridesBody();
  return Entry || Name.starts_with("__tmlower_");
}

/// Builtins are either code that the passes will see, or a library call.
bool Libraries::isSafeBuiltin(const FunctionDecl &F) const {
  unsigned Id = F.getBuiltinID();
  const Builtin::Context &Info = Context.BuiltinInfo;
  if (Id == 0)
    return false;
  std::string Spelling(Info.getName(Id));
  StringRef Name = Spelling;
  if (Info.isConst(Id) || Name.ends_with("always_lock_free") ||
      Info.isConstWithoutErrnoAndExceptions(Id) || Info.isInStdNamespace(Id) ||
      Name.contains("alloca") || Name.starts_with("__builtin_va_") ||
      Name == "__builtin_trivially_relocate")
    return true;
  return !Info.isLibFunction(Id) && !Info.isPredefinedLibFunction(Id) &&
         !Info.isTSBuiltin(Id) && !Name.contains("__sync") &&
         !Name.contains("atomic") && !Name.contains("jmp");
}

bool Libraries::isSafe(const FunctionDecl &F) {
  bool IsOwn = F.isDefined() && !F.isInStdNamespace() && !F.getBuiltinID() &&
               !F.isReplaceableGlobalAllocationFunction() &&
               !isInSystemHeader(*F.getDefinition());
  return !IsOwn && (isSafeBuiltin(F) || isListed(F));
}

bool Libraries::hasSystemName(const FunctionDecl &F) {
  return isOfSystemLibrary(Symbols.getName(&F));
}

bool Libraries::isOfSystem(const FunctionDecl &F) {
  // A program may specialise a template of the library.
  const FunctionDecl &Origin =
      F.getTemplateSpecializationKind() == TSK_ExplicitSpecialization
          ? *F.getMostRecentDecl()
          : *F.getFirstDecl();
  return F.getBuiltinID() || (isInSystemHeader(Origin) && hasSystemName(F));
}

bool Libraries::isOfHeaderLibrary(const CXXRecordDecl &Class) const {
  return isInSystemHeader(Class) && !Context.getCurrentKeyFunction(&Class) &&
         Class.getTemplateSpecializationKind() !=
             TSK_ExplicitInstantiationDeclaration;
}
