// Any class that can be copied leaves atomic_cancel whole, and leaks nothing.
// RUN: each-level %t %{cxx} -std=c++17 %s && with-restarts 2 %t
// RUN: %{cxx} -std=c++17 -stdlib=libc++ -fsanitize=address -I %S/Inputs/suite %s -o %t.libcxx
// RUN: every-method %t.libcxx && with-restarts 1 %t.libcxx
#include "Everyday.h"

#include <any>
#include <cstring>
#include <functional>
#include <future>
#include <optional>
#include <stdexcept>
#include <string>
#include <system_error>
#include <variant>
#include <vector>

namespace {
const std::string Long(50, 'x');
std::string Shared = Long;
int Steps, Alive;

struct Plain : std::runtime_error {
  using runtime_error::runtime_error;
  int Code = 7;
};

struct Owning : Plain {
  Owning() : Plain(Long + "!"), Taken(std::move(Shared)), Lines(3, Long) { ++Alive; }
  Owning(const Owning &Other, std::string Suffix = "")
      : Plain(Other), Taken(Other.Taken + Suffix), Lines(Other.Lines) { ++Alive; }
  ~Owning() override { --Alive; }

  bool isWhole() const { return what() == Long + "!" && Taken == Long && Lines.at(2) == Long && Code == 7; }

  std::string Taken;
  std::vector<std::string> Lines;
};

struct Manual {
  explicit Manual(const char *Given) : Text(strdup(Given)) {}
  Manual(const Manual &Other) : Manual(Other.Text) {}
  ~Manual() { free(Text); }

  char *Text;
};

template <typename Caught, typename Thrower, typename Checker>
void leaves(Thrower Throw, Checker IsWhole) {
  auto Once = [&] {
    try {
      atomic_cancel {
        ++Steps;
        Throw();
      }
    } catch (const Caught &Error) {
      return IsWhole(Error) && Steps == 0 && Shared == Long;
    }
    return false;
  };
  long Before = 0;
  for (int Round = 0; Round < 300; ++Round) {
    Before = Round == 5 ? bytesInUse() : Before;
    REQUIRE(Once());
    atomic {
      REQUIRE(Once());
      if (Round % 2)
        __transaction_cancel;
    }
    try {
      atomic_cancel {
        atomic_cancel { Throw(); }
      }
    } catch (const Caught &Error) {
      REQUIRE(IsWhole(Error));
    }
    REQUIRE(Alive == 0);
  }
  REQUIRE(bytesInUse() - Before < 4000);
}

template <typename Caught, typename Thrower>
void leaves(Thrower Throw) {
  leaves<Caught>(Throw, [](const std::exception &Error) { return std::strlen(Error.what()) > 5; });
}
} // namespace

int main() {
  leaves<Plain>([] { throw Plain(Shared); }, [](auto &Error) { return Error.what() == Long && Error.Code == 7; });
  leaves<Owning>([] { throw Owning(); }, [](auto &Error) { return Error.isWhole() && Alive == 1; });
  leaves<Manual>([] { throw Manual(Shared.c_str()); }, [](auto &Error) { return Error.Text == Long; });
  leaves<std::string>([] { throw Shared += "!"; }, [](auto &Error) { return Error == Long + "!"; });

  leaves<std::bad_optional_access>([] { std::optional<int>().value(); });
  leaves<std::bad_variant_access>([] { std::get<1>(std::variant<int, char>()); });
  leaves<std::bad_any_cast>([] { std::any_cast<int>(std::any()); });
  leaves<std::bad_function_call>([] { std::function<void()>()(); });
  leaves<std::bad_weak_ptr>([] { std::shared_ptr<int>{std::weak_ptr<int>()}; });
  leaves<std::future_error>([] { throw std::future_error(std::future_errc::no_state); });
  leaves<std::system_error>([] { throw std::system_error(EDOM, std::generic_category(), Shared); },
                            [](auto &Error) { return Error.code().value() == EDOM && std::strlen(Error.what()) > 60; });
}
