// Reading mapping files.
#include "mapping/Mapping.h"
#include "support/ShippedFile.h"

#include <gtest/gtest.h>

using namespace tmlower;

static std::string textbookPower() {
  for (const ShippedFile &File : shipped_mappings())
    if (File.Name == "textbook-power.yaml")
      return std::string(File.Text);
  return "";
}

static std::string errorAfter(const std::string &Old, const std::string &New) {
  std::string Text = textbookPower();
  Text.replace(Text.find(Old), Old.size(), New);
  try {
    parseMapping({"m.yaml", Text});
  } catch (const InputError &Error) {
    return Error.what();
  }
  return "accepted";
}

TEST(Mapping, ShippedRowsAreRead) {
  Mapping Power = shippedMapping(architectureTitled("PPC"));
  EXPECT_EQ(Power.Target, architectureTitled("PPC"));
  EXPECT_TRUE(Power.OnlyAtomicBlocks);
  EXPECT_EQ(Power.row(RowId::LoadAcquire).str(), "[ld, ctrl, isync]");
  EXPECT_EQ(shippedMapping(architectureTitled("AArch64"))
                .alternatives(RowId::RmwSeqCst)
                .size(),
            2u);
}

TEST(Mapping, FaultsNameTheirPlaceAndCause) {
  EXPECT_EQ(errorAfter("[ld, ctrl, isync]", "[ld, ctrl, isynk]"),
            "m.yaml:7:23: error: unknown instruction 'isynk'; did you mean "
            "'isync'?");
  EXPECT_EQ(errorAfter("  acquire: [ld, ctrl, isync]\n", ""),
            "m.yaml:4:1: error: missing row 'load.acquire'");
  EXPECT_EQ(errorAfter("relaxed: [ld,", "plain: [ld,"),
            "m.yaml:6:3: error: duplicate key 'plain'");
  EXPECT_EQ(errorAfter("store:", "stroe:"),
            "m.yaml:9:1: error: unknown key 'stroe'; did you mean 'store'?");
  EXPECT_EQ(errorAfter("[st]", "[str]"),
            "m.yaml:10:13: error: 'str' belongs to ARMv8, but the rows before "
            "it are for Power");
  EXPECT_EQ(
      errorAfter("[ld]", "[]"),
      "m.yaml:5:3: error: row 'load.plain' has no instruction that loads");
  EXPECT_EQ(errorAfter("[tend]", "[]"),
            "m.yaml:27:3: error: a transaction that never commits admits no "
            "execution");
}

TEST(Mapping, EncodingsAndLineEndsChangeNothing) {
  std::string Windows = "\xEF\xBB\xBF", Wide = "\xFF\xFE";
  for (char C : textbookPower()) {
    Windows += C == '\n' ? "\r\n" : std::string(1, C);
    (Wide += C) += '\0';
  }
  std::string Pasted = textbookPower();
  Pasted.replace(Pasted.find("subscribe: ") + 10, 1, "\xC2\xA0");
  for (const std::string &Text :
       {Pasted, Windows, Wide, Wide.substr(2), textbookPower() + "# caf\xE9"})
    EXPECT_EQ(parseMapping({"m.yaml", Text}).row(RowId::Subscribe).str(),
              "[ld, ctrl]");
}
