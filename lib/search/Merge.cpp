#include "search/Merge.h"

#include "support/JsonFile.h"

#include "llvm/ADT/STLExtras.h"

using namespace tmlower;
namespace json = llvm::json;

namespace {
struct ShardResult {
  std::string File;
  json::Object Summary;
  SearchState State;

  bool found() const { return Summary.getObject("counterexample"); }
};
} // namespace

static ShardResult readShard(const std::string &File) {
  json::Value Json = readJsonFile(File);
  const json::Object *Summary = Json.getAsObject();
  if (!Summary || !Summary->get("state"))
    throw InputError({File, 1, 1},
                     "this is not the result of a search with --shard");
  ShardResult Shard{File, *Summary,
                    SearchState::fromJson(*Summary->get("state"), File)};
  if (Shard.found() != (Summary->getString("verdict") == "counterexample") ||
      !Summary->getInteger("events") ||
      *Summary->getInteger("events") >
          Shard.State.Finished + int64_t(Shard.found()))
    throw InputError({File, 1, 1}, "this result contradicts itself");
  return Shard;
}

static std::map<unsigned, ShardResult>
readShards(const std::vector<std::string> &Files) {
  std::map<unsigned, ShardResult> Shards;
  for (const std::string &File : Files) {
    ShardResult New = readShard(File);
    const ShardResult &First = Shards.empty() ? New : Shards.begin()->second;
    if (New.State.Fingerprint != First.State.Fingerprint ||
        New.State.Part.Count != First.State.Part.Count)
      throw InputError(
          {File, 1, 1},
          "this shard is of another search than " + First.File +
              ": its inputs, reductions or number of shards differ");
    auto [Entry, IsNew] = Shards.try_emplace(New.State.Part.Index, New);
    if (!IsNew)
      throw InputError({File, 1, 1}, "shard " + std::to_string(Entry->first) +
                                         " is also in " + Entry->second.File);
  }
  return Shards;
}

/// Stored results may be of a mapping search with "minimal", which assumed that
/// no smaller size had a false candidate. Zero if there is no such limit.
static unsigned lastSoundSize(const json::Object &Summary) {
  const json::Array *Used = Summary.getArray("reductions");
  if (Used && !llvm::is_contained(*Used, "minimal"))
    return 0;
  return Summary.getObject("state")
      ->getInteger("false_candidate_at")
      .value_or(0);
}

MergedResult tmlower::mergeShards(const std::vector<std::string> &Files) {
  std::map<unsigned, ShardResult> Shards = readShards(Files);
  const ShardResult *Chosen = &Shards.begin()->second;
  MergedResult Merged;
  unsigned Finished = UINT32_MAX, Furthest = 0;
  std::string Reason;
  auto Limit = [&](unsigned Size, const std::string &Why) {
    if (Size < Finished)
      std::tie(Finished, Reason) = std::pair(Size, Why);
  };
  for (unsigned Index = 1; Index <= Chosen->State.Part.Count && Finished > 0;
       ++Index)
    if (!Shards.contains(Index))
      Limit(0, "shard " + std::to_string(Index) + " is missing");

  bool AllDone = Finished > 0;
  for (const auto &[Index, Shard] : Shards) {
    std::string Name = "shard " + std::to_string(Index);
    Limit(Shard.State.Finished, Name + " did not finish");
    Furthest = std::max(Furthest, Shard.State.Finished);
    AllDone &= Shard.Summary.getString("verdict") == "partial";
    if (unsigned Size = lastSoundSize(Shard.Summary))
      Limit(Size, Name + " met a false candidate, so search again");
    if (Shard.found() &&
        (!Chosen->found() || Shard.State.Finished < Chosen->State.Finished))
      Chosen = &Shard;
    Merged.State.Tests.insert(Shard.State.Tests.begin(),
                              Shard.State.Tests.end());
  }

  // LLVM cannot copy an object from which a parsed key has been erased.
  json::Object &Summary = Merged.Summary;
  for (const auto &[Key, Value] : Chosen->Summary)
    if (!llvm::is_contained<llvm::StringRef>({"state", "seconds", "reason"},
                                             llvm::StringRef(Key)))
      Summary[Key] = Value;
  if (Chosen->found()) {
    Summary["smallest"] = Finished == Chosen->State.Finished;
    return Merged;
  }
  Summary["events"] = Finished;
  if (AllDone && Finished == Furthest) {
    Summary["verdict"] = Summary.get("tests") ? "finished" : "holds";
    return Merged;
  }
  Summary["verdict"] = "unknown";
  Summary["reason"] = Reason;
  return Merged;
}
