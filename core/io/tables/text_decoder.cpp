#include "core/io/tables/text_decoder.h"

#include "core/base/errors.h"
#include "core/base/letters.h"

#include <boost/locale/utf.hpp>

#include <algorithm>
#include <array>
#include <iterator>
#include <string_view>

namespace aerofuse {
namespace {

namespace utf = boost::locale::utf;
constexpr std::size_t blockSize = 1 << 18;

/// Windows-1252 differs from the first 256 code points only in 0x80 to 0x9F.
char32_t fromWindows1252(unsigned char byte) {
    constexpr std::u16string_view upper = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(upper.size() == 32);
    return byte >= 0x80 && byte < 0xA0 ? upper[byte - 0x80] : byte;
}

void appendCodePoint(std::string& decoded, char32_t code) {
    utf::utf_traits<char>::encode(code, std::back_inserter(decoded));
}

} // namespace

bool TextDecoder::appendTo(std::string& decoded) {
    if (ended_)
        return false;
    std::size_t filled = pending_.size();
    pending_.resize(blockSize);
    while (filled < blockSize && !ended_) {
        const std::size_t count = read_(&pending_[filled], blockSize - filled);
        ended_ = count == 0;
        filled += count;
    }
    pending_.resize(filled);
    if (encoding_ == Encoding::unknown)
        detectEncoding();
    const std::size_t start = decoded.size();
    pending_.erase(0, encoding_ == Encoding::bytes ? decodeBytes(decoded) : decodeUtf16(decoded));
    if (decoded.find('\0', start) != std::string::npos)
        throw InputError("It is not a text table: it holds binary data, or is damaged. Save it again as CSV.");
    return true;
}

void TextDecoder::detectEncoding() {
    std::array<std::size_t, 2> zeros{};
    const std::size_t sampled = std::min<std::size_t>(pending_.size(), 400);
    for (std::size_t i = 0; i < sampled; ++i)
        zeros.at(i % 2) += pending_[i] == '\0' ? 1 : 0;
    if (startsWith(pending_, "\xFF\xFE") || zeros[1] > sampled / 4)
        encoding_ = Encoding::littleEndian;
    else if (startsWith(pending_, "\xFE\xFF") || zeros[0] > sampled / 4)
        encoding_ = Encoding::bigEndian;
    else
        encoding_ = Encoding::bytes;
}

std::size_t TextDecoder::decodeBytes(std::string& decoded) {
    const char* const end = pending_.data() + pending_.size();
    const char* copied = pending_.data();
    const char* at = copied;
    while ((at = std::find_if(at, end, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; })) != end) {
        const char* after = at;
        const utf::code_point code = utf::utf_traits<char>::decode(after, end);
        if (code == utf::incomplete && !ended_)
            break;
        if (code == utf::illegal || code == utf::incomplete) {
            decoded.append(copied, at);
            appendCodePoint(decoded, fromWindows1252(static_cast<unsigned char>(*at)));
            sawWindows1252_ = true;
            after = copied = at + 1;
        }
        at = after;
    }
    decoded.append(copied, at);
    return at - pending_.data();
}

std::size_t TextDecoder::decodeUtf16(std::string& decoded) const {
    const std::size_t high = encoding_ == Encoding::bigEndian ? 0 : 1;
    std::u16string units(pending_.size() / 2, u'\0');
    for (std::size_t i = 0; i < units.size(); ++i)
        units[i] = static_cast<char16_t>(static_cast<unsigned char>(pending_[2 * i + high]) << 8U |
                                         static_cast<unsigned char>(pending_[2 * i + 1 - high]));
    for (auto at = units.cbegin(); at != units.cend();) {
        const std::size_t start = at - units.cbegin();
        const utf::code_point code = utf::utf_traits<char16_t>::decode(at, units.cend());
        if (code == utf::incomplete && !ended_)
            return 2 * start;
        appendCodePoint(decoded, utf::is_valid_codepoint(code) ? code : U'\uFFFD');
    }
    return 2 * units.size();
}

std::string TextDecoder::encodingName() const {
    if (encoding_ == Encoding::littleEndian || encoding_ == Encoding::bigEndian)
        return "UTF-16";
    return sawWindows1252_ ? "Windows-1252" : "UTF-8";
}

} // namespace aerofuse
