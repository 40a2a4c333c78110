#include "passes/Library.h"

#include "passes/RuntimeBitcode.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/Regex.h"

using namespace tmlower;
using namespace llvm;

#define EXCEPTION_CLASS                                                        \
  "_ZNSt[0-9]+(exception|bad_(exception|alloc|array_new_length|cast|typeid)|"  \
  "(logic|domain|length|runtime|range|overflow|underflow)_error|"              \
  "invalid_argument|out_of_range)"

std::optional<LibraryRule> tmlower::findLibraryRule(StringRef Symbol) {
  using enum LibraryRule::Kind;
  auto Whole = [](const char *Pattern) {
    return Regex(std::string("^(") + Pattern + ")$");
  };
  struct Entry {
    Regex Pattern;
    LibraryRule Rule;
  };
  static const Entry Rules[] = {
      {Whole(
           "abort|__assert_fail|__assert_perror_fail|_ZSt9terminatev|__clang_"
           "call_terminate|"
           "_ZSt21__glibcxx_assert_fail.*|_ZNSt3__122__libcpp_verbose_abort.*|"
           "__cxa_(pure_virtual|deleted_virtual|call_unexpected|throw|rethrow|"
           "free_exception|get_exception_ptr)|__errno_location|"
           "__tmlower_check_cancel_exception|_ITM_(inTransaction|"
           "getTransactionId)|"
           "__(ubsan|asan|sanitizer|cyg_profile)_.*|__(mul|div)[sdxt]c3|"
           "(a?(sin|cos|tan)h?|atan2|sqrt|cbrt|hypot|pow|exp(2|m1)?|log(2|10|"
           "1p)?|"
           "fabs|floor|ceil|trunc|l?l?round|l?l?rint|nearbyint|fmod|fmin|fmax|"
           "fma|ldexp)[fl]?|"
           "l?l?abs|__ctype_(b|tolower|toupper)_loc|to(lower|upper)|"
           "is(alnum|alpha|cntrl|digit|graph|lower|print|punct|space|upper|"
           "xdigit)"),
       {Harmless}},
      {Whole("memr?chr|strr?chr|strstr|strc?spn|strpbrk|strn?casecmp|strcoll|"
             "wcslen|wmemcmp|wmemchr|ato(i|l|ll|f)|__dynamic_cast|_ZSt11_Hash_"
             "bytes.*|"
             "_ZNSt3__112__next_prime.*|_ZNKSt[0-9]+[a-z_]+4whatEv"),
       {Reads}},
      {Whole("_ZSt[0-9]+__throw_.*|__cxa_(bad_cast|bad_typeid|throw_bad_array_"
             "new_length)|"
             "_ITM_addUser(Commit|Undo)Action|" EXCEPTION_CLASS "C[12]E.*"),
       {RunsAlone}},
      {Whole(EXCEPTION_CLASS "D[12]Ev"), {Destroys}},
      {Whole("_ZNKSt8__detail20_Prime_rehash_policy(11_M_next_bkt|14_M_need_"
             "rehash).*"),
       {WritesBuffer}},
      {Whole("v?snprintf|__v?snprintf_chk"), {WritesBuffer, 1}},
      {Whole("strxfrm|__(memcpy|memmove|memset|strncpy)_chk"),
       {WritesBuffer, 2}},
  };
  for (const auto &[Pattern, Rule] : Rules)
    if (Pattern.match(Symbol))
      return Rule;
  return std::nullopt;
}

static StringSet<> replacedSymbols(bool Is64Bit) {
  LLVMContext Context;
  std::unique_ptr<Module> Runtime = cantFail(getLazyBitcodeModule(
      {runtimeBitcode(Is64Bit, true), "runtime"}, Context));
  StringSet<> Symbols;
  for (const Function &F : *Runtime)
    if (StringRef Name = F.getName();
        Name.consume_front(DirectPrefix) || Name.consume_front(SourcePrefix))
      Symbols.insert(Name);
  return Symbols;
}

bool tmlower::isSupportedLibraryFunction(StringRef Symbol, bool Is64Bit) {
  static const StringSet<> Replaced[] = {replacedSymbols(false),
                                         replacedSymbols(true)};
  return Replaced[Is64Bit].contains(Symbol) || findLibraryRule(Symbol);
}
