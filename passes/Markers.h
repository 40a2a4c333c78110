// How the front end describes transactions in IR.
#pragma once

namespace tmlower::marker {

/// i32 (ptr guard, i32 flags): opens a block, whose body runs if it is nonzero.
constexpr char Begin[] = "__tmlower_begin";
/// void (ptr guard): called on every way out of the block.
constexpr char End[] = "__tmlower_end";
/// void (i32 outer)
constexpr char Cancel[] = "__tmlower_cancel";
constexpr char Retry[] = "__tmlower_retry";
constexpr char CheckException[] = "__tmlower_check_cancel_exception";
/// ptr (ptr callee): returns its argument, which is called as a pure function.
constexpr char PurePointer[] = "__tmlower_pure_pointer";

// Annotations on functions, which become attributes of the same names.
constexpr char Prefix[] = "tmlower.";
constexpr char Safe[] = "tmlower.safe";
/// The function gets a clone, but may be unsafe.
constexpr char Callable[] = "tmlower.callable";
/// The function gets a clone, and an atomic block may call it though an
/// override may be unsafe.
constexpr char SafeDynamic[] = "tmlower.safe-dynamic";
constexpr char Pure[] = "tmlower.pure";
constexpr char Unsafe[] = "tmlower.unsafe";
constexpr char MayCancelOuter[] = "tmlower.may-cancel-outer";
/// Followed by '=' and the other function's symbol. Either one may have been
/// compiled by the time the other is declared, so both are marked.
constexpr char WrappedBy[] = "tmlower.wrapped-by";
constexpr char Wraps[] = "tmlower.wraps";

/// On every function of a file that has the option `infer`, with its value.
constexpr char Infer[] = "tmlower.infer";
/// The value of `infer` that says that the program is linked with
/// --gc-sections.
constexpr char DropsUnusedSections[] = "gc-sections";

/// On a call: its target is pure, or is a wrapper.
constexpr char CalledAsItIs[] = "tmlower.called-as-it-is";

/// On a call of an instrumented body that has a frame in the runtime.
constexpr char BeginsAttempt[] = "tmlower.begins-attempt";

/// On a call that takes the guard of a static local: the thread that holds the
/// guard may need to run a block.
constexpr char MayAwaitBlock[] = "tmlower.may-await-block";

/// On a call: the source names no target for it, or no constant format.
constexpr char LeftToRunTime[] = "tmlower.left-to-run-time";

/// Before a type_info's symbol, it names a function that returns a copy of its
/// argument, or nothing for a class that needs none to outlive a rollback.
constexpr char CopyPrefix[] = "__tmlower_copy.";

/// Before a function's symbol, it names the instrumented version.
constexpr char ClonePrefix[] = "__tmlower_clone.";

} // namespace tmlower::marker
