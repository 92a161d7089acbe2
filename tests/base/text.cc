#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <gmock/gmock.h>

#include <cmath>
#include <random>

namespace
{
  using namespace mdgice::internal;
  using namespace std::string_view_literals;
  using mdgice::InputError;
  using testing::HasSubstr;
  using testing::ThrowsMessage;

  TEST(Text, EncodingsAndLineEndsGiveTheSameText)
  {
    for (const std::string_view bytes :
         {"x \xC3\xA9\ny\n"sv, "\xEF\xBB\xBFx \xC3\xA9\r\ny\r\n"sv, "x\xA0\xE9\ry\r"sv,
          "\xFF\xFEx\0 \0\xE9\0\n\0y\0\n\0"sv, "\xFE\xFF\0x\0 \0\xE9\0\n\0y\0\n"sv,
          "x\0 \0\xE9\0\n\0y\0\n\0"sv, "\0x\0 \0\xE9\0\n\0y\0\n"sv})
      EXPECT_EQ(decode_text(bytes, "file"), "x \xC3\xA9\ny\n");
  }

  TEST(Text, UnitsAndFileNamesKeepTheirCharacters)
  {
    EXPECT_EQ(decode_text("s,T [\xB0"
                          "C]\n0,20\n",
                          "file"),
              "s,T [\u00B0C]\n0,20\n");
    const std::string text = "m\u00B2 \u00B5m pro\uFB01le e\u0301 \uFF11.csv";
    EXPECT_EQ(decode_text(text, "file"), text);
  }

  TEST(Text, EachLineMayHaveItsOwnEncoding)
  {
    EXPECT_EQ(decode_text("\xE9\n\xC3\xA9", "file"), "\xC3\xA9\n\xC3\xA9");
  }

  TEST(Text, BinaryAndTruncatedDataAreRefused)
  {
    EXPECT_THAT([] { decode_text("\x89HDF\r\n\x1A\n\0\0\0\0"sv, "file"); },
                ThrowsMessage<InputError>(HasSubstr("binary data")));
    EXPECT_THAT([] { decode_text("\xFF\xFEx\0y"sv, "file"); },
                ThrowsMessage<InputError>(HasSubstr("cut short")));
  }

  TEST(Text, NumbersAreReadInEverySpelling)
  {
    for (const char *text : {"376930", " +376930. ", "3.7693E+05", "3.7693d5", ".37693D+006",
                             "\uFF13\uFF0E7693e\uFF15"})
      EXPECT_EQ(parse_number(text, "here"), 376930) << text;
  }

  TEST(Text, RefusedNumbersNameTheCause)
  {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"376,930", "comma"},         {"NaN", "not a finite"},
        {"-inf", "not a finite"},     {"1e999", "range"},
        {"300 K", "no unit"},         {"", "missing"},
        {"+-1", "not a number"},      {"376 930", "separators"},
        {"0x10", "after the number"}, {"10\u2075", "after the number"}};
    for (const auto &entry : cases)
      EXPECT_THAT([&] { parse_number(entry.first, "here"); },
                  ThrowsMessage<InputError>(HasSubstr(entry.second)));
  }

  TEST(Text, WrittenNumbersReadBackExactly)
  {
    std::mt19937 generator(1);
    std::uniform_real_distribution<double> uniform(-300, 300);
    for (int i = 0; i < 1000; ++i)
    {
      const double value = uniform(generator) * std::exp(uniform(generator));
      EXPECT_EQ(try_parse_number(number_text(value)), value);
    }
  }

  TEST(Text, NearestWordFindsSlipsAndPartsOnly)
  {
    const std::vector<std::string> names = {"Mach number", "Reynolds number", "Temperature"};
    EXPECT_EQ(nearest_word("mahc_numbre", names), "Mach number");
    EXPECT_EQ(nearest_word("Re", names), "Reynolds number");
    EXPECT_EQ(nearest_word("Wall temperature", names), "Temperature");
    EXPECT_EQ(nearest_word("Colour", names), std::nullopt);
  }
} // namespace
