#include "search/SearchState.h"

#include "arch/described/UserArchitecture.h"
#include "execution/Canonical.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SHA256.h"

using namespace tmlower;
namespace json = llvm::json;

static constexpr int Format = 1;

static std::string hashOf(const std::string &Text) {
  return llvm::toHex(llvm::SHA256::hash(llvm::arrayRefFromStringRef(Text)),
                     true);
}

std::string tmlower::fingerprintOf(const Problem &Asked) {
  std::string Text =
      Asked.identity() + llvm::join(Asked.reductions().names(), ",");
  // A release that splits the search differently must not take over.
  constexpr unsigned SampleSize = 8;
  for (const Case &Each : Asked.cases(SampleSize))
    Text += Each.Fixed.str() + std::to_string(Each.Part);
  return hashOf(Text);
}

void SearchState::addTest(const GeneratedTest &New) {
  Execution Canonical = canonicalForm(New.Shown);
  Tests.try_emplace(serialise(Canonical),
                    GeneratedTest{Canonical, New.Forbidden});
}

json::Value SearchState::toJson() const {
  json::Array Forbid, Allow;
  for (const auto &[Text, Test] : Tests)
    (Test.Forbidden ? Forbid : Allow).push_back(Text);
  json::Object Fields{{"format", Format},
                      {"fingerprint", Fingerprint},
                      {"shard", Part.Index},
                      {"shards", Part.Count},
                      {"finished", Finished},
                      {"done_cases", json::Array(DoneCases)},
                      {"forbid", std::move(Forbid)},
                      {"allow", std::move(Allow)}};
  if (!Tests.empty() && Tests.begin()->second.Shown.Language->File)
    Fields["architecture"] = Tests.begin()->second.Shown.Language->File->text();
  return Fields;
}

SearchState SearchState::fromJson(const json::Value &Json,
                                  const std::string &File) {
  json::Path::Root Root("the search state");
  json::ObjectMapper Fields(Json, Root);
  auto Refuse = [&](const std::string &Cause) {
    return InputError({File, 1, 1}, Cause);
  };
  int Version = 0;
  if (Fields && Fields.map("format", Version) && Version != Format)
    throw Refuse("this release reads format 1 only");
  SearchState State;
  auto Number = [&](llvm::StringLiteral Key, unsigned &Into) {
    uint64_t Value = 0;
    bool Read = Fields.map(Key, Value);
    Into = unsigned(std::min<uint64_t>(Value, UINT32_MAX));
    return Read;
  };
  std::vector<uint64_t> Done;
  std::vector<std::string> Forbid, Allow;
  if (Version != Format || !Fields.map("fingerprint", State.Fingerprint) ||
      !Number("shard", State.Part.Index) ||
      !Number("shards", State.Part.Count) ||
      !Number("finished", State.Finished) || !Fields.map("done_cases", Done) ||
      !Fields.map("forbid", Forbid) || !Fields.map("allow", Allow))
    throw Refuse(llvm::toString(Root.getError()));
  if (State.Part.Index == 0 || State.Part.Index > State.Part.Count)
    throw Refuse("the shard number is out of range");
  if (auto Described = Json.getAsObject()->getString("architecture"))
    adoptArchitecture({File + " (its architecture)", Described->str()});
  State.DoneCases.insert(Done.begin(), Done.end());
  for (const auto *List : {&Forbid, &Allow})
    for (const std::string &Text : *List) {
      std::optional<Execution> Test = deserialise(Text);
      if (!Test)
        throw Refuse("a stored test is damaged");
      State.Tests[Text] = {*Test, List == &Forbid};
    }
  return State;
}

void tmlower::saveCheckpoint(const SearchState &State,
                             const std::string &Path) {
  llvm::Error Failure = llvm::writeToOutput(Path, [&](llvm::raw_ostream &OS) {
    OS << State.toJson() << "\n";
    return llvm::Error::success();
  });
  if (Failure)
    throw InputError({Path}, "cannot write the checkpoint: " +
                                 llvm::toString(std::move(Failure)));
}
