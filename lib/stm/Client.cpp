#include "stm/Client.h"

#include <algorithm>

using namespace tmlower;
using namespace tmlower::litmus;
using namespace tmlower::stm;
using Access = ClientThread::Access;

static std::vector<ClientThread> allThreads(unsigned AccessesPerBlock,
                                            bool SharesData) {
  using enum ClientThread::Location;
  using enum ClientThread::Guard;
  auto Accesses = [](std::vector<ClientThread::Location> Places, bool Guarded) {
    std::vector<Access> All;
    for (auto When :
         Guarded ? std::vector{Always, IfZero, IfNonZero} : std::vector{Always})
      for (auto Where : Places)
        All.insert(All.end(), {{false, Where, When}, {true, Where, When}});
    return All;
  };
  std::vector<ClientThread> Threads;
  for (Access First : Accesses({X, Y}, false))
    for (Access Second : Accesses({X, Y}, !First.Writes))
      for (Access Outside : Accesses(
               SharesData ? std::vector{Y, Z} : std::vector{Z}, !First.Writes))
        for (bool OutsideFirst : {false, true}) {
          // A guard on z hides nothing that the unguarded client would not
          // show.
          if ((Outside.When != Always &&
               (OutsideFirst || Outside.Where == Z)) ||
              (AccessesPerBlock == 1 &&
               (Second.Writes || Second.Where != X || Second.When != Always)))
            continue;
          Threads.push_back({{First, Second}, Outside, OutsideFirst});
          Threads.back().Block.resize(AccessesPerBlock);
        }
  return Threads;
}

static bool conflicts(const Access &One, const Access &Other) {
  return One.Where == Other.Where && (One.Writes || Other.Writes);
}

/// An access outside a block is idle if the other thread has none that
/// conflicts with it, and one idle form is enough.
static bool isNeedless(const ClientThread &Own, const ClientThread &Other) {
  auto Meets = [&](const Access &Each) { return conflicts(Own.Outside, Each); };
  if (Meets(Other.Outside) || std::ranges::any_of(Other.Block, Meets))
    return false;
  return Own.Outside.Where != ClientThread::Z ||
         Other.Outside.Where == ClientThread::Z || Own.Outside.Writes ||
         Own.OutsideFirst;
}

/// With x and y swapped it is another client, unless y is used outside blocks.
static bool isMirrorImage(const ClientThread &First, const ClientThread &Second,
                          Client::Twist Also) {
  return First.Outside.Where == ClientThread::Z &&
         Second.Outside.Where == ClientThread::Z &&
         First.Block[0].Where == ClientThread::Y &&
         (Also != Client::None || Second.Block[0].Where == ClientThread::Y);
}

/// It has a write to undo, and does not read that write.
static bool isWorthCancelling(const ClientThread &Own) {
  const Access &First = Own.Block.front(), &Last = Own.Block.back();
  return Last.Writes || (First.Writes && First.Where != Last.Where);
}

std::vector<Client>
stm::allClients(unsigned AccessesPerBlock, bool SharesData,
                const std::vector<const char *> &NextMethods) {
  std::vector<ClientThread> Threads = allThreads(AccessesPerBlock, SharesData);
  std::vector<Client> Clients;
  auto AddAll = [&](Client::Twist Also, const char *NextMethod) {
    for (size_t I = 0; I < Threads.size(); ++I)
      for (size_t J = Also == Client::None ? I : 0; J < Threads.size(); ++J)
        if (!isNeedless(Threads[I], Threads[J]) &&
            !isNeedless(Threads[J], Threads[I]) &&
            !isMirrorImage(Threads[I], Threads[J], Also) &&
            (Also != Client::Cancels || isWorthCancelling(Threads[I])))
          Clients.push_back({{Threads[I], Threads[J]}, Also, NextMethod});
  };
  for (auto Also : {Client::None, Client::GoesIrrevocable, Client::Cancels})
    AddAll(Also, nullptr);
  // A switch multiplies the runs, and is over before the block begins.
  for (const char *Next : NextMethods)
    if (AccessesPerBlock == 1)
      AddAll(Client::SwitchesFirst, Next);
  return Clients;
}

bool Client::isBasic() const {
  auto UsesZ = [](const ClientThread &Each) {
    return Each.Outside.Where == ClientThread::Z;
  };
  auto WritesLast = [](const ClientThread &Each) {
    return Each.Outside.Writes && !Each.OutsideFirst;
  };
  return Also == None && (!std::ranges::all_of(Threads, UsesZ) ||
                          std::ranges::all_of(Threads, WritesLast));
}

Test Client::asTest(bool KeepsCancelledWrites) const {
  Test Made({"client", ""});
  for (const char *Name : {"x", "y", "z"})
    Made.locationNamed(Name, 0);
  for (unsigned Id = 0; Id < Threads.size(); ++Id) {
    const ClientThread &Own = Threads[Id];
    Thread &Into = Made.Threads.emplace_back();
    for (unsigned Register = 0; Register < ClientThread::NumRegisters;
         ++Register)
      Made.Shown.push_back(
          {int(Id), Into.registerNamed("r" + std::to_string(Register))});
    auto Add = [&](const Access &A, int Register) {
      if (A.When != ClientThread::Always)
        Into.Code.push_back({.What = MicroOp::Branch,
                             .Function = A.When == ClientThread::IfZero
                                             ? Fn::NotEqual
                                             : Fn::Equal,
                             .A = Operand::in(0),
                             .Target = unsigned(Into.Code.size() + 2)});
      TagSet Tags =
          A.Where == ClientThread::Z ? TagSet{Tag::A, Tag::Relaxed} : TagSet();
      Into.Code.push_back({.What = A.Writes ? MicroOp::Store : MicroOp::Load,
                           .Result = Register,
                           .Type = isa::S32,
                           .B = Int(ClientThread::storedBy(Id, Register)),
                           .Address = Value::address(A.Where),
                           .Tags = Tags,
                           .WriteTags = Tags});
    };
    if (Own.OutsideFirst)
      Add(Own.Outside, ClientThread::OutsideRegister);
    Into.Code.push_back({MicroOp::Begin});
    for (size_t I = 0; I < Own.Block.size(); ++I)
      if (!Own.Block[I].Writes || Id != 0 || Also != Cancels ||
          KeepsCancelledWrites)
        Add(Own.Block[I], I);
    Into.Code.push_back({MicroOp::Commit});
    if (!Own.OutsideFirst)
      Add(Own.Outside, ClientThread::OutsideRegister);
  }
  for (int Location = 0; Location <= ClientThread::Z; ++Location)
    Made.Shown.push_back({-1, Location});
  return Made;
}

std::string Client::str() const {
  std::string Text;
  for (unsigned Id = 0; Id < Threads.size(); ++Id) {
    const ClientThread &Own = Threads[Id];
    auto Statement = [&](const Access &A, unsigned Register) {
      constexpr const char *Guards[] = {" ", " if (r0 == 0) ",
                                        " if (r0 != 0) "};
      std::string Place(1, "xyz"[A.Where]);
      return Guards[A.When] +
             (A.Writes
                  ? Place + " = " +
                        std::to_string(ClientThread::storedBy(Id, Register))
                  : "r" + std::to_string(Register) + " = " + Place) +
             ";";
    };
    Twist OwnTwist = Id == 0 ? Also : None;
    std::string Block =
        OwnTwist == GoesIrrevocable ? " synchronized { unsafe();"
        : OwnTwist == SwitchesFirst
            ? " switchTo(" + std::string(NextMethod) + "); atomic {"
            : " atomic {";
    for (size_t I = 0; I < Own.Block.size(); ++I)
      Block += Statement(Own.Block[I], I);
    if (OwnTwist == Cancels)
      Block += " __transaction_cancel;";
    std::string Outside = Statement(Own.Outside, ClientThread::OutsideRegister);
    Text +=
        "  thread " + std::to_string(Id) + ":" +
        (Own.OutsideFirst ? Outside + Block + " }" : Block + " }" + Outside) +
        "\n";
  }
  return Text;
}
