#include "plugin/safety/ExceptionCopies.h"

#include "compat/Clang.h"
#include "passes/library/Library.h"
#include "plugin/Diagnose.h"
#include "plugin/attributes/Attributes.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/Attr.h"
#include "clang/AST/Mangle.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Sema/Sema.h"

using namespace tmlower;
using namespace clang;

using Classes = SmallVector<CXXRecordDecl *>;

static void addClass(Classes &To, QualType Type) {
  if (CXXRecordDecl *Class =
          Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
      Class && Class->hasDefinition())
    To.push_back(Class->getDefinition());
}

static Classes partsOf(const CXXRecordDecl &Class) {
  Classes Parts;
  for (const CXXBaseSpecifier &Base : Class.bases())
    addClass(Parts, Base.getType());
  for (const FieldDecl *Field : Class.fields())
    addClass(Parts, Field->getType());
  return Parts;
}

/// What a container of the standard library holds.
static Classes elementsOf(const CXXRecordDecl &Class) {
  Classes Elements;
  if (const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(&Class);
      Instance && Class.isInStdNamespace())
    for (const TemplateArgument &Each : Instance->getTemplateArgs().asArray())
      for (const TemplateArgument &One :
           Each.getKind() == TemplateArgument::Pack ? Each.pack_elements()
                                                    : ArrayRef(Each))
        if (One.getKind() == TemplateArgument::Type)
          addClass(Elements, One.getAsType());
  return Elements;
}

/// The runtime keeps the object itself, and the message of a standard class.
static bool outlivesRollback(const CXXRecordDecl &Class) {
  const CXXDestructorDecl *Destructor = Class.getDestructor();
  if (Class.hasTrivialDestructor() || !Destructor)
    return Class.hasTrivialDestructor();
  ASTContext &Context = Class.getASTContext();
  if (const LibraryFunction *Entry =
          findLibraryFunction(ASTNameGenerator(Context).getName(Destructor),
                              Context.getTypeSize(Context.VoidPtrTy) == 64))
    return !Entry->Class.empty() || Entry->Handle != 0;
  const FunctionDecl *Definition = Destructor->getDefinition();
  return (!Destructor->isUserProvided() ||
          (Definition &&
           (Definition->isDefaulted() || Definition->hasTrivialBody()))) &&
         llvm::all_of(partsOf(Class),
                      [](auto *Part) { return outlivesRollback(*Part); });
}

static CXXConstructorDecl *copyConstructorOf(Sema &S, CXXRecordDecl &Class) {
  CXXConstructorDecl *Found =
      S.LookupCopyingConstructor(&Class, Qualifiers::Const);
  return Found && !Found->isDeleted() ? Found : nullptr;
}

static std::string quoted(const CXXRecordDecl &Class) {
  return "'" +
         compat::typeOf(Class).getAsString(
             Class.getASTContext().getPrintingPolicy()) +
         "'";
}

static std::string obstacleToCopying(Sema &S, CXXRecordDecl &Thrown) {
  CXXConstructorDecl *Own = copyConstructorOf(S, Thrown);
  if (!Own || Own->getAccess() != AS_public || Thrown.canPassInRegisters())
    return "it cannot be copied";
  // Each with whether the copy of the whole will copy it.
  llvm::SetVector<std::pair<CXXRecordDecl *, int>> Parts;
  Parts.insert({&Thrown, true});
  for (size_t Next = 0; Next < Parts.size(); ++Next) {
    auto [Class, IsCopied] = Parts[Next];
    if (Class->isInStdNamespace() && Class->getIdentifier() &&
        llvm::is_contained<StringRef>(
            {"shared_ptr", "weak_ptr", "__shared_ptr", "nested_exception"},
            Class->getName()))
      return "a copy would share its " + quoted(*Class) +
             " with what is rolled back";
    if (const CXXDestructorDecl *Destructor = Class->getDestructor();
        Destructor && hasMark(*Destructor, marker::Pure))
      return "the destructor of " + quoted(*Class) + " is 'transaction_pure'";
    CXXConstructorDecl *Copy =
        IsCopied ? copyConstructorOf(S, *Class) : nullptr;
    if (IsCopied && !Copy)
      return "it holds a " + quoted(*Class) + ", which cannot be copied";
    // Old code declares one that it never defines, and must still link.
    if (Copy && Copy->isUserProvided() && !Copy->isDefined() &&
        !Copy->isUsed() && !Copy->getTemplateInstantiationPattern())
      Copy->addAttr(WeakImportAttr::CreateImplicit(S.Context));
    for (CXXRecordDecl *Each : partsOf(*Class))
      Parts.insert({Each, Copy && !Copy->isUserProvided()});
    for (CXXRecordDecl *Each : elementsOf(*Class))
      Parts.insert({Each, Copy && !Class->hasTrivialCopyConstructor()});
  }
  return "";
}

/// With no \p Constructor the function returns nothing, which says that no copy
/// is needed.
const FunctionDecl *
ExceptionCopies::defineCopy(const CXXRecordDecl &Thrown,
                            CXXConstructorDecl *Constructor) {
  ASTContext &Context = S.Context;
  QualType Type = compat::typeOf(Thrown),
           From = Context.getLValueReferenceType(Type.withConst());
  std::string Symbol = marker::CopyPrefix;
  llvm::raw_string_ostream Out(Symbol);
  std::unique_ptr<MangleContext>(Context.createMangleContext())
      ->mangleCXXRTTI(Type, Out);

  SourceLocation Where = Thrown.getLocation();
  QualType Signature =
      Context.getFunctionType(Constructor ? Type : Context.VoidTy, From, {});
  auto *F = FunctionDecl::Create(Context, Context.getTranslationUnitDecl(),
                                 Where, Where, &Context.Idents.get(Symbol),
                                 Signature, nullptr, SC_Static);
  auto *Original = ParmVarDecl::Create(Context, F, Where, Where, nullptr, From,
                                       nullptr, SC_None, nullptr);
  F->setParams(Original);
  F->setImplicit();
  F->addAttr(compat::symbolName(Context, Symbol));
  F->addAttr(UsedAttr::CreateImplicit(Context));
  F->addAttr(NoDebugAttr::CreateImplicit(Context));
  SmallVector<Stmt *> Body;
  if (Constructor) {
    Sema::SynthesizedFunctionScope Within(S, F);
    Expr *Source =
        S.BuildDeclRefExpr(Original, Type.withConst(), VK_LValue, Where);
    SmallVector<Expr *> Arguments;
    if (S.CompleteConstructorCall(Constructor, Type, Source, Where, Arguments))
      return nullptr;
    ExprResult Copy = S.MaybeCreateExprWithCleanups(S.BuildCXXConstructExpr(
        Where, Type, Constructor, /*Elidable=*/false, Arguments, false, false,
        false, false, CXXConstructionKind::Complete, {}));
    if (Copy.isInvalid())
      return nullptr;
    Body.push_back(ReturnStmt::Create(Context, Where, Copy.get(), nullptr));
  }
  F->setBody(CompoundStmt::Create(Context, Body, {}, Where, Where));
  S.PerformPendingInstantiations();
  S.Consumer.HandleTopLevelDecl(DeclGroupRef(F));
  return F;
}

const FunctionDecl *ExceptionCopies::prepare(const CXXRecordDecl &Thrown) {
  if (Thrown.hasTrivialDestructor() || !Obstacles.insert({&Thrown, ""}).second)
    return nullptr;
  auto &Class = const_cast<CXXRecordDecl &>(Thrown);
  bool NeedsCopy = !outlivesRollback(Thrown);
  if (NeedsCopy && !(Obstacles[&Thrown] = obstacleToCopying(S, Class)).empty())
    return nullptr;
  return defineCopy(Thrown, NeedsCopy ? copyConstructorOf(S, Class) : nullptr);
}

static bool isCaught(const Step &Taken, const CXXRecordDecl &Thrown) {
  return llvm::any_of(Taken.Handlers, [&](const CXXCatchStmt *Each) {
    if (!Each->getExceptionDecl())
      return true;
    const CXXRecordDecl *Caught =
        Each->getCaughtType().getNonReferenceType()->getAsCXXRecordDecl();
    return Caught && (declaresSameEntity(Caught, &Thrown) ||
                      Thrown.isDerivedFrom(Caught));
  });
}

/// What a pure function throws is no part of the transaction.
static const FunctionDecl *bodyThatMayThrow(const Step &Call) {
  const FunctionDecl *Definition = nullptr;
  if (!Call.Callee || Call.IsVirtual || !Call.Callee->isDefined(Definition) ||
      hasMark(*Definition, marker::Pure))
    return nullptr;
  const auto *Type = Definition->getType()->getAs<FunctionProtoType>();
  return Type && (isUnresolvedExceptionSpec(Type->getExceptionSpecType()) ||
                  Type->isNothrow())
             ? nullptr
             : Definition;
}

void ExceptionCopies::checkCancelling(const Stmt &Body, SourceLocation Block) {
  if (S.Diags.getIgnoreAllWarnings())
    return;
  for (const auto &[Thrown, Obstacle] : Obstacles) {
    if (Obstacle.empty())
      continue;
    std::vector<Step> Steps = stepsOf(Body, S.Context, Ends);
    llvm::DenseSet<const FunctionDecl *> Entered;
    while (!Steps.empty()) {
      Step Next = std::move(Steps.back());
      Steps.pop_back();
      if (isCaught(Next, *Thrown))
        continue;
      if (Next.Thrown == Thrown) {
        bool IsOwn = !S.SourceMgr.isInSystemHeader(Next.Where);
        diagnose(S.Context, IsOwn ? Next.Where : Block,
                 "an exception of type " + quoted(*Thrown) +
                     " cannot leave 'atomic_cancel': " + Obstacle,
                 levelOfDubiousCode(S.Context));
        diagnose(S.Context, IsOwn ? Block : Next.Where,
                 IsOwn ? "the program stops if it leaves this block"
                       : "it is thrown here",
                 DiagnosticsEngine::Note);
      }
      if (const FunctionDecl *Callee = bodyThatMayThrow(Next);
          Callee && Entered.insert(Callee).second)
        llvm::append_range(Steps, stepsOf(*Callee, Ends));
    }
  }
}
