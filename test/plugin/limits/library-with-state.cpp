// Library code that keeps state of its own or calls the system is refused in an atomic block.
// RUN: %{cxx} -std=c++17 -fsyntax-only -Xclang -verify -Xclang -verify-ignore-unexpected=note %s
#include <cstring>
#include <exception>
#include <filesystem>
#include <regex>
#include <sstream>

void blocks(char *Text, const std::regex &Pattern, const std::filesystem::path &Path, std::ostringstream &Out, std::exception_ptr &Error) {
  atomic { std::strtok(Text, " "); }              // expected-error {{a 'synchronized' block may run it}}
  atomic { Out << 1; }                            // expected-error {{a 'synchronized' block may run it}}
  atomic { std::regex_match(Text, Pattern); }     // expected-error 1+ {{a 'synchronized' block may run it}}
  atomic { (void)std::filesystem::exists(Path); } // expected-error {{a 'synchronized' block may run it}}
  atomic { Error = std::current_exception(); }    // expected-error 1+ {{a 'synchronized' block may run it}}
  synchronized {
    Out << std::strtok(Text, " ") << std::regex_match(Text, Pattern) << std::filesystem::exists(Path);
    Error = std::current_exception();
  }
}
