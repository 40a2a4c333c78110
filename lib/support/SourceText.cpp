#include "support/SourceText.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Path.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

using namespace tmlower;

static std::string decodeUnicode(const std::string &Name,
                                 std::string_view Bytes) {
  if (Bytes.starts_with("\xEF\xBB\xBF"))
    return std::string(Bytes.substr(3));
  std::string Wide(Bytes);
  // Every format begins with ASCII, so a zero byte there gives UTF-16 away.
  if (Bytes.size() >= 2 && (Bytes[0] == 0) != (Bytes[1] == 0))
    Wide.insert(0, Bytes[0] == 0 ? "\xFE\xFF" : "\xFF\xFE");
  if (!llvm::hasUTF16ByteOrderMark({Wide.data(), Wide.size()}))
    return Wide;
  std::string Text;
  if (Wide.size() % 2 != 0 ||
      !llvm::convertUTF16ToUTF8String(
          llvm::ArrayRef<char>(Wide.data(), Wide.size()), Text))
    throw InputError({Name, 1, 1}, "the file is not valid UTF-16");
  return Text;
}

/// Bytes that are not UTF-8 come from a legacy code page. No format gives
/// them a meaning, so reading them as Latin-1 loses nothing.
static std::string decodeLegacy(const std::string &Text) {
  const auto *Begin = reinterpret_cast<const llvm::UTF8 *>(Text.data());
  if (llvm::isLegalUTF8String(&Begin, Begin + Text.size()))
    return Text;
  std::string Result;
  for (unsigned char Byte : Text) {
    // 0x80 to 0x9F are punctuation on Windows, but controls in Latin-1.
    if (Byte < 0xA0) {
      Result += Byte < 0x80 ? char(Byte) : '?';
      continue;
    }
    Result += char(0xC0 | Byte >> 6);
    Result += char(0x80 | (Byte & 0x3F));
  }
  return Result;
}

SourceText::SourceText(std::string FileName, std::string_view Bytes)
    : Name(std::move(FileName)), LineStarts{0} {
  if (Bytes.size() > MaxFileBytes)
    throw InputError({Name, 1, 1}, "the file is over the limit of 1 MiB");
  std::string Decoded = decodeLegacy(decodeUnicode(Name, Bytes));
  if (!Decoded.ends_with('\n'))
    Decoded += '\n';
  Text.reserve(Decoded.size());
  for (size_t I = 0; I < Decoded.size(); ++I) {
    char C = Decoded[I];
    if (C == 0)
      fail(Text.size(), "a zero byte: this is not a text file");
    if (C == '\r' && Decoded[I + 1] == '\n')
      continue;
    // Text pasted from a web page has no-break spaces.
    if (Decoded.compare(I, 2, "\xC2\xA0") == 0) {
      C = ' ';
      ++I;
    }
    Text += C == '\r' ? '\n' : C;
    if (Text.back() == '\n')
      LineStarts.push_back(Text.size());
  }
  LineStarts.pop_back();
}

SourceText SourceText::read(const std::string &Path) {
  auto CannotRead = [&] {
    return InputError({Path}, std::string("cannot read the file: ") +
                                  std::strerror(errno));
  };
  std::unique_ptr<FILE, int (*)(FILE *)> File(std::fopen(Path.c_str(), "rb"),
                                              std::fclose);
  if (!File)
    throw CannotRead();
  // Stop past the limit: the path may name an endless device.
  std::string Bytes;
  char Block[1 << 14];
  while (Bytes.size() <= MaxFileBytes && !std::feof(File.get())) {
    Bytes.append(Block, std::fread(Block, 1, sizeof Block, File.get()));
    if (std::ferror(File.get()))
      throw CannotRead();
  }
  SourceText Read(Path, Bytes);
  if (llvm::StringRef(Read.text()).trim().empty())
    Read.fail(0, "the file is empty");
  return Read;
}

SourcePosition SourceText::position(size_t Offset) const {
  auto Next = std::upper_bound(LineStarts.begin(), LineStarts.end(), Offset);
  return {Name, unsigned(Next - LineStarts.begin()),
          unsigned(Offset - Next[-1] + 1)};
}

std::string tmlower::siblingPath(const std::string &From,
                                 const std::string &Name) {
  if (llvm::sys::path::is_absolute(Name))
    return Name;
  llvm::SmallString<128> Path = llvm::sys::path::parent_path(From);
  llvm::sys::path::append(Path, Name);
  return Path.str().str();
}
