#include "litmus/CFrontEnd.h"

#include "litmus/CLowering.h"
#include "litmus/CTypes.h"
#include "plugin/syntax/TokenStream.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/ASTContext.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Tooling/Tooling.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/thread.h"

using namespace tmlower;
using namespace tmlower::litmus;

/// The atomic types are plain, since a test may mix accesses. The builtins give
/// each atomic operation its type. Undeclared functions are left for the
/// lowering to know or refuse.
static std::string makePrelude() {
  std::string Text = R"(
enum { memory_order_relaxed, memory_order_consume, memory_order_acquire,
       memory_order_release, memory_order_acq_rel, memory_order_seq_cst };
enum { false, true, NULL = 0 };
#define _Atomic
#define atomic_init(p, v) ((void)(*(p) = (v)))
#define atomic_load(p) __atomic_load_n(p, memory_order_seq_cst)
#define atomic_load_explicit(p, o) __atomic_load_n(p, o)
)";
  for (std::string Name : {"store", "exchange", "fetch_add", "fetch_sub",
                           "fetch_and", "fetch_or", "fetch_xor"})
    Text += llvm::formatv(
        "#define atomic_{0}(p, v) __atomic_{0}{1}(p, v, memory_order_seq_cst)\n"
        "#define atomic_{0}_explicit(p, v, o) __atomic_{0}{1}(p, v, o)\n",
        Name, Name.starts_with("fetch") ? "" : "_n");
  for (bool Weak : {false, true})
    Text += llvm::formatv(
        "#define atomic_compare_exchange_{0}_explicit(p, e, v, s, f) "
        "__atomic_compare_exchange_n(p, e, v, {1}, s, f)\n"
        "#define atomic_compare_exchange_{0}(p, e, v) "
        "__atomic_compare_exchange_n(p, e, v, {1}, memory_order_seq_cst, "
        "memory_order_seq_cst)\n",
        Weak ? "weak" : "strong", Weak);
  return Text + standardTypedefs();
}

static const std::string &prelude() {
  static const std::string Text = makePrelude();
  return Text;
}

namespace {
/// Keeps the first error. Nothing may be thrown through Clang.
struct Reader : clang::ASTFrontendAction, clang::DiagnosticConsumer {
  Reader(Test &Result, std::optional<InputError> &Failure)
      : Result(Result), Failure(Failure) {}

  struct Consumer : clang::ASTConsumer {
    explicit Consumer(Reader &Owner) : Owner(Owner) {}
    void HandleTranslationUnit(clang::ASTContext &Context) override {
      try {
        if (!Owner.Failure)
          lowerCThreads(Owner.Result, Context, prelude().size());
      } catch (const InputError &Error) {
        Owner.Failure = Error;
      }
    }
    Reader &Owner;
  };

  std::unique_ptr<clang::ASTConsumer>
  CreateASTConsumer(clang::CompilerInstance &Compiler,
                    llvm::StringRef) override {
    Compiler.getDiagnostics().setClient(this, false);
    installBlockSyntax(Compiler);
    return std::make_unique<Consumer>(*this);
  }
  void EndSourceFileAction() override {
    getCompilerInstance().getDiagnostics().setClient(
        new clang::IgnoringDiagConsumer);
  }

  void HandleDiagnostic(clang::DiagnosticsEngine::Level Level,
                        const clang::Diagnostic &Fault) override {
    if (Failure || Level < clang::DiagnosticsEngine::Error)
      return;
    llvm::SmallString<80> Message;
    Fault.FormatDiagnostic(Message);
    size_t Offset = Fault.hasSourceManager()
                        ? offsetInTest(Fault.getSourceManager(),
                                       Fault.getLocation(), prelude().size())
                        : 0;
    Failure.emplace(Result.Source.position(Offset), Message.str().str());
  }

  Test &Result;
  std::optional<InputError> &Failure;
};
} // namespace

/// It could read other files, or ask Clang to crash. A backslash could split
/// any of the other spellings.
static void refusePreprocessing(const SourceText &Source, llvm::StringRef Text,
                                size_t Begin) {
  for (const char *Spelling : {"#", "%:", "_Pragma", "\\"})
    if (size_t At = Text.find(Spelling, Begin); At != llvm::StringRef::npos)
      Source.fail(At, "preprocessor directives are not supported");
}

void litmus::parseCThreads(Test &Result, const std::string &Text, size_t Begin,
                           size_t End) {
  constexpr size_t MaxCodeBytes = 1 << 14;
  // Clang's parser recurses, by some kilobytes for each byte of "!!!x".
  constexpr unsigned StackBytes = MaxCodeBytes << 14;
  if (End - Begin > MaxCodeBytes)
    Result.Source.fail(Begin, "the threads' code is over the limit of 16 KiB");
  refusePreprocessing(Result.Source, llvm::StringRef(Text).take_front(End),
                      Begin);
  std::string Code =
      prelude() + std::string(Begin, ' ') + Text.substr(Begin, End - Begin);
  // Clang 19 never returns from "(::" in C. A block's order reads the same so.
  for (size_t At = 0; (At = Code.find("::", At)) != std::string::npos;)
    Code[At] = ' ';
  for (size_t At = 0; (At = Code.find("_Atomic(", At)) != std::string::npos;)
    Code.replace(At, 7, "typeof ");
  std::optional<InputError> Failure;
  bool Parsed = false;
  llvm::thread(std::optional(StackBytes), [&] {
    Parsed = clang::tooling::runToolOnCodeWithArgs(
        std::make_unique<Reader>(Result, Failure), Code,
        {"-xc", "-std=gnu11", "-Wno-everything", "-nostdinc", "-ffreestanding",
         "--target=x86_64-unknown-elf"},
        "test.c");
  }).join();
  if (Failure)
    throw *Failure;
  if (!Parsed || Result.Threads.empty())
    Result.Source.fail(std::min(Begin, Text.size() - 1),
                       "expected the function P0");
}
