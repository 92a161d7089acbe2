#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/base/unicode.h>

#include <boost/algorithm/string/replace.hpp>
#include <unicode/normalizer2.h>
#include <unicode/ucsdet.h>
#include <unicode/uniset.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// What ICU puts in place of bytes that are not valid in their encoding.
    constexpr char16_t invalid = u'\uFFFD';

    /// UTF-16 or UTF-32. Empty if the bytes are neither.
    icu::UnicodeString decode_wide(const std::string_view bytes)
    {
      // ICU gives this confidence in UTF-16 to any bytes at all.
      constexpr int no_evidence = 10;
      const std::string_view start = bytes.substr(0, 4096);
      UErrorCode status = U_ZERO_ERROR;
      const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
      ucsdet_setText(detector.getAlias(), start.data(), int(start.size()), &status);
      const UCharsetMatch *match = ucsdet_detect(detector.getAlias(), &status);
      if (match == nullptr || ucsdet_getConfidence(match, &status) <= no_evidence)
        return {};
      return {bytes.data(), int(bytes.size()), ucsdet_getName(match, &status)};
    }
  } // namespace

  std::string decode_text(const std::string_view bytes, const std::string &place)
  {
    std::string text;
    if (bytes.find('\0') == std::string_view::npos)
    {
      // ICU's detector would take a lone degree sign for part of a Chinese character. Each line
      // stands alone, since editors leave Latin-1 comments in files that are otherwise UTF-8.
      for (const std::string_view line : split(bytes, "\n"))
        if (icu::UnicodeString::fromUTF8(line).indexOf(invalid) < 0)
          text.append(line) += '\n';
        else
          icu::UnicodeString(line.data(), int(line.size()), "cp1252").toUTF8String(text) += '\n';
      text.pop_back();
    }
    else if (const icu::UnicodeString wide = decode_wide(bytes);
             wide.length() > 0 && wide.indexOf(u'\0') < 0 && wide.indexOf(invalid) < 0)
      wide.toUTF8String(text);
    else
      throw InputError(place + ": the file holds binary data, or text that is damaged or cut "
                               "short. Save it as plain text, in UTF-8.");

    for (const char *line_end : {"\r\r\n", "\r\n", "\r"})
      boost::replace_all(text, line_end, "\n");
    for (const char *invisible : {"\x1A", "\uFEFF", "\u200B"})
      boost::replace_all(text, invisible, "");
    for (const char *no_break_space : {"\u00A0", "\u202F"})
      boost::replace_all(text, no_break_space, " ");
    boost::replace_all(text, "\u2212", "-");
    return text;
  }

  std::string with_ascii_forms(const std::string_view text)
  {
    if (std::all_of(text.begin(), text.end(), [](const unsigned char c) { return c < 0x80; }))
      return std::string(text);
    // All of NFKC would turn ten with a superscript five into 105.
    UErrorCode status = U_ZERO_ERROR;
    const icu::UnicodeSet forms(u"[[\uFF01-\uFF5E][:Space_Separator:]]", status);
    const icu::FilteredNormalizer2 filtered(*icu::Normalizer2::getNFKCInstance(status), forms);
    icu::UnicodeString normal;
    std::string plain;
    return filtered.normalize(icu::UnicodeString::fromUTF8(text), normal, status)
        .toUTF8String(plain);
  }
} // namespace mdgice::internal
