#include "report/EventText.h"

#include <algorithm>

using namespace tmlower;

std::string tmlower::eventName(const Execution &X, unsigned Index) {
  if (X.Events[Index].is(Tag::Initial))
    return "init";
  unsigned Rank =
      std::count_if(X.Events.begin(), X.Events.begin() + Index,
                    [](const Event &Each) { return !Each.is(Tag::Initial); });
  std::string Name(1, char('a' + Rank % 26));
  return Rank < 26 ? Name : Name + std::to_string(Rank / 26);
}

std::string tmlower::describeEvent(const Execution &X, unsigned Index) {
  static constexpr std::pair<Tag, const char *> Suffixes[] = {
      {Tag::Relaxed, "relaxed"},
      {Tag::Acquire, "acquire"},
      {Tag::Release, "release"},
      {Tag::AcqRel, "acq_rel"},
      {Tag::SeqCst, "seq_cst"},
      {Tag::MFence, "mfence"},
      {Tag::LFence, "lfence"},
      {Tag::SFence, "sfence"},
      {Tag::Sync, "sync"},
      {Tag::LwSync, "lwsync"},
      {Tag::ISync, "isync"},
      {Tag::Eieio, "eieio"},
      {Tag::AcquirePC, "acqpc"},
      {Tag::StoreRelease, "rel"},
      {Tag::DmbFull, "dmb.ish"},
      {Tag::DmbLoad, "dmb.ishld"},
      {Tag::DmbStore, "dmb.ishst"},
      {Tag::DsbFull, "dsb.ish"},
      {Tag::DsbLoad, "dsb.ishld"},
      {Tag::DsbStore, "dsb.ishst"},
      {Tag::Isb, "isb"},
      {Tag::BlockNoAcquire, "noacq"},
      {Tag::BlockNoRelease, "norel"}};
  const Event &E = X.Events[Index];
  std::string Text = E.is(Tag::Read) ? "R" : E.is(Tag::Write) ? "W" : "F";
  if (E.is(Tag::A) && X.Language == Arch::ARMv8)
    Text += ".acq";
  for (auto [Which, Suffix] : Suffixes)
    if (E.is(Which))
      (Text += ".") += Suffix;
  if (E.Location != Event::None)
    Text += " " + X.LocationNames[E.Location] + "=" + std::to_string(E.Value);
  return Text;
}
