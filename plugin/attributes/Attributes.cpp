#include "plugin/attributes/Attributes.h"

#include "clang/AST/Attr.h"
#include "clang/AST/Decl.h"

using namespace tmlower;
using namespace clang;

/// An annotation on a variable or a field would be compiled to calls. Swift's
/// attribute holds a string too, and means nothing to C and C++.
static StringRef markIn(const Attr &Holder) {
  StringRef Text;
  if (const auto *Note = dyn_cast<AnnotateAttr>(&Holder))
    Text = Note->getAnnotation();
  else if (const auto *Inert = dyn_cast<SwiftAttrAttr>(&Holder))
    Text = Inert->getAttribute();
  return Text.starts_with(marker::Prefix) ? Text : StringRef();
}

static Attr *createHolder(const Decl &D, StringRef Mark, SourceLocation Where) {
  if (isa<FunctionDecl>(D))
    return AnnotateAttr::Create(D.getASTContext(), Mark, nullptr, 0, Where);
  return SwiftAttrAttr::CreateImplicit(D.getASTContext(), Mark, Where);
}

StringRef tmlower::markOfAttribute(StringRef Name) {
  return llvm::find_if(MarkOfAttribute,
                       [&](auto Each) { return Name == Each.first; })
      ->second;
}

std::string tmlower::quoteAttribute(StringRef Mark) {
  const auto *Entry = llvm::find_if(
      MarkOfAttribute, [&](auto Each) { return Mark == Each.second; });
  return std::string("'") + Entry->first + "'";
}

SmallVector<PlacedMark> tmlower::marksOn(const Decl &D) {
  SmallVector<PlacedMark> Marks;
  for (const Attr *Each : D.attrs())
    if (StringRef Mark = markIn(*Each); !Mark.empty())
      Marks.push_back({Mark, Each->getLocation(), Each->isInherited()});
  return Marks;
}

bool tmlower::specializesFunctionTemplate(const FunctionDecl &F) {
  return F.getPrimaryTemplate() &&
         F.getTemplateSpecializationKind() == TSK_ExplicitSpecialization;
}

const FunctionDecl *tmlower::patternOf(const FunctionDecl &F) {
  const FunctionDecl *Pattern =
      F.getTemplateInstantiationPattern(/*ForDefinition=*/false);
  return Pattern == &F || specializesFunctionTemplate(F) ? nullptr : Pattern;
}

bool tmlower::hasMark(const FunctionDecl &F, StringRef Mark) {
  const FunctionDecl *Pattern = patternOf(F);
  for (const FunctionDecl *Each : F.redecls())
    for (const Attr *Holder : Each->attrs())
      if (StringRef Text = markIn(*Holder);
          Text == Mark || Text.split('=').first == Mark)
        return true;
  return Pattern && hasMark(*Pattern, Mark);
}

StringRef tmlower::declaredMark(const Decl &D) {
  StringRef Found;
  for (const PlacedMark &Each : marksOn(D))
    if (!Each.Text.contains('=') &&
        (Found.empty() || Each.Text == marker::SafeDynamic))
      Found = Each.Text;
  return Found;
}

bool tmlower::addMark(Decl &D, StringRef Mark, SourceLocation Where,
                      bool IsInherited) {
  bool IsNew = false;
  for (Decl *Each : D.redecls()) {
    if (llvm::any_of(Each->attrs(),
                     [&](Attr *Holder) { return markIn(*Holder) == Mark; }))
      continue;
    auto *Holder = cast<InheritableAttr>(createHolder(D, Mark, Where));
    Holder->setInherited(IsInherited || Each != &D);
    Each->addAttr(Holder);
    IsNew = true;
  }
  return IsNew;
}

void tmlower::removeMark(Decl &D, const PlacedMark &Mark) {
  for (Decl *Each : D.redecls())
    if (Each->hasAttrs()) {
      AttrVec Kept = Each->getAttrs();
      llvm::erase_if(Kept, [&](Attr *Holder) {
        return markIn(*Holder) == Mark.Text &&
               Holder->getLocation() == Mark.Where;
      });
      Each->dropAttrs();
      if (!Kept.empty())
        Each->setAttrs(Kept);
    }
}
