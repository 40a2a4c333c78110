#include "plugin/syntax/ScopeTracker.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
using namespace clang;
using llvm::is_contained;

bool ScopeTracker::mayCapture() const {
  const auto &[Holds, Latest] = Levels.back();
  return Holds == Contents::Code ||
         (Holds == Contents::Class && !Latest.IsStatic);
}

void ScopeTracker::track(tok::TokenKind Next) {
  if (Levels.back().Holds != Contents::Code)
    read(Next);
  if (is_contained({tok::l_brace, tok::l_paren, tok::l_square}, Next))
    open(Next);
  else if (is_contained({tok::r_brace, tok::r_paren, tok::r_square}, Next) &&
           Levels.size() > 1)
    Levels.pop_back();
  Previous = Next;
}

void ScopeTracker::read(tok::TokenKind Next) {
  Declaration &Latest = Levels.back().Latest;
  bool FollowsBody = Previous == tok::r_brace && Next != tok::kw_try &&
                     (!tok::getPunctuatorSpelling(Next) ||
                      Next == tok::l_square || Next == tok::coloncolon);
  if (Next == tok::semi || FollowsBody)
    Latest = {};
  switch (Next) {
  case tok::kw_namespace:
    Latest.NamesNamespace = true;
    break;
  case tok::kw_struct:
  case tok::kw_class:
  case tok::kw_union:
    // A template's parameters say nothing of what it declares.
    if (Previous == tok::greater || Previous == tok::greatergreater)
      Latest = {};
    Latest.NamesClass = Previous != tok::less && Previous != tok::comma;
    break;
  case tok::kw_static:
    Latest.IsStatic = true;
    break;
  case tok::equal:
    Latest.HasEquals = true;
    break;
  case tok::question:
    ++Latest.OpenConditionals;
    break;
  case tok::colon:
    if (Latest.OpenConditionals > 0)
      --Latest.OpenConditionals;
    else
      Latest.InMemberInitializers = Latest.MayHaveBody;
    break;
  default:
    break;
  }
}

void ScopeTracker::open(tok::TokenKind Bracket) {
  if (std::exchange(ExpectsBlock, false))
    return Levels.push_back({Contents::Code});
  Contents Inside = contentsOf(Bracket);
  if (Bracket == tok::l_paren)
    Levels.back().Latest.MayHaveBody |= !is_contained(
        {tok::kw___attribute, tok::kw_alignas, tok::kw_decltype}, Previous);
  if (Bracket == tok::l_square)
    Levels.back().Latest.MayHaveBody |=
        !is_contained({tok::identifier, tok::r_square, tok::kw_struct,
                       tok::kw_class, tok::kw_union},
                      Previous);
  Levels.push_back({Inside});
}

ScopeTracker::Contents ScopeTracker::contentsOf(tok::TokenKind Bracket) const {
  const auto &[Holds, Latest] = Levels.back();
  if (Holds == Contents::Code || Latest.InMemberInitializers)
    return Contents::Code;
  if (Bracket != tok::l_brace)
    return Latest.HasEquals && mayCapture() ? Contents::Code
                                            : Contents::Expression;
  if (Latest.NamesNamespace || Previous == tok::string_literal ||
      Previous == tok::kw_export)
    return Contents::Namespace;
  if (Latest.NamesClass && !Latest.MayHaveBody && !Latest.HasEquals)
    return Contents::Class;
  bool IsInitializer =
      is_contained({tok::equal, tok::comma, tok::l_brace, tok::l_paren},
                   Previous) ||
      (!Latest.MayHaveBody && is_contained({tok::identifier, tok::greater,
                                            tok::greatergreater, tok::r_square},
                                           Previous));
  return IsInitializer && !mayCapture() ? Contents::Expression : Contents::Code;
}
